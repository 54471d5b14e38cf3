//! The arguments that every analysis shares: its input, how to read that, and its time.

use std::time::Duration;

use clap::Args;

use crate::model::limits::DEFAULT_TIMEOUT;
use crate::{Format, Numbers, Options, Order, Region};

#[derive(Args)]
pub struct Problem {
    /// An expression, a list, what another tool printed or saved, or - for standard input
    #[arg(allow_hyphen_values = true)]
    pub input: String,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Settings {
    /// Answer "undecided" after this many seconds; inf for no limit
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_TIMEOUT.as_secs_f64(), value_parser = seconds)]
    timeout: f64,
    #[command(flatten)]
    conventions: Conventions,
}

#[derive(Args, Default, PartialEq)]
pub struct Conventions {
    /// schur (|z| < 1), hurwitz (Re s < 0), outside (|z| > 1), halfplane:X, disc:C,R, delta:T,
    /// damping:ZETA or parabola:X,A; repeat it to intersect [default: by the variable, s or z]
    #[arg(long, help_heading = "Reading the input")]
    region: Vec<Region>,
    /// exact, or f64 or f32 to round each literal to that format first
    #[arg(long, default_value_t, help_heading = "Reading the input")]
    numbers: Numbers,
    /// descending or ascending powers [default: descending for a list, ascending for a grid]
    #[arg(long, help_heading = "Reading the input")]
    order: Option<Order>,
    /// What a list or table holds: list, ba, sos, biquads, cmsis, cmsis-q15, cmsis-q31, ar,
    /// reflection, matrix, or grid for two variables [default: what the input says]
    #[arg(long, help_heading = "Reading the input")]
    format: Option<Format>,
    /// The postShift of cmsis-q15 or cmsis-q31 [default: from the init call]
    #[arg(long, value_name = "N", help_heading = "Reading the input")]
    post_shift: Option<u32>,
    /// The array to read from a file with several, or a numerator and a denominator as in b,a
    #[arg(long, value_name = "NAME", help_heading = "Reading the input")]
    select: Option<String>,
    /// Test the zeros and not the poles, for minimum phase
    #[arg(long, help_heading = "Reading the input")]
    zeros: bool,
    /// Take each printed number as uncertain by half a unit in its last place
    #[arg(long, help_heading = "Reading the input")]
    rounded: bool,
    /// The variable [default: s, z, x or the only name]
    #[arg(long, value_name = "NAME", help_heading = "Reading the input")]
    var: Option<String>,
    /// Give a parameter a value, as in a=3/2, or an interval, as in "a=[1,2]"
    #[arg(long = "where", value_name = "NAME=VALUE", help_heading = "Reading the input")]
    bindings: Vec<String>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0)
        .ok_or("expected a positive number of seconds")
}

impl Conventions {
    pub fn options(&self) -> Options {
        Options {
            region: self.region.iter().cloned().reduce(Region::and),
            numbers: self.numbers,
            order: self.order,
            format: self.format,
            post_shift: self.post_shift,
            select: self.select.clone(),
            zeros: self.zeros,
            rounded: self.rounded,
            variable: self.var.clone(),
            bindings: self.bindings.clone(),
            ..Options::new()
        }
    }
}

impl Settings {
    pub fn options(&self) -> Options {
        self.conventions.options().timeout(Duration::try_from_secs_f64(self.timeout).ok())
    }
}
