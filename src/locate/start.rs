//! First guesses at the roots, in hardware floats. Nothing here needs to be right.

use std::f64::consts::TAU;

use malachite::Integer;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::gaussian_integer::GaussianInteger;
use num_complex::Complex;
use rayon::prelude::*;

use crate::algebra::dense::Poly;
use crate::algebra::ring::{Ring, Scalar};
use crate::model::budget::{Budget, Work};

pub type Float = Complex<f64>;

const MOST_SWEEPS: usize = 100;
/// Sizes within 2 to this power of one another keep their squares in the range of binary64.
const WIDEST_RANGE: f64 = 450.0;

/// A float times a power of two of any size.
#[derive(Clone, Copy)]
pub struct Wide(pub Float, pub i64);

impl Wide {
    pub fn of(value: &GaussianInteger) -> Self {
        let shift = value.bits().saturating_sub(62);
        let part = |x: &Integer| i64::try_from(&(x >> shift)).unwrap_or(0) as f64;
        Self(Float::new(part(value.re()), part(value.im())), shift as i64)
    }

    /// Stops short of overflow and underflow.
    pub fn over(self, divisor: Self) -> Float {
        self.0 / divisor.0 * ((self.1 - divisor.1) as f64).clamp(-WIDEST_RANGE, WIDEST_RANGE).exp2()
    }

    pub fn log2(self) -> f64 {
        self.0.norm_sqr().log2() / 2.0 + self.1 as f64
    }

    /// Times 2ᵖˡᵃᶜᵉˢ, rounded to integers.
    pub fn to_integer(self, places: i64) -> GaussianInteger {
        let part = |x: f64| {
            Integer::rounding_from(
                malachite::Rational::try_from(x).unwrap_or_default() << (self.1 + places),
                RoundingMode::Nearest,
            )
            .0
        };
        GaussianInteger::from_parts(part(self.0.re), part(self.0.im))
    }
}

/// Bini's choice: each edge of the Newton polygon gives a circle, with as many points as it is long.
fn on_circles(sizes: &[f64]) -> Vec<Wide> {
    let (mut hull, slope) =
        (Vec::<usize>::new(), |i: usize, j: usize| (sizes[j] - sizes[i]) / (j - i) as f64);
    for k in (0..sizes.len()).filter(|&k| sizes[k].is_finite()) {
        while matches!(hull[..], [.., i, j] if slope(i, j) <= slope(j, k)) {
            hull.pop();
        }
        hull.push(k);
    }
    let circle = |edge: &[usize]| {
        let (first, count, log_radius) = (edge[0], edge[1] - edge[0], -slope(edge[0], edge[1]));
        (0..count).map(move |k| {
            let angle = TAU * (k as f64 / count as f64 + first as f64 * 0.618) + 0.7;
            Wide(
                Float::new(angle.cos(), angle.sin()) * log_radius.fract().exp2(),
                log_radius.trunc() as i64,
            )
        })
    };
    hull.windows(2).flat_map(circle).collect()
}

/// f/f′, or `None` where f is lost in its rounding errors. Outside the unit circle it comes from
/// the reversed polynomial, whose terms cannot overflow there.
fn newton_step(ascending: &[Float], z: Float) -> Option<Float> {
    let is_outside = z.norm_sqr() > 1.0;
    let x = if is_outside { z.inv() } else { z };
    let (mut value, mut slope, mut noise, size) =
        (Float::ZERO, Float::ZERO, 0.0, x.norm_sqr().sqrt());
    let mut add = |c: &Float| {
        (slope, value, noise) =
            (slope * x + value, value * x + c, noise * size + c.re.abs() + c.im.abs())
    };
    if is_outside {
        ascending.iter().for_each(&mut add)
    } else {
        ascending.iter().rev().for_each(&mut add)
    }
    let step = if is_outside {
        z / ((ascending.len() - 1) as f64 - x * slope / value)
    } else {
        value / slope
    };
    (value.re.abs() + value.im.abs() > 4.0 * f64::EPSILON * noise).then_some(step)
}

/// For a polynomial that is not zero at the origin.
pub fn guesses(f: &Poly<GaussianInteger>, budget: &Budget) -> Work<Vec<Wide>> {
    let coefficients: Vec<Wide> = f.coefficients().iter().map(Wide::of).collect();
    let sizes: Vec<f64> = coefficients.iter().map(|c| c.log2()).collect();
    let (points, n) = (on_circles(&sizes), f.degree());
    // Measured in the geometric mean of the roots, both end coefficients have about one size.
    let unit = ((sizes[0] - sizes[n]) / n as f64).round() as i64;
    let top = (0..=n).map(|k| sizes[k] + (unit * k as i64) as f64).fold(f64::MIN, f64::max);
    if top - sizes[0].min(sizes[n] + (unit * n as i64) as f64) > WIDEST_RANGE {
        return Ok(points);
    }
    let scaled =
        |(k, c): (usize, &Wide)| c.0 * ((c.1 + unit * k as i64) as f64 - top).min(0.0).exp2();
    let ascending: Vec<Float> = coefficients.iter().enumerate().map(scaled).collect();
    let mut roots: Vec<Float> =
        points.iter().map(|point| point.over(Wide(Float::ONE, unit))).collect();
    let mut moving: Vec<usize> = (0..n).collect();
    for _ in 0..MOST_SWEEPS {
        budget.poll()?;
        let moved = |&i: &usize| {
            let (z, step) = (roots[i], newton_step(&ascending, roots[i])?);
            let repulsion: Float =
                roots.iter().filter(|other| **other != z).map(|other| (z - other).inv()).sum();
            Some((i, z - step / (1.0 - step * repulsion)))
                .filter(|(_, new)| new.norm_sqr().is_normal() && *new != z)
        };
        let moves: Vec<(usize, Float)> =
            moving.par_iter().with_min_len(64).filter_map(moved).collect();
        moves.iter().for_each(|&(i, z)| roots[i] = z);
        moving = moves.into_iter().map(|(i, _)| i).collect();
    }
    Ok(roots.into_iter().map(|z| Wide(z, unit)).collect())
}
