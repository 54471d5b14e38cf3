//! Close rational values of roots and angles, and the enclosures that are made of them.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{Abs, Ceiling, CheckedSqrt, Floor, FloorLogBase2};
use malachite::base::rounding_modes::RoundingMode;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Float, Integer, Rational};

use crate::algebra::dense::Poly;
use crate::algebra::print::rounded;
use crate::algebra::real::Root;
use crate::algebra::ring::Ring;
use crate::certificate::Bounds;
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;
use crate::model::real::{Digits, Real};

/// The bits that settle this many digits, but for a near tie.
pub fn bits_for(digits: u64) -> u64 {
    4 * digits + 24
}

pub fn tiny(bits: u64) -> Rational {
    Rational::from(1) >> bits
}

pub fn exponent(value: &Rational) -> i64 {
    if *value == 0 { 0 } else { value.abs().floor_log_base_2() }
}

/// A short dyadic number that is larger, or for `side` -1 smaller, by about 2^-bits of the size.
pub fn beside(value: &Rational, side: i8, bits: u64) -> Rational {
    let shift = bits as i64 - exponent(value);
    match (*value == 0, side > 0) {
        (true, _) => 0.into(),
        (_, true) => Rational::from((value << shift).ceiling() + Integer::one()) >> shift,
        (_, false) => Rational::from((value << shift).floor() - Integer::one()) >> shift,
    }
}

/// The simplest fraction within 2^-bits of the size.
pub fn shortened(value: &Rational, bits: u64) -> Rational {
    let reach = value.abs() >> bits;
    Rational::simplest_rational_in_closed_interval(&(value - &reach), &(value + reach))
}

fn rational(value: (Float, std::cmp::Ordering)) -> Rational {
    Rational::try_from(value.0).unwrap_or_default()
}

pub fn pi(bits: u64) -> Rational {
    rational(Float::pi_prec(bits))
}

pub fn root(value: &Rational, direction: RoundingMode, bits: u64) -> Rational {
    rational(Float::sqrt_rational_prec_round_ref(value, bits, direction))
}

pub fn tangent(angle: &Rational, bits: u64) -> Rational {
    rational(Float::tan_rational_prec_round_ref(angle, bits, RoundingMode::Nearest))
}

/// The angle of (x, y), above -π and at most π.
pub fn angle(x: &Rational, y: &Rational, bits: u64) -> Rational {
    rational(Float::atan2_rational_prec_round_ref(y, x, bits, RoundingMode::Nearest))
}

pub fn degrees(x: &Rational, y: &Rational, bits: u64) -> Rational {
    angle(x, y, bits) * Rational::from(180) / pi(bits)
}

/// Of a number that `value` gives to many more bits than the digits need.
pub fn enclosed(value: &Rational, digits: u64) -> Real {
    let [lower, upper] = [-1, 1].map(|side| beside(value, side, bits_for(digits)));
    if *value == 0 {
        Real::rational(0.into())
    } else {
        Real { lower, upper, polynomial: None, digits }
    }
}

pub fn exactly(value: Rational, digits: Digits) -> Real {
    Real { digits: digits.algebraic, ..Real::rational(value) }
}

pub fn bounds(real: &Real) -> Bounds<Number> {
    [&real.lower, &real.upper].map(|end| Number(end.clone()))
}

/// Of a number that is simplified and not negative.
pub fn square_root(mut square: Root, digits: Digits, budget: &Budget) -> Work<Real> {
    if let Some(exact) = square.is_exact().then(|| (&square.lower).checked_sqrt()).flatten() {
        return Ok(exactly(exact, digits));
    }
    if square.poly.degree() == 2 {
        return Real::algebraic(&mut square.square_root(budget)?, digits, budget);
    }
    // The root is irrational, so it is no tie.
    let (spread, mut bits) = (
        square.poly.coefficients().iter().flat_map(|c| [c.clone(), Integer::zero()]),
        bits_for(digits.algebraic),
    );
    let polynomial = Some(Arc::new(Poly::new(spread.collect())));
    loop {
        square.refine_to_relative_width(&tiny(bits), budget)?;
        let (lower, upper) = (
            root(&square.lower, RoundingMode::Floor, bits),
            root(&square.upper, RoundingMode::Ceiling, bits),
        );
        if rounded(&lower, digits.algebraic) == rounded(&upper, digits.algebraic) {
            return Ok(Real { lower, upper, polynomial, digits: digits.algebraic });
        }
        bits *= 2;
    }
}
