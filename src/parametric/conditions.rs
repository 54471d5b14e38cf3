//! `conditions`: necessary and sufficient polynomial inequalities.

use std::collections::BTreeMap;

use super::criteria::{self, Inequality};
use super::simplify::simplify;
use crate::algebra::basis::{self, coprime_basis};
use crate::algebra::real::{isolate, split_small_factors};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Claim, Condition, Criterion, Definite, Powers, Problem, Proof};
use crate::input::Input;
use crate::model::budget::{Budget, Work};
use crate::model::conditions::Conditions;
use crate::model::error::Error;
use crate::model::number::{Number, integral_terms};
use crate::model::options::{Method, Options};
use crate::model::proof::unchecked;
use crate::model::region::Piece;
use crate::model::subject::Subject;

/// Finds polynomials in the parameters that are all positive exactly where a system is stable.
///
/// ```
/// let conditions = stabcert::conditions("s^3 + a*s^2 + b*s + c", &stabcert::Options::new())?;
/// assert_eq!(conditions.polynomials(), ["a", "c", "a*b - c"]);
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, the method has no symbolic form, a limit is passed, or the time runs out.
pub fn conditions<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Conditions, Error> {
    let budget = &Budget::of(options);
    let subject = super::read(input.into(), options, None, budget)?;
    if let Some(index) = subject.intervals.iter().position(Option::is_some) {
        let message = format!(
            "`{}` has an interval, but `conditions` covers all real values",
            subject.parameters[index]
        );
        return Err(Error::input(message).help("give it a single value, or leave out its --where"));
    }
    if subject.has_several_variables() {
        return crate::multidim::conditions(subject, options, budget);
    }
    let (method, criterion) = choose(&subject, options.method)?;
    let (inequalities, table) = criteria::run(&subject, criterion, options.table, budget)?;
    let Simplified { factors, conditions, powers, definite } = simplified(&inequalities, budget)?;
    let certificate = unchecked(
        Problem::Conditions { family: subject.to_certificate() },
        Claim::Conditions {
            factors: integral_terms(&factors, subject.parameters.len()),
            conditions: conditions.clone(),
        },
        Proof::Conditions { criterion, powers, definite },
    );
    Ok(Conditions { subject, method, factors, conditions, residual: None, table, certificate })
}

/// Readable conditions, and the proof that they are equivalent to the inequalities.
pub struct Simplified {
    pub factors: Vec<Sparse>,
    pub conditions: Vec<Condition>,
    pub powers: Vec<Powers>,
    pub definite: Vec<Definite<Number>>,
}

pub fn simplified(inequalities: &[Inequality], budget: &Budget) -> Work<Simplified> {
    let factors = factors(inequalities, budget)?;
    let derived = inequalities
        .iter()
        .map(|parts| factored(parts, &factors, budget))
        .collect::<Work<Vec<_>>>()?;
    let definite = definite(&factors, budget)?;
    let conditions =
        simplify(&derived, &factors, &definite.iter().map(|fact| fact.factor).collect::<Vec<_>>());
    Ok(Simplified {
        factors,
        conditions,
        powers: derived.into_iter().map(|condition| condition.powers).collect(),
        definite,
    })
}

/// By default, the criterion with the fewest and smallest inequalities for the region.
pub fn choose(subject: &Subject, method: Method) -> Result<(Method, Criterion), Error> {
    let has_real_centre =
        |piece: &Piece| !matches!(piece, Piece::Disc { centre, .. } if centre.imaginary != 0);
    let is_real = subject.characteristic.iter().all(Sparse::is_real)
        && subject.statement.region.pieces().iter().all(has_real_centre);
    let method = match method {
        Method::Auto if !is_real => Method::Jury,
        Method::Auto if subject.is_continuous() => Method::Hurwitz,
        Method::Auto => Method::AndersonJury,
        named => named,
    };
    let criterion = match method {
        Method::Jury => return Ok((method, Criterion::Jury)),
        Method::Hurwitz => Criterion::LienardChipart,
        Method::Routh => Criterion::Routh,
        Method::Bistritz => Criterion::Bistritz,
        Method::AndersonJury => Criterion::AndersonJury,
        _ => {
            return Err(Error::input(format!("the method {method} has no symbolic form"))
                .help("use auto, hurwitz, routh, bistritz, anderson-jury or jury"));
        }
    };
    if !is_real {
        return Err(Error::input(format!(
            "the symbolic form of {method} is for real coefficients"
        ))
        .help("use auto or jury"));
    }
    Ok((method, criterion))
}

fn factors(inequalities: &[Inequality], budget: &Budget) -> Work<Vec<Sparse>> {
    let mut factors = Vec::new();
    for f in coprime_basis(inequalities.iter().flatten(), budget)? {
        // A piece with no real root shows only once the rational roots are split off.
        let pieces = match f.variables()[..] {
            [v] => split_small_factors(f.to_dense(v), budget)?
                .iter()
                .map(|piece| Sparse::from_dense(piece, v))
                .collect(),
            _ => vec![f],
        };
        factors.extend(pieces);
    }
    basis::sort(&mut factors);
    Ok(factors)
}

fn factored(parts: &Inequality, factors: &[Sparse], budget: &Budget) -> Work<Condition> {
    let mut exponents = BTreeMap::new();
    for part in parts {
        for [index, exponent] in basis::powers(part, factors, budget)? {
            *exponents.entry(index).or_insert(0) += exponent;
        }
    }
    let negative = parts.iter().map(Sparse::lead_sign).product::<i64>() < 0;
    Ok(Condition {
        negative,
        powers: exponents.into_iter().map(|(index, exponent)| [index, exponent]).collect(),
    })
}

/// The factors in one parameter that have no real root.
fn definite(factors: &[Sparse], budget: &Budget) -> Work<Vec<Definite<Number>>> {
    let mut facts = Vec::new();
    for (factor, f) in factors.iter().enumerate() {
        if let [v] = f.variables()[..] {
            let isolation = isolate(&f.to_dense(v), budget)?;
            if isolation.roots.is_empty() {
                facts.push(Definite {
                    factor,
                    cuts: isolation.cuts.into_iter().map(Number).collect(),
                });
            }
        }
    }
    Ok(facts)
}
