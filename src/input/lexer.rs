//! Text to tokens.

use std::ops::Range;

use logos::Logos;

use crate::model::error::Error;
use crate::model::limits::MAX_TOKENS;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Kind {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX][0-9a-fA-F]+\.?[0-9a-fA-F]*[pP][+-]?[0-9]+")]
    Number,
    #[regex(r"[A-Za-z_α-ωΑ-Ω][A-Za-z0-9_α-ωΑ-Ω]*")]
    Name,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("^")]
    #[token("**")]
    Power,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    /// Any other character. Some have a meaning in source code, and none in an expression.
    Other,
}

impl Kind {
    /// The change in the depth of brackets.
    pub fn nesting(self) -> isize {
        match self {
            Self::Open | Self::OpenList | Self::OpenBrace => 1,
            Self::Close | Self::CloseList | Self::CloseBrace => -1,
            _ => 0,
        }
    }

    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Number | Self::Name) || self.nesting() < 0
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

impl Token {
    pub fn text<'a>(&self, source: &'a str) -> &'a str {
        &source[self.span.clone()]
    }

    pub fn error(&self, source: &str, message: impl Into<String>) -> Error {
        Error::input(message).at(source, self.span.clone())
    }
}

pub fn is_imaginary_unit(name: &str) -> bool {
    matches!(name, "i" | "j")
}

pub fn tokens(source: &str) -> Result<Vec<Token>, Error> {
    tokens_in(source, 0..source.len())
}

pub fn tokens_in(source: &str, part: Range<usize>) -> Result<Vec<Token>, Error> {
    let mut tokens = Vec::new();
    for (kind, span) in Kind::lexer(&source[part.clone()]).spanned() {
        check_count(tokens.len() + 1)?;
        let span = part.start + span.start..part.start + span.end;
        tokens.push(Token { kind: kind.unwrap_or(Kind::Other), span });
    }
    Ok(tokens)
}

pub fn check_count(tokens: usize) -> Result<(), Error> {
    if tokens > MAX_TOKENS {
        return Err(Error::limit(format!("the input is over the limit of {MAX_TOKENS} tokens")));
    }
    Ok(())
}

pub fn stray_character(source: &str, token: &Token) -> Error {
    let character = token.text(source).chars().next().unwrap_or(' ');
    let help = match character {
        '=' => "give one polynomial, equation or assignment",
        '{' | '}' => "use ( ) for grouping and [ ] for a list",
        '.' => "a decimal point needs a digit beside it",
        '%' | '‰' => "write the number itself, and not a percentage",
        _ => {
            "the input is an expression such as z^2 - 0.9z + 0.2, or a list such as [1, -0.9, 0.2]"
        }
    };
    token.error(source, format!("unexpected character {character:?}")).help(help)
}

/// The text between two tokens.
pub fn gap<'a>(source: &'a str, first: &Token, second: &Token) -> &'a str {
    &source[first.span.end..second.span.start]
}

/// Of tokens that are not empty.
pub fn span(tokens: &[Token]) -> Range<usize> {
    tokens[0].span.start..tokens[tokens.len() - 1].span.end
}

/// Splits at the tokens outside all brackets that `is_divider` picks.
pub fn split_outside(tokens: &[Token], is_divider: impl Fn(&Token) -> bool) -> Vec<&[Token]> {
    let mut depth = 0;
    let divides = |token: &Token| {
        depth += token.kind.nesting();
        depth == 0 && is_divider(token)
    };
    tokens.split(divides).collect()
}

/// What lies between the first token and the last, if they are a pair of brackets.
pub fn enclosed(tokens: &[Token]) -> Option<&[Token]> {
    let [open, inner @ .., close] = tokens else { return None };
    let is_pair = matches!(
        (open.kind, close.kind),
        (Kind::Open, Kind::Close)
            | (Kind::OpenList, Kind::CloseList)
            | (Kind::OpenBrace, Kind::CloseBrace)
    );
    let depth = inner
        .iter()
        .try_fold(0usize, |depth, token| depth.checked_add_signed(token.kind.nesting()));
    (is_pair && depth == Some(0)).then_some(inner)
}
