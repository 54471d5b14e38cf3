//! Reads a transfer function with both its sides, or a square matrix of them, and the numbers of
//! the options that go with one.

use malachite::Rational;
use malachite::rational::gaussian_rational::GaussianRational;

use super::binding::constant;
use super::formats::unicode;
use super::layout::Layout;
use super::lexer::{self, Kind};
use super::sheet::{Names, Sheet};
use super::{Input, Source, list, rows, settle};
use crate::model::error::Error;
use crate::model::family::{Family, Posed};
use crate::model::limits::{MAX_CHANNELS, MAX_FAMILY_DEGREE, MAX_INPUT_BYTES};
use crate::model::options::{Numbers, Options, Region};

pub fn text<'a>(input: &Input<'a>) -> Option<&'a str> {
    let text = match input.0 {
        Source::Text(text) => text,
        Source::Bytes(bytes) => std::str::from_utf8(bytes).ok()?,
        Source::Coefficients(_) => return None,
    };
    Some(text).filter(|text| text.len() <= MAX_INPUT_BYTES)
}

/// The sampling period that python-control, SciPy, MATLAB or Octave printed with a system.
pub fn printed_period<'a>(input: &Input<'a>) -> Option<&'a str> {
    let text = text(input)?;
    let after = |label: &str| {
        text.match_indices(label)
            .find(|(start, _)| !text[..*start].ends_with(|c: char| c.is_alphanumeric() || c == '_'))
            .map(|(start, _)| text[start + label.len()..].trim_start())
    };
    let rest =
        ["dt =", "dt=", "dt:", "Sample time:", "Sampling time:"].into_iter().find_map(after)?;
    let (number, rest) = rest.split_at(
        rest.find(|c: char| !c.is_ascii_digit() && !".eE+-".contains(c)).unwrap_or(rest.len()),
    );
    let unit = rest.lines().next().unwrap_or_default().trim();
    let is_seconds = ["", "s", "seconds"].contains(&unit) || unit.starts_with([',', ')', ';']);
    Some(number)
        .filter(|number| is_seconds && number.parse::<f64>().is_ok_and(|period| period > 0.0))
}

/// The input as rows in brackets, if it is that and names its variable.
fn matrix(input: &Input, options: &Options) -> Option<Sheet> {
    let text = Some(text(input)?.trim_start_matches('\u{feff}').trim())
        .filter(|text| text.starts_with('[') && options.format.is_none())?;
    let source = unicode::to_plain(text).to_string();
    let tokens = lexer::tokens(&source).ok()?;
    let is_variable = |name: &str| {
        options.variable.as_deref().map_or(name == "s" || name == "z", |own| own == name)
    };
    tokens.iter().find(|token| token.kind == Kind::Name && is_variable(token.text(&source)))?;
    let rows = rows::split(&source, &tokens).ok()?;
    let cells = rows
        .iter()
        .map(|row| row.iter().map(|entry| list::cell(&source, entry)).collect())
        .collect();
    Some(Sheet::of_functions(source.clone(), cells))
}

/// The entries of a list of functions: in brackets, or two or more quotients with one to a line.
pub fn listed_functions(input: &Input, options: &Options) -> Option<Vec<String>> {
    let layout = matrix(input, options).map(|sheet| sheet.layout);
    let is_bracketed = layout.is_some();
    let entries: Vec<String> = match layout {
        Some(Layout::Functions(rows))
            if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) =>
        {
            rows.into_iter().flatten().map(|cell| cell.text).collect()
        }
        Some(_) => return None,
        None => {
            let lines = text(input)?
                .trim_start_matches('\u{feff}')
                .lines()
                .map(str::trim)
                .filter(|line| !line.is_empty() && !line.starts_with('#'));
            let is_whole = |line: &str| {
                line.contains('/')
                    && !line.contains('=')
                    && !line.starts_with(['+', '*', '/'])
                    && !line.starts_with("- ")
                    && !line.ends_with(['+', '-', '*', '/', ','])
                    && line.matches('(').count() == line.matches(')').count()
            };
            lines.map(|line| is_whole(line).then(|| line.to_owned())).collect::<Option<_>>()?
        }
    };
    Some(entries).filter(|entries| entries.len() > 1 || is_bracketed)
}

pub fn mentions(expression: &str, name: &str) -> bool {
    lexer::tokens(expression)
        .is_ok_and(|tokens| tokens.iter().any(|token| token.text(expression) == name))
}

/// Texts such as `a=3/2`.
pub fn read_values(texts: &[String], numbers: Numbers) -> Result<Vec<(String, Rational)>, Error> {
    let value = |text: &String| {
        let (name, value) =
            text.split_once('=').ok_or_else(|| Error::input("a value is written as in kp=1"))?;
        match &read_numbers(name.trim(), value, numbers)?[..] {
            [Some(value)] if value.imaginary == 0 => {
                Ok((name.trim().to_owned(), value.real.clone()))
            }
            _ => {
                Err(Error::input(format!("`{}` needs one real number", name.trim().escape_debug())))
            }
        }
    };
    texts.iter().map(value).collect()
}

