//! The inequalities for a system in two variables.

use super::system::System;
use crate::certificate::{Criterion, Numeral, Region, Residual, Splitting};
use crate::checker::number::real;
use crate::checker::parametric::criteria::{self, JuryTable};
use crate::checker::parametric::family::{self, Family};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::{Checked, Meter, Rejection, require};

/// With the residual, if there is one, these are all positive exactly where the member is stable.
pub fn inequalities(
    system: &System,
    criteria: [Criterion; 2],
    splitting: Option<&Splitting<Numeral>>,
    residual: Option<&Residual<Numeral>>,
    meter: &Meter,
) -> Checked<Vec<Multi>> {
    let (count, over, along) = (system.first, system.first, system.first + 1);
    require!(*system.region(along) != Region::Hurwitz, "the second variable is not discrete");
    let family = |system: &System, variable: usize, nonzero: &[Multi]| {
        Ok(Family {
            matrix: None,
            count,
            characteristic: system.coefficients(variable, meter)?,
            nonzero: nonzero.to_vec(),
            region: system.region(variable).clone(),
        })
    };
    // The second variable at the centre of its forbidden set, and the first at ω = 0.
    let [u, v] = if *system.region(along) == Region::Schur { [1, 0] } else { [0, 1] }.map(real);
    let swept = system.on_boundary(over, 1, meter)?;
    let mut list = criteria::inequalities(
        &family(&system.fixed(along, u, v, meter)?, over, &system.nonzero)?,
        criteria[0],
        meter,
    )?;
    list.extend(criteria::inequalities(
        &family(&swept.fixed(over, real(0), real(1), meter)?, along, &[])?,
        criteria[1],
        meter,
    )?);

    let (n, mut table) =
        (system.degrees[along], JuryTable::new(family(&swept, along, &[])?.on_circle(meter)?));
    let mut pivot = Multi::constant(1);
    for k in 1..=n {
        pivot = table.row(k, meter)?[n - k].clone();
        if pivot.is_zero() {
            require!(
                splitting.is_none() && residual.is_none(),
                "no member is stable, so nothing is left to state"
            );
            return Ok(vec![Multi::constant(-1)]);
        }
    }
    let mut last = pivot.coefficients_in(over, meter)?;
    last.resize(2 * system.degrees[over] * n + 1, Multi::default());
    list.extend([last[0].clone(), last[last.len() - 1].clone()]);

    let in_square = || {
        require!(last.iter().skip(1).step_by(2).all(Multi::is_zero), "the resultant is not even");
        Ok(last.iter().step_by(2).cloned().collect::<Vec<_>>())
    };
    match (splitting, residual) {
        (Some(Splitting { factors, powers }), None) => {
            let factors = family::integral(factors, count + 1)?;
            multi::require_factors(
                &Multi::from_coefficients(&in_square()?, over),
                &factors,
                powers,
                meter,
            )?;
            for &[index, _] in powers {
                match &factors[index].coefficients_in(over, meter)?[..] {
                    [_] => {}
                    [constant, slope] => list.push(constant.times(slope, meter)?),
                    _ => return Err(Rejection::new("a factor is not linear")),
                }
            }
        }
        (None, Some(Residual { folded, polynomial })) => {
            let expected = if *folded {
                family::substitute(&in_square()?, [1, -1].map(real), [1, 1].map(real), meter)?
            } else {
                last
            };
            let (expected, claimed) = (
                [Multi::from_coefficients(&expected, over)],
                family::gaussian(std::slice::from_ref(polynomial), count + 1)?,
            );
            require!(
                claimed[0].is_real()
                    && multi::proportional(&expected, &claimed, meter)?
                    && expected[0].lead_sign() == claimed[0].lead_sign(),
                "the residual is not a positive multiple of the resultant"
            );
        }
        _ => return Err(Rejection::new("the resultant is neither split nor stated, or is both")),
    }
    Ok(if list.iter().any(Multi::is_zero) { vec![Multi::constant(-1)] } else { list })
}
