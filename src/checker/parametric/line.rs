//! The cells of one line in parameter space, and the root counts at their samples.

use num_traits::Zero;

use super::family::Family;
use super::multi::{self, Multi};
use super::real_roots::{self, Dense};
use crate::certificate::{Cell, CountVerdict, LineProof, Numeral, Point};
use crate::checker::limits::{MAX_COEFFICIENTS, MAX_FACTORS, within};
use crate::checker::number::{self, Fraction};
use crate::checker::{Checked, Meter, count, require};

pub fn read_polynomials(list: &[Vec<Numeral>]) -> Checked<Vec<Dense>> {
    within(list.len() as u128, MAX_FACTORS as u128, "polynomials")?;
    list.iter().map(|descending| read_polynomial(descending)).collect()
}

pub fn read_polynomial(descending: &[Numeral]) -> Checked<Dense> {
    within(descending.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
    let f = descending.iter().rev().map(number::integer).collect::<Checked<Dense>>()?;
    require!(
        f.len() > 1 && !f[f.len() - 1].is_zero(),
        "a listed polynomial is constant or starts with zero"
    );
    Ok(f)
}

pub fn as_factors(polynomials: &[Dense]) -> Vec<Multi> {
    polynomials.iter().map(|f| Multi::univariate(f)).collect()
}

/// The line is that of the last parameter, with the others at `fixed`.
pub fn check(
    family: &Family,
    fixed: &[Fraction],
    polynomials: &[Dense],
    (points, cells): (&[Point<Numeral>], &[Cell<Numeral>]),
    proof: &LineProof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    require!(proof.counts.len() == cells.len(), "there is not one count for each cell");
    let samples = real_roots::check(
        polynomials,
        points,
        &proof.cuts,
        cells.iter().map(|cell| &cell.sample),
        meter,
    )?;
    for (index, ((cell, sample), stages)) in
        cells.iter().zip(samples).zip(&proof.counts).enumerate()
    {
        let member = multi::values(&family.characteristic, &[fixed, &[sample]].concat(), meter)?;
        let check = || {
            let proved = count::prove(member, &family.region, stages, meter)?;
            // The Jordan blocks of a matrix may change within a cell.
            let is_open = family.matrix.is_some() && proved.hinges_on_repetition();
            let verdict = if is_open { CountVerdict::NotStable } else { proved.verdict() };
            count::require_claim((proved.roots, verdict), (cell.roots, cell.verdict))
        };
        check().map_err(|r| r.at("cell", index))?;
    }
    Ok(())
}
