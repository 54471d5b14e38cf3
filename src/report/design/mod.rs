//! The text and JSON of `design`.

mod bounds;
mod tuning;

use std::fmt;

use malachite::Rational;
use malachite::base::num::conversion::traits::FromSciString;
use serde_json::{Value, json};

use super::json::{self, Object, object};
use super::loops::number;
use super::radius::{measure, norm_name};

use super::text::{self, field};
use super::witness::{exactly, quoted};
use crate::algebra::print::{self, Style, rounded};
use crate::certificate::Norm;
use crate::model::design::{Controller, Design, Finding, Plants, Sides, Simplex};
use crate::model::error::Error;
use crate::model::number::Number;
use crate::model::options::Region;
use crate::model::real::Real;
use crate::model::statement::Statement;
use crate::model::subject::Subject;
use crate::model::system::Form;

type Out<'a, 'b> = &'a mut fmt::Formatter<'b>;

fn decimal(value: &Rational) -> String {
    Some(rounded(value, 200))
        .filter(|text| text.len() < 150 && Rational::from_sci_string(text).as_ref() == Some(value))
        .unwrap_or_else(|| value.to_string())
}

/// With every digit, and in decimals where they are exact.
fn polynomial(ascending: &[Rational], x: &str) -> String {
    let terms = ascending.iter().enumerate().rev().filter(|(_, c)| **c != 0);
    print::sum(
        &terms
            .map(|(k, c)| print::with_factor(decimal(c), &print::power(x, k as i64)))
            .collect::<Vec<_>>(),
    )
}

fn quotient([top, bottom]: &Sides, x: &str) -> String {
    match &bottom[..] {
        [one] if *one == 1 => polynomial(top, x),
        _ => format!("({})/({})", polynomial(top, x), polynomial(bottom, x)),
    }
}

fn radius_in_words(radius: Option<&Real>) -> String {
    radius.map_or("inf".to_owned(), Real::to_string)
}

/// A command on the expression, with what it needs of the statement.
fn command(
    name: &str,
    expression: &str,
    statement: &Statement,
    rest: impl IntoIterator<Item = String>,
) -> String {
    let (x, region) = (&statement.variable, &statement.region);
    let is_implied = x == if *region == Region::Hurwitz { "s" } else { "z" };
    let words = [format!("stabcert {name} {}", quoted(expression))]
        .into_iter()
        .chain((!is_implied).then(|| format!("--var {} --region {region}", quoted(x))));
    words.chain(rest).collect::<Vec<_>>().join(" ")
}

fn measure_flags(subject: &Subject, norm: &Norm<Number>) -> Vec<String> {
    let (Norm::Inf { weights } | Norm::One { weights } | Norm::Two { weights }) = norm else {
        return Vec::new();
    };
    let is_weighted =
        subject.intervals.iter().all(Option::is_none) && weights.iter().any(|weight| weight.0 != 1);
    let list = weights.iter().map(|weight| exactly(&weight.0)).collect::<Vec<_>>().join(", ");
    [format!("--norm {}", norm_name(norm))]
        .into_iter()
        .chain(is_weighted.then(|| format!("--weights \"[{list}]\"")))
        .collect()
}

impl Subject {
    /// As text that reads back exactly, if it has no hull.
    fn written(&self) -> String {
        let side = |p| {
            Some(self.show(p, &self.scale, Style::Brief))
                .filter(|brief| !brief.contains('~') && !brief.contains("..."))
                .unwrap_or_else(|| self.show(p, &self.scale, Style::Exact))
        };
        match self.form {
            Form::Polynomial => side(&self.sides[1]),
            _ => format!("({})/({})", side(&self.sides[0]), side(&self.sides[1])),
        }
    }

    fn where_flags(&self) -> Vec<String> {
        let flag = |(name, ends): (&String, &Option<[Rational; 2]>)| {
            ends.as_ref().map(|[low, high]| {
                format!("--where \"{name}=[{},{}]\"", exactly(low), exactly(high))
            })
        };
        self.parameters.iter().zip(&self.intervals).filter_map(flag).collect()
    }
}

impl Plants {
    fn write(&self, f: Out) -> fmt::Result {
        for subject in &self.subjects {
            let [top, bottom] = subject
                .sides
                .each_ref()
                .map(|side| subject.show(side, &subject.scale, Style::Brief));
            match self
                .text
                .as_ref()
                .filter(|text| !subject.hulls.is_empty() && !text.contains('\n'))
            {
                Some(text) => field(f, "plant", text)?,
                None => field(f, "plant", format!("({top}) / ({bottom})"))?,
            }
            Subject {
                hulls: subject
                    .hulls
                    .iter()
                    .copied()
                    .filter(|_| self.text.as_ref().is_none_or(|text| text.contains('\n')))
                    .collect(),
                ..subject.clone()
            }
            .write_set(f, 0)?;
        }
        Ok(())
    }

