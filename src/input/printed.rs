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
pub fn literals(cell: &Cell) -> Vec<(Range<usize>, Decimal<'_>)> {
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

/// What the literals with a point show of how they were printed.
#[derive(Default)]
pub struct Tally {
    count: usize,
    /// The fewest and the most places.
    places: [usize; 2],
    /// The most significant digits, and the fewest and the most places of the literals that have them.
    digits: usize,
    places_when_full: [usize; 2],
    has_padding: bool,
    pub has_bare_point: bool,
}

impl Tally {
    fn add(&mut self, places: usize, digits: usize, ends_in_zeros: bool) {
        let widened = |[low, high]: [usize; 2]| [low.min(places), high.max(places)];
        self.places = if self.count == 0 { [places; 2] } else { widened(self.places) };
        if digits >= self.digits {
            let is_first = digits > self.digits || self.count == 0;
            (self.digits, self.places_when_full) =
                (digits, if is_first { [places; 2] } else { widened(self.places_when_full) });
        }
        self.count += 1;
        self.has_padding |= ends_in_zeros;
        self.has_bare_point |= places == 0;
    }

    /// Takes a text that parses as a float, and returns its significant digits. `None` for NaN, an
    /// infinity, or a literal so long or so odd that the general reader must see it.
    pub fn add_text(&mut self, text: &[u8]) -> Option<usize> {
        if text.len() > 64 || text.last().is_some_and(u8::is_ascii_alphabetic) {
            return None;
        }
        let mantissa = memchr::memchr2(b'e', b'E', text).map_or(text, |end| &text[..end]);
        let (leading, point) = (
            mantissa.iter().take_while(|byte| b"+-0.".contains(byte)).count(),
            mantissa.iter().position(|&byte| byte == b'.'),
        );
        let digits =
            mantissa.len() - leading - usize::from(point.is_some_and(|point| point >= leading));
        // With an exponent, a mantissa below 1 has its last place far above what its size suggests.
        if mantissa.len() < text.len()
            && mantissa[..leading].iter().any(|byte| b"0.".contains(byte))
            && !text.ends_with(b"e+00")
        {
            return None;
        }
        if let Some(point) = point {
            self.add(mantissa.len() - point - 1, digits, mantissa[point..].ends_with(b"00"));
        }
        Some(digits)
    }

    /// The precision that the literals were printed with, if they look shortened.
    pub fn precision(&self, hint: Option<Precision>) -> Option<Precision> {
        let ([fewest_places, places], digits) = (self.places, self.digits);
        // Padding with zeros, or with a bare point as NumPy does, is a printer's habit.
        let is_padded =
            fewest_places == places && self.has_padding || self.has_bare_point && places == 8;
        match hint {
            Some(Precision::Full) => None,
            Some(Precision::Significant(least)) => {
                (digits < LOSSLESS_DIGITS).then_some(Precision::Significant(digits.max(least)))
            }
            _ if places + usize::from(hint.is_some()) < FEWEST_PLACES
                || places + 1 >= LOSSLESS_DIGITS =>
            {
                None
            }
            Some(_) => Some(Precision::Places(places)),
            None if is_padded && self.count > 1 => Some(Precision::Places(places)),
            // `%g` fills the same digits at every size. `mat2str` and spreadsheets keep 15.
            None => (digits == 15
                || (5..15).contains(&digits)
                    && self.places_when_full[0] != self.places_when_full[1])
                .then_some(Precision::Significant(digits)),
        }
    }
}

/// At least the move of `nudged` as a share of the number, or of 1 if that is more.
pub fn coarsest_step(tally: &Tally) -> f64 {
    6.0 / 10f64.powi(tally.digits.min(tally.places[1] + 1) as i32)
}

/// The precision that the cells were printed with, if they look shortened.
pub fn shortened<'a>(
    cells: impl Iterator<Item = &'a Cell>,
    hint: Option<Precision>,
) -> Option<Precision> {
    let mut tally = Tally::default();
    for (_, parts) in cells
        .filter(|cell| hint != Some(Precision::Full) && cell.text.contains('.'))
        .flat_map(literals)
    {
        parts.decimals.into_iter().for_each(|decimals| {
            tally.add(decimals.len(), parts.significant_digits(), decimals.ends_with("00"))
        });
    }
    tally.precision(hint)
}

/// Half a unit in the literal's last place, as a literal. `None` if it is exact.
pub fn half_unit(parts: &Decimal, precision: Precision) -> Option<String> {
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
    Some(format!("5e{}", exponent.saturating_add(last_place - 1)))
}

/// The cell with each uncertain literal in turn raised by half a unit in its last place.
pub fn nudged(cell: &Cell, precision: Precision) -> Vec<Cell> {
    let nudge = |(span, parts): (Range<usize>, Decimal)| {
        let half = half_unit(&parts, precision)?;
        let (before, literal, after) =
            (&cell.text[..span.start], &cell.text[span.clone()], &cell.text[span.end..]);
        Some(cell.with_text(format!("{before}({literal}+{half}){after}")))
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
