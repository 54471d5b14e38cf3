//! The values of one parameter at which every member of a polytope is stable (`proofs/robust.md`).
//!
//! The verdict on an edge changes only where a guardian's zeros reach an end of the edge, or turn back
//! within it. Projecting these onto the parameter cuts its line into cells, each of which one sample
//! decides. This is Matsuda's stability feeler, without its step length.

use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::body::{self, Body, Edge, Vertex};
use super::decide::{Question, count_centre, decide};
use super::elimination;
use super::hunt::Hunt;
use super::pulled::Pulled;
use crate::algebra::basis::{self, coprime_basis};
use crate::algebra::real::Root;
use crate::algebra::ring::{Ring, sign};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Claim, EdgeWalls, Gap, Problem, Proof, RobustWalls, Ruling, Sample, Set};
use crate::model::answer::Verdict;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::limits::{MAX_BOXES, MAX_RANGE_EDGES};
use crate::model::number::{Number, descending_real, integral_terms};
use crate::model::proof::unchecked;
use crate::model::range::{Cause, Range};
use crate::model::real::Digits;
use crate::model::region::Region;
use crate::model::subject::Subject;
use crate::parametric::line::{Line, with_small_factors};
use crate::parametric::map::project;
use crate::parametric::pieces::Pieces;

/// The boxes spent on a point between two stable cells, before its edges are searched for a tangency.
const PATIENCE_AT_A_POINT: usize = 2000;

/// The family with its first parameter in this interval.
pub fn within(
    subject: &Subject,
    ends: [&Rational; 2],
    kept: usize,
    budget: &Budget,
) -> Work<Pulled> {
    let Set { intervals, hulls } = subject.set(1);
    let set =
        Set { intervals: [vec![ends.map(|end| Number(end.clone()))], intervals].concat(), hulls };
    Pulled::new(subject, Body::of_set(&set, subject, kept), budget)
}

/// The blocks after the first. On the axis, intervals whose generators differ by a real multiple
/// of a power of s² move the value along one line, and act as one.
pub fn merged_blocks(family: &Pulled) -> Vec<Vec<Vertex>> {
    let may_merge = family.region == Region::Hurwitz && family.nonzero.is_empty();
    let (mut blocks, mut firsts) =
        (Vec::<Vec<Vertex>>::new(), Vec::<(usize, Sparse, usize, i64)>::new());
    for block in family.body.shape.blocks().into_iter().skip(1) {
        if let (true, &[coordinate]) = (may_merge, &block.concat()[..]) {
            let slopes: Vec<Sparse> =
                family.characteristic.iter().map(|c| c.in_variable(coordinate).at(1)).collect();
            let power = slopes.iter().take_while(|c| c.is_zero()).count();
            let generator = Sparse::from_coefficients(&slopes[power..], 1);
            let own_sign = generator
                .terms()
                .next()
                .map_or(0, |(_, c)| sign(if c.real == 0 { &c.imaginary } else { &c.real }));
            let shape = if own_sign == 0 {
                generator
            } else {
                generator
                    .clone()
                    .over(&Sparse::from_integer(generator.content() * Integer::from(own_sign)))
            };
            let sign = own_sign * if power % 4 < 2 { 1 } else { -1 };
            let is_parallel = |(_, first, parity, _): &&(usize, Sparse, usize, i64)| {
                sign != 0 && *first == shape && *parity == power % 2
            };
            if let Some((index, .., first_sign)) = firsts.iter().find(is_parallel) {
                blocks[*index][usize::from(sign == *first_sign)].push(coordinate);
                continue;
            }
            firsts.push((blocks.len(), shape, power % 2, sign));
        }
        blocks.push(block);
    }
    blocks
}

/// The first coordinate, and the edge as a second variable.
fn plane(body: &Body, [from, to]: &Edge) -> Vec<Sparse> {
    let end = |vertex: &Vertex, k: usize| Sparse::small(vertex.contains(&k).into());
    let coordinate =
        |k: usize| end(to, k).minus(&end(from, k)).times(&Sparse::variable(1)).plus(&end(from, k));
    [Sparse::variable(0)]
        .into_iter()
        .chain((1..body.count).map(coordinate))
        .chain([Sparse::one()])
        .collect()
}

struct Projection {
    guardians: Vec<Sparse>,
    boundaries: Vec<Sparse>,
    projections: Vec<Sparse>,
}

