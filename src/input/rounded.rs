//! `--rounded`: each printed number becomes a parameter, within half a unit of its last digit.

use super::layout::Layout;
use super::printed::{self, Precision};
use super::sheet::Sheet;
use crate::model::error::Error;
use crate::model::limits::MAX_SYMBOLS;
use crate::model::options::{Numbers, Options};

impl Sheet {
    /// The sheet and the options of the family that the printed digits allow.
    pub(super) fn unrounded(mut self, options: &Options) -> Result<(Self, Options), Error> {
        if !options.rounded {
            return Ok((self, options.clone()));
        }
        if options.numbers != Numbers::Exact {
            return Err(Error::input(
                "--rounded is about the digits as printed, so it takes no --numbers",
            ));
        }
        // A printer that is known by its notation shows as many digits in every number.
        let precision = self.precision.filter(|_| self.hints.precision.is_some());
        let most_places = self
            .layout
            .cells()
            .into_iter()
            .flat_map(printed::literals)
            .map(|(_, parts)| parts.places())
            .max()
            .unwrap_or(0);
        let mut prefix = "c".to_owned();
        while self.layout.cells().iter().any(|cell| {
            cell.text.match_indices(&prefix).any(|(at, _)| {
                cell.text[at + prefix.len()..].starts_with(|c: char| c.is_ascii_digit())
            })
        }) {
            prefix.push('_');
        }

        let mut tested = self.layout.tested_cells(options.zeros);
        let literals: usize = tested.iter().map(|cell| printed::literals(cell).len()).sum();
        let mut uncertain = Vec::new();
        for (index, cell) in tested.iter().enumerate() {
            for (span, parts) in printed::literals(cell) {
                let own = match (parts.decimals, parts.exponent) {
                    (Some(""), None) => Some(Precision::Places(most_places)),
                    (Some(decimals), _) => Some(Precision::Places(decimals.len())),
                    (None, exponent) => {
                        let has_exponent = exponent.is_some()
                            || cell.text[span.end..].replace(' ', "").starts_with("*10^");
                        has_exponent.then(|| Precision::Significant(parts.significant_digits()))
                    }
                };
                let half =
                    precision.or(own).and_then(|precision| printed::half_unit(&parts, precision));
                uncertain.extend(half.map(|half| (index, span, half)));
            }
        }
        if uncertain.len() > MAX_SYMBOLS {
            return Err(Error::limit(format!(
                "--rounded finds more printed numbers than the limit of {MAX_SYMBOLS}"
            )));
        }
        let (mut bindings, width) = (options.bindings.clone(), uncertain.len().to_string().len());
        for (number, (index, span, half)) in uncertain.iter().enumerate().rev() {
            let (name, text) =
                (format!("{prefix}{:0width$}", number + 1), &mut tested[*index].text);
            let literal = &text[span.clone()];
            bindings.push(format!("{name}=[{literal}-{half},{literal}+{half}]"));
            text.replace_range(span.clone(), &format!("({name})"));
        }
        if literals > uncertain.len() || uncertain.is_empty() {
            self.hints
                .warnings
                .push("--rounded takes a number with no point and no exponent as exact".to_owned());
        }
        if !uncertain.is_empty() {
            self.precision = None;
        }
        Ok((self, Options { bindings, ..options.clone() }))
    }
}

impl Layout {
    /// Without the side of a quotient that has no part in the verdict.
    fn tested_cells(&mut self, zeros: bool) -> Vec<&mut super::document::Cell> {
        let sections = match self {
            Self::Fraction([numerator, denominator]) => {
                return vec![if zeros { numerator } else { denominator }];
            }
            Self::Quotient(section) => std::slice::from_mut(section),
            Self::Cascade(sections) => sections,
            _ => return self.cells_mut(),
        };
        sections
            .iter_mut()
            .flat_map(
                |section| if zeros { &mut section.numerator } else { &mut section.denominator },
            )
            .collect()
    }
}
