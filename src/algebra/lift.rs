//! Integers of least size with given residues, by the Chinese remainder theorem in Garner's form.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use rayon::prelude::*;

use super::modular::Field;
use crate::model::budget::{Budget, Work};

/// Values that one thread lifts together, so that they share the work on the modulus.
const SHARE: usize = 48;

pub struct Lift {
    pub values: Vec<Integer>,
    modulus: Integer,
}

impl Lift {
    pub fn new(length: usize) -> Self {
        Self { values: vec![Integer::from(0); length], modulus: Integer::from(1) }
    }

    /// Takes in the residues of the last values for one more prime, and tells whether any changed.
    pub fn extend(&mut self, field: Field, residues: &[u64]) -> bool {
        let powers = field.limb_weights(self.modulus.unsigned_abs_ref().limb_count() as usize);
        let (inverse, mut changed) =
            (field.inverse(field.residue_by(&self.modulus, &powers)), false);
        for (value, &residue) in self.values.iter_mut().rev().zip(residues.iter().rev()) {
            let digit =
                field.mul(field.sub(residue, field.residue_by(value, &powers)), inverse) as i64;
            let balanced =
                if digit > field.prime as i64 / 2 { digit - field.prime as i64 } else { digit };
            value.add_mul_assign(&self.modulus, Integer::from(balanced));
            changed |= digit != 0;
        }
        self.modulus *= Integer::from(field.prime);
        changed
    }
}

/// `residues` has a list for each prime. The value at an index takes only the first `needs` primes,
/// which must not fall as the index rises.
pub fn lift(
    primes: &[Field],
    residues: &[Vec<u64>],
    needs: impl Fn(usize) -> usize + Sync,
    budget: &Budget,
) -> Work<Vec<Integer>> {
    let count = residues.first().map_or(0, Vec::len);
    let share = |part: usize| {
        let (mut start, end) = (part * SHARE, count.min((part + 1) * SHARE));
        let mut lift = Lift::new(end - start);
        for (used, (&field, residues)) in
            primes.iter().zip(residues).take(needs(end - 1)).enumerate()
        {
            budget.poll()?;
            while needs(start) <= used {
                start += 1;
            }
            lift.extend(field, &residues[start..end]);
        }
        Ok(lift.values)
    };
    let parts = (0..count.div_ceil(SHARE))
        .into_par_iter()
        .with_max_len(1)
        .map(share)
        .collect::<Work<Vec<_>>>()?;
    Ok(parts.into_iter().flatten().collect())
}