    /// For each plant, the command that tests its loop with the controller.
    fn commands(&self, name: &str, controller: &str, flags: &[String]) -> Vec<String> {
        let own = |subject: &Subject| {
            let (plant, set) = match &self.text {
                _ if subject.hulls.is_empty() => (subject.written(), subject.where_flags()),
                Some(text) if !text.contains(['\n', '"', '$', '`', '\\', '=']) => (
                    text.clone(),
                    self.bindings.iter().map(|own| format!("--where {}", quoted(own))).collect(),
                ),
                _ => return None,
            };
            Some(command(
                name,
                &format!("feedback(({controller})*({plant}))"),
                &subject.statement,
                [&set[..], flags].concat(),
            ))
        };
        self.subjects.iter().filter_map(own).collect()
    }
}

impl Controller {
    fn fields(&self, x: &str) -> Object {
        let side = |p: &[Rational]| p.iter().rev().map(|c| json!(exactly(c))).collect();
        let mut fields = object([
            ("controller", json!(quotient(&self.sides, x))),
            ("numerator", side(&self.sides[0])),
            ("denominator", side(&self.sides[1])),
            ("degree", json!(self.sides[1].len() - 1)),
            ("method", json!(self.way.name())),
            ("stable", json!(true)),
        ]);
        fields.extend((!self.values.is_empty()).then(|| {
            (
                "values".to_owned(),
                self.values.iter().map(|(name, value)| (name.clone(), exactly(value))).collect(),
            )
        }));
        fields
    }

    fn write(&self, f: Out) -> fmt::Result {
        if !self.values.is_empty() {
            field(
                f,
                "tuned",
                self.values
                    .iter()
                    .map(|(name, value)| format!("{name} = {}", exactly(value)))
                    .collect::<Vec<_>>()
                    .join(", "),
            )?;
        }
        field(f, "method", format!("{}: a search {}", self.way.name(), self.way.in_words()))
    }
}

impl Simplex {
    fn method(&self) -> [&'static str; 2] {
        match self.is_of_factors {
            true => ["factors", "each vertex lowers one coefficient of a factor"],
            false => ["routh", "each vertex lowers one parameter of Routh's recursion"],
        }
    }
}

impl Design {
    /// What was designed, as text that the other functions read: the controller, the filter, the
    /// vertices, or the PI controllers with the best first. Bounds have none.
    pub fn expressions(&self) -> Vec<String> {
        let x = &self.statement().variable;
        match &self.finding {
            Finding::Controller(_, controller) | Finding::Radius { controller, .. } => {
                vec![quotient(&controller.sides, x)]
            }
            Finding::Filter { filter, .. } => vec![quotient(filter, x)],
            Finding::Polytope(_, simplex) => {
                simplex.vertices.iter().map(|vertex| polynomial(vertex, x)).collect()
            }
            Finding::Pi { ranked, .. } => ranked.iter().map(|own| own.expression(x)).collect(),
            Finding::Bounds(_) => Vec::new(),
        }
    }

