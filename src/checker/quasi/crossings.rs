//! The stable values of one gain or one delay, from every crossing of the axis and its direction
//! (`proofs/quasi.md`).

use num_bigint::BigInt;

use super::frame::{End, Frame, value};
use super::function::{Function, Shape, scalar};
use super::member::require_fate;
use super::ratio::{self, Ratio, Span, is_within, point};
use super::scale::Scale;
use super::{Stretch, cover, zeros};
use crate::certificate::{Crossings, Far, Fate, Numeral, Probe, Region};
use crate::checker::ball::Ball;
use crate::checker::limits::{MAX_CROSSINGS, within};
use crate::checker::{Checked, Rejection, require};

/// The ends of the parameter's domain, each absent if it is infinite.
pub type Domain = [Option<Ratio>; 2];

/// A value at which the system is not stable.
#[derive(Clone)]
pub struct Critical {
    pub at: Span,
    /// The change in the count outside. It is not known at a rational value.
    jump: Option<i64>,
    /// Absent where the degree drops.
    pub frequency: Option<Span>,
}

#[derive(Default)]
struct Events {
    criticals: Vec<Critical>,
    /// The counts are exact within this, and lower bounds beyond.
    reach: Option<Span>,
    /// The origin is a root at every value.
    is_hopeless: bool,
}

pub struct Solved {
    pub stable: Vec<Stretch>,
    /// By rising frequency.
    pub criticals: Vec<Critical>,
    /// The frequency up to which they are complete, if that is finite.
    pub listed_to: Option<Ratio>,
    /// The gains whose crossings are all listed, if not all.
    pub reach: Option<Span>,
}

/// Of two real functions: whether the first has a term without delay that outweighs all others of
/// the highest order in both.
pub fn is_dominated(first: &Function, second: &Function) -> Checked<bool> {
    let top = first.orders().into_iter().chain(second.orders()).max();
    let size = |shape: &Shape, c: &Ratio| (Some(&shape.order) == top).then(|| c.abs());
    let lead = first.total(|shape, c| size(shape, c).filter(|_| !shape.is_delayed()))?;
    Ok(&lead + &lead > &first.total(size)? + &second.total(size)?)
}

/// |A|² - |B|².
pub fn excess<'a>(a: &Function<'a>, b: &Function<'a>) -> Checked<Function<'a>> {
    a.against(a)?.plus(&b.against(b)?.scaled(&scalar(-1, 0))?)
}

/// Requires that the phase of g falls at every frequency beyond t.
fn require_spiral(
    g: &Function,
    t: &Ratio,
    [delay, direction]: [Ratio; 2],
    scale: &Scale,
) -> Checked<()> {
    let (g, mut direction) = (g.clone().pruned(), scale.times(&scale.of(&direction), &scale.pi));
    let mut order = g.orders().pop().cloned().unwrap_or(vec![Ratio::whole(0)]);
    for function in [g.clone(), g.derivative()?] {
        let function = function.delayed(&-&delay)?;
        let frame = Frame::new(&function, &[], scale)?;
        for side in [-1, 1] {
            let tilted = scale.pi.times_ratio(side, 4).plus(&direction);
            require!(
                frame.dominates(&order, End::Tail, t, &tilted)?,
                "the phase is not shown to fall"
            );
        }
        (order[0], direction) = (&order[0] + &Ratio::whole(1), direction.plus(&scale.pi));
    }
    Ok(())
}

