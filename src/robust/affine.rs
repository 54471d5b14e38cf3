//! Zero exclusion for affine families: by a few vertices where a theorem allows it, and otherwise on
//! every edge or on the whole value set (`proofs/robust.md`).

use malachite::Rational;

use super::body::{self, Edge, Vertex};
use super::hunt::Hunt;
use super::pulled::Pulled;
use super::sweep::{Next, Reach, Sweep};
use super::values::{Span, Values};
use crate::algebra::evaluate::values;
use crate::algebra::ring::{Scalar, fraction, sign};
use crate::algebra::sparse::{Monomial, Sparse};
use crate::certificate::{Exclusion, Stage, Stretch};
use crate::count::count_auto;
use crate::model::budget::Work;
use crate::model::number::Number;
use crate::model::region::Region;
use crate::model::robust::Approach;

const MOST_VERTICES: usize = 256;
/// Beyond this, one sweep of the whole value set is quicker.
const MOST_EDGES: usize = 128;
/// A span that is still open after this many cuts holds a contact, or a very near miss. It is
/// given up unless the verdict depends on it.
const DEEPEST_OPTIONAL: usize = 160;
/// The spans that may be given up in the search for a plainer witness.
const MOST_LEFT: usize = 32;

/// Whether the vertex theorems are about this kind of family: its degree cannot drop on the half-plane.
fn suits_vertex_theorems(family: &Pulled) -> bool {
    let lead = &Values::of(&family.tracks[0], family.body.count).0;
    let least = |turns: usize| {
        let part = |index: usize| lead[index][0].turned(turns).real;
        let of_block = |block: &Vec<Vertex>| {
            block
                .iter()
                .map(|vertex| vertex.iter().map(|k| part(k + 1)).sum::<malachite::Integer>())
                .min()
        };
        family
            .body
            .shape
            .blocks()
            .iter()
            .filter_map(of_block)
            .fold(part(0), |sum, least| sum + least)
    };
    family.region == Region::Hurwitz
        && family.nonzero.is_empty()
        && (0..4).any(|turns| least(turns) > 0)
}

/// The four corners of the rectangle of values for ω > 0, and if the family is complex those for
/// ω < 0. `None` unless each coordinate moves one part of one coefficient.
fn kharitonov_members(family: &Pulled) -> Option<Vec<Vertex>> {
    let mut moves = vec![None; family.body.count];
    for (power, coefficient) in family.characteristic.iter().enumerate() {
        for (monomial, c) in
            coefficient.terms().filter(|(monomial, _)| **monomial != Monomial::default())
        {
            if moves[monomial.exponents().len() - 1].replace((power, c)).is_some()
                || c.real != 0 && c.imaginary != 0
            {
                return None;
            }
        }
    }
    let corner = |turns: usize, (re, im): (i64, i64)| {
        let raises = |k: &usize| {
            moves[*k]
                .map(|(power, c)| c.turned(power * turns))
                .is_some_and(|value| re * sign(&value.real) + im * sign(&value.imaginary) > 0)
        };
        (0..moves.len()).filter(raises).collect()
    };
    let sides = [1, 3].into_iter().take(if family.is_real() { 1 } else { 2 });
    let is_box = family.body.shape.blocks().iter().all(|block| block.len() == 2);
    is_box.then(|| {
        sides
            .flat_map(|turns| {
                [(1, 1), (1, -1), (-1, 1), (-1, -1)].map(|signs| corner(turns, signs))
            })
            .collect()
    })
}

/// The strongest that the structure allows. `has_hull` keeps a segment from passing for an interval.
pub fn choose(family: &Pulled, has_hull: bool, is_centre_stable: bool) -> Approach {
    let blocks = family.body.shape.blocks();
    let has_theorems = is_centre_stable && suits_vertex_theorems(family);
    let is_common =
        |first: usize| family.characteristic.iter().skip(first).step_by(2).all(Sparse::is_constant);
    match body::edge_count(&blocks) {
        0 => Approach::ValueSet,
        _ if has_theorems && !has_hull && kharitonov_members(family).is_some() => {
            Approach::Kharitonov
        }
        1 => Approach::Segment,
        _ if has_theorems
            && family.is_real()
            && (is_common(0) || is_common(1))
            && body::choice_count(&blocks) <= MOST_VERTICES =>
        {
            Approach::Vertices
        }
        2..=MOST_EDGES => Approach::Edges,
        _ if has_hull => Approach::ValueSet,
        _ => Approach::Zonotope,
    }
}

