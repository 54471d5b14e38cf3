//! One member of a family, at an algebraic point, and the proof that it is not stable.

use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::body::Shape;
use super::pulled::Pulled;
use super::track::Role;
use crate::algebra::dense::Poly;
use crate::algebra::evaluate::composed;
use crate::algebra::real::{Root, excess};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Algebraic, Fault, Refutation, Spot};
use crate::model::answer::Count;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::number::{Number, descending_real};
use crate::model::real::{Digits, Real};
use crate::model::robust::{Finding, Witness};

#[derive(Clone)]
pub enum Why {
    Count(Count),
    /// This track is zero at the frequency θ.
    Track(usize),
    /// Its guardian is zero.
    Guardian(usize),
}

#[derive(Clone)]
pub struct Member<W = Why> {
    pub theta: Root,
    /// Polynomials in θ: the numerators of the coordinates, or for a cone of the rays' weights,
    /// and then their denominator, which is positive at θ.
    pub curve: Vec<Poly<Integer>>,
    pub why: W,
}

impl<W: Sync> Member<W> {
    /// The numerators of the body's coordinates, and their denominator.
    pub fn coordinates(&self, family: &Pulled) -> Vec<Sparse> {
        let along = |rays: &[Vec<Integer>], v: usize| {
            rays.iter()
                .zip(&self.curve)
                .fold(Poly::small(&[]), |sum, (ray, weight)| sum.plus(&weight.scaled(&ray[v])))
        };
        let curve = match family.body.rays() {
            Some(rays) => (0..family.body.count)
                .map(|v| along(rays, v))
                .chain(self.curve.last().cloned())
                .collect(),
            None => self.curve.clone(),
        };
        curve.iter().map(|p| Sparse::from_dense(p, 0)).collect()
    }

    /// The numerators of the parameters, and their denominator.
    pub fn parameters(&self, family: &Pulled, budget: &Budget) -> Work<Vec<Poly<Integer>>> {
        Ok(composed(&family.body.map, &self.coordinates(family), budget)?
            .iter()
            .map(|p| p.to_dense(0))
            .collect())
    }

    /// The polynomials whose signs at θ put the member in the body.
    fn slacks(&self, family: &Pulled) -> Vec<Poly<Integer>> {
        let y: Vec<_> = self.coordinates(family).iter().map(|p| p.to_dense(0)).collect();
        let (denominator, mut rest, mut slacks) =
            (&y[y.len() - 1], y[..y.len() - 1].iter(), self.curve.clone());
        match &family.body.shape {
            Shape::Blocks(sizes) => slacks.extend(
                sizes
                    .iter()
                    .map(|&size| rest.by_ref().take(size).fold(denominator.clone(), Poly::minus)),
            ),
            Shape::Round(_) => slacks
                .push(rest.fold(denominator.times(denominator), |left, p| left.minus(&p.times(p)))),
        }
        slacks
    }

    /// The parameters, each less its entry of `origin` if that has one.
    pub fn offsets(
        &self,
        family: &Pulled,
        origin: &[Rational],
        digits: Digits,
        budget: &Budget,
    ) -> Work<Vec<Real>> {
        let mut numerators = self.parameters(family, budget)?;
        let denominator = numerators.pop().unwrap_or(Poly::small(&[1]));
        let offset = |(v, top): (usize, &Poly<Integer>)| {
            let start = origin.get(v).cloned().unwrap_or_default();
            let bottom = denominator.scaled(&start.denominator_ref().into());
            Real::quotient(
                self.theta.clone(),
                &excess(top, &denominator, &start),
                &bottom,
                digits,
                budget,
            )
        };
        numerators.par_iter().enumerate().map(offset).collect()
    }

