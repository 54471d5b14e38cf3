//! `margins`: the crossovers of one loop, or the worst margins of a family.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::gaussian_integer::GaussianInteger;

use super::crossovers::{self, Crossovers, Found};
use super::near;
use super::pose::Setting;
use super::transfer::{self, List, Part, Transfer, closed_with_gain, part, stability};
use crate::algebra::list;
use crate::algebra::ring::Ring;
use crate::certificate::{
    Attained, Claim, CountVerdict, GainCrossover, PhaseCrossover, Problem, Proof,
};
use crate::count::count_auto;
use crate::input::Input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::loops::{Detail, Margins};
use crate::model::number::Number;
use crate::model::options::{Options, Quotient};
use crate::model::proof::unchecked;
use crate::model::range::Range;
use crate::model::real::{Digits, Real};
use crate::model::subject::Subject;
use crate::model::system::Form;

pub fn margins(input: Input, options: &Options) -> Result<Margins, Error> {
    let budget = &Budget::of(options);
    let setting = Setting::read(input, options, Quotient::OpenLoop, None, budget)?;
    let transfer = Transfer::new(setting.only()?, budget)?;
    let closed = transfer.subject.with_sides(Form::Feedback, transfer.subject.sides.clone());
    if closed.characteristic.iter().all(Ring::is_zero) {
        return Err(Error::input("the loop is identically -1, so it cannot be closed"));
    }
    let gains = || transfer::range(&transfer.subject, false, setting.axis.digits, budget);
    if !closed.parameters.is_empty() {
        return of_family(&transfer, closed, &setting, gains()?, budget);
    }
    let (found, gains) =
        rayon::join(|| crossovers::find(&transfer.generators[0], &setting.axis, budget), gains);
    Ok(of_one(&transfer, &setting, gains?, found?, budget)?)
}

fn problem(transfer: &Transfer, setting: &Setting) -> Problem<Number> {
    Problem::Margins {
        system: transfer.subject.to_uncertain(),
        period: setting.axis.period.clone().map(Number),
    }
}

fn of_one(
    transfer: &Transfer,
    setting: &Setting,
    gains: Range,
    mut found: Crossovers,
    budget: &Budget,
) -> Work<Margins> {
    let count = |list: List| {
        count_auto(
            &list.into_iter().map(GaussianInteger::from_integer).collect::<Vec<_>>(),
            &transfer.subject.statement.region,
            budget,
        )
    };
    let [n, d] = transfer.given.clone();
    let (closed, open) = (count(list::sum(n, &d))?, count(d)?);
    let is_whole = found.reduced[0].len() == transfer.given[0].len();
    let critical: Vec<&Real> =
        gains.cells.iter().filter_map(|cell| cell.to.as_ref()).filter(|_| is_whole).collect();
    found.name_margins(&critical, setting.axis.digits, budget)?;
    let (is_stable, (claim, proof)) =
        (closed.verdict == CountVerdict::Stable, part(gains.certificate.clone()));
    let (delay, findings) = (found.delay.filter(|_| is_stable), [closed.finding(), open.finding()]);

    let bounds = |all: &Option<Vec<Found>>| {
        all.as_ref()
            .map(|all| all.iter().map(|own| own.bounds.clone()).collect::<Vec<_>>().into_iter())
    };
    let certificate = unchecked(
        problem(transfer, setting),
        Claim::Margins {
            closed: findings[0],
            open: findings[1],
            gain_crossovers: bounds(&found.gain).map(|all| {
                all.map(|[frequency, phase_margin]| GainCrossover { frequency, phase_margin })
                    .collect()
            }),
            phase_crossovers: bounds(&found.phase).map(|all| {
                all.map(|[frequency, gain_margin]| PhaseCrossover { frequency, gain_margin })
                    .collect()
            }),
            delay_margin: delay.as_ref().map(near::bounds),
            gains: claim,
        },
        Proof::Margins {
            closed: closed.stages,
            open: open.stages,
            reduced: found.reduced.map(|side| side.into_iter().rev().map(Number::from).collect()),
            roots: found.roots,
            bits: found.bits as u32,
            gains: proof,
        },
    );
    let [gain, phase] = [found.gain, found.phase]
        .map(|all| all.map(|all| all.into_iter().map(|own| own.crossover).collect::<Vec<_>>()));
    let phase_margin = gain
        .iter()
        .flatten()
        .map(|own| &own.margin)
        .min_by_key(|margin| (&margin.lower).abs())
        .cloned();
    Ok(Margins {
        study: transfer.study(setting, certificate),
        is_stable,
        gains,
        phase_margin,
        detail: Detail::One { closed: findings[0], open: findings[1], gain, phase, delay },
    })
}

