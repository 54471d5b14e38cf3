//! The margins of one loop, and the worst ones of a family (`proofs/frequency.md`).

use super::crossovers::Crossovers;
use super::different_kinds;
use super::nested::{Part, is_stable, range};
use super::transfer::{Transfer, closed_with_gain, combination, with_interval};
use crate::certificate::{
    Attained, Bounds, Claim, CountVerdict, Numeral, Problem, Proof, System, Uncertain,
};
use crate::checker::enclosure::{self, Arithmetic, exactly};
use crate::checker::number::fraction;
use crate::checker::parametric::multi;
use crate::checker::{Checked, Meter, Rejection, count, require};

fn closed(system: &Uncertain<Numeral>) -> Uncertain<Numeral> {
    let mut closed = system.clone();
    if let System::TransferFunction { numerator, denominator } = system.family.system.clone() {
        closed.family.system = System::Feedback { numerator, denominator };
    }
    closed
}

fn worst_phase(
    system: &Uncertain<Numeral>,
    margin: Option<&Bounds<Numeral>>,
    turns: Option<Part>,
    arithmetic: &Arithmetic,
    meter: &Meter,
) -> Checked<()> {
    let end = turns
        .map(|part| {
            range(system, true, part, meter)?
                .ok_or_else(|| Rejection::new("the loop is not stable"))
        })
        .transpose()?
        .flatten();
    require!(
        end.is_some() == margin.is_some(),
        "a phase margin is given exactly when the turns have an end"
    );
    for (end, bounds) in end.into_iter().zip(margin) {
        let half =
            arithmetic.degrees(&exactly(1), &[fraction(&end.lower)?, fraction(&end.upper)?])?;
        require!(
            enclosure::is_within(&arithmetic.sum(&half, &half)?, &enclosure::read(bounds)?),
            "the phase margin is not within its bounds"
        );
    }
    Ok(())
}

pub fn check(
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let Problem::Margins { system, period } = problem else { return Err(different_kinds()) };
    match (claim, proof) {
        (
            Claim::Margins { closed, open, gain_crossovers, phase_crossovers, delay_margin, gains },
            Proof::Margins {
                closed: closed_stages,
                open: open_stages,
                reduced,
                roots,
                bits,
                gains: gains_proof,
            },
        ) => {
            require!(
                system.family.parameters.is_empty(),
                "the claim is for one system, and this is a family"
            );
            let (transfer, arithmetic) =
                (Transfer::read(system, meter)?, Arithmetic::new(*bits, meter)?);
            require!(
                period.is_some() == transfer.is_discrete,
                "a period is given exactly in discrete time"
            );
            let period = period.iter().try_fold(exactly(1), |_, period| {
                enclosure::read(&[period.clone(), period.clone()])
            })?;
            let [n, d] = &transfer.given;
            for (list, finding, stages) in [
                (&combination(&[(1.into(), n), (1.into(), d)], meter)?, closed, closed_stages),
                (d, open, open_stages),
            ] {
                count::check(
                    multi::values(list, &[], meter)?,
                    &system.family.region,
                    (finding.roots, finding.verdict),
                    stages,
                    meter,
                )?;
            }
            let crossovers = Crossovers::find(&transfer, &period, reduced, roots, &arithmetic)?;
            crossovers.require_lists(gain_crossovers.as_deref(), phase_crossovers.as_deref())?;
            crossovers.require_delay(
                closed.verdict == CountVerdict::Stable,
                delay_margin.as_ref(),
                &arithmetic,
            )?;
            range(system, false, (gains, gains_proof), meter).map(drop)
        }
        (
            Claim::WorstMargins { closed: verdict, gains, turns, phase_margin, members },
            Proof::WorstMargins {
                closed: verdict_proof,
                gains: gains_proof,
                turns: turns_proof,
                bits,
                members: member_proofs,
            },
        ) => {
            range(system, false, (gains, gains_proof), meter)?;
            require!(
                is_stable(closed(system), (verdict, verdict_proof), meter)? == turns.is_some(),
                "the turns are given exactly when the loop is stable"
            );
            require!(
                turns.is_some() == turns_proof.is_some() && members.len() == member_proofs.len(),
                "a claim and its proof do not come together"
            );
            worst_phase(
                system,
                phase_margin.as_ref(),
                turns.as_deref().zip(turns_proof.as_ref()),
                &Arithmetic::new(*bits, meter)?,
                meter,
            )?;
            for (Attained { is_phase, interval, claim }, proof) in members.iter().zip(member_proofs)
            {
                let section = Uncertain {
                    family: closed_with_gain(&system.family, *is_phase)?,
                    set: with_interval(interval.clone(), &system.set),
                };
                require!(
                    !is_stable(section, (claim, proof), meter)?,
                    "no member is shown to have the margin"
                );
            }
            Ok(())
        }
        _ => Err(different_kinds()),
    }
}