/// For A + K·B.
fn of_gain(
    function: &Function,
    domain: &Domain,
    proof: &Crossings<Numeral>,
    scale: &Scale,
) -> Checked<(Events, Ratio)> {
    let a = function.at(&[Ratio::whole(0)])?;
    let b = function.at(&[Ratio::whole(1)])?.plus(&a.scaled(&scalar(-1, 0))?)?;
    require!(
        a.is_defined(&[])? && proof.horizon.is_none(),
        "an order or a delay is negative, or a gain has a horizon"
    );
    let (g, mut events) = (b.against(&a)?, Events::default());
    let (zeros, last) = zeros::check(&g.scaled(&scalar(0, -1))?, &proof.zeros, scale)?;
    let root = |a: Ratio, b: Ratio, frequency| {
        (-&a).over(&b).map(|at| Critical { at: point(&at), jump: None, frequency })
    };
    events.is_hopeless = a.at_origin()?.is_zero() && b.at_origin()?.is_zero();
    events.criticals.extend(root(a.at_origin()?, b.at_origin()?, Some(point(&Ratio::whole(0)))));
    for zero in zeros {
        let (top, bottom) = (value(&a, &zero.t, scale)?, value(&b, &zero.t, scale)?);
        let ([least, _], [_, most]) =
            (top.modulus().map(Ratio::whole), bottom.modulus().map(Ratio::whole));
        // A zero of the loop on the axis stands for an infinite gain.
        if domain.iter().all(|end| end.as_ref().is_some_and(|end| least > &end.abs() * &most)) {
            continue;
        }
        let gain = scale.over(&top, &bottom)?.negated();
        let frequency = Some(scale.span(&scale.exp(&zero.t)?));
        events.criticals.push(Critical {
            at: scale.span(&gain),
            jump: Some(2 * zero.slope),
            frequency,
        });
    }

    let top = a.orders().pop();
    let lead =
        |side: &Function| side.total(|shape, c| (Some(&shape.order) == top).then(|| c.clone()));
    let is_retarded = !a
        .scalars()
        .chain(b.scalars())
        .any(|(shape, _)| Some(&shape.order) == top && shape.is_delayed());
    let Some(Far { reach, tail, spiral }) = &proof.far else {
        require!(proof.zeros.endless && is_retarded, "roots may come from infinity");
        require!(!lead(&a)?.is_zero() || !lead(&b)?.is_zero(), "the degree always drops");
        events.criticals.extend(root(lead(&a)?, lead(&b)?, None));
        return Ok((events, last));
    };
    let reach = ratio::span(reach, scale.meter)?;
    cover::tree(
        function,
        std::slice::from_ref(&reach),
        (Some(End::Tail), point(&last)),
        tail,
        scale,
    )?;
    if let Some([delay, direction]) = spiral {
        require!(
            is_retarded && lead(&b)?.is_zero() && reach[0].sign() < 0 && reach[1].sign() > 0,
            "roots may come from infinity"
        );
        require_spiral(
            &g,
            &last,
            [Ratio::read(delay, scale.meter)?, Ratio::read(direction, scale.meter)?],
            scale,
        )?;
    } else {
        let [Some(low), Some(high)] = domain.clone() else {
            return Err(Rejection::new("the domain is beyond the reach"));
        };
        require!(is_within(&[low, high], &reach), "the domain is beyond the reach");
    }
    Ok((Events { reach: Some(reach), ..events }, last))
}

/// For A + B·e^(-rate·L·s). Also returns how many frequencies have crossings.
fn of_delay(
    function: &Function,
    rate: &Ratio,
    domain: &Domain,
    proof: &Crossings<Numeral>,
    scale: &Scale,
) -> Checked<(Events, usize)> {
    let side = |factor: &Ratio| {
        function.clone().retained(|shape, _| shape.delay[1] == *factor).at(&[Ratio::whole(0)])
    };
    let (a, b, mut events) = (side(&Ratio::whole(0))?, side(rate)?, Events::default());
    let from = domain[0].as_ref().ok_or_else(|| Rejection::new("a delay has no lower end"))?;
    require!(function.is_defined(&[point(from)])?, "an order or a delay may be negative");
    require!(
        is_dominated(&a, &b)? && proof.zeros.endless && proof.far.is_none(),
        "roots may come from infinity"
    );
    events.is_hopeless = (&a.at_origin()? + &b.at_origin()?).is_zero();
    let zeros = zeros::check(&excess(&a, &b)?, &proof.zeros, scale)?.0;
    for zero in zeros.iter().filter(|_| !events.is_hopeless) {
        let to =
            domain[1].as_ref().ok_or_else(|| Rejection::new("the crossings have no horizon"))?;
        let angle = scale.angle(
            &scale.over(&value(&b, &zero.t, scale)?, &value(&a, &zero.t, scale)?)?.negated(),
        )?;
        let frequency = scale.exp(&zero.t)?;
        let speed = scale.times(&frequency, &scale.of(rate));
        let turns =
            |at: &Ratio| scale.nearest_turns(&scale.times(&speed, &scale.of(at)).minus(&angle));
        let delay = |k: &BigInt| {
            scale.over(&scale.turns(k).plus(&angle), &speed).map(|ball: Ball| scale.span(&ball))
        };
        let (mut k, last): (BigInt, BigInt) = (turns(from) - 1, turns(to) + 1);
        require!(delay(&k)?[1] < *from && delay(&last)?[0] > *to, "a crossing may be missing");
        while k < last {
            within(events.criticals.len() as u128, MAX_CROSSINGS, "crossings")?;
            scale.pay(u128::from(scale.bits))?;
            events.criticals.push(Critical {
                at: delay(&k)?,
                jump: Some(2 * zero.slope),
                frequency: Some(scale.span(&frequency)),
            });
            k += 1;
        }
    }
    Ok((events, zeros.len()))
}

