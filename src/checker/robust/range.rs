//! The values of one parameter at which every member of a polytope is stable (`proofs/robust.md`).

use super::body::{self, Body, Vertex, variable};
use super::sweep::Reach;
use super::track::{self, Track};
use super::{inertia, is_stable, refutation};
use crate::certificate::{
    EdgeWalls, Gap, Numeral, Point, Region, RobustWalls, Ruling, Sample, Set,
};
use crate::checker::number::{self, fraction};
use crate::checker::parametric::family::{self, Family};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::real_roots::{self, Dense, compare};
use crate::checker::parametric::{map, range};
use crate::checker::{Checked, Meter, Rejection, require};
use num_traits::{Signed, Zero};

/// `set` is for all parameters but the first.
pub struct Range<'a> {
    pub family: &'a Family,
    pub set: &'a Set<Numeral>,
    pub meter: &'a Meter,
}

/// How the coordinate moves the polynomial, without its lowest power of s, and that power.
fn generator(family: &Family, coordinate: usize, meter: &Meter) -> Checked<(Vec<Multi>, usize)> {
    let slope =
        |c: &Multi| Ok(c.coefficients_in(coordinate, meter)?.get(1).cloned().unwrap_or_default());
    let mut list = family.characteristic.iter().map(slope).collect::<Checked<Vec<_>>>()?;
    let power = list.iter().take_while(|c| c.is_zero()).count();
    list.rotate_left(power);
    Ok((list, power))
}

/// The blocks after the first. On the axis, intervals whose generators differ by a real multiple
/// of a power of s² move the value along one line, and act as one.
pub fn merged_blocks(family: &Family, body: &Body, meter: &Meter) -> Checked<Vec<Vec<Vertex>>> {
    let may_merge = family.region == Region::Hurwitz && family.nonzero.is_empty();
    let (mut blocks, mut firsts) =
        (Vec::<Vec<Vertex>>::new(), Vec::<(usize, Vec<Multi>, usize)>::new());
    'blocks: for block in body.blocks()?.into_iter().skip(1) {
        if let (true, &[coordinate]) = (may_merge, &block.concat()[..]) {
            let (list, power) = generator(family, coordinate, meter)?;
            for (index, first, first_power) in &firsts {
                let ratio = number::times(&list[0].lead(), &first[0].lead().conj());
                if power % 2 == first_power % 2
                    && ratio.im.is_zero()
                    && multi::proportional(first, &list, meter)?
                {
                    let is_alike = ratio.re.is_positive();
                    blocks[*index][usize::from(is_alike == (power % 4 == first_power % 4))]
                        .push(coordinate);
                    continue 'blocks;
                }
            }
            firsts.push((blocks.len(), list, power));
        }
        blocks.push(block);
    }
    Ok(blocks)
}

