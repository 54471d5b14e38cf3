//! Reads a system with fractional orders or delays.

use malachite::Rational;
use malachite::base::num::logic::traits::SignificantBits;

use super::atoms::Atoms;
use super::binding;
use super::entries::Entries;
use super::expand::{Expander, Value};
use super::layout::Layout;
use super::parser::Operation;
use super::sheet::{Sheet, placed};
use super::{Input, choose_region, symbols};
use crate::algebra::quasi::{Affine, Function, Shape, Span, extremes, middle, point};
use crate::model::error::Error;
use crate::model::limits::{MAX_EXPANDED_SUMMANDS, MAX_QUASI_BITS, MAX_QUASI_DEGREE};
use crate::model::options::{Options, Quotient, Region};
use crate::model::quasi::Subject;
use crate::model::region::Piece;
use crate::model::statement::{Origin, Reading, Statement};
use crate::model::system::Form;

/// `refusal` is why the input is no polynomial, and stands if it is not such a system either. A
/// parameter with no interval is near `free`, where that decides which order or delay is the least.
pub fn read_quasi(
    input: Input,
    options: &Options,
    free: i8,
    refusal: Error,
) -> Result<Subject, Error> {
    match input.into_sheet(options)? {
        Ok(sheet)
            if matches!(
                sheet.layout,
                Layout::Expression(_) | Layout::Equation(_) | Layout::Fraction(_)
            ) =>
        {
            sheet.quasi(options, free, refusal).map_err(|error| placed(error, sheet.is_verbatim))
        }
        _ => Err(refusal.help(
            "fractional orders and delays need one expression in s, and not a list or a matrix",
        )),
    }
}

fn within_limits(function: &Function) -> Result<(), Error> {
    let monomials = || function.terms.values().flatten();
    let numbers = monomials()
        .flat_map(|(_, c)| [&c.real, &c.imaginary])
        .chain(function.terms.keys().flat_map(|shape| shape.order.iter().chain(&shape.delay)));
    let expanded = |exponents: &Vec<u32>| {
        exponents.iter().fold(1usize, |count, &e| count.saturating_mul(e as usize + 1))
    };
    let excess = if numbers.map(SignificantBits::significant_bits).max() > Some(MAX_QUASI_BITS) {
        format!("{MAX_QUASI_BITS} bits in a number")
    } else if monomials().any(|(exponents, _)| {
        exponents.iter().map(|&e| u64::from(e)).sum::<u64>() > MAX_QUASI_DEGREE
    }) {
        format!("degree {MAX_QUASI_DEGREE} in the parameters")
    } else if monomials().map(|(exponents, _)| expanded(exponents)).sum::<usize>()
        > MAX_EXPANDED_SUMMANDS
    {
        format!("{MAX_EXPANDED_SUMMANDS} terms about a member")
    } else {
        return Ok(());
    };
    Err(Error::limit(format!(
        "with fractional orders or delays, this is over the limit of {excess}"
    )))
}

/// Clears negative orders by the least power that does it, and takes out the least delay of the tested function.
fn normalized(subject: Subject, free: i8) -> Subject {
    let near: Vec<Span> = subject
        .intervals
        .iter()
        .map(|ends| point(&ends.as_ref().map_or(free.into(), middle)))
        .collect();
    let level = |form: &&Affine| extremes(form, &near)[0].clone();
    let (one, tested) = (Shape::power(0.into(), near.len()), subject.tested());
    let orders =
        tested.terms.keys().chain(subject.numerator.terms.keys()).map(|shape| &shape.order);
    let order =
        [&one.order].into_iter().chain(orders).min_by_key(level).cloned().unwrap_or_default();
    let delays = || tested.terms.keys().map(|shape| &shape.delay);
    // Beside a term with no delay, one that may turn negative is left for the command to judge.
    let has_prompt = delays().any(|form| *form == one.delay);
    let delay = delays()
        .filter(|form| !has_prompt || form[1..] == one.delay[1..])
        .min_by_key(level)
        .cloned()
        .unwrap_or_default();
    let least = Shape { order, delay, ..one.clone() };
    let [numerator, denominator] = [&subject.numerator, &subject.denominator]
        .map(|side| side.reshaped(|shape| shape.clone().times(&least, -1)));
    Subject { numerator, denominator, ..subject }
}

/// What a user may not expect of a quotient.
fn doubts(subject: &Subject, options: &Options) -> Vec<String> {
    let sides = [&subject.numerator, &subject.denominator].map(|side| side.clone().pruned());
    if subject.form == Form::Polynomial || sides[0].terms.is_empty() {
        return Vec::new();
    }
    let is_plain = |side: &Function| {
        side.orders().iter().all(|order| order[1..].iter().all(|part| *part == 0))
    };
    let is_zero_at_origin = |side: &Function| {
        let one = Shape::power(0.into(), side.count);
        side.only(|shape| shape.order == one.order)
            .reshaped(|_| one.clone())
            .pruned()
            .terms
            .is_empty()
    };
    let is_improper = subject.form == Form::TransferFunction
        && options.quotient.is_none()
        && sides[0].top() > sides[1].top();
    [
        (is_improper, "the transfer function is improper; only its finite poles are tested"),
        (sides.iter().all(is_zero_at_origin), "numerator and denominator are both zero at the origin; nothing is cancelled, so that counts as a pole"),
    ]
    .into_iter()
    .filter(|(applies, _)| *applies && sides.iter().all(is_plain))
    .map(|(_, warning)| warning.to_owned())
    .collect()
}

