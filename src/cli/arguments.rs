//! The command line's grammar, and its translation into [`Options`].

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};

use super::design::Task;
use super::loops::{Margins, Peak, Response, Sampled, Spr};
pub use super::reading::{Conventions, Problem, Settings};
use crate::{Method, Norm, Options, Rounding, Structure};

/// Decides stability exactly, and proves each answer.
#[derive(Parser)]
#[command(name = "stabcert", version, after_help = EXIT_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub output: Output,
}

const EXIT_HELP: &str = "Example:
  stabcert check \"[1, -0.9, 0.2]\" --region schur --cert c.json
  stabcert verify c.json

Exit status:
  0  stable, or computed, or the certificate is accepted
  1  not stable, or the certificate is rejected
  2  bad input or usage, or a limit is passed
  3  undecided in the time allowed
  4  an internal fault, such as methods that disagree";

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Write the certificate, once the checker has accepted it
    #[arg(long, global = true, value_name = "FILE")]
    pub cert: Option<PathBuf>,
    /// Write one HTML page with the problem, the answer, its plot and its certificate
    #[arg(long, global = true, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// For one problem, tell on standard error how long the answer, the certificate and the checker took
    #[arg(long, global = true)]
    pub timings: bool,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Analysis(Analysis),
    /// Answer one problem a line, and compare with other tools' verdicts
    #[command(after_help = BATCH_HELP)]
    Batch(Batch),
    /// Does a certificate's proof establish its claim about its problem?
    #[command(after_help = "Example:\n  stabcert verify c.json --against \"[1, -0.9, 0.2]\"")]
    Verify(Verify),
    /// Print a script that completes these commands in a shell
    #[command(
        after_help = "Example:\n  stabcert completions bash > ~/.local/share/bash-completion/completions/stabcert"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  stabcert man | man -l -")]
    Man,
}

const BATCH_HELP: &str = "A line is a list, an expression, or a JSON object such as
  {\"id\": \"lp3\", \"input\": [1, -0.9, 0.2], \"region\": \"schur\", \"expect\": true}
  {\"command\": \"range\", \"input\": \"s^2 + s + K\", \"param\": \"K\"}

Example:
  stabcert batch filters.txt --region schur --numbers f64 --json --cert proofs.jsonl

Exit status: 1 if an answer disagrees with its `expect`, else 2 if a line is bad, else 3 if one is
undecided, else 0. An unstable system is an answer, and no failure.";

#[derive(Subcommand)]
pub enum Analysis {
    /// Is a polynomial, transfer function, cascade, closed loop or matrix stable, or all of a family?
    #[command(after_help = "Examples:
  stabcert check \"[1, -0.9, 0.2]\" --region schur --margin
  stabcert check sections.csv --format sos --plot poles.svg
  stabcert check \"s^3 + a*s^2 + b*s + 1\" --where \"a=[1,2]\" --where \"b=[2,3]\"
  stabcert check \"feedback(5/(s*(s+1)*(s+2)))\" --method routh --table
  stabcert check \"feedback((2 + 1/s^0.8)*exp(-L*s)/(s+1))\" --where \"L=[0,0.5]\"")]
    Check(Check),
    /// For which values of one parameter is it stable, whatever the others are within their intervals?
    #[command(after_help = "Example:\n  stabcert range \"feedback(K/(s*(s+1)*(s+2)))\" --param K")]
    Range(Range),
    /// Under which inequalities in its parameters is it stable?
    #[command(after_help = "Example:\n  stabcert conditions \"z^2 + a*z + b\"")]
    Conditions(Conditions),
    /// Where in the plane of two parameters is it stable?
    #[command(
        after_help = "Example:\n  stabcert map \"feedback((P + I/s)/(s+1)^3)\" --param P --param I --plot pi.svg"
    )]
    Map(Map),
    /// How far is it from instability, in its parameters or else in its coefficients?
    #[command(after_help = "Examples:
  stabcert radius \"(s+1)^3 + a*s^2 + b*s\" --norm 2
  stabcert radius \"[1, -0.9, 0.2]\" --region schur --weights \"[0, 1, 1]\"")]
    Radius(Radius),
    /// At which fraction lengths are the rounded coefficients stable?
    #[command(
        after_help = "Example:\n  stabcert quantize \"[1, 0.1, 0.9998]\" --region schur --bits 8..16"
    )]
    Quantize(Quantize),
    /// What are the gain, phase and delay margins of an open loop, or the worst ones of a family?
    #[command(after_help = "Examples:
  stabcert margins \"4/(s+1)^3\" --plot bode.svg
  stabcert margins \"0.5/(z*(z-1))\" --dt 0.01
  stabcert margins \"k/(s*(s+a))\" --where \"k=[1,2]\" --where \"a=[1,3]\"")]
    Margins(Margins),
    /// What is the H-infinity norm, or the greatest one of a family?
    #[command(after_help = "Examples:
  stabcert norm \"1/(s^2 + 0.1s + 1)\"
  stabcert norm \"feedback(1, k/(s*(s+1)))\" --where \"k=[1,2]\" --below 2 --band \"[0, 10]\"")]
    Norm(Peak),
    /// Which values does it take at a frequency? Is a matrix of them diagonally dominant?
    #[command(after_help = "Examples:
  stabcert response \"10/(T*s^2+5s+10)\" --where \"T=[8,12]\" --at 1 --contains -2i
  stabcert response \"[2/(s+1), q/(s+1); 1/(s+3), 4/(s+2)]\" --where \"q=[0,1]\" --band \"[0.1, 10]\"")]
    Response(Response),
    /// Is it strictly positive real, and within which radius of its free parameters?
    #[command(after_help = "Examples:
  stabcert spr \"(s+a)/(s+2)\" --where \"a=[1,3]\"
  stabcert spr \"(s^2+(2+a)*s+1+b)/(s+1)^2\" --norm 2")]
    Spr(Spr),
    /// In which sector is a Lur'e loop around it absolutely stable, by Popov's criterion?
    #[command(after_help = "Example:\n  stabcert popov \"1/(s^3+a*s^2+3s+1)\" --where \"a=[2,3]\"")]
    Popov(Sampled),
    /// Find a controller, a filter, a stable simplex, PI gains or QFT bounds, and prove the result
    #[command(
        subcommand,
        after_help = "Example:\n  stabcert design controller \"k/(s-1)\" --where \"k=[1,2]\" --degree 1"
    )]
    Design(Task),
}

