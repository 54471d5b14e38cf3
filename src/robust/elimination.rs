//! One or two parameters in a tangency, decided by eliminating the frequency (`proofs/robust.md`).
//!
//! The members that are not stable are bounded by the zeros of the guardians. A zero set in the
//! square meets a side, or spans a strip between the roots of its projection, or is a set of
//! isolated singular points.

use malachite::{Integer, Rational};

use super::body::segment;
use super::chart::Chart;
use super::hunt::Hunt;
use super::pulled::Pulled;
use super::tiling::{Cell, attempt, tensor};
use crate::algebra::basis::{self, coprime_basis};
use crate::algebra::dense::Poly;
use crate::algebra::evaluate::composed;
use crate::algebra::real::{Root, roots_within, samples_between};
use crate::algebra::resultant::resultant;
use crate::algebra::ring::{Ring, Scalar};
use crate::algebra::sparse::Sparse;
use crate::algebra::sparse_gcd::gcd_of_all;
use crate::certificate::{Charted, Clearance};
use crate::model::budget::{Budget, Work};
use crate::model::limits::MAX_BOXES;
use crate::model::number::{Number, descending_real, integral_terms};
use crate::parametric::map::project;

/// Two singular points may lie on one line a + c·b = θ, but not for all of these c.
const SHEARS: [i64; 4] = [0, 1, 3, 7];

fn guardians(family: &Pulled, plane: &[Sparse], budget: &Budget) -> Work<Vec<Sparse>> {
    family.tracks.iter().map(|track| track.composed(plane, budget)?.guardian(budget)).collect()
}

/// Looks for a member that is not stable on a map of the unit square.
pub fn search(plane: &[Sparse], hunt: &mut Hunt) -> Work<()> {
    let (budget, [zero, one]) = (hunt.budget, [0, 1].map(Rational::from));
    if !hunt.wants_witness() {
        return Ok(());
    }
    for height in [&zero, &one] {
        hunt.try_curve(composed(
            plane,
            &segment(&[zero.clone(), height.clone()], &[one.clone(), height.clone()]),
            budget,
        )?)?;
    }
    let guardians = guardians(hunt.family, plane, budget)?;
    let sides = Sparse::variable(1).times(&Sparse::variable(1).minus(&Sparse::one()));
    let boundaries =
        coprime_basis(guardians.iter().chain([&sides]).filter(|p| !p.is_zero()), budget)?;
    let projections: Vec<Poly<Integer>> =
        project(&boundaries, budget)?.iter().map(|p| p.to_dense(0)).collect();
    let inner = samples_between(
        &roots_within(&projections, &zero, Some(&one), budget)?,
        &zero,
        Some(&one),
        budget,
    )?;
    for a in [zero.clone(), one.clone()].into_iter().chain(inner) {
        hunt.try_curve(composed(
            plane,
            &segment(&[a.clone(), zero.clone()], &[a, one.clone()]),
            budget,
        )?)?;
    }
    for (boundary, shear) in
        SHEARS.iter().flat_map(|shear| boundaries.iter().map(move |boundary| (boundary, shear)))
    {
        let divides = |guardian: &Sparse| guardian.clone().checked_over(boundary).is_some();
        if let (Some(track), None) = (guardians.iter().position(divides), &hunt.found)
            && let Some((point, theta)) = singular_point(boundary, *shear, budget)?
        {
            hunt.offer(Some(hunt.family.member_on(
                &composed(plane, &point, budget)?,
                theta,
                track,
                budget,
            )?));
        }
    }
    Ok(())
}

/// The primitive remainder sequence of f and f′, from f′ down. Where f has one repeated root, the
/// greatest common divisor of the two is one of these, and a power of a linear polynomial.
fn remainders(f: Poly<Sparse>, budget: &Budget) -> Work<Vec<Poly<Sparse>>> {
    let (mut lower, mut upper, mut all) = (f.derivative(), f, Vec::new());
    while lower.degree() > 0 {
        while !upper.is_below(&lower) {
            budget.poll()?;
            let cancelling =
                lower.scaled(&upper.lead()).times_power(upper.degree() - lower.degree());
            upper = upper.scaled(&lower.lead()).minus(&cancelling);
        }
        let content = crate::algebra::ring::content(
            upper.coefficients().iter().flat_map(|c| c.terms().map(|(_, value)| value)),
        );
        let common = gcd_of_all(upper.coefficients().to_vec(), budget)?
            .times(&Sparse::from_integer(content));
        all.push(lower.clone());
        (upper, lower) = (lower, upper.over(&common));
    }
    Ok(all)
}

/// A zero of B(a, b) in the unit square at which B(θ - shear·b, b) has a repeated root in b, as two
/// numerators and a denominator that are polynomials in θ.
fn singular_point(
    boundary: &Sparse,
    shear: i64,
    budget: &Budget,
) -> Work<Option<(Vec<Sparse>, Root)>> {
    let (theta, b, shear) = (Sparse::variable(0), Sparse::variable(1), Sparse::small(shear));
    let map = [theta.clone().minus(&shear.times(&b)), b, Sparse::one()];
    let f = composed(std::slice::from_ref(boundary), &map, budget)?[0].in_variable(1);
    if f.degree() < 2 {
        return Ok(None);
    }
    let discriminant =
        resultant(f.coefficients(), f.derivative().coefficients(), budget)?.to_dense(0);
    let reach = Rational::from(shear.to_dense(0).at(0) + Integer::one());
    let roots = roots_within(&[discriminant], &0.into(), Some(&reach), budget)?;
    let chain = if roots.is_empty() { Vec::new() } else { remainders(f, budget)? };
    for (_, mut root) in roots {
        for g in chain.iter().rev() {
            let mut sign = |p: &Sparse| root.sign_of(&p.to_dense(0), budget);
            let orientation = Sparse::small(sign(&g.lead())?);
            let denominator = g.lead().times(&Sparse::small(g.degree() as i64)).times(&orientation);
            let b = g.at(g.degree() - 1).times(&orientation).negated();
            let point =
                vec![theta.times(&denominator).minus(&shear.times(&b)), b, denominator.clone()];
            let mut is_in_square = !orientation.is_zero();
            for numerator in &point[..2] {
                is_in_square = is_in_square
                    && sign(numerator)? >= 0
                    && sign(&denominator.clone().minus(numerator))? >= 0;
            }
            if is_in_square
                && sign(&composed(std::slice::from_ref(boundary), &point, budget)?[0])? == 0
            {
                let root = root.simplified(budget)?;
                return Ok(Some((reduced(&point, &root.poly), root)));
            }
        }
    }
    Ok(None)
}

