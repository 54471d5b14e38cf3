//! The argument principle in hardware floats, in O(n log n) (`proofs/winding.md`).
//!
//! On each of N arcs, q(θ) = e^(-imθ)·p(e^(iθ)) is a Taylor polynomial T(t) = Σ cₖ·(it)ᵏ in
//! -1 ≤ t ≤ 1, up to a remainder. One Fourier transform, with a lane for each k, gives all the cₖ.
//! The arcs are halved until each piece keeps q in a disc that misses zero.
//!
//! # Rounding
//!
//! Let u = 2⁻⁵³. The coefficients are scaled to below 1, and their sizes add up to A ≥ 1/2. With
//! N ≥ 1.5·(n + 1), each |xⱼ| = |j - m|·π/N is at most 1.05. Let Wₖ = Σ |aⱼ|·|xⱼ|ᵏ/k!, so that
//! Σ Wₖ ≤ 3A and Σ k·Wₖ ≤ 3.1A.
//!
//! - No value exceeds 4A ≤ 2²⁰, so none overflows. Coefficients below 2⁻²⁰⁰ become zero, which
//!   with every underflow adds less than 2⁻¹⁷⁰ to a result.
//! - A coefficient has a relative error of 2u, and xⱼ one of 2u. So a weight aⱼ·xⱼᵏ/k! has at most
//!   (2 + 4k)·u ≤ 70u.
//! - The transform adds 700u·Wₖ to cₖ (see `fourier`). So cₖ is within 800u·Wₖ.
//! - Horner's rule adds 2u for each of 16 terms, so T(t) is within 850u·3A.
//! - The slope S = Σ k·(|re cₖ| + |im cₖ|) is within √2·850u·3.1A.
//!
//! These add up to less than 2¹³·u·A. The allowance is four times that, with twice the remainder,
//! so that the checker's more exact values pass the same test.

mod fourier;

use std::f64::consts::PI;

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;
use num_complex::Complex64;

use crate::algebra::dense::Poly;
use crate::algebra::ring::Scalar;
use crate::certificate::Stage;
use crate::count::run::Run;
use crate::model::budget::Work;
use fourier::{Lanes, TERMS};

/// Below this degree the rounded recursion is as quick, and it copes with more.
const LEAST_DEGREE: usize = 96;
/// Beyond this the transforms would pass the checker's limit on memory.
const MOST_DEGREE: usize = 43_000;
/// Beyond these, the roots are so near the circle that more precision serves better.
const MOST_PIECES_TO_AN_ARC: usize = 48;
const NARROWEST_PIECE: f64 = 1.0 / (1u64 << 44) as f64;
const ALLOWANCE: f64 = 1.0 / (1u64 << 38) as f64;

/// Counts p, unless it comes too near zero on the circle for binary64.
pub fn try_count<T: Scalar>(p: &Poly<T>, run: &mut Run) -> Work<bool> {
    let n = p.degree();
    if !(LEAST_DEGREE..=MOST_DEGREE).contains(&n) {
        return Ok(false);
    }
    run.budget.poll()?;
    let Some((inside, halvings, pieces)) = count(p, pulp::Arch::new()) else { return Ok(false) };
    run.remark(|| {
        let accepted = pieces.matches('0').count();
        format!("The polynomial avoids zero on each of {accepted} pieces of the circle, and winds {inside} times about it.")
    });
    run.stages.push(Stage::Winding { halvings, terms: TERMS as u32, pieces });
    run.tally.add(2 * inside - n as i64);
    Ok(true)
}

/// x/2ʷⁱᵈᵉˢᵗ, from its top 63 bits.
fn scaled(x: &Integer, widest: u64) -> f64 {
    let bits = x.significant_bits();
    if bits == 0 || widest - bits > 200 {
        return 0.0;
    }
    let dropped = bits.saturating_sub(63);
    let top = u64::try_from(&(x.unsigned_abs_ref() >> dropped)).unwrap_or(0) as f64;
    let size = top * f64::from_bits((1023 + dropped - widest) << 52);
    if *x < 0 { -size } else { size }
}

