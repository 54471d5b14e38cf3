//! The time and the space that a computation may take.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::limits::{MAX_ENTRY_BITS, MAX_ROW_BITS};
use super::options::Options;
use crate::algebra::ring::Ring;

/// Why a computation ended without its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Timeout,
    Limit(String),
    /// More time would not help.
    Undecided(String),
}

pub type Work<T> = Result<T, Stop>;

/// What a computation is doing, for a progress line to show, and whether anyone still waits for it.
#[derive(Clone, Debug, Default)]
pub struct Status(Arc<(Mutex<String>, AtomicBool)>);

impl Status {
    pub fn doing(&self) -> String {
        self.0.0.lock().map(|doing| doing.clone()).unwrap_or_default()
    }

    pub fn abandon(&self) {
        self.0.1.store(true, Ordering::Relaxed);
    }
}

pub struct Budget {
    deadline: Option<Instant>,
    status: Status,
}

impl Budget {
    pub fn new(timeout: Option<Duration>) -> Self {
        Self {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            status: Status::default(),
        }
    }

    pub fn of(options: &Options) -> Self {
        Self { status: options.status.clone(), ..Self::new(options.timeout) }
    }

    /// The same budget, but for at most `time` from now.
    pub fn shortened(&self, time: Duration) -> Self {
        Self {
            deadline: [self.deadline, Self::new(Some(time)).deadline].into_iter().flatten().min(),
            status: self.status.clone(),
        }
    }

    pub fn left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn report(&self, doing: String) {
        if let Ok(mut status) = self.status.0.0.lock() {
            *status = doing;
        }
    }

    pub fn poll(&self) -> Work<()> {
        if self.status.0.1.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(Stop::Timeout);
        }
        Ok(())
    }

    /// Refuses a row of `length` entries of `bits` bits that would be too large to hold.
    pub fn fit(&self, length: usize, bits: u64) -> Work<()> {
        if bits > MAX_ENTRY_BITS || bits.saturating_mul(length as u64) > MAX_ROW_BITS {
            return Err(Stop::Limit(format!(
                "a row of {length} numbers of {bits} bits is over the limit of {MAX_ENTRY_BITS} \
                 bits in a number or {MAX_ROW_BITS} in a row"
            )));
        }
        self.poll()
    }

    /// Computes a row entry by entry, looking at the clock and the sizes as the work mounts up.
    pub fn row<R: Ring>(&self, length: usize, entry: impl Fn(usize) -> R) -> Work<Vec<R>> {
        const BITS_BETWEEN_LOOKS: u64 = 1 << 16;
        self.poll()?;
        let (mut row, mut unseen_bits) = (Vec::with_capacity(length), 0);
        for j in 0..length {
            let value = entry(j);
            unseen_bits += value.bits();
            if unseen_bits > BITS_BETWEEN_LOOKS {
                self.fit(length, value.bits())?;
                unseen_bits = 0;
            }
            row.push(value);
        }
        Ok(row)
    }
}
