//! `range`: by crossings for one gain or one delay, and otherwise by paving an interval.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};

use super::cover::Effort;
use super::crossings::{Domain, Role, Solved as Crossed, Sweep, role};
use super::paving::{Paving, attempt, verdict};
use super::{Context, between, bounds, digits_of, numbers, with_unit_disc};
use crate::algebra::print::rounded;
use crate::algebra::quasi::{Function, Span, middle, point};
use crate::certificate::{self, Paver, QuasiClaim, QuasiProof, QuasiQuestion, Windows};
use crate::frequency::near;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::number::Number;
use crate::model::options::{Options, Region};
use crate::model::quasi::{Ruling, Solved, Subject};
use crate::model::range::{Cause, Interval};
use crate::model::real::{Digits, Real};

/// A paved end may stop at these digits, if the search for more does not narrow it.
const FEWEST_DIGITS: u64 = 5;
const MOST_OPEN_BOXES: usize = 400;

type Piece = (Span, Paver<Number>);

struct Ranger<'a> {
    context: &'a Context<'a>,
    function: &'a Function,
    others: &'a [Span],
    domain: &'a Domain,
    digits: Digits,
    effort: Effort,
}

pub fn claimed(intervals: &[Interval]) -> Vec<certificate::Interval<Number>> {
    let end = |real: &Option<Real>, closed: bool| {
        real.as_ref().map(near::bounds).map(|[lower, upper]| certificate::End {
            polynomial: None,
            lower,
            upper,
            closed,
        })
    };
    intervals
        .iter()
        .map(|own| certificate::Interval {
            from: end(&own.from, own.from_closed),
            to: end(&own.to, own.to_closed),
        })
        .collect()
}

fn runs(pieces: &[Piece]) -> Vec<(Span, &[Piece])> {
    let all = pieces.chunk_by(|a, b| verdict(&a.1) == verdict(&b.1));
    all.map(|run| ([run[0].0[0].clone(), run[run.len() - 1].0[1].clone()], run)).collect()
}

/// Whether the span is below this many digits of its ends, or of a millionth of the window.
fn is_narrow([low, high]: &Span, window: &Span, digits: u64) -> bool {
    let size = low.abs().max(high.abs()).max((&window[1] - &window[0]) >> 20u32);
    (high - low) * Rational::from(10).pow(digits) < size
}

