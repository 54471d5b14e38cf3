//! JSON objects that name their arrays, and lists of records. A plain JSON list needs no reader
//! of its own.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::columns;
use super::named::{self, Named};
use crate::input::document::{Cell, Content, Document, Shape, Table, without_blank_end};
use crate::input::lexer;
use crate::model::error::Error;
use crate::model::limits::MAX_ARRAY_NESTING;
use crate::model::options::Options;
use crate::model::statement::Notation;

/// An object's members in order, with the digits as written.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct InOrder;
        impl<'de> Visitor<'de> for InOrder {
            type Value = Members<'de>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Members)
            }
        }
        deserializer.deserialize_map(InOrder)
    }
}

/// The members of a JSON object, with its repeated keys too.
pub fn members(text: &str) -> Result<Vec<(String, &RawValue)>, Error> {
    serde_json::from_str(text).map(|Members(members)| members).map_err(malformed)
}

fn malformed(error: serde_json::Error) -> Error {
    Error::input(format!("the JSON cannot be read: {error}"))
}

pub fn read(text: &str, options: &Options) -> Result<Option<Document>, Error> {
    let start = text.trim_start().trim_start_matches('[').trim_start();
    if !start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Ok(None);
    }
    Ok(Some(value(text, text.trim(), options, 0)?.written_as(Notation::Json)))
}

/// pandas writes a column as an object with the keys "0", "1" and so on, or a whole table as
/// `columns` and `data`.
fn frame(source: &str, text: &str, options: &Options) -> Result<Option<Document>, Error> {
    let all = members(text)?;
    let member = |name: &str| {
        all.iter()
            .find(|(key, _)| key == name)
            .map(|(_, member)| member.get())
            .filter(|member| member.starts_with('['))
    };
    if let (Some(header), Some(data)) = (member("columns"), member("data")) {
        let header: Vec<String> = plain_table(source, header)?
            .list()
            .unwrap_or_default()
            .into_iter()
            .map(|cell| cell.text)
            .collect();
        let table = plain_table(source, data)?
            .table()
            .cloned()
            .filter(|table| table.width() == Some(header.len()) && !header.is_empty());
        return table.map(|table| columns::read(source, &header, table, options)).transpose();
    }
    let is_column = !all.is_empty()
        && all.iter().zip(0..).all(|((key, member), index): (_, usize)| {
            *key == index.to_string() && !member.get().starts_with(['{', '['])
        });
    let cells = all.iter().map(|(_, member)| entry(&Cell::within(source, member.get())));
    is_column
        .then(|| Ok(Document::rows(vec![without_blank_end(cells.collect::<Result<_, Error>>()?)])))
        .transpose()
}

fn value(source: &str, text: &str, options: &Options, depth: usize) -> Result<Document, Error> {
    if text.starts_with('{') {
        if let Some(document) = frame(source, text, options)? {
            return Ok(document);
        }
        let (mut arrays, mut labels) = (Vec::new(), Vec::new());
        collect(source, text, options, depth, &mut arrays, &mut labels)?;
        let mut document = named::choose(arrays, options)?;
        if !labels.is_empty() {
            document.hints.warnings.push(format!(
                "the JSON keys {} have no effect; use the options of those names",
                labels.join(", ")
            ));
        }
        return Ok(document);
    }
    if text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{')) {
        return records(source, text, options, depth);
    }
    let cell = Cell::within(source, text);
    if !text.starts_with('[') {
        return entry(&cell).map(|cell| Document::new(Content::Expression(cell)));
    }
    plain_table(source, text)
}

/// A number, or an expression in a string.
fn entry(cell: &Cell) -> Result<Cell, Error> {
    if cell.text.starts_with('"') {
        return Ok(cell.with_text(serde_json::from_str::<String>(&cell.text).map_err(malformed)?));
    }
    Ok(if cell.text == "null" { cell.with_text("") } else { cell.clone() })
}

