//! Octave's `save -text` files.

use super::named::{self, Named};
use super::rewrite::filled_lines;
use crate::input::document::{Cell, Content, Document, Table};
use crate::input::literal;
use crate::input::printed::Precision;
use crate::model::error::Error;
use crate::model::options::{Numbers, Options};
use crate::model::statement::Notation;

pub fn read(text: &str, options: &Options) -> Result<Option<Document>, Error> {
    if !text.contains("# name:") || !text.contains("# type:") {
        return Ok(None);
    }
    let lines: Vec<&str> =
        filled_lines(text).skip_while(|line| !line.starts_with("# name:")).collect();
    let mut arrays = Vec::<Named>::new();
    for block in lines.chunk_by(|_, next| !next.starts_with("# name:")) {
        let field = |key: &str| {
            block
                .iter()
                .find_map(|line| line.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(':'))
                .map(str::trim)
        };
        let (name, kind) = (field("name").unwrap_or_default(), field("type").unwrap_or_default());
        // The members of a container follow as if they were variables, so nothing after it is safe.
        if ["struct", "cell", "class", "list"].iter().any(|container| kind.contains(container)) {
            return Err(Cell::within(text, block[0])
                .error(text, format!("`{name}` is a {kind}, and not a plain array"))
                .help("save plain arrays, such as those of [num, den] = tfdata(sys, 'v')"));
        }
        if !kind.ends_with("string") {
            arrays.push((name.to_owned(), array(text, block, kind, field)));
            named::check_count(arrays.len())?;
        }
    }
    Ok(Some(named::choose(arrays, options)?.written_as(Notation::OctaveText)))
}

fn array<'a>(
    text: &str,
    block: &[&str],
    kind: &str,
    field: impl Fn(&str) -> Option<&'a str>,
) -> Result<Document, Error> {
    let entry = |word: &str| {
        let (cell, parts) = (
            Cell::within(text, word),
            word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(',')),
        );
        parts.map_or_else(|| cell.clone(), |(re, im)| cell.with_text(literal::complex(re, im)))
    };
    let data = block.iter().filter(|line| !line.starts_with('#'));
    let rows: Vec<Vec<Cell>> =
        data.map(|line| line.split_whitespace().map(entry).collect()).collect();
    let size = |text: Option<&str>| text.and_then(|digits| digits.parse::<usize>().ok());
    let heading = Cell::within(text, block[0]);
    let is_full = kind.ends_with("matrix")
        && !["sparse", "diagonal", "permutation"].iter().any(|other| kind.contains(other));
    let (table, [height, width]) = match (&rows[..], field("ndims")) {
        _ if kind.ends_with("scalar") || kind == "bool" => (Table::new(rows), [Some(1); 2]),
        ([sizes, entries @ ..], Some("2")) if is_full && sizes.len() == 2 => {
            let (sizes, entries) =
                ([0, 1].map(|index| size(Some(&sizes[index].text))), entries.concat());
            (Table::from_columns(&entries, sizes[0].unwrap_or(0).min(entries.len())), sizes)
        }
        (_, None) if is_full => (Table::new(rows), [size(field("rows")), size(field("columns"))]),
        _ => {
            return Err(heading
                .error(text, format!("a {kind} is not read"))
                .help("save full(double(a)), with at most two dimensions"));
        }
    };
    if Some(table.rows.len()) != height || table.width() != width {
        return Err(heading.error(text, "this array does not have the size that its header gives"));
    }
    let mut document = Document::new(Content::Table(table));
    document.hints.stored = kind.starts_with("float").then_some(Numbers::F32);
    document.hints.precision = Some(Precision::Full);
    Ok(document)
}
