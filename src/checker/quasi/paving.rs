//! Boxes of one or two parameters that are each stable, not stable or open, and the ranges that are
//! made of them (`proofs/quasi.md`).

use super::crossings::{self, Domain};
use super::frame::Frame;
use super::function::{Function, real, scalar};
use super::ratio::{self, Ratio, Span, is_within, point};
use super::scale::Scale;
use super::{Stretch, cover};
use crate::certificate::{Numeral, Paver, Region, Windows};
use crate::checker::limits::{MAX_DEPTH, within};
use crate::checker::{Checked, Rejection, require};

/// Each box in order, and whether every member over it is stable, or at no point of it all are.
pub fn check(
    function: &Function,
    [window, others]: [&[Span]; 2],
    paving: &[Paver<Numeral>],
    region: &Region,
) -> Checked<Vec<(Vec<Span>, Option<bool>)>> {
    require!(
        window.len() + others.len() == function.count,
        "there is not one interval for each parameter"
    );
    let (meter, mut open, mut boxes) = (function.meter, vec![window.to_vec()], Vec::new());
    let fixed = |member: &[Numeral]| function.at(&cover::member(member, others, meter)?);
    for (index, paver) in paving.iter().enumerate() {
        let own = open.pop().ok_or_else(|| Rejection::new("a tree has too many boxes"))?;
        ratio::hold(&own, open.len() + boxes.len(), meter)?;
        ratio::hold(others, 1, meter)?;
        let verdict = || match paver {
            Paver::Cut { .. } | Paver::Open {} => Ok(None),
            Paver::Stable { cover } => {
                cover::require_stable(function, &[&own, others].concat(), cover, region)
                    .map(|()| Some(true))
            }
            Paver::Outside { member, cover } => {
                require!(
                    cover::count(&fixed(member)?, &own, cover, region)?.0 > 0,
                    "no root is outside"
                );
                Ok(Some(false))
            }
            Paver::Root { member, order, centre: [t, angle], radius, bits } => {
                let (function, scale) = (fixed(member)?, Scale::new(*bits, region, meter)?);
                let (disc, angle) = (
                    [Ratio::read(t, meter)?, Ratio::read(radius, meter)?],
                    Ratio::read(angle, meter)?,
                );
                let frame = Frame::new(&function, &own, &scale)?;
                require!(
                    disc[1].sign() > 0 && &angle.abs() + &disc[1] <= scale.span(&scale.edge)[0],
                    "the disc is not outside"
                );
                require!(
                    frame.has_root(frame.order(*order)?, &disc, &scale.of(&angle))?,
                    "the disc is not shown to hold a root"
                );
                Ok(Some(false))
            }
        };
        let verdict = verdict().map_err(|rejection| rejection.at("box", index))?;
        let Paver::Cut { axis, at } = paver else {
            boxes.push((own, verdict));
            continue;
        };
        let at = Ratio::read(at, meter)?;
        require!(
            own.get(*axis).is_some_and(|[low, high]| *low < at && at < *high),
            "a cut is not within its box"
        );
        within(open.len() as u128, MAX_DEPTH, "levels in a tree")?;
        let (mut lower, mut upper) = (own.clone(), own);
        (lower[*axis][1], upper[*axis][0]) = (at.clone(), at);
        open.extend([upper, lower]);
    }
    require!(open.is_empty(), "a tree has a gap");
    Ok(boxes)
}

/// level·(1 - iv)·A + ρ·(1 + iv)·B, and the block with v and ρ. It is zero somewhere in that block
/// exactly where |B| is at least level·|A|.
pub fn with_unit_disc<'a>(
    [a, b]: [&Function<'a>; 2],
    level: &Ratio,
    block: &[Span],
) -> Checked<(Function<'a>, Vec<Span>)> {
    let first = a
        .scaled(&real(level.clone()))?
        .extended(&[([0, 0], scalar(1, 0)), ([1, 0], scalar(0, -1))])?;
    let second = b.extended(&[([0, 1], scalar(1, 0)), ([1, 1], scalar(0, 1))])?;
    Ok((first.plus(&second)?, [block, &vec![[-1, 1].map(Ratio::whole); 2]].concat()))
}

