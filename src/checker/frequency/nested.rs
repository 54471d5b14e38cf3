//! Verdicts and ranges within a claim about a loop, which the rules for families check.

use num_traits::Signed;

use super::transfer::closed_with_gain;
use crate::certificate::{Claim, End, Nested, Numeral, Problem, Uncertain};
use crate::checker::number::fraction;
use crate::checker::{Checked, Meter, parametric, robust};

pub type Part<'a> = (&'a Claim<Numeral>, &'a Nested<Numeral>);

/// Whether every member is stable, by a claim of the kind `robust`.
pub fn is_stable(
    section: Uncertain<Numeral>,
    (claim, Nested(proof)): Part,
    meter: &Meter,
) -> Checked<bool> {
    robust::check(&Problem::Robust { sections: vec![section] }, claim, proof, meter)?;
    Ok(matches!(claim, Claim::Robust { stable: true, .. }))
}

/// Checks the range of a gain or of a turn, and returns the upper end of its interval around 0, if
/// 0 is in one. That end is absent if it is infinite.
pub fn range<'a>(
    system: &Uncertain<Numeral>,
    is_phase: bool,
    (claim, Nested(proof)): Part<'a>,
    meter: &Meter,
) -> Checked<Option<Option<&'a End<Numeral>>>> {
    let family = closed_with_gain(&system.family, is_phase)?;
    if system.family.parameters.is_empty() {
        parametric::check(
            &Problem::Range { family, domain: None, allow_marginal: false },
            claim,
            proof,
            meter,
        )?;
    } else {
        robust::check(
            &Problem::RobustRange { family, set: system.set.clone(), domain: None },
            claim,
            proof,
            meter,
        )?;
    }
    let (Claim::Range { intervals, .. } | Claim::RobustRange { intervals, .. }) = claim else {
        return Ok(None);
    };
    let is = |end: &End<Numeral>, sign: i8| {
        [&end.lower, &end.upper]
            .iter()
            .all(|bound| fraction(bound).is_ok_and(|(p, _)| (p * sign).is_positive()))
    };
    let around = intervals.iter().find(|interval| {
        interval.from.as_ref().is_none_or(|end| is(end, -1))
            && interval.to.as_ref().is_none_or(|end| is(end, 1))
    });
    Ok(around.map(|interval| interval.to.as_ref()))
}
