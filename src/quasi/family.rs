//! Whether every member of a family is stable: a cover, or a rational member that is not.

use std::collections::BTreeSet;

use malachite::Rational;

use super::Context;
use super::cover::{Effort, Halt};
use super::engine::Engine;
use crate::algebra::quasi::{Function, Span, extremes, middle};
use crate::model::budget::{Stop, Work};
use crate::model::quasi::{Member, Ruling};

/// Where members are still looked for when the ends of the frequency axis cannot be bounded.
const USUAL_SPAN: [i32; 2] = [-12, 8];

/// A corner at which an order or a delay is negative.
fn undefined(function: &Function, block: &[Span]) -> Option<Vec<Rational>> {
    let mut forms = function.terms.keys().flat_map(|shape| [&shape.order, &shape.delay]);
    let form = forms.find(|form| extremes(form, block)[0] < 0)?;
    Some(
        form[1..]
            .iter()
            .zip(block)
            .map(
                |(factor, ends)| {
                    if *factor == 0 { middle(ends) } else { ends[usize::from(*factor < 0)].clone() }
                },
            )
            .collect(),
    )
}

impl Context<'_> {
    pub fn rule(&self, function: &Function, block: &[Span], effort: Effort) -> Work<Ruling> {
        if block.is_empty() {
            return self.member(function, &[], effort).map(|member| Ruling::At(member.into()));
        }
        let (mut seen, mut doubtful) = (BTreeSet::new(), Vec::new());
        let mut judge = |_: &Rational, values: &[Rational], _: bool| {
            if !seen.insert(values.to_vec()) {
                return Ok(());
            }
            match self.member(function, values, Effort::QUICK) {
                Ok(member) if member.is_stable() => {}
                Ok(member) => return Err(Halt::Found(Box::new(member))),
                Err(Stop::Undecided(_)) => doubtful.push(values.to_vec()),
                Err(stop) => return Err(stop.into()),
            }
            Ok(())
        };
        let start =
            undefined(function, block).unwrap_or_else(|| block.iter().map(middle).collect());
        let outcome = judge(&0.into(), &start, false)
            .and_then(|()| self.search(block, effort).count(function, &mut judge));
        let stop = match outcome {
            Ok((cover, 0, _)) => return Ok(Ruling::Stable(cover.into())),
            Ok(_) => {
                return self
                    .member(function, &start, Effort::FULL)
                    .map(|member| Ruling::At(member.into()));
            }
            Err(Halt::Found(member)) => return Ok(Ruling::At(member)),
            Err(Halt::Stop(stop @ Stop::Undecided(_))) => stop,
            Err(Halt::Stop(stop)) => return Err(stop),
        };
        let search = self.search(block, Effort { cells: effort.cells / 16, levels: 1 });
        if let Err(Halt::Found(member)) = search.ray(
            &Engine::new(function.clone(), &self.edge),
            &USUAL_SPAN.map(Rational::from),
            &mut judge,
        ) {
            return Ok(Ruling::At(member));
        }
        let looks = doubtful.iter().take(if effort.levels > 1 { 2 } else { 0 });
        let mut members = looks.filter_map(|values| self.member(function, values, effort).ok());
        members
            .find(|member: &Member| !member.is_stable())
            .map(|member| Ruling::At(member.into()))
            .ok_or(stop)
    }
}
