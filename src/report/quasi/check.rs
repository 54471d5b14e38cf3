//! The text and JSON of `check`.

use std::fmt;

use serde_json::json;

use super::{Out, fate_fields};
use crate::certificate::{Fate, Grounds};
use crate::model::quasi::{Checked, Ruling};
use crate::model::system::Form;
use crate::report::json::{Object, object};
use crate::report::text::{self, field};

impl Checked {
    /// Its name in JSON, and what it does.
    fn method(&self) -> Option<(&'static str, String)> {
        let cover = "zero exclusion in ball arithmetic, with a winding count";
        let Ruling::At(member) = self.ruling.as_ref().ok()? else {
            return Some(("ball", cover.to_owned()));
        };
        let sector = |root: u32| {
            format!("an exact sector count in {}^(1/{root})", self.subject.statement.variable)
        };
        Some(match &member.grounds {
            Grounds::Tally { factor: Some(factor), cover: None } => ("sector", sector(factor.root)),
            Grounds::Tally { factor: Some(factor), .. } => (
                "sector+ball",
                format!("for a factor {}; for the rest {cover}", sector(factor.root)),
            ),
            Grounds::Tally { cover: Some(_), .. } => ("ball", cover.to_owned()),
            _ => ("terms", "the orders and the delays decide it".to_owned()),
        })
    }

    pub(crate) fn fields(&self) -> Object {
        let mut fields = self.subject.to_json();
        fields.extend(self.method().map(|(name, _)| ("method".to_owned(), json!(name))));
        fields.extend(self.fate().into_iter().flat_map(fate_fields));
        match &self.ruling {
            Err(reason) => fields.extend(object([("reason", json!(reason))])),
            Ok(Ruling::At(member)) if !member.values.is_empty() => {
                fields.extend(object([(
                    "witness",
                    self.subject.witness_json(&self.subject.tested(), member),
                )]));
            }
            _ => {}
        }
        fields
    }

    fn detail(&self) -> String {
        let [_, boundary, outside] = text::places(&self.subject.statement.region);
        let root = if self.subject.form == Form::Polynomial { "root" } else { "pole" };
        let lie = |count: usize| {
            if count == 1 { format!("1 {root} lies") } else { format!("{count} {root}s lie") }
        };
        let every = if self.subject.parameters.is_empty() { "" } else { "in every member, " };
        match (self.fate(), &self.ruling) {
            (_, Err(reason)) => reason.clone(),
            (None, _) => "a member of the family is not stable".to_owned(),
            (Some(Fate::Counted { boundary: 0, outside: 0, .. }), _) => {
                format!("{every}no {root} lies {boundary} or {outside}")
            }
            (Some(Fate::Counted { outside: count @ 1.., .. }), _) => {
                format!("{} {outside}", lie(count))
            }
            (Some(Fate::Counted { boundary: count, .. }), Ok(Ruling::At(member)))
                if member.is_marginal() =>
            {
                format!(
                    "{} {boundary}{}",
                    lie(count),
                    if self.allow_marginal { ", which --allow-marginal accepts" } else { "" }
                )
            }
            (Some(Fate::Counted { .. }), _) => format!("a {root} {boundary} is repeated"),
            (Some(other), _) => other.in_words(),
        }
    }
}

impl fmt::Display for Checked {
    fn fmt(&self, f: Out) -> fmt::Result {
        write!(f, "{}: {}", self.verdict(), self.detail())?;
        self.subject.echo(f, 0)?;
        if let Some(fate @ Fate::Counted { .. }) = self.fate() {
            field(f, "roots", format!("{}, on the principal branch", fate.in_words()))?;
        }
        self.method()
            .iter()
            .try_for_each(|(name, words)| field(f, "method", format!("{name}: {words}")))?;
        if let (Ok(Ruling::At(member)), false) = (&self.ruling, self.witness.is_empty()) {
            self.subject.write_witness(f, &self.subject.tested(), member)?;
        }
        text::warnings(f, &self.subject.statement)
    }
}
