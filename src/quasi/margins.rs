//! `margins`: the crossovers of one loop, or the worst margins of a family.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use super::ball::{Ball, Long};
use super::cover::Effort;
use super::crossings::{Solved as Crossed, Sweep};
use super::frame::value;
use super::paving::attempt;
use super::range::claimed;
use super::reach::is_settled;
use super::zeros::Real as Axis;
use super::{Context, between, bounds, digits_of, enclosed, enclosure_digits, places_for};
use crate::algebra::quasi::{Function, Span, complex, point};
use crate::certificate::{QuasiClaim, QuasiProof, QuasiQuestion, Zeros};
use crate::frequency::near;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::loops::Crossover;
use crate::model::number::Number;
use crate::model::options::Options;
use crate::model::quasi::{Crossovers, Extent, Margin, Solved, Subject};
use crate::model::real::{Digits, Real};

/// Beyond about this many crossings, the gains are only decided within a window.
const MOST_LISTED: f64 = 100.0;
/// A family's gain is followed up to this factor, and its phase up to this tangent.
const FARTHEST_CHANGE: u32 = 1 << 16;

type Written = (QuasiClaim<Number>, QuasiProof<Number>);

/// `first` + κ·`second`, with κ as a new last parameter.
fn with_gain(first: &Function, second: &Function) -> Function {
    first.extended(&[([0], complex(1, 0))]).plus(&second.extended(&[([1], complex(1, 0))]))
}

/// All gains if that is cheap. Otherwise a window, which grows until the stable gains end within it.
fn gains(sweep: &Sweep, [n, d]: [&Function; 2]) -> Work<(Crossed, Option<Span>)> {
    if sweep.endless_cost().is_some_and(|cost| cost <= MOST_LISTED)
        && let Some(solved) = attempt(sweep.gain(&[None, None]))?
    {
        return Ok((solved, None));
    }
    let (top, weight) = (
        d.top().max(n.top()),
        |(c, is_delayed): (&Rational, bool)| if is_delayed { -c.abs() } else { c.abs() },
    );
    let (lead, against) = (
        d.of_order(&top).map(weight).sum::<Rational>(),
        n.of_order(&top).map(|(c, _)| c.abs()).sum::<Rational>(),
    );
    if lead <= 0 {
        return Err(Stop::Undecided("the open loop is improper, or neutral with delayed leading terms that are not strictly dominated".to_owned()));
    }
    // From this gain on, a neutral loop is not dominated.
    let limit = (against > 0).then(|| lead / against);
    let most = limit.map_or(FARTHEST_CHANGE.into(), |limit| {
        between(&(&limit * Rational::from_signeds(15, 16)), &limit)
    });
    let mut size = Rational::from(2).min(most.clone());
    loop {
        let window = [-&size, size.clone()];
        let solved = sweep.gain(&window.clone().map(Some))?;
        let is_listed = solved
            .criticals
            .iter()
            .any(|own| own.at.lower > 0 && own.at.upper < size && own.frequency.is_some());
        if size == most
            || is_listed && !solved.intervals.iter().any(|own| own.from_closed || own.to_closed)
        {
            return Ok((solved, Some(window)));
        }
        size = (size << 1u32).min(most.clone());
    }
}

/// The crossovers of the gain, the delay that would close each, and their proof.
fn unit_gains(
    context: &Context,
    [n, d]: [&Function; 2],
    digits: Digits,
) -> Work<(Vec<Crossover>, Vec<Real>, Zeros<Number>)> {
    let axis = Axis::new(&d.excess(n), context);
    let found = axis.zeros(None, places_for(digits.enclosure), context)?;
    let (mut crossovers, mut delays, pi) =
        (Vec::new(), Vec::new(), Ball::<Long>::of(super::pi(), found.working));
    if d.at_origin() != 0 && n.at_origin().abs() == d.at_origin().abs() {
        let margin = if n.at_origin() == d.at_origin() { 180 } else { 0 };
        crossovers.push(Crossover {
            frequency: Real::rational(0.into()),
            margin: Real::rational(margin.into()),
        });
    }
    for zero in &found.zeros {
        let ratio = value(n, &zero.t, found.working).over(&value(d, &zero.t, found.working));
        let (angle, frequency) = (ratio.scaled(&Ball::exact(-1.0)).angle(), zero.t.exp());
        let margin = enclosed(&angle.times(&Ball::exact(180.0)).over(&pi), digits.enclosure)?;
        if margin.lower <= -180 || margin.upper >= 180 {
            return Err(Stop::Undecided("the loop may be exactly 1 at a crossover".to_owned()));
        }
        let lag = if margin.upper < 0 {
            angle.plus(&pi).plus(&pi)
        } else if margin.lower > 0 {
            angle
        } else {
            angle.widened(7.0)
        };
        delays.push(enclosed(&lag.over(&frequency), digits.enclosure)?);
        crossovers.push(Crossover { frequency: enclosed(&frequency, digits.enclosure)?, margin });
    }
    Ok((crossovers, delays, found.proof))
}

