//! Arrays as the MATLAB and Octave consoles print them.

use super::fraction::{is_caption, time_domain};
use super::named::{self, Named};
use super::packed::from_bits;
use super::rewrite::{filled_lines, pattern};
use crate::input::document::{Cell, Document};
use crate::input::literal::Decimal;
use crate::input::printed::Precision;
use crate::input::{list, literal};
use crate::model::error::Error;
use crate::model::options::{Numbers, Options};
use crate::model::statement::Notation;

/// A line with two numbers that say how much follows.
type Announced = (Cell, [usize; 2]);

#[derive(Default)]
struct Array {
    name: String,
    /// As the console announced it.
    size: Option<Announced>,
    is_single: bool,
    has_labels: bool,
    /// The power of ten that multiplies every entry.
    scale: Option<i32>,
    /// Each heading with its first and last column, and the rows under it.
    blocks: Vec<(Option<Announced>, Vec<Vec<Cell>>)>,
}

fn is_bits(line: &str) -> bool {
    let widths = || line.split_whitespace().map(|word| word.trim_end_matches('i'));
    widths()
        .all(|word| from_bits(word).is_some() && Some(word.len()) == widths().next().map(str::len))
}

/// Digits with a letter among them are no decimal number, unless the letter is an exponent's.
fn is_surely_bits(line: &str) -> bool {
    is_bits(line)
        && line.split_whitespace().any(|word| {
            !list::is_numeric(word)
                || word.contains('e') && word.parse::<f64>().is_ok_and(f64::is_infinite)
        })
}

fn is_console(text: &str) -> bool {
    let lines = || filled_lines(text).filter(|line| !is_caption(line));
    let is_row = |line: &str| {
        list::is_numeric(line) && !line.contains([',', ';'])
            || is_bits(line)
            || line.starts_with("Column")
            || pattern!(r"^(?:x\d+\b *)+$|^\d+\*\d+ \w|^Diagonal Matrix$").is_match(line)
    };
    let names_array = |(line, next): (&str, &str)| {
        line.contains('=')
            && pattern!(r"^[\w.]+ *=(?: *\d+\*\d+[\w ]*)?$").is_match(line)
            && is_row(next)
    };
    lines().zip(lines().skip(1)).any(names_array)
        || lines().any(|line| {
            line.starts_with("Column")
                && pattern!(r"^Columns \d+ (?:through|and) \d+:?$").is_match(line)
        })
        || lines().next().is_some_and(|line| line.ends_with('*') && scale(line).is_some())
        || lines().all(is_bits) && lines().any(is_surely_bits)
}

fn scale(line: &str) -> Option<i32> {
    pattern!(r"^(?:1(?:\.0*)?e|10\^\()([-+]?\d{1,3})\)? *\*$").captures(line)?[1].parse().ok()
}

pub fn read(text: &str, options: &Options) -> Result<Option<Document>, Error> {
    if !is_console(text) {
        return Ok(None);
    }
    let mut arrays = Vec::<Array>::new();
    for mut line in
        filled_lines(text).filter(|line| !is_caption(line) && *line != "Diagonal Matrix")
    {
        let name = line
            .contains('=')
            .then(|| pattern!(r"^(?:[\w.]+\.)?(\w+) *= *").captures(line))
            .flatten();
        if name.is_some() || arrays.is_empty() {
            arrays.push(Array {
                name: name.as_ref().map_or("ans", |found| &found[1]).to_owned(),
                ..Array::default()
            });
            named::check_count(arrays.len())?;
            line = &line[name.map_or(0, |found| found[0].len())..];
        }
        if let Some(array) = arrays.last_mut().filter(|_| !line.is_empty()) {
            array.add_line(text, line)?;
        }
    }
    let arrays: Vec<Named> =
        arrays.into_iter().map(|array| (array.name.clone(), array.finish(text))).collect();
    let mut document = named::choose(arrays, options)?;
    document.hints.region = time_domain(text);
    document.hints.names.retain(|name| name != "ans");
    Ok(Some(document.written_as(Notation::Console)))
}

