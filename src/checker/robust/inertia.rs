//! That all members of a family have the same counts (`proofs/robust.md`).

use super::body::{self, Body, Shape};
use super::sweep::{Extent, Reach, Values};
use super::{charts, track, vertices};
use crate::certificate::{Common, Exclusion, Inertia, Numeral, Roots};
use crate::checker::parametric::family::{self, Family};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::{Checked, Meter, Rejection, count, number, require};

/// `family` is in the body's coordinates. Returns the counts.
pub fn check(
    mut family: Family,
    body: &Body,
    reach: Reach,
    proof: &Inertia<Numeral>,
    meter: &Meter,
) -> Checked<Roots> {
    let centre = multi::values(&family.characteristic, &body.centre(), meter)?;
    let roots = count::prove(centre, &family.region, &proof.stages, meter)?.roots;
    if let Some(Common { factor, rest }) = &proof.common {
        let factor = factor
            .iter()
            .rev()
            .map(|c| number::gaussian(c).map(Multi::scalar))
            .collect::<Checked<Vec<_>>>()?;
        let rest: Vec<Multi> = family::gaussian(rest, body.count)?.into_iter().rev().collect();
        require!(
            factor.len() + rest.len() == family.characteristic.len() + 1
                && multi::proportional(
                    &family::product(&factor, &rest, meter)?,
                    &family.characteristic,
                    meter
                )?,
            "the common factor has another product"
        );
        family.characteristic = rest;
    }
    exclude_zero(&family, body, reach, &proof.exclusion, meter)?;
    Ok(roots)
}

fn exclude_zero(
    family: &Family,
    body: &Body,
    reach: Reach,
    exclusion: &Exclusion<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    require!(
        reach != Reach::Unbounded
            || matches!(exclusion, Exclusion::ValueSet { .. } | Exclusion::Charts { .. }),
        "the rule is for a bounded set"
    );
    let tracks = track::tracks(family, meter)?;
    let whole = Extent { shape: &body.shape, is_centred: body.is_centred, reach };
    match exclusion {
        Exclusion::Kharitonov { counts } => {
            vertices::kharitonov(family, body, &tracks, counts, meter)
        }
        Exclusion::Vertices { counts } => vertices::vertices(family, body, &tracks, counts, meter),
        Exclusion::ValueSet { sweeps } => {
            require!(sweeps.len() == tracks.len(), "there is not one sweep for each track");
            tracks.iter().zip(sweeps).enumerate().try_for_each(|(index, (track, stretches))| {
                Values::of(track, body.count, meter)?
                    .sweep(&whole, stretches, meter)
                    .map_err(|r| r.at("track", index))
            })
        }
        Exclusion::Edges { sweeps } => {
            let (edges, mut sweeps) = (body::edges(&body.blocks()?)?, sweeps.iter());
            require!(!edges.is_empty(), "the set has no edge");
            let mut next = || sweeps.next().ok_or_else(|| Rejection::new("an edge is left out"));
            let along =
                Extent { shape: &Shape::Blocks(vec![1]), is_centred: false, reach: Reach::Closed };
            for track in &tracks {
                let values = Values::of(track, body.count, meter)?;
                if track.is_single_value() {
                    values.sweep(&Extent { reach: Reach::Closed, ..whole }, next()?, meter)?;
                    continue;
                }
                for (index, edge) in edges.iter().enumerate() {
                    values
                        .on_edge(edge)
                        .sweep(&along, next()?, meter)
                        .map_err(|r| r.at("edge", index))?;
                }
            }
            require!(sweeps.next().is_none(), "there are more sweeps than edges");
            Ok(())
        }
        Exclusion::Charts { charts: proofs } => {
            let charts = charts::charts(body, meter)?;
            let sides = (reach == Reach::Unbounded).then_some(if body.is_centred {
                &[1, -1][..]
            } else {
                &[1]
            });
            require!(charts.len() == proofs.len(), "there is not one proof for each chart");
            charts.iter().zip(proofs).enumerate().try_for_each(|(index, (chart, proof))| {
                chart.check(&tracks, proof, sides, meter).map_err(|r| r.at("chart", index))
            })
        }
    }
}
