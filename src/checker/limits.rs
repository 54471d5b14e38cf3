//! Bounds on what a certificate may ask of the checker. They count operations and not seconds,
//! so that every machine gives the same result.

use std::cell::Cell;

use super::{Checked, Rejection};

/// The size in bytes of the largest certificate that [`verify`](super::verify) reads.
pub const MAX_CERTIFICATE_BYTES: usize = 64 << 20;
/// A parsed value takes far more memory than its text.
pub(super) const MAX_JSON_VALUES: usize = 1 << 22;
pub(super) const MAX_DIGITS: usize = 1_000_000;
/// The longest shift, and the most bits of precision.
pub(super) const MAX_SHIFT: u128 = 4_000_000;
pub(super) const MAX_COEFFICIENTS: usize = 1 << 17;
pub(super) const MAX_MATRIX_ORDER: usize = 512;
pub(super) const MAX_FRACTION_BITS: u32 = 1 << 14;
pub(super) const MAX_PARAMETERS: usize = 100;
pub(super) const MAX_PIECES: usize = 8;
pub(super) const MAX_NAME_BYTES: usize = 64;
pub(super) const MAX_FACTORS: usize = 2000;
pub(super) const MAX_EXPONENT: u32 = 1 << 17;
/// Fractional orders and delays: a fraction, a ball, the terms of a function, those of a series or a
/// degree in the parameters, the open cells of a tree, and the crossings of a range.
pub(super) const MAX_RATIO_BITS: u128 = 1 << 16;
pub(super) const MAX_BALL_BITS: u128 = 1 << 14;
pub(super) const MAX_SUMMANDS: u128 = 1 << 16;
pub(super) const MAX_SERIES: u128 = 64;
pub(super) const MAX_DEPTH: u128 = 1 << 13;
pub(super) const MAX_CROSSINGS: u128 = 1 << 16;
/// 64-bit words in one polynomial or matrix: 256 MiB.
const MAX_WORDS: u128 = 1 << 25;
/// Products of two 64-bit words, as schoolbook multiplication counts them.
const MAX_WORK: u128 = 1 << 39;

pub(super) fn within(amount: u128, limit: u128, what: &str) -> Checked<()> {
    if amount > limit {
        return Err(Rejection::limit(format!("over the checker's limit of {limit} {what}")));
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct Meter(Cell<u128>);

impl Meter {
    /// Refuses ahead of time work that would pass the limit, or a result that would not fit.
    pub fn afford(&self, work: u128, words: u128) -> Checked<()> {
        within(words, MAX_WORDS, "words in one polynomial or matrix")?;
        within(self.0.get().saturating_add(work), MAX_WORK, "word operations")
    }

    pub fn charge(&self, work: u128, words: u128) -> Checked<()> {
        self.afford(work, words)?;
        self.0.set(self.0.get() + work);
        Ok(())
    }
}
