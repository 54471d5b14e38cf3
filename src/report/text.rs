//! The text output: the verdict first, then the problem as it was understood.

use std::fmt;

use crate::algebra::print::{self, Style};
use crate::certificate::{self, Roots};
use crate::model::answer::{Answer, Count, Kind, Part, Univariate, Verdict};
use crate::model::options::{Method, Numbers, Order, Region};
use crate::model::statement::{Reading, Statement};
use crate::model::system::{Form, Plant, System};

pub fn field(f: &mut fmt::Formatter<'_>, name: &str, value: impl fmt::Display) -> fmt::Result {
    write!(f, "\n  {name:<13}{value}")
}

/// The region, the number reading and the values of the parameters.
pub fn conventions(f: &mut fmt::Formatter<'_>, statement: &Statement) -> fmt::Result {
    super::origin::in_words(&statement.origin)
        .iter()
        .try_for_each(|words| field(f, "input", words))?;
    if statement.zeros {
        field(f, "tested", "the zeros of the numerator, for minimum phase")?;
    }
    for (name, value) in &statement.values {
        field(f, "where", format!("{name} = {}", print::real(value, Style::Brief)))?;
    }
    if statement.several.is_empty() {
        let inequality =
            certificate::Region::from(&statement.region).inequality(&statement.variable);
        field(f, "region", format!("{}: {inequality}", statement.region))?;
    } else {
        field(
            f,
            "region",
            format!("{}: stable means no zero with {}", statement.region, forbidden_set(statement)),
        )?;
    }
    let reading = match statement.reading {
        Reading::Literals(Numbers::Exact) => "exact as typed",
        Reading::Literals(Numbers::F64) => "each rounded to binary64",
        Reading::Literals(Numbers::F32) => "each rounded to binary32",
        Reading::Values => "exactly the values passed",
    };
    let order = match statement.order {
        Some(Order::Descending) => ", highest power first",
        Some(Order::Ascending) => ", constant term first",
        None => "",
    };
    field(f, "numbers", format!("{reading}{order}"))
}

/// Where a stable system in several variables has no zero.
pub fn forbidden_set(statement: &Statement) -> String {
    let condition = |(name, region): &(String, Region)| match region {
        Region::Hurwitz | Region::Other(_) => format!("Re {name} >= 0"),
        Region::Schur => format!("|{name}| >= 1"),
        Region::Outside => format!("|{name}| <= 1"),
    };
    let is_bounded = statement.several.iter().all(|(_, region)| *region == Region::Outside);
    statement.several.iter().map(condition).collect::<Vec<_>>().join(" and ")
        + if is_bounded { "" } else { ", infinity included" }
}

pub fn warnings(f: &mut fmt::Formatter<'_>, statement: &Statement) -> fmt::Result {
    statement.warnings.iter().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
}

/// Where the roots inside, on the boundary and outside lie, in words.
pub fn places(region: &Region) -> [&'static str; 3] {
    match region {
        Region::Other(_) => ["inside the region", "on the boundary", "outside the region"],
        Region::Schur => {
            ["inside the unit circle", "on the unit circle", "outside the unit circle"]
        }
        Region::Hurwitz => {
            ["in the left half-plane", "on the imaginary axis", "in the right half-plane"]
        }
        Region::Outside => {
            ["outside the unit circle", "on the unit circle", "inside the unit circle"]
        }
    }
}

pub fn share(count: usize, roots: Roots, noun: &str) -> String {
    match (count, roots.inside + roots.boundary + roots.outside) {
        (1, 1) => format!("the {noun} lies"),
        (1, total) => format!("1 of {total} {noun}s lies"),
        (2, 2) => format!("both {noun}s lie"),
        (_, total) if count == total => format!("all {total} {noun}s lie"),
        (_, total) => format!("{count} of {total} {noun}s lie"),
    }
}

/// For a polynomial whose roots are all finite and off the boundary.
pub fn plain_headline(region: &Region, roots: Roots) -> String {
    match roots.outside {
        0 => format!("stable: {} {}", share(roots.inside, roots, "root"), places(region)[0]),
        count => format!("unstable: {} {}", share(count, roots, "root"), places(region)[2]),
    }
}

