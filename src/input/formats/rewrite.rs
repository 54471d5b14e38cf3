//! Changes to a text that keep every offset, so that an error can still point into the original.

use regex_lite::{Captures, Regex};

/// A pattern that is compiled on its first use.
macro_rules! pattern {
    ($text:expr) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> = std::sync::LazyLock::new(|| {
            regex_lite::Regex::new($text).expect("the tests use every pattern")
        });
        &*PATTERN
    }};
}
pub(super) use pattern;

/// Puts each replacement, which is no longer than its match, at the end of the room that the
/// match took. Tells whether there was a match.
pub fn overwrite(
    text: &mut String,
    pattern: &Regex,
    replacement: impl Fn(&Captures) -> String,
) -> bool {
    let padded = |found: &Captures| {
        let new = replacement(found);
        " ".repeat(found[0].len().saturating_sub(new.len())) + &new
    };
    let std::borrow::Cow::Owned(changed) = pattern.replace_all(text, padded) else { return false };
    *text = changed;
    true
}

/// Spaces for everything but the line breaks.
pub fn blanked(text: &str) -> String {
    text.bytes().map(|byte| if b"\r\n".contains(&byte) { byte.into() } else { ' ' }).collect()
}

/// The lines, whichever system wrote their breaks.
pub fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().flat_map(|line| line.split('\r'))
}

/// The lines that are not blank, trimmed.
pub fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).map(str::trim).filter(|line| !line.is_empty())
}
