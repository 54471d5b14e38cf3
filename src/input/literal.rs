//! The value of a literal, as typed or rounded to a binary format.

use std::str::FromStr;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::{FromStringBase, RoundingFrom};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Natural, Rational};

use crate::model::error::Error;
use crate::model::limits::MAX_LITERAL_DIGITS;
use crate::model::options::Numbers;

/// The parts of a decimal literal as it is written.
#[derive(Clone, Copy)]
pub struct Decimal<'a> {
    pub whole: &'a str,
    /// Present if there is a point.
    pub decimals: Option<&'a str>,
    pub exponent: Option<i64>,
}

impl<'a> Decimal<'a> {
    pub fn signed(text: &'a str) -> Option<Self> {
        let text = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent.parse().ok()?)),
            None => (text, None),
        };
        let (whole, decimals) =
            mantissa.split_once('.').map_or((mantissa, None), |(a, b)| (a, Some(b)));
        let parts = Self { whole, decimals, exponent };
        (parts.digits().next().is_some() && parts.digits().all(|b| b.is_ascii_digit()))
            .then_some(parts)
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.bytes().chain(self.decimals.unwrap_or("").bytes())
    }

    pub fn places(&self) -> usize {
        self.decimals.map_or(0, str::len)
    }

    /// Trailing zeros count. Zero has none.
    pub fn significant_digits(&self) -> usize {
        self.digits().skip_while(|&digit| digit == b'0').count()
    }
}

/// `text` is a whole `Number` token.
pub fn value(text: &str, numbers: Numbers) -> Result<Rational, Error> {
    let hexadecimal = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let (mantissa, exponent) = match hexadecimal {
        Some(rest) => rest.split_once(['p', 'P']).unwrap_or((rest, "0")),
        None => text.split_once(['e', 'E']).unwrap_or((text, "0")),
    };
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let length = (whole.len() + places.len()) as u64;
    let fits =
        |exponent: &i64| exponent.unsigned_abs().saturating_add(length) <= MAX_LITERAL_DIGITS;
    let Some(exponent) = exponent.parse().ok().filter(fits) else {
        return Err(Error::limit(format!(
            "a number is over the limit of {MAX_LITERAL_DIGITS} digits, its exponent included"
        )));
    };
    let (digits, places) = (|| format!("{whole}{places}"), places.len() as i64);

    if numbers == Numbers::Exact
        && exponent == 0
        && places == 0
        && hexadecimal.is_none()
        && let Ok(small) = whole.parse::<u128>()
    {
        return Ok(small.into());
    }

    // Binary32 is reached directly, since rounding through binary64 can give its neighbour.
    let rounded = if hexadecimal.is_some() {
        let digits = Natural::from_string_base(16, &digits()).unwrap_or_default();
        let exact = Rational::from(digits) << (exponent - 4 * places);
        // The library's nearest is the largest finite number, where IEEE 754 overflows.
        match numbers {
            Numbers::Exact => return Ok(exact),
            Numbers::F64 => {
                (exact <= f64::MAX).then(|| f64::rounding_from(&exact, RoundingMode::Nearest).0)
            }
            Numbers::F32 => (exact <= f32::MAX)
                .then(|| f32::rounding_from(&exact, RoundingMode::Nearest).0.into()),
        }
    } else {
        match numbers {
            Numbers::F64 => text.parse::<f64>().ok(),
            Numbers::F32 => text.parse::<f32>().ok().map(f64::from),
            Numbers::Exact => {
                let digits =
                    Natural::from_str(&digits()).map_err(|()| Error::input("not a number"))?;
                return Ok(Rational::from(digits) * Rational::from(10).pow(exponent - places));
            }
        }
    };
    rounded.and_then(|value| Rational::try_from(value).ok()).ok_or_else(|| {
        Error::input(format!("this number is too large for {numbers}"))
            .help("leave out --numbers to read it exactly")
    })
}

/// A literal for exactly this number.
pub fn of_float(value: f64) -> String {
    if !value.is_finite() {
        return value.to_string();
    }
    let (bits, sign) = (value.to_bits(), if value < 0.0 { "-" } else { "" });
    let (biased, fraction) = ((bits >> 52 & 0x7ff) as i64, bits & ((1 << 52) - 1));
    format!("{sign}0x{}.{fraction:013x}p{}", biased.min(1), biased.max(1) - 1023)
}

/// One entry from the texts of its parts.
pub fn complex(re: &str, im: &str) -> String {
    format!("({re})+({im})*i")
}

/// A literal for a number whose denominator is a power of two.
pub fn of_dyadic(value: &Rational) -> String {
    let (sign, twos) =
        (if *value < 0 { "-" } else { "" }, value.denominator_ref().trailing_zeros().unwrap_or(0));
    if twos == 0 {
        value.to_string()
    } else {
        format!("{sign}0x{:x}p-{twos}", value.numerator_ref())
    }
}
