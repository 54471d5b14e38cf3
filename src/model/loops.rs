//! The answers about a transfer function along the boundary.

use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use super::error::Error;
use super::number::Number;
use super::proof::{Unchecked, write_checked};
use super::range::{Interval, Range};
use super::real::Real;
use super::robust::Witness;
use super::subject::Subject;
use crate::certificate::{Finding, Norm};

/// A numerator and a denominator on the half-plane, ascending and of one length.
pub type Pair = [Vec<Integer>; 2];

/// What all these answers have.
#[derive(Clone, Debug)]
pub struct Study {
    pub subject: Subject,
    pub period: Option<Rational>,
    /// For a plot: the central member, and the members at the ends of each edge.
    pub nominal: Pair,
    pub edges: Vec<[Pair; 2]>,
    pub certificate: Unchecked,
}

/// The result of `margins` for a polynomial.
#[derive(Clone, Debug)]
pub struct Margins {
    pub(crate) study: Study,
    pub(crate) is_stable: bool,
    pub(crate) gains: Range,
    /// The least in size. For a family it is that size.
    pub(crate) phase_margin: Option<Real>,
    pub(crate) detail: Detail,
}

#[derive(Clone, Debug)]
pub enum Detail {
    /// A list is absent if its equation holds at every frequency.
    One {
        closed: Finding,
        open: Finding,
        gain: Option<Vec<Crossover>>,
        phase: Option<Vec<Crossover>>,
        delay: Option<Real>,
    },
    /// The members have the worst downward and upward gain margins, and the worst phase margin.
    Worst { witness: Option<Witness>, members: [Option<Vec<Real>>; 3] },
}

/// A frequency at which the loop's gain is 1, or at which its value is real and negative.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Crossover {
    /// In radians a second, or a sample if there is no [`Options::dt`](crate::Options::dt).
    pub frequency: Real,
    /// The phase margin in degrees, or the gain margin as a ratio.
    pub margin: Real,
}

/// The result of `norm` for a polynomial.
#[derive(Clone, Debug)]
pub struct Peak {
    pub(crate) study: Study,
    pub(crate) band: Option<[Option<Real>; 2]>,
    /// The bound that was asked about, and whether the norm is below it.
    pub(crate) below: Option<(Rational, bool)>,
    pub(crate) summit: Result<Summit, Witness>,
}

/// A value, with the member and the frequency that have it.
#[derive(Clone, Debug)]
pub struct Summit {
    pub value: Real,
    /// `None` for infinity.
    pub frequency: Option<Real>,
    pub member: Vec<Real>,
}

/// The result of [`response`](crate::response). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Response {
    pub(crate) study: Study,
    pub(crate) frequencies: Vec<Frequency>,
    pub(crate) findings: Findings,
}

#[derive(Clone, Debug)]
pub struct Frequency {
    /// `None` for infinity.
    pub shown: Option<Real>,
    /// ω, or in discrete time the tangent of half the angle.
    pub on_line: Option<Rational>,
}

#[derive(Clone, Debug)]
pub enum Findings {
    /// Over a band, a gain is absent if it was not shown to be bounded.
    Values {
        sets: Vec<ValueSet>,
        asked: Vec<GaussianRational>,
        band: Option<Box<([Option<Real>; 2], Gains)>>,
    },
    Dominance {
        entries: Vec<Subject>,
        tests: Vec<Dominance>,
    },
}

/// The greatest gain of the function, and that of its reciprocal. `None` is infinite.
pub type Gains = [Option<Real>; 2];

#[derive(Clone, Debug)]
pub struct ValueSet {
    /// For each edge, N and D at its start, middle and end.
    pub frame: Vec<[[GaussianRational; 2]; 3]>,
    /// The corners of the polygons that N and D fill.
    pub polygons: [Vec<GaussianRational>; 2],
    pub gains: Gains,
    /// In degrees.
    pub phase: Option<[Real; 2]>,
    pub contains: Vec<bool>,
    /// With the critical radius.
    pub nyquist_margin: Option<[Real; 2]>,
}

