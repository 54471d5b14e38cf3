//! A transfer function's values in floating point, for drawing. Nothing here is proved.

use std::f64::consts::{LN_10, PI};

use malachite::{Integer, Rational};
use num_complex::Complex64;

use super::trace::Span;
use crate::algebra::print::Style;
use crate::algebra::quasi::middle;
use crate::algebra::ring::Ring;
use crate::model::loops::{Pair, Study};
use crate::model::quasi::Subject;
use crate::quasi::sketch::Sketch;

/// Drawing more edges than this would only thicken the picture.
const MOST_EDGES: usize = 256;

enum Sides {
    /// Ascending, on the half-plane.
    Polynomials([Vec<f64>; 2]),
    /// One member of the curves' sketches.
    Member(Vec<f64>),
}

pub struct Curves {
    pub title: String,
    pub unit: &'static str,
    pub is_family: bool,
    sketches: Vec<Sketch>,
    nominal: Sides,
    edges: Vec<[Sides; 2]>,
    /// In discrete time.
    period: Option<f64>,
    /// The decades of the least and the greatest pole or zero on the half-plane, roughly.
    corners: Span,
}

pub use crate::algebra::print::float;

fn corners(side: &[Integer]) -> Vec<f64> {
    let logs: Vec<(f64, f64)> = (0..)
        .zip(side)
        .filter(|(_, c)| !c.is_zero())
        .map(|(k, c)| (f64::from(k), Rational::from(c.unsigned_abs_ref()).approx_log() / LN_10))
        .collect();
    bends(&logs)
}

/// From rising orders and the decades of their coefficients: the slopes of the Newton polygon's first and last sides.
fn bends(logs: &[(f64, f64)]) -> Vec<f64> {
    let slope = |a: &(f64, f64), b: &(f64, f64)| (a.1 - b.1) / (b.0 - a.0);
    let [first, .., last] = logs else { return Vec::new() };
    vec![
        logs[1..].iter().map(|own| slope(first, own)).fold(f64::MAX, f64::min),
        logs[..logs.len() - 1].iter().map(|own| slope(own, last)).fold(f64::MIN, f64::max),
    ]
}

impl Curves {
    pub fn new(study: &Study) -> Self {
        let floats = |pair: &Pair, bits: u64| {
            Sides::Polynomials(
                pair.each_ref()
                    .map(|side| side.iter().map(|c| float(&(Rational::from(c) >> bits))).collect()),
            )
        };
        let bits = |pair: &Pair| pair.iter().flatten().map(Ring::bits).max().unwrap_or(0);
        let drawn = study.edges.iter().step_by(study.edges.len().div_ceil(MOST_EDGES));
        let all: Vec<f64> = study.nominal.iter().flat_map(|side| corners(side)).collect();
        Self {
            title: study.subject.quotient(Style::Brief),
            unit: study.unit(),
            is_family: !study.subject.parameters.is_empty(),
            sketches: Vec::new(),
            nominal: floats(&study.nominal, bits(&study.nominal)),
            edges: drawn
                .map(|[from, to]| [from, to].map(|end| floats(end, bits(from).max(bits(to)))))
                .collect(),
            period: (!study.subject.is_continuous())
                .then(|| study.period.as_ref().map_or(1.0, float)),
            corners: [
                all.iter().copied().reduce(f64::min).unwrap_or(0.0),
                all.iter().copied().reduce(f64::max).unwrap_or(0.0),
            ],
        }
    }

    /// A delay or an order bends the image of an edge, so each is drawn in short steps.
    pub fn of_quasi(subject: &Subject) -> Self {
        const STEPS: u8 = 4;
        let block: Vec<Span> =
            subject.intervals.iter().flatten().map(|ends| ends.each_ref().map(float)).collect();
        let corners = 0..1usize << block.len().min(12);
        let edges = corners.flat_map(|corner| {
            (0..block.len())
                .filter(move |&v| corner >> v.min(12) & 1 == 0)
                .map(move |v| (corner, v))
        });
        let member = |(corner, along): (usize, usize), step: u8| {
            let value = |(v, ends): (usize, &Span)| {
                if v == along {
                    ends[0] + (ends[1] - ends[0]) * f64::from(step) / f64::from(STEPS)
                } else {
                    ends[corner >> v.min(11) & 1]
                }
            };
            Sides::Member(block.iter().enumerate().map(value).collect())
        };
        let drawn = edges.clone().step_by(edges.count() * usize::from(STEPS) / MOST_EDGES + 1);
        let centre: Vec<Rational> = subject.intervals.iter().flatten().map(middle).collect();
        let decades = [&subject.numerator, &subject.denominator].into_iter().flat_map(|side| {
            let side = side.at(&centre);
            let logs: Vec<(f64, f64)> = side
                .numbers()
                .map(|(shape, c)| (float(&shape.order[0]), float(&c.real).abs().log10()))
                .collect();
            bends(&logs)
        });
        let all: Vec<f64> = decades.filter(|decade| decade.abs() < 8.0).collect();
        Self {
            title: subject.quotient(Style::Brief),
            unit: "rad/s",
            is_family: !block.is_empty(),
            sketches: [&subject.numerator, &subject.denominator].map(Sketch::new).into(),
            nominal: Sides::Member(centre.iter().map(float).collect()),
            edges: drawn
                .flat_map(|edge| {
                    (0..STEPS).map(move |step| [member(edge, step), member(edge, step + 1)])
                })
                .collect(),
            period: None,
            corners: [f64::min, f64::max]
                .map(|pick| all.iter().copied().reduce(pick).unwrap_or(0.0)),
        }
    }