/// A member that is not stable at the end of a range, or just beyond it on this side, 0 or 1.
fn attain(
    subject: &Subject,
    is_phase: bool,
    end: &Real,
    side: usize,
    digits: Digits,
    budget: &Budget,
) -> Work<(Vec<Real>, [Rational; 2], Part)> {
    let whole = [end.lower.clone(), end.upper.clone()];
    for interval in [[whole[side].clone(), whole[side].clone()], whole] {
        let mut closed = closed_with_gain(subject, is_phase);
        closed.intervals[0] = Some(interval.clone());
        if let (Some(mut witness), part) = stability(closed, digits, budget)? {
            return Ok((witness.values.split_off(1), interval, part));
        }
    }
    Err(Stop::Undecided("no member was found at the end of a range".to_owned()))
}

/// Twice the angle of a tangent, in degrees.
fn turned(tangent: &Real, digits: u64) -> Real {
    let end = |bound: &Rational, side| {
        near::beside(
            &(near::degrees(&1.into(), bound, near::bits_for(digits) + 32) << 1u32),
            side,
            near::bits_for(digits),
        )
    };
    Real { lower: end(&tangent.lower, -1), upper: end(&tangent.upper, 1), polynomial: None, digits }
}

fn of_family(
    transfer: &Transfer,
    closed: Subject,
    setting: &Setting,
    gains: Range,
    budget: &Budget,
) -> Result<Margins, Error> {
    let (subject, digits) = (&transfer.subject, setting.axis.digits);
    let (witness, (verdict, verdict_proof)) = stability(closed, digits, budget)?;
    // The tangent must be much narrower than the bounds on its angle.
    let finer = Digits { algebraic: near::bits_for(digits.enclosure) / 3 + 4, ..digits };
    let turns =
        witness.is_none().then(|| transfer::range(subject, true, finer, budget)).transpose()?;
    let (around, tangent) = (
        gains.around(1).filter(|_| witness.is_none()),
        turns.as_ref().and_then(|turns| turns.around(0)?.to.as_ref()),
    );
    let ends = [
        around.and_then(|own| own.from.as_ref()).filter(|end| end.upper > 0),
        around.and_then(|own| own.to.as_ref()),
        tangent,
    ];

    let (mut members, mut claims, mut proofs) = ([None, None, None], Vec::new(), Vec::new());
    for (index, end) in ends.into_iter().enumerate().filter_map(|(index, end)| Some((index, end?)))
    {
        let (member, interval, (claim, proof)) =
            attain(subject, index == 2, end, index.min(1), digits, budget)?;
        members[index] = Some(member);
        claims.push(Attained { is_phase: index == 2, interval: interval.map(Number), claim });
        proofs.push(proof);
    }
    let phase_margin = tangent.map(|tangent| turned(tangent, digits.enclosure));
    let ((gains_claim, gains_proof), (turns_claim, turns_proof)) =
        (part(gains.certificate.clone()), turns.map(|turns| part(turns.certificate)).unzip());
    let certificate = unchecked(
        problem(transfer, setting),
        Claim::WorstMargins {
            closed: verdict,
            gains: gains_claim,
            turns: turns_claim,
            phase_margin: phase_margin.as_ref().map(near::bounds),
            members: claims,
        },
        Proof::WorstMargins {
            closed: verdict_proof,
            gains: gains_proof,
            turns: turns_proof,
            bits: near::bits_for(digits.enclosure) as u32 + 32,
            members: proofs,
        },
    );
    Ok(Margins {
        study: transfer.study(setting, certificate),
        is_stable: witness.is_none(),
        gains,
        phase_margin,
        detail: Detail::Worst { witness, members },
    })
}
