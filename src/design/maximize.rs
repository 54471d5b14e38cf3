//! `design controller --maximize-radius`.

use malachite::Rational;
use rayon::prelude::*;

use super::designer::{Designer, Record, Shape};
use super::margin::Taste;
use super::plant::{closed, over_ball};
use super::{certificate, failure, numbers, quotient};
use crate::certificate::{Brief, Solution};
use crate::model::budget::{Budget, Work};
use crate::model::design::{Controller, Design, Finding, Plants};
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::radius::Radius;
use crate::robust::radius::{Posed, solve};

const RADIUS_ROUNDS: u64 = 4;
/// A slight regard for the poles keeps the gains finite where the radius only nears its bound.
const MAXIMIZING: Taste = Taste::Radius(0.005);

pub fn maximize(
    mut plants: Plants,
    shape: (usize, Option<&Shape>),
    options: &Options,
    budget: &Budget,
) -> Result<Design, Error> {
    let (posed, spread) = over_ball(&plants.subjects[0], options, budget)?;
    plants.subjects[0].statement.warnings.clone_from(&posed.subject.statement.warnings);
    plants.subjects[0].statement.warnings.dedup();
    let radius_of = |controller: &Controller| {
        solve(
            Posed {
                subject: closed(&posed.subject, &controller.sides),
                centre: posed.centre.clone(),
                norm: posed.norm.clone(),
            },
            options,
            budget,
        )
    };
    let (designer, mut record) =
        (Designer::new(&[spread], &posed.subject, shape, MAXIMIZING, budget)?, Record::default());
    let mut search = || {
        let mut guesses = Vec::new();
        for (round, way) in (0..RADIUS_ROUNDS)
            .flat_map(|round| designer.ways().into_iter().map(move |way| (round, way)))
        {
            guesses.extend(designer.round(way, round)?);
            record.note(way, shape.0);
        }
        let Some(best) = guesses.into_iter().max_by(|a, b| a.score.total_cmp(&b.score)) else {
            return Ok(Vec::new());
        };
        let polished = designer.run(best.way, 0, Some(&best.at))?;
        let roundings = (1..=7)
            .flat_map(|digits| [&best, &polished].map(|guess| designer.rounded(guess, digits)));
        roundings.filter_map(Result::transpose).collect::<Work<Vec<_>>>()
    };
    let found = search();
    let start = designer.start();
    let mut candidates =
        found.map_err(|stop| failure("controller", &record.in_words(), Some(stop)))?;
    candidates.dedup_by(|a, b| a.sides == b.sides);
    let mut all = candidates
        .into_par_iter()
        .chain(start.clone())
        .map(|own| Ok((radius_of(&own)?, own)))
        .collect::<Result<Vec<_>, Error>>()?;
    let initial = start.and(all.last()).map(|(radius, _)| radius.value().cloned());

    // Of the shortest controllers, the first that is about as good as the best, and no worse than the start.
    let size = |radius: &Radius| {
        radius.value().map_or(Rational::from(1) << 4000u32, |own| own.lower.clone())
    };
    let best = all.iter().map(|(radius, _)| size(radius)).max().unwrap_or_default();
    let least = (&best - (&best >> 17u32))
        .max(initial.as_ref().and(all.last()).map_or(0.into(), |(radius, _)| size(radius)));
    let chosen = all.iter().position(|(radius, _)| radius.is_stable() && size(radius) >= least);
    let (radius, controller) =
        all.swap_remove(chosen.ok_or_else(|| failure("controller", &record.in_words(), None))?);
    let brief = Brief::Radius {
        plant: posed.subject.to_certificate(),
        centre: numbers(&posed.centre),
        norm: posed.norm.clone(),
        degree: shape.0,
    };
    let certificate = certificate(
        brief,
        Solution::Controller { controller: quotient(&controller.sides) },
        vec![radius.certificate.clone()],
    );
    Ok(Design {
        finding: Finding::Radius { plants, controller, radius: radius.into(), initial },
        certificate,
    })
}