impl Sheet {
    fn quasi(&self, options: &Options, free: i8, refusal: Error) -> Result<Subject, Error> {
        let (bindings, mut warnings) = (binding::read_all(options)?, self.hints.warnings.clone());
        let named: Vec<&str> = bindings
            .iter()
            .map(|own| own.name.as_str())
            .chain(options.parameters.iter().map(String::as_str))
            .collect();
        let mut entries = Entries::parse(&self.source, self.layout.cells(), &mut warnings)?;
        if !named.contains(&"I") {
            entries.read_capital_i(&self.hints, false, &mut warnings);
        }
        let mut occurrences = entries.occurrences()?;
        let [variable] = self.variables(
            options.variable.as_deref().or(self.hints.variable.as_deref()),
            &mut occurrences,
            &named,
        )?[..] else {
            return Err(refusal.help("fractional orders and delays are for one variable, s"));
        };
        let region = choose_region(options, symbols::implied_region(variable))?;
        if region != Region::Hurwitz && !matches!(region.pieces()[..], [Piece::Sector(_)]) {
            let error = if variable == "z" {
                refusal
            } else {
                Error::input(format!(
                    "fractional orders and delays are not supported in the region {region}"
                ))
            };
            return Err(error.help("fractional orders and delays take the region hurwitz, and orders alone also damping:ZETA; a delay in z is z^-1"));
        }
        if options.rounded {
            return Err(Error::input("with fractional orders or delays there is no --rounded")
                .help("give each uncertain number a name, and an interval with --where"));
        }
        if occurrences.contains_key("s") || occurrences.contains_key("exp") {
            return Err(Error::input(
                "with fractional orders or delays, no parameter may be called s or exp",
            ));
        }
        let mut names: Vec<&str> = occurrences.into_keys().collect();
        names.sort_by_key(|name| name.to_lowercase());
        warnings.extend(
            names
                .iter()
                .filter(|name| !named.contains(name))
                .filter_map(|name| symbols::doubt(name, &[variable])),
        );
        let binding = |name: &str| bindings.iter().find(|own| own.name == name);
        let values: Vec<Option<Rational>> = names
            .iter()
            .map(|name| binding(name).filter(|own| own.low == own.high).map(|own| own.low.clone()))
            .collect();

        let steps =
            || entries.programs.iter().flat_map(|(_, program)| program).map(|step| step.operation);
        if steps().any(|step| matches!(step, Operation::Hull { .. })) {
            return Err(Error::input("a hull is for polynomials")
                .help("write (1 - w)*F + w*G with --where \"w=[0,1]\""));
        }
        let atoms = Atoms::new(
            steps()
                .filter(|step| matches!(step, Operation::Power | Operation::Exp | Operation::Sqrt))
                .count(),
            values.clone(),
        );
        let symbols: Vec<String> = [variable]
            .into_iter()
            .chain(vec![""; atoms.room])
            .chain(names.iter().copied())
            .map(str::to_owned)
            .collect();
        let mut expander = Expander::new(&symbols, atoms.room + 1, options.numbers);
        expander.atoms = Some(atoms);
        let value = self.whole(entries.values(&mut expander)?, &mut expander, options)?;
        let (form, [top, bottom], divisors) = sides(value, expander, options)?;

        let kept = |v: usize| values[..v].iter().filter(|own| own.is_none()).count();
        let places: Vec<_> = values
            .iter()
            .enumerate()
            .map(|(v, own)| own.clone().map_or(Ok(kept(v)), Err))
            .collect();
        let fixed = |function: &Function| {
            within_limits(function).map(|()| function.rearranged(kept(values.len()), &places))
        };
        let parameters: Vec<String> = names
            .iter()
            .zip(&values)
            .filter(|(_, own)| own.is_none())
            .map(|(name, _)| (*name).to_owned())
            .collect();
        let intervals: Vec<Option<Span>> =
            parameters.iter().map(|name| binding::ends(&bindings, name)).collect();
        let divisors = divisors
            .iter()
            .chain([&bottom])
            .map(|own| fixed(own).map(Function::pruned))
            .collect::<Result<Vec<_>, _>>()?;
        if divisors.iter().any(|own| own.terms.is_empty()) {
            return Err(Error::input("a denominator or the tested function is identically zero"));
        }
        if divisors[..divisors.len() - 1].iter().any(|own| may_vanish(own, &intervals)) {
            warnings.push("the input may divide by zero for some members, which are taken with their denominators cleared".to_owned());
        }
        let is_sum = matches!(steps().next_back(), Some(Operation::Add | Operation::Subtract));
        if is_sum
            && form == Form::TransferFunction
            && options.quotient.is_none()
            && matches!(self.layout, Layout::Expression(_))
        {
            warnings.push("this sum has a denominator, so its poles are tested; add \"= 0\" to test its roots".to_owned());
        }
        let statement = Statement {
            variable: variable.to_owned(),
            several: Vec::new(),
            region,
            origin: Origin {
                notation: self.hints.notation,
                names: self.hints.names.clone(),
                ..Origin::default()
            },
            zeros: options.zeros,
            reading: Reading::Literals(options.numbers),
            order: None,
            values: names
                .iter()
                .zip(&values)
                .filter_map(|(name, own)| Some(((*name).to_owned(), own.clone()?)))
                .collect(),
            warnings,
        };
        let mut subject = normalized(
            Subject {
                form,
                numerator: fixed(&top)?,
                denominator: fixed(&bottom)?,
                parameters,
                intervals,
                statement,
            },
            free,
        );
        let ends = subject
            .intervals
            .iter()
            .flatten()
            .flatten()
            .map(|end| (Vec::new(), end.clone().into()));
        ends.into_iter()
            .try_for_each(|end| within_limits(&Function::term(Shape::power(0.into(), 0), [end])))?;
        within_limits(&subject.numerator).and(within_limits(&subject.denominator))?;
        if subject.statement.region != Region::Hurwitz && subject.tested().is_delayed() {
            return Err(Error::input(
                "a delay has infinitely many roots outside every damping sector",
            )
            .help("leave out --region"));
        }
        subject.statement.warnings.extend(doubts(&subject, options));
        Ok(subject)
    }

