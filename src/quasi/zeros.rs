//! All the zeros of the real part of a function along the imaginary axis, each shown to be simple.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor};

use super::Context;
use super::ball::{Ball, Long, float};
use super::cover::{head_series, nearest_start};
use super::engine::{Engine, FARTHEST, PRECISIONS};
use super::frame::End;
use crate::algebra::quasi::{Function, Span, middle, point};
use crate::certificate::{Run, Zeros};
use crate::frequency::near;
use crate::model::budget::{Stop, Work};
use crate::model::limits::{MAX_CELLS, MAX_CROSSINGS};
use crate::model::number::Number;

/// A piece that is narrower than 2 to minus this power is taken to hold a double zero.
const FINEST: u64 = 160;

pub struct Zero {
    /// ln ω.
    pub t: Ball<Long>,
    pub slope: i64,
}

pub struct Found {
    pub zeros: Vec<Zero>,
    /// The t at which the pieces end.
    pub last: i64,
    /// The precision of the balls.
    pub working: u64,
    pub proof: Zeros<Number>,
}

pub struct Real {
    values: Engine,
    slopes: Engine,
}

fn multiple() -> Stop {
    Stop::Undecided("two crossings of the axis coincide, or a root only touches it".to_owned())
}

/// The t from which the real part has one sign, and the checker's precision.
fn sign_beyond(engine: &Engine, end: End) -> Option<(i64, u32)> {
    let orders = engine.function.orders();
    let (order, far) =
        if end == End::Head { (orders.first()?, -FARTHEST) } else { (orders.last()?, FARTHEST) };
    let mut attempts = [0, 1].into_iter().flat_map(|level| [(level, 0), (level, 1)]);
    attempts.find_map(|(level, side)| {
        let half_turns = Rational::from(side) - (&order[0] >> 1u32);
        let test = |t: i64| engine.holds_beyond(&[], (order, end, t), &half_turns, level);
        let t = test(far).map(|_| nearest_start(end, 0, |t| test(t).is_some()))?;
        Some((t, test(t)?.max(test(far)?)))
    })
}

impl Real {
    pub fn new(function: &Function, context: &Context) -> Self {
        let folded = function.folded();
        Self {
            slopes: Engine::new(folded.derivative(), &context.edge),
            values: Engine::new(folded, &context.edge),
        }
    }

    pub fn has_last_zero(&self) -> bool {
        sign_beyond(&self.values, End::Tail).is_some()
    }

    /// Newton's method, kept within the piece by halving. `before` is the sign at its lower end.
    fn refine(
        &self,
        order: &Rational,
        piece: &Span,
        before: i64,
        level: usize,
        places: u64,
    ) -> Option<Span> {
        let mut t = middle(piece);
        for (level, places) in [(0, 40), (level, places + 4)] {
            let [mut low, mut high] = piece.clone();
            for _ in 0..if level == 0 { 60 } else { 2 * places } {
                let (value, slope) =
                    (self.values.near(order, &t, level)?, self.slopes.near(order, &t, level)?);
                *(if (value > 0) == (before > 0) { &mut low } else { &mut high }) = t.clone();
                let step = if slope == 0 { &high - &low } else { value / slope };
                let next = Rational::from(((&t - &step) << (places + 8)).floor()) >> (places + 8);
                if step.abs() < near::tiny(places) {
                    t = next.clamp(piece[0].clone(), piece[1].clone());
                    break;
                }
                t = if low < next && next < high { next } else { (&low + &high) >> 1u32 };
            }
        }
        Some([
            (&t - near::tiny(places)).max(piece[0].clone()),
            (t + near::tiny(places)).min(piece[1].clone()),
        ])
    }

