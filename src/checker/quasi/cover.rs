//! Trees of cells that keep every member from zero along the boundary, and the count of roots that
//! their directions give (`proofs/quasi.md`).

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::frame::{End, Frame};
use super::function::{Affine, Function, extremes, is_zero};
use super::ratio::{self, Ratio, Span, halves, point};
use super::scale::Scale;
use crate::certificate::{Cover, Numeral, Patch, Region};
use crate::checker::ball::Ball;
use crate::checker::limits::{MAX_DEPTH, within};
use crate::checker::{Checked, Meter, Rejection, require};

/// The order and the direction of each leaf that holds the lowest corner of the block, by rising t.
type Path = Vec<(Affine, Ball)>;

/// With an end, the span is the one value of t at which it starts.
pub fn tree(
    function: &Function,
    block: &[Span],
    (end, span): (Option<End>, Span),
    patches: &[Patch<Numeral>],
    scale: &Scale,
) -> Checked<Path> {
    let (mut open, mut path) = (vec![([&[span], block].concat(), true)], Vec::new());
    let mut last: Option<(Vec<Span>, Frame)> = None;
    for (index, patch) in patches.iter().enumerate() {
        let (cell, is_lowest) =
            open.pop().ok_or_else(|| Rejection::new("a tree has too many cells"))?;
        ratio::hold(&cell, open.len(), scale.meter)?;
        match patch {
            Patch::Split(axis) => {
                require!(
                    *axis < cell.len() && (*axis > 0 || end.is_none()),
                    "a cell has no such side"
                );
                within(open.len() as u128, MAX_DEPTH, "levels in a tree")?;
                let [middle, _] = halves(&cell[*axis]);
                let (mut lower, mut upper) = (cell.clone(), cell);
                (lower[*axis][1], upper[*axis][0]) = (middle.clone(), middle.paid(scale.meter)?);
                open.extend([(upper, is_lowest && *axis == 0), (lower, is_lowest)]);
            }
            Patch::Apart(order, half_turns) => {
                let frame = match last.take().filter(|(own, _)| *own == cell[1..]) {
                    Some((_, frame)) => frame,
                    None => Frame::new(function, &cell[1..], scale)?,
                };
                let (order, half_turns) =
                    (frame.order(*order)?, Ratio::read(half_turns, scale.meter)?);
                require!(half_turns.abs() <= Ratio::whole(1), "a direction is over half a turn");
                let direction = scale.times(&scale.of(&half_turns), &scale.pi);
                let holds = match end {
                    Some(end) => frame.dominates(order, end, &cell[0][0], &direction),
                    None => frame.is_apart(order, &cell[0], &direction),
                };
                if !holds? {
                    return Err(Rejection::new("zero is not excluded").at("cell", index));
                }
                if end == Some(End::Head) {
                    require!(
                        is_zero(order) || block.is_empty() && order == frame.order(0)?,
                        "the head does not have the lowest order"
                    );
                }
                path.extend(is_lowest.then(|| (order.clone(), direction)));
                last = Some((cell[1..].to_vec(), frame));
            }
        }
    }
    require!(open.is_empty(), "a tree has a gap");
    Ok(path)
}

fn read<'a>(
    function: &Function<'a>,
    block: &[Span],
    cover: &Cover<Numeral>,
    region: &Region,
) -> Checked<(Scale<'a>, Span)> {
    require!(block.len() == function.count, "there is not one interval for each parameter");
    require!(function.is_defined(block)?, "an order or a delay may be negative");
    require!(
        *region == Region::Hurwitz || !function.terms.keys().any(|shape| shape.is_delayed()),
        "a delay needs the region hurwitz"
    );
    Ok((Scale::new(cover.bits, region, function.meter)?, ratio::span(&cover.span, function.meter)?))
}

