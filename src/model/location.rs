//! Where the roots are: discs, and the extent of them all.

use malachite::base::num::arithmetic::traits::{Abs, CheckedSqrt, FloorLogBase, FloorSqrt, Pow};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Natural, Rational};

use super::number::Number;
use super::options::Region;
use super::real::Real;
use super::region::Piece;
use crate::certificate::{self, Inclusion};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Outside,
    Boundary,
    Inside,
}

/// A closed disc that holds a root.
#[derive(Clone, Debug)]
pub struct Disc {
    pub(crate) centre: GaussianRational,
    pub(crate) radius: Rational,
    pub(crate) multiplicity: usize,
    /// The index of the tested polynomial.
    pub(crate) part: usize,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub region: Region,
    /// In the order of the proof.
    pub discs: Vec<Disc>,
    pub inclusion: Inclusion<Number>,
    pub extent: Option<Real>,
}

fn norm(z: &GaussianRational) -> Rational {
    &z.real * &z.real + &z.imaginary * &z.imaginary
}

/// The power of ten that leaves `digits` digits before the point in a positive number.
pub fn decimal_scale(size: &Rational, digits: u64) -> Rational {
    let ten = Rational::from(10);
    let exponent = digits as i64 - 1 - size.floor_log_base(&ten);
    ten.pow(exponent)
}

/// |z| exactly if it is rational, and otherwise between two decimals of about `digits` digits.
pub fn modulus_bounds(z: &GaussianRational, digits: u64) -> [Rational; 2] {
    if let Some(exact) = norm(z).checked_sqrt() {
        return [exact.clone(), exact];
    }
    let scale = decimal_scale(&((&z.real).abs() + (&z.imaginary).abs()), digits);
    let floor = Rational::from(
        Natural::rounding_from(norm(z) * &scale * &scale, RoundingMode::Floor).0.floor_sqrt(),
    );
    [&floor / &scale, (floor + Rational::from(1)) / scale]
}

impl Piece {
    /// The place of a disc relative to each curve that bounds the piece. A sector has two lines.
    pub fn places(&self, centre: &GaussianRational, radius: &Rational) -> Vec<Place> {
        let by_bounds = |[low, high]: [Rational; 2]| match (low > 0, high < 0) {
            (true, _) => Place::Outside,
            (_, true) => Place::Inside,
            _ => Place::Boundary,
        };
        let (ends, signed_square) = ([-radius, radius.clone()], |x: Rational| (&x).abs() * x);
        let (x, y) = (&centre.real, &centre.imaginary);
        match self {
            Self::Line { vertex, opening } => {
                let excess = |end: Rational| {
                    x + &end - vertex + opening * (y.abs() + end).max(0.into()).pow(2u64)
                };
                vec![by_bounds(ends.map(excess))]
            }
            Self::Disc { centre: own, radius: size } => {
                vec![by_bounds(ends.map(|end| norm(&(centre - own)) - signed_square(size - end)))]
            }
            Self::Outside => vec![by_bounds(
                ends.map(|end| signed_square(Rational::from(1) + end) - norm(centre)),
            )],
            Self::Sector(ratio) => {
                let along = (Rational::from(1) - ratio * ratio) * signed_square(x.clone());
                let line = |across: Rational| {
                    by_bounds(ends.clone().map(|end| signed_square(&across + end) + &along))
                };
                vec![line(ratio * y), line(-ratio * y)]
            }
        }
    }
}

impl Place {
    /// `Boundary` means that the disc is not shown to be inside or outside.
    pub fn of(centre: &GaussianRational, radius: &Rational, region: &Region) -> Self {
        region
            .pieces()
            .iter()
            .flat_map(|piece| piece.places(centre, radius))
            .min()
            .unwrap_or(Self::Inside)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Outside => "outside",
            Self::Boundary => "boundary",
            Self::Inside => "inside",
        }
    }
}

impl Disc {
    /// The real and imaginary parts of the centre, each rounded to nearest.
    pub fn centre(&self) -> [f64; 2] {
        [&self.centre.real, &self.centre.imaginary]
            .map(|part| f64::rounding_from(part, RoundingMode::Nearest).0)
    }

    /// A bound on the distance from [`Disc::centre`] to the root, that rounding included.
    pub fn radius(&self) -> f64 {
        let [re, im] = self.centre().map(|part| Rational::try_from(part).unwrap_or_default());
        let moved = (re - &self.centre.real).abs() + (im - &self.centre.imaginary).abs();
        f64::rounding_from(moved + &self.radius, RoundingMode::Ceiling).0
    }

    /// How often the root is repeated, within its section if the system is a cascade.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}

impl Location {
    /// The least stable first, and of a conjugate pair the upper one.
    pub fn ranked(&self) -> Vec<&Disc> {
        let mut discs: Vec<&Disc> = self.discs.iter().collect();
        let depth = |z: &GaussianRational| match self.region {
            Region::Hurwitz | Region::Other(_) => -&z.real,
            Region::Schur => -norm(z),
            Region::Outside => norm(z),
        };
        discs.sort_by_cached_key(|disc| (disc.place, depth(&disc.centre), -&disc.centre.imaginary));
        discs
    }

    /// The distance from the extent to the boundary, which is positive for a stable system.
    pub fn margin(&self) -> Option<Real> {
        let (extent, one) = (self.extent.clone()?, Rational::from(1));
        let (lower, upper) = match self.region {
            Region::Other(_) => return None,
            Region::Hurwitz => (-&extent.upper, -&extent.lower),
            Region::Schur => (&one - &extent.upper, &one - &extent.lower),
            Region::Outside => (&extent.lower - &one, &extent.upper - &one),
        };
        Some(Real { lower, upper, ..extent })
    }

    pub fn to_certificate(&self) -> (certificate::Location<Number>, Inclusion<Number>) {
        let disc = |disc: &Disc| certificate::Disc {
            centre: disc.centre.clone().into(),
            radius: Number(disc.radius.clone()),
            multiplicity: disc.multiplicity,
        };
        let extent = self
            .extent
            .as_ref()
            .map(|extent| [&extent.lower, &extent.upper].map(|end| Number(end.clone())));
        (
            certificate::Location { discs: self.discs.iter().map(disc).collect(), extent },
            self.inclusion.clone(),
        )
    }
}
