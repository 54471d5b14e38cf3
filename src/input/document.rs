//! What a format's reader finds: expressions or a table, and what the text says about them.

use std::ops::Range;

use super::literal::{self, Decimal};
use super::printed::Precision;
use crate::model::error::Error;
use crate::model::options::{Format, Numbers, Order, Region};
use crate::model::statement::Notation;

/// An expression in the plain syntax, and the bytes of the source that it stands for.
#[derive(Clone, Debug)]
pub struct Cell {
    pub text: String,
    pub span: Range<usize>,
}

impl Cell {
    pub fn of(source: &str, span: Range<usize>) -> Self {
        Self { text: source[span.clone()].to_owned(), span }
    }

    /// `part` is a slice of `source`.
    pub fn within(source: &str, part: &str) -> Self {
        let start = part.as_ptr().addr() - source.as_ptr().addr();
        Self::of(source, start..start + part.len())
    }

    /// A value that has no place in a text.
    pub fn detached(text: impl Into<String>) -> Self {
        Self { text: text.into(), span: 0..0 }
    }

    pub fn with_text(&self, text: impl Into<String>) -> Self {
        Self { text: text.into(), span: self.span.clone() }
    }

    pub fn negated(&self) -> Self {
        self.with_text(format!("-({})", self.text))
    }

    pub fn is_one(&self) -> bool {
        self.text == literal::of_float(1.0)
            || Decimal::signed(&self.text).is_some() && self.text.parse() == Ok(1.0)
    }

    /// Where a part of the cell's text lies in the source.
    pub fn place(&self, part: Range<usize>) -> Range<usize> {
        if self.text.len() == self.span.len() {
            self.span.start + part.start..self.span.start + part.end
        } else {
            self.span.clone()
        }
    }

    /// Makes an error about the cell's text point into the source.
    pub fn locate(&self, source: &str, error: Error) -> Error {
        let place = error.span().map_or_else(|| self.span.clone(), |part| self.place(part));
        if self.span.is_empty() { error.without_span() } else { error.at(source, place) }
    }

    pub fn error(&self, source: &str, message: impl Into<String>) -> Error {
        self.locate(source, Error::input(message))
    }
}

#[derive(Clone, Debug)]
pub struct Table {
    pub rows: Vec<Vec<Cell>>,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Rows as written. One row or one column is a list.
    Plain,
    /// Each row has brackets of its own, so even a single one was meant as a row.
    Nested,
    /// One long row, broken into lines.
    Wrapped,
}

impl Table {
    pub fn new(rows: Vec<Vec<Cell>>) -> Self {
        Self { rows, shape: Shape::Plain }
    }

    pub fn is_list(&self) -> bool {
        self.rows.len() == 1 || self.shape == Shape::Wrapped || self.width() == Some(1)
    }

    /// The length of the rows, if they all have the same.
    pub fn width(&self) -> Option<usize> {
        let width = self.rows.first()?.len();
        self.rows.iter().all(|row| row.len() == width).then_some(width)
    }

    pub fn is_square(&self) -> bool {
        self.width() == Some(self.rows.len())
    }

    /// Down to its last entry.
    pub fn column(&self, index: usize) -> Vec<Cell> {
        let cell =
            |row: &Vec<Cell>| row.get(index).cloned().unwrap_or_else(|| row[0].with_text(""));
        without_blank_end(self.rows.iter().map(cell).collect())
    }

    /// From a column-major list, as MATLAB and Fortran store one.
    pub fn from_columns(cells: &[Cell], height: usize) -> Self {
        Self::new(
            (0..height).map(|i| cells.iter().skip(i).step_by(height).cloned().collect()).collect(),
        )
    }
}

pub fn without_blank_end(mut cells: Vec<Cell>) -> Vec<Cell> {
    while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
    cells
}

#[derive(Clone, Debug)]
pub enum Content {
    Expression(Cell),
    /// Tested on its zeros, even if it is a quotient.
    Equation(Cell),
    /// The numerator and the denominator of a transfer function.
    Fraction([Cell; 2]),
    Table(Table),
}

/// What the text itself says. Options win over a hint, unless they contradict the text.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub notation: Notation,
    /// The arrays that were chosen from several.
    pub names: Vec<String>,
    pub format: Option<Format>,
    /// `format` is more than a guess from a name, so no other may be asked for.
    pub format_is_firm: bool,
    pub region: Option<Region>,
    pub order: Option<Order>,
    /// Why a list may be in either order.
    pub order_doubt: Option<&'static str>,
    /// Why a list may be no polynomial at all, and the layout that it would then have.
    pub list_doubt: Option<(String, Format)>,
    /// The lists of a `ba` pair are descending powers of the variable, and not ascending delays.
    pub in_powers: bool,
    /// The numerators in the table only fill their places.
    pub lacks_numerators: bool,
    pub post_shift: Option<u32>,
    pub variable: Option<String>,
    /// The type that a program holds the numbers in.
    pub stored: Option<Numbers>,
    pub precision: Option<Precision>,
    /// The notation spells the imaginary unit `I`.
    pub capital_i: bool,
    /// The verdict of the tool that wrote the file.
    pub claims_stable: Option<bool>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Document {
    pub content: Content,
    pub hints: Hints,
}

impl Document {
    pub fn new(content: Content) -> Self {
        Self { content, hints: Hints::default() }
    }

    pub fn rows(rows: Vec<Vec<Cell>>) -> Self {
        Self::new(Content::Table(Table::new(rows)))
    }

    pub fn pair(numerator: Vec<Cell>, denominator: Vec<Cell>) -> Self {
        Self::rows(vec![numerator, denominator]).laid_out(Format::Ba)
    }

    pub fn laid_out(mut self, format: Format) -> Self {
        (self.hints.format, self.hints.format_is_firm) = (Some(format), true);
        self
    }

    pub fn written_as(mut self, notation: Notation) -> Self {
        self.hints.notation = notation;
        self
    }

    pub fn table(&self) -> Option<&Table> {
        if let Content::Table(table) = &self.content { Some(table) } else { None }
    }

    /// The entries, if this is one row or one column.
    pub fn list(&self) -> Option<Vec<Cell>> {
        self.table().filter(|table| table.is_list()).map(|table| table.rows.concat())
    }
}
