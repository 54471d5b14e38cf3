//! One real algebraic number: refinement, exact comparison and signs.

use std::cmp::Ordering;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{
    Abs, CheckedLogBase2, FloorLogBase2, Pow, PowerOf2,
};
use malachite::{Integer, Rational};

use super::value_at;
use crate::algebra::dense::Poly;

use crate::algebra::gcd::gcd;
use crate::algebra::print::rounded;
use crate::algebra::ring::{Ring, abs, fraction, sign};

use crate::model::budget::{Budget, Work};

/// Either lower = upper is the root, or `poly` changes sign between them, at its only root there.
/// The ends of an interval are dyadic.
#[derive(Clone, Debug)]
pub struct Root {
    pub poly: Arc<Poly<Integer>>,
    pub lower: Rational,
    pub upper: Rational,
    /// The next refinement tries to gain this many bits.
    gain: u64,
    /// `value` at both ends, once refinement has needed it.
    values: Option<[Integer; 2]>,
}

/// qⁿ·f(p/q).
pub fn value(f: &Poly<Integer>, x: &Rational) -> Integer {
    let (p, q) = fraction(x);
    let terms = f.coefficients().iter().rev();
    if let Some(shift) = x.denominator_ref().checked_log_base_2() {
        return (0..)
            .zip(terms)
            .fold(Integer::zero(), |sum, (k, c): (u64, _)| sum * &p + (c << (k * shift)));
    }
    terms
        .fold((Integer::zero(), Integer::one()), |(sum, power), c| {
            (sum * &p + c * &power, power * &q)
        })
        .0
}

/// A dyadic point inside the interval. Its exponent is halfway if the ends differ widely in size.
pub fn middle(lower: &Rational, upper: &Rational) -> Rational {
    if *lower > 0 || *upper < 0 {
        let [low, high] = [lower, upper].map(|x| x.abs().floor_log_base_2());
        if low.abs_diff(high) >= 2 {
            let size = Rational::power_of_2((low + high + 1).div_euclid(2));
            return if *lower > 0 { size } else { -size };
        }
    }
    (lower + upper) >> 1u32
}

impl Root {
    pub fn new(poly: Arc<Poly<Integer>>, lower: Rational, upper: Rational) -> Self {
        if poly.degree() == 1 {
            return Self::rational(Rational::from_integers(-poly.at(0), poly.at(1)));
        }
        Self { poly, lower, upper, gain: 1, values: None }
    }

