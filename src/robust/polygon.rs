//! The values of an affine family over a product of simplices, at one frequency. They form the
//! Minkowski sum of the blocks' polygons, whose sides are those of the blocks sorted by angle. So
//! m intervals give 2m sides, and not 2ᵐ vertices.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::body::{Edge, Vertex};
use crate::algebra::ring::{Ring, Scalar};
use crate::algebra::tensor::{cross, dot};

type Point = GaussianInteger;

pub struct Side {
    pub start: Point,
    pub step: Point,
    pub edge: Edge,
}

pub struct Polygon {
    /// Counterclockwise. A segment is gone along twice, and a single point has no side.
    pub sides: Vec<Side>,
    first: Point,
}

fn order(point: &Point) -> (&Integer, &Integer) {
    (point.re(), point.im())
}

/// Andrew's monotone chain, counterclockwise from the least point.
fn convex_hull(mut points: Vec<(Point, Option<usize>)>) -> Vec<(Point, Option<usize>)> {
    points.sort_by(|a, b| order(&a.0).cmp(&order(&b.0)));
    points.dedup_by(|a, b| a.0 == b.0);
    let chain = |points: &mut dyn Iterator<Item = &(Point, Option<usize>)>| {
        let mut chain: Vec<(Point, Option<usize>)> = Vec::new();
        for point in points {
            while matches!(&chain[..], [.., a, b] if cross(&(&b.0 - &a.0), &(&point.0 - &b.0)) <= 0)
            {
                chain.pop();
            }
            chain.push(point.clone());
        }
        chain.pop();
        chain
    };
    if points.len() == 1 {
        points
    } else {
        [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
    }
}

impl Side {
    pub fn end(&self) -> Point {
        &self.start + &self.step
    }

    /// The squared distance from zero, and a vector towards the nearest point.
    fn nearest(&self) -> (Rational, Point) {
        let (end, height) = (self.end(), cross(&self.step, &self.start));
        match (dot(&self.start, &self.step) >= 0, dot(&end, &self.step) <= 0) {
            (true, _) => (self.start.norm().into(), self.start.clone()),
            (_, true) => (end.norm().into(), end),
            _ => (
                Rational::from_integers(&height * &height, self.step.norm()),
                self.step.turned(if height > 0 { 1 } else { 3 }),
            ),
        }
    }

    /// The signed square of the distance by which zero lies beyond the side's line.
    pub fn clearance(&self) -> Rational {
        let height = cross(&self.step, &self.start);
        Rational::from_integers((&height).abs() * height, self.step.norm())
    }
}

impl Polygon {
    /// The value at y is the first of `at` plus each yₖ times the entry k + 1.
    pub fn new(at: &[Point], sizes: &[usize]) -> Self {
        let (mut first, mut chosen, mut moves, mut coordinates) =
            (at[0].clone(), Vec::new(), Vec::new(), 0..);
        for (block, &size) in sizes.iter().enumerate() {
            let own = coordinates.by_ref().take(size).map(|k| (at[k + 1].clone(), Some(k)));
            let hull = convex_hull([(Point::zero(), None)].into_iter().chain(own).collect());
            first += &hull[0].0;
            chosen.push(hull[0].1);
            let pairs = hull.iter().zip(hull.iter().cycle().skip(1)).filter(|_| hull.len() > 1);
            moves.extend(pairs.map(|(from, to)| (&to.0 - &from.0, block, to.1)));
        }
        let goes_back = |step: &Point| order(step) < order(&Point::zero());
        moves.sort_by(|(a, ..), (b, ..)| {
            goes_back(a).cmp(&goes_back(b)).then_with(|| cross(b, a).cmp(&Integer::zero()))
        });

        let (mut start, vertex) = (first.clone(), |chosen: &[Option<usize>]| -> Vertex {
            chosen.iter().flatten().copied().collect()
        });
        let side = |(step, block, to): (Point, usize, Option<usize>)| {
            let (from, next) = (vertex(&chosen), &start + &step);
            chosen[block] = to;
            Side { start: std::mem::replace(&mut start, next), step, edge: [from, vertex(&chosen)] }
        };
        Self { sides: moves.into_iter().map(side).collect(), first }
    }

    pub fn nearest_side(&self) -> Option<&Side> {
        self.sides.iter().min_by_key(|side| side.nearest().0)
    }

    /// If zero is outside, this has a positive inner product with every value.
    pub fn towards(&self) -> Point {
        self.nearest_side().map_or(self.first.clone(), |side| side.nearest().1)
    }

    /// Vertices with weights that add up to 1, whose mean has the value zero, if there is such a mean.
    pub fn zero(&self) -> Option<Vec<(&Vertex, Rational)>> {
        let shares = |weights: Vec<(_, Integer)>| {
            let total: Integer = weights.iter().map(|(_, weight)| weight).sum();
            let is_mean = total > 0 && weights.iter().all(|(_, weight)| *weight >= 0);
            is_mean.then(|| {
                weights
                    .into_iter()
                    .map(|(vertex, weight)| {
                        (vertex, Rational::from_integers(weight, total.clone()))
                    })
                    .collect()
            })
        };
        let on_side =
            self.sides.iter().filter(|side| cross(&side.start, &side.step) == 0).find_map(|side| {
                shares(vec![
                    (&side.edge[0], dot(&side.end(), &side.step)),
                    (&side.edge[1], -dot(&side.start, &side.step)),
                ])
            });
        on_side.or_else(|| {
            self.sides.iter().find_map(|side| {
                let (a, b, c) = (&self.first, &side.start, &side.end());
                shares(vec![
                    (&self.sides[0].edge[0], cross(b, c)),
                    (&side.edge[0], cross(c, a)),
                    (&side.edge[1], cross(a, b)),
                ])
            })
        })
    }
}
