//! Subdivision of the torus. In a box each name runs over [0, ∞], and a polynomial whose
//! coefficients lie in one open half-plane has no zero there.
//!
//! The test is exact, and its error falls with the square of a box's size. So a strictly stable
//! polynomial is covered in the end. Boxes that resist show where to look for a witness.

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use super::grid::Grid;
use super::slices::{self, omega};
use crate::algebra::ring::Ring;
use crate::algebra::tensor::Tensor;
use crate::certificate::CoverStep;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::multivariate::{Finding, Omega};
use crate::model::number::Number;

/// About as many as a certificate can hold.
const MOST_STEPS: usize = 1_000_000;

pub enum Outcome {
    Covered(Vec<CoverStep<Number>>),
    Refuted(Box<Finding>),
    Unfinished,
}

struct Cell {
    tensor: Tensor,
    /// For each name, ω at u = 0 and at u = ∞.
    ends: Vec<[Omega; 2]>,
    /// How often each name has been halved.
    depths: Vec<usize>,
}

/// Goes twice as deep each time that some box is left. With `halvings`, a parameter runs over
/// [0, ∞] too: then the search gives up at that depth in each name, and seeks no witness.
pub fn search(grid: &Grid, halvings: Option<usize>, budget: &Budget) -> Work<Outcome> {
    let mut depth = halvings.unwrap_or(4);
    loop {
        match pass(grid, depth, halvings.is_none(), budget)? {
            Outcome::Unfinished if halvings.is_none() => depth += depth.div_ceil(2),
            outcome => return Ok(outcome),
        }
    }
}

fn pass(grid: &Grid, halvings: usize, seeks_witness: bool, budget: &Budget) -> Work<Outcome> {
    let active = grid.active();
    let axes: Vec<usize> =
        (0..grid.degrees.len()).filter(|&index| grid.degrees[index] > 0).collect();
    let (mut steps, mut left_over) = (Vec::new(), 0);
    for chart in 0..1usize << active.len() {
        let direction = |v: usize| {
            active
                .iter()
                .position(|&a| a == v)
                .map_or(1, |digit| if chart >> digit & 1 == 1 { -1 } else { 1 })
        };
        let mapped = active
            .iter()
            .try_fold(grid.clone(), |rest, &v| rest.on_boundary(v, direction(v), budget))?;
        let tensor = Tensor::of(&mapped.poly, grid.degrees.clone());
        let ends = (0..grid.degrees.len())
            .map(|v| [[0, 1], [direction(v), 0]].map(|end| end.map(Integer::from)))
            .collect();

        let mut pending = vec![Cell { tensor, ends, depths: vec![0; grid.degrees.len()] }];
        while let Some(cell) = pending.pop() {
            let values = &cell.tensor.coefficients;
            budget.fit(values.len() * (pending.len() + 1), values[0].bits())?;
            if let Some(direction) = cell.tensor.separating_direction() {
                steps.push(CoverStep::Direction([
                    direction.real.into(),
                    direction.imaginary.into(),
                ]));
            } else if let Some(index) = cell.tensor.widest(
                axes.iter().copied().filter(|&index| cell.depths[index] < halvings),
                &cell.depths,
                0,
            ) {
                steps.push(CoverStep::Split(index));
                pending.extend([true, false].map(|upper| cell.half(index, upper)));
            } else if !seeks_witness {
                return Ok(Outcome::Unfinished);
            } else if let Some(refutation) = witness_near(grid, &cell, budget)? {
                return Ok(Outcome::Refuted(Box::new(refutation)));
            } else {
                left_over += 1;
            }
            if steps.len() % 1024 == 0 {
                budget.report(format!(
                    "subdivision: depth {halvings}, {} boxes, {left_over} unresolved",
                    steps.len()
                ));
            }
            if steps.len() > MOST_STEPS {
                // Exact contact along a curve ends here, and no cover this large could be checked.
                return Err(Stop::Undecided(format!(
                    "the torus is not covered by {MOST_STEPS} boxes, and no witness was found"
                )));
            }
        }
    }
    Ok(if left_over == 0 { Outcome::Covered(steps) } else { Outcome::Unfinished })
}

impl Cell {
    fn half(&self, index: usize, upper: bool) -> Self {
        let (mut ends, kept) = (self.ends.clone(), usize::from(upper));
        let [a, b] = &self.ends[index];
        ends[index][1 - kept] = [&a[0] + &b[0], &a[1] + &b[1]];
        ends[index][kept] = self.ends[index][kept].clone().map(|x| x << 1u32);
        let mut depths = self.depths.clone();
        depths[index] += 1;
        Self { tensor: self.tensor.clone().half(index, upper), ends, depths }
    }

    /// The simplest point of one name's interval, which finds a contact at a rational point.
    fn simplest(&self, index: usize) -> Omega {
        let ends = &self.ends[index];
        if let Some(infinite) = ends.iter().find(|[_, q]| *q == 0) {
            return [Integer::one(), infinite[1].clone()];
        }
        let [a, b] = ends.each_ref().map(|[p, q]| Rational::from_integers_ref(p, q));
        omega(&Rational::simplest_rational_in_closed_interval((&a).min(&b), (&a).max(&b)))
    }
}

/// Every variable is tried, since the factor that fails may lack some of them.
fn witness_near(grid: &Grid, cell: &Cell, budget: &Budget) -> Work<Option<Finding>> {
    let centre = |v: usize| {
        let [a, b] = &cell.ends[v];
        omega(&Rational::from_integers(&a[0] + &b[0], &a[1] + &b[1]))
    };
    for along in grid.active().into_iter().rev() {
        let others = || grid.variables().filter(|&v| v != along);
        for at in [others().map(|v| cell.simplest(v)).collect(), others().map(centre).collect()] {
            if let Err(refutation) = slices::test(grid, along, at, budget)? {
                return Ok(Some(*refutation));
            }
        }
    }
    Ok(None)
}
