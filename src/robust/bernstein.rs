//! Zero exclusion for families that are not affine, by subdivision on each chart. Boxes that resist
//! show where to look for a witness. With one or two parameters, elimination settles what is left.

use malachite::Rational;

use super::body::affine_map;
use super::chart::{Chart, charts};
use super::cutoff::Cutoff;
use super::elimination;
use super::hunt::Hunt;
use super::pulled::{Pulled, image};
use super::sweep::Next;
use super::tiling::{Cell, tensor, tile};
use crate::algebra::evaluate::composed;
use crate::algebra::sparse::Sparse;
use crate::certificate::{Charted, Exclusion, Tile};
use crate::model::budget::{Stop, Work};
use crate::model::number::Number;

/// With one or two parameters, elimination takes over at this depth or after this many boxes.
const DEPTH_BEFORE_ELIMINATION: usize = 40;
const BOXES_BEFORE_ELIMINATION: usize = 4000;
const DEEPEST: usize = 256;
/// Once an irrational witness is known, the search for a rational one goes this deep and this far.
const DEPTH_AFTER_A_WITNESS: usize = 8;
const BOXES_AFTER_A_WITNESS: usize = 4000;

/// The part of the chart through this point in which only these variables move.
fn slice(chart: &Chart, point: &[Rational], moving: &[usize], hunt: &Hunt) -> Work<Vec<Sparse>> {
    let origin: Vec<Rational> = (0..chart.count)
        .map(|v| if moving.contains(&v) { 0.into() } else { point[v].clone() })
        .collect();
    let generators: Vec<_> = moving.iter().map(|&v| vec![(v, 1.into())]).collect();
    composed(&chart.map, &affine_map(&origin, &generators), hunt.budget)
}

struct Probe<'a, 'b> {
    chart: &'a Chart,
    hunt: &'a mut Hunt<'b>,
    limits: [usize; 2],
    boxes: usize,
    record: usize,
}

impl Probe<'_, '_> {
    fn on_open(&mut self, cell: &Cell) -> Work<Next> {
        let (chart, deepest) = (self.chart, cell.deepest());
        self.boxes += 1;
        let is_record = deepest > self.record;
        self.record = self.record.max(deepest);
        if is_record || self.boxes.is_multiple_of(16) {
            for point in [cell.simplest(), cell.centre()] {
                self.hunt.try_point(image(&chart.map, &point))?;
            }
        }
        if is_record && deepest.is_multiple_of(3) || self.boxes.is_multiple_of(512) {
            self.hunt.budget.report(format!("subdivision: {} boxes", self.boxes));
            for v in 0..chart.count {
                self.hunt.try_curve(slice(chart, &cell.simplest(), &[v], self.hunt)?)?;
            }
        }
        if is_record
            && deepest == DEPTH_BEFORE_ELIMINATION
            && chart.count > 2
            && self.hunt.found.is_none()
            && self.hunt.wants_witness()
        {
            let mut axes: Vec<usize> = (0..chart.count).collect();
            axes.sort_by_key(|&v| std::cmp::Reverse(cell.depths[v]));
            for point in [cell.nearby(), cell.simplest()] {
                for pair in [[0, 1], [0, 2], [1, 2]] {
                    if self.hunt.found.is_none() {
                        let plane = slice(chart, &point, &pair.map(|rank| axes[rank]), self.hunt)?;
                        unless_too_large(elimination::search(&plane, self.hunt))?;
                    }
                }
            }
        }
        let [depth, boxes] = self.limits;
        Ok(match self.hunt.found {
            _ if self.hunt.is_over() || self.boxes > boxes => Next::Stop,
            Some(_) if self.boxes > BOXES_AFTER_A_WITNESS => Next::Stop,
            Some(_) if deepest > DEPTH_AFTER_A_WITNESS => Next::Leave,
            _ if deepest > depth => Next::Stop,
            _ => Next::Split,
        })
    }
}

fn unless_too_large<T>(work: Work<T>) -> Work<Option<T>> {
    if let Err(Stop::Limit(_)) = work { Ok(None) } else { work.map(Some) }
}

/// `limits` are the greatest depth and the most boxes.
fn subdivide(
    family: &Pulled,
    chart: &Chart,
    cutoff: Option<&Cutoff>,
    limits: [usize; 2],
    hunt: &mut Hunt,
) -> Work<Option<Charted<Number>>> {
    let (budget, scale) = (hunt.budget, cutoff.map_or(1.into(), |cutoff| cutoff.start.clone()));
    let (mut tilings, mut tails) =
        (Vec::new(), cutoff.into_iter().flat_map(|cutoff| &cutoff.tilings));
    for track in &family.tracks {
        let whole = Cell::whole(
            tensor(&track.composed(&chart.map, budget)?.form(), chart.count, &scale)?,
            None,
        );
        let tail = if track.is_single_value() { None } else { tails.next() };
        let start = if tail.is_some() { whole.half(chart.count, false) } else { whole };
        let mut probe = Probe { chart, hunt, limits, boxes: 0, record: 0 };
        let tiles = tile(start, 0, |cell| probe.on_open(cell), budget)?;
        if tiles.is_none() && (hunt.is_over() || !hunt.wants_witness()) {
            return Ok(None);
        }
        tilings.push(tiles.map(|tiles| {
            tail.map_or(tiles.clone(), |tail| {
                [&[Tile::Split(chart.count)], &tiles[..], tail].concat()
            })
        }));
    }
    Ok(tilings
        .into_iter()
        .collect::<Option<_>>()
        .map(|tilings| Charted::Bernstein { scale: Number(scale), tilings }))
}

fn on_chart(
    family: &Pulled,
    chart: &Chart,
    cutoff: Option<&Cutoff>,
    hunt: &mut Hunt,
) -> Work<Option<Charted<Number>>> {
    if chart.count <= 2 {
        if chart.count == 1 {
            hunt.try_curve(chart.map.clone())?;
            if hunt.found.is_some() {
                return Ok(None);
            }
        }
        let proof = subdivide(
            family,
            chart,
            cutoff,
            [DEPTH_BEFORE_ELIMINATION, BOXES_BEFORE_ELIMINATION],
            hunt,
        )?;
        if proof.is_some() || hunt.is_over() {
            return Ok(proof);
        }
        let eliminate = |hunt: &mut Hunt| {
            elimination::search(&chart.map, hunt)?;
            if hunt.found.is_some() { Ok(None) } else { elimination::prove(family, chart, hunt) }
        };
        if let Some(proof) = unless_too_large(eliminate(hunt))? {
            return Ok(proof);
        }
    }
    subdivide(family, chart, cutoff, [DEEPEST, hunt.patience], hunt)
}

pub fn exclude(
    family: &Pulled,
    cutoff: Option<&Cutoff>,
    hunt: &mut Hunt,
) -> Work<Option<Exclusion<Number>>> {
    let mut proofs = Vec::new();
    for chart in charts(&family.body)? {
        proofs.push(on_chart(family, &chart, cutoff, hunt)?);
        if hunt.found.is_some() {
            return Ok(None);
        }
    }
    Ok(proofs.into_iter().collect::<Option<_>>().map(|charts| Exclusion::Charts { charts }))
}