impl Ranger<'_> {
    /// For a real function of the varied parameter alone.
    fn crossings(&self, function: &Function) -> Option<Work<Crossed>> {
        let sweep = Sweep { context: self.context, function, digits: self.digits };
        let role = role(function)
            .filter(|_| function.is_real() && self.context.region == Region::Hurwitz)?;
        Some(match (role, &self.domain[0]) {
            (Role::Delay(rate), Some(from)) => sweep.delay(&rate, from, self.domain[1].as_ref()),
            _ => sweep.gain(self.domain),
        })
    }

    fn pave(&self, window: &Span) -> Work<Vec<Piece>> {
        let paving = Paving::new(self.context, self.function, self.others, self.effort);
        let settled = |span: Span| {
            Work::Ok((span.clone(), paving.settle(&[span])?.unwrap_or(Paver::Open {})))
        };
        let mut pieces = vec![settled(window.clone())?];
        loop {
            let (mut next, mut cuts) = (Vec::new(), 0);
            for (span, run) in runs(&pieces) {
                // Several open boxes in a row mean that the effort no longer suffices.
                let digits = if run.len() > 3 {
                    FEWEST_DIGITS.min(self.digits.enclosure)
                } else {
                    self.digits.enclosure + 1
                };
                if verdict(&run[0].1).is_some() || is_narrow(&span, window, digits) {
                    next.extend_from_slice(run);
                    continue;
                }
                for ([low, high], _) in run {
                    let at = between(low, high);
                    let (lower, upper) = rayon::join(
                        || settled([low.clone(), at.clone()]),
                        || settled([at.clone(), high.clone()]),
                    );
                    next.extend([lower?, upper?]);
                    cuts += 1;
                }
            }
            pieces = next;
            if cuts == 0
                || cuts > MOST_OPEN_BOXES
                || runs(&pieces)
                    .iter()
                    .any(|(_, run)| run.len() > 64 && verdict(&run[0].1).is_none())
            {
                break;
            }
        }
        let mut joined = Vec::new();
        for (span, run) in runs(&pieces) {
            let whole = match verdict(&run[0].1) {
                Some(true) if run.len() > 1 => paving.stable(std::slice::from_ref(&span))?,
                None => Some(Paver::Open {}),
                _ => None,
            };
            joined.extend(whole.map_or(run.to_vec(), |paver| vec![(span, paver)]));
        }
        Ok(joined)
    }

    fn why_open(&self, gap: &Span) -> Stop {
        let [low, high] = gap.each_ref().map(|end| rounded(end, 8));
        let block = [&[point(&middle(gap))], self.others].concat();
        let reason = match self.context.rule(self.function, &block, Effort::QUICK) {
            Err(Stop::Undecided(reason)) => format!(": {reason}"),
            _ => String::new(),
        };
        Stop::Undecided(format!(
            "the values from {low} to {high} are neither proved nor refuted{reason}; give an interval without them"
        ))
    }

    fn paved(
        &self,
        window: Span,
        outer: Option<(Vec<Number>, certificate::Crossings<Number>)>,
    ) -> Work<(Vec<Interval>, Windows<Number>)> {
        let pieces = self.pave(&window)?;
        let (runs, mut intervals, mut gaps) = (runs(&pieces), Vec::new(), Vec::new());
        for (k, (span, run)) in runs.iter().enumerate() {
            let beside = [k.checked_sub(1), Some(k + 1)].map(|k| runs.get(k?));
            let stable_neighbours =
                beside.iter().flatten().filter(|(_, own)| verdict(&own[0].1) == Some(true)).count();
            let is_inner_edge = (0..2).any(|side| {
                beside[side].is_none() && self.domain[side].as_ref() != Some(&window[side])
            });
            let is_end = stable_neighbours == 1
                && is_narrow(span, &window, FEWEST_DIGITS.min(self.digits.enclosure));
            if verdict(&run[0].1).is_none() && !is_end
                || is_inner_edge && verdict(&run[0].1) != Some(false)
            {
                gaps.push(span);
            }
            if verdict(&run[0].1) == Some(true) {
                let end = |side: usize| {
                    beside[side].map_or(
                        near::exactly(span[side].clone(), self.digits),
                        |([lower, upper], _)| {
                            let is_known = |digits: &u64| {
                                is_narrow(&[lower.clone(), upper.clone()], &window, *digits)
                            };
                            Real {
                                lower: lower.clone(),
                                upper: upper.clone(),
                                polynomial: None,
                                digits: (1..=self.digits.enclosure)
                                    .rev()
                                    .find(is_known)
                                    .unwrap_or(1),
                            }
                        },
                    )
                };
                let causes = beside
                    .map(|gap| vec![if gap.is_some() { Cause::Member } else { Cause::Domain }]);
                intervals.push(Interval {
                    from: Some(end(0)),
                    to: Some(end(1)),
                    from_closed: beside[0].is_none(),
                    to_closed: beside[1].is_none(),
                    causes,
                });
            }
        }
        // The search stops at the widest gap, so the others may only be unfinished.
        if let Some(gap) = gaps.into_iter().max_by_key(|[low, high]| high - low) {
            return Err(self.why_open(gap));
        }
        let steps = |(span, paver): &Piece| {
            (span[1] != window[1])
                .then(|| Paver::Cut { axis: 0, at: Number(span[1].clone()) })
                .into_iter()
                .chain([paver.clone()])
        };
        let paving = pieces.iter().flat_map(steps).collect();
        Ok((intervals, Windows::Paved { window: window.map(Number), paving, outer }))
    }

    /// If the delayed part is smaller than the rest at every frequency.
    fn any_delay(&self) -> Work<Option<(Vec<Interval>, Windows<Number>)>> {
        let (Some(Role::Delay(_)), Some(from)) = (role(self.function), &self.domain[0]) else {
            return Ok(None);
        };
        let [a, b] = [true, false]
            .map(|is_fixed| self.function.only(|shape| (shape.delay[1] == 0) == is_fixed));
        let (wider, block) =
            with_unit_disc([&a, &b], &1.into(), &[&[point(from)], self.others].concat());
        let Some(Ruling::Stable(cover)) =
            attempt(self.context.rule(&wider, &block, Effort { levels: 1, ..Effort::FULL }))?
        else {
            return Ok(None);
        };
        let [from, to] =
            self.domain.clone().map(|end| end.map(|end| near::exactly(end, self.digits)));
        let causes = [&from, &to].map(|end| end.iter().map(|_| Cause::Domain).collect());
        Ok(Some((
            vec![Interval { from_closed: true, to_closed: to.is_some(), from, to, causes }],
            Windows::AnyDelay { cover: *cover },
        )))
    }

    /// A window that holds all the stable values of one member, and is a little wider.
    fn window(&self, intervals: &[Interval]) -> Option<Span> {
        let [low, high] = match intervals {
            [] => point(self.domain[0].as_ref().unwrap_or(&0.into())),
            _ => [
                intervals[0].from.as_ref()?.lower.clone(),
                intervals[intervals.len() - 1].to.as_ref()?.upper.clone(),
            ],
        };
        let room = if low == high { 1.into() } else { (&high - &low) >> 3u32 };
        let [low, high] = [between(&(&low - &room), &low), between(&high, &(&high + room))];
        Some([
            self.domain[0].clone().into_iter().chain([low]).max()?,
            self.domain[1].clone().into_iter().chain([high]).min()?,
        ])
    }

    fn solve(&self) -> Work<(Vec<Interval>, Windows<Number>)> {
        let bounded = self.domain[0].clone().zip(self.domain[1].clone()).map(Span::from);
        let mut reason = Stop::Undecided("give the varied parameter an interval with --where; without one, the system must be real, the region hurwitz, and the parameter one gain or one delay that grows with it".to_owned());
        if self.others.is_empty() {
            match self.crossings(self.function) {
                Some(Ok(solved)) => {
                    return Ok((solved.intervals, Windows::Crossings { crossings: solved.proof }));
                }
                Some(Err(stop @ Stop::Undecided(_))) => reason = stop,
                other => drop(other.transpose()?),
            }
        } else if bounded.is_none() {
            let corners = (0..1usize << self.others.len().min(5)).map(|k| {
                self.others
                    .iter()
                    .enumerate()
                    .map(|(v, ends)| ends[k >> v.min(4) & 1].clone())
                    .collect()
            });
            for member in
                [self.others.iter().map(middle).collect::<Vec<_>>()].into_iter().chain(corners)
            {
                let Some(solved) =
                    self.crossings(&self.function.at(&member)).map(attempt).transpose()?.flatten()
                else {
                    continue;
                };
                if let Some(window) = self.window(&solved.intervals) {
                    return self.paved(window, Some((numbers(&member), solved.proof)));
                }
                reason = Stop::Undecided("the stable values of each member that was tried have no end; give the varied parameter an interval with --where".to_owned());
            }
        }
        match bounded {
            Some(window) => self.paved(window, None),
            None => self.any_delay()?.ok_or(reason),
        }
    }
}

