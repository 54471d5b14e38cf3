//! The greatest value of a quotient of two quadratics over all edges, from below.

use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::edge::{Point, Quadratic, Touch};
use super::near::{self, beside};
use crate::algebra::dense::Poly;
use crate::algebra::real::{Root, roots_within};
use crate::algebra::ring::fraction;
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;

/// The nested cuts that are spent on a bound which may be reached.
pub const PATIENCE: usize = 48;

/// For each edge. Every bottom is positive, and as long as its top.
pub struct Ratio {
    pub tops: Vec<Quadratic>,
    pub bottoms: Vec<Quadratic>,
}

#[derive(Clone)]
pub struct Best {
    pub value: Rational,
    pub point: Point,
    /// The cuts for the ceiling, if the search has left them.
    pub cuts: Option<Vec<Vec<Number>>>,
}

impl Best {
    /// The square root of the ceiling.
    pub fn root_of_ceiling(&self, bits: u64) -> Rational {
        beside(&near::root((&self.value).max(&0.into()), RoundingMode::Ceiling, bits + 8), 1, bits)
    }

    /// Once the search is over, nothing is greater than this. It is not negative.
    pub fn ceiling(&self, bits: u64) -> Rational {
        let root = self.root_of_ceiling(bits);
        &root * &root
    }
}

/// f'·g - f·g'.
pub fn wronskian(f: &Poly<Integer>, g: &Poly<Integer>) -> Poly<Integer> {
    f.derivative().times(g).minus(&f.times(&g.derivative()))
}

impl Ratio {
    /// It has the sign of the level less the quotient.
    pub fn slack(&self, edge: usize, level: &Rational) -> Quadratic {
        let (p, q) = fraction(level);
        self.bottoms[edge].combined(&p, &self.tops[edge], &-q)
    }

    pub fn at(&self, point: Point) -> Best {
        Best {
            value: Rational::from_integers(
                self.tops[point.edge].value(&point),
                self.bottoms[point.edge].value(&point),
            ),
            point,
            cuts: None,
        }
    }

    /// Where the quotient at an end of an edge, 0 or 2, is stationary.
    pub fn stationary(&self, edge: usize, end: usize, budget: &Budget) -> Work<Vec<Root>> {
        let [top, bottom] =
            [&self.tops, &self.bottoms].map(|all| Poly::new(all[edge].0[end].clone()));
        Ok(roots_within(&[wronskian(&top, &bottom)], &0.into(), None, budget)?
            .into_iter()
            .map(|(_, root)| root)
            .collect())
    }

    /// A start for the search, which is its end unless the peak is within an edge or very sharp.
    fn of_vertex(&self, edge: usize, end: usize, bits: u64, budget: &Budget) -> Work<Best> {
        let at = |at: Option<Rational>| self.at(Point { edge, share: (end / 2).into(), at });
        let (mut best, mut source) =
            (std::cmp::max_by_key(at(None), at(Some(0.into())), |best| best.value.clone()), None);
        for mut root in self.stationary(edge, end, budget)? {
            root.refine_to_relative_width(&near::tiny(24), budget)?;
            let other = at(Some(root.lower.clone()));
            if other.value > best.value {
                (best, source) = (other, Some(root));
            }
        }
        source.map_or(Ok(best), |mut root| {
            root.refine_to_relative_width(&near::tiny(bits + 8), budget)
                .map(|()| at(Some(root.lower)))
        })
    }

    /// A point whose value is within about 2^-bits of the greatest, if that is positive.
    pub fn greatest(&self, bits: u64, budget: &Budget) -> Work<Best> {
        let mut vertices: Vec<(usize, usize)> =
            (0..self.tops.len()).flat_map(|edge| [(edge, 0), (edge, 2)]).collect();
        let forms =
            |&(edge, end): &(usize, usize)| (&self.tops[edge].0[end], &self.bottoms[edge].0[end]);
        vertices.sort_by_key(forms);
        vertices.dedup_by_key(|vertex| forms(vertex));
        let starts = vertices
            .par_iter()
            .with_min_len(4)
            .map(|&(edge, end)| self.of_vertex(edge, end, bits, budget))
            .collect::<Work<Vec<_>>>()?;
        let mut best = starts
            .iter()
            .fold(&starts[0], |best, other| if other.value > best.value { other } else { best })
            .clone();
        best.cuts = Some(Vec::new());
        for edge in 0..self.tops.len() {
            if let Some(cuts) = self.slack(edge, &best.ceiling(bits)).cuts(
                best.point.at.as_ref(),
                PATIENCE,
                budget,
            )? {
                best.cuts.iter_mut().for_each(|all| all.push(cuts.clone()));
                continue;
            }
            best.cuts = None;
            while let Some(better) = self
                .slack(edge, &best.ceiling(bits))
                .dips(edge, budget)?
                .into_iter()
                .map(|point| self.at(point))
                .max_by(|a, b| a.value.cmp(&b.value))
            {
                best = better;
            }
        }
        Ok(best)
    }

    /// For each edge, the proof that the level is not exceeded, unless one needs more than `depth` nested cuts.
    pub fn cuts(
        &self,
        level: &Rational,
        hint: Option<&Rational>,
        depth: usize,
        budget: &Budget,
    ) -> Work<Option<Vec<Vec<Number>>>> {
        (0..self.tops.len())
            .into_par_iter()
            .with_min_len(4)
            .map(|edge| self.slack(edge, level).cuts(hint, depth, budget))
            .collect()
    }

    /// The edges on which the level is exceeded.
    pub fn exceeding(&self, level: &Rational, budget: &Budget) -> Work<Vec<usize>> {
        let exceeds = |edge: usize| {
            let slack = self.slack(edge, level);
            Ok((slack.cuts(None, 6, budget)?.is_none() && !slack.dips(edge, budget)?.is_empty())
                .then_some(edge))
        };
        (0..self.tops.len()).map(exceeds).filter_map(Result::transpose).collect()
    }

    /// A place at which the quotient is at least the level, if there is one.
    pub fn reach(&self, level: &Rational, edges: &[usize], budget: &Budget) -> Work<Option<Touch>> {
        edges
            .iter()
            .find_map(|&edge| self.slack(edge, level).reach(edge, true, budget).transpose())
            .transpose()
    }
}
