//! `quantize`: at which fraction lengths is a design stable (`proofs/quantize.md`)?
//!
//! Stability is not monotone in the length, so each is counted, up to one from which no rounding
//! can move a root onto the boundary.

mod design;

use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};
use rayon::prelude::*;

pub use design::read;

use crate::algebra::ring::{Ring, Scalar, sign};
use crate::certificate::{CountVerdict, Stage};
use crate::count::{count_auto, perturbation};
use crate::input::Input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::limits::{MAX_FRACTION_BITS, MAX_TAIL_BITS};
use crate::model::number::Number;
use crate::model::options::{Options, Region, Rounding};
use crate::model::quantization::{Quantization, Sweep, Word};
use design::Integral;

/// A longer cascade is not also tried in direct form, unless that structure is asked for.
const MOST_COMPARED_DEGREE: usize = 40;

/// Rounds the coefficients to each number of fraction bits in [`Options::bits`], and finds the
/// lengths that are not stable.
///
/// ```
/// let options = stabcert::Options::new().region(stabcert::Region::Schur);
/// assert_eq!(stabcert::quantize("[1, 0.1, 0.9998]", &options)?.safe_from(), Some(12));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read or is not a real polynomial, transfer function or cascade, a limit is
/// passed, or the time runs out.
pub fn quantize<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Quantization, Error> {
    if options.bits.is_empty() {
        return Err(Error::input("the range of --bits is empty"));
    }
    if *options.bits.end() > MAX_FRACTION_BITS {
        return Err(Error::limit(format!("--bits is over the limit of {MAX_FRACTION_BITS}")));
    }
    let budget = &Budget::of(options);
    let design = read(input.into(), options, None, budget)?;
    let (region, integral) = (
        &design.statement.region,
        design.sections.iter().map(|section| Integral::of(section)).collect::<Vec<_>>(),
    );
    let sections = integral
        .iter()
        .map(|section| sweep(section, region, options, budget))
        .collect::<Work<_>>()?;
    let degree: usize = design.sections.iter().map(|section| section.len() - 1).sum();
    let is_compared =
        integral.len() > 1 && degree <= MOST_COMPARED_DEGREE && options.structure.is_none();
    let direct_form = is_compared
        .then(|| sweep(&Integral::product(&integral, budget)?, region, options, budget))
        .transpose()?;
    Ok(Quantization { design, options: options.clone(), sections, direct_form })
}

fn round(x: Rational, rounding: Rounding) -> Integer {
    let (half, to) = (Rational::from_signeds(1, 2), |x: Rational, direction| {
        Integer::rounding_from(x, direction).0
    });
    match rounding {
        Rounding::Nearest => to(x, RoundingMode::Nearest),
        Rounding::HalfAway => {
            Integer::from(sign(&to(x.clone(), RoundingMode::Up)))
                * to(x.abs() + half, RoundingMode::Floor)
        }
        Rounding::HalfUp => to(x + half, RoundingMode::Floor),
        Rounding::Floor => to(x, RoundingMode::Floor),
        Rounding::Ceiling => to(x, RoundingMode::Ceiling),
        Rounding::TowardZero => to(x, RoundingMode::Down),
    }
}

fn sweep(design: &Integral, region: &Region, options: &Options, budget: &Budget) -> Work<Sweep> {
    let unrounded = count_auto(&design.integers, region, budget)?;

    let (end, tail) = match unrounded.verdict {
        CountVerdict::Stable => tail(design, options.bits.end() + 1, region, budget)
            .map(|(bits, stages)| (bits, Some(stages)))?,
        _ => (options.bits.end() + 1, None),
    };
    let word = |bits: u32| {
        let scaled = |c: &GaussianInteger| {
            Rational::from_integers(c.re() << bits, design.denominator.clone())
        };
        let integers: Vec<Integer> = design
            .integers
            .iter()
            .map(|c| round(scaled(c), options.rounding.unwrap_or_default()))
            .collect();
        let coefficients: Vec<_> = integers.iter().map(Scalar::to_gaussian).collect();
        let count = integers
            .iter()
            .any(|c| *c != 0)
            .then(|| count_auto(&coefficients, region, budget))
            .transpose()?;
        Ok(Word { bits, integers, count })
    };
    let words =
        ((*options.bits.start()).min(1)..end).into_par_iter().map(word).collect::<Work<_>>()?;
    Ok(Sweep { unrounded, words, tail })
}

/// A length of at least `bits` from which every word is stable, and the proof.
fn tail(
    design: &Integral,
    mut bits: u32,
    region: &Region,
    budget: &Budget,
) -> Work<(u32, Vec<Stage<Number>>)> {
    let proof = |bits: u32| {
        let p: Vec<_> = design.integers.iter().map(|c| c.map_parts(|x| x << bits)).collect();
        // A coefficient that this length holds exactly is held by every longer one.
        let unit = |c: &GaussianInteger| {
            if c.re().divisible_by(&design.denominator) {
                Integer::zero()
            } else {
                design.denominator.clone()
            }
        };
        perturbation::keeps_counts(&p, &p.iter().map(unit).collect::<Vec<_>>(), region, budget)
    };
    while bits <= MAX_TAIL_BITS {
        if let Some(stages) = proof(bits)? {
            return Ok((bits, stages));
        }
        bits += bits / 2 + 4;
    }
    Err(Stop::Limit(format!(
        "the roots are so near the boundary that `safe_from` is over the limit of {MAX_TAIL_BITS} bits"
    )))
}
