//! The `stabcert` command: arguments in, exit codes out, and no mathematics.

mod arguments;
mod batch;
mod design;
pub mod embedded;
mod files;
mod loops;
mod manual;
mod outcome;
mod reading;
mod verify;
mod worker;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches};
use serde_json::{Value, json};

use crate::report::json::{Object, object};
use crate::report::page::Page;
use crate::{Error, ErrorKind, Input};
use arguments::{Analysis, Arguments, Command, Output};
use outcome::Outcome;

const CERTIFIED: &str = "certificate checked and written";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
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
        Command::Completions { shell } => {
            files::print(manual::completions(shell).trim_end()).map(|()| Exit::Holds)
        }
        Command::Man => files::print(manual::man_page().trim_end()).map(|()| Exit::Holds),
        Command::Batch(_) if output.report.is_some() => {
            Err(Error::input("--report is for one problem, and not for a batch"))
        }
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

/// The first line of a parser's complaint, which may quote the user.
fn usage(error: &clap::Error) -> Error {
    let message = error.to_string();
    Error::input(
        message
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("error: ")
            .escape_debug()
            .to_string()
            .replace("\\'", "'"),
    )
}

/// Returns a note that says so, if the file is wanted.
fn write(path: Option<&Path>, text: Option<&str>, done: &str) -> Result<Option<String>, Error> {
    let Some((path, text)) = path.zip(text) else { return Ok(None) };
    files::write_whole(path, text.as_bytes())?;
    Ok(Some(format!("{done} to {}", path.display())))
}

/// Checks the certificate before anything is printed, so that a rejected proof gives no answer.
fn analyse(analysis: Arc<Analysis>, output: &Output) -> Result<Exit, Error> {
    let (own, options, mut clock) = (analysis.clone(), analysis.options(), Clock::new());
    let (input, file) = files::read_input(analysis.input())?;
    let input = Arc::new(input);
    let (bytes, has_page) = (input.clone(), output.report.is_some());
    let solved = worker::solve(&options.clone(), move || {
        let outcome = Outcome::of(&own, Input::from_bytes(&bytes), &options)?;
        let plot = if own.plot().is_some() {
            outcome.plot()?
        } else {
            has_page.then(|| outcome.quick_plot()).flatten()
        };
        Ok((outcome, plot))
    });
    // An older page must not stand for this answer.
    if let Some(reason) = solved.as_ref().err().filter(|error| error.kind() == ErrorKind::Undecided)
    {
        let page = Page {
            holds: None,
            input: &input,
            text: &format!("undecided: {reason}"),
            plot: None,
            proof: None,
        };
        write(output.report.as_deref(), Some(&page.to_html()), "")?;
    }
    let (outcome, plot) = solved?;
    let answer = if output.json { outcome.json() } else { outcome.text() };
    clock.lap("answer");
    let prove = || {
        let text = outcome.unchecked_certificate()?;
        clock.lap("certificate");
        text.confirm().inspect(|_| clock.lap("checker"))
    };
    let proof =
        ((output.cert.is_some() || has_page) && !outcome.is_undecided()).then(prove).transpose()?;
    if output.timings {
        let _ = writeln!(io::stderr(), "seconds: {}", clock.laps.join(", "));
    }
    let page = has_page.then(|| outcome.page(&input, plot.as_deref(), proof.as_ref()));
    let certified =
        write(output.cert.as_deref(), proof.as_ref().map(|(text, _)| text.as_str()), CERTIFIED)?;
    let notes = [
        file.map(|file| format!("input read from {file}")),
        write(analysis.plot(), plot.as_deref(), "plot written")?,
        certified,
        write(output.report.as_deref(), page.as_deref(), "report written")?,
    ];
    // Notes would spoil text that is meant to be parsed or pasted.
    let is_bare = output.json || matches!(outcome, Outcome::Conditions(_, true));
    files::print(
        &notes.iter().flatten().filter(|_| !is_bare).fold(answer, |text, note| text + "\n" + note),
    )?;
    Ok(outcome.exit())
}
