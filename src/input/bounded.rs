//! Polynomial arithmetic that refuses a result, before computing it, if it would pass a limit.

use std::cell::Cell;

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use crate::algebra::ring::{Ring, Scalar, content, fraction};
use crate::algebra::sparse::Sparse;
use crate::model::error::Error;
use crate::model::limits::{
    MAX_COEFFICIENT_BITS, MAX_DEGREE, MAX_EXPANDED_BITS, MAX_EXPANSION_WORK, MAX_TERMS,
};

/// A polynomial with rational coefficients, as one with integer coefficients over a positive integer.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub poly: Sparse,
    pub divisor: Integer,
    /// An upper bound on the bits of all coefficients together, so that sums need not count them.
    size: u64,
}

impl Scaled {
    pub fn new(poly: Sparse, divisor: Integer) -> Self {
        Self { size: poly.terms().map(|(_, c)| c.bits()).sum(), poly, divisor }
    }

    pub fn one() -> Self {
        Self::new(Sparse::one(), Integer::one())
    }

    pub fn rational(value: Rational) -> Self {
        let (numerator, denominator) = fraction(&value);
        Self::new(Sparse::from_integer(numerator), denominator)
    }

    /// divisor/value, for a value that is not zero.
    pub fn reciprocal(value: &GaussianInteger, divisor: &Integer) -> Self {
        let top = value.conj().map_parts(|part| part * divisor);
        let bottom = GaussianInteger::from_integer(value.norm());
        let common = GaussianInteger::from_integer(content([&top, &bottom]));
        Self::new(Sparse::constant(top.over(&common)), bottom.over(&common).real)
    }

    pub fn as_real_constant(&self) -> Option<Rational> {
        let value = self.poly.as_constant().filter(Scalar::is_real)?;
        Some(Rational::from_integers_ref(value.re(), &self.divisor))
    }

    pub fn is_one(&self) -> bool {
        self.divisor == 1 && self.poly.term_count() == 1 && self.poly == Sparse::one()
    }

    pub fn negated(self) -> Self {
        Self { poly: self.poly.negated(), ..self }
    }
}

pub fn check_degree(low: i64, high: i64) -> Result<(), Error> {
    if high.max(0).saturating_sub(low.min(0)) > MAX_DEGREE {
        return Err(Error::limit(format!("the degree is over the limit of {MAX_DEGREE}")));
    }
    Ok(())
}

pub fn check_size(terms: u64, widest: u64, total: u64) -> Result<(), Error> {
    let (amount, what) = if widest > MAX_COEFFICIENT_BITS {
        (MAX_COEFFICIENT_BITS, "bits in a coefficient")
    } else if terms > MAX_TERMS {
        (MAX_TERMS, "terms")
    } else if total > MAX_EXPANDED_BITS {
        (MAX_EXPANDED_BITS, "bits in all")
    } else {
        return Ok(());
    };
    Err(Error::limit(format!("expanded, this is over the limit of {amount} {what}")))
}

#[derive(Default)]
pub struct Bounded {
    work: Cell<u64>,
}

/// Rough costs, in word operations, of handling a term and of producing a word of a long product.
const TERM_COST: u64 = 400;
const WORD_COST: u64 = 200;

impl Bounded {
    pub fn charge(&self, terms: u64, bits: u64) -> Result<(), Error> {
        let cost = terms.saturating_mul(TERM_COST + bits / 64 * WORD_COST.min(bits / 256 + 1));
        self.work.set(self.work.get().saturating_add(cost));
        if self.work.get() > MAX_EXPANSION_WORK {
            return Err(Error::limit(format!(
                "expanding this is over the limit of {MAX_EXPANSION_WORK} word operations"
            )));
        }
        Ok(())
    }

    pub fn times(&self, a: Scaled, b: &Scaled) -> Result<Scaled, Error> {
        if b.is_one() {
            return Ok(a);
        }
        let (p, q) = (&a.poly, &b.poly);
        let variables = p.variable_count().max(q.variable_count());
        for ((low, high), (other_low, other_high)) in
            p.spans(variables).into_iter().zip(q.spans(variables))
        {
            check_degree(low + other_low, high + other_high)?;
        }
        let pairs = p.term_count() as u64 * q.term_count() as u64;
        let (terms, bits) = (pairs.min(p.product_box(q)), p.bits() + q.bits());
        check_size(
            terms,
            bits.max(a.divisor.bits() + b.divisor.bits()),
            terms.saturating_mul(bits),
        )?;
        self.charge(
            if p.multiplies_densely(q) { 2 * terms } else { pairs },
            bits + a.divisor.bits(),
        )?;
        // A term in many names takes as long as several in few.
        self.charge(terms.saturating_mul(variables as u64 / 8), 0)?;
        Ok(Scaled::new(p.times(q), a.divisor * &b.divisor))
    }

    /// Rewrites both over their least common divisor.
    pub fn align(&self, a: Scaled, b: Scaled) -> Result<(Scaled, Scaled), Error> {
        self.charge(8, a.divisor.bits() + b.divisor.bits())?;
        let common = Integer::from(a.divisor.unsigned_abs_ref().lcm(b.divisor.unsigned_abs_ref()));
        let widen = |x: Scaled| {
            let factor = common.clone().over(&x.divisor);
            self.times(x, &Scaled::new(Sparse::from_integer(factor.clone()), factor))
        };
        Ok((widen(a)?, widen(b)?))
    }

    pub fn plus(&self, a: Scaled, b: Scaled) -> Result<Scaled, Error> {
        let (a, b) = if a.divisor == b.divisor { (a, b) } else { self.align(a, b)? };
        let (long, short) =
            if a.poly.term_count() >= b.poly.term_count() { (a, b) } else { (b, a) };
        self.charge(short.poly.term_count() as u64, 0)?;
        let sum = Scaled {
            size: long.size + short.size,
            poly: long.poly.plus(&short.poly),
            divisor: long.divisor,
        };
        check_size(sum.poly.term_count() as u64, 0, sum.size)?;
        Ok(sum)
    }

    pub fn power(&self, base: &Scaled, exponent: u64) -> Result<Scaled, Error> {
        let times_exponent = |e: i64| e.saturating_mul(exponent.min(i64::MAX as u64) as i64);
        for variable in 0..base.poly.variable_count() {
            let (low, high) = base.poly.span(variable);
            check_degree(times_exponent(low), times_exponent(high))?;
        }
        if let [(monomial, c)] = base.poly.terms().take(2).collect::<Vec<_>>()[..]
            && *c == GaussianInteger::one()
            && base.divisor == 1
        {
            let raised = monomial.combine(monomial, |e, _| times_exponent(e));
            return Ok(Scaled::new(Sparse::term(raised, c.clone()), Integer::one()));
        }
        let mut result = Scaled::one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = self.times(result.clone(), &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.times(result, base)?;
            }
        }
        Ok(result)
    }
}
