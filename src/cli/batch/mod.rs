//! `stabcert batch`: one problem a line, over all cores, in input order and constant memory.

mod expect;
mod lines;
mod record;
mod summary;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::arguments::{Batch, Output};
use super::outcome::Outcome;
use super::{Exit, files};
use crate::report::json::{Object, object};
use crate::{Error, ErrorKind, Input};
use lines::{Line, Lines};
pub use record::Defaults;
use record::Record;
use summary::{Class, Summary};

/// Lines that are in the works at once. Certificates take far more room than answers.
const LINES_AT_ONCE: usize = 8192;
const CERTIFIED_LINES_AT_ONCE: usize = 64;

/// What one line came to.
struct Done {
    report: String,
    class: Class,
    disagreement: Option<String>,
    certificate: Option<String>,
}

pub fn run(arguments: &Batch, defaults: &Defaults, output: &Output) -> Result<Exit, Error> {
    let path = Path::new(&arguments.input);
    let (mut lines, mut summary) = (Lines::new(files::open(path)?), Summary::new(path));
    let mut certificates = output.cert.as_deref().map(files::Staged::new).transpose()?;
    let most = if certificates.is_some() { CERTIFIED_LINES_AT_ONCE } else { LINES_AT_ONCE };
    loop {
        let chunk = lines.next_chunk(most).map_err(|error| files::unreadable(path, &error))?;
        if chunk.is_empty() {
            break;
        }
        if summary.is_empty() && chunk[0].text.as_ref().is_ok_and(|first| first.trim() == "[") {
            return Err(Error::input("the batch is one JSON array over many lines")
                .help("give one record a line, as `jq -c '.[]'` writes them"));
        }
        let done: Vec<Done> = chunk.par_iter().map(|line| solve(line, defaults, output)).collect();
        let mut reports = String::new();
        for Done { report, class, disagreement, certificate } in done {
            reports += &report;
            reports.push('\n');
            summary.add(class, disagreement);
            if let Some((file, certificate)) = certificates.as_mut().zip(certificate) {
                file.write(certificate.as_bytes())?;
            }
        }
        summary
            .make_way(|| io::stdout().write_all(reports.as_bytes()))
            .map_err(files::unprintable)?;
    }
    if summary.is_empty() {
        return Err(Error::input("the batch has no problem in it")
            .help("give one list, expression or JSON object a line"));
    }
    certificates.map(files::Staged::finish).transpose()?;
    Ok(summary.finish(output.cert.as_deref()))
}

fn solve(line: &Line, defaults: &Defaults, output: &Output) -> Done {
    let mut fields = object([("line", json!(line.number))]);
    let mut attempt = || {
        let record =
            Record::read(line.text.as_deref().map_err(Error::clone)?, defaults, &mut fields)?;
        let outcome = Outcome::of(
            &record.analysis,
            Input::from_bytes(&record.input),
            &record.analysis.options(),
        )?;
        let certificate = (output.cert.is_some() && !outcome.is_undecided())
            .then(|| outcome.certificate())
            .transpose()?;
        let answer = outcome.fields();
        let agrees = record
            .expect
            .as_ref()
            .filter(|_| !outcome.is_undecided())
            .map(|expected| expect::agrees(expected, &answer))
            .transpose()?;
        fields.extend(answer);
        fields.extend(
            record
                .expect
                .into_iter()
                .flat_map(|expected| object([("expect", expected), ("agrees", json!(agrees))])),
        );
        Ok((outcome, certificate))
    };
    let fault =
        || Error::new(ErrorKind::Internal, "the analysis stopped; this is a bug in stabcert");
    let result = catch_unwind(AssertUnwindSafe(&mut attempt)).unwrap_or_else(|_| Err(fault()));

    let class = result
        .as_ref()
        .map_or_else(|error| Class::of_error(error.kind()), |(outcome, _)| Class::of(outcome));
    let disagrees = fields.get("agrees") == Some(&json!(false));
    let words = (disagrees || !output.json).then(|| match &result {
        Ok((outcome, _)) => in_words(&fields, outcome),
        Err(error) => format!(
            "{}{}: {error}",
            label(&fields),
            if class == Class::Undecided { "undecided" } else { "error" }
        ),
    });
    match &result {
        Err(error) if class == Class::Undecided => fields.extend(super::undecided(error)),
        Err(error) => fields
            .extend(object([("error", json!(error.to_string())), ("help", json!(error.remedy()))])),
        Ok(_) => {}
    }
    Done {
        report: words
            .clone()
            .filter(|_| !output.json)
            .unwrap_or_else(|| Value::Object(fields).to_string()),
        class,
        disagreement: words.filter(|_| disagrees),
        certificate: result.ok().and_then(|(_, certificate)| certificate),
    }
}

/// An id is the user's text, so it is shown as JSON, which has no control codes.
fn label(fields: &Object) -> String {
    let id = fields.get("id").map_or(String::new(), |id| format!(" ({id})"));
    format!("line {}{id}: ", fields["line"])
}

/// The first line of the answer's text, with the warnings and any disagreement.
fn in_words(fields: &Object, outcome: &Outcome) -> String {
    let mut parts = vec![outcome.text().lines().next().unwrap_or_default().to_owned()];
    if let Some(Value::Array(conditions)) = fields.get("conditions") {
        parts.extend(
            conditions.iter().filter_map(Value::as_str).map(|condition| format!("{condition} > 0")),
        );
    }
    if fields.get("agrees") == Some(&json!(false)) {
        parts.push(format!("DISAGREES with the expected {}", fields["expect"]));
    }
    let warnings = fields.get("warnings").and_then(Value::as_array).into_iter().flatten();
    parts.extend(warnings.filter_map(Value::as_str).map(|warning| format!("warning: {warning}")));
    label(fields) + &parts.join("; ")
}
