//! Chooses the system among the named arrays of a file.

use crate::input::document::{Cell, Content, Document};
use crate::input::list::is_numeric;
use crate::model::error::Error;
use crate::model::limits::MAX_ARRAYS;
use crate::model::options::{Format, Options};

/// A name, and its value or the reason why that cannot be read.
pub type Named = (String, Result<Document, Error>);

const AR_NAMES: [&str; 7] =
    ["arparams", "ar_params", "arcoefs", "ar_coefs", "ar_coeffs", "phi", "φ"];
const REFLECTION_NAMES: [&str; 7] = ["k", "rc", "refl", "reflection", "parcor", "pacf", "lattice"];
const ROOT_NAMES: [&str; 4] = ["poles", "zeros", "roots", "eigenvalues"];
/// A cascade's gain moves no pole and no zero.
const GAIN_NAMES: [&str; 4] = ["g", "gain", "scale", "scalevalues"];

pub fn check_count(count: usize) -> Result<(), Error> {
    if count > MAX_ARRAYS {
        return Err(Error::limit(format!(
            "the input has more names than the limit of {MAX_ARRAYS}"
        )));
    }
    Ok(())
}

/// The numerator's name that goes with a denominator's, and whether they suggest delays.
pub fn partner(denominator: &str) -> Option<(String, bool)> {
    let name = denominator.to_lowercase();
    let stems = [("denominator", "numerator"), ("denom", "numer"), ("den", "num"), ("a", "b")];
    stems.into_iter().find_map(|(own, other)| {
        let is_tag = |rest: &&str| rest.len() < 2 || !rest.starts_with(char::is_alphabetic);
        let prefixed = name.strip_prefix(own).filter(is_tag).map(|rest| format!("{other}{rest}"));
        let suffixed = name
            .strip_suffix(own)
            .filter(|rest| rest.ends_with(['_', '.']))
            .map(|rest| format!("{rest}{other}"));
        prefixed.or(suffixed).map(|partner| (partner, own == "a"))
    })
}

fn is_scalar(document: &Document) -> bool {
    match &document.content {
        Content::Table(table) => table.rows.len() == 1 && table.rows[0].len() <= 1,
        Content::Expression(cell) => is_numeric(&cell.text),
        _ => false,
    }
}

/// A list, where a single number counts as one.
pub fn entries(document: &Document) -> Option<Vec<Cell>> {
    match &document.content {
        Content::Expression(cell) if is_scalar(document) => Some(vec![cell.clone()]),
        _ => document.list(),
    }
}

/// The indices of the arrays that make up a system: one, or a numerator and a denominator.
type Choice = Vec<usize>;

pub fn choose(arrays: Vec<Named>, options: &Options) -> Result<Document, Error> {
    check_count(arrays.len())?;
    let listed = |indices: &mut dyn Iterator<Item = usize>| {
        let names: Vec<String> = indices
            .take(12)
            .map(|index| format!("`{:.40}`", arrays[index].0.escape_debug().to_string()))
            .collect();
        names.join(", ")
    };
    let chosen = match &options.select {
        Some(names) => {
            let find = |name: &str| {
                arrays.iter().position(|(own, _)| own == name.trim()).ok_or_else(|| {
                    Error::input(format!(
                        "the input has no `{name}`; it has {}",
                        listed(&mut (0..arrays.len()))
                    ))
                })
            };
            names.splitn(2, ',').map(find).collect::<Result<_, _>>()?
        }
        None => match &candidates(&arrays, options.format)[..] {
            [only] => only.clone(),
            [] => {
                return Err(Error::input("the input holds no list, matrix or polynomial")
                    .help("give the coefficients as one list, such as a = [1, -0.9, 0.2]"));
            }
            several => {
                return Err(Error::input(format!(
                    "any of {} could be the system",
                    listed(&mut several.iter().flatten().copied())
                ))
                .help("choose with --select NAME, or with --select NUMERATOR,DENOMINATOR"));
            }
        },
    };
    let names: Vec<String> = chosen.iter().map(|&index| arrays[index].0.clone()).collect();
    if let Some(twice) =
        names.iter().find(|name| arrays.iter().filter(|(other, _)| other == *name).count() > 1)
    {
        return Err(Error::input(format!("`{}` is given more than once", twice.escape_debug()))
            .help("keep only the one that is meant"));
    }
    let mut document = match chosen[..] {
        [numerator, denominator] => pair(&arrays[numerator], &arrays[denominator])?,
        _ => single(&arrays[chosen[0]], is_state_space(&arrays), options)?,
    };
    let is_descriptor = |(name, document): &Named| {
        name.eq_ignore_ascii_case("e")
            && document.as_ref().is_ok_and(|e| e.table().is_some_and(|table| table.is_square()))
    };
    if options.format.or(document.hints.format) == Some(Format::Matrix)
        && options.select.is_none()
        && arrays.iter().any(is_descriptor)
    {
        return Err(Error::input("this is a descriptor system, whose poles depend on E too")
            .help("give the matrix E\\A"));
    }
    let is_expected = |name: &str| match options.format.or(document.hints.format) {
        Some(Format::Sos) => GAIN_NAMES.contains(&name.to_lowercase().as_str()),
        Some(Format::Matrix) => ["b", "c", "d"].contains(&name.to_lowercase().as_str()),
        _ => false,
    };
    let is_unread = |index: &usize| {
        !chosen.contains(index)
            && !is_expected(&arrays[*index].0)
            && !arrays[*index].1.as_ref().is_ok_and(is_scalar)
    };
    let unread = listed(&mut (0..arrays.len()).filter(is_unread));
    if !unread.is_empty() && options.select.is_none() {
        document
            .hints
            .warnings
            .push(format!("the input also holds {unread}, which --select can choose"));
    }
    document.hints.names = names;
    Ok(document)
}

