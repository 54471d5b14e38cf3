//! Claims about systems in several variables (`proofs/multidimensional.md`).

mod conditions;
pub mod cover;
mod evidence;
mod range;
mod system;

pub use system::formal_degrees;

use super::parametric::range::{intervals, pieces_within};
use super::parametric::{family, line, real_roots};
use super::{Checked, Meter, Rejection, require};
use crate::certificate::{Claim, Numeral, Problem, Proof};
use system::System;

pub fn check(
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    match (problem, claim, proof) {
        (
            Problem::Multidimensional { system },
            Claim::Multidimensional { stable },
            Proof::Multidimensional { evidence },
        ) => {
            require!(
                system.parameters.is_empty() && system.nonzero.is_empty(),
                "the system has parameters"
            );
            require!(
                evidence::decide(&System::read(system, meter)?, evidence, meter)? == *stable,
                "the evidence is for the opposite claim"
            );
            Ok(())
        }
        (
            Problem::MultidimensionalRange { system, domain },
            Claim::MultidimensionalRange { intervals: claimed, polynomials, points, cells },
            Proof::MultidimensionalRange { contacts, nonzero, cuts, cells: evidence, gaps },
        ) => {
            require!(system.parameters.len() == 1, "a range has one parameter");
            let (system, polynomials) =
                (System::read_bivariate(system, meter)?, line::read_polynomials(polynomials)?);
            let range =
                range::Range::new(&system, &polynomials, contacts.as_ref(), nonzero, meter)?;
            let samples = real_roots::check(
                &polynomials,
                points,
                cuts,
                cells.iter().map(|cell| &cell.sample),
                meter,
            )?;
            let within = pieces_within(points, domain.as_ref())?;
            let included = range.decide(points, cells, &samples, evidence, gaps, within)?;
            require!(
                intervals(points, &included, domain.as_ref())? == *claimed,
                "the intervals are not the proved stable set"
            );
            Ok(())
        }
        (
            Problem::MultidimensionalConditions { system },
            Claim::MultidimensionalConditions { factors, conditions, residual },
            Proof::MultidimensionalConditions { criteria, splitting, powers, definite },
        ) => {
            let system = System::read_bivariate(system, meter)?;
            let inequalities = conditions::inequalities(
                &system,
                *criteria,
                splitting.as_ref(),
                residual.as_ref(),
                meter,
            )?;
            super::parametric::conditions::check(
                &inequalities,
                &family::integral(factors, system.first)?,
                powers,
                conditions,
                definite,
                meter,
            )
        }
        _ => Err(Rejection::new("the problem, the claim and the proof are of different kinds")),
    }
}

/// Confirms that two problems are about the same system.
#[cfg(feature = "prover")]
pub fn confirm_same(own: &Problem<Numeral>, other: &Problem<Numeral>) -> Checked<()> {
    use super::parametric::{confirm_denominators, multi::proportional};
    let meter = &Meter::default();
    let read = |problem: &Problem<Numeral>| match problem {
        Problem::Multidimensional { system }
        | Problem::MultidimensionalRange { system, .. }
        | Problem::MultidimensionalConditions { system } => {
            Ok((system.parameters.clone(), System::read(system, meter)?))
        }
        _ => Err(Rejection::new("the proof is valid, but about one variable")),
    };
    let ((names, a), (other_names, b)) = (read(own)?, read(other)?);
    let same_shape = names == other_names && a.degrees[a.first..] == b.degrees[b.first..];
    require!(
        same_shape && proportional(&[a.poly], &[b.poly], meter)?,
        "the proof is valid, but about another polynomial"
    );
    confirm_denominators(&a.nonzero, &b.nonzero, meter)
}
