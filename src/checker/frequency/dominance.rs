//! Fu's test for the robust diagonal dominance of a matrix of transfer functions
//! (`proofs/frequency.md`).

use num_traits::Signed;

use super::transfer::{Band, Transfer};
use crate::certificate::{Dominance, DominanceProof, Numeral, System, Uncertain};
use crate::checker::enclosure::{self, Arithmetic, Enclosure, exactly};
use crate::checker::number::fraction;
use crate::checker::parametric::real_roots::compare;
use crate::checker::{Checked, Meter, Rejection, require};

type Entry = Uncertain<Numeral>;

/// The functions whose greatest gains bound |entry/diagonal|, each with whether its reciprocal is meant.
fn factors(entry: &Entry, diagonal: &Entry) -> Vec<(Entry, bool)> {
    match (&entry.family.system, &diagonal.family.system) {
        (
            System::TransferFunction { numerator, denominator },
            System::TransferFunction { numerator: below, denominator: shared },
        ) if denominator == shared && !below.iter().all(Vec::is_empty) => {
            let mut quotient = entry.clone();
            quotient.family.system = System::TransferFunction {
                numerator: numerator.clone(),
                denominator: below.clone(),
            };
            vec![(quotient, false)]
        }
        _ => vec![(entry.clone(), false), (diagonal.clone(), true)],
    }
}

/// Returns whether the Perron root is below 2.
pub fn check(
    rows: &[Vec<Entry>],
    point: &Band,
    claim: &Dominance<Numeral>,
    proof: &DominanceProof<Numeral>,
    arithmetic: &Arithmetic,
    meter: &Meter,
) -> Checked<bool> {
    let n = rows.len();
    require!(
        claim.factors.len() == n * (n - 1) && proof.factors.len() == n * (n - 1),
        "an entry is left out"
    );
    let (mut ratios, mut given) =
        (vec![vec![Some(exactly(1)); n]; n], claim.factors.iter().zip(&proof.factors));
    for ((i, j), (claims, proofs)) in
        (0..n * n).map(|k| (k / n, k % n)).filter(|(i, j)| i != j).zip(&mut given)
    {
        let functions = factors(&rows[i][j], &rows[i][i]);
        require!(
            claims.len() == functions.len() && proofs.len() == functions.len(),
            "a factor is left out"
        );
        for (((function, is_reciprocal), gains), proof) in functions.iter().zip(claims).zip(proofs)
        {
            let side = usize::from(*is_reciprocal);
            Transfer::read(function, meter)?.require_gains(point, gains, proof, side..side + 1)?;
            let gain = [&gains.direct, &gains.reciprocal][side]
                .as_ref()
                .map(enclosure::read)
                .transpose()?;
            ratios[i][j] = ratios[i][j]
                .as_ref()
                .zip(gain)
                .map(|(so_far, gain)| arithmetic.product(so_far, &gain))
                .transpose()?;
        }
    }
    let ratios: Option<Vec<Vec<Enclosure>>> =
        ratios.into_iter().map(|row| row.into_iter().collect()).collect();
    let (ratios, root) = match (ratios, &claim.perron_root) {
        (None, None) => return Ok(false),
        (Some(ratios), Some(bounds)) => (ratios, enclosure::read(bounds)?),
        _ => return Err(Rejection::new("the Perron root is given exactly when it is finite")),
    };
    // Collatz and Wielandt: the root is at least the least ratio of T·k to k, and at most the greatest.
    for (side, weights) in [&proof.lower, &claim.scaling].into_iter().enumerate() {
        let weights = weights
            .iter()
            .map(|weight| fraction(weight).map(|weight| [weight.clone(), weight]))
            .collect::<Checked<Vec<_>>>()?;
        let signs = || weights.iter().map(|weight| &weight[0].0);
        let is_allowed = if side == 0 {
            signs().any(Signed::is_positive) && !signs().any(Signed::is_negative)
        } else {
            signs().all(Signed::is_positive)
        };
        require!(
            weights.len() == n && is_allowed,
            "the weights are too few, or have the wrong signs"
        );
        for (row, own) in ratios.iter().zip(&weights).filter(|(_, own)| own[0].0.is_positive()) {
            let total = row.iter().zip(&weights).try_fold(exactly(0), |sum, (ratio, weight)| {
                arithmetic.sum(&sum, &arithmetic.product(ratio, weight)?)
            })?;
            let order =
                compare(&(&total[side].0 * &own[0].1, &total[side].1 * &own[0].0), &root[side]);
            require!(
                if side == 0 { order.is_ge() } else { order.is_le() },
                "the Perron root is not within its bounds"
            );
        }
    }
    let [is_low, is_high] = root.each_ref().map(|end| compare(end, &exactly(2)[0]).is_lt());
    require!(is_low == is_high, "the bounds do not show whether the Perron root is below 2");
    Ok(is_high)
}
