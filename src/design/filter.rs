//! `design filter`: F such that P/F is strictly positive real over a ball (Bianchini, "Synthesis of
//! robust controllers for uncertain plants with rank one real perturbations", appendix A).
//!
//! The thesis's filter reaches the stability radius in the limit, at a high degree. So low degrees are
//! tuned first, and then the thesis's filter from its own roots.

use malachite::Rational;
use num_complex::Complex64;

use super::evolve::{Random, Scored, Search};
use super::floats::{add, multiplied, on_axis, product, roots, sorted, stable_factors};
use super::frame::{Exact, Frame, exact, lowered, short, size, trimmed};
use super::margin::{Spread, frequencies, least};
use super::plant::{Sides, cleared, over_ball, within_degree_limit};
use super::{certificate, failure, numbers, quotient};
use crate::algebra::list;
use crate::algebra::print::{float, rounded};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::certificate::{Brief, Claim, Solution};
use crate::frequency::{Setting, axis, spr_radius};
use crate::input::{self, Input};
use crate::model::budget::{Budget, Work};
use crate::model::design::{Design, Finding};
use crate::model::error::Error;
use crate::model::loops::Realness;
use crate::model::number::Number;
use crate::model::options::{Norm, Options, Region};
use crate::model::real::Digits;
use crate::model::subject::Subject;
use crate::model::system::Form;
use crate::robust::radius::{Posed, solve};

/// The share of the stability radius that is sought if no radius is given.
const DEFAULT_SHARE: f64 = 0.99;
/// Filters with up to this many poles are tuned before the thesis's is.
const FEW_POLES: usize = 2;
/// The points in each cell of frequencies. A finer grid is tried where the exact radius belies the estimate.
const FINENESS: [u32; 2] = [1, 6];

/// The coordinates of the filter's zeros, and then of its poles.
struct Tuner<'a> {
    family: Spread<Vec<f64>>,
    roots: Vec<Complex64>,
    /// The stability radius, or a size far above the one that is wanted.
    ceiling: f64,
    enough: f64,
    fineness: u32,
    budget: &'a Budget,
}

/// Those of `stable_factors`, for the mirror images of any roots that are not stable.
fn coordinates(roots: Vec<Complex64>, least_damping: f64) -> Vec<f64> {
    let (pairs, real) = sorted(roots);
    let complex =
        pairs.iter().flat_map(|z| [z.norm().ln(), (z.re.abs() / z.norm()).max(least_damping).ln()]);
    let real = real.chunks(2).flat_map(|own| match *own {
        [a, b] => vec![
            (a * b).abs().ln() / 2.0,
            ((a.abs() + b.abs()) / (2.0 * (a * b).abs().sqrt())).ln(),
        ],
        _ => vec![own[0].abs().ln()],
    });
    complex.chain(real).collect()
}

fn mirrored(p: &[f64]) -> Vec<f64> {
    p.iter().zip([1.0, -1.0].iter().cycle()).map(|(c, sign)| c * sign).collect()
}

