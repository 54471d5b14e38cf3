//! The text and JSON of `norm`.

use std::fmt;

use serde_json::{Value, json};

use super::{Out, decibels, number, shown};
use crate::algebra::print::{self, Style};
use crate::model::loops::Peak;
use crate::report::json::object;
use crate::report::text::field;
use crate::report::witness::by_name;

impl Peak {
    fn reason(&self) -> &'static str {
        let subject = &self.study.subject;
        match (subject.characteristic[subject.degree()].term_count(), subject.parameters.len()) {
            (0, _) => "the system is improper",
            (_, 0) => "the system is not stable",
            _ => "a member is not stable",
        }
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let (mut fields, subject) = (self.study.to_json(), &self.study.subject);
        fields.extend(object([("hinf", number("g", self.value()))]));
        match &self.below {
            Some((bound, holds)) => fields
                .extend(object([("below", json!(bound.to_string())), ("holds", json!(holds))])),
            None => fields.extend(object([("stable", json!(self.summit.is_ok()))])),
        }
        match &self.summit {
            Ok(summit) => fields.extend(object([
                ("frequency", number("w", summit.frequency.as_ref())),
                ("member", by_name(&subject.parameters, &summit.member)),
            ])),
            Err(witness) => fields.extend(object([
                ("frequency", Value::Null),
                ("reason", json!(self.reason())),
                ("witness", witness.to_json(subject)),
            ])),
        }
        fields.extend(self.band.as_ref().map(|ends| {
            ("band".to_owned(), ends.iter().map(|end| number("w", end.as_ref())).collect())
        }));
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Peak {
    fn fmt(&self, f: Out) -> fmt::Result {
        let study = &self.study;
        if let Some((bound, holds)) = &self.below {
            write!(
                f,
                "{}below {}: ",
                if *holds { "" } else { "not " },
                print::real(bound, Style::Brief)
            )?;
        }
        let name =
            if self.band.is_some() { "the peak gain on the band" } else { "the H-infinity norm" };
        match self.value() {
            Some(value) => write!(f, "{name} is {} ({})", shown(Some(value)), decibels(value)),
            None => write!(f, "{name} is inf, since {}", self.reason()),
        }?;
        study.echo(f, "system")?;
        self.band.iter().try_for_each(|band| field(f, "band", study.band(band)))?;
        match &self.summit {
            Ok(summit) => field(f, "peak at", study.frequency(summit.frequency.as_ref()))
                .and_then(|()| study.member(f, "member", &summit.member)),
            Err(witness) => study.witness(f, witness, &study.subject),
        }?;
        study.warnings(f)
    }
}