    /// The one value that the cells stand for.
    fn whole(
        &self,
        mut values: Vec<Value>,
        expander: &mut Expander,
        options: &Options,
    ) -> Result<Value, Error> {
        let mut value = values.remove(0);
        if let Some(bottom) = values.pop() {
            let reciprocal = expander.reciprocal(bottom)?;
            value = Value { is_quotient: true, ..expander.times(value, &reciprocal)? };
        }
        if options.quotient.is_some()
            && (options.zeros || matches!(self.layout, Layout::Equation(_)))
        {
            return Err(Error::input(
                "this command needs a transfer function, and takes no equation and no --zeros",
            ));
        }
        let is_on_zeros =
            value.is_quotient && (options.zeros || matches!(self.layout, Layout::Equation(_)));
        Ok(if is_on_zeros { Value::polynomial(value.top) } else { value })
    }
}

/// The form, the numerator and the denominator, and the functions that were divided by.
fn sides(
    value: Value,
    expander: Expander,
    options: &Options,
) -> Result<(Form, [Function; 2], Vec<Function>), Error> {
    let atoms = expander.atoms.unwrap_or_else(|| Atoms::new(0, Vec::new()));
    let divisors = expander
        .divisors
        .into_iter()
        .map(|own| atoms.function(&super::bounded::Scaled::new(own, 1.into())))
        .collect::<Result<_, _>>()?;
    let both = |value: &Value| {
        Ok::<_, Error>([atoms.function(&value.top)?, atoms.function(&value.bottom)?])
    };
    if let Some(open) =
        value.open_loop.as_ref().filter(|_| options.quotient != Some(Quotient::ClosedLoop))
    {
        return Ok((
            if options.quotient.is_none() { Form::Feedback } else { Form::TransferFunction },
            both(open)?,
            divisors,
        ));
    }
    let [top, bottom] = both(&value)?;
    // Dividing by one exponential only moves the delays.
    let has_poles = bottom.terms.len() != 1
        || bottom.orders().iter().any(|order| order.iter().any(|part| *part != 0));
    if options.quotient.is_some() || value.is_quotient && has_poles {
        return Ok((Form::TransferFunction, [top, bottom], divisors));
    }
    Ok((Form::Polynomial, [Function::zero(top.count), top], divisors))
}

/// Whether a divisor is not plainly kept from zero by one affine coefficient.
fn may_vanish(divisor: &Function, intervals: &[Option<Span>]) -> bool {
    let keeps_sign = |coefficient: &crate::algebra::quasi::Coefficient| {
        let (mut form, mut block) = (vec![Rational::from(0)], Vec::new());
        for (exponents, c) in coefficient {
            match (
                exponents.iter().sum::<u32>(),
                exponents.iter().position(|&e| e > 0).and_then(|v| intervals[v].clone()),
            ) {
                (0, _) => form[0] = c.real.clone(),
                (1, Some(ends)) => {
                    form.push(c.real.clone());
                    block.push(ends);
                }
                _ => return false,
            }
        }
        matches!(extremes(&form, &block), [low, high] if low > 0 || high < 0)
    };
    // A divisor with s in it is a denominator, whose own zero is a drop of the degree.
    divisor.terms.len() == 1 && !divisor.terms.values().any(keeps_sign)
}
