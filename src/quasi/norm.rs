//! `norm`: a member and a frequency give a lower bound, and zero exclusion with a factor from the
//! unit disc gives an upper one.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};

use malachite::base::num::conversion::traits::FromSciString;

use super::ball::{Ball, Long, float};
use super::cover::{Effort, Halt};
use super::engine::PRECISIONS;
use super::frame::value;
use super::paving::attempt;
use super::reach::is_settled;
use super::sketch::Sketch;
use super::{Context, between, bounds, enclosure_digits, numbers, with_unit_disc};
use crate::algebra::print::rounded;
use crate::algebra::quasi::{Function, Span, complex, middle};
use crate::certificate::{self, Cover, QuasiClaim, QuasiProof, QuasiQuestion};
use crate::frequency::{axis, near};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::number::Number;
use crate::model::options::Options;
use crate::model::quasi::{Gain, Solved, Subject, Summit};
use crate::model::real::Real;

/// The guesses stay within this t, where a float still holds the phase of a delay.
const FARTHEST_GUESS: f64 = 24.0;

/// A level, and the cover that keeps every gain below it.
type Ceiling = (Rational, Cover<Number>);

struct Climb<'a> {
    context: &'a Context<'a>,
    sides: [&'a Function; 2],
    sketches: [Sketch; 2],
    block: &'a [Span],
    from: &'a Rational,
    to: Option<&'a Rational>,
}

impl Climb<'_> {
    /// A proved lower bound on the gain, and the checker's precision.
    fn at(&self, frequency: Rational, member: Vec<Rational>) -> Summit {
        let ([n, d], bits) = (self.sides.map(|side| side.at(&member)), PRECISIONS[1]);
        if frequency == 0 {
            return Summit {
                lower: (n.at_origin() / d.at_origin()).abs(),
                frequency,
                member,
                bits: 64,
            };
        }
        let t = Ball::<Long>::log(&frequency, bits);
        let [top, bottom] = [&n, &d].map(|side| value(side, &t, bits).modulus());
        let lower = top.over(&bottom).to_rationals().map_or(0.into(), |[middle, radius]| {
            near::beside(&(middle - radius), -1, 60).max(0.into())
        });
        let sizes =
            n.numbers().chain(d.numbers()).map(|(_, c)| near::exponent(&c.real).abs() as f64);
        let spread = sizes.fold(0.0, f64::max)
            + 2.0 * t.near().abs() * (float(&d.top()) + 2.0)
            + top.near().log2().abs().min(1000.0);
        Summit { lower, frequency, member, bits: 160 + spread as u32 }
    }

    /// The t of the band, cut off at `far`.
    fn span(&self, far: f64) -> [f64; 2] {
        let is_delayed = self.sides.iter().any(|side| side.is_delayed());
        let low = if *self.from == 0 { -far } else { self.from.approx_log() };
        let high = self
            .to
            .map_or(if is_delayed { FARTHEST_GUESS } else { far }.max(low), Rational::approx_log);
        [low.min(high), high]
    }

    /// A pattern search from a guess, in t and in each parameter.
    fn ascend(&self, t: f64, member: &[Rational]) -> Summit {
        // A gain may near its limit slowly, and the values must stay within a float.
        let far = 400.0 / (float(&self.sides[1].at(member).top()) + 2.0);
        let limits: Vec<[f64; 2]> = [self.span(far)]
            .into_iter()
            .chain(self.block.iter().map(|ends| ends.each_ref().map(float)))
            .collect();
        let height = |at: &[f64]| self.sketches[0].over(&self.sketches[1], at[0], &at[1..]).norm();
        let mut at: Vec<f64> = [t.clamp(limits[0][0], limits[0][1])]
            .into_iter()
            .chain(member.iter().map(float))
            .collect();
        let (mut best, mut steps) = (
            height(&at),
            limits.iter().map(|[low, high]| (high - low).min(64.0) / 256.0).collect::<Vec<_>>(),
        );
        for axis in (0..at.len()).cycle().take(150 * at.len()) {
            let mut next = at.clone();
            next[axis] = (at[axis] + steps[axis]).clamp(limits[axis][0], limits[axis][1]);
            let own = height(&next);
            steps[axis] *= if own > best { 2.0 } else { -0.6 };
            if own > best {
                (at, best) = (next, own);
            }
        }
        let short = |x: f64, low: &Rational, high: Option<&Rational>| {
            let near = format!("{x:.11e}");
            let near = Rational::from_sci_string(&near).unwrap_or_default();
            high.into_iter().cloned().chain([near.max(low.clone())]).min().unwrap_or_default()
        };
        let member: Vec<Rational> = at[1..]
            .iter()
            .zip(self.block)
            .map(|(x, [low, high])| short(*x, low, Some(high)))
            .collect();
        let inner = self.at(short(at[0].exp(), self.from, self.to), member.clone());
        let at_start = self.at(self.from.clone(), member);
        if at_start.lower >= inner.lower { at_start } else { inner }
    }

    fn start(&self) -> Summit {
        let ([low, high], centre) =
            (self.span(FARTHEST_GUESS), self.block.iter().map(middle).collect::<Vec<_>>());
        let floats: Vec<f64> = centre.iter().map(float).collect();
        let height =
            |t: &f64| self.sketches[0].over(&self.sketches[1], *t, &floats).norm().max(0.0);
        let grid = (0..=600).map(|k| low + (high - low) * f64::from(k) / 600.0);
        let highest = grid.clone().max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(low);
        // Of peaks that repeat, the first is the one to report.
        let first = grid.clone().find(|t| height(t) > 0.95 * height(&highest)).unwrap_or(low);
        let [first, highest] = [first, highest].map(|t| self.ascend(t, &centre));
        if &first.lower + (&first.lower >> 40u32) >= highest.lower { first } else { highest }
    }

    /// A cover for the level, or else a summit that reaches it. `best` rises with each summit seen.
    fn test(
        &self,
        level: &Rational,
        best: &mut Summit,
        effort: Effort,
    ) -> Work<Option<Cover<Number>>> {
        let (wider, block) = with_unit_disc([self.sides[1], self.sides[0]], level, self.block);
        let end = |frequency: &Rational, side: i8| {
            let [t, _] =
                Ball::<Long>::log(frequency, PRECISIONS[1]).to_rationals().unwrap_or_default();
            near::beside(&(t + (Rational::from(side) >> 40u32)), side, 44)
        };
        let band = [(*self.from > 0).then(|| end(self.from, -1)), self.to.map(|to| end(to, 1))];
        let mut judge = |t: &Rational, member: &[Rational], _: bool| {
            let own = self.ascend(float(t), &member[..self.block.len()]);
            if own.lower > best.lower {
                *best = own;
            }
            if best.lower >= *level { Err(Halt::Found(())) } else { Ok(()) }
        };
        match self.context.search(&block, effort).exclude(&wider, band, &mut judge) {
            Ok(cover) => Ok(Some(Cover { bits: cover.bits.max(96), ..cover })),
            Err(Halt::Found(())) => Ok(None),
            Err(Halt::Stop(Stop::Undecided(_))) => Err(Stop::Undecided(format!(
                "the gain reaches {}, and stays too near {} to be kept below it; ask for fewer --digits, or for a wider bound with --below",
                rounded(&best.lower, 9),
                rounded(level, 9)
            ))),
            Err(Halt::Stop(stop)) => Err(stop),
        }
    }

    /// An upper bound that settles the digits.
    fn enclose(&self, best: &mut Summit, digits: u64, effort: Effort) -> Work<Ceiling> {
        if best.lower == 0 {
            return Err(Stop::Undecided(
                "the gain may be zero at every frequency; give a bound with --below".to_owned(),
            ));
        }
        loop {
            let gaps = (1..).map(|k: u32| (&best.lower / Rational::from(10).pow(digits)) >> k);
            let mut levels =
                gaps.map(|gap| between(&(&best.lower + (&gap >> 1u32)), &(&best.lower + gap)));
            let level =
                levels.find(|level| is_settled(&best.lower, level, digits)).unwrap_or_default();
            if let Some(cover) = self.test(&level, best, effort)? {
                return Ok((level, cover));
            }
        }
    }

    fn bound(&self, below: Option<&Rational>, digits: u64) -> Work<(Summit, Option<Ceiling>)> {
        let mut best = self.start();
        let Some(below) = below else {
            return self.enclose(&mut best, digits, Effort::FULL).map(|upper| (best, Some(upper)));
        };
        // With a bound to decide, the digits of the norm are only worth a short search.
        let upper =
            match attempt(self.enclose(&mut best, digits, Effort { cells: 10_000, levels: 1 }))? {
                Some((level, cover)) if level <= *below || best.lower >= *below => {
                    Some((level, cover))
                }
                _ if best.lower >= *below => None,
                _ => self.test(below, &mut best, Effort::FULL)?.map(|cover| (below.clone(), cover)),
            };
        Ok((best, upper))
    }
}

