//! How far a block of parameters can grow before a member is not stable, by bisection on covers and
//! witnesses. This gives `radius`, and the worst margins of a family.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;

use super::cover::Effort;
use super::{Context, between, enclosure_digits, numbers};
use crate::algebra::print::rounded;
use crate::algebra::quasi::{Function, Shape, Span, complex, middle, point};
use crate::certificate::{self, Cover, QuasiClaim, QuasiProof, QuasiQuestion, ReachProof};
use crate::input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::limits::MAX_SYMBOLS;
use crate::model::number::Number;
use crate::model::options::{Norm, Options};
use crate::model::quasi::{Distance, Member, Ruling, Solved, Subject};
use crate::model::real::Real;
use crate::model::system::Form;

const MOST_DOUBTS: usize = 10;

#[derive(Default)]
pub struct Reach {
    pub stable: Option<(Rational, Cover<Number>)>,
    pub fails: Option<(Rational, Member)>,
}

/// Whether two bounds settle this many digits, but for a near tie.
pub fn is_settled(low: &Rational, high: &Rational, digits: u64) -> bool {
    let width = (high - low) * Rational::from(10).pow(digits);
    width < *high
        && (rounded(low, digits) == rounded(high, digits) || width * Rational::from(100) < *high)
}

impl Reach {
    pub fn to_certificate(&self) -> (certificate::Reach<Number>, ReachProof<Number>) {
        let (stable_to, cover) =
            self.stable.clone().map(|(size, cover)| (Number(size), cover)).unzip();
        let fails_at =
            self.fails.as_ref().map(|(size, member)| (Number(size.clone()), member.judgement()));
        (
            certificate::Reach { stable_to, fails_at },
            ReachProof {
                cover,
                witness: self.fails.as_ref().map(|(_, member)| member.grounds.clone()),
            },
        )
    }

    /// The sizes that are proved and refuted.
    pub fn sizes(&self) -> (Rational, Option<Rational>) {
        (
            self.stable.as_ref().map_or(0.into(), |own| own.0.clone()),
            self.fails.as_ref().map(|own| own.0.clone()),
        )
    }
}

impl Context<'_> {
    /// At the size r, each end of the block, which is stable, has moved by r times its rate. The
    /// search ends when `is_enough` accepts two sizes, or at the size `most`. Otherwise it gives the reason too.
    pub fn reach(
        &self,
        function: &Function,
        [block, rates]: [&[Span]; 2],
        most: &Rational,
        is_enough: impl Fn(&Rational, &Rational) -> bool,
        effort: Effort,
    ) -> Work<(Reach, Option<Stop>)> {
        let (mut reach, mut doubts, mut reason) = (Reach::default(), Vec::<Rational>::new(), None);
        loop {
            let (low, high) = reach.sizes();
            if low >= *most || high.as_ref().is_some_and(|high| is_enough(&low, high)) {
                return Ok((reach, None));
            }
            let open = || {
                doubts
                    .iter()
                    .filter(|size| low < **size && high.as_ref().is_none_or(|high| *size < high))
            };
            // Sizes that were undecided leave one gap below them and one above.
            let (below, above) = (
                (&low, open().min().or(high.as_ref())),
                (open().max().unwrap_or(&low), high.as_ref()),
            );
            let is_above = above.1.map_or(open().count() % 2 == 1, |high| {
                below.1.is_some_and(|own| own - below.0 < high - above.0)
            });
            let size = match if is_above { above } else { below } {
                (low, None) => {
                    if *low == 0 {
                        1.into()
                    } else {
                        low << 2u32
                    }
                }
                (low, Some(high)) if *low == 0 => between(&(high >> 3u32), &(high >> 1u32)),
                (low, Some(high)) => between(low, high),
            };
            if doubts.len() >= MOST_DOUBTS || size < Rational::from(1) >> 200u32 {
                return Ok((
                    reach,
                    reason
                        .or(Some(Stop::Undecided("the least change may already fail".to_owned()))),
                ));
            }
            self.budget.report(format!("the size {}", rounded(&size, 8)));
            let grown: Vec<Span> = block
                .iter()
                .zip(rates)
                .map(|(ends, rates)| [0, 1].map(|k| &ends[k] + &size * &rates[k]))
                .collect();
            match self.rule(function, &grown, effort) {
                Ok(Ruling::Stable(cover)) => reach.stable = Some((size, *cover)),
                Ok(Ruling::At(member)) => {
                    let sides = member.values.iter().zip(block).zip(rates).flat_map(
                        |((x, ends), rates)| (0..2).map(move |k| (x - &ends[k], &rates[k])),
                    );
                    let own = sides
                        .filter(|(_, rate)| **rate != 0)
                        .map(|(change, rate)| change / rate)
                        .max();
                    reach.fails = Some((own.unwrap_or(size), *member));
                }
                Err(stop @ Stop::Undecided(_)) => {
                    doubts.push(size);
                    reason = Some(stop);
                }
                Err(stop) => return Err(stop),
            }
        }
    }
}

