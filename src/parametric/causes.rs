//! Why a stable interval ends.
//!
//! At an end no root is outside, so every critical polynomial that vanishes there marks a root on
//! the boundary. Its frequency is a root of the resultant that eliminates the parameter. Bounds rule
//! the wrong candidates out, until as many remain as there are such roots.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;

use rayon::prelude::*;

use super::line::with_small_factors;
use super::root_condition::RootCondition;
use super::walls::{Role, Walls, on_axis};
use crate::algebra::basis::coprime_basis;
use crate::algebra::evaluate::sign_over;

use crate::algebra::real::{Root, isolate, positive_roots};
use crate::algebra::resultant::resultant;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::algebra::sparse_gcd::gcd_of_all;
use crate::model::budget::{Budget, Work};

use crate::model::range::Cause;
use crate::model::real::Digits;
use crate::model::region::Piece;
use crate::model::subject::{Subject, to_circle};

/// Rounds of refinement before the roots are counted exactly.
const ROUNDS_BEFORE_COUNTING: i64 = 3;

fn precision(round: i64) -> Rational {
    Rational::from(2).pow(-40 * (round + 1))
}

/// One level's polynomial on the axis.
struct Axis {
    q: Vec<Sparse>,
    is_real: bool,
    /// In the parameter and ω.
    parts: [Sparse; 2],
    /// Every ω at which the parts can vanish together. For a real q, the positive ones.
    candidates: Vec<Root>,
}

pub struct Causes<'a> {
    subject: &'a Subject,
    walls: &'a Walls,
    digits: Digits,
    axes: Vec<Option<Axis>>,
}

impl Axis {
    fn new(q: &[Sparse], budget: &Budget) -> Work<Self> {
        // A factor in the parameter alone would make the resultant zero.
        let content = gcd_of_all(q.iter().flat_map(|c| [c.part(0), c.part(1)]).collect(), budget)?;
        let q: Vec<Sparse> = q.iter().map(|c| c.clone().over(&content)).collect();
        let is_real = q.iter().all(Sparse::is_real);
        let parts = on_axis(&q).map(|part| Sparse::from_coefficients(&part, 1));
        let [re, im] = parts.each_ref().map(|part| {
            let swapped = part.rearranged(|m| vec![m.of(1), m.of(0)]);
            swapped.in_variable(1).padded(swapped.degree(1))
        });
        let eliminated = resultant(&re, &im, budget)?;
        let without_zero = eliminated.shifted(&Monomial::power(0, -eliminated.span(0).0));
        let mut candidates = Vec::new();
        for f in with_small_factors(&coprime_basis([&without_zero], budget)?, budget)?.1 {
            candidates.extend(if is_real {
                positive_roots(&f, budget)?
            } else {
                isolate(&f, budget)?.roots
            });
        }
        candidates
            .par_iter_mut()
            .try_for_each(|omega| omega.refine_to_relative_width(&precision(0), budget))?;
        Ok(Self { q, is_real, parts, candidates })
    }

    /// Whether the coefficient of sᵏ is zero.
    fn vanishes(&self, k: usize, at: &mut Root, budget: &Budget) -> Work<bool> {
        at.is_root_of(&self.q[k].norm().to_dense(0), budget)
    }

    /// The nonzero frequencies of the boundary roots. `on_ends` of these lie at 0 or infinity.
    fn frequencies(&self, at: &mut Root, on_ends: usize, budget: &Budget) -> Work<Vec<Root>> {
        let (mut candidates, mut known) = (self.candidates.clone(), None);
        for round in 0.. {
            at.refine_to_relative_width(&precision(round), budget)?;
            candidates
                .iter_mut()
                .try_for_each(|omega| omega.refine_to_relative_width(&precision(round), budget))?;
            let may_vanish = |omega: &Root| {
                let sides = [(&at.lower, &at.upper), (&omega.lower, &omega.upper)];
                self.parts.iter().all(|part| sign_over(part, &sides).is_none_or(|sign| sign == 0))
            };
            candidates = candidates.into_par_iter().filter(may_vanish).collect();
            if round == ROUNDS_BEFORE_COUNTING {
                let distinct = RootCondition::new(to_circle(&self.q, budget)?)
                    .distinct_boundary_roots(at, budget)?;
                known = Some(distinct.saturating_sub(on_ends) / if self.is_real { 2 } else { 1 });
            }
            if candidates.len() <= known.unwrap_or(usize::from(on_ends == 0)) {
                break;
            }
        }
        candidates.sort_by(|a, b| a.lower.cmp(&b.lower));
        Ok(candidates)
    }
}

impl<'a> Causes<'a> {
    pub fn new(subject: &'a Subject, walls: &'a Walls, digits: Digits) -> Self {
        Self { subject, walls, digits, axes: walls.cofactors.iter().map(|_| None).collect() }
    }

    pub fn at(
        &mut self,
        mut point: Root,
        roles: &[(Role, usize)],
        budget: &Budget,
    ) -> Work<Vec<Cause>> {
        let has = |role: Role| roles.iter().any(|&(found, _)| found == role);
        if has(Role::Undefined) {
            return Ok(vec![Cause::Undefined]);
        }
        let lead = &self.subject.oriented()[self.subject.degree()];
        if point.is_root_of(&lead.norm().to_dense(0), budget)? {
            return Ok(vec![Cause::DegreeDrop]);
        }

        let mut causes = Vec::new();
        for (level, q) in self.walls.cofactors.iter().enumerate() {
            let (piece, repeated) = self.walls.origins[level];
            let piece = &self.subject.statement.region.pieces()[piece];
            let mut ends = [has(Role::AtZero(level)), has(Role::AtInfinity(level))];
            let (mut frequencies, mut pair) = (Vec::new(), true);
            if has(Role::Resultant(level)) {
                let axis = match &mut self.axes[level] {
                    Some(axis) => axis,
                    empty => empty.insert(Axis::new(q, budget)?),
                };
                ends = [
                    axis.vanishes(0, &mut point, budget)?,
                    axis.vanishes(q.len() - 1, &mut point, budget)?,
                ];
                frequencies =
                    axis.frequencies(&mut point, ends.iter().filter(|&&end| end).count(), budget)?;
                // A sector's image is real even where the polynomial is not.
                pair = axis.is_real
                    && (!matches!(piece, Piece::Sector(_))
                        || self.subject.characteristic.iter().all(Sparse::is_real));
            }
            causes.extend(
                (0..2)
                    .filter(|&side| ends[side])
                    .map(|side| Cause::at_end(piece, side == 1, repeated)),
            );
            for omega in frequencies {
                causes.push(Cause::at_frequency(
                    piece,
                    omega,
                    pair,
                    repeated,
                    self.digits,
                    budget,
                )?);
            }
        }
        Ok(causes)
    }
}
