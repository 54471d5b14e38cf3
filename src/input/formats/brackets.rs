//! Lists and tables in brackets, as MATLAB, Python, JSON, C and Mathematica write them.

use crate::input::document::{Cell, Content, Document, Shape, Table};
use crate::input::lexer::{self, Kind, Token};
use crate::input::list::{self, Entry, Separator};
use crate::input::literal::Decimal;
use crate::input::printed::Precision;
use crate::model::error::Error;
use crate::model::options::Format;
use crate::model::statement::Notation;

/// NumPy breaks a printed line before it would pass this length.
const NUMPY_LINE: usize = 75;

/// Reads an entry that is a list itself, and returns `None` for any other.
pub type Inner<'a> = &'a mut dyn FnMut(&[Token]) -> Result<Option<Document>, Error>;

/// Whether the tokens are a list: in square brackets or braces, or in parentheses with a comma.
pub fn is_list(tokens: &[Token]) -> bool {
    lexer::enclosed(tokens).is_some_and(|inner| {
        tokens[0].kind != Kind::Open
            || lexer::split_outside(inner, |token| token.kind == Kind::Comma).len() > 1
    })
}

/// For tokens that `is_list` accepts.
pub fn read(source: &str, tokens: &[Token], inner: Inner) -> Result<Document, Error> {
    let entries = list::split(source, &tokens[1..tokens.len() - 1])?;
    if entries.is_empty() {
        return Ok(Document::rows(vec![Vec::new()]));
    }
    let mut document = match nested(source, &entries, inner)? {
        Some(document) => document,
        None => flat(source, &tokens[0], entries)?,
    };
    if tokens[0].kind == Kind::Open
        && document
            .table()
            .is_some_and(|table| table.shape == Shape::Nested && table.rows.len() == 2)
    {
        document.hints.format = Some(Format::Ba);
    }
    Ok(document)
}

/// The rows of a table whose entries are all lists.
pub fn nested(source: &str, entries: &[Entry], inner: Inner) -> Result<Option<Document>, Error> {
    let Some(first) = inner(entries[0].1)? else { return Ok(None) };
    let mut rows = Vec::new();
    for (index, (_, entry)) in entries.iter().enumerate() {
        let document = if index == 0 { Some(first.clone()) } else { inner(entry)? };
        let is_row = |table: &&Table| table.shape != Shape::Nested && !table.rows[0].is_empty();
        let row = document
            .as_ref()
            .filter(|row| row.hints.order.is_none())
            .and_then(Document::table)
            .filter(is_row);
        // Within its own brackets a row may wrap, but a semicolon would start another.
        let row = row
            .filter(|_| entry.iter().all(|token| token.kind != Kind::Semicolon))
            .ok_or_else(|| {
                entry[0]
                    .error(source, "this does not fit a table of rows and columns")
                    .help("write [[1, 2], [3, 4]] or [1 2; 3 4]")
            })?;
        rows.push(row.rows.concat());
    }
    let table = Table { rows, shape: Shape::Nested };
    let mut hints = first.hints;
    hints.warnings.clear();
    Ok(Some(Document { content: Content::Table(table), hints }))
}