/// Requires that no member is zero at a frequency from `from` up to `to`.
pub fn exclude(
    function: &Function,
    block: &[Span],
    (from, to): (&Ratio, Option<&Ratio>),
    cover: &Cover<Numeral>,
) -> Checked<()> {
    let (scale, span) = &read(function, block, cover, &Region::Hurwitz)?;
    let [ray] = &cover.rays[..] else { return Err(Rejection::new("a band has one ray")) };
    tree(function, block, (None, span.clone()), ray, scale)?;
    if from.is_zero() {
        let head = tree(
            &function.series(cover.series)?,
            block,
            (Some(End::Head), point(&span[0])),
            &cover.head,
            scale,
        )?;
        require!(is_zero(&head[0].0), "the function is zero at the origin");
    } else {
        require!(
            cover.head.is_empty() && span[0] <= scale.span(&scale.log(from)?)[0],
            "the cover starts above the band"
        );
    }
    let Some(to) = to else {
        return tree(function, block, (Some(End::Tail), point(&span[1])), &cover.tail, scale)
            .map(drop);
    };
    require!(
        cover.tail.is_empty() && span[1] >= scale.span(&scale.log(to)?)[1],
        "the cover ends below the band"
    );
    Ok(())
}

/// The number of roots outside, which all members share, and the order of their zero at the origin.
/// They have no other root on the boundary.
pub fn count(
    function: &Function,
    block: &[Span],
    cover: &Cover<Numeral>,
    region: &Region,
) -> Checked<(usize, Ratio)> {
    let (scale, span) = &read(function, block, cover, region)?;
    require!(
        cover.rays.len() == if function.is_real() { 1 } else { 2 },
        "a real function has one ray, and a complex one two"
    );
    let head = tree(
        &function.series(cover.series)?,
        block,
        (Some(End::Head), point(&span[0])),
        &cover.head,
        scale,
    )?;
    let tail = tree(function, block, (Some(End::Tail), point(&span[1])), &cover.tail, scale)?;
    let upper = tree(function, block, (None, span.clone()), &cover.rays[0], scale)?;
    let lower = match cover.rays.get(1) {
        Some(patches) => tree(&function.conj()?, block, (None, span.clone()), patches, scale)?,
        None => upper.clone(),
    };

    let corner: Vec<Span> = block.iter().map(|[low, _]| point(low)).collect();
    let order = |path: &Path| extremes(&path[0].0, &corner, function.meter).map(|[order, _]| order);
    let [head_sweep, tail_sweep] =
        [order(&head)?, order(&tail)?].map(|order| scale.times(&scale.of(&order), &scale.edge));
    // The contour goes up the far arc, in along the upper edge, down the near arc and out again.
    // Each part has the direction at its start, and turns it by a known angle.
    let far = (tail[0].1.clone().minus(&tail_sweep), tail_sweep.times_ratio(2, 1));
    let near = (head[0].1.clone().plus(&head_sweep), head_sweep.times_ratio(-2, 1));
    let inward = upper.into_iter().rev().map(|(_, direction)| (direction, Ball::default()));
    let outward = lower.into_iter().map(|(_, direction)| (direction.negated(), Ball::default()));
    let (mut reached, mut turns) = (far.0.clone().plus(&far.1), BigInt::default());
    for (start, sweep) in inward.chain([near]).chain(outward).chain([far]) {
        let gap = reached.minus(&start);
        let whole = scale.nearest_turns(&gap);
        let rest = gap.minus(&scale.turns(&whole));
        require!(
            rest.width() + &scale.pi.radius < scale.pi.centre.re,
            "two directions are opposed"
        );
        (reached, turns) = (start.plus(&sweep), turns + whole);
    }
    let outside = turns.to_u32().ok_or_else(|| Rejection::new("the counts are inconsistent"))?;
    Ok((outside as usize, order(&head)?))
}

pub fn require_stable(
    function: &Function,
    block: &[Span],
    cover: &Cover<Numeral>,
    region: &Region,
) -> Checked<()> {
    let (outside, origin) = count(function, block, cover, region)?;
    require!(outside == 0 && origin.is_zero(), "the cover counts roots that are not stable");
    Ok(())
}

/// The values of a member, which must lie in the block.
pub fn member(values: &[Numeral], block: &[Span], meter: &Meter) -> Checked<Vec<Ratio>> {
    let values = ratio::all(values, meter)?;
    require!(
        values.len() == block.len()
            && values.iter().zip(block).all(|(x, span)| ratio::is_within(&point(x), span)),
        "the member is not in the set"
    );
    Ok(values)
}
