//! From the values of a sheet's entries to the family that its layout describes.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Lcm;

use super::bounded::{Scaled, check_degree, check_size};
use super::entries::Entries;
use super::expand::{Expander, Value};
use super::layout::{Layout, Section};
use super::parser::Operation;
use super::sheet::Sheet;
use super::{lexer, symbols};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::model::error::Error;
use crate::model::family::Family;
use crate::model::options::{Options, Quotient};
use crate::model::system::Form;

pub struct Request<'a> {
    pub sheet: &'a Sheet,
    pub entries: &'a Entries<'a>,
    pub variables: &'a [&'a str],
    pub parameters: Vec<String>,
    /// How many of the parameters, at their end, weigh the vertices of hulls.
    pub weights: usize,
    pub in_delays: bool,
    pub is_variable_given: bool,
    pub options: &'a Options,
}

struct Assembler<'a> {
    request: &'a Request<'a>,
    expander: Expander<'a>,
    /// In the order of `Layout::cells`.
    values: std::vec::IntoIter<Value>,
    warnings: &'a mut Vec<String>,
}

/// One family, or one for each section of a cascade.
pub fn families(request: Request, warnings: &mut Vec<String>) -> Result<Vec<Family>, Error> {
    let Request { sheet, variables, options, .. } = request;
    let unnamed = variables.is_empty().then_some("");
    let symbols: Vec<String> = unnamed
        .into_iter()
        .chain(variables.iter().copied())
        .map(str::to_owned)
        .chain(request.parameters.clone())
        .collect();
    let mut expander = Expander::new(&symbols, variables.len().max(1), options.numbers);
    expander.weights_left = request.weights;
    let values = request.entries.values(&mut expander)?.into_iter();
    if expander.underflowed {
        warnings
            .push(format!("a number is too small for {}, and is rounded to 0", options.numbers));
    }
    if options.zeros && (sheet.hints.lacks_numerators || matches!(sheet.layout, Layout::Matrix(_)))
    {
        return Err(Error::input("--zeros needs a numerator, and the input has none"));
    }
    let mut assembler = Assembler { request: &request, expander, values, warnings };
    let value = match &sheet.layout {
        Layout::Expression(_) => assembler.expression()?,
        Layout::Equation(_) => zeros_of(assembler.expression()?),
        Layout::Fraction(_) => {
            let [top, bottom] = [assembler.next(), assembler.next()];
            assembler.quotient(top, bottom)?
        }
        Layout::List(cells) => assembler.list(cells.len())?,
        Layout::Reflection(_) => assembler.step_up()?,
        Layout::Quotient(section) => {
            let [top, bottom] = assembler.sides(section)?;
            assembler.quotient(top, bottom)?
        }
        Layout::Cascade(sections) if options.quotient.is_some() => assembler.product(sections)?,
        Layout::Functions(_) => {
            return assembler.values.clone().map(|value| assembler.family(value)).collect();
        }
        Layout::Grid(rows) => assembler.grid(rows.len(), rows[0].len())?,
        Layout::Cascade(sections) => return assembler.cascade(sections),
        Layout::Matrix(_) => return Ok(vec![assembler.matrix()?]),
    };
    let value = if options.zeros { assembler.numerator(value) } else { value };
    Ok(vec![assembler.family(value)?])
}

fn zeros_of(value: Value) -> Value {
    if value.is_quotient { Value::polynomial(value.top) } else { value }
}

fn power(exponent: i64) -> Value {
    Value::monomial(Monomial::power(0, exponent))
}

