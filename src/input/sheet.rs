//! An input whose format and layout are known, and whose numbers are still text.

use std::ops::Range;

use malachite::rational::gaussian_rational::GaussianRational;

use super::binding::{self, Binding};
use super::document::{Cell, Hints};
use super::entries::Entries;
use super::formats::Recognized;
use super::layout::{self, Layout};
use super::literal::{self, Decimal};
use super::printed::{self, Precision};
use super::{assemble, symbols};
use crate::model::error::Error;
use crate::model::family::Family;
use crate::model::limits::MAX_DEGREE;
use crate::model::options::{Format, Options, Region};

#[derive(Clone)]
pub struct Sheet {
    pub(super) source: String,
    pub(super) is_verbatim: bool,
    pub(super) layout: Layout,
    pub(super) hints: Hints,
    /// If the numbers look like shortened console output.
    pub(super) precision: Option<Precision>,
}

/// A sheet as understood, before any parameter has its value.
pub struct Parsed {
    /// One, or the sections of a cascade.
    pub families: Vec<Family>,
    /// None for a list, whose variable is named after its region.
    pub variables: Vec<String>,
    pub implied_region: Option<Region>,
    /// Where each parameter first occurs.
    pub places: Vec<Range<usize>>,
    pub bindings: Vec<Binding>,
    /// The parameters after those with a place weigh the vertices of hulls, in groups of these sizes.
    pub hulls: Vec<usize>,
    pub warnings: Vec<String>,
}

/// What a command makes of a name that has no value.
#[derive(Clone, Copy)]
pub enum Names<'a> {
    Refused,
    /// They are parameters, and these among them are named in the options.
    Free(&'a [&'a str]),
}

impl Sheet {
    pub(super) fn new(
        Recognized { document, source, is_verbatim }: Recognized,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut hints = document.hints;
        let layout = layout::arrange(&source, document.content, &mut hints, options)
            .map_err(|error| placed(error, is_verbatim))?;
        if options.select.is_some() && hints.names.is_empty() {
            return Err(Error::input(
                "--select chooses among named arrays, and the input has none",
            ));
        }
        let is_typed = !layout.is_table() && hints.precision.is_none();
        let precision = printed::shortened(
            layout.cells().into_iter(),
            if is_typed { Some(Precision::Full) } else { hints.precision },
        );
        let sheet = Self { source, is_verbatim, layout, hints, precision };
        sheet.refuse_lost_lead(options).map_err(|error| placed(error, is_verbatim))?;
        Ok(sheet)
    }

    /// A matrix of expressions, whose cells lie in `source`.
    pub(super) fn of_functions(source: String, rows: Vec<Vec<Cell>>) -> Self {
        Self {
            source,
            is_verbatim: true,
            layout: Layout::Functions(rows),
            hints: Hints::default(),
            precision: None,
        }
    }

    /// An error about a part of the source.
    pub(super) fn at(&self, error: Error, place: Range<usize>) -> Error {
        placed(error.at(&self.source, place), self.is_verbatim)
    }

    /// Without its leading coefficient a polynomial has neither a scale nor a degree.
    fn refuse_lost_lead(&self, options: &Options) -> Result<(), Error> {
        let side = |section: &layout::Section| {
            if options.zeros {
                section.numerator.first().cloned()
            } else {
                section.denominator.first().cloned()
            }
        };
        let leads: Vec<Cell> = match &self.layout {
            Layout::List(cells) => cells[..1].to_vec(),
            Layout::Quotient(section) => side(section).into_iter().collect(),
            Layout::Cascade(sections) => sections.iter().filter_map(side).collect(),
            _ => Vec::new(),
        };
        match leads.iter().find(|cell| self.precision.is_some() && printed::is_lost(cell)) {
            Some(cell) => Err(cell
                .error(&self.source, "the leading coefficient is printed as zero, so its digits are lost")
                .help("export every digit, with mat2str(a, 17) or format hex in MATLAB, or a.tolist() in Python; write 0 for a true zero")),
            None => Ok(()),
        }
    }

