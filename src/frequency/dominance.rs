//! Fu's test of robust diagonal dominance: the Perron root of the greatest ratios |gᵢⱼ/gᵢᵢ| is below 2.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::IsPowerOf2;

use super::near::{self, beside};
use super::pose::{Setting, with_padded_sides};
use super::transfer::Transfer;
use crate::algebra::print::rounded;
use crate::algebra::ring::Ring;
use crate::certificate::{self, Claim, DominanceProof, Problem, Proof};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::loops::{Dominance, Findings, Frequency, Response};
use crate::model::number::Number;
use crate::model::proof::unchecked;
use crate::model::real::{Digits, Real};
use crate::model::subject::Subject;

type Matrix = Vec<Vec<Rational>>;

/// The functions whose greatest gains bound |entry/diagonal|, each with the side of its numerator.
fn factors(
    entry: &Subject,
    diagonal: &Subject,
    budget: &Budget,
) -> Result<Vec<(Transfer, usize)>, Error> {
    let written = |subject: &Subject| {
        subject.sides[1]
            .iter()
            .map(|c| crate::model::number::terms(c, &subject.scale, subject.parameters.len()))
            .collect::<Vec<_>>()
    };
    if written(entry) != written(diagonal) || diagonal.sides[0].iter().all(Ring::is_zero) {
        return Ok(vec![(Transfer::new(entry, budget)?, 0), (Transfer::new(diagonal, budget)?, 1)]);
    }
    let scaled = |own: &Subject, other: &Subject| {
        own.sides[0]
            .iter()
            .map(|c| {
                c.map(|value| {
                    value * malachite::gaussian_integer::GaussianInteger::from(other.scale.clone())
                })
            })
            .collect()
    };
    let joint = Subject { scale: &entry.scale * &diagonal.scale, ..entry.clone() };
    Ok(vec![(
        Transfer::new(
            &with_padded_sides(&joint, [scaled(entry, diagonal), scaled(diagonal, entry)]),
            budget,
        )?,
        0,
    )])
}

/// The solution of (level·I - T)·k = 1 if it is positive, which it is exactly when the level is above
/// the Perron root. Otherwise the weights, none negative, at which the elimination stops: T·k ≥ level·k.
fn weights(t: &Matrix, level: &Rational) -> Result<Vec<Rational>, Vec<Rational>> {
    let n = t.len();
    let mut rows: Matrix = (0..n)
        .map(|i| {
            (0..n)
                .map(|j| if i == j { level - &t[i][j] } else { -&t[i][j] })
                .chain([1.into()])
                .collect()
        })
        .collect();
    for k in 0..n {
        if rows[k][k] <= 0 {
            return Err((0..n)
                .map(|i| if i < k { -&rows[i][k] } else { u8::from(i == k).into() })
                .collect());
        }
        let pivot: Vec<Rational> = rows[k].iter().map(|entry| entry / &rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, own)| *entry -= &factor * own);
        }
        rows[k] = pivot;
    }
    Ok(rows.into_iter().map(|row| row[n].clone()).collect())
}

/// Bounds on the Perron root of every matrix between the two, each with the weights that show it.
fn perron(
    [least, greatest]: &[Matrix; 2],
    bits: u64,
    budget: &Budget,
) -> Work<[(Rational, Vec<Rational>); 2]> {
    let threshold = |t: &Matrix| {
        let (mut low, mut high) =
            (Rational::from(1), t.iter().flatten().sum::<Rational>() + Rational::from(1));
        while &high - &low > &low >> bits {
            budget.poll()?;
            let middle = near::shortened(&crate::algebra::real::middle(&low, &high), bits + 4);
            if weights(t, &middle).is_ok() { high = middle } else { low = middle }
        }
        Ok::<_, Stop>([low, high])
    };
    let (mut low, high) = (threshold(least)?[0].clone(), threshold(greatest)?[1].clone());
    if low < 2 && weights(least, &2.into()).is_err() {
        low = 2.into();
    }
    let ratios = |t: &Matrix, k: &[Rational]| -> Vec<Rational> {
        t.iter()
            .zip(k)
            .filter(|(_, own)| **own > 0)
            .map(|(row, own)| {
                row.iter().zip(k).map(|(entry, weight)| entry * weight).sum::<Rational>() / own
            })
            .collect()
    };
    // Short weights change each ratio a little, so the bounds are taken from them.
    let short = |k: Result<Vec<Rational>, Vec<Rational>>| {
        let k = k.unwrap_or_else(|k| k);
        let largest = k.iter().max().cloned().unwrap_or(1.into());
        k.iter().map(|weight| near::shortened(&(weight / &largest), bits + 4)).collect::<Vec<_>>()
    };
    let (lower, upper) = (short(weights(least, &low)), short(weights(greatest, &high)));
    let (low, high) = (
        ratios(least, &lower).into_iter().min().unwrap_or_default(),
        ratios(greatest, &upper).into_iter().max().unwrap_or_default(),
    );
    // The checker's rounding is exact on short dyadic numbers, which lets a root of exactly 2 be shown.
    let is_dyadic = |value: &Rational| {
        *value == near::shortened(value, bits)
            && value.denominator_ref().is_power_of_2()
            && *value.denominator_ref() < 1u64 << 16
    };
    let is_plain = low == 2 && lower.iter().chain(least.iter().flatten()).all(is_dyadic);
    Ok([
        (if is_plain { low } else { beside(&low, -1, bits) }, lower),
        (beside(&high, 1, bits), upper),
    ])
}

