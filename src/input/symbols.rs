//! Which name is the variable, which are parameters, and the region that the variable implies.

use std::collections::BTreeMap;
use std::ops::Range;

use super::lexer::{Kind, Token};

use crate::algebra::sparse::Sparse;
use crate::model::error::Error;

use crate::model::options::Region;

/// Each name, in alphabetical order, with the place where it first occurs.
pub type Occurrences<'a> = BTreeMap<&'a str, Range<usize>>;

/// `z1`, `z2` and so on.
fn is_indexed_z(name: &str) -> bool {
    name.strip_prefix('z')
        .is_some_and(|index| !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit()))
}

pub fn implied_region(variable: &str) -> Option<Region> {
    match variable {
        "s" => Some(Region::Hurwitz),
        _ if variable == "z" || is_indexed_z(variable) => Some(Region::Schur),
        _ => None,
    }
}

/// The variables among the names that are not known to be parameters: one, or `s` and `z`, or
/// `z1`, `z2` and so on.
pub fn choose_variables<'a>(
    source: &str,
    names: &Occurrences<'a>,
    is_parameter: impl Fn(&str) -> bool,
) -> Result<Vec<&'a str>, Error> {
    let free: Vec<&str> = names.keys().copied().filter(|name| !is_parameter(name)).collect();
    let having =
        |test: fn(&str) -> bool| free.iter().copied().filter(|name| test(name)).collect::<Vec<_>>();
    let preferred = [
        having(|name| name == "s" || name == "z"),
        having(is_indexed_z),
        having(|name| name == "x"),
        free.clone(),
    ];
    let mut chosen =
        preferred.into_iter().find(|candidates| !candidates.is_empty()).unwrap_or_default();
    chosen.sort_by_key(|name| name.len());
    if let [first, second, ..] = chosen[..]
        && implied_region(first).is_none()
    {
        let error = Error::input(format!("either `{first}` or `{second}` could be the variable"));
        return Err(error
            .at(source, names[second].clone())
            .help("name it with --var; several variables are called z1, z2, ... or s and z"));
    }
    Ok(chosen)
}

/// A warning if a name seems to be meant otherwise than it is read.
pub fn doubt(name: &str, variables: &[&str]) -> Option<String> {
    let is_product = name.rfind('z').is_some_and(|start| start > 0 && is_indexed_z(&name[start..]))
        || name.len() == 2 && variables.iter().any(|x| x.len() == 1 && name.ends_with(x));
    if is_product {
        return Some(format!("`{name}` is read as one name; a product needs a *"));
    }
    (is_indexed_z(name) && !variables.contains(&name)).then(|| {
        format!(
            "`{name}` is read as a real parameter; the variables are s and z, or z1, z2 and so on"
        )
    })
}

/// A missing file's name, and the suffix of a C or Fortran literal, also parse as the only name.
pub fn refuse_accidental_variable(
    source: &str,
    tokens: &[Token],
    name: &str,
    top: &Sparse,
    is_quotient: bool,
) -> Result<(), Error> {
    let is_suffix = |pair: &[Token]| {
        pair[0].kind == Kind::Number
            && pair[0].span.end == pair[1].span.start
            && ["f", "F", "D"].contains(&pair[1].text(source))
    };
    let is_monomial = top.term_count() <= 1 && !is_quotient;
    let is_usual = name == "x" || implied_region(name).is_some();
    let first = tokens.iter().find(|token| token.text(source) == name);
    match first.filter(|_| {
        !is_usual
            && (is_monomial
                || name.len() == 1 && "fFD".contains(name) && tokens.windows(2).any(is_suffix))
    }) {
        Some(token) => Err(token
            .error(
                source,
                format!("`{name}` is not a file here, and does not look like the variable"),
            )
            .help(format!(
                "write numbers without suffixes; if `{name}` is the variable, add --var {name}"
            ))),
        None => Ok(()),
    }
}

/// `others` says what else the user can do about it.
pub fn without_value(name: &str, others: &str) -> Error {
    let misreading = match name {
        "I" => "the imaginary unit is i",
        "e" | "E" | "Exp" | "EXP" => "a delay is written exp(-2*s)",
        "pi" | "Pi" | "PI" => {
            "numbers are rational, so enclose it, as in --where \"pi=[3.1415,3.1416]\""
        }
        _ => "a product of names needs a *",
    };
    Error::input(format!("`{name}` is a parameter with no value"))
        .help(format!("{misreading}; or give it a value with --where {name}=1{others}"))
}

pub fn without_value_or_interval(name: &str, others: &str) -> Error {
    without_value(name, &format!(" or an interval with --where \"{name}=[1,2]\"{others}"))
}
