//! `popov`: the widest sector that one multiplier proves for all members.
//!
//! The sector k holds if U + θ·V + W/k is positive everywhere. Each member and frequency bounds 1/k from
//! below by a line in θ, so the best θ is found by cutting planes, and two lines show that it is the best.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use super::axis::Band;
use super::edge::{Point, Quadratic, Touch};
use super::near::{self, beside};
use super::pose::Setting;
use super::ratio::{PATIENCE, Ratio};
use super::transfer::{self, List, Transfer, against, combination, part, stability};
use crate::algebra::list;
use crate::algebra::print::rounded;
use crate::algebra::ring::{Ring, fraction};
use crate::certificate::{Claim, Problem, Proof};
use crate::input::Input;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::loops::{Pair, Popov};
use crate::model::number::Number;
use crate::model::options::{Options, Quotient};
use crate::model::proof::unchecked;
use crate::model::real::Real;

const DEFAULT_DIGITS: u64 = 7;

/// Finds the sector in which Popov's criterion proves a Lur'e loop absolutely stable, with one
/// multiplier for every plant of an affine family, and the limit of the linear gains.
///
/// ```
/// let popov = stabcert::popov("1/(s + 1)^3", &stabcert::Options::new())?;
/// assert_eq!(popov.sector().map(|sector| sector.to_string()).as_deref(), Some("8.000000"));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn popov<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Popov, Error> {
    let budget = &Budget::of(options);
    let setting = Setting::read(input.into(), options, Quotient::ClosedLoop, None, budget)?;
    let (transfer, digits) = (Transfer::new(setting.only()?, budget)?, setting.axis.digits);
    let (witness, (claim, proof)) = stability(transfer.subject.clone(), digits, budget)?;
    let (gains, zero) = (
        transfer::range(&transfer.subject, false, digits, budget)?,
        Some(Real::rational(0.into())),
    );
    let (found, linear_limit) = match witness {
        Some(_) => (
            Sector {
                value: zero.clone(),
                multiplier: 0.into(),
                cuts: Vec::new(),
                lines: Vec::new(),
            },
            zero,
        ),
        None => (
            Search::new(&transfer, budget)?
                .run(options.digits.map_or(DEFAULT_DIGITS, u64::from), budget)?,
            gains.around(0).and_then(|own| own.to.clone()),
        ),
    };
    let spot = |(weight, point): &(Rational, Point)| {
        Ok((Number(weight.clone()), transfer.spot(&Touch::from(point), digits, budget)?.1))
    };
    let (gains_claim, gains_proof) = part(gains.certificate.clone());
    let certificate = unchecked(
        Problem::Popov { system: transfer.subject.to_uncertain() },
        Claim::Popov {
            stability: claim,
            gains: gains_claim,
            sector: found.value.as_ref().map(near::bounds),
            multiplier: Number(found.multiplier.clone()),
        },
        Proof::Popov {
            stability: proof,
            gains: gains_proof,
            cuts: found.cuts,
            spots: found.lines.iter().map(spot).collect::<Work<_>>()?,
        },
    );
    Ok(Popov {
        study: transfer.study(&setting, certificate),
        witness,
        gains,
        linear_limit,
        sector: found.value,
        multiplier: found.multiplier,
    })
}

struct Sector {
    value: Option<Real>,
    multiplier: Rational,
    cuts: Vec<Vec<Number>>,
    /// Points with weights, whose mean line has no useful slope.
    lines: Vec<(Rational, Point)>,
}

/// 1/k is at least height + slope·θ.
struct Line {
    height: Rational,
    slope: Rational,
    point: Point,
}

struct Search {
    /// U, V and W on each edge.
    forms: [Vec<Quadratic>; 3],
    /// The least and the greatest θ that is allowed, where there is one.
    allowed: [Option<Rational>; 2],
    lines: Vec<Line>,
}

