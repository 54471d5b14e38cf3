//! Splits a row into its entries, by MATLAB's rule for spaces: `[1 -2]` has two entries, while
//! `[1 - 2]` and `[1-2]` have one.

use super::document::Cell;
use super::lexer::{self, Kind, Token, gap, is_imaginary_unit};
use crate::model::error::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Comma,
    Semicolon,
    Space,
    Newline,
}

/// An entry's tokens, and what parts it from the entry before.
pub type Entry<'a> = (Option<Separator>, &'a [Token]);

pub fn split<'a>(source: &str, inner: &'a [Token]) -> Result<Vec<Entry<'a>>, Error> {
    let (mut entries, mut before) = (Vec::new(), None);
    let (mut start, mut depth) = (0, 0usize);
    for (index, token) in inner.iter().enumerate() {
        let separator = match token.kind {
            _ if depth > 0 => None,
            Kind::Comma => Some(Separator::Comma),
            Kind::Semicolon => Some(Separator::Semicolon),
            _ if index > start => {
                blank_separator(source, &inner[index - 1], token, inner.get(index + 1))
            }
            _ => None,
        };
        if let Some(separator) = separator {
            if index == start {
                return Err(token
                    .error(source, "an entry is missing before this separator")
                    .help("write 0 for a zero coefficient"));
            }
            entries.push((before.replace(separator), &inner[start..index]));
            start =
                index + usize::from(matches!(separator, Separator::Comma | Separator::Semicolon));
        }
        depth = depth.saturating_add_signed(token.kind.nesting());
    }
    entries.extend(Some((before, &inner[start..])).filter(|(_, last)| !last.is_empty()));
    Ok(entries)
}

fn blank_separator(
    source: &str,
    previous: &Token,
    token: &Token,
    next: Option<&Token>,
) -> Option<Separator> {
    let gap = gap(source, previous, token);
    let starts_entry = match token.kind {
        Kind::Number | Kind::Name => true,
        Kind::Plus | Kind::Minus => {
            gap.contains(['\n', '\r']) || next.is_some_and(|next| next.span.start == token.span.end)
        }
        other => other.nesting() > 0,
    };
    let kind = if gap.contains(['\n', '\r']) { Separator::Newline } else { Separator::Space };
    (!gap.is_empty() && previous.kind.ends_operand() && starts_entry).then_some(kind)
}

/// The text of tokens that are not empty.
pub fn cell(source: &str, tokens: &[Token]) -> Cell {
    Cell::of(source, lexer::span(tokens))
}

/// The entries of a line of `source`, which has only spaces between them.
pub fn words(source: &str, line: &str) -> Result<Vec<Cell>, Error> {
    let tokens = lexer::tokens_in(source, Cell::within(source, line).span)?;
    let entries = split(source, &tokens)?;
    if let Some((_, entry)) =
        entries.iter().find(|(before, _)| !matches!(before, None | Some(Separator::Space)))
    {
        return Err(mixed_separators(&cell(source, entry), source));
    }
    Ok(entries.iter().map(|(_, entry)| cell(source, entry)).collect())
}

pub fn mixed_separators(cell: &Cell, source: &str) -> Error {
    cell.error(source, "the separators change here, as with decimal commas")
        .help("use a point in decimals, and either commas or spaces between the entries")
}

/// Whether the tokens name nothing. `nan` and `inf` pass, so that they get their own error.
pub fn are_numeric(source: &str, tokens: &[Token]) -> bool {
    let is_number = |name: &str| {
        is_imaginary_unit(name)
            || ["nan", "inf"].iter().any(|special| special.eq_ignore_ascii_case(name))
    };
    tokens.iter().enumerate().all(|(index, token)| match token.kind {
        Kind::Name => {
            let follows_zero = index > 0 && tokens[index - 1].text(source) == "0";
            is_number(token.text(source))
                || follows_zero
                    && hexadecimal(&source[tokens[index - 1].span.start..token.span.end]).is_some()
        }
        Kind::OpenList | Kind::CloseList | Kind::OpenBrace | Kind::CloseBrace | Kind::Other => {
            false
        }
        _ => true,
    })
}

pub fn is_numeric(text: &str) -> bool {
    lexer::tokens(text).is_ok_and(|tokens| {
        tokens.iter().any(|token| token.kind.ends_operand()) && are_numeric(text, &tokens)
    })
}

/// The value of a C literal such as `0x7fff`.
pub fn hexadecimal(text: &str) -> Option<u64> {
    let digits = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))?;
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
