//! `stabcert batch`: one problem a line, over all cores, in input order and constant memory.

mod expect;
mod lines;
mod quick;
mod record;
mod summary;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc;
use std::thread;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::arguments::{Batch, Output};
use super::outcome::Outcome;
use super::{Exit, files};
use crate::report::json::{Object, object};
use crate::{Error, ErrorKind, Input};
use lines::{Line, Lines};
use quick::Quick;
pub use record::Defaults;
use record::Record;
use summary::{Class, Summary, Totals};

/// Lines that are in the works at once. Certificates take far more room than answers.
const LINES_AT_ONCE: usize = 8192;
const CERTIFIED_LINES_AT_ONCE: usize = 64;
/// Lines that one thread takes together.
const BLOCK: usize = 256;

/// What one line came to.
struct Done {
    report: String,
    class: Class,
    disagreement: Option<String>,
    certificate: Option<String>,
}

/// What some consecutive lines came to.
#[derive(Default)]
struct Block {
    reports: String,
    certificates: String,
    totals: Totals,
    disagreements: Vec<String>,
}

pub fn run(arguments: &Batch, defaults: &Defaults, output: &Output) -> Result<Exit, Error> {
    let path = Path::new(&arguments.input);
    let (mut lines, mut summary) = (Lines::new(files::open(path)?), Summary::new(path));
    let mut certificates = output.cert.as_deref().map(files::Staged::new).transpose()?;
    let most = if certificates.is_some() { CERTIFIED_LINES_AT_ONCE } else { LINES_AT_ONCE };
    let quick = Quick::new(defaults.check.options()).filter(|_| certificates.is_none());
    let mut is_first = true;
    // One chunk is written while the next is read and answered.
    let (sender, receiver) = mpsc::sync_channel::<Vec<Block>>(1);
    let write = || {
        for blocks in receiver {
            let reports: String = blocks.iter().map(|block| block.reports.as_str()).collect();
            for block in blocks {
                summary.add(block.totals, block.disagreements);
                certificates
                    .iter_mut()
                    .try_for_each(|file| file.write(block.certificates.as_bytes()))?;
            }
            summary
                .make_way(|| io::stdout().write_all(reports.as_bytes()))
                .map_err(files::unprintable)?;
        }
        Ok::<(), Error>(())
    };
    let answer = move || loop {
        let chunk = lines.next_chunk(most).map_err(|error| files::unreadable(path, &error))?;
        match (chunk.first().map(|line| line.text()), std::mem::take(&mut is_first)) {
            (None, true) => {
                return Err(Error::input("the batch has no problem in it")
                    .help("give one list, expression or JSON object a line"));
            }
            (None, false) => return Ok(()),
            (Some(Ok(first)), true) if first.trim() == "[" => {
                return Err(Error::input("the batch is one JSON array over many lines")
                    .help("give one record a line, as `jq -c '.[]'` writes them"));
            }
            _ => {}
        }
        let blocks = chunk
            .par_chunks(BLOCK)
            .map(|lines| solve_block(lines, quick.as_ref(), defaults, output));
        if sender.send(blocks.collect()).is_err() {
            return Ok(());
        }
    };
    thread::scope(|scope| {
        let (writer, answered) = (scope.spawn(write), { answer }());
        writer.join().unwrap_or_else(|_| Err(fault())).and(answered)
    })?;
    certificates.map(files::Staged::finish).transpose()?;
    Ok(summary.finish(output.cert.as_deref()))
}

fn fault() -> Error {
    Error::new(ErrorKind::Internal, "the analysis stopped; this is a bug in stabcert")
}

fn solve_block(
    lines: &[Line],
    quick: Option<&Quick>,
    defaults: &Defaults,
    output: &Output,
) -> Block {
    let counts = quick.map_or_else(|| vec![None; lines.len()], |quick| quick.count(lines));
    let others: Vec<&Line> = lines
        .iter()
        .zip(&counts)
        .filter(|(_, count)| count.is_none())
        .map(|(line, _)| line)
        .collect();
    let mut others = others
        .par_iter()
        .with_max_len(1)
        .map(|line| solve(line, defaults, output))
        .collect::<Vec<_>>()
        .into_iter();
    let mut block = Block { reports: String::with_capacity(128 * lines.len()), ..Block::default() };
    for (line, count) in lines.iter().zip(counts) {
        if let Some((quick, roots)) = quick.zip(count) {
            quick.write(&mut block.reports, line.number, roots, output.json);
            block.totals
                [if roots.outside == 0 { Class::Stable } else { Class::Unstable } as usize] += 1;
        } else if let Some(Done { report, class, disagreement, certificate }) = others.next() {
            block.reports += &(report + "\n");
            block.totals[class as usize] += 1;
            block.disagreements.extend(disagreement);
            block.certificates.extend(certificate);
        }
    }
    block
}

fn solve(line: &Line, defaults: &Defaults, output: &Output) -> Done {
    let mut fields = object([("line", json!(line.number))]);
    let mut attempt = || {
        let record = Record::read(line.text()?, defaults, &mut fields)?;
        let outcome = Outcome::of(
            &record.analysis,
            Input::from_bytes(&record.input),
            &record.analysis.options(),
        )?;
        let certificate = (output.cert.is_some() && !outcome.is_undecided())
            .then(|| outcome.unchecked_certificate()?.confirm().map(|(text, _)| text))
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