fn is_state_space(arrays: &[Named]) -> bool {
    ["a", "b", "c"].iter().all(|name| arrays.iter().any(|(own, _)| own.eq_ignore_ascii_case(name)))
}

/// The systems that the names point to, or else every value that could be one.
fn candidates(arrays: &[Named], format: Option<Format>) -> Vec<Choice> {
    let document = |index: usize| arrays[index].1.as_ref().ok();
    let is_list = |index| document(index).is_none_or(|document| entries(document).is_some());
    let allows = |own| format.is_none_or(|asked| asked == own);

    let mut named = Vec::new();
    for (index, (name, _)) in arrays.iter().enumerate() {
        let is_square =
            document(index).and_then(Document::table).is_some_and(|table| table.is_square());
        let is_state_matrix = name.eq_ignore_ascii_case("a")
            && is_square
            && (format.is_some() || is_state_space(arrays));
        let is_cascade = name.to_lowercase().contains("sos");
        let numerator = partner(name).and_then(|(partner, _)| {
            arrays.iter().position(|(own, _)| own.to_lowercase() == partner)
        });
        if is_state_matrix && allows(Format::Matrix) || is_cascade && allows(Format::Sos) {
            named.push(vec![index]);
        } else if let Some(numerator) =
            numerator.filter(|&other| is_list(other) && is_list(index) && allows(Format::Ba))
        {
            // Two single numbers, such as b1 and a1, are entries of a filter and not a filter.
            if ![numerator, index].iter().all(|&side| document(side).is_some_and(is_scalar)) {
                named.push(vec![numerator, index]);
            }
        } else if name == "A" && is_square && !is_list(index) && allows(Format::Matrix) {
            named.push(vec![index]);
        }
    }
    if !named.is_empty() {
        return named;
    }
    (0..arrays.len())
        .filter(|&index| !document(index).is_some_and(is_scalar))
        .map(|index| vec![index])
        .collect()
}

fn pair(numerator: &Named, denominator: &Named) -> Result<Document, Error> {
    let side = |(name, document): &Named| {
        let document = document.clone()?;
        let list = entries(&document).filter(|_| document.hints.order.is_none());
        let list = list.ok_or_else(|| {
            Error::input(format!("`{}` is not a plain list", name.escape_debug()))
        })?;
        Ok::<_, Error>((list, document.hints))
    };
    let ((b, _), (a, hints)) = (side(numerator)?, side(denominator)?);
    let in_powers = partner(&denominator.0).is_some_and(|(_, in_delays)| !in_delays);
    let mut document = Document { hints, ..Document::pair(b, a) }.laid_out(Format::Ba);
    document.hints.in_powers = in_powers;
    Ok(document)
}

fn single(
    (name, document): &Named,
    is_state_space: bool,
    options: &Options,
) -> Result<Document, Error> {
    let (mut document, lower) = (document.clone()?, name.to_lowercase());
    let Some(table) = document.table().filter(|_| document.hints.format.is_none()) else {
        return Ok(document);
    };
    let (is_matrix, hints) = (
        name.eq_ignore_ascii_case("a") && table.is_square() && (is_state_space || !table.is_list()),
        &mut document.hints,
    );
    let doubt =
        |meaning: &str, format| Some((format!("by its name, `{name}` may hold {meaning}"), format));
    match lower.as_str() {
        _ if lower.contains("sos") => hints.format = Some(Format::Sos),
        _ if is_matrix => hints.format = Some(Format::Matrix),
        known if AR_NAMES.contains(&known) => hints.list_doubt = doubt("AR parameters", Format::Ar),
        known if REFLECTION_NAMES.contains(&known) => {
            hints.list_doubt = doubt("reflection coefficients", Format::Reflection)
        }
        known if ROOT_NAMES.contains(&known) && options.format.is_none() => {
            return Err(Error::input(format!(
                "by its name, `{name}` holds roots and not coefficients"
            ))
            .help("write zpk([], [p1, p2, ...], 1), or add --format list for a polynomial"));
        }
        "b" | "num" | "numerator" if !options.zeros => {
            hints.warnings.push(format!("by its name, `{name}` is a numerator; its zeros are tested, and say nothing about the poles"));
        }
        _ => {}
    }
    Ok(document)
}