    /// Narrows θ until the checker can read off that the member is in the body, and the sign of each of `shown`.
    pub fn settled(
        &mut self,
        family: &Pulled,
        mut shown: Vec<Poly<Integer>>,
        budget: &Budget,
    ) -> Work<Spot<Number>> {
        shown.extend(self.slacks(family));
        // Each sign may narrow the interval or shorten the polynomial, and all must show at the end.
        let mut settled = None;
        while settled.replace(self.theta.width()) != Some(self.theta.width()) {
            shown.iter().try_for_each(|g| self.theta.sign_of(g, budget).map(drop))?;
        }
        let theta = (self.theta.lower != 0 || self.theta.upper != 0).then(|| Algebraic {
            polynomial: descending_real(&self.theta.poly),
            lower: Number(self.theta.lower.clone()),
            upper: Number(self.theta.upper.clone()),
        });
        let mut weights: Vec<_> = self.curve.iter().map(descending_real).collect();
        Ok(Spot { theta, denominator: weights.pop().unwrap_or_default(), weights, at_end: false })
    }

    /// The parameters, and the polynomials whose signs at θ put them within their bounds.
    pub fn values(
        &self,
        family: &Pulled,
        digits: Digits,
        budget: &Budget,
    ) -> Work<(Vec<Real>, Vec<Poly<Integer>>)> {
        let parameters = self.parameters(family, budget)?;
        let (values, denominator) =
            (self.offsets(family, &[], digits, budget)?, &parameters[parameters.len() - 1]);
        let bounds = values.iter().zip(&parameters).flat_map(|(value, top)| {
            [&value.lower, &value.upper].map(|end| excess(top, denominator, end))
        });
        let bounds = bounds.collect();
        Ok((values, bounds))
    }
}

impl Member {
    pub fn count(&self) -> Option<&Count> {
        if let Why::Count(count) = &self.why { Some(count) } else { None }
    }

    pub fn is_rational(&self) -> bool {
        self.theta.is_exact()
    }

    /// A rational member with a root outside is plainest, and an irrational one least plain.
    fn plainness(&self) -> u8 {
        u8::from(self.is_rational())
            + self.count().map_or(0, |count| 1 + u8::from(count.roots.outside > 0))
    }

    /// Returns whether none could be plainer.
    pub fn keep_plainer(best: &mut Option<Self>, other: Option<Self>) -> bool {
        if other.as_ref().map(Self::plainness) > best.as_ref().map(Self::plainness) {
            *best = other;
        }
        best.as_ref().is_some_and(|best| best.plainness() == 3)
    }

    /// The proof. The checker must be able to read off the sign of each of `shown` too.
    pub fn refutation(
        &mut self,
        family: &Pulled,
        mut shown: Vec<Poly<Integer>>,
        budget: &Budget,
    ) -> Work<Refutation<Number>> {
        let on_curve =
            |index: usize| family.tracks[index].composed(&self.coordinates(family), budget);
        let mut guardian = Poly::small(&[]);
        match self.why {
            Why::Count(_) => {}
            Why::Track(index) => shown.extend(
                on_curve(index)?.parts.map(|part| Sparse::from_coefficients(&part, 0).to_dense(0)),
            ),
            Why::Guardian(index) => guardian = on_curve(index)?.guardian(budget)?.to_dense(0),
        }
        shown.push(guardian.clone());
        let Spot { theta, weights, denominator, .. } = self.settled(family, shown, budget)?;
        let fault = match &self.why {
            Why::Count(count) => Fault::Count { stages: count.stages.clone() },
            &Why::Track(index) => Fault::Track { index },
            &Why::Guardian(index) => {
                let cofactor = guardian.checked_over(&self.theta.poly, budget)?;
                let cofactor = cofactor.ok_or_else(|| {
                    Stop::Undecided("the witness is no root of its guardian".to_owned())
                })?;
                Fault::Guardian { index, cofactor: descending_real(&cofactor) }
            }
        };
        Ok(Refutation { theta, weights, denominator, fault })
    }

    pub fn into_witness(
        mut self,
        family: &Pulled,
        digits: Digits,
        budget: &Budget,
    ) -> Work<(Witness, Refutation<Number>)> {
        let (values, bounds) = self.values(family, digits, budget)?;
        let refutation = self.refutation(family, bounds, budget)?;
        let finding = match &self.why {
            Why::Count(count) => Finding::Counted(count.finding()),
            Why::Track(index) | Why::Guardian(index)
                if matches!(family.tracks[*index].role, Role::Undefined) =>
            {
                Finding::Undefined
            }
            _ if self.is_rational() => Finding::Zero,
            _ => Finding::Touching,
        };
        Ok((Witness { values, finding }, refutation))
    }
}
