//! Stability criteria run over polynomials in the parameters (`proofs/conditions.md`).
//!
//! Each gives polynomials that are all positive exactly where the member is stable. A table stops
//! at a pivot that is identically zero, which is then among them.

use super::family::{self, Family};
use super::multi::Multi;
use crate::certificate::Criterion;
use crate::checker::limits::{MAX_MATRIX_ORDER, within};
use crate::checker::{Checked, Meter, require};

/// The inequalities of the criterion, after those of `nonzero`; just -1 if one is identically zero.
pub fn inequalities(family: &Family, criterion: Criterion, meter: &Meter) -> Checked<Vec<Multi>> {
    within(family.characteristic.len() as u128 - 1, MAX_MATRIX_ORDER as u128, "rows in a table")?;
    let on_line = matches!(criterion, Criterion::Routh | Criterion::LienardChipart);
    let p = if on_line { family.on_line(meter)? } else { family.on_circle(meter)? };
    require!(
        criterion == Criterion::Jury || p.iter().all(Multi::is_real),
        "the criterion is for real polynomials"
    );
    within(p.len() as u128 - 1, MAX_MATRIX_ORDER as u128, "rows in a table")?;
    let mut list = family.nonzero.iter().map(|p| p.norm(meter)).collect::<Checked<Vec<_>>>()?;
    list.extend(match criterion {
        Criterion::Routh => routh(&p, false, meter),
        Criterion::LienardChipart => routh(&p, true, meter),
        Criterion::Bistritz => bistritz(&p, meter),
        Criterion::AndersonJury => anderson_jury(&p, meter),
        Criterion::Jury => jury(p, meter),
    }?);
    Ok(if list.iter().any(Multi::is_zero) { vec![Multi::constant(-1)] } else { list })
}

/// p, times `reference` if its degree in the coefficients is odd, so that negating the tested
/// polynomial leaves it alone.
fn even(p: &Multi, degree: usize, reference: &Multi, meter: &Meter) -> Checked<Multi> {
    if degree % 2 == 1 { reference.times(p, meter) } else { Ok(p.clone()) }
}

fn held(rows: &[Vec<Multi>], meter: &Meter) -> Checked<()> {
    meter.afford(0, rows.iter().flatten().map(Multi::words).sum())
}

fn routh(q: &[Multi], lienard_chipart: bool, meter: &Meter) -> Checked<Vec<Multi>> {
    let (n, zero, one) = (q.len() - 1, Multi::default(), Multi::constant(1));
    let coefficients = q[..if lienard_chipart { n } else { 1 }].iter().step_by(2);
    let mut list = coefficients.map(|c| even(c, 1, &q[n], meter)).collect::<Checked<Vec<_>>>()?;
    // Row k starts with the Hurwitz determinant Δₖ.
    let mut rows: Vec<Vec<Multi>> =
        (0..2).map(|k| q.iter().rev().skip(k).step_by(2).cloned().collect()).collect();
    for k in 1..n {
        let (upper, lower) = (&rows[k - 1], &rows[k]);
        if lower[0].is_zero() {
            return Ok(vec![zero]);
        }
        if !lienard_chipart || (n - k) % 2 == 1 {
            list.push(even(&lower[0], k, &q[n], meter)?);
        }
        if k + 1 < n {
            let divisor = if k >= 3 { &rows[k - 2][0] } else { &one };
            let entry = |j: usize| {
                Multi::cross(
                    [&lower[0], &upper[j], &upper[0], lower.get(j).unwrap_or(&zero)],
                    divisor,
                    meter,
                )
            };
            rows.push((1..upper.len()).map(entry).collect::<Checked<_>>()?);
            held(&rows, meter)?;
        }
    }
    Ok(list)
}

