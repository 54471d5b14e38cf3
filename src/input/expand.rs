//! Runs postfix operations on quotients of polynomials, without ever cancelling a factor.
//!
//! The variables have the first indices, and may have negative powers. Parameters follow them.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::atoms::Atoms;
use super::bounded::{Bounded, Scaled};
use super::literal;
use super::parser::{Instruction, Operation};
use crate::algebra::ring::{Ring, Scalar};
use crate::algebra::sparse::{Monomial, Sparse};
use crate::model::error::Error;
use crate::model::options::Numbers;

#[derive(Clone, Debug)]
pub struct Value {
    pub top: Scaled,
    pub bottom: Scaled,
    /// The variable has been in a denominator, so this is a transfer function.
    pub is_quotient: bool,
    /// The open loop, if the last operation closed one.
    pub open_loop: Option<Box<Value>>,
}

impl Value {
    pub fn polynomial(top: Scaled) -> Self {
        Self { top, bottom: Scaled::one(), is_quotient: false, open_loop: None }
    }

    pub fn monomial(monomial: Monomial) -> Self {
        Self::polynomial(Scaled::new(Sparse::term(monomial, Ring::one()), Integer::one()))
    }

    fn is_ill_posed_loop(&self, variables: usize) -> bool {
        self.open_loop.as_ref().is_some_and(|open| {
            (0..variables).any(|v| self.bottom.poly.span(v).1 < open.bottom.poly.span(v).1)
        })
    }

    pub fn as_real_constant(&self) -> Option<Rational> {
        Some(self.top.as_real_constant()? / self.bottom.as_real_constant()?)
    }
}

pub struct Expander<'a> {
    /// The variables' names, then the parameters'.
    symbols: &'a [String],
    pub variables: usize,
    numbers: Numbers,
    pub bounded: Bounded,
    /// The polynomials with parameters that were divided by.
    pub divisors: Vec<Sparse>,
    /// A literal that is not zero was rounded to zero.
    pub underflowed: bool,
    /// The symbols at the end that are still to weigh a vertex of a hull.
    pub weights_left: usize,
    /// Present if fractional orders and delays are allowed.
    pub atoms: Option<Atoms>,
}

impl<'a> Expander<'a> {
    pub fn new(symbols: &'a [String], variables: usize, numbers: Numbers) -> Self {
        Self {
            symbols,
            variables,
            numbers,
            bounded: Bounded::default(),
            divisors: Vec::new(),
            underflowed: false,
            weights_left: 0,
            atoms: None,
        }
    }

