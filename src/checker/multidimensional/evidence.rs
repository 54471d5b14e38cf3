//! The rules that decide one system in several variables.

use num_bigint::BigInt;
use num_traits::Zero;

use super::cover;
use super::system::System;
use crate::certificate::{
    CountVerdict, Counted, Evidence, Numeral, Region, Roots, Stage, Sweep, Terms,
};
use crate::checker::count::{self, Boundary};
use crate::checker::limits::{MAX_COEFFICIENTS, within};
use crate::checker::number::{self, Gaussian, fraction, magnitude, real};
use crate::checker::parametric::elimination::require_resultant;
use crate::checker::parametric::multi::Multi;
use crate::checker::parametric::{family, line, real_roots, walls};
use crate::checker::poly::Poly;
use crate::checker::rules::turned;
use crate::checker::{Checked, Meter, require};

/// Whether the evidence shows stability or its failure. No parameter is left in the polynomial.
pub fn decide(system: &System, evidence: &Evidence<Numeral>, meter: &Meter) -> Checked<bool> {
    match evidence {
        Evidence::Inverse { terms, scale } => inverse(system, terms, scale, meter).map(|()| true),
        Evidence::Resultant { slices, sweep, stages } => {
            require_stable_slices(system, slices, meter)?;
            require!(last_polynomial(system, sweep, meter)?.1, "the resultant is zero at infinity");
            let kind = if *system.region(system.variable(sweep.over)?) == Region::Hurwitz {
                Boundary::Line
            } else {
                Boundary::Circle
            };
            require!(
                count::replay(Poly::read(&sweep.last)?, kind, stages, meter)?.boundary == 0,
                "the last polynomial has a root on the boundary"
            );
            Ok(true)
        }
        Evidence::Cover { slices, steps } => {
            require_stable_slices(system, slices, meter)?;
            cover::cover(system, steps, meter).map(|()| true)
        }
        Evidence::Slice { along, at, count } => {
            slice(system, system.variable(*along)?, at, count.as_ref(), meter).map(|()| false)
        }
        Evidence::Contact { sweep, factor, lower, upper } => {
            let factor = line::read_polynomial(factor)?;
            real_roots::require_root(&factor, &fraction(lower)?, &fraction(upper)?, meter)?;
            require!(
                last_polynomial(system, sweep, meter)?
                    .0
                    .over(&Multi::univariate(&factor), meter)?
                    .is_some(),
                "the factor does not divide the resultant"
            );
            Ok(false)
        }
    }
}

fn inverse(system: &System, terms: &Terms<Numeral>, scale: &Numeral, meter: &Meter) -> Checked<()> {
    // Each variable is mapped so that its closed forbidden set is the closed unit disc.
    let mut d = system.clone();
    for v in system.variables() {
        d = match system.region(v) {
            Region::Outside => d,
            Region::Schur => d.with_coefficients(
                v,
                &d.coefficients(v, meter)?.into_iter().rev().collect::<Vec<_>>(),
            ),
            _ => d.mapped(v, [1, -1].map(real), [1, 1].map(real), meter)?,
        };
    }
    let (q, scale) = (
        family::gaussian(std::slice::from_ref(terms), system.degrees.len())?,
        number::positive(scale)?,
    );
    let residual = d.poly.times(&q[0], meter)?.plus(&Multi::constant(-&scale));
    require!(
        residual.terms().map(|(_, c)| magnitude(c)).sum::<BigInt>() < scale,
        "the product is not close enough to a constant"
    );
    Ok(())
}

/// The ascending coefficients in one variable, with each other one at its point of `at`.
fn slice_at(
    system: &System,
    along: usize,
    at: &[[Numeral; 2]],
    meter: &Meter,
) -> Checked<Vec<Gaussian>> {
    require!(
        at.len() + 1 == system.variables().len(),
        "there is not one point for each other variable"
    );
    let mut others = system.variables().filter(|&v| v != along).zip(at);
    let slice =
        others.try_fold(system.clone(), |rest, (v, point)| rest.at_boundary(v, point, meter))?;
    Ok(slice.coefficients(along, meter)?.iter().map(Multi::lead).collect())
}

