//! The stable values of one gain or one delay, by D-decomposition.
//!
//! Roots cross the axis at the zeros of a real function of ω. As the parameter rises, a root leaves
//! the left half-plane exactly if that function rises with ω. The crossings carry a count of roots
//! from one cell to the next.

mod delay;
mod gain;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use super::Context;
use super::cover::Effort;
use super::zeros::Found;
use crate::algebra::quasi::Function;
use crate::certificate::{Crossings, Fate, Probe};
use crate::frequency::near;
use crate::model::budget::{Stop, Work};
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
}
