//! Claims about every member of a family: verdicts, robust ranges and radii (`proofs/robust.md`).

pub mod body;
mod charts;
pub mod inertia;
mod members;
pub mod range;
pub mod refutation;
pub mod statement;
pub mod sweep;
mod tiling;
pub mod track;
mod vertices;

use num_traits::Zero;

use super::number::fraction;
use super::parametric::family::Family;
use super::parametric::{line, range::intervals};
use super::{Checked, Meter, Rejection, require};
use crate::certificate::{Claim, Members, Numeral, Problem, Proof, Roots};
use body::{Body, whole};
use sweep::Reach;

fn is_stable(roots: Roots) -> bool {
    roots.boundary == 0 && roots.outside == 0
}

/// The counts of all sections together, if each has its own.
pub fn shared_roots(sections: &[Members<Numeral>]) -> Option<Roots> {
    sections.iter().try_fold(Roots { inside: 0, boundary: 0, outside: 0 }, |sum, section| {
        let Roots { inside, boundary, outside } = section.roots?;
        Some(Roots {
            inside: sum.inside + inside,
            boundary: sum.boundary + boundary,
            outside: sum.outside + outside,
        })
    })
}

pub fn check(
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    match (problem, claim, proof) {
        (
            Problem::Robust { sections },
            Claim::Robust { stable, sections: claims },
            Proof::Robust { sections: proofs },
        ) => {
            require!(
                !sections.is_empty()
                    && claims.len() == sections.len()
                    && proofs.len() == sections.len(),
                "there is not one claim and one proof for each section"
            );
            require!(
                sections.iter().all(|section| section.family.region == sections[0].family.region),
                "the sections have different regions"
            );
            for (index, ((section, claim), proof)) in
                sections.iter().zip(claims).zip(proofs).enumerate()
            {
                members::check(section, claim, proof, meter).map_err(|r| r.at("section", index))?;
            }
            let follows = if *stable {
                shared_roots(claims).is_some_and(is_stable)
            } else {
                claims.iter().any(|claim| claim.witness.is_some())
            };
            require!(follows, "the verdict does not follow");
        }
        (
            Problem::RobustRange { family, set, domain },
            Claim::RobustRange { intervals: claimed, polynomials, points, cells },
            Proof::RobustRange { walls, cuts, cells: rulings, gaps },
        ) => {
            let (family, polynomials) =
                (Family::read(family, meter)?, line::read_polynomials(polynomials)?);
            let range = range::Range { family: &family, set, meter };
            range.check_walls(walls, &polynomials)?;
            let included = range.decide(
                (&polynomials, cuts),
                (points, cells),
                (rulings, gaps),
                domain.as_ref(),
            )?;
            require!(
                intervals(points, &included, domain.as_ref())? == *claimed,
                "the intervals are not the proved stable set"
            );
        }
        (
            Problem::Radius { family, centre, norm },
            Claim::Radius { bounds, witness },
            Proof::Radius { below, refutation },
        ) => {
            let family = Family::read(family, meter)?;
            require!(
                centre.len() == family.count,
                "the centre does not have the family's parameters"
            );
            let (lower, reach) = match (bounds, witness, refutation) {
                (None, None, None) => (whole(1), Reach::Unbounded),
                (Some([lower, upper]), Some(witness), Some(proof)) => {
                    let body = Body::of_norm(centre, norm, &fraction(upper)?, meter)?;
                    refutation::check(
                        &body.pull_back(&family, meter)?,
                        &body,
                        Some(witness),
                        proof,
                        meter,
                    )?;
                    (fraction(lower)?, Reach::Open)
                }
                _ => {
                    return Err(Rejection::new(
                        "a finite radius and its witness do not come together",
                    ));
                }
            };
            require!(
                below.is_some() != lower.0.is_zero(),
                "`below` is needed exactly when the lower bound is not 0"
            );
            if let Some(proof) = below {
                let body = Body::of_norm(centre, norm, &lower, meter)?;
                require!(
                    is_stable(inertia::check(
                        body.pull_back(&family, meter)?,
                        &body,
                        reach,
                        proof,
                        meter
                    )?),
                    "the members are not stable"
                );
            }
        }
        _ => {
            return Err(Rejection::new(
                "the problem, the claim and the proof are of different kinds",
            ));
        }
    }
    Ok(())
}

/// Confirms that two problems are of one kind, and about the same families and sets.
#[cfg(feature = "prover")]
pub fn confirm_same(own: &Problem<Numeral>, other: &Problem<Numeral>) -> Checked<()> {
    use super::parametric::confirm_family;
    let is_same = match (own, other) {
        (Problem::Robust { sections: own }, Problem::Robust { sections: other }) => {
            own.iter().zip(other).try_for_each(|(a, b)| confirm_family(&a.family, &b.family))?;
            own.iter().map(|section| &section.set).eq(other.iter().map(|section| &section.set))
        }
        (
            Problem::RobustRange { family: a, set: own, .. },
            Problem::RobustRange { family: b, set: other, .. },
        ) => confirm_family(a, b).map(|()| own == other)?,
        (
            Problem::Radius { family: a, centre, norm },
            Problem::Radius { family: b, centre: other, norm: other_norm },
        ) => confirm_family(a, b).map(|()| centre == other && norm == other_norm)?,
        _ => return Err(Rejection::new("the proof is valid, but about another kind of system")),
    };
    require!(is_same, "the proof is valid, but for another set of the parameters");
    Ok(())
}
