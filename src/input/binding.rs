//! `--where NAME=VALUE` and `--where NAME=[LOW,HIGH]`.

use malachite::Rational;
use malachite::rational::gaussian_rational::GaussianRational;

use super::expand::Expander;
use super::formats::unicode;
use super::{lexer, list, parser};
use crate::algebra::print::ratio;
use crate::model::error::Error;
use crate::model::options::{Numbers, Options};

/// A closed interval, which is a point for a value.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    pub low: Rational,
    pub high: Rational,
}

pub fn read_all(options: &Options) -> Result<Vec<Binding>, Error> {
    let mut bindings: Vec<Binding> = Vec::new();
    for text in &options.bindings {
        let binding = read(text, options)?;
        if bindings.iter().any(|earlier| earlier.name == binding.name) {
            return Err(Error::input(format!("`{}` has more than one --where", binding.name)));
        }
        bindings.push(binding);
    }
    Ok(bindings)
}

fn read(text: &str, options: &Options) -> Result<Binding, Error> {
    let malformed = |message: &str| {
        Error::input(message)
            .at(text, 0..text.len())
            .help("write --where a=3/2 or --where \"a=[1,2]\"")
    };
    let (name, source) =
        text.split_once('=').ok_or_else(|| malformed("--where needs an = sign"))?;
    let source = &unicode::to_plain(source);
    let tokens = lexer::tokens(source)?;
    if let Some(stray) = tokens.iter().find(|token| token.kind == lexer::Kind::Other) {
        return Err(lexer::stray_character(source, stray).without_span());
    }
    let is_interval = tokens.first().ok_or_else(|| malformed("--where needs a value"))?.kind
        == lexer::Kind::OpenList;
    let entries = if is_interval {
        list::split(source, lexer::enclosed(&tokens).unwrap_or_default())?
            .into_iter()
            .map(|(_, entry)| entry)
            .collect()
    } else {
        vec![&tokens[..]]
    };
    if is_interval && entries.len() != 2 {
        return Err(malformed("an interval has two ends"));
    }
    let is_infinite = |token: &lexer::Token| {
        ["inf", "infinity"].contains(&token.text(source).to_lowercase().as_str())
    };
    if is_interval && tokens.iter().any(is_infinite) {
        return Err(malformed("an interval must be finite")
            .help("leave it out, and `range` finds every value at which the system is stable"));
    }
    let value = |tokens| {
        let GaussianRational { real, imaginary } = constant(source, tokens, options.numbers)?;
        (imaginary == 0).then_some(real).ok_or_else(|| malformed("a parameter must be real"))
    };
    let (low, high) = (value(entries[0])?, value(entries[entries.len() - 1])?);
    if low > high {
        return Err(malformed("the interval's ends are in the wrong order"));
    }
    Ok(Binding { name: name.trim().to_owned(), low, high })
}

/// An expression with no name in it. `tokens` is not empty.
pub fn constant(
    source: &str,
    tokens: &[lexer::Token],
    numbers: Numbers,
) -> Result<GaussianRational, Error> {
    let value = Expander::new(&[], 0, numbers)
        .run(source, &parser::parse(source, tokens, &mut Vec::new())?)?;
    // Dividing by a constant leaves no denominator.
    Ok(ratio(&value.top.poly.as_constant().unwrap_or_default(), &value.top.divisor))
}

/// What `--where` gives the name, if anything.
pub fn ends(bindings: &[Binding], name: &str) -> Option<[Rational; 2]> {
    bindings
        .iter()
        .find(|binding| binding.name == name)
        .map(|binding| [binding.low.clone(), binding.high.clone()])
}
