//! SymPy's printed expressions, polynomials and matrices.

use super::rewrite::{overwrite, pattern};
use super::script::{Call, Script, not_followed};
use crate::input::document::{Document, Hints};
use crate::input::lexer::{Kind, Token};
use crate::model::error::Error;
use crate::model::options::Order;
use crate::model::statement::Notation;

pub fn to_plain(text: &mut String, hints: &mut Hints) {
    if ["Rational(", "Integer(", "Float(", "S("].iter().any(|name| text.contains(name)) {
        let ratio = overwrite(text, pattern!(r"\bRational\((-?\d+), *(\d+)\)"), |found| {
            format!("({}/{})", &found[1], &found[2])
        });
        let number = pattern!(r"\b(?:Integer|Float|S)\((\(?-?[\d.]+(?:e[-+]?\d+)?\)?)\)");
        if ratio | overwrite(text, number, |found| format!("({})", &found[1])) {
            (hints.notation, hints.capital_i) = (Notation::Sympy, true);
        }
    }
    if text.contains("**") && hints.notation == Notation::Plain {
        hints.notation = Notation::Sympy;
    }
}

pub fn read_call(script: &mut Script, call: &Call) -> Result<Option<Document>, Error> {
    let source = script.source;
    let unknown = || not_followed(source, std::slice::from_ref(call.name));
    let mut document = match (call.name.text(source), &call.arguments[..]) {
        ("Eq", [left, right]) => script.equation(left, right)?,
        // Maple's has its sizes first.
        ("Matrix" | "ImmutableMatrix" | "Vector", [.., last]) => {
            let document = script.value(last)?;
            let is_sized = document.table().is_some_and(|table| {
                call.arguments.len() < 3
                    || script.text(call.arguments[0]) == table.rows.len().to_string()
            });
            if !is_sized || last[0].kind == Kind::OpenBrace {
                return Err(unknown());
            }
            document
        }
        ("Poly" | "PurePoly", [_, generators @ ..]) => {
            let mut document = script.first_argument(call)?;
            if call.keywords.keys().any(|key| key != "domain") {
                return Err(unknown());
            }
            if document.table().is_some() {
                document.hints.order = Some(Order::Descending);
            }
            if let [[name @ Token { kind: Kind::Name, .. }]] = generators {
                document.hints.variable = Some(name.text(source).to_owned());
            }
            document
        }
        _ => return Ok(None),
    };
    document.hints.capital_i = true;
    Ok(Some(document.written_as(Notation::Sympy)))
}