fn of_one(context: &Context, [n, d]: [&Function; 2], digits: Digits) -> Work<(Margin, Written)> {
    let closed = context.member(&n.clone().plus(d), &[], Effort::FULL)?;
    let sweep = Sweep { context, function: &with_gain(d, n), digits };
    let (gains, unit) =
        rayon::join(|| gains(&sweep, [n, d]), || unit_gains(context, [n, d], digits));
    let ((solved, window), (gain, delays, unit_gain)) = (gains?, unit?);
    if solved.criticals.iter().any(|own| own.at.lower <= 0 && own.at.upper > 0) {
        return Err(Stop::Undecided("the loop may have a pole on the axis".to_owned()));
    }
    let negative = solved
        .criticals
        .iter()
        .filter(|own| own.at.lower > 0 && window.iter().all(|ends| own.at.lower <= ends[1]));
    let phase: Vec<Crossover> = negative
        .filter_map(|own| {
            Some(Crossover { frequency: own.frequency.clone()?, margin: own.at.clone() })
        })
        .collect();
    let has_delay_margin = closed.is_stable() && d.dominates(n);
    let ends = delays
        .iter()
        .map(|own| own.lower.clone())
        .min()
        .zip(delays.iter().map(|own| own.upper.clone()).min());
    let delay = ends.filter(|_| has_delay_margin).map(|(lower, upper)| Real {
        lower,
        upper,
        polynomial: None,
        digits: digits.enclosure,
    });
    let listed_to = solved
        .listed_to
        .filter(|_| window.is_none())
        .and_then(|t| Rational::try_from((t as f64).exp()).ok());
    let listed_to = listed_to.map(|own| between(&(&own * Rational::from_signeds(99, 100)), &own));

    let listed = |all: &[Crossover]| {
        all.iter().map(|own| [&own.frequency, &own.margin].map(near::bounds)).collect()
    };
    let claim = QuasiClaim::Margins {
        closed: closed.fate,
        gain_crossovers: listed(&gain),
        phase_crossovers: listed(&phase),
        listed_to: listed_to.clone().map(Number),
        delay_margin: delay.as_ref().map(near::bounds),
        window: window.clone().map(|ends| ends.map(Number)),
        gains: claimed(&solved.intervals),
    };
    let crossovers = Crossovers {
        closed: closed.fate,
        gain,
        phase,
        listed_to,
        delay: has_delay_margin.then_some(delay),
        window,
        gains: solved.intervals,
    };
    Ok((
        Margin::One(crossovers.into()),
        (claim, QuasiProof::Margins { closed: closed.grounds, unit_gain, gains: solved.proof }),
    ))
}

fn of_family(
    context: &Context,
    [n, d]: [&Function; 2],
    block: &[Span],
    digits: u64,
) -> Work<(Margin, Written)> {
    let ruling = context.rule(&n.clone().plus(d), block, Effort::FULL)?;
    let turned = |side: &Function, sign: i32| {
        side.extended(&[([0], complex(1, 0)), ([1], complex(0, sign))])
    };
    let changes =
        [(with_gain(n, d), 1), (with_gain(d, n), 1), (turned(d, -1).plus(&turned(n, 1)), 0)];
    // The downward and the upward factor, and the angle, at a size.
    let shown = |index: usize, size: &Rational, side: i8| match index {
        0 => Rational::from(1) / (size + Rational::from(1)),
        1 => size + Rational::from(1),
        _ => near::beside(
            &(near::degrees(&1.into(), size, 4 * digits + 64) << 1u32),
            side,
            4 * digits + 12,
        ),
    };
    let (mut extents, mut reaches, mut proofs) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (function, start)) in changes.iter().enumerate().filter(|_| ruling.is_stable()) {
        let ends = |low: &Rational, high: &Rational| {
            let mut ends = [shown(index, low, -1), shown(index, high, 1)];
            ends.sort();
            ends
        };
        let is_enough = |low: &Rational, high: &Rational| {
            *low > 0 && matches!(&ends(low, high), [low, high] if is_settled(low, high, digits))
        };
        let rates =
            [vec![point(&0.into()); block.len()], vec![[0, 1].map(Rational::from)]].concat();
        let (wider, effort) = (
            [block, &[point(&Rational::from(*start))]].concat(),
            Effort { cells: 40_000, ..Effort::FULL },
        );
        let (mut reach, doubt) = context.reach(
            function,
            [&wider, &rates],
            &FARTHEST_CHANGE.into(),
            is_enough,
            effort,
        )?;
        let (low, high) = reach.sizes();
        let value = high
            .filter(|_| doubt.is_none())
            .map(|high| ends(&low, &high))
            .map(|[lower, upper]| Real { lower, upper, polynomial: None, digits });
        let member = reach
            .fails
            .as_ref()
            .filter(|_| value.is_some())
            .map(|(_, member)| member.values[..block.len()].to_vec());
        reach
            .stable
            .iter_mut()
            .for_each(|(_, cover)| cover.bits = cover.bits.max(4 * digits as u32 + 64));
        let (claim, proof) = reach.to_certificate();
        extents.push(Extent { worst: value.zip(member), proved: shown(index, &low, -1) });
        reaches.push(claim);
        proofs.push(proof);
    }
    let phase_margin =
        extents.get(2).and_then(|own| own.worst.as_ref()).map(|(value, _)| near::bounds(value));
    let (closed, grounds) = ruling.to_certificate();
    Ok((
        Margin::Worst(ruling, extents),
        (
            QuasiClaim::WorstMargins { closed, reaches, phase_margin },
            QuasiProof::WorstMargins { closed: grounds, reaches: proofs },
        ),
    ))
}

pub fn margins(subject: Subject, options: &Options) -> Result<Solved<Margin>, Error> {
    let (budget, block) = (Budget::of(options), subject.loop_block(options)?);
    let (context, sides) =
        (Context::new(&subject, &budget), [&subject.numerator, &subject.denominator]);
    let (margin, (claim, proof)) = match block.is_empty() {
        true => of_one(&context, sides, digits_of(options)?)?,
        false => of_family(&context, sides, &block, enclosure_digits(options)?)?,
    };
    Ok(subject.solved(margin, QuasiQuestion::Margins { set: bounds(&block) }, claim, proof))
}
