//! A member that is not stable, and the command that shows it.

use std::fmt;

use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use serde_json::{Value, json};

use super::json::{Object, object};
use super::real::{Writer, named};
use super::text::field;
use crate::algebra::evaluate::values;
use crate::algebra::print::{self, Style};
use crate::algebra::ring::{Ring, fraction};
use crate::algebra::sparse::Sparse;
use crate::model::real::Real;
use crate::model::robust::{Finding, Witness};
use crate::model::subject::Subject;

/// A decimal if that is exact and short, and otherwise a fraction.
pub fn exactly(value: &Rational) -> String {
    Some(print::real(value, Style::Brief))
        .filter(|brief| !brief.contains('~'))
        .unwrap_or_else(|| value.to_string())
}

pub fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "=:,./-_+".contains(c));
    if is_plain { word.to_owned() } else { format!("\"{word}\"") }
}

pub fn assignments(names: &[String], values: &[Real]) -> String {
    names
        .iter()
        .zip(values)
        .map(|(name, value)| format!("{name} = {}", named(value)))
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn by_name(names: &[String], values: &[Real]) -> Value {
    names
        .iter()
        .zip(values)
        .map(|(name, value)| (name.clone(), Writer::new(name).number(value)))
        .collect::<Object>()
        .into()
}

impl Witness {
    /// The ascending coefficients, if it is rational.
    fn member(
        &self,
        subject: &Subject,
    ) -> Option<Vec<malachite::rational::gaussian_rational::GaussianRational>> {
        let point: Vec<(Integer, Integer)> = self
            .values
            .iter()
            .map(|value| value.exact().map(|_| fraction(&value.lower)))
            .collect::<Option<_>>()?;
        let mut integers = values(
            &[
                &subject.characteristic[..],
                &[Sparse::from_integer(subject.characteristic_scale.clone())],
            ]
            .concat(),
            &point,
        );
        let scale = integers.pop()?.real;
        Some(integers.iter().map(|c| print::ratio(c, &scale)).collect())
    }

    pub(super) fn drops_degree(&self, subject: &Subject) -> bool {
        self.member(subject).is_some_and(|member| member.last() == Some(&0.into()))
    }

    /// It spells out the tested polynomial, so that it needs no file and no option for reading one.
    /// An irrational member is the only one that is not stable in a narrow box, or is among them.
    fn command(&self, subject: &Subject) -> Option<String> {
        let (x, mut words) =
            (&subject.statement.variable, vec!["stabcert".to_owned(), "check".to_owned()]);
        let keeps_degree = |member: &Vec<_>| member.last() != Some(&0.into());
        match (self.finding, self.member(subject).filter(keeps_degree)) {
            (Finding::Zero | Finding::Undefined, _) => return None,
            // A polynomial that is spelt out cannot show that its degree always drops.
            _ if subject.characteristic[subject.degree()].is_zero() => return None,
            (_, Some(member)) => words.push(quoted(&print::polynomial(&member, x, Style::Exact))),
            _ => {
                words.push(quoted(&subject.tested(Style::Exact)));
                let occurring = subject
                    .parameters
                    .iter()
                    .zip(&self.values)
                    .enumerate()
                    .filter(|(v, _)| subject.characteristic.iter().any(|c| c.degree(*v) > 0));
                for (_, (name, value)) in occurring {
                    let [low, high] = [
                        (&value.lower, RoundingMode::Floor),
                        (&value.upper, RoundingMode::Ceiling),
                    ]
                    .map(|(end, way)| value.decimal(end, value.digits, way));
                    let binding = value.exact().map_or(format!("{name}=[{low},{high}]"), |_| {
                        format!("{name}={}", exactly(&value.lower))
                    });
                    words.extend(["--where".to_owned(), quoted(&binding)]);
                }
            }
        }
        let implied = subject.statement.region.to_string()
            == if x == "s" {
                "hurwitz"
            } else if x == "z" {
                "schur"
            } else {
                ""
            };
        for (_, name) in subject.statement.region.named_pieces().iter().filter(|_| !implied) {
            words.extend(["--region".to_owned(), quoted(name)]);
        }
        if x != "s" && x != "z" {
            words.extend(["--var".to_owned(), quoted(x)]);
        }
        Some(words.join(" "))
    }

    /// For each hull, the weight of each vertex, the first included.
    fn weights(&self, subject: &Subject) -> Option<Vec<Vec<String>>> {
        let mut rest =
            self.values[self.values.len() - subject.hulls.iter().sum::<usize>()..].iter();
        let of_hull = |&size: &usize| {
            let later: Vec<Rational> = rest
                .by_ref()
                .take(size)
                .map(|value| value.exact().map(|_| value.lower.clone()))
                .collect::<Option<_>>()?;
            Some(
                [Rational::from(1) - later.iter().sum::<Rational>()]
                    .iter()
                    .chain(&later)
                    .map(Rational::to_string)
                    .collect(),
            )
        };
        subject.hulls.iter().map(of_hull).collect()
    }

    pub(super) fn write_finding(
        &self,
        f: &mut fmt::Formatter<'_>,
        subject: &Subject,
    ) -> fmt::Result {
        field(
            f,
            "",
            match self.finding {
                Finding::Counted(finding) if subject.matrix.is_some() => {
                    format!("its eigenvalues: {}", finding.roots)
                }
                Finding::Counted(finding) => {
                    format!("{}: {}", finding.verdict.name(), finding.roots)
                }
                Finding::Touching => {
                    "it is irrational, and has a root that is not inside".to_owned()
                }
                Finding::Zero => "every coefficient is zero there".to_owned(),
                Finding::Undefined => "the input divides by zero there".to_owned(),
            },
        )?;
        self.command(subject).iter().try_for_each(|command| field(f, "reproduce", command))
    }

    pub(super) fn to_json(&self, subject: &Subject) -> Value {
        let kind = match self.finding {
            Finding::Counted(_) => "rational",
            Finding::Touching => "algebraic",
            Finding::Zero => "zero",
            Finding::Undefined => "undefined",
        };
        let mut fields = object([
            ("kind", json!(kind)),
            ("parameters", by_name(&subject.parameters, &self.values)),
        ]);
        if let Finding::Counted(finding) = self.finding {
            fields.insert("roots".to_owned(), json!(finding.roots));
            fields.extend(
                subject.matrix.is_none().then(|| ("verdict".to_owned(), json!(finding.verdict))),
            );
        }
        let polynomial = self
            .member(subject)
            .map(|member| print::polynomial(&member, &subject.statement.variable, Style::Exact));
        fields.extend(polynomial.map(|polynomial| ("polynomial".to_owned(), json!(polynomial))));
        fields.extend(
            self.weights(subject)
                .filter(|hulls| !hulls.is_empty())
                .map(|hulls| ("weights".to_owned(), json!(hulls))),
        );
        fields.extend(self.command(subject).map(|command| ("command".to_owned(), json!(command))));
        fields.into()
    }
}