impl Analysis {
    pub fn input(&self) -> &str {
        match self {
            Self::Check(Check { problem, .. })
            | Self::Range(Range { problem, .. })
            | Self::Conditions(Conditions { problem, .. })
            | Self::Map(Map { problem, .. })
            | Self::Radius(Radius { problem, .. })
            | Self::Quantize(Quantize { problem, .. }) => &problem.input,
            Self::Margins(Margins { sampled, .. })
            | Self::Norm(Peak { sampled, .. })
            | Self::Response(Response { sampled, .. })
            | Self::Spr(Spr { sampled, .. })
            | Self::Popov(sampled) => &sampled.problem.input,
            Self::Design(task) => &task.problem().1.input,
        }
    }

    pub fn plot(&self) -> Option<&Path> {
        match self {
            Self::Check(Check { plot, .. })
            | Self::Map(Map { plot, .. })
            | Self::Margins(Margins { plot, .. })
            | Self::Norm(Peak { plot, .. })
            | Self::Response(Response { plot, .. }) => plot.as_deref(),
            Self::Design(task) => task.plot(),
            _ => None,
        }
    }

    pub fn options(&self) -> Options {
        match self {
            Self::Check(Check { problem, questions, table, .. }) => {
                let Questions { method, allow_marginal, margin, roots, digits } = *questions;
                Options {
                    method,
                    allow_marginal,
                    margin,
                    roots,
                    digits,
                    table: *table,
                    ..problem.settings.options()
                }
            }
            Self::Range(Range { problem, sweep, allow_marginal }) => {
                sweep.options(problem).allow_marginal(*allow_marginal)
            }
            Self::Conditions(Conditions { problem, method, table, .. }) => {
                problem.settings.options().method(*method).table(*table)
            }
            Self::Map(Map { problem, sweep, resolution, .. }) => {
                Options { resolution: *resolution, ..sweep.options(problem) }
            }
            Self::Radius(Radius { problem, measure, digits }) => {
                measure.added_to(Options { digits: *digits, ..problem.settings.options() })
            }
            Self::Margins(Margins { sampled, .. }) | Self::Popov(sampled) => sampled.options(),
            Self::Norm(peak) => peak.options(),
            Self::Design(task) => task.options(),
            Self::Response(response) => response.options(),
            Self::Spr(Spr { sampled, measure }) => measure.added_to(sampled.options()),
            Self::Quantize(Quantize { problem, bits, word }) => {
                word.added_to(problem.settings.options().bits(bits.clone()))
            }
        }
    }
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    questions: Questions,
    /// Show the method's table
    #[arg(long)]
    table: bool,
    /// Draw the roots and the region
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Args, Clone, Copy)]
pub struct Questions {
    /// auto, bistritz, bistritz-original, bistritz-division-free, jury, order-reduction,
    /// schur-cohn, anderson-jury, sturm, continued-fraction, reduced-fraction, routh, hurwitz; for
    /// two variables bose, immittance, telepolation; for fractional orders sector, ball; or all to compare them
    #[arg(long, default_value_t)]
    method: Method,
    /// Count simple roots on the boundary as stable
    #[arg(long)]
    allow_marginal: bool,
    /// Enclose the spectral radius or abscissa, and its distance from the boundary
    #[arg(long)]
    margin: bool,
    /// Enclose each root in a disc
    #[arg(long)]
    roots: bool,
    /// Significant digits of the margin and the roots [default: 15]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
}

