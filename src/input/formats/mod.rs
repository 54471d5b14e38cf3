//! Recognizes what a user's tool wrote. Each file reads one format; the rest serve several.
//!
//! A reader returns `None` if the text is not its own. Once it has recognized the text, whatever
//! it does not understand is an error, so that nothing is skipped in silence.

mod brackets;
mod c_source;
pub mod cmsis;
mod columns;
mod comments;
mod console;
mod control;
mod csv;
mod encoding;
mod fcf;
mod filter_header;
mod fraction;
pub mod json;
mod latex;
mod maple;
mod mat;
mod mathematica;
mod named;
mod npy;
mod numpy;
mod octave_text;
mod packed;
mod raised;
mod rewrite;
mod script;
mod sympy;
pub mod unicode;

use std::borrow::Cow;

use super::document::{Document, Hints};
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::statement::Notation;

pub struct Recognized {
    pub document: Document,
    /// The text that the cells point into.
    pub source: String,
    /// Whether its bytes are those that the caller gave.
    pub is_verbatim: bool,
}

pub fn read_bytes(bytes: &[u8], options: &Options) -> Result<Recognized, Error> {
    let binary = match npy::read(bytes)? {
        None => mat::read(bytes, options)?,
        array => array,
    };
    if let Some(document) = binary {
        return Ok(Recognized { document, source: String::new(), is_verbatim: false });
    }
    match encoding::decode(bytes)? {
        Cow::Borrowed(text) if text.len() == bytes.len() => read_text(text, options),
        text => {
            let read = read_text(&text, options).map_err(Error::without_span)?;
            Ok(Recognized { is_verbatim: false, ..read })
        }
    }
}

pub fn read_text(given: &str, options: &Options) -> Result<Recognized, Error> {
    let mut source = unicode::to_plain(given).into_owned();
    let document = recognize(given, &mut source, options);
    let is_verbatim = source == given;
    match document {
        Ok(document) => Ok(Recognized { document, source, is_verbatim }),
        // Readers work on a copy with the same offsets, in which they blank what they have read.
        Err(error) => Err(match error.span() {
            Some(span) if is_verbatim => error.at(&source, span),
            Some(span) => error.at(&source, span).without_span(),
            None => error,
        }),
    }
}

/// A reader that has to move text about replaces `source`.
fn recognize(given: &str, source: &mut String, options: &Options) -> Result<Document, Error> {
    type Reader = fn(&str, &Options) -> Result<Option<Document>, Error>;
    // These find a meaning in what others take for comments.
    for read in [fcf::read as Reader, octave_text::read, c_source::read, json::read] {
        if let Some(document) = read(source, options)? {
            return Ok(document);
        }
    }
    let (mut text, mut hints) = (comments::blank(source, options)?, Hints::default());
    c_source::drop_suffixes(&mut text, &mut hints);
    if text.trim().is_empty() {
        return Err(Error::input("the input is empty")
            .help("give an expression such as z^2 - 0.9z + 0.2, or a list of coefficients"));
    }
    unicode::refuse_doubtful_digits(given)?;
    hints.warnings.extend(unicode::flattened_exponent(&text));
    for read in [json::read as Reader, fraction::read, console::read] {
        if let Some(document) = read(&text, options)? {
            return Ok(document);
        }
    }
    let mut translated = raised::to_plain(&text, &mut hints);
    if translated.is_none()
        && let Some(mut document) = csv::read(&text, source, options)?
    {
        document.hints.stored = hints.stored;
        return Ok(document);
    }

    if translated.is_none() && latex::is_latex(&text) {
        hints.notation = Notation::Latex;
        translated = Some(latex::to_plain(&text)?);
    }
    if let Some(translated) = translated {
        (*source, text) = (translated.clone(), translated);
    }
    control::to_plain(&mut text, &mut hints);
    mathematica::to_plain(source, &mut text, &mut hints);
    maple::to_plain(&mut text, &mut hints);
    numpy::to_plain(&mut text, &mut hints);
    sympy::to_plain(&mut text, &mut hints);
    script::read(&text, hints, options)
}
