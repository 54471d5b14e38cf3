//! A set of parameters as the image of a unit body under an affine map (`proofs/robust.md`).

use malachite::{Integer, Rational};

use crate::algebra::ring::{Ring, fraction};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Norm, Set};
use crate::model::number::Number;
use crate::model::subject::Subject;
use crate::model::system::integers_over;

/// The coordinates y of the unit body.
#[derive(Clone)]
pub enum Shape {
    /// Groups of these sizes: no y is negative, and each group adds up to at most 1.
    Blocks(Vec<usize>),
    /// The Euclidean ball, within the cone of any rays.
    Round(Option<Vec<Vec<Integer>>>),
}

#[derive(Clone)]
pub struct Body {
    /// Each parameter's numerator as a polynomial in y, and then their positive denominator.
    pub map: Vec<Sparse>,
    pub shape: Shape,
    /// The number of coordinates.
    pub count: usize,
    /// Each coordinate of the centre is 1/2, and not 0.
    pub is_centred: bool,
}

/// The coordinates that are 1 at a vertex.
pub type Vertex = Vec<usize>;
pub type Edge = [Vertex; 2];

/// The numerators of origin + Σ yₖ·generator k, and then their denominator.
pub fn affine_map(origin: &[Rational], generators: &[Vec<(usize, Rational)>]) -> Vec<Sparse> {
    let (integers, scale) =
        integers_over(origin.iter().chain(generators.iter().flatten().map(|(_, entry)| entry)));
    let mut integers = integers.into_iter().map(Sparse::from_integer);
    let mut map: Vec<Sparse> = integers.by_ref().take(origin.len()).collect();
    for (k, generator) in generators.iter().enumerate() {
        for ((target, _), entry) in generator.iter().zip(integers.by_ref()) {
            map[*target] = entry.times(&Sparse::variable(k)).plus(&map[*target]);
        }
    }
    map.push(Sparse::from_integer(scale));
    map
}

/// The segment between two points, as a map of one variable in [0, 1].
pub fn segment(from: &[Rational], to: &[Rational]) -> Vec<Sparse> {
    affine_map(from, &[to.iter().zip(from).map(|(to, from)| to - from).enumerate().collect()])
}

impl Body {
    fn new(origin: &[Rational], generators: &[Vec<(usize, Rational)>], shape: Shape) -> Self {
        Self {
            map: affine_map(origin, generators),
            shape,
            count: generators.len(),
            is_centred: false,
        }
    }

    /// A parameter has no coordinate if it is fixed, or if it does not occur and is not among the first `kept`.
    pub fn of_set(Set { intervals, hulls }: &Set<Number>, subject: &Subject, kept: usize) -> Self {
        let occurs = |v: usize| {
            v < kept
                || subject.characteristic.iter().chain(&subject.nonzero).any(|c| c.degree(v) > 0)
        };
        let varied =
            intervals.iter().enumerate().filter(|(v, [low, high])| low != high && occurs(*v));
        let mut generators: Vec<_> =
            varied.map(|(v, [low, high])| vec![(v, &high.0 - &low.0)]).collect();
        let blocks = [vec![1; generators.len()], hulls.clone()].concat();
        let mut origin: Vec<Rational> = intervals.iter().map(|[low, _]| low.0.clone()).collect();
        generators.extend((origin.len()..subject.parameters.len()).map(|v| vec![(v, 1.into())]));
        origin.resize(subject.parameters.len(), 0.into());
        Self::new(&origin, &generators, Shape::Blocks(blocks))
    }

    /// The perturbations of size at most `size` about the centre.
    pub fn of_norm(centre: &[Rational], norm: &Norm<Number>, size: &Rational) -> Self {
        let scaled = |row: &[Number], factor: i8| -> Vec<(usize, Rational)> {
            row.iter().map(|entry| &entry.0 * size * Rational::from(factor)).enumerate().collect()
        };
        let axes = |weights, factor| {
            scaled(weights, factor).into_iter().map(|entry| vec![entry]).collect::<Vec<_>>()
        };
        match norm {
            Norm::Inf { weights } => {
                let corner: Vec<Rational> =
                    scaled(weights, 1).into_iter().map(|(v, step)| &centre[v] - step).collect();
                Self {
                    is_centred: true,
                    ..Self::new(&corner, &axes(weights, 2), Shape::Blocks(vec![1; centre.len()]))
                }
            }
            Norm::One { weights } => Self::new(
                centre,
                &[axes(weights, 1), axes(weights, -1)].concat(),
                Shape::Blocks(vec![2 * centre.len()]),
            ),
            Norm::Two { weights } => Self::new(centre, &axes(weights, 1), Shape::Round(None)),
            Norm::Gauge { vertices } => {
                let generators: Vec<_> = vertices.iter().map(|vertex| scaled(vertex, 1)).collect();
                Self::new(centre, &generators, Shape::Blocks(vec![vertices.len()]))
            }
            Norm::Cone { rays } => {
                let rays = rays
                    .iter()
                    .map(|ray| ray.iter().map(|entry| fraction(&entry.0).0).collect())
                    .collect();
                Self::new(
                    centre,
                    &axes(&vec![Number(1.into()); centre.len()], 1),
                    Shape::Round(Some(rays)),
                )
            }
        }
    }

    pub fn centre(&self) -> Vec<Rational> {
        vec![Rational::from(u8::from(self.is_centred)) >> 1u32; self.count]
    }

    pub fn point(&self, vertex: &Vertex) -> Vec<Rational> {
        (0..self.count).map(|k| u8::from(vertex.contains(&k)).into()).collect()
    }

    pub fn along(&self, [from, to]: &Edge) -> Vec<Sparse> {
        segment(&self.point(from), &self.point(to))
    }

    pub fn rays(&self) -> Option<&[Vec<Integer>]> {
        if let Shape::Round(rays) = &self.shape { rays.as_deref() } else { None }
    }
}

impl Shape {
    /// The vertices of each block. A ball has none.
    pub fn blocks(&self) -> Vec<Vec<Vertex>> {
        let (Self::Blocks(sizes), mut coordinates) = (self, 0..) else { return Vec::new() };
        sizes
            .iter()
            .map(|&size| {
                [vec![]]
                    .into_iter()
                    .chain(coordinates.by_ref().take(size).map(|k| vec![k]))
                    .collect()
            })
            .collect()
    }
}

pub fn choice_count<T>(lists: &[Vec<T>]) -> usize {
    lists.iter().fold(1, |count, list| count.saturating_mul(list.len()))
}

/// Every choice of one item from each list, the last list running fastest.
pub fn choices<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |so_far, list| {
        so_far
            .iter()
            .flat_map(|start| list.chunks(1).map(move |item| [start, item].concat()))
            .collect()
    })
}

pub fn vertices(blocks: &[Vec<Vertex>]) -> Vec<Vertex> {
    choices(blocks).iter().map(|parts| parts.concat()).collect()
}

pub fn edge_count(blocks: &[Vec<Vertex>]) -> usize {
    choice_count(blocks).saturating_mul(blocks.iter().map(|block| block.len() - 1).sum()) / 2
}

/// Block by block, each pair of its vertices with each vertex of the other blocks.
pub fn edges(blocks: &[Vec<Vertex>]) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let others = vertices(&[&blocks[..index], &blocks[index + 1..]].concat());
        for (to, from) in (0..block.len()).flat_map(|to| (0..to).map(move |from| (to, from))) {
            edges.extend(
                others.iter().map(|rest| [from, to].map(|end| [&rest[..], &block[end]].concat())),
            );
        }
    }
    edges
}
