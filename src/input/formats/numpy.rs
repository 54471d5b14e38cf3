//! The reprs of NumPy's arrays, scalars and polynomials, and MATLAB's casts.

use super::rewrite::{overwrite, pattern};
use super::script::{Call, Script, not_followed};
use crate::input::document::{Content, Document, Hints, Shape};
use crate::input::printed::Precision;
use crate::model::error::Error;
use crate::model::options::{Numbers, Order};
use crate::model::statement::Notation;

/// Drops the names of modules and of scalar types, and the quotes around numbers.
pub fn to_plain(text: &mut String, hints: &mut Hints) {
    if !text.contains(['(', '\'', '"'])
        || !text.contains(|c: char| {
            c.is_ascii_alphabetic() && !"eszijx".contains(c) || "'\"".contains(c)
        })
    {
        return;
    }
    if text.trim_start().starts_with("{'") && text.trim_end().ends_with('}') {
        // A dictionary becomes assignments.
        overwrite(text, pattern!(r"[{,]\s*'(\w+)':|\}\s*$"), |found| {
            found.get(1).map_or(String::new(), |key| format!(";{}=", key.as_str()))
        });
    }
    let module = pattern!(
        r"\b(?:(?:np|numpy|scipy|signal|control|ctl?|sp|sympy|polynomial|torch|float)\.)+([A-Za-z])"
    );
    overwrite(text, module, |found| found[1].to_owned());
    if text.contains("float32(") || text.contains("complex64(") {
        hints.stored = Some(Numbers::F32);
    }
    let scalar =
        pattern!(r"\b(?:(?:float|complex)(?:32|64|128)|u?int(?:8|16|32|64)|fromhex|Decimal|mpf)\(");
    let ratio = pattern!(r"\bFraction\((-?\d+), *(\d+)\)");
    if overwrite(text, scalar, |_| "(".to_owned())
        | overwrite(text, ratio, |found| format!("({}/{})", &found[1], &found[2]))
    {
        hints.notation = Notation::Numpy;
    }
    let quoted = pattern!(r#"'([-+]?\.?\d[\w.+/-]*)'|"([-+]?\.?\d[\w.+/-]*)""#);
    overwrite(text, quoted, |found| format!("({})", &found[0][1..found[0].len() - 1]));
}

pub fn read_call(script: &mut Script, call: &Call) -> Result<Option<Document>, Error> {
    let (source, name) = (script.source, call.name.text(script.source));
    if !["array", "asarray", "matrix", "tensor", "poly1d", "Polynomial", "single", "double"]
        .contains(&name)
    {
        return Ok(None);
    }
    let mut document = script.first_argument(call)?;
    let keyword = |key: &str| {
        call.keywords
            .get(key)
            .map(|value| script.text(value).split_whitespace().collect::<String>())
    };
    let known = ["dtype", "shape", "domain", "window", "symbol", "variable"];
    let unknown = call.keywords.iter().find(|(key, _)| !known.contains(&key.as_str()));
    if document.table().is_none() || call.arguments.len() > 1 || unknown.is_some() {
        return Err(not_followed(source, std::slice::from_ref(call.name)));
    }
    if keyword("domain")
        .is_some_and(|domain| domain != keyword("window").unwrap_or("[-1.,1.]".to_owned()))
        || keyword("domain").is_none() && keyword("window").is_some()
    {
        return Err(call
            .name
            .error(
                source,
                "this polynomial's domain differs from its window, so its variable is scaled",
            )
            .help("print p.convert() instead"));
    }
    // Inside `array(...)` a line break never starts a row.
    if let Content::Table(table) = &mut document.content
        && table.shape == Shape::Plain
        && table.rows.len() > 1
        && !["single", "double"].contains(&name)
    {
        table.shape = Shape::Wrapped;
    }
    let hints = &mut document.hints;
    let dtype = keyword("dtype").unwrap_or_default();
    if dtype.contains("16") && dtype.contains("float") {
        return Err(call
            .name
            .error(source, "the digits of a float16 array do not give its values")
            .help("export a.astype(float).tolist(), or use numpy.save"));
    }
    if dtype.contains("int") && script.text(call.arguments[0]).contains(['.', '/']) {
        return Err(call
            .name
            .error(source, "this array truncates its entries to integers")
            .help("give the integers"));
    }
    if name == "single"
        || ["float32", "complex64", "single", "f4", "c8"].iter().any(|mark| dtype.contains(mark))
    {
        hints.stored = Some(Numbers::F32);
    }
    if !["single", "double"].contains(&name) {
        hints.notation = Notation::Numpy;
        hints.precision = Some(Precision::Places(0));
    }
    match name {
        "Polynomial" => hints.order = Some(Order::Ascending),
        "poly1d" => hints.order = Some(Order::Descending),
        _ => {}
    }
    Ok(Some(document))
}
