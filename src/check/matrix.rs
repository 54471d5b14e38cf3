//! The eigenvalues of a state matrix A = M/d (`proofs/matrices.md`).
//!
//! Where no eigenvalue is outside, let g have each repeated boundary eigenvalue as a simple root.
//! These are semisimple exactly when the kernel of g(A) has their multiplicity as its dimension.

use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;

use crate::algebra::characteristic::{dot, kernel, multimodular, times_powers};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::{gcd, square_free_factors};
use crate::algebra::ring::{Ring, Scalar};
use crate::certificate::{Blocks, CountVerdict, Jordan, Spectrum};
use crate::count::count_auto;
use crate::model::answer::Count;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::number::{self, Number};
use crate::model::region::{Region, substituted};
use crate::model::system::StateMatrix;

/// Ascending coefficients.
pub struct Characteristic {
    /// det(x·I - M).
    of_integers: Vec<GaussianInteger>,
    /// det(d·x·I - M), whose roots are the eigenvalues of A.
    pub tested: Vec<GaussianInteger>,
}

impl Characteristic {
    pub fn of(matrix: &StateMatrix, budget: &Budget) -> Work<Self> {
        budget.report("the characteristic polynomial".to_owned());
        let of_integers = multimodular(&matrix.rows, budget)?;
        let tested = times_powers(
            of_integers.iter(),
            &GaussianInteger::from_integer(matrix.denominator.clone()),
        );
        Ok(Self { of_integers, tested })
    }

    /// The verdict on the matrix, from the count of `tested`.
    pub fn conclude(
        self,
        matrix: &StateMatrix,
        count: &Count,
        region: &Region,
        budget: &Budget,
    ) -> Work<(CountVerdict, Spectrum<Number>)> {
        let jordan = match (
            count.hinges_on_repetition(),
            region.is_standard() && matrix.rows.iter().flatten().all(Scalar::is_real),
        ) {
            (false, _) => None,
            (true, true) => {
                Some(jordan::<malachite::Integer>(matrix, &self.tested, region, budget)?)
            }
            (true, false) => Some(jordan::<GaussianInteger>(matrix, &self.tested, region, budget)?),
        };
        let is_semisimple =
            matches!(jordan, Some(Jordan { blocks: Blocks::Semisimple { .. }, .. }));
        let spectrum = Spectrum {
            characteristic: number::descending(&Poly::new(self.of_integers)),
            stages: count.stages.clone(),
            jordan,
        };
        Ok((if is_semisimple { CountVerdict::Marginal } else { count.verdict }, spectrum))
    }
}

fn product<T: Scalar>(a: &[Vec<T>], b: &[Vec<T>], budget: &Budget) -> Work<Vec<Vec<T>>> {
    let columns: Vec<Vec<T>> =
        (0..b.len()).map(|j| b.iter().map(|row| row[j].clone()).collect()).collect();
    a.iter().map(|row| budget.row(columns.len(), |j| dot(row, &columns[j]))).collect()
}

/// A polynomial whose roots are those of p, mirrored in the boundary if that is a line or a circle.
fn mirror_image(
    p: &[GaussianInteger],
    region: &Region,
    budget: &Budget,
) -> Work<Option<Vec<GaussianInteger>>> {
    let Some(piece) = region.only_curve() else { return Ok(None) };
    let map = piece.map().unwrap_or_else(|| vec![0.into(), 1.into()]);
    let [centre, size] = &map[..] else { return Ok(None) };
    let image = Poly::new(substituted(p, &map, budget)?);
    let mirror =
        if piece.is_continuous() { image.reflected().map(|_, c| c.conj()) } else { image.mirror() };
    let shrinking = GaussianRational::from((&size.real).reciprocal());
    substituted(mirror.coefficients(), &[-(centre * &shrinking), shrinking], budget).map(Some)
}

fn jordan<T: Scalar>(
    matrix: &StateMatrix,
    tested: &[GaussianInteger],
    region: &Region,
    budget: &Budget,
) -> Work<Jordan<Number>> {
    budget.report("the Jordan blocks on the boundary".to_owned());
    let narrow = |list: &[GaussianInteger]| {
        list.iter().map(|c| T::from_parts(c.real.clone(), c.imaginary.clone())).collect::<Vec<T>>()
    };
    let p = Poly::new(narrow(tested)).primitive().0;
    let mirror = mirror_image(tested, region, budget)?
        .map_or_else(|| p.clone(), |mirror| Poly::new(narrow(&mirror)));
    let (mut g, mut multiplicity) = (Poly::<T>::small(&[1]), 0);
    for (factor, power) in square_free_factors(gcd(&p, &mirror, budget)?.0, budget)?
        .into_iter()
        .filter(|(_, power)| *power > 1)
    {
        multiplicity += factor.degree() * power;
        g = g.times(&factor);
    }

    let Count { roots, stages, .. } = count_auto(
        &g.coefficients().iter().map(Scalar::to_gaussian).collect::<Vec<_>>(),
        region,
        budget,
    )?;
    if roots.inside > 0 {
        return Err(Stop::Undecided(format!(
            "the matrix is not stable, and with repeated eigenvalues both inside {region} and on its boundary, marginal is not told from unstable"
        )));
    }

    let rows: Vec<Vec<T>> = matrix.rows.iter().map(|row| narrow(row)).collect();
    let mut value = vec![vec![T::zero(); rows.len()]; rows.len()];
    for c in
        times_powers(g.coefficients().iter().rev(), &T::from_integer(matrix.denominator.clone()))
    {
        value = product(&rows, &value, budget)?;
        value.iter_mut().enumerate().for_each(|(i, row)| row[i] = row[i].clone().plus(&c));
    }
    let written = |vector: &Vec<T>| vector.iter().map(number::complex).collect();
    let vectors = kernel(value.clone(), budget)?;
    let blocks = if vectors.len() == multiplicity {
        Blocks::Semisimple { vectors: vectors.iter().map(written).collect() }
    } else {
        let generalized = kernel(product(&value, &value, budget)?, budget)?;
        let vector =
            generalized.iter().find(|vector| value.iter().any(|row| !dot(row, vector).is_zero()));
        Blocks::Defective {
            vector: written(
                vector.ok_or_else(|| Stop::Undecided("no Jordan chain was found".to_owned()))?,
            ),
        }
    };
    Ok(Jordan { factor: number::descending(&g), stages, blocks })
}