impl Events {
    /// The value, its roots on the boundary and outside, and those on the edge apart from the origin.
    fn probe(
        &self,
        function: &Function,
        Probe { at, fate, grounds }: &Probe<Numeral>,
    ) -> Checked<(Ratio, [usize; 3])> {
        let at = Ratio::read(at, function.meter)?;
        require!(
            self.reach.as_ref().is_none_or(|reach| is_within(&point(&at), reach)),
            "a probe is beyond the reach"
        );
        // Where the degree drops, the finite roots are still counted.
        let on_edge = require_fate(
            &function.at(std::slice::from_ref(&at))?.pruned(),
            *fate,
            grounds,
            &Region::Hurwitz,
        )?;
        let Fate::Counted { boundary, outside, .. } = *fate else {
            return Err(Rejection::new("a probe has no count"));
        };
        Ok((at, [boundary, outside, on_edge]))
    }

    /// The cells of the domain in order, each with its count outside.
    fn cells(
        &self,
        function: &Function,
        domain: &Domain,
        anchors: &[Probe<Numeral>],
    ) -> Checked<Vec<(Stretch, i64)>> {
        let is_near = |own: &&Critical| {
            domain[0].as_ref().is_none_or(|low| own.at[1] >= *low)
                && domain[1].as_ref().is_none_or(|high| own.at[0] <= *high)
        };
        let mut points: Vec<&Critical> = self.criticals.iter().filter(is_near).collect();
        points.sort_by_key(|own| &own.at);
        points.dedup_by(|a, b| a.at == b.at && a.jump.is_none() && b.jump.is_none());
        let [mut from, to] =
            domain.each_ref().map(|end| end.as_ref().map(|end| (point(end), true)));
        let (mut cells, mut run, mut count, mut anchors) =
            (Vec::new(), Vec::new(), 0, anchors.iter());
        for next in points.into_iter().map(Some).chain([None]) {
            let upto = next.map(|own| (own.at.clone(), false)).or(to.clone());
            match from.as_ref().zip(upto.as_ref()) {
                // A rational critical value is an end of the domain.
                Some(((a, a_closed), (b, b_closed)))
                    if a == b && a[0] == a[1] && a_closed != b_closed => {}
                Some(((a, _), (b, _))) if a[1] >= b[0] => {
                    return Err(Rejection::new("two critical values are not told apart"));
                }
                _ => run.push(([from, upto.clone()], count)),
            }
            from = upto;
            if let Some(jump) = next.and_then(|own| own.jump) {
                count += jump;
            } else if !run.is_empty() {
                let anchor =
                    anchors.next().ok_or_else(|| Rejection::new("a stretch has no count"))?;
                let (at, [boundary, outside, _]) = self.probe(function, anchor)?;
                let holds = |([from, to], _): &&(Stretch, i64)| {
                    from.as_ref().is_none_or(|(end, _)| end[1] < at)
                        && to.as_ref().is_none_or(|(end, _)| at < end[0])
                };
                let own = run
                    .iter()
                    .find(holds)
                    .filter(|_| boundary == 0)
                    .map(|(_, own)| outside as i64 - own);
                let offset = own
                    .ok_or_else(|| Rejection::new("a count is not within a cell of its stretch"))?;
                cells.extend(run.drain(..).map(|(ends, own)| (ends, own + offset)));
            }
        }
        require!(anchors.next().is_none(), "there are too many counts");
        Ok(cells)
    }
}

