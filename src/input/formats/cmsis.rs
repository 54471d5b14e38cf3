//! The biquad cascades of CMSIS-DSP.
//!
//! A stage holds b₀, b₁, b₂, a₁, a₂ for the denominator z² - a₁z - a₂. Q15 has a zero after b₀. In
//! fixed point a value is its integer times 2^postShift, over 2¹⁵ or 2³¹.

use super::c_source::Source;
use super::rewrite::pattern;
use crate::input::document::{Cell, Content, Document, Hints};
use crate::input::layout::{Section, monic_section};
use crate::input::list::hexadecimal;
use crate::model::error::Error;
use crate::model::options::{Format, Options};

/// The layout that a C type implies, if the array holds a cascade.
pub fn format_of(kind: &str) -> Option<Format> {
    match kind {
        "q15_t" | "int16_t" => Some(Format::CmsisQ15),
        "q31_t" | "int32_t" => Some(Format::CmsisQ31),
        "float" | "double" | "float32_t" | "float64_t" => Some(Format::Cmsis),
        _ => None,
    }
}

pub fn require_type(kind: &str, asked: Option<Format>) -> Result<(), Error> {
    match (asked, format_of(kind)) {
        (Some(asked @ (Format::Cmsis | Format::CmsisQ15 | Format::CmsisQ31)), Some(own))
            if asked != own =>
        {
            Err(Error::input(format!("an array of {kind} does not fit the format {asked}"))
                .help(format!("its format is {own}")))
        }
        _ => Ok(()),
    }
}

/// The array that an init call or an initialized instance names.
pub fn read(source: &Source, options: &Options) -> Result<Option<Document>, Error> {
    let text = &source.text;
    let set_up = pattern!(
        r"(?s)\barm_biquad_\w*?_(init|inst|instance|ins)_(f16|f32|f64|q15|q31)\s*(?:\((.*?)\)\s*;|\w+\s*=\s*\{(.*?)\})"
    );
    let mut found = Vec::new();
    for call in set_up.captures_iter(text) {
        let listed = call.get(3).or(call.get(4)).map_or("", |listed| listed.as_str());
        let mut arguments: Vec<&str> =
            listed.split(',').map(str::trim).filter(|argument| !argument.is_empty()).collect();
        if listed.trim_start().starts_with('.') {
            let member = |name: &str| {
                arguments
                    .iter()
                    .find_map(|argument| argument.strip_prefix(name)?.trim().strip_prefix('='))
                    .unwrap_or_default()
                    .trim()
            };
            arguments = [".numStages", ".pState", ".pCoeffs", ".postShift"].map(member).into();
        }
        // A call takes the instance, the stages, the coefficients, the state and the shift. An
        // instance has the stages, the state, the coefficients and the shift.
        let (stages, shift) = if &call[1] == "init" { (1, 4) } else { (0, 3) };
        let names = |array: &&super::c_source::Array| {
            arguments.get(2).is_some_and(|argument| {
                pattern!(r"^(?:\([^)]*\)\s*)?&?\s*(\w+)(?:\[0\])*$")
                    .captures(argument)
                    .is_some_and(|name| name[1] == array.name)
            })
        };
        let is_selected =
            |name: &String| options.select.as_ref().is_none_or(|selected| selected == name);
        if let Some(array) =
            source.arrays.iter().find(names).filter(|array| is_selected(&array.name))
        {
            let format = format_of(&format!("{}_t", &call[2])).unwrap_or(Format::Cmsis);
            let shift = arguments
                .get(shift)
                .filter(|_| format != Format::Cmsis)
                .and_then(|shift| source.count(shift));
            if &call[2] == "f16" {
                return Err(Error::input(
                    "the literals of an f16 cascade are not the values that it holds",
                )
                .help("give those values, with --format cmsis"));
            }
            found.push((array, format, source.count(arguments[stages]), shift));
        }
    }
    found.dedup_by_key(|(array, format, stages, shift)| {
        (array.name.clone(), *format, *stages, *shift)
    });
    let (array, format, stages, shift) = match found[..] {
        [] => return Ok(None),
        [only] => only,
        _ => {
            return Err(Error::input("the code sets up more than one cascade")
                .help("keep one init call, or choose its array with --select NAME"));
        }
    };
    if source.arrays.iter().filter(|other| other.name == array.name).count() > 1 {
        return Err(Error::input(format!("`{}` is given more than once", array.name))
            .help("keep only the one that is meant"));
    }
    require_type(&array.kind, Some(format))?;
    let mut document = array.document.clone()?.laid_out(format);
    if let (Content::Table(table), Some(stages)) = (&document.content, stages) {
        let (given, width) = (
            table.rows.iter().map(Vec::len).sum::<usize>(),
            if format == Format::CmsisQ15 { 6 } else { 5 },
        );
        if Some(given) != stages.checked_mul(width) {
            return Err(Error::input(format!(
                "the init call has {stages} stages of {width} entries, and `{}` has {given} entries",
                array.name
            )));
        }
    }
    document.hints.names = vec![array.name.clone()];
    document.hints.post_shift = shift.map(|shift| shift.try_into().unwrap_or(u32::MAX));
    Ok(Some(document))
}

