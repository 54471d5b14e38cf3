//! With the feature `gmp`, the long products and exact quotients of [`Ring`](super::ring::Ring).
//!
//! The prover keeps its one integer type. Copying a number's words to GMP and back takes linear
//! time, which a long operation repays and a short one does not.

use malachite::{Integer, Natural};
use rug::integer::Order;

use super::ring::Scalar;

const LEAST_BITS: u64 = 1536;

fn to_gmp(x: &Integer) -> rug::Integer {
    let size = rug::Integer::from_digits(x.unsigned_abs_ref().as_limbs_asc(), Order::Lsf);
    if *x < 0 { -size } else { size }
}

fn from_gmp(x: &rug::Integer) -> Integer {
    Integer::from_sign_and_abs(*x >= 0, Natural::from_owned_limbs_asc(x.to_digits(Order::Lsf)))
}

/// `None` unless both are long, and `b` is real.
fn by_parts<T: Scalar>(
    a: &T,
    b: &T,
    operation: impl Fn(rug::Integer, &rug::Integer) -> rug::Integer,
) -> Option<T> {
    let b = (a.bits().min(b.bits()) >= LEAST_BITS && b.is_real()).then(|| to_gmp(b.re()))?;
    Some(a.map_parts(|part| {
        if *part == 0 { part.clone() } else { from_gmp(&operation(to_gmp(part), &b)) }
    }))
}

pub fn product<T: Scalar>(a: &T, b: &T) -> Option<T> {
    by_parts(a, b, |a, b| a * b)
}

pub fn exact_quotient<T: Scalar>(a: &T, b: &T) -> Option<T> {
    by_parts(a, b, rug::Integer::div_exact)
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;
    use malachite::gaussian_integer::GaussianInteger;

    use super::*;

    #[test]
    fn both_libraries_agree() {
        let long = |base: i32| Integer::from(base).pow(2001);
        for (a, b) in [(3, 5), (-3, 7), (11, -2), (-6, -10)] {
            assert_eq!(product(&long(a), &long(b)), Some(long(a * b)));
            assert_eq!(exact_quotient(&long(a * b), &long(b)), Some(long(a)));
            let complex =
                |scale: i32| GaussianInteger::from_parts(long(a * scale), long(13 * scale));
            assert_eq!(product(&complex(1), &long(b).into()), Some(complex(b)));
        }
        assert_eq!(product(&long(3), &Integer::from(5)), None);
    }
}
