//! Claims about systems with fractional orders and delays (`proofs/quasi.md`).

mod cover;
mod crossings;
mod frame;
pub mod function;
mod loops;
mod member;
mod paving;
pub mod ratio;
mod scale;
mod sector;
pub mod statement;
mod zeros;

use function::{Function, scalar};
use loops::Loop;
use ratio::{Ratio, Span, is_within, point};

use super::limits::{MAX_PARAMETERS, within};
use super::parametric::family::require_names;
use super::{Checked, Meter, Rejection, problem, require};
use crate::certificate::{
    End, Interval, Numeral, Plot, Quasi, QuasiClaim, QuasiProof, QuasiQuestion, Region, System,
};

/// The two ends of an interval: bounds on each and whether it belongs, or nothing if it is infinite.
type Stretch = [Option<(Span, bool)>; 2];

fn different_kinds() -> Rejection {
    Rejection::new("the question, the answer and the evidence are about different things")
}

fn require_intervals(claimed: &[Interval<Numeral>], own: &[Stretch], meter: &Meter) -> Checked<()> {
    let agrees = |claimed: &Option<End<Numeral>>, own: &Option<(Span, bool)>| match (claimed, own) {
        (Some(End { polynomial: None, lower, upper, closed }), Some((span, is_closed))) => {
            let bounds = ratio::span(&[lower.clone(), upper.clone()], meter)?;
            Ok(closed == is_closed
                && if *closed { *span == bounds } else { is_within(span, &bounds) })
        }
        _ => Checked::Ok(claimed.is_none() && own.is_none()),
    };
    require!(claimed.len() == own.len(), "the proof gives {} stable intervals", own.len());
    for (Interval { from, to }, [low, high]) in claimed.iter().zip(own) {
        require!(agrees(from, low)? && agrees(to, high)?, "an end of an interval does not follow");
    }
    Ok(())
}

/// The numerator, the denominator, and the function whose roots are tested.
fn read<'a>(
    Quasi { parameters, system, region }: &Quasi<Numeral>,
    meter: &'a Meter,
) -> Checked<[Function<'a>; 3]> {
    within(parameters.len() as u128, MAX_PARAMETERS as u128, "parameters")?;
    require_names(parameters.iter())?;
    require!(
        !parameters.iter().any(|name| name == "s" || name == "exp"),
        "the names are not distinct names"
    );
    let (numerator, denominator) = match system {
        System::Polynomial { coefficients } => (&[][..], coefficients),
        System::TransferFunction { numerator, denominator }
        | System::Feedback { numerator, denominator } => (&numerator[..], denominator),
        System::Matrix { .. } => return Err(problem::misplaced_matrix()),
    };
    let [n, d] = [
        Function::read(numerator, parameters.len(), meter)?,
        Function::read(denominator, parameters.len(), meter)?,
    ];
    require!(!d.terms.is_empty(), "the denominator has no term");
    let tested =
        if matches!(system, System::Feedback { .. }) { d.clone().plus(&n)? } else { d.clone() };
    let is_delayed = tested.terms.keys().any(function::Shape::is_delayed);
    require!(
        *region == Region::Hurwitz || matches!(region, Region::Damping(_)) && !is_delayed,
        "the region is not hurwitz, or a damping sector for a system with no delay"
    );
    Ok([n, d, tested])
}

