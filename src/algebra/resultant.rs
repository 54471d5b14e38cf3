//! Resultants of polynomials whose coefficients have one or two parameters, by evaluation and
//! interpolation modulo word primes. Hadamard's bound fixes the number of primes, and the degrees
//! of Sylvester's matrix the number of points.

use rayon::prelude::*;

use super::lift::lift;
use super::modular::{Field, PRIME_BITS, fields};
use super::montgomery::Montgomery;
use super::ring::{Ring, Scalar};
use super::sparse::{Monomial, Sparse};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::{MAX_RESULTANT_BITS, MAX_RESULTANT_DEGREE};

/// The determinant of Sylvester's matrix for real ascending lists, with their formal degrees.
pub fn resultant(a: &[Sparse], b: &[Sparse], budget: &Budget) -> Work<Sparse> {
    let degree = |list: &[Sparse], v| list.iter().map(|c| c.degree(v)).max().unwrap_or(0);
    let sides = [0, 1].map(|v| (b.len() - 1) * degree(a, v) + (a.len() - 1) * degree(b, v) + 1);
    let (count, bits) = (sides[0] * sides[1], coefficient_bits(a, b) + 1);
    if sides[0].max(sides[1]) > MAX_RESULTANT_DEGREE + 1 || count as u64 * bits > MAX_RESULTANT_BITS
    {
        return Err(Stop::Limit(format!(
            "a resultant of {count} terms of {bits} bits is over the limit of degree {MAX_RESULTANT_DEGREE} or {MAX_RESULTANT_BITS} bits"
        )));
    }
    let primes: Vec<Field> = fields().take((bits / PRIME_BITS + 1) as usize).collect();
    budget.report(format!("a resultant of {count} terms, modulo {} primes", primes.len()));
    let images = primes
        .par_iter()
        .map(|&field| image(a, b, sides, field, budget))
        .collect::<Work<Vec<_>>>()?;
    let values = lift(&primes, &images, |_| primes.len(), budget)?;
    let monomial =
        |index: usize| Monomial::new(vec![(index / sides[1]) as i64, (index % sides[1]) as i64]);
    Ok(values.into_iter().enumerate().map(|(index, c)| (monomial(index), c.into())).collect())
}

/// Hadamard's bound on the unit torus, which bounds every coefficient. Putting 2ᵗx for x multiplies
/// the resultant by 2^(tmn), and the best t can halve the bound.
fn coefficient_bits(a: &[Sparse], b: &[Sparse]) -> u64 {
    let log = |count: usize| i64::from(count.next_power_of_two().ilog2());
    let sizes = |list: &[Sparse]| -> Vec<i64> {
        list.iter().map(|c| c.bits() as i64 + log(c.term_count())).collect()
    };
    let (a, b) = (sizes(a), sizes(b));
    let (m, n) = (a.len() as i64 - 1, b.len() as i64 - 1);
    let row = |sizes: &[i64], t: i64| {
        (0..).zip(sizes).map(|(k, size)| size + t * k).max().unwrap_or(0)
            + (log(sizes.len()) + 1) / 2
    };
    (-64..=64).map(|t| n * row(&a, t) + m * row(&b, t) - t * m * n).min().unwrap_or(0).max(0) as u64
        + 1
}

/// The coefficients modulo one prime, the second parameter's exponent running fastest.
fn image(
    a: &[Sparse],
    b: &[Sparse],
    sides: [usize; 2],
    field: Field,
    budget: &Budget,
) -> Work<Vec<u64>> {
    let ring = Montgomery::new(field);
    let terms = |c: &Sparse| {
        c.terms()
            .map(|(m, c)| (m.of(0) as usize, m.of(1) as usize, ring.enter(field.residue(c.re()))))
            .collect()
    };
    let lists: Vec<Vec<(usize, usize, u64)>> = a.iter().chain(b).map(terms).collect();
    let top = lists.iter().flatten().fold([0, 0], |top, &(i, j, _)| [top[0].max(i), top[1].max(j)]);
    let powers = |x: usize, top: usize| -> Vec<u64> {
        let x = ring.enter(x as u64);
        std::iter::successors(Some(ring.one), |&power| Some(ring.mul(power, x)))
            .take(top + 1)
            .collect()
    };

    let (mut numerators, mut denominators, mut row) = (Vec::new(), Vec::new(), Vec::new());
    for x in 0..sides[0] {
        let of_x = powers(x, top[0]);
        for y in 0..sides[1] {
            budget.poll()?;
            let of_y = powers(y, top[1]);
            let value = |terms: &Vec<(usize, usize, u64)>| match top[1] {
                0 => ring.dot(terms, |&(i, _, c)| [c, of_x[i]]),
                _ => ring.dot(terms, |&(i, j, c)| [c, ring.mul(of_x[i], of_y[j])]),
            };
            row.clear();
            row.extend(lists.iter().map(value));
            let (first, second) = row.split_at_mut(a.len());
            let (numerator, denominator) = ring.resultant(first, second);
            numerators.push(numerator);
            denominators.push(denominator);
        }
    }

    let mut grid = ring.quotients(numerators, &denominators);
    for line in grid.chunks_mut(sides[1]) {
        ring.interpolate(line, budget)?;
    }
    for j in 0..sides[1] {
        let mut column: Vec<u64> = grid.iter().skip(j).step_by(sides[1]).copied().collect();
        ring.interpolate(&mut column, budget)?;
        grid.iter_mut().skip(j).step_by(sides[1]).zip(column).for_each(|(entry, c)| *entry = c);
    }
    Ok(grid.into_iter().map(|c| ring.leave(c)).collect())
}

