//! Compares an answer with what another tool said.

use serde_json::Value;

use crate::model::error::Error;
use crate::report::json::Object;

pub fn agrees(expected: &Value, answer: &Object) -> Result<bool, Error> {
    let field = |key: &str| {
        answer.get(key).ok_or_else(|| {
            Error::input(format!(
                "`expect` is about `{}`, which this answer does not have",
                key.escape_debug()
            ))
        })
    };
    let word = match expected {
        Value::Object(fields) if !fields.is_empty() => {
            return fields
                .iter()
                .try_fold(true, |all, (key, part)| Ok(is_part_of(part, field(key)?) && all));
        }
        Value::String(text) => text.trim().to_lowercase().replace([' ', '_'], "-"),
        other => other.to_string(),
    };
    match word.as_str() {
        "true" | "1" | "false" | "0" => Ok(*field("holds").or(field("stable"))? == ["true", "1"].contains(&word.as_str())),
        "stable" | "marginal" => Ok(*field("verdict")? == word),
        "unstable" => Ok(matches!(field("verdict")?.as_str(), Some("unstable" | "not-stable"))),
        "not-stable" => Ok(field("verdict")? != "stable"),
        _ => Err(Error::input("`expect` is not a verdict").help("give true, false, \"stable\", \"marginal\", \"unstable\", \"not-stable\", or some fields of the answer")),
    }
}

/// An object may have more keys than are expected.
fn is_part_of(expected: &Value, actual: &Value) -> bool {
    match (expected, actual) {
        (Value::Object(fields), _) => fields
            .iter()
            .all(|(key, part)| actual.get(key).is_some_and(|own| is_part_of(part, own))),
        (Value::Array(parts), Value::Array(own)) => {
            parts.len() == own.len()
                && parts.iter().zip(own).all(|(part, own)| is_part_of(part, own))
        }
        _ => expected == actual,
    }
}
