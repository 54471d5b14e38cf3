//! The least contact of an affine family with the boundary, in the gauge of a polytope.
//!
//! Zero enters the value set through the image of an edge. A sweep at a size just above the best so far
//! leaves open every frequency at which an edge could do better. The edges that are exposed there
//! are listed exactly, and each is solved.

use std::collections::HashSet;

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::Posed;
use super::contact::{Contact, Least, Size, contacts};
use crate::algebra::dense::Poly;
use crate::algebra::real::{roots_within, samples_between};
use crate::algebra::ring::{Ring, Scalar, sign};
use crate::algebra::tensor::cross;
use crate::model::budget::{Budget, Work};
use crate::robust::body::{self, Edge, Vertex};
use crate::robust::faces::{self, Face, Vector, vector};
use crate::robust::pulled::Pulled;
use crate::robust::sweep::{Next, Reach, Sweep};
use crate::robust::values::{Span, Values, difference, form_at, stretched};

pub struct Search<'a> {
    posed: &'a Posed,
    /// At the size 1.
    unit: &'a Pulled,
    budget: &'a Budget,
    pub least: Least,
    /// Rays and wedges, with their tracks.
    solved: HashSet<(usize, Vec<Vertex>)>,
}

enum Screening {
    Open(Vec<Span>),
    /// An edge that has a contact well below the size.
    Better(Edge),
}

/// Twice the value at the vertex, less twice that at the centre.
fn arm(
    values: &Values,
    vertex: &Vertex,
    is_centred: bool,
) -> Vec<malachite::gaussian_integer::GaussianInteger> {
    let own = values.at_vertex(vertex);
    difference(&crate::algebra::list::sum(own.clone(), &own), &values.doubled_centre(is_centred))
}

impl<'a> Search<'a> {
    /// Starts with the tracks that are single values, which have no frequency to search.
    pub fn new(posed: &'a Posed, unit: &'a Pulled, budget: &'a Budget) -> Work<Self> {
        let mut search =
            Self { posed, unit, budget, least: Least::default(), solved: HashSet::new() };
        for (index, track) in
            unit.tracks.iter().enumerate().filter(|(_, track)| track.is_single_value())
        {
            let sweep =
                Sweep::new(Values::of(track, unit.body.count), &unit.body, Reach::Closed, budget)?;
            search
                .solve(index, sweep.polygon(&0.into()).0.sides.into_iter().map(|side| side.edge))?;
        }
        Ok(search)
    }

    /// Offers the contacts in the cone of each edge, and on the rays through its ends.
    fn solve(&mut self, track: usize, edges: impl IntoIterator<Item = Edge>) -> Work<()> {
        let (body, budget) = (&self.unit.body, self.budget);
        let values = Values::of(&self.unit.tracks[track], body.count);
        let centre = vector(&values.doubled_centre(body.is_centred));
        let cones = edges.into_iter().flat_map(|[a, b]| {
            [vec![a.clone()], vec![b.clone()], vec![(&a).min(&b).clone(), a.max(b)]]
        });
        let fresh: Vec<Vec<Vertex>> =
            cones.filter(|cone| self.solved.insert((track, cone.clone()))).collect();
        let solve = |cone: &Vec<Vertex>| {
            let arms: Vec<Vector> =
                cone.iter().map(|vertex| vector(&arm(&values, vertex, body.is_centred))).collect();
            let face = Face::new(&centre, Vec::new(), arms.clone(), arms, Integer::one());
            let in_coordinates = |mut contact: Contact| {
                // A coordinate that does not move this track stays at the centre.
                let along = |k: usize| {
                    let moves = !values.0[k + 1].iter().all(Ring::is_zero);
                    let step = |vertex: &Vertex| {
                        Integer::from(moves)
                            * (Integer::from(2 * i8::from(vertex.contains(&k)))
                                - Integer::from(body.is_centred))
                    };
                    cone.iter()
                        .zip(&contact.change)
                        .fold(Poly::small(&[]), |sum, (vertex, weight)| {
                            sum.plus(&weight.scaled(&step(vertex)))
                        })
                };
                contact.change = (0..body.count)
                    .map(along)
                    .chain([contact.change[cone.len()].scaled(&2.into())])
                    .collect();
                contact
            };
            Ok(contacts(track, &centre, &face, Size::Sum, budget)?
                .into_iter()
                .map(in_coordinates)
                .collect())
        };
        let found = fresh.par_iter().map(solve).collect::<Work<Vec<Vec<_>>>>()?;
        self.least.offer(found.concat(), budget)
    }

    /// A short size just above the least contact.
    pub fn just_above(&self) -> Option<Rational> {
        let size = &self.least.0.as_ref()?.1.upper;
        Some(Rational::simplest_rational_in_closed_interval(
            &(size + (size >> 11u32)),
            &(size + (size >> 10u32)),
        ))
    }

