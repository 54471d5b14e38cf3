//! Typeset mathematics, as pasted from a paper, a web page or a word processor.

use std::borrow::Cow;

use super::rewrite::pattern;
use crate::model::error::Error;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

fn raised(character: char) -> Option<char> {
    SUPERSCRIPTS
        .chars()
        .zip("0123456789+-".chars())
        .find_map(|(high, low)| (high == character).then_some(low))
}

fn plain(character: char) -> Option<char> {
    let moved = |from: char, to: char| char::from_u32(character as u32 - from as u32 + to as u32);
    match character {
        '−' | '‐'..='—' | '﹣' => Some('-'),
        '·' | '⋅' | '∙' | '×' | '∗' | '⨯' | '\u{2062}' => Some('*'),
        '÷' | '⁄' | '∕' => Some('/'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' | '\x0c' => {
            Some(' ')
        }
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{feff}' | '\x1a' => None,
        '‘' | '’' => Some('\''),
        '“' | '”' | '„' => Some('"'),
        'ⅈ' | 'ⅉ' => Some('i'),
        'ℎ' => Some('h'),
        'µ' => Some('μ'),
        '₀'..='₉' => moved('₀', '0'),
        '！'..='～' => moved('！', '!'),
        '𝐴'..='𝑍' => moved('𝐴', 'A'),
        '𝑎'..='𝑧' => moved('𝑎', 'a'),
        '𝛼'..='𝜔' => moved('𝛼', 'α'),
        other => Some(other),
    }
}

pub fn to_plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains(['\x0c', '\x1a']) {
        return text.into();
    }
    let (mut result, mut characters) = (String::new(), text.chars().peekable());
    while let Some(character) = characters.next() {
        if let Some(first) = raised(character) {
            let rest = std::iter::from_fn(|| {
                characters.next_if(|&next| raised(next).is_some()).and_then(raised)
            });
            result += &format!("^({first}{})", rest.collect::<String>());
        } else if matches!(character, '…' | '⋯' | '⋮') {
            result += "...";
        } else {
            result.extend(plain(character));
        }
    }
    // A shorter run of this character is the bar of a fraction within a line.
    if result.contains("───") {
        pattern!("─{3,}")
            .replace_all(&result, |bar: &regex_lite::Captures| "-".repeat(bar[0].chars().count()))
            .into_owned()
            .into()
    } else {
        result.into()
    }
}

/// Typesetters also put these characters inside a number.
pub fn refuse_doubtful_digits(text: &str) -> Result<(), Error> {
    if text.is_ascii() {
        return Ok(());
    }
    let raised_point = pattern!(r"(?:^|[^\d.^*])(\d+·(\d+)(\^|\*\*|[⁰¹²³⁴-⁹⁺⁻])?)");
    let is_product = |found: &regex_lite::Captures| &found[2] == "10" && found.get(3).is_some();
    if let Some(found) = raised_point.captures_iter(text).find(|found| !is_product(found)) {
        return Err(Error::input(format!(
            "the dot in `{}` may be a product or a decimal point",
            &found[1]
        ))
        .help("write * or a point"));
    }
    if let Some(found) = pattern!("(\\d+[\u{a0}\u{2009}\u{202f}]\\d{3})\\b").captures(text) {
        return Err(Error::input(format!(
            "`{}` may be two numbers, or one with its digits in groups",
            &found[1]
        ))
        .help("remove the space, or put a comma between the numbers"));
    }
    Ok(())
}

/// A warning for `1 - 0.5z-1`, which is what a copy from a PDF leaves of z⁻¹.
pub fn flattened_exponent(text: &str) -> Option<String> {
    let is_spaced = text.contains("z-")
        && (text.contains(" + ") || text.contains(" - "))
        && !text.contains('^')
        && !text.contains("**");
    let found =
        is_spaced.then(|| pattern!(r"(?:[\d.*]|[-+\d] )(z-\d+)(?:$|[^\d.])").captures(text))??;
    Some(format!("`{}` is read as a difference; a power needs ^, as in z^-1", &found[1]))
}
