//! What a certificate claims about the members of one family (`proofs/robust.md`).

use super::body::Body;
use super::sweep::Reach;
use super::tiling::{self, Tensor};
use super::{charts, inertia, refutation, track};
use crate::certificate::{
    Claim, Members, MembersProof, Numeral, Problem, Proof, Region, Roots, Tile, Uncertain,
};
use crate::checker::number::fraction;
use crate::checker::parametric::family::Family;
use crate::checker::parametric::multi::Multi;
use crate::checker::parametric::{self, range};
use crate::checker::{Checked, Meter, Rejection, require};

fn together<A, B>(claim: Option<A>, proof: Option<B>) -> Checked<Option<(A, B)>> {
    require!(claim.is_some() == proof.is_some(), "a claim and its proof do not come together");
    Ok(claim.zip(proof))
}

pub fn check(
    section: &Uncertain<Numeral>,
    claim: &Members<Numeral>,
    proof: &MembersProof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let family = Family::read(&section.family, meter)?;
    let body = Body::of_set(&section.set, &family, 0, meter)?;
    let family = body.pull_back(&family, meter)?;
    if let Some((bounds, proof)) = together(claim.witness.as_deref(), proof.refutation.as_ref())? {
        refutation::check(&family, &body, Some(bounds), proof, meter)?;
    }
    if let Some((frequency, tilings)) = together(claim.cutoff.as_ref(), proof.cutoff.as_ref())? {
        cutoff(&family, &body, frequency, tilings, meter)?;
    }
    let mut shared = None;
    if let Some((claim, proof)) = together(claim.map.as_deref(), proof.map.as_deref())? {
        shared = map(section, claim, proof, meter)?;
    }
    if let Some(proof) = &proof.inertia {
        shared = Some(inertia::check(family, &body, Reach::Closed, proof, meter)?);
    }
    require!(claim.roots == shared, "the shared counts are not those that are proved");
    Ok(())
}

/// Returns the counts, if the whole interval lies in one cell.
fn map(
    Uncertain { family, set }: &Uncertain<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<Option<Roots>> {
    let unit = || ["0", "1"].map(|end| Numeral(end.to_owned()));
    let domain = Some(set.intervals.first().cloned().unwrap_or_else(unit));
    parametric::check(
        &Problem::Range { family: family.clone(), domain: domain.clone(), allow_marginal: false },
        claim,
        proof,
        meter,
    )?;
    let Claim::Range { points, cells, .. } = claim else {
        return Err(Rejection::new("a map is not a range"));
    };
    let (first, last) = range::pieces_within(points, domain.as_ref())?.into_inner();
    Ok((first == last && first % 2 == 0).then(|| cells[first / 2].roots))
}

fn cutoff(
    family: &Family,
    body: &Body,
    frequency: &Numeral,
    tilings: &[Vec<Tile<Numeral>>],
    meter: &Meter,
) -> Checked<()> {
    require!(
        matches!(family.region, Region::Hurwitz | Region::Halfplane(_)),
        "a cutoff is for a half-plane"
    );
    let (p, q) = fraction(frequency)?;
    require!(p > 0.into(), "the cutoff is not positive");
    let start =
        if family.characteristic.iter().all(Multi::is_real) { (&p * &p, &q * &q) } else { (p, q) };
    let (tracks, charts) = (track::tracks(family, meter)?, charts::charts(body, meter)?);
    let arcs: Vec<_> = tracks.iter().filter(|track| !track.is_single_value()).collect();
    let ([chart], true) = (&charts[..], !arcs.is_empty() && arcs.len() == tilings.len()) else {
        return Err(Rejection::new("there is not one tiling for each arc"));
    };
    for (arc, tiles) in arcs.into_iter().zip(tilings) {
        let whole = Tensor::new(
            &arc.composed(&chart.map, meter)?.form(meter)?,
            chart.count,
            &start,
            meter,
        )?;
        tiling::check(whole.half(chart.count, true, 0, meter)?, None, tiles, meter)?;
    }
    Ok(())
}
