//! Maple's one-line output, from `lprint`.

use super::rewrite::{overwrite, pattern};
use crate::input::document::Hints;
use crate::model::statement::Notation;

pub fn to_plain(text: &mut String, hints: &mut Hints) {
    let mut is_maple = text.contains(":=");
    if is_maple {
        *text = text.replace(":=", " =");
    }
    if is_maple || text.trim_end().ends_with(':') {
        is_maple |=
            overwrite(text, pattern!(r"(?m):([ \t]*\r?)$"), |found| format!(";{}", &found[1]));
    }
    if text.contains("Float(") {
        is_maple |= overwrite(text, pattern!(r"\bFloat\((-?\d+), *(-?\d+)\)"), |found| {
            format!("({}e{})", &found[1], &found[2])
        });
    }
    if text.contains("\\\n") || text.contains("\\\r") {
        is_maple |= overwrite(text, pattern!(r"[\d.]+(?:\\\r?\n[\d.]*)+"), |found| {
            found[0].replace(['\\', '\r', '\n'], "")
        });
    }
    if is_maple && hints.notation != Notation::Mathematica {
        (hints.notation, hints.capital_i) = (Notation::Maple, true);
    }
}
