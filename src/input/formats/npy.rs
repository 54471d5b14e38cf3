//! NumPy's `.npy` files. Only plain numbers are read, so no file can bring a pickle.

use super::packed::{Class, Packing, complex_cells};
use super::rewrite::pattern;
use crate::input::document::{Cell, Content, Document, Shape, Table};
use crate::model::error::Error;
use crate::model::statement::Notation;

pub fn read(bytes: &[u8]) -> Result<Option<Document>, Error> {
    let Some(rest) = bytes.strip_prefix(b"\x93NUMPY") else { return Ok(None) };
    let damaged = || Error::input("the .npy file is damaged: its header cannot be read");
    let (length, rest) = match rest {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return Err(damaged()),
    };
    let (header, data) = rest.split_at_checked(length as usize).ok_or_else(damaged)?;
    let header = String::from_utf8_lossy(header);
    let unsupported = || {
        Error::input("the .npy file does not hold integers or floats of at most 64 bits")
            .help("save a.astype(float); lists of different lengths need padding, or a text file")
    };
    let dtype = pattern!(r"'descr': *'([<>|])([iu][1248]|f[248]|c8|c16)'")
        .captures(&header)
        .ok_or_else(unsupported)?;
    let shape = pattern!(r"'shape': *\(([\d, L]*)\)").captures(&header).ok_or_else(damaged)?;
    let by_columns =
        pattern!(r"'fortran_order': *(True|False)").captures(&header).ok_or_else(damaged)?;
    let sizes = shape[1].split([',', ' ', 'L']).filter(|size| !size.is_empty()).map(str::parse);
    let sizes = sizes.collect::<Result<Vec<usize>, _>>().map_err(|_| damaged())?;
    let (height, width) = match sizes[..] {
        [width] if width > 0 => (1, width),
        [height, width] if height > 0 && width > 0 => (height, width),
        _ => {
            return Err(Error::input(format!(
                "the array has the shape {sizes:?}, and is neither a list nor a table"
            )));
        }
    };

    let (class, parts) = match &dtype[2][..1] {
        "i" => (Class::Signed, 1),
        "u" => (Class::Unsigned, 1),
        "f" => (Class::Float, 1),
        _ => (Class::Float, 2),
    };
    let bytes = dtype[2][1..].parse::<usize>().map_err(|_| damaged())? / parts;
    let packing = Packing { class, bytes, big_endian: &dtype[1] == ">" };
    let literals = packing.literals(data, height.saturating_mul(width).saturating_mul(parts))?;
    let cells = match parts {
        1 => literals.into_iter().map(Cell::detached).collect(),
        _ => complex_cells(literals.chunks(2).map(|pair| (&pair[0], &pair[1]))),
    };
    let mut table = if &by_columns[1] == "True" {
        Table::from_columns(&cells, height)
    } else {
        Table::new(cells.chunks(width).map(<[_]>::to_vec).collect())
    };
    if sizes.len() == 2 {
        table.shape = Shape::Nested;
    }
    Ok(Some(Document::new(Content::Table(table)).written_as(Notation::Npy)))
}
