//! Claims about a transfer function along the boundary: margins, norms, value sets and positive
//! realness (`proofs/frequency.md`).

mod crossovers;
mod dominance;
mod margins;
mod nested;
mod positive;
mod realness;
mod response;
pub mod statement;
mod transfer;

use num_traits::Zero;

use super::enclosure::{self, Arithmetic};
use super::number::fraction;
use super::parametric::real_roots::compare;
use super::{Checked, Meter, Rejection, matrix, require};
use crate::certificate::{Bounds, Claim, Family, Numeral, Problem, Proof, Set, Uncertain};
use nested::{is_stable, range};
use transfer::{Band, Transfer, squared};

fn at_centre(family: &Family<Numeral>, centre: &[Numeral]) -> Uncertain<Numeral> {
    Uncertain {
        family: family.clone(),
        set: Set {
            intervals: centre.iter().map(|value| [value.clone(), value.clone()]).collect(),
            hulls: Vec::new(),
        },
    }
}

fn different_kinds() -> Rejection {
    Rejection::new("the problem, the claim and the proof are of different kinds")
}

pub fn check(
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    match (problem, claim, proof) {
        (
            Problem::Norm { system, band, below },
            Claim::Norm { stability, bounds, member, holds },
            Proof::Norm { stability: evidence, peak },
        ) => {
            let (transfer, band) =
                (Transfer::read(system, meter)?, Band::read(band.each_ref())?.squared());
            match (is_stable(system.clone(), (stability, evidence), meter)?, bounds, member, peak) {
                (false, None, None, None) => {}
                (true, Some(bounds), Some(member), Some(peak))
                    if member.len() == system.family.parameters.len() =>
                {
                    let [top, bottom] = transfer
                        .sides
                        .each_ref()
                        .map(|side| band.restrict(&squared(side, meter)?, meter));
                    transfer.require_peak([&top?, &bottom?], bounds, Some(member), peak)?;
                }
                _ => {
                    return Err(Rejection::new(
                        "the norm has bounds and a member exactly when the system is stable",
                    ));
                }
            }
            require!(
                below.is_some() == holds.is_some(),
                "`holds` is given exactly when a bound is asked for"
            );
            for (limit, &holds) in below.iter().zip(holds) {
                let is_below = |bounds: &Bounds<Numeral>| {
                    Checked::Ok(
                        compare(&fraction(&bounds[usize::from(holds)])?, &fraction(limit)?).is_lt(),
                    )
                };
                require!(
                    bounds.as_ref().map_or(Ok(false), is_below)? == holds,
                    "the verdict on the bound does not follow"
                );
            }
        }
        (
            Problem::Response { system, frequencies, band, points },
            Claim::Response { sets, gains },
            Proof::Response { sets: proofs, gains: gains_proof, bits },
        ) => {
            let (transfer, arithmetic) =
                (Transfer::read(system, meter)?, Arithmetic::new(*bits, meter)?);
            require!(
                sets.len() == frequencies.len() && proofs.len() == frequencies.len(),
                "there is not one value set for each frequency"
            );
            for (index, ((at, set), proof)) in frequencies.iter().zip(sets).zip(proofs).enumerate()
            {
                response::check(&transfer, &Band::read([at, at])?, points, set, proof, &arithmetic)
                    .map_err(|r| r.at("frequency", index))?;
            }
            require!(
                band.is_some() || gains.direct.is_none() && gains.reciprocal.is_none(),
                "gains are claimed over no band"
            );
            transfer.require_gains(
                &band.as_ref().map_or(Ok(Band::whole()), |band| Band::read(band.each_ref()))?,
                gains,
                gains_proof,
                0..0,
            )?;
        }
        (
            Problem::Dominance { rows, frequencies },
            Claim::Dominance { holds, tests },
            Proof::Dominance { tests: proofs, bits },
        ) => {
            matrix::require_square(rows)?;
            require!(rows.len() > 1, "the matrix has only one row");
            let setting = |entry: &'_ Uncertain<Numeral>| {
                (entry.family.parameters.clone(), entry.family.region.clone(), entry.set.clone())
            };
            for entry in rows.iter().flatten() {
                Transfer::read(entry, meter)?;
                require!(
                    setting(entry) == setting(&rows[0][0]),
                    "the entries have different parameters, regions or sets"
                );
            }
            require!(
                tests.len() == frequencies.len() && proofs.len() == frequencies.len(),
                "there is not one test for each frequency"
            );
            let (arithmetic, mut all_hold) = (Arithmetic::new(*bits, meter)?, true);
            for ((at, test), proof) in frequencies.iter().zip(tests).zip(proofs) {
                all_hold &= dominance::check(
                    rows,
                    &Band::read([at, at])?,
                    test,
                    proof,
                    &arithmetic,
                    meter,
                )?;
            }
            require!(all_hold == *holds, "the verdict does not follow");
        }
        (
            Problem::Spr { system },
            Claim::Spr { holds, stability, member },
            Proof::Spr { stability: evidence, realness },
        ) => {
            require!(
                member.as_ref().is_none_or(|member| member.len() == system.family.parameters.len()),
                "the member does not have the family's parameters"
            );
            let (transfer, is_stable) = (
                Transfer::read(system, meter)?,
                is_stable(system.clone(), (stability, evidence), meter)?,
            );
            require!(
                transfer.decide_realness(is_stable, member.as_deref(), realness)? == *holds,
                "the verdict does not follow"
            );
        }
        (
            Problem::SprRadius { family, centre, norm },
            Claim::SprRadius { centre: verdict, bounds, member },
            Proof::SprRadius { centre: evidence, below, spot },
        ) => {
            check(
                &Problem::Spr { system: at_centre(family, centre) },
                verdict,
                &evidence.0,
                meter,
            )?;
            let reached = match (bounds, member, spot) {
                (Some(bounds), Some(member), Some(spot)) => Some((bounds, &member[..], spot)),
                (None, None, None) => None,
                _ => {
                    return Err(Rejection::new(
                        "a finite radius and its member do not come together",
                    ));
                }
            };
            match (matches!(**verdict, Claim::Spr { holds: true, .. }), below, reached) {
                (true, Some(below), _) => {
                    realness::require_radius((family, centre, norm), reached, below, meter)?
                }
                (false, None, None) => {}
                _ => {
                    return Err(Rejection::new(
                        "there is a radius exactly when the centre is strictly positive real",
                    ));
                }
            }
        }
        (
            Problem::Popov { system },
            Claim::Popov { stability, gains, sector, multiplier },
            Proof::Popov { stability: evidence, gains: gains_proof, cuts, spots },
        ) => {
            let transfer = Transfer::read(system, meter)?;
            range(system, false, (gains, gains_proof), meter)?;
            if is_stable(system.clone(), (stability, evidence), meter)? {
                return transfer.require_sector(sector.as_ref(), multiplier, cuts, spots);
            }
            let is_zero = |bounds: &Bounds<Numeral>| {
                enclosure::read(bounds).is_ok_and(|ends| ends.iter().all(|(p, _)| p.is_zero()))
            };
            require!(
                sector.as_ref().is_some_and(is_zero)
                    && multiplier.0 == "0"
                    && cuts.is_empty()
                    && spots.is_empty(),
                "a plant that is not stable has the sector 0"
            );
        }
        _ => return margins::check(problem, claim, proof, meter),
    }
    Ok(())
}

/// Confirms that two problems are about the same transfer functions over the same sets.
#[cfg(feature = "prover")]
pub fn confirm_same(own: &Problem<Numeral>, other: &[Uncertain<Numeral>]) -> Checked<()> {
    let own = statement::systems(own);
    require!(own.len() == other.len(), "the proof is valid, but about another kind of system");
    own.iter().zip(other).try_for_each(|((family, set), other)| {
        super::parametric::confirm_family(
            &transfer::closed_with_gain(family, false)?,
            &transfer::closed_with_gain(&other.family, false)?,
        )?;
        require!(
            set.is_none_or(|set| *set == other.set),
            "the proof is valid, but for another set of the parameters"
        );
        Ok(())
    })
}
