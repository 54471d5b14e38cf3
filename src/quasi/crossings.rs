//! The stable values of one gain or one delay, by D-decomposition.
//!
//! A + K·B has a root at iω where Im(B·conj A) is zero, and A + B·e^(-Ls) where |A|² - |B|² is. As
//! the parameter rises, the root leaves the left half-plane exactly if that function rises with ω.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use super::ball::{Ball, Long, float};
use super::cover::{Effort, nearest_start, unjudged};
use super::engine::{Engine, FARTHEST};
use super::frame::{End, value};
use super::zeros::{Found, Real as Axis, Zero};
use super::{Context, enclosed, places_for};
use crate::algebra::quasi::{Function, Shape, Span, complex};
use crate::certificate::{Crossings, Far, Fate, Probe};
use crate::frequency::near;
use crate::model::budget::{Stop, Work};
use crate::model::limits::MAX_CROSSINGS;
use crate::model::number::Number;
use crate::model::options::Method;
use crate::model::range::{Cause, Interval};
use crate::model::real::{Digits, Real};

/// Each end is absent if it is infinite.
pub type Domain = [Option<Rational>; 2];

pub enum Role {
    Gain,
    /// With its factor in the delays.
    Delay(Rational),
}

#[derive(Clone)]
pub struct Critical {
    pub at: Real,
    /// The change in the count outside. It is not used at a rational value.
    jump: Option<i64>,
    /// Absent where the degree drops.
    pub frequency: Option<Real>,
}

pub struct Solved {
    pub intervals: Vec<Interval>,
    /// For a gain, by rising frequency.
    pub criticals: Vec<Critical>,
    /// The t up to which they are complete, if that is finite.
    pub listed_to: Option<i64>,
    pub proof: Crossings<Number>,
}

/// The stretch between two critical values, each absent at an end of the domain, and its count.
type Cell<'a> = ([Option<&'a Critical>; 2], i64);

pub struct Sweep<'a> {
    pub context: &'a Context<'a>,
    /// Of one parameter.
    pub function: &'a Function,
    pub digits: Digits,
}

fn undecided(reason: &str) -> Stop {
    Stop::Undecided(reason.to_owned())
}

/// Of the first parameter, whatever the others are.
pub fn role(function: &Function) -> Option<Role> {
    let (shapes, degree) = (
        || function.terms.keys(),
        function.terms.values().flatten().map(|(exponents, _)| exponents[0]).max()?,
    );
    let rate = shapes().map(|shape| &shape.delay[1]).max()?;
    let is_plain = shapes()
        .all(|shape| shape.order[1] == 0 && (shape.delay[1] == 0 || shape.delay[1] == *rate));
    match degree {
        0 if is_plain && *rate > 0 => Some(Role::Delay(rate.clone())),
        1 if is_plain && *rate == 0 => Some(Role::Gain),
        _ => None,
    }
}

