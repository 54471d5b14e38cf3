//! `design`: searches in floats, whose results are rounded to short decimals and then proved by the
//! analyses (`proofs/design.md`). Nothing that a search computes is trusted.

mod bounds;
mod charts;
mod common_part;
mod controller;
mod designer;
mod evolve;
mod filter;
mod floats;
mod frame;
mod margin;
mod maximize;
mod plant;
mod polytope;
mod tuning;

use malachite::Rational;

use crate::against::as_text;
use crate::certificate::{
    self as wire, Brief, Claim, Lemma, Numeral, Problem, Proof, Solution, Uncertain,
};
use crate::checker::{Rejection, Verified};
use crate::input::Input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::design::Design;
use crate::model::error::{Error, ErrorKind};
use crate::model::number::{Number, numbers};
use crate::model::options::{Goal, Options, Region};
use crate::model::proof::{Unchecked, unchecked};
use crate::model::real::Digits;
use crate::model::robust::{Robust, Section, Witness};
use crate::model::subject::Subject;
use crate::robust::examine;

/// Designs a controller, a filter, a stable simplex, PI gains or QFT bounds, and proves the result.
///
/// ```
/// use stabcert::{Goal, Options, check, design};
///
/// let (plant, set) = ("k/(s - 1)", Options::new().bind("k=[1,2]"));
/// let found = design(Goal::Controller, plant, &set.clone().degree(1))?;
/// let closed = format!("feedback(({})*{plant})", found.expressions()[0]);
/// assert_eq!(check(&closed, &set)?.stable(), Some(true));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, or a limit is passed. A search that finds nothing gives an error of the
/// kind [`Undecided`](ErrorKind::Undecided), which says what was tried. A solution may still exist.
pub fn design<'a>(
    goal: Goal,
    input: impl Into<Input<'a>>,
    options: &Options,
) -> Result<Design, Error> {
    let run = match goal {
        Goal::Controller => controller::controller,
        Goal::Filter => filter::filter,
        Goal::Polytope => polytope::polytope,
        Goal::Pi => tuning::tuning,
        Goal::Bounds => bounds::bounds,
    };
    run(input.into(), options, &Budget::of(options))
}

fn descending(p: &[Rational]) -> Vec<Number> {
    p.iter().rev().cloned().map(Number).collect()
}

fn quotient([top, bottom]: &plant::Sides) -> wire::Quotient<Number> {
    wire::Quotient { numerator: descending(top), denominator: descending(bottom) }
}

fn certificate(
    brief: Brief<Number>,
    solution: Solution<Number>,
    parts: Vec<Unchecked>,
) -> Unchecked {
    let (lemmas, proofs) = parts
        .into_iter()
        .map(|own| (Lemma { problem: own.problem, claim: own.claim }, own.proof))
        .unzip();
    unchecked(
        Problem::Design { brief: brief.into() },
        Claim::Design { solution, lemmas },
        Proof::Design { lemmas: proofs },
    )
}

/// Whether every member of each family is stable, with a member that is not and the certificate.
fn stability(
    families: impl IntoIterator<Item = Subject>,
    budget: &Budget,
) -> Work<(bool, (Option<Witness>, Unchecked))> {
    let mut sections: Vec<Section> = families.into_iter().map(Section::new).collect();
    sections.iter_mut().try_for_each(|section| {
        examine(section, Digits { algebraic: 15, enclosure: 12 }, budget)
    })?;
    let answer = Robust { sections, reason: None, is_rounded: false };
    let witness = answer.refuted().map(|(_, witness)| witness.clone());
    Ok((witness.is_none(), (witness, answer.certificate().ok_or(Stop::Timeout)?)))
}

fn failure(what: &str, tried: &str, stop: Option<Stop>) -> Error {
    let end = match stop {
        Some(limit @ Stop::Limit(_)) => return limit.into(),
        Some(stop) => format!("; then {}", Error::from(stop)),
        None => String::new(),
    };
    Error::new(ErrorKind::Undecided, format!("no {what} was found: {tried}{end}"))
}

/// Whether a design is for this input. A way of measuring is compared only if it is given.
pub fn confirm(
    brief: &Brief<Numeral>,
    input: Input,
    options: &Options,
    region: Region,
) -> Result<Result<(), Rejection>, Error> {
    let (budget, fallback) = (&Budget::of(options), Some(region));
    let same_plants = |own: &[Uncertain<Numeral>], subjects: &[Subject]| {
        let other: Vec<Uncertain<Numeral>> =
            as_text(subjects.iter().map(Subject::to_uncertain).collect::<Vec<_>>())?;
        let pairs: Vec<_> = own.iter().zip(&other).map(|(a, b)| [&a.family, &b.family]).collect();
        Ok::<_, Error>(Verified::confirm_plants(
            &pairs,
            own.iter().map(|a| &a.set).eq(other.iter().map(|b| &b.set)),
        ))
    };
    Ok(match brief {
        Brief::Controller { plants, .. } => {
            let all = controller::readings(input, options, fallback, budget)?;
            same_plants(
                plants,
                &all.iter()
                    .find(|own| own.subjects.len() == plants.len())
                    .unwrap_or(&all[0])
                    .subjects,
            )?
        }
        Brief::Radius { plant: own, centre, norm, .. }
        | Brief::Filter { family: own, centre, norm, .. } => {
            let posed = match brief {
                Brief::Filter { .. } => filter::read(input, options, fallback, budget)?.0,
                _ => {
                    plant::over_ball(
                        &plant::read(input, options, fallback, budget)?.functions[0],
                        options,
                        budget,
                    )?
                    .0
                }
            };
            let is_given = options.norm.is_some()
                || options.weights.is_some()
                || posed.subject.intervals.iter().any(Option::is_some);
            let is_same = *centre == as_text::<Vec<_>>(numbers(&posed.centre))?
                && (!is_given || *norm == as_text(&posed.norm)?);
            let other = as_text(posed.subject.to_certificate())?;
            // Positive realness depends on the sign of the family, so no factor is allowed.
            match brief {
                Brief::Filter { .. } => Verified::confirm_plants(&[], is_same && *own == other),
                _ => Verified::confirm_plants(&[[own, &other]], is_same),
            }
        }
        Brief::Polytope { polynomial, region } => {
            let (p, statement) = polytope::read(input, options, fallback)?;
            Verified::confirm_plants(
                &[],
                *polynomial == as_text::<Vec<_>>(descending(&p))?
                    && *region == (&statement.region).into(),
            )
        }
        Brief::Pi { gain, lag, delay } => Verified::confirm_plants(
            &[],
            as_text::<Vec<Numeral>>(numbers(&tuning::read(input, options)?.1))?
                .iter()
                .eq([gain, lag, delay]),
        ),
        // The plane of C has the scale of the plant's sides, so no factor is allowed.
        Brief::Bounds { plant: own, .. } => Verified::confirm_plants(
            &[],
            *own == as_text(
                plant::read(input, options, fallback, budget)?.functions[0].to_uncertain(),
            )?,
        ),
    })
}