fn flat(source: &str, open: &Token, mut entries: Vec<Entry>) -> Result<Document, Error> {
    let has = |entries: &[Entry], kind| entries.iter().any(|(before, _)| *before == Some(kind));
    let starts_row = |before: &Option<Separator>| {
        matches!(before, Some(Separator::Semicolon | Separator::Newline))
    };
    let mut cells: Vec<Cell> = entries.iter().map(|(_, entry)| list::cell(source, entry)).collect();
    let is_numpy_complex = join_imaginary_parts(source, &mut entries, &mut cells)?;
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for ((before, _), cell) in entries.iter().zip(cells) {
        match rows.last_mut().filter(|_| !starts_row(before)) {
            Some(row) => row.push(cell),
            None => rows.push(vec![cell]),
        }
    }

    let mut document = Document::rows(rows);
    let Content::Table(table) = &mut document.content else { return Ok(document) };
    let (has_commas, has_rows) =
        (has(&entries, Separator::Comma), has(&entries, Separator::Semicolon));
    if has_commas && has(&entries, Separator::Space) {
        // Decimal commas come without a space after them.
        let tight_comma = entries.windows(2).find(|pair| {
            pair[1].0 == Some(Separator::Comma)
                && lexer::span(pair[0].1).end + 1 == pair[1].1[0].span.start
                && pair[1].1[0].kind == Kind::Number
        });
        if let Some(pair) = tight_comma
            .filter(|_| entries.iter().all(|(_, entry)| !source[lexer::span(entry)].contains('.')))
        {
            return Err(list::mixed_separators(&list::cell(source, pair[1].1), source));
        }
    }
    if !has_rows
        && table.rows.len() > 1
        && (table.width().is_none() || !has_commas && fills_numpy_line(source, open, table))
    {
        table.shape = Shape::Wrapped;
    }
    let has_bare_point = || table.rows.iter().flatten().any(|cell| cell.text.ends_with('.'));
    if !has_commas
        && !has_rows
        && (is_numpy_complex || has_bare_point() || table.shape == Shape::Wrapped)
    {
        (document.hints.notation, document.hints.precision) =
            (Notation::Numpy, Some(Precision::Places(0)));
    }
    Ok(document)
}

/// Whether the first line is as long as NumPy makes one, so that the next entry had no room.
fn fills_numpy_line(source: &str, open: &Token, table: &Table) -> bool {
    let first = &table.rows[0];
    let length = first[first.len() - 1].span.end - open.span.start;
    let is_alone = source[..open.span.start]
        .rsplit(['\n', '\r'])
        .next()
        .is_some_and(|before| !before.contains('='));
    let has_numpy_places = first.iter().any(|cell| {
        cell.text.ends_with('.')
            || Decimal::signed(&cell.text).is_some_and(|parts| parts.places() == 8)
    });
    (is_alone || has_numpy_places)
        && length <= NUMPY_LINE
        && length + 2 * length.div_ceil(first.len()) > NUMPY_LINE
}

/// NumPy pads between a real part and its imaginary part, and gives every entry both.
fn join_imaginary_parts(
    source: &str,
    entries: &mut Vec<Entry>,
    cells: &mut Vec<Cell>,
) -> Result<bool, Error> {
    let has_j = |index: usize| cells[index].text.ends_with('j');
    let is_detached = |index: usize| {
        let (before, entry) = entries[index];
        before == Some(Separator::Space)
            && entry.len() == 3
            && matches!(entry[0].kind, Kind::Plus | Kind::Minus)
            && has_j(index)
    };
    let is_padded_pair = matches!(&cells[..], [re, im] if im.span.start > re.span.end + 1);
    if entries.len() < 3 && !is_padded_pair || !has_j(entries.len() - 1) {
        return Ok(false);
    }
    let real_parts: Vec<usize> = (0..entries.len()).filter(|&index| !has_j(index)).collect();
    if real_parts.is_empty() || !real_parts.iter().all(|&index| is_detached(index + 1)) {
        return Ok(false);
    }
    if let Some(&index) = real_parts
        .iter()
        .find(|&&index| !cells[index].text.contains('.') || !cells[index + 1].text.contains('.'))
    {
        return Err(entries[index + 1].1[0]
            .error(source, "this may start an entry, or the imaginary part of the one before")
            .help("put commas between the entries"));
    }
    for &index in &real_parts {
        cells[index] = Cell::of(source, cells[index].span.start..cells[index + 1].span.end);
    }
    let is_kept = |index: usize| index == 0 || real_parts.binary_search(&(index - 1)).is_err();
    *entries = std::mem::take(entries)
        .into_iter()
        .enumerate()
        .filter(|(index, _)| is_kept(*index))
        .map(|(_, entry)| entry)
        .collect();
    *cells = std::mem::take(cells)
        .into_iter()
        .enumerate()
        .filter(|(index, _)| is_kept(*index))
        .map(|(_, cell)| cell)
        .collect();
    Ok(true)
}
