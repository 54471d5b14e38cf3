//! From the problem's rational coefficients to its characteristic polynomial over ℤ[i].

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::limits::{MAX_COEFFICIENTS, within};
use super::number::{self, Fraction, Gaussian};
use super::{Checked, Meter, Rejection, require};
use crate::certificate::{Complex, Numeral, System};

/// Ascending coefficients, not all zero, with a zero on top for each root at infinity.
pub fn characteristic(system: &System<Complex<Numeral>>, meter: &Meter) -> Checked<Vec<Gaussian>> {
    let coefficients = match system {
        System::Polynomial { coefficients } => cleared(&read(coefficients)?, meter)?,
        System::TransferFunction { numerator, denominator } => {
            read(numerator)?;
            cleared(&read(denominator)?, meter)?
        }
        System::Feedback { numerator, denominator } => {
            let mut sum = cleared(&[read(numerator)?, read(denominator)?].concat(), meter)?;
            let denominator = sum.split_off(numerator.len());
            require!(!denominator.iter().all(Zero::is_zero), "the loop's denominator is zero");
            sum.resize(sum.len().max(denominator.len()), Gaussian::zero());
            for (total, term) in sum.iter_mut().zip(denominator) {
                *total = term + &*total;
            }
            sum
        }
        System::Matrix { .. } => return Err(misplaced_matrix()),
    };
    require!(!coefficients.iter().all(Zero::is_zero), "the characteristic polynomial is zero");
    Ok(coefficients)
}

pub fn misplaced_matrix() -> Rejection {
    Rejection::new("only a family in one variable has a matrix as its system")
}

/// Ascending pairs of real and imaginary parts.
pub fn read(descending: &[Complex<Numeral>]) -> Checked<Vec<[Fraction; 2]>> {
    require!(!descending.is_empty(), "a list of coefficients is empty");
    within(descending.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
    descending.iter().rev().map(parts).collect()
}

pub fn parts(number: &Complex<Numeral>) -> Checked<[Fraction; 2]> {
    match number {
        Complex::Real(re) => Ok([number::fraction(re)?, (BigInt::zero(), BigInt::one())]),
        Complex::Parts([re, im]) => Ok([number::fraction(re)?, number::fraction(im)?]),
    }
}

/// The numbers times the least common multiple of the denominators as written.
pub fn cleared(numbers: &[[Fraction; 2]], meter: &Meter) -> Checked<Vec<Gaussian>> {
    let words = |value: &BigInt| u128::from(value.bits() / 64 + 1);
    let mut common = BigInt::one();
    for (numerator, denominator) in numbers.iter().flatten() {
        let work = words(&common) * (words(numerator) + words(denominator));
        meter.charge(work, numbers.len() as u128 * words(&common))?;
        let rest = &common % denominator;
        if !rest.is_zero() {
            // The library's gcd works a bit at a time, so one division first shortens it.
            meter.charge(64 * words(&rest) * words(&rest), 0)?;
            let shorter = denominator % &rest;
            common *= denominator / rest.gcd(&shorter);
        }
    }
    let scale = |(numerator, denominator): &Fraction| {
        let work = words(&common) * (words(numerator) + words(denominator));
        meter.charge(work, numbers.len() as u128 * words(&common))?;
        Ok(numerator * (&common / denominator))
    };
    numbers.iter().map(|[re, im]| Ok(Gaussian::new(scale(re)?, scale(im)?))).collect()
}

/// The same integers, and the multiple itself.
pub fn with_denominator(
    mut numbers: Vec<[Fraction; 2]>,
    meter: &Meter,
) -> Checked<(Vec<Gaussian>, BigInt)> {
    numbers.push([1, 0].map(|part| (part.into(), BigInt::one())));
    let mut integers = cleared(&numbers, meter)?;
    let denominator = integers.pop().map_or_else(BigInt::one, |last| last.re);
    Ok((integers, denominator))
}