/// Settles `hints.post_shift` too.
pub fn sections(
    source: &str,
    stages: &[Vec<Cell>],
    format: Format,
    hints: &mut Hints,
    options: &Options,
) -> Result<Vec<Section>, Error> {
    let section =
        |stage: &[Cell]| monic_section(&stage[..3], stage[3].negated(), stage[4].negated());
    if format == Format::Cmsis {
        let integers: Option<Vec<i64>> =
            stages.iter().flatten().map(|cell| cell.text.parse().ok()).collect();
        if integers.is_some_and(|integers| {
            integers.iter().any(|integer| integer.unsigned_abs() >= 1 << 10)
        }) {
            return Err(Error::input("these integers look like fixed-point coefficients")
                .help("use --format cmsis-q15 or cmsis-q31, with --post-shift"));
        }
        return Ok(stages.iter().map(|stage| section(stage)).collect());
    }
    let bits = if format == Format::CmsisQ15 { 15 } else { 31 };
    let shift = match (options.post_shift, hints.post_shift) {
        (Some(asked), Some(own)) if asked != own => {
            return Err(Error::input(format!(
                "the init call has postShift {own}, and --post-shift is {asked}"
            ))
            .help("leave out --post-shift"));
        }
        (asked, own) => asked.or(own).ok_or_else(|| {
            Error::input("the integers do not give their scale")
                .help("add --post-shift N, with the last argument of the init call")
        })?,
    };
    if *hints.post_shift.insert(shift) > bits {
        return Err(Error::input(format!("postShift must be from 0 to {bits}")));
    }
    let scaled = |cell: &Cell| {
        // A hexadecimal literal gives the bits, in two's complement.
        let from_bits = |word: u64| {
            (word >> (bits + 1) == 0).then(|| (word << (63 - bits)) as i64 >> (63 - bits))
        };
        let integer = hexadecimal(&cell.text).map_or_else(|| cell.text.parse().ok(), from_bits);
        let integer = integer.filter(|integer: &i64| (-(1 << bits)..1 << bits).contains(integer));
        let integer = integer.ok_or_else(|| {
            cell.error(source, format!("this is not an integer of {} bits", bits + 1))
                .help("floats need --format cmsis")
        })?;
        Ok(cell.with_text(format!("{integer}/{}", 1u64 << (bits - shift))))
    };
    let stage = |stage: &Vec<Cell>| {
        let mut values = stage.iter().map(scaled).collect::<Result<Vec<_>, Error>>()?;
        if format == Format::CmsisQ15 && !values.remove(1).text.starts_with("0/") {
            return Err(stage[1]
                .error(source, "the second entry of a Q15 stage is padding, and must be 0")
                .help("a stage is b0, 0, b1, b2, a1, a2"));
        }
        Ok(section(&values))
    };
    stages.iter().map(stage).collect()
}
