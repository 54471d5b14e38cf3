//! Numbers and polynomials as text that the expression parser reads back.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, CheckedLogBase, Pow};
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{RoundingFrom, ToSci};
use malachite::base::rounding_modes::RoundingMode;

use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Natural};

use super::dense::Poly;
use super::ring::Scalar;
use super::sparse::{Monomial, Sparse};

/// Significant digits that [`Style::Brief`] keeps.
const BRIEF_DIGITS: u64 = 20;
/// Terms that [`Style::Brief`] keeps at each end of a long polynomial.
const BRIEF_TERMS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Every digit, with fractions as `p/q`.
    Exact,
    /// Decimals where they are exact and short. A `~` marks a number that was rounded.
    Brief,
}

pub fn float(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

pub fn rounded(value: &Rational, digits: u64) -> String {
    let mut options = ToSciOptions::default();
    options.set_precision(digits);
    value.to_sci_with_options(options).to_string()
}

/// The number of decimal places of a fraction whose expansion ends.
fn decimal_places(value: &Rational) -> Option<u64> {
    let twos = value.denominator_ref().trailing_zeros()?;
    let fives = (value.denominator_ref() >> twos).checked_log_base(&Natural::from(5u32))?;
    Some(twos.max(fives))
}

pub fn real(value: &Rational, style: Style) -> String {
    if style == Style::Exact {
        return value.to_string();
    }
    let short = |n: &Natural| *n < Natural::from(10u32).pow(BRIEF_DIGITS);
    let is_short = short(value.numerator_ref()) && short(value.denominator_ref());
    let places = decimal_places(value);
    let exact_decimal = places.is_some_and(|places| {
        let digits = (value * Rational::from(10).pow(places)).into_numerator().to_string();
        digits.trim_end_matches('0').len() as u64 <= BRIEF_DIGITS
    });
    if exact_decimal {
        rounded(value, BRIEF_DIGITS)
    } else if is_short && places.is_none() {
        value.to_string()
    } else {
        let sign = if *value < 0 { "-" } else { "" };
        format!("{sign}~{}", rounded(&value.abs(), BRIEF_DIGITS))
    }
}

pub fn complex(value: &GaussianRational, style: Style) -> String {
    if value.imaginary == 0 {
        return real(&value.real, style);
    }
    let size = real(&(&value.imaginary).abs(), style);
    let imaginary = if size == "1" { "i".to_owned() } else { format!("{size}*i") };
    match (value.real == 0, value.imaginary < 0) {
        (true, false) => imaginary,
        (true, true) => format!("-{imaginary}"),
        (false, negative) => {
            format!("{}{}{imaginary}", real(&value.real, style), if negative { '-' } else { '+' })
        }
    }
}

pub fn ratio<T: Scalar>(numerator: &T, denominator: &Integer) -> GaussianRational {
    let part = |part| Rational::from_integers_ref(part, denominator);
    GaussianRational { real: part(numerator.re()), imaginary: part(numerator.im()) }
}

pub fn scalar<T: Scalar>(value: &T) -> String {
    complex(&value.to_gaussian().into(), Style::Exact)
}

/// A coefficient with its monomial, which is empty for a constant term.
pub fn term(coefficient: &GaussianRational, monomial: &str, style: Style) -> String {
    let number = complex(coefficient, style);
    let number = if coefficient.real != 0 && coefficient.imaginary != 0 {
        format!("({number})")
    } else {
        number
    };
    with_factor(number, monomial)
}

pub fn with_factor(number: String, monomial: &str) -> String {
    match (number.as_str(), monomial) {
        (_, "") => number,
        ("1", _) => monomial.to_owned(),
        ("-1", _) => format!("-{monomial}"),
        _ => format!("{number}*{monomial}"),
    }
}

pub fn power(name: &str, exponent: i64) -> String {
    match exponent {
        0 => String::new(),
        1 => name.to_owned(),
        _ => format!("{name}^{exponent}"),
    }
}

pub fn sum(terms: &[String]) -> String {
    if terms.is_empty() { "0".to_owned() } else { terms.join(" + ").replace("+ -", "- ") }
}

/// A polynomial from its ascending coefficients.
pub fn polynomial(ascending: &[GaussianRational], variable: &str, style: Style) -> String {
    let terms: Vec<_> = ascending
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| c.real != 0 || c.imaginary != 0)
        .collect();
    shortened_sum(&terms, |&(k, c)| term(c, &power(variable, k as i64), style), style)
}

pub fn shortened_sum<T>(terms: &[T], show: impl Fn(&T) -> String, style: Style) -> String {
    let all = |terms: &[T]| terms.iter().map(&show).collect::<Vec<_>>();
    if style == Style::Exact || terms.len() <= 3 * BRIEF_TERMS {
        return sum(&all(terms));
    }
    let (head, tail) = (&terms[..BRIEF_TERMS], &terms[terms.len() - BRIEF_TERMS..]);
    let gap = format!("... {} more terms ...", terms.len() - 2 * BRIEF_TERMS);
    sum(&[all(head), vec![gap], all(tail)].concat())
}

pub fn brief<T: Scalar>(p: &Poly<T>, variable: &str) -> String {
    let coefficients: Vec<_> = p.coefficients().iter().map(|c| c.to_gaussian().into()).collect();
    polynomial(&coefficients, variable, Style::Brief)
}

/// A polynomial in named variables, over a positive integer. The highest total degree comes
/// first, unless the opposite order avoids a leading minus sign.
pub fn sparse(p: &Sparse, scale: &Integer, names: &[String], style: Style) -> String {
    let mut terms: Vec<_> = p.terms().rev().collect();
    terms.sort_by_key(|(monomial, _)| -monomial.total_degree());
    let lowest = terms.iter().min_by_key(|(monomial, _)| monomial.total_degree());
    if terms.first().is_some_and(|(_, c)| *c.re() < 0) && lowest.is_some_and(|(_, c)| *c.re() > 0) {
        terms.sort_by_key(|(monomial, _)| monomial.total_degree());
    }
    let show = |&(monomial, c): &(&Monomial, &GaussianInteger)| {
        let powers = names
            .iter()
            .zip(monomial.exponents())
            .filter(|&(_, &e)| e != 0)
            .map(|(name, &e)| power(name, e));
        term(&ratio(c, scale), &powers.collect::<Vec<_>>().join("*"), style)
    };
    shortened_sum(&terms, show, style)
}

pub fn integral(p: &Sparse, names: &[String], style: Style) -> String {
    sparse(p, &Integer::from(1), names, style)
}

/// A polynomial in `variable` whose ascending coefficients are polynomials in `names`.
pub fn nested(
    ascending: &[Sparse],
    scale: &Integer,
    variable: &str,
    names: &[String],
    style: Style,
) -> String {
    let terms: Vec<_> =
        ascending.iter().enumerate().rev().filter(|(_, c)| c.term_count() > 0).collect();
    let show = |&(k, c): &(usize, &Sparse)| {
        let text = sparse(c, scale, names, style);
        with_factor(
            if c.term_count() > 1 && k > 0 { format!("({text})") } else { text },
            &power(variable, k as i64),
        )
    };
    shortened_sum(&terms, show, style)
}
