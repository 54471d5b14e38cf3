//! Many short polynomials at once, one to each vector lane, in hardware floats and with no bignum.
//!
//! This is the rounded Schur-Cohn recursion (`proofs/rounded.md`): with z·q = a - k·a* + e and
//! |k| ≤ 1, the row a exceeds ε all round the circle if q exceeds (1 + |k|)·ε + ‖e‖₁.
//!
//! # Rounding
//!
//! Let u = 2⁻⁵³, let A be the sum of the sizes of the first row, and G the product of the 1 + |k| so far.
//!
//! - k = a₀/aₘ is rounded from a quotient of size at most 1, so |k| ≤ 1. Where aₘ = 0 it is NaN,
//!   which fails the last test.
//! - An entry x - k·y errs by at most 2.01u·(|x| + |k|·|y|), fused or not. The constant term that is
//!   dropped is at most u·|a₀|. So a step has ‖e‖₁ ≤ 3.01u·(1 + |k|)·‖a‖₁, and ‖a‖₁ ≤ 1.001·G·A.
//! - The later steps multiply that by the rest of G. So all n steps add 3.1u·n·G·A to G·ε.
//! - A lies between 2⁻⁵⁰⁰ and 2⁶⁰⁰ after any Cayley map, and G ≤ 2⁶⁴, so nothing overflows. An
//!   underflow adds at most 2⁻¹⁰⁷⁴ to an entry or to k, which is far below u·A or u.
//! - The sums and products that form the bound err by less than 300u of it. The factor 4 in place
//!   of 3.1 covers that, and the factor 1.001 does for ε.

use pulp::{Arch, Simd, WithSimd};

use crate::model::options::Region;

pub const MOST_COEFFICIENTS: usize = 65;
/// The binomial coefficients of the Cayley map are exact in binary64 up to this degree.
const MOST_CONTINUOUS_DEGREE: usize = 40;
/// A multiple of every vector's length.
const LANES: usize = 8;
const UNIT: f64 = f64::EPSILON / 2.0;

/// Descending coefficients, each of which stands for any number that is near it.
#[derive(Clone, Copy)]
pub struct Uncertain<'a> {
    pub coefficients: &'a [f64],
    /// A bound on each one's error, as a share of its size.
    pub relative: f64,
    /// A bound on the sum of any further errors.
    pub absolute: f64,
}

/// Whether exact coefficients have their full degree, and are numbers.
pub fn takes(coefficients: &[f64]) -> bool {
    coefficients.first().is_some_and(|lead| *lead != 0.0)
        && coefficients.iter().all(|c| c.is_finite())
}

/// For each polynomial, the roots inside the region, if it is shown that all the polynomials that
/// it stands for have that count and no root on the boundary.
pub fn count_many(polynomials: &[Uncertain], region: &Region, arch: Arch) -> Vec<Option<usize>> {
    let mut order: Vec<usize> = (0..polynomials.len()).collect();
    let length = |index: usize| polynomials[index].coefficients.len();
    order.sort_by_key(|&index| length(index));
    let (mut found, mut image) = (vec![None; polynomials.len()], [0.0; MOST_COEFFICIENTS]);
    let mut rows = [[0.0; LANES]; MOST_COEFFICIENTS];
    for alike in order
        .chunk_by(|&a, &b| length(a) == length(b))
        .filter(|alike| (2..=MOST_COEFFICIENTS).contains(&length(alike[0])))
    {
        let length = length(alike[0]);
        let cayley = (*region == Region::Hurwitz).then(|| cayley_rows(length - 1));
        for group in alike.chunks(LANES) {
            let mut bounds = [f64::NAN; LANES];
            for (lane, &index) in group.iter().enumerate() {
                bounds[lane] =
                    on_circle(&polynomials[index], cayley.as_deref(), &mut image[..length])
                        .unwrap_or(f64::NAN);
                rows.iter_mut().zip(&image[..length]).for_each(|(row, &c)| row[lane] = c);
            }
            let (inside, slack) = arch.dispatch(Recursion { rows: &mut rows[..length], bounds });
            for (lane, &index) in group.iter().enumerate().filter(|&(lane, _)| slack[lane] > 0.0) {
                found[index] = Some(if *region == Region::Outside {
                    length - 1 - inside[lane] as usize
                } else {
                    inside[lane] as usize
                });
            }
        }
    }
    found
}