impl Tuner<'_> {
    fn sides(&self, at: &[f64]) -> [Vec<f64>; 2] {
        let (zeros, poles) = at.split_at((at.len() + self.roots.len()) / 2);
        [zeros, poles].map(|own| multiplied(stable_factors(own)))
    }

    fn singularities(&self, at: &[f64]) -> [Vec<Complex64>; 2] {
        let (zeros, poles) = at.split_at((at.len() + self.roots.len()) / 2);
        [zeros, poles]
            .map(|own| stable_factors(own).filter_map(|factor| roots(&factor)).flatten().collect())
    }

    /// An estimate of the radius of positive realness, which is negative if the centre fails.
    fn score(&self, at: &[f64]) -> f64 {
        let [top, bottom] = self.sides(at);
        let radius = |omega: f64| {
            let inverse = on_axis(&bottom, omega).fdiv(on_axis(&top, omega));
            let centre = on_axis(&self.family.centre, omega) * inverse;
            // The second term keeps the centre's phase away from a right angle.
            let spread = self
                .family
                .gauge
                .support(self.family.directions.iter().map(|p| (on_axis(p, omega) * inverse).re));
            centre.re / spread.max(1e-4 * centre.norm() / self.ceiling)
        };
        let grid = frequencies(&[self.singularities(at).concat(), self.roots.clone()].concat());
        let within = |ends: &[f64]| {
            let (low, high) = (ends[0], ends[1]);
            (0..if high.is_finite() { self.fineness } else { 1 }).map(move |k| {
                if k == 0 {
                    low
                } else {
                    low + (high - low) * f64::from(k) / f64::from(self.fineness)
                }
            })
        };
        let grid: Vec<f64> = grid.windows(2).flat_map(within).chain([f64::INFINITY]).collect();
        let values: Vec<f64> = grid.iter().map(|&omega| radius(omega)).collect();
        let lowest = values.iter().copied().fold(self.ceiling, f64::min);
        // Tuning levels the dips, so any of them may be the lowest.
        let dips = (1..grid.len() - 2)
            .filter(|&k| values[k] <= values[k - 1].min(values[k + 1]).min(3.0 * lowest));
        dips.map(|k| least([grid[k - 1], grid[k + 1]], 10, radius)).fold(lowest, f64::min)
    }

    fn tune(&self, starts: Vec<Vec<f64>>, seed: u64) -> Work<Option<Scored>> {
        let size = starts.iter().map(Vec::len).max().unwrap_or(0);
        let search = Search {
            score: &|at| self.score(at),
            reach: 8.0,
            enough: self.enough,
            most_scores: 800 * size.min(16),
            budget: self.budget,
        };
        let Some(start) = starts
            .into_iter()
            .map(|at| search.scored(at))
            .max_by(|a, b| a.score.total_cmp(&b.score))
        else {
            return Ok(None);
        };
        let (a, b) = rayon::join(
            || search.from(start.clone(), 0.3, &mut Random(2 * seed)),
            || search.from(start.clone(), 0.03, &mut Random(2 * seed + 1)),
        );
        Ok([a?, b?].into_iter().max_by(|a, b| a.score.total_cmp(&b.score)))
    }

    /// The same filter, with one more pole and a zero that cancels it.
    fn grown(&self, at: &[f64], place: f64) -> Vec<f64> {
        self.singularities(at)
            .into_iter()
            .flat_map(|own| coordinates([own, vec![(-place).into()]].concat(), 0.0))
            .collect()
    }

    /// The phase of P₀/F should be that of P₀·Π, with Π = Σ Pₖ(-s)·odd(P₀(-s)·Pₖ(s)). So the roots of Π
    /// on the left are poles of F, and those on the right are the mirror images of its zeros. An odd
    /// power of s and the degree are mended at the frequencies `small` and 1/`small`.
    fn of_thesis(&self, small: f64, is_origin_a_pole: bool) -> Option<Vec<f64>> {
        let mut whole = vec![0.0; 3 * self.roots.len() + 1];
        for p in &self.family.directions {
            let mut odd = product(&mirrored(&self.family.centre), p);
            odd.iter_mut().step_by(2).for_each(|c| *c = 0.0);
            add(&mut whole, 1.0, &product(&mirrored(p), &odd));
        }
        let is_there = |c: &f64| c.abs() > 1e-13 * super::floats::length(&whole);
        let (low, high) = (whole.iter().position(is_there)?, whole.iter().rposition(is_there)?);
        let (pairs, real) = sorted(roots(&whole[low..=high])?);
        let mut sides = [Vec::new(), Vec::new()];
        pairs.iter().for_each(|z| sides[usize::from(z.re < 0.0)].extend([*z, z.conj()]));
        real.iter().for_each(|&x| sides[usize::from(x < 0.0)].push(x.into()));
        sides[usize::from(is_origin_a_pole)]
            .extend((low % 2 == 1).then_some(Complex64::from(small)));
        while sides[0].len() != sides[1].len() + self.roots.len() {
            sides[usize::from(sides[0].len() > sides[1].len() + self.roots.len())]
                .push(small.recip().into());
        }
        Some(sides.into_iter().flat_map(|own| coordinates(own, small)).collect())
    }

    /// Filters of rising degree, until one is enough. The best comes first.
    fn filters(&self) -> Work<Vec<Scored>> {
        let places = [0.03, 0.2, 1.0, 5.0, 30.0];
        let (mut all, mut starts): (Vec<Scored>, _) =
            (Vec::new(), vec![coordinates(self.roots.clone(), 0.0)]);
        for stage in 0..=FEW_POLES as u64 + 3 {
            if stage == FEW_POLES as u64 + 1 {
                starts = (1..=8)
                    .flat_map(|k| [false, true].map(|side| self.of_thesis(0.3f64.powi(k), side)))
                    .flatten()
                    .collect();
            }
            all.extend(self.tune(starts, stage)?);
            all.sort_by(|a, b| b.score.total_cmp(&a.score));
            match all.first().filter(|best| best.score < self.enough) {
                Some(best) => {
                    starts = places
                        .iter()
                        .map(|place| self.grown(&best.at, place * (1.0 + 0.1 * stage as f64)))
                        .collect()
                }
                None => break,
            }
        }
        Ok(all)
    }
}

