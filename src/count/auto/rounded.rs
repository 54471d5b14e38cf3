//! The Schur-Cohn recursion in fixed point (`proofs/rounded.md`).
//!
//! With z·q = a - k·a* + e and |k| ≤ 1, the row a exceeds ε all round the circle if q exceeds
//! (1 + |k|)·ε + ‖e‖₁. The count holds once the last row, a constant, exceeds the bound so
//! carried. The rounding is the format's, bit for bit, so the checker finds the same rows.

use malachite::base::num::arithmetic::traits::FloorSqrt;
use malachite::{Integer, Rational};

use super::row::{BigRow, FixedPointRow};
use super::small;
use super::words::WordRow;
use crate::algebra::dense::Poly;
use crate::algebra::print;
use crate::algebra::ring::{Ring, Scalar, abs};
use crate::certificate::{Complex, RoundedStep, Stage};
use crate::count::run::Run;
use crate::model::budget::{Budget, Work};
use crate::model::number::{self, Number};
use crate::model::table::Row;

/// A word's worth of low bits is dropped once the error bound has this many.
const NOISE_BITS: u64 = 128;

/// Up to here the bound and the quotient of each step cost more than its row does.
const MOST_SMALL_DEGREE: usize = 128;

/// The precisions to try, in 64-bit words.
pub struct Ladder {
    words: u64,
}

impl Default for Ladder {
    fn default() -> Self {
        Self { words: 1 }
    }
}

impl Ladder {
    /// Ends for every regular polynomial, since the rows tend to the exact ones.
    pub fn climb<T: Scalar>(&mut self, p: &Poly<T>, run: &mut Run) -> Work<()> {
        while !self.try_next(p, run)? {}
        Ok(())
    }

    /// Counts p at the next precision, if that is enough.
    pub fn try_next<T: Scalar>(&mut self, p: &Poly<T>, run: &mut Run) -> Work<bool> {
        // One bit is for the sign, and one for the growth in a step.
        let (n, precision) = (p.degree(), 64 * self.words - 2);
        run.budget.fit(n + 1, precision)?;
        let shift = precision as i64 - p.bits() as i64;
        let scaled: Vec<T> = p.coefficients().iter().map(|c| c.map_parts(|x| x << shift)).collect();
        let attempt = match self.words {
            1 if T::REAL && n <= MOST_SMALL_DEGREE => Ok(small::recurse(
                &mut scaled.iter().map(|c| i64::try_from(c.re()).unwrap_or(0)).collect::<Vec<_>>(),
            )),
            1 if T::REAL => recurse::<T>(WordRow::<1>::new(&scaled), n, run.budget),
            2 if T::REAL => recurse::<T>(WordRow::<2>::new(&scaled), n, run.budget),
            3 if T::REAL => recurse::<T>(WordRow::<3>::new(&scaled), n, run.budget),
            4 if T::REAL => recurse::<T>(WordRow::<4>::new(&scaled), n, run.budget),
            6 if T::REAL => recurse::<T>(WordRow::<6>::new(&scaled), n, run.budget),
            8 if T::REAL => recurse::<T>(WordRow::<8>::new(&scaled), n, run.budget),
            _ => recurse(BigRow::new(scaled), n, run.budget),
        };
        let (steps, inside) = attempt?;
        let Some(inside) = inside else {
            // Bits are lost at a roughly even rate, so the steps that were made predict the need.
            let predicted = self.words * n as u64 * 9 / (8 * steps.len().max(1) as u64);
            self.words = predicted.clamp(self.words + (self.words / 2).max(1), 4 * self.words);
            self.words += u64::from(matches!(self.words, 5 | 7));
            return Ok(false);
        };
        record(&steps, precision, run)?;
        run.stages.push(Stage::Rounded { shift: shift as i32, steps });
        run.tally.add(2 * inside - n as i64);
        Ok(true)
    }
}

fn ceiling(value: Integer, bits: u32) -> Integer {
    -(-value >> bits)
}

