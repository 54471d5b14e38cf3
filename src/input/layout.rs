//! What the entries of a table mean. A table that fits two layouts is refused.

use super::document::{Cell, Content, Hints, Shape, Table};
use super::formats::cmsis;
use super::literal::Decimal;
use crate::model::error::Error;
use crate::model::limits::{MAX_GRID_SIZE, MAX_SECTIONS, MAX_STATES};
use crate::model::options::{Format, Options, Order};

/// Each side has its leading coefficient first.
#[derive(Clone, Debug)]
pub struct Section {
    pub numerator: Vec<Cell>,
    pub denominator: Vec<Cell>,
}

#[derive(Clone, Debug)]
pub enum Layout {
    Expression(Cell),
    Equation(Cell),
    Fraction([Cell; 2]),
    /// Descending.
    List(Vec<Cell>),
    Reflection(Vec<Cell>),
    Quotient(Section),
    Cascade(Vec<Section>),
    Matrix(Vec<Vec<Cell>>),
    /// Ascending in both directions.
    Grid(Vec<Vec<Cell>>),
    /// A square matrix of transfer functions.
    Functions(Vec<Vec<Cell>>),
}

macro_rules! cells {
    ($layout:expr, $iter:ident) => {
        match $layout {
            Layout::Expression(cell) | Layout::Equation(cell) => vec![cell],
            Layout::Fraction(cells) => cells.$iter().collect(),
            Layout::List(cells) | Layout::Reflection(cells) => cells.$iter().collect(),
            Layout::Quotient(Section { numerator, denominator }) => {
                numerator.$iter().chain(denominator).collect()
            }
            Layout::Cascade(sections) => sections
                .$iter()
                .flat_map(|Section { numerator, denominator }| numerator.$iter().chain(denominator))
                .collect(),
            Layout::Matrix(rows) | Layout::Grid(rows) | Layout::Functions(rows) => {
                rows.$iter().flatten().collect()
            }
        }
    };
}

impl Layout {
    /// In the order of reading, a numerator before its denominator.
    pub fn cells(&self) -> Vec<&Cell> {
        cells!(self, iter)
    }

    pub fn cells_mut(&mut self) -> Vec<&mut Cell> {
        cells!(self, iter_mut)
    }

    pub fn is_table(&self) -> bool {
        !matches!(
            self,
            Self::Expression(_) | Self::Equation(_) | Self::Fraction(_) | Self::Functions(_)
        )
    }
}

/// Settles `hints.format` and `hints.order` too.
pub fn arrange(
    source: &str,
    content: Content,
    hints: &mut Hints,
    options: &Options,
) -> Result<Layout, Error> {
    let table = match (content, options.format) {
        (Content::Table(table), _) => table,
        (Content::Expression(cell), Some(Format::Matrix | Format::Ar | Format::Reflection))
            if !cell.text.contains(['s', 'z']) =>
        {
            Table::new(vec![vec![cell]])
        }
        (_, Some(format)) => {
            return Err(Error::input(format!(
                "--format {format} is for a list or a table, and the input is an expression"
            ))
            .help("leave out --format, or put the entries in [ ]"));
        }
        (Content::Expression(cell), _) => {
            let of_lists = super::hull::of_lists(&cell, options)
                .map_err(|error| cell.locate(source, error))?;
            hints.order = of_lists.as_ref().map(|_| options.order.unwrap_or_default());
            return Ok(Layout::Expression(of_lists.unwrap_or(cell)));
        }
        (Content::Equation(cell), _) => return Ok(Layout::Equation(cell)),
        (Content::Fraction(cells), _) => return Ok(Layout::Fraction(cells)),
    };
    if table.rows.is_empty() || table.rows.iter().any(Vec::is_empty) {
        return Err(
            Error::input("the list is empty").help("give the coefficients, highest power first")
        );
    }
    let format = match (options.format, hints.format) {
        (Some(asked), Some(own)) if asked != own && hints.format_is_firm => {
            return Err(Error::input(format!(
                "the input says that its format is {own}, and not {asked}"
            ))
            .help("leave out --format, or choose one array with --select"));
        }
        (Some(format), _) | (None, Some(format)) => format,
        (None, None) => infer(source, &table, hints)?,
    };
    hints.format = Some(format);
    if options.post_shift.is_some() && !matches!(format, Format::CmsisQ15 | Format::CmsisQ31) {
        return Err(Error::input("--post-shift is for the formats cmsis-q15 and cmsis-q31"));
    }
    if options.order.is_some() && !matches!(format, Format::List | Format::Grid) {
        hints.warnings.push(format!(
            "the format {format} fixes the order of its entries, so --order has no effect"
        ));
    }
    let sections = |width, section: fn(&[Cell]) -> Section| {
        Ok(Layout::Cascade(
            stages(source, &table, width, format)?.iter().map(|row| section(row)).collect(),
        ))
    };
    match format {
        Format::List => list(table, hints, options),
        Format::Ar => {
            let negated = single_list(table, format)?.into_iter().map(|phi| phi.negated());
            Ok(Layout::List([Cell::detached("1")].into_iter().chain(negated).collect()))
        }
        Format::Reflection => single_list(table, format).map(Layout::Reflection),
        Format::Ba => quotient(table, hints),
        Format::Sos => sections(6, |row| Section {
            numerator: row[..3].to_vec(),
            denominator: row[3..].to_vec(),
        }),
        Format::Biquads => {
            sections(5, |row| monic_section(&row[..3], row[3].clone(), row[4].clone()))
        }
        Format::Cmsis | Format::CmsisQ15 | Format::CmsisQ31 => {
            let width = if format == Format::CmsisQ15 { 6 } else { 5 };
            cmsis::sections(source, &stages(source, &table, width, format)?, format, hints, options)
                .map(Layout::Cascade)
        }
        Format::Matrix => matrix(source, table),
        Format::Grid => grid(source, table, hints, options),
    }
}