impl Range<'_> {
    fn body(&self, first: [Numeral; 2], kept: usize) -> Checked<Body> {
        let intervals = [&[first], &self.set.intervals[..]].concat();
        Body::of_set(
            &Set { intervals, hulls: self.set.hulls.clone() },
            self.family,
            kept,
            self.meter,
        )
    }

    /// Whether every member is stable, with the first parameter in this interval.
    fn rule(&self, interval: [Numeral; 2], ruling: &Ruling<Numeral>) -> Checked<bool> {
        let body = self.body(interval, 0)?;
        let family = body.pull_back(self.family, self.meter)?;
        match ruling {
            Ruling::NotStable(proof) => {
                refutation::check(&family, &body, None, proof, self.meter).map(|()| false)
            }
            Ruling::Stable(proof) => {
                require!(
                    is_stable(inertia::check(family, &body, Reach::Closed, proof, self.meter)?),
                    "the members are not stable"
                );
                Ok(true)
            }
        }
    }

    /// Establishes that the verdict on the whole set changes only at roots of `polynomials`.
    pub fn check_walls(&self, walls: &RobustWalls<Numeral>, polynomials: &[Dense]) -> Checked<()> {
        // With the interval [0, 1], the first coordinate is the first parameter itself.
        let (meter, body) =
            (self.meter, self.body(["0", "1"].map(|end| Numeral(end.to_owned())), 1)?);
        let family = body.pull_back(self.family, meter)?;
        let tracks = track::tracks(&family, meter)?;
        let mut terms = tracks.iter().flat_map(|track| &track.0).flatten().flat_map(Multi::terms);
        let is_affine = terms.all(|(exponents, _)| exponents.iter().skip(1).sum::<u32>() <= 1);
        require!(is_affine || body.count == 2, "the family is not affine in its set");
        let mut edges = body::edges(&merged_blocks(&family, &body, meter)?)?;
        if edges.is_empty() {
            edges.push(Default::default());
        }
        let on_edge = |track: &Track, edge: &[Vertex; 2]| {
            let mut map = body::along_edge(&body, edge, variable(1));
            map[0] = variable(0);
            track.composed(&map, meter)?.guardian(meter)
        };
        let proofs = match walls {
            RobustWalls::Projection { edges } => edges,
            RobustWalls::Nowhere { edge, track } => {
                let (track, edge) = tracks
                    .get(*track)
                    .zip(edges.get(*edge))
                    .ok_or_else(|| Rejection::new("an index is out of range"))?;
                return on_edge(track, edge)?.require_zero(meter);
            }
        };
        require!(proofs.len() == edges.len(), "there is not one projection for each edge");
        let ends = variable(1).times(&variable(1).plus(&Multi::constant(-1)), meter)?;
        for (edge, EdgeWalls { boundaries, powers, projections }) in edges.iter().zip(proofs) {
            require!(powers.len() == tracks.len() + 1, "a guardian is not factored");
            let boundaries = family::integral(boundaries, 2)?;
            for (track, powers) in tracks.iter().zip(powers) {
                on_edge(track, edge)?.require_factors(&boundaries, powers, meter)?;
            }
            multi::require_factors(&ends, &boundaries, &powers[tracks.len()], meter)?;
            map::check_projection(&boundaries, polynomials, projections, meter)?;
        }
        Ok(())
    }

    /// Whether each piece of the line is stable: cell k is piece 2k, and point k is 2k + 1.
    pub fn decide(
        &self,
        (polynomials, cuts): (&[Dense], &[Vec<Numeral>]),
        (points, cells): (&[Point<Numeral>], &[Sample<Numeral>]),
        (rulings, gaps): (&[Ruling<Numeral>], &[Gap<Numeral>]),
        domain: Option<&[Numeral; 2]>,
    ) -> Checked<Vec<bool>> {
        let samples = real_roots::check(
            polynomials,
            points,
            cuts,
            cells.iter().map(|cell| &cell.sample),
            self.meter,
        )?;
        require!(rulings.len() == cells.len(), "there is not one ruling for each cell");
        let mut included = vec![false; 2 * points.len() + 1];
        for (k, (Sample { sample, stable }, ruling)) in cells.iter().zip(rulings).enumerate() {
            included[2 * k] =
                self.rule([sample.clone(), sample.clone()], ruling).map_err(|r| r.at("cell", k))?;
            require!(included[2 * k] == *stable, "cell {} has another verdict", k + 1);
        }
        let mut gaps = gaps.iter();
        for piece in range::pieces_within(points, domain)?.filter(|piece| piece % 2 == 1) {
            if included[piece - 1] && included[piece + 1] {
                let (k, Gap { interval, ruling }) = (
                    piece / 2,
                    gaps.next().ok_or_else(|| {
                        Rejection::new("a point between stable cells has no ruling")
                    })?,
                );
                let [low, lower, upper, high] =
                    [&interval[0], &points[k].lower, &points[k].upper, &interval[1]].map(fraction);
                let chain =
                    [samples[k].clone(), low?, lower?, upper?, high?, samples[k + 1].clone()];
                require!(
                    chain.is_sorted_by(|a, b| compare(a, b).is_le()),
                    "a gap is not around its point"
                );
                included[piece] =
                    self.rule(interval.clone(), ruling).map_err(|r| r.at("point", k))?;
            }
        }
        require!(gaps.next().is_none(), "there are more gaps than points between stable cells");
        Ok(included)
    }
}
