//! The calls that build a system in MATLAB, python-control and SciPy, which are also their reprs.

use super::fraction::{is_caption, time_domain};
use super::named;
use super::rewrite::{overwrite, pattern};
use super::script::{Call, Script, not_followed};
use crate::input::document::{Cell, Content, Document, Hints};
use crate::input::lexer::Token;
use crate::model::error::Error;
use crate::model::options::{Format, Region};
use crate::model::statement::Notation;

/// python-control prints a state-space model as assignments, under some captions.
pub fn to_plain(text: &mut String, hints: &mut Hints) {
    if text.contains("<StateSpace>") {
        (hints.notation, hints.region) = (Notation::System, time_domain(text));
        overwrite(text, pattern!(r"[^\r\n]+"), |line| {
            if is_caption(line[0].trim()) { String::new() } else { line[0].to_owned() }
        });
    }
}

pub fn read_call(script: &mut Script, call: &Call) -> Result<Option<Document>, Error> {
    let (source, name) = (script.source, call.name.text(script.source));
    let kind = name.trim_end_matches("Continuous").trim_end_matches("Discrete");
    let parts = match kind {
        "tf" | "filt" | "TransferFunction" => 2,
        "zpk" | "ZerosPolesGain" => 3,
        "ss" | "StateSpace" => 4,
        "lti" | "dlti" => call.arguments.len().clamp(2, 4),
        _ => return Ok(None),
    };
    let unknown = || not_followed(source, std::slice::from_ref(call.name));
    // Further arguments may be a delay or another variable, which would change the system.
    let is_label =
        |key: &String| ["dt", "name", "inputs", "outputs", "states"].contains(&key.as_str());
    if !(parts..=parts + 1).contains(&call.arguments.len()) || !call.keywords.keys().all(is_label) {
        return Err(unknown());
    }
    let first = script.value(call.arguments[0])?;
    let second = script.value(call.arguments[1])?;
    let step = call.arguments.get(parts).copied().or(call.keywords.get("dt").copied());
    if let (Content::Expression(top), Content::Expression(bottom), 2) =
        (&first.content, &second.content, parts)
        && named::entries(&second).is_none()
    {
        return Ok(Some(
            Document::new(Content::Fraction([top.clone(), bottom.clone()]))
                .written_as(Notation::System),
        ));
    }
    let is_discrete = if ["filt", "dlti"].contains(&kind) || name.ends_with("Discrete") {
        Some(true)
    } else if name.ends_with("Continuous") {
        Some(false)
    } else {
        step.map_or(Ok(Some(false)), |step| is_sampled(script, step))?
    };

    let list = |document: &Document| match &document.content {
        Content::Expression(cell) => Ok(vec![cell.clone()]),
        _ => document.list().filter(|_| document.hints.order.is_none()).ok_or_else(|| {
            call.name
                .error(source, "this system has several inputs or outputs")
                .help("give one transfer function, or the state matrix")
        }),
    };
    let (precision, stored) = (second.hints.precision, second.hints.stored);
    let mut document = match parts {
        2 => Document::pair(list(&first)?, list(&second)?),
        3 => {
            let x = if is_discrete.ok_or_else(unknown)? { "z" } else { "s" };
            let product = |gain: &str, roots: Vec<Cell>| {
                let factors: String =
                    roots.iter().map(|root| format!("*({x}-({}))", root.text)).collect();
                Cell { text: format!("({gain}){factors}"), span: call.name.span.clone() }
            };
            let gain = script.expression(call.arguments[2])?.text;
            Document::new(Content::Fraction([
                product(&gain, list(&first)?),
                product("1", list(&second)?),
            ]))
        }
        _ if first.table().is_some() => first.laid_out(Format::Matrix),
        _ => Document::rows(vec![list(&first)?]).laid_out(Format::Matrix),
    };
    let hints = &mut document.hints;
    (hints.precision, hints.stored, hints.in_powers) = (precision, stored, kind != "filt");
    hints.region =
        is_discrete.map(|is_discrete| if is_discrete { Region::Schur } else { Region::Hurwitz });
    Ok(Some(document.written_as(Notation::System)))
}

/// `None` if the sample time does not say.
fn is_sampled(script: &mut Script, step: &[Token]) -> Result<Option<bool>, Error> {
    if step.is_empty() {
        return Ok(None);
    }
    let text = script.expression(step)?.text;
    let text = text.trim_matches(['(', ')']);
    let is_ratio = text.strip_prefix("1/").is_some();
    Ok(if text == "True" || is_ratio {
        Some(true)
    } else {
        text.parse::<f64>().ok().map(|step| step != 0.0)
    })
}
