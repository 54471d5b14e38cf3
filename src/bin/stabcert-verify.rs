//! The stand-alone checker. It uses the same public functions in every build, and none of the
//! prover's.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

/// Checks that a stabcert certificate's proof establishes its claim about its problem.
#[derive(Parser)]
#[command(name = "stabcert-verify", version, after_help = AFTER_HELP)]
struct Arguments {
    /// A file with one certificate or with one to a line, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Also confirm that it is about these descending real coefficients: a list, or a file of them
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    against: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

const AFTER_HELP: &str = "Example:
  stabcert-verify c.json --against \"[1, -0.9, 0.2]\"

Exit status: 0 accepted, 1 rejected, 2 bad usage or an unreadable file.";

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

fn read_list(input: &str) -> Result<String, String> {
    if !Path::new(input).is_file() {
        return Ok(input.to_owned());
    }
    let (mut bytes, limit) = (Vec::new(), stabcert::MAX_CERTIFICATE_BYTES);
    let read =
        open(Path::new(input)).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| format!("cannot read {input}: {error}"))? > limit {
        return Err(format!("{input} is too large"));
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn run(arguments: &Arguments) -> Result<ExitCode, String> {
    let list = arguments.against.as_deref().map(read_list).transpose()?;
    let unreadable = |error| format!("cannot read {}: {error}", arguments.certificate.display());
    let stream = BufReader::new(open(&arguments.certificate).map_err(unreadable)?);
    let mut outcomes = stabcert::verify_each(stream).peekable();
    let first = outcomes.next().ok_or("there is no certificate")?.map_err(unreadable)?;
    if outcomes.peek().is_some() {
        if list.is_some() {
            return Err("--against takes one certificate, and the file has several".to_owned());
        }
        let holds = stabcert::report_each(
            [Ok(first)].into_iter().chain(outcomes),
            arguments.json,
            io::stdout(),
        );
        return Ok(ExitCode::from(u8::from(!holds.map_err(unreadable)?)));
    }
    let outcome = first.and_then(|verified| {
        list.iter().try_for_each(|list| verified.confirm_coefficients(list))?;
        Ok(verified)
    });
    let report = match &outcome {
        Ok(verified) if arguments.json => verified.to_json(),
        Ok(verified) if list.is_some() => format!("{verified}\n  against      the same polynomial"),
        Ok(verified) => verified.to_string(),
        Err(rejection) if arguments.json => rejection.to_json(),
        Err(rejection) => format!("rejected: {rejection}"),
    };
    writeln!(io::stdout(), "{report}").map_err(|error| format!("cannot print: {error}"))?;
    Ok(ExitCode::from(u8::from(outcome.is_err())))
}

fn main() -> ExitCode {
    run(&Arguments::parse()).unwrap_or_else(|message| {
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::from(2)
    })
}
