//! Machine numbers in a binary file, as literals for exactly their values.

use crate::input::document::Cell;
use crate::input::literal;
use crate::model::error::Error;
use crate::model::limits::MAX_STORED_NUMBERS;

#[derive(Clone, Copy)]
pub enum Class {
    Signed,
    Unsigned,
    Float,
}

#[derive(Clone, Copy)]
pub struct Packing {
    pub class: Class,
    /// 1, 2, 4 or 8, and at least 2 for a float.
    pub bytes: usize,
    pub big_endian: bool,
}

impl Packing {
    pub fn word(self, bytes: &[u8]) -> u64 {
        let push = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
    }

    /// Requires that `data` holds exactly `count` numbers.
    pub fn literals(self, data: &[u8], count: usize) -> Result<Vec<String>, Error> {
        if count > MAX_STORED_NUMBERS {
            return Err(Error::limit(format!(
                "the array has more numbers than the limit of {MAX_STORED_NUMBERS}"
            )));
        }
        if data.len() != count * self.bytes {
            return Err(Error::input(format!(
                "the file is damaged: {count} numbers take {} bytes, and it has {}",
                count * self.bytes,
                data.len()
            )));
        }
        let literal = |bytes: &[u8]| {
            let (word, unused) = (self.word(bytes), 64 - 8 * self.bytes);
            match (self.class, self.bytes) {
                (Class::Unsigned, _) => word.to_string(),
                (Class::Signed, _) => ((word << unused) as i64 >> unused).to_string(),
                (Class::Float, 2) => literal::of_float(binary16(word)),
                (Class::Float, 4) => literal::of_float(f32::from_bits(word as u32).into()),
                (Class::Float, _) => literal::of_float(f64::from_bits(word)),
            }
        };
        Ok(data.chunks(self.bytes).map(literal).collect())
    }
}

fn binary16(word: u64) -> f64 {
    let (biased, fraction) = ((word >> 10 & 31) as i32, (word & 1023) as f64);
    let size = match biased {
        31 => f64::NAN,
        0 => fraction / f64::from(1 << 24),
        _ => (1024.0 + fraction) * f64::from(1 << biased) / f64::from(1 << 25),
    };
    if word >> 15 == 1 { -size } else { size }
}

/// The number whose bits are these 16 or 8 hexadecimal digits.
pub fn from_bits(digits: &str) -> Option<String> {
    let word = u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    match digits.len() {
        16 => Some(literal::of_float(f64::from_bits(word))),
        8 => Some(literal::of_float(f32::from_bits(word as u32).into())),
        _ => None,
    }
}

pub fn complex_cells<'a>(parts: impl Iterator<Item = (&'a String, &'a String)>) -> Vec<Cell> {
    parts.map(|(re, im)| Cell::detached(literal::complex(re, im))).collect()
}