type Tested = (Dominance, certificate::Dominance<Number>, DominanceProof<Number>);

/// `None` if these digits do not show on which side of 2 the root is.
fn attempt(
    all: &[Vec<(Transfer, usize)>],
    n: usize,
    frequency: &Frequency,
    digits: Digits,
    budget: &Budget,
) -> Work<Option<Tested>> {
    let (mut claims, mut proofs, mut is_finite) = (Vec::new(), Vec::new(), true);
    let mut ratios = [(); 2].map(|()| vec![vec![Rational::from(1); n]; n]);
    for (k, functions) in (0..n * n).filter(|k| k / n != k % n).zip(all) {
        let found = functions.iter().map(|(transfer, side)| {
            transfer
                .gains(&frequency.point(), &[*side], digits, budget)
                .map(|(_, claim, proof)| (claim, proof))
        });
        let (own_claims, own_proofs): (Vec<_>, Vec<_>) = found.collect::<Work<_>>()?;
        for gains in &own_claims {
            let bounds = gains.direct.as_ref().or(gains.reciprocal.as_ref());
            is_finite &= bounds.is_some();
            ratios
                .iter_mut()
                .zip(bounds.into_iter().flatten())
                .for_each(|(matrix, bound)| matrix[k / n][k % n] *= &bound.0);
        }
        claims.push(own_claims);
        proofs.push(own_proofs);
    }
    let found =
        is_finite.then(|| perron(&ratios, near::bits_for(digits.algebraic), budget)).transpose()?;
    let (root, [lower, scaling]) =
        found.map_or((None, Default::default()), |[(low, lower), (high, upper)]| {
            (
                Some(Real { lower: low, upper: high, polynomial: None, digits: digits.enclosure }),
                [lower, upper],
            )
        });
    if root.as_ref().is_some_and(|root| root.lower < 2 && root.upper >= 2) {
        return Ok(None);
    }
    let numbers = |list: &[Rational]| list.iter().cloned().map(Number).collect();
    let claim = certificate::Dominance {
        factors: claims,
        perron_root: root.as_ref().map(near::bounds),
        scaling: numbers(&scaling),
    };
    Ok(Some((
        Dominance {
            holds: root.as_ref().is_some_and(|root| root.upper < 2),
            perron_root: root,
            scaling,
        },
        claim,
        DominanceProof { factors: proofs, lower: numbers(&lower) },
    )))
}

pub fn test(
    setting: &Setting,
    frequencies: Vec<Frequency>,
    budget: &Budget,
) -> Result<Response, Error> {
    let (entries, n, digits) =
        (&setting.functions, setting.functions.len().isqrt(), setting.axis.digits);
    let all = (0..n * n)
        .filter(|k| k / n != k % n)
        .map(|k| factors(&entries[k], &entries[k / n * (n + 1)], budget))
        .collect::<Result<Vec<_>, _>>()?;
    let finest = 8 * digits.algebraic;
    let at = |frequency: &Frequency| {
        let mut tries = [digits.algebraic, finest]
            .into_iter()
            .map(|algebraic| attempt(&all, n, frequency, Digits { algebraic, ..digits }, budget));
        let place =
            frequency.shown.as_ref().map_or("inf".to_owned(), |real| rounded(&real.lower, 9));
        tries.find_map(Result::transpose).unwrap_or(Err(Stop::Undecided(format!(
            "at the frequency {place} the Perron root is 2 to {finest} digits"
        ))))
    };
    let (tests, claims, proofs): (Vec<_>, Vec<_>, Vec<_>) =
        frequencies.iter().map(at).collect::<Work<_>>()?;
    let certificate = unchecked(
        Problem::Dominance {
            rows: entries
                .chunks(n)
                .map(|row| row.iter().map(Subject::to_uncertain).collect())
                .collect(),
            frequencies: frequencies.iter().map(Frequency::written).collect(),
        },
        Claim::Dominance { holds: tests.iter().all(|test| test.holds), tests: claims },
        Proof::Dominance { tests: proofs, bits: near::bits_for(finest) as u32 + 32 },
    );
    let mut study = Transfer::new(&entries[0], budget)?.study(setting, certificate);
    study.subject.statement.warnings = entries
        .iter()
        .flat_map(|entry| entry.statement.warnings.clone())
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .collect();
    Ok(Response {
        study,
        frequencies,
        findings: Findings::Dominance { entries: entries.clone(), tests },
    })
}
