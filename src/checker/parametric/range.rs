//! The stable set of one parameter (`proofs/parameters.md`).

use std::cmp::Ordering;

use super::family::Family;
use super::real_roots::compare;
use super::root_condition::RootCondition;
use super::{line, multi, walls};
use crate::certificate::{
    Cell, CountVerdict, End, Interval, LineProof, Numeral, Point, PointRule, Region, Walls,
};
use crate::checker::matrix::Matrix;
use crate::checker::number::fraction;
use crate::checker::{Checked, Meter, Rejection, require};

pub struct Range<'a> {
    pub family: &'a Family,
    pub polynomials: &'a [Vec<Numeral>],
    pub points: &'a [Point<Numeral>],
    pub cells: &'a [Cell<Numeral>],
    pub meter: &'a Meter,
}

impl Range<'_> {
    /// Whether each piece of the line counts as stable: cell k is piece 2k, and point k is 2k + 1.
    pub fn decide(
        &self,
        walls: &Walls<Numeral>,
        proof: &LineProof<Numeral>,
        rules: &[PointRule<Numeral>],
        allow_marginal: bool,
    ) -> Checked<Vec<bool>> {
        let (family, meter) = (self.family, self.meter);
        require!(
            !allow_marginal
                || !matches!(family.region, Region::Damping(_) | Region::Intersection(_)),
            "allow_marginal is not for a sector or an intersection"
        );
        let polynomials = line::read_polynomials(self.polynomials)?;
        let orders = walls::check(family, walls, &line::as_factors(&polynomials), meter)?;
        line::check(family, &[], &polynomials, (self.points, self.cells), proof, meter)?;
        require!(
            rules.len() == if allow_marginal { self.points.len() } else { 0 },
            "the points do not have one rule each with allow_marginal, and none without"
        );

        let mut included = vec![false; 2 * self.points.len() + 1];
        for (k, cell) in self.cells.iter().enumerate() {
            require!(
                !allow_marginal || cell.verdict != CountVerdict::NotStable,
                "cell {} may hold marginal matrices",
                k + 1
            );
            included[2 * k] = cell.verdict == CountVerdict::Stable
                || allow_marginal && cell.verdict == CountVerdict::Marginal;
        }
        let mut condition = RootCondition::new(family, meter);
        for (k, (point, rule)) in self.points.iter().zip(rules).enumerate() {
            let (excluded, crossing) =
                (orders.excluded[point.polynomial], orders.crossing[point.polynomial]);
            require!(
                matches!(rule, PointRule::Excluded {}) == (excluded > 0),
                "point {} has the wrong rule",
                k + 1
            );
            included[2 * k + 1] = match rule {
                PointRule::Excluded {} => false,
                PointRule::Crossing {} => {
                    require!(
                        walls.levels.is_empty() && crossing == 1,
                        "point {} is not a simple crossing",
                        k + 1
                    );
                    included[2 * k] || included[2 * k + 2]
                }
                PointRule::Signs { factor, lower, upper } => {
                    let holds = condition
                        .holds_at(&polynomials[point.polynomial], point, factor, [lower, upper])
                        .map_err(|r| r.at("point", k))?;
                    require!(
                        holds || family.matrix.is_none(),
                        "point {} may be a marginal matrix",
                        k + 1
                    );
                    holds
                }
                PointRule::Matrix { roots, verdict, spectrum } => {
                    self.matrix_at(point)
                        .and_then(|matrix| {
                            matrix.check(&family.region, (*roots, *verdict), spectrum, meter)
                        })
                        .map_err(|r| r.at("point", k))?;
                    *verdict != CountVerdict::Unstable
                }
            };
        }
        Ok(included)
    }

    fn matrix_at(&self, point: &Point<Numeral>) -> Checked<Matrix> {
        let entries = self.family.matrix.as_ref().filter(|_| point.lower == point.upper);
        let entries = entries
            .ok_or_else(|| Rejection::new("this is no rational point of a family of matrices"))?;
        let mut values = multi::values(entries, &[fraction(&point.lower)?], self.meter)?;
        let denominator = values.pop().unwrap_or_default();
        Matrix::new(values, denominator)
    }
}

/// The piece that holds a rational number.
pub fn piece_of(points: &[Point<Numeral>], number: &Numeral) -> Checked<usize> {
    let number = fraction(number)?;
    for (k, point) in points.iter().enumerate() {
        match (
            compare(&number, &fraction(&point.lower)?),
            compare(&number, &fraction(&point.upper)?),
        ) {
            (Ordering::Less, _) => return Ok(2 * k),
            (Ordering::Equal, Ordering::Equal) => return Ok(2 * k + 1),
            (_, beyond) => {
                require!(beyond.is_gt(), "an end of the domain lies in an enclosure");
            }
        }
    }
    Ok(2 * points.len())
}

/// The pieces that meet the domain.
pub fn pieces_within(
    points: &[Point<Numeral>],
    domain: Option<&[Numeral; 2]>,
) -> Checked<std::ops::RangeInclusive<usize>> {
    let Some([low, high]) = domain else { return Ok(0..=2 * points.len()) };
    require!(compare(&fraction(low)?, &fraction(high)?).is_lt(), "the domain is not an interval");
    Ok(piece_of(points, low)?..=piece_of(points, high)?)
}

/// The longest runs of included pieces, cut to the domain.
pub fn intervals(
    points: &[Point<Numeral>],
    included: &[bool],
    domain: Option<&[Numeral; 2]>,
) -> Checked<Vec<Interval<Numeral>>> {
    let (first, last) = pieces_within(points, domain)?.into_inner();
    let at_point = |piece: usize, closed| {
        let Point { polynomial, lower, upper } = points[piece / 2].clone();
        End { polynomial: Some(polynomial), lower, upper, closed }
    };
    let end = |piece: usize, side: usize| match (piece % 2, piece == [first, last][side]) {
        (1, _) => Some(at_point(piece, true)),
        (_, false) => Some(at_point(piece + 2 * side - 1, false)),
        (_, true) => domain.map(|ends| End {
            polynomial: None,
            lower: ends[side].clone(),
            upper: ends[side].clone(),
            closed: true,
        }),
    };
    let pieces: Vec<usize> = (first..=last).filter(|&piece| included[piece]).collect();
    let runs = pieces.chunk_by(|a, b| a + 1 == *b);
    Ok(runs.map(|run| Interval { from: end(run[0], 0), to: end(run[run.len() - 1], 1) }).collect())
}
