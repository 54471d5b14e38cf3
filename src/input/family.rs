//! Reads a problem about a family, and settles which of its parameters are free.

use super::sheet::Names;
use super::{Input, settle};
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
    let asked: Vec<&str> = options.parameters.iter().map(String::as_str).collect();
    let mut parsed = sheet.parse(options, Names::Free(&asked), fallback.as_ref())?;
    let formal_degree: usize = parsed.families.iter().map(Family::degree).sum();
    if formal_degree > MAX_FAMILY_DEGREE {
        return Err(Error::limit(format!(
            "with free parameters, the degree is over the limit of {MAX_FAMILY_DEGREE}"
        )));
    }
    parsed.families = vec![Family::product(parsed.families)?];
    let bindings = parsed.bindings.clone();
    let binding = |name: &str| bindings.iter().find(|binding| binding.name == name);

    let mut free = Vec::new();
    for (name, place) in parsed.families[0].parameters.iter().zip(&parsed.places) {
        let (has_value, is_asked) =
            (binding(name).is_some_and(|b| b.low == b.high), asked.contains(&name.as_str()));
        let error = match (has_value, is_asked, binding(name)) {
            (true, true, _) => Error::input(format!("`{name}` is varied, so it cannot have a single value")).help("use `check` for one value"),
            (true, false, _) => continue,
            (false, false, Some(_)) if !asked.is_empty() => {
                Error::input(format!("`{name}` has an interval, and only a varied parameter may have one")).help(format!("give it a value with --where {name}=1"))
            }
            (false, false, None) if !asked.is_empty() => Error::input(format!("`{name}` is a parameter with no value"))
                .help(format!("give it one with --where {name}=1, or use `map` or `conditions`; a product of names needs a *")),
            _ => {
                free.push(name.clone());
                continue;
            }
        };
        return Err(sheet.at(error, place.clone()));
    }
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
        return Err(Error::input("the input does not depend on a variable, so it has no roots")
            .help("write it in s or z"));
    }

    let names = if asked.is_empty() { &free } else { &options.parameters };
    let intervals =
        names.iter().map(|name| binding(name).map(|b| [b.low.clone(), b.high.clone()])).collect();
    let (mut families, statement) = settle(&sheet, parsed, options, fallback)?;
    Ok(Posed { family: families.remove(0).reordered(names), statement, intervals })
}
