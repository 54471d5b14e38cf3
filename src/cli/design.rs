//! The arguments of `design`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::arguments::Problem;
use crate::{Goal, Norm, Options};

#[derive(Subcommand)]
pub enum Task {
    /// One controller that stabilizes a whole family of plants, or has a large stability radius
    #[command(after_help = "Examples:
  stabcert design controller \"(s^2+n0)/(2*s^2+d1*s+1)\" --where \"n0=[1,2]\" --where \"d1=[-1,1]\" --degree 2
  stabcert design controller \"[1/(s-1), 2/(s+3), 1/(s^2+1)]\" --degree 1
  stabcert design controller \"(1+a)/(s-4+b)\" --template \"20*(s+p)/(s+q)\" --maximize-radius")]
    Controller(Controller),
    /// A filter F that makes P/F strictly positive real over a ball of the parameters
    #[command(
        after_help = "Example:\n  stabcert design filter \"(s+1)^3 + a*s^2 + b*s\" --radius 2.5"
    )]
    Filter(Filter),
    /// A closed, stable simplex of polynomials that has this one as a vertex
    #[command(
        after_help = "Example:\n  stabcert design polytope \"s^4 + 11s^3 + 27s^2 + 89s + 72\""
    )]
    Polytope(Problem),
    /// Seven PI tuning rules for a first-order plant with dead time, ranked by their margins
    #[command(after_help = "Example:\n  stabcert design pi \"2*exp(-0.5*s)/(3*s + 1)\"")]
    Pi(Pi),
    /// The QFT regions of peak, tracking and actuator limits, and whether a compensator meets them
    #[command(after_help = "Example:
  stabcert design bounds \"10/(s*(T*s+1))\" --where \"T=[8,12]\" --at 1 --peak 2 --tracking 1.5 --actuator 30 --plot qft.svg")]
    Bounds(Bounds),
}

#[derive(Args)]
pub struct Ball {
    /// The size of a change in the parameters: 2, inf or 1 [default: 2]
    #[arg(long)]
    norm: Option<Norm>,
    /// The unit of each change, for the parameters in alphabetical order
    #[arg(long, value_name = "[W1, W2, ...]", allow_hyphen_values = true)]
    weights: Option<String>,
    /// Significant digits of a radius [default: 15]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
}

#[derive(Args)]
pub struct Controller {
    /// The highest degree that the controller may have
    #[arg(long, value_name = "N")]
    degree: Option<u32>,
    /// Its structure, whose names are tuned, as in "kp + ki/s"
    #[arg(long, value_name = "CONTROLLER", allow_hyphen_values = true)]
    template: Option<String>,
    /// The value of one of those names to start from; repeat it for each
    #[arg(long, value_name = "NAME=VALUE")]
    start: Vec<String>,
    /// Seek the greatest stability radius in the plant's parameters
    #[arg(long)]
    maximize_radius: bool,
    /// Use only Fonte's method, in which all closed loops share their even or their odd part
    #[arg(long)]
    common_part: bool,
    #[command(flatten)]
    ball: Ball,
    #[command(flatten)]
    problem: Problem,
}

#[derive(Args)]
pub struct Filter {
    /// The radius of the closed ball [default: near 99% of the stability radius, or the best found]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    radius: Option<String>,
    #[command(flatten)]
    ball: Ball,
    #[command(flatten)]
    problem: Problem,
}

#[derive(Args)]
pub struct Pi {
    /// Significant digits of the margins [default: 5 for the parametric one]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    #[command(flatten)]
    problem: Problem,
}

#[derive(Args)]
pub struct Bounds {
    /// A frequency in rad/s, or a list of them; may be repeated
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    at: Vec<String>,
    /// The greatest gain of the closed loop. Each limit is one ratio, or a list with one for each frequency
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    peak: Vec<String>,
    /// The greatest ratio between two members' gains
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    tracking: Vec<String>,
    /// The greatest size of the compensator times the plant's numerator
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    actuator: Vec<String>,
    /// Test this one against the bounds, and for robust stability
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    compensator: Option<String>,
    /// The closed loop is K*P/(1 + K*P), and not P/(1 + K*P)
    #[arg(long)]
    cascade: bool,
    /// Draw the regions
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    sampled: super::loops::Sampled,
}

impl Ball {
    fn options(&self, problem: &Problem) -> Options {
        Options {
            norm: self.norm,
            weights: self.weights.clone(),
            digits: self.digits,
            ..problem.settings.options()
        }
    }
}

impl Task {
    pub fn problem(&self) -> (Goal, &Problem) {
        match self {
            Self::Controller(own) => (Goal::Controller, &own.problem),
            Self::Filter(own) => (Goal::Filter, &own.problem),
            Self::Polytope(problem) => (Goal::Polytope, problem),
            Self::Pi(own) => (Goal::Pi, &own.problem),
            Self::Bounds(own) => (Goal::Bounds, &own.sampled.problem),
        }
    }

    pub fn plot(&self) -> Option<&Path> {
        if let Self::Bounds(own) = self { own.plot.as_deref() } else { None }
    }

    pub fn options(&self) -> Options {
        match self {
            Self::Controller(own) => Options {
                degree: own.degree,
                template: own.template.clone(),
                start: own.start.clone(),
                maximize_radius: own.maximize_radius,
                common_part: own.common_part,
                ..own.ball.options(&own.problem)
            },
            Self::Filter(own) => {
                Options { radius: own.radius.clone(), ..own.ball.options(&own.problem) }
            }
            Self::Polytope(problem) => problem.settings.options(),
            Self::Pi(own) => Options { digits: own.digits, ..own.problem.settings.options() },
            Self::Bounds(own) => Options {
                frequencies: own.at.clone(),
                limits: [&own.peak, &own.tracking, &own.actuator].map(Vec::clone),
                compensator: own.compensator.clone(),
                cascade: own.cascade,
                ..own.sampled.options()
            },
        }
    }
}
