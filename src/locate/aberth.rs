//! Aberth's iteration in fixed point: z ← z - N/(1 - N·Σ 1/(z - w)), where N = f/f′ and w runs over
//! the other guesses. Only N needs many digits, so the sum is taken in hardware floats.

use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Natural};
use rayon::prelude::*;

use super::horner::Point;
use super::start::{self, Float, Wide};
use crate::algebra::dense::Poly;
use crate::algebra::print::ratio;
use crate::algebra::ring::{Ring, Scalar};
use crate::model::budget::{Budget, Work};

/// A step of fewer bits than this, in the last places, ends the work on a guess.
const SETTLED_BITS: u64 = 8;
/// Bits by which a value's error is kept below the value, or below the last place.
const SPARE_BITS: u64 = 8;

pub struct Guesses {
    /// Each guess times 2ᵖˡᵃᶜᵉˢ.
    points: Vec<GaussianInteger>,
    places: u64,
    /// The places before the first digit of the smallest root.
    depth: u64,
    /// The places of the values beyond those of the points.
    guard: u64,
}

impl Guesses {
    pub fn new(f: &Poly<GaussianInteger>, budget: &Budget) -> Work<Self> {
        let start = start::guesses(f, budget)?;
        let depth = (-start.iter().map(|z| z.log2()).fold(0.0, f64::min)) as u64
            + f.degree().ilog2() as u64
            + 4;
        let places = depth + 60;
        Ok(Self {
            points: start.iter().map(|z| z.to_integer(places as i64)).collect(),
            places,
            depth,
            guard: 32,
        })
    }

    pub fn points(&self) -> Vec<GaussianRational> {
        self.points.iter().map(|z| ratio(z, &(Integer::one() << self.places))).collect()
    }

    pub fn guard_bits(&self) -> u32 {
        (self.places + self.guard) as u32
    }

    /// Iterates until each guess has about `bits` bits, or for as long as a cluster needs to shrink so far.
    pub fn refine(&mut self, f: &Poly<GaussianInteger>, bits: u64, budget: &Budget) -> Work<()> {
        let added = (self.depth + bits).saturating_sub(self.places);
        self.places += added;
        budget.fit(f.degree(), self.places + self.guard + f.bits())?;
        // Guesses that coincide, or that mirror each other, would stay so.
        for (k, z) in self.points.iter_mut().enumerate() {
            let offset = Wide(
                Float::new((k as f64 + 0.5).cos(), (2.3 * k as f64 + 0.5).sin()),
                added as i64 + 4,
            );
            *z = z.map_parts(|part| part << added).plus(&offset.to_integer(0));
        }
        let (derivative, mut moving) = (f.derivative(), (0..f.degree()).collect::<Vec<_>>());
        for _ in 0..100 + 2 * self.places {
            let step = |&i: &usize| budget.poll().map(|()| self.step(f, &derivative, i));
            let steps = moving.par_iter().with_min_len(8).map(step).collect::<Work<Vec<_>>>()?;
            if steps.iter().any(Option::is_none) {
                self.guard *= 2;
                budget.fit(f.degree(), self.guard)?;
            }
            for (&i, step) in moving.iter().zip(&steps) {
                self.points[i] =
                    self.points[i].clone().minus(step.as_ref().unwrap_or(&Ring::zero()));
            }
            let mut steps = steps.iter();
            moving.retain(|_| {
                steps
                    .next()
                    .is_some_and(|step| step.as_ref().is_none_or(|step| step.bits() > SETTLED_BITS))
            });
            if moving.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// `None` if the values need more places.
    fn step(
        &self,
        f: &Poly<GaussianInteger>,
        derivative: &Poly<GaussianInteger>,
        i: usize,
    ) -> Option<GaussianInteger> {
        let z = &self.points[i];
        let point = Point::new(z.clone(), Natural::from(1u32) << self.places);
        let ((value, error), (slope, slope_error)) =
            (point.value(f, self.guard_bits()), point.value(derivative, self.guard_bits()));
        if slope.is_zero() && slope_error == 0 {
            return Some(Wide(Float::new(0.6, 0.8), 2 * SETTLED_BITS as i64).to_integer(0));
        }
        if slope_error.bits() + SPARE_BITS > slope.bits() && slope_error != 0
            || error.bits() + SPARE_BITS
                > value.bits().max(slope.bits().saturating_sub(self.places))
                && error != 0
        {
            return None;
        }
        let norm = slope.norm();
        let newton = value.times(&slope.conj()).map_parts(|part| (part << self.places) / &norm);
        let (wide, others) = (Wide::of(&newton), self.points.iter().filter(|other| *other != z));
        let pull: Float = others.map(|other| wide.over(Wide::of(&z.clone().minus(other)))).sum();
        let times = |factor: Float| Wide(wide.0 * factor, wide.1).to_integer(0);
        Some(if pull.norm_sqr() < 0.25 {
            newton.plus(&times(pull / (1.0 - pull)))
        } else {
            times((1.0 - pull).inv())
        })
    }
}
