//! The problem and the claim of an accepted certificate about a transfer function, in words.

use std::fmt;

use crate::certificate::{
    Bounds, Claim, Family, Frequency, Gains, Numeral, Problem, Region, Set, System,
};
use crate::checker::robust::statement::{between, centre_and_norm, set};
use crate::checker::statement::{self, complex, field};

type Out<'a, 'b> = &'a mut fmt::Formatter<'b>;

/// Each transfer function, with its set unless a radius is asked for.
pub fn systems(problem: &Problem<Numeral>) -> Vec<(&Family<Numeral>, Option<&Set<Numeral>>)> {
    match problem {
        Problem::Margins { system, .. }
        | Problem::Norm { system, .. }
        | Problem::Response { system, .. }
        | Problem::Spr { system }
        | Problem::Popov { system } => {
            vec![(&system.family, Some(&system.set))]
        }
        Problem::Dominance { rows, .. } => {
            rows.iter().flatten().map(|entry| (&entry.family, Some(&entry.set))).collect()
        }
        Problem::SprRadius { family, .. } => vec![(family, None)],
        _ => Vec::new(),
    }
}

pub fn headline(claim: &Claim<Numeral>) -> &'static str {
    match claim {
        Claim::Margins { .. } => "every crossover, with its margin",
        Claim::WorstMargins { .. } => "the worst margins",
        Claim::Norm { holds: Some(true), .. } => "the norm is below the bound",
        Claim::Norm { holds: Some(false), .. } => "the norm is not below the bound",
        Claim::Norm { .. } => "the H-infinity norm",
        Claim::Dominance { holds: true, .. } => "the Perron root is below 2",
        Claim::Dominance { .. } => "the Perron root is not always below 2",
        Claim::Spr { holds: true, .. } => "strictly positive real",
        Claim::Spr { .. } => "not strictly positive real",
        Claim::SprRadius { .. } => "the radius of strict positive realness",
        Claim::Popov { .. } => "the Popov sector",
        _ => "the value sets",
    }
}

fn or_infinite(name: &str, bounds: Option<&Bounds<Numeral>>) -> String {
    bounds.map_or(format!("{name} = inf"), |bounds| between(name, bounds))
}

pub fn frequency([p, q]: &Frequency<Numeral>, region: &Region) -> String {
    let value = if q.0 == "0" { "inf".to_owned() } else { format!("{}/{}", p.0, q.0) };
    if *region == Region::Schur {
        format!("2*atan({value}) rad/sample")
    } else {
        format!("{value} rad/s")
    }
}

fn member(f: Out, bounds: Option<&Vec<Bounds<Numeral>>>, names: &[String]) -> fmt::Result {
    let parts: Vec<String> = names
        .iter()
        .zip(bounds.into_iter().flatten())
        .map(|(name, ends)| between(name, ends))
        .collect();
    if parts.is_empty() { Ok(()) } else { field(f, "member", parts.join(", ")) }
}

/// A nested claim of the kind `robust`, about these parameters.
fn verdict(f: Out, name: &str, claim: &Claim<Numeral>, names: &[String]) -> fmt::Result {
    let Claim::Robust { stable, sections } = claim else { return Ok(()) };
    field(f, name, if *stable { "stable" } else { "not stable" })?;
    sections.iter().try_for_each(|section| member(f, section.witness.as_ref(), names))
}

fn range(
    f: Out,
    meaning: &str,
    claim: &Claim<Numeral>,
    names: &[String],
    region: &Region,
) -> fmt::Result {
    let gain = statement::fresh("K", names);
    field(f, &format!("range of {gain}"), meaning.replace('K', &gain))?;
    statement::claim(f, claim, &[gain], region)
}

fn gains(f: Out, Gains { direct, reciprocal }: &Gains<Numeral>) -> fmt::Result {
    direct.iter().try_for_each(|bounds| field(f, "", between("max |G|", bounds)))?;
    reciprocal.iter().try_for_each(|bounds| field(f, "", between("max |1/G|", bounds)))
}

