//! The roots of a product, from those of its sections (`proofs/cascades.md`).

use num_traits::Zero;

use super::limits::{MAX_COEFFICIENTS, within};
use super::number::Gaussian;
use super::poly::Poly;
use super::{Checked, Meter, count, problem, require};
use crate::certificate::{Complex, CountVerdict, Finding, Numeral, Region, Roots, Stage};

/// Ascending coefficients, not all zero, for each of at least one section.
pub fn read(sections: &[Vec<Complex<Numeral>>], meter: &Meter) -> Checked<Vec<Vec<Gaussian>>> {
    require!(!sections.is_empty(), "there is no section");
    let total: usize = sections.iter().map(Vec::len).sum();
    within(total as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
    let mut held = 0;
    let section = |descending: &Vec<Complex<Numeral>>| {
        let coefficients = problem::cleared(&problem::read(descending)?, meter)?;
        require!(!coefficients.iter().all(Zero::is_zero), "a section is zero");
        held += coefficients.iter().map(super::number::words).sum::<u128>();
        meter.afford(0, held)?;
        Ok(coefficients)
    };
    sections.iter().map(section).collect()
}

/// With the sum of the formal degrees.
pub fn product<'a>(
    sections: impl IntoIterator<Item = &'a Vec<Gaussian>>,
    meter: &Meter,
) -> Checked<Vec<Gaussian>> {
    let (mut product, mut degree) = (Poly::small(&[1]), 0);
    for section in sections {
        product = Poly::new(section.clone()).times(&product, meter)?;
        degree += section.len() - 1;
    }
    Ok((0..=degree).map(|k| product.at(k)).collect())
}

pub fn prove(
    sections: &[Vec<Gaussian>],
    region: &Region,
    findings: &[Finding],
    stages: &[Vec<Stage<Numeral>>],
    shared: Option<&[Stage<Numeral>]>,
    meter: &Meter,
) -> Checked<(Roots, CountVerdict)> {
    require!(
        findings.len() == sections.len() && stages.len() == sections.len(),
        "there is not one count for each section"
    );
    let (mut total, mut marginal) = (Roots { inside: 0, boundary: 0, outside: 0 }, Vec::new());
    for (index, ((section, finding), stages)) in
        sections.iter().zip(findings).zip(stages).enumerate()
    {
        count::check(section.clone(), region, (finding.roots, finding.verdict), stages, meter)
            .map_err(|r| r.at("section", index))?;
        total.inside += finding.roots.inside;
        total.boundary += finding.roots.boundary;
        total.outside += finding.roots.outside;
        marginal.extend(Some(section).filter(|_| finding.verdict == CountVerdict::Marginal));
    }
    let is_unstable = findings.iter().any(|finding| finding.verdict == CountVerdict::Unstable);
    require!(
        shared.is_some() == (!is_unstable && marginal.len() > 1),
        "`shared` is needed exactly when two marginal sections could share a root"
    );
    let verdict = match shared {
        Some(stages) => count::prove(product(marginal, meter)?, region, stages, meter)?.verdict(),
        None if is_unstable => CountVerdict::Unstable,
        None if marginal.is_empty() => CountVerdict::Stable,
        None => CountVerdict::Marginal,
    };
    Ok((total, verdict))
}
