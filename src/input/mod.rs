//! What a caller gives, to the problem as understood.

mod assemble;
mod atoms;
mod binding;
mod bounded;
mod document;
mod entries;
mod expand;
mod family;
pub mod floats;
mod formats;
mod hull;
mod layout;
mod lexer;
mod list;
mod literal;
mod parser;
mod printed;
mod quasi;
mod region;
mod rounded;
mod rows;
mod sheet;
mod symbols;
mod transfer;

use malachite::Rational;
use malachite::rational::gaussian_rational::GaussianRational;

pub use family::read_family;
pub use formats::json::members as json_members;
pub use quasi::read_quasi;
pub use rows::read_rows;
pub use sheet::Sheet;
use sheet::{Names, Parsed};
pub use symbols::without_value_or_interval;
pub use transfer::{
    listed_functions, mentions, printed_period, read_functions, read_numbers, read_values, text,
};

use crate::certificate;
use crate::model::error::Error;
use crate::model::family::{Family, Posed};
use crate::model::limits::{MAX_GRID_SIZE, MAX_INPUT_BYTES};
use crate::model::options::{Format, Numbers, Options, Order, Region};
use crate::model::statement::{Origin, Reading, Statement};
use crate::model::system::{Plant, System};

/// Text, or a slice of `f64`, `f32` or `i64` coefficients, each taken as exactly the number that
/// it is. Make one with `into()`, or from a file with [`Input::from_bytes`].
#[derive(Clone, Debug)]
pub struct Input<'a>(Source<'a>);

#[derive(Clone, Debug)]
enum Source<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
    /// `None` stands for a NaN or an infinity.
    Coefficients(Vec<Option<Rational>>),
}

impl<'a> Input<'a> {
    /// The contents of a file: text in UTF-8 or UTF-16, a `.npy` file or a `.mat` file.
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        Self(Source::Bytes(bytes))
    }

    /// A copy, unless the caller passed numbers as such.
    pub(crate) fn text_again(&self) -> Option<Self> {
        (!matches!(self.0, Source::Coefficients(_))).then(|| self.clone())
    }

    /// Numbers that the caller passed as such, as the text of a list.
    pub(crate) fn as_text(&self) -> Option<String> {
        let Source::Coefficients(values) = &self.0 else { return None };
        let entries: Vec<String> = values
            .iter()
            .map(|value| value.as_ref().map_or("nan".to_owned(), literal::of_dyadic))
            .collect();
        Some(format!("[{}]", entries.join(", ")))
    }

    /// The inner error holds the numbers, if the caller passed them as such.
    fn into_sheet(self, options: &Options) -> Result<Result<Sheet, Vec<Option<Rational>>>, Error> {
        let recognized = match self.0 {
            Source::Text(text) if text.len() <= MAX_INPUT_BYTES => {
                formats::read_text(text, options)?
            }
            Source::Bytes(bytes) if bytes.len() <= MAX_INPUT_BYTES => {
                formats::read_bytes(bytes, options)?
            }
            Source::Coefficients(values)
                if options.format.is_none_or(|format| format == Format::List) =>
            {
                return Ok(Err(values));
            }
            Source::Coefficients(values) => {
                let cell = |value: &Option<Rational>| {
                    document::Cell::detached(
                        value.as_ref().map_or("nan".to_owned(), literal::of_dyadic),
                    )
                };
                let document = document::Document::rows(vec![values.iter().map(cell).collect()]);
                formats::Recognized { document, source: String::new(), is_verbatim: false }
            }
            _ => {
                return Err(Error::limit(format!(
                    "the input is over the limit of {} MiB",
                    MAX_INPUT_BYTES >> 20
                )));
            }
        };
        Sheet::new(recognized, options).map(Ok)
    }
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(text: &'a str) -> Self {
        Self(Source::Text(text))
    }
}

impl<'a> From<&'a String> for Input<'a> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}

macro_rules! coefficient_slices {
    ($($number:ty => $exact:expr),*) => {$(
        impl From<&[$number]> for Input<'_> {
            fn from(coefficients: &[$number]) -> Self {
                Self(Source::Coefficients(coefficients.iter().copied().map($exact).collect()))
            }
        }

        impl<const N: usize> From<&[$number; N]> for Input<'_> {
            fn from(coefficients: &[$number; N]) -> Self {
                coefficients.as_slice().into()
            }
        }

        impl From<&Vec<$number>> for Input<'_> {
            fn from(coefficients: &Vec<$number>) -> Self {
                coefficients.as_slice().into()
            }
        }
    )*};
}

