//! The text and JSON of `radius`.

use std::fmt;

use serde_json::{Value, json};

use super::json::object;
use super::real::{Writer, exact_form};
use super::text::{self, field};
use super::witness::{assignments, by_name};
use crate::algebra::print::{self, Style};
use crate::certificate::Norm;
use crate::model::number::Number;
use crate::model::radius::{Nearest, Radius};
use crate::model::range::Cause;
use crate::model::real::Real;

pub fn norm_name(norm: &Norm<Number>) -> &'static str {
    match norm {
        Norm::Inf { .. } => "inf",
        Norm::One { .. } => "1",
        Norm::Two { .. } => "2",
        Norm::Gauge { .. } => "gauge",
        Norm::Cone { .. } => "cone",
    }
}

pub fn measure(norm: &Norm<Number>, names: &[String]) -> String {
    let row = |row: &Vec<Number>| {
        row.iter().map(|entry| print::real(&entry.0, Style::Brief)).collect::<Vec<_>>().join(", ")
    };
    let rows = |rows: &[Vec<Number>]| rows.iter().map(row).collect::<Vec<_>>().join("; ");
    let change = format!("the change in {}", names.join(", "));
    match norm {
        Norm::Inf { weights } | Norm::One { weights } | Norm::Two { weights } => {
            let units = if weights.iter().all(|weight| weight.0 == 1) {
                String::new()
            } else {
                format!(", in units of {}", row(weights))
            };
            format!("the {}-norm of {change}{units}", norm_name(norm))
        }
        Norm::Gauge { vertices } => {
            format!("the least multiple of the polytope [{}] that holds {change}", rows(vertices))
        }
        Norm::Cone { rays } => {
            format!("the 2-norm of {change}, within the cone of [{}]", rows(rays))
        }
    }
}

impl Radius {
    /// A real root is at the frequency 0, or at the angle 0 or π, and a degree drops at infinity.
    fn frequency(&self, nearest: &Nearest) -> Value {
        match &nearest.cause {
            Some(Cause::Frequency { frequency, .. }) => Writer::new("w").number(frequency),
            Some(Cause::RealRoot { is_far: true, .. }) => {
                Writer::new("w").number(&Real::half_turn(nearest.value.digits.min(12)))
            }
            Some(Cause::RealRoot { .. }) => Writer::new("w").number(&Real::rational(0.into())),
            Some(Cause::DegreeDrop) => json!({"decimal": "inf"}),
            _ => Value::Null,
        }
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let mut fields = self.subject.to_json();
        fields.extend(object([
            ("stable", json!(self.is_stable())),
            ("norm", json!(norm_name(&self.norm))),
            ("radius", json!({"decimal": "inf"})),
        ]));
        fields.extend(
            ["perturbation", "frequency", "cause"].map(|key| (key.to_owned(), Value::Null)),
        );
        if let Some(nearest) = &self.nearest {
            let mut radius = Writer::new("r").number(&nearest.value);
            radius["lower"] = json!(nearest.proved_below.to_string());
            fields.extend(object([
                ("radius", radius),
                ("perturbation", by_name(&self.subject.parameters, &nearest.perturbation)),
                ("frequency", self.frequency(nearest)),
                (
                    "cause",
                    json!(if self.is_stable() {
                        nearest.cause.as_ref().map(Cause::kind)
                    } else {
                        Some("not-stable")
                    }),
                ),
                ("witness", nearest.witness.to_json(&self.subject)),
            ]));
        }
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, names) = (&self.subject, &self.subject.parameters);
        match self.value() {
            None => f.write_str("radius inf: every perturbation is stable")?,
            Some(_) if !self.is_stable() => {
                f.write_str("radius 0: the system is not stable to begin with")?
            }
            Some(value) => {
                let decimal = value.to_string();
                let shown = exact_form(value).map_or(format!("~{decimal}"), |exact| {
                    if exact == decimal { exact } else { format!("{exact}, about {decimal}") }
                });
                let safe = super::real::safe_ends(None, Some(value));
                write!(f, "radius {shown}: every perturbation below {} is stable", safe[1])?;
            }
        }
        subject.echo(f)?;
        field(f, "size", measure(&self.norm, names))?;
        let middles = names.iter().zip(&subject.intervals).filter_map(|(name, ends)| {
            ends.as_ref().map(|[low, high]| {
                format!("{name} = {}", print::real(&((low + high) >> 1u32), Style::Brief))
            })
        });
        let middles: Vec<String> = middles.collect();
        if !middles.is_empty() {
            field(f, "centre", middles.join(", "))?;
        }
        if let Some(nearest) = &self.nearest {
            nearest.cause.iter().try_for_each(|cause| {
                field(f, "cause", cause.in_words(&subject.statement.variable))
            })?;
            if !middles.is_empty() {
                field(f, "change", assignments(names, &nearest.perturbation))?;
            }
            field(f, "witness", assignments(names, &nearest.witness.values))?;
            nearest.witness.write_finding(f, subject)?;
        }
        text::warnings(f, &subject.statement)
    }
}
