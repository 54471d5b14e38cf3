//! `hull([1, 2, 3], [1, 3, 4])`: a hull whose vertices are lists of coefficients.

use super::document::Cell;
use super::lexer::{self, Kind, Token};
use super::list::{self, Separator};
use crate::model::error::Error;
use crate::model::options::{Options, Order};

/// The same hull of polynomials in the variable, if the cell is a hull of lists.
pub fn of_lists(cell: &Cell, options: &Options) -> Result<Option<Cell>, Error> {
    let text = &cell.text;
    if !text.trim_start().starts_with("hull") {
        return Ok(None);
    }
    let tokens = lexer::tokens(text)?;
    let arguments = lexer::enclosed(&tokens[1..])
        .filter(|_| tokens[0].text(text) == "hull")
        .unwrap_or_default();
    let inner = |vertex: &'_ [Token]| {
        vertex.first().is_some_and(|first| first.kind == Kind::OpenList)
            && lexer::enclosed(vertex).is_some_and(|inner| !inner.is_empty())
    };
    let vertices = lexer::split_outside(arguments, |token| token.kind == Kind::Comma);
    if !vertices.iter().all(|vertex| inner(vertex)) {
        return Ok(None);
    }
    let x = options.variable.as_deref().unwrap_or("x");
    if let Some(clash) = arguments.iter().find(|token| [x, "s", "z"].contains(&token.text(text))) {
        return Err(clash.error(text, "a variable cannot be an entry of a list"));
    }
    let polynomial = |vertex: &[Token]| {
        let mut entries = list::split(text, &vertex[1..vertex.len() - 1])?;
        if entries.iter().any(|(separator, _)| {
            matches!(separator, Some(Separator::Semicolon | Separator::Newline))
        }) {
            return Err(vertex[0].error(text, "a vertex of a hull is one row of coefficients"));
        }
        if options.order != Some(Order::Ascending) {
            entries.reverse();
        }
        let term = |(power, (_, entry)): (usize, &list::Entry)| {
            format!("({})*{x}^{power}", &text[lexer::span(entry)])
        };
        Ok(entries.iter().enumerate().rev().map(term).collect::<Vec<_>>().join(" + "))
    };
    let polynomials = vertices.into_iter().map(polynomial).collect::<Result<Vec<_>, Error>>()?;
    Ok(Some(cell.with_text(format!("hull({})", polynomials.join(", ")))))
}