coefficient_slices!(
    f64 => |c| Rational::try_from(c).ok(),
    f32 => |c| Rational::try_from(c).ok(),
    i64 => |c| Some(Rational::from(c))
);

/// A problem without free parameters.
pub enum Understood {
    /// With the text that it came from, which can be read again in another way.
    One(Plant, Statement, Option<Box<Sheet>>),
    /// Several variables.
    Symbolic(Posed),
    /// A family with a set for its parameters, or one for each section of a cascade.
    Uncertain(Vec<Posed>),
}

/// Reads a problem about one system. `fallback` is the region if nothing else gives one.
pub fn read_system(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
) -> Result<Understood, Error> {
    let sheet = match input.into_sheet(options)? {
        Ok(sheet) => sheet,
        Err(_) if options.rounded => {
            return Err(Error::input("numbers that are passed as such have no printed digits")
                .help("give them as text"));
        }
        Err(values) => return read_coefficients(values, options, fallback),
    };
    let (sheet, options) = sheet.unrounded(options)?;
    let options = &options;
    Ok(match sheet.understand(options, fallback)? {
        Understood::One(plant, statement, _) => {
            Understood::One(plant, statement, Some(Box::new(sheet)))
        }
        symbolic => symbolic,
    })
}

impl Sheet {
    fn understand(&self, options: &Options, fallback: Option<Region>) -> Result<Understood, Error> {
        if let Some((coefficients, parsed)) = self.plain_list(options) {
            let statement = settle(self, parsed, options, fallback)?.1;
            return Ok(Understood::One(
                Plant::System(System::polynomial(coefficients)),
                statement,
                None,
            ));
        }
        let parsed = self.parse(options, Names::Refused, fallback.as_ref())?;
        for (name, place) in parsed.families[0].parameters.iter().zip(&parsed.places) {
            if parsed.bindings.iter().any(|binding| binding.name == *name) {
                continue;
            }
            let error = without_value_or_interval(
                name,
                ", or use `range` or `conditions` to find where the system is stable",
            );
            return Err(self.at(error, place.clone()));
        }

        if !parsed.hulls.is_empty()
            || parsed.bindings.iter().any(|binding| binding.low != binding.high)
        {
            return family::uncertain(self, parsed, options, fallback).map(Understood::Uncertain);
        }
        let (mut families, statement) = settle(self, parsed, options, fallback)?;
        let plant = match self.layout {
            layout::Layout::Cascade(_) => Plant::Cascade(
                families.into_iter().map(Family::into_system).collect::<Result<_, _>>()?,
            ),
            _ if families[0].variables > 1 => {
                return Ok(Understood::Symbolic(Posed {
                    family: families.remove(0),
                    statement,
                    intervals: Vec::new(),
                    hulls: Vec::new(),
                }));
            }
            _ => families.remove(0).into_plant()?,
        };
        Ok(Understood::One(plant, statement, None))
    }

    /// The system again, if it can be read with these options.
    pub fn plant(&self, options: &Options) -> Option<Plant> {
        match self.understand(options, None) {
            Ok(Understood::One(plant, ..)) => Some(plant),
            _ => None,
        }
    }

    /// The type that the text says a program holds its numbers in.
    pub fn stored(&self) -> Option<Numbers> {
        self.hints.stored
    }

    /// The verdict of the tool that wrote the text.
    pub fn claims_stable(&self) -> Option<bool> {
        self.hints.claims_stable
    }
}