    /// The region that the notation or the layout gives.
    fn own_region(&self, options: &Options) -> Option<Region> {
        let is_digital = match self.hints.format {
            // The same pair of lists may be an analog filter, unless the user has named the layout.
            Some(Format::Ba) => options.format.is_some() && !self.hints.in_powers,
            Some(Format::List | Format::Matrix | Format::Grid) | None => false,
            Some(_) => true,
        };
        self.hints.region.clone().or(is_digital.then_some(Region::Schur))
    }

    /// Whether the lists of a quotient or a section are ascending powers of 1/z.
    pub(super) fn in_delays(&self, region: Option<&Region>) -> bool {
        !self.hints.in_powers && !region.is_some_and(Region::takes_powers)
    }

    /// `fallback` is the region if nothing else gives one.
    pub(super) fn parse(
        &self,
        options: &Options,
        names: Names,
        fallback: Option<&Region>,
    ) -> Result<Parsed, Error> {
        self.parse_unplaced(options, names, fallback)
            .map_err(|error| placed(error, self.is_verbatim))
    }

    fn parse_unplaced(
        &self,
        options: &Options,
        names: Names,
        fallback: Option<&Region>,
    ) -> Result<Parsed, Error> {
        let (bindings, mut warnings) = (binding::read_all(options)?, self.hints.warnings.clone());
        let swept = if let Names::Free(swept) = names { swept } else { &[] };
        let named: Vec<&str> = bindings
            .iter()
            .map(|binding| binding.name.as_str())
            .chain(swept.iter().copied())
            .collect();
        let mut entries = Entries::parse(&self.source, self.layout.cells(), &mut warnings)?;
        if !named.contains(&"I") && options.variable.as_deref() != Some("I") {
            entries.read_capital_i(&self.hints, matches!(names, Names::Refused), &mut warnings);
        }
        let mut occurrences = entries.occurrences()?;
        let asked = options.variable.as_deref().or(self.hints.variable.as_deref());
        let variables = self.variables(asked, &mut occurrences, &named)?;
        let unconfirmed = |name: &&str| !named.contains(name) && asked != Some(name);
        let all_names = occurrences.keys().chain(&variables).copied();
        warnings.extend(
            all_names.filter(unconfirmed).filter_map(|name| symbols::doubt(name, &variables)),
        );

        let by_variable = variables
            .last()
            .filter(|_| self.hints.format != Some(Format::Grid))
            .and_then(|name| symbols::implied_region(name));
        let implied_region = by_variable.or(self.own_region(options));
        if let (Some(asked), Some(own)) = (&options.region, &self.hints.region)
            && asked != own
        {
            warnings.push(format!("the input's own region is {own}, and --region is {asked}"));
        }
        let in_delays =
            self.in_delays(options.region.as_ref().or(implied_region.as_ref()).or(fallback));
        let weights =
            entries.weights(&occurrences.keys().chain(&variables).copied().collect::<Vec<_>>())?;
        let hulls: Vec<usize> = weights.iter().map(Vec::len).collect();
        let parameters =
            occurrences.keys().map(|&name| name.to_owned()).chain(weights.concat()).collect();
        let request = assemble::Request {
            sheet: self,
            entries: &entries,
            variables: &variables,
            parameters,
            weights: hulls.iter().sum(),
            in_delays,
            is_variable_given: asked.is_some(),
            options,
        };
        Ok(Parsed {
            families: assemble::families(request, &mut warnings)?,
            variables: variables.iter().map(|&name| name.to_owned()).collect(),
            implied_region,
            places: occurrences.into_values().collect(),
            bindings,
            hulls,
            warnings,
        })
    }