pub fn check(
    system: &Quasi<Numeral>,
    question: &QuasiQuestion<Numeral>,
    claim: &QuasiClaim<Numeral>,
    proof: &QuasiProof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let ([numerator, denominator, tested], region) = (read(system, meter)?, &system.region);
    let optional =
        |numeral: &Option<Numeral>| numeral.as_ref().map(|x| Ratio::read(x, meter)).transpose();
    let transfer = |set| {
        require!(
            matches!(system.system, System::TransferFunction { .. })
                && *region == Region::Hurwitz
                && numerator.is_real()
                && denominator.is_real(),
            "the system is not a real transfer function in the region hurwitz"
        );
        Ok(Loop {
            numerator: numerator.clone(),
            denominator: denominator.clone(),
            block: ratio::spans(set, meter)?,
        })
    };
    match (question, claim, proof) {
        (
            QuasiQuestion::Check { set },
            QuasiClaim::Check { ruling },
            QuasiProof::Check { ruling: grounds },
        ) => {
            member::judge(&tested, &ratio::spans(set, meter)?, (ruling, grounds), region)?;
        }
        (
            QuasiQuestion::Range { from, to, set },
            QuasiClaim::Range { intervals },
            QuasiProof::Range { windows },
        ) => {
            let domain = [optional(from)?, optional(to)?];
            require!(
                domain[0].is_none() || domain[1].is_none() || domain[0] < domain[1],
                "the domain is empty"
            );
            require_intervals(
                intervals,
                &paving::range(&tested, &domain, &ratio::spans(set, meter)?, windows, region)?,
                meter,
            )?;
        }
        (
            QuasiQuestion::Radius { centre, weights },
            QuasiClaim::Radius { reach },
            QuasiProof::Radius { reach: evidence },
        ) => {
            let (block, weights) = (
                ratio::all(centre, meter)?.iter().map(point).collect::<Vec<_>>(),
                ratio::all(weights, meter)?,
            );
            require!(
                weights.len() == block.len() && weights.iter().all(|x| x.sign() >= 0),
                "the weights do not fit the centre"
            );
            let rates: Vec<Span> = weights.into_iter().map(|weight| [-&weight, weight]).collect();
            let [_, upper] =
                member::require_reach(&tested, [&block, &rates], (reach, evidence), region)?;
            require!(upper.is_some(), "a radius has no upper bound");
        }
        (QuasiQuestion::Map { set }, QuasiClaim::Map { boxes }, QuasiProof::Map { paving }) => {
            let set = ratio::spans(set, meter)?;
            let (window, others) = set
                .split_at_checked(2)
                .ok_or_else(|| Rejection::new("a map has two parameters"))?;
            let claimed = boxes
                .iter()
                .map(|Plot { bounds, stable }| Ok((ratio::spans(bounds, meter)?, *stable)));
            require!(
                claimed.collect::<Checked<Vec<_>>>()?
                    == paving::check(&tested, [window, others], paving, region)?,
                "the boxes do not follow"
            );
        }
        (
            QuasiQuestion::Norm { set, from, to, below },
            QuasiClaim::Norm { stability, summit, holds },
            QuasiProof::Norm { stability: grounds, cover, bits },
        ) => {
            let (transfer, below) = (transfer(set)?, optional(below)?);
            // An improper function has a pole at infinity.
            let poles = tested.plus(&numerator.scaled(&scalar(0, 0))?)?;
            let is_stable = member::judge(&poles, &transfer.block, (stability, grounds), region)?;
            require!(
                summit.is_some() == is_stable && (is_stable || cover.is_none()),
                "the norm has bounds exactly when the system is stable"
            );
            let (from, to) = (Ratio::read(from, meter)?, optional(to)?);
            let bounds = summit
                .as_ref()
                .map(|summit| {
                    transfer.require_summit((&from, to.as_ref()), summit, cover.as_ref(), *bits)
                })
                .transpose()?;
            let follows = match (holds, &below, &bounds) {
                (None, None, _) | (Some(false), Some(_), None) => true,
                (Some(false), Some(below), Some((lower, _))) => lower >= below,
                (Some(true), Some(below), Some((_, Some(upper)))) => upper <= below,
                _ => false,
            };
            require!(follows, "the verdict on the bound does not follow");
        }
        (QuasiQuestion::Margins { set }, ..) => transfer(set)?.require_margins(claim, proof)?,
        _ => return Err(different_kinds()),
    }
    Ok(())
}

/// Confirms that two systems have the same parameters, and up to a constant factor the same tested
/// function, or with `is_loop` the same two sides.
pub fn confirm_same(
    own: &Quasi<Numeral>,
    other: &Quasi<Numeral>,
    is_loop: bool,
    meter: &Meter,
) -> Checked<()> {
    require!(own.region == other.region, "the certificate is about another region");
    require!(own.parameters == other.parameters, "the proof is valid, but about other parameters");
    let (own, other, sides) =
        (read(own, meter)?, read(other, meter)?, if is_loop { 0..2 } else { 2..3 });
    let first = |all: &[Function; 3]| {
        all[sides.end - 1]
            .terms
            .values()
            .flat_map(|c| c.values())
            .next()
            .cloned()
            .unwrap_or(scalar(1, 0))
    };
    for side in sides.clone() {
        require!(
            own[side].scaled(&first(&other))?.terms == other[side].scaled(&first(&own))?.terms,
            "the proof is valid, but about another system"
        );
    }
    Ok(())
}
