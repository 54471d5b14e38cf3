//! The brief and the solution of an accepted design, in words, and then its lemmas.

use std::fmt;

use super::tuning::CHANGES;
use crate::certificate::{
    Brief, Demand, Lemma, Numeral, Quotient, Region, Solution, Template, Uncertain,
};
use crate::checker::Verified;
use crate::checker::frequency::statement::frequency;
use crate::checker::robust::statement::{centre_and_norm, set};
use crate::checker::statement::{family, field, fresh, polynomial};

type Out<'a, 'b> = &'a mut fmt::Formatter<'b>;

pub fn headline(brief: &Brief<Numeral>, solution: &Solution<Numeral>) -> &'static str {
    match (brief, solution) {
        (Brief::Controller { .. }, _) => "the controller stabilizes every plant",
        (Brief::Radius { .. }, _) => "the stability radius with the controller",
        (Brief::Filter { .. }, _) => "each member over the filter is strictly positive real",
        (Brief::Polytope { .. }, _) => "the closed simplex is stable",
        (Brief::Pi { .. }, _) => "the margins of each PI controller",
        (_, Solution::Bounds { holds: Some(true), .. }) => {
            "the compensator stabilizes and meets the bounds"
        }
        (_, Solution::Bounds { holds: Some(false), .. }) => {
            "the compensator does not both stabilize and meet the bounds"
        }
        _ => "the QFT bounds",
    }
}

fn list(descending: &[Numeral], x: &str) -> String {
    polynomial(descending, x, |c| c.0.clone())
}

fn quotient(own: &Quotient<Numeral>, x: &str) -> String {
    format!("({}) / ({})", list(&own.numerator, x), list(&own.denominator, x))
}

fn point([re, im]: &[Numeral; 2]) -> String {
    format!("({}, {})", re.0, im.0)
}

fn plant(f: Out, own: &Uncertain<Numeral>) -> fmt::Result {
    family(f, &own.family)?;
    set(f, &own.set, &own.family.parameters)
}

fn bound(
    f: Out,
    (demand, template): (&Demand<Numeral>, &Template<Numeral>),
    cascade: bool,
    region: &Region,
) -> fmt::Result {
    let (corners, top) = (
        template.polygon.iter().map(point).collect::<Vec<_>>().join(", "),
        if cascade { "C" } else { "N" },
    );
    field(
        f,
        "at",
        format!(
            "{}: N is {}, and D fills the hull of {corners}",
            frequency(&demand.frequency, region),
            point(&template.numerator)
        ),
    )?;
    let sizes =
        [format!("|{top}|/min |D + C|"), "max |D + C|/min |D + C|".to_owned(), "|C|".to_owned()];
    for (k, (size, limit)) in
        sizes.iter().zip([&demand.peak, &demand.tracking, &demand.actuator]).enumerate()
    {
        let verdict = template
            .trial
            .as_ref()
            .map_or("", |trial| if trial.meets[k] { ": met" } else { ": not met" });
        limit
            .iter()
            .try_for_each(|limit| field(f, "  limit", format!("{size} <= {}{verdict}", limit.0)))?;
    }
    template.trial.iter().try_for_each(|trial| {
        field(
            f,
            "  trial",
            format!(
                "C is {}, and |D + C|^2 runs from {} to {}",
                point(&trial.point),
                trial.squares[0].0,
                trial.squares[1].0
            ),
        )
    })
}

pub fn write(
    f: Out,
    brief: &Brief<Numeral>,
    solution: &Solution<Numeral>,
    lemmas: &[Lemma<Numeral>],
    region: &Region,
) -> fmt::Result {
    let names: &[String] = match brief {
        Brief::Controller { plants, .. } => {
            plants.iter().try_for_each(|own| plant(f, own))?;
            &[]
        }
        Brief::Radius { plant: own, centre, norm, .. }
        | Brief::Filter { family: own, centre, norm, .. } => {
            family(f, own)?;
            centre_and_norm(f, own, centre, norm)?;
            &own.parameters
        }
        Brief::Polytope { polynomial, .. } => {
            field(
                f,
                "region",
                format!("{}: {}", region.name(), region.inequality(region.usual_variable())),
            )?;
            field(f, "vertex", list(polynomial, region.usual_variable()))?;
            &[]
        }
        Brief::Pi { gain, lag, delay } => {
            field(
                f,
                "plant",
                format!(
                    "K*exp(-L*s)/(T*s + 1) with K = {}, T = {}, L = {}",
                    gain.0, lag.0, delay.0
                ),
            )?;
            field(
                f,
                "changes",
                format!("{} are those of L, K, T, each relative to its value", CHANGES.join(", ")),
            )?;
            &[]
        }
        Brief::Bounds { plant: own, .. } => {
            plant(f, own)?;
            &own.family.parameters
        }
    };
    let x = &match brief {
        Brief::Controller { plants, .. } => fresh(
            region.usual_variable(),
            &plants.iter().flat_map(|own| own.family.parameters.clone()).collect::<Vec<_>>(),
        ),
        _ => fresh(region.usual_variable(), names),
    };
    match (brief, solution) {
        (_, Solution::Controller { controller }) => field(
            f,
            "controller",
            format!("{}, in unity negative feedback", quotient(controller, x)),
        )?,
        (Brief::Filter { radius, .. }, Solution::Filter { filter }) => {
            field(f, "for all", format!("changes of size at most {}", radius.0))?;
            field(f, "filter", quotient(filter, x))?;
        }
        (_, Solution::Polytope { vertices, volume }) => {
            vertices.iter().try_for_each(|vertex| field(f, "vertex", list(vertex, x)))?;
            field(f, "volume", &volume.0)?;
        }
        (_, Solution::Pi { gains }) => {
            for (k, [kp, ki]) in gains.iter().enumerate() {
                field(
                    f,
                    "controller",
                    format!("{} + ({})/s, in lemmas {} and {}", kp.0, ki.0, 2 * k + 1, 2 * k + 2),
                )?;
            }
        }
        (
            Brief::Bounds { demands, cascade, compensator, .. },
            Solution::Bounds { templates, .. },
        ) => {
            field(f, "notation", "the system is N/D, and C is the compensator times N")?;
            compensator.iter().try_for_each(|own| field(f, "compensator", quotient(own, x)))?;
            demands.iter().zip(templates).try_for_each(|own| bound(f, own, *cascade, region))?;
        }
        _ => {}
    }
    (1..).zip(lemmas).try_for_each(|(number, Lemma { problem, claim })| {
        let text = Verified::new(problem.clone(), claim.clone()).to_string();
        field(
            f,
            &format!("lemma {number}"),
            text.trim_start_matches("verified: ").replace('\n', "\n  "),
        )
    })
}