/// The error is the index of a track whose guardian is zero on the whole plane.
fn projection(family: &Pulled, edge: &Edge, budget: &Budget) -> Work<Result<Projection, usize>> {
    let plane = plane(&family.body, edge);
    let mut guardians = family
        .tracks
        .iter()
        .map(|track| track.composed(&plane, budget)?.guardian(budget))
        .collect::<Work<Vec<_>>>()?;
    if let Some(track) = guardians.iter().position(Ring::is_zero) {
        return Ok(Err(track));
    }
    guardians.push(Sparse::variable(1).times(&Sparse::variable(1).minus(&Sparse::one())));
    let boundaries = coprime_basis(&guardians, budget)?;
    Ok(Ok(Projection { guardians, projections: project(&boundaries, budget)?, boundaries }))
}

fn rule(
    family: &Pulled,
    subject: &Subject,
    patience: usize,
    budget: &Budget,
) -> Work<Ruling<Number>> {
    let decision = decide(
        family,
        Question { has_hull: !subject.hulls.is_empty(), patience, ..Question::default() },
        budget,
    )?;
    match (decision.witness, decision.inertia) {
        (Some(mut member), _) => {
            Ok(Ruling::NotStable(member.refutation(family, Vec::new(), budget)?))
        }
        (_, inertia) => inertia.map(|(_, proof)| Ruling::Stable(proof)).ok_or(Stop::Timeout),
    }
}

/// `edges` are those whose projections have the point as a root.
fn gap(subject: &Subject, point: &Root, edges: &[&Edge], budget: &Budget) -> Work<Gap<Number>> {
    let (ends, interval) =
        ([&point.lower, &point.upper], [&point.lower, &point.upper].map(|end| Number(end.clone())));
    let family = within(subject, ends, 0, budget)?;
    match rule(&family, subject, PATIENCE_AT_A_POINT, budget) {
        Err(Stop::Undecided(_)) => {}
        ruling => return Ok(Gap { interval, ruling: ruling? }),
    }
    if let Some(centre) = count_centre(&family, budget)?.filter(|_| !point.is_exact()) {
        let mut hunt = Hunt::new(&family, centre.roots, MAX_BOXES, budget);
        for edge in edges {
            elimination::search(&plane(&family.body, edge), &mut hunt)?;
            if let Some(member) = &mut hunt.found {
                return Ok(Gap {
                    interval,
                    ruling: Ruling::NotStable(member.refutation(&family, Vec::new(), budget)?),
                });
            }
        }
    }
    Ok(Gap { interval, ruling: rule(&family, subject, MAX_BOXES, budget)? })
}

pub fn range(subject: Subject, digits: Digits, budget: &Budget) -> Result<Range, Error> {
    // With the interval [0, 1], the first coordinate is the first parameter itself.
    let family = within(&subject, [&0.into(), &1.into()], 1, budget)?;
    if family.body.count != 2 && !family.tracks.iter().all(|track| track.is_affine(1)) {
        return Err(Error::input(format!("for a fixed {}, the family is not affine in its other parameters", subject.parameters[0]))
            .help("`range` takes that only with one other parameter, and in a damping sector a complex family counts as quadratic; `check` takes any family"));
    }
    let blocks = merged_blocks(&family);
    if body::edge_count(&blocks) > MAX_RANGE_EDGES {
        return Err(Error::limit(format!(
            "the set of the other parameters has more edges than the limit of {MAX_RANGE_EDGES}"
        ))
        .help("`check` takes any number, with an interval for each parameter"));
    }
    let edges = Some(body::edges(&blocks))
        .filter(|edges| !edges.is_empty())
        .unwrap_or_else(|| vec![Edge::default()]);
    Ok(solve(subject, &family, &edges, digits, budget)?)
}

