//! Source lines of MATLAB, Python and the algebra systems: a value, or assignments of values.
//!
//! Nothing is run. A statement that could change a value in a way that is not followed here is an
//! error.

use std::collections::{BTreeMap, BTreeSet};

use super::named::{self, Named};
use super::{brackets, control, mathematica, numpy, sympy};
use crate::input::document::{Cell, Content, Document, Hints};
use crate::input::lexer::{self, Kind, Token, gap};
use crate::input::list;

use crate::model::error::Error;
use crate::model::limits::{MAX_ARRAY_NESTING, MAX_INPUT_BYTES};
use crate::model::options::Options;
use crate::model::statement::Notation;

/// Commands that change no value.
const PREAMBLE: [&str; 11] = [
    "clc",
    "clear",
    "clearvars",
    "close",
    "format",
    "from",
    "import",
    "pkg",
    "restart",
    "syms",
    "with",
];
/// Functions that only look at a value.
const QUERIES: [&str; 14] = [
    "bode", "disp", "eig", "eigvals", "freqz", "isstable", "plot", "pole", "poles", "print",
    "pzmap", "roots", "step", "zplane",
];

/// A function's arguments.
pub struct Call<'t> {
    pub name: &'t Token,
    pub arguments: Vec<&'t [Token]>,
    pub keywords: BTreeMap<String, &'t [Token]>,
}

pub struct Script<'a> {
    pub source: &'a str,
    options: &'a Options,
    values: Vec<Named>,
    /// The values that went into later ones.
    used: BTreeSet<usize>,
    depth: usize,
    /// Bytes that putting values in for names has made.
    substituted: usize,
}

/// `hints` come from the text as a whole.
pub fn read(source: &str, hints: Hints, options: &Options) -> Result<Document, Error> {
    let tokens = lexer::tokens(source)?;
    let mut script = Script {
        source,
        options,
        values: Vec::new(),
        used: BTreeSet::new(),
        depth: 0,
        substituted: 0,
    };
    let has_assignment =
        lexer::split_outside(&tokens, |token| matches!(token.text(source), "=" | ":")).len() > 1;
    let mut document = if has_assignment {
        script.run(&tokens)?
    } else {
        let end = tokens
            .iter()
            .rposition(|token| token.kind != Kind::Semicolon)
            .map_or(tokens.len(), |last| last + 1);
        script.value(&tokens[..end])?
    };
    let own = &mut document.hints;
    if hints.notation == Notation::System
        || hints.notation != Notation::Plain
            && [Notation::Plain, Notation::Source].contains(&own.notation)
    {
        own.notation = hints.notation;
    }
    (own.stored, own.precision) = (own.stored.or(hints.stored), hints.precision.or(own.precision));
    (own.order, own.region) = (own.order.or(hints.order), own.region.take().or(hints.region));
    own.capital_i |= hints.capital_i;
    own.warnings.extend(hints.warnings);
    Ok(document)
}

