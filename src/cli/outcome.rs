//! The result of any analysis, as the command line and a batch both need it.

use serde_json::Value;

use super::Exit;
use super::arguments::Analysis;
use crate::model::proof::{self, Unconfirmed};
use crate::report::json::Object;
use crate::report::page::Page;
use crate::{
    Answer, Conditions, Design, Error, Input, Map, Margins, Options, Peak, Popov, Quantization,
    Radius, Range, Realness, Response, Verified,
};

const MOST_UNASKED_ROOTS: usize = 200;

pub enum Outcome {
    Check(Answer),
    Range(Range),
    /// With whether LaTeX is wanted.
    Conditions(Box<Conditions>, bool),
    Map(Map),
    Quantize(Box<Quantization>),
    Radius(Radius),
    Margins(Margins),
    Norm(Peak),
    Response(Box<Response>),
    Spr(Box<Realness>),
    Popov(Box<Popov>),
    Design(Box<Design>),
}

macro_rules! whichever {
    ($outcome:expr, $result:ident => $value:expr) => {
        match $outcome {
            Outcome::Check($result) => $value,
            Outcome::Range($result) => $value,
            Outcome::Conditions($result, _) => $value,
            Outcome::Map($result) => $value,
            Outcome::Quantize($result) => $value,
            Outcome::Radius($result) => $value,
            Outcome::Margins($result) => $value,
            Outcome::Norm($result) => $value,
            Outcome::Response($result) => $value,
            Outcome::Spr($result) => $value,
            Outcome::Popov($result) => $value,
            Outcome::Design($result) => $value,
        }
    };
}

impl Outcome {
    pub fn of(analysis: &Analysis, input: Input, options: &Options) -> Result<Self, Error> {
        Ok(match analysis {
            Analysis::Check(_) => Self::Check(crate::check(input, options)?),
            Analysis::Range(_) => Self::Range(crate::range(input, options)?),
            Analysis::Conditions(arguments) => {
                Self::Conditions(crate::conditions(input, options)?.into(), arguments.latex)
            }
            Analysis::Radius(_) => Self::Radius(crate::radius(input, options)?),
            Analysis::Margins(_) => Self::Margins(crate::margins(input, options)?),
            Analysis::Norm(_) => Self::Norm(crate::norm(input, options)?),
            Analysis::Response(_) => Self::Response(crate::response(input, options)?.into()),
            Analysis::Spr(_) => Self::Spr(crate::spr(input, options)?.into()),
            Analysis::Popov(_) => Self::Popov(crate::popov(input, options)?.into()),
            Analysis::Design(task) => {
                Self::Design(crate::design(task.problem().0, input, options)?.into())
            }
            Analysis::Map(_) => Self::Map(crate::map(input, options)?),
            Analysis::Quantize(_) => Self::Quantize(crate::quantize(input, options)?.into()),
        })
    }

    pub fn exit(&self) -> Exit {
        match self.answer().map(Answer::stable) {
            Some(None) => Exit::Undecided,
            Some(Some(false)) => Exit::Fails,
            None if self.fails() => Exit::Fails,
            _ => Exit::Holds,
        }
    }

    /// The plot, if there is one and it needs no long search for roots.
    pub fn quick_plot(&self) -> Option<String> {
        let degree = self
            .answer()
            .and_then(Answer::roots)
            .map_or(0, |roots| roots.inside + roots.boundary + roots.outside);
        (degree <= MOST_UNASKED_ROOTS).then(|| self.plot().ok()).flatten().flatten()
    }

    pub fn page(
        &self,
        input: &[u8],
        plot: Option<&str>,
        proof: Option<&(String, Verified)>,
    ) -> String {
        let holds = (!self.is_undecided()).then(|| self.exit() == Exit::Holds);
        Page { holds, input, text: &whichever!(self, result => result.to_string()), plot, proof }
            .to_html()
    }

    pub fn answer(&self) -> Option<&Answer> {
        if let Self::Check(answer) = self { Some(answer) } else { None }
    }

    /// For the commands other than `check`: whether the answer has `stable` or `holds` false.
    pub fn fails(&self) -> bool {
        match self {
            Self::Radius(radius) => !radius.is_stable(),
            Self::Margins(margins) => !margins.is_stable(),
            Self::Norm(peak) => !peak.holds().unwrap_or(peak.is_stable()),
            Self::Response(response) => response.holds() == Some(false),
            Self::Spr(realness) => !realness.holds(),
            Self::Design(design) => !design.holds(),
            Self::Popov(popov) => !popov.is_stable(),
            _ => false,
        }
    }

    pub fn is_undecided(&self) -> bool {
        self.answer().is_some_and(|answer| answer.stable().is_none())
    }

    pub fn text(&self) -> String {
        match self {
            Self::Conditions(conditions, true) => conditions.to_latex(),
            _ => whichever!(self, result => result.to_string()),
        }
    }

    pub fn json(&self) -> String {
        match self {
            Self::Conditions(conditions, latex) => conditions.json_with(*latex),
            _ => whichever!(self, result => result.to_json()),
        }
    }

    /// For a record of a batch, which does not repeat its line or its options.
    pub fn fields(&self) -> Object {
        let mut fields =
            match (self, self.answer().is_none().then(|| serde_json::from_str(&self.json()))) {
                (Self::Check(answer), _) => answer.fields(false),
                (_, Some(Ok(Value::Object(fields)))) => fields,
                _ => Object::new(),
            };
        fields.retain(|key, value| match key.as_str() {
            "polynomial" | "function" | "system" | "form" | "variable" | "variables" | "region"
            | "numbers" => false,
            "input" => {
                value["notation"] != "plain" && value["notation"] != "numpy"
                    || !["list", "expression"].iter().any(|plain| value["format"] == *plain)
            }
            _ => true,
        });
        fields
    }

    pub fn unchecked_certificate(&self) -> Result<Unconfirmed, Error> {
        match self {
            Self::Check(answer) => proof::write(&answer.unchecked()?),
            Self::Range(range) => proof::write(range.unchecked()),
            Self::Conditions(conditions, _) => proof::write(&conditions.certificate),
            Self::Radius(radius) => proof::write(radius.unchecked()),
            Self::Margins(own) => proof::write(own.unchecked()),
            Self::Norm(own) => proof::write(own.unchecked()),
            Self::Response(own) => proof::write(&own.study.certificate),
            Self::Spr(own) => proof::write(&own.study.certificate),
            Self::Popov(own) => proof::write(&own.study.certificate),
            Self::Design(own) => proof::write(&own.certificate),
            Self::Map(map) => proof::write(map.unchecked()),
            Self::Quantize(quantization) => proof::write(&quantization.unchecked()),
        }
    }

    pub fn plot(&self) -> Result<Option<String>, Error> {
        match self {
            Self::Check(answer) if !self.is_undecided() => answer.to_svg().map(Some),
            Self::Design(design) => design.to_svg().map(Some),
            Self::Map(map) => map.to_svg().map(Some),
            Self::Margins(margins) => Ok(Some(margins.to_svg())),
            Self::Norm(peak) => Ok(Some(peak.to_svg())),
            Self::Response(response) => response.to_svg().map(Some),
            _ => Ok(None),
        }
    }
}
