//! A family with free parameters, as every report on one echoes it.

use std::fmt;

use malachite::Integer;
use serde_json::json;

use super::json::{self, Object, object};
use super::real::inequality;
use super::text::{self, field};
use crate::algebra::print::{self, Style};
use crate::algebra::sparse::Sparse;
use crate::model::subject::Subject;
use crate::model::system::Form;

impl Subject {
    pub(super) fn show(&self, ascending: &[Sparse], scale: &Integer, style: Style) -> String {
        print::nested(ascending, scale, &self.statement.variable, &self.names(), style)
    }

    pub(super) fn tested(&self, style: Style) -> String {
        self.show(&self.characteristic, &self.characteristic_scale, style)
    }

    /// The set of the parameters from this index on.
    pub(super) fn write_set(&self, f: &mut fmt::Formatter<'_>, first: usize) -> fmt::Result {
        let mut names = self.parameters[first..].iter().map(String::as_str);
        for (ends, name) in self.intervals[first..].iter().flatten().zip(names.by_ref()) {
            field(
                f,
                "for all",
                inequality(
                    name,
                    ends.each_ref().map(|end| Some(print::real(end, Style::Brief))),
                    [true; 2],
                ),
            )?;
        }
        self.hulls.iter().try_for_each(|&size| {
            let weights: Vec<&str> = names.by_ref().take(size).collect();
            field(
                f,
                "for all",
                match weights[..] {
                    [weight] => {
                        format!("0 <= {weight} <= 1, the weight of the hull's second vertex")
                    }
                    _ => format!(
                        "{} >= 0 with a sum of at most 1, the weights of the hull's later vertices",
                        weights.join(", ")
                    ),
                },
            )
        })
    }

    pub(super) fn title(&self) -> String {
        let polynomial = self.tested(Style::Brief);
        format!("{} stability of {polynomial}", self.statement.region)
    }

    /// The problem as it was understood.
    pub(super) fn echo(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.matrix.is_some() {
            field(f, "matrix", format!("{0}×{0}", self.degree()))?;
        }
        if self.form != Form::Polynomial {
            let [numerator, denominator] =
                self.sides.each_ref().map(|side| self.show(side, &self.scale, Style::Brief));
            field(
                f,
                if self.form == Form::Feedback { "open loop" } else { "system" },
                format!("({numerator}) / ({denominator})"),
            )?;
        }
        field(f, "polynomial", self.tested(Style::Brief))?;
        for p in &self.nonzero {
            field(
                f,
                "defined if",
                format!("{} is not 0", print::integral(p, &self.parameters, Style::Brief)),
            )?;
        }
        text::conventions(f, &self.statement)
    }

    pub(super) fn to_json(&self) -> Object {
        let mut fields = json::conventions(&self.statement, self.form);
        let polynomial = self.tested(Style::Exact);
        fields.extend(object([
            ("polynomial", json!(polynomial)),
            ("parameters", json!(self.parameters)),
        ]));
        fields.extend(self.matrix.as_ref().map(|_| ("form".to_owned(), json!("matrix"))));
        fields
    }
}
