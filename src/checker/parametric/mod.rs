//! Claims about families with real parameters (`proofs/parameters.md`, `proofs/conditions.md`).

pub mod berkowitz;
pub mod conditions;
pub mod criteria;
pub mod elimination;
pub mod family;
pub mod line;
pub mod map;
pub mod multi;
pub mod range;
pub mod real_roots;
mod root_condition;
pub mod walls;

use super::{Checked, Meter, Rejection, require};
use crate::certificate::{Claim, Numeral, Problem, Proof};
use family::Family;

pub fn check(
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    match (problem, claim, proof) {
        (
            Problem::Range { family, domain, allow_marginal },
            Claim::Range { intervals, polynomials, points, cells },
            Proof::Range { walls, line, points: rules },
        ) => {
            let family = Family::read(family, meter)?;
            require!(family.count == 1, "a range has one parameter");
            let range = range::Range { family: &family, polynomials, points, cells, meter };
            let included = range.decide(walls, line, rules, *allow_marginal)?;
            require!(
                range::intervals(points, &included, domain.as_ref())? == *intervals,
                "the intervals are not the proved stable set"
            );
            Ok(())
        }
        (
            Problem::Conditions { family },
            Claim::Conditions { factors, conditions },
            Proof::Conditions { criterion, powers, definite },
        ) => {
            let family = Family::read(family, meter)?;
            let inequalities = criteria::inequalities(&family, *criterion, meter)?;
            conditions::check(
                &inequalities,
                &family::integral(factors, family.count)?,
                powers,
                conditions,
                definite,
                meter,
            )
        }
        (
            Problem::Map { family },
            Claim::Map { boundaries, polynomials, points, strips },
            Proof::Map { walls, projections, cuts, strips: proofs },
        ) => {
            let family = Family::read(family, meter)?;
            require!(family.count == 2, "a map has two parameters");
            let boundaries = family::integral(boundaries, 2)?;
            walls::check(&family, walls, &boundaries, meter)?;
            let polynomials = line::read_polynomials(polynomials)?;
            map::check_projection(&boundaries, &polynomials, projections, meter)?;
            real_roots::check(
                &polynomials,
                points,
                cuts,
                strips.iter().map(|strip| &strip.sample),
                meter,
            )?;
            map::check_strips(&family, &boundaries, strips, proofs, meter)
        }
        _ => Err(Rejection::new("the problem, the claim and the proof are of different kinds")),
    }
}

/// Confirms that two problems are about the same family.
#[cfg(feature = "prover")]
pub fn confirm_same(own: &Problem<Numeral>, other: &Problem<Numeral>) -> Checked<()> {
    let [own, other] = [own, other].map(|problem| match problem {
        Problem::Range { family, .. }
        | Problem::Conditions { family }
        | Problem::Map { family } => Ok(family),
        _ => Err(Rejection::new("the proof is valid, but about another kind of system")),
    });
    confirm_family(own?, other?)
}

#[cfg(feature = "prover")]
pub fn confirm_family(
    own: &crate::certificate::Family<Numeral>,
    other: &crate::certificate::Family<Numeral>,
) -> Checked<()> {
    let meter = &Meter::default();
    let (a, b) = (Family::read(own, meter)?, Family::read(other, meter)?);
    require!(
        own.parameters == other.parameters
            && multi::proportional(&a.characteristic, &b.characteristic, meter)?,
        "the proof is valid, but about another family"
    );
    if a.matrix.is_some() || b.matrix.is_some() {
        let [own, other] = [&a, &b].map(|family| family.matrix.as_deref().unwrap_or_default());
        require!(
            multi::proportional(own, other, meter)?,
            "the proof is valid, but not about this matrix"
        );
    }
    confirm_denominators(&a.nonzero, &b.nonzero, meter)
}

#[cfg(feature = "prover")]
pub fn confirm_denominators(a: &[multi::Multi], b: &[multi::Multi], meter: &Meter) -> Checked<()> {
    for (these, those) in [(a, b), (b, a)] {
        for p in these.chunks(1) {
            let matches = those
                .chunks(1)
                .map(|q| multi::proportional(p, q, meter))
                .collect::<Checked<Vec<_>>>()?;
            require!(
                matches.contains(&true),
                "the proof is valid, but for a family with other denominators"
            );
        }
    }
    Ok(())
}