/// The stable intervals among consecutive boxes. Each open box must be an end of one.
fn stretches(boxes: &[(Vec<Span>, Option<bool>)]) -> Checked<Vec<Stretch>> {
    let runs: Vec<(Span, Option<bool>)> = boxes
        .chunk_by(|a, b| a.1 == b.1)
        .map(|run| ([run[0].0[0][0].clone(), run[run.len() - 1].0[0][1].clone()], run[0].1))
        .collect();
    let mut stable = Vec::new();
    for (k, (span, verdict)) in runs.iter().enumerate() {
        let beside = [k.checked_sub(1), Some(k + 1)].map(|k| runs.get(k?));
        let stable_neighbours =
            beside.iter().flatten().filter(|(_, own)| *own == Some(true)).count();
        require!(
            verdict.is_some() || stable_neighbours == 1,
            "an open box is not the end of one interval"
        );
        if *verdict == Some(true) {
            stable.push([0, 1].map(|side| {
                Some(
                    beside[side]
                        .map_or((point(&span[side]), true), |(gap, _)| (gap.clone(), false)),
                )
            }));
        }
    }
    Ok(stable)
}

/// The values of the first parameter at which every member is stable.
pub fn range(
    function: &Function,
    domain: &Domain,
    others: &[Span],
    windows: &Windows<Numeral>,
    region: &Region,
) -> Checked<Vec<Stretch>> {
    require!(others.len() + 1 == function.count, "there is not one interval for each parameter");
    let by_crossings = |function: &Function, proof| {
        require!(*region == Region::Hurwitz, "crossings are for the region hurwitz");
        Ok(crossings::check(function, domain, proof)?.stable)
    };
    match windows {
        Windows::Crossings { crossings } => by_crossings(function, crossings),
        Windows::Paved { window, paving, outer } => {
            let window = ratio::span(window, function.meter)?;
            let boxes = check(function, [std::slice::from_ref(&window), others], paving, region)?;
            let beyond = outer.as_ref().map(|(member, proof)| {
                by_crossings(&function.at(&cover::member(member, others, function.meter)?)?, proof)
            });
            let beyond = beyond.transpose()?;
            let is_held = |end: &Option<(Span, bool)>| {
                end.as_ref().is_some_and(|(at, _)| is_within(at, &window))
            };
            require!(
                beyond.iter().flatten().flatten().all(is_held),
                "a stable value may lie beyond the window"
            );
            for (side, last) in [&boxes[0], &boxes[boxes.len() - 1]].into_iter().enumerate() {
                let is_inner = domain[side]
                    .as_ref()
                    .is_none_or(|end| if side == 0 { *end < window[0] } else { window[1] < *end });
                require!(
                    domain[side].as_ref() == Some(&window[side])
                        || is_inner && beyond.is_some() && last.1 == Some(false),
                    "the window does not fit the domain"
                );
            }
            stretches(&boxes)
        }
        Windows::AnyDelay { cover } => {
            let from =
                domain[0].as_ref().ok_or_else(|| Rejection::new("a delay has no lower end"))?;
            let mut rates: Vec<&Ratio> = function
                .terms
                .keys()
                .map(|shape| &shape.delay[1])
                .filter(|rate| !rate.is_zero())
                .collect();
            rates.dedup();
            let is_elsewhere = function.terms.iter().any(|(shape, c)| {
                !shape.order[1].is_zero() || c.keys().any(|exponents| exponents[0] > 0)
            });
            require!(
                matches!(rates[..], [rate] if rate.sign() > 0) && !is_elsewhere,
                "the parameter is not one delay"
            );
            let side = |is_delayed: bool| {
                function.clone().retained(|shape, _| shape.delay[1].is_zero() != is_delayed)
            };
            let (wider, block) = with_unit_disc(
                [&side(false), &side(true)],
                &Ratio::whole(1),
                &[&[point(from)], others].concat(),
            )?;
            cover::require_stable(&wider, &block, cover, region)?;
            Ok(vec![domain.each_ref().map(|end| end.as_ref().map(|end| (point(end), true)))])
        }
    }
}
