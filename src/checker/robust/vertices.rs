//! The two theorems by which a few stable members stand for all (`proofs/robust.md`).

use num_traits::{Signed, Zero};

use super::body::{self, Body, Vertex};
use super::sweep::Values;
use super::track::Track;
use crate::certificate::{CountVerdict, Numeral, Region, Stage};
use crate::checker::number::sign;
use crate::checker::parametric::family::Family;
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::rules::turned;
use crate::checker::{Checked, Meter, count, require};

/// Requires an affine family on the half-plane, whose leading coefficient has a part of one sign.
fn require_setting(family: &Family, body: &Body, tracks: &[Track], meter: &Meter) -> Checked<()> {
    require!(
        family.region == Region::Hurwitz && family.nonzero.is_empty(),
        "the rule is for a polynomial on the half-plane"
    );
    tracks.iter().try_for_each(|track| Values::of(track, body.count, meter).map(drop))?;
    let lead = &family.characteristic[family.characteristic.len() - 1];
    let blocks = body.blocks()?;
    let is_positive = |turns: usize| {
        let part = |length: usize| {
            lead.terms()
                .find(|(exponents, _)| exponents.len() == length)
                .map(|(_, c)| turned(c, turns).re)
                .unwrap_or_default()
        };
        let least = blocks.iter().filter_map(|block| {
            block
                .iter()
                .map(|vertex| vertex.iter().map(|k| part(k + 1)).sum::<num_bigint::BigInt>())
                .min()
        });
        least.fold(part(0), |sum, least| sum + least).is_positive()
    };
    require!((0..4).any(is_positive), "the degree may drop");
    Ok(())
}

fn require_stable(
    family: &Family,
    body: &Body,
    members: &[Vertex],
    counts: &[Vec<Stage<Numeral>>],
    meter: &Meter,
) -> Checked<()> {
    require!(members.len() == counts.len(), "there is not one count for each tested member");
    for (index, (vertex, stages)) in members.iter().zip(counts).enumerate() {
        let member = multi::values(&family.characteristic, &body.point(vertex), meter)?;
        let proved = count::prove(member, &family.region, stages, meter)
            .map_err(|r| r.at("member", index))?;
        require!(proved.verdict() == CountVerdict::Stable, "member {} is not stable", index + 1);
    }
    Ok(())
}

/// The corners of the rectangle of values for ω > 0, and if the family is complex also for ω < 0.
pub fn kharitonov(
    family: &Family,
    body: &Body,
    tracks: &[Track],
    counts: &[Vec<Stage<Numeral>>],
    meter: &Meter,
) -> Checked<()> {
    require_setting(family, body, tracks, meter)?;
    let mut moves = vec![None; body.count];
    for (power, coefficient) in family.characteristic.iter().enumerate() {
        for (exponents, c) in coefficient.terms().filter(|(exponents, _)| !exponents.is_empty()) {
            let is_first = moves[exponents.len() - 1].replace((power, c)).is_none();
            require!(
                is_first && (c.re.is_zero() || c.im.is_zero()),
                "the intervals are not independent"
            );
        }
    }
    require!(body.blocks()?.iter().all(|block| block.len() == 2), "the set is not a box");
    let mut members = Vec::new();
    for turns in if family.characteristic.iter().all(Multi::is_real) { &[1][..] } else { &[1, 3] } {
        for (re, im) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
            let raises = |k: &usize| {
                moves[*k]
                    .map(|(power, c)| turned(c, power * turns))
                    .is_some_and(|value| re * sign(&value.re) + im * sign(&value.im) > 0)
            };
            members.push((0..body.count).filter(raises).collect());
        }
    }
    require_stable(family, body, &members, counts, meter)
}

/// Real members with a common even or odd part.
pub fn vertices(
    family: &Family,
    body: &Body,
    tracks: &[Track],
    counts: &[Vec<Stage<Numeral>>],
    meter: &Meter,
) -> Checked<()> {
    require_setting(family, body, tracks, meter)?;
    let p = &family.characteristic;
    let is_common = |first: usize| p.iter().skip(first).step_by(2).all(|c| c.width() == 0);
    require!(
        p.iter().all(Multi::is_real) && (is_common(0) || is_common(1)),
        "the members share neither their even nor their odd part"
    );
    let members: Vec<Vertex> =
        body::choices(&body.blocks()?)?.iter().map(|parts| parts.concat()).collect();
    require_stable(family, body, &members, counts, meter)
}
