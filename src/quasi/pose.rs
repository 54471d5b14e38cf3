//! What each command needs of its parameters, and the problem as a certificate states it.

use crate::algebra::quasi::{Function, Span, extremes};
use crate::certificate::{
    Block, Claim, Problem, Proof, Quasi, QuasiClaim, QuasiProof, QuasiQuestion, Summand, Term,
};
use crate::model::error::Error;
use crate::model::limits::{MAX_ORDER, MAX_QUASI_DIGITS};
use crate::model::number::Number;
use crate::model::options::{Options, Region};
use crate::model::proof::{Unchecked, unchecked};
use crate::model::quasi::{Solved, Subject};
use crate::model::real::Digits;

/// The default for a quantity that is found by bisection.
const ENCLOSED_DIGITS: u64 = 5;

pub use crate::model::number::numbers;

pub fn bounds(block: &[Span]) -> Block<Number> {
    block.iter().map(|ends| ends.clone().map(Number)).collect()
}

pub fn summands(function: &Function) -> Vec<Summand<Number>> {
    let all = function.terms.iter().rev().map(|(shape, coefficient)| Summand {
        coefficient: coefficient
            .iter()
            .rev()
            .map(|(exponents, c)| Term(c.clone().into(), exponents.clone()))
            .collect(),
        order: numbers(&shape.order),
        delay: numbers(&shape.delay),
    });
    all.collect()
}

pub fn digits_of(options: &Options) -> Result<Digits, Error> {
    if options.digits.is_some_and(|digits| digits == 0 || digits > MAX_QUASI_DIGITS) {
        return Err(Error::limit(format!(
            "with fractional orders or delays, --digits must be from 1 to the limit of {MAX_QUASI_DIGITS}"
        )));
    }
    Digits::of(options)
}

pub fn enclosure_digits(options: &Options) -> Result<u64, Error> {
    digits_of(options).map(|_| options.digits.map_or(ENCLOSED_DIGITS, u64::from))
}

impl Subject {
    /// The intervals of the parameters from this index on, each of which must have one.
    pub(crate) fn block(&self, first: usize) -> Result<Vec<Span>, Error> {
        let span = |(name, ends): (&String, &Option<Span>)| {
            ends.clone().ok_or_else(|| {
                crate::input::without_value_or_interval(
                    name,
                    ", or use `range` to find where the system is stable",
                )
            })
        };
        self.parameters.iter().zip(&self.intervals).skip(first).map(span).collect()
    }

    pub(super) fn require_defined(&self, block: &[Span]) -> Result<(), Error> {
        for shape in self.numerator.terms.keys().chain(self.denominator.terms.keys()) {
            let ([low, high], [soonest, _]) =
                (extremes(&shape.order, block), extremes(&shape.delay, block));
            if low < 0 || soonest < 0 {
                let what = if low < 0 { "an order" } else { "a delay" };
                return Err(Error::input(format!("{what} is negative for some values of the parameters, or in the numerator")).help("write a delay as exp(-L*s) with L >= 0, and divide by a power of s whose order may be 0"));
            }
            if high > MAX_ORDER {
                return Err(Error::limit(format!("an order is over the limit of {MAX_ORDER}")));
            }
        }
        Ok(())
    }

    /// For `margins` and `norm`.
    pub(super) fn loop_block(&self, options: &Options) -> Result<Vec<Span>, Error> {
        if self.statement.region != Region::Hurwitz || options.period.is_some() {
            return Err(Error::input(
                "with fractional orders or delays, this command takes the region hurwitz and no --dt",
            ));
        }
        if !self.numerator.is_real()
            || !self.denominator.is_real()
            || self.numerator.terms.values().all(|c| c.is_empty())
        {
            return Err(Error::input("the transfer function must be real, and not zero"));
        }
        self.block(0).and_then(|block| self.require_defined(&block).map(|()| block))
    }

    /// With the `count` parameters that the command varies first: those named, else those with no
    /// interval, else all.
    pub(crate) fn varying(self, count: usize, options: &Options) -> Result<Self, Error> {
        let index = |name: &String| {
            self.parameters.iter().position(|own| own == name).ok_or_else(|| {
                Error::input(format!("`{name}` is varied, so it cannot have a single value"))
                    .help("use `check` for one value")
            })
        };
        let all = 0..self.parameters.len();
        let (asked, free) = (
            options.parameters.iter().map(index).collect::<Result<Vec<_>, _>>()?,
            all.clone().filter(|&v| self.intervals[v].is_none()).collect(),
        );
        let mut order = [asked, free, all.clone().collect()]
            .into_iter()
            .find(|own: &Vec<usize>| !own.is_empty())
            .unwrap_or_default();
        order.dedup();
        if order.len() != count {
            let names = if order.is_empty() {
                "none".to_owned()
            } else {
                order.iter().map(|&v| self.parameters[v].as_str()).collect::<Vec<_>>().join(", ")
            };
            return Err(Error::input(format!("this command varies {count} of the parameters, but those without a value are: {names}")).help("name them with --param; --where gives the others values or intervals"));
        }
        order.extend(all.clone().filter(|v| !order.contains(v)).collect::<Vec<_>>());
        let places: Vec<_> =
            all.map(|v| Ok(order.iter().position(|own| *own == v).unwrap_or(0))).collect();
        Ok(Self {
            numerator: self.numerator.rearranged(order.len(), &places),
            denominator: self.denominator.rearranged(order.len(), &places),
            parameters: order.iter().map(|&v| self.parameters[v].clone()).collect(),
            intervals: order.iter().map(|&v| self.intervals[v].clone()).collect(),
            ..self
        })
    }

    pub(crate) fn to_certificate(&self) -> Quasi<Number> {
        let system = self.form.system(summands(&self.numerator), summands(&self.denominator));
        Quasi {
            parameters: self.parameters.clone(),
            system,
            region: (&self.statement.region).into(),
        }
    }

    pub(super) fn certificate(
        &self,
        question: QuasiQuestion<Number>,
        claim: QuasiClaim<Number>,
        proof: QuasiProof<Number>,
    ) -> Unchecked {
        unchecked(
            Problem::Quasi { system: self.to_certificate(), question },
            Claim::Quasi { answer: claim.into() },
            Proof::Quasi { evidence: proof.into() },
        )
    }

    pub(super) fn solved<T>(
        self,
        finding: T,
        question: QuasiQuestion<Number>,
        claim: QuasiClaim<Number>,
        proof: QuasiProof<Number>,
    ) -> Solved<T> {
        Solved { certificate: self.certificate(question, claim, proof), subject: self, finding }
    }
}
