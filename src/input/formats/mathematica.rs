//! Mathematica's `InputForm`.

use super::rewrite::{overwrite, pattern};
use crate::input::document::Hints;
use crate::model::options::Order;
use crate::model::statement::Notation;

/// `source` still has the lines that were typed at a prompt.
pub fn to_plain(source: &str, text: &mut String, hints: &mut Hints) {
    let mut is_mathematica = false;
    if text.contains('`') || text.contains("*^") {
        // The marks give a precision, and do not change the digits.
        let number = pattern!(r"([\d.]+)(?:`{1,2}[\d.]*(?:\*\^(-?\d+))?|\*\^(-?\d+))");
        is_mathematica = overwrite(text, number, |found| match found.get(2).or(found.get(3)) {
            Some(exponent) => {
                format!("{:<1$}", format!("{}e{}", &found[1], exponent.as_str()), found[0].len())
            }
            None => format!("{:<1$}", &found[1], found[0].len()),
        });
    }
    if text.contains("\\[") {
        is_mathematica |= overwrite(text, pattern!(r"\\\[([A-Z]\w*)\]"), |found| {
            found[1].replace("ImaginaryI", "i") + " "
        });
    }
    if text.contains("_]") {
        is_mathematica |=
            overwrite(text, pattern!(r"\[(\w+)_\]"), |found| format!("({})", &found[1]));
    }
    if text.contains("Exp[") || text.contains("Sqrt[") {
        is_mathematica |= overwrite(text, pattern!(r"\b(Exp|Sqrt)\[([^\[\]]*)\]"), |found| {
            format!("{}({})", found[1].to_lowercase(), &found[2])
        });
    }
    if source.contains("CoefficientList")
        && !text.contains("CoefficientList")
        && !source.contains("Reverse")
    {
        hints.order = Some(Order::Ascending);
    }
    if is_mathematica {
        (hints.notation, hints.capital_i) = (Notation::Mathematica, true);
    }
}

/// For a list in braces.
pub fn mark_list(hints: &mut Hints) {
    hints.order_doubt =
        Some("a list in braces may be ascending, as Mathematica's CoefficientList is");
    (hints.notation, hints.capital_i) = (Notation::Braces, true);
}
