//! Real and complex numbers that are known to within a radius, about a binary64 or a longer middle.
//!
//! Each operation holds its exact result. A radius is a sum of a few positive floats, so `UP` covers
//! its own rounding, and `TINY` any underflow. An overflow gives a ball that is never positive.

use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E};

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Rational};
use num_complex::Complex64;

const UP: f64 = 1.0 + 16.0 * f64::EPSILON;
const TINY: f64 = 1e-300;
/// Above the error of the series below: Horner's rule on at most 18 falling terms at |x| ≤ 1.
const SERIES_ERROR: f64 = 32.0 * f64::EPSILON;
const LARGEST_EXPONENT: f64 = 690.0;

pub trait Middle: Clone {
    fn of(value: &Rational, bits: u64) -> Self;
    fn exact(value: f64) -> Self;
    fn near(&self) -> f64;
    /// A bound on the relative error of one operation that gave this.
    fn unit(&self) -> f64;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn root(&self) -> Self;
    fn exp(&self) -> Ball<Self>;
    fn cos_sin(&self) -> [Ball<Self>; 2];
}

pub use crate::algebra::print::float;

impl Middle for f64 {
    fn of(value: &Rational, _: u64) -> Self {
        // A number beyond the range must not pass for the largest float.
        Some(float(value)).filter(|x| x.abs() < f64::MAX).unwrap_or(f64::NAN)
    }

    fn exact(value: f64) -> Self {
        value
    }

    fn near(&self) -> f64 {
        *self
    }

    fn unit(&self) -> f64 {
        f64::EPSILON / 2.0
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    /// The platform's exp, sin and cos state no error bound, so these are series.
    fn exp(&self) -> Ball<Self> {
        let k = (self * LOG2_E).round();
        let rest = Ball::exact(*self).minus(&Ball::rounded(LN_2, 0.0).times(&Ball::exact(k)));
        let sum = (1..=16).rev().fold(1.0, |sum, n| 1.0 + sum * rest.middle / f64::from(n));
        let power = f64::from_bits(((k as i64 + 1023) as u64) << 52);
        Ball { middle: sum, radius: SERIES_ERROR + 2.0 * rest.radius }.times(&Ball::exact(power))
    }

    fn cos_sin(&self) -> [Ball<Self>; 2] {
        let k = (self / FRAC_PI_2).round();
        let rest = Ball::exact(*self).minus(&Ball::rounded(FRAC_PI_2, 0.0).times(&Ball::exact(k)));
        let (x, radius) = (rest.middle, SERIES_ERROR + rest.radius * UP);
        let series = |odd: i32| {
            (1..=10).rev().fold(1.0, |sum, n| {
                1.0 - sum * x * x / f64::from((2 * n + odd) * (2 * n + odd - 1))
            })
        };
        let (cos, sin) = (series(0), x * series(1));
        [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][k.rem_euclid(4.0) as usize]
            .map(|middle| Ball { middle, radius })
    }
}

/// A float with the precision of the operations on it.
#[derive(Clone, Debug)]
pub struct Long(Float, u64);

impl Long {
    fn apply(
        &self,
        other: &Self,
        operation: fn(&Float, &Float, u64) -> (Float, std::cmp::Ordering),
    ) -> Self {
        let bits = self.1.max(other.1);
        Self(operation(&self.0, &other.0, bits).0, bits)
    }
}

impl Middle for Long {
    fn of(value: &Rational, bits: u64) -> Self {
        Self(Float::from_rational_prec_ref(value, bits).0, bits)
    }

    fn exact(value: f64) -> Self {
        Self(value.into(), 64)
    }

    fn near(&self) -> f64 {
        Some(f64::rounding_from(&self.0, Nearest).0)
            .filter(|x| x.abs() < f64::MAX)
            .unwrap_or(f64::NAN)
    }

    fn unit(&self) -> f64 {
        f64::from_bits((1023 - self.1) << 52)
    }

    fn plus(&self, other: &Self) -> Self {
        self.apply(other, Float::add_prec_ref_ref)
    }

    fn times(&self, other: &Self) -> Self {
        self.apply(other, Float::mul_prec_ref_ref)
    }

    fn over(&self, other: &Self) -> Self {
        self.apply(other, Float::div_prec_ref_ref)
    }

    fn negated(&self) -> Self {
        Self(-&self.0, self.1)
    }

