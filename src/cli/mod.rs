//! The `stabcert` command: arguments in, exit codes out, and no mathematics.

mod arguments;
mod batch;
mod design;
mod files;
mod loops;
mod outcome;
mod verify;
mod worker;

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches};
use serde_json::{Value, json};

use crate::report::json::{Object, object};
use crate::{Error, ErrorKind};
use arguments::{Analysis, Arguments, Command, Output};
use outcome::Outcome;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Holds = 0,
    Fails = 1,
    BadInput = 2,
    Undecided = 3,
    Fault = 4,
}

/// Runs the command line. This serves the `stabcert` binary, and is not part of the library's API.
pub fn run_command_line() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let Arguments { command, output } =
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match command {
        Command::Analysis(analysis) => analyse(Arc::new(analysis), &output),
        Command::Batch(arguments) => {
            batch::Defaults::new(matches.subcommand().map_or(&matches, |(_, own)| own))
                .and_then(|defaults| batch::run(&arguments, &defaults, &output))
        }
        Command::Verify(arguments) => verify::run(&arguments, &output),
    };
    let exit = outcome.unwrap_or_else(|error| {
        if error.kind() == ErrorKind::Undecided {
            let report = if output.json {
                Value::Object(undecided(&error)).to_string()
            } else {
                format!("undecided: {error}")
            };
            return files::print(&report).map_or(Exit::BadInput, |()| Exit::Undecided);
        }
        // With standard error closed there is nowhere left to report to.
        let _ = writeln!(io::stderr(), "{}", error.report());
        if error.kind() == ErrorKind::Internal { Exit::Fault } else { Exit::BadInput }
    });
    ExitCode::from(exit as u8)
}

fn undecided(reason: &Error) -> Object {
    object([
        ("stable", Value::Null),
        ("verdict", json!("undecided")),
        ("reason", json!(reason.to_string())),
    ])
}

struct Clock {
    last: Instant,
    laps: Vec<String>,
}

impl Clock {
    fn new() -> Self {
        Self { last: Instant::now(), laps: Vec::new() }
    }

    fn lap(&mut self, name: &str) {
        let start = std::mem::replace(&mut self.last, Instant::now());
        self.laps.push(format!("{name} {:.6}", (self.last - start).as_secs_f64()));
    }
}

/// Writes the certificate before anything is printed, so that a rejected proof gives no answer.
fn analyse(analysis: Arc<Analysis>, output: &Output) -> Result<Exit, Error> {
    let (own, mut clock) = (analysis.clone(), Clock::new());
    let ((outcome, plot), mut notes) =
        worker::solve(analysis.input(), analysis.options(), move |input, options| {
            let outcome = Outcome::of(&own, input, options)?;
            let plot = if own.plot().is_some() { outcome.plot()? } else { None };
            Ok((outcome, plot))
        })?;
    let report = if output.json { outcome.json() } else { outcome.text() };
    clock.lap("answer");
    let certificate = || {
        let text = outcome.unchecked_certificate()?;
        clock.lap("certificate");
        text.confirm().inspect(|_| clock.lap("checker"))
    };
    let certified =
        if outcome.is_undecided() { None } else { write_certificate(certificate, output)? };
    if output.timings {
        let _ = writeln!(io::stderr(), "seconds: {}", clock.laps.join(", "));
    }
    if let Some((path, plot)) = analysis.plot().zip(plot) {
        files::write_whole(path, plot.as_bytes())?;
        notes.push(format!("plot written to {}", path.display()));
    }
    notes.extend(certified);
    // Notes would spoil text that is meant to be parsed or pasted.
    if output.json || matches!(outcome, Outcome::Conditions(_, true)) {
        notes.clear();
    }
    files::print(&notes.iter().fold(report, |report, note| report + "\n" + note))?;
    Ok(match outcome.answer().map(|answer| answer.stable()) {
        Some(Some(false)) => Exit::Fails,
        None if outcome.fails() => Exit::Fails,
        Some(None) => Exit::Undecided,
        _ => Exit::Holds,
    })
}

/// Returns a note that says so, if a certificate is wanted.
fn write_certificate(
    certificate: impl FnOnce() -> Result<String, Error>,
    output: &Output,
) -> Result<Option<String>, Error> {
    let Some(path) = &output.cert else { return Ok(None) };
    files::write_whole(path, certificate()?.as_bytes())?;
    Ok(Some(format!("certificate checked and written to {}", path.display())))
}