/// For a real function of one parameter, in the region `hurwitz`.
pub fn check(function: &Function, domain: &Domain, proof: &Crossings<Numeral>) -> Checked<Solved> {
    require!(
        function.count == 1 && function.is_real(),
        "crossings are for a real function of one parameter"
    );
    let scale = &Scale::new(proof.zeros.bits, &Region::Hurwitz, function.meter)?;
    let (shapes, zero) = (|| function.terms.keys(), Ratio::whole(0));
    let rate = shapes().map(|shape| &shape.delay[1]).max().unwrap_or(&zero).max(&zero);
    let degree =
        function.terms.values().flatten().map(|(exponents, _)| exponents[0]).max().unwrap_or(0);
    require!(
        degree == u32::from(rate.is_zero())
            && shapes()
                .all(|shape| shape.order[1].is_zero() && [&zero, rate].contains(&&shape.delay[1])),
        "the parameter is not one gain or one delay"
    );
    let horizon = proof.horizon.as_ref().map(|x| Ratio::read(x, scale.meter)).transpose()?;
    require!(horizon.is_none() || domain[1].is_none(), "a bounded domain has a horizon");
    let domain = &[domain[0].clone(), domain[1].clone().or(horizon.clone())];
    let (mut events, frequencies, last) = match rate.is_zero() {
        true => {
            of_gain(function, domain, proof, scale).map(|(events, last)| (events, 0, Some(last)))?
        }
        false => of_delay(function, rate, domain, proof, scale)
            .map(|(events, count)| (events, count, None))?,
    };
    let listed_to =
        last.filter(|_| !proof.zeros.endless).map(|t| scale.exp(&scale.of(&t))).transpose()?;

    for probe in &proof.exact {
        let (at, [_, _, on_edge]) = events.probe(function, probe)?;
        let is_in_domain =
            domain[0].iter().all(|low| *low <= at) && domain[1].iter().all(|high| at <= *high);
        let holds = |own: &&mut Critical| own.jump.is_some() && is_within(&point(&at), &own.at);
        let near: Vec<&mut Critical> = events.criticals.iter_mut().filter(holds).collect();
        require!(
            is_in_domain && on_edge > 0 && on_edge == 2 * near.len(),
            "a crossing is not shown to be rational"
        );
        near.into_iter().for_each(|own| (own.at, own.jump) = (point(&at), None));
    }
    let cells = if events.is_hopeless {
        Vec::new()
    } else {
        events.cells(function, domain, &proof.anchors)?
    };
    if let Some(horizon) = horizon.filter(|_| !events.is_hopeless) {
        let ends_high = |([_, to], count): &(Stretch, i64)| {
            *to == Some((point(&horizon), true)) && *count >= (2 * frequencies as i64).max(1)
        };
        require!(cells.last().is_some_and(ends_high), "a stable delay may lie beyond the horizon");
    }
    let mut stable = Vec::new();
    for (ends, count) in cells.into_iter().filter(|(_, count)| *count <= 0) {
        let is_reached = |reach: &Span| {
            ends.iter().all(|end| end.as_ref().is_some_and(|(at, _)| is_within(at, reach)))
        };
        require!(
            count == 0 && events.reach.as_ref().is_none_or(is_reached),
            "a stable gain may lie beyond the reach"
        );
        stable.push(ends);
    }
    Ok(Solved {
        stable,
        criticals: events.criticals,
        reach: events.reach,
        listed_to: listed_to.map(|ball| scale.span(&ball)[0].clone()),
    })
}
