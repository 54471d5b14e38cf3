//! Whether the digits that a console left out could change the verdict.
//!
//! Each printed number is moved by half a unit in its last place, and the moves of each
//! coefficient add up to a bound δₖ. That is exact for a list, and of first order where the numbers
//! multiply one another. The verdict stands if no change within δ puts a root on the boundary, or
//! if one root stays outside under every such change.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use crate::algebra::ring::Scalar;
use crate::count::perturbation;
use crate::input::Sheet;
use crate::locate;
use crate::model::answer::{Part, Univariate};
use crate::model::budget::{Budget, Work};
use crate::model::location::{Disc, Place, modulus_bounds};
use crate::model::options::{Numbers, Options, Region};
use crate::model::real::Digits;
use crate::model::system::{cleared, common_denominator};

/// More printed numbers than this are not moved one by one.
const MOST_NUMBERS: usize = 400;

pub fn warn(answer: &mut Univariate, sheet: &Sheet, budget: &Budget) {
    let Some((count, nudged)) = sheet.nudged().filter(|_| answer.whole.is_some()) else { return };
    let is_testable = count <= MOST_NUMBERS && answer.statement.region.is_standard();
    let effect = match is_testable.then(|| verdict_stands(answer, nudged, budget)) {
        Some(Ok(true)) => return,
        Some(Ok(false)) => "their last digits could change the verdict",
        _ if count <= MOST_NUMBERS => "--rounded tests whether their last digits matter",
        _ => "there are too many to test whether their last digits matter",
    };
    answer.statement.warnings.push(format!(
        "the numbers look like shortened output, and {effect}; export every digit, with mat2str(a, 17) in MATLAB or a.tolist() in Python"
    ));
}

fn size(value: &GaussianRational) -> Rational {
    (&value.real).abs() + (&value.imaginary).abs()
}

fn verdict_stands(
    answer: &Univariate,
    nudged: impl Iterator<Item = Sheet>,
    budget: &Budget,
) -> Work<bool> {
    // Rounding to a binary format would blur the moves.
    let options = Options { numbers: Numbers::Exact, ..answer.options.clone() };
    let own: Vec<_> = answer.parts.iter().map(Part::coefficients).collect();
    let mut bounds: Vec<Vec<Rational>> = own.iter().map(|p| vec![0.into(); p.len()]).collect();
    for sheet in nudged {
        budget.poll()?;
        let Some(plant) = sheet.plant(&options) else { return Ok(false) };
        for ((part, own), bound) in
            super::parts(&plant, budget)?.0.iter().zip(&own).zip(&mut bounds)
        {
            // A printed zero that moves may add a root at the origin, or one from infinity.
            let moved = part.coefficients();
            if moved.len() != own.len() {
                return Ok(false);
            }
            bound
                .iter_mut()
                .zip(moved.iter().zip(own))
                .for_each(|(bound, (new, old))| *bound += size(&(new - old)));
        }
    }
    let (region, mut counts_stand) = (&answer.statement.region, true);
    for ((part, p), bound) in answer.parts.iter().zip(&own).zip(&bounds) {
        if counts_are_safe(p, bound, region, budget)? {
            if part.count.as_ref().is_some_and(|count| count.roots.outside > 0) {
                return Ok(true);
            }
        } else if keeps_a_root_outside(part, p, bound, region, budget)? {
            return Ok(true);
        } else {
            counts_stand = false;
        }
    }
    Ok(counts_stand)
}

fn counts_are_safe(
    p: &[GaussianRational],
    bound: &[Rational],
    region: &Region,
    budget: &Budget,
) -> Work<bool> {
    if bound.iter().all(|bound| *bound == 0) {
        return Ok(true);
    }
    let exact_zeros =
        p.iter().zip(bound).take_while(|(c, bound)| size(c) == 0 && **bound == 0).count();
    let bound: Vec<GaussianRational> =
        bound[exact_zeros..].iter().cloned().map(Into::into).collect();
    let common = common_denominator(p.iter().chain(&bound));
    let bound: Vec<Integer> = cleared(&bound, &common).iter().map(|c| c.re().clone()).collect();
    Ok(perturbation::keeps_counts(&cleared(&p[exact_zeros..], &common), &bound, region, budget)?
        .is_some())
}

/// Every polynomial of degree n has a root within n·|p/p′| of any point.
fn keeps_a_root_outside(
    part: &Part,
    p: &[GaussianRational],
    bound: &[Rational],
    region: &Region,
    budget: &Budget,
) -> Work<bool> {
    let Some(count) = part.count.as_ref().filter(|count| count.roots.outside > 0) else {
        return Ok(false);
    };
    let location = locate::locate(
        std::slice::from_ref(part),
        region,
        count.roots,
        Digits { algebraic: 3, enclosure: 3 },
        budget,
    )?;
    let stays_outside = |disc: &&Disc| {
        let (z, modulus) = (&disc.centre, modulus_bounds(&disc.centre, 20)[1].clone());
        let (mut value, mut slope) = (GaussianRational::from(0), GaussianRational::from(0));
        let (mut value_error, mut slope_error) = (Rational::from(0), Rational::from(0));
        for (c, bound) in p.iter().zip(bound).rev() {
            (slope, slope_error) = (slope * z + &value, slope_error * &modulus + &value_error);
            (value, value_error) = (value * z + c, value_error * &modulus + bound);
        }
        let least_slope = &modulus_bounds(&slope, 20)[0] - slope_error;
        least_slope > 0
            && Place::of(
                z,
                &(Rational::from(p.len() - 1) * (size(&value) + value_error) / least_slope),
                region,
            ) == Place::Outside
    };
    Ok(location.ranked().iter().take(4).any(stays_outside))
}