    /// Decades that hold the dynamics and the marked frequencies.
    pub fn window(&self, marked: &[f64]) -> Span {
        let own = self.corners.map(|decade| {
            self.period.map_or(decade, |period| (2.0 * 10f64.powf(decade).atan() / period).log10())
        });
        let all = || {
            marked
                .iter()
                .map(|frequency| frequency.log10())
                .chain(own)
                .filter(|decade| decade.is_finite())
                .map(|decade| decade.clamp(-200.0, 200.0))
        };
        let (low, high) = (
            all().reduce(f64::min).unwrap_or(0.0) - 0.7,
            all().reduce(f64::max).unwrap_or(0.0) + 0.7,
        );
        let high = self.period.map_or(high.ceil(), |period| (PI / period).log10());
        [low.floor().min(high - 1.5), high]
    }

    /// N and D, both times one factor that keeps them from overflowing.
    fn sides(&self, sides: &Sides, frequency: f64) -> [Complex64; 2] {
        let sides = match sides {
            Sides::Polynomials(sides) => sides,
            Sides::Member(member) => {
                return [
                    self.sketches[0].over(&self.sketches[1], frequency.max(1e-300).ln(), member),
                    Complex64::ONE,
                ];
            }
        };
        let s = Complex64::new(
            0.0,
            self.period.map_or(frequency, |period| (frequency * period / 2.0).min(PI / 2.0).tan()),
        );
        let horner = |x: Complex64, terms: &mut dyn Iterator<Item = &f64>| {
            terms.fold(Complex64::default(), |sum, c| sum * x + c)
        };
        sides.each_ref().map(|side| {
            if s.im > 1.0 {
                horner(s.inv(), &mut side.iter())
            } else {
                horner(s, &mut side.iter().rev())
            }
        })
    }

    pub fn nominal(&self, frequency: f64) -> Complex64 {
        let [n, d] = self.sides(&self.nominal, frequency);
        n.fdiv(d)
    }

    /// Along each edge, in this many steps.
    pub fn frame(&self, frequency: f64, steps: u8) -> Vec<Vec<Complex64>> {
        let steps = if self.sketches.is_empty() { steps } else { 1 };
        let arc = |ends: &[Sides; 2]| {
            let [a, b] = ends.each_ref().map(|end| self.sides(end, frequency));
            let at = |share: f64| (a[0] + (b[0] - a[0]) * share).fdiv(a[1] + (b[1] - a[1]) * share);
            (0..=steps).map(|k| at(f64::from(k) / f64::from(steps))).collect()
        };
        self.edges.iter().map(arc).collect()
    }

    /// Ascending frequencies in the window, closer where the nominal value turns quickly.
    pub fn frequencies(&self, [low, high]: Span, marked: &[f64]) -> Vec<f64> {
        let mut all: Vec<f64> =
            (0..=400).map(|k| 10f64.powf(low + (high - low) * f64::from(k) / 400.0)).collect();
        all.extend(marked.iter().filter(|frequency| (low..high).contains(&frequency.log10())));
        for _ in 0..28 {
            all.sort_by(f64::total_cmp);
            let is_coarse =
                |pair: &&[f64]| self.nominal(pair[0]).fdiv(self.nominal(pair[1])).ln().norm() > 0.1;
            let middles: Vec<f64> = all
                .windows(2)
                .filter(is_coarse)
                .map(|pair| pair[0].midpoint(pair[1]))
                .take(200)
                .collect();
            all.extend(middles);
        }
        all.sort_by(f64::total_cmp);
        all
    }
}
