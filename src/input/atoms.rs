//! Fractional powers of s and delays. Each distinct one is expanded as a variable of its own, and the
//! monomials are turned into orders and delays afterwards.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::rational::gaussian_rational::GaussianRational;

use super::bounded::Scaled;
use super::expand::Value;
use crate::algebra::print::ratio;
use crate::algebra::quasi::{Affine, Function, Shape};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Monomial;
use crate::model::error::Error;
use crate::model::limits::{MAX_ATOMS, MAX_SUMMANDS};

/// The variable has the index 0, `room` atoms follow it, and then come the parameters.
pub struct Atoms {
    pub room: usize,
    /// Of each parameter that has one.
    values: Vec<Option<Rational>>,
    shapes: Vec<Shape>,
}

impl Atoms {
    pub fn new(most: usize, values: Vec<Option<Rational>>) -> Self {
        Self { room: most.min(MAX_ATOMS), values, shapes: Vec::new() }
    }

    /// The factor of this power of the variable, if that is all there is, and it is real and affine.
    fn affine(&self, p: &Scaled, power: i64) -> Option<Affine> {
        let mut form = vec![Rational::from(0); self.values.len() + 1];
        for (monomial, c) in p.poly.terms() {
            let (GaussianRational { mut real, imaginary }, mut free) =
                (ratio(c, &p.divisor), Vec::new());
            for (v, value) in self.values.iter().enumerate() {
                let exponent = u8::try_from(monomial.of(v + 1 + self.room)).ok()?;
                match value {
                    Some(value) => real *= value.pow(u64::from(exponent)),
                    None => free.extend(std::iter::repeat_n(v + 1, exponent.into())),
                }
            }
            if imaginary != 0
                || free.len() > 1
                || monomial.of(0) != power
                || (1..=self.room).any(|v| monomial.of(v) != 0)
            {
                return None;
            }
            form[free.pop().unwrap_or(0)] += real;
        }
        Some(form)
    }

    fn quotient(&self, value: &Value, power: i64) -> Option<Affine> {
        let bottom = self
            .affine(&value.bottom, 0)
            .filter(|form| form[0] != 0 && form[1..].iter().all(|part| *part == 0))?;
        Some(self.affine(&value.top, power)?.into_iter().map(|part| part / &bottom[0]).collect())
    }

    fn atom(&mut self, shape: Shape) -> Result<Value, Error> {
        let index =
            self.shapes.iter().position(|known| *known == shape).unwrap_or(self.shapes.len());
        if index == self.room {
            return Err(Error::limit(format!(
                "there are more distinct orders and delays than the limit of {MAX_ATOMS}"
            )));
        }
        self.shapes.extend((index == self.shapes.len()).then_some(shape));
        Ok(Value::monomial(Monomial::power(index + 1, 1)))
    }

    fn one(&self) -> Shape {
        Shape::power(0.into(), self.values.len())
    }

    fn shape(&self, monomial: &Monomial) -> Shape {
        let own = Shape::power(monomial.of(0).into(), self.values.len());
        self.shapes
            .iter()
            .enumerate()
            .fold(own, |product, (k, shape)| product.times(shape, monomial.of(k + 1)))
    }

    pub fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value, Error> {
        let bare = |p: &Scaled| match p.poly.terms().collect::<Vec<_>>()[..] {
            [(monomial, c)]
                if ratio(c, &p.divisor) == 1 && monomial.exponents().len() <= self.room + 1 =>
            {
                Some(self.shape(monomial))
            }
            _ => None,
        };
        // Only such a base stays off the branch cut, so that the powers multiply.
        let is_plain = |shape: &Shape| {
            (&shape.order[0]).abs() <= 1
                && *shape == Shape::power(shape.order[0].clone(), self.values.len())
        };
        let own = bare(&base.top)
            .zip(bare(&base.bottom))
            .map(|(top, bottom)| top.times(&bottom, -1))
            .filter(is_plain);
        let own = own.ok_or_else(|| Error::input("the exponent is not an integer, and the base is not s").help("only s itself may have a fractional or a symbolic order; write (T*s)^0.5 as a*s^0.5"))?;
        let order = self.quotient(exponent, 0).ok_or_else(|| {
            Error::input(
                "an order must be real, and affine in the parameters that have no single value",
            )
            .help("write s^0.5 or s^(1 + alpha), and a delay as exp(-L*s)")
        })?;
        self.atom(Shape {
            order: order.into_iter().map(|part| part * &own.order[0]).collect(),
            ..self.one()
        })
    }

    pub fn exp(&mut self, argument: &Value) -> Result<Value, Error> {
        let rate = self.quotient(argument, 1).ok_or_else(|| {
            Error::input("the argument of exp must be s times a real delay, which is affine in the parameters that have no single value").help("write exp(-0.5*s) or exp(-L*s); a product of names needs a *")
        })?;
        self.atom(Shape { delay: rate.into_iter().map(|part| -part).collect(), ..self.one() })
    }

    pub fn function(&self, p: &Scaled) -> Result<Function, Error> {
        if p.poly.term_count() > MAX_SUMMANDS {
            return Err(Error::limit(format!(
                "with fractional orders or delays, the expanded input is over the limit of {MAX_SUMMANDS} terms"
            )));
        }
        let mut function = Function::zero(self.values.len());
        for (monomial, c) in p.poly.terms().filter(|(_, c)| !c.is_zero()) {
            let exponents =
                (0..self.values.len()).map(|v| monomial.of(v + 1 + self.room) as u32).collect();
            function.add(self.shape(monomial), [(exponents, ratio(c, &p.divisor))]);
        }
        Ok(function.pruned())
    }
}
