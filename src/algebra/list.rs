//! Ascending coefficients that keep their formal degree, so that a zero on top is a root at infinity.

use super::ring::Ring;
use crate::model::budget::{Budget, Work};

/// Neither list is empty.
pub fn product<R: Ring>(a: &[R], b: &[R]) -> Vec<R> {
    let mut sums = vec![R::zero(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        for (sum, y) in sums[i..].iter_mut().zip(b) {
            *sum = x.times(y).plus(sum);
        }
    }
    sums
}

/// As long as the longer.
pub fn sum<R: Ring>(mut a: Vec<R>, b: &[R]) -> Vec<R> {
    a.resize(a.len().max(b.len()), R::zero());
    a.iter_mut().zip(b).for_each(|(x, y)| *x = std::mem::replace(x, R::zero()).plus(y));
    a
}

/// vⁿ·p(u/v), where n is the formal degree of p.
pub fn composed<R: Ring>(p: &[R], u: &[R], v: &[R], budget: &Budget) -> Work<Vec<R>> {
    let (mut total, mut power) = (p[p.len() - 1..].to_vec(), vec![R::one()]);
    for c in p.chunks(1).rev().skip(1) {
        budget.fit(total.len(), total[0].bits().max(total[total.len() - 1].bits()))?;
        power = product(v, &power);
        total = sum(product(u, &total), &product(c, &power));
    }
    Ok(total)
}
