//! The problem and the claim of an accepted certificate about every member of a family, in words.

use std::fmt;

use crate::certificate::{Claim, Family, Members, Norm, Numeral, Problem, Set};
use crate::checker::statement::{self, field};

fn vector(entries: &[Numeral]) -> String {
    format!("[{}]", entries.iter().map(|entry| entry.0.as_str()).collect::<Vec<_>>().join(", "))
}

pub fn between(name: &str, [low, high]: &[Numeral; 2]) -> String {
    if low == high {
        format!("{name} = {}", low.0)
    } else {
        format!("{} <= {name} <= {}", low.0, high.0)
    }
}

pub fn set(
    f: &mut fmt::Formatter<'_>,
    Set { intervals, hulls }: &Set<Numeral>,
    names: &[String],
) -> fmt::Result {
    names
        .iter()
        .zip(intervals)
        .try_for_each(|(name, ends)| field(f, "for all", between(name, ends)))?;
    let mut weights = names[intervals.len()..].iter().map(String::as_str);
    hulls.iter().try_for_each(|&size| {
        let group: Vec<&str> = weights.by_ref().take(size).collect();
        field(f, "for all", format!("{} >= 0 with {} <= 1", group.join(", "), group.join(" + ")))
    })
}

fn witness(
    f: &mut fmt::Formatter<'_>,
    bounds: Option<&Vec<[Numeral; 2]>>,
    names: &[String],
) -> fmt::Result {
    let Some(bounds) = bounds else { return Ok(()) };
    let parts: Vec<String> =
        names.iter().zip(bounds).map(|(name, ends)| between(name, ends)).collect();
    if parts.is_empty() {
        return Ok(());
    }
    field(f, "not stable", format!("a member with {}", parts.join(", ")))
}

pub fn centre_and_norm(
    f: &mut fmt::Formatter<'_>,
    family: &Family<Numeral>,
    centre: &[Numeral],
    norm: &Norm<Numeral>,
) -> fmt::Result {
    field(f, "centre", format!("[{}] = {}", family.parameters.join(", "), vector(centre)))?;
    let rows =
        |rows: &[Vec<Numeral>]| rows.iter().map(|row| vector(row)).collect::<Vec<_>>().join(", ");
    field(
        f,
        "unit ball",
        match norm {
            Norm::Inf { weights } => {
                format!("that of the inf-norm, times {}", vector(weights))
            }
            Norm::One { weights } => {
                format!("that of the 1-norm, times {}", vector(weights))
            }
            Norm::Two { weights } => {
                format!("that of the 2-norm, times {}", vector(weights))
            }
            Norm::Gauge { vertices } => format!("the hull of 0 and {}", rows(vertices)),
            Norm::Cone { rays } => {
                format!("that of the 2-norm, within the cone of {}", rows(rays))
            }
        },
    )
}

pub fn write(
    f: &mut fmt::Formatter<'_>,
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
) -> fmt::Result {
    match (problem, claim) {
        (Problem::Robust { sections }, Claim::Robust { sections: claims, .. }) => {
            for (number, (section, Members { roots, witness: bounds, cutoff, map })) in
                (1..).zip(sections.iter().zip(claims))
            {
                if sections.len() > 1 {
                    field(
                        f,
                        &format!("section {number}"),
                        "its parameters vary apart from those of the others",
                    )?;
                }
                let names = &section.family.parameters;
                statement::family(f, &section.family)?;
                set(f, &section.set, names)?;
                roots.iter().try_for_each(|roots| {
                    field(f, "roots", format!("{roots}, for every member"))
                })?;
                witness(f, bounds.as_ref(), names)?;
                cutoff.iter().try_for_each(|w| {
                    field(
                        f,
                        "cutoff",
                        format!("no root is on the boundary at a frequency of {} or more", w.0),
                    )
                })?;
                map.iter()
                    .try_for_each(|map| statement::claim(f, map, names, &section.family.region))?;
            }
            Ok(())
        }
        (Problem::RobustRange { family, set: own, domain }, _) => {
            statement::family(f, family)?;
            set(f, own, &family.parameters[1..])?;
            domain
                .iter()
                .try_for_each(|ends| field(f, "where", between(&family.parameters[0], ends)))?;
            field(f, "range of", &family.parameters[0])?;
            statement::claim(f, claim, &family.parameters, &family.region)
        }
        (Problem::Radius { family, centre, norm }, Claim::Radius { bounds, witness: member }) => {
            statement::family(f, family)?;
            centre_and_norm(f, family, centre, norm)?;
            field(
                f,
                "radius",
                bounds.as_ref().map_or("inf".to_owned(), |ends| between("radius", ends)),
            )?;
            witness(f, member.as_ref(), &family.parameters)
        }
        _ => Ok(()),
    }
}
