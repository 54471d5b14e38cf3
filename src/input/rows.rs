//! `--weights`, `--gauge` and `--cone`: rows of real numbers, one number for each parameter.

use malachite::Rational;

use super::binding::constant;
use super::formats::unicode;
use super::lexer::{self, Kind, Token};
use super::list::{self, Separator};
use crate::model::error::Error;
use crate::model::options::Numbers;

/// Rows end at semicolons or line breaks, or each has its own brackets.
pub(super) fn split<'a>(source: &str, tokens: &'a [Token]) -> Result<Vec<Vec<&'a [Token]>>, Error> {
    let inner = |tokens: &'a [Token]| {
        tokens.first().filter(|first| first.kind == Kind::OpenList).and(lexer::enclosed(tokens))
    };
    let mut rows: Vec<Vec<&[Token]>> = Vec::new();
    for (separator, entry) in list::split(source, inner(tokens).unwrap_or(tokens))? {
        match (inner(entry), rows.last_mut()) {
            (Some(row), _) => {
                rows.push(list::split(source, row)?.into_iter().map(|(_, entry)| entry).collect())
            }
            (None, Some(row))
                if !matches!(separator, Some(Separator::Semicolon | Separator::Newline)) =>
            {
                row.push(entry)
            }
            (None, _) => rows.push(vec![entry]),
        }
    }
    Ok(rows)
}

pub fn read_rows(
    flag: &str,
    text: &str,
    names: &[String],
    numbers: Numbers,
) -> Result<Vec<Vec<Rational>>, Error> {
    let source = &unicode::to_plain(text);
    let tokens = lexer::tokens(source)?;
    if let Some(stray) = tokens.iter().find(|token| token.kind == Kind::Other) {
        return Err(lexer::stray_character(source, stray).without_span());
    }
    let mut rows = split(source, &tokens).map_err(Error::without_span)?;
    if flag == "--weights" && rows.iter().all(|row| row.len() == 1) {
        rows = vec![rows.concat()];
    }
    if rows.is_empty() || rows.iter().any(|row| row.len() != names.len()) {
        return Err(Error::input(format!(
            "each row of {flag} needs one number for each of {}",
            names.join(", ")
        ))
        .help("part the numbers of a row with commas, and the rows with semicolons"));
    }
    let real = |entry: &&[Token]| {
        let value = constant(source, entry, numbers).map_err(Error::without_span)?;
        (value.imaginary == 0)
            .then_some(value.real)
            .ok_or_else(|| Error::input(format!("the numbers of {flag} must be real")))
    };
    rows.iter().map(|row| row.iter().map(real).collect()).collect()
}
