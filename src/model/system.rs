//! A system with numeric coefficients, and the problem of locating its roots.

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Natural, Rational};

use super::number::Number;
use super::options::Region;
use crate::algebra::print;
use crate::algebra::ring::{Ring, Scalar, content, sign};
use crate::certificate;

/// Which roots decide stability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The zeros of the denominator, with no numerator.
    Polynomial,
    /// The zeros of the denominator.
    TransferFunction,
    /// The zeros of numerator + denominator.
    Feedback,
}

/// Ascending coefficients. A zero on top of the characteristic polynomial is a root at infinity.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    pub form: Form,
    pub numerator: Vec<GaussianRational>,
    pub denominator: Vec<GaussianRational>,
}

/// What `check` counts the roots of.
#[derive(Clone, Debug, PartialEq)]
pub enum Plant {
    System(System),
    /// The tested polynomial of each section.
    Cascade(Vec<System>),
    Matrix(StateMatrix),
}

/// A square matrix of integers over the least common denominator of its entries.
#[derive(Clone, Debug, PartialEq)]
pub struct StateMatrix {
    pub rows: Vec<Vec<GaussianInteger>>,
    pub denominator: Integer,
}

fn descending(ascending: &[GaussianRational]) -> Vec<certificate::Complex<Number>> {
    ascending.iter().rev().cloned().map(Into::into).collect()
}

impl Plant {
    /// None for a matrix.
    pub fn systems(&self) -> &[System] {
        match self {
            Self::System(system) => std::slice::from_ref(system),
            Self::Cascade(sections) => sections,
            Self::Matrix(_) => &[],
        }
    }

    pub fn to_problem(&self, region: &Region) -> certificate::Problem<Number> {
        let region = region.into();
        match self {
            Self::System(System { form, numerator, denominator }) => {
                certificate::Problem::RootCount {
                    system: form.system(descending(numerator), descending(denominator)),
                    region,
                }
            }
            Self::Cascade(sections) => {
                let sections =
                    sections.iter().map(|section| descending(&section.denominator)).collect();
                certificate::Problem::Cascade { sections, region }
            }
            Self::Matrix(StateMatrix { rows, denominator }) => {
                let row = |row: &Vec<_>| {
                    row.iter().map(|c| print::ratio(c, denominator).into()).collect()
                };
                certificate::Problem::Matrix { rows: rows.iter().map(row).collect(), region }
            }
        }
    }
}

impl StateMatrix {
    /// `entries` has the rows one after another, and then their real denominator, which is not zero.
    pub fn new(entries: &[GaussianInteger]) -> Self {
        let (denominator, n) = (&entries[entries.len() - 1].real, (entries.len() - 1).isqrt());
        let common =
            GaussianInteger::from_integer(content(entries) * Integer::from(sign(denominator)));
        let row = |row: &[GaussianInteger]| row.iter().map(|c| c.clone().over(&common)).collect();
        Self {
            rows: entries[..n * n].chunks(n).map(row).collect(),
            denominator: denominator.clone().over(&common.real),
        }
    }
}

impl Form {
    pub fn system<C>(self, numerator: Vec<C>, denominator: Vec<C>) -> certificate::System<C> {
        match self {
            Self::Polynomial => certificate::System::Polynomial { coefficients: denominator },
            Self::TransferFunction => {
                certificate::System::TransferFunction { numerator, denominator }
            }
            Self::Feedback => certificate::System::Feedback { numerator, denominator },
        }
    }
}

impl System {
    pub fn polynomial(coefficients: Vec<GaussianRational>) -> Self {
        Self { form: Form::Polynomial, numerator: Vec::new(), denominator: coefficients }
    }

    pub fn characteristic(&self) -> Vec<GaussianRational> {
        let mut sum = self.denominator.clone();
        if self.form == Form::Feedback {
            sum.resize(sum.len().max(self.numerator.len()), GaussianRational::ZERO);
            sum.iter_mut().zip(&self.numerator).for_each(|(total, term)| *total += term);
        }
        sum
    }

    pub fn roots_at_infinity(&self) -> usize {
        self.characteristic().iter().rev().take_while(|&c| *c == GaussianRational::ZERO).count()
    }

    /// What the format multiplies the characteristic polynomial by, to make it integral.
    pub fn common_denominator(&self) -> Natural {
        let in_loop = if self.form == Form::Feedback { &self.numerator[..] } else { &[] };
        common_denominator(in_loop.iter().chain(&self.denominator))
    }
}

pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a GaussianRational>) -> Natural {
    let parts = values.into_iter().flat_map(|c| [&c.real, &c.imaginary]);
    parts.fold(Natural::ONE, |common, part| common.lcm(part.denominator_ref()))
}

/// The values times a multiple of their denominators.
pub fn cleared(values: &[GaussianRational], common: &Natural) -> Vec<GaussianInteger> {
    let part = |x: &Rational| {
        Integer::from_sign_and_abs(*x >= 0, common / x.denominator_ref() * x.numerator_ref())
    };
    values.iter().map(|c| GaussianInteger::from_parts(part(&c.real), part(&c.imaginary))).collect()
}

/// The numerators over the least common denominator, and that denominator.
pub fn integers_over<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
) -> (Vec<Integer>, Integer) {
    let values: Vec<GaussianRational> = values.into_iter().cloned().map(Into::into).collect();
    let common = common_denominator(&values);
    (cleared(&values, &common).into_iter().map(|value| value.real).collect(), common.into())
}
