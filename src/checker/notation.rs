//! A certificate's numbers, polynomials and names as text, with every digit.

use crate::certificate::{Complex, Numeral, Term, Terms};

pub fn complex(number: &Complex<Numeral>) -> String {
    match number {
        Complex::Real(re) => re.0.clone(),
        Complex::Parts([re, im]) => format!("({} + {}*i)", re.0, im.0),
    }
}

pub fn product<'a>(
    coefficient: String,
    powers: impl IntoIterator<Item = (&'a str, usize)>,
) -> String {
    let power = |(name, exponent): (&str, usize)| {
        if exponent == 1 { name.to_owned() } else { format!("{name}^{exponent}") }
    };
    let monomial = powers
        .into_iter()
        .filter(|&(_, exponent)| exponent > 0)
        .map(power)
        .collect::<Vec<_>>()
        .join("*");
    match (coefficient.as_str(), monomial.as_str()) {
        ("0", _) | (_, "") => coefficient,
        ("1", _) => monomial,
        ("-1", _) => format!("-{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    }
}

pub fn sum(terms: impl Iterator<Item = String>) -> String {
    let text =
        terms.filter(|term| term != "0").collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
    if text.is_empty() { "0".to_owned() } else { text }
}

pub fn polynomial<C>(descending: &[C], x: &str, show: impl Fn(&C) -> String) -> String {
    sum(descending
        .iter()
        .zip((0..descending.len()).rev())
        .map(|(c, power)| product(show(c), [(x, power)])))
}

pub fn in_parameters(terms: &[Term<Numeral>], names: &[String]) -> String {
    let term = |Term(c, exponents): &Term<Numeral>| {
        product(
            complex(c),
            names.iter().zip(exponents).map(|(name, &e)| (name.as_str(), e as usize)),
        )
    };
    sum(terms.iter().map(term))
}

pub fn grouped(terms: &Terms<Numeral>, names: &[String]) -> String {
    let text = in_parameters(terms, names);
    if terms.len() > 1 { format!("({text})") } else { text }
}

/// A name that none of the parameters has.
pub fn fresh(name: &str, taken: &[String]) -> String {
    let mut name = name.to_owned();
    while taken.contains(&name) {
        name.push('_');
    }
    name
}
