//! The greatest gain at a frequency or over a band, with bounds that the checker accepts.

use malachite::Rational;
use malachite::base::rounding_modes::RoundingMode;

use super::axis::Band;
use super::edge::Touch;
use super::near::{self, beside};
use super::ratio::{PATIENCE, Ratio};
use super::transfer::Transfer;
use crate::algebra::print::rounded;
use crate::algebra::real::Root;
use crate::certificate::{Bounds, Peak};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::number::Number;
use crate::model::real::{Digits, Real};

pub struct Gain {
    pub value: Real,
    pub bounds: Bounds<Number>,
    /// One that reaches the lower bound.
    pub member: Vec<Real>,
    /// x = ω² there. `None` for infinity.
    pub square: Option<Root>,
    pub proof: Peak<Number>,
}

fn is_settled(low: &Rational, high: &Rational, digits: u64) -> bool {
    let agree = |a: &Rational, b: &Rational| rounded(a, digits) == rounded(b, digits);
    agree(low, high) && agree(&(Rational::from(1) / low), &(Rational::from(1) / high))
}

/// Of N/D for the side 0, and of D/N for 1, whose denominator is nowhere zero on the band. The
/// bounds show whether it is below `limit`.
pub fn greatest(
    transfer: &Transfer,
    side: usize,
    band: &Band,
    limit: Option<&Rational>,
    digits: Digits,
    budget: &Budget,
) -> Work<Gain> {
    let band = band.squared();
    let ratio = Ratio {
        tops: transfer.squared(side, &band, budget)?,
        bottoms: transfer.squared(1 - side, &band, budget)?,
    };
    let mut bits = near::bits_for(digits.algebraic);
    loop {
        let best = ratio.greatest(bits, budget)?;
        let mut low = beside(&near::root(&best.value, RoundingMode::Floor, bits + 8), -1, bits);
        // The ceiling itself may be reached, and then has no cuts.
        let mut high = beside(&best.root_of_ceiling(bits), 1, bits);
        high = best.cuts.as_ref().map_or(high, |_| best.root_of_ceiling(bits));
        let square = if best.value == 0 {
            Some(Root::rational(0.into()))
        } else {
            ratio.identify(&best, bits, budget)?
        };
        let known = square.map(|square| near::square_root(square, digits, budget)).transpose()?;
        let exact =
            known.as_ref().filter(|real| real.lower == real.upper).map(|real| real.lower.clone());
        let (point, mut place) = ratio.locate(&best, &(&low * &low), bits, budget)?;
        let mut touch = Touch::from(&point);

        for level in exact.iter().chain(limit) {
            let edges: Vec<usize> =
                [point.edge].into_iter().chain(0..transfer.edges.len()).collect();
            if let Some(found) = (low < *level && *level <= high)
                .then(|| ratio.reach(&(level * level), &edges, budget))
                .transpose()?
                .flatten()
            {
                (low, place, touch) = (level.clone(), found.at.clone(), found);
            }
        }
        // A value that cannot be told from a tie by now is one, and may be rounded either way.
        let is_shown = exact.is_some()
            || is_settled(&low, &high, digits.algebraic)
            || bits > 4 * near::bits_for(digits.algebraic);
        let hint = place
            .as_ref()
            .filter(|root| root.is_exact())
            .map(|root| &root.lower)
            .or(best.point.at.as_ref());
        let tight = exact
            .as_ref()
            .map(|level| ratio.cuts(&(level * level), hint, PATIENCE, budget))
            .transpose()?
            .flatten();
        high = exact.clone().filter(|_| tight.is_some()).unwrap_or(high);
        if !is_shown || limit.is_some_and(|limit| low < *limit && *limit <= high) {
            bits *= 2;
            continue;
        }
        let cuts = tight.or(best.cuts.clone()).map_or_else(
            || ratio.cuts(&(&high * &high), hint, usize::MAX, budget),
            |cuts| Ok(Some(cuts)),
        )?;
        let cuts = cuts.ok_or_else(|| {
            Stop::Undecided("the greatest gain that was found is not the greatest".to_owned())
        })?;
        let (member, spot) = transfer.spot(&touch, digits, budget)?;
        let value = match known {
            Some(real) if exact.is_some() => real,
            _ => Real {
                lower: low.clone(),
                upper: high.clone(),
                polynomial: known.and_then(|real| real.polynomial),
                digits: digits.algebraic,
            },
        };
        return Ok(Gain {
            value,
            bounds: [low, high].map(Number),
            member,
            square: band.lift(place, budget)?,
            proof: Peak { cuts, spot },
        });
    }
}
