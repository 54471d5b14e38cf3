//! QFT bounds, in the plane of C = x + iy: a compensator's value times that of the plant's numerator.

use malachite::Rational;
use malachite::rational::gaussian_rational::GaussianRational;

use super::design::{Plants, Sides};
use super::real::Real;
use super::robust::Witness;

pub type Point = GaussianRational;

/// The names of the three limits, in the order of every array here.
pub const LIMITS: [&str; 3] = ["peak", "tracking", "actuator"];

/// The factors of x², x·y, y², x, y and 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Quadratic(pub [Rational; 6]);

#[derive(Clone, Debug)]
pub struct Bounds {
    pub plants: Plants,
    pub is_cascade: bool,
    /// The plant is discrete, and has no period.
    pub is_per_sample: bool,
    pub all: Vec<Bound>,
    pub compensator: Option<Sides>,
    /// A plant that the compensator does not stabilize.
    pub witness: Option<Witness>,
}

#[derive(Clone, Debug)]
pub struct Bound {
    pub frequency: Option<Real>,
    pub numerator: Point,
    /// Of the denominator's values, counterclockwise.
    pub corners: Vec<Point>,
    pub limits: [Option<Rational>; 3],
    pub cells: Vec<Cell>,
    pub trial: Option<Trial>,
}

/// Where none of `within` is negative, a limit is met if none of its own is.
#[derive(Clone, Debug)]
pub struct Cell {
    pub within: Vec<Quadratic>,
    pub limits: [Vec<Quadratic>; 3],
}

#[derive(Clone, Debug)]
pub struct Trial {
    pub point: Point,
    /// The least and the greatest of |D + C|².
    pub squares: [Rational; 2],
    /// What each limit bounds. `None` is infinite.
    pub sizes: [Option<Real>; 3],
    pub meets: [bool; 3],
}

impl Quadratic {
    pub fn constant(value: Rational) -> Self {
        let mut factors = <[Rational; 6]>::default();
        factors[5] = value;
        Self(factors)
    }

    /// Positive on the side of the point that the direction leads to.
    pub fn ahead_of(point: &Point, Point { real: a, imaginary: b }: &Point) -> Self {
        Self([
            0.into(),
            0.into(),
            0.into(),
            a.clone(),
            b.clone(),
            -(a * &point.real + b * &point.imaginary),
        ])
    }

    /// The squared distance.
    pub fn to_point(Point { real: a, imaginary: b }: &Point) -> Self {
        Self([1.into(), 0.into(), 1.into(), -a << 1u32, -b << 1u32, a * a + b * b])
    }

    /// The squared distance from the line through the point with this normal, which is not zero.
    pub fn to_line(point: &Point, normal: &Point) -> Self {
        let [_, _, _, a, b, c] = &Self::ahead_of(point, normal).0;
        Self([a * a, (a * b) << 1u32, b * b, (a * c) << 1u32, (b * c) << 1u32, c * c])
            .scaled(&(Rational::from(1) / (a * a + b * b)))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self(self.0.each_ref().map(|own| own * factor))
    }

    pub fn minus(self, other: &Self) -> Self {
        Self(std::array::from_fn(|k| &self.0[k] - &other.0[k]))
    }
}

impl Bounds {
    /// Whether the compensator, if there is one, stabilizes and meets every limit.
    pub fn holds(&self) -> Option<bool> {
        let meets =
            self.all.iter().flat_map(|bound| &bound.trial).all(|trial| trial.meets == [true; 3]);
        self.compensator.as_ref().map(|_| meets && self.witness.is_none())
    }
}
