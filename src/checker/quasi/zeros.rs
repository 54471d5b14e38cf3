//! All the zeros of the real part of a function along the imaginary axis (`proofs/quasi.md`).

use super::frame::{End, Frame};
use super::function::{Affine, Function};
use super::ratio::{self, Ratio, Span, is_within, point};
use super::scale::Scale;
use crate::certificate::{Numeral, Run, Zeros};
use crate::checker::ball::Ball;
use crate::checker::{Checked, require};

/// A simple zero, at t = ln ω.
pub struct Zero {
    pub t: Ball,
    /// The sign of the slope.
    pub slope: i64,
}

/// 1 or -1 if the test holds for that direction, and otherwise 0.
fn sign(scale: &Scale, holds: impl Fn(Ball) -> Checked<bool>) -> Checked<i64> {
    Ok(if holds(Ball::default())? { 1 } else { -i64::from(holds(scale.pi.clone())?) })
}

fn require_sign_beyond(function: &Function, end: End, t: &Ratio, scale: &Scale) -> Checked<()> {
    let frame = Frame::new(function, &[], scale)?;
    let order = frame.order(if end == End::Head {
        0
    } else {
        function.orders().len().saturating_sub(1)
    })?;
    let own = scale.times(&scale.of(&order[0]), &scale.edge);
    let sign = sign(scale, |direction| frame.dominates(order, end, t, &direction.minus(&own)))?;
    require!(sign != 0, "a zero may lie beyond the pieces");
    Ok(())
}

/// The zeros at positive frequencies, and the t up to which they are complete if they are not endless.
pub fn check(
    function: &Function,
    zeros: &Zeros<Numeral>,
    scale: &Scale,
) -> Checked<(Vec<Zero>, Ratio)> {
    let function = function.folded()?;
    let (derivative, mut from) = (function.derivative()?, Ratio::read(&zeros.from, scale.meter)?);
    require_sign_beyond(&function.series(zeros.series)?.folded()?, End::Head, &from, scale)?;
    let [values, slopes] =
        [Frame::new(&function, &[], scale)?, Frame::new(&derivative, &[], scale)?];
    let sign_on = |frame: &Frame, order: &Affine, span: &Span| {
        sign(scale, |direction| frame.is_apart(order, span, &direction))
    };
    let mut found = Vec::new();
    for Run { to, order, zero } in &zeros.pieces {
        let (piece, order) = ([from, Ratio::read(to, scale.meter)?], values.order(*order)?);
        require!(piece[0] < piece[1], "the pieces do not ascend");
        if let Some(bounds) = zero {
            let (ends, slope) =
                (ratio::span(bounds, scale.meter)?, sign_on(&slopes, order, &piece)?);
            let [before, after] = [
                sign_on(&values, order, &point(&ends[0]))?,
                sign_on(&values, order, &point(&ends[1]))?,
            ];
            require!(
                is_within(&ends, &piece) && slope != 0 && before * after < 0,
                "a piece is not shown to hold one zero"
            );
            found.push(Zero { t: scale.around(&ends), slope });
        } else {
            require!(sign_on(&values, order, &piece)? != 0, "a piece may hold a zero");
        }
        [_, from] = piece;
    }
    if zeros.endless {
        require_sign_beyond(&function, End::Tail, &from, scale)?;
    }
    Ok((found, from))
}