/// Polynomials of lower degree than f, with a positive multiple of the same values at its roots.
fn reduced(list: &[Sparse], f: &Poly<Integer>) -> Vec<Sparse> {
    let mut list: Vec<Poly<Integer>> = list.iter().map(|p| p.to_dense(0)).collect();
    for power in (f.degree()..=list.iter().map(Poly::degree).max().unwrap_or(0)).rev() {
        list.iter_mut().for_each(|p| {
            *p = p.scaled(&f.lead()).minus(&f.scaled(&p.at(power)).times_power(power - f.degree()))
        });
    }
    let common = crate::algebra::ring::content(list.iter().flat_map(Poly::coefficients));
    list.into_iter().map(|p| Sparse::from_dense(&p.over(&common), 0)).collect()
}

/// That B(a, b) has no zero in the unit square.
fn clearance(boundary: &Sparse, hunt: &Hunt) -> Work<Option<Clearance<Number>>> {
    let (budget, in_b) = (hunt.budget, boundary.in_variable(1));
    let tensor = |p: &Sparse| tensor(std::slice::from_ref(p), 2, &1.into());
    let (mut cells, mut discriminant) = (vec![Cell::whole(tensor(&in_b.at(0))?, None)], None);
    if in_b.degree() > 0 {
        for side in [in_b.value(&Sparse::one()), boundary.in_variable(0).at(0)] {
            cells.push(Cell::whole(tensor(&side)?, None));
        }
        let eliminated =
            resultant(in_b.coefficients(), in_b.derivative().coefficients(), budget)?.primitive();
        let slope =
            Sparse::from_coefficients(in_b.derivative().coefficients(), 1).map(|c| c.turned(1));
        cells.push(Cell::whole(tensor(&slope.plus(boundary))?, Some(tensor(&eliminated)?)));
        discriminant = Some(descending_real(&eliminated.to_dense(0)));
    }
    let (depth, mut tilings) = (if hunt.wants_witness() { 2048 } else { 64 }, Vec::new());
    for cell in cells {
        let Some(tiles) = attempt(cell, 0, depth, hunt.patience, budget)? else { return Ok(None) };
        tilings.push(tiles);
    }
    Ok(Some(Clearance { tilings, discriminant }))
}

/// That B(a) has no zero with a ≥ 0, and if `is_two_sided` none with a ≤ 0.
fn ray_clearance(
    boundary: &Sparse,
    is_two_sided: bool,
    budget: &Budget,
) -> Work<Option<Clearance<Number>>> {
    let (f, mut tilings) = (boundary.to_dense(0), Vec::new());
    for side in [f.clone()].into_iter().chain(is_two_sided.then(|| f.reflected())) {
        if !roots_within(std::slice::from_ref(&side), &0.into(), None, budget)?.is_empty() {
            return Ok(None);
        }
        let form: Vec<Sparse> =
            side.into_coefficients().into_iter().map(Sparse::from_integer).collect();
        let Some(tiles) =
            attempt(Cell::whole(tensor(&form, 0, &1.into())?, None), 0, 2048, MAX_BOXES, budget)?
        else {
            return Ok(None);
        };
        tilings.push(tiles);
    }
    Ok(Some(Clearance { tilings, discriminant: None }))
}

/// That no guardian is zero on the chart.
pub fn prove(family: &Pulled, chart: &Chart, hunt: &Hunt) -> Work<Option<Charted<Number>>> {
    prove_by(family, chart, |boundary| clearance(boundary, hunt), hunt.budget)
}

/// The same for a chart of one variable, continued without end.
pub fn prove_unbounded(
    family: &Pulled,
    chart: &Chart,
    budget: &Budget,
) -> Work<Option<Charted<Number>>> {
    prove_by(
        family,
        chart,
        |boundary| ray_clearance(boundary, family.body.is_centred, budget),
        budget,
    )
}

fn prove_by(
    family: &Pulled,
    chart: &Chart,
    clear: impl Fn(&Sparse) -> Work<Option<Clearance<Number>>>,
    budget: &Budget,
) -> Work<Option<Charted<Number>>> {
    let guardians = guardians(family, &chart.map, budget)?;
    if guardians.iter().any(Ring::is_zero) {
        return Ok(None);
    }
    let boundaries = coprime_basis(&guardians, budget)?;
    let Some(clearances) = boundaries
        .iter()
        .map(|boundary| clear(boundary).transpose())
        .collect::<Option<Work<_>>>()
        .transpose()?
    else {
        return Ok(None);
    };
    let powers = guardians
        .iter()
        .map(|guardian| basis::powers(guardian, &boundaries, budget))
        .collect::<Work<_>>()?;
    Ok(Some(Charted::Elimination {
        boundaries: integral_terms(&boundaries, 2),
        powers,
        clearances,
    }))
}
