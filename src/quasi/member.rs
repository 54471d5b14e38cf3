//! The fate of one system, by the exact sector count, by a cover, or by both.
//!
//! With commensurate orders and rational delays, Lindemann's theorem leaves a root on the axis only
//! to the origin and to the factor that all the delays share. So the cover of the rest ends.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Ceiling;

use super::Context;
use super::cover::{Effort, unjudged};
use super::sector::{Commensurate, Placed};
use crate::algebra::quasi::{Function, Shape};
use crate::certificate::{CountVerdict, Fate, Grounds};
use crate::model::budget::{Stop, Work};
use crate::model::limits::MAX_SECTOR_DEGREE;
use crate::model::options::Method;
use crate::model::quasi::Member;

/// Up to this degree in w, the sector count takes milliseconds.
const QUICK_DEGREE: usize = 48;

fn evident(function: &Function) -> Option<Fate> {
    if !function.is_defined(&[]) {
        return Some(Fate::Undefined {});
    }
    let top = function.top();
    if function.of_order(&top).any(|(_, is_delayed)| !is_delayed) {
        return None;
    }
    let shapes = || function.numbers().map(|(shape, _)| shape);
    let soonest = shapes().map(|shape| &shape.delay).min();
    let prompt =
        shapes().filter(|shape| Some(&shape.delay) == soonest).map(|shape| &shape.order).max();
    if prompt < shapes().map(|shape| &shape.order).max() {
        return Some(Fate::Advanced {});
    }
    let drops = function.of_order(&top).next().is_none()
        || function.terms.contains_key(&Shape::power(top.clone(), 0));
    drops.then_some(Fate::DegreeDrop {})
}

impl Context<'_> {
    fn tally(&self, function: &Function, placed: Option<Placed>, effort: Effort) -> Work<Member> {
        let rest = placed.as_ref().map_or(function, |placed| &placed.rest);
        let (cover, more, origin) = match &rest.terms.keys().collect::<Vec<_>>()[..] {
            [only] => (None, 0, only.order[0].clone()),
            _ => unjudged(|judge| self.search(&[], effort).count(rest, judge))
                .map(|(cover, more, origin)| (Some(cover), more, origin))?,
        };
        let (on_edge, outside, is_repeated) = placed
            .as_ref()
            .map_or((0, more, false), |own| (own.on_edge, own.outside + more, own.is_repeated));
        let at_origin = usize::try_from(&origin.ceiling()).unwrap_or(0);
        let verdict = match on_edge + at_origin {
            _ if outside > 0 || is_repeated || at_origin > 1 => CountVerdict::Unstable,
            0 => CountVerdict::Stable,
            _ => CountVerdict::Marginal,
        };
        Ok(Member {
            values: Vec::new(),
            fate: Fate::Counted { boundary: on_edge + at_origin, outside, verdict },
            grounds: Grounds::Tally { factor: placed.map(|own| own.proof), cover },
            on_edge,
        })
    }

    /// Of a function without parameters.
    pub fn fate(&self, function: &Function, method: Method, effort: Effort) -> Work<Member> {
        if let Some(fate) = evident(function) {
            return Ok(Member {
                values: Vec::new(),
                fate,
                grounds: Grounds::Evident {},
                on_edge: 0,
            });
        }
        let (function, is_full) = (&function.clone().pruned(), effort.levels > 1);
        if function.terms.keys().all(Shape::is_delayed) {
            return Err(Stop::Undecided(
                "every term that is not zero is delayed; take the least delay out".to_owned(),
            ));
        }
        let powers =
            Commensurate::of(function, if is_full { MAX_SECTOR_DEGREE } else { QUICK_DEGREE });
        match (method, powers) {
            (Method::Sector, None) => Err(Stop::Limit(format!(
                "as a polynomial in a root of s, the degree is over the limit of {MAX_SECTOR_DEGREE}"
            ))),
            (Method::Ball, _) | (_, None) => self.tally(function, None, effort),
            (_, Some(powers)) => {
                let is_exact_first = method == Method::Sector
                    || is_full && powers.degree <= QUICK_DEGREE && !function.is_delayed();
                match (!is_exact_first).then(|| self.tally(function, None, Effort::QUICK)) {
                    None | Some(Err(Stop::Undecided(_))) => {
                        self.tally(function, powers.split(self)?, effort)
                    }
                    Some(outcome) => outcome,
                }
            }
        }
    }

    pub fn member(&self, function: &Function, values: &[Rational], effort: Effort) -> Work<Member> {
        self.fate(&function.at(values), Method::Auto, effort)
            .map(|member| Member { values: values.to_vec(), ..member })
    }
}
