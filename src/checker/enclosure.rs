//! Intervals with rational ends, rounded outward, up to square roots and angles
//! (`proofs/frequency.md`).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::limits::{MAX_SHIFT, within};
use super::number::{Fraction, fraction};
use super::parametric::real_roots::compare;
use super::{Checked, Meter, require};
use crate::certificate::Numeral;

/// The lower end, then the upper.
pub type Enclosure = [Fraction; 2];

pub fn exactly(value: impl Into<BigInt>) -> Enclosure {
    let value = (value.into(), BigInt::one());
    [value.clone(), value]
}

pub fn read([low, high]: &[Numeral; 2]) -> Checked<Enclosure> {
    let ends = [fraction(low)?, fraction(high)?];
    require!(compare(&ends[0], &ends[1]).is_le(), "two bounds are in the wrong order");
    Ok(ends)
}

pub fn negated([low, high]: &Enclosure) -> Enclosure {
    [high, low].map(|(p, q)| (-p, q.clone()))
}

pub fn is_within(inner: &Enclosure, outer: &Enclosure) -> bool {
    compare(&outer[0], &inner[0]).is_le() && compare(&inner[1], &outer[1]).is_le()
}

/// An enclosure of the least of the numbers, if there is any.
pub fn least(all: &[Enclosure]) -> Option<Enclosure> {
    let end =
        |side: usize| all.iter().map(|ends| &ends[side]).min_by(|a, b| compare(a, b)).cloned();
    Some([end(0)?, end(1)?])
}

pub struct Arithmetic<'a> {
    /// The significant bits that each end keeps.
    bits: u64,
    meter: &'a Meter,
}

impl<'a> Arithmetic<'a> {
    pub fn new(bits: u32, meter: &'a Meter) -> Checked<Self> {
        within(bits.into(), MAX_SHIFT, "bits of precision")?;
        Ok(Self { bits: bits.into(), meter })
    }

    fn rounded(&self, [low, high]: Enclosure) -> Checked<Enclosure> {
        let end = |(p, q): Fraction, is_upper: bool| {
            let size = u128::from(p.bits() + q.bits() + self.bits) / 64 + 8;
            self.meter.charge(16 * size * size, 64 * size)?;
            let shift = (self.bits + q.bits()).saturating_sub(p.bits()) * u64::from(!p.is_zero());
            let top = p << shift;
            Ok((
                if is_upper { top.div_ceil(&q) } else { top.div_floor(&q) },
                BigInt::one() << shift,
            ))
        };
        Ok([end(low, false)?, end(high, true)?])
    }

    pub fn sum(&self, a: &Enclosure, b: &Enclosure) -> Checked<Enclosure> {
        self.rounded([0, 1].map(|side| {
            (&a[side].0 * &b[side].1 + &b[side].0 * &a[side].1, &a[side].1 * &b[side].1)
        }))
    }

    pub fn product(&self, a: &Enclosure, b: &Enclosure) -> Checked<Enclosure> {
        let mut all =
            [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| (&a[i].0 * &b[j].0, &a[i].1 * &b[j].1));
        all.sort_by(compare);
        let [low, _, _, high] = all;
        self.rounded([low, high])
    }

    pub fn quotient(&self, a: &Enclosure, [low, high]: &Enclosure) -> Checked<Enclosure> {
        require!(low.0.is_positive(), "an enclosure is too wide to divide by");
        self.product(a, &[high, low].map(|(p, q)| (q.clone(), p.clone())))
    }

    /// Of a number that is known not to be negative.
    pub fn square_root(&self, a: &Enclosure) -> Checked<Enclosure> {
        let end = |(p, q): &Fraction, is_upper: bool| {
            let square = (p.max(&BigInt::zero()) * q) << (2 * self.bits);
            let root = square.sqrt();
            (&root + u8::from(is_upper && &root * &root != square), q << self.bits)
        };
        let [low, high] = self.rounded(a.clone())?;
        self.rounded([end(&low, false), end(&high, true)])
    }

    /// For ascending coefficients.
    pub fn value(&self, f: &[BigInt], x: &Enclosure) -> Checked<Enclosure> {
        f.iter()
            .rev()
            .try_fold(exactly(0), |sum, c| self.sum(&self.product(&sum, x)?, &exactly(c.clone())))
    }

    /// The tangent of half the angle of (x, y).
    fn halved(&self, x: &Enclosure, y: &Enclosure) -> Checked<Enclosure> {
        let length = self.square_root(&self.sum(&self.product(x, x)?, &self.product(y, y)?)?)?;
        self.quotient(y, &self.sum(&length, x)?)
    }

    pub fn pi(&self) -> Checked<Enclosure> {
        self.product(&exactly(4), &self.angle(&exactly(1), &exactly(1))?)
    }

    /// The angle of (x, y), above -π and at most π.
    pub fn angle(&self, x: &Enclosure, y: &Enclosure) -> Checked<Enclosure> {
        if x[1].0.is_negative() {
            require!(
                !y[0].0.is_negative() || y[1].0.is_negative(),
                "an enclosure is too wide to show a sign"
            );
            let half_turn = if y[1].0.is_negative() { negated(&self.pi()?) } else { self.pi()? };
            return self.sum(&half_turn, &negated(&self.angle(&negated(x), y)?));
        }
        let tangent =
            (0..3).try_fold(self.halved(x, y)?, |tangent, _| self.halved(&exactly(1), &tangent))?;
        require!(
            is_within(&tangent, &[(-BigInt::one(), BigInt::one()), (BigInt::one(), BigInt::one())]),
            "an enclosure is too wide for an angle"
        );
        // The series alternates with shrinking terms, so its rest lies between 0 and the next term.
        let (step, terms) = (negated(&self.product(&tangent, &tangent)?), self.bits / 6 + 1);
        let (mut total, mut power) = (exactly(0), tangent);
        for k in 0..terms {
            total = self.sum(&total, &self.quotient(&power, &exactly(2 * k + 1))?)?;
            power = self.product(&power, &step)?;
        }
        let share = [(BigInt::zero(), BigInt::one()), (BigInt::one(), BigInt::one())];
        self.product(&exactly(16), &self.sum(&total, &self.product(&power, &share)?)?)
    }

    /// The same in degrees, which is exact on the real axis.
    pub fn degrees(&self, x: &Enclosure, y: &Enclosure) -> Checked<Enclosure> {
        if y.iter().all(|(p, _)| p.is_zero()) && x[1].0.is_negative() {
            return Ok(exactly(180));
        }
        self.quotient(&self.product(&self.angle(x, y)?, &exactly(180))?, &self.pi()?)
    }
}
