//! Algebraic numbers made from others, and the roots of several polynomials within an interval.

use std::cmp::Ordering;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{CheckedLogBase2, Pow};
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use super::{Root, isolate, positive_roots, split_small_factors};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::resultant::resultant;
use crate::algebra::ring::{Ring, fraction};
use crate::algebra::sparse::Sparse;
use crate::model::budget::{Budget, Stop, Work};

fn normalized(f: Poly<Integer>) -> Poly<Integer> {
    let f = f.primitive().0;
    if f.lead() < 0 { f.negated() } else { f }
}

/// Primitive, with a positive leading coefficient. The degree of f is positive.
fn square_free(f: &Poly<Integer>, budget: &Budget) -> Work<Poly<Integer>> {
    Ok(normalized(gcd(f, &f.derivative(), budget)?.1))
}

pub fn value_at(f: &Poly<Integer>, x: &Rational) -> Rational {
    let (top, n) = (super::value(f, x), f.degree() as u64);
    match x.denominator_ref().checked_log_base_2() {
        Some(shift) => Rational::from(top) >> (n * shift),
        None => Rational::from_integers(top, x.denominator_ref().pow(n).into()),
    }
}

/// A polynomial with the sign of top/bottom - bound, where bottom is positive.
pub fn excess(top: &Poly<Integer>, bottom: &Poly<Integer>, bound: &Rational) -> Poly<Integer> {
    let (p, q) = fraction(bound);
    top.scaled(&q).minus(&bottom.scaled(&p))
}

impl Root {
    /// The same number, exact if it is rational, and with its minimal polynomial if that is quadratic.
    pub fn simplified(mut self, budget: &Budget) -> Work<Self> {
        if self.is_exact() {
            return Ok(Self::rational(self.lower));
        }
        for factor in split_small_factors(normalized(self.poly.as_ref().clone()), budget)? {
            if self.is_root_of(&factor, budget)? {
                return Ok(Self::new(Arc::new(factor), self.lower, self.upper));
            }
        }
        Ok(self)
    }

    /// top/bottom at this number, simplified. There bottom is positive.
    pub fn ratio(
        &mut self,
        top: &Poly<Integer>,
        bottom: &Poly<Integer>,
        budget: &Budget,
    ) -> Work<Self> {
        if self.is_exact() {
            return Ok(Self::rational(value_at(top, &self.lower) / value_at(bottom, &self.lower)));
        }
        let leads = Rational::from_integers(top.lead(), bottom.lead());
        if excess(top, bottom, &leads).is_zero() {
            return Ok(Self::rational(leads));
        }
        // At another root both may vanish, which would make the resultant zero.
        let f = gcd(&self.poly, bottom, budget)?.1;
        let constants: Vec<Sparse> =
            f.coefficients().iter().cloned().map(Sparse::from_integer).collect();
        let linear = |k| Sparse::from_dense(&Poly::new(vec![-top.at(k), bottom.at(k)]), 0);
        let graph: Vec<Sparse> = (0..=top.degree().max(bottom.degree())).map(linear).collect();
        let values = square_free(&resultant(&constants, &graph, budget)?.to_dense(0), budget)?;
        for candidate in isolate(&values, budget)?.roots {
            let mut side = |bound: &Rational| self.sign_of(&excess(top, bottom, bound), budget);
            if side(&candidate.upper)? <= 0 {
                return candidate.simplified(budget);
            }
        }
        Err(Stop::Undecided("an algebraic number was not found among its conjugates".to_owned()))
    }

    /// Of a simplified number that is not negative. The result is simplified too.
    pub fn square_root(mut self, budget: &Budget) -> Work<Self> {
        if self.is_exact() && self.lower == 0 {
            return Ok(self);
        }
        let f = self.poly.as_ref().clone().over_power(self.poly.zeros_at_origin());
        let spread = f.coefficients().iter().flat_map(|c| [c.clone(), Integer::zero()]);
        for candidate in positive_roots(&Poly::new(spread.collect()), budget)? {
            if self
                .compare(&mut Self::rational(&candidate.upper * &candidate.upper), budget)?
                .is_le()
            {
                // The square of a quadratic irrational has degree 2 at most.
                return if f.degree() <= 2 { candidate.simplified(budget) } else { Ok(candidate) };
            }
        }
        Err(Stop::Undecided("a square root was not found among its conjugates".to_owned()))
    }
}

/// The distinct roots in [low, high], ascending, each with the index of a polynomial that has it.
/// `low` is not negative, and the zero polynomial counts as having no root.
pub fn roots_within(
    list: &[Poly<Integer>],
    low: &Rational,
    high: Option<&Rational>,
    budget: &Budget,
) -> Work<Vec<(usize, Root)>> {
    let mut found: Vec<(usize, Root)> = Vec::new();
    for (index, f) in list.iter().enumerate().filter(|(_, f)| f.degree() > 0) {
        let (at_origin, rest) = (f.at(0) == 0, f.clone().over_power(f.zeros_at_origin()));
        let positive = if rest.degree() > 0 {
            positive_roots(&square_free(&rest, budget)?, budget)?
        } else {
            Vec::new()
        };
        'roots: for mut root in
            at_origin.then(|| Root::rational(0.into())).into_iter().chain(positive)
        {
            for (end, side) in [(Some(low), Ordering::Less), (high, Ordering::Greater)] {
                match end
                    .map(|end| root.compare(&mut Root::rational(end.clone()), budget))
                    .transpose()?
                    .zip(end)
                {
                    Some((Ordering::Equal, end)) => root = Root::rational(end.clone()),
                    Some((order, _)) if order == side => continue 'roots,
                    _ => {}
                }
            }
            let (mut first, mut last) = (0, found.len());
            while first < last {
                let middle = first.midpoint(last);
                match found[middle].1.compare(&mut root, budget)? {
                    Ordering::Less => first = middle + 1,
                    Ordering::Greater => last = middle,
                    Ordering::Equal => continue 'roots,
                }
            }
            found.insert(first, (index, root));
        }
    }
    Ok(found)
}

/// A short rational in each open gap that the roots leave in [low, high].
pub fn samples_between(
    roots: &[(usize, Root)],
    low: &Rational,
    high: Option<&Rational>,
    budget: &Budget,
) -> Work<Vec<Rational>> {
    let last = roots.last().map_or(low, |(_, root)| &root.upper);
    let high = high.cloned().unwrap_or_else(|| (last + Rational::from(1)) << 1u32);
    let inner = roots.iter().map(|(_, root)| root.clone());
    let mut ends: Vec<Root> = [Root::rational(low.clone())]
        .into_iter()
        .chain(inner)
        .chain([Root::rational(high)])
        .collect();
    ends.dedup_by(|a, b| a.is_exact() && b.is_exact() && a.lower == b.lower);
    let count = ends.len();
    let sample = |k: usize| {
        let (before, after) = ends.split_at_mut(k);
        let (before, after) = (&mut before[k - 1], &mut after[0]);
        before.separate(after, budget)?;
        let quarter = (&after.lower - &before.upper) >> 2u32;
        Ok(Rational::simplest_rational_in_closed_interval(
            &(&before.upper + &quarter),
            &(&after.lower - quarter),
        ))
    };
    (1..count).map(sample).collect()
}