/// For each power k, the ascending coefficients of (z - 1)ᵏ·(z + 1)ⁿ⁻ᵏ, whose sizes add up to at most 2ⁿ.
fn cayley_rows(n: usize) -> Vec<Vec<f64>> {
    let times = |p: Vec<f64>, constant: f64| {
        (0..=p.len())
            .map(|j| {
                p.get(j).unwrap_or(&0.0) * constant + j.checked_sub(1).map_or(0.0, |below| p[below])
            })
            .collect()
    };
    (0..=n)
        .filter(|_| n <= MOST_CONTINUOUS_DEGREE)
        .map(|k| (0..n).fold(vec![1.0], |p, j| times(p, if j < k { -1.0 } else { 1.0 })))
        .collect()
}

/// Writes the ascending coefficients to test on the circle, and returns ε plus what the steps add.
///
/// On the half-plane, s = 2ᵉ·(z - 1)/(z + 1) is centred on the roots. The scaled coefficients are
/// exact, since they stay normal. A sum of n + 1 products errs by 1.01·(n + 1)·u of their sizes, so
/// the image errs by 2ⁿ·(relative + 1.01·(n + 1)·u)·Σ|scaled coefficient|.
fn on_circle(p: &Uncertain, cayley: Option<&[Vec<f64>]>, image: &mut [f64]) -> Option<f64> {
    let (n, power_of_two) = (image.len() - 1, |e: i64| f64::from_bits(((1023 + e) as u64) << 52));
    let total = |values: &[f64]| {
        Some(values.iter().map(|c| c.abs()).sum::<f64>())
            .filter(|total| (power_of_two(-500)..power_of_two(500)).contains(total))
    };
    let error = match cayley {
        None => {
            image.iter_mut().zip(p.coefficients.iter().rev()).for_each(|(entry, &c)| *entry = c);
            p.relative * total(image)? + p.absolute
        }
        Some(rows) => {
            let is_moderate =
                |c: &f64| *c == 0.0 || (power_of_two(-200)..power_of_two(200)).contains(&c.abs());
            let exponent = |c: f64| (c.to_bits() >> 52 & 0x7ff) as i64;
            if rows.is_empty()
                || p.absolute > 0.0
                || !p.coefficients.iter().all(is_moderate)
                || p.coefficients[0] * p.coefficients[n] == 0.0
            {
                return None;
            }
            let (e, mut sizes) =
                ((exponent(p.coefficients[n]) - exponent(p.coefficients[0])) / n as i64, 0.0);
            image.fill(0.0);
            for (k, (c, row)) in p.coefficients.iter().rev().zip(rows).enumerate() {
                let c = c * power_of_two(e * k as i64);
                image.iter_mut().zip(row).for_each(|(entry, binomial)| *entry += c * binomial);
                sizes += c.abs();
            }
            power_of_two(n as i64) * (p.relative + 1.01 * (n + 1) as f64 * UNIT) * sizes
        }
    };
    Some(1.001 * error + 4.0 * n as f64 * UNIT * total(image)?)
}

struct Recursion<'a> {
    /// Ascending.
    rows: &'a mut [[f64; LANES]],
    bounds: [f64; LANES],
}

