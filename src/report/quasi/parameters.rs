//! The text and JSON of `range`, `map` and `radius`.

use std::fmt;

use malachite::Rational;
use serde_json::{Value, json};

use super::Out;
use crate::algebra::print::{self, Style, rounded};
use crate::algebra::quasi::{Span, middle};
use crate::certificate::{Fate, Norm};
use crate::model::number::Number;
use crate::model::quasi::{Boxes, Distance, Solved};
use crate::model::range::Interval;
use crate::model::real::Real;
use crate::report::json::object;
use crate::report::radius::measure;
use crate::report::range::{intervals_json, stable_set, write_ends};
use crate::report::real::{Writer, inequality, safe_ends};
use crate::report::text::{self, field};
use crate::report::witness::{assignments, by_name};

/// Text lists this many of a map's stable boxes.
const LISTED_BOXES: usize = 5;

impl Solved<Vec<Interval>> {
    pub fn to_json(&self) -> String {
        let mut fields = self.subject.to_json();
        fields.extend(object([(
            "intervals",
            intervals_json(&self.finding, &mut Writer::new(&self.subject.parameters[0])),
        )]));
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Solved<Vec<Interval>> {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (name, statement) = (&self.subject.parameters[0], &self.subject.statement);
        write!(f, "stable for {}", stable_set(name, &self.finding))?;
        self.subject.echo(f, 1)?;
        write_ends(f, name, &statement.variable, &self.finding)?;
        text::warnings(f, statement)
    }
}

fn area(own: &[Span]) -> Rational {
    own.iter().map(|[low, high]| high - low).product()
}

pub const KINDS: [(Option<bool>, &str); 3] =
    [(Some(true), "stable"), (Some(false), "not-stable"), (None, "undecided")];

impl Solved<Boxes> {
    /// Of the window's area.
    pub(crate) fn share(&self, kind: Option<bool>) -> Rational {
        let own =
            self.finding.iter().filter(|(_, stable)| *stable == kind).map(|(own, _)| area(own));
        own.sum::<Rational>() / self.finding.iter().map(|(own, _)| area(own)).sum::<Rational>()
    }

    pub(crate) fn percent(&self, kind: Option<bool>) -> String {
        format!("{}%", rounded(&(self.share(kind) * Rational::from(100)), 3))
    }

    pub fn to_json(&self) -> String {
        let cell = |(own, stable): &(Vec<Span>, Option<bool>)| {
            let by_axis = |part: &dyn Fn(&Span) -> Value| {
                self.subject.parameters.iter().cloned().zip(own.iter().map(part)).collect::<Value>()
            };
            json!({
                "box": by_axis(&|ends| json!(ends.each_ref().map(Rational::to_string))),
                "sample": by_axis(&|ends| json!(middle(ends).to_string())),
                "stable": stable,
                "verdict": KINDS.iter().find(|(kind, _)| kind == stable).map(|(_, name)| name),
            })
        };
        let mut fields = self.subject.to_json();
        let shares =
            KINDS.iter().map(|(kind, name)| (*name, self.share(*kind).to_string())).collect();
        fields.extend(object([
            ("cells", self.finding.iter().map(cell).collect()),
            ("shares", shares),
        ]));
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Solved<Boxes> {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (names, [stable, refuted, open]) =
            (&self.subject.parameters, KINDS.map(|(kind, _)| self.percent(kind)));
        write!(
            f,
            "stable in {stable} of the ({}, {}) window, not stable in {refuted}, and undecided in {open}",
            names[0], names[1]
        )?;
        self.subject.echo(f, 2)?;
        let mut boxes: Vec<&Vec<Span>> = self
            .finding
            .iter()
            .filter(|(_, stable)| *stable == Some(true))
            .map(|(own, _)| own)
            .collect();
        boxes.sort_by_cached_key(|own| -area(own));
        for own in boxes.iter().take(LISTED_BOXES) {
            let [across, up] = [0, 1].map(|k| {
                inequality(
                    &names[k],
                    own[k].each_ref().map(|end| Some(print::real(end, Style::Brief))),
                    [true; 2],
                )
            });
            field(f, "stable", format!("{across} and {up}"))?;
        }
        field(
            f,
            "boxes",
            format!(
                "{} in all, of which {} are stable; --json lists them, and --plot draws them",
                self.finding.len(),
                boxes.len()
            ),
        )?;
        text::warnings(f, &self.subject.statement)
    }
}

impl Solved<Distance> {
    pub fn to_json(&self) -> String {
        let (Distance { value, changes, witness, .. }, mut fields) =
            (&self.finding, self.subject.to_json());
        let cause = match witness.fate {
            _ if value.upper == 0 => Some("not-stable"),
            Fate::Undefined {} => Some("undefined"),
            Fate::DegreeDrop {} | Fate::Advanced {} => Some("degree-drop"),
            Fate::Counted { .. } => None,
        };
        fields.extend(object([
            ("stable", json!(value.upper > 0)),
            ("norm", json!("inf")),
            ("radius", Writer::new("r").number(value)),
            ("perturbation", by_name(&self.subject.parameters, changes)),
            ("frequency", Value::Null),
            ("cause", json!(cause)),
            ("witness", self.subject.witness_json(&self.subject.tested(), witness)),
        ]));
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Solved<Distance> {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (Distance { value, weights, changes, witness }, subject) =
            (&self.finding, &self.subject);
        if value.upper == 0 {
            f.write_str("radius 0: the system is not stable to begin with")?;
        } else {
            write!(
                f,
                "radius ~{value}: every perturbation below {} is stable",
                safe_ends(None, Some(value))[1]
            )?;
        }
        subject.echo(f, subject.parameters.len())?;
        field(
            f,
            "size",
            measure(
                &Norm::Inf { weights: weights.iter().cloned().map(Number).collect() },
                &subject.parameters,
            ),
        )?;
        if changes.iter().zip(&witness.values).any(|(change, own): (&Real, _)| change.lower != *own)
        {
            field(f, "change", assignments(&subject.parameters, changes))?;
        }
        subject.write_witness(f, &subject.tested(), witness)?;
        text::warnings(f, &subject.statement)
    }
}
