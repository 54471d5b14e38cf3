//! Boxes of one or two parameters: stable for all values of the others, or not stable for one of
//! those values all over the box.

use std::collections::BTreeMap;
use std::sync::Mutex;

use malachite::Rational;

use super::Context;
use super::ball::float;
use super::cover::{Effort, unjudged};
use super::engine::Engine;
use super::sketch::Sketch;
use crate::algebra::quasi::{Function, Span, middle};
use crate::certificate::{Fate, Grounds, Paver};
use crate::frequency::near;
use crate::model::budget::{Stop, Work};
use crate::model::number::Number;
use crate::model::quasi::Ruling;

/// A count that holds over a whole box is only worth a short search.
const SHORT: Effort = Effort { cells: 3000, levels: 1 };

#[derive(Clone, PartialEq)]
enum Corner {
    Stable,
    /// With values of the other parameters, and the span of t that holds the roots.
    Fails(Vec<Rational>, Fate, [f64; 2]),
    Unknown,
}

pub struct Paving<'a> {
    context: &'a Context<'a>,
    function: &'a Function,
    others: &'a [Span],
    effort: Effort,
    corners: Mutex<BTreeMap<Vec<Rational>, Corner>>,
}

/// `None` if the work is only undecided.
pub fn attempt<T>(work: Work<T>) -> Work<Option<T>> {
    if let Err(Stop::Undecided(_)) = work { Ok(None) } else { work.map(Some) }
}

impl<'a> Paving<'a> {
    pub fn new(
        context: &'a Context,
        function: &'a Function,
        others: &'a [Span],
        effort: Effort,
    ) -> Self {
        Self { context, function, others, effort, corners: Mutex::default() }
    }

    fn corner(&self, at: Vec<Rational>) -> Work<Corner> {
        if let Some(known) = self.corners.lock().ok().and_then(|all| all.get(&at).cloned()) {
            return Ok(known);
        }
        let places: Vec<_> =
            at.iter().cloned().map(Err).chain((0..self.others.len()).map(Ok)).collect();
        let corner = match attempt(self.context.rule(
            &self.function.rearranged(self.others.len(), &places),
            self.others,
            self.effort,
        ))? {
            None => Corner::Unknown,
            Some(Ruling::At(member)) if !member.is_stable() => {
                let span = match &member.grounds {
                    Grounds::Tally { cover: Some(cover), .. } => {
                        cover.span.each_ref().map(|end| float(&end.0))
                    }
                    _ => [-10.0, 10.0],
                };
                Corner::Fails(member.values, member.fate, span)
            }
            Some(_) => Corner::Stable,
        };
        self.corners.lock().iter_mut().for_each(|all| drop(all.insert(at.clone(), corner.clone())));
        Ok(corner)
    }

    pub fn stable(&self, own: &[Span]) -> Work<Option<Paver<Number>>> {
        let ruling =
            attempt(self.context.rule(self.function, &[own, self.others].concat(), self.effort))?;
        Ok(if let Some(Ruling::Stable(cover)) = ruling {
            Some(Paver::Stable { cover: *cover })
        } else {
            None
        })
    }

    fn root(
        &self,
        function: &Function,
        own: &[Span],
        [low, high]: [f64; 2],
        member: &[Rational],
    ) -> Option<Paver<Number>> {
        let (engine, edge) =
            (Engine::new(function.clone(), &self.context.edge), float(&self.context.edge));
        let centre: Vec<f64> = own.iter().map(|span| float(&middle(span))).collect();
        let roots = Sketch::new(function).roots_outside(
            [low.max(-60.0) - 1.0, high.min(60.0) + 1.0],
            edge,
            &centre,
        );
        let mut discs = roots.iter().take(3).flat_map(|z| {
            (0..8).map(move |k| (z, (0.9 * (edge - z.im.abs())).min(0.6) / 1.7f64.powi(k)))
        });
        discs.find_map(|(z, radius)| {
            let places = 6 - near::exponent(&Rational::try_from(radius).ok()?) as i32;
            let [t, angle, radius] = [z.re, z.im, radius]
                .map(|x| Rational::from((x * 2f64.powi(places)).round() as i64) >> places);
            let (order, bits) = engine.root(own, &[t.clone(), angle.clone()], &radius)?;
            Some(Paver::Root {
                member: super::numbers(member),
                order,
                centre: [t, angle].map(Number),
                radius: Number(radius),
                bits,
            })
        })
    }

    /// `None` if the box must be cut or left open. The corners say which proof is worth a try.
    pub fn settle(&self, own: &[Span]) -> Work<Option<Paver<Number>>> {
        let corner = |index: usize| {
            self.corner(
                own.iter()
                    .enumerate()
                    .map(|(axis, ends)| ends[index >> axis & 1].clone())
                    .collect(),
            )
        };
        let corners = (0..1 << own.len()).map(corner).collect::<Work<Vec<_>>>()?;
        if corners.contains(&Corner::Stable) {
            return if corners.iter().all(|own| *own == Corner::Stable) {
                self.stable(own)
            } else {
                Ok(None)
            };
        }
        let failures: Vec<_> = corners
            .iter()
            .filter_map(|own| {
                if let Corner::Fails(member, fate, span) = own {
                    Some((member, fate, span))
                } else {
                    None
                }
            })
            .collect();
        for (index, &(member, fate, span)) in failures.iter().enumerate() {
            if failures[..index].iter().any(|earlier| earlier.0 == member) {
                continue;
            }
            let function = self.function.at(member);
            if let Some(root) = self.root(&function, own, *span, member) {
                return Ok(Some(root));
            }
            if function.is_defined(own)
                && failures.iter().all(|other| other.0 != member || other.1 == fate)
                && let Some((cover, 1.., _)) = attempt(unjudged(|judge| {
                    self.context.search(own, SHORT).count(&function, judge)
                }))?
            {
                return Ok(Some(Paver::Outside { member: super::numbers(member), cover }));
            }
        }
        Ok(None)
    }
}

pub fn verdict(paver: &Paver<Number>) -> Option<bool> {
    (!matches!(paver, Paver::Open {} | Paver::Cut { .. }))
        .then_some(matches!(paver, Paver::Stable { .. }))
}
