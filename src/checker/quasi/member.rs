//! The fate of one member, and judgements on a family (`proofs/quasi.md`).

use num_traits::ToPrimitive;

use super::function::{Function, Shape};
use super::ratio::{Ratio, Span};
use super::{cover, sector};
use crate::certificate::{
    CountVerdict, Fate, Grounds, Judgement, Numeral, Reach, ReachProof, Region, Sector,
};
use crate::checker::poly::Poly;
use crate::checker::{Checked, Rejection, require};

pub const STABLE: Fate = Fate::Counted { boundary: 0, outside: 0, verdict: CountVerdict::Stable };

/// Whether a term of the highest order has no delay and is not zero.
fn keeps_degree(function: &Function) -> bool {
    let top = function.orders().pop();
    function.scalars().any(|(shape, _)| Some(&shape.order) == top && !shape.is_delayed())
}

/// Whether the terms of the highest order are all zero, or one that has no delay is.
fn drops_degree(function: &Function) -> bool {
    let top = function.orders().pop();
    let leading = || function.terms.iter().filter(|(shape, _)| Some(&shape.order) == top);
    leading().all(|(_, c)| c.is_empty())
        || leading().any(|(shape, c)| c.is_empty() && !shape.is_delayed())
}

fn is_advanced(function: &Function) -> bool {
    let shapes = || function.scalars().map(|(shape, _)| shape);
    let soonest = shapes().map(|shape| &shape.delay).min();
    let prompt =
        shapes().filter(|shape| Some(&shape.delay) == soonest).map(|shape| &shape.order).max();
    prompt < shapes().map(|shape| &shape.order).max()
}

/// The factor's count, and the rest.
fn split<'a>(
    function: &Function<'a>,
    factor: &Sector<Numeral>,
    region: &Region,
) -> Checked<(sector::Placed, Function<'a>)> {
    let (meter, p) = (function.meter, Poly::read(&factor.polynomial)?);
    require!(factor.root > 0 && p.degree() > 0, "the factor is constant");
    let (mut own, rest) = (Function::empty(0, meter), Function::read(&factor.rest, 0, meter)?);
    for (power, c) in
        p.coefficients().iter().enumerate().filter(|(_, c)| !num_traits::Zero::is_zero(*c))
    {
        let shape = Shape::plain(Ratio::new((power.into(), factor.root.into())), 0);
        own.add(shape, [(Vec::new(), [&c.re, &c.im].map(|part| Ratio::whole(part.clone())))])?;
    }
    require!(
        own.times(&rest)?.pruned().terms == function.clone().pruned().terms,
        "the factors have another product"
    );
    Ok((sector::place(&p, factor, region, meter)?, rest))
}

/// Establishes the fate of a function without parameters. Returns its roots on the edge, the origin apart.
pub fn require_fate(
    function: &Function,
    fate: Fate,
    grounds: &Grounds<Numeral>,
    region: &Region,
) -> Checked<usize> {
    let is_defined = function.is_defined(&[])?;
    let Grounds::Tally { factor, cover } = grounds else {
        let follows = match fate {
            Fate::Undefined {} => !is_defined,
            Fate::Advanced {} => is_defined && is_advanced(function),
            Fate::DegreeDrop {} => is_defined && drops_degree(function),
            Fate::Counted { .. } => false,
        };
        require!(
            follows && *grounds == Grounds::Evident {},
            "the fate does not follow from the terms"
        );
        return Ok(0);
    };
    require!(
        is_defined && keeps_degree(function),
        "the member is not defined, or its degree drops"
    );
    let (placed, rest) = match factor {
        Some(factor) => split(function, factor, region)?,
        None => (sector::Placed::default(), function.clone().pruned()),
    };
    let (more, origin) = match (cover, &rest.terms.keys().collect::<Vec<_>>()[..]) {
        (Some(cover), _) => cover::count(&rest, &[], cover, region)?,
        (None, [only]) if !only.is_delayed() => (0, only.order[0].clone()),
        _ => return Err(Rejection::new("the rest is not counted")),
    };
    let at_origin = (-(-&origin).floor())
        .to_u16()
        .ok_or_else(|| Rejection::new("the order at the origin is out of range"))?;
    let (boundary, outside) = (placed.on_edge + usize::from(at_origin), placed.outside + more);
    let verdict = match boundary {
        _ if outside > 0 || placed.is_repeated || at_origin > 1 => CountVerdict::Unstable,
        0 => CountVerdict::Stable,
        _ => CountVerdict::Marginal,
    };
    require!(
        fate == Fate::Counted { boundary, outside, verdict },
        "the proof counts {boundary} on the boundary and {outside} outside, which is {}",
        verdict.name()
    );
    Ok(placed.on_edge)
}

/// Whether every member is stable.
pub fn judge(
    function: &Function,
    block: &[Span],
    (judgement, grounds): (&Judgement<Numeral>, &Grounds<Numeral>),
    region: &Region,
) -> Checked<bool> {
    require!(block.len() == function.count, "there is not one interval for each parameter");
    match (judgement, grounds) {
        (Judgement::Throughout {}, Grounds::Excluded { cover }) => {
            cover::require_stable(function, block, cover, region).map(|()| true)
        }
        (Judgement::At { member, fate }, _) => {
            require_fate(
                &function.at(&cover::member(member, block, function.meter)?)?,
                *fate,
                grounds,
                region,
            )?;
            require!(
                *fate != STABLE || block.is_empty(),
                "one stable member does not decide a family"
            );
            Ok(*fate == STABLE)
        }
        _ => Err(Rejection::new("a family is stable only by a cover")),
    }
}

/// At the size r, each end of the block has moved by r times its rate. Returns the two sizes.
pub fn require_reach(
    function: &Function,
    [block, rates]: [&[Span]; 2],
    (reach, proof): (&Reach<Numeral>, &ReachProof<Numeral>),
    region: &Region,
) -> Checked<[Option<Ratio>; 2]> {
    let grown = |size: &Numeral| {
        let size = Ratio::read(size, function.meter)?;
        require!(size.sign() >= 0, "a size is negative");
        let span = |(ends, rates): (&Span, &Span)| [0, 1].map(|k| &ends[k] + &(&size * &rates[k]));
        Ok((block.iter().zip(rates).map(span).collect::<Vec<_>>(), size))
    };
    require!(
        reach.stable_to.is_some() == proof.cover.is_some()
            && reach.fails_at.is_some() == proof.witness.is_some(),
        "a size and its proof do not come together"
    );
    let mut sizes = [None, None];
    if let Some((size, cover)) = reach.stable_to.as_ref().zip(proof.cover.as_ref()) {
        let (block, size) = grown(size)?;
        cover::require_stable(function, &block, cover, region)?;
        sizes[0] = Some(size);
    }
    if let Some(((size, judgement), grounds)) = reach.fails_at.as_ref().zip(proof.witness.as_ref())
    {
        let (block, size) = grown(size)?;
        require!(!judge(function, &block, (judgement, grounds), region)?, "the witness is stable");
        sizes[1] = Some(size);
    }
    Ok(sizes)
}
