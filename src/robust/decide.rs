//! Whether every member of a body is stable, or has the counts of its centre.

use super::body::{self, Shape};
use super::cutoff::Cutoff;
use super::hunt::Hunt;
use super::member::Member;
use super::pulled::Pulled;
use super::{affine, bernstein};
use crate::algebra::evaluate::values;
use crate::algebra::ring::{Ring, fraction};
use crate::certificate::{Charted, Exclusion, Inertia, Roots};
use crate::count::count_auto;
use crate::model::answer::Count;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::MAX_BOXES;
use crate::model::number::Number;
use crate::model::robust::Approach;

/// Up to this many vertices are counted before anything else is tried.
const VERTICES_FIRST: usize = 64;
/// The boxes for showing that members which are not stable share their counts.
const PATIENCE_FOR_COUNTS: usize = 20_000;

pub struct Decision {
    pub approach: Approach,
    /// The counts that all members share, if that is shown.
    pub inertia: Option<(Roots, Inertia<Number>)>,
    /// `None` if all are stable.
    pub witness: Option<Member>,
}

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub has_hull: bool,
    /// Whether shared counts are wanted of a family that is not stable.
    pub wants_counts: bool,
    pub cutoff: Option<&'a Cutoff>,
    pub patience: usize,
}

impl Default for Question<'_> {
    fn default() -> Self {
        Self { has_hull: false, wants_counts: false, cutoff: None, patience: MAX_BOXES }
    }
}

/// As a proof of shared counts needs it. `None` for the zero polynomial.
pub fn count_centre(family: &Pulled, budget: &Budget) -> Work<Option<Count>> {
    let member = values(
        &family.characteristic,
        &family.body.centre().iter().map(fraction).collect::<Vec<_>>(),
    );
    (!member.iter().all(Ring::is_zero))
        .then(|| count_auto(&member, &family.region, budget))
        .transpose()
}

pub fn decide(family: &Pulled, question: Question, budget: &Budget) -> Work<Decision> {
    let at_centre = family.refute_centre(budget)?;
    let (rest, common) = family.without_common_factor(budget)?.unzip();
    let rest = rest.as_ref().unwrap_or(family);
    let is_affine = rest.is_affine() && matches!(rest.body.shape, Shape::Blocks(_));
    let mut approach = if is_affine {
        affine::choose(rest, question.has_hull, at_centre.is_none())
    } else {
        Approach::Bernstein
    };
    let is_wanted =
        at_centre.as_ref().is_none_or(|member| question.wants_counts && member.count().is_some());
    let Some(centre) = count_centre(family, budget)?.filter(|_| is_wanted) else {
        return Ok(Decision { approach, inertia: None, witness: at_centre });
    };

    let mut hunt = Hunt::new(
        family,
        centre.roots,
        if at_centre.is_some() { PATIENCE_FOR_COUNTS } else { question.patience },
        budget,
    );
    let mut exclude = || {
        let blocks = family.body.shape.blocks();
        if body::choice_count(&blocks) <= VERTICES_FIRST && !blocks.is_empty() {
            body::vertices(&blocks)
                .iter()
                .try_for_each(|vertex| hunt.try_point(family.body.point(vertex)))?;
        }
        match is_affine {
            _ if hunt.is_satisfied() || hunt.is_over() && !is_affine => Ok(None),
            true => affine::exclude(rest, approach, &mut hunt),
            false => {
                bernstein::exclude(rest, question.cutoff.filter(|_| common.is_none()), &mut hunt)
            }
        }
    };
    let exclusion = match exclude() {
        // The verdict is known, and only a plainer witness or the shared counts are lost.
        Err(_) if at_centre.is_some() || hunt.found.is_some() => None,
        outcome => outcome?,
    };
    let is_eliminated = |chart: &Charted<Number>| matches!(chart, Charted::Elimination { .. });
    if matches!(&exclusion, Some(Exclusion::Charts { charts }) if charts.iter().any(is_eliminated))
        || !is_affine && hunt.found.as_ref().is_some_and(|member| !member.is_rational())
    {
        approach = Approach::Elimination;
    }
    let inertia = exclusion
        .map(|exclusion| (centre.roots, Inertia { stages: centre.stages, common, exclusion }));
    let mut witness = at_centre;
    let is_refuting = |member: &Member| {
        member.count().is_none_or(|count| count.roots.boundary + count.roots.outside > 0)
    };
    Member::keep_plainer(&mut witness, hunt.found.filter(is_refuting));
    if inertia.is_none() && witness.is_none() {
        return Err(Stop::Undecided(format!(
            "the subdivision reached its limit of {} boxes or of their least size, with neither a proof nor a witness; some members lie on the boundary or very near it",
            question.patience
        )));
    }
    Ok(Decision { approach, inertia, witness })
}
