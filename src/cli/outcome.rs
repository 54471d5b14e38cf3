//! The result of any analysis, as the command line and a batch both need it.

use serde_json::Value;

use super::arguments::Analysis;
use crate::model::proof::{self, Unconfirmed};
use crate::report::json::Object;
use crate::{Answer, Conditions, Error, Input, Map, Options, Quantization, Radius, Range};

pub enum Outcome {
    Check(Answer),
    Range(Box<Range>),
    /// With whether LaTeX is wanted.
    Conditions(Box<Conditions>, bool),
    Map(Box<Map>),
    Quantize(Box<Quantization>),
    Radius(Box<Radius>),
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
        }
    };
}

impl Outcome {
    pub fn of(analysis: &Analysis, input: Input, options: &Options) -> Result<Self, Error> {
        Ok(match analysis {
            Analysis::Check(_) => Self::Check(crate::check(input, options)?),
            Analysis::Range(_) => Self::Range(crate::range(input, options)?.into()),
            Analysis::Conditions(arguments) => {
                Self::Conditions(crate::conditions(input, options)?.into(), arguments.latex)
            }
            Analysis::Radius(_) => Self::Radius(crate::radius(input, options)?.into()),
            Analysis::Map(_) => Self::Map(crate::map(input, options)?.into()),
            Analysis::Quantize(_) => Self::Quantize(crate::quantize(input, options)?.into()),
        })
    }

    pub fn answer(&self) -> Option<&Answer> {
        if let Self::Check(answer) = self { Some(answer) } else { None }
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
            "polynomial" | "form" | "variable" | "variables" | "region" | "numbers" => false,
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
            Self::Range(range) => proof::write(&range.certificate),
            Self::Conditions(conditions, _) => proof::write(&conditions.certificate),
            Self::Radius(radius) => proof::write(&radius.certificate),
            Self::Map(map) => proof::write(&map.certificate),
            Self::Quantize(quantization) => proof::write(&quantization.unchecked()),
        }
    }

    pub fn plot(&self) -> Result<Option<String>, Error> {
        match self {
            Self::Check(answer) if !self.is_undecided() => answer.to_svg().map(Some),
            Self::Map(map) => map.to_svg().map(Some),
            _ => Ok(None),
        }
    }
}