impl Search {
    fn new(transfer: &Transfer, budget: &Budget) -> Work<Self> {
        let is_discrete = !transfer.subject.is_continuous();
        let times = |f: &List, factor: &[i8]| {
            list::product(f, &factor.iter().map(|&c| Integer::from(c)).collect::<List>())
        };
        let bilinear = |index: usize, p: &Pair, q: &Pair| {
            let [real, imaginary] = against(&p[usize::from(index == 2)], &q[1]);
            match (index, is_discrete) {
                (1, false) => times(&imaginary, &[-1]),
                (1, true) => combination(&[
                    (&Integer::one(), &times(&real, &[0, 2])),
                    (&(-2).into(), &imaginary),
                ]),
                (_, false) => real,
                (_, true) => times(&real, &[1, 1]),
            }
        };
        let [u, v, w] = [0, 1, 2]
            .map(|index| transfer.on_edges(&Band::whole(), |p, q| bilinear(index, p, q), budget));
        let occurring = transfer.subject.sides[0]
            .last()
            .map(|lead| {
                crate::algebra::evaluate::composed(
                    &[lead.rearranged(|monomial| [&[0], monomial.exponents()].concat())],
                    &transfer.family.body.map,
                    budget,
                )
            })
            .transpose()?;
        let is_fixed = occurring.iter().flatten().any(|lead| !lead.is_zero());
        Ok(Self {
            forms: [u?, v?, w?],
            allowed: [is_fixed || is_discrete, is_fixed].map(|is_bound| is_bound.then(|| 0.into())),
            lines: Vec::new(),
        })
    }

    fn ratio(&self, multiplier: &Rational) -> Ratio {
        let ((p, q), [u, v, w]) = (fraction(multiplier), &self.forms);
        let bottoms = w.iter().map(|w| w.combined(&q, w, &Integer::zero())).collect();
        Ratio { tops: u.iter().zip(v).map(|(u, v)| u.combined(&-&q, v, &-&p)).collect(), bottoms }
    }

    fn add(&mut self, point: Point) {
        let [u, v, w] = self.forms.each_ref().map(|form| form[point.edge].value(&point));
        self.lines.push(Line {
            height: Rational::from_integers_ref(&-u, &w),
            slope: Rational::from_integers(-v, w),
            point,
        });
    }

    /// The greatest lower bound on 1/k that one line or two give, if it is positive.
    fn floor(&self) -> Option<(Rational, Vec<(Rational, Point)>)> {
        let is_final =
            |line: &&Line| line.slope == 0 || self.allowed[usize::from(line.slope < 0)].is_some();
        let singles = self
            .lines
            .iter()
            .filter(is_final)
            .map(|line| (line.height.clone(), vec![(1.into(), line.point.clone())]));
        let pairs = self.lines.iter().filter(|up| up.slope > 0).flat_map(|up| {
            self.lines.iter().filter(|down| down.slope < 0).map(move |down| (up, down))
        });
        let meeting = |(up, down): (&Line, &Line)| {
            let height =
                (&up.slope * &down.height - &down.slope * &up.height) / (&up.slope - &down.slope);
            (height, vec![(-&down.slope, up.point.clone()), (up.slope.clone(), down.point.clone())])
        };
        singles
            .chain(pairs.map(meeting))
            .max_by(|a, b| a.0.cmp(&b.0))
            .filter(|(height, _)| *height > 0)
    }

