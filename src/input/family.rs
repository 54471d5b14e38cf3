//! Reads a problem about a family, and settles which of its parameters are free.

use super::sheet::{Names, Parsed, Sheet};
use super::{Input, settle};
use crate::algebra::ring::Ring;
use crate::model::error::Error;
use crate::model::family::{Family, Posed};
use crate::model::limits::MAX_FAMILY_DEGREE;
use crate::model::options::{Options, Region};

/// `count` is the number of free parameters that the command takes, if it is fixed.
pub fn read_family(
    input: Input,
    options: &Options,
    count: Option<usize>,
    fallback: Option<Region>,
) -> Result<Posed, Error> {
    let Ok(sheet) = input.into_sheet(options)? else {
        return Err(
            Error::input("numeric coefficients have no parameter").help("give the system as text")
        );
    };
    let (sheet, options) = sheet.unrounded(options)?;
    let options = &options;
    let asked: Vec<&str> = options.parameters.iter().map(String::as_str).collect();
    let mut parsed = sheet.parse(options, Names::Free(&asked), fallback.as_ref())?;
    let formal_degree = within_degree_limit(parsed.families.iter().map(Family::degree).sum())?;
    parsed.families = vec![Family::product(parsed.families)?];
    let bindings = parsed.bindings.clone();
    let binding = |name: &str| bindings.iter().find(|binding| binding.name == name);

    // Beside the one parameter of a range, an interval is a set that every member must cover.
    let (named, weights) = parsed.families[0].parameters.split_at(parsed.places.len());
    let is_robust =
        count == Some(1) && (!asked.is_empty() || named.iter().any(|name| binding(name).is_none()));
    let (mut free, mut uncertain, weights) = (Vec::new(), Vec::new(), weights.to_vec());
    for (name, place) in parsed.families[0].parameters.iter().zip(&parsed.places) {
        let (has_value, is_asked) =
            (binding(name).is_some_and(|b| b.low == b.high), asked.contains(&name.as_str()));
        let error = match (has_value, is_asked, binding(name)) {
            (true, true, _) => {
                Error::input(format!("`{name}` is varied, so it cannot have a single value"))
                    .help("use `check` for one value")
            }
            (true, false, _) => continue,
            (false, false, Some(_)) if is_robust => {
                uncertain.push(name.clone());
                continue;
            }
            (false, false, Some(_)) if !asked.is_empty() => Error::input(format!(
                "`{name}` has an interval, and only a varied parameter may have one"
            ))
            .help(format!("give it a value with --where {name}=1")),
            (false, false, None) if !asked.is_empty() => {
                super::symbols::without_value(name, ", or use `map` or `conditions`")
            }
            _ => {
                free.push(name.clone());
                continue;
            }
        };
        return Err(sheet.at(error, place.clone()));
    }
    free.sort_by_key(|name| name.to_lowercase());
    if !asked.is_empty() && asked.len() != free.len() {
        return Err(Error::input("--param names a parameter twice"));
    }
    if let Some(count) = count.filter(|&count| count != free.len()) {
        let names = if free.is_empty() { "none".to_owned() } else { free.join(", ") };
        return Err(Error::input(format!("this command varies {count} of the parameters, but those without a value are: {names}"))
            .help("`check` takes none, `range` one, `map` two and `conditions` any number; --where gives the others values"));
    }
    let degrees = parsed.families[0].formal_degrees();
    if degrees.len() > 1 && (degrees.len() > 2 || degrees.contains(&0) || count == Some(2)) {
        return Err(Error::input("with several variables, `range` and `conditions` take a system that depends on exactly two, and `map` takes none")
            .help("name the variable with --var if the others are parameters"));
    }
    if formal_degree == 0 {
        return Err(no_variable());
    }

    let (names, hulls) = (
        &[if asked.is_empty() { free } else { options.parameters.clone() }, uncertain, weights]
            .concat(),
        parsed.hulls.clone(),
    );
    let intervals = names.iter().map(|name| super::binding::ends(&bindings, name)).collect();
    let (mut families, statement) = settle(&sheet, parsed, options, fallback)?;
    Ok(Posed { family: families.remove(0).reordered(names), statement, intervals, hulls })
}

fn no_variable() -> Error {
    Error::input("the input does not depend on a variable, so it has no roots")
        .help("write it in s or z")
}

fn within_degree_limit(degree: usize) -> Result<usize, Error> {
    let excess = || {
        Error::limit(format!(
            "with free parameters, the degree is over the limit of {MAX_FAMILY_DEGREE}"
        ))
    };
    Some(degree).filter(|&degree| degree <= MAX_FAMILY_DEGREE).ok_or_else(excess)
}

/// The families of a `check`, in which each parameter has a value or an interval, or is a weight.
pub(super) fn uncertain(
    sheet: &Sheet,
    parsed: Parsed,
    options: &Options,
    fallback: Option<Region>,
) -> Result<Vec<Posed>, Error> {
    if parsed.variables.len() > 1 {
        return Err(Error::input("`check` takes a family in one variable only")
            .help("give each parameter a single value, or use `range`"));
    }
    within_degree_limit(parsed.families.iter().map(Family::degree).max().unwrap_or(0))?;
    let (bindings, hulls) = (parsed.bindings.clone(), parsed.hulls.clone());
    let (mut families, statement) = settle(sheet, parsed, options, fallback)?;
    if families.len() > 1 {
        // A section has only its own parameters, and a constant gain has no root.
        let own = |family: Family| {
            let occurs = |name: &String| {
                let index = family.parameters.iter().position(|own| own == name);
                index.is_some_and(|index| {
                    family
                        .divisors
                        .iter()
                        .chain([&family.denominator, &family.scale])
                        .any(|p| p.degree(index + 1) > 0)
                })
            };
            let unused: Vec<_> = bindings
                .iter()
                .filter(|binding| !occurs(&binding.name))
                .map(|binding| (binding.name.clone(), binding.low.clone()))
                .collect();
            family.with_values(&unused)
        };
        families = families.into_iter().map(own).collect::<Result<_, _>>()?;
        families.retain(|family| {
            family.degree() > 0 || !family.denominator.is_constant() || family.denominator.is_zero()
        });
    }
    if families.is_empty() || families.iter().any(|family| family.degree() == 0) {
        return Err(no_variable());
    }
    let ends = |name: &String| super::binding::ends(&bindings, name);
    let posed = |family: Family| Posed {
        intervals: family.parameters.iter().map(ends).collect(),
        family,
        statement: statement.clone(),
        hulls: hulls.clone(),
    };
    Ok(families.into_iter().map(posed).collect())
}
