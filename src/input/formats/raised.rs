//! Polynomials with their exponents on the line above, as `numpy.poly1d`, Maple and SymPy's
//! `pprint` show them.

use super::rewrite::{lines, pattern};
use crate::input::document::Hints;
use crate::input::printed::Precision;
use crate::model::statement::Notation;

/// `None` unless every raised number stands right after a name or a parenthesis below it.
pub fn to_plain(text: &str, hints: &mut Hints) -> Option<String> {
    let is_exponents = |line: &str| {
        !line.trim().is_empty()
            && line.starts_with(' ')
            && line.bytes().all(|b| b" -".contains(&b) || b.is_ascii_digit())
    };
    let (mut result, mut rest, mut found) = (String::new(), lines(text), false);
    while let Some(line) = rest.next() {
        if !is_exponents(line) {
            result += line;
            result.push(' ');
            continue;
        }
        let (base, mut copied): (Vec<char>, _) = (rest.next()?.chars().collect(), 0);
        for exponent in pattern!(r"\S+").find_iter(line) {
            let (before, column) = (base.get(exponent.start() - 1)?, exponent.start());
            if !(before.is_alphabetic() || *before == ')' || base[..column].ends_with(&['1', '0']))
                || base.get(column).is_some_and(|below| *below != ' ')
            {
                return None;
            }
            result.extend(&base[copied..column]);
            result += &format!("^({})", exponent.as_str());
            copied = column;
        }
        result.extend(&base[copied..]);
        result.push(' ');
        found = true;
    }
    if !found || !result.contains(char::is_alphabetic) {
        return None;
    }
    hints.notation = Notation::Raised;
    hints.precision = Some(Precision::Significant(4));
    Some(result)
}
