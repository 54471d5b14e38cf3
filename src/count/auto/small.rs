//! The first rung of the rounded recursion, wholly in machine words. It makes the same steps as
//! `rounded::recurse`, with no bignum on the heap.
//!
//! Entries lie in [-2⁶², 2⁶²) before a step, so k has at most 64 bits and every product fits 128.

use malachite::Rational;

use crate::certificate::{Complex, RoundedStep};
use crate::model::number::Number;

/// The steps that could be made, and the number of roots inside if they prove it.
pub fn recurse(mut row: &mut [i64]) -> (Vec<RoundedStep<Number>>, Option<i64>) {
    let length = |x: u128| u128::BITS - x.leading_zeros();
    let (mut error, mut inside, mut orientation) = (row.len() as u128, 0, 1);
    let mut steps = Vec::with_capacity(row.len());
    for m in (1..row.len()).rev() {
        let mirror = row[0].unsigned_abs() > row[m].unsigned_abs();
        if mirror {
            row.reverse();
            inside += orientation * m as i64;
            orientation = -orientation;
        }
        let bits = length(row[m].unsigned_abs().into()) + 1;
        if bits <= length(error) {
            return (steps, None);
        }
        let (k, mut used) = ((i128::from(row[0]) << bits) / i128::from(row[m]), 0);
        if length(k.unsigned_abs()) > bits {
            return (steps, None);
        }
        if k != 0 {
            let reflected = |x: i64, y: i64| x - ((k * i128::from(y)) >> bits) as i64;
            for j in 0..=m / 2 {
                (row[j], row[m - j]) =
                    (reflected(row[j], row[m - j]), reflected(row[m - j], row[j]));
                used |= (row[j] ^ row[j] >> 63) | (row[m - j] ^ row[m - j] >> 63);
            }
            error += (k.unsigned_abs() * error).div_ceil(1 << bits) + m as u128 + 1;
        }
        error += u128::from(row[0].unsigned_abs());
        (row, inside) = (&mut row[1..], inside + orientation);
        let drop = u32::from(used >> 62 != 0);
        if drop > 0 {
            row.iter_mut().for_each(|x| *x >>= 1);
            error = error.div_ceil(2) + m as u128;
        }
        steps.push(RoundedStep { mirror, k: Complex::Real(Number(Rational::from(k))), bits, drop });
    }
    (steps, (u128::from(row[0].unsigned_abs()) > error).then_some(inside))
}