pub fn exclude(
    family: &Pulled,
    approach: Approach,
    hunt: &mut Hunt,
) -> Work<Option<Exclusion<Number>>> {
    let blocks = family.body.shape.blocks();
    Ok(match approach {
        Approach::Kharitonov => {
            counts(family, &kharitonov_members(family).unwrap_or_default(), hunt)?
                .map(|counts| Exclusion::Kharitonov { counts })
        }
        Approach::Vertices => counts(family, &body::vertices(&blocks), hunt)?
            .map(|counts| Exclusion::Vertices { counts }),
        Approach::Segment | Approach::Edges => sweeps(family, Some(&body::edges(&blocks)), hunt)?
            .map(|sweeps| Exclusion::Edges { sweeps }),
        _ => sweeps(family, None, hunt)?.map(|sweeps| Exclusion::ValueSet { sweeps }),
    })
}

fn counts(
    family: &Pulled,
    members: &[Vertex],
    hunt: &mut Hunt,
) -> Work<Option<Vec<Vec<Stage<Number>>>>> {
    let mut counts = Vec::new();
    for point in members.iter().map(|vertex| family.body.point(vertex)) {
        let at: Vec<_> = point.iter().map(fraction).collect();
        let count = count_auto(&values(&family.characteristic, &at), &family.region, hunt.budget)?;
        if count.roots.boundary + count.roots.outside > 0 {
            hunt.try_point(point)?;
        }
        counts.push(count.stages);
    }
    Ok(hunt.found.is_none().then_some(counts))
}

/// With `edges`, a track that is more than a single value is swept on each of them.
fn sweeps(
    family: &Pulled,
    edges: Option<&[Edge]>,
    hunt: &mut Hunt,
) -> Work<Option<Vec<Vec<Stretch<Number>>>>> {
    let mut all = Some(Vec::new());
    for values in family.tracks.iter().map(|track| Values::of(track, family.body.count)) {
        let parts: Vec<Option<&Edge>> = edges
            .filter(|_| !values.is_single_value())
            .map_or(vec![None], |edges| edges.iter().map(Some).collect());
        for edge in parts {
            let stretches = match edge {
                Some(edge) => sweep_edge(family, &values, edge, hunt)?,
                None => sweep_whole(family, values.clone(), hunt)?,
            };
            all = all.zip(stretches).map(|(mut all, stretches)| {
                all.push(stretches);
                all
            });
            if hunt.is_satisfied() || all.is_none() && !hunt.wants_witness() {
                return Ok(None);
            }
        }
    }
    Ok(all)
}

/// An edge that resists a few cuts is decided exactly. If it is stable, the cuts go on.
fn sweep_edge(
    family: &Pulled,
    values: &Values,
    edge: &Edge,
    hunt: &mut Hunt,
) -> Work<Option<Vec<Stretch<Number>>>> {
    let (sweep, budget) = (Sweep::of_simplex(values.on_edge(edge)), hunt.budget);
    if let Some(stretches) = sweep.attempt(
        vec![Span::whole()],
        if hunt.wants_witness() { 12 } else { DEEPEST_OPTIONAL },
        4096,
        budget,
    )? {
        return Ok(Some(stretches));
    }
    hunt.try_curve(family.body.along(edge))?;
    if hunt.found.is_some() || !hunt.wants_witness() {
        return Ok(None);
    }
    sweep.run(vec![Span::whole()], |_| Ok(Next::Split), budget)
}

/// Zero enters the value set through a side. As the open spans shrink to that frequency, the side
/// nearest to zero comes from an edge that is not stable, and deciding that edge exactly shows it.
fn sweep_whole(
    family: &Pulled,
    values: Values,
    hunt: &mut Hunt,
) -> Work<Option<Vec<Stretch<Number>>>> {
    let (budget, mut left) = (hunt.budget, 0);
    let sweep = Sweep::new(values, &family.body, Reach::Closed, budget)?;
    let on_open = |span: &Span| {
        let polygon = sweep.polygon(&span.middle()).0;
        let zero = polygon.zero();
        if !hunt.wants_witness() {
            return Ok(if zero.is_some() || span.depth > DEEPEST_OPTIONAL {
                Next::Stop
            } else {
                Next::Split
            });
        }
        if let Some(side) = polygon.nearest_side().filter(|_| zero.is_some() || span.depth % 4 == 3)
        {
            hunt.try_curve(family.body.along(&side.edge))?;
        }
        if let Some(shares) = zero.filter(|_| !hunt.is_over()) {
            let share = |k: usize| {
                shares
                    .iter()
                    .filter(|(vertex, _)| vertex.contains(&k))
                    .map(|(_, share)| share)
                    .sum::<Rational>()
            };
            hunt.try_point((0..family.body.count).map(share).collect())?;
        }
        let is_deep =
            hunt.found.is_some() && span.depth > if hunt.is_over() { 24 } else { DEEPEST_OPTIONAL };
        left += usize::from(is_deep);
        Ok(match is_deep {
            _ if hunt.is_satisfied() || left > MOST_LEFT => Next::Stop,
            true => Next::Leave,
            false => Next::Split,
        })
    };
    sweep.run(vec![Span::whole()], on_open, budget)
}