fn bistritz(d: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    let (n, mirror) = (d.len() - 1, family::mirror(d));
    let sum = |row: &[Multi]| row.iter().fold(Multi::default(), Multi::plus);
    let differences: Vec<Multi> = d.iter().zip(&mirror).map(|(a, b)| a.negated().plus(b)).collect();
    // Row k is Rₙ₋ₖ.
    let mut rows: Vec<Vec<Multi>> = vec![
        d.iter().zip(mirror).map(|(a, b)| b.plus(a)).collect(),
        (1..=n).map(|j| sum(&differences[..j])).collect(),
    ];
    let (reference, mut list) = (&d[n], vec![even(&sum(d), 1, &d[n], meter)?]);
    for k in 1..=n {
        let (upper, lower, m) = (&rows[k - 1], &rows[k], n - k);
        if lower[0].is_zero() {
            return Ok(vec![Multi::default()]);
        }
        list.push(even(&sum(lower), k, reference, meter)?);
        if m >= 2 && (k == 1 || m % 2 == 1) {
            list.push(even(&lower[0], k, reference, meter)?);
        }
        let divisor = if k >= 3 { rows[k - 2][0].clone() } else { Multi::constant(3 - k) };
        let entry = |j: usize| {
            Multi::cross(
                [&upper[0], &lower[j].clone().plus(&lower[j + 1]), &lower[0], &upper[j + 1]],
                &divisor,
                meter,
            )
        };
        let half = (0..m.div_ceil(2)).map(entry).collect::<Checked<Vec<_>>>()?;
        rows.push((0..m).map(|j| half[j.min(m - 1 - j)].clone()).collect());
        held(&rows, meter)?;
    }
    Ok(list)
}

fn anderson_jury(a: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    let (n, q, mut minor) = (a.len() - 1, family::to_line(a, meter)?, Multi::constant(1));
    let linear = (0..=n).filter(|&k| k == 0 || (n - k) % 2 == 0);
    let mut list = linear.map(|k| even(&q[k], 1, &a[n], meter)).collect::<Checked<Vec<_>>>()?;

    let gamma = |i: usize, j: usize| {
        let term = |t: usize| {
            Multi::cross([&a[n - i + t], &a[n - j + t], &a[i - t], &a[j - t]], &minor, meter)
        };
        (0..=i.min(j)).try_fold(Multi::default(), |sum, t| Checked::Ok(sum.plus(&term(t)?)))
    };
    let beta = |i: usize, j: usize| Ok(gamma(i, n - 1 - j)?.negated().plus(&gamma(i, j)?));
    // The upper triangle of B, each row from the diagonal on.
    let mut rows = Vec::new();
    for i in 0..n / 2 {
        rows.push((i..n / 2).map(|j| beta(i, j)).collect::<Checked<Vec<_>>>()?);
        held(&rows, meter)?;
    }
    while !rows.is_empty() && !minor.is_zero() {
        let top = rows.remove(0);
        for i in 0..rows.len() {
            let entry =
                |(j, c)| Multi::cross([&top[0], c, &top[i + 1], &top[i + 1 + j]], &minor, meter);
            rows[i] = rows[i].iter().enumerate().map(entry).collect::<Checked<_>>()?;
            held(&rows, meter)?;
        }
        minor = top[0].clone();
        list.push(minor.clone());
    }
    Ok(list)
}

fn jury(p: Vec<Multi>, meter: &Meter) -> Checked<Vec<Multi>> {
    let (n, mut table, mut list) = (p.len() - 1, JuryTable::new(p), Vec::<Multi>::new());
    while list.len() < n && !list.last().is_some_and(Multi::is_zero) {
        let k = list.len() + 1;
        list.push(table.row(k, meter)?[n - k].clone());
    }
    Ok(list)
}

/// The fraction-free Jury table. Row k is ascending, and its last entry is the pivot Dₖ.
pub struct JuryTable(Vec<Vec<Multi>>);

impl JuryTable {
    pub fn new(p: Vec<Multi>) -> Self {
        Self(vec![p])
    }

    pub fn degree(&self) -> usize {
        self.0[0].len() - 1
    }

    /// Builds the rows up to k, which is at most the degree.
    pub fn row(&mut self, k: usize, meter: &Meter) -> Checked<&[Multi]> {
        while self.0.len() <= k {
            let (built, one) = (self.0.len(), Multi::constant(1));
            let (a, m) = (&self.0[built - 1], self.degree() + 1 - built);
            let divisor = if built >= 3 { &self.0[built - 2][m + 1] } else { &one };
            let entry = |j: usize| {
                Multi::cross([&a[m].conj(), &a[j + 1], &a[0], &a[m - 1 - j].conj()], divisor, meter)
            };
            self.0.push((0..m).map(entry).collect::<Checked<_>>()?);
            held(&self.0, meter)?;
        }
        Ok(&self.0[k])
    }
}
