//! Designs (`proofs/design.md`). Each rests on lemmas that the other rules check, so the work here is
//! to show that those are about the user's plant with this very design.

mod bounds;
pub mod statement;
mod tuning;

use num_traits::{Signed, Zero};

use super::limits::{MAX_COEFFICIENTS, MAX_PARAMETERS, within};
use super::number::{fraction, metered};
use super::parametric::berkowitz;
use super::parametric::family::{self, product, require_names};
use super::parametric::multi::{Multi, proportional};
use super::parametric::real_roots::compare;
use super::robust::body::variable;
use super::{Checked, Meter, Rejection, establish, require};
use crate::certificate::{
    Brief, Claim, Complex, Family, Lemma, Numeral, Problem, Proof, Quotient, Region, Set, Solution,
    System, Term, Terms, Uncertain,
};

type Written = Family<Numeral>;
type List = Vec<Terms<Numeral>>;

fn misfit() -> Rejection {
    Rejection::new("the solution or a lemma is not of the kind that the brief needs")
}

fn constants(list: &[Numeral], count: usize) -> List {
    list.iter().map(|c| vec![Term(Complex::Real(c.clone()), vec![0; count])]).collect()
}

fn one(count: usize) -> List {
    constants(&[Numeral("1".to_owned())], count)
}

/// The lists in ascending order, all times one positive integer.
fn together(lists: &[&[Terms<Numeral>]], count: usize, meter: &Meter) -> Checked<Vec<Vec<Multi>>> {
    require!(lists.iter().all(|list| !list.is_empty()), "a list of coefficients is empty");
    let mut all = family::cleared(&lists.concat(), count, meter)?;
    Ok(lists.iter().map(|list| all.split_off(all.len() - list.len())).collect())
}

fn sides(plant: &Written) -> Checked<[&List; 2]> {
    require_names(plant.parameters.iter())?;
    match &plant.system {
        System::TransferFunction { numerator, denominator } if plant.nonzero.is_empty() => {
            Ok([numerator, denominator])
        }
        _ => Err(Rejection::new("the system is no transfer function, or has a list `nonzero`")),
    }
}

fn coefficients(family: &Written) -> Checked<&List> {
    match &family.system {
        System::Polynomial { coefficients } if family.nonzero.is_empty() => Ok(coefficients),
        _ => Err(Rejection::new("the system is no polynomial, or has a list `nonzero`")),
    }
}