pub fn monic_section(numerator: &[Cell], a1: Cell, a2: Cell) -> Section {
    Section { numerator: numerator.to_vec(), denominator: vec![Cell::detached("1"), a1, a2] }
}

fn infer(source: &str, table: &Table, hints: &mut Hints) -> Result<Format, Error> {
    let (rows, height, width) = (&table.rows, table.rows.len(), table.width());
    let has_unit_a0 = width == Some(6) && rows.iter().all(|row| row[3].is_one());
    if table.is_list() && !(has_unit_a0 && (table.shape == Shape::Nested || height > 1)) {
        if let Some((doubt, format)) = &hints.list_doubt {
            return Err(Error::input(doubt)
                .help(format!("add --format {format} if so, or --format list for a polynomial")));
        }
        if has_unit_a0 && !rows[0][0].is_one() && rows[0][0].text.contains('.') {
            hints.warnings.push("these six numbers are read as a polynomial; a second-order section needs --format sos".to_owned());
        }
        let has_numpy_places = rows[0]
            .iter()
            .any(|cell| Decimal::signed(&cell.text).is_some_and(|parts| parts.places() == 8));
        if height > 1 && width.is_some_and(|width| width > 1) && !has_numpy_places {
            hints
                .warnings
                .push(format!("the {height} lines are read as one list; a table needs --format"));
        }
        return Ok(Format::List);
    }
    let fitting = [
        (height == 1, Format::List, "one polynomial"),
        (width.is_none(), Format::List, "one polynomial that runs over several lines"),
        (width == Some(2) && height > 2, Format::List, "one column with decimal commas"),
        (height == 2, Format::Ba, "a numerator and a denominator in rows"),
        (width == Some(2) && height > 2, Format::Ba, "a numerator and a denominator in columns"),
        (width == Some(6), Format::Sos, "sections b0 b1 b2 a0 a1 a2"),
        (
            width == Some(6)
                && rows.iter().all(|row| row[1].text == "0")
                && !rows.iter().flatten().any(|cell| cell.text.contains('.')),
            Format::CmsisQ15,
            "CMSIS stages b0 0 b1 b2 -a1 -a2",
        ),
        (width == Some(5), Format::Cmsis, "CMSIS stages b0 b1 b2 -a1 -a2"),
        (width == Some(5), Format::Biquads, "sections b0 b1 b2 a1 a2"),
        (table.is_square(), Format::Matrix, "a state matrix"),
    ];
    let fitting: Vec<_> = fitting.into_iter().filter(|(fits, ..)| *fits).collect();
    // A leading 1 is what tells a denominator from a row of anything else.
    match fitting[..] {
        [(_, Format::Sos, _)] if has_unit_a0 => return Ok(Format::Sos),
        [(_, Format::Ba, _)] if rows[1][0].is_one() && !rows[0][0].is_one() => {
            return Ok(Format::Ba);
        }
        _ => {}
    }
    let mut help: Vec<_> = fitting
        .iter()
        .map(|(_, format, meaning)| format!("--format {format} for {meaning}"))
        .collect();
    help.extend(width.map(|_| "--format grid for a polynomial in two variables".to_owned()));
    help.push("`stabcert batch` for one polynomial a line".to_owned());
    let size = width.map_or(format!("{height} rows of different lengths"), |width| {
        format!("a {height}×{width} table")
    });
    Err(rows[1.min(height - 1)][0]
        .error(source, format!("the input is {size}, and does not say what it holds"))
        .help(format!("use one of:\n{}", help.join("\n"))))
}