/// The least value of the first parameter that leaves no delay negative, if it is in one.
fn least_delay(function: &Function, others: &[Span]) -> Option<Rational> {
    let start = |delay: &Vec<Rational>| {
        -&crate::algebra::quasi::extremes(delay, &[&[point(&0.into())], others].concat())[0]
            / &delay[1]
    };
    function.terms.keys().map(|shape| &shape.delay).filter(|delay| delay[1] > 0).map(start).max()
}

pub fn range(subject: Subject, options: &Options) -> Result<Solved<Vec<Interval>>, Error> {
    if options.allow_marginal {
        return Err(Error::input(
            "with fractional orders or delays, --allow-marginal is only for `check` on one system",
        ));
    }
    let subject = subject.varying(1, options)?;
    let (budget, function, others) = (Budget::of(options), subject.tested(), subject.block(1)?);
    let domain = subject.intervals[0]
        .clone()
        .map_or([least_delay(&function, &others), None], |ends| ends.map(Some));
    let ends = domain.iter().flatten().cloned().chain(domain[0].is_none().then(|| 1.into()));
    ends.into_iter()
        .try_for_each(|end| subject.require_defined(&[&[point(&end)], &others[..]].concat()))?;
    let context = Context::new(&subject, &budget);
    let effort = if options.digits.is_some() { Effort::FULL } else { Effort::QUICK };
    let (intervals, windows) = Ranger {
        context: &context,
        function: &function,
        others: &others,
        domain: &domain,
        digits: digits_of(options)?,
        effort,
    }
    .solve()?;
    let ([from, to], claim) =
        (domain.map(|end| end.map(Number)), QuasiClaim::Range { intervals: claimed(&intervals) });
    Ok(subject.solved(
        intervals,
        QuasiQuestion::Range { from, to, set: bounds(&others) },
        claim,
        QuasiProof::Range { windows },
    ))
}
