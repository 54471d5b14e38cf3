//! Characteristic polynomials and kernels of square matrices.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::CeilingSqrt;
use malachite::gaussian_integer::GaussianInteger;
use rayon::prelude::*;

use super::lift::lift;
use super::modular::{Field, PRIME_BITS, fields};
use super::ring::{Ring, Scalar};
use super::sparse::Sparse;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::MAX_SYMBOLIC_TERMS;

/// Ascending coefficients of det(x·I - M), from their residues: O(n³) word operations for each of
/// about n·b/62 primes, where an entry has b bits.
pub fn multimodular(rows: &[Vec<GaussianInteger>], budget: &Budget) -> Work<Vec<GaussianInteger>> {
    // A coefficient is a sum of principal minors, so Hadamard's bound gives ∏(1 + ‖row‖) for all.
    let length = |row: &Vec<GaussianInteger>| {
        row.iter().map(Scalar::norm).sum::<Integer>().ceiling_sqrt() + Integer::one()
    };
    let bits = rows.iter().map(|row| length(row).bits()).sum::<u64>() + 1;
    budget.fit(rows.len() + 1, bits)?;
    let is_real = rows.iter().flatten().all(Scalar::is_real);
    let parts = |field: Field| {
        let image = |field: Field| {
            modular(
                field,
                rows.iter().map(|row| row.iter().map(|c| field.image(c)).collect()).collect(),
                budget,
            )
        };
        let plus = image(field)?;
        let minus = if is_real { plus.clone() } else { image(field.conjugate())? };
        Ok(field.parts(&plus, &minus))
    };
    let primes: Vec<Field> = fields().take(bits.div_ceil(PRIME_BITS) as usize).collect();
    let residues = primes.par_iter().map(|&field| parts(field)).collect::<Work<Vec<_>>>()?;
    let values = lift(&primes, &residues, |_| primes.len(), budget)?;
    Ok(values.chunks(2).map(|c| GaussianInteger::from_parts(c[0].clone(), c[1].clone())).collect())
}

/// Hessenberg's method: similarities clear all below the subdiagonal, and the
/// leading minors of what is left obey a recurrence.
fn modular(field: Field, mut h: Vec<Vec<u64>>, budget: &Budget) -> Work<Vec<u64>> {
    let n = h.len();
    for column in 0..n.saturating_sub(2) {
        budget.poll()?;
        let k = column + 1;
        let Some(pivot) = (k..n).find(|&i| h[i][column] != 0) else { continue };
        h.swap(k, pivot);
        h.iter_mut().for_each(|row| row.swap(k, pivot));
        let (inverse, (upper, lower)) = (field.inverse(h[k][column]), h.split_at_mut(k + 1));
        let eliminate = |row: &mut Vec<u64>| {
            let factor = field.mul(row[column], inverse);
            field.subtract_multiple(&mut row[column..], factor, &upper[k][column..]);
            factor
        };
        let factors: Vec<u64> = lower.iter_mut().map(eliminate).collect();
        for row in &mut h {
            row[k] = field.add(row[k], field.dot(&row[k + 1..], &factors));
        }
    }
    let mut minors: Vec<Vec<u64>> = vec![vec![1]];
    for k in 0..n {
        let (mut minor, mut subdiagonal) = (minors[k].clone(), 1);
        minor.insert(0, 0);
        for i in (0..=k).rev() {
            field.subtract_multiple(&mut minor, field.mul(h[i][k], subdiagonal), &minors[i]);
            subdiagonal = if i > 0 { field.mul(subdiagonal, h[i][i - 1]) } else { 0 };
        }
        minors.push(minor);
    }
    Ok(minors.swap_remove(n))
}

