//! The greatest value of a quotient as an algebraic number, and a frequency that has it.
//!
//! With the level γ as a second variable, f₀, f₂ and f₀f₂ - f₁² are plane curves. The peak is on one of
//! them, where it turns back in γ or where x is 0 or infinite.

use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use super::edge::Point;
use super::near;
use super::ratio::{Best, Ratio, wronskian};
use crate::algebra::basis::coprime_basis;
use crate::algebra::dense::Poly;
use crate::algebra::real::{Root, roots_within, samples_between};
use crate::algebra::resultant::resultant;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::model::budget::{Budget, Work};

/// Above these orders, of one system and of a family, the peak's polynomial would fill pages.
const HIGHEST_SPELT_ORDER: [usize; 2] = [12, 8];

impl Ratio {
    fn is_above(&self, level: &Rational, edges: &[usize], budget: &Budget) -> Work<bool> {
        edges.iter().try_fold(false, |found, &edge| {
            Ok(found || !self.slack(edge, level).dips(edge, budget)?.is_empty())
        })
    }

    /// The curves of an edge on which the quotient exceeds `floor`, in γ and then x.
    fn curves(&self, edge: usize, floor: &Rational, budget: &Budget) -> Work<Vec<Sparse>> {
        let in_x = |list: &Vec<Integer>| Sparse::from_dense(&Poly::new(list.clone()), 1);
        let [f0, f1, f2] = [0, 1, 2].map(|k| {
            Sparse::variable(0)
                .times(&in_x(&self.bottoms[edge].0[k]))
                .minus(&in_x(&self.tops[edge].0[k]))
        });
        let (slack, mut curves) =
            (self.slack(edge, floor), vec![f0.times(&f2).minus(&f1.times(&f1))]);
        for (end, curve) in [(0, f0), (2, f2)] {
            curves.extend((!slack.end(end).dips(edge, budget)?.is_empty()).then_some(curve));
        }
        curves.retain(|curve| !curve.is_zero());
        coprime_basis(&curves, budget)
    }

    /// The greatest value, which is positive and at most the ceiling of `best` at these bits. It is
    /// `None` if the order is high, unless it is a short fraction or is that of `best`.
    pub fn identify(&self, best: &Best, bits: u64, budget: &Budget) -> Work<Option<Root>> {
        let (floor, ceiling) = (near::beside(&best.value, -1, bits), best.ceiling(bits));
        let short = Rational::simplest_rational_in_closed_interval(&best.value, &ceiling);
        let is_short = short
            .numerator_ref()
            .significant_bits()
            .min(short.denominator_ref().significant_bits())
            < bits / 4;
        let is_at_end = best.point.at.as_ref().is_none_or(|x| *x == 0);
        let is_spelt = self.tops[0].degree()
            <= HIGHEST_SPELT_ORDER
                [usize::from(self.tops.len() > 1 || !self.slack(0, &floor).is_flat())];
        if !(is_short || is_at_end || is_spelt) {
            return Ok(None);
        }
        let edges = self.exceeding(&floor, budget)?;
        for level in is_at_end.then_some(&best.value).into_iter().chain(is_short.then_some(&short))
        {
            if !self.is_above(level, &edges, budget)?
                && (*level == best.value || self.reach(level, &edges, budget)?.is_some())
            {
                return Ok(Some(Root::rational(level.clone())));
            }
        }

        let (mut curves, mut levels) = (Vec::new(), Vec::new());
        for &edge in edges.iter().filter(|_| is_spelt) {
            for curve in self.curves(edge, &floor, budget)? {
                curves.extend(
                    Some(curve).filter(|curve| curve.degree(0) > 0 && !curves.contains(curve)),
                );
            }
        }
        for curve in curves.iter().map(|curve| curve.in_variable(1)) {
            let turning = (curve.degree() > 1)
                .then(|| resultant(curve.coefficients(), curve.derivative().coefficients(), budget))
                .transpose()?;
            for p in [curve.at(0), curve.lead()].into_iter().chain(turning).filter(|p| !p.is_zero())
            {
                levels.extend(Some(p.primitive().to_dense(0)).filter(|p| !levels.contains(p)));
            }
        }
        // The peak is the highest of these with some excess just below it.
        let mut candidates = roots_within(&levels, &floor, Some(&ceiling), budget)?;
        while let [.., below, highest] = &candidates[..] {
            let between = samples_between(
                &[below.clone(), highest.clone()],
                &(&floor >> 1u32),
                None,
                budget,
            )?;
            if self.is_above(&between[1], &edges, budget)? {
                break;
            }
            candidates.pop();
        }
        candidates.pop().map(|(_, root)| root.simplified(budget)).transpose()
    }

