//! Sixteen fast Fourier transforms side by side, in vector lanes.
//!
//! # Rounding
//!
//! With u = 2⁻⁵³, a twiddle factor is within 32u of its root of unity. A complex product adds 3u of
//! its size, fused or not, and a sum 1.5u. So a stage multiplies each input's share in an output by
//! at most 1 ± 40u. After at most 17 stages, an output is within 700u·Σ|input|.
//!
//! No product is fused here, so that every machine finds the same pieces and writes the same bytes.

use std::f64::consts::TAU;

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};

/// A multiple of every vector's length.
pub const TERMS: usize = 16;

#[derive(Clone, Copy, Default)]
pub struct Lanes {
    pub re: [f64; TERMS],
    pub im: [f64; TERMS],
}

/// Where input j goes, among a power of two of them.
pub fn place(j: usize, length: usize) -> usize {
    j.reverse_bits() >> (usize::BITS - length.ilog2())
}

/// e^(2πi·j/length) for the upper half of the circle, where `length` is a power of two from 8 on.
///
/// The platform's sine has no proved accuracy, so the first octant comes from the series
/// s ← 1 + iθ/k·s. Its rest after 18 terms is below 2⁻⁶⁰. Each step errs by 3u·|s| ≤ 7u, later steps
/// scale that by θ/k, and θ errs by 2u. That is below 7u·e^(π/4) + 2u < 32u.
fn twiddles(length: usize) -> Vec<Complex64> {
    let by_series = |j: usize| {
        let angle = TAU / length as f64 * j as f64;
        (1..=18).rev().fold(Complex64::ONE, |s, k| {
            let step = angle / f64::from(k);
            Complex64::new(1.0 - s.im * step, s.re * step)
        })
    };
    let mut all: Vec<Complex64> = (0..=length / 8).map(by_series).collect();
    for j in (0..length / 8).rev() {
        all.push(Complex64::new(all[j].im, all[j].re));
    }
    for j in 1..length / 4 {
        all.push(Complex64::new(-all[j].im, all[j].re));
    }
    all
}

/// Turns inputs xⱼ at their places into the sums Σ xⱼ·e^(2πi·aj/length), in the order of a.
pub fn transform(rows: &mut [Lanes], arch: Arch) {
    arch.dispatch(Stages { twiddles: &twiddles(rows.len()), rows });
}

struct Stages<'a> {
    rows: &'a mut [Lanes],
    twiddles: &'a [Complex64],
}

impl WithSimd for Stages<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let length = self.rows.len();
        for stage in 0..length.ilog2() {
            for block in self.rows.chunks_exact_mut(2 << stage) {
                let (even, odd) = block.split_at_mut(1 << stage);
                for (j, (even, odd)) in even.iter_mut().zip(odd).enumerate() {
                    let w = self.twiddles[j * (length >> (stage + 1))];
                    let (cos, sin) = (simd.splat_f64s(w.re), simd.splat_f64s(w.im));
                    let (a, b) =
                        (S::as_mut_simd_f64s(&mut even.re).0, S::as_mut_simd_f64s(&mut even.im).0);
                    let (x, y) =
                        (S::as_mut_simd_f64s(&mut odd.re).0, S::as_mut_simd_f64s(&mut odd.im).0);
                    for k in 0..TERMS / S::F64_LANES {
                        let re = simd.sub_f64s(simd.mul_f64s(x[k], cos), simd.mul_f64s(y[k], sin));
                        let im = simd.add_f64s(simd.mul_f64s(x[k], sin), simd.mul_f64s(y[k], cos));
                        (x[k], y[k]) = (simd.sub_f64s(a[k], re), simd.sub_f64s(b[k], im));
                        (a[k], b[k]) = (simd.add_f64s(a[k], re), simd.add_f64s(b[k], im));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_twiddles_are_roots_of_unity() {
        let all = twiddles(4096);
        assert_eq!(all.len(), 2048);
        for (j, w) in all.iter().enumerate() {
            let (sin, cos) = (TAU / 4096.0 * j as f64).sin_cos();
            assert!((w - Complex64::new(cos, sin)).l1_norm() < 8.0 * f64::EPSILON, "{j}");
        }
    }
}
