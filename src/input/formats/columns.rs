//! Tables whose columns have names, as in a CSV header or in JSON records.

use std::collections::{BTreeMap, BTreeSet};

use super::named::{self, Named};
use crate::input::document::{Cell, Document, Table, without_blank_end};
use crate::input::list::is_numeric;
use crate::input::literal;
use crate::model::error::Error;
use crate::model::options::{Format, Options, Order};

const POWER_NAMES: [&str; 4] = ["power", "degree", "exponent", "order"];
const INDEX_NAMES: [&str; 13] =
    ["", "index", "idx", "id", "no", "nr", "n", "k", "i", "tap", "section", "stage", "unnamed0"];

/// In lower case, without a unit in brackets and without punctuation.
fn key(name: &str) -> String {
    let name = name.split(" (").next().unwrap_or(name);
    name.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase()
}

/// Whether a numerator's name and a denominator's are among these.
pub fn has_pair<'a>(names: impl IntoIterator<Item = &'a String>) -> bool {
    let names: BTreeSet<String> =
        names.into_iter().map(|name| name.trim().to_lowercase()).collect();
    names
        .iter()
        .any(|name| named::partner(name).is_some_and(|(partner, _)| names.contains(&partner)))
}

/// Whether the names alone say what the columns are.
pub fn is_known(header: &[String]) -> bool {
    has_pair(header) || header.iter().any(|name| ["re", "real"].contains(&key(name).as_str()))
}

/// How tools mark a value that they do not have.
pub fn is_missing(text: &str) -> bool {
    ["n/a", "na", "null", "none", "missing"]
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(text.trim_matches('"')))
}

pub fn not_a_number(cell: &Cell, source: &str) -> Error {
    cell.error(source, "this entry of the table is not a number")
        .help("only a title or a header may be text, above the numbers")
}

pub fn read(
    source: &str,
    header: &[String],
    table: Table,
    options: &Options,
) -> Result<Document, Error> {
    if let Some(row) = table.rows.iter().find(|row| row.len() > header.len()) {
        return Err(row[header.len()]
            .error(source, format!("the header has only {} columns", header.len()))
            .help("with decimal commas, part the columns by semicolons"));
    }
    let mut columns: Vec<(&String, Vec<Cell>)> =
        header.iter().enumerate().map(|(index, name)| (name, table.column(index))).collect();
    if let Some((name, _)) = columns
        .iter()
        .find(|(name, cells)| cells.is_empty() && named::partner(name.trim()).is_some())
    {
        return Err(Error::input(format!("the column `{}` is empty", name.escape_debug())));
    }
    // A matrix may have parameters. Elsewhere a column of words holds remarks.
    let is_entry = |cell: &Cell| {
        options.format == Some(Format::Matrix)
            || options.names_parameter(cell.text.trim_start_matches('-'))
            || is_numeric(&cell.text)
    };
    columns.retain(|(_, cells)| cells.iter().any(|cell| !cell.text.is_empty() && is_entry(cell)));
    if let Some(cell) = columns
        .iter()
        .flat_map(|(_, cells)| cells)
        .find(|cell| !cell.text.is_empty() && !is_entry(cell))
    {
        return Err(not_a_number(cell, source));
    }
    let mut order = None;
    if let [(name, cells), _, ..] = &columns[..] {
        let counts_from = |first: usize| {
            cells.iter().zip(first..).all(|(cell, index)| cell.text == index.to_string())
        };
        let counts_down = cells
            .iter()
            .rev()
            .zip(0..)
            .all(|(cell, index): (_, usize)| cell.text == index.to_string());
        if POWER_NAMES.contains(&key(name).as_str()) {
            if !counts_from(0) && !counts_down {
                return Err(cells[0].error(
                    source,
                    "the powers do not run from 0 up, or down to 0, without a gap",
                ));
            }
            order = Some(if counts_down { Order::Descending } else { Order::Ascending });
            columns.remove(0);
        } else if INDEX_NAMES.contains(&key(name).as_str()) && (counts_from(0) || counts_from(1)) {
            columns.remove(0);
        }
    }
    let mut document = by_names(&columns, table.rows.len(), options)?;
    if order.is_some() && document.list().is_none() {
        return Err(Error::input("a column of powers goes with one column of coefficients")
            .help("choose one with --select NAME"));
    }
    document.hints.order = order;
    Ok(document)
}

