//! The coefficient rings that the recursions are generic over.

use std::fmt::Debug;

use malachite::base::num::arithmetic::traits::{
    Abs, Conjugate, DivExact, DivRem, DivisibleBy, Gcd, MulIPow, Sign,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural, Rational};

/// An integral domain with exact division and a conjugation, which may be trivial.
pub trait Ring: Clone + Debug + PartialEq {
    fn from_integer(value: Integer) -> Self;
    fn is_zero(&self) -> bool;
    fn plus(self, other: &Self) -> Self;
    fn minus(self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(self) -> Self;
    /// The caller knows that the division is exact.
    fn over(self, divisor: &Self) -> Self;
    fn conj(&self) -> Self;
    /// The size of the largest integer in it.
    fn bits(&self) -> u64;

    fn small(value: i64) -> Self {
        Self::from_integer(value.into())
    }

    fn zero() -> Self {
        Self::small(0)
    }

    fn one() -> Self {
        Self::small(1)
    }

    /// a·b - c·d.
    fn cross(a: &Self, b: &Self, c: &Self, d: &Self) -> Self {
        a.times(b).minus(&c.times(d))
    }
}

/// The integers or the Gaussian integers.
pub trait Scalar: Ring {
    const REAL: bool;
    /// For the integers, `im` must be zero.
    fn from_parts(re: Integer, im: Integer) -> Self;
    fn re(&self) -> &Integer;
    fn im(&self) -> &Integer;
    fn gcd(&self, other: &Self) -> Self;
    fn checked_over(&self, divisor: &Self) -> Option<Self>;

    fn map_parts(&self, change: impl Fn(&Integer) -> Integer) -> Self {
        Self::from_parts(change(self.re()), change(self.im()))
    }

    fn is_real(&self) -> bool {
        *self.im() == 0
    }

    fn norm(&self) -> Integer {
        self.re() * self.re() + self.im() * self.im()
    }

    fn to_gaussian(&self) -> GaussianInteger {
        GaussianInteger::from_parts(self.re().clone(), self.im().clone())
    }

    /// The product with iᵗᵘʳⁿˢ.
    fn turned(&self, turns: usize) -> GaussianInteger {
        self.to_gaussian().mul_i_pow(turns as u64)
    }
}

pub fn sign(value: &Integer) -> i64 {
    value.sign() as i64
}

pub fn abs(value: &Integer) -> Integer {
    value.abs()
}

/// The greatest positive integer that divides every part, or 1 if all are zero.
pub fn content<'a, T: Scalar + 'a>(values: impl IntoIterator<Item = &'a T>) -> Integer {
    let mut common = Natural::ZERO;
    for part in values.into_iter().flat_map(|value| [value.re(), value.im()]) {
        let size = part.unsigned_abs_ref();
        if !size.divisible_by(&common) {
            common = common.gcd(size);
        }
        if common == 1 {
            break;
        }
    }
    common.max(Natural::ONE).into()
}

macro_rules! ring_operations {
    () => {
        fn from_integer(value: Integer) -> Self {
            value.into()
        }

        fn is_zero(&self) -> bool {
            *self == Self::ZERO
        }

        fn plus(self, other: &Self) -> Self {
            self + other
        }

        fn minus(self, other: &Self) -> Self {
            self - other
        }

        fn times(&self, other: &Self) -> Self {
            #[cfg(feature = "gmp")]
            if let Some(product) = super::gmp::product(self, other) {
                return product;
            }
            self * other
        }

        fn negated(self) -> Self {
            -self
        }

        fn over(self, divisor: &Self) -> Self {
            debug_assert!(self.checked_over(divisor).is_some(), "inexact division");
            #[cfg(feature = "gmp")]
            if let Some(quotient) = super::gmp::exact_quotient(&self, divisor) {
                return quotient;
            }
            if *divisor == Self::ONE { self } else { self.div_exact(divisor) }
        }

        fn bits(&self) -> u64 {
            self.re().significant_bits().max(self.im().significant_bits())
        }
    };
}

macro_rules! euclidean_operations {
    () => {
        fn checked_over(&self, divisor: &Self) -> Option<Self> {
            let (quotient, remainder) = self.div_rem(divisor);
            remainder.is_zero().then_some(quotient)
        }
    };
}

impl Ring for Integer {
    ring_operations!();

    fn conj(&self) -> Self {
        self.clone()
    }
}

impl Ring for GaussianInteger {
    ring_operations!();

    fn conj(&self) -> Self {
        self.conjugate()
    }
}

impl Scalar for Integer {
    const REAL: bool = true;
    euclidean_operations!();

    fn from_parts(re: Integer, im: Integer) -> Self {
        debug_assert!(im == 0, "a real computation met a complex number");
        re
    }

    fn re(&self) -> &Integer {
        self
    }

    fn im(&self) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        &ZERO
    }

    fn gcd(&self, other: &Self) -> Self {
        Gcd::gcd(self.unsigned_abs_ref(), other.unsigned_abs_ref()).into()
    }
}

impl Scalar for GaussianInteger {
    const REAL: bool = false;
    euclidean_operations!();

    fn from_parts(real: Integer, imaginary: Integer) -> Self {
        Self { real, imaginary }
    }

    fn re(&self) -> &Integer {
        &self.real
    }

    fn im(&self) -> &Integer {
        &self.imaginary
    }

    fn gcd(&self, other: &Self) -> Self {
        Gcd::gcd(self, other)
    }
}

/// A numerator and a positive denominator.
pub fn fraction(value: &Rational) -> (Integer, Integer) {
    (
        Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref()),
        value.denominator_ref().into(),
    )
}
