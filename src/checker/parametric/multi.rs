//! Schoolbook arithmetic on polynomials in the parameters, with Gaussian-integer coefficients.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::certificate::Powers;
use crate::checker::limits::{MAX_EXPONENT, within};
use crate::checker::number::{self, Fraction, Gaussian, real, sign, words};
use crate::checker::poly::Poly;
use crate::checker::{Checked, Meter, Rejection, require};

/// The cost of finding a term in the tree, in word operations.
const LOOKUP: u128 = 400;

/// Exponents have no trailing zeros, so their order is lexicographic. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Multi(BTreeMap<Vec<u32>, Gaussian>);

fn exponent(exponents: &[u32], parameter: usize) -> u32 {
    exponents.get(parameter).copied().unwrap_or(0)
}

impl FromIterator<(Vec<u32>, Gaussian)> for Multi {
    fn from_iter<I: IntoIterator<Item = (Vec<u32>, Gaussian)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(exponents, c)| sum.add_term(exponents, c));
        sum
    }
}

impl Multi {
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::scalar(real(value))
    }

    pub fn scalar(value: Gaussian) -> Self {
        Self::from_iter([(vec![], value)])
    }

    /// From ascending coefficients in a parameter that they lack.
    pub fn from_coefficients(list: &[Self], parameter: usize) -> Self {
        let raised = |k: u32, exponents: &[u32]| {
            (0..exponents.len().max(parameter + 1))
                .map(|v| if v == parameter { k } else { exponent(exponents, v) })
                .collect()
        };
        (0..)
            .zip(list)
            .flat_map(|(k, c)| {
                c.terms().map(move |(exponents, c)| (raised(k, exponents), c.clone()))
            })
            .collect()
    }

    /// From ascending coefficients in the first parameter.
    pub fn univariate(coefficients: &[BigInt]) -> Self {
        (0..).zip(coefficients).map(|(k, c)| (vec![k], real(c.clone()))).collect()
    }

    fn add_term(&mut self, mut exponents: Vec<u32>, c: Gaussian) {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        let sum = self.0.remove(&exponents).unwrap_or_else(Gaussian::zero) + c;
        if !sum.is_zero() {
            self.0.insert(exponents, sum);
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Vec<u32>, &Gaussian)> {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_real(&self) -> bool {
        self.0.values().all(|c| c.im.is_zero())
    }

    /// The coefficient of the greatest monomial.
    pub fn lead(&self) -> Gaussian {
        self.0.values().next_back().cloned().unwrap_or_else(Gaussian::zero)
    }

    pub fn lead_sign(&self) -> i64 {
        sign(&self.lead().re)
    }

    pub fn degree(&self, parameter: usize) -> u32 {
        self.0.keys().map(|exponents| exponent(exponents, parameter)).max().unwrap_or(0)
    }

    /// One more than the index of the last parameter that occurs.
    pub fn width(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    pub fn words(&self) -> u128 {
        self.0.iter().map(|(exponents, c)| words(c) + exponents.len() as u128).sum()
    }

    pub fn map(&self, change: impl Fn(&Gaussian) -> Gaussian) -> Self {
        self.terms().map(|(exponents, c)| (exponents.clone(), change(c))).collect()
    }

    /// The parameters are real.
    pub fn conj(&self) -> Self {
        self.map(Gaussian::conj)
    }

    pub fn negated(&self) -> Self {
        self.map(|c| -c.clone())
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.terms().for_each(|(exponents, c)| self.add_term(exponents.clone(), c.clone()));
        self
    }

    /// Adds the product of one term with `other`.
    fn add_multiple(
        &mut self,
        (exponents, c): (&[u32], &Gaussian),
        other: &Self,
        meter: &Meter,
    ) -> Checked<()> {
        let size = words(c) + exponents.len() as u128;
        let held = self.0.len() as u128 * (size + other.words() / other.0.len().max(1) as u128);
        meter.charge(
            size * other.words() + LOOKUP * other.0.len() as u128,
            held + size * other.0.len() as u128,
        )?;
        for (others, d) in other.terms() {
            let sum: Vec<u32> = (0..exponents.len().max(others.len()))
                .map(|v| exponent(exponents, v) + exponent(others, v))
                .collect();
            within(
                sum.iter().copied().max().unwrap_or(0).into(),
                MAX_EXPONENT.into(),
                "in an exponent",
            )?;
            self.add_term(sum, number::times(c, d));
        }
        Ok(())
    }

    pub fn times(&self, other: &Self, meter: &Meter) -> Checked<Self> {
        let mut product = Self::default();
        meter.charge(LOOKUP, 0)?;
        self.terms()
            .try_for_each(|(exponents, c)| product.add_multiple((exponents, c), other, meter))?;
        Ok(product)
    }

    pub fn norm(&self, meter: &Meter) -> Checked<Self> {
        self.times(&self.conj(), meter)
    }

    /// (a·b - c·d)/divisor, where the divisor is real and the division must be exact.
    pub fn cross([a, b, c, d]: [&Self; 4], divisor: &Self, meter: &Meter) -> Checked<Self> {
        let quotient =
            a.times(b, meter)?.plus(&c.negated().times(d, meter)?).over(divisor, meter)?;
        quotient.ok_or_else(|| Rejection::new("the division leaves a remainder"))
    }

    /// The quotient by a real polynomial, if it is exact over the integers.
    pub fn over(mut self, divisor: &Self, meter: &Meter) -> Checked<Option<Self>> {
        let Some((top, lead)) = divisor.0.last_key_value().filter(|_| divisor.is_real()) else {
            return Err(Rejection::new("the divisor is zero or not real"));
        };
        let mut quotient = Self::default();
        while let Some((exponents, c)) = self.0.last_key_value() {
            let shift = (0..exponents.len().max(top.len()))
                .map(|v| exponent(exponents, v).checked_sub(exponent(top, v)));
            let (Some(shift), Ok(factor)) =
                (shift.collect::<Option<Vec<_>>>(), number::divide_exactly(c, &lead.re))
            else {
                return Ok(None);
            };
            meter.afford(0, (quotient.0.len() as u128 + 1) * words(&factor))?;
            self.add_multiple((&shift, &-factor.clone()), divisor, meter)?;
            quotient.add_term(shift, factor);
        }
        Ok(Some(quotient))
    }

    /// Ascending coefficients in one parameter, each a polynomial in the others.
    pub fn coefficients_in(&self, parameter: usize, meter: &Meter) -> Checked<Vec<Self>> {
        let length = self.degree(parameter) as usize + 1;
        meter.charge(8 * length as u128 + LOOKUP * self.words(), 0)?;
        let mut coefficients = vec![Self::default(); length];
        for (exponents, c) in self.terms() {
            let others =
                exponents.iter().enumerate().map(|(v, &e)| if v == parameter { 0 } else { e });
            coefficients[exponent(exponents, parameter) as usize]
                .add_term(others.collect(), c.clone());
        }
        Ok(coefficients)
    }
}

/// The values at a point, all times the same positive integer: each denominator to the highest
/// power of its parameter. The point has a value for every parameter that occurs.
pub fn values(list: &[Multi], point: &[Fraction], meter: &Meter) -> Checked<Vec<Gaussian>> {
    let degrees: Vec<u32> =
        (0..point.len()).map(|v| list.iter().map(|p| p.degree(v)).max().unwrap_or(0)).collect();
    let size = |((p, q), &degree): (&Fraction, &u32)| {
        u128::from(p.bits().max(q.bits())) * u128::from(degree) / 64 + 8
    };
    let size: u128 = point.iter().zip(&degrees).map(size).sum();
    let terms: u128 = list.iter().map(|p| p.0.len() as u128 + 1).sum();
    let stored: u128 = list.iter().map(Multi::words).sum();
    meter.charge(size * (stored + terms * size), stored + list.len() as u128 * size)?;
    let term = |(exponents, c): (&Vec<u32>, &Gaussian)| {
        let power = |(v, (p, q)): (usize, &Fraction)| {
            p.pow(exponent(exponents, v)) * q.pow(degrees[v] - exponent(exponents, v))
        };
        number::times(
            c,
            &real(point.iter().enumerate().map(power).fold(BigInt::one(), |a, b| a * b)),
        )
    };
    Ok(list.iter().map(|p| p.terms().map(term).sum()).collect())
}

pub fn from_poly(p: &Poly) -> Multi {
    (0..).zip(p.coefficients()).map(|(k, c)| (vec![k], c.clone())).collect()
}

/// The list where each parameter is its entry of `map` over the last entry, all times that
/// denominator to the highest total degree. The map has an entry for every parameter that occurs.
pub fn composed(list: &[Multi], map: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    let total = |exponents: &[u32]| exponents.iter().sum::<u32>();
    let degree = list
        .iter()
        .flat_map(Multi::terms)
        .map(|(exponents, _)| total(exponents))
        .max()
        .unwrap_or(0);
    let (mut powers, mut composed, mut held) =
        (vec![vec![Multi::constant(1)]; map.len()], Vec::new(), 0);
    for p in list {
        let mut sum = Multi::default();
        for (exponents, c) in p.terms() {
            let mut term = Multi::scalar(c.clone());
            let factors = exponents
                .iter()
                .copied()
                .enumerate()
                .chain([(map.len() - 1, degree - total(exponents))]);
            for (v, exponent) in factors.filter(|&(_, exponent)| exponent > 0) {
                while powers[v].len() <= exponent as usize {
                    let next = powers[v][powers[v].len() - 1].times(&map[v], meter)?;
                    held += next.words();
                    meter.afford(0, held)?;
                    powers[v].push(next);
                }
                term = term.times(&powers[v][exponent as usize], meter)?;
            }
            let replaced: u128 = term
                .terms()
                .filter_map(|(exponents, _)| {
                    Some(words(sum.0.get(exponents)?) + exponents.len() as u128)
                })
                .sum();
            held += term.words().saturating_sub(replaced);
            meter.charge(term.words() + replaced + LOOKUP * term.0.len() as u128, held)?;
            sum = sum.plus(&term);
        }

        composed.push(sum);
    }
    Ok(composed)
}

/// Whether one list is the other times a nonzero constant, neither being all zero.
pub fn proportional(a: &[Multi], b: &[Multi], meter: &Meter) -> Checked<bool> {
    let Some((x, y)) = a.iter().zip(b).find(|(x, y)| !x.is_zero() && !y.is_zero()) else {
        return Ok(false);
    };
    let [x, y] = [x, y].map(|p| Multi::scalar(p.lead()));
    for (p, q) in a.iter().zip(b) {
        if y.times(p, meter)? != x.times(q, meter)? {
            return Ok(false);
        }
    }
    Ok(a.len() == b.len())
}

/// The product that `powers` names.
pub fn product(factors: &[Multi], powers: &Powers, meter: &Meter) -> Checked<Multi> {
    let mut product = Multi::constant(1);
    for &[index, exponent] in powers {
        let factor =
            factors.get(index).ok_or_else(|| Rejection::new("a factor's index is out of range"))?;
        require!(
            (1..=MAX_EXPONENT as usize).contains(&exponent),
            "a factor's exponent is zero or too large"
        );
        for _ in 0..exponent {
            product = factor.times(&product, meter)?;
        }
    }
    Ok(product)
}

/// Requires that `target` is a nonzero constant times the product, and returns the product.
pub fn require_factors(
    target: &Multi,
    factors: &[Multi],
    powers: &Powers,
    meter: &Meter,
) -> Checked<Multi> {
    // Comparing degrees first refuses a wrong exponent before it is expanded.
    for parameter in 0..factors.iter().chain([target]).map(Multi::width).max().unwrap_or(0) {
        meter.charge(factors.iter().map(Multi::words).sum(), 0)?;
        require!(
            degree_of_product(factors, powers, parameter) == u128::from(target.degree(parameter)),
            "the factors have another product"
        );
    }
    let product = product(factors, powers, meter)?;
    require!(
        proportional(std::slice::from_ref(target), std::slice::from_ref(&product), meter)?,
        "the factors have another product"
    );
    Ok(product)
}

pub fn degree_of_product(factors: &[Multi], powers: &Powers, parameter: usize) -> u128 {
    let degrees: Vec<u32> = factors.iter().map(|factor| factor.degree(parameter)).collect();
    powers
        .iter()
        .map(|&[index, exponent]| {
            u128::from(degrees.get(index).copied().unwrap_or(0)) * exponent as u128
        })
        .sum()
}
