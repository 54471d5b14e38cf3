//! A family with free parameters, as every report on one echoes it.

use std::fmt;

use malachite::Integer;
use serde_json::json;

use super::json::{self, Object, object};
use super::text::{self, field};
use crate::algebra::print::{self, Style};
use crate::algebra::sparse::Sparse;
use crate::model::subject::Subject;
use crate::model::system::Form;

impl Subject {
    fn show(&self, ascending: &[Sparse], scale: &Integer, style: Style) -> String {
        print::nested(ascending, scale, &self.statement.variable, &self.names(), style)
    }

    pub(super) fn title(&self) -> String {
        let polynomial = self.show(&self.characteristic, &self.characteristic_scale, Style::Brief);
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
        field(
            f,
            "polynomial",
            self.show(&self.characteristic, &self.characteristic_scale, Style::Brief),
        )?;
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
        let polynomial = self.show(&self.characteristic, &self.characteristic_scale, Style::Exact);
        fields.extend(object([
            ("polynomial", json!(polynomial)),
            ("parameters", json!(self.parameters)),
        ]));
        fields.extend(self.matrix.as_ref().map(|_| ("form".to_owned(), json!("matrix"))));
        fields
    }
}