    pub fn rational(value: Rational) -> Self {
        let (p, q) = fraction(&value);
        Self {
            poly: Arc::new(Poly::new(vec![-p, q])),
            lower: value.clone(),
            upper: value,
            gain: 1,
            values: None,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    pub fn width(&self) -> Rational {
        &self.upper - &self.lower
    }

    fn values(&mut self) -> &mut [Integer; 2] {
        self.values.get_or_insert_with(|| [&self.lower, &self.upper].map(|x| value(&self.poly, x)))
    }

    /// Moves one end to x, if x is inside.
    fn cut_at(&mut self, x: Rational) {
        if self.lower < x && x < self.upper {
            let at_x = value(&self.poly, &x);
            match sign(&at_x) * sign(&self.values()[0]) {
                0 => (self.lower, self.upper) = (x.clone(), x),
                1 => (self.values()[0], self.lower) = (at_x, x),
                _ => (self.values()[1], self.upper) = (at_x, x),
            }
        }
    }

    /// One step of Abbott's quadratic interval refinement: the secant picks one of 2^gain equal
    /// parts, and the gain doubles if the root is there.
    pub fn refine(&mut self, budget: &Budget) -> Work<()> {
        if self.is_exact() {
            return Ok(());
        }
        let n = self.poly.degree() as u64;
        let [low_shift, high_shift] =
            [&self.lower, &self.upper].map(|x| n * x.denominator_ref().floor_log_base_2());
        budget.fit(1, low_shift.max(high_shift) + n * self.gain)?;

        if self.gain == 1 {
            self.cut_at(middle(&self.lower, &self.upper));
            self.gain = 2;
            return Ok(());
        }

        let [below, above] = self.values();
        let (below, above) = (abs(below) << high_shift, abs(above) << low_shift);
        let excess = below.bits().max(above.bits()).saturating_sub(self.gain + 32);
        let (below, above) = (below >> excess, above >> excess);
        let index = ((&below << (self.gain + 1)) / (below + above) + Integer::one()) >> 1u32;
        let part = self.width() >> self.gain;
        let guess = &self.lower + &part * Rational::from(index);
        self.cut_at(guess.clone());
        self.cut_at(if self.lower >= guess { guess + &part } else { guess - &part });
        self.gain = if self.width() <= part { 2 * self.gain } else { self.gain / 2 };
        Ok(())
    }

    pub fn refine_to_width(&mut self, width: &Rational, budget: &Budget) -> Work<()> {
        while self.width() > *width {
            // Doubling would overshoot by as many bits again.
            self.gain = self.gain.min((self.width() / width).floor_log_base_2() as u64 + 2);
            self.refine(budget)?;
        }
        Ok(())
    }

    pub fn refine_to_relative_width(&mut self, ratio: &Rational, budget: &Budget) -> Work<()> {
        if self.lower < 0 && self.upper > 0 {
            self.cut_at(0.into());
        }
        let size = |root: &Self| (&root.lower).abs().min((&root.upper).abs());
        while self.width() > size(self) {
            self.refine(budget)?;
        }
        self.refine_to_width(&(size(self) * ratio), budget)
    }

    /// Until both ends round to the same digits. The root must be exact or irrational.
    pub fn refine_to_digits(&mut self, digits: u64, budget: &Budget) -> Work<()> {
        self.refine_to_relative_width(&Rational::from(10).pow(-(digits as i64) - 2), budget)?;
        while rounded(&self.lower, digits) != rounded(&self.upper, digits) {
            self.refine_to_width(&(self.width() >> 8u32), budget)?;
        }
        Ok(())
    }

    /// The sign of g, if the bound of `evaluate::sign_over` shows it on the whole interval.
    fn sign_over(&self, g: &Poly<Integer>) -> Option<i64> {
        let at_lower = value_at(g, &self.lower);
        let (sizes, near) = (g.map(|_, c| abs(c)), (&self.lower).abs());
        let spread = if self.is_exact() {
            0.into()
        } else {
            value_at(&sizes, &(&near + self.width())) - value_at(&sizes, &near)
        };
        (spread == 0 || (&at_lower).abs() > spread)
            .then(|| i64::from(at_lower > 0) - i64::from(at_lower < 0))
    }

    /// Whether this is a root of a divisor of its polynomial.
    fn belongs_to(&self, divisor: &Poly<Integer>) -> bool {
        sign(&value(divisor, &self.lower)) * sign(&value(divisor, &self.upper)) <= 0
    }

    /// If so, the polynomial shrinks to a divisor of g.
    pub fn is_root_of(&mut self, g: &Poly<Integer>, budget: &Budget) -> Work<bool> {
        if g.is_zero() || self.sign_over(g).is_some_and(|sign| sign != 0) {
            return Ok(g.is_zero());
        }
        let common = gcd(&self.poly, g, budget)?.0;
        let is_root = self.belongs_to(&common);
        if is_root {
            (self.poly, self.values) = (Arc::new(common), None);
        }
        Ok(is_root)
    }

    /// The sign of g here. If it is not zero, g then has it all over the interval.
    pub fn sign_of(&mut self, g: &Poly<Integer>, budget: &Budget) -> Work<i64> {
        if let Some(sign) = self.sign_over(g).filter(|&sign| sign != 0) {
            return Ok(sign);
        }
        if self.is_root_of(g, budget)? {
            return Ok(0);
        }
        loop {
            match self.sign_over(g) {
                Some(sign) => return Ok(sign),
                None => self.refine(budget)?,
            }
        }
    }

    /// Refines two numbers that differ until their intervals are small beside the gap between them.
    pub fn separate(&mut self, other: &mut Self, budget: &Budget) -> Work<()> {
        let gap = |a: &Self, b: &Self| (&a.lower - &b.upper).max(&b.lower - &a.upper);
        while self.width().max(other.width()) << 10u32 > gap(self, other) {
            if self.width() >= other.width() { self.refine(budget) } else { other.refine(budget) }?;
        }
        Ok(())
    }

    /// Unless they are equal, their intervals are disjoint afterwards.
    pub fn compare(&mut self, other: &mut Self, budget: &Budget) -> Work<Ordering> {
        // Most numbers part within a few steps, which is cheaper than a gcd.
        const STEPS_BEFORE_GCD: usize = 12;
        // Each step may double the digits, and one number may meet many equals.
        const GREATEST_GAIN_BEFORE_GCD: u64 = 256;
        let mut is_distinct = false;
        for step in 0.. {
            if self.upper < other.lower || other.upper < self.lower {
                break;
            }
            if !is_distinct
                && (step == STEPS_BEFORE_GCD
                    || self.gain.max(other.gain) > GREATEST_GAIN_BEFORE_GCD)
            {
                is_distinct = true;
                // A common root in both intervals is the only root in each.
                let (lower, upper) = (
                    (&self.lower).max(&other.lower).clone(),
                    (&self.upper).min(&other.upper).clone(),
                );
                if (Self { lower, upper, ..self.clone() })
                    .belongs_to(&gcd(&self.poly, &other.poly, budget)?.0)
                {
                    return Ok(Ordering::Equal);
                }
            }
            if self.width() >= other.width() { self.refine(budget) } else { other.refine(budget) }?;
        }
        Ok(self.lower.cmp(&other.lower))
    }
}
