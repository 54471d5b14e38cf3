//! The text and JSON of `range`.

use std::fmt;

use serde_json::{Value, json};

use super::json::{Object, object};
use super::real::{self, Writer, exact_form, named};
use super::text::{self, field};
use crate::algebra::print::{self, Style};
use crate::model::range::{Cause, Interval, Range, Stretch};
use crate::model::real::Real;

impl Interval {
    fn single_point(&self) -> Option<&Real> {
        self.from.as_ref().filter(|from| self.to.as_ref().is_some_and(|to| to.lower == from.lower))
    }
}

pub fn stable_set(name: &str, intervals: &[Interval]) -> String {
    let show = |interval: &Interval| match interval.single_point() {
        Some(point) => format!("{name} = {}", named(point)),
        None => real::interval(
            name,
            interval.from.as_ref(),
            interval.to.as_ref(),
            [interval.from_closed, interval.to_closed],
        ),
    };
    let set: Vec<String> = intervals.iter().map(show).collect();
    if set.is_empty() { format!("no {name}") } else { set.join(" or ") }
}

/// A line for each finite end. `x` is the variable.
pub fn write_ends(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    x: &str,
    intervals: &[Interval],
) -> fmt::Result {
    let mut lines = Vec::new();
    for interval in intervals {
        let ends = [&interval.from, &interval.to].map(Option::as_ref);
        let decimals = match interval.single_point() {
            Some(point) => vec![point.to_string()],
            None => real::inward(ends[0], ends[1]).into(),
        };
        for ((end, decimal), causes) in ends.into_iter().zip(decimals).zip(&interval.causes) {
            let Some(end) = end else { continue };
            let causes: Vec<String> = causes.iter().map(|cause| cause.in_words(x)).collect();
            let place = exact_form(end).unwrap_or(format!("about {decimal}"));
            lines.push((end, format!("{name} at {place}: {}", causes.join("; "))));
        }
    }
    lines.dedup_by(|a, b| a.0.lower == b.0.lower);
    lines.iter().try_for_each(|(_, line)| field(f, "end", line))
}

pub fn intervals_json<'a>(intervals: &'a [Interval], writer: &mut Writer<'a>) -> Value {
    let entry = |interval: &'a Interval| {
        let mut fields = writer.ends(&interval.from, &interval.to);
        let [from_causes, to_causes] =
            interval.causes.each_ref().map(|causes| causes.iter().map(Cause::to_json).collect());
        fields.extend(object([
            ("from_closed", json!(interval.from_closed)),
            ("to_closed", json!(interval.to_closed)),
            ("from_causes", from_causes),
            ("to_causes", to_causes),
        ]));
        if interval.single_point().is_none() {
            fields.extend(object([(
                "inner",
                json!(real::inward(interval.from.as_ref(), interval.to.as_ref())),
            )]));
        }
        fields
    };
    intervals.iter().map(entry).collect()
}

impl Range {
    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let mut fields = self.subject.to_json();
        fields.extend(self.pieces_json());
        Value::Object(fields).to_string()
    }

    /// The fields `intervals` and `cells`.
    pub(super) fn pieces_json(&self) -> Object {
        let mut writer = Writer::new(&self.subject.parameters[0]);
        let (intervals, mut cells) = (intervals_json(&self.intervals, &mut writer), Vec::new());
        for Stretch { from, to, roots, verdict } in &self.cells {
            let mut fields = writer.ends(from, to);
            fields.extend(object([("verdict", json!(verdict.to_string()))]));
            fields.extend(roots.map(|roots| ("roots".to_owned(), json!(roots))));
            cells.push(fields);
        }
        object([("intervals", intervals), ("cells", cells.into())])
    }

    pub(super) fn write_cells(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.subject.parameters[0];
        let spans: Vec<String> = self
            .cells
            .iter()
            .map(|cell| real::interval(name, cell.from.as_ref(), cell.to.as_ref(), [false; 2]))
            .collect();
        let width = spans.iter().map(|span| span.chars().count()).max().unwrap_or(0).min(64);
        self.cells.iter().zip(spans).try_for_each(|(cell, span)| {
            let roots = cell.roots.map(|roots| roots.to_string()).unwrap_or_default();
            field(f, "cell", format!("{span:<width$}  {:<9} {roots}", cell.verdict).trim_end())
        })
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.subject.parameters[0];
        let set = stable_set(name, &self.intervals);
        write!(
            f,
            "{} for {set}",
            if self.allow_marginal { "stable or marginal" } else { "stable" }
        )?;
        self.subject.echo(f)?;
        self.subject.write_set(f, 1)?;
        if let Some(ends) = &self.subject.intervals[0] {
            field(
                f,
                "where",
                real::inequality(
                    name,
                    ends.each_ref().map(|end| Some(print::real(end, Style::Brief))),
                    [true; 2],
                ),
            )?;
        }
        write_ends(f, name, &self.subject.statement.variable, &self.intervals)?;
        self.write_cells(f)?;
        text::warnings(f, &self.subject.statement)
    }
}
