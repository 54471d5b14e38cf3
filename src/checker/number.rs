//! Integers and Gaussian integers, and their strict decimal spelling.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::limits::{MAX_DIGITS, within};
use super::{Checked, Meter, Rejection, require};
use crate::certificate::{Complex, Numeral};

pub type Gaussian = num_complex::Complex<BigInt>;

/// A numerator and a positive denominator.
pub type Fraction = (BigInt, BigInt);

pub fn real(value: impl Into<BigInt>) -> Gaussian {
    Gaussian::new(value.into(), BigInt::zero())
}

pub fn sign(value: &BigInt) -> i64 {
    match value.sign() {
        Sign::Minus => -1,
        Sign::NoSign => 0,
        Sign::Plus => 1,
    }
}

/// The product, without the copies that the `*` operator makes.
pub fn times(a: &Gaussian, b: &Gaussian) -> Gaussian {
    if a.im.is_zero() && b.im.is_zero() {
        return real(&a.re * &b.re);
    }
    Gaussian::new(&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re)
}

/// An upper bound on the modulus.
pub fn magnitude(value: &Gaussian) -> BigInt {
    value.re.abs() + value.im.abs()
}

/// The storage of a number, with an allowance for the fixed cost of touching it.
pub fn words(value: &Gaussian) -> u128 {
    u128::from((value.re.bits() + value.im.bits()) / 64 + 8)
}

pub fn divide_exactly(value: &Gaussian, divisor: &BigInt) -> Checked<Gaussian> {
    require!(!divisor.is_zero(), "the divisor is zero");
    let ((re, re_rest), (im, im_rest)) = (value.re.div_rem(divisor), value.im.div_rem(divisor));
    require!(re_rest.is_zero() && im_rest.is_zero(), "the division leaves a remainder");
    Ok(Gaussian::new(re, im))
}

pub fn integer(numeral: &Numeral) -> Checked<BigInt> {
    parse_integer(&numeral.0)
}

pub fn positive(numeral: &Numeral) -> Checked<BigInt> {
    let value = integer(numeral)?;
    require!(value.is_positive(), "a scale or divisor is not positive");
    Ok(value)
}

pub fn gaussian(number: &Complex<Numeral>) -> Checked<Gaussian> {
    Ok(match number {
        Complex::Real(re) => real(integer(re)?),
        Complex::Parts([re, im]) => Gaussian::new(integer(re)?, integer(im)?),
    })
}

pub fn fraction(numeral: &Numeral) -> Checked<Fraction> {
    let Some((numerator, denominator)) = numeral.0.split_once('/') else {
        return Ok((integer(numeral)?, BigInt::one()));
    };
    let denominator = parse_integer(denominator)?;
    require!(denominator.is_positive(), "a denominator is not positive");
    Ok((parse_integer(numerator)?, denominator))
}

/// For a fraction that may be read many times. It pays for a product of two such, too.
pub fn metered(numeral: &Numeral, meter: &Meter) -> Checked<Fraction> {
    meter.charge((numeral.0.len() as u128 / 16 + 8).pow(2), 0)?;
    fraction(numeral)
}

fn parse_integer(text: &str) -> Checked<BigInt> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    within(digits.len() as u128, MAX_DIGITS as u128, "digits in a number")?;
    require!(
        text == "0" || !digits.starts_with('0') && digits.bytes().all(|b| b.is_ascii_digit()),
        "`{text}` is not a decimal integer"
    );
    let value = parse_digits(digits.as_bytes())?;
    Ok(if text.starts_with('-') { -value } else { value })
}

/// Splits long numbers in halves, because the library's own conversion is quadratic.
fn parse_digits(digits: &[u8]) -> Checked<BigInt> {
    if digits.len() <= 20_000 {
        return BigInt::parse_bytes(digits, 10).ok_or_else(|| Rejection::new("a number is empty"));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Ok(parse_digits(high)? * BigInt::from(10).pow(low.len() as u32) + parse_digits(low)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_number_is_read_as_the_library_reads_it() {
        let text = format!("-{}", "9081726354".repeat(4501));
        assert_eq!(parse_integer(&text).ok(), text.parse().ok());
    }
}
