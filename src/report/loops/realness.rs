//! The text and JSON of `spr` and `popov`.

use std::fmt;

use serde_json::{Value, json};

use super::{Out, number, shown};
use crate::algebra::print::{self, Style};
use crate::model::loops::{Failure, Popov, Realness};
use crate::model::real::Real;
use crate::report::json::object;
use crate::report::radius::{measure, norm_name};
use crate::report::real::safe_ends;
use crate::report::text::field;
use crate::report::witness::by_name;

impl Realness {
    fn definition(&self) -> &'static str {
        if self.study.subject.is_continuous() {
            "stable, and Re G(jw) >= e/(1 + w^2) for some e > 0; so at infinity Re G or w^2 Re G has a positive limit"
        } else {
            "stable, and Re G > 0 on the unit circle"
        }
    }

    fn reason(&self) -> Option<&'static str> {
        self.failure.as_ref().map(|failure| match failure {
            Failure::Unstable(witness) if witness.drops_degree(&self.study.subject) => {
                "it is improper, or its degree drops"
            }
            Failure::Unstable(_) => "it is not stable",
            Failure::Reaches { frequency: None, .. } => "the real part falls faster than 1/w^2",
            Failure::Reaches { .. } => "the real part is not always positive",
        })
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let (mut fields, subject) = (self.study.to_json(), &self.study.subject);
        fields.extend(object([
            ("holds", json!(self.holds())),
            ("definition", json!(self.definition())),
            ("reason", json!(self.reason())),
        ]));
        let place = |frequency: &Option<Real>, member: &[Real]| {
            object([
                ("frequency", number("w", frequency.as_ref())),
                ("member", by_name(&subject.parameters, member)),
            ])
        };
        match &self.failure {
            Some(Failure::Unstable(witness)) => {
                fields.extend(object([("witness", witness.to_json(subject))]))
            }
            Some(Failure::Reaches { frequency, member }) => fields.extend(place(frequency, member)),
            None => {}
        }
        if let Some((norm, summit)) = &self.radius {
            let zero = (!self.holds()).then(|| Real::rational(0.into()));
            fields.extend(object([
                ("norm", json!(norm_name(norm))),
                ("radius", number("r", self.radius().or(zero.as_ref()))),
            ]));
            fields
                .extend(summit.iter().flat_map(|summit| place(&summit.frequency, &summit.member)));
        }
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Realness {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (study, names) = (&self.study, &self.study.subject.parameters);
        match (self.reason(), &self.radius, self.radius()) {
            (Some(reason), Some(_), _) => {
                write!(f, "radius 0: the centre is not strictly positive real, since {reason}")
            }
            (Some(reason), ..) if names.is_empty() => {
                write!(f, "not strictly positive real: {reason}")
            }
            (Some(reason), ..) => write!(f, "a member is not strictly positive real: {reason}"),
            (_, None, _) => f.write_str(if names.is_empty() {
                "strictly positive real"
            } else {
                "every member is strictly positive real"
            }),
            (_, _, None) => f.write_str("radius inf: every perturbation is strictly positive real"),
            (_, _, radius) => write!(
                f,
                "radius {}: every perturbation below {} is strictly positive real",
                shown(radius),
                safe_ends(None, radius)[1]
            ),
        }?;
        if let Some((norm, _)) = &self.radius {
            field(f, "system", study.subject.quotient(Style::Brief))?;
            study.setting(f)?;
            field(f, "size", measure(norm, names))?;
        } else {
            study.echo(f, "system")?;
        }
        field(f, "definition", self.definition())?;
        let reached = self
            .radius
            .as_ref()
            .and_then(|(_, summit)| summit.as_ref())
            .map(|summit| (&summit.frequency, &summit.member));
        let failing = match &self.failure {
            Some(Failure::Unstable(witness)) => {
                study.witness(f, witness, &study.subject).map(|()| None)?
            }
            Some(Failure::Reaches { frequency, member }) => Some((frequency, member)),
            None => reached,
        };
        if let Some((frequency, member)) = failing {
            field(
                f,
                if self.holds() { "ends at" } else { "fails at" },
                study.frequency(frequency.as_ref()),
            )?;
            study.member(f, "member", member)?;
        }
        study.warnings(f)
    }
}

impl Popov {
    fn multiplier(&self) -> String {
        let (x, theta) =
            (&self.study.subject.statement.variable, print::real(&self.multiplier, Style::Exact));
        match (self.multiplier == 0, self.study.subject.is_continuous()) {
            (true, _) => "1".to_owned(),
            (_, true) => print::sum(&["1".to_owned(), format!("{theta}*{x}")]).replace(" 1*", " "),
            (_, false) => format!("1 + {theta}*(1 - {x}^-1)"),
        }
    }

    fn nonlinearity(&self) -> &'static str {
        match (self.multiplier == 0, self.study.subject.is_continuous()) {
            (true, _) => "memoryless",
            (_, true) => "memoryless and time-invariant",
            (_, false) => "memoryless, time-invariant and nondecreasing",
        }
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let mut fields = self.study.to_json();
        fields.extend(object([
            ("stable", json!(self.is_stable())),
            ("sector", number("k", self.sector())),
            ("linear_limit", number("K", self.linear_limit())),
            ("theta", json!(self.multiplier.to_string())),
            ("multiplier", json!(self.multiplier())),
            ("nonlinearity", json!(self.nonlinearity())),
            ("gain_range", self.gains.gains_to_json()),
        ]));
        fields.extend(
            self.witness
                .as_ref()
                .map(|witness| ("witness".to_owned(), witness.to_json(&self.study.subject))),
        );
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Popov {
    fn fmt(&self, f: Out) -> fmt::Result {
        match (self.is_stable(), self.sector()) {
            (false, _) => f.write_str(
                "sector 0: a plant is not stable, and every sector [0, k] holds the open loop",
            ),
            (_, None) => f.write_str("sector inf: absolutely stable in [0, k] for every k"),
            (_, Some(sector)) => write!(
                f,
                "sector {sector}: absolutely stable in [0, k] for every k below {}",
                safe_ends(None, Some(sector))[1]
            ),
        }?;
        self.study.echo(f, "plant")?;
        if let Some(witness) = &self.witness {
            self.study.witness(f, witness, &self.study.subject)?;
            field(
                f,
                "hint",
                "for the sector [a, a + k], with a stable gain a, ask about feedback(PLANT, a)",
            )?;
        } else {
            field(f, "multiplier", self.multiplier())?;
            field(f, "nonlinearity", self.nonlinearity())?;
            field(f, "linear limit", shown(self.linear_limit()))?;
        }
        field(f, "gains", self.gains.gains_in_words())?;
        self.study.warnings(f)
    }
}