/// One function, or the entries of a matrix row by row, all with the same parameters. Those with no
/// value come in alphabetical order, and the weights of hulls after them.
pub fn read_functions(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
) -> Result<Vec<Posed>, Error> {
    let no_quotient = || {
        Error::input("this command needs a transfer function, and the input has no numerator").help("write a quotient such as 1/(s+1), or give a numerator and a denominator as in ([1], [1, 1])")
    };
    let sheet = match matrix(&input, options) {
        Some(sheet) => sheet,
        None => input.into_sheet(options)?.map_err(|_| no_quotient())?,
    };
    match &sheet.layout {
        Layout::Functions(rows)
            if rows.len() < 2 || rows.iter().any(|row| row.len() != rows.len()) =>
        {
            return Err(Error::input(
                "a matrix of transfer functions must be square, with two rows or more",
            )
            .help("part the entries of a row with commas, and the rows with semicolons"));
        }
        Layout::Functions(rows) if rows.len() > MAX_CHANNELS => {
            return Err(Error::limit(format!(
                "the matrix has more rows than the limit of {MAX_CHANNELS}"
            )));
        }
        Layout::Equation(_)
        | Layout::List(_)
        | Layout::Reflection(_)
        | Layout::Matrix(_)
        | Layout::Grid(_) => return Err(no_quotient()),
        _ if sheet.hints.lacks_numerators => return Err(no_quotient()),
        _ if options.zeros => {
            return Err(Error::input("--zeros is for the commands that test one polynomial")
                .help("write the reciprocal of the transfer function"));
        }
        _ => {}
    }
    let (sheet, options) = sheet.unrounded(options)?;
    let parsed = sheet.parse(&options, Names::Free(&[]), fallback.as_ref())?;
    if parsed.variables.len() > 1 {
        return Err(Error::input("this command takes one variable")
            .help("name it with --var if the others are parameters"));
    }
    let degree = |family: &Family| family.numerator.degree(0).max(family.denominator.degree(0));
    match parsed.families.iter().map(degree).max().unwrap_or(0) {
        0 => {
            return Err(Error::input("the input is a constant, with no dynamics")
                .help("write it in s or z"));
        }
        1..=MAX_FAMILY_DEGREE => {}
        _ => {
            return Err(Error::limit(format!(
                "the order of the transfer function is over the limit of {MAX_FAMILY_DEGREE}"
            )));
        }
    }

    let (bindings, hulls) = (parsed.bindings.clone(), parsed.hulls.clone());
    let (families, mut statement) = settle(&sheet, parsed, &options, fallback)?;
    if statement.origin.in_delays
        && matches!(&sheet.layout, Layout::Quotient(lists) if lists.numerator.len() < lists.denominator.len())
    {
        statement.warnings.push("the shorter numerator starts at z^0, as in a filter's (b, a); python-control and SciPy's dlti would delay it, which zeros in front of it do here".to_owned());
    }
    let mut names = families[0].parameters.clone();
    let named = names.len() - hulls.iter().sum::<usize>();
    names[..named].sort_by_key(|name| name.to_lowercase());
    let ends = |name: &String| super::binding::ends(&bindings, name);
    let posed = |family: Family| Posed {
        family: family.reordered(&names),
        statement: statement.clone(),
        intervals: names.iter().map(ends).collect(),
        hulls: hulls.clone(),
    };
    Ok(families.into_iter().map(posed).collect())
}

/// A number or a list of them. `inf` and `nyquist` give `None`.
pub fn read_numbers(
    flag: &str,
    text: &str,
    numbers: Numbers,
) -> Result<Vec<Option<GaussianRational>>, Error> {
    let source = &unicode::to_plain(text);
    let read = || {
        let tokens = lexer::tokens(source)?;
        if let Some(stray) = tokens.iter().find(|token| token.kind == Kind::Other) {
            return Err(lexer::stray_character(source, stray));
        }
        let inner = tokens
            .first()
            .filter(|first| first.kind == Kind::OpenList)
            .and(lexer::enclosed(&tokens));
        let entries = list::split(source, inner.unwrap_or(&tokens))?;
        if entries.is_empty() {
            return Err(Error::input("there is no number"));
        }
        let is_last = |entry: &[lexer::Token]| matches!(entry, [word] if ["inf", "nyquist"].iter().any(|name| name.eq_ignore_ascii_case(word.text(source))));
        entries
            .into_iter()
            .map(|(_, entry)| {
                (!is_last(entry)).then(|| constant(source, entry, numbers)).transpose()
            })
            .collect()
    };
    read().map_err(|error: Error| {
        Error::new(error.kind(), format!("{flag}: {}", error.without_span()))
    })
}
