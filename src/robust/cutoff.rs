//! A frequency beyond which no member has a root on the boundary of a half-plane, after
//! Büyükköroğlu and Çelebi. Bands of frequency are discarded, each for the whole set at once.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;

use super::chart::charts;
use super::pulled::Pulled;
use super::tiling::{Cell, attempt, tensor};
use crate::certificate::Tile;
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;
use crate::model::region::Piece;

/// The leading digits of the frequencies that are tried, in each decade.
const LADDER: [u8; 12] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90];
const DECADES: std::ops::Range<i64> = -7..25;

pub struct Cutoff {
    pub frequency: Rational,
    /// The same in the tracks' own variable.
    pub start: Rational,
    /// For each track that is more than a single value.
    pub tilings: Vec<Vec<Tile<Number>>>,
}

/// For the set of a `check`, which has one chart.
pub fn find(family: &Pulled, budget: &Budget) -> Work<Option<Cutoff>> {
    let chart = charts(&family.body)?.remove(0);
    let arcs = family.tracks.iter().filter(|track| !track.is_single_value());
    let forms =
        arcs.map(|arc| Ok(arc.composed(&chart.map, budget)?.form())).collect::<Work<Vec<_>>>()?;
    if forms.is_empty()
        || !matches!(&family.region.pieces()[..], [Piece::Line { opening, .. }] if *opening == 0)
    {
        return Ok(None);
    }
    let at_rung = |rung: i64| -> Work<Option<Cutoff>> {
        let rungs = LADDER.len() as i64;
        let frequency = Rational::from(LADDER[rung.rem_euclid(rungs) as usize])
            * Rational::from(10).pow(rung.div_euclid(rungs));
        let (start, mut tilings) =
            ((&frequency).pow(if family.is_real() { 2u64 } else { 1 }), Vec::new());
        for form in &forms {
            let beyond =
                Cell::whole(tensor(form, chart.count, &start)?, None).half(chart.count, true);
            let Some(tiles) = attempt(beyond, chart.count, 24, 100, budget)? else {
                return Ok(None);
            };
            tilings.push(tiles);
        }
        Ok(Some(Cutoff { frequency, start, tilings }))
    };
    let ([mut low, mut high], mut best) =
        ([DECADES.start, DECADES.end].map(|decade| decade * LADDER.len() as i64), None);
    while low < high {
        let middle = (low + high).div_euclid(2);
        match at_rung(middle)? {
            None => low = middle + 1,
            found => (high, best) = (middle, found),
        }
    }
    Ok(best)
}