/// A leading zero would raise the formal degree of a loop.
fn quotient(
    Quotient { numerator, denominator }: &Quotient<Numeral>,
    count: usize,
    meter: &Meter,
) -> Checked<[List; 2]> {
    within(count as u128, MAX_PARAMETERS as u128, "parameters")?;
    for list in [numerator, denominator] {
        within(list.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
        list.iter().try_for_each(|c| metered(c, meter).map(drop))?;
        require!(
            list.first().map(fraction).transpose()?.is_some_and(|(p, _)| !p.is_zero()),
            "a side of a quotient is empty or starts with 0"
        );
    }
    Ok([numerator, denominator].map(|list| constants(list, count)))
}

/// Requires that a lemma's lists, end to end, are the expected ones times a constant.
fn require_same(
    own: &[&[Terms<Numeral>]],
    expected: &[Vec<Multi>],
    [family, source]: [&Written; 2],
    meter: &Meter,
) -> Checked<()> {
    let own = together(own, family.parameters.len(), meter)?;
    require!(
        family.parameters == source.parameters
            && family.region == source.region
            && own.iter().map(Vec::len).eq(expected.iter().map(Vec::len))
            && proportional(&own.concat(), &expected.concat(), meter)?,
        "a lemma is about another system than the design gives"
    );
    Ok(())
}

/// Requires that `closed` is N·X + D·Y, for the plant N/D and the controller X/Y.
fn require_loop(
    closed: &Written,
    plant: &Written,
    controller: &Quotient<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let ([n, d], count) = (sides(plant)?, plant.parameters.len());
    let [x, y] = quotient(controller, count, meter)?;
    let all = together(&[n, d, &x, &y], count, meter)?;
    require!(
        all[..2].iter().all(|side| side.last().is_some_and(|lead| !lead.is_zero())),
        "a side of the plant starts with 0"
    );
    let (mut sum, other) = (product(&all[0], &all[2], meter)?, product(&all[1], &all[3], meter)?);
    sum.resize(sum.len().max(other.len()), Multi::default());
    sum.iter_mut().zip(other).for_each(|(total, term)| *total = term.plus(total));
    require_same(&[coefficients(closed)?], &[sum], [closed, plant], meter)
}

fn require_proper(controller: &Quotient<Numeral>, degree: usize) -> Checked<()> {
    let (top, bottom) = (controller.numerator.len(), controller.denominator.len());
    require!(
        top <= bottom && bottom <= degree.saturating_add(1),
        "the controller is improper, or its degree is too high"
    );
    Ok(())
}

/// Whether the controller stabilizes every member of each plant.
fn stabilizes(
    plants: &[Uncertain<Numeral>],
    controller: &Quotient<Numeral>,
    lemmas: &[Lemma<Numeral>],
    meter: &Meter,
) -> Checked<bool> {
    let [Lemma { problem: Problem::Robust { sections }, claim: Claim::Robust { stable, .. } }] =
        lemmas
    else {
        return Err(misfit());
    };
    require!(
        sections.iter().map(|own| &own.set).eq(plants.iter().map(|own| &own.set)),
        "a lemma is about another set of plants"
    );
    sections.iter().zip(plants).try_for_each(|(closed, plant)| {
        require_loop(&closed.family, &plant.family, controller, meter)
    })?;
    Ok(*stable)
}

/// Requires that `ratio` is P·Y over X, for the filter X/Y.
fn require_filtered(
    ratio: &Written,
    family: &Written,
    filter: &Quotient<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let count = family.parameters.len();
    let [x, y] = quotient(filter, count, meter)?;
    let all = together(&[coefficients(family)?, &y, &x, &one(count)], count, meter)?;
    let expected = [product(&all[0], &all[1], meter)?, product(&all[2], &all[3], meter)?];
    require_same(&sides(ratio)?.map(Vec::as_slice), &expected, [ratio, family], meter)
}

fn require_simplex(
    (first, region): (&[Numeral], &Region),
    (later, volume): (&[Vec<Numeral>], &Numeral),
    hull: &Uncertain<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let n = later.len();
    require!(
        first.len() == n + 1
            && later.iter().all(|vertex| vertex.len() == n + 1 && vertex[0] == first[0]),
        "the simplex does not have n + 1 vertices of degree n with one leading coefficient"
    );
    require!(
        hull.set == Set { intervals: Vec::new(), hulls: vec![n] } && hull.family.region == *region,
        "a lemma is about another set or region"
    );
    let lists: Vec<List> = [first]
        .into_iter()
        .chain(later.iter().map(Vec::as_slice))
        .map(|vertex| constants(vertex, 0))
        .chain([one(0)])
        .collect();
    let all = together(&lists.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0, meter)?;
    let (mut members, mut steps) = (all[0].clone(), Vec::new());
    for (weight, vertex) in all[1..=n].iter().enumerate() {
        for k in 0..n {
            let step = all[0][k].negated().plus(&vertex[k]);
            members[k] = step.times(&variable(weight), meter)?.plus(&members[k]);
            steps.push(step);
        }
    }
    require_same(&[coefficients(&hull.family)?], &[members], [&hull.family; 2], meter)?;

    // The steps are the edges times the common denominator, and the volume is their determinant over n!.
    steps.push(Multi::constant(1));
    let determinant = berkowitz::characteristic(&steps, n, meter)?[0].lead().re.abs();
    let (p, q) = metered(volume, meter)?;
    let scaled = (1..=n).try_fold(Multi::constant(p), |own, k| {
        own.times(&all[n + 1][0], meter)?.times(&Multi::constant(k), meter)
    })?;
    require!(
        !determinant.is_zero() && scaled.lead().re == determinant * q,
        "the volume is zero, or is not that of the simplex"
    );
    Ok(())
}

pub fn check(
    brief: &Brief<Numeral>,
    (solution, lemmas): (&Solution<Numeral>, &[Lemma<Numeral>]),
    proofs: &[Proof<Numeral>],
    meter: &Meter,
) -> Checked<()> {
    require!(lemmas.len() == proofs.len(), "there is not one proof for each lemma");
    for (index, (Lemma { problem, claim }, proof)) in lemmas.iter().zip(proofs).enumerate() {
        require!(!matches!(problem, Problem::Design { .. }), "a lemma is itself a design");
        establish(problem, claim, proof, meter).map_err(|r| r.at("lemma", index))?;
    }
    let exceeds = |bounds: &Option<[Numeral; 2]>, size: &Numeral| {
        let size = fraction(size)?;
        require!(!size.0.is_negative(), "the radius is negative");
        bounds.as_ref().map_or(Ok(true), |[lower, _]| Ok(compare(&fraction(lower)?, &size).is_gt()))
    };
    match (brief, solution, lemmas) {
        (Brief::Controller { plants, degree }, Solution::Controller { controller }, _) => {
            require_proper(controller, *degree)?;
            require!(stabilizes(plants, controller, lemmas, meter)?, "the loop is not stable");
        }
        (
            Brief::Radius { plant, centre, norm, degree },
            Solution::Controller { controller },
            [
                Lemma {
                    problem: Problem::Radius { family, centre: own_centre, norm: own_norm },
                    claim: Claim::Radius { bounds, .. },
                },
            ],
        ) => {
            require_proper(controller, *degree)?;
            require!(
                (centre, norm) == (own_centre, own_norm),
                "a lemma has another centre or norm"
            );
            require_loop(family, plant, controller, meter)?;
            require!(exceeds(bounds, &Numeral("0".to_owned()))?, "the loop is not stable");
        }
        (
            Brief::Filter { family, centre, norm, radius },
            Solution::Filter { filter },
            [
                Lemma {
                    problem:
                        Problem::SprRadius { family: ratio, centre: own_centre, norm: own_norm },
                    claim: Claim::SprRadius { centre: verdict, bounds, .. },
                },
            ],
        ) => {
            require!(
                (centre, norm) == (own_centre, own_norm),
                "a lemma has another centre or norm"
            );
            require_filtered(ratio, family, filter, meter)?;
            require!(
                matches!(**verdict, Claim::Spr { holds: true, .. }) && exceeds(bounds, radius)?,
                "positive realness does not last beyond the radius"
            );
        }
        (
            Brief::Polytope { polynomial, region },
            Solution::Polytope { vertices, volume },
            [
                Lemma {
                    problem: Problem::Robust { sections },
                    claim: Claim::Robust { stable, .. },
                },
            ],
        ) if sections.len() == 1 => {
            require!(*stable, "the simplex is not stable");
            require_simplex((polynomial, region), (vertices, volume), &sections[0], meter)?;
        }
        (Brief::Pi { gain, lag, delay }, Solution::Pi { gains }, _) => {
            tuning::check([gain, lag, delay], gains, lemmas, meter)?
        }
        (
            Brief::Bounds { plant, demands, cascade, compensator },
            Solution::Bounds { templates, holds },
            _,
        ) => {
            let meets =
                bounds::check(plant, (demands, *cascade), compensator.as_ref(), templates, meter)?;
            require!(
                compensator.is_some() || lemmas.is_empty(),
                "there is a lemma but no compensator"
            );
            let is_stable = compensator
                .as_ref()
                .map(|own| stabilizes(std::slice::from_ref(plant), own, lemmas, meter))
                .transpose()?;
            require!(
                *holds == is_stable.map(|is_stable| is_stable && meets),
                "the verdict does not follow"
            );
        }
        _ => return Err(misfit()),
    }
    Ok(())
}

/// Whether two plants are the same up to one factor in both sides.
#[cfg(feature = "prover")]
pub fn is_same(own: &Written, other: &Written) -> bool {
    let meter = &Meter::default();
    let compared = || {
        let expected = together(&sides(other)?.map(Vec::as_slice), other.parameters.len(), meter)?;
        require_same(&sides(own)?.map(Vec::as_slice), &expected, [own, other], meter)
    };
    compared().is_ok()
}

impl<N> Brief<N> {
    pub(super) fn region(&self) -> Option<&Region> {
        Some(match self {
            Self::Controller { plants, .. } => &plants.first()?.family.region,
            Self::Radius { plant: family, .. } | Self::Filter { family, .. } => &family.region,
            Self::Polytope { region, .. } => region,
            Self::Pi { .. } => &Region::Hurwitz,
            Self::Bounds { plant, .. } => &plant.family.region,
        })
    }
}