impl<'a> Script<'a> {
    pub fn text(&self, tokens: &[Token]) -> &'a str {
        if tokens.is_empty() { "" } else { &self.source[lexer::span(tokens)] }
    }

    fn statements<'t>(&self, tokens: &'t [Token]) -> Vec<&'t [Token]> {
        let (mut statements, mut start, mut depth) = (Vec::new(), 0, 0);
        for (index, token) in tokens.iter().enumerate() {
            let (previous, rest) =
                (index.checked_sub(1).map(|previous| &tokens[previous]), &tokens[index + 1..]);
            // A transpose, a string and `from numpy import *` also end a line.
            let is_complete = |previous: &Token| match previous.text(self.source) {
                "'" | "\"" => true,
                "*" => tokens[start].text(self.source) == "from",
                _ => previous.kind.ends_operand(),
            };
            let starts_line = previous.is_some_and(|previous| {
                is_complete(previous) && gap(self.source, previous, token).contains(['\n', '\r'])
            });
            if depth == 0 && starts_line && (token.kind.ends_operand() || token.kind.nesting() > 0)
            {
                statements.push(&tokens[start..index]);
                start = index;
            }
            let parts_assignments = token.kind == Kind::Comma
                && rest.get(1).is_some_and(|sign| sign.text(self.source) == "=")
                && tokens[start..index].iter().any(|earlier| earlier.text(self.source) == "=");
            if depth == 0 && (token.kind == Kind::Semicolon || parts_assignments) {
                statements.push(&tokens[start..index]);
                start = index + 1;
            }
            depth += token.kind.nesting();
        }
        statements.push(&tokens[start..]);
        statements.retain(|statement| !statement.is_empty());
        statements
    }

    fn run(&mut self, tokens: &[Token]) -> Result<Document, Error> {
        let (source, statements) = (self.source, self.statements(tokens));
        named::check_count(statements.len())?;
        for &statement in &statements {
            let first = statement[0].text(source);
            let sides =
                lexer::split_outside(statement, |token| matches!(token.text(source), "=" | ":"));
            match sides[..] {
                [_] if PREAMBLE.contains(&first)
                    || QUERIES.contains(&first) && statement.len() > 1 => {}
                [[name]] if self.find(name).is_some() => {}
                [left @ [_, ..], right @ [_, ..]] | [left @ [_, ..], [], right @ [_, ..]] => {
                    let names = self.assigned_names(left).filter(|_| {
                        sides.len() == 2 && (self.text(right) != "0" || statements.len() > 1)
                    });
                    match names {
                        Some(names) => self.assign(&names, right)?,
                        None if statements.len() == 1 => return self.equation(left, right),
                        None => return Err(not_followed(source, statement)),
                    }
                }
                _ => return Err(not_followed(source, statement)),
            }
        }
        let (used, keeps_all) = (std::mem::take(&mut self.used), self.options.select.is_some());
        let values = std::mem::take(&mut self.values).into_iter().enumerate();
        let mut document = named::choose(
            values
                .filter(|(index, _)| keeps_all || !used.contains(index))
                .map(|(_, value)| value)
                .collect(),
            self.options,
        )?;
        if document.hints.notation == Notation::Plain {
            document.hints.notation = Notation::Source;
        }
        Ok(document)
    }

    /// For `a`, `H(z)`, `b, a` and `[b, a]`.
    fn assigned_names(&self, left: &[Token]) -> Option<Vec<&'a str>> {
        let names = |tokens: &[Token]| {
            let name = |part: &[Token]| {
                matches!(part, [only] if only.kind == Kind::Name).then(|| part[0].text(self.source))
            };
            tokens.split(|token| token.kind == Kind::Comma).map(name).collect::<Option<Vec<_>>>()
        };
        let is_argument = |inner: &[Token]| {
            let text: String = self.text(inner).split_whitespace().collect();
            names(
                &inner[..inner.len()
                    - usize::from(text.ends_with("^(-1)")) * 5
                    - usize::from(text.ends_with("^-1")) * 3],
            )
            .is_some()
        };
        match lexer::enclosed(&left[1..]) {
            Some(inner)
                if left[0].kind == Kind::Name
                    && is_argument(inner)
                    && self.find(&left[0]).is_none() =>
            {
                names(&left[..1])
            }
            _ => names(lexer::enclosed(left).unwrap_or(left)),
        }
    }

    fn assign(&mut self, names: &[&str], right: &[Token]) -> Result<(), Error> {
        let source = self.source;
        if let Some(call) = self.call(right)
            && ["symbols", "Symbol", "sym", "tf", "zpk"].contains(&call.name.text(source))
            && call.arguments.first().is_some_and(|first| {
                first.first().is_some_and(|quote| matches!(quote.text(source), "'" | "\""))
            })
        {
            return Ok(());
        }
        let value = self.value(right);
        let rows = value.as_ref().ok().and_then(Document::table).map(|table| table.rows.clone());
        let values = match rows.filter(|rows| names.len() > 1 && rows.len() == names.len()) {
            Some(rows) => rows.into_iter().map(|row| Ok(Document::rows(vec![row]))).collect(),
            None if names.len() > 1 => {
                vec![value.and(Err(not_followed(source, right))); names.len()]
            }
            None => vec![value],
        };
        for (name, value) in names.iter().zip(values) {
            if self.values.iter().any(|(earlier, _)| earlier == name) {
                return Err(right[0]
                    .error(source, format!("`{name}` is given a second value here"))
                    .help("keep only the one that is meant"));
            }
            self.values.push(((*name).to_owned(), value));
        }
        Ok(())
    }

    pub fn equation(&mut self, left: &[Token], right: &[Token]) -> Result<Document, Error> {
        let (left, right) = (self.expression(left)?, self.expression(right)?);
        let cell = match right.text.as_str() {
            "0" => left,
            other => Cell {
                text: format!("({})-({other})", left.text),
                span: left.span.start..right.span.end,
            },
        };
        Ok(Document::new(Content::Equation(cell)))
    }

    /// An earlier value of this name, unless the command line makes the name a parameter.
    fn find(&self, name: &Token) -> Option<usize> {
        let name = name.text(self.source);
        self.values
            .iter()
            .position(|(own, _)| own == name)
            .filter(|_| !self.options.names_parameter(name))
    }

    fn take(&mut self, index: usize) -> Result<Document, Error> {
        self.used.insert(index);
        let document = self.values[index].1.clone()?;
        self.charge(document.table().map_or(0, |table| {
            table.rows.iter().flatten().map(|cell| cell.text.len() + 64).sum()
        }))?;
        Ok(document)
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Error> {
        self.substituted += bytes;
        if self.substituted > MAX_INPUT_BYTES {
            return Err(Error::limit(format!(
                "with its names replaced, the input is over the limit of {} MiB",
                MAX_INPUT_BYTES >> 20
            )));
        }
        Ok(())
    }

    /// With the values of earlier assignments in place of their names.
    pub fn expression(&mut self, tokens: &[Token]) -> Result<Cell, Error> {
        let mut cell = list::cell(self.source, tokens);
        if self.values.is_empty() {
            return Ok(cell);
        }
        let (mut text, mut copied) = (String::new(), cell.span.start);
        for token in tokens {
            let Some(index) = self.find(token) else { continue };
            let is_indexed = self.source[token.span.end..].starts_with(['(', '[']);
            let value = match self.take(index)?.content {
                Content::Expression(cell) if !is_indexed => cell.text,
                Content::Fraction([top, bottom]) if !is_indexed => {
                    format!("({})/({})", top.text, bottom.text)
                }
                _ => return Err(not_followed(self.source, tokens)),
            };
            self.charge(value.len())?;
            text += &format!("{}({value})", &self.source[copied..token.span.start]);
            copied = token.span.end;
        }
        cell.text = text + &self.source[copied..cell.span.end];
        Ok(cell)
    }

    fn call<'t>(&self, tokens: &'t [Token]) -> Option<Call<'t>> {
        let (name, rest) = tokens.split_first().filter(|(name, _)| name.kind == Kind::Name)?;
        let inner = lexer::enclosed(rest).filter(|_| rest[0].kind == Kind::Open)?;
        let mut call = Call { name, arguments: Vec::new(), keywords: BTreeMap::new() };
        for argument in lexer::split_outside(inner, |token| token.kind == Kind::Comma) {
            match argument {
                [] => {}
                [key, sign, value @ ..] if matches!(sign.text(self.source), "=" | ":") => {
                    call.keywords.insert(key.text(self.source).to_owned(), value);
                }
                _ => call.arguments.push(argument),
            }
        }
        Some(call)
    }

    /// A list, a call that builds a list or a system, or the name of one.
    fn structured(&mut self, tokens: &[Token]) -> Result<Option<Document>, Error> {
        self.depth += 1;
        if self.depth > MAX_ARRAY_NESTING {
            return Err(Error::limit(format!(
                "lists and calls are nested past the limit of {MAX_ARRAY_NESTING}"
            )));
        }
        let document = self.structured_within_limit(tokens);
        self.depth -= 1;
        document
    }

    fn structured_within_limit(&mut self, tokens: &[Token]) -> Result<Option<Document>, Error> {
        let source = self.source;
        if let [name] = tokens {
            let is_structured = |&index: &usize| {
                !matches!(
                    self.values[index].1,
                    Ok(Document { content: Content::Expression(_), .. })
                )
            };
            return self.find(name).filter(is_structured).map(|index| self.take(index)).transpose();
        }
        if let Some(call) = self.call(tokens) {
            type Reader = fn(&mut Script, &Call) -> Result<Option<Document>, Error>;
            for read in [numpy::read_call as Reader, control::read_call, sympy::read_call] {
                if let Some(document) = read(self, &call)? {
                    return Ok(Some(document));
                }
            }
        }
        // MATLAB's transpose changes no list of real numbers.
        let length = tokens
            .iter()
            .rposition(|token| !matches!(token.text(source), "'" | "."))
            .map_or(0, |last| last + 1);
        if !brackets::is_list(&tokens[..length]) {
            return Ok(None);
        }
        let mut document =
            brackets::read(source, &tokens[..length], &mut |entry| self.structured(entry))?;
        if length < tokens.len()
            && (document.list().is_none()
                || !self.text(tokens).ends_with('\'')
                || self.text(tokens).contains(['i', 'j']))
        {
            return Err(not_followed(source, &tokens[length..]));
        }
        if let (Content::Table(table), false) = (&mut document.content, self.values.is_empty()) {
            for cell in table
                .rows
                .iter_mut()
                .flatten()
                .filter(|cell| cell.text == source[cell.span.clone()])
            {
                *cell = self.expression(&lexer::tokens_in(source, cell.span.clone())?)?;
            }
        }
        if tokens[0].kind == Kind::OpenBrace {
            mathematica::mark_list(&mut document.hints);
        }
        Ok(Some(document))
    }

    pub fn value(&mut self, tokens: &[Token]) -> Result<Document, Error> {
        if tokens.is_empty() {
            return Err(Error::input("there is nothing to read but delimiters")
                .help("give an expression such as z^2 - 0.9z + 0.2, or a list of coefficients"));
        }
        if let Some(document) = self.structured(tokens)? {
            return Ok(document);
        }
        let source = self.source;
        let is_numeric = list::are_numeric(source, tokens);
        if is_numeric || tokens[0].kind == Kind::OpenList || self.text(tokens).starts_with("array")
        {
            let entries = list::split(source, tokens)?;

            if entries.len() > 1
                && let Some(document) =
                    brackets::nested(source, &entries, &mut |entry| self.structured(entry))?
            {
                return Ok(document);
            }
            if is_numeric
                && entries.len() > 1
                && entries[1..].iter().all(|(before, _)| *before == entries[1].0)
            {
                return Ok(Document::rows(vec![
                    entries.iter().map(|(_, entry)| list::cell(source, entry)).collect(),
                ]));
            }
        }
        if tokens[0].kind == Kind::OpenList {
            let mut depth = 0;
            let close = tokens.iter().position(|token| {
                depth += token.kind.nesting();
                depth == 0
            });
            return Err(match close.map(|close| tokens.get(close + 1)) {
                Some(Some(extra)) => extra
                    .error(source, "a list must be the whole input")
                    .help("give one list of coefficients, and use ( ) for grouping"),
                _ => tokens[0].error(source, "this bracket is never closed").help("add a ]"),
            });
        }
        Ok(Document::new(Content::Expression(self.expression(tokens)?)))
    }

    /// The first argument of a call, which must have one.
    pub fn first_argument(&mut self, call: &Call) -> Result<Document, Error> {
        let first = call
            .arguments
            .first()
            .ok_or_else(|| call.name.error(self.source, "this call lacks its argument"))?;
        self.value(first)
    }
}

pub fn not_followed(source: &str, tokens: &[Token]) -> Error {
    Error::input("this code is not understood, and none is run")
        .at(source, lexer::span(tokens))
        .help("give the resulting numbers, as in a = [1, -0.9, 0.2]")
}