impl WithSimd for Recursion<'_> {
    /// The roots inside, and by how much the last row exceeds its bound.
    type Output = ([f64; LANES], [f64; LANES]);

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (mut all_inside, mut all_slack) = ([0.0; LANES], [0.0; LANES]);
        let (n, one) = (self.rows.len() - 1, simd.splat_f64s(1.0));
        for vector in 0..LANES / S::F64_LANES {
            let (mut inside, mut orientation) = (simd.splat_f64s(0.0), one);
            let mut bound = S::as_simd_f64s(&self.bounds).0[vector];
            for m in (1..=n).rev() {
                let rows = &mut self.rows[n - m..];
                let (first, last) =
                    (S::as_simd_f64s(&rows[0]).0[vector], S::as_simd_f64s(&rows[m]).0[vector]);
                let mirror = simd.greater_than_f64s(simd.abs_f64s(first), simd.abs_f64s(last));
                let k = simd.div_f64s(
                    simd.select_f64s(mirror, last, first),
                    simd.select_f64s(mirror, first, last),
                );
                for j in 0..=m / 2 {
                    let (low, high) = (
                        S::as_simd_f64s(&rows[j]).0[vector],
                        S::as_simd_f64s(&rows[m - j]).0[vector],
                    );
                    let (x, y) =
                        (simd.select_f64s(mirror, high, low), simd.select_f64s(mirror, low, high));
                    S::as_mut_simd_f64s(&mut rows[j]).0[vector] =
                        simd.sub_f64s(x, simd.mul_f64s(k, y));
                    S::as_mut_simd_f64s(&mut rows[m - j]).0[vector] =
                        simd.sub_f64s(y, simd.mul_f64s(k, x));
                }
                // A mirrored row has m - inside roots inside, and each step takes one off.
                let gain = simd.select_f64s(mirror, simd.splat_f64s(m as f64 - 1.0), one);
                inside = simd.add_f64s(inside, simd.mul_f64s(orientation, gain));
                orientation = simd.select_f64s(mirror, simd.neg_f64s(orientation), orientation);
                bound = simd.mul_f64s(bound, simd.add_f64s(one, simd.abs_f64s(k)));
            }
            let last = simd.abs_f64s(S::as_simd_f64s(&self.rows[n]).0[vector]);
            S::as_mut_simd_f64s(&mut all_inside).0[vector] = inside;
            S::as_mut_simd_f64s(&mut all_slack).0[vector] = simd.sub_f64s(last, bound);
        }
        (all_inside, all_slack)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Method, Options};

    /// From reflection coefficients, some within a few ulps of ±1, or from clustered real roots. A
    /// half-plane's has one pair near the axis.
    fn polynomial() -> impl Strategy<Value = Vec<f64>> {
        let near_one =
            (0..54i32, any::<bool>(), any::<bool>()).prop_map(|(depth, above, negative)| {
                (1.0 + 0.5f64.powi(depth) * if above { 1.0 } else { -1.0 })
                    * if negative { -1.0 } else { 1.0 }
            });
        let numbers = prop::collection::vec(prop_oneof![4 => -1.2..1.2f64, 1 => near_one], 1..10);
        let scale = prop_oneof![6 => Just(1.0), 1 => (-300..300).prop_map(|e| 10f64.powi(e))];
        (numbers, 0..4u8, scale.clone(), scale).prop_map(|(numbers, kind, whole, last)| {
            let at = |a: &[f64], j: Option<usize>| j.and_then(|j| a.get(j)).copied().unwrap_or(0.0);
            let start = if kind == 3 { vec![1.0, numbers[0].abs() - 1.0, 3.0] } else { vec![1.0] };
            let mut a: Vec<f64> = numbers.iter().fold(start, |a, &k| {
                let entry = |j: usize| match kind {
                    0 | 1 => at(&a, Some(j)) + k * at(&a, a.len().checked_sub(j)),
                    2 => at(&a, Some(j)) - (numbers[0] + k * 1e-4) * at(&a, j.checked_sub(1)),
                    _ => at(&a, Some(j)) + (k + 1.0) * at(&a, j.checked_sub(1)),
                };
                (0..=a.len()).map(entry).collect()
            });
            a.iter_mut().for_each(|c| *c *= whole);
            a.last_mut().into_iter().for_each(|c| *c *= last);
            a.into_iter().map(|c| if c.is_finite() { c } else { 1e300 }).collect()
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 40, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn each_count_is_the_exact_one_with_vectors_and_without(
            all in prop::collection::vec(polynomial(), 60),
            region in prop::sample::select(vec![Region::Schur, Region::Hurwitz, Region::Outside]),
        ) {
            let inputs: Vec<_> = all.iter().map(|coefficients| Uncertain { coefficients, relative: 0.0, absolute: 0.0 }).collect();
            let found = count_many(&inputs, &region, Arch::new());
            prop_assert_eq!(&found, &count_many(&inputs, &region, Arch::Scalar));
            prop_assert!(found.iter().flatten().count() > 10);
            for (coefficients, inside) in all.iter().zip(found).filter_map(|(p, inside)| Some((p, inside?))) {
                let roots = crate::check(coefficients, &Options::new().region(region.clone()).method(Method::Bistritz)).unwrap().roots().unwrap();
                prop_assert_eq!((inside, 0), (roots.inside, roots.boundary), "{:?}", coefficients);
            }
        }
    }
}