    /// `program` comes from the parser, so each operation finds its operands.
    pub fn run(&mut self, source: &str, program: &[Instruction]) -> Result<Value, Error> {
        let mut stack = Vec::new();
        for (index, Instruction { operation, span }) in program.iter().enumerate() {
            let value = self.apply(*operation, &source[span.clone()], &mut stack);
            let value = value.map_err(|error| error.at(source, span.clone()))?;
            // Only the outermost loop keeps the degree that it loses, as roots at infinity.
            if value.is_ill_posed_loop(self.variables) && index + 1 < program.len() {
                let error = Error::input("this loop is not well posed, since its gain tends to -1");
                return Err(error
                    .at(source, span.clone())
                    .help("such a loop is not stable; check it alone to see its poles"));
            }
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }

    fn apply(
        &mut self,
        operation: Operation,
        text: &str,
        stack: &mut Vec<Value>,
    ) -> Result<Value, Error> {
        let mut operands = || {
            let right = pop(stack);
            (pop(stack), right)
        };
        match operation {
            Operation::Number => {
                let value = Scaled::rational(literal::value(text, self.numbers)?);
                self.underflowed |=
                    value.poly.is_zero() && literal::value(text, Numbers::Exact)? != 0;
                self.bounded.charge(1, value.poly.bits() + value.divisor.bits())?;
                Ok(Value::polynomial(value))
            }
            Operation::ImaginaryUnit => {
                let unit = GaussianInteger::from_parts(Integer::zero(), Integer::one());
                Ok(Value::polynomial(Scaled::new(Sparse::constant(unit), Integer::one())))
            }
            Operation::Symbol => {
                let index = self.symbols.iter().position(|symbol| symbol == text);
                let index = index.ok_or_else(|| {
                    Error::input(format!("expected a number, but found `{text}`"))
                })?;
                Ok(Value::monomial(Monomial::power(index, 1)))
            }
            Operation::Hull { later } => self.hull(stack.split_off(stack.len() - later - 1)),
            Operation::Negate => self.negated(pop(stack)),
            Operation::Exp | Operation::Sqrt => {
                let argument = pop(stack);
                if !self.has_variable(&argument) && operation == Operation::Sqrt
                    || self.variables == 0
                {
                    return Err(Error::input(format!(
                        "the function `{text}` is not supported for numbers"
                    ))
                    .help("every coefficient must be rational"));
                }
                match (&mut self.atoms, operation) {
                    (None, _) => Err(Error::transcendental(format!(
                        "the function `{text}` is not supported here"
                    ))),
                    (Some(atoms), Operation::Exp) => atoms.exp(&argument),
                    (Some(atoms), _) => atoms.power(
                        &argument,
                        &Value::polynomial(Scaled::rational(Rational::from_signeds(1, 2))),
                    ),
                }
            }
            Operation::Feedback { path: false } => {
                self.feedback(pop(stack), Value::polynomial(Scaled::one()))
            }
            binary => {
                let (a, b) = operands();
                match binary {
                    Operation::Add => self.plus(a, b),
                    Operation::Subtract => self.plus(a, self.negated(b)?),
                    Operation::Multiply => self.times(a, &b),
                    Operation::Divide => self.reciprocal(b).and_then(|b| self.times(a, &b)),
                    Operation::Power => self.power(a, &b),
                    _ => self.feedback(a, b),
                }
            }
        }
    }

    fn has_variable(&self, a: &Value) -> bool {
        (0..self.variables).any(|v| a.top.poly.span(v) != (0, 0) || a.bottom.poly.span(v) != (0, 0))
    }

    fn negated(&self, a: Value) -> Result<Value, Error> {
        self.bounded.charge(a.top.poly.term_count() as u64, 0)?;
        Ok(Value { top: a.top.negated(), open_loop: None, ..a })
    }

    pub fn times(&self, a: Value, b: &Value) -> Result<Value, Error> {
        Ok(Value {
            top: self.bounded.times(a.top, &b.top)?,
            bottom: self.bounded.times(a.bottom, &b.bottom)?,
            is_quotient: a.is_quotient || b.is_quotient,
            open_loop: None,
        })
    }

    /// Transfer functions add as systems in parallel do, keeping the poles of both.
    pub fn plus(&self, a: Value, b: Value) -> Result<Value, Error> {
        let (is_quotient, bounded) = (a.is_quotient || b.is_quotient, &self.bounded);
        if !is_quotient && a.bottom.poly == b.bottom.poly && a.bottom.divisor == b.bottom.divisor {
            return Ok(Value { top: bounded.plus(a.top, b.top)?, open_loop: None, ..a });
        }
        let top =
            bounded.plus(bounded.times(a.top, &b.bottom)?, bounded.times(b.top, &a.bottom)?)?;
        Ok(Value { top, bottom: bounded.times(a.bottom, &b.bottom)?, is_quotient, open_loop: None })
    }

    /// Records that the parameters must keep a denominator from vanishing.
    fn divide_by(&mut self, divisor: &Sparse) -> Result<(), Error> {
        if divisor.is_zero() {
            return Err(
                Error::input("division by zero").help("this denominator is identically zero")
            );
        }
        if divisor.variable_count() > self.variables {
            self.bounded.charge((self.divisors.len() + divisor.term_count()) as u64, 0)?;
            if !self.divisors.contains(divisor) {
                self.divisors.push(divisor.clone());
            }
        }
        Ok(())
    }

    pub fn reciprocal(&mut self, a: Value) -> Result<Value, Error> {
        self.divide_by(&a.top.poly)?;
        if let Some(constant) = a.top.poly.as_constant() {
            self.bounded.charge(8, constant.bits() + a.top.divisor.bits())?;
            let top =
                self.bounded.times(a.bottom, &Scaled::reciprocal(&constant, &a.top.divisor))?;
            return Ok(Value { is_quotient: a.is_quotient, ..Value::polynomial(top) });
        }
        let is_quotient =
            a.is_quotient || (0..self.variables).any(|v| a.top.poly.span(v) != (0, 0));
        Ok(Value { top: a.bottom, bottom: a.top, is_quotient, open_loop: None })
    }

    fn power(&mut self, mut base: Value, exponent: &Value) -> Result<Value, Error> {
        let Some(exponent) = exponent.as_real_constant().and_then(|e| Integer::try_from(e).ok())
        else {
            let (message, has_variable) =
                ("the exponent is not an integer", self.has_variable(&base));
            return match &mut self.atoms {
   _ if !has_variable => Err(Error::input(message).help("only s may have a fractional or a symbolic exponent; a delay is written exp(-L*s)")),
   Some(atoms) => atoms.power(&base, exponent),
   None => Err(Error::transcendental(message)),
 };
        };
        let size = u64::try_from(exponent.unsigned_abs_ref())
            .map_err(|_| Error::limit("the exponent is over the limit of 2^64"))?;
        if exponent < 0 {
            // A negative power of a single term leaves a polynomial a polynomial.
            let spans: Vec<(i64, i64)> =
                (0..self.variables).map(|v| base.top.poly.span(v)).collect();
            let is_term = spans.iter().all(|(low, high)| low == high) && !base.is_quotient;
            let inverse = Value::monomial(Monomial::new(
                spans.iter().filter(|_| is_term).map(|(low, _)| -low).collect(),
            ));
            let rest = self.reciprocal(self.times(base, &inverse)?)?;
            base = self.times(rest, &inverse)?;
        }
        let (top, bottom) =
            (self.bounded.power(&base.top, size)?, self.bounded.power(&base.bottom, size)?);
        Ok(Value { top, bottom, is_quotient: base.is_quotient, open_loop: None })
    }

    /// The first vertex, plus a new parameter times each later one's difference from it. A hull of
    /// transfer functions is that of their numerators over that of their denominators.
    fn hull(&mut self, vertices: Vec<Value>) -> Result<Value, Error> {
        let first_weight = self.symbols.len() - self.weights_left;
        self.weights_left = self
            .weights_left
            .checked_sub(vertices.len() - 1)
            .ok_or_else(|| Error::input("expected a number, but found a hull"))?;
        let mixed = |vertices: Vec<Value>| {
            let back = self.negated(vertices[0].clone())?;
            let first = Value { open_loop: None, ..vertices[0].clone() };
            (first_weight..).zip(vertices.into_iter().skip(1)).try_fold(
                first,
                |sum, (weight, vertex)| {
                    self.plus(
                        sum,
                        self.times(
                            self.plus(vertex, back.clone())?,
                            &Value::monomial(Monomial::power(weight, 1)),
                        )?,
                    )
                },
            )
        };
        if !vertices.iter().any(|vertex| vertex.is_quotient) {
            return mixed(vertices);
        }
        let side = |part: fn(&Value) -> &Scaled| {
            mixed(vertices.iter().map(|vertex| Value::polynomial(part(vertex).clone())).collect())
        };
        let (top, bottom) = (side(|vertex| &vertex.top)?.top, side(|vertex| &vertex.bottom)?.top);
        self.divide_by(&bottom.poly)?;
        Ok(Value { top, bottom, is_quotient: true, open_loop: None })
    }

    /// G/(1 + G·H), whose denominator is the loop's characteristic polynomial.
    fn feedback(&mut self, forward: Value, path: Value) -> Result<Value, Error> {
        let top = self.bounded.times(forward.top.clone(), &path.bottom)?;
        let open = self.times(forward, &path)?;
        self.bounded
            .charge((open.top.poly.term_count() + open.bottom.poly.term_count()) as u64, 0)?;
        let bottom = self.bounded.plus(open.top.clone(), open.bottom.clone())?;
        if bottom.poly.is_zero() {
            return Err(Error::input("the loop is identically -1, so it cannot be closed"));
        }
        self.divide_by(&bottom.poly)?;
        Ok(Value { top, bottom, is_quotient: true, open_loop: Some(Box::new(open)) })
    }
}

fn pop(stack: &mut Vec<Value>) -> Value {
    stack.pop().expect("the parser emits operands before their operation")
}
