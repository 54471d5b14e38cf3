//! `range`: the stable set of one parameter.
//!
//! The line falls into pieces: cell k is piece 2k, and critical point k is piece 2k + 1.

use super::causes::Causes;
use super::line::{Line, with_small_factors};
use super::pieces::Pieces;
use super::root_condition::RootCondition;
use super::walls::{Role, Walls};

use crate::algebra::evaluate::values;
use crate::algebra::real::Root;
use crate::algebra::ring::fraction;
use crate::algebra::sparse::Sparse;
use crate::certificate::{Claim, CountVerdict, PointRule, Problem, Proof};
use crate::check::matrix::Characteristic;
use crate::count::count_auto;
use crate::input::Input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::number::{Number, descending_real};
use crate::model::options::Options;
use crate::model::proof::unchecked;
use crate::model::range::Range;
use crate::model::real::Digits;
use crate::model::subject::Subject;
use crate::model::system::StateMatrix;

pub fn range(input: Input, options: &Options) -> Result<Range, Error> {
    let (budget, digits) = (Budget::of(options), Digits::of(options)?);
    let subject = super::read(input, options, Some(1), &budget)?;
    if subject.parameters.len() > 1 {
        if subject.has_several_variables() || options.allow_marginal {
            return Err(Error::input("a robust range takes one variable, and no --allow-marginal")
                .help("give the other parameters single values"));
        }
        return crate::robust::range(subject, digits, &budget);
    }
    if subject.has_several_variables() {
        return crate::multidim::range(subject, options.allow_marginal, digits, &budget);
    }
    if options.allow_marginal && subject.statement.region.only_curve().is_none() {
        return Err(Error::input(
            "`range --allow-marginal` takes no damping sector and no intersection",
        ));
    }
    Ok(solve(subject, options.allow_marginal, digits, &budget)?)
}

pub fn solve(
    subject: Subject,
    allow_marginal: bool,
    digits: Digits,
    budget: &Budget,
) -> Work<Range> {
    find(subject, allow_marginal, true, digits, budget)
}

/// The stable set without the causes of its ends.
pub fn solve_bare(subject: Subject, digits: Digits, budget: &Budget) -> Work<Range> {
    find(subject, false, false, digits, budget)
}

fn find(
    subject: Subject,
    allow_marginal: bool,
    wants_causes: bool,
    digits: Digits,
    budget: &Budget,
) -> Work<Range> {
    let walls = Walls::find(&subject, budget)?;
    let (basis, polynomials) = with_small_factors(&walls.basis(budget)?, budget)?;
    let factored = walls.factored(&basis, budget)?;
    let pieces = Pieces::new(Line::cut_by(&polynomials, budget)?, &subject, digits, budget)?;
    let line = &pieces.line;
    let (cells, line_proof) = line.count(&subject, &[], budget)?;

    let mut included = vec![false; 2 * line.points.len() + 1];
    for (k, cell) in cells.iter().enumerate() {
        included[2 * k] = cell.verdict == CountVerdict::Stable
            || allow_marginal && cell.verdict == CountVerdict::Marginal;
    }
    let mut rules = Vec::new();
    if allow_marginal {
        if cells.iter().any(|cell| cell.verdict == CountVerdict::NotStable) {
            return Err(jordan_blocks_decide("on a whole interval"));
        }
        let mut condition = RootCondition::new(subject.whole_image(false, budget)?);
        for (k, (factor, root)) in line.points.iter().enumerate() {
            let roles = factored.roles_of(*factor);

            let rule;
            (included[2 * k + 1], rule) = match roles[..] {
                _ if roles
                    .iter()
                    .any(|(role, _)| matches!(role, Role::Undefined | Role::DegreeDrop)) =>
                {
                    (false, PointRule::Excluded {})
                }
                [(_, 1)] if walls.cofactors.len() == 1 => {
                    (included[2 * k] || included[2 * k + 2], PointRule::Crossing {})
                }
                _ => match (condition.decide(root.clone(), budget)?, &subject.matrix) {
                    ((false, _), Some(entries)) => decide_matrix(entries, root, &subject, budget)?,
                    (decided, _) => decided,
                },
            };
            rules.push(rule);
        }
    }

    let mut causes = Causes::new(&subject, &walls, digits);
    let (intervals, claimed) = pieces.intervals(&included, |index| {
        let (factor, root) = &line.points[index];
        if wants_causes {
            causes.at(root.clone(), &factored.roles_of(*factor), budget)
        } else {
            Ok(Vec::new())
        }
    })?;
    let (points, stretches) = (
        line.claimed_points(),
        pieces.stretches(|k| (cells[k].verdict.into(), Some(cells[k].roots))),
    );
    let certificate = unchecked(
        Problem::Range {
            family: subject.to_certificate(),
            domain: subject.intervals[0].clone().map(|ends| ends.map(Number)),
            allow_marginal,
        },
        Claim::Range {
            intervals: claimed,
            polynomials: polynomials.iter().map(descending_real).collect(),
            points,
            cells,
        },
        Proof::Range { walls: factored.certificate, line: line_proof, points: rules },
    );
    Ok(Range { subject, allow_marginal, intervals, cells: stretches, certificate })
}

fn jordan_blocks_decide(place: &str) -> Stop {
    Stop::Undecided(format!(
        "the matrix may have a repeated eigenvalue on the boundary {place}, where its Jordan blocks \
         would decide; leave out --allow-marginal, or use `check` for single values"
    ))
}

/// A matrix can be marginal where its characteristic polynomial is not.
fn decide_matrix(
    entries: &[Sparse],
    point: &Root,
    subject: &Subject,
    budget: &Budget,
) -> Work<(bool, PointRule<Number>)> {
    if !point.is_exact() {
        return Err(jordan_blocks_decide("at an irrational value"));
    }
    let mut integers = values(entries, &[fraction(&point.lower)]);
    let denominator = integers.pop().unwrap_or_default().real;
    let matrix = StateMatrix {
        rows: integers.chunks(subject.degree()).map(<[_]>::to_vec).collect(),
        denominator,
    };
    let (region, characteristic) =
        (&subject.statement.region, Characteristic::of(&matrix, budget)?);
    let count = count_auto(&characteristic.tested, region, budget)?;
    let (verdict, spectrum) = characteristic.conclude(&matrix, &count, region, budget)?;
    Ok((
        verdict != CountVerdict::Unstable,
        PointRule::Matrix { roots: count.roots, verdict, spectrum },
    ))
}
