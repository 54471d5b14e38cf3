//! Maps from cubes that together cover a unit body (`proofs/robust.md`).

use super::body::{self, Body, Shape, Vertex};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::model::budget::{Stop, Work};
use crate::model::limits::MAX_CHARTS;

/// Each coordinate of the body is a numerator in `map` over its last entry, which is positive.
pub struct Chart {
    pub map: Vec<Sparse>,
    /// The number of variables, each in [0, 1].
    pub count: usize,
}

/// The subsets of this size, in lexicographic order.
fn subsets(items: &[usize], size: usize) -> Work<Vec<Vec<usize>>> {
    (0..size).rev().try_fold(vec![Vec::new()], |all, left| {
        let extended = |start: &Vec<usize>| {
            let later = items[..items.len() - left].iter().filter(|item| Some(*item) > start.last());
            later.map(|&item| [&start[..], &[item]].concat()).collect::<Vec<_>>()
        };
        let longer: Vec<_> = all.iter().flat_map(extended).collect();
        let excess = || Stop::Limit(format!("the family is not affine, and its gauge has more simplices than the limit of {MAX_CHARTS}"));
        (longer.len() <= MAX_CHARTS).then_some(longer).ok_or_else(excess)
    })
}

/// A radius times the stereographic map of each hemisphere.
fn of_ball(count: usize) -> Vec<Chart> {
    let doubled = |p: &Sparse| p.clone().plus(p);
    let sides: Vec<Sparse> =
        (1..count).map(|k| doubled(&Sparse::variable(k)).minus(&Sparse::one())).collect();
    let square = sides.iter().fold(Sparse::zero(), |sum, side| sum.plus(&side.times(side)));
    let height = Sparse::one().minus(&square);
    let chart = |height: Sparse| {
        let numerators =
            sides.iter().map(doubled).chain([height]).map(|p| p.times(&Sparse::variable(0)));
        Chart { map: numerators.chain([Sparse::one().plus(&square)]).collect(), count }
    };
    [height.clone(), height.negated()].map(chart).into()
}

/// In each simplex, every coordinate takes a share of what the earlier ones leave.
fn of_simplices(simplices: &[Vec<usize>], coordinates: usize) -> Chart {
    let (mut map, mut count) = (vec![Sparse::zero(); coordinates], 0);
    for simplex in simplices {
        let mut rest = Sparse::one();
        for &k in simplex {
            map[k] = rest.times(&Sparse::variable(count));
            (rest, count) = (rest.minus(&map[k]), count + 1);
        }
    }
    map.push(Sparse::one());
    Chart { map, count }
}

/// Not for a cone.
pub fn charts(body: &Body) -> Work<Vec<Chart>> {
    if let Shape::Round(_) = body.shape {
        return Ok(of_ball(body.count));
    }
    let simplices =
        |block: &Vec<Vertex>| subsets(&block.concat(), (block.len() - 1).min(body.map.len() - 1));
    let all = body.shape.blocks().iter().map(simplices).collect::<Work<Vec<_>>>()?;
    if all
        .iter()
        .any(|block| block[0].len() >= crate::model::limits::MAX_BERNSTEIN_SIZE.ilog2() as usize)
    {
        return Err(Stop::Limit(
            "the family is not affine, and a hull or a gauge is over the limit of 16 dimensions"
                .to_owned(),
        ));
    }
    Ok(body::choices(&all).iter().map(|simplices| of_simplices(simplices, body.count)).collect())
}
