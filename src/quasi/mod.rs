//! Systems with fractional orders and delays, on the principal branch (`proofs/quasi.md`).
//!
//! Two engines count roots. [`sector`] is exact for commensurate orders. [`cover`] keeps any family
//! from zero along the boundary, in ball arithmetic, and counts by the winding of its directions.

mod ball;
mod check;
mod cover;
mod crossings;
mod engine;
mod family;
mod frame;
mod map;
mod margins;
mod member;
mod norm;
mod paving;
mod pose;
mod range;
mod reach;
mod sector;
pub mod sketch;
mod zeros;
mod zonotope;

use std::sync::LazyLock;

pub use check::check;
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, FloorLogBase, Pow};
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Float, Rational};
pub use map::map;
pub use margins::margins;
pub use norm::norm;
use pose::{bounds, digits_of, enclosure_digits, numbers, summands};
pub use range::range;
pub use reach::radius;

use crate::algebra::quasi::{Function, Span, complex};
use crate::frequency::near;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::options::Region;
use crate::model::quasi::Subject;
use crate::model::real::Real;
use crate::model::region::Piece;
use ball::{Ball, Long};
use cover::{Effort, Search};

/// Of π and θ, whose errors are then below any ball's radius.
const CONSTANT_BITS: u64 = 1024;

fn pi() -> &'static Rational {
    static PI: LazyLock<Rational> = LazyLock::new(|| near::pi(CONSTANT_BITS));
    &PI
}

struct Context<'a> {
    region: Region,
    /// θ: a root is not stable if its argument is at most this in size.
    edge: Rational,
    budget: &'a Budget,
}

impl<'a> Context<'a> {
    fn new(subject: &Subject, budget: &'a Budget) -> Self {
        let region = subject.statement.region.clone();
        let edge = match &region.pieces()[0] {
            Piece::Sector(ratio) => Rational::try_from(
                Float::acos_rational_prec_round_ref(&-ratio, CONSTANT_BITS, RoundingMode::Nearest)
                    .0,
            )
            .unwrap_or_default(),
            _ => pi() >> 1u32,
        };
        Self { region, edge, budget }
    }

    fn search<'b>(&'b self, block: &'b [Span], effort: Effort) -> Search<'b> {
        Search { block, edge: &self.edge, effort, budget: self.budget }
    }
}

/// A short decimal in the middle third.
fn between(low: &Rational, high: &Rational) -> Rational {
    let (third, ten) = ((high - low) / Rational::from(3), Rational::from(10));
    let unit = (&ten).pow(third.floor_log_base(&ten));
    Rational::from((((low + high - &unit) >> 1u32) / &unit).ceiling()) * unit
}

/// The binary places of a zero's t, for answers with these digits.
fn places_for(digits: u64) -> u64 {
    near::bits_for(digits) + 44
}

/// Bounds that leave room for the checker's wider balls.
fn enclosed(ball: &Ball<Long>, digits: u64) -> Work<Real> {
    let [middle, radius] = ball.to_rationals().ok_or_else(|| {
        Stop::Undecided("a value is too large or too uncertain to enclose".to_owned())
    })?;
    let room = if radius > 1 { radius << 1u32 } else { radius << 24u32 };
    let [lower, upper] = [-1, 1].map(|side| {
        near::beside(
            &(&middle + &room * Rational::from(side)),
            side,
            if (&middle).abs() > room { near::bits_for(digits) } else { 4 },
        )
    });
    Ok(Real { lower, upper, polynomial: None, digits })
}

/// level·(1 - iv)·A + ρ·(1 + iv)·B, and the block with v and ρ. It is zero somewhere in that block
/// exactly where |B| is at least level·|A|.
fn with_unit_disc(
    [a, b]: [&Function; 2],
    level: &Rational,
    block: &[Span],
) -> (Function, Vec<Span>) {
    let first = a
        .scaled(&level.clone().into())
        .extended(&[([0, 0], complex(1, 0)), ([1, 0], complex(0, -1))]);
    let second = b.extended(&[([0, 1], complex(1, 0)), ([1, 1], complex(0, 1))]);
    (first.plus(&second), [block, &vec![[-1, 1].map(Rational::from); 2]].concat())
}