impl Array {
    fn add_line(&mut self, text: &str, line: &str) -> Result<(), Error> {
        let (cell, is_empty) = (Cell::within(text, line), self.blocks.is_empty());
        let number = |found: &regex_lite::Captures, index| {
            found.get(index).and_then(|digits| digits.as_str().parse().ok())
        };
        if line.starts_with("Column")
            && let Some(found) =
                pattern!(r"^Columns? (\d+)(?: (?:through|and) (\d+))?:?$").captures(line)
        {
            let first = number(&found, 1).unwrap_or(0);
            self.blocks
                .push((Some((cell, [first, number(&found, 2).unwrap_or(first)])), Vec::new()));
        } else if is_empty
            && let Some(found) = pattern!(r"^(\d+)\*(\d+)(?: [\w ]+)?$").captures(line)
        {
            self.is_single = line.contains("single");
            self.size = Some((cell, [1, 2].map(|index| number(&found, index).unwrap_or(0))));
        } else if line.ends_with('*') {
            let exponent = scale(line).filter(|_| is_empty && self.scale.is_none());
            self.scale = Some(exponent.ok_or_else(|| {
                cell.error(
                    text,
                    "this is not a scale factor such as `1.0e+03 *` above all the entries",
                )
            })?);
        } else if line.starts_with(['x', 'u']) && pattern!(r"^(?:[xu]\d+\b *)+$").is_match(line) {
            self.has_labels = true;
            self.blocks.push((None, Vec::new()));
        } else {
            let label = self.has_labels.then(|| pattern!(r"^[xy]\d+ +").find(line)).flatten();
            let line = &line[label.map_or(0, |label| label.end())..];
            let row = if is_bits(line) {
                line.split_whitespace().map(|word| Cell::within(text, word)).collect()
            } else {
                list::words(text, line)?
            };
            if !is_bits(line) && !list::is_numeric(line) {
                return Err(cell
                    .error(text, "this line is not part of a printed array")
                    .help("paste only the arrays"));
            }
            match self.blocks.last_mut() {
                Some((_, rows)) => rows.push(row),
                None => self.blocks.push((None, vec![row])),
            }
        }
        Ok(())
    }

    fn finish(mut self, text: &str) -> Result<Document, Error> {
        let cells = || self.blocks.iter().flat_map(|(_, rows)| rows).flatten();
        // Eight digits may also be an integer, but a console prints no double with sixteen.
        let in_bits = cells().all(|cell| is_bits(&cell.text))
            && cells()
                .any(|cell| cell.text.len() >= 16 || self.is_single || is_surely_bits(&cell.text));
        let lost = |cell: &Cell| {
            cell.error(text, "some of the array is missing from this text")
                .help("copy all of it, or export it with mat2str(a, 17)")
        };
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        for (heading, mut block) in std::mem::take(&mut self.blocks) {
            if in_bits {
                block = block.into_iter().map(from_bit_row).collect();
            }
            let before = rows.first().map_or(0, Vec::len);
            let fits = !block.is_empty() && (rows.is_empty() || rows.len() == block.len());
            match heading {
                Some((cell, [first, last]))
                    if !fits
                        || first != before + 1
                        || block.iter().any(|row| before + row.len() != last) =>
                {
                    return Err(lost(&cell));
                }
                None if !fits => {
                    return Err(Error::input(format!(
                        "some of `{}` is missing from this text",
                        self.name
                    )));
                }
                _ => rows.resize(block.len(), Vec::new()),
            }
            rows.iter_mut().zip(block).for_each(|(row, more)| row.extend(more));
        }
        if let Some((cell, _)) = self.size.filter(|(_, [height, width])| {
            rows.len() != *height || rows.iter().any(|row| row.len() != *width)
        }) {
            return Err(lost(&cell));
        }
        if let Some(exponent) = self.scale {
            for cell in rows.iter_mut().flatten() {
                if cell.text.contains(['e', 'E', '/']) {
                    return Err(cell
                        .error(text, "a console prints only plain decimals under a scale factor"));
                }
                cell.text = pattern!(r"[\d.]+")
                    .replace_all(&cell.text, format!("${{0}}e{exponent}"))
                    .into_owned();
            }
        }
        // Only the formats that count digits, such as `shortG`, vary the places within an array.
        let places = rows
            .iter()
            .flatten()
            .filter_map(|cell| Decimal::signed(&cell.text)?.decimals)
            .map(str::len);
        let counts_digits = self.has_labels || places.clone().min() != places.max();
        let mut document = Document::rows(rows);
        document.hints.stored = self.is_single.then_some(Numbers::F32);
        document.hints.precision =
            Some(if counts_digits { Precision::Significant(4) } else { Precision::Places(0) });
        Ok(document)
    }
}

/// A word that ends in `i` is the imaginary part of the one before.
fn from_bit_row(words: Vec<Cell>) -> Vec<Cell> {
    let mut row: Vec<Cell> = Vec::new();
    for word in words {
        let value = from_bits(word.text.trim_end_matches('i')).unwrap_or_default();
        match row.last_mut().filter(|_| word.text.ends_with('i')) {
            Some(real) => real.text = literal::complex(&real.text, &value),
            None => row.push(word.with_text(value)),
        }
    }
    row
}