#[derive(Clone, Debug)]
pub struct Dominance {
    pub holds: bool,
    /// `None` is infinite.
    pub perron_root: Option<Real>,
    pub scaling: Vec<Rational>,
}

/// The result of [`spr`](crate::spr). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Realness {
    pub(crate) study: Study,
    /// Of the family, or of the centre if a radius is asked for.
    pub(crate) failure: Option<Failure>,
    /// With no summit it is infinite, or 0 if the centre fails.
    pub(crate) radius: Option<(Norm<Number>, Option<Summit>)>,
}

#[derive(Clone, Debug)]
pub enum Failure {
    Unstable(Witness),
    /// The real part is not positive there, or at infinity falls too fast.
    Reaches {
        frequency: Option<Real>,
        member: Vec<Real>,
    },
}

/// The result of [`popov`](crate::popov). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Popov {
    pub(crate) study: Study,
    pub(crate) witness: Option<Witness>,
    pub(crate) gains: Range,
    pub(crate) linear_limit: Option<Real>,
    pub(crate) sector: Option<Real>,
    pub(crate) multiplier: Rational,
}

macro_rules! studies {
    ($($name:ident),*) => {$(
        impl $name {
            /// Sentences on what may not be as the caller meant it. Their wording may change.
            pub fn warnings(&self) -> &[String] {
                &self.study.subject.statement.warnings
            }

            /// The certificate as JSON text, once the checker has accepted it.
            ///
            /// # Errors
            /// The proof is over one of the checker's limits.
            pub fn certificate(&self) -> Result<String, Error> {
                write_checked(&self.study.certificate)
            }
        }
    )*};
}

studies!(Response, Realness, Popov);

impl Range {
    /// The interval that holds a gain which is known to be stable.
    pub(crate) fn around(&self, gain: u8) -> Option<&Interval> {
        self.intervals.iter().find(|Interval { from, to, .. }| {
            from.as_ref().is_none_or(|end| end.upper <= gain)
                && to.as_ref().is_none_or(|end| end.lower >= gain)
        })
    }
}

impl Margins {
    /// Those of the gain and those of the phase.
    pub fn crossover_lists(&self) -> [Option<&[Crossover]>; 2] {
        if let Detail::One { gain, phase, .. } = &self.detail {
            [gain.as_deref(), phase.as_deref()]
        } else {
            [None; 2]
        }
    }
}

impl Peak {
    /// `None` if it is infinite.
    pub fn value(&self) -> Option<&Real> {
        self.summit.as_ref().ok().map(|summit| &summit.value)
    }

    pub fn frequency(&self) -> Option<&Real> {
        self.summit.as_ref().ok()?.frequency.as_ref()
    }
}

impl Response {
    /// For a matrix, whether it passes the test of dominance at every frequency asked for.
    pub fn holds(&self) -> Option<bool> {
        let Findings::Dominance { tests, .. } = &self.findings else { return None };
        Some(tests.iter().all(|test| test.holds))
    }
}

impl Realness {
    /// Whether every member is strictly positive real, or the centre if a radius is asked for.
    pub fn holds(&self) -> bool {
        self.failure.is_none()
    }

    /// The radius, if it is asked for, the centre holds, and it is finite.
    pub fn radius(&self) -> Option<&Real> {
        self.radius.as_ref()?.1.as_ref().map(|summit| &summit.value)
    }
}

impl Popov {
    /// Whether every plant is stable. If not, the sector and the linear limit are 0.
    pub fn is_stable(&self) -> bool {
        self.witness.is_none()
    }

    /// The loop is absolutely stable in each sector [0, k] with k below this. `None` is infinite.
    pub fn sector(&self) -> Option<&Real> {
        self.sector.as_ref()
    }

    /// The least positive constant gain that is not stable. `None` is infinite.
    pub fn linear_limit(&self) -> Option<&Real> {
        self.linear_limit.as_ref()
    }
}