/// The roots inside, the halvings that make the arcs, and the pieces.
fn count<T: Scalar>(p: &Poly<T>, arch: pulp::Arch) -> Option<(i64, u32, String)> {
    let (n, widest) = (p.degree(), p.bits());
    let (arcs, middle) = ((3 * (n + 1)).div_ceil(2).next_power_of_two().max(8), n / 2);
    let (mut rows, mut total, mut remainder) = (vec![Lanes::default(); arcs], 0.0, 0.0);
    for (j, c) in p.coefficients().iter().enumerate() {
        let (a, x) = (
            Complex64::new(scaled(c.re(), widest), scaled(c.im(), widest)),
            PI / arcs as f64 * (j as f64 - middle as f64),
        );
        let (row, mut weight) = (&mut rows[fourier::place((j + arcs - middle) % arcs, arcs)], 1.0);
        for k in 0..TERMS {
            (row.re[k], row.im[k]) = (a.re * weight, a.im * weight);
            weight *= x / (k + 1) as f64;
        }
        total += a.l1_norm();
        remainder += a.l1_norm() * weight.abs();
    }
    fourier::transform(&mut rows, arch);

    let mut walk = Walk {
        allowance: ALLOWANCE * total + 2.0 * remainder,
        pieces: String::new(),
        first: None,
        last: None,
        half_turns: 0,
    };
    for row in &rows {
        let slope = (0..TERMS).map(|k| k as f64 * (row.re[k].abs() + row.im[k].abs())).sum();
        walk.cover(row, slope, 0.0, 1.0, MOST_PIECES_TO_AN_ARC * arcs)?;
    }
    walk.go_to(walk.first?);
    Some((middle as i64 + walk.half_turns / 2, arcs.ilog2(), walk.pieces))
}

struct Walk {
    allowance: f64,
    pieces: String,
    first: Option<Complex64>,
    last: Option<Complex64>,
    half_turns: i64,
}

impl Walk {
    /// The piece with the centre t, which is exact since the widths are powers of two.
    fn cover(
        &mut self,
        model: &Lanes,
        slope: f64,
        t: f64,
        half_width: f64,
        most: usize,
    ) -> Option<()> {
        let horner = |sum: Complex64, k: usize| {
            Complex64::new(model.re[k] - sum.im * t, model.im[k] + sum.re * t)
        };
        let value = (0..TERMS).rev().fold(Complex64::ZERO, horner);
        // The factor covers the roundings of this test. It also keeps each turn 10⁻³ short of half
        // a circle, so that the sign of a cross product is safe.
        let exceeds = |radius: f64| value.norm_sqr() > 1.000_001 * radius * radius;
        if exceeds(self.allowance + half_width * slope) {
            self.pieces.push('0');
            self.go_to(value);
            return Some(());
        }
        if !exceeds(2.0 * self.allowance)
            || half_width < NARROWEST_PIECE
            || self.pieces.len() > most
        {
            return None;
        }
        self.pieces.push('1');
        let half = half_width / 2.0;
        self.cover(model, slope, t - half, half, most)?;
        self.cover(model, slope, t + half, half, most)
    }

    fn go_to(&mut self, next: Complex64) {
        let is_upper = |w: Complex64| w.im > 0.0 || w.im == 0.0 && w.re > 0.0;
        if let Some(last) = self.last.filter(|&last| is_upper(last) != is_upper(next)) {
            // Between opposite quadrants the side turns by more than a right angle, and by less than
            // half a circle with that margin. So there the two products are not nearly equal.
            let upward = if is_upper(next) { 1 } else { -1 };
            self.half_turns += match (last.re > 0.0, next.re > 0.0) {
                (true, true) => upward,
                (false, false) => -upward,
                _ if last.re * next.im > last.im * next.re => 1,
                _ => -1,
            };
        }
        self.first.get_or_insert(next);
        self.last = Some(next);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::ring::Ring;
    use crate::count::{Request, count as exactly};
    use crate::model::budget::Budget;
    use crate::model::options::{Method, Region};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 300, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        /// A planted factor has roots within 2⁻ᵈᵉᵖᵗʰ of the circle, or on it, and may be squared.
        #[test]
        fn a_count_is_the_exact_one_with_vectors_and_without(
            others in prop::collection::vec((-1000..1000i64, prop_oneof![9 => Just(0u32), 1 => 0..2000u32]), 2..14),
            (depth, side, middle, power) in (0..60u32, -1..=1i64, -2..=2i64, 1..3usize),
        ) {
            let unit = Integer::one() << depth;
            let planted = Poly::new(vec![&unit + Integer::from(side), &unit * Integer::from(middle), unit]);
            let rest = Poly::new(others.iter().map(|&(c, shift)| Integer::from(c) << shift).chain([Integer::one()]).collect());
            let p = (0..power).fold(rest, |p, _| p.times(&planted));
            let coefficients: Vec<_> = p.coefficients().iter().map(Scalar::to_gaussian).collect();
            let request = Request { coefficients: &coefficients, denominator: Ring::one(), region: &Region::Schur, method: Method::Jury, table: false };
            let roots = exactly(&request, &Budget::new(None)).unwrap().roots;
            let found = count(&p, pulp::Arch::new());
            prop_assert_eq!(&found, &count(&p, pulp::Arch::Scalar));
            if let Some((inside, ..)) = found {
                prop_assert_eq!((inside as usize, 0), (roots.inside, roots.boundary));
            } else {
                prop_assert!(roots.boundary > 0 || depth > 3 || middle.abs() == 2 || power > 1);
            }
        }
    }
}
