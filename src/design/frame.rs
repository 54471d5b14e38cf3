//! The way between exact coefficients and the floats of a search, which always works on the left
//! half-plane, with the frequency scaled so that the roots are near 1 in size.

use malachite::base::num::conversion::traits::FromSciString;
use malachite::{Integer, Rational};

use crate::algebra::list;
use crate::algebra::print::{float, rounded};
use crate::algebra::ring::fraction;
use crate::frequency::near::exponent;
use crate::model::budget::{Budget, Work};
use crate::model::system::integers_over;

pub type Exact = Vec<Rational>;

pub struct Frame<'a> {
    is_discrete: bool,
    /// The unit of frequency is 2 to this power.
    shift: i64,
    pub budget: &'a Budget,
}

/// The exponent of the largest coefficient.
pub fn size(p: &[Rational]) -> i64 {
    p.iter().filter(|c| **c != 0).map(exponent).max().unwrap_or(0)
}

pub fn lowered(p: &[Rational], size: i64) -> Vec<f64> {
    p.iter().map(|c| float(&(c >> size))).collect()
}

pub fn exact(p: &[f64]) -> Exact {
    p.iter().map(|c| Rational::try_from(*c).unwrap_or_default()).collect()
}

pub fn short(value: &Rational, digits: u64) -> Rational {
    Rational::from_sci_string(&rounded(value, digits)).unwrap_or_default()
}

/// Without zeros at the top.
pub fn trimmed(mut p: Exact) -> Exact {
    p.truncate(p.iter().rposition(|c| *c != 0).map_or(0, |top| top + 1));
    p
}

impl<'a> Frame<'a> {
    /// For these polynomials, all of one formal degree.
    pub fn new(is_discrete: bool, polynomials: &[Exact], budget: &'a Budget) -> Work<Self> {
        let (unscaled, mut logarithm, mut count) = (Self { is_discrete, shift: 0, budget }, 0, 0);
        for p in polynomials {
            let own = trimmed(unscaled.inward(p, p.len() - 1)?);
            if let Some(low) = own.iter().position(|c| *c != 0) {
                logarithm += exponent(&own[low]) - exponent(&own[own.len() - 1]);
                count += own.len() - 1 - low;
            }
        }
        Ok(Self { shift: (logarithm as f64 / count.max(1) as f64).round() as i64, ..unscaled })
    }

    fn substituted(&self, p: &[Rational], [u, v]: [[Integer; 2]; 2]) -> Work<Exact> {
        let (integers, common) = integers_over(p);
        let image = list::composed(&integers, &u, &v, self.budget)?;
        Ok(image.into_iter().map(|c| Rational::from_integers(c, common.clone())).collect())
    }

    /// The image of a polynomial with this formal degree, up to a positive factor for that degree.
    pub fn inward(&self, p: &[Rational], degree: usize) -> Work<Exact> {
        let (a, b) = fraction(&(Rational::from(1) << self.shift));
        let mut padded = p.to_vec();
        padded.resize(degree + 1, 0.into());
        self.substituted(
            &padded,
            if self.is_discrete {
                [[b.clone(), a.clone()], [b, -a]]
            } else {
                [[0.into(), a], [b, 0.into()]]
            },
        )
    }

    /// The way back, up to such a factor too.
    pub fn outward(&self, p: &[Rational]) -> Work<Exact> {
        let (a, b) = fraction(&(Rational::from(1) << self.shift));
        self.substituted(
            p,
            if self.is_discrete {
                [[-&b, b], [a.clone(), a]]
            } else {
                [[0.into(), b], [a, 0.into()]]
            },
        )
    }
}
