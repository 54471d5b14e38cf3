//! The C headers of MATLAB's filterDesigner.
//!
//! A cascade has the arrays `NUM` and `DEN`, in which rows of one entry are gains. `NL` and `DL`
//! give the number of entries in each row. In fixed point a₀ is the integer that stands for 1.

use super::c_source::Source;
use crate::input::document::{Cell, Document};
use crate::input::literal::Decimal;
use crate::model::error::Error;
use crate::model::options::{Format, Region};

pub fn read(source: &Source) -> Result<Option<Document>, Error> {
    let array = |name: &str| {
        source
            .arrays
            .iter()
            .find(|array| array.name == name)
            .map(|array| array.document.clone())
            .transpose()
    };
    let Some(denominators) = array("DEN")?
        .filter(|_| ["MWSPT_NSEC", "DL", "tmwtypes"].iter().any(|mark| source.text.contains(mark)))
    else {
        return Ok(None);
    };
    let rows =
        |document: &Document| document.table().map(|table| table.rows.clone()).unwrap_or_default();
    let (a, b) = (rows(&denominators), array("NUM")?.as_ref().map(rows));
    if a.iter().any(Vec::is_empty) || b.as_ref().is_some_and(|b| b.len() != a.len()) {
        return Err(Error::input("NUM and DEN do not have the same sections"));
    }
    let is_zero = |cell: &Cell| {
        Decimal::signed(&cell.text).is_some_and(|parts| parts.significant_digits() == 0)
    };
    for (name, rows) in [("DL", Some(&a)), ("NL", b.as_ref())] {
        let lengths = array(name)?.and_then(|lengths| lengths.list()).unwrap_or_default();
        for (row, length) in rows.into_iter().flatten().zip(&lengths) {
            if let Some(extra) =
                row.iter().skip(source.count(&length.text).unwrap_or(0)).find(|cell| !is_zero(cell))
            {
                return Err(extra.error(
                    &source.text,
                    format!("{name} says that this entry is not used, yet it is not zero"),
                ));
            }
        }
    }

    let monic = |row: &[Cell]| -> Vec<Cell> {
        let is_scaled = !row[0].is_one() && !is_zero(&row[0]);
        row.iter()
            .map(|cell| {
                if is_scaled {
                    cell.with_text(format!("({})/({})", cell.text, row[0].text))
                } else {
                    cell.clone()
                }
            })
            .collect()
    };
    let mut document = match (&a[..], &b) {
        ([a], Some(b)) => Document::pair(b[0].clone(), monic(a)),
        ([a], None) => Document::rows(vec![monic(a)]),
        _ => {
            let is_gain =
                |row: &[Cell]| !row.is_empty() && row[1..].iter().all(is_zero) && !is_zero(&row[0]);
            let section = |(index, a): (usize, &Vec<Cell>)| {
                let b = b.as_ref().map_or_else(
                    || ["1", "0", "0"].map(Cell::detached).into(),
                    |b| b[index].clone(),
                );
                (!is_gain(a) || !is_gain(&b)).then(|| [b, monic(a)].concat())
            };
            Document::rows(a.iter().enumerate().filter_map(section).collect()).laid_out(Format::Sos)
        }
    };
    let hints = &mut document.hints;
    (hints.region, hints.stored, hints.precision) =
        (Some(Region::Schur), denominators.hints.stored, denominators.hints.precision);
    hints.lacks_numerators = b.is_none();
    Ok(Some(document))
}
