//! Fractions in lowest terms. Orders and delays are compared exactly, so their denominators
//! cannot be cleared once and for all. `num-rational` compares by recursion, which a long
//! number could take past the end of the stack.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::certificate::{Bounds, Numeral};
use crate::checker::ball::Ball;
use crate::checker::limits::{MAX_RATIO_BITS, within};
use crate::checker::number::{Fraction, fraction, real, sign};
use crate::checker::{Checked, Meter, require};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio(BigInt, BigInt);

/// The lower end, then the upper.
pub type Span = [Ratio; 2];

impl Ratio {
    /// The denominator is not zero.
    pub fn new((p, q): Fraction) -> Self {
        let common = match (p.to_i64(), q.to_i64()) {
            (Some(p), Some(q)) => p.unsigned_abs().gcd(&q.unsigned_abs()).into(),
            _ => p.gcd(&q),
        } * sign(&q);
        Self(p / &common, q / common)
    }

    pub fn whole(value: impl Into<BigInt>) -> Self {
        Self(value.into(), BigInt::one())
    }

    pub(in crate::checker) fn read(numeral: &Numeral, meter: &Meter) -> Checked<Self> {
        within(3 * numeral.0.len() as u128, MAX_RATIO_BITS, "bits in a fraction")?;
        let (p, q) = fraction(numeral)?;
        Self(p, q).paid(meter).map(|Self(p, q)| Self::new((p, q)))
    }

    /// Pays for a few operations on numbers of this size.
    pub(in crate::checker) fn paid(self, meter: &Meter) -> Checked<Self> {
        let bits = u128::from(self.0.bits() + self.1.bits());
        within(bits, MAX_RATIO_BITS, "bits in a fraction")?;
        meter.charge(2000 + bits * bits / 8, 0)?;
        Ok(self)
    }

    pub fn sign(&self) -> i64 {
        sign(&self.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs(), self.1.clone())
    }

    pub fn floor(&self) -> BigInt {
        self.0.div_floor(&self.1)
    }

    pub fn half(&self) -> Self {
        Self::new((self.0.clone(), &self.1 * 2))
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        (!other.is_zero()).then(|| Self::new((&self.0 * &other.1, &self.1 * &other.0)))
    }

    pub fn parts(&self) -> Fraction {
        (self.0.clone(), self.1.clone())
    }

    pub fn ball(&self, bits: u32) -> Ball {
        let (centre, rest) = (&self.0 << bits).div_rem(&self.1);
        Ball { centre: real(centre), radius: u8::from(!rest.is_zero()).into() }
    }
}

pub fn all(numerals: &[Numeral], meter: &Meter) -> Checked<Vec<Ratio>> {
    numerals.iter().map(|numeral| Ratio::read(numeral, meter)).collect()
}

pub fn span([low, high]: &Bounds<Numeral>, meter: &Meter) -> Checked<Span> {
    let ends = [Ratio::read(low, meter)?, Ratio::read(high, meter)?];
    require!(ends[0] <= ends[1], "two bounds are in the wrong order");
    Ok(ends)
}

pub fn spans(block: &[Bounds<Numeral>], meter: &Meter) -> Checked<Vec<Span>> {
    block.iter().map(|bounds| span(bounds, meter)).collect()
}

/// Pays for a copy of the block, when this many like it are held.
pub fn hold(block: &[Span], copies: usize, meter: &Meter) -> Checked<()> {
    let words: u128 =
        block.iter().flatten().map(|Ratio(p, q)| u128::from(p.bits() + q.bits()) / 64 + 16).sum();
    meter.charge(16 * words, words * copies as u128)
}

pub fn point(value: &Ratio) -> Span {
    [value.clone(), value.clone()]
}

/// The middle and half the width.
pub fn halves([low, high]: &Span) -> Span {
    [(low + high).half(), (high - low).half()]
}

/// The real parts of a ball's numbers.
pub fn real_span(ball: &Ball, bits: u32) -> Span {
    [-1, 1].map(|side| Ratio::new((&ball.centre.re + &ball.radius * side, BigInt::one() << bits)))
}

pub fn is_within(inner: &Span, outer: &Span) -> bool {
    outer[0] <= inner[0] && inner[1] <= outer[1]
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.0 * &other.1).cmp(&(&other.0 * &self.1))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: Self) -> Ratio {
        Ratio::new((&self.0 * &other.1 + &other.0 * &self.1, &self.1 * &other.1))
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    fn sub(self, other: Self) -> Ratio {
        Ratio::new((&self.0 * &other.1 - &other.0 * &self.1, &self.1 * &other.1))
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: Self) -> Ratio {
        Ratio::new((&self.0 * &other.0, &self.1 * &other.1))
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        Ratio(-&self.0, self.1.clone())
    }
}
