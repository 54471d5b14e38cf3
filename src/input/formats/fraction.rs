//! Transfer functions as MATLAB, Octave and python-control print them, over and under a bar.

use super::rewrite::{filled_lines, pattern};
use crate::input::document::{Cell, Content, Document};
use crate::input::printed::Precision;
use crate::model::error::Error;
use crate::model::options::{Options, Region};
use crate::model::statement::Notation;

/// The region that a printed system's captions give.
pub fn time_domain(text: &str) -> Option<Region> {
    if text.contains("Discrete-time")
        || text.contains("Sample time")
        || text.contains("Sampling time")
        || text.contains("dt =") && pattern!(r"(?m)^\s*dt = (?:True|[\d.]*[1-9])").is_match(text)
    {
        return Some(Region::Schur);
    }
    (text.contains("Continuous-time")
        || text.contains("<StateSpace>") && !text.contains("dt = None"))
    .then_some(Region::Hurwitz)
}

/// The lines around a printed system that say nothing about its coefficients.
pub fn is_caption(line: &str) -> bool {
    let caption = pattern!(
        r"^(?:<\w+>:|(?:Inputs|Outputs|States) \(\d+\):|dt =|Sampl(?:e|ing) time|Name:|Model Properties|From input|Static gain|(?:Continuous|Discrete)-time |Transfer function|Zero/pole/gain)"
    );
    line.starts_with(|c: char| c.is_ascii_uppercase() || "<d".contains(c)) && caption.is_match(line)
}

pub fn read(text: &str, _: &Options) -> Result<Option<Document>, Error> {
    let is_announced = ["ransfer function", "<TransferFunction>", "zero/pole/gain"]
        .iter()
        .any(|caption| text.contains(caption))
        && filled_lines(text).any(is_caption)
        && time_domain(text).is_some();
    let is_bar = |line: &str| line.contains("---") || line.bytes().all(|b| b == b'-');
    let has_bar = filled_lines(text).any(is_bar) && filled_lines(text).count() > 2;
    if !is_announced && !has_bar {
        return Ok(None);
    }
    let label = pattern!(r"^(?:[\w.]+(?:\(\w+\))? *:?=|\w+:) *");

    let all = filled_lines(text).filter(|line| !is_caption(line));
    let lines: Vec<&str> = all
        .clone()
        .map(|line| &line[label.find(line).map_or(0, |label| label.end())..])
        .filter(|line| !line.is_empty())
        .collect();
    if !is_announced && !lines.iter().any(|line| pattern!(r"(?:\b|\d)[szpqx]\b").is_match(line))
        || lines.is_empty()
    {
        return Ok(None);
    }
    let bars: Vec<usize> = (0..lines.len()).filter(|&index| is_bar(lines[index])).collect();
    let labels: Vec<&str> = all.filter(|line| label.is_match(line)).collect();
    let second_input = filled_lines(text)
        .filter(|line| line.starts_with("From input") || line.starts_with("Transfer function '"))
        .nth(1);
    let second_label = labels.get(1).copied();
    if let Some(second) = bars.get(1).map(|&bar| lines[bar]).or(second_input).or(second_label) {
        return Err(Cell::within(text, second)
            .error(text, "a second transfer function starts here")
            .help("give one at a time, or the state matrix with --format matrix"));
    }

    let joined = |lines: &[&str]| {
        let (first, last) = (lines.first()?, lines.last()?);
        let span = Cell::within(text, first).span.start..Cell::within(text, last).span.end;
        Some(Cell { text: lines.join(" "), span })
    };
    let cells = match bars.first() {
        None => joined(&lines).map(|numerator| [numerator, Cell::detached("1")]),
        Some(&bar) => joined(&lines[..bar]).zip(joined(&lines[bar + 1..])).map(<[Cell; 2]>::from),
    };
    let bar = Cell::within(text, lines[bars.first().copied().unwrap_or(0)]);
    let mut cells =
        cells.ok_or_else(|| bar.error(text, "this bar lacks its numerator or its denominator"))?;
    if !bars.is_empty() {
        // MATLAB puts a delay before the bar.
        let factor = bar.text.trim_end_matches('-').trim_end();
        if !factor.is_empty() && !factor.ends_with('*') || factor.contains("--") {
            return Err(bar
                .error(text, "this line holds more than the bar of one printed fraction")
                .help("write the formula on one line, with / for each fraction"));
        }
        if !factor.is_empty() {
            cells[0].text = format!("{factor}({})", cells[0].text);
        }
    }
    let mut document = Document::new(Content::Fraction(cells)).written_as(Notation::Fraction);
    (document.hints.region, document.hints.precision) =
        (time_domain(text), Some(Precision::Significant(4)));
    Ok(Some(document))
}