/// The same for entries with parameters, by Berkowitz's recursion: n⁴/4 products, and no division.
pub fn berkowitz(rows: &[Vec<Sparse>], budget: &Budget) -> Work<Vec<Sparse>> {
    let mut descending = vec![Sparse::one()];
    for (k, row) in rows.iter().enumerate() {
        let mut series = vec![Sparse::one(), row[k].clone().negated()];
        let mut column: Vec<Sparse> = rows[..k].iter().map(|above| above[k].clone()).collect();
        for _ in 0..k {
            if column.iter().chain(&descending).any(|entry| entry.term_count() > MAX_SYMBOLIC_TERMS)
            {
                return Err(Stop::Limit(format!(
                    "the characteristic polynomial is over the limit of {MAX_SYMBOLIC_TERMS} terms in a coefficient"
                )));
            }
            series.push(dot(row, &column).negated());
            column = budget.row(k, |i| dot(&rows[i], &column))?;
        }
        series.reverse();
        descending = budget.row(k + 2, |j| dot(&series[k + 1 - j..], &descending))?;
    }
    descending.reverse();
    Ok(descending)
}

/// Over the shorter of the two.
pub fn dot<R: Ring>(a: &[R], b: &[R]) -> R {
    let terms = a.iter().zip(b).filter(|(x, y)| !x.is_zero() && !y.is_zero());
    terms.fold(R::zero(), |sum, (x, y)| sum.plus(&x.times(y)))
}

/// The numbers times 1, d, d² and so on.
pub fn times_powers<'a, R: Ring + 'a>(numbers: impl Iterator<Item = &'a R>, d: &R) -> Vec<R> {
    numbers
        .zip(std::iter::successors(Some(R::one()), |power| Some(power.times(d))))
        .map(|(c, power)| c.times(&power))
        .collect()
}

/// A basis of the kernel, in which each vector's last nonzero entry comes later than the one before.
/// The elimination is Bareiss's, carried on above the pivots, so that all pivots end equal.
pub fn kernel<T: Scalar>(mut rows: Vec<Vec<T>>, budget: &Budget) -> Work<Vec<Vec<T>>> {
    let (n, mut minor, mut pivots) = (rows.len(), T::one(), Vec::new());
    for column in 0..n {
        let rank = pivots.len();
        let Some(found) = (rank..n).find(|&i| !rows[i][column].is_zero()) else { continue };
        rows.swap(rank, found);
        let above = rows[rank].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != rank) {
            *row = budget.row(n, |j| {
                T::cross(&above[column], &row[j], &row[column], &above[j]).over(&minor)
            })?;
        }
        minor = above[column].clone();
        pivots.push(column);
    }
    let vector = |free: usize| {
        let mut vector = vec![T::zero(); n];
        pivots
            .iter()
            .zip(&rows)
            .for_each(|(&column, row)| vector[column] = row[free].clone().negated());
        vector[free] = minor.clone();
        let common = T::from_integer(super::ring::content(&vector));
        vector.into_iter().map(|c| c.over(&common)).collect()
    };
    Ok((0..n).filter(|column| !pivots.contains(column)).map(vector).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn both_methods_agree_and_the_kernel_has_the_nullity_of_a_symmetric_matrix(
            n in 1..6usize,
            parts in prop::collection::vec(prop_oneof![4 => Just(0), 2 => -2..3i64, 1 => any::<i64>()], 50),
        ) {
            let budget = &Budget::new(None);
            let entry = |i: usize, j: usize| GaussianInteger::from_parts(parts[5 * i + j].into(), parts[25 + 5 * i + j].into());
            let matrix = |entry: &dyn Fn(usize, usize) -> GaussianInteger| (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect::<Vec<Vec<_>>>();
            let rows = matrix(&entry);
            let symbolic: Vec<Vec<_>> = rows.iter().map(|row| row.iter().cloned().map(Sparse::constant).collect()).collect();
            let expected: Vec<_> = multimodular(&rows, budget).unwrap().into_iter().map(Sparse::constant).collect();
            prop_assert_eq!(berkowitz(&symbolic, budget).unwrap(), expected);

            let hermitian = matrix(&|i, j| entry(i, j).plus(&entry(j, i).conj()));
            let zeros = multimodular(&hermitian, budget).unwrap().iter().take_while(|c| c.is_zero()).count();
            let basis = kernel(hermitian.clone(), budget).unwrap();
            prop_assert_eq!(basis.len(), zeros);
            prop_assert!(basis.iter().all(|v| hermitian.iter().all(|row| dot(row, v).is_zero())));
        }
    }
}
