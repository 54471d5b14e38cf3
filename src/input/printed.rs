//! Numbers that a console has shortened, and how far each may be from the true one.

use std::ops::Range;

use super::document::Cell;
use super::lexer::{self, Kind};
use super::literal::Decimal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// At least this many places after the point. A number without a point is exact.
    Places(usize),
    /// At least this many digits, though trailing zeros are not shown.
    Significant(usize),
    /// Written by a person, or by a program that keeps every digit.
    Full,
}

/// From here on, the digits tell one binary64 number from the next.
const LOSSLESS_DIGITS: usize = 17;
/// Fewer places than any console shows by default suggest a person's choice.
const FEWEST_PLACES: usize = 4;

/// The decimal literals of a cell, without the exponents of powers.
fn literals(cell: &Cell) -> Vec<(Range<usize>, Decimal<'_>)> {
    let (mut found, mut in_exponent) = (Vec::new(), false);
    for token in lexer::tokens(&cell.text).unwrap_or_default() {
        if token.kind == Kind::Number && !in_exponent {
            found.extend(
                Decimal::signed(token.text(&cell.text)).map(|parts| (token.span.clone(), parts)),
            );
        }
        in_exponent = token.kind == Kind::Power
            || in_exponent && matches!(token.kind, Kind::Open | Kind::Minus | Kind::Plus);
    }
    found
}

/// The precision that the cells were printed with, if they look shortened.
pub fn shortened<'a>(
    cells: impl Iterator<Item = &'a Cell>,
    hint: Option<Precision>,
) -> Option<Precision> {
    if hint == Some(Precision::Full) {
        return None;
    }
    let all: Vec<Decimal> = cells.flat_map(literals).map(|(_, parts)| parts).collect();
    let pointed = || all.iter().filter(|parts| parts.decimals.is_some());
    let places = pointed().map(Decimal::places).max().unwrap_or(0);
    let digits = pointed().map(Decimal::significant_digits).max().unwrap_or(0);
    let is_lossless =
        pointed().all(|parts| parts.exponent.is_some() && parts.places() + 1 >= LOSSLESS_DIGITS);
    // Padding with zeros, or with a bare point as NumPy does, is a printer's habit.
    let is_padded = pointed().all(|parts| parts.places() == places)
        && pointed().any(|parts| parts.decimals.is_some_and(|decimals| decimals.ends_with("00")))
        || pointed().any(|parts| parts.places() == 0) && places == 8;
    match hint {
        Some(Precision::Significant(least)) => {
            (digits < LOSSLESS_DIGITS).then_some(Precision::Significant(digits.max(least)))
        }
        _ if places + usize::from(hint.is_some()) < FEWEST_PLACES
            || is_lossless
            || places >= LOSSLESS_DIGITS =>
        {
            None
        }
        Some(_) => Some(Precision::Places(places)),
        None if is_padded && pointed().count() > 1 => Some(Precision::Places(places)),
        None => {
            // `%g` fills the same digits at every size. `mat2str` and spreadsheets keep 15.
            let full =
                pointed().filter(|parts| parts.significant_digits() == digits).map(Decimal::places);
            (digits == 15 || (5..15).contains(&digits) && full.clone().min() != full.max())
                .then_some(Precision::Significant(digits))
        }
    }
}

/// The cell with each uncertain literal in turn raised by half a unit in its last place.
pub fn nudged(cell: &Cell, precision: Precision) -> Vec<Cell> {
    let nudge = |(span, parts): (Range<usize>, Decimal)| {
        let (exponent, digits) = (parts.exponent.unwrap_or(0), parts.significant_digits());
        let last_place = match precision {
            Precision::Significant(shown) if digits > 0 => {
                digits as i64 - parts.places() as i64 - shown as i64
            }
            // In scientific notation a zero is exact.
            Precision::Places(shown)
                if parts.decimals.is_some() && (digits > 0 || parts.exponent != Some(0)) =>
            {
                -(shown as i64)
            }
            _ => return None,
        };
        let (before, literal, after) =
            (&cell.text[..span.start], &cell.text[span.clone()], &cell.text[span.end..]);
        Some(cell.with_text(format!(
            "{before}({literal}+5e{}){after}",
            exponent.saturating_add(last_place - 1)
        )))
    };
    literals(cell).into_iter().filter_map(nudge).collect()
}

/// Whether the cell is `0.0000`, which a console prints for a small number and not for zero.
pub fn is_lost(cell: &Cell) -> bool {
    let is_padded_zero =
        |parts: &Decimal| parts.places() >= FEWEST_PLACES && parts.exponent != Some(0);
    let all = literals(cell);
    all.iter().all(|(_, parts)| parts.significant_digits() == 0)
        && all.iter().any(|(_, parts)| is_padded_zero(parts))
}
