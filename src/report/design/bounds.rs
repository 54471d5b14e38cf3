//! The text and JSON of QFT bounds.

use std::fmt;

use malachite::Integer;
use serde_json::{Value, json};

use super::{Out, quotient};
use crate::algebra::print::{self, Style, rounded};
use crate::algebra::ring::{Ring, content};
use crate::model::bounds::{Bound, Bounds, Cell, LIMITS, Point, Quadratic};
use crate::model::real::Real;
use crate::model::system::integers_over;
use crate::report::json::{Object, object};
use crate::report::loops::{frequency_in, number};
use crate::report::text::{self, field};
use crate::report::witness::{assignments, by_name, exactly};

const TEXT_DIGITS: u64 = 6;

fn brief(point: &Point) -> String {
    let parts =
        [(&point.real, ""), (&point.imaginary, "i")].into_iter().filter(|(part, _)| **part != 0);
    print::sum(
        &parts
            .map(|(part, unit)| print::with_factor(rounded(part, TEXT_DIGITS), unit))
            .collect::<Vec<_>>(),
    )
}

fn parts(point: &Point) -> Value {
    json!([point.real.to_string(), point.imaginary.to_string()])
}

/// With coprime integer coefficients.
fn expression(quadratic: &Quadratic) -> Value {
    let integers = integers_over(&quadratic.0).0;
    let common = content(&integers).max(Integer::one());
    let terms =
        integers.into_iter().zip(["x^2", "x*y", "y^2", "x", "y", ""]).filter(|(c, _)| *c != 0);
    print::sum(
        &terms
            .map(|(c, monomial)| print::with_factor(c.over(&common).to_string(), monomial))
            .collect::<Vec<_>>(),
    )
    .into()
}

fn bound_json(bound: &Bound) -> Value {
    let limited = || LIMITS.into_iter().enumerate().filter(|(k, _)| bound.limits[*k].is_some());
    let cell = |cell: &Cell| {
        let own = limited().map(|(k, name)| (name, &cell.limits[k]));
        [("within", &cell.within)]
            .into_iter()
            .chain(own)
            .map(|(name, all)| (name, all.iter().map(expression).collect::<Value>()))
            .collect::<Value>()
    };
    let mut fields = object([
        ("frequency", number("w", bound.frequency.as_ref())),
        ("numerator", parts(&bound.numerator)),
        ("polygon", bound.corners.iter().map(parts).collect()),
        (
            "limits",
            limited().map(|(k, name)| (name, bound.limits[k].as_ref().map(exactly))).collect(),
        ),
        ("cells", bound.cells.iter().map(cell).collect()),
    ]);
    if let Some(trial) = &bound.trial {
        fields.extend(object([
            ("point", parts(&trial.point)),
            ("holds", json!(trial.meets == [true; 3])),
        ]));
        fields.extend(limited().map(|(k, name)| {
            (
                name.to_owned(),
                json!({"value": number("g", trial.sizes[k].as_ref()), "holds": trial.meets[k]}),
            )
        }));
    }
    fields.into()
}

impl Bounds {
    pub(crate) fn unit(&self) -> &'static str {
        if self.is_per_sample { "rad/sample" } else { "rad/s" }
    }

    pub(super) fn fields(&self) -> Object {
        let subject = &self.plants.subjects[0];
        let mut fields = object([
            ("cascade", json!(self.is_cascade)),
            ("frequency_unit", json!(self.unit())),
            ("bounds", self.all.iter().map(bound_json).collect()),
        ]);
        if let Some(compensator) = &self.compensator {
            fields.extend(object([
                ("compensator", json!(quotient(compensator, &subject.statement.variable))),
                ("stable", json!(self.witness.is_none())),
                ("holds", json!(self.holds())),
            ]));
        }
        fields.extend(self.witness.as_ref().map(|own| {
            ("witness".to_owned(), json!({"parameters": by_name(&subject.parameters, &own.values)}))
        }));
        fields
    }

    fn headline(&self) -> String {
        let missed = self
            .all
            .iter()
            .flat_map(|bound| &bound.trial)
            .filter(|trial| trial.meets != [true; 3])
            .count();
        let of_all = format!("misses a bound at {missed} of {} frequencies", self.all.len());
        match (&self.compensator, missed, &self.witness) {
            (None, ..) if self.all.len() == 1 => "QFT bounds at one frequency".to_owned(),
            (None, ..) => format!("QFT bounds at {} frequencies", self.all.len()),
            (_, 0, None) => {
                "the compensator meets every bound, and stabilizes every plant".to_owned()
            }
            (_, 0, _) => {
                "the compensator meets every bound, but does not stabilize every plant".to_owned()
            }
            (_, _, None) => format!("the compensator stabilizes every plant, but {of_all}"),
            _ => format!("the compensator {of_all}, and does not stabilize every plant"),
        }
    }

    fn write_bound(&self, f: Out, bound: &Bound) -> fmt::Result {
        field(f, "at", frequency_in(self.unit(), bound.frequency.as_ref()))?;
        field(f, "  N", brief(&bound.numerator))?;
        field(
            f,
            "  -D fills",
            format!(
                "the hull of {}",
                bound.corners.iter().map(|corner| brief(&-corner)).collect::<Vec<_>>().join(", ")
            ),
        )?;
        bound.trial.iter().try_for_each(|trial| field(f, "  C", brief(&trial.point)))?;
        for (k, limit) in
            bound.limits.iter().enumerate().filter_map(|(k, limit)| Some((k, limit.as_ref()?)))
        {
            let own = print::real(limit, Style::Brief);
            let region = match k {
                0 => format!(
                    "C is at least {}/{own} from that hull",
                    if self.is_cascade { "|C|" } else { "|N|" }
                ),
                1 => format!(
                    "its farthest point is at most {own} times as far from C as its nearest"
                ),
                _ => format!("|C| is at most {own}"),
            };
            let words = bound.trial.as_ref().map_or(region, |trial| {
                let size = trial.sizes[k].as_ref().map_or("inf".to_owned(), |size| {
                    Real { digits: TEXT_DIGITS, ..size.clone() }.to_string()
                });
                format!(
                    "{size}, {} the limit of {own}",
                    if trial.meets[k] { "within" } else { "OVER" }
                )
            });
            field(f, &format!("  {}", LIMITS[k]), words)?;
        }
        Ok(())
    }

    pub(super) fn write(&self, f: Out) -> fmt::Result {
        let subject = &self.plants.subjects[0];
        f.write_str(&self.headline())?;
        self.plants.write(f)?;
        text::conventions(f, &subject.statement)?;
        field(
            f,
            "closed loop",
            format!(
                "{}/(D + C), for the plant N/D and C = compensator*N",
                if self.is_cascade { "C" } else { "N" }
            ),
        )?;
        self.compensator.iter().try_for_each(|own| {
            field(f, "compensator", quotient(own, &subject.statement.variable))
        })?;
        self.all.iter().try_for_each(|bound| self.write_bound(f, bound))?;
        self.witness.iter().filter(|own| !own.values.is_empty()).try_for_each(|own| {
            field(f, "not stable", assignments(&subject.parameters, &own.values))
        })
    }
}
