//! The numeric arrays of MATLAB's `.mat` files, versions 5 to 7.
//!
//! A file is a sequence of elements, each a type, a length and data. The reader is our own so
//! that it can bound what a compressed element unpacks to.

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::named::{self, Named};
use super::packed::{Class, Packing, complex_cells};
use crate::input::document::{Cell, Content, Document, Table};
use crate::model::error::Error;
use crate::model::limits::{MAX_INPUT_BYTES, MAX_STORED_NUMBERS};
use crate::model::options::Options;
use crate::model::statement::Notation;

const HEADER_BYTES: usize = 128;
const ARRAY: u64 = 14;
const COMPRESSED: u64 = 15;
const NUMERIC_CLASSES: std::ops::RangeInclusive<u64> = 6..=15;
const TEXT_CLASS: u64 = 4;
const OBJECT_CLASS: u64 = 17;
const COMPLEX_FLAG: u64 = 1 << 11;

fn damaged() -> Error {
    Error::input("the .mat file is damaged or cut short")
}

#[derive(Clone, Copy)]
struct Elements<'a> {
    rest: &'a [u8],
    big_endian: bool,
}

impl<'a> Elements<'a> {
    fn word(&self, bytes: &[u8]) -> u64 {
        Packing { class: Class::Unsigned, bytes: 4, big_endian: self.big_endian }.word(bytes)
    }

    /// The next element's type and data.
    fn next(&mut self) -> Result<(u64, &'a [u8]), Error> {
        let (tag, rest) = self.rest.split_at_checked(8).ok_or_else(damaged)?;
        let (kind, length) = (self.word(&tag[..4]), self.word(&tag[4..]) as usize);
        // Up to four bytes of data may share the tag.
        if kind >> 16 != 0 {
            self.rest = rest;
            return Ok((kind & 0xffff, tag.get(4..4 + (kind >> 16) as usize).ok_or_else(damaged)?));
        }
        let data = rest.get(..length).ok_or_else(damaged)?;
        self.rest = rest
            .get(if kind == COMPRESSED { length } else { length.next_multiple_of(8) }..)
            .unwrap_or_default();
        Ok((kind, data))
    }

    /// MATLAB stores numbers in the shortest type that holds them, whatever the array's class.
    fn numbers(&mut self, count: usize) -> Result<Vec<String>, Error> {
        let (kind, data) = self.next()?;
        let (class, bytes) = match kind {
            1 | 3 | 5 => (Class::Signed, 1 << (kind / 2)),
            2 | 4 | 6 => (Class::Unsigned, 1 << (kind / 2 - 1)),
            7 => (Class::Float, 4),
            9 => (Class::Float, 8),
            12 => (Class::Signed, 8),
            13 => (Class::Unsigned, 8),
            _ => return Err(damaged()),
        };
        Packing { class, bytes, big_endian: self.big_endian }.literals(data, count)
    }

    /// `room` is how many more numbers may be read. Text, and arrays without a name, are skipped.
    fn array(mut self, room: &mut usize) -> Result<Option<Named>, Error> {
        let flags = self.next()?.1.get(..4).ok_or_else(damaged)?;
        let (class, is_complex) = (self.word(flags) & 0xff, self.word(flags) & COMPLEX_FLAG != 0);
        let sizes = if class == OBJECT_CLASS { &[] } else { self.next()?.1 };
        let sizes: Vec<usize> = sizes.chunks(4).map(|size| self.word(size) as usize).collect();
        let name = String::from_utf8_lossy(self.next()?.1).into_owned();
        if class == TEXT_CLASS || name.is_empty() || sizes.contains(&0) {
            return Ok(None);
        }
        let document = match sizes[..] {
            [height, width] if NUMERIC_CLASSES.contains(&class) && height.saturating_mul(width) <= *room => {
                *room -= height * width;
                let real = self.numbers(height * width)?;
                let cells = if is_complex {
                    complex_cells(real.iter().zip(&self.numbers(height * width)?))
                } else {
                    real.into_iter().map(Cell::detached).collect()
                };
                Ok(Document::new(Content::Table(Table::from_columns(&cells, height))))
            }
            [_, _] if NUMERIC_CLASSES.contains(&class) => {
                Err(Error::limit(format!("the file has more numbers than the limit of {MAX_STORED_NUMBERS}")))
            }
            _ => Err(Error::input(format!("`{}` is not a full numeric list or matrix", name.escape_debug()))
                .help("save plain arrays: full(A), the fields of a struct, or [num, den] = tfdata(sys, 'v')")),
        };
        Ok(Some((name, document)))
    }
}

pub fn read(bytes: &[u8], options: &Options) -> Result<Option<Document>, Error> {
    let big_endian = match bytes.get(HEADER_BYTES - 4..HEADER_BYTES) {
        Some(b"\0\x01IM") => false,
        Some(b"\x01\0MI") => true,
        Some(b"\0\x02IM" | b"\x02\0MI") => {
            return Err(Error::input("the .mat file is of version 7.3, which is HDF5")
                .help("save it again with -v7"));
        }
        _ if bytes.starts_with(b"MATLAB 5.0 MAT-file") => return Err(damaged()),
        _ => return Ok(None),
    };
    let mut file = Elements { rest: &bytes[HEADER_BYTES..], big_endian };
    let (mut arrays, mut numbers_left, mut bytes_left) =
        (Vec::new(), MAX_STORED_NUMBERS, MAX_INPUT_BYTES);
    while !file.rest.is_empty() {
        let (mut kind, mut data) = file.next()?;
        let unpacked;
        if kind == COMPRESSED {
            unpacked =
                decompress_to_vec_zlib_with_limit(data, bytes_left).map_err(|error| match error
                    .status
                {
                    TINFLStatus::HasMoreOutput => Error::limit(format!(
                        "unpacked, the file is over the limit of {} MiB",
                        MAX_INPUT_BYTES >> 20
                    )),
                    _ => damaged(),
                })?;
            bytes_left -= unpacked.len();
            (kind, data) = Elements { rest: &unpacked, big_endian }.next()?;
        }
        if kind != ARRAY {
            return Err(damaged());
        }
        arrays.extend(Elements { rest: data, big_endian }.array(&mut numbers_left)?);
        named::check_count(arrays.len())?;
    }
    Ok(Some(named::choose(arrays, options)?.written_as(Notation::Mat)))
}