    /// The ascending coefficients, if these are bare numbers of moderate size that need no warning.
    /// Expanding a long list as an expression would take longer than counting its roots.
    pub(super) fn plain_list(&self, options: &Options) -> Option<(Vec<GaussianRational>, Parsed)> {
        const MOST_PLACES: u64 = 400;
        let has_options = !options.bindings.is_empty()
            || options.variable.is_some()
            || self.hints.variable.is_some()
            || self.hints.region.is_some();
        let (Layout::List(cells), false) = (&self.layout, has_options) else { return None };
        let value = |cell: &Cell| {
            let parts = Decimal::signed(&cell.text).filter(|parts| {
                parts.exponent.unwrap_or(0).unsigned_abs().max(parts.places() as u64) <= MOST_PLACES
            })?;
            let size = literal::value(cell.text.trim_start_matches(['-', '+']), options.numbers)
                .ok()
                .filter(|size| *size != 0 || parts.significant_digits() == 0)?;
            Some(GaussianRational::from(if cell.text.starts_with('-') { -size } else { size }))
        };
        let coefficients: Vec<_> = cells.iter().rev().map(value).collect::<Option<_>>()?;
        let parsed = Parsed {
            families: Vec::new(),
            variables: Vec::new(),
            implied_region: self.own_region(options),
            places: Vec::new(),
            bindings: Vec::new(),
            hulls: Vec::new(),
            warnings: self.hints.warnings.clone(),
        };
        (coefficients.last()?.real != 0 && cells.len() as i64 <= MAX_DEGREE + 1)
            .then_some((coefficients, parsed))
    }

    /// Takes the variables out of `names`, which leaves the parameters.
    pub(super) fn variables<'a>(
        &self,
        asked: Option<&'a str>,
        names: &mut symbols::Occurrences<'a>,
        named: &[&str],
    ) -> Result<Vec<&'a str>, Error> {
        let (is_table, is_grid) = (self.layout.is_table(), matches!(self.layout, Layout::Grid(_)));
        let variables = match asked {
            _ if is_grid => vec!["z1", "z2"],
            Some(name) if names.contains_key(name) == is_table => {
                let fault = if is_table {
                    "is a coefficient of the list"
                } else {
                    "does not occur in the input"
                };
                return Err(Error::input(format!("the variable `{name}` {fault}"))
                    .help("correct or leave out --var"));
            }
            Some(name) => vec![name],
            None if is_table => Vec::new(),
            None => symbols::choose_variables(&self.source, names, |name| named.contains(&name))?,
        };
        if let Some(place) =
            variables.iter().filter_map(|name| names.remove(name)).last().filter(|_| is_grid)
        {
            return Err(
                Error::input("a variable cannot be an entry of the grid").at(&self.source, place)
            );
        }
        if let Some(stray) = named.iter().find(|name| !names.contains_key(*name)) {
            let known = if names.is_empty() {
                "none".to_owned()
            } else {
                names.keys().copied().collect::<Vec<_>>().join(", ")
            };
            return Err(Error::input(format!(
                "`{stray}` is not a parameter of the input; it has {known}"
            )));
        }
        Ok(variables)
    }

    /// If the numbers look shortened: how many there are, and the sheet with each in turn raised
    /// by half a unit in its last place.
    pub fn nudged(&self) -> Option<(usize, impl Iterator<Item = Self>)> {
        let precision = self.precision?;
        let cells = self.layout.cells().into_iter().enumerate();
        let changes = cells.flat_map(move |(index, cell)| {
            printed::nudged(cell, precision).into_iter().map(move |cell| (index, cell))
        });
        let changed = |(index, cell): (usize, Cell)| {
            let mut sheet = self.clone();
            *sheet.layout.cells_mut()[index] = cell;
            sheet
        };
        Some((changes.clone().count(), changes.map(changed)))
    }
}

/// An error's span is in the caller's own text, or is left out.
pub(super) fn placed(error: Error, is_verbatim: bool) -> Error {
    if is_verbatim { error } else { error.without_span() }
}
