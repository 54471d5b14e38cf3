//! The answer to `range`.

use malachite::Rational;
use malachite::rational::gaussian_rational::GaussianRational;

use super::answer::Verdict;
use super::budget::{Budget, Work};
use super::proof::Unchecked;
use super::real::{Digits, Real};
use super::region::Piece;
use super::subject::Subject;
use crate::algebra::real::Root;
use crate::certificate::{Claim, Roots};

/// The result of `range` for a polynomial.
#[derive(Clone, Debug)]
pub struct Range {
    pub(crate) subject: Subject,
    pub(crate) allow_marginal: bool,
    pub(crate) intervals: Vec<Interval>,
    pub(crate) cells: Vec<Stretch>,
    pub(crate) certificate: Unchecked,
}

/// A longest interval of stable values. A single point has equal ends, both closed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end, or `None` for -∞.
    pub from: Option<Real>,
    /// The upper end, or `None` for +∞.
    pub to: Option<Real>,
    /// Whether the lower end is itself stable.
    pub from_closed: bool,
    /// Whether the upper end is itself stable.
    pub to_closed: bool,
    /// What happens at each end.
    pub(crate) causes: [Vec<Cause>; 2],
}

/// An open cell between two critical values, cut to the domain.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub from: Option<Real>,
    pub to: Option<Real>,
    /// For one variable.
    pub roots: Option<Roots>,
    pub verdict: Verdict,
}

/// Why an interval ends. `repeated` means that roots which were on the boundary meet there.
#[derive(Clone, Debug)]
pub enum Cause {
    Domain,
    Undefined,
    DegreeDrop,
    /// With two variables: a zero reaches the torus.
    Contact,
    /// In a robust range: some member stops being stable.
    Member,
    /// At s = 0, z = 1 or z = -1, or at their like in another region.
    RealRoot {
        at: GaussianRational,
        is_far: bool,
        repeated: bool,
    },
    /// A conjugate pair, or one root of a complex polynomial, at ω or at the angle of z.
    Frequency {
        frequency: Real,
        is_angle: bool,
        pair: bool,
        repeated: bool,
    },
}

impl Cause {
    /// The piece's image on the line has a root at 0, or with `is_far` at infinity.
    pub fn at_end(piece: &Piece, is_far: bool, repeated: bool) -> Self {
        let side = Rational::from(if is_far { -1 } else { 1 });
        let at = match piece {
            Piece::Line { .. } | Piece::Sector(_) if is_far => return Self::DegreeDrop,
            Piece::Line { vertex, .. } => vertex.clone().into(),
            Piece::Sector(_) => 0.into(),
            Piece::Disc { centre, radius } => centre + GaussianRational::from(side * radius),
            Piece::Outside => side.into(),
        };
        Self::RealRoot { at, is_far, repeated }
    }

    /// It has a root at iω. On a circle the frequency is the angle 2·atan ω about the centre.
    pub fn at_frequency(
        piece: &Piece,
        mut omega: Root,
        pair: bool,
        repeated: bool,
        digits: Digits,
        budget: &Budget,
    ) -> Work<Self> {
        let is_angle = !piece.is_continuous();
        let mut frequency = if is_angle {
            Real::angle(&mut omega, digits, budget)?
        } else {
            Real::algebraic(&mut omega, digits, budget)?
        };
        // Reversing the polynomial took each root z to 1/z.
        if *piece == Piece::Outside && !pair {
            frequency = Real { lower: -frequency.upper, upper: -frequency.lower, ..frequency };
        }
        Ok(Self::Frequency { frequency, is_angle, pair, repeated })
    }
}

impl Range {
    /// The counts, if the whole domain lies in one cell.
    pub(crate) fn only_cell(&self) -> Option<Roots> {
        let (Claim::Range { points, .. }, [cell], Some([low, high])) =
            (&self.certificate.claim, &self.cells[..], &self.subject.intervals[0])
        else {
            return None;
        };
        cell.roots
            .filter(|_| points.iter().all(|point| point.upper.0 < *low || point.lower.0 > *high))
    }
}
