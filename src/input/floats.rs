//! One line of decimals as hardware floats, for a count that allows for their errors.

use super::printed::{self, Precision, Tally};
use crate::model::options::Numbers;

/// Appends the entries of a plain list of at most `most`, and returns bounds on how far any reading
/// of them is from these floats: a share of each one's size, and a sum beyond that.
///
/// `None` means that the line needs the general reader, if only for a warning.
pub fn read(line: &str, numbers: Numbers, most: usize, values: &mut Vec<f64>) -> Option<[f64; 2]> {
    let line = line.trim_ascii();
    let line =
        line.strip_prefix('[').map_or(Some(line), |rest| rest.strip_suffix(']'))?.trim_ascii();
    let (start, mut rest, mut tally, mut has_commas) =
        (values.len(), line.as_bytes(), Tally::default(), None);
    let (smallest, largest) = if numbers == Numbers::F32 { (1e-37, 1e38) } else { (1e-300, 1e300) };
    loop {
        let (value, length) = fast_float2::parse_partial::<f64, _>(rest).ok()?;
        let digits = tally.add_text(&rest[..length])?;
        // Out here a number may overflow, or be rounded by more than a share of its size.
        if !(smallest..largest).contains(&value.abs()) && digits > 0 || values.len() - start == most
        {
            return None;
        }
        values.push(value);
        let spaced = rest[length..].trim_ascii_start();
        if spaced.is_empty() {
            break;
        }
        let next = spaced.strip_prefix(b",").map_or(spaced, <[u8]>::trim_ascii_start);
        let is_comma = next.len() < spaced.len();
        if *has_commas.get_or_insert(is_comma) != is_comma || next.len() + length == rest.len() {
            return None;
        }
        rest = next;
    }
    let entries = &values[start..];
    let may_be_a_section = entries.len() == 6 && entries[3] == 1.0 && entries[0] != 1.0;
    let shortening = match (
        tally.precision(None),
        tally.precision(Some(Precision::Places(0))).filter(|_| tally.has_bare_point),
    ) {
        (None, None) => 0.0,
        // A move by half a unit in the last place is at most this, whichever precision applies.
        _ => {
            entries.iter().map(|value| printed::coarsest_step(&tally) * value.abs().max(1.0)).sum()
        }
    };
    let relative = if numbers == Numbers::F32 { f64::from(f32::EPSILON) } else { f64::EPSILON };
    (!may_be_a_section).then_some([relative, shortening])
}
