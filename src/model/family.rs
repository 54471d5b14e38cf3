//! A system whose coefficients are polynomials in real parameters.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;

use super::error::Error;
use super::limits::{MAX_COEFFICIENT_BITS, MAX_EXPANDED_BITS, MAX_SYMBOLIC_TERMS};
use super::statement::Statement;
use super::system::{Form, Plant, StateMatrix, System};
use crate::algebra::print;
use crate::algebra::ring::{Ring, Scalar, fraction};
use crate::algebra::sparse::{Monomial, Sparse};

/// In each polynomial the variables have the first indices, and the parameters follow.
#[derive(Clone, Debug)]
pub struct Family {
    pub form: Form,
    pub numerator: Sparse,
    pub denominator: Sparse,
    /// The user's numerator and denominator are ours divided by this, which lacks the variable.
    pub scale: Sparse,
    pub variables: usize,
    pub parameters: Vec<String>,
    /// The input divides by these, so it has no meaning where one is zero.
    pub divisors: Vec<Sparse>,
    /// A state matrix: its entries row by row, then their real denominator. `denominator` is then
    /// only xⁿ, which has the degree of the characteristic polynomial.
    pub matrix: Option<Vec<Sparse>>,
    /// Of the numerator and the denominator. A member of lower degree has roots at infinity.
    degrees: [Vec<usize>; 2],
}

impl Family {
    pub fn new(
        form: Form,
        sides: [Sparse; 2],
        scale: Sparse,
        variables: usize,
        parameters: Vec<String>,
        divisors: Vec<Sparse>,
    ) -> Self {
        let degrees = sides.each_ref().map(|p| (0..variables).map(|v| p.degree(v)).collect());
        let [numerator, denominator] = sides;
        Self {
            form,
            numerator,
            denominator,
            scale,
            variables,
            parameters,
            divisors,
            matrix: None,
            degrees,
        }
    }

    pub fn of_matrix(entries: Vec<Sparse>, parameters: Vec<String>, divisors: Vec<Sparse>) -> Self {
        let power =
            Sparse::term(Monomial::power(0, (entries.len() - 1).isqrt() as i64), Ring::one());
        Self {
            matrix: Some(entries),
            ..Self::new(
                Form::Polynomial,
                [Sparse::zero(), power],
                Sparse::one(),
                1,
                parameters,
                divisors,
            )
        }
    }

    /// Of the sections of a cascade, or of a single family.
    pub fn product(mut sections: Vec<Self>) -> Result<Self, Error> {
        let mut whole = sections.remove(0);
        for section in sections {
            if whole.denominator.term_count() > MAX_SYMBOLIC_TERMS {
                return Err(Error::limit(format!(
                    "multiplied out, the cascade is over the limit of {MAX_SYMBOLIC_TERMS} terms"
                )));
            }
            whole.degrees[1][0] += section.degree();
            whole.denominator = whole.denominator.times(&section.denominator);
            whole.scale = whole.scale.times(&section.scale);
        }
        Ok(whole)
    }

    /// Of the characteristic polynomial in each variable, roots at infinity included.
    pub fn formal_degrees(&self) -> Vec<usize> {
        let [numerator, denominator] = &self.degrees;
        numerator
            .iter()
            .zip(denominator)
            .map(|(&n, &d)| if self.form == Form::Feedback { n.max(d) } else { d })
            .collect()
    }

    /// In the first variable.
    pub fn degree(&self) -> usize {
        self.formal_degrees()[0]
    }

    pub fn with_values(mut self, values: &[(String, Rational)]) -> Result<Self, Error> {
        for (name, value) in values {
            let Some(position) = self.parameters.iter().position(|parameter| parameter == name)
            else {
                continue;
            };
            self.parameters.remove(position);
            substitute(
                &mut [&mut self.numerator, &mut self.denominator, &mut self.scale],
                position + self.variables,
                value,
            )?;
            if let Some(entries) = &mut self.matrix {
                substitute(
                    &mut entries.iter_mut().collect::<Vec<_>>(),
                    position + self.variables,
                    value,
                )?;
            }
            for divisor in &mut self.divisors {
                substitute(&mut [divisor], position + self.variables, value)?;
            }
            let in_loop =
                if self.form == Form::Feedback { &self.numerator } else { &Sparse::zero() };
            let divides_by_zero = self.divisors.iter().chain([&self.scale]).any(Ring::is_zero)
                || self.form != Form::Polynomial && self.denominator.is_zero();
            if divides_by_zero {
                return Err(Error::input(format!(
                    "with {name} = {value} the input divides by zero"
                )));
            }
            if self.denominator.clone().plus(in_loop).is_zero() {
                return Err(Error::input(format!(
                    "with {name} = {value} the characteristic polynomial is identically zero"
                )));
            }
        }
        Ok(self)
    }