fn solve(
    subject: Subject,
    family: &Pulled,
    edges: &[Edge],
    digits: Digits,
    budget: &Budget,
) -> Work<Range> {
    let projected =
        edges.par_iter().map(|edge| projection(family, edge, budget)).collect::<Work<Vec<_>>>()?;
    let nowhere = projected.iter().enumerate().find_map(|(edge, found)| {
        Some(RobustWalls::Nowhere { edge, track: *found.as_ref().err()? })
    });
    let projected: Vec<Projection> =
        projected.into_iter().flatten().filter(|_| nowhere.is_none()).collect();
    let mut distinct = Vec::new();
    for p in projected.iter().flat_map(|edge| &edge.projections).map(Sparse::primitive) {
        distinct.extend(Some(p).filter(|p| !distinct.contains(p)));
    }
    distinct.sort_by_key(|p| p.degree(0));
    let (factors, polynomials) = with_small_factors(&coprime_basis(&distinct, budget)?, budget)?;
    let powers = |list: &[Sparse], basis: &[Sparse]| {
        list.iter().map(|p| basis::powers(p, basis, budget)).collect::<Work<Vec<_>>>()
    };
    let walls_of = |edge: &Projection| {
        let (boundaries, projections) =
            (integral_terms(&edge.boundaries, 2), powers(&edge.projections, &factors)?);
        Ok(EdgeWalls {
            boundaries,
            powers: powers(&edge.guardians, &edge.boundaries)?,
            projections,
        })
    };
    let walls = projected.par_iter().map(walls_of).collect::<Work<Vec<_>>>()?;

    let pieces = Pieces::new(Line::cut_by(&polynomials, budget)?, &subject, digits, budget)?;
    let (line, samples) = (&pieces.line, pieces.line.samples());
    let at_sample = |sample: &Rational| {
        rule(&within(&subject, [sample; 2], 0, budget)?, &subject, MAX_BOXES, budget)
    };
    let rulings = samples.par_iter().map(at_sample).collect::<Work<Vec<_>>>()?;
    let is_stable = |ruling: &Ruling<Number>| matches!(ruling, Ruling::Stable(_));
    let mut included = vec![false; 2 * line.points.len() + 1];
    rulings.iter().enumerate().for_each(|(k, ruling)| included[2 * k] = is_stable(ruling));
    let between: Vec<usize> = pieces
        .within()
        .filter(|piece| piece % 2 == 1 && included[piece - 1] && included[piece + 1])
        .collect();
    let at_point = |piece: &usize| {
        let (factor, point) = &line.points[piece / 2];
        let has_point = |walls: &EdgeWalls<Number>| {
            walls.projections.iter().flatten().any(|[index, _]| index == factor)
        };
        gap(
            &subject,
            point,
            &edges
                .iter()
                .zip(&walls)
                .filter(|(_, walls)| has_point(walls))
                .map(|(edge, _)| edge)
                .collect::<Vec<_>>(),
            budget,
        )
    };
    let gaps = between.par_iter().map(at_point).collect::<Work<Vec<_>>>()?;
    between.iter().zip(&gaps).for_each(|(&piece, gap)| included[piece] = is_stable(&gap.ruling));

    let (intervals, claimed) = pieces.intervals(&included, |_| Ok(vec![Cause::Member]))?;
    let cells = samples
        .into_iter()
        .zip(&rulings)
        .map(|(sample, ruling)| Sample { sample: Number(sample), stable: is_stable(ruling) });
    let certificate = unchecked(
        Problem::RobustRange {
            family: subject.to_certificate(),
            set: subject.set(1),
            domain: subject.intervals[0].clone().map(|ends| ends.map(Number)),
        },
        Claim::RobustRange {
            intervals: claimed,
            polynomials: polynomials.iter().map(descending_real).collect(),
            points: line.claimed_points(),
            cells: cells.collect(),
        },
        Proof::RobustRange {
            walls: nowhere.unwrap_or(RobustWalls::Projection { edges: walls }),
            cuts: line.cuts.clone(),
            cells: rulings,
            gaps,
        },
    );
    // Most points change nothing, so neighbouring cells with one verdict are shown as one.
    let mut stretches = pieces
        .stretches(|k| (if included[2 * k] { Verdict::Stable } else { Verdict::NotStable }, None));
    let ends_interval = |end: &crate::Real| {
        intervals
            .iter()
            .any(|interval| interval.to.as_ref().is_some_and(|to| to.lower == end.lower))
    };
    stretches.dedup_by(|later, earlier| {
        let is_joined =
            later.verdict == earlier.verdict && !later.from.as_ref().is_some_and(ends_interval);
        if is_joined {
            earlier.to = later.to.take();
        }
        is_joined
    });
    Ok(Range { subject, allow_marginal: false, intervals, cells: stretches, certificate })
}