/// Chooses the region, and gives the parameters that have a value that value.
fn settle(
    sheet: &Sheet,
    parsed: Parsed,
    options: &Options,
    fallback: Option<Region>,
) -> Result<(Vec<Family>, Statement), Error> {
    let fixed = parsed.bindings.iter().filter(|binding| binding.low == binding.high);
    let values: Vec<_> = fixed.map(|binding| (binding.name.clone(), binding.low.clone())).collect();
    let (hints, mut warnings) = (&sheet.hints, parsed.warnings);
    let region = choose_region(options, parsed.implied_region.or(fallback))?;
    if hints.format == Some(Format::Ar) && region == Region::Outside {
        warnings.push("--format ar gives the polynomial in z and not in the lag, so stationary means --region schur".to_owned());
    }
    let mut several = Vec::new();
    if parsed.variables.len() > 1 {
        region.require_standard("a system in several variables")?;
        if region == Region::Hurwitz {
            return Err(Error::input("with several variables, --region is for the discrete ones")
                .help("use schur or outside; the variable s always has the region hurwitz"));
        }
        let degrees = parsed.families[0].formal_degrees();
        if degrees.iter().fold(1usize, |size, degree| size.saturating_mul(degree + 1))
            > MAX_GRID_SIZE
        {
            return Err(Error::limit(format!(
                "the degrees, each plus one, have a product over the limit of {MAX_GRID_SIZE}"
            )));
        }
        several.extend(parsed.variables.iter().map(|name| {
            (name.clone(), if name == "s" { Region::Hurwitz } else { region.clone() })
        }));
    }
    let families = parsed
        .families
        .into_iter()
        .map(|family| family.with_values(&values))
        .collect::<Result<_, _>>()?;
    let origin = Origin {
        notation: hints.notation,
        names: hints.names.clone(),
        format: hints.format,
        in_delays: sheet.in_delays(Some(&region)),
        post_shift: hints.post_shift,
    };
    let statement = Statement {
        variable: parsed.variables.first().cloned().unwrap_or_else(|| usual_variable(&region)),
        several,
        region,
        origin,
        zeros: options.zeros,
        reading: Reading::Literals(options.numbers),
        order: hints.order.filter(|_| matches!(hints.format, Some(Format::List | Format::Grid))),
        values,
        warnings,
    };
    Ok((families, statement))
}

fn read_coefficients(
    values: Vec<Option<Rational>>,
    options: &Options,
    fallback: Option<Region>,
) -> Result<Understood, Error> {
    bounded::check_degree(0, values.len() as i64 - 1)?;
    let finite = |(index, value): (usize, Option<Rational>)| {
        value
            .map(GaussianRational::from)
            .ok_or_else(|| Error::input(format!("the coefficient at index {index} is not finite")))
    };
    let mut coefficients =
        values.into_iter().enumerate().map(finite).collect::<Result<Vec<_>, _>>()?;
    if options.order != Some(Order::Ascending) {
        coefficients.reverse();
    }
    let top = coefficients
        .iter()
        .rposition(|c| c.real != 0)
        .ok_or_else(|| Error::input("no coefficient is nonzero"))?;
    let mut warnings = Vec::new();
    warn_of_leading_zeros(coefficients.len(), top + 1, &mut warnings);
    coefficients.truncate(top + 1);

    let region = choose_region(options, fallback)?;
    let statement = Statement {
        variable: options.variable.clone().unwrap_or_else(|| usual_variable(&region)),
        region,
        origin: Origin { format: Some(Format::List), ..Origin::default() },
        zeros: options.zeros,
        reading: Reading::Values,
        order: Some(options.order.unwrap_or_default()),
        several: Vec::new(),
        values: Vec::new(),
        warnings,
    };
    Ok(Understood::One(Plant::System(System::polynomial(coefficients)), statement, None))
}

fn usual_variable(region: &Region) -> String {
    certificate::Region::from(region).usual_variable().to_owned()
}

fn choose_region(options: &Options, implied: Option<Region>) -> Result<Region, Error> {
    options.region.clone().or(implied).map(region::within_limit).transpose()?.ok_or_else(|| {
        if options.format == Some(Format::Grid) {
            return Error::input("a grid does not say which convention it follows").help(
                "add --region outside for delay operators, or --region schur for forward ones",
            );
        }
        Error::input("the region is not given, and only the variables s and z imply one")
            .help("add --region schur for discrete time, or --region hurwitz for continuous time")
    })
}

fn warn_of_leading_zeros(given: usize, kept: usize, warnings: &mut Vec<String>) {
    if given > kept {
        warnings.push(format!(
            "the highest coefficient is zero, so the degree is {}, not {}",
            kept - 1,
            given - 1
        ));
    }
}