const GAIN: &str = "for which the loop around K*G is stable";

fn margins(f: Out, claim: &Claim<Numeral>, names: &[String], region: &Region) -> fmt::Result {
    match claim {
        Claim::Margins { closed, open, gain_crossovers, phase_crossovers, delay_margin, gains } => {
            field(f, "closed loop", format!("{}, {}", closed.verdict.name(), closed.roots))?;
            field(f, "open loop", format!("{}, {}", open.verdict.name(), open.roots))?;
            let gain = gain_crossovers.as_ref().map(|all| {
                all.iter()
                    .map(|own| {
                        [
                            between("frequency", &own.frequency),
                            between("phase margin", &own.phase_margin),
                        ]
                    })
                    .collect()
            });
            let phase = phase_crossovers.as_ref().map(|all| {
                all.iter()
                    .map(|own| {
                        [
                            between("frequency", &own.frequency),
                            between("gain margin", &own.gain_margin),
                        ]
                    })
                    .collect()
            });
            for (name, list, everywhere) in [
                ("|G| = 1", gain, "at every frequency"),
                ("G < 0", phase, "not listed, since G is real at every frequency"),
            ] {
                let list: Option<Vec<[String; 2]>> = list;
                match list.as_deref() {
                    None => field(f, name, everywhere),
                    Some([]) => field(f, name, "nowhere"),
                    Some(list) => {
                        list.iter().try_for_each(|parts| field(f, name, parts.join(", ")))
                    }
                }?;
            }
            delay_margin
                .iter()
                .try_for_each(|bounds| field(f, "delay", between("delay margin", bounds)))?;
            range(f, GAIN, gains, names, region)
        }
        Claim::WorstMargins { closed, gains, turns, phase_margin, members } => {
            verdict(f, "closed loop", closed, names)?;
            range(f, GAIN, gains, names, region)?;
            if let Some(turns) = turns {
                range(
                    f,
                    "for which the loop around (1 - i*K)/(1 + i*K)*G is stable",
                    turns,
                    names,
                    region,
                )?;
                field(
                    f,
                    "phase",
                    phase_margin.as_ref().map_or("no margin is below 180".to_owned(), |bounds| {
                        between("least margin", bounds)
                    }),
                )?;
            }
            let with_gain = [&[statement::fresh("K", names)], names].concat();
            members.iter().try_for_each(|own| {
                verdict(
                    f,
                    if own.is_phase { "turned by K" } else { "times K" },
                    &own.claim,
                    &with_gain,
                )
            })
        }
        _ => Ok(()),
    }
}