impl Assembler<'_> {
    fn next(&mut self) -> Value {
        self.values.next().expect("there is a value for each cell")
    }

    /// The next values, each times its monomial.
    fn sum(&mut self, monomials: impl Iterator<Item = Monomial>) -> Result<Value, Error> {
        let mut sum = Value::polynomial(Scaled::rational(0.into()));
        for monomial in monomials {
            let entry = Value { is_quotient: false, ..self.next() };
            sum =
                self.expander.plus(sum, self.expander.times(entry, &Value::monomial(monomial))?)?;
        }
        Ok(sum)
    }

    fn descending(&mut self, length: usize) -> Result<Value, Error> {
        check_degree(0, length as i64 - 1)?;
        self.sum((0..length as i64).rev().map(|k| Monomial::power(0, k)))
    }

    fn list(&mut self, length: usize) -> Result<Value, Error> {
        let value = self.descending(length)?;
        if !value.top.poly.is_zero() {
            super::warn_of_leading_zeros(length, value.top.poly.degree(0) + 1, self.warnings);
        }
        Ok(value)
    }

    fn expression(&mut self) -> Result<Value, Error> {
        let (value, request) = (self.next(), self.request);
        let (cell, program) = &request.entries.programs[0];
        if let ([name], false) = (request.variables, request.is_variable_given) {
            symbols::refuse_accidental_variable(
                &cell.text,
                &lexer::tokens(&cell.text)?,
                name,
                &value.top.poly,
                value.is_quotient,
            )
            .map_err(|error| cell.locate(&request.sheet.source, error))?;
        }
        if request.options.order.is_some_and(|order| order != Default::default())
            && request.sheet.hints.order.is_none()
        {
            self.warnings
                .push("--order applies to lists, and has no effect on an expression".to_owned());
        }
        let is_sum = program
            .last()
            .is_some_and(|last| matches!(last.operation, Operation::Add | Operation::Subtract));
        let is_tested_on_poles = matches!(request.sheet.layout, Layout::Expression(_))
            && !request.options.zeros
            && request.options.quotient.is_none();
        if let [x, ..] = request.variables
            && value.is_quotient
            && is_sum
            && value.bottom.poly.term_count() == 1
            && is_tested_on_poles
        {
            self.warnings.push(format!(
                "dividing by {x} makes this a transfer function, tested on its poles; to test the \
                 zeros of a polynomial, write a*{x}^-1 for a/{x}"
            ));
        }
        Ok(value)
    }

    fn quotient(&mut self, top: Value, bottom: Value) -> Result<Value, Error> {
        let reciprocal = self.expander.reciprocal(bottom)?;
        Ok(Value { is_quotient: true, ..self.expander.times(top, &reciprocal)? })
    }

    fn sides(&mut self, Section { numerator, denominator }: &Section) -> Result<[Value; 2], Error> {
        if !self.request.in_delays {
            return Ok([self.descending(numerator.len())?, self.descending(denominator.len())?]);
        }
        check_degree(0, numerator.len().max(denominator.len()) as i64 - 1)?;
        let mut side = |length: usize| self.sum((0..length as i64).map(|k| Monomial::power(0, -k)));
        let [top, bottom] = [side(numerator.len())?, side(denominator.len())?];
        if bottom.top.poly.is_zero() || bottom.top.poly.span(0).1 < 0 {
            let error = denominator[0]
                .error(&self.request.sheet.source, "a0 is zero, so this is no causal filter");
            return Err(error.help("for an analog filter, add --region hurwitz"));
        }
        Ok([top, bottom])
    }

    /// For `--zeros`. The powers of z that clear the denominator's delays are zeros at the origin.
    fn numerator(&mut self, value: Value) -> Value {
        if !value.is_quotient {
            return value;
        }
        let (top, bottom) = (value.top.poly.span(0), value.bottom.poly.span(0));
        if top.1 < bottom.1
            && self.request.in_delays
            && (self.request.sheet.layout.is_table() || self.request.variables != ["s"])
        {
            self.warnings.push(format!(
                "the system delays by {} steps; only its finite zeros are tested",
                bottom.1 - top.1
            ));
        }
        let lows = (0..self.expander.variables).map(|v| -value.bottom.poly.span(v).0.min(0));
        Value::polynomial(Scaled::new(
            value.top.poly.shifted(&Monomial::new(lows.collect())),
            value.top.divisor,
        ))
    }

    /// Aₘ = z·Aₘ₋₁ + kₘ·Aₘ₋₁*, which is MATLAB's `rc2poly`.
    fn step_up(&mut self) -> Result<Value, Error> {
        let mut a = Value::polynomial(Scaled::one());
        for m in 0..self.values.len() as i64 {
            let (k, conjugate) = (self.next(), |p: &Scaled, turn: &dyn Fn(i64) -> i64| {
                let turned = |monomial: &Monomial| {
                    [turn(monomial.of(0))]
                        .into_iter()
                        .chain(monomial.exponents().iter().skip(1).copied())
                        .collect()
                };
                Scaled::new(p.poly.conj().rearranged(turned), p.divisor.clone())
            });
            let mirror = Value {
                top: conjugate(&a.top, &|e| m - e),
                bottom: conjugate(&a.bottom, &|e| e),
                ..a.clone()
            };
            a = self
                .expander
                .plus(self.expander.times(a, &power(1))?, self.expander.times(mirror, &k)?)?;
        }
        Ok(a)
    }

    fn grid(&mut self, height: usize, width: usize) -> Result<Value, Error> {
        let value = self.sum(
            (0..height * width)
                .map(|k| Monomial::new(vec![(k / width) as i64, (k % width) as i64])),
        )?;
        let (degrees, written) =
            ([0, 1].map(|v| value.top.poly.degree(v)), [height - 1, width - 1]);
        if degrees != written {
            self.warnings.push(format!(
                "the highest row or column is zero, so the degrees are {degrees:?}, not {written:?}"
            ));
        }
        Ok(value)
    }

    fn product(&mut self, sections: &[Section]) -> Result<Value, Error> {
        sections.iter().try_fold(Value::polynomial(Scaled::one()), |whole, section| {
            let [top, bottom] = self.sides(section)?;
            let section = self.quotient(top, bottom)?;
            self.expander.times(whole, &section)
        })
    }

    /// The sections have the roots of the whole quotient between them, those at the origin too.
    fn cascade(&mut self, sections: &[Section]) -> Result<Vec<Family>, Error> {
        let mut sides =
            sections.iter().map(|section| self.sides(section)).collect::<Result<Vec<_>, _>>()?;
        if self.request.options.zeros {
            sides.iter_mut().for_each(|pair| pair.reverse());
        }
        let surplus = |[other, tested]: &[Value; 2]| {
            (tested.top.poly.span(0).0 - other.top.poly.span(0).0)
                * i64::from(self.request.in_delays)
        };
        let surpluses: Vec<i64> = sides.iter().map(surplus).collect();
        let mut at_origin = surpluses.iter().sum::<i64>().max(0);
        let mut families = Vec::new();
        for ([_, tested], surplus) in sides.into_iter().zip(surpluses) {
            let own = surplus.clamp(0, at_origin);
            at_origin -= own;
            let cleared = power(own - tested.top.poly.span(0).0.min(0));
            families.push(self.family(self.expander.times(tested, &cleared)?)?);
        }
        Ok(families)
    }

    /// The entries over one denominator, which is real.
    fn matrix(&mut self) -> Result<Family, Error> {
        let values: Vec<Value> = self.values.by_ref().collect();
        if values.iter().any(|value| !value.bottom.poly.is_real()) {
            return Err(Error::input(
                "an entry of the matrix divides by a complex expression in a parameter",
            )
            .help("multiply above and below by its conjugate"));
        }
        let (bounded, whole) = (&self.expander.bounded, |p: Sparse| Scaled::new(p, Integer::one()));
        let mut denominator = Sparse::one();
        for bottom in values
            .iter()
            .filter(|value| !value.bottom.is_one())
            .map(|value| value.bottom.poly.primitive())
        {
            bounded.charge((denominator.term_count() * bottom.term_count()) as u64, 0)?;
            if bottom.clone().checked_over(&denominator).is_some() {
                denominator = bottom;
            } else if denominator.clone().checked_over(&bottom).is_none() {
                denominator = bounded.times(whole(denominator), &whole(bottom))?.poly;
            }
        }
        let numerator = |Value { top, bottom, .. }: Value| {
            let content = Sparse::from_integer(bottom.poly.content());
            let cofactor = denominator.clone().over(&bottom.poly.clone().over(&content));
            bounded.times(
                top,
                &Scaled::new(
                    cofactor.times(&Sparse::from_integer(bottom.divisor)),
                    bottom.poly.content(),
                ),
            )
        };
        let mut entries = values.into_iter().map(numerator).collect::<Result<Vec<_>, _>>()?;
        entries.push(whole(denominator));
        let mut common = Integer::one();
        for entry in &entries {
            common = common.unsigned_abs_ref().lcm(entry.divisor.unsigned_abs_ref()).into();
            check_size(0, common.bits(), common.bits() * entries.len() as u64)?;
        }
        let cleared = |entry: &Scaled| {
            entry.poly.times(&Sparse::from_integer(common.clone().over(&entry.divisor)))
        };
        Ok(Family::of_matrix(
            entries.iter().map(cleared).collect(),
            self.request.parameters.clone(),
            self.expander.divisors.clone(),
        ))
    }

    fn family(&self, value: Value) -> Result<Family, Error> {
        let expander = &self.expander;
        let wanted = self.request.options.quotient;
        let (form, top, bottom) =
            match value.open_loop.filter(|_| wanted != Some(Quotient::ClosedLoop)) {
                Some(open) if wanted.is_none() => (Form::Feedback, open.top, open.bottom),
                Some(open) => (Form::TransferFunction, open.top, open.bottom),
                None if wanted.is_some() => (Form::TransferFunction, value.top, value.bottom),
                None if value.is_quotient => (Form::TransferFunction, value.top, value.bottom),
                None => (Form::Polynomial, value.top, value.bottom),
            };
        let (top, bottom) = expander.bounded.align(top, bottom)?;
        let lows: Vec<i64> = (0..expander.variables)
            .map(|v| top.poly.span(v).0.min(bottom.poly.span(v).0).min(0))
            .collect();
        for (v, low) in lows.iter().enumerate() {
            check_degree(*low, top.poly.span(v).1.max(bottom.poly.span(v).1))?;
        }
        let clear = |p: &Sparse| p.shifted(&Monomial::new(lows.iter().map(|low| -low).collect()));
        let (numerator, denominator, scale) = match form {
            Form::Polynomial => (Sparse::zero(), clear(&top.poly), bottom.poly),
            _ => (clear(&top.poly), clear(&bottom.poly), Sparse::from_integer(top.divisor)),
        };
        if denominator.is_zero() {
            return Err(Error::input(
                "the polynomial is identically zero, so every number is a root",
            )
            .help("give at least one nonzero coefficient"));
        }
        Ok(Family::new(
            form,
            [numerator, denominator],
            scale,
            expander.variables,
            self.request.parameters.clone(),
            expander.divisors.clone(),
        ))
    }
}