#[derive(Args)]
pub struct Quantize {
    #[command(flatten)]
    problem: Problem,
    /// The fraction lengths to list, both ends included, or one length
    #[arg(long, value_name = "LOW..HIGH", default_value = "1..32", value_parser = lengths)]
    bits: RangeInclusive<u32>,
    #[command(flatten)]
    word: Word,
}

#[derive(Args, Clone, Copy, Default, PartialEq)]
pub struct Word {
    /// nearest (ties to even, the default), half-away, half-up, floor, ceiling or toward-zero
    #[arg(long)]
    rounding: Option<Rounding>,
    /// direct or sections [default: as given]
    #[arg(long)]
    structure: Option<Structure>,
}

impl Word {
    pub fn added_to(self, options: Options) -> Options {
        Options { rounding: self.rounding, structure: self.structure, ..options }
    }
}

#[derive(Args)]
pub struct Radius {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    measure: Measure,
    /// Significant digits [default: 15, and 5 for a family that is not affine]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
}

#[derive(Args, Default, PartialEq)]
pub struct Measure {
    /// inf, 1 or 2 [default: inf]
    #[arg(long)]
    norm: Option<Norm>,
    /// The unit of each change, for the parameters in alphabetical order or the coefficients from
    /// the highest power; 0 fixes one
    #[arg(long, value_name = "[W1, W2, ...]", allow_hyphen_values = true)]
    weights: Option<String>,
    /// Scale the polytope with these vertices, in place of a norm's ball
    #[arg(long, value_name = "[V1; V2; ...]", allow_hyphen_values = true)]
    gauge: Option<String>,
    /// Allow only changes in the cone of these directions, and measure their Euclidean length
    #[arg(long, value_name = "[D1; D2; ...]", allow_hyphen_values = true)]
    cone: Option<String>,
}

impl Measure {
    pub fn added_to(&self, options: Options) -> Options {
        Options {
            norm: self.norm,
            weights: self.weights.clone(),
            gauge: self.gauge.clone(),
            cone: self.cone.clone(),
            ..options
        }
    }
}

/// The options are the defaults of every line.
#[derive(Args)]
pub struct Batch {
    /// A file with one problem a line, or - for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub input: String,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Args)]
pub struct Range {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    sweep: Sweep,
    /// Count simple roots on the boundary as stable: the root condition
    #[arg(long)]
    allow_marginal: bool,
}

#[derive(Args)]
pub struct Conditions {
    #[command(flatten)]
    problem: Problem,
    /// auto, hurwitz (in Liénard and Chipart's form), routh, bistritz, anderson-jury or jury
    #[arg(long, default_value_t)]
    method: Method,
    /// Show the method's table, with symbols
    #[arg(long)]
    table: bool,
    /// Print the conditions as LaTeX
    #[arg(long)]
    pub latex: bool,
}

#[derive(Args)]
pub struct Map {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    sweep: Sweep,
    /// With fractional orders or delays: how many of the smallest boxes span each side [default: 64]
    #[arg(long, value_name = "N")]
    resolution: Option<u32>,
    /// Draw the map. An interval in --where sets the window
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct Sweep {
    /// A parameter to vary [default: those that have no value]
    #[arg(long, value_name = "NAME")]
    param: Vec<String>,
    /// Significant digits of real numbers [default: 15, and 12 for angles]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
}

impl Sweep {
    fn options(&self, problem: &Problem) -> Options {
        Options {
            parameters: self.param.clone(),
            digits: self.digits,
            ..problem.settings.options()
        }
    }
}

#[derive(Args)]
pub struct Verify {
    /// A file with one certificate or with one to a line, a page of --report, or - for standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Also confirm that the certificate is about this input
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    pub against: Option<String>,
    #[command(flatten)]
    pub conventions: Conventions,
    #[command(flatten, next_help_heading = "For a certificate of quantize")]
    pub word: Word,
    #[command(flatten, next_help_heading = "For a certificate of radius")]
    pub measure: Measure,
    /// The sampling period of the input
    #[arg(long, value_name = "SECONDS", help_heading = "For a certificate of margins")]
    pub dt: Option<String>,
}

fn lengths(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let range = low
        .parse()
        .ok()
        .zip(high.trim_start_matches('=').parse().ok())
        .map(|(low, high)| low..=high);
    range
        .filter(|range| !range.is_empty())
        .ok_or("expected a length such as 15, or a range such as 1..32")
}