/// The steps that could be made, and the number of roots inside if they prove it.
fn recurse<T: Scalar>(
    mut row: impl FixedPointRow<T>,
    n: usize,
    budget: &Budget,
) -> Work<(Vec<RoundedStep<Number>>, Option<i64>)> {
    let rounding = |length: usize| Integer::from(if T::REAL { length } else { 2 * length });
    let (mut error, mut inside, mut orientation) = (rounding(n + 1), 0, 1);
    let mut steps = Vec::with_capacity(n);
    for m in (1..=n).rev() {
        budget.poll()?;
        let (mut first, mut last) = row.ends();
        let mirror = first.norm() > last.norm();
        if mirror {
            row.mirror();
            (first, last) = (last.conj(), first.conj());
            inside += orientation * m as i64;
            orientation = -orientation;
        }
        if last.bits() < error.bits() {
            return Ok((steps, None));
        }

        let bits = last.bits() as u32 + 1;
        let (numerator, denominator) =
            if T::REAL { (first, last.re().clone()) } else { (first.times(&last), last.norm()) };
        let k = numerator.map_parts(|x| (x << bits) / &denominator);
        if !k.is_zero() {
            let size =
                if k.is_real() { abs(k.re()) } else { k.norm().floor_sqrt() + Integer::one() };
            if size.bits() > u64::from(bits) {
                return Ok((steps, None));
            }
            row.reflect(&k, bits, budget)?;
            error += ceiling(size * &error, bits) + rounding(m + 1);
        }
        let lost = row.pop_first();
        error += abs(lost.re()) + abs(lost.im());
        inside += orientation;

        let drop = if error.bits() > NOISE_BITS { 64 } else { u32::from(row.is_full()) };
        if drop > 0 {
            row.drop_bits(drop);
            error = ceiling(error, drop) + rounding(m);
        }
        steps.push(RoundedStep { mirror, k: number::complex(&k), bits, drop });
    }
    Ok((steps, (row.ends().0.norm() > &error * &error).then_some(inside)))
}

fn record(steps: &[RoundedStep<Number>], precision: u64, run: &mut Run) -> Work<()> {
    run.remark(|| format!(
        "The reflection coefficients of a {precision}-bit Schur-Cohn recursion, to 17 digits. The \
         bound on its rounding errors is below its last row, which proves the count."
    ));
    for (index, step) in steps.iter().enumerate() {
        run.row(|| {
            let part = |x: &Number| -> Rational { &x.0 >> step.bits };
            let k = match &step.k {
                Complex::Real(re) => print::rounded(&part(re), 17),
                Complex::Parts([re, im]) => print::sum(&[
                    print::rounded(&part(re), 17),
                    print::rounded(&part(im), 17) + "*i",
                ]),
            };
            Row::new(format!("k{}", steps.len() - index), [k]).note(if step.mirror {
                "of the mirrored row"
            } else {
                ""
            })
        })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn same_as_bignums<const N: usize>(coefficients: &[(i64, u64)]) -> Result<(), TestCaseError> {
        let width = 64 * N as u32 - 2;
        let widen = |&(high, low): &(i64, u64)| {
            (((Integer::from(high) << 256u32) + Integer::from(low) * Integer::from(u128::MAX / 3))
                << width)
                >> 319u32
        };
        let values: Vec<Integer> = coefficients.iter().map(widen).collect();
        let (mut words, mut big) = (WordRow::<N>::new(&values), BigRow::new(values.clone()));
        for (step, k) in values.iter().skip(1).enumerate() {
            if step % 3 == 0 {
                FixedPointRow::<Integer>::mirror(&mut words);
                big.mirror();
            }
            words.reflect(k, width + 1, &Budget::new(None)).unwrap();
            big.reflect(k, width + 1, &Budget::new(None)).unwrap();
            prop_assert_eq!(FixedPointRow::<Integer>::pop_first(&mut words), big.pop_first());
            let drop = if step % 5 == 4 && N > 1 {
                64
            } else {
                u32::from(FixedPointRow::<Integer>::is_full(&words))
            };
            if drop > 0 {
                FixedPointRow::<Integer>::drop_bits(&mut words, drop);
                big.drop_bits(drop);
            }
            prop_assert_eq!(words.ends(), big.ends());
        }
        Ok(())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn word_rows_round_as_bignum_rows_do(
            row in prop::collection::vec((prop_oneof![any::<i64>(), Just(i64::MIN), Just(i64::MAX), -1..2i64], any::<u64>()), 2..12)
        ) {
            same_as_bignums::<1>(&row)?;
            same_as_bignums::<2>(&row)?;
            same_as_bignums::<3>(&row)?;
            same_as_bignums::<4>(&row)?;
            same_as_bignums::<6>(&row)?;
            let mut words: Vec<i64> = row.iter().map(|(high, _)| high >> 1).collect();
            let general = WordRow::<1>::new(&words.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>());
            prop_assert_eq!(recurse::<Integer>(general, row.len() - 1, &Budget::new(None)).unwrap(), small::recurse(&mut words));
        }
    }
}