    /// A short θ at which no line is above the level: the shortest of all in even rounds, and in odd
    /// ones one well within them, which makes sure of progress.
    fn below(&self, level: &Rational, round: u64) -> Rational {
        let limits = |is_up: bool| {
            self.lines
                .iter()
                .filter(move |line| line.slope != 0 && (line.slope > 0) == is_up)
                .map(|line| (level - &line.height) / &line.slope)
                .chain(self.allowed[usize::from(is_up)].clone())
        };
        let stride =
            |end: &Rational| Some(end.abs() << 2u32).filter(|size| *size > 0).unwrap_or(4.into());
        let (low, high) = match (limits(false).max(), limits(true).min()) {
            (Some(low), Some(high)) => (low, high),
            (Some(low), None) => (low.clone(), stride(&low) + low),
            (None, Some(high)) => (&high - stride(&high), high),
            (None, None) => return 0.into(),
        };
        let quarter = ((&high - &low) * Rational::from(round % 2)) >> 2u32;
        Rational::simplest_rational_in_closed_interval(&(low + &quarter), &(high - quarter))
    }

    /// Drops the lines that have stopped mattering, since each pair is compared.
    fn prune(&mut self, multiplier: &Rational) {
        const KEPT: usize = 6;
        self.lines.sort_by_cached_key(|line| -(&line.height + &line.slope * multiplier));
        let mut seen = [0; 3];
        self.lines.retain(|line| {
            let count = &mut seen[usize::from(line.slope >= 0) + usize::from(line.slope > 0)];
            *count += 1;
            *count <= KEPT
        });
    }

    fn run(mut self, digits: u64, budget: &Budget) -> Work<Sector> {
        let (bits, mut multiplier, mut best) =
            (near::bits_for(digits), Rational::from(0), None::<(Rational, Rational, Point)>);
        for round in 0..8 * bits {
            let ratio = self.ratio(&multiplier);
            let found = ratio.greatest(bits, budget)?;
            let mut point = found.point.clone();
            if found.value <= 0 {
                if let Some(cuts) =
                    ratio.cuts(&0.into(), point.at.as_ref(), 4 * PATIENCE, budget)?
                {
                    return Ok(Sector { value: None, multiplier, cuts, lines: Vec::new() });
                }
            } else {
                let floor = beside(&found.value, -1, bits);
                let short = |bits: u64| Point {
                    share: near::shortened(&point.share, bits).min(1.into()),
                    at: point.at.as_ref().map(|x| near::shortened(x, bits)),
                    edge: point.edge,
                };
                point = (1..=bits / 4)
                    .map(|k| short(8 * k))
                    .find(|short| ratio.at(short.clone()).value > floor)
                    .unwrap_or(point.clone());
                let ceiling = beside(&found.ceiling(bits), 1, bits);
                best = best.filter(|(least, ..)| *least <= ceiling).or(Some((
                    ceiling,
                    multiplier.clone(),
                    found.point,
                )));
            }
            self.add(point);
            let floor = self.floor();
            let Some(((low, lines), (high, own, point))) = floor.zip(best.clone()) else {
                multiplier = self.below(&0.into(), round);
                self.prune(&multiplier);
                continue;
            };
            let [lower, upper] = [(&high, -1), (&low, 1)]
                .map(|(level, side)| beside(&(Rational::from(1) / level), side, bits));
            let is_within = |bits: u64| &upper - &lower <= &lower >> bits;
            if is_within(bits - 8)
                || is_within(bits - 20) && rounded(&lower, digits) == rounded(&upper, digits)
            {
                let cuts = self
                    .ratio(&own)
                    .cuts(&(Rational::from(1) / &lower), point.at.as_ref(), usize::MAX, budget)?
                    .ok_or(Stop::Timeout)?;
                return Ok(Sector {
                    value: Some(Real { lower, upper, polynomial: None, digits }),
                    multiplier: own,
                    cuts,
                    lines,
                });
            }
            multiplier = self.below(&(&low + ((high - &low) >> 4u32)), round);
            self.prune(&multiplier);
        }
        let proved = best.map_or(String::new(), |(level, ..)| {
            format!(
                "; the sector is at least {}",
                rounded(&beside(&(Rational::from(1) / level), -1, 8), 3)
            )
        });
        Err(Stop::Undecided(format!(
            "no multiplier is the best one, or the best makes the real part touch zero{proved}"
        )))
    }
}
