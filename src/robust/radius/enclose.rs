//! The radius of a family that is not affine, by bisection between proved and refuted sizes.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;

use super::{Critical, Found, Posed};
use crate::algebra::evaluate::composed;
use crate::algebra::print::{self, Style, rounded};
use crate::algebra::real::middle;
use crate::certificate::{Exclusion, Inertia};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::location::decimal_scale;
use crate::model::number::Number;
use crate::model::range::Cause;
use crate::model::real::{Digits, Real};
use crate::parametric::solve_range;
use crate::robust::body::segment;
use crate::robust::chart::{Chart, charts};
use crate::robust::decide::{Question, count_centre, decide};
use crate::robust::elimination::prove_unbounded;
use crate::robust::member::Member;
use crate::robust::pulled::{Pulled, image};

/// The sizes that are tried reach 2 to this power.
const LARGEST_SIZE_BITS: u32 = 128;

/// Why the segment from the centre to a rational witness stops being stable, or what an irrational
/// one touches.
fn cause(
    posed: &Posed,
    family: &Pulled,
    member: &Member,
    digits: Digits,
    budget: &Budget,
) -> Work<Option<Cause>> {
    let (curve, ends) = match member.is_rational() {
        true => (
            segment(&family.body.centre(), &image(&member.coordinates(family), &[0.into()])),
            [0.into(), 1.into()],
        ),
        false => {
            (member.coordinates(family), [member.theta.lower.clone(), member.theta.upper.clone()])
        }
    };
    let nonzero = family
        .nonzero
        .chunks(1)
        .map(|p| composed(p, &curve, budget))
        .collect::<Work<Vec<_>>>()?
        .concat();
    let subject =
        posed.subject.along_curve(composed(&family.characteristic, &curve, budget)?, nonzero, ends);
    let range =
        solve_range(subject, false, Digits { algebraic: digits.enclosure, ..digits }, budget)?;
    let mut cause = range
        .intervals
        .iter()
        .flat_map(|interval| interval.causes.concat())
        .find(|cause| !matches!(cause, Cause::Domain));
    // The frequency is that of this witness, which is only near the critical perturbation.
    if let Some(Cause::Frequency { frequency, .. }) = &mut cause {
        frequency.polynomial = None;
    }
    Ok(cause)
}

/// A decimal near this size that ends in 7. A trial exactly at the radius is the hardest of all, and
/// radii are often short decimals.
fn odd_decimal(size: &Rational, digits: u64) -> Rational {
    let scale = decimal_scale(size, digits + 4);
    (Rational::from((size * &scale).floor()) + Rational::from_unsigneds(7u8, 10)) / scale
}

/// With one parameter, elimination can show that every perturbation is stable.
fn unbounded(unit: &Pulled, budget: &Budget) -> Work<Option<Inertia<Number>>> {
    let prove = |chart: &Chart| {
        if chart.count == 1 { prove_unbounded(unit, chart, budget).transpose() } else { None }
    };
    let charts = charts(&unit.body)?.iter().map(prove).collect::<Option<Work<_>>>().transpose()?;
    Ok(charts.zip(count_centre(unit, budget)?).map(|(charts, centre)| Inertia {
        stages: centre.stages,
        common: None,
        exclusion: Exclusion::Charts { charts },
    }))
}

/// The centre is stable.
pub fn solve(posed: &Posed, unit: &Pulled, digits: Digits, budget: &Budget) -> Work<Found> {
    if let Ok(below @ Some(_)) = unbounded(unit, budget) {
        return Ok(Found { below, critical: None });
    }
    let (mut lower, mut below, mut above) =
        (Rational::from(0), None, None::<(Rational, Pulled, Member)>);
    loop {
        let trial = match &above {
            None if lower == 0 => 1.into(),
            None => &lower * lower.clone().max(2.into()),
            Some((upper, ..)) if lower == 0 => {
                upper * upper.clone().clamp(Rational::from(1) >> 64u32, Rational::from(1) >> 1u32)
            }
            Some((upper, ..)) => {
                // A radius halfway between two decimals never settles, so a narrow enclosure also ends it.
                let width = (upper - &lower) * decimal_scale(&lower, digits.enclosure + 1);
                if rounded(&lower, digits.enclosure) == rounded(upper, digits.enclosure)
                    && width < 1
                    || width * Rational::from(50) < 1
                {
                    break;
                }
                middle(&lower, upper)
            }
        };
        let trial = odd_decimal(&trial, digits.enclosure);
        let known =
            || format!("every perturbation up to {} is stable", print::real(&lower, Style::Brief));
        if lower > Rational::from(1) << LARGEST_SIZE_BITS {
            return Err(Stop::Undecided(format!(
                "{}, and an infinite radius is not proved for a family that is not affine in several parameters",
                known()
            )));
        }
        budget.report(format!("the radius, at {}", rounded(&trial, digits.enclosure)));
        let family = posed.at(&trial, budget)?;
        let decision =
            decide(&family, Question::default(), budget).map_err(|stop| match (stop, &above) {
                (Stop::Limit(reason), _) => Stop::Limit(reason),
                (stop, above) => {
                    let refuted = above.as_ref().map(|(upper, ..)| {
                        format!(", and one of at most {} is not", print::real(upper, Style::Brief))
                    });
                    Stop::Undecided(format!(
                        "{}{}; {}",
                        known(),
                        refuted.unwrap_or_default(),
                        crate::Error::from(stop)
                    ))
                }
            })?;
        match decision.witness {
            Some(member) => above = Some((trial, family, member)),
            None => (lower, below) = (trial, decision.inertia.map(|(_, proof)| proof)),
        }
    }
    let critical = above.map(|(upper, family, member)| {
        let value = Real { lower, upper, polynomial: None, digits: digits.enclosure };
        let cause = cause(posed, &family, &member, digits, budget).unwrap_or_default();
        Critical { lower: value.lower.clone(), value, family, member, cause, contact: None }
    });
    Ok(Found { below, critical })
}
