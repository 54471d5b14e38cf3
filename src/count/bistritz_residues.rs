//! Bistritz's fraction-free table modulo word primes, for a real polynomial with no zero pivot.
//!
//! The count and its proof need only each row's first entry and its sum, so only those are lifted.
//! That takes O(n³) word operations, where the table in integers takes O(n⁴).
//!
//! Row i + 2 is (pᵢ·(1 + z)·row i+1 - pᵢ₊₁·row i)/(dᵢ·z), where the pivot pᵢ starts row i, and dᵢ is 2,
//! 1, p₁, p₂ and so on. That formula also bounds each row by the two before it, which shows
//! afterwards that the primes were enough.

use malachite::Integer;
use rayon::prelude::*;

use super::variations;
use crate::algebra::lift::lift;
use crate::algebra::modular::{Field, PRIME_BITS, fields};
use crate::algebra::montgomery::Montgomery;
use crate::algebra::ring::{Ring, abs, sign};
use crate::certificate::{BistritzStep, Complex};
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;

/// The steps and the signature, from the first two rows. `None` if a pivot is zero modulo a prime.
pub fn table(
    first: [&[Integer]; 2],
    budget: &Budget,
) -> Work<Option<(Vec<BistritzStep<Number>>, i64)>> {
    let (n, widest) =
        (first[1].len(), first.map(|row| row.iter().map(Ring::bits).max().unwrap_or(0)));
    let for_sum = u64::from(n.ilog2()) + 2;
    // A row gains about the bits of a coefficient, and the bound below some more.
    let room = |i: usize| (i as u64 + 1) * (widest[0] + for_sum / 2 + 6) + widest[1] + for_sum + 64;
    let primes_for = |i: usize| room(i).div_ceil(PRIME_BITS) as usize;
    budget.fit(2 * n, room(n))?;
    let primes: Vec<Field> = fields().take(primes_for(n)).collect();
    let residues = primes.par_iter().map(|&field| budget.poll().map(|()| image(first, field)));
    let Some(residues) = residues.collect::<Work<Option<Vec<_>>>>()? else { return Ok(None) };
    let values = lift(&primes, &residues, |index| primes_for(index / 2), budget)?;
    let (pivot, sum) = (|i: usize| &values[2 * i], |i: usize| &values[2 * i + 1]);

    let (mut bounds, mut signs, mut steps) = (widest.to_vec(), vec![1, 1], Vec::new());
    for i in 0..n - 1 {
        let divisor = if i < 2 { Integer::from(2 - i) } else { pivot(i - 1).clone() };
        let products = (pivot(i).bits() + 1 + bounds[i + 1]).max(pivot(i + 1).bits() + bounds[i]);
        bounds.push((products + 2).saturating_sub(divisor.bits()));
        if bounds[i + 2] + for_sum >= room(i + 2) {
            return Ok(None);
        }
        // The certificate's rows are positive multiples of the table's.
        signs.push(signs[i] * sign(&divisor) * sign(pivot(i + 1)));
        let delta = pivot(i) * Integer::from(signs[i] * signs[i + 1] * sign(pivot(i + 1)));
        steps.push(BistritzStep {
            scale: abs(pivot(i + 1)).into(),
            delta: Complex::Real(delta.into()),
            shift: 0,
            divisor: abs(&divisor).into(),
        });
    }
    Ok(Some((steps, n as i64 - 2 * variations((0..=n).map(|i| signs[i] * sign(sum(i)))))))
}

/// Each row's pivot and sum. The rows are built without their divisions, as λᵢ times the true ones.
fn image(first: [&[Integer]; 2], field: Field) -> Option<Vec<u64>> {
    let (ring, n) = (Montgomery::new(field), first[1].len());
    let [mut upper, mut lower] =
        first.map(|row| row.iter().map(|c| ring.enter(field.residue(c))).collect::<Vec<u64>>());
    let mut sums =
        [&upper, &lower].map(|row| row.iter().fold(0, |sum, &c| field.add(sum, c))).to_vec();
    let (mut pivots, mut next) = (vec![upper[0], lower[0]], Vec::with_capacity(n));
    for i in 0..n - 1 {
        // The rows are symmetric, so a half and one entry more are enough.
        let (length, top, opposite) = (n - 1 - i, pivots[i], field.sub(0, pivots[i + 1]));
        let half = length.div_ceil(2);
        let entry = |(pair, &above): (&[u64], &u64)| {
            ring.sum_of_products([top, pair[0].wrapping_add(pair[1])], [opposite, above])
        };
        next.clear();
        next.extend(lower[..=half].windows(2).zip(&upper[1..]).map(entry));
        next.extend((half < length).then(|| next[length - 1 - half]));
        pivots.push(next[0]);
        std::mem::swap(&mut upper, &mut next);
        sums.push(ring.sum_of_products([top, 2 * sums[i + 1]], [opposite, sums[i]]));
        std::mem::swap(&mut upper, &mut lower);
    }
    if pivots.contains(&0) {
        return None;
    }

    let inverses = ring.quotients(vec![ring.one; n + 1], &pivots);
    let (two, half) = (ring.enter(2), ring.enter(field.prime / 2 + 1));
    // λᵢ and its inverse.
    let mut scales = vec![[ring.one; 2]; 2];
    for i in 0..n - 1 {
        let divisor = match i {
            0 => [two, half],
            1 => [ring.one; 2],
            _ => [
                ring.mul(pivots[i - 1], scales[i - 1][1]),
                ring.mul(inverses[i - 1], scales[i - 1][0]),
            ],
        };
        scales.push(
            [0, 1].map(|side| {
                ring.mul(ring.mul(scales[i][side], scales[i + 1][side]), divisor[side])
            }),
        );
    }
    Some(
        (0..=n)
            .flat_map(|i| {
                [pivots[i], sums[i]].map(|scaled| ring.leave(ring.mul(scaled, scales[i][1])))
            })
            .collect(),
    )
}