fn headline(answer: &Univariate, roots: Roots) -> String {
    let (noun, [inside, boundary, outside]) = (answer.noun(), places(&answer.statement.region));
    let some = |count: usize| share(count, roots, noun);
    match answer.verdict() {
        Verdict::Stable if roots.inside == 0 => format!("there is no {noun}"),
        Verdict::Stable => format!("{} {inside}", some(roots.inside)),
        Verdict::Marginal if answer.options.allow_marginal => {
            format!("{} {boundary}, which --allow-marginal accepts", some(roots.boundary))
        }
        Verdict::Marginal => format!("{} {boundary}", some(roots.boundary)),
        _ if roots.outside > 0 && answer.parts.iter().any(Part::has_root_at_infinity) => {
            format!("{} outside the region", some(roots.outside))
        }
        _ if roots.outside > 0 => format!("{} {outside}", some(roots.outside)),
        _ if matches!(answer.plant, Plant::Matrix(_)) => {
            format!("an eigenvalue {boundary} has a Jordan block")
        }
        _ if answer
            .parts
            .iter()
            .flat_map(|part| &part.count)
            .all(|count| !count.hinges_on_repetition()) =>
        {
            format!("two sections share a {noun} {boundary}")
        }
        _ => format!("a {noun} {boundary} is repeated"),
    }
}

impl Univariate {
    pub(super) fn noun(&self) -> &'static str {
        match &self.plant {
            _ if self.statement.zeros => "zero",
            Plant::System(System { form: Form::Polynomial, .. }) => "root",
            Plant::Matrix(_) => "eigenvalue",
            _ => "pole",
        }
    }

    pub(super) fn headline(&self) -> String {
        let timed_out = || "the time ran out; raise --timeout".to_owned();
        format!(
            "{}: {}",
            self.verdict(),
            self.roots().map_or_else(timed_out, |roots| headline(self, roots))
        )
    }

    fn problem(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |coefficients: &[_]| {
            print::polynomial(coefficients, &self.statement.variable, Style::Brief)
        };
        match &self.plant {
            Plant::Cascade(_) => {
                return self.parts.iter().enumerate().try_for_each(|(index, part)| {
                    field(f, &format!("section {}", index + 1), show(&part.coefficients()))?;
                    part.count.iter().try_for_each(|count| {
                        field(f, "", format!("{}: {}", count.verdict.name(), count.roots))
                    })
                });
            }
            Plant::Matrix(matrix) => field(f, "matrix", format!("{0}×{0}", matrix.rows.len()))?,
            Plant::System(System { form: Form::Polynomial, .. }) => {}
            Plant::System(System { form, numerator, denominator }) => {
                let name = if *form == Form::Feedback { "open loop" } else { "system" };
                field(f, name, format!("({}) / ({})", show(numerator), show(denominator)))?;
            }
        }
        self.parts.iter().try_for_each(|part| field(f, "polynomial", show(&part.coefficients())))
    }

    /// Each part with the words that name it, which a single one does not need.
    fn named_parts(&self) -> impl Iterator<Item = (String, &Part)> {
        let is_cascade = matches!(self.plant, Plant::Cascade(_));
        (1..).zip(&self.parts).map(move |(number, part)| {
            (if is_cascade { format!(" for section {number}") } else { String::new() }, part)
        })
    }
}

fn compared(part: &Part) -> impl Iterator<Item = (&Method, &Count)> {
    part.comparison.iter().filter_map(|(method, count)| Some((method, count.as_ref().ok()?)))
}

impl fmt::Display for Univariate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.problem(f)?;
        conventions(f, &self.statement)?;
        if let Some(roots) = self.roots() {
            let of_region = if self.statement.region == Region::Outside {
                " (inside means in the region)"
            } else {
                ""
            };
            field(f, "roots", format!("{roots}{of_region}"))?;
        }
        self.write_location(f)?;
        field(f, "method", self.options.method)?;
        for (name, part) in self.named_parts() {
            for (method, count) in compared(part) {
                let note =
                    if count.completed_by_auto { " (singular table, counted by auto)" } else { "" };
                write!(
                    f,
                    "\n    {method:<24}{:<10}{}{name}{note}",
                    count.verdict.name(),
                    count.roots
                )?;
            }
        }
        warnings(f, &self.statement)?;

        for (name, part) in self.named_parts() {
            let single = part
                .count
                .iter()
                .filter(|_| part.comparison.is_empty())
                .map(|count| (&self.options.method, count));
            for (method, count) in single.chain(compared(part)) {
                if let Some(table) = &count.table {
                    write!(f, "\n\ntable of {method}{name}:{table}")?;
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::One(answer) => answer.fmt(f),
            Kind::Several(answer) => answer.fmt(f),
            Kind::Family(answer) => answer.fmt(f),
            Kind::Quasi(answer) => answer.fmt(f),
        }
    }
}