    /// Up to a t of at least `last`, or else all. Each t is found to `places` binary places.
    pub fn zeros(&self, last: Option<i64>, places: u64, context: &Context) -> Work<Found> {
        let unbounded = |place: &str| {
            Stop::Undecided(format!("crossings of the axis may pile up at {place} frequencies"))
        };
        let (length, series) = head_series(&self.values.function, |series| series.folded())?;
        let (first, head_bits) = sign_beyond(&Engine::new(series, &context.edge), End::Head)
            .ok_or_else(|| unbounded("low"))?;
        let (to, tail_bits) = last
            .map(|t| (t, 0))
            .or_else(|| sign_beyond(&self.values, End::Tail))
            .ok_or_else(|| unbounded("high"))?;
        // The frequency 1 is often a zero. With these ends no halving lands on t = 0.
        let to = to + i64::from(to % 3 == 0);
        let from = to - 3 * (to - first + 2).div_euclid(3).max(1);
        let fine = (1..PRECISIONS.len())
            .find(|&level| PRECISIONS[level] >= places + 56)
            .unwrap_or(PRECISIONS.len() - 1);
        let (mut bits, mut zeros, mut pieces) = (head_bits.max(tail_bits), Vec::new(), Vec::new());
        let mut open = vec![[from, to].map(Rational::from)];
        let orders = self.values.function.orders();
        while let Some(piece) = open.pop() {
            context.budget.poll()?;
            if zeros.len() > MAX_CROSSINGS || pieces.len() > MAX_CELLS {
                return Err(Stop::Undecided(format!(
                    "there are over {MAX_CROSSINGS} crossings of the axis, or they are too costly to part"
                )));
            }
            let index = self.values.reference(&middle(&piece));
            let order = &orders[index][0];
            let mut sign = |engine: &Engine, span: &Span, start: usize| {
                let mut all =
                    (start..PRECISIONS.len()).map(|level| engine.sign(order, span, level));
                let (sign, needed) = all.find(|outcome| *outcome != Err(true))?.ok()?;
                bits = bits.max(needed);
                Some(sign)
            };
            let mut run = Run { to: Number(piece[1].clone()), order: index, zero: None };
            if sign(&self.values, &piece, 0).is_none() {
                let slope = sign(&self.slopes, &piece, 0);
                let crosses = |slope: &i64| {
                    [-slope, *slope]
                        .into_iter()
                        .zip(&piece)
                        .all(|(wanted, end)| sign(&self.values, &point(end), 0) == Some(wanted))
                };
                let Some(slope) = slope.filter(crosses) else {
                    if &piece[1] - &piece[0] < near::tiny(FINEST) {
                        return Err(multiple());
                    }
                    open.extend([
                        [middle(&piece), piece[1].clone()],
                        [piece[0].clone(), middle(&piece)],
                    ]);
                    continue;
                };
                let mut attempts = (fine..PRECISIONS.len())
                    .filter_map(|level| self.refine(order, &piece, -slope, level, places));
                let holds = |ends: &Span| {
                    sign(&self.values, &point(&ends[0]), fine) == Some(-slope)
                        && sign(&self.values, &point(&ends[1]), fine) == Some(slope)
                };
                let ends = attempts.find(holds).ok_or_else(multiple)?;
                zeros.push(Zero {
                    t: Ball::of(&middle(&ends), PRECISIONS[fine])
                        .widened(float(&near::tiny(places))),
                    slope,
                });
                run.zero = Some(ends.map(Number));
            }
            pieces.push(run);
        }
        // The checker's balls have a fixed point, and must hold the values at each zero.
        let farthest = zeros.iter().map(|zero| zero.t.near().abs()).fold(1.0, f64::max);
        let sizes =
            self.values.function.numbers().map(|(_, c)| {
                near::exponent(&((&c.real).abs() + (&c.imaginary).abs())).unsigned_abs()
            });
        let spread = sizes.max().unwrap_or(0)
            + (2.0 * farthest * (float(&self.values.function.top()) + 2.0)) as u64;
        let proof = Zeros {
            bits: bits.max((places + 48 + spread) as u32),
            series: length,
            from: Number(from.into()),
            pieces,
            endless: last.is_none(),
        };
        Ok(Found { zeros, last: to, working: PRECISIONS[fine], proof })
    }
}