/// Makes a parameter of the change in each coefficient, highest order first, and for a complex
/// function one for each part.
fn perturb_coefficients(subject: Subject) -> Result<Subject, Error> {
    let function = subject.tested();
    let parts = if function.is_real() {
        vec![("", complex(1, 0))]
    } else {
        vec![("_re", complex(1, 0)), ("_im", complex(0, 1))]
    };
    let count = function.terms.len() * parts.len();
    if count > MAX_SYMBOLS {
        return Err(Error::limit(format!(
            "there are more coefficients to perturb than the limit of {MAX_SYMBOLS}"
        )));
    }
    let (mut denominator, mut parameters) = (function.rearranged(count, &[]), Vec::new());
    let shapes: Vec<Shape> = denominator.terms.keys().rev().cloned().collect();
    for (k, shape) in shapes.into_iter().enumerate() {
        for (suffix, unit) in &parts {
            denominator.add(
                shape.clone(),
                [((0..count).map(|v| u32::from(v == parameters.len())).collect(), unit.clone())],
            );
            parameters.push(format!("d{}{suffix}", k + 1));
        }
    }
    Ok(Subject {
        form: Form::Polynomial,
        numerator: Function::zero(count),
        denominator,
        parameters,
        intervals: vec![None; count],
        ..subject
    })
}

impl Subject {
    /// The subject with parameters, and their centre and weights.
    pub(crate) fn perturbed(self, options: &Options) -> Result<(Self, [Vec<Rational>; 2]), Error> {
        let subject = if self.parameters.is_empty() { perturb_coefficients(self)? } else { self };
        if options.gauge.is_some()
            || options.cone.is_some()
            || subject.parameters.len() > 1 && options.norm.is_some_and(|norm| norm != Norm::Inf)
        {
            return Err(Error::input(
                "with fractional orders or delays, `radius` takes only the inf-norm",
            )
            .help("--weights or intervals in --where shape its box"));
        }
        let halves = |ends: &Option<Span>| {
            ends.as_ref()
                .map_or((0.into(), 1.into()), |ends| (middle(ends), (&ends[1] - &ends[0]) >> 1u32))
        };
        let (centre, mut weights): (Vec<Rational>, Vec<Rational>) =
            subject.intervals.iter().map(halves).unzip();
        if let Some(text) = &options.weights {
            if subject.intervals.iter().any(Option::is_some) {
                return Err(Error::input(
                    "both --weights and an interval in --where set the shape of the perturbations",
                )
                .help("keep one of them"));
            }
            weights =
                input::read_rows("--weights", text, &subject.parameters, options.numbers)?.concat();
        }
        if weights.len() != centre.len()
            || weights.iter().any(|weight| *weight < 0)
            || weights.iter().all(|weight| *weight == 0)
        {
            return Err(Error::input(format!(
                "--weights needs one number for each of {}; none may be negative, and not all zero",
                subject.parameters.join(", ")
            )));
        }
        Ok((subject, [centre, weights]))
    }
}

pub fn radius(subject: Subject, options: &Options) -> Result<Solved<Distance>, Error> {
    let (subject, [centre, weights]) = subject.perturbed(options)?;
    let (budget, function, digits) =
        (Budget::of(options), subject.tested(), enclosure_digits(options)?);
    let (context, block) =
        (Context::new(&subject, &budget), centre.iter().map(point).collect::<Vec<_>>());
    subject.require_defined(&block)?;
    let member = context.member(&function, &centre, Effort::FULL)?;
    let (reach, doubt) = if member.is_stable() {
        let rates: Vec<Span> = weights.iter().map(|weight| [-weight, weight.clone()]).collect();
        let nudged: Vec<Span> = centre
            .iter()
            .zip(&rates)
            .map(|(x, rates)| rates.each_ref().map(|rate| x + (rate >> 200u32)))
            .collect();
        subject.require_defined(&nudged).map_err(|error| error.help("it is 0 at the centre; give the parameter an interval with --where, or write it as in (1 + d)*0.5"))?;
        let effort = Effort { cells: Effort::FULL.cells / 4, ..Effort::FULL };
        context.reach(
            &function,
            [&block, &rates],
            &(Rational::from(1) << 60u32),
            |low, high| is_settled(low, high, digits),
            effort,
        )?
    } else {
        (Reach { stable: None, fails: Some((0.into(), member)) }, None)
    };
    let ((lower, upper), (claim, proof)) = (reach.sizes(), reach.to_certificate());
    let (Some((upper, witness)), None) = (reach.fails, &doubt) else {
        let found = upper.map_or("no member that fails was found".to_owned(), |upper| {
            format!("a member fails by {}", rounded(&upper, 8))
        });
        let reason =
            doubt.map(|stop| format!("; between these {}", Error::from(stop))).unwrap_or_default();
        return Err(Stop::Undecided(format!(
            "every change up to about {} is stable, and {found}{reason}",
            rounded(&lower, 8)
        ))
        .into());
    };
    let question = QuasiQuestion::Radius { centre: numbers(&centre), weights: numbers(&weights) };
    let changes =
        witness.values.iter().zip(&centre).map(|(x, own)| Real::rational(x - own)).collect();
    let value = if upper == 0 {
        Real::rational(upper)
    } else {
        Real { lower, upper, polynomial: None, digits }
    };
    Ok(subject.solved(
        Distance { value, weights, changes, witness },
        question,
        QuasiClaim::Radius { reach: claim },
        QuasiProof::Radius { reach: proof },
    ))
}