fn by_names(
    columns: &[(&String, Vec<Cell>)],
    height: usize,
    options: &Options,
) -> Result<Document, Error> {
    let by_key: BTreeMap<String, &Vec<Cell>> =
        columns.iter().rev().map(|(name, cells)| (key(name), cells)).collect();
    let find = |name: &str| by_key.get(name).copied();
    let all = |names: &[&str]| names.iter().map(|name| find(name)).collect::<Option<Vec<_>>>();
    let rows = |columns: &[&Vec<Cell>]| -> Vec<Vec<Cell>> {
        let cell = |column: &&Vec<Cell>, row: usize| {
            column.get(row).cloned().unwrap_or_else(|| column[0].with_text(""))
        };
        (0..height)
            .map(|row| without_blank_end(columns.iter().map(|column| cell(column, row)).collect()))
            .collect()
    };
    let numbered = |letter: char| -> Vec<&Vec<Cell>> {
        (0..).map_while(|index| find(&format!("{letter}{index}"))).collect()
    };
    let (b, a) = (numbered('b'), numbered('a'));
    let arrays = || {
        columns
            .iter()
            .map(|(name, cells)| (name.trim().to_owned(), Ok(Document::rows(vec![cells.clone()]))))
            .collect::<Vec<Named>>()
    };
    if options.select.is_some() || columns.len() == 1 {
        return named::choose(arrays(), options);
    }
    if b.len() == 3 && a.len() == 3 {
        return Ok(Document::rows(rows(&[b, a].concat())).laid_out(Format::Sos));
    }
    if let Some(biquad) = all(&["b0", "b1", "b2", "a1", "a2"]).filter(|_| {
        b.len() == 3 && find("a3").is_none() && options.format != Some(Format::CmsisQ15)
    }) {
        let mut document = Document::rows(rows(&biquad));
        document.hints.list_doubt = Some(("the header does not say whether a1 and a2 are negated, as in CMSIS; --format biquads is for the usual sign".to_owned(), Format::Cmsis));
        return Ok(document);
    }
    if height == 1 && !a.is_empty() && !b.is_empty() && a.len() + b.len() == columns.len() {
        return Ok(Document::pair(rows(&b).concat(), rows(&a).concat()));
    }
    let parts =
        [["re", "im"], ["real", "imag"], ["real", "imaginary"]].iter().find_map(|names| all(names));
    if let Some(parts) =
        parts.filter(|parts| columns.len() == 2 && parts[0].len() == parts[1].len())
    {
        let entry = |(re, im): (&Cell, &Cell)| re.with_text(literal::complex(&re.text, &im.text));
        return Ok(Document::rows(vec![parts[0].iter().zip(parts[1]).map(entry).collect()]));
    }
    if height > 1
        && has_pair(columns.iter().map(|(name, _)| *name))
        && options.format.is_none_or(|format| format == Format::Ba)
    {
        return named::choose(arrays(), options);
    }
    let mut document =
        Document::rows(rows(&columns.iter().map(|(_, cells)| cells).collect::<Vec<_>>()));
    if height == 1
        && options.format.is_none()
        && columns.iter().any(|(name, _)| key(name).starts_with('b'))
        && columns.iter().any(|(name, _)| key(name).starts_with('a'))
        && columns.iter().any(|(name, _)| key(name).ends_with(char::is_numeric))
    {
        return Err(Error::input(
            "the header names both a numerator and a denominator, but not every coefficient from b0 and a0 on",
        ));
    }
    if let ([(first, cells), (second, _), ..], 1) = (columns, height)
        && !cells[0].is_one()
    {
        if key(first).ends_with('0') {
            document.hints.order_doubt = Some(
                "the header counts from 0, which may be the constant term or the leading coefficient",
            );
        } else if key(first).ends_with('1')
            && key(second).ends_with('2')
            && !key(first).starts_with("col")
        {
            let doubt = "the header counts from 1, so a leading 1 may be left out, as it is from AR parameters";
            document.hints.list_doubt = Some((doubt.to_owned(), Format::Ar));
        }
    }
    Ok(document)
}