/// The family as a polynomial, with the way that its changes are measured.
pub fn read(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
    budget: &Budget,
) -> Result<(Posed, Spread<Vec<Rational>>), Error> {
    let text = input.as_text();
    let subject = Subject::new(
        input::read_family(text.as_ref().map_or(input, Into::into), options, None, fallback)?,
        budget,
    )?;
    let is_real = subject.sides[1].iter().all(Sparse::is_real);
    if subject.form != Form::Polynomial
        || subject.matrix.is_some()
        || subject.has_several_variables()
        || !is_real
    {
        return Err(Error::input("a filter is for a real polynomial in one variable")
            .help("for a loop, write out its characteristic polynomial"));
    }
    if !matches!(subject.statement.region, Region::Hurwitz | Region::Schur) {
        return Err(Error::input("this command takes the region hurwitz or schur"));
    }
    within_degree_limit(subject.degree(), "the polynomial")?;
    let (mut posed, spread) = over_ball(&subject, options, budget)?;
    posed.subject.statement.warnings.dedup();
    Ok((posed, spread.map(|[_, own]| own.clone())))
}

struct Proved {
    filter: Sides,
    realness: Realness,
    /// Of the radius of positive realness. `None` if that is infinite.
    lower: Option<Rational>,
}

impl Proved {
    fn reach(&self) -> (bool, Option<&Rational>) {
        (self.lower.is_none(), self.lower.as_ref())
    }

    fn exceeds(&self, radius: &Rational) -> bool {
        self.reach() > (false, Some(radius))
    }
}

fn prove(
    posed: &Posed,
    filter: Sides,
    options: &Options,
    budget: &Budget,
) -> Result<Proved, Error> {
    let ([top, bottom], family) = (cleared(&filter), &posed.subject);
    let sides = [
        list::product(&family.sides[1], &bottom),
        list::product(&top, &[Sparse::from_integer(family.scale.clone())]),
    ];
    let axis = axis::Axis {
        period: (!family.is_continuous()).then(|| 1.into()),
        digits: Digits::of(options)?,
    };
    let setting = Setting {
        functions: vec![family.with_sides(Form::TransferFunction, sides)],
        period: None,
        axis,
    };
    let realness =
        spr_radius(&setting, &options.clone().norm(options.norm.unwrap_or(Norm::Two)), budget)?;
    let lower = match &realness.study.certificate.claim {
        Claim::SprRadius { bounds, .. } if realness.holds() => {
            bounds.as_ref().map(|[lower, _]| lower.0.clone())
        }
        _ => Some(0.into()),
    };
    Ok(Proved { filter, realness, lower })
}