    /// The x at which a·γ² + b·γ + c, which is f₀f₂ - f₁², has a root γ that is stationary.
    fn turning_points(&self, edge: usize, budget: &Budget) -> Work<Vec<Root>> {
        let [t, u] = [&self.tops, &self.bottoms].map(|all| all[edge].0.clone().map(Poly::new));
        let polar = |p: &[Poly<Integer>; 3], q: &[Poly<Integer>; 3]| {
            p[0].times(&q[2]).minus(&p[1].times(&q[1]))
        };
        let (a, b, c) =
            (polar(&u, &u), polar(&u, &t).plus(&polar(&t, &u)).negated(), polar(&t, &t));
        let (ab, ac, bc) = (wronskian(&a, &b), wronskian(&a, &c), wronskian(&b, &c));
        let turning = Some(ac.times(&ac).minus(&ab.times(&bc)))
            .filter(|p| !p.is_zero())
            .map_or(vec![ab, bc, ac], |p| vec![p]);
        Ok(roots_within(&turning, &0.into(), None, budget)?
            .into_iter()
            .map(|(_, root)| root)
            .collect())
    }

    /// A short point at which the quotient exceeds `floor`, which is a little below the value of
    /// `best`. With it comes the end, or the simplified stationary x, that it stands for.
    pub fn locate(
        &self,
        best: &Best,
        floor: &Rational,
        bits: u64,
        budget: &Budget,
    ) -> Work<(Point, Option<Root>)> {
        let (edge, slack) = (best.point.edge, self.slack(best.point.edge, floor));
        let reaching = |at: Option<Rational>| {
            Some(slack.lowest(edge, at)).filter(|(_, least)| *least <= 0).map(|(point, _)| point)
        };
        let mut point = [Some(0.into()), None]
            .into_iter()
            .find_map(reaching)
            .unwrap_or_else(|| best.point.clone());
        let mut place = point.at.clone().map(Root::rational);
        if let Some(x) = point.at.clone().filter(|x| *x > 0) {
            let end = [0, 2].into_iter().find(|&end| slack.end(end).value(&point) <= 0);
            for mut root in end.map_or_else(
                || self.turning_points(edge, budget),
                |end| self.stationary(edge, end, budget),
            )? {
                if root.lower > (&x << 1u32) || root.upper < (&x >> 1u32) {
                    continue;
                }
                root.refine_to_relative_width(&near::tiny(2 * bits), budget)?;
                if let Some(found) = reaching(Some(root.lower.clone())) {
                    (point, place) = (found, Some(root.simplified(budget)?));
                    break;
                }
            }
        }
        let shortened = |bits: u64| Point {
            edge,
            share: near::shortened(&point.share, bits).min(1.into()),
            at: point.at.as_ref().map(|x| near::shortened(x, bits)),
        };
        let vertex = [0u8, 1]
            .map(|share| Point { share: share.into(), ..point.clone() })
            .into_iter()
            .find(|vertex| slack.value(vertex) <= 0);
        let short = vertex.or_else(|| {
            (1..=bits / 2).map(|k| shortened(4 * k)).find(|short| slack.value(short) <= 0)
        });
        Ok((short.unwrap_or(point), place))
    }
}
