//! `radius`: the distance to the nearest member that is not stable.

mod contact;
mod enclose;
mod exact;
mod polytope;
mod pose;

use malachite::Rational;

use super::member::Member;
use super::pulled::Pulled;

use crate::algebra::real::Root;
use crate::certificate::{Claim, Inertia, Proof};
use crate::input::Input;
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::number::Number;
use crate::model::options::Options;
use crate::model::proof::unchecked;
use crate::model::radius::{Nearest, Radius};
use crate::model::range::Cause;
use crate::model::real::{Digits, Real};
pub use exact::solve as solve_affine;
pub use pose::Posed;

/// The default for a radius that is only enclosed.
const ENCLOSED_DIGITS: u64 = 5;

pub struct Found {
    /// Absent if the radius is 0.
    pub below: Option<Inertia<Number>>,
    /// Absent if it is infinite.
    pub critical: Option<Critical>,
}

pub struct Critical {
    pub value: Real,
    /// The size that `below` is about.
    pub lower: Rational,
    /// At the size `value.upper`.
    pub family: Pulled,
    pub member: Member,
    pub cause: Option<Cause>,
    /// The index of the track that is zero, and its frequency there, if they are known exactly.
    pub contact: Option<(usize, Root)>,
}

pub fn radius(input: Input, options: &Options) -> Result<Radius, Error> {
    let budget = &Budget::of(options);
    solve(Posed::read(input, options, None, budget)?, options, budget)
}

pub fn solve(posed: Posed, options: &Options, budget: &Budget) -> Result<Radius, Error> {
    let digits = Digits::of(options)?;
    let (unit, centre) = (posed.at(&1.into(), budget)?, posed.at(&0.into(), budget)?);
    let found = match centre.refute_centre(budget)? {
        Some(member) => {
            let value = Real::algebraic(&mut Root::rational(0.into()), digits, budget)?;
            Found {
                below: None,
                critical: Some(Critical {
                    value,
                    lower: 0.into(),
                    family: centre,
                    member,
                    cause: None,
                    contact: None,
                }),
            }
        }
        None if unit.is_affine() => exact::solve(&posed, &unit, digits, budget)?,
        None if unit.body.rays().is_some() => {
            return Err(Error::input(
                "the radius within a cone is for families that are affine in their parameters, and real if the region has a damping sector",
            ));
        }
        None => enclose::solve(
            &posed,
            &unit,
            Digits { enclosure: options.digits.map_or(ENCLOSED_DIGITS, u64::from), ..digits },
            budget,
        )?,
    };
    Ok(conclude(posed, found, digits, budget)?)
}

fn conclude(
    posed: Posed,
    Found { below, critical }: Found,
    digits: Digits,
    budget: &Budget,
) -> Work<Radius> {
    let (mut nearest, mut refutation) = (None, None);
    if let Some(Critical { value, lower, family, member, cause, .. }) = critical {
        let is_moved = posed.centre.iter().any(|centre| *centre != 0);
        let changes =
            is_moved.then(|| member.offsets(&family, &posed.centre, digits, budget)).transpose()?;
        let (witness, proof) = member.into_witness(&family, digits, budget)?;
        let perturbation = changes.unwrap_or_else(|| witness.values.clone());
        (nearest, refutation) = (
            Some(Nearest { value, proved_below: lower, perturbation, witness, cause }),
            Some(proof),
        );
    }
    let claim = Claim::Radius {
        bounds: nearest.as_ref().map(|nearest| {
            [&nearest.proved_below, &nearest.value.upper].map(|end| Number(end.clone()))
        }),
        witness: nearest.as_ref().map(|nearest| nearest.witness.bounds()),
    };
    let certificate = unchecked(posed.to_problem(), claim, Proof::Radius { below, refutation });
    Ok(Radius { subject: posed.subject, norm: posed.norm, nearest, certificate })
}
