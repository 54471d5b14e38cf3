//! The answers to `design`.

use malachite::Rational;

use super::bounds::Bounds;
use super::error::Error;
use super::number::Number;
use super::proof::{Unchecked, write_checked};
use super::quasi::{self, Distance, Margin, Solved};
use super::radius::Radius;
use super::real::Real;
use super::statement::Statement;
use super::subject::Subject;
use crate::certificate::Norm;

/// A numerator and a denominator, ascending and with no zero at the top.
pub type Sides = [Vec<Rational>; 2];

/// The result of [`design`](crate::design()). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) finding: Finding,
    pub(crate) certificate: Unchecked,
}

/// An absent radius is infinite.
#[derive(Clone, Debug)]
pub enum Finding {
    Controller(Plants, Controller),
    /// `initial` is the radius at the start, if one was given.
    Radius {
        plants: Plants,
        controller: Controller,
        radius: Box<Radius>,
        initial: Option<Option<Real>>,
    },
    /// `limit` is the stability radius.
    Filter {
        family: Box<Subject>,
        norm: Norm<Number>,
        filter: Sides,
        asked: Rational,
        radius: Option<Real>,
        limit: Option<Real>,
    },
    Polytope(Box<Statement>, Simplex),
    /// `plant` has the gain, the time constant and the delay.
    Pi {
        subject: Box<quasi::Subject>,
        plant: [Rational; 3],
        ranked: Vec<Tuning>,
    },
    Bounds(Box<Bounds>),
}

/// One family, or those of a list.
#[derive(Clone, Debug)]
pub struct Plants {
    pub subjects: Vec<Subject>,
    /// As the user wrote it and its intervals, since a hull does not print back.
    pub text: Option<String>,
    pub bindings: Vec<String>,
}

/// What a search for a controller varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    CommonEven,
    CommonOdd,
    Poles,
    Coefficients,
}

#[derive(Clone, Debug)]
pub struct Controller {
    pub sides: Sides,
    pub way: Way,
    /// Of the names in the user's template.
    pub values: Vec<(String, Rational)>,
}

#[derive(Clone, Debug)]
pub struct Simplex {
    /// The given polynomial first.
    pub vertices: Vec<Vec<Rational>>,
    pub volume: Rational,
    /// If not, it is that of Routh's recursion.
    pub is_of_factors: bool,
}

#[derive(Clone, Debug)]
pub struct Tuning {
    pub name: &'static str,
    /// kp and ki.
    pub gains: [Rational; 2],
    pub margins: Solved<Margin>,
    pub radius: Solved<Distance>,
}

impl Way {
    pub fn name(self) -> &'static str {
        match self {
            Self::CommonEven => "common-even-part",
            Self::CommonOdd => "common-odd-part",
            Self::Poles => "poles",
            Self::Coefficients => "coefficients",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::CommonEven => "over the roots of a common even part",
            Self::CommonOdd => "over the roots of a common odd part",
            Self::Poles => "over the poles of the central loop",
            Self::Coefficients => "over the controller's coefficients",
        }
    }
}

impl Design {
    pub(crate) fn statement(&self) -> &Statement {
        match &self.finding {
            Finding::Controller(plants, _) | Finding::Radius { plants, .. } => {
                &plants.subjects[0].statement
            }
            Finding::Filter { family, .. } => &family.statement,
            Finding::Polytope(statement, _) => statement,
            Finding::Pi { subject, .. } => &subject.statement,
            Finding::Bounds(bounds) => &bounds.plants.subjects[0].statement,
        }
    }

    /// False only if a compensator was given, and it misses a bound or does not stabilize.
    pub fn holds(&self) -> bool {
        !matches!(&self.finding, Finding::Bounds(bounds) if bounds.holds() == Some(false))
    }

    /// The stability radius that was maximized, the filter's radius of positive realness, or the best
    /// PI rule's parametric margin. `None` for the other designs, and if it is infinite.
    pub fn radius(&self) -> Option<&Real> {
        match &self.finding {
            Finding::Radius { radius, .. } => radius.value(),
            Finding::Filter { radius, .. } => radius.as_ref(),
            Finding::Pi { ranked, .. } => ranked.first().map(|best| &best.radius.finding.value),
            _ => None,
        }
    }

    /// Sentences on what may not be as the caller meant it. Their wording may change.
    pub fn warnings(&self) -> &[String] {
        &self.statement().warnings
    }

    /// The certificate as JSON text, once the checker has accepted it.
    ///
    /// # Errors
    /// The proof is over one of the checker's limits.
    pub fn certificate(&self) -> Result<String, Error> {
        write_checked(&self.certificate)
    }
}
