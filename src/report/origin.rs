//! What was recognized in the input.

use serde_json::{Value, json};

use crate::model::options::Format;
use crate::model::statement::{Notation, Origin};

/// `None` for a plain expression or list, which the echoed polynomial already shows.
pub fn in_words(
    Origin { notation, names, format, in_delays, post_shift }: &Origin,
) -> Option<String> {
    let powers = if *in_delays { "ascending powers of 1/z" } else { "descending powers" };
    let layout = match format {
        None | Some(Format::List) => None,
        Some(Format::Ba) => Some(format!("a numerator and a denominator in {powers}")),
        Some(Format::Sos) => Some(format!("sections b0 b1 b2 a0 a1 a2 in {powers}")),
        Some(Format::Biquads) => Some(format!("sections b0 b1 b2 a1 a2 in {powers}")),
        Some(Format::Cmsis) => Some("CMSIS stages, with a1 and a2 negated".to_owned()),
        Some(fixed @ (Format::CmsisQ15 | Format::CmsisQ31)) => {
            let word = if *fixed == Format::CmsisQ15 { 15 } else { 31 };
            Some(format!(
                "CMSIS Q{word} stages, with a1 and a2 negated and postShift {}",
                post_shift.unwrap_or(0)
            ))
        }
        Some(Format::Ar) => Some("AR parameters, which enter the polynomial negated".to_owned()),
        Some(Format::Reflection) => Some("reflection coefficients".to_owned()),
        Some(Format::Matrix) => Some("a state matrix".to_owned()),
        Some(Format::Grid) => Some("a grid, with powers of z1 in its rows".to_owned()),
    };
    let names: Vec<String> =
        names.iter().map(|name| format!("`{:.40}`", name.escape_debug().to_string())).collect();
    let named = if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
    let source = (*notation != Notation::Plain || !names.is_empty())
        .then(|| format!("{}{named}", notation.names().1));
    Some(source.into_iter().chain(layout).collect::<Vec<_>>().join(": "))
        .filter(|words| !words.is_empty())
}

pub fn to_json(origin: &Origin) -> Value {
    let mut fields = json!({"notation": origin.notation.names().0, "format": origin.format.map_or("expression".to_owned(), |format| format.to_string())});
    if !origin.names.is_empty() {
        fields["names"] = json!(origin.names);
    }
    if let Some(shift) = origin.post_shift {
        fields["post_shift"] = json!(shift);
    }
    fields
}
