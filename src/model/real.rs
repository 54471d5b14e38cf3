//! A real number in an answer.

use std::fmt;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{RoundingFrom, ToSci};
use malachite::base::rounding_modes::RoundingMode;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Float, Integer, Rational};

use super::budget::{Budget, Work};
use super::error::Error;
use super::limits::MAX_DIGITS;
use super::options::Options;
use crate::algebra::dense::Poly;

use crate::algebra::print::rounded;
use crate::algebra::real::{Root, excess, value_at};

const HIGHEST_SPELT_DEGREE: usize = 16;

/// Significant digits, of algebraic numbers and of mere enclosures.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub algebraic: u64,
    pub enclosure: u64,
}

impl Digits {
    pub fn of(options: &Options) -> Result<Self, Error> {
        match options.digits {
            None => Ok(Self { algebraic: 15, enclosure: 12 }),
            Some(digits @ 1..=MAX_DIGITS) => {
                Ok(Self { algebraic: digits.into(), enclosure: digits.into() })
            }
            Some(_) => {
                Err(Error::limit(format!("--digits must be from 1 to the limit of {MAX_DIGITS}")))
            }
        }
    }
}

/// A real number between two rational bounds. It displays correctly rounded to the digits asked for.
#[derive(Clone, Debug)]
pub struct Real {
    pub(crate) lower: Rational,
    pub(crate) upper: Rational,
    /// If the number is algebraic. This is its minimal polynomial if that has degree 1 or 2.
    pub(crate) polynomial: Option<Arc<Poly<Integer>>>,
    pub(crate) digits: u64,
}

impl Real {
    pub(crate) fn rational(value: Rational) -> Self {
        let Root { poly, lower, upper, .. } = Root::rational(value);
        Self { lower, upper, polynomial: Some(poly), digits: 15 }
    }

    /// π, the angle of a root at the far end of a circle.
    pub(crate) fn half_turn(digits: u64) -> Self {
        let pi = |direction| {
            Rational::try_from(Float::pi_prec_round(4 * digits + 32, direction).0)
                .unwrap_or_default()
        };
        Self {
            lower: pi(RoundingMode::Floor),
            upper: pi(RoundingMode::Ceiling),
            polynomial: None,
            digits,
        }
    }

    /// The root must be exact or irrational.
    pub(crate) fn algebraic(root: &mut Root, digits: Digits, budget: &Budget) -> Work<Self> {
        root.refine_to_digits(digits.algebraic, budget)?;
        Ok(Self {
            lower: root.lower.clone(),
            upper: root.upper.clone(),
            polynomial: Some(root.poly.clone()),
            digits: digits.algebraic,
        })
    }

    /// top/bottom at θ, where bottom is positive. Past a moderate degree its polynomial would fill
    /// pages, so it is then only enclosed, or exact if it is a short fraction.
    pub(crate) fn quotient(
        mut theta: Root,
        top: &Poly<Integer>,
        bottom: &Poly<Integer>,
        digits: Digits,
        budget: &Budget,
    ) -> Work<Self> {
        if theta.poly.degree() <= HIGHEST_SPELT_DEGREE {
            return Self::algebraic(&mut theta.ratio(top, bottom, budget)?, digits, budget);
        }
        let exactly = |value: Rational| Self { digits: digits.algebraic, ..Self::rational(value) };
        if theta.is_root_of(top, budget)? {
            return Ok(exactly(0.into()));
        }
        theta.sign_of(bottom, budget)?;
        let mut bits = 4 * digits.algebraic + 16;
        loop {
            theta.refine_to_relative_width(&(Rational::from(1) >> (2 * bits)), budget)?;
            let near = value_at(top, &theta.lower) / value_at(bottom, &theta.lower);
            let reach = (&near).abs() >> bits;
            let simplest = |low: Rational, high: Rational| {
                Rational::simplest_rational_in_closed_interval(&low, &high)
            };
            let (lower, upper) = (
                simplest(&near - (&reach << 1u32), &near - &reach),
                simplest(&near + &reach, &near + (&reach << 1u32)),
            );
            let (short, mut side) = (simplest(lower.clone(), upper.clone()), |bound: &Rational| {
                theta.sign_of(&excess(top, bottom, bound), budget)
            });
            if side(&short)? == 0 {
                return Ok(exactly(short));
            }
            if side(&lower)? > 0
                && side(&upper)? < 0
                && rounded(&lower, digits.algebraic) == rounded(&upper, digits.algebraic)
            {
                return Ok(Self { lower, upper, polynomial: None, digits: digits.algebraic });
            }
            bits *= 2;
        }
    }

    /// 2·atan ω, the angle of (1 + iω)/(1 - iω).
    pub(crate) fn angle(omega: &mut Root, digits: Digits, budget: &Budget) -> Work<Self> {
        let (digits, mut bits) = (digits.enclosure, 4 * digits.enclosure + 16);
        loop {
            omega.refine_to_relative_width(&(Rational::from(1) >> bits), budget)?;
            let angle = |x: &Rational, direction| {
                Rational::try_from(Float::atan_rational_prec_round_ref(x, bits, direction).0)
                    .unwrap_or_default()
                    << 1u32
            };
            let (lower, upper) = (
                angle(&omega.lower, RoundingMode::Floor),
                angle(&omega.upper, RoundingMode::Ceiling),
            );
            // The angle is zero or transcendental, so it is never a tie and this ends.
            if rounded(&lower, digits) == rounded(&upper, digits) {
                return Ok(Self { lower, upper, polynomial: None, digits });
            }
            bits += 32;
            budget.poll()?;
        }
    }

    /// Of a number that is not negative. `None` stands for infinity, on both sides.
    pub(crate) fn reciprocal(real: Option<&Self>) -> Option<Self> {
        let Some(real) = real else { return Some(Self::rational(0.into())) };
        let polynomial = real
            .polynomial
            .as_ref()
            .map(|p| p.reversed(p.degree()))
            .map(|p| Arc::new(if p.lead() < 0 { p.negated() } else { p }));
        (real.lower != 0).then(|| Self {
            lower: Rational::from(1) / &real.upper,
            upper: Rational::from(1) / &real.lower,
            polynomial,
            digits: real.digits,
        })
    }

    /// One of the bounds in decimal. Only an exact number loses its trailing zeros.
    pub(crate) fn decimal(&self, bound: &Rational, digits: u64, direction: RoundingMode) -> String {
        let mut options = ToSciOptions::default();
        options.set_precision(digits);
        options.set_rounding_mode(direction);
        options.set_include_trailing_zeros(self.lower != self.upper);
        bound.to_sci_with_options(options).to_string()
    }

    /// The value as an integer or a fraction `p/q`, if it is rational.
    pub fn exact(&self) -> Option<String> {
        (self.lower == self.upper).then(|| self.lower.to_string())
    }

    /// Binary64 numbers that enclose the value, the lower first.
    pub fn bounds(&self) -> [f64; 2] {
        [
            f64::rounding_from(&self.lower, RoundingMode::Floor).0,
            f64::rounding_from(&self.upper, RoundingMode::Ceiling).0,
        ]
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An enclosure of what may be zero has no significant digit.
        if self.lower <= 0 && self.upper >= 0 {
            return f.write_str("0");
        }
        f.write_str(&self.decimal(&self.lower, self.digits, RoundingMode::Nearest))
    }
}
