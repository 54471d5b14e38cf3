//! What the commands about a loop are asked about: real, affine transfer functions and their axis.

use malachite::Rational;

use super::axis::{self, Axis};
use crate::algebra::print::{self, Style};
use crate::algebra::ring::{Ring, abs};
use crate::algebra::sparse::Sparse;
use crate::certificate::Uncertain;
use crate::input::{self, Input};
use crate::model::budget::Budget;
use crate::model::error::Error;
use crate::model::family::Posed;
use crate::model::limits::MAX_LOOP_DIGITS;
use crate::model::number::Number;
use crate::model::options::{Options, Quotient, Region};
use crate::model::real::Digits;
use crate::model::subject::Subject;
use crate::model::system::Form;
use crate::parametric::warn_of_common_factor;

pub struct Setting {
    /// One, or the entries of a matrix row by row. The sides of each have one length.
    pub functions: Vec<Subject>,
    /// As given.
    pub period: Option<Rational>,
    pub axis: Axis,
}

fn is_affine(p: &Sparse) -> bool {
    p.terms().all(|(monomial, _)| monomial.total_degree() <= 1)
}

/// Whether an affine coefficient is nowhere zero within the intervals.
fn keeps_sign(p: &Sparse, intervals: &[Option<[Rational; 2]>]) -> bool {
    let (mut middle, mut reach) = (Rational::from(0), Rational::from(0));
    for (monomial, c) in p.terms() {
        let Some(v) = monomial.exponents().len().checked_sub(1) else {
            middle += Rational::from(&c.real);
            continue;
        };
        let Some([low, high]) = &intervals[v] else { return false };
        middle += Rational::from(&c.real) * ((low + high) >> 1u32);
        reach += Rational::from(abs(&c.real)) * ((high - low) >> 1u32);
    }
    is_affine(p) && (middle > reach || -middle > reach)
}

/// Both sides get one formal degree, which for a constant entry of a matrix is 1.
pub fn with_padded_sides(subject: &Subject, mut sides: [Vec<Sparse>; 2]) -> Subject {
    let length = sides[0].len().max(sides[1].len()).max(2);
    sides.iter_mut().for_each(|side| side.resize(length, Sparse::zero()));
    subject.with_sides(Form::TransferFunction, sides)
}

fn function(mut posed: Posed, budget: &Budget) -> Result<Subject, Error> {
    let (divisors, own) =
        (posed.family.divisor_coefficients(), posed.family.coefficients()[1].clone());
    posed.family.divisors.clear();
    let mut subject = Subject::new(posed, budget)?;
    if !subject.sides.iter().flatten().all(Sparse::is_real) {
        return Err(Error::input("the transfer function must be real"));
    }
    // Members whose own denominator is zero are found by the analyses.
    let is_own = |divisor: &[Sparse]| {
        divisor
            .iter()
            .map(Sparse::primitive)
            .eq(own.iter().filter(|c| !c.is_zero()).map(Sparse::primitive))
    };
    if divisors.iter().any(|divisor| {
        !is_own(divisor) && !divisor.iter().any(|c| keeps_sign(c, &subject.intervals))
    }) {
        subject.statement.warnings.push("the input may divide by zero for some members, which are taken with their denominators cleared".to_owned());
    }
    warn_of_common_factor(&mut subject, budget)?;
    Ok(with_padded_sides(&subject, subject.sides.clone()))
}

impl Subject {
    pub(crate) fn to_uncertain(&self) -> Uncertain<Number> {
        Uncertain { family: self.to_certificate(), set: self.set(0) }
    }

    pub(crate) fn is_affine(&self) -> bool {
        self.sides.iter().flatten().all(is_affine)
    }

    /// The first parameter that has no interval and is no weight.
    pub(crate) fn unbounded(&self) -> Option<&String> {
        let named = self.parameters.len() - self.hulls.iter().sum::<usize>();
        self.parameters[..named]
            .iter()
            .zip(&self.intervals)
            .find(|(_, ends)| ends.is_none())
            .map(|(name, _)| name)
    }
}

impl Setting {
    /// `fallback` is the region if nothing else gives one.
    pub fn read(
        input: Input,
        options: &Options,
        quotient: Quotient,
        fallback: Option<Region>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let setting = Self::read_any(input, options, quotient, fallback, budget)?;
        if !setting.functions.iter().all(Subject::is_affine) {
            return Err(Error::input("the numerator and the denominator must be affine in the parameters").help("give a product of parameters a name and an interval of its own, which covers more members; `check` and `radius` take any family"));
        }
        Ok(setting)
    }

    /// The same for functions that need not be affine.
    pub fn read_any(
        input: Input,
        options: &Options,
        quotient: Quotient,
        fallback: Option<Region>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        if options.digits.is_some_and(|digits| digits == 0 || digits > MAX_LOOP_DIGITS) {
            return Err(Error::limit(format!(
                "for this command, --digits must be from 1 to the limit of {MAX_LOOP_DIGITS}"
            )));
        }
        let period = options
            .period
            .as_ref()
            .map(|text| axis::positive("--dt", text, options.numbers))
            .transpose()?;
        let printed = input::printed_period(&input)
            .and_then(|text| axis::positive("dt", text, options.numbers).ok());
        let mut all = input::read_functions(
            input,
            &Options { quotient: Some(quotient), ..options.clone() },
            period.as_ref().map(|_| Region::Schur).or(fallback),
        )?;
        let is_discrete = match (&all[0].statement.region, &period) {
            (Region::Schur, _) => true,
            (Region::Hurwitz, None) => false,
            (Region::Hurwitz, _) => {
                return Err(Error::input(
                    "--dt is for discrete time, and the system is continuous",
                )
                .help("write it in z, or leave out --dt"));
            }
            _ => return Err(Error::input("this command takes the region hurwitz or schur")),
        };
        if let Some((_, own)) =
            period.as_ref().zip(printed.as_ref()).filter(|(given, own)| given != own)
        {
            all[0].statement.warnings.push(format!(
                "the input's own period is {}, and --dt is used in its place",
                print::real(own, Style::Brief)
            ));
        }
        let period = period.or(printed.filter(|_| is_discrete));
        let axis = Axis {
            period: is_discrete.then(|| period.clone().unwrap_or(1.into())),
            digits: Digits::of(options)?,
        };
        Ok(Self {
            functions: all
                .into_iter()
                .map(|posed| function(posed, budget))
                .collect::<Result<_, _>>()?,
            period,
            axis,
        })
    }

    pub(super) fn only(&self) -> Result<&Subject, Error> {
        match &self.functions[..] {
            [only] => Ok(only),
            _ => Err(Error::input(
                "this command takes one transfer function, and the input is a matrix of them",
            )
            .help("`response` tests a matrix for diagonal dominance")),
        }
    }
}
