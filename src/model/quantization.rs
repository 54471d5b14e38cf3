//! The answer to `quantize`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use malachite::{Integer, Rational};

use super::answer::Count;
use super::error::Error;
use super::number::Number;
use super::options::Options;
use super::proof::{Unchecked, unchecked, write_checked};
use super::statement::Statement;
use crate::certificate::{Claim, CountVerdict, Lengths, Problem, Proof, Rounding, Stage, Words};

/// The coefficients to round.
#[derive(Clone, Debug)]
pub struct Design {
    /// Ascending coefficients. A direct form is one section.
    pub sections: Vec<Vec<Rational>>,
    pub is_cascade: bool,
    pub statement: Statement,
}

/// One polynomial at one fraction length.
#[derive(Clone, Debug)]
pub struct Word {
    pub bits: u32,
    /// Ascending.
    pub integers: Vec<Integer>,
    /// `None` if they are all zero.
    pub count: Option<Count>,
}

/// One polynomial at every length.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub unrounded: Count,
    /// Consecutive lengths.
    pub words: Vec<Word>,
    /// For a stable design, the proof for all longer words.
    pub tail: Option<Vec<Stage<Number>>>,
}

/// The result of [`quantize`](crate::quantize). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Quantization {
    pub(crate) design: Design,
    pub(crate) options: Options,
    pub(crate) sections: Vec<Sweep>,
    /// The product of several sections.
    pub(crate) direct_form: Option<Sweep>,
}

impl Design {
    pub fn to_problem(&self, rounding: Rounding, bits: &RangeInclusive<u32>) -> Problem<Number> {
        Problem::Quantize {
            sections: self
                .sections
                .iter()
                .map(|section| section.iter().rev().cloned().map(Number).collect())
                .collect(),
            region: (&self.statement.region).into(),
            rounding,
            bits: [*bits.start(), *bits.end()],
        }
    }
}

impl Word {
    pub fn is_stable(&self) -> bool {
        self.count.as_ref().is_some_and(|count| count.verdict == CountVerdict::Stable)
    }
}

impl Sweep {
    pub fn word(&self, bits: u32) -> Option<&Word> {
        self.words.get(bits.checked_sub(self.words[0].bits)? as usize)
    }

    pub fn lengths(&self, options: &Options) -> Lengths {
        let failing = || self.words.iter().filter(|word| !word.is_stable()).map(|word| word.bits);
        Lengths {
            failing_bits: failing().filter(|bits| options.bits.contains(bits)).collect(),
            safe_from: self
                .tail
                .as_ref()
                .map(|_| failing().next_back().map_or(self.words[0].bits, |last| last + 1)),
        }
    }

    fn proof(&self) -> Words<Number> {
        let stages =
            |word: &Word| word.count.as_ref().map_or(Vec::new(), |count| count.stages.clone());
        Words {
            design: self.unrounded.stages.clone(),
            lengths: self.words.iter().map(stages).collect(),
            tail: self.tail.clone(),
        }
    }
}

impl Quantization {
    pub(crate) fn rounding(&self) -> super::options::Rounding {
        self.options.rounding.unwrap_or_default()
    }

    /// The lengths among [`Options::bits`] at which the rounded design is not stable, ascending.
    pub fn failing_bits(&self) -> Vec<u32> {
        let failing =
            self.sections.iter().flat_map(|sweep| sweep.lengths(&self.options).failing_bits);
        failing.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The least length from which every length is stable, those beyond [`Options::bits`] too.
    /// `None` if the design is not stable before rounding.
    pub fn safe_from(&self) -> Option<u32> {
        self.sections
            .iter()
            .try_fold(0, |latest, sweep| Some(sweep.lengths(&self.options).safe_from?.max(latest)))
    }

    /// Sentences on what may not be as the caller meant it. Their wording may change.
    pub fn warnings(&self) -> &[String] {
        &self.design.statement.warnings
    }

    /// The certificate as JSON text, once the checker has accepted it.
    ///
    /// # Errors
    /// The proof is over one of the checker's limits.
    pub fn certificate(&self) -> Result<String, Error> {
        write_checked(&self.unchecked())
    }

    pub(crate) fn unchecked(&self) -> Unchecked {
        let lengths = |sweep: &Sweep| sweep.lengths(&self.options);
        unchecked(
            self.design.to_problem(self.rounding().into(), &self.options.bits),
            Claim::Quantize {
                whole: Lengths { failing_bits: self.failing_bits(), safe_from: self.safe_from() },
                sections: self.sections.iter().map(lengths).collect(),
                direct_form: self.direct_form.as_ref().map(lengths),
            },
            Proof::Quantize {
                sections: self.sections.iter().map(Sweep::proof).collect(),
                direct_form: self.direct_form.as_ref().map(Sweep::proof),
            },
        )
    }
}
