//! Polynomials and null spaces in binary64, for guesses only. Lists are ascending.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// Multiple roots converge slowly, and a guess does not need their last digits.
const MOST_SWEEPS: usize = 50;
/// A pivot below this, in rows of size 1, is taken for rounding error.
const NEGLIGIBLE: f64 = 1e-11;

pub fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    for (k, x) in a.iter().enumerate() {
        add(&mut product[k..], *x, b);
    }
    product
}

pub fn add(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(total, term)| *total += factor * term);
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub fn length(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// Of a list of vectors that is not empty.
pub fn combination(factors: &[f64], vectors: &[Vec<f64>]) -> Vec<f64> {
    let mut sum = vec![0.0; vectors[0].len()];
    factors.iter().zip(vectors).for_each(|(factor, vector)| add(&mut sum, *factor, vector));
    sum
}

pub fn value(p: &[f64], z: Complex64) -> Complex64 {
    p.iter().rev().fold(Complex64::ZERO, |sum, c| sum * z + c)
}

/// p(iω) over max(1, ω) to the formal degree, so that ω may be infinite.
pub fn on_axis(p: &[f64], omega: f64) -> Complex64 {
    let step = |x: f64| move |sum: Complex64, c: &f64| Complex64::new(c - sum.im * x, sum.re * x);
    if omega <= 1.0 {
        return p.iter().rev().fold(Complex64::ZERO, step(omega));
    }
    p.iter().fold(Complex64::ZERO, step(-omega.recip()))
        * [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I][(p.len() - 1) % 4]
}

/// The coefficients in x = ω² of the even part, or of the odd part over s, on the axis.
pub fn part(p: &[f64], parity: usize) -> Vec<f64> {
    p.iter()
        .skip(parity)
        .step_by(2)
        .zip([1.0, -1.0].iter().cycle())
        .map(|(c, sign)| c * sign)
        .collect()
}

/// By Aberth's iteration from the Newton polygon. `None` if one is at zero or at infinity.
pub fn roots(p: &[f64]) -> Option<Vec<Complex64>> {
    let (n, heights) =
        (p.len().checked_sub(1)?, p.iter().map(|c| c.abs().ln()).collect::<Vec<_>>());
    if !(heights[0] + heights[n]).is_finite() {
        return None;
    }
    let mut all: Vec<Complex64> = Vec::with_capacity(n);
    while all.len() < n {
        let from = all.len();
        let slope = |to: &usize| (heights[*to] - heights[from]) / (to - from) as f64;
        let to = (from + 1..=n).max_by(|a, b| slope(a).total_cmp(&slope(b)))?;
        let angle = |k: usize| TAU * (k as f64 / (to - from) as f64 + from as f64 / n as f64) + 0.7;
        all.extend((0..to - from).map(|k| Complex64::from_polar((-slope(&to)).exp(), angle(k))));
    }
    let mut is_settled = vec![false; n];
    for _ in 0..MOST_SWEEPS {
        for k in 0..n {
            if is_settled[k] {
                continue;
            }
            let z = all[k];
            let (own, slope) =
                p.iter().rev().fold((Complex64::ZERO, Complex64::ZERO), |(own, slope), c| {
                    (own * z + c, slope * z + own)
                });
            let pull: Complex64 =
                all.iter().filter(|other| **other != z).map(|other| (z - other).inv()).sum();
            let step = own.fdiv(slope - own * pull);
            all[k] -= if step.is_finite() { step } else { Complex64::ZERO };
            is_settled[k] = step.norm_sqr() < 1e-20 * z.norm_sqr();
        }
    }
    Some(all)
}

/// The roots above the real axis, and the real ones in rising order.
pub fn sorted(mut roots: Vec<Complex64>) -> (Vec<Complex64>, Vec<f64>) {
    let height = |z: &Complex64| z.im / z.norm();
    roots.sort_by(|a, b| height(b).total_cmp(&height(a)));
    let pairs = roots
        .iter()
        .zip(roots.iter().rev())
        .take_while(|(a, b)| height(a) > 1e-6 && height(b) < -1e-6)
        .count();
    let mut real: Vec<f64> = roots[pairs..roots.len() - pairs].iter().map(|z| z.re).collect();
    real.sort_by(f64::total_cmp);
    roots.truncate(pairs);
    (roots, real)
}

/// Monic factors that are stable for all coordinates: the logarithms of a frequency and a damping
/// ratio for each quadratic, and of one frequency if one coordinate is left.
pub fn stable_factors(coordinates: &[f64]) -> impl Iterator<Item = Vec<f64>> {
    coordinates.chunks(2).map(|pair| match *pair {
        [frequency, ratio] => vec![(2.0 * frequency).exp(), 2.0 * (frequency + ratio).exp(), 1.0],
        _ => vec![pair[0].exp(), 1.0],
    })
}

pub fn multiplied(factors: impl IntoIterator<Item = Vec<f64>>) -> Vec<f64> {
    factors.into_iter().fold(vec![1.0], |whole, factor| product(&whole, &factor))
}

/// A basis of the vectors of this size that all the rows take to zero, by complete pivoting.
pub fn kernel(mut rows: Vec<Vec<f64>>, size: usize) -> Vec<Vec<f64>> {
    rows.retain(|row| length(row) > 0.0);
    for row in &mut rows {
        let unit = length(row);
        row.iter_mut().for_each(|entry| *entry /= unit);
    }
    let mut pivots: Vec<usize> = Vec::new();
    loop {
        let (done, entries) = (pivots.len(), |r: usize| (0..size).map(move |column| (r, column)));
        let size_of = |&(r, column): &(usize, usize)| rows[r][column].abs();
        let largest =
            (done..rows.len()).flat_map(entries).max_by(|a, b| size_of(a).total_cmp(&size_of(b)));
        let Some((r, column)) = largest.filter(|place| size_of(place) > NEGLIGIBLE) else { break };
        rows.swap(done, r);
        let pivot: Vec<f64> = rows[done].iter().map(|entry| entry / rows[done][column]).collect();
        rows.iter_mut().for_each(|row| {
            let factor = -row[column];
            add(row, factor, &pivot);
        });
        rows[done] = pivot;
        pivots.push(column);
    }
    let vector = |free: usize| {
        let mut vector = vec![0.0; size];
        vector[free] = 1.0;
        pivots.iter().zip(&rows).for_each(|(&column, row)| vector[column] = -row[free]);
        vector
    };
    (0..size).filter(|column| !pivots.contains(column)).map(vector).collect()
}
