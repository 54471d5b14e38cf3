//! The text and JSON of the commands about a loop, and what they share.

mod margins;
mod norm;
mod realness;
mod response;

use std::f64::consts::{LN_10, TAU};
use std::fmt;

use malachite::Rational;
use serde_json::{Value, json};

use super::json::{self, Object, object};
use super::real::{self, Writer, exact_form};
use super::text::{self, field};
use super::witness::assignments;
use crate::algebra::print::{self, Style, rounded};
use crate::model::loops::Study;
use crate::model::range::Range;
use crate::model::real::Real;
use crate::model::robust::Witness;
use crate::model::subject::Subject;
use crate::model::system::Form;

type Out<'a, 'b> = &'a mut fmt::Formatter<'b>;

/// A short exact form with its digits, or the digits alone. `None` is infinite.
pub fn shown(real: Option<&Real>) -> String {
    let Some(real) = real else { return "inf".to_owned() };
    let decimal = real.to_string();
    match exact_form(real).filter(|exact| exact.len() <= 24 && *exact != decimal) {
        Some(exact) => format!("{exact} = {decimal}"),
        None => decimal,
    }
}

/// In decibels, as a guide.
pub fn decibels(ratio: &Real) -> String {
    if ratio.lower <= 0 {
        "-inf dB".to_owned()
    } else {
        format!("{:.3} dB", 20.0 * ratio.lower.approx_log() / LN_10)
    }
}

/// `None` is infinite.
pub fn number(name: &str, real: Option<&Real>) -> Value {
    real.map_or(json!({"decimal": "inf"}), |real| Writer::new(name).number(real))
}

/// With its unit, and in cycles as a guide.
pub fn frequency_in(unit: &str, real: Option<&Real>) -> String {
    let Some(real) = real else { return "infinity".to_owned() };
    let cycles = rounded(&(&real.lower / Rational::try_from(TAU).unwrap_or(1.into())), 6);
    format!("{real} {unit} ({cycles} {})", if unit == "rad/s" { "Hz" } else { "cycles/sample" })
}

impl Subject {
    pub(super) fn quotient(&self, style: Style) -> String {
        let [numerator, denominator] = self.sides.each_ref().map(|side| {
            print::nested(side, &self.scale, &self.statement.variable, &self.parameters, style)
        });
        format!("({numerator}) / ({denominator})")
    }
}

impl Study {
    pub(super) fn unit(&self) -> &'static str {
        if self.subject.is_continuous() || self.period.is_some() { "rad/s" } else { "rad/sample" }
    }

    fn frequency(&self, real: Option<&Real>) -> String {
        frequency_in(self.unit(), real)
    }

    fn band(&self, [low, high]: &[Option<Real>; 2]) -> String {
        format!("from {} to {}", self.frequency(low.as_ref()), self.frequency(high.as_ref()))
    }

    /// The problem as it was understood, after the line for the function.
    fn setting(&self, f: Out) -> fmt::Result {
        text::conventions(f, &self.subject.statement)?;
        self.period.iter().try_for_each(|period| {
            field(f, "period", format!("{} s", print::real(period, Style::Brief)))
        })
    }

    fn echo(&self, f: Out, name: &str) -> fmt::Result {
        field(f, name, self.subject.quotient(Style::Brief))?;
        self.setting(f)?;
        self.subject.write_set(f, 0)
    }

    fn member(&self, f: Out, name: &str, values: &[Real]) -> fmt::Result {
        if values.is_empty() {
            Ok(())
        } else {
            field(f, name, assignments(&self.subject.parameters, values))
        }
    }

    /// A member that is not stable, whose tested polynomial is that of `tested`.
    fn witness(&self, f: Out, witness: &Witness, tested: &Subject) -> fmt::Result {
        if witness.values.is_empty() {
            field(f, "poles of", tested.tested(Style::Brief))
        } else {
            self.member(f, "witness", &witness.values)
        }?;
        if witness.drops_degree(tested) {
            field(f, "", "its degree drops, which counts as a pole at infinity")?;
        }
        witness.write_finding(f, tested)
    }

    fn warnings(&self, f: Out) -> fmt::Result {
        text::warnings(f, &self.subject.statement)
    }

    fn to_json(&self) -> Object {
        let mut fields = json::conventions(&self.subject.statement, Form::TransferFunction);
        fields.extend(object([
            ("system", json!(self.subject.quotient(Style::Exact))),
            ("parameters", json!(self.subject.parameters)),
            ("frequency_unit", json!(self.unit())),
        ]));
        fields.extend(
            self.period.as_ref().map(|period| ("dt".to_owned(), json!(period.to_string()))),
        );
        fields
    }
}

impl Range {
    fn gains_in_words(&self) -> String {
        let name = &self.subject.parameters[0];
        let spans: Vec<String> = self
            .intervals
            .iter()
            .map(|own| real::interval(name, own.from.as_ref(), own.to.as_ref(), [false; 2]))
            .collect();
        format!(
            "the loop with the gain {name} is stable for {}",
            if spans.is_empty() { format!("no {name}") } else { spans.join(" or ") }
        )
    }

    fn gains_to_json(&self) -> Value {
        let mut writer = Writer::new(&self.subject.parameters[0]);
        let closed = object([("from_closed", json!(false)), ("to_closed", json!(false))]);
        self.intervals
            .iter()
            .map(|own| {
                Value::Object(
                    writer.ends(&own.from, &own.to).into_iter().chain(closed.clone()).collect(),
                )
            })
            .collect()
    }
}