    /// Those that prove the same again.
    fn commands(&self) -> Vec<String> {
        let (statement, all) = (self.statement(), self.expressions());
        match &self.finding {
            Finding::Controller(plants, _) => plants.commands("check", &all[0], &[]),
            Finding::Radius { plants, radius, .. } => plants.commands(
                "radius",
                &all[0],
                &measure_flags(&plants.subjects[0], &radius.norm),
            ),
            Finding::Filter { family, norm, .. } => vec![command(
                "spr",
                &format!("({})/({})", family.written(), all[0]),
                statement,
                [family.where_flags(), measure_flags(family, norm)].concat(),
            )],
            Finding::Polytope(..) => {
                vec![command("check", &format!("hull({})", all.join(", ")), statement, [])]
            }
            Finding::Pi { plant, .. } => vec![command(
                "radius",
                &tuning::perturbed(&all[0], plant, &statement.variable),
                statement,
                [],
            )],
            Finding::Bounds(bounds) => bounds
                .compensator
                .iter()
                .flat_map(|own| {
                    bounds.plants.commands("check", &quotient(own, &statement.variable), &[])
                })
                .collect(),
        }
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let (statement, all) = (self.statement(), self.expressions());
        let (mut fields, x) = (json::conventions(statement, Form::Polynomial), &statement.variable);
        fields.remove("form");
        fields.insert("commands".to_owned(), json!(self.commands()));
        fields.extend(match &self.finding {
            Finding::Controller(plants, controller) => controller
                .fields(x)
                .into_iter()
                .chain(object([(
                    "covers",
                    json!(if plants.subjects.len() > 1 { "list" } else { "set" }),
                )]))
                .collect(),
            Finding::Radius { controller, radius, initial, .. } => {
                let mut own = controller.fields(x);
                own.extend(object([
                    ("radius", number("r", radius.value())),
                    ("norm", json!(norm_name(&radius.norm))),
                ]));
                own.extend(
                    initial
                        .as_ref()
                        .map(|own| ("initial_radius".to_owned(), number("r", own.as_ref()))),
                );
                own
            }
            Finding::Filter { norm, radius, limit, .. } => object([
                ("filter", json!(all[0])),
                ("holds", json!(true)),
                ("norm", json!(norm_name(norm))),
                ("radius", number("r", radius.as_ref())),
                ("stability_radius", number("r", limit.as_ref())),
            ]),
            Finding::Polytope(_, simplex) => object([
                ("vertices", json!(all)),
                ("stable", json!(true)),
                ("volume", number("v", Some(&Real::rational(simplex.volume.clone())))),
                ("method", json!(simplex.method()[0])),
            ]),
            Finding::Pi { plant, ranked, .. } => tuning::fields(plant, ranked, x),
            Finding::Bounds(bounds) => bounds.fields(),
        });
        Value::Object(fields).to_string()
    }

    /// The regions of QFT bounds, as an SVG document.
    ///
    /// # Errors
    /// The design is of another kind, or its numbers are beyond binary64.
    pub fn to_svg(&self) -> Result<String, Error> {
        let Finding::Bounds(bounds) = &self.finding else {
            return Err(Error::input("of the designs, only bounds have a plot"));
        };
        bounds.to_svg()
    }
}

impl fmt::Display for Design {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (statement, all) = (self.statement(), self.expressions());
        match &self.finding {
            Finding::Controller(plants, controller) => {
                let what = match &plants.subjects[..] {
                    [only] if only.parameters.is_empty() => "the plant",
                    [_] => "every plant",
                    _ => "each listed plant, with no claim about their hull",
                };
                write!(f, "the controller {} stabilizes {what}", all[0])?;
                plants.write(f)?;
                text::conventions(f, statement)?;
                controller.write(f)?;
            }
            Finding::Radius { plants, controller, radius, initial } => {
                write!(
                    f,
                    "the controller {} gives the stability radius {}",
                    all[0],
                    radius_in_words(radius.value())
                )?;
                field(f, "plant", plants.subjects[0].written())?;
                text::conventions(f, statement)?;
                field(f, "size", measure(&radius.norm, &radius.subject.parameters))?;
                initial.iter().try_for_each(|own| {
                    field(
                        f,
                        "at the start",
                        format!("the radius was {}", radius_in_words(own.as_ref())),
                    )
                })?;
                controller.write(f)?;
            }
            Finding::Filter { family, norm, asked, radius, limit, .. } => {
                write!(
                    f,
                    "with F = {}, P/F is strictly positive real for every change up to {}",
                    all[0],
                    exactly(asked)
                )?;
                field(f, "P", family.written())?;
                text::conventions(f, statement)?;
                field(f, "size", measure(norm, &family.parameters))?;
                field(
                    f,
                    "radius",
                    format!(
                        "{} for P/F, and {} for the stability of P",
                        radius_in_words(radius.as_ref()),
                        radius_in_words(limit.as_ref())
                    ),
                )?;
            }
            Finding::Polytope(_, simplex) => {
                write!(
                    f,
                    "a closed simplex of dimension {} and volume {} is stable",
                    all.len() - 1,
                    rounded(&simplex.volume, 9)
                )?;
                all.iter().try_for_each(|vertex| field(f, "vertex", vertex))?;
                text::conventions(f, statement)?;
                field(f, "method", simplex.method().join(": "))?;
            }
            Finding::Pi { subject, plant, ranked } => tuning::write(f, subject, plant, ranked)?,
            Finding::Bounds(bounds) => bounds.write(f)?,
        }
        self.commands().iter().try_for_each(|command| field(f, "reproduce", command))?;
        text::warnings(f, statement)
    }
}
