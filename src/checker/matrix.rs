//! The eigenvalues of a matrix, and the Jordan blocks of those on the boundary
//! (`proofs/matrices.md`).

use num_traits::Zero;

use super::count::{self, Proved};
use super::limits::{MAX_MATRIX_ORDER, within};
use super::number::{self, Gaussian, real, times, words};
use super::poly::Poly;
use super::{Checked, Meter, Rejection, characteristic, problem, require};
use crate::certificate::{Blocks, Complex, CountVerdict, Jordan, Numeral, Region, Roots, Spectrum};

/// A = M/d, with M square and d not zero.
pub struct Matrix {
    rows: Vec<Vec<Gaussian>>,
    denominator: Gaussian,
}

pub fn require_square<C>(rows: &[Vec<C>]) -> Checked<()> {
    within(rows.len() as u128, MAX_MATRIX_ORDER as u128, "rows in a matrix")?;
    require!(
        !rows.is_empty() && rows.iter().all(|row| row.len() == rows.len()),
        "the matrix is not square"
    );
    Ok(())
}

impl Matrix {
    pub fn read(rows: &[Vec<Complex<Numeral>>], meter: &Meter) -> Checked<Self> {
        require_square(rows)?;
        let fractions = rows.iter().flatten().map(problem::parts).collect::<Checked<_>>()?;
        let (entries, denominator) = problem::with_denominator(fractions, meter)?;
        Self::new(entries, real(denominator))
    }

    /// `entries` are those of a square matrix, row by row.
    pub fn new(entries: Vec<Gaussian>, denominator: Gaussian) -> Checked<Self> {
        require!(!denominator.is_zero(), "the matrix's denominator is zero");
        Ok(Self {
            rows: entries.chunks(entries.len().isqrt()).map(<[_]>::to_vec).collect(),
            denominator,
        })
    }

    /// Checks a claim, and returns a polynomial whose roots are the eigenvalues.
    pub fn check(
        &self,
        region: &Region,
        claim: (Roots, CountVerdict),
        Spectrum { characteristic, stages, jordan }: &Spectrum<Numeral>,
        meter: &Meter,
    ) -> Checked<Vec<Gaussian>> {
        let of_integers = Poly::read(characteristic)?;
        characteristic::confirm(&self.rows, of_integers.coefficients(), meter)?;
        let tested = self.times_powers(of_integers.coefficients().iter(), meter)?;
        let proved = count::prove(tested.clone(), region, stages, meter)?;
        let verdict = match jordan {
            None if !proved.hinges_on_repetition() => proved.verdict(),
            Some(jordan) if proved.hinges_on_repetition() => {
                self.blocks(jordan, region, proved, meter)?
            }
            _ => {
                return Err(Rejection::new(
                    "`jordan` is needed exactly when Jordan blocks decide the verdict",
                ));
            }
        };
        count::require_claim((proved.roots, verdict), claim)?;
        Ok(tested)
    }

    /// The numbers times 1, d, d² and so on.
    fn times_powers<'a>(
        &self,
        numbers: impl Iterator<Item = &'a Gaussian>,
        meter: &Meter,
    ) -> Checked<Vec<Gaussian>> {
        let (mut power, mut products, mut held) = (real(1), Vec::new(), 0);
        for c in numbers {
            held += words(c) + words(&power);
            meter.charge(words(&power) * (words(c) + words(&self.denominator)), held)?;
            products.push(times(c, &power));
            power = times(&power, &self.denominator);
        }
        Ok(products)
    }

    fn blocks(
        &self,
        Jordan { factor, stages, blocks }: &Jordan<Numeral>,
        region: &Region,
        proved: Proved,
        meter: &Meter,
    ) -> Checked<CountVerdict> {
        let g = Poly::read(factor)?;
        require!(
            (1..=self.rows.len()).contains(&g.degree()),
            "the factor has an impossible degree"
        );
        let distinct =
            count::prove(g.coefficients().to_vec(), region, stages, meter)?.distinct_on_boundary;
        require!(distinct == g.degree(), "the factor's roots are not simple and on the boundary");
        // Descending coefficients of a multiple of g(A), as a polynomial in M.
        let in_m = self.times_powers(g.coefficients().iter().rev(), meter)?;
        let read = |vector: &Vec<Complex<Numeral>>| -> Checked<Vec<Gaussian>> {
            require!(vector.len() == self.rows.len(), "a vector has the wrong length");
            vector.iter().map(number::gaussian).collect()
        };
        let is_zero = |vector: &[Gaussian]| vector.iter().all(Zero::is_zero);
        match blocks {
            Blocks::Defective { vector } => {
                let once = self.apply(&in_m, &read(vector)?, meter)?;
                require!(
                    !is_zero(&once) && is_zero(&self.apply(&in_m, &once, meter)?),
                    "the vector shows no Jordan block"
                );
                Ok(CountVerdict::Unstable)
            }
            Blocks::Semisimple { vectors } => {
                let mut previous = None;
                for vector in vectors {
                    let vector = read(vector)?;
                    let last = vector.iter().rposition(|c| !c.is_zero());
                    require!(last > previous, "the vectors are not in echelon form");
                    require!(
                        is_zero(&self.apply(&in_m, &vector, meter)?),
                        "a vector is not in the kernel"
                    );
                    previous = last;
                }
                require!(
                    vectors.len() + proved.distinct_on_boundary
                        >= proved.roots.boundary + g.degree(),
                    "there are too few vectors"
                );
                Ok(CountVerdict::Marginal)
            }
        }
    }

    /// q(M)·v by Horner's rule, for the descending coefficients of q.
    fn apply(&self, q: &[Gaussian], v: &[Gaussian], meter: &Meter) -> Checked<Vec<Gaussian>> {
        let widest = |list: &[Gaussian]| list.iter().map(words).max().unwrap_or(0);
        let stored: u128 = self.rows.iter().flatten().map(words).sum();
        let (n, mut sum) = (v.len() as u128, vec![Gaussian::zero(); v.len()]);
        for c in q {
            let added = words(c) * widest(v);
            meter.charge(
                stored * widest(&sum) + n * added,
                stored + n * (widest(&sum) + words(c) + widest(v)),
            )?;
            let entry = |(row, x): (&Vec<Gaussian>, &Gaussian)| {
                let terms = row.iter().zip(&sum).filter(|(a, b)| !a.is_zero() && !b.is_zero());
                terms.fold(times(c, x), |total, (a, b)| total + times(a, b))
            };
            sum = self.rows.iter().zip(v).map(entry).collect();
        }
        Ok(sum)
    }
}
