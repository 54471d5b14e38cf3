//! The characteristic polynomial of a matrix of polynomials, without a division
//! (`proofs/matrices.md`).

use super::family::product;
use super::multi::Multi;
use crate::checker::{Checked, Meter};

/// Ascending coefficients of det(d·x·I - M). `entries` has the n² of M, row by row, and then d.
pub fn characteristic(entries: &[Multi], n: usize, meter: &Meter) -> Checked<Vec<Multi>> {
    meter.afford(100 * (n as u128).pow(4), 0)?;
    let dot = |i: usize, column: &[Multi]| {
        let mut terms = entries[i * n..].iter().zip(column);
        terms.try_fold(Multi::default(), |sum, (a, b)| Ok(sum.plus(&a.times(b, meter)?)))
    };
    let mut descending = vec![Multi::constant(1)];
    for k in 0..n {
        // With the block form [B c; r a] of order k + 1: 1, -a, -rc, -rBc, -rB²c and so on.
        let mut series = vec![Multi::constant(1), entries[k * n + k].negated()];
        let mut column: Vec<Multi> = (0..k).map(|i| entries[i * n + k].clone()).collect();
        for _ in 0..k {
            series.push(dot(k, &column)?.negated());
            column = (0..k).map(|i| dot(i, &column)).collect::<Checked<_>>()?;
            meter.afford(0, series.iter().chain(&column).map(Multi::words).sum())?;
        }
        descending = product(&series, &descending, meter)?;
        descending.truncate(k + 2);
    }
    let (mut power, mut ascending) = (Multi::constant(1), Vec::new());
    for c in descending.iter().rev() {
        ascending.push(c.times(&power, meter)?);
        power = power.times(&entries[n * n], meter)?;
        meter.afford(0, ascending.iter().map(Multi::words).sum())?;
    }
    Ok(ascending)
}
