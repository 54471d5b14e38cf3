//! `stabcert verify`: one certificate, or a file with one to a line.

use std::io::{BufReader, Cursor, Read};
use std::path::Path;

use super::arguments::{Conventions, Measure, Output, Verify, Word};
use super::{CERTIFIED, Exit, files, write};
use crate::report::page::{Page, certificate_in};
use crate::{Error, Input, MAX_CERTIFICATE_BYTES, Numbers, Options, Verified};

/// How the input of `--against` is read.
pub fn options(arguments: &Verify, has_input: bool) -> Result<Options, Error> {
    let Verify { conventions, word, measure, dt, .. } = arguments;
    if !has_input
        && (*conventions != Conventions::default()
            || *word != Word::default()
            || *measure != Measure::default()
            || dt.is_some())
    {
        return Err(Error::input("the options for reading an input need --against")
            .help("add --against INPUT"));
    }
    Ok(measure.added_to(word.added_to(Options { period: dt.clone(), ..conventions.options() })))
}

/// A page of `--report` stands for the certificate in it.
fn open(path: &Path) -> Result<Box<dyn Read + Send>, Error> {
    let stream = files::open(path)?;
    if !path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm"))
    {
        return Ok(stream);
    }
    let mut page = Vec::new();
    stream
        .take(4 * MAX_CERTIFICATE_BYTES as u64)
        .read_to_end(&mut page)
        .map_err(|error| files::unreadable(path, &error))?;
    let certificate = certificate_in(&String::from_utf8_lossy(&page));
    let certificate = certificate.ok_or_else(|| {
        Error::input(format!(
            "{} does not hold one certificate, as a page of --report does",
            path.display()
        ))
    })?;
    Ok(Box::new(Cursor::new(certificate)))
}

pub fn run(arguments: &Verify, output: &Output) -> Result<Exit, Error> {
    let (options, is_copied) = (
        options(arguments, arguments.against.is_some())?,
        output.cert.is_some() || output.report.is_some(),
    );
    let against = arguments.against.as_deref().map(files::read_input).transpose()?;
    let (path, mut copy) = (&arguments.certificate, Vec::new());
    let mut stream = open(path)?;
    if is_copied {
        stream
            .by_ref()
            .take(MAX_CERTIFICATE_BYTES as u64)
            .read_to_end(&mut copy)
            .map_err(|error| files::unreadable(path, &error))?;
    }
    let mut outcomes = crate::verify_each(BufReader::new(copy.chain(stream))).peekable();
    let first = outcomes.next().transpose().map_err(|error| files::unreadable(path, &error))?;
    let first = first.ok_or_else(|| Error::input("there is no certificate"))?;
    if outcomes.peek().is_some() {
        if against.is_some() || is_copied {
            return Err(Error::input(
                "--against, --cert and --report take one certificate, and the file has several",
            ));
        }
        let holds = crate::report_each(
            [Ok(first)].into_iter().chain(outcomes),
            output.json,
            std::io::stdout(),
        );
        return holds
            .map(|holds| if holds { Exit::Holds } else { Exit::Fails })
            .map_err(|error| files::unreadable(path, &error));
    }
    drop(outcomes);

    let mut hint = String::new();
    let outcome = match (first, &against) {
        (Ok(verified), Some((bytes, _))) => {
            let confirmed = verified.confirm(Input::from_bytes(bytes), &options)?;
            if confirmed.is_err() {
                hint.extend(
                    matching_reading(&verified, bytes, &options)
                        .map(|numbers| format!("\nit matches with --numbers {numbers}")),
                );
            }
            confirmed.map(|()| verified)
        }
        (outcome, _) => outcome,
    };
    let mut report = match &outcome {
        Ok(verified) if output.json => verified.to_json(),
        Ok(verified) if against.is_some() => format!("{verified}\n  against      the same system"),
        Ok(verified) => verified.to_string(),
        Err(rejection) if output.json => rejection.to_json(),
        Err(rejection) => format!("rejected: {rejection}{hint}"),
    };
    if let Ok(verified) = &outcome {
        let proof = (String::from_utf8_lossy(&copy).into_owned(), verified.clone());
        let page = output.report.as_ref().map(|_| {
            let (statement, input) =
                (verified.to_string(), against.as_ref().map_or(&[][..], |(bytes, _)| bytes));
            Page {
                holds: None,
                input,
                text: statement.lines().next().unwrap_or_default(),
                plot: None,
                proof: Some(&proof),
            }
            .to_html()
        });
        let notes = [
            write(output.cert.as_deref(), Some(&proof.0), CERTIFIED)?,
            write(output.report.as_deref(), page.as_deref(), "report written")?,
        ];
        report.extend(
            notes.into_iter().flatten().filter(|_| !output.json).map(|note| format!("\n{note}")),
        );
    }
    files::print(&report).map(|()| if outcome.is_ok() { Exit::Holds } else { Exit::Fails })
}

fn matching_reading(verified: &Verified, bytes: &[u8], options: &Options) -> Option<Numbers> {
    let matches = |numbers: &Numbers| {
        matches!(
            verified.confirm(Input::from_bytes(bytes), &options.clone().numbers(*numbers)),
            Ok(Ok(()))
        )
    };
    Numbers::ALL.iter().copied().find(matches)
}