fn plain_table(source: &str, text: &str) -> Result<Document, Error> {
    let items = |text| serde_json::from_str::<Vec<&RawValue>>(text).map_err(malformed);
    let row = |items: Vec<&RawValue>| {
        items
            .iter()
            .map(|item| entry(&Cell::within(source, item.get())))
            .collect::<Result<Vec<_>, _>>()
    };
    lexer::check_count(text.matches(',').count())?;
    let outer = items(text)?;
    if !outer.first().is_some_and(|first| first.get().starts_with('[')) {
        return Ok(Document::rows(vec![row(outer)?]));
    }
    let rows = outer.iter().map(|inner| row(items(inner.get())?)).collect::<Result<_, _>>()?;
    Ok(Document::new(Content::Table(Table { rows, shape: Shape::Nested })))
}

/// Gathers the arrays of an object and of those within it, and the keys that look like options.
fn collect(
    source: &str,
    text: &str,
    options: &Options,
    depth: usize,
    arrays: &mut Vec<Named>,
    labels: &mut Vec<String>,
) -> Result<(), Error> {
    if depth >= MAX_ARRAY_NESTING {
        return Err(Error::limit(format!(
            "the JSON is nested past the limit of {MAX_ARRAY_NESTING}"
        )));
    }
    for (key, member) in members(text)? {
        let (member, lower) = (member.get(), key.to_lowercase());
        let is_formula = ["polynomial", "expression", "input", "denominator", "den"]
            .contains(&lower.as_str())
            || options.select.as_ref() == Some(&key);
        if member.starts_with('{') {
            match frame(source, member, options)? {
                Some(document) => arrays.push((key, Ok(document))),
                None => collect(source, member, options, depth + 1, arrays, labels)?,
            }
        } else if ["order", "region", "format", "numbers"].contains(&lower.as_str())
            && member.starts_with('"')
        {
            labels.push(format!("`{key}`"));
        } else if member.starts_with(|c: char| c.is_ascii_digit() || "[-".contains(c)) || is_formula
        {
            arrays.push((key, value(source, member, options, depth + 1)));
            named::check_count(arrays.len())?;
        }
    }
    Ok(())
}

/// Records with numbers are the rows of a table. Those with the lists `b` and `a` are sections.
fn records(source: &str, text: &str, options: &Options, depth: usize) -> Result<Document, Error> {
    let (mut header, mut rows) = (Vec::<String>::new(), Vec::new());
    let records: Vec<&RawValue> = serde_json::from_str(text).map_err(malformed)?;
    if let [only] = records[..]
        && only.get().contains('[')
    {
        return value(source, only.get(), options, depth + 1);
    }
    for record in records {
        let mut cells = Vec::new();
        for (key, member) in members(record.get())? {
            if member.get().starts_with('[') {
                let list = plain_table(source, member.get())?.list().unwrap_or_default();
                cells.extend(
                    list.into_iter()
                        .enumerate()
                        .map(|(index, cell)| (format!("{key}{index}"), cell)),
                );
            } else if !member.get().starts_with(['t', 'f', '{'])
                && !["name", "label"].contains(&key.as_str())
            {
                cells.push((key, entry(&Cell::within(source, member.get()))?));
            }
        }
        named::check_count(cells.len())?;
        if rows.is_empty() {
            header = cells.iter().map(|(key, _)| key.clone()).collect();
        }
        let row: Option<Vec<Cell>> = header
            .iter()
            .map(|name| cells.iter().find(|(key, _)| key == name).map(|(_, cell)| cell.clone()))
            .collect();
        let differs = || {
            Cell::within(source, record.get())
                .error(source, "this record is empty, or has other keys than the first")
        };
        rows.push(
            row.filter(|row| !row.is_empty() && row.len() == cells.len()).ok_or_else(differs)?,
        );
    }
    columns::read(source, &header, Table::new(rows), options)
}
