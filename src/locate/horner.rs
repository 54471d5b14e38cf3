//! Horner's rule in fixed point, with a bound on its error. The rounding is the format's.

use malachite::base::num::arithmetic::traits::{
    CeilingSqrt, CheckedLogBase2, DivRem, DivRound, ShrRound,
};
use malachite::base::rounding_modes::RoundingMode;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural};

use crate::algebra::dense::Poly;
use crate::algebra::ring::{Ring, Scalar};

/// A complex number over a positive integer.
pub struct Point {
    top: GaussianInteger,
    /// At least |top|.
    size: Integer,
    scale: Integer,
    /// If the scale is a power of two, a shift divides by it.
    twos: Option<u64>,
}

impl Point {
    pub fn new(top: GaussianInteger, scale: Natural) -> Self {
        Self {
            size: top.norm().ceiling_sqrt(),
            top,
            twos: scale.checked_log_base_2(),
            scale: scale.into(),
        }
    }

    /// The quotient toward zero, and whether it is inexact.
    fn divide(&self, value: Integer) -> (Integer, bool) {
        match self.twos {
            Some(twos) => {
                let (quotient, error) = value.shr_round(twos, RoundingMode::Down);
                (quotient, error.is_ne())
            }
            None => {
                let (quotient, rest) = value.div_rem(&self.scale);
                (quotient, rest != 0)
            }
        }
    }

    /// 2ᵇⁱᵗˢ·f at the point, and a bound on the error.
    pub fn value(&self, f: &Poly<GaussianInteger>, bits: u32) -> (GaussianInteger, Integer) {
        let (mut sum, mut error) = (GaussianInteger::zero(), Integer::zero());
        for c in f.coefficients().iter().rev() {
            let product = sum.times(&self.top);
            let ((re, re_lost), (im, im_lost)) =
                (self.divide(product.real), self.divide(product.imaginary));
            sum = GaussianInteger::from_parts(re + (&c.real << bits), im + (&c.imaginary << bits));
            let carried = match self.twos {
                Some(twos) => (error * &self.size).shr_round(twos, RoundingMode::Ceiling).0,
                None => (error * &self.size).div_round(&self.scale, RoundingMode::Ceiling).0,
            };
            error = carried + Integer::from(u8::from(re_lost) + u8::from(im_lost));
        }
        (sum, error)
    }
}