    fn root(&self) -> Self {
        Self(self.0.sqrt_prec_ref(self.1).0, self.1)
    }

    fn exp(&self) -> Ball<Self> {
        Ball::rounded(Self(self.0.exp_prec_ref(self.1).0, self.1), 0.0)
    }

    fn cos_sin(&self) -> [Ball<Self>; 2] {
        let (sin, cos, ..) = self.0.sin_cos_prec_round_ref(self.1, Nearest);
        [cos, sin].map(|value| Ball::rounded(Self(value, self.1), 0.0))
    }
}

#[derive(Clone, Debug)]
pub struct Ball<M> {
    pub middle: M,
    pub radius: f64,
}

impl<M: Middle> Ball<M> {
    /// For a middle that was rounded once.
    pub fn rounded(middle: M, radius: f64) -> Self {
        Self { radius: (radius + middle.near().abs() * middle.unit()) * UP + TINY, middle }
    }

    pub fn of(value: &Rational, bits: u64) -> Self {
        Self::rounded(M::of(value, bits), 0.0)
    }

    pub fn exact(value: f64) -> Self {
        Self { middle: M::exact(value), radius: 0.0 }
    }

    fn unknown() -> Self {
        Self { middle: M::exact(0.0), radius: f64::INFINITY }
    }

    pub fn near(&self) -> f64 {
        self.middle.near()
    }

    pub fn is_positive(&self) -> bool {
        self.near() > self.radius * UP + TINY
    }

    pub fn negated(&self) -> Self {
        Self { middle: self.middle.negated(), radius: self.radius }
    }

    pub fn abs(&self) -> Self {
        // A middle too small for a float has no sign there.
        Self {
            radius: self.radius + TINY,
            ..if self.near() < 0.0 { self.negated() } else { self.clone() }
        }
        .widened(0.0)
    }

    pub fn widened(self, by: f64) -> Self {
        Self { radius: (self.radius + by) * UP, ..self }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::rounded(self.middle.plus(&other.middle), self.radius + other.radius)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Self {
        let radius =
            (self.near().abs() + self.radius) * other.radius + other.near().abs() * self.radius;
        Self::rounded(self.middle.times(&other.middle), radius)
    }

    pub fn halved(&self) -> Self {
        self.times(&Self::exact(0.5))
    }

    pub fn over(&self, other: &Self) -> Self {
        let size = other.near().abs();
        if other.radius < size / 2.0 {
            let middle = self.middle.over(&other.middle);
            let radius = 2.0 * (self.radius + middle.near().abs() * other.radius) / size;
            return Self::rounded(middle, radius);
        }
        Self::unknown()
    }

    pub fn max(&self, other: &Self) -> Self {
        self.plus(other).plus(&self.minus(other).abs()).halved()
    }

    pub fn exp(&self) -> Self {
        let x = self.near();
        if x + self.radius * UP + x.abs() * f64::EPSILON < -LARGEST_EXPONENT {
            Self { middle: M::exact(0.0), radius: 10.0 * TINY }
        } else if x.abs() < LARGEST_EXPONENT + 1.0 && self.radius < 0.5 {
            self.middle.exp().times(&Self::exact(1.0).widened(2.0 * self.radius))
        } else {
            Self::unknown()
        }
    }

    /// e^(ix).
    pub fn on_circle(&self) -> Complex<M> {
        let is_known = self.near().abs() * self.middle.unit() < 1e-3;
        let [re, im] =
            if is_known { self.middle.cos_sin() } else { [Self::unknown(), Self::unknown()] };
        Complex { re: re.widened(self.radius), im: im.widened(self.radius) }
    }
}

impl Ball<Long> {
    /// The middle and the radius, if they are finite.
    pub fn to_rationals(&self) -> Option<[Rational; 2]> {
        Some([Rational::try_from(&self.middle.0).ok()?, Rational::try_from(self.radius).ok()?])
    }

    pub fn log(value: &Rational, bits: u64) -> Self {
        let near = Long::of(value, bits);
        Self::rounded(Long(near.0.ln_prec_ref(bits).0, bits), 2.0 * near.unit())
    }
}

#[derive(Clone, Debug)]
pub struct Complex<M> {
    pub re: Ball<M>,
    pub im: Ball<M>,
}

impl<M: Middle> Complex<M> {
    pub fn real(re: Ball<M>) -> Self {
        Self { re, im: Ball::exact(0.0) }
    }