    /// Puts the parameters in the order of `names`, which has each of them once.
    pub fn reordered(self, names: &[String]) -> Self {
        let old_index = |name| {
            self.parameters
                .iter()
                .position(|parameter| parameter == name)
                .map(|k| k + self.variables)
        };
        let order: Vec<usize> =
            (0..self.variables).chain(names.iter().filter_map(old_index)).collect();
        let permute =
            |p: &Sparse| p.rearranged(|monomial| order.iter().map(|&v| monomial.of(v)).collect());
        Self {
            numerator: permute(&self.numerator),
            denominator: permute(&self.denominator),
            scale: permute(&self.scale),
            divisors: self.divisors.iter().map(permute).collect(),
            matrix: self.matrix.as_ref().map(|entries| entries.iter().map(permute).collect()),
            parameters: names.to_vec(),
            ..self
        }
    }

    /// The numerator and the denominator, with parameter k at index k. For one variable these are
    /// their ascending coefficients. For several each is one polynomial, the variables coming last.
    pub fn coefficients(&self) -> [Vec<Sparse>; 2] {
        let (variables, all) = (self.variables, self.variables + self.parameters.len());
        let moved = |p: &Sparse| {
            p.rearranged(|monomial| {
                (variables..all).chain(0..variables).map(|v| monomial.of(v)).collect()
            })
        };
        [0, 1].map(|side| {
            let p = moved([&self.numerator, &self.denominator][side]);
            if variables > 1 {
                vec![p]
            } else {
                p.in_variable(all - 1).padded(self.degrees[side][0])
            }
        })
    }

    /// For each divisor, its coefficients as a polynomial in the variables.
    pub fn divisor_coefficients(&self) -> Vec<Vec<Sparse>> {
        let split = |divisor: &Sparse| {
            let mut coefficients = BTreeMap::<Vec<i64>, Sparse>::new();
            for (monomial, c) in divisor.terms() {
                let rest = Monomial::new(
                    monomial.exponents().iter().skip(self.variables).copied().collect(),
                );
                coefficients
                    .entry((0..self.variables).map(|v| monomial.of(v)).collect())
                    .or_default()
                    .extend([(rest, c.clone())]);
            }
            coefficients.into_values().collect()
        };
        self.divisors.iter().map(split).collect()
    }

    /// The one member of a family that has no parameter left.
    pub fn into_plant(self) -> Result<Plant, Error> {
        let Some(entries) = &self.matrix else { return self.into_system().map(Plant::System) };
        let entries: Option<Vec<_>> = entries.iter().map(Sparse::as_constant).collect();
        Ok(Plant::Matrix(StateMatrix::new(
            &entries.ok_or_else(|| Error::input("a parameter has no value"))?,
        )))
    }

    /// The same, where that is no matrix.
    pub fn into_system(self) -> Result<System, Error> {
        let scale =
            self.scale.as_constant().ok_or_else(|| Error::input("a parameter has no value"))?;
        let coefficients = |p: &Sparse, degree: usize| {
            let mut ascending = vec![GaussianRational::from(0); degree + 1];
            for (monomial, c) in p.terms() {
                ascending[monomial.of(0) as usize] = if scale.is_real() {
                    print::ratio(c, scale.re())
                } else {
                    print::ratio(&c.times(&scale.conj()), &scale.norm())
                };
            }
            ascending
        };
        let (numerator, denominator) = (
            coefficients(&self.numerator, self.degrees[0][0]),
            coefficients(&self.denominator, self.degrees[1][0]),
        );
        Ok(System { form: self.form, numerator, denominator })
    }
}

/// Puts p/q for a parameter and removes its index. All are multiplied by the same power of q.
fn substitute(
    polynomials: &mut [&mut Sparse],
    index: usize,
    value: &Rational,
) -> Result<(), Error> {
    let degree = polynomials.iter().map(|p| p.span(index).1).max().unwrap_or(0) as u64;
    let (p, q) = fraction(value);
    for polynomial in polynomials {
        let bits = polynomial.bits() + degree * value.significant_bits();
        if bits > MAX_COEFFICIENT_BITS || bits * polynomial.term_count() as u64 > MAX_EXPANDED_BITS
        {
            return Err(Error::limit(
                "with the values of --where, the coefficients are over the size limit",
            ));
        }
        let term = |(monomial, c): (&Monomial, &GaussianInteger)| {
            let exponent = monomial.of(index) as u64;
            let factor = (&p).pow(exponent) * (&q).pow(degree - exponent);
            let others = monomial.exponents().iter().enumerate().filter(|&(v, _)| v != index);
            (Monomial::new(others.map(|(_, &e)| e).collect()), c.map_parts(|part| part * &factor))
        };
        **polynomial = polynomial.terms().map(term).collect();
    }
    Ok(())
}

/// A family as a command was asked about it.
pub struct Posed {
    /// Only the free parameters are left, in the order that was asked for.
    pub family: Family,
    pub statement: Statement,
    /// What `--where` gave each of them.
    pub intervals: Vec<Option<[Rational; 2]>>,
    /// The last parameters weigh the later vertices of each hull, in groups of these sizes.
    pub hulls: Vec<usize>,
}