pub fn norm(subject: Subject, options: &Options) -> Result<Solved<Gain>, Error> {
    let (budget, block, digits) =
        (Budget::of(options), subject.loop_block(options)?, enclosure_digits(options)?);
    let below = options
        .below
        .as_ref()
        .map(|text| axis::positive("--below", text, options.numbers))
        .transpose()?;
    let band = axis::band(options)?;
    let [from, to] = band.clone().unwrap_or([Some(0.into()), None]);
    let (context, from, sides) = (
        Context::new(&subject, &budget),
        from.unwrap_or_default(),
        [&subject.numerator, &subject.denominator],
    );
    // An improper function has a pole at infinity.
    let ruling =
        context.rule(&sides[0].scaled(&complex(0, 0)).plus(sides[1]), &block, Effort::FULL)?;
    let climb = Climb {
        context: &context,
        sides,
        sketches: sides.map(Sketch::new),
        block: &block,
        from: &from,
        to: to.as_ref(),
    };
    let (summit, upper) =
        ruling.is_stable().then(|| climb.bound(below.as_ref(), digits)).transpose()?.unzip();
    let (upper, cover) = upper.flatten().unzip();
    let holds = below.as_ref().map(|below| upper.as_ref().is_some_and(|upper| upper <= below));

    let question = QuasiQuestion::Norm {
        set: bounds(&block),
        from: Number(from),
        to: to.map(Number),
        below: below.clone().map(Number),
    };
    let claimed = summit.as_ref().map(|own| certificate::Summit {
        lower: Number(own.lower.clone()),
        upper: upper.clone().map(Number),
        member: numbers(&own.member),
        frequency: Number(own.frequency.clone()),
    });
    let (stability, grounds) = ruling.to_certificate();
    let proof = QuasiProof::Norm {
        stability: grounds,
        cover,
        bits: summit.as_ref().map_or(64, |own| own.bits),
    };
    let ends = summit.as_ref().map(|own| own.lower.clone()).zip(upper.clone());
    let value = ends
        .filter(|(lower, upper)| is_settled(lower, upper, digits))
        .map(|(lower, upper)| Real { lower, upper, polynomial: None, digits });
    let frequency = summit.as_ref().map(|own| Real::rational(own.frequency.clone()));
    let gain = Gain { ruling, summit, upper, value, frequency, band, below: below.zip(holds) };
    Ok(subject.solved(
        gain,
        question,
        QuasiClaim::Norm { stability, summit: claimed, holds },
        proof,
    ))
}