    pub fn zero() -> Self {
        Self::real(Ball::exact(0.0))
    }

    pub fn near(&self) -> Complex64 {
        Complex64::new(self.re.near(), self.im.near())
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.plus(&other.re), im: self.im.plus(&other.im) }
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self { re: self.re.minus(&other.re), im: self.im.minus(&other.im) }
    }

    pub fn scaled(&self, factor: &Ball<M>) -> Self {
        Self { re: self.re.times(factor), im: self.im.times(factor) }
    }

    pub fn times(&self, other: &Self) -> Self {
        let (a, b) = (self.scaled(&other.re), self.scaled(&other.im));
        Self { re: a.re.minus(&b.im), im: a.im.plus(&b.re) }
    }

    /// The real part of the product with the other's conjugate.
    pub fn along(&self, other: &Self) -> Ball<M> {
        self.re.times(&other.re).plus(&self.im.times(&other.im))
    }

    pub fn over(&self, other: &Self) -> Self {
        let size = other.modulus();
        let unit = Self { re: other.re.over(&size), im: other.im.over(&size).negated() };
        let turned = self.times(&unit);
        Self { re: turned.re.over(&size), im: turned.im.over(&size) }
    }

    pub fn exp(&self) -> Self {
        self.im.on_circle().scaled(&self.re.exp())
    }

    /// |re| + |im|.
    pub fn size(&self) -> Ball<M> {
        self.re.abs().plus(&self.im.abs())
    }

    pub fn modulus(&self) -> Ball<M> {
        let (large, small) = if self.re.near().abs() >= self.im.near().abs() {
            (&self.re, &self.im)
        } else {
            (&self.im, &self.re)
        };
        if small.near() == 0.0 {
            return large.abs().widened(small.radius + TINY);
        }
        // A quotient of at most 1 keeps the squares in range. There are five roundings.
        let ratio = small.middle.over(&large.middle);
        let middle = ratio.times(&ratio).plus(&M::exact(1.0)).root().times(&large.abs().middle);
        let error = 5.0 * middle.near() * middle.unit();
        Ball::rounded(middle, large.radius + small.radius + error)
    }
}

impl Complex<Long> {
    /// An argument of each number in the ball, about that of its middle in (-π, π].
    pub fn angle(&self) -> Ball<Long> {
        let (reach, size) = (self.re.radius + self.im.radius, self.near().norm());
        let atan2 = |y: &Float, x: &Float, bits| y.atan2_prec_round_ref_ref(x, bits, Nearest);
        let radius = if reach < size / 2.0 { 2.0 * reach / size } else { f64::INFINITY };
        Ball::rounded(self.im.middle.apply(&self.re.middle, atan2), radius)
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Abs;

    use super::*;

    fn holds<M: Middle>(
        line: &str,
        bits: u64,
        exactly: impl Fn(&M) -> Rational,
        own: impl Fn(&str, &Complex<M>, &Rational) -> Option<Complex<M>>,
    ) {
        let words: Vec<&str> = line.split(' ').collect();
        let [x, y, re, im] = [1, 2, 3, 4].map(|k| words[k].parse::<Rational>().unwrap());
        let z = Complex::<M> { re: Ball::of(&x, bits), im: Ball::of(&y, bits) };
        let value = match words[0] {
            "exp" => Some(z.exp()),
            "reciprocal" => Some(Complex::real(Ball::exact(1.0)).over(&z)),
            other => own(other, &z, &x),
        };
        for (ball, wanted) in value.iter().flat_map(|value| [(&value.re, &re), (&value.im, &im)]) {
            // The table has 120 places.
            assert!((exactly(&ball.middle) - wanted).abs() <= ball.radius + 1e-120, "{line}");
            assert!(ball.radius < 1e-10 * (1.0 + float(&re).hypot(float(&im))), "{line}");
        }
    }

    #[test]
    fn each_ball_holds_the_value_from_mpmath() {
        for line in include_str!("../../tests/data/elementary.txt").lines().skip(1) {
            holds::<f64>(line, 53, |middle| Rational::try_from(*middle).unwrap(), |_, _, _| None);
            holds::<Long>(
                line,
                200,
                |middle| Rational::try_from(&middle.0).unwrap(),
                |name, z, x| match name {
                    "log" => Some(Complex::real(Ball::log(x, 200))),
                    "angle" => Some(Complex::real(z.angle())),
                    _ => None,
                },
            );
        }
    }
}
