//! The lines of a batch that are short lists of decimals, counted in vector lanes.
//!
//! A line is answered here only if the answer holds for every reading of its digits, so that it
//! needs no warning. Its record is then the one that the general way would write.

use std::fmt::Write;

use super::lines::Line;
use crate::certificate::Roots;
use crate::count::lanes::{self, MOST_COEFFICIENTS, Uncertain};
use crate::input::floats;
use crate::model::options::{Format, Method, Options, Order, Region};
use crate::report::text::plain_headline;

pub struct Quick {
    options: Options,
    region: Region,
    arch: pulp::Arch,
}

impl Quick {
    /// `None` if the options ask for more than the counts of a list.
    pub fn new(options: Options) -> Option<Self> {
        let Options { method, format, zeros, margin, roots, .. } = options;
        let is_plain = method == Method::Auto
            && format.is_none_or(|format| format == Format::List)
            && !(zeros || margin || roots || options.rounded);
        let has_names =
            options.variable.is_some() || options.select.is_some() || !options.bindings.is_empty();
        let region = options.region.clone().filter(|region| {
            region.is_standard()
                && is_plain
                && !has_names
                && options.post_shift.is_none()
                && options.digits.is_none()
        })?;
        Some(Self { options, region, arch: pulp::Arch::new() })
    }

    pub fn count(&self, lines: &[Line]) -> Vec<Option<Roots>> {
        let mut values = Vec::with_capacity(12 * lines.len());
        let mut read = |line: &Line| {
            let start = values.len();
            let errors = floats::read(
                line.text().ok()?,
                self.options.numbers,
                MOST_COEFFICIENTS,
                &mut values,
            )?;
            if self.options.order == Some(Order::Ascending) {
                values[start..].reverse();
            }
            (values[start] != 0.0).then_some((start..values.len(), errors))
        };
        let lists: Vec<_> = lines.iter().map(|line| read(line).unwrap_or_default()).collect();
        let uncertain =
            |(range, [relative, absolute]): &(std::ops::Range<usize>, [f64; 2])| Uncertain {
                coefficients: &values[range.clone()],
                relative: *relative,
                absolute: *absolute,
            };
        let counts = lanes::count_many(
            &lists.iter().map(uncertain).collect::<Vec<_>>(),
            &self.region,
            self.arch,
        );
        let roots = |(inside, (range, _)): (Option<usize>, &(std::ops::Range<usize>, _))| {
            inside.map(|inside| Roots { inside, boundary: 0, outside: range.len() - 1 - inside })
        };
        counts.into_iter().zip(&lists).map(roots).collect()
    }

    pub fn write(&self, report: &mut String, number: u64, roots: Roots, json: bool) {
        let (Roots { inside, outside, .. }, mut digits) = (roots, itoa::Buffer::new());
        if !json {
            let _ = writeln!(report, "line {number}: {}", plain_headline(&self.region, roots));
            return;
        }
        for (before, value) in [
            (r#"{"line":"#, number),
            (r#","method":"auto","roots":{"boundary":0,"inside":"#, inside as u64),
            (r#","outside":"#, outside as u64),
        ] {
            report.push_str(before);
            report.push_str(digits.format(value));
        }
        report.push_str(match outside {
            0 => "},\"stable\":true,\"verdict\":\"stable\",\"warnings\":[]}\n",
            _ => "},\"stable\":false,\"verdict\":\"unstable\",\"warnings\":[]}\n",
        });
    }
}