impl Montgomery {
    /// The resultant as a fraction, by Euclid's algorithm without divisions.
    fn resultant<'a>(self, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> (u64, u64) {
        let (mut numerator, mut denominator, mut sign_changes) = (self.one, self.one, 0);
        let (mut leads, mut owed) = (self.one, 1);
        while a.len().min(b.len()) > 1 {
            if a.len() < b.len() {
                sign_changes += (a.len() - 1) * (b.len() - 1);
                std::mem::swap(&mut a, &mut b);
            }
            let (m, n) = (a.len() - 1, b.len() - 1);
            // Each earlier bₙ is owed to the power n - 1, which is paid as n falls.
            for _ in n..std::mem::replace(&mut owed, n) {
                denominator = self.mul(denominator, leads);
            }
            if b[n] == 0 {
                numerator = self.mul(numerator, a[m]);
                b = &mut b[..n];
                continue;
            }
            // Scaling a by bₙ multiplies the resultant by bₙⁿ, and dropping a's top divides it by ±bₙ.
            let (lead, opposite) = (b[n], self.field.sub(0, a[m]));
            a[..m - n].iter_mut().for_each(|x| *x = self.mul(*x, b[n]));
            for (x, &y) in a[m - n..m].iter_mut().zip(&*b) {
                *x = self.sum_of_products([lead, *x], [opposite, y]);
            }
            leads = self.mul(leads, b[n]);
            sign_changes += n;
            a = &mut a[..m];
        }
        let value =
            self.mul(numerator, self.mul(self.pow(a[0], b.len() - 1), self.pow(b[0], a.len() - 1)));
        (
            if sign_changes % 2 == 1 { self.field.sub(0, value) } else { value },
            self.mul(denominator, self.pow(leads, owed - 1)),
        )
    }

    /// From the values at 0, 1, 2, … to the coefficients, by Newton's forward differences.
    fn interpolate(self, values: &mut [u64], budget: &Budget) -> Work<()> {
        let n = values.len();
        if n == 1 {
            return Ok(());
        }
        let mut factorials = vec![self.one];
        for k in 1..n {
            budget.poll()?;
            (k..n).rev().for_each(|j| values[j] = self.field.sub(values[j], values[j - 1]));
            factorials.push(self.mul(factorials[k - 1], self.enter(k as u64)));
        }
        values.copy_from_slice(&self.quotients(values.to_vec(), &factorials));
        for k in (0..n - 1).rev() {
            let node = self.enter(k as u64);
            (k..n - 1)
                .for_each(|j| values[j] = self.field.sub(values[j], self.mul(node, values[j + 1])));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::bareiss::leading_minors;

    fn list() -> impl Strategy<Value = Vec<Sparse>> {
        let term = (0..3i64, 0..2i64, prop_oneof![-2..3i64, any::<i64>()])
            .prop_map(|(i, j, c)| (Monomial::new(vec![i, j]), Ring::small(c)));
        prop::collection::vec(prop::collection::vec(term, 0..3).prop_map(Sparse::from_iter), 1..5)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn equals_the_determinant_of_sylvesters_matrix(a in list(), b in list()) {
            let (m, n, budget) = (a.len() - 1, b.len() - 1, Budget::new(None));
            let shifts = |p: &[Sparse], count: usize| -> Vec<Vec<Sparse>> {
                let entry = |i: usize, j: usize| (p.len() - 1 + i).checked_sub(j).and_then(|k| p.get(k)).cloned().unwrap_or_default();
                (0..count).map(|i| (0..m + n).map(|j| entry(i, j)).collect()).collect()
            };
            let determinant = leading_minors([shifts(&a, n), shifts(&b, m)].concat(), &budget).unwrap().pop().unwrap_or_else(Sparse::one);
            prop_assert_eq!(resultant(&a, &b, &budget).unwrap(), determinant);
        }
    }
}