fn single_list(table: Table, format: Format) -> Result<Vec<Cell>, Error> {
    if table.is_list() || format == Format::List && table.width().is_none() {
        return Ok(table.rows.concat());
    }
    Err(Error::input(format!(
        "--format {format} takes one row or one column, and the input has {} rows",
        table.rows.len()
    ))
    .help("put commas between all the entries, and [ ] around them"))
}

fn list(table: Table, hints: &mut Hints, options: &Options) -> Result<Layout, Error> {
    let order = match (options.order, hints.order, hints.order_doubt) {
        (Some(asked), Some(own), _) if asked != own => {
            return Err(Error::input(format!(
                "the input says that its order is {own}, and not {asked}"
            ))
            .help("leave out --order"));
        }
        (None, None, Some(doubt)) => {
            return Err(Error::input(doubt).help(
                "add --order ascending if the constant term is first, or --order descending",
            ));
        }
        (asked, own, _) => asked.or(own).unwrap_or_default(),
    };
    let mut cells = single_list(table, Format::List)?;
    if *hints.order.insert(order) == Order::Ascending {
        cells.reverse();
    }
    Ok(Layout::List(cells))
}

fn quotient(table: Table, hints: &mut Hints) -> Result<Layout, Error> {
    let [numerator, denominator] = match &table.rows[..] {
        [b, a] => [b.clone(), a.clone()],
        rows if rows.len() > 2 && rows.iter().map(Vec::len).max() == Some(2) => {
            [0, 1].map(|index| table.column(index))
        }
        _ => {
            return Err(Error::input(
                "--format ba takes two rows or two columns: the numerator, then the denominator",
            )
            .help("a denominator alone needs no --format"));
        }
    };
    if numerator.is_empty() || denominator.is_empty() {
        return Err(Error::input("the numerator or the denominator is empty"));
    }
    if !hints.in_powers
        && numerator.len() == denominator.len()
        && numerator[0].is_one()
        && !denominator[0].is_one()
    {
        hints.warnings.push("the numerator starts with 1 and the denominator does not; some tools swap the names b and a".to_owned());
    }
    if !hints.in_powers && numerator.len() == denominator.len() + 1 && !denominator[0].is_one() {
        hints.warnings.push("the denominator is one entry short and does not start with 1; if a0 = 1 is left out, put it in".to_owned());
    }
    Ok(Layout::Quotient(Section { numerator, denominator }))
}

/// Rows of `width` entries, which may also be given as one list.
fn stages(
    source: &str,
    table: &Table,
    width: usize,
    format: Format,
) -> Result<Vec<Vec<Cell>>, Error> {
    let cells = table.rows.concat();
    if cells.len() > width * MAX_SECTIONS {
        return Err(Error::limit(format!(
            "there are more sections than the limit of {MAX_SECTIONS}"
        )));
    }
    let cause = match table.rows.iter().find(|row| row.len() != width) {
        Some(row) if !table.is_list() => {
            row[0].error(source, format!("this row has {} entries", row.len()))
        }
        _ if !cells.len().is_multiple_of(width) => {
            Error::input(format!("{} entries do not make whole sections", cells.len()))
        }
        _ => return Ok(cells.chunks(width).map(<[_]>::to_vec).collect()),
    };
    Err(cause.help(format!("a section of {format} has {width}; sos and cmsis-q15 have 6, and biquads, cmsis and cmsis-q31 have 5")))
}

fn require_rectangle(source: &str, table: &Table) -> Result<usize, Error> {
    let width = table.rows[0].len();
    match table.rows.iter().find(|row| row.len() != width) {
        Some(row) => Err(row[0]
            .error(source, format!("this row has {} entries, but the first has {width}", row.len()))
            .help("write 0 for a zero entry")),
        None => Ok(width),
    }
}

fn matrix(source: &str, table: Table) -> Result<Layout, Error> {
    let (height, width) = (table.rows.len(), require_rectangle(source, &table)?);
    if height != width {
        return Err(Error::input(format!(
            "a state matrix is square, and this one is {height}×{width}"
        ))
        .help("write [0 1; -2 -3], [[0, 1], [-2, -3]], or a row to a line"));
    }
    if height > MAX_STATES {
        return Err(Error::limit(format!(
            "the matrix has more rows than the limit of {MAX_STATES}"
        )));
    }
    Ok(Layout::Matrix(table.rows))
}

fn grid(
    source: &str,
    mut table: Table,
    hints: &mut Hints,
    options: &Options,
) -> Result<Layout, Error> {
    if require_rectangle(source, &table)? * table.rows.len() > MAX_GRID_SIZE {
        return Err(Error::limit(format!(
            "the grid has more entries than the limit of {MAX_GRID_SIZE}"
        )));
    }
    if *hints.order.insert(options.order.unwrap_or(Order::Ascending)) == Order::Descending {
        table.rows.reverse();
        table.rows.iter_mut().for_each(|row| row.reverse());
    }
    Ok(Layout::Grid(table.rows))
}
