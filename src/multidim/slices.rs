//! One-variable slices, with the other variables at rational points of their boundaries. A slice
//! that is not stable is a witness.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::grid::Grid;
use crate::algebra::print;
use crate::algebra::ring::{Ring, fraction};
use crate::certificate::{CountVerdict, Counted, Evidence, Stage};
use crate::count::count_auto;
use crate::model::budget::{Budget, Work};
use crate::model::multivariate::{Finding, Omega, Witness};
use crate::model::number::Number;
use crate::model::table::{Line, Row, Table};

/// With many variables, only so many of the points with coordinates ±1 and ±i are tried.
const MOST_PROBES: usize = 4096;

/// The proof that something is stable, or the finding that the whole system is not.
pub type Tested<T> = Result<T, Box<Finding>>;

pub fn omega(value: &Rational) -> Omega {
    fraction(value).into()
}

fn coefficients(grid: &Grid, along: usize, at: &[Omega]) -> Vec<GaussianInteger> {
    let slice = grid
        .variables()
        .filter(|&v| v != along)
        .zip(at)
        .fold(grid.clone(), |rest, (v, point)| rest.at_boundary(v, point));
    slice.coefficients(along).iter().map(|c| c.as_constant().unwrap_or_else(Ring::zero)).collect()
}

/// `at` has a point for each other variable.
pub fn test(
    grid: &Grid,
    along: usize,
    at: Vec<Omega>,
    budget: &Budget,
) -> Work<Tested<Vec<Stage<Number>>>> {
    let coefficients = coefficients(grid, along, &at);
    let count = if coefficients.iter().all(Ring::is_zero) {
        None
    } else {
        Some(count_auto(&coefficients, grid.region(along), budget)?)
    };
    let count = match count {
        Some(count) if count.verdict == CountVerdict::Stable => return Ok(Ok(count.stages)),
        other => other.map(|count| Counted {
            roots: count.roots,
            verdict: count.verdict,
            stages: count.stages,
        }),
    };
    let (along, roots) = (along - grid.first, count.as_ref().map(|count| count.roots));
    let evidence = Evidence::Slice {
        along,
        at: at.iter().map(|point| point.clone().map(Number::from)).collect(),
        count,
    };
    Ok(Err(Box::new(Finding {
        evidence,
        witness: Some(Witness::Slice { along, at, coefficients, roots }),
        table: None,
    })))
}

/// The slice along each variable, with the others at z = 1 or s = 0.
pub fn at_origin(
    grid: &Grid,
    table: &mut Option<Table>,
    budget: &Budget,
) -> Work<Tested<Vec<Vec<Stage<Number>>>>> {
    let (origin, mut proofs) =
        (vec![[Integer::zero(), Integer::one()]; grid.variables().len() - 1], Vec::new());
    if let Some(table) = table {
        table.lines.push(Line::Remark("The slice along each variable, constant term first, with the others at z = 1 or s = 0.".to_owned()));
    }
    for v in grid.variables() {
        let tested = test(grid, v, origin.clone(), budget)?;
        if let Some(table) = table {
            let row = Row::new(
                format!("slice {}", v - grid.first + 1),
                coefficients(grid, v, &origin).iter().map(print::scalar),
            );
            table.push(row.note(if tested.is_ok() { "stable" } else { "not stable" }))?;
        }
        match tested {
            Ok(stages) => proofs.push(stages),
            Err(refutation) => return Ok(Err(refutation)),
        }
    }
    Ok(Ok(proofs))
}

/// The first of these points at which the slice is not stable.
pub fn first_failure(
    grid: &Grid,
    along: usize,
    points: Vec<Vec<Omega>>,
    budget: &Budget,
) -> Work<Option<Finding>> {
    let failure = points
        .into_par_iter()
        .map(|at| test(grid, along, at, budget).map(Result::err))
        .find_map_first(Result::transpose);
    Ok(failure.transpose()?.map(|refutation| *refutation))
}

/// About `count` short values of ω whose boundary points spread evenly over the upper half-circle.
pub fn spread(count: usize) -> Vec<Rational> {
    let tangent = |k: usize| (std::f64::consts::FRAC_PI_2 * k as f64 / count as f64).tan();
    let grain = (8 * count).next_power_of_two() as i64;
    (1..count)
        .map(|k| Rational::from_signeds((tangent(k) * grain as f64).round() as i64, grain))
        .collect()
}

/// Tries the slices along the last variable, with the others at ±1 and ±i. For two variables,
/// `widely` adds a few points for each degree.
pub fn probe(grid: &Grid, widely: bool, budget: &Budget) -> Work<Option<Finding>> {
    let active = grid.active();
    let Some((&along, others)) = active.split_last() else { return Ok(None) };
    let corners: [Omega; 4] =
        [[0, 1], [1, 0], [1, 1], [-1, 1]].map(|point| point.map(Integer::from));
    let place = |point: &dyn Fn(usize) -> Omega| -> Vec<Omega> {
        grid.variables()
            .filter(|&v| v != along)
            .map(|v| others.iter().position(|&other| other == v).map_or(corners[0].clone(), point))
            .collect()
    };
    let total = 4usize.saturating_pow(others.len() as u32).min(MOST_PROBES);
    let mut points: Vec<_> = (1..total)
        .map(|code| place(&|digit| corners[code >> (2 * digit).min(62) & 3].clone()))
        .collect();
    if let ([over], true) = (others, widely) {
        let signs = if grid.poly.is_real() { &[1][..] } else { &[1, -1] };
        for value in spread(2 * grid.degrees[*over] + 1) {
            points.extend(
                signs.iter().map(|&sign| place(&|_| omega(&(&value * Rational::from(sign))))),
            );
        }
    }
    first_failure(grid, along, points, budget)
}
