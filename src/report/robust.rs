//! The text and JSON of `check` on a family.

use std::fmt;

use serde_json::{Value, json};

use super::json::{Object, object};
use super::real::{Writer, named};
use super::text::{self, field};
use super::witness::assignments;
use crate::algebra::print::{self, Style};
use crate::certificate::Roots;
use crate::model::range::{Cause, Range};
use crate::model::real::Real;
use crate::model::robust::{Approach, Robust, Section};

impl Approach {
    /// Its name in JSON, and what it does.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Kharitonov => ("kharitonov", "the corners of the rectangle of values"),
            Self::Segment => ("segment", "the Segment Lemma"),
            Self::Vertices => ("vertices", "they share their even or their odd part"),
            Self::Edges => ("edges", "the edge theorem"),
            Self::Zonotope => ("zonotope", "zero exclusion from the whole value set"),
            Self::ValueSet => ("value-set", "zero exclusion from the whole value set"),
            Self::Bernstein => ("bernstein", "subdivision of the parameters and the frequency"),
            Self::Elimination => {
                ("elimination", "resultants, where subdivision cannot part a tangency")
            }
        }
    }
}

/// The points at which the segment leaves the stable set, enters it or touches its edge.
fn crossings(map: &Range) -> Vec<(&Real, &'static str, &[Cause])> {
    let mut all: Vec<(&Real, &str, &[Cause])> = Vec::new();
    for interval in &map.intervals {
        let ends = [
            (&interval.from, interval.from_closed, "re-entry"),
            (&interval.to, interval.to_closed, "exit"),
        ];
        for ((end, is_closed, kind), causes) in ends.into_iter().zip(&interval.causes) {
            let Some(end) = end.as_ref().filter(|_| !is_closed) else { continue };
            match all.last_mut().filter(|(last, ..)| last.lower == end.lower) {
                Some(last) => last.1 = "tangency",
                None => all.push((end, kind, causes)),
            }
        }
    }
    all
}

impl Section {
    fn fields(&self) -> Object {
        let mut fields = self.subject.to_json();
        let verdict = self
            .is_stable()
            .map_or("undecided", |is_stable| if is_stable { "stable" } else { "not-stable" });
        fields.extend(object([("stable", json!(self.is_stable())), ("verdict", json!(verdict))]));
        fields
            .extend(self.approach.map(|approach| ("method".to_owned(), json!(approach.names().0))));
        fields.extend(self.roots.map(|roots| ("roots".to_owned(), json!(roots))));
        fields.extend(
            self.witness
                .iter()
                .map(|witness| ("witness".to_owned(), witness.to_json(&self.subject))),
        );
        if let Some(cutoff) = &self.cutoff {
            fields.insert(
                "cutoff".to_owned(),
                Writer::new("w").number(&Real::rational(cutoff.0.clone())),
            );
        }
        if self.map.is_some()
            || self.subject.parameters.len() == 1 && self.is_stable() == Some(true)
        {
            let crossing = |(at, kind, causes): (&Real, &str, &[Cause])| {
                let causes: Value = causes.iter().map(Cause::to_json).collect();
                json!({"at": Writer::new(&self.subject.parameters[0]).number(at), "kind": kind, "causes": causes})
            };
            fields.insert(
                "crossings".to_owned(),
                self.map.iter().flat_map(crossings).map(crossing).collect(),
            );
            fields.extend(self.map.iter().flat_map(Range::pieces_json));
        }
        fields
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = &self.subject;
        self.roots
            .iter()
            .try_for_each(|roots| field(f, "roots", format!("{roots}, for every member")))?;
        self.approach
            .map(Approach::names)
            .iter()
            .try_for_each(|(name, words)| field(f, "method", format!("{name}: {words}")))?;
        if let Some(cutoff) = &self.cutoff {
            field(
                f,
                "cutoff",
                format!(
                    "no root is on the boundary at {} rad/s or above",
                    print::real(&cutoff.0, Style::Brief)
                ),
            )?;
        }
        if let Some(map) = &self.map {
            for (at, kind, causes) in crossings(map) {
                let causes: Vec<String> = causes
                    .iter()
                    .map(|cause| cause.in_words(&subject.statement.variable))
                    .collect();
                field(
                    f,
                    kind,
                    format!("{} = {}: {}", subject.parameters[0], named(at), causes.join("; ")),
                )?;
            }
            map.write_cells(f)?;
        }
        self.witness.iter().try_for_each(|witness| {
            field(f, "witness", assignments(&subject.parameters, &witness.values))?;
            witness.write_finding(f, subject)
        })
    }
}

impl Robust {
    pub(crate) fn fields(&self) -> Object {
        let mut fields = self.refuted().map_or(&self.sections[0], |(section, _)| section).fields();
        if self.sections.len() > 1 {
            let factors: Vec<String> = self
                .sections
                .iter()
                .map(|section| format!("({})", section.subject.tested(Style::Exact)))
                .collect();
            let own = |section: &Section| {
                let mut fields = section.fields();
                fields.retain(|key, _| {
                    !["form", "input", "variable", "region", "numbers", "warnings", "tested"]
                        .contains(&key.as_str())
                });
                Value::Object(fields)
            };
            fields.retain(|key, _| {
                !["parameters", "roots", "cutoff", "crossings", "intervals", "cells"]
                    .contains(&key.as_str())
            });
            fields.extend(object([
                ("form", json!("cascade")),
                ("polynomial", json!(factors.join("*"))),
                ("sections", self.sections.iter().map(own).collect()),
            ]));
            fields.extend(self.roots().map(|roots| ("roots".to_owned(), json!(roots))));
        }
        fields.extend(
            self.reason
                .iter()
                .filter(|_| self.is_stable().is_none())
                .map(|reason| ("reason".to_owned(), json!(reason))),
        );
        fields
    }

    pub(crate) fn headline(&self) -> String {
        let statement = &self.sections[0].subject.statement;
        let [inside, boundary, outside] = text::places(&statement.region);
        let share = |count: usize, roots: Roots| text::share(count, roots, "root");
        let every =
            if self.is_rounded { "whatever digits were dropped" } else { "in every member" };
        let detail = match (self.is_stable(), self.roots()) {
            (None, _) => self.reason.clone().unwrap_or_default(),
            (Some(true), Some(roots)) => {
                format!("{every}, {} {inside}", share(roots.inside, roots))
            }
            (_, Some(roots)) if roots.outside > 0 => {
                format!("{every}, {} {outside}", share(roots.outside, roots))
            }
            (_, Some(roots)) => {
                format!("{every}, {} {boundary}", share(roots.boundary, roots))
            }
            (_, None) if self.is_rounded => {
                "the printed digits allow a system that is not stable".to_owned()
            }
            (_, None) => "a member of the family is not stable".to_owned(),
        };
        format!("{}: {detail}", self.verdict())
    }
}

impl fmt::Display for Robust {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let statement = &self.sections[0].subject.statement;
        f.write_str(&self.headline())?;
        for (number, section) in (1..).zip(&self.sections) {
            if self.sections.len() == 1 {
                section.subject.echo(f)?;
            } else {
                field(f, &format!("section {number}"), section.subject.tested(Style::Brief))?;
            }
            section.subject.write_set(f, 0)?;
            section.write(f)?;
        }
        if self.sections.len() > 1 {
            text::conventions(f, statement)?;
        }
        text::warnings(f, statement)
    }
}
