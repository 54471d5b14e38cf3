//! Real-root isolation by Descartes' rule of signs.
//!
//! The sign changes of (1 + x)ⁿ·f((b + a·x)/(1 + x)) bound the roots in (a, b) and have their parity.
//! For a square-free f, bisection brings them down to 0 or 1. Exponents are bisected first, so
//! that roots of very different sizes cost little.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{AddMulAssign, FloorLogBase2, PowerOf2};
use malachite::{Integer, Rational};

use super::root::{Root, middle, value};
use crate::algebra::dense::Poly;
use crate::algebra::ring::{Ring, fraction, sign};
use crate::count::variations;
use crate::model::budget::{Budget, Work};

pub struct Isolation {
    /// Ascending.
    pub roots: Vec<Root>,
    /// No cut is a root, and Descartes' rule on the intervals between them counts only real roots.
    pub cuts: Vec<Rational>,
}

/// An e such that every root is smaller than 2ᵉ in size, by Fujiwara's bound.
fn bound_exponent(f: &Poly<Integer>) -> i64 {
    let (n, lead_bits) = (f.degree() as i64, f.lead().bits() as i64);
    let lower_terms = (0..n).zip(f.coefficients()).filter(|(_, c)| !c.is_zero());
    lower_terms
        .map(|(k, c)| (c.bits() as i64 - lead_bits + 1).div_euclid(n - k) + 2)
        .max()
        .unwrap_or(0)
}

/// Powers of 2 around the sizes of all nonzero roots. The inner one has a margin, so that
/// Descartes' rule sees no root near zero but zero itself.
fn bounds(f: &Poly<Integer>) -> [Rational; 2] {
    let outer = bound_exponent(f);
    [(-bound_exponent(&f.mirror()) - 1).min(outer - 1), outer].map(Rational::power_of_2)
}

/// For a square-free f that is not zero.
pub fn isolate(f: &Poly<Integer>, budget: &Budget) -> Work<Isolation> {
    let [inner, outer] = bounds(f);
    let (negative, positive) = rayon::join(
        || isolate_between(f, vec![-&outer, -&inner, inner.clone()], true, budget),
        || isolate_between(f, vec![inner.clone(), outer.clone()], true, budget),
    );
    let (mut all, positive) = (negative?, positive?);
    all.roots.extend(positive.roots);
    all.cuts.extend(positive.cuts.into_iter().skip(1));
    Ok(all)
}

pub fn positive_roots(f: &Poly<Integer>, budget: &Budget) -> Work<Vec<Root>> {
    Ok(isolate_between(f, bounds(f).into(), false, budget)?.roots)
}

/// Unless the cuts go into a certificate, the marks are positive.
fn isolate_between(
    f: &Poly<Integer>,
    marks: Vec<Rational>,
    is_certified: bool,
    budget: &Budget,
) -> Work<Isolation> {
    let shared = Arc::new(f.clone());
    // A polynomial in x² has half the degree there, but the checker counts in x.
    let is_even = !is_certified && f.coefficients().iter().skip(1).step_by(2).all(Ring::is_zero);
    let halved = is_even.then(|| Poly::new(f.coefficients().iter().step_by(2).cloned().collect()));
    let bound = |lower: &Rational, upper: &Rational| match &halved {
        Some(g) => sign_changes(g, &(lower * lower), &(upper * upper), budget),
        None => sign_changes(f, lower, upper, budget),
    };
    let mut found = Isolation { roots: Vec::new(), cuts: vec![marks[0].clone()] };
    // The upper ends of the intervals to come, the next one last, with any count that is known.
    let mut pending: Vec<(Rational, Option<i64>)> =
        marks.into_iter().skip(1).rev().map(|mark| (mark, None)).collect();
    while let Some((upper, known)) = pending.pop() {
        let lower = found.cuts[found.cuts.len() - 1].clone();
        let count = known.map_or_else(|| bound(&lower, &upper), Ok)?;
        if count <= 1 {
            found
                .roots
                .extend((count == 1).then(|| Root::new(shared.clone(), lower, upper.clone())));
            found.cuts.push(upper);
            continue;
        }
        let mut cut = middle(&lower, &upper);
        if value(f, &cut).is_zero() {
            // A cut just beside a root at a power of 2 would meet that power again and again.
            cut = (&lower + &upper) >> 1u32;
            while value(f, &cut).is_zero() {
                cut += (&upper - &cut) >> 4u32;
            }
        }
        // The halves have at most the whole's count together, and its parity.
        let left = bound(&lower, &cut)?;
        pending
            .extend([(upper, Some(count - left).filter(|&right| right <= 1)), (cut, Some(left))]);
    }
    Ok(found)
}

/// The ends are dyadic.
fn sign_changes(
    f: &Poly<Integer>,
    lower: &Rational,
    upper: &Rational,
    budget: &Budget,
) -> Work<i64> {
    // With x = 2ᵉy the ends are integers, and one of them is odd.
    let valuation = |x: &Rational| {
        x.numerator_ref()
            .trailing_zeros()
            .map(|zeros| zeros as i64 - x.denominator_ref().floor_log_base_2() as i64)
    };
    let exponent = [lower, upper].into_iter().filter_map(valuation).min().unwrap_or(0);
    let [start, width] = [lower.clone(), upper - lower].map(|x| fraction(&(x >> exponent)).0);
    let n = f.degree() as i64;
    budget.fit(
        f.coefficients().len(),
        f.bits() + n as u64 * (exponent.unsigned_abs() + start.bits() + width.bits()),
    )?;

    let mut g = f.map(|k, c| c << (exponent * k as i64 - exponent.min(0) * n)).into_coefficients();
    for low in 1..g.len() {
        budget.poll()?;
        for k in (low..g.len()).rev() {
            let (below, above) = g.split_at_mut(k);
            below[k - 1].add_mul_assign(&above[0], &start);
        }
    }
    let mut power = Integer::one();
    for c in &mut g {
        *c *= &power;
        power *= &width;
    }
    g.reverse();
    Ok(variations(Poly::new(g).shifted(budget)?.coefficients().iter().map(sign)))
}