    fn screen(&self, sweep: &Sweep) -> Work<Screening> {
        let (mut open, mut better) = (Vec::<Span>::new(), None);
        let centre = sweep.values.doubled_centre(self.unit.body.is_centred);
        let on_open = |span: &Span| {
            let x = span.middle();
            let (polygon, gains) = sweep.polygon(&x);
            let (doubled, target) = (
                stretched(&form_at(&centre, &x), gains),
                stretched(&form_at(&centre, &x), gains).negated(),
            );
            for side in &polygon.sides {
                let [a, b] = [side.start.clone(), side.end()]
                    .map(|corner| corner.map_parts(|part| part << 1u32) - &doubled);
                let (first, second) = (cross(&target, &b), cross(&a, &target));
                if first >= 0
                    && second >= 0
                    && (first + second) * Integer::from(32) < cross(&a, &b) * Integer::from(31)
                {
                    better = Some(side.edge.clone());
                    return Ok(Next::Stop);
                }
            }
            let holds_zero = |x: &Rational| sweep.polygon(x).0.zero().is_some();
            let is_settled = match &span.to {
                Some(to) if span.from != 0 => {
                    (to - &span.from) << 7u32 <= span.from
                        || [&x, &span.from, to].into_iter().all(holds_zero)
                }
                _ => span.depth >= 7,
            };
            if !is_settled {
                return Ok(Next::Split);
            }
            match open.last_mut().filter(|last| last.to.as_ref() == Some(&span.from)) {
                Some(last) => last.to = span.to.clone(),
                None => open.push(span.clone()),
            }
            Ok(Next::Leave)
        };
        sweep.run(vec![Span::whole()], on_open, self.budget)?;
        Ok(better.map_or(Screening::Open(open), Screening::Better))
    }

    /// Every edge whose image is a side of the value set somewhere in the span.
    fn exposed(&self, sweep: &Sweep, span: &Span) -> Work<Vec<Edge>> {
        let (blocks, budget) = (self.unit.body.shape.blocks(), self.budget);
        if blocks.len() == 1 {
            return Ok(body::edges(&blocks));
        }
        // The sides of a zonotope keep their order until two generators are parallel, or one is zero.
        let generators: Vec<Vector> = sweep.values.0[1..].iter().map(vector).collect();
        let pairs = generators
            .iter()
            .enumerate()
            .flat_map(|(k, a)| generators[..k].iter().map(move |b| faces::cross(a, b)));
        let mut changing = Vec::new();
        for p in pairs.chain(generators.iter().flatten().cloned()).filter(|p| p.degree() > 0) {
            if crate::count::variations(span.restrict(p.coefficients(), budget)?.iter().map(sign))
                > 0
            {
                changing.push(p);
            }
        }
        let cuts = roots_within(&changing, &span.from, span.to.as_ref(), budget)?;
        let samples = samples_between(&cuts, &span.from, span.to.as_ref(), budget)?;
        let edges: std::collections::BTreeSet<Edge> =
            samples.iter().flat_map(|x| sweep.polygon(x).0.sides).map(|side| side.edge).collect();
        Ok(edges.into_iter().collect())
    }

    /// Offers every contact up to this size, unless it finds one so much smaller that the search
    /// should start again from there. Returns whether it went through.
    pub fn search_within(&mut self, size: &Rational) -> Work<bool> {
        let (family, budget) = (self.posed.at(size, self.budget)?, self.budget);
        let is_centred = family.body.is_centred;
        let mut suspects = Vec::new();
        for (index, track) in
            family.tracks.iter().enumerate().filter(|(_, track)| !track.is_single_value())
        {
            let sweep = Sweep::new(
                Values::of(track, family.body.count),
                &family.body,
                Reach::Closed,
                budget,
            )?;
            match self.screen(&sweep)? {
                Screening::Better(edge) => return self.solve(index, [edge]).map(|()| false),
                Screening::Open(spans) => suspects.push((index, sweep, spans)),
            }
        }
        for (index, sweep, spans) in suspects {
            for span in spans {
                let may_reach_zero = |edge: Edge| {
                    let arms = edge.iter().map(|vertex| arm(&sweep.values, vertex, is_centred));
                    let triangle = Sweep::of_simplex(Values(
                        [sweep.values.doubled_centre(is_centred)].into_iter().chain(arms).collect(),
                    ));
                    Ok(triangle
                        .attempt(vec![span.clone()], span.depth + 3, 8, budget)?
                        .is_none()
                        .then_some(edge))
                };
                let edges = self
                    .exposed(&sweep, &span)?
                    .into_par_iter()
                    .map(may_reach_zero)
                    .collect::<Work<Vec<_>>>()?;
                self.solve(index, edges.into_iter().flatten())?;
            }
        }
        Ok(true)
    }
}
