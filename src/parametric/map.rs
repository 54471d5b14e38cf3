//! `map`: the open cells of a cylindrical decomposition of the plane of two parameters.
//!
//! Between the real roots of the boundaries' leading coefficients, discriminants and resultants,
//! their curves neither meet nor escape. So one vertical line shows every cell of a strip
//! (`proofs/parameters.md`).

use super::line::{Line, with_small_factors};
use super::walls::Walls;
use crate::algebra::basis::{self, coprime_basis};
use crate::algebra::evaluate::slice;
use crate::algebra::resultant::resultant;
use crate::algebra::sparse::Sparse;
use crate::certificate::{self, Claim, Problem, Proof};
use crate::input::Input;
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::map::{Cell, Curve, Map, Strip};
use crate::model::number::{Number, descending_real, integral_terms};
use crate::model::options::Options;
use crate::model::proof::unchecked;
use crate::model::real::Digits;

pub fn map(input: Input, options: &Options) -> Result<Map, Error> {
    let (budget, digits) = (&Budget::of(options), Digits::of(options)?);
    let subject = super::read(input, options, Some(2), budget)?;
    let walls = Walls::find(&subject, budget)?;
    let boundaries = walls.basis(budget)?;
    let projections = project(&boundaries, budget)?;
    let (factors, polynomials) = with_small_factors(&coprime_basis(&projections, budget)?, budget)?;
    let mut base = Line::cut_by(&polynomials, budget)?;
    let ends = base.reals(digits, budget)?;

    let (mut strips, mut claimed, mut proofs) = (Vec::new(), Vec::new(), Vec::new());
    for (k, sample) in base.samples().into_iter().enumerate() {
        let mut line = Line::cut_by(
            &boundaries.iter().map(|boundary| slice(boundary, &sample)).collect::<Vec<_>>(),
            budget,
        )?;
        line.tighten(budget)?;
        let (cells, proof) = line.count(&subject, std::slice::from_ref(&sample), budget)?;
        let curve = |(place, (boundary, _)): (usize, &(usize, _))| Curve {
            boundary: *boundary,
            root: line.points[..place].iter().filter(|below| below.0 == *boundary).count(),
        };
        strips.push(Strip {
            from: k.checked_sub(1).map(|before| ends[before].clone()),
            to: ends.get(k).cloned(),
            sample: sample.clone(),
            curves: line.points.iter().enumerate().map(curve).collect(),
            cells: cells
                .iter()
                .map(|cell| Cell {
                    sample: cell.sample.0.clone(),
                    roots: cell.roots,
                    verdict: cell.verdict,
                })
                .collect(),
        });
        claimed.push(certificate::Strip {
            sample: Number(sample),
            points: line.claimed_points(),
            cells,
        });
        proofs.push(proof);
    }

    let certificate = unchecked(
        Problem::Map { family: subject.to_certificate() },
        Claim::Map {
            boundaries: integral_terms(&boundaries, 2),
            polynomials: polynomials.iter().map(descending_real).collect(),
            points: base.claimed_points(),
            strips: claimed,
        },
        Proof::Map {
            walls: walls.factored(&boundaries, budget)?.certificate,
            projections: projections
                .iter()
                .map(|p| basis::powers(p, &factors, budget))
                .collect::<Work<_>>()?,
            cuts: base.cuts,
            strips: proofs,
        },
    );
    Ok(Map { subject, boundaries, strips, timeout: options.timeout, certificate })
}

/// In the order of the certificate format.
pub fn project(boundaries: &[Sparse], budget: &Budget) -> Work<Vec<Sparse>> {
    let (mut projections, mut curves) = (Vec::new(), Vec::new());
    for f in boundaries.iter().map(|boundary| boundary.in_variable(1)) {
        projections.push(f.lead());
        if f.degree() > 0 {
            for other in [&f.derivative()].into_iter().chain(&curves) {
                projections.push(resultant(f.coefficients(), other.coefficients(), budget)?);
            }
            curves.push(f);
        }
    }
    Ok(projections)
}
