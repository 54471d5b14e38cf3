//! Real numbers and intervals in text and JSON.

use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::conversion::traits::FromSciString;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use serde_json::{Value, json};

use super::json::{Object, object};
use crate::algebra::dense::Poly;
use crate::algebra::print::{self, Style};
use crate::algebra::real::value;
use crate::algebra::ring::{Ring, abs, content};
use crate::algebra::sparse::Sparse;
use crate::model::real::Real;

/// Exact forms longer than this give way to decimals in text.
const LONGEST_EXACT_FORM: usize = 48;

/// Writes numbers as JSON. Many are roots of one long polynomial, which it spells out once.
pub struct Writer<'a> {
    variable: [String; 1],
    spelt: Vec<(&'a Poly<Integer>, String)>,
}

impl<'a> Writer<'a> {
    pub fn new(variable: &str) -> Self {
        Self { variable: [variable.to_owned()], spelt: Vec::new() }
    }

    pub fn number(&mut self, real: &'a Real) -> Value {
        let mut fields = object([
            ("decimal", json!(real.to_string())),
            ("lower", json!(real.lower.to_string())),
            ("upper", json!(real.upper.to_string())),
        ]);
        fields.extend(real.exact().map(|exact| ("exact".to_owned(), json!(exact))));
        if let Some(p) = real.polynomial.as_deref() {
            let index = self.spelt.iter().position(|(known, _)| *known == p).unwrap_or_else(|| {
                self.spelt.push((
                    p,
                    print::integral(&Sparse::from_dense(p, 0), &self.variable, Style::Exact),
                ));
                self.spelt.len() - 1
            });
            fields.insert("polynomial".to_owned(), json!(self.spelt[index].1));
        }
        fields.into()
    }

    /// The fields `from` and `to`, where `None` is infinite.
    pub fn ends(&mut self, from: &'a Option<Real>, to: &'a Option<Real>) -> Object {
        let mut end = |real: &'a Option<Real>, infinity| {
            real.as_ref().map_or(json!({"decimal": infinity}), |real| self.number(real))
        };
        object([("from", end(from, "-inf")), ("to", end(to, "inf"))])
    }
}

/// A fraction or a surd, if the number is one and that is short.
pub fn exact_form(real: &Real) -> Option<String> {
    let rational = real.exact().map(|fraction| {
        Some(print::real(&real.lower, Style::Brief))
            .filter(|brief| !brief.contains('~'))
            .unwrap_or(fraction)
    });
    rational.or_else(|| surd(real)).filter(|text| text.len() <= LONGEST_EXACT_FORM)
}

/// The number's exact form, or its digits with a `~`.
pub fn named(real: &Real) -> String {
    exact_form(real).unwrap_or_else(|| format!("~{real}"))
}

/// (p ± q·sqrt(d))/r, with the small square factors taken out of d.
fn surd(real: &Real) -> Option<String> {
    let [c, b, a] = real.polynomial.as_ref()?.coefficients() else { return None };
    let (mut d, mut q) = (b * b - ((a * c) << 2u32), Integer::one());
    for factor in (2..1000).map(Integer::from) {
        while (&d).divisible_by(&factor * &factor) {
            (d, q) = (d / (&factor * &factor), q * &factor);
        }
    }
    // The quadratic rises through its larger root.
    let sign = if value(real.polynomial.as_ref()?, &real.upper) * a > 0 { "+" } else { "-" };
    let parts = [if *a > 0 { -b } else { b.clone() }, q, abs(a) << 1u32];
    let common = content(&parts);
    let [p, q, r] = parts.map(|part| part.over(&common));
    let root = if q == 1 { format!("sqrt({d})") } else { format!("{q}*sqrt({d})") };
    Some(match (p == 0, r == 1) {
        (true, true) => format!("{}{root}", sign.trim_matches('+')),
        (true, false) => format!("{}{root}/{r}", sign.trim_matches('+')),
        (false, true) => format!("{p} {sign} {root}"),
        (false, false) => format!("({p} {sign} {root})/{r}"),
    })
}

/// Decimal ends that lie within the interval, with more digits if it is too narrow for those asked.
/// The ends are not equal.
pub fn inward(from: Option<&Real>, to: Option<&Real>) -> [String; 2] {
    // An end that may be zero has no digit of its own, and must not cut those of the other.
    let is_about_zero = |end: &Real| end.lower <= 0 && end.upper >= 0 && end.lower != end.upper;
    let ends = from.into_iter().chain(to);
    let mut digits = ends
        .min_by_key(|end| (is_about_zero(end), end.lower == end.upper, end.digits))
        .map_or(1, |end| end.digits);
    let asked = digits;
    let own = |end: &Real, digits: u64| {
        if is_about_zero(end) { digits.saturating_sub(asked) + 1 } else { digits }
    };

    loop {
        let low = from.map_or("-inf".to_owned(), |end| {
            end.decimal(&end.upper, own(end, digits), RoundingMode::Ceiling)
        });
        let high = to.map_or("inf".to_owned(), |end| {
            end.decimal(&end.lower, own(end, digits), RoundingMode::Floor)
        });
        match (Rational::from_sci_string(&low), Rational::from_sci_string(&high)) {
            (Some(low), Some(high)) if low >= high => digits += digits / 4 + 1,
            _ => return [low, high],
        }
    }
}

/// The ends for text: rational ones exactly if they are short, and the others rounded inward.
pub fn safe_ends(from: Option<&Real>, to: Option<&Real>) -> [String; 2] {
    let [low, high] = inward(from, to);
    let pick = |real: Option<&Real>, decimal| {
        real.filter(|real| real.lower == real.upper).and_then(exact_form).unwrap_or(decimal)
    };
    [pick(from, low), pick(to, high)]
}

/// `a < name <= b`, leaving out an end that is `None`.
pub fn inequality(name: &str, [low, high]: [Option<String>; 2], closed: [bool; 2]) -> String {
    let [below, above] = closed.map(|closed| if closed { "=" } else { "" });
    match (low, high) {
        (None, None) => format!("every {name}"),
        (Some(low), None) => format!("{name} >{below} {low}"),
        (None, Some(high)) => format!("{name} <{above} {high}"),
        (Some(low), Some(high)) => format!("{low} <{below} {name} <{above} {high}"),
    }
}

pub fn interval(name: &str, from: Option<&Real>, to: Option<&Real>, closed: [bool; 2]) -> String {
    let [low, high] = safe_ends(from, to);
    inequality(name, [from.map(|_| low), to.map(|_| high)], closed)
}
