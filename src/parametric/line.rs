//! Cuts a line in parameter space at the real roots of coprime polynomials, and counts the roots of
//! one member in each open cell.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::Abs;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use rayon::prelude::*;

use crate::algebra::dense::Poly;
use crate::algebra::evaluate::values;
use crate::algebra::real::{Isolation, Root, isolate, split_small_factors};
use crate::algebra::ring::fraction;
use crate::algebra::sparse::Sparse;
use crate::certificate::{Cell, CountVerdict, LineProof, Point};
use crate::count::count_auto;
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;

use crate::model::real::{Digits, Real};
use crate::model::subject::Subject;

pub struct Line {
    /// Ascending, with disjoint intervals, each with the index of its polynomial.
    pub points: Vec<(usize, Root)>,
    pub cuts: Vec<Vec<Number>>,
}

/// Refines a basis in the first parameter until rational and quadratic roots have their own factors.
pub fn with_small_factors(
    basis: &[Sparse],
    budget: &Budget,
) -> Work<(Vec<Sparse>, Vec<Poly<Integer>>)> {
    let pieces = basis
        .par_iter()
        .map(|f| split_small_factors(f.to_dense(0), budget))
        .collect::<Work<Vec<_>>>()?
        .concat();
    Ok((pieces.iter().map(|f| Sparse::from_dense(f, 0)).collect(), pieces))
}

impl Line {
    /// The polynomials are square-free and pairwise coprime.
    pub fn cut_by(polynomials: &[Poly<Integer>], budget: &Budget) -> Work<Self> {
        let mut line = Self { points: Vec::new(), cuts: Vec::new() };
        let isolations =
            polynomials.par_iter().map(|f| isolate(f, budget)).collect::<Work<Vec<_>>>()?;
        for (index, Isolation { roots, cuts }) in isolations.into_iter().enumerate() {
            line.cuts.push(cuts.into_iter().map(Number).collect());
            let mut place = 0;
            for mut root in roots {
                while place < line.points.len()
                    && line.points[place].1.compare(&mut root, budget)? == Ordering::Less
                {
                    place += 1;
                }
                line.points.insert(place, (index, root));
            }
        }
        Ok(line)
    }

    /// The points to the digits asked for. Each must be exact or irrational.
    pub fn reals(&mut self, digits: Digits, budget: &Budget) -> Work<Vec<Real>> {
        self.points
            .par_iter_mut()
            .try_for_each(|(_, root)| root.refine_to_digits(digits.algebraic, budget))?;
        self.tighten(budget)?;
        self.points.iter_mut().map(|(_, root)| Real::algebraic(root, digits, budget)).collect()
    }

    /// Refines the points enough that samples and inward roundings fall where a reader expects them.
    pub fn tighten(&mut self, budget: &Budget) -> Work<()> {
        for k in 1..self.points.len() {
            let (before, after) = self.points.split_at_mut(k);
            before[k - 1].1.separate(&mut after[0].1, budget)?;
        }
        let ratio = Rational::from_signeds(1, 1024);
        self.points
            .iter_mut()
            .try_for_each(|(_, root)| root.refine_to_relative_width(&ratio, budget))
    }

    pub fn claimed_points(&self) -> Vec<Point<Number>> {
        let point = |(index, root): &(usize, Root)| Point {
            polynomial: *index,
            lower: Number(root.lower.clone()),
            upper: Number(root.upper.clone()),
        };
        self.points.iter().map(point).collect()
    }

    /// A short rational in each cell, well away from the ends, where counting is cheap.
    pub fn samples(&self) -> Vec<Rational> {
        let room = |end: &Rational| end.abs().max(Rational::from(1)) >> 1u32;
        let between = |low: &Rational, high: &Rational| {
            // The middle half, unless the ends differ by many orders of magnitude.
            let quarter = (high - low) >> 2u32;
            Rational::simplest_rational_in_closed_interval(
                &(low + (room(low) << 20u32).min(quarter.clone())),
                &(high - (room(high) << 20u32).min(quarter)),
            )
        };
        let (Some((_, first)), Some((_, last))) = (self.points.first(), self.points.last()) else {
            return vec![0.into()];
        };
        let below = between(&(&first.lower - (room(&first.lower) << 3u32)), &first.lower);
        let above = between(&last.upper, &(&last.upper + (room(&last.upper) << 3u32)));
        let inner = self.points.windows(2).map(|pair| between(&pair[0].1.upper, &pair[1].1.lower));
        [below].into_iter().chain(inner).chain([above]).collect()
    }

    /// Counts along the last parameter, with the others at `fixed`.
    pub fn count(
        &self,
        subject: &Subject,
        fixed: &[Rational],
        budget: &Budget,
    ) -> Work<(Vec<Cell<Number>>, LineProof<Number>)> {
        let count_at = |sample: Rational| {
            let point: Vec<_> = fixed.iter().chain([&sample]).map(fraction).collect();
            let count = count_auto(
                &values(&subject.characteristic, &point),
                &subject.statement.region,
                budget,
            )?;
            // The Jordan blocks of a matrix may change within a cell.
            let is_open = subject.matrix.is_some() && count.hinges_on_repetition();
            let verdict = if is_open { CountVerdict::NotStable } else { count.verdict };
            Ok((Cell { sample: Number(sample), roots: count.roots, verdict }, count.stages))
        };
        let (cells, counts) = self
            .samples()
            .into_par_iter()
            .map(count_at)
            .collect::<Work<Vec<_>>>()?
            .into_iter()
            .unzip();
        Ok((cells, LineProof { cuts: self.cuts.clone(), counts }))
    }
}
