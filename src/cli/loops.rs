//! The arguments of the commands about a loop.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{Measure, Problem};
use crate::Options;

#[derive(Args)]
pub struct Sampled {
    /// The sampling period of a discrete system [default: frequencies are in radians a sample]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    dt: Option<String>,
    /// Significant digits [default: 15, 12 for angles and delays, and 7 for a sector]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    #[command(flatten)]
    pub problem: Problem,
}

#[derive(Args)]
pub struct Margins {
    /// Draw Bode and Nyquist diagrams with the margins
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub sampled: Sampled,
}

#[derive(Args)]
pub struct Peak {
    /// Prove or refute that the norm is below this
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    below: Option<String>,
    /// Take only these frequencies; the upper may be inf or nyquist
    #[arg(long, value_name = "[LOW,HIGH]", allow_hyphen_values = true)]
    band: Vec<String>,
    /// Draw Bode and Nyquist diagrams with the peak
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub sampled: Sampled,
}

#[derive(Args)]
pub struct Response {
    /// A frequency in rad/s, inf or nyquist, or a list of them; may be repeated
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    at: Vec<String>,
    /// Bound the magnitude over these frequencies, and without --at take a grid of them
    #[arg(long, value_name = "[LOW,HIGH]", allow_hyphen_values = true)]
    band: Vec<String>,
    /// The size of that grid [default: 11]
    #[arg(long, value_name = "N")]
    points: Option<u32>,
    /// Decide whether this complex number is in each value set; may be repeated
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    contains: Vec<String>,
    /// Draw Bode and Nyquist diagrams with the value sets
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub sampled: Sampled,
}

#[derive(Args)]
pub struct Spr {
    #[command(flatten)]
    pub measure: Measure,
    #[command(flatten)]
    pub sampled: Sampled,
}

/// A list in a batch's record arrives as one value for each entry.
fn joined(entries: &[String]) -> Option<String> {
    (!entries.is_empty()).then(|| entries.join(","))
}

impl Sampled {
    pub fn options(&self) -> Options {
        Options { period: self.dt.clone(), digits: self.digits, ..self.problem.settings.options() }
    }
}

impl Peak {
    pub fn options(&self) -> Options {
        Options { below: self.below.clone(), band: joined(&self.band), ..self.sampled.options() }
    }
}

impl Response {
    pub fn options(&self) -> Options {
        Options {
            frequencies: self.at.clone(),
            band: joined(&self.band),
            points: self.points,
            contains: self.contains.clone(),
            ..self.sampled.options()
        }
    }
}