pub fn filter(input: Input, options: &Options, budget: &Budget) -> Result<Design, Error> {
    let wanted = options
        .radius
        .as_ref()
        .map(|text| axis::positive("--radius", text, options.numbers))
        .transpose()?;
    let (posed, spread) = read(input, options, None, budget)?;
    let stability = solve(
        Posed {
            subject: posed.subject.clone(),
            centre: posed.centre.clone(),
            norm: posed.norm.clone(),
        },
        options,
        budget,
    )?;
    let limit = stability.value().cloned();
    let (ceiling, enough) = match (&limit, &wanted) {
        _ if !stability.is_stable() => {
            return Err(Error::input(
                "the centre of the family is not stable, or has a lower degree than other members",
            )
            .help("a filter is for a stable polynomial; `check` shows its roots"));
        }
        (Some(limit), Some(wanted)) if limit.upper <= *wanted => {
            return Err(failure(
                "filter",
                &format!("the search is for radii below the stability radius, which is {limit}"),
                None,
            ));
        }
        (Some(limit), _) => (
            float(&limit.lower),
            wanted.as_ref().map_or(DEFAULT_SHARE * float(&limit.lower), |own| {
                float(&(own + ((&limit.lower - own) >> 3u32).min(own >> 5u32)))
            }),
        ),
        (None, Some(wanted)) => (100.0 * float(wanted), 1.1 * float(wanted)),
        (None, None) => {
            return Err(Error::input(
                "the stability radius is infinite, so the filter needs a --radius",
            ));
        }
    };

    let degree = posed.subject.degree();
    let frame =
        Frame::new(!posed.subject.is_continuous(), std::slice::from_ref(&spread.centre), budget)?;
    let inward = spread.try_map(|p| frame.inward(p, degree))?;
    let sign = Rational::from(if inward.centre[0] < 0 { -1 } else { 1 });
    let family = inward
        .map(|p| lowered(&p.iter().map(|c| c * &sign).collect::<Vec<_>>(), size(&inward.centre)));
    let roots = roots(&family.centre).ok_or_else(|| {
        failure("filter", "the coefficients are too far apart for binary64", None)
    })?;
    let mut tuner = Tuner { family, roots, ceiling, enough, fineness: 1, budget };
    let tried = |best: &str| {
        format!(
            "tried the filter of Bianchini's appendix A and filters of low degree, each tuned{best}"
        )
    };
    let (mut best, floor): (Option<Proved>, _) = (None, wanted.clone().unwrap_or_default());
    for fineness in FINENESS {
        tuner.fineness = fineness;
        let guesses = tuner.filters().map_err(|stop| failure("filter", &tried(""), Some(stop)))?;
        let Some(guess) = guesses.first() else { continue };
        let [top, bottom] = tuner.sides(&guess.at).map(|side| exact(&side));
        let sides = [trimmed(frame.outward(&top)?), trimmed(frame.outward(&bottom)?)];
        let aim =
            wanted.clone().unwrap_or_else(|| exact(&[0.998 * guess.score.min(enough)]).remove(0));
        // A filter that falls short is only measured, for the report.
        for &digits in
            if guess.score > float(&aim) { &[2, 3, 4, 5, 6, 8, 11, 15][..] } else { &[8] }
        {
            let monic = |side: &Exact, sign: &Rational| {
                side.iter().map(|c| short(&(c / &side[side.len() - 1] * sign), digits)).collect()
            };
            let own = prove(
                &posed,
                [monic(&sides[0], &sign), monic(&sides[1], &1.into())],
                options,
                budget,
            )?;
            best = best.into_iter().chain([own]).max_by(|a, b| a.reach().cmp(&b.reach()));
            if best.as_ref().is_some_and(|best| best.exceeds(&aim)) {
                break;
            }
        }
        if best.as_ref().is_some_and(|best| best.exceeds(&aim)) || guess.score < 0.9 * float(&aim) {
            break;
        }
    }
    let reached = best.as_ref().and_then(|best| best.lower.clone()).unwrap_or_default();
    let Some(Proved { filter, realness, .. }) = best.filter(|best| best.exceeds(&floor)) else {
        return Err(failure(
            "filter",
            &tried(&format!("; the best reached a radius of {}", rounded(&reached, 6))),
            None,
        ));
    };
    let asked = wanted.unwrap_or_else(|| short(&(&reached - (&reached >> 10u32)), 4));
    let brief = Brief::Filter {
        family: posed.subject.to_certificate(),
        centre: numbers(&posed.centre),
        norm: posed.norm.clone(),
        radius: Number(asked.clone()),
    };
    let radius = realness.radius().cloned();
    let certificate = certificate(
        brief,
        Solution::Filter { filter: quotient(&filter) },
        vec![realness.study.certificate],
    );
    Ok(Design {
        finding: Finding::Filter {
            family: posed.subject.into(),
            norm: posed.norm,
            filter,
            asked,
            radius,
            limit,
        },
        certificate,
    })
}