impl Critical {
    fn cause(&self) -> Cause {
        match &self.frequency {
            None => Cause::DegreeDrop,
            Some(frequency) if frequency.upper == 0 => {
                Cause::RealRoot { at: 0.into(), is_far: false, repeated: false }
            }
            Some(frequency) => Cause::Frequency {
                frequency: frequency.clone(),
                is_angle: false,
                pair: true,
                repeated: false,
            },
        }
    }
}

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
    fn probe(&self, at: &Rational) -> Work<(Probe<Number>, [usize; 3])> {
        let member = self.context.fate(
            &self.function.at(std::slice::from_ref(at)).pruned(),
            Method::Auto,
            Effort::FULL,
        )?;
        let Fate::Counted { boundary, outside, .. } = member.fate else {
            return Err(undecided("a member is of advanced type, or is zero"));
        };
        Ok((
            Probe { at: Number(at.clone()), fate: member.fate, grounds: member.grounds },
            [boundary, outside, member.on_edge],
        ))
    }

    /// Finds the crossings that are short fractions, or ends of the domain.
    fn name_exact(
        &self,
        criticals: &mut [Critical],
        domain: &Domain,
        reach: &Domain,
    ) -> Work<Vec<Probe<Number>>> {
        let mut probes = Vec::new();
        for index in 0..criticals.len() {
            let Real { lower, upper, digits, .. } = criticals[index].at.clone();
            let simplest = Some(Rational::simplest_rational_in_closed_interval(&lower, &upper))
                .filter(|own| own.significant_bits() < 3 * digits);
            let at = domain
                .iter()
                .flatten()
                .find(|end| lower <= **end && **end <= upper)
                .cloned()
                .or(simplest);
            let is_within = |at: &Rational, [low, high]: &Domain| {
                low.iter().all(|low| low <= at) && high.iter().all(|high| at <= high)
            };
            let Some(at) = at.filter(|at| {
                criticals[index].jump.is_some() && is_within(at, domain) && is_within(at, reach)
            }) else {
                continue;
            };
            let holds = |own: &&mut Critical| {
                own.jump.is_some() && own.at.lower <= at && at <= own.at.upper
            };
            let near: Vec<&mut Critical> = criticals.iter_mut().filter(holds).collect();
            if let Ok((probe, [.., on_edge])) = self.probe(&at)
                && on_edge == 2 * near.len()
            {
                near.into_iter().for_each(|own| {
                    (own.at, own.jump) = (near::exactly(at.clone(), self.digits), None)
                });
                probes.push(probe);
            }
        }
        Ok(probes)
    }

    fn cells<'a>(
        &self,
        criticals: &'a [Critical],
        domain: &Domain,
        reach: &Domain,
    ) -> Work<(Vec<Cell<'a>>, Vec<Probe<Number>>)> {
        let is_near = |own: &&Critical| {
            domain[0].iter().all(|low| own.at.upper >= *low)
                && domain[1].iter().all(|high| own.at.lower <= *high)
        };
        let mut points: Vec<&Critical> = criticals.iter().filter(is_near).collect();
        points.sort_by_key(|own| &own.at.lower);
        points.dedup_by(|a, b| a.jump.is_none() && b.jump.is_none() && a.at.lower == b.at.lower);
        let ends: Vec<Option<&Critical>> =
            [None].into_iter().chain(points.into_iter().map(Some)).chain([None]).collect();
        let inner = |[from, to]: &[Option<&Critical>; 2]| {
            [
                from.map(|own| own.at.upper.clone()).or(domain[0].clone()),
                to.map(|own| own.at.lower.clone()).or(domain[1].clone()),
            ]
        };
        let (mut all, mut count): (Vec<Cell>, i64) = (Vec::new(), 0);
        for pair in ends.windows(2).map(|pair| [pair[0], pair[1]]) {
            match inner(&pair) {
                [Some(low), Some(high)]
                    if low == high && pair.iter().flatten().all(|own| own.jump.is_none()) => {}
                [Some(low), Some(high)] if low >= high => {
                    return Err(undecided(
                        "two crossings of the axis are too near to tell apart; raise --digits",
                    ));
                }
                _ => all.push((pair, count)),
            }
            count += pair[1].and_then(|own| own.jump).unwrap_or(0);
        }
        let mut anchors = Vec::new();
        for run in all.chunk_by_mut(|before, _| before.0[1].is_some_and(|own| own.jump.is_some())) {
            let sample = |(pair, count): &Cell| {
                let [low, high] = inner(pair);
                let (low, high) = (
                    low.into_iter().chain(reach[0].clone()).max(),
                    high.into_iter().chain(reach[1].clone()).min(),
                );
                let room = low.iter().chain(&high).map(|end| end.abs()).sum::<Rational>()
                    + Rational::from(1);
                let (low, high) =
                    (low.clone().unwrap_or_else(|| -(&room << 1u32)), high.unwrap_or(room << 1u32));
                let quarter = (&high - &low) >> 2u32;
                (quarter > 0).then(|| {
                    (
                        Rational::simplest_rational_in_closed_interval(
                            &(low + &quarter),
                            &(high - quarter),
                        ),
                        *count,
                    )
                })
            };
            let least = run.iter().filter_map(sample).min_by_key(|(at, count)| (*count, at.abs()));
            let (at, own) = least
                .ok_or_else(|| undecided("a critical gain lies beyond the listed crossings"))?;
            let (probe, [_, outside, _]) = self.probe(&at)?;
            run.iter_mut().for_each(|(_, count)| *count += outside as i64 - own);
            anchors.push(probe);
        }
        Ok((all, anchors))
    }

    /// Also gives the count of the last cell, if that ends with the domain, and whether the stable cells are within the reach.
    fn conclude(
        &self,
        found: &Found,
        mut criticals: Vec<Critical>,
        [domain, reach]: [&Domain; 2],
        is_hopeless: bool,
    ) -> Work<(Solved, Option<i64>, bool)> {
        let exact = self.name_exact(&mut criticals, domain, reach)?;
        let (cells, anchors) =
            if is_hopeless { Default::default() } else { self.cells(&criticals, domain, reach)? };
        let interval = |(pair, _): &Cell| {
            let [from, to] = [0, 1].map(|side| {
                pair[side]
                    .map(|own| own.at.clone())
                    .or(domain[side].clone().map(|end| near::exactly(end, self.digits)))
            });
            let [from_closed, to_closed] =
                [0, 1].map(|side| pair[side].is_none() && domain[side].is_some());
            let causes = [0, 1].map(|side| {
                pair[side]
                    .map(Critical::cause)
                    .or(domain[side].as_ref().map(|_| Cause::Domain))
                    .into_iter()
                    .collect()
            });
            Interval { from, to, from_closed, to_closed, causes }
        };
        let intervals: Vec<Interval> =
            cells.iter().filter(|(_, count)| *count <= 0).map(interval).collect();
        let is_reached = |own: &Interval| {
            reach[0].iter().all(|low| own.from.as_ref().is_some_and(|end| end.lower >= *low))
                && reach[1].iter().all(|high| own.to.as_ref().is_some_and(|end| end.upper <= *high))
        };
        let is_sure =
            intervals.iter().all(is_reached) && cells.iter().all(|(_, count)| *count >= 0);
        let last = cells.last().filter(|(pair, _)| pair[1].is_none()).map(|(_, count)| *count);
        let proof =
            Crossings { zeros: found.proof.clone(), far: None, horizon: None, exact, anchors };
        Ok((
            Solved {
                intervals,
                criticals,
                listed_to: (!found.proof.endless).then_some(found.last),
                proof,
            },
            last,
            is_sure,
        ))
    }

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

    pub fn delay(&self, rate: &Rational, from: &Rational, to: Option<&Rational>) -> Work<Solved> {
        let [a, b] = [true, false].map(|is_fixed| {
            self.function.only(|shape| (shape.delay[1] == 0) == is_fixed).at(&[0.into()])
        });
        if !a.dominates(&b) {
            return Err(undecided(
                "a positive delay makes the system advanced, or neutral with delayed leading terms that are not strictly dominated",
            ));
        }
        let (digits, is_hopeless) = (self.digits.enclosure, a.at_origin() + b.at_origin() == 0);
        let found =
            Axis::new(&a.excess(&b), self.context).zeros(None, places_for(digits), self.context)?;
        let (zeros, of) = (if is_hopeless { &[][..] } else { &found.zeros }, |x: &Rational| {
            Ball::<Long>::of(x, found.working)
        });
        let turn = of(&(super::pi() << 1u32));
        let upto = |to: Option<Rational>| {
            let mut criticals = Vec::new();
            for (zero, to) in zeros.iter().zip(to.iter().cycle()) {
                let ratio =
                    value(&b, &zero.t, found.working).over(&value(&a, &zero.t, found.working));
                let (angle, frequency) = (ratio.scaled(&Ball::exact(-1.0)).angle(), zero.t.exp());
                let speed = frequency.times(&of(rate));
                let [first, last] =
                    [from, to].map(|at| speed.times(&of(at)).minus(&angle).over(&turn).near());
                if !(last - first < (MAX_CROSSINGS - criticals.len().min(MAX_CROSSINGS)) as f64
                    && last.abs() < 1e12)
                {
                    return Err(Stop::Undecided(format!(
                        "there are over {MAX_CROSSINGS} crossings of the axis; give the delay a shorter interval"
                    )));
                }
                for k in first.floor() as i64 - 1..=last.ceil() as i64 + 1 {
                    let at =
                        enclosed(&turn.times(&of(&k.into())).plus(&angle).over(&speed), digits)?;
                    criticals.push(Critical {
                        at,
                        jump: Some(2 * zero.slope),
                        frequency: Some(enclosed(&frequency, digits)?),
                    });
                }
            }
            self.conclude(
                &found,
                criticals,
                [&[Some(from.clone()), to], &[None, None]],
                is_hopeless,
            )
        };
        let Some(fastest) = zeros.last().filter(|_| to.is_none()) else {
            return Ok(upto(to.cloned())?.0);
        };
        // Later crossings take away at most two roots for each frequency.
        let period = Rational::try_from(turn.over(&fastest.t.exp().times(&of(rate))).near())
            .unwrap_or(1.into());
        let mut length = Rational::from(2) << near::exponent(&period);
        loop {
            let horizon =
                Rational::from((from / &length).floor() + malachite::Integer::from(2)) * &length;
            if let (mut solved, Some(count), _) = upto(Some(horizon.clone()))?
                && count >= 2 * zeros.len() as i64
            {
                solved.proof.horizon = Some(Number(horizon));
                return Ok(solved);
            }
            length <<= 1u32;
        }
    }
}
