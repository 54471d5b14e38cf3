//! The text and JSON about systems with fractional orders or delays, and what they share.

mod check;
mod loops;
pub mod parameters;

use std::fmt;

use malachite::Rational;
use serde_json::{Value, json};

use super::json::{self, Object, object};
use super::real::inequality;
use super::text::{self, field};
use super::witness::{by_name, exactly, quoted};
use crate::algebra::print::{self, Style};
use crate::algebra::quasi::{Affine, Coefficient, Function, Shape};
use crate::certificate::Fate;
use crate::model::options::Region;
use crate::model::quasi::{Member, Subject};
use crate::model::real::Real;
use crate::model::system::Form;

type Out<'a, 'b> = &'a mut fmt::Formatter<'b>;

fn reals(values: &[Rational]) -> Vec<Real> {
    values.iter().cloned().map(Real::rational).collect()
}

fn fate_fields(fate: Fate) -> Object {
    match fate {
        Fate::Counted { boundary, outside, .. } => {
            object([("roots", json!({"boundary": boundary, "outside": outside}))])
        }
        other => object([("reason", json!(other.in_words()))]),
    }
}

impl Subject {
    fn affine(&self, form: &Affine, style: Style) -> Vec<String> {
        let names = [""].into_iter().chain(self.parameters.iter().map(String::as_str));
        let term = |(part, name): (&Rational, &str)| match (style, name) {
            (Style::Exact, "") => exactly(part),
            _ => print::term(&part.clone().into(), name, style),
        };
        form.iter().zip(names).filter(|(part, _)| **part != 0).map(term).collect()
    }

    /// As text that the expression parser reads back.
    pub(crate) fn show(&self, function: &Function, style: Style) -> String {
        let term = |(shape, coefficient): (&Shape, &Coefficient)| {
            let (order, delay) = (
                self.affine(&shape.order, style),
                self.affine(&shape.delay.iter().map(|part| -part).collect(), style),
            );
            let is_bare =
                |parts: &[String]| matches!(parts, [only] if !only.contains(['*', '/', '-']));
            let x = &self.statement.variable;
            let power = match print::sum(&order) {
                text if text == "0" || text == "1" => print::power(x, i64::from(text == "1")),
                text if is_bare(&order) => format!("{x}^{text}"),
                text => format!("{x}^({text})"),
            };
            let lag = match &delay[..] {
                [] => String::new(),
                [only] => format!("exp({})", print::with_factor(only.clone(), x)),
                _ => format!("exp(({})*{x})", print::sum(&delay)),
            };
            let monomial = |(exponents, c): (&Vec<u32>, _)| {
                let powers = self
                    .parameters
                    .iter()
                    .zip(exponents)
                    .filter(|(_, e)| **e > 0)
                    .map(|(name, &e)| print::power(name, e.into()));
                print::term(c, &powers.collect::<Vec<_>>().join("*"), style)
            };
            let sum = print::sum(&coefficient.iter().rev().map(monomial).collect::<Vec<_>>());
            let factors: Vec<String> =
                [power, lag].into_iter().filter(|own| !own.is_empty()).collect();
            print::with_factor(
                if coefficient.len() > 1 && !factors.is_empty() { format!("({sum})") } else { sum },
                &factors.join("*"),
            )
        };
        let mut terms: Vec<_> = function
            .terms
            .iter()
            .rev()
            .filter(|(_, coefficient)| !coefficient.is_empty())
            .collect();
        let near: Vec<_> = self
            .intervals
            .iter()
            .map(|ends| ends.clone().unwrap_or([1.into(), 1.into()]))
            .collect();
        terms.sort_by_cached_key(|(shape, _)| {
            (
                shape.is_delayed(),
                &shape.delay,
                -&crate::algebra::quasi::extremes(&shape.order, &near)[1],
            )
        });
        print::shortened_sum(&terms, |own| term(*own), style)
    }

    pub(crate) fn quotient(&self, style: Style) -> String {
        format!(
            "({}) / ({})",
            self.show(&self.numerator, style),
            self.show(&self.denominator, style)
        )
    }

    /// The problem as it was understood, with the set of the parameters from this index on.
    fn echo(&self, f: Out, first: usize) -> fmt::Result {
        if self.form != Form::Polynomial {
            field(
                f,
                if self.form == Form::Feedback { "open loop" } else { "system" },
                self.quotient(Style::Brief),
            )?;
        }
        field(f, "function", self.show(&self.tested(), Style::Brief))?;
        self.setting(f, first)
    }

    fn setting(&self, f: Out, first: usize) -> fmt::Result {
        text::conventions(f, &self.statement)?;
        for (index, (name, ends)) in self.parameters.iter().zip(&self.intervals).enumerate() {
            let span = ends.as_ref().map(|ends| {
                inequality(
                    name,
                    ends.each_ref().map(|end| Some(print::real(end, Style::Brief))),
                    [true; 2],
                )
            });
            span.iter().try_for_each(|span| {
                field(f, if index < first { "where" } else { "for all" }, span)
            })?;
        }
        Ok(())
    }

    fn to_json(&self) -> Object {
        let mut fields = json::conventions(&self.statement, self.form);
        fields.extend(object([
            ("function", json!(self.show(&self.tested(), Style::Exact))),
            ("parameters", json!(self.parameters)),
        ]));
        fields
    }

    fn assignments(&self, values: &[Rational]) -> String {
        self.parameters
            .iter()
            .zip(values)
            .map(|(name, value)| format!("{name} = {}", exactly(value)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// A command that shows the member of `tested` to fail, if its terms can.
    fn command(&self, tested: &Function, member: &Member) -> Option<String> {
        let (x, region) = (&self.statement.variable, &self.statement.region);
        let mut words = vec![
            "stabcert check".to_owned(),
            quoted(&self.show(&tested.at(&member.values), Style::Exact)),
        ];
        words
            .extend((*region != Region::Hurwitz || x != "s").then(|| format!("--region {region}")));
        words.extend((x != "s").then(|| format!("--var {}", quoted(x))));
        matches!(member.fate, Fate::Counted { .. } | Fate::Advanced {}).then(|| words.join(" "))
    }

    fn write_witness(&self, f: Out, tested: &Function, member: &Member) -> fmt::Result {
        let fate = format!("{}: {}", member.fate.name(), member.fate.in_words());
        if member.values.is_empty() {
            return field(f, "poles", fate);
        }
        field(f, "witness", self.assignments(&member.values))?;
        field(f, "", fate)?;
        self.command(tested, member).iter().try_for_each(|command| field(f, "reproduce", command))
    }

    fn witness_json(&self, tested: &Function, member: &Member) -> Value {
        let mut fields = object([
            (
                "kind",
                json!(if matches!(member.fate, Fate::Undefined {}) {
                    "undefined"
                } else {
                    "rational"
                }),
            ),
            ("parameters", by_name(&self.parameters, &reals(&member.values))),
            ("verdict", json!(member.fate.name())),
            ("function", json!(self.show(&tested.at(&member.values), Style::Exact))),
        ]);
        fields.extend(fate_fields(member.fate));
        fields.extend(
            self.command(tested, member).map(|command| ("command".to_owned(), json!(command))),
        );
        fields.into()
    }
}
