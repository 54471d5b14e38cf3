//! The critical gains of A + K·B, which has a root at iω where Im(B·conj A) is zero.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use super::{Critical, Domain, Solved, Sweep, undecided};
use crate::algebra::quasi::{Function, Shape, Span, complex};
use crate::certificate::Far;
use crate::frequency::near;
use crate::model::budget::Work;
use crate::model::number::Number;
use crate::model::real::Real;
use crate::quasi::ball::{Ball, Long, float};
use crate::quasi::cover::{Effort, nearest_start, unjudged};
use crate::quasi::engine::{Engine, FARTHEST};
use crate::quasi::frame::{End, value};
use crate::quasi::zeros::{Found, Real as Axis, Zero};
use crate::quasi::{enclosed, places_for};

/// The t from which the phase of g falls, the checker's precision, and the delay and the direction of its lead.
fn spiral(g: &Function, edge: &Rational) -> Option<(i64, u32, [Number; 2])> {
    let g = g.clone().pruned();
    let (lead, c) = g
        .numbers()
        .filter(|(shape, _)| shape.order[0] == g.top())
        .max_by_key(|(_, c)| (&c.real).abs())?;
    let (delay, half_turns) =
        (&lead.delay[0], (&lead.twist >> 1u32) + Rational::from(u8::from(c.real < 0)));
    let (mut start, mut bits) = (0, 0);
    for (raise, function) in [(0, g.clone()), (1, g.derivative())] {
        let engine = Engine::new(
            function
                .reshaped(|shape| Shape { delay: vec![&shape.delay[0] - delay], ..shape.clone() }),
            edge,
        );
        let order = [g.top() + Rational::from(raise)];
        for side in [-1, 1] {
            let tilted = &half_turns + Rational::from_signeds(4 * raise + side, 4);
            let test = |t: i64| engine.holds_beyond(&[], (&order, End::Tail, t), &tilted, 0);
            bits = bits.max(test(FARTHEST)?);
            start = nearest_start(End::Tail, start, |t| test(t).is_some());
            bits = bits.max(test(start)?);
        }
    }
    Some((start, bits + 32, [delay.clone(), half_turns].map(Number)))
}

impl Sweep<'_> {
    /// The function at the gain 0, and the factor of the gain.
    pub fn sides(&self) -> [Function; 2] {
        let a = self.function.at(&[0.into()]);
        [a.clone(), self.function.at(&[1.into()]).minus(&a)]
    }

    /// About how many crossings it takes to decide all gains, if that can be done. It is 0 if they are finitely many.
    pub fn endless_cost(&self) -> Option<f64> {
        let [a, b] = self.sides();
        let (g, top) = (b.against(&a), a.top());
        if a.of_order(&top).chain(b.of_order(&top)).any(|(_, is_delayed)| is_delayed) {
            return None;
        }
        if Axis::new(&g.scaled(&complex(0, -1)), self.context).has_last_zero() {
            return Some(0.0);
        }
        let (t, _, [delay, _]) =
            spiral(&g, &self.context.edge).filter(|_| b.of_order(&top).next().is_none())?;
        Some((t as f64).exp() * float(&delay.0) / 3.0)
    }

    pub fn gain(&self, domain: &Domain) -> Work<Solved> {
        let ([a, b], context) = (self.sides(), self.context);
        let (g, places) = (b.against(&a), places_for(self.digits.algebraic));
        let axis = Axis::new(&g.scaled(&complex(0, -1)), context);
        let is_hopeless = a.at_origin() == 0 && b.at_origin() == 0;
        let root = |a: Rational, b: Rational, frequency| {
            (b != 0).then(|| Critical {
                at: near::exactly(-a / b, self.digits),
                jump: None,
                frequency,
            })
        };
        let at_origin = root(a.at_origin(), b.at_origin(), Some(Real::rational(0.into())));
        let criticals = |found: &Found| {
            let sides = |zero: &Zero| [&a, &b].map(|side| value(side, &zero.t, found.working));
            let is_in_play = |zero: &&Zero| {
                let [top, bottom] = sides(zero).map(|side| side.modulus());
                let is_beyond = |end: &Rational| {
                    top.halved().minus(&bottom.times(&Ball::of(&end.abs(), 64))).is_positive()
                };
                !domain.iter().all(|end| end.as_ref().is_some_and(is_beyond))
            };
            let crossing = |zero: &Zero| {
                let [top, bottom] = sides(zero);
                let gain = top.over(&bottom).re.negated();
                let at = enclosed(&gain, self.digits.algebraic)
                    .map_err(|_| undecided("the loop may have a zero on the axis; give the gain an interval with --where"))?;
                Ok(Critical {
                    at,
                    jump: Some(2 * zero.slope),
                    frequency: Some(enclosed(&zero.t.exp(), self.digits.enclosure)?),
                })
            };
            at_origin
                .clone()
                .map(Ok)
                .into_iter()
                .chain(found.zeros.iter().filter(is_in_play).map(crossing))
                .collect::<Work<Vec<_>>>()
        };
        let cost = self.endless_cost();
        if cost == Some(0.0) {
            let lead = |side: &Function| side.of_order(&a.top()).map(|(c, _)| c).sum::<Rational>();
            if lead(&a) == 0 && lead(&b) == 0 {
                return Err(undecided("the degree drops for every gain"));
            }
            let found = axis.zeros(None, places, context)?;
            let all =
                criticals(&found)?.into_iter().chain(root(lead(&a), lead(&b), None)).collect();
            return Ok(self.conclude(&found, all, [domain, &[None, None]], is_hopeless)?.0);
        }

        let engine = Engine::new(self.function.clone(), &context.edge);
        let within = |reach: Span, spiral: Option<(i64, u32, [Number; 2])>| {
            let (start, bits) = spiral.as_ref().map_or((0, 0), |own| (own.0, own.1));
            let (tail, last) = unjudged(|judge| {
                context.search(std::slice::from_ref(&reach), Effort::FULL).end(
                    &engine,
                    End::Tail,
                    start,
                    judge,
                )
            })?;
            let found = axis.zeros(Some(last), places, context)?;
            let (mut solved, _, is_sure) = self.conclude(
                &found,
                criticals(&found)?,
                [domain, &reach.clone().map(Some)],
                is_hopeless,
            )?;
            solved.proof.zeros.bits = solved.proof.zeros.bits.max(bits).max(tail.bits);
            solved.proof.far = Some(Far {
                reach: reach.map(Number),
                tail: tail.patches,
                spiral: spiral.map(|own| own.2),
            });
            Ok((solved, is_sure))
        };
        if let [Some(low), Some(high)] = domain.clone() {
            return within([low, high], None).map(|(solved, _)| solved);
        }
        let spiral = cost.and_then(|_| spiral(&g, &context.edge)).ok_or_else(|| {
            undecided("some values make the system neutral or advanced, or far ones cross the axis in both directions; give the parameter an interval with --where")
        })?;
        let t = Ball::<Long>::of(&spiral.0.into(), 64);
        let size = value(&a, &t, 64).over(&value(&b, &t, 64)).modulus().near();
        let least = at_origin
            .iter()
            .map(|own| (&own.at.lower).abs())
            .chain(Rational::try_from(size / 16.0))
            .max()
            .unwrap_or_default();
        let mut reach = Rational::from(2) << near::exponent(&least);
        loop {
            if let (solved, true) = within([-&reach, reach.clone()], Some(spiral.clone()))? {
                return Ok(solved);
            }
            reach <<= 2u32;
        }
    }
}
