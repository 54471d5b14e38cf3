//! The `.fcf` coefficient files of MATLAB's filterDesigner.

use super::packed::from_bits;
use super::rewrite::{filled_lines, pattern};
use crate::input::document::{Cell, Document};
use crate::input::list;
use crate::model::error::Error;
use crate::model::options::{Format, Numbers, Options, Region};
use crate::model::statement::Notation;

const HEADINGS: [&str; 6] =
    ["sos matrix", "scale values", "numerator", "denominator", "lattice", "ladder"];

fn heading(line: &str) -> Option<&'static str> {
    let name = line.strip_suffix(':')?.trim_end();
    HEADINGS.into_iter().find(|known| known.eq_ignore_ascii_case(name))
}

pub fn read(text: &str, _: &Options) -> Result<Option<Document>, Error> {
    let lines = || filled_lines(text).filter(|line| !line.starts_with('%'));
    if lines().next().and_then(heading).is_none() || !text.contains('%') && text.contains('[') {
        return Ok(None);
    }
    let property = |name: &str| {
        let properties =
            pattern!(r"(?m)^\s*%\s*([\w ]+?)\s*:\s*([^\r\n]*?)\s*$").captures_iter(text);
        properties.into_iter().find(|found| &found[1] == name).map(|found| found[2].to_lowercase())
    };
    let (notation, arithmetic) = (
        property("Coefficient Format").unwrap_or("decimal".to_owned()),
        property("Arithmetic").unwrap_or_default(),
    );
    let in_bits = notation.starts_with("hex") && !arithmetic.contains("fixed");
    if notation != "decimal" && !in_bits {
        return Err(Error::input(format!(
            "the scaling of the file's {} coefficients is not read",
            notation.escape_debug()
        ))
        .help("export it with the format Decimal, which loses nothing"));
    }

    let mut blocks = Vec::<(&str, Vec<Vec<Cell>>)>::new();
    for line in lines() {
        let cell = Cell::within(text, line);
        if let Some(name) = heading(line) {
            if blocks.iter().any(|(earlier, _)| *earlier == name) {
                return Err(cell
                    .error(text, "a second filter starts here")
                    .help("export one filter, or convert the cascade to sections"));
            }
            blocks.push((name, Vec::new()));
            continue;
        }
        let number = |word: &str| {
            Some(Cell::within(text, word).with_text(
                from_bits(word).filter(|_| word.len() == 16 || arithmetic.contains("single"))?,
            ))
        };
        let row = match in_bits {
            true => line.split_whitespace().map(number).collect(),
            false => list::is_numeric(line).then(|| list::words(text, line)).transpose()?,
        };
        let row = row.ok_or_else(|| {
            cell.error(text, "this line is neither coefficients nor a known heading")
        })?;
        blocks.last_mut().into_iter().for_each(|(_, rows)| rows.push(row.clone()));
    }
    let block =
        |name: &str| blocks.iter().find(|(own, _)| *own == name).map(|(_, rows)| rows.clone());
    for name in ["Numerator", "Denominator"] {
        let length = block(&name.to_lowercase()).map(|rows| rows.concat().len().to_string());
        if let Some((stated, found)) = property(&format!("{name} Length"))
            .zip(length)
            .filter(|(stated, found)| stated != found)
        {
            return Err(Error::input(format!(
                "the header says `{name} Length: {}`, and the file has {found}",
                stated.escape_debug()
            )));
        }
    }
    let structure = property("Filter Structure").unwrap_or_default();
    let mut document =
        match (block("sos matrix"), block("numerator"), block("denominator"), block("lattice")) {
            (Some(rows), None, None, None) => {
                if property("Number of Sections")
                    .is_some_and(|count| count != rows.len().to_string())
                {
                    return Err(Error::input(format!(
                        "the file has {} sections, and its header gives another number",
                        rows.len()
                    )));
                }
                Document::rows(rows).laid_out(Format::Sos)
            }
            (None, Some(b), Some(a), None) => Document::pair(b.concat(), a.concat()),
            (None, Some(b), None, None) if !text.contains("IIR") => {
                Document::pair(b.concat(), vec![Cell::detached("1")])
            }
            (None, None, Some(a), None) => Document::rows(vec![a.concat()]),
            (None, None, None, Some(k))
                if !structure.contains("moving") || structure.contains("autoregressive") =>
            {
                Document::rows(vec![k.concat()]).laid_out(Format::Reflection)
            }
            _ => {
                return Err(Error::input("the file does not hold the poles of one filter")
                    .help("export sections, or a numerator and a denominator"));
            }
        };
    let hints = &mut document.hints;
    hints.region = text.contains('%').then_some(Region::Schur);
    hints.stored = arithmetic.contains("single").then_some(Numbers::F32);
    hints.claims_stable = property("Stable").map(|answer| answer == "yes");
    Ok(Some(document.written_as(Notation::Fcf)))
}
