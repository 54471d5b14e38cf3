//! `stabcert verify`: one certificate, or a file with one to a line.

use std::io::{BufReader, Read};

use super::arguments::{Conventions, Measure, Output, Verify, Word};
use super::{Exit, files};
use crate::{Error, Input, MAX_CERTIFICATE_BYTES, Numbers, Options, Verified};

pub fn run(arguments: &Verify, output: &Output) -> Result<Exit, Error> {
    if arguments.against.is_none()
        && (arguments.conventions != Conventions::default()
            || arguments.word != Word::default()
            || arguments.measure != Measure::default()
            || arguments.dt.is_some())
    {
        return Err(Error::input("the options for reading an input need --against")
            .help("add --against INPUT"));
    }
    let against = arguments.against.as_deref().map(files::read_input).transpose()?;
    let (path, mut copy) = (&arguments.certificate, Vec::new());
    let mut stream = files::open(path)?;
    if output.cert.is_some() {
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
        if against.is_some() || output.cert.is_some() {
            return Err(Error::input(
                "--against and --cert take one certificate, and the file has several",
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
            let options = arguments.measure.added_to(arguments.word.added_to(Options {
                period: arguments.dt.clone(),
                ..arguments.conventions.options()
            }));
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
    if outcome.is_ok() {
        let note =
            super::write_certificate(|| Ok(String::from_utf8_lossy(&copy).into_owned()), output)?;
        report.extend(note.filter(|_| !output.json).map(|note| format!("\n{note}")));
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
