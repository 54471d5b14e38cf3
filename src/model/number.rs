//! The prover's numbers on their way into a certificate.

use std::cell::RefCell;
use std::collections::VecDeque;

use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Natural, Rational};
use serde::{Serialize, Serializer};

use crate::algebra::dense::Poly;
use crate::algebra::print;
use crate::algebra::ring::Scalar;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::certificate::{Complex, Term, Terms};

/// Turned into digits only when the certificate is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(pub Rational);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        thread_local! {
            /// A fraction-free table has each pivot in three steps running.
            static RECENT: RefCell<VecDeque<(Natural, String)>> = const { RefCell::new(VecDeque::new()) };
        }
        let size = self.0.numerator_ref();
        if size.limb_count() < 16 || *self.0.denominator_ref() != 1 {
            return serializer.collect_str(&self.0);
        }
        RECENT.with_borrow_mut(|recent| {
            let index = recent.iter().position(|(known, _)| known == size).unwrap_or_else(|| {
                recent.truncate(3);
                recent.push_front((size.clone(), format!("-{size}")));
                0
            });
            serializer.serialize_str(&recent[index].1[usize::from(self.0 > 0)..])
        })
    }
}

impl From<Integer> for Number {
    fn from(value: Integer) -> Self {
        Self(value.into())
    }
}

impl From<GaussianRational> for Complex<Number> {
    fn from(GaussianRational { real, imaginary }: GaussianRational) -> Self {
        if imaginary == 0 {
            Self::Real(Number(real))
        } else {
            Self::Parts([Number(real), Number(imaginary)])
        }
    }
}

pub fn numbers(values: &[Rational]) -> Vec<Number> {
    values.iter().cloned().map(Number).collect()
}

pub fn complex<T: Scalar>(value: &T) -> Complex<Number> {
    GaussianRational::from(value.to_gaussian()).into()
}

pub fn descending<T: Scalar>(p: &Poly<T>) -> Vec<Complex<Number>> {
    p.coefficients().iter().rev().map(complex).collect()
}

pub fn descending_real(p: &Poly<Integer>) -> Vec<Number> {
    p.coefficients().iter().rev().cloned().map(Number::from).collect()
}

/// The terms of p/scale, greatest first, each with `count` exponents.
pub fn terms(p: &Sparse, scale: &Integer, count: usize) -> Terms<Number> {
    let term = |(monomial, c): (&Monomial, _)| {
        Term(print::ratio(c, scale).into(), (0..count).map(|v| monomial.of(v) as u32).collect())
    };
    p.terms().rev().map(term).collect()
}

pub fn integral_terms<'a>(
    list: impl IntoIterator<Item = &'a Sparse>,
    count: usize,
) -> Vec<Terms<Number>> {
    list.into_iter().map(|p| terms(p, &Integer::from(1), count)).collect()
}