fn slice(
    system: &System,
    along: usize,
    at: &[[Numeral; 2]],
    count: Option<&Counted<Numeral>>,
    meter: &Meter,
) -> Checked<()> {
    let coefficients = slice_at(system, along, at, meter)?;
    let Some(Counted { roots, verdict, stages }) = count else {
        require!(coefficients.iter().all(Zero::is_zero), "the slice is not zero");
        return Ok(());
    };
    require!(*verdict != CountVerdict::Stable, "a stable slice refutes nothing");
    count::check(coefficients, system.region(along), (*roots, *verdict), stages, meter)
}

/// The slice along each variable, with the others at ω = 0.
fn require_stable_slices(
    system: &System,
    slices: &[Vec<Stage<Numeral>>],
    meter: &Meter,
) -> Checked<()> {
    require!(slices.len() == system.variables().len(), "there is not one slice for each variable");
    let origin = vec![["0", "1"].map(|digits| Numeral(digits.to_owned())); slices.len() - 1];
    for (v, stages) in system.variables().zip(slices) {
        let all_inside = Roots { inside: system.degrees[v], boundary: 0, outside: 0 };
        count::check(
            slice_at(system, v, &origin, meter)?,
            system.region(v),
            (all_inside, CountVerdict::Stable),
            stages,
            meter,
        )
        .map_err(|r| r.at("slice", v - system.first))?;
    }
    Ok(())
}

/// Two real lists whose resultant is zero exactly where the slice is critical. In their
/// coefficients ω has the index `omega`, and the parameters below it keep theirs.
pub fn critical_pair(
    system: &System,
    [over, along]: [usize; 2],
    doubled: bool,
    omega: usize,
    meter: &Meter,
) -> Checked<[Vec<Multi>; 2]> {
    let rename = |c: &Multi| Ok(Multi::from_coefficients(&c.coefficients_in(over, meter)?, omega));
    let q = system
        .on_boundary(over, 1, meter)?
        .line_form(along, meter)?
        .iter()
        .map(rename)
        .collect::<Checked<Vec<_>>>()?;
    if !doubled {
        return Ok(walls::on_axis(&q));
    }
    Ok(walls::even_and_odd(&family::product(
        &q,
        &q.iter().map(Multi::conj).collect::<Vec<_>>(),
        meter,
    )?))
}

/// The resultant as a polynomial in ω, and whether it has its full degree.
fn last_polynomial(
    system: &System,
    sweep: &Sweep<Numeral>,
    meter: &Meter,
) -> Checked<(Multi, bool)> {
    let (over, along) = (system.variable(sweep.over)?, system.variable(sweep.along)?);
    require!(
        over != along
            && system.degrees[along] > 0
            && system.variables().all(|v| v == over || v == along || system.degrees[v] == 0),
        "the sweep does not cover the variables"
    );
    within(sweep.last.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
    let last = sweep.last.iter().rev().map(number::gaussian).collect::<Checked<Vec<_>>>()?;
    require!(!last.is_empty(), "the last polynomial is empty");
    let on_axis = if *system.region(over) == Region::Hurwitz {
        Poly::new(last)
    } else {
        let degree = last.len() - 1;
        Poly::new(last).substitute(degree, &[1, 1], &[1, -1], meter)?
    };
    let in_omega = on_axis.map(|k, c| turned(c, k));
    let in_omega = in_omega.scaled(&in_omega.lead().conj(), meter)?;
    require!(in_omega.is_real(), "the last polynomial is not real on the boundary");
    let claimed = [Multi::univariate(
        &in_omega.coefficients().iter().map(|c| c.re.clone()).collect::<Vec<_>>(),
    )];

    let [a, b] = critical_pair(system, [over, along], sweep.doubled, 0, meter)?;
    require_resultant(&a, &b, &claimed, &vec![[0, 1]], meter)?;
    let full_degree =
        (a.len() + b.len() - 2) * system.degrees[over] * (1 + usize::from(sweep.doubled));
    let [claimed] = claimed;
    Ok((claimed, in_omega.degree() == full_degree))
}
