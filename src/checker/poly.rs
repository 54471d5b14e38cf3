//! Schoolbook arithmetic on polynomials with Gaussian-integer coefficients.

use num_bigint::BigInt;
use num_traits::Zero;

use super::limits::{MAX_COEFFICIENTS, within};
use super::number::{self, Gaussian, real, sign, times, words};
use super::{Checked, Meter, require};
use crate::certificate::{Complex, Numeral};

/// Ascending coefficients, the last of which is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poly(Vec<Gaussian>);

impl Poly {
    pub fn new(mut ascending: Vec<Gaussian>) -> Self {
        while ascending.last().is_some_and(Zero::is_zero) {
            ascending.pop();
        }
        Self(ascending)
    }

    pub fn small(ascending: &[i64]) -> Self {
        Self::new(ascending.iter().map(|&c| real(c)).collect())
    }

    pub fn constant(value: Gaussian) -> Self {
        Self::new(vec![value])
    }

    pub fn read(descending: &[Complex<Numeral>]) -> Checked<Self> {
        within(descending.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
        Ok(Self::new(descending.iter().rev().map(number::gaussian).collect::<Checked<_>>()?))
    }

    pub fn read_real(descending: &[Numeral]) -> Checked<Self> {
        Self::read(&descending.iter().cloned().map(Complex::Real).collect::<Vec<_>>())
    }

    pub fn coefficients(&self) -> &[Gaussian] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_real(&self) -> bool {
        self.0.iter().all(|c| c.im.is_zero())
    }

    /// Zero for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Whether the degree is less than the other's, that of the zero polynomial being -∞.
    pub fn is_below(&self, other: &Self) -> bool {
        self.0.len() < other.0.len()
    }

    pub fn at(&self, power: usize) -> Gaussian {
        self.0.get(power).cloned().unwrap_or_else(Gaussian::zero)
    }

    pub fn lead(&self) -> Gaussian {
        self.at(self.degree())
    }

    /// The sign of a real polynomial towards +∞ (`direction` 1) or -∞ (`direction` -1).
    pub fn sign_at_infinity(&self, direction: i64) -> i64 {
        sign(&self.lead().re) * if self.degree() % 2 == 1 { direction } else { 1 }
    }

    pub fn value(&self, x: i64) -> Gaussian {
        self.0.iter().rev().fold(Gaussian::zero(), |sum, c| times(&sum, &real(x)) + c)
    }

    pub fn map(&self, change: impl Fn(usize, &Gaussian) -> Gaussian) -> Self {
        Self::new(self.0.iter().enumerate().map(|(k, c)| change(k, c)).collect())
    }

    /// p*(z) = zⁿ conj(p(1/conj z)), where n is the degree.
    pub fn mirror(&self) -> Self {
        Self::new(self.0.iter().rev().map(Gaussian::conj).collect())
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(k, c)| times(c, &real(k))).collect())
    }

    pub fn zeros_at_origin(&self) -> usize {
        self.0.iter().take_while(|c| c.is_zero()).count()
    }

    pub fn times_power(mut self, power: usize) -> Self {
        self.0.splice(..0, vec![Gaussian::zero(); power]);
        Self::new(self.0)
    }

    pub fn over_power(mut self, power: usize) -> Checked<Self> {
        require!(self.is_zero() || power <= self.zeros_at_origin(), "low terms do not cancel");
        self.0.drain(..power.min(self.0.len()));
        Ok(self)
    }

    /// The quotient by z - root, if there is no remainder.
    pub fn over_root(&self, root: i64) -> Option<Self> {
        let mut sums = self.0.clone();
        for k in (1..sums.len()).rev() {
            let carried = times(&sums[k], &real(root));
            sums[k - 1] = carried + &sums[k - 1];
        }
        Self::new(sums).over_power(1).ok()
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), Gaussian::zero());
        for (sum, c) in self.0.iter_mut().zip(&other.0) {
            sum.re += &c.re;
            sum.im += &c.im;
        }
        Self::new(self.0)
    }

    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|c| -c).collect())
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn words(&self) -> u128 {
        self.0.iter().map(words).sum()
    }

    pub fn widest(&self) -> u128 {
        self.0.iter().map(words).max().unwrap_or(0)
    }

    pub fn times(&self, other: &Self, meter: &Meter) -> Checked<Self> {
        let length = self.0.len() + other.0.len();
        within(length as u128, 2 * MAX_COEFFICIENTS as u128, "coefficients")?;
        let terms = || self.0.iter().enumerate().filter(|(_, c)| !c.is_zero());
        let work = terms().map(|(_, c)| words(c)).sum::<u128>() * other.words();
        meter.charge(work, length as u128 * (self.widest() + other.widest()))?;
        let mut product = vec![Gaussian::zero(); length];
        for (i, a) in terms() {
            for (sum, b) in product[i..].iter_mut().zip(&other.0) {
                *sum = times(a, b) + &*sum;
            }
        }
        Ok(Self::new(product))
    }

    pub fn scaled(&self, factor: &Gaussian, meter: &Meter) -> Checked<Self> {
        Self::constant(factor.clone()).times(self, meter)
    }

    pub fn over(&self, divisor: &BigInt, meter: &Meter) -> Checked<Self> {
        meter.charge(self.words() * words(&real(divisor.clone())), 0)?;
        Ok(Self(self.0.iter().map(|c| number::divide_exactly(c, divisor)).collect::<Checked<_>>()?))
    }

    /// vⁿ p(u/v), for an n that is at least the degree.
    pub fn substitute(&self, n: usize, u: &[i64], v: &[i64], meter: &Meter) -> Checked<Self> {
        self.composed(n, &[u, v].map(Self::small), meter)
    }

    /// The same, for any polynomials u and v.
    pub fn composed(&self, n: usize, [u, v]: &[Self; 2], meter: &Meter) -> Checked<Self> {
        require!(self.degree() <= n, "a degree is too high");
        let count = n as u128 + 1;
        let width = self.widest() + count / 64;
        meter.afford(count * count * self.widest() * (count / 256 + 8), count * width)?;
        let (mut sum, mut power) = (Self::constant(self.at(n)), Self::small(&[1]));
        for k in (0..n).rev() {
            power = v.times(&power, meter)?;
            sum = u.times(&sum, meter)?.plus(&power.scaled(&self.at(k), meter)?);
        }
        Ok(sum)
    }
}