pub fn write(f: Out, problem: &Problem<Numeral>, claim: &Claim<Numeral>) -> fmt::Result {
    let all = systems(problem);
    for (family, _) in &all {
        let x = statement::fresh(family.region.usual_variable(), &family.parameters);
        if let System::TransferFunction { numerator, denominator } = &family.system {
            let [top, bottom] = [numerator, denominator].map(|side| {
                statement::polynomial(side, &x, |c| statement::grouped(c, &family.parameters))
            });
            field(
                f,
                if all.len() > 1 { "next entry" } else { "G" },
                format!("({top}) / ({bottom}), of degree {}", denominator.len() - 1),
            )?;
        }
    }
    let Some(&(Family { parameters: names, region, .. }, own)) = all.first() else { return Ok(()) };
    field(f, "region", region.name())?;
    own.iter().try_for_each(|own| set(f, own, names))?;
    let span = |[from, to]: &[Frequency<Numeral>; 2]| {
        format!("from {} to {}", frequency(from, region), frequency(to, region))
    };
    match (problem, claim) {
        (Problem::Margins { period, .. }, _) => {
            period
                .iter()
                .filter(|_| matches!(claim, Claim::Margins { .. }))
                .try_for_each(|period| field(f, "period", &period.0))?;
            margins(f, claim, names, region)
        }
        (
            Problem::Norm { band, below, .. },
            Claim::Norm { stability, bounds, member: worst, .. },
        ) => {
            field(f, "band", span(band))?;
            below.iter().try_for_each(|limit| field(f, "bound", &limit.0))?;
            verdict(f, "G is", stability, names)?;
            field(f, "norm", or_infinite("norm", bounds.as_ref()))?;
            member(f, worst.as_ref(), names)
        }
        (
            Problem::Response { frequencies, band, points, .. },
            Claim::Response { sets, gains: over_band },
        ) => {
            for (at, own) in frequencies.iter().zip(sets) {
                let poles = [
                    (&own.gains.direct, ", a member's denominator is zero"),
                    (&own.gains.reciprocal, ", a member's numerator is zero"),
                ];
                field(
                    f,
                    "at",
                    frequency(at, region)
                        + &poles
                            .iter()
                            .filter(|(bounds, _)| bounds.is_none())
                            .map(|(_, words)| *words)
                            .collect::<String>(),
                )?;
                gains(f, &own.gains)?;
                own.phase.iter().flatten().zip(["least phase", "greatest phase"]).try_for_each(
                    |(bounds, name)| {
                        field(f, "", between(name, bounds) + ", in degrees and up to whole turns")
                    },
                )?;
                own.nyquist_margin
                    .iter()
                    .try_for_each(|bounds| field(f, "", between("Nyquist margin", bounds)))?;
                points.iter().zip(&own.contains).try_for_each(|(w, is)| {
                    field(
                        f,
                        "",
                        format!("{} is {} value", complex(w), if *is { "a" } else { "no" }),
                    )
                })?;
                own.frame.iter().try_for_each(|arc| {
                    field(
                        f,
                        "",
                        format!(
                            "an edge through {}",
                            arc.iter().map(complex).collect::<Vec<_>>().join(", ")
                        ),
                    )
                })?;
            }
            band.iter().try_for_each(|band| field(f, "band", span(band)))?;
            gains(f, over_band)
        }
        (Problem::Dominance { frequencies, .. }, Claim::Dominance { tests, .. }) => {
            frequencies.iter().zip(tests).try_for_each(|(at, test)| {
                let weights: Vec<&str> = test
                    .scaling
                    .iter()
                    .filter(|_| test.perron_root.is_some())
                    .map(|weight| weight.0.as_str())
                    .collect();
                field(
                    f,
                    "at",
                    format!(
                        "{}, {}, with the weights [{}]",
                        frequency(at, region),
                        test.perron_root.as_ref().map_or(
                            "a member has a zero in a denominator of a ratio".to_owned(),
                            |bounds| between("Perron root of the bounds on the ratios", bounds)
                        ),
                        weights.join(", ")
                    ),
                )
            })
        }
        (_, Claim::Spr { stability, member: failing, .. }) => {
            verdict(f, "G is", stability, names)?;
            member(f, failing.as_ref(), names)
        }
        (
            Problem::SprRadius { family, centre, norm },
            Claim::SprRadius { centre: verdict, bounds, member: nearest },
        ) => {
            centre_and_norm(f, family, centre, norm)?;
            field(
                f,
                "radius",
                if matches!(**verdict, Claim::Spr { holds: true, .. }) {
                    or_infinite("radius", bounds.as_ref())
                } else {
                    "0, since the centre fails".to_owned()
                },
            )?;
            member(f, nearest.as_ref(), names)
        }
        (_, Claim::Popov { stability, gains, sector, multiplier }) => {
            verdict(f, "G is", stability, names)?;
            field(
                f,
                "sector",
                format!(
                    "{}, with the multiplier's constant {}",
                    or_infinite("sector", sector.as_ref()),
                    multiplier.0
                ),
            )?;
            range(f, GAIN, gains, names, region)
        }
        _ => Ok(()),
    }
}
