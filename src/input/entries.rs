//! The cells of a sheet, each parsed to postfix operations.

use super::document::{Cell, Hints};
use super::expand::{Expander, Value};
use super::lexer::{self, Kind};
use super::parser::{self, Instruction, Operation};
use super::symbols::Occurrences;
use crate::model::error::Error;
use crate::model::limits::{MAX_NAME_BYTES, MAX_SYMBOLS};
use crate::model::statement::Notation;

pub struct Entries<'a> {
    source: &'a str,
    pub programs: Vec<(&'a Cell, Vec<Instruction>)>,
}

impl<'a> Entries<'a> {
    pub fn parse(
        source: &'a str,
        cells: Vec<&'a Cell>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let mut count = 0;
        let parse = |cell: &'a Cell| {
            let tokens = lexer::tokens(&cell.text)?;
            count += tokens.len();
            lexer::check_count(count)?;
            if tokens.is_empty() {
                return Err(Error::input("an entry is missing here")
                    .at(source, cell.span.clone())
                    .help("write 0 for a zero coefficient"));
            }
            if let Some(stray) = tokens.iter().find(|token| {
                matches!(token.kind, Kind::Other | Kind::OpenBrace | Kind::CloseBrace)
            }) {
                return Err(cell.locate(source, lexer::stray_character(&cell.text, stray)));
            }
            let program = parser::parse(&cell.text, &tokens, warnings);
            Ok((cell, program.map_err(|error| cell.locate(source, error))?))
        };
        Ok(Self { source, programs: cells.into_iter().map(parse).collect::<Result<_, _>>()? })
    }

    /// `I` is the imaginary unit of the algebra systems, and an integral gain to others. So it needs
    /// their notation, or at least a trace of it where a parameter would be refused anyway.
    pub fn read_capital_i(
        &mut self,
        hints: &Hints,
        refuses_names: bool,
        warnings: &mut Vec<String>,
    ) {
        let follows_number = |before: &str| {
            before
                .strip_suffix(['*', ' '])
                .is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit() || c == '.'))
        };
        let is_multiple = |cell: &Cell| {
            cell.text.match_indices('I').any(|(start, _)| follows_number(&cell.text[..start]))
        };
        let has_trace = || {
            hints.notation == Notation::Sympy
                || self.programs.iter().any(|(cell, _)| is_multiple(cell))
        };
        if !(hints.capital_i || refuses_names && has_trace()) {
            return;
        }
        let mut found = false;
        for (cell, program) in &mut self.programs {
            for symbol in program.iter_mut().filter(|step| {
                step.operation == Operation::Symbol && &cell.text[step.span.clone()] == "I"
            }) {
                (symbol.operation, found) = (Operation::ImaginaryUnit, true);
            }
        }
        if found {
            warnings.push("`I` is read as the imaginary unit; name it in --where or --param if it is a parameter".to_owned());
        }
    }

    pub fn occurrences(&self) -> Result<Occurrences<'a>, Error> {
        let mut names = Occurrences::new();
        for (cell, program) in &self.programs {
            for symbol in program.iter().filter(|step| step.operation == Operation::Symbol) {
                let place = cell.place(symbol.span.clone());
                names.entry(&cell.text[symbol.span.clone()]).or_insert_with(|| place.clone());
                let excess = if symbol.span.len() > MAX_NAME_BYTES {
                    format!("this name is over the limit of {MAX_NAME_BYTES} bytes")
                } else if names.len() > MAX_SYMBOLS {
                    format!("there are more names than the limit of {MAX_SYMBOLS}")
                } else {
                    continue;
                };
                return Err(Error::limit(excess).at(self.source, place));
            }
        }
        Ok(names)
    }

    /// For each hull of more than one vertex, in the order of evaluation, the names of its later
    /// vertices' weights. None is among `taken`.
    pub fn weights(&self, taken: &[&str]) -> Result<Vec<Vec<String>>, Error> {
        let steps = self.programs.iter().flat_map(|(_, program)| program);
        let sizes: Vec<usize> = steps
            .filter_map(|step| {
                if let Operation::Hull { later: later @ 1.. } = step.operation {
                    Some(later)
                } else {
                    None
                }
            })
            .collect();
        if sizes.iter().sum::<usize>() + taken.len() > MAX_SYMBOLS + 1 {
            return Err(Error::limit(format!(
                "the names and the vertices of hulls together are over the limit of {MAX_SYMBOLS}"
            )));
        }
        let name = |hull: usize, vertex: usize| {
            let mut name = if sizes.len() == 1 {
                format!("w{vertex}")
            } else {
                format!("w{}_{vertex}", hull + 1)
            };
            while taken.contains(&name.as_str()) {
                name.push('_');
            }
            name
        };
        Ok(sizes
            .iter()
            .enumerate()
            .map(|(hull, size)| (2..size + 2).map(|vertex| name(hull, vertex)).collect())
            .collect())
    }

    pub fn values(&self, expander: &mut Expander) -> Result<Vec<Value>, Error> {
        let value = |(cell, program): &(&Cell, Vec<Instruction>)| {
            expander.run(&cell.text, program).map_err(|error| cell.locate(self.source, error))
        };
        self.programs.iter().map(value).collect()
    }
}
