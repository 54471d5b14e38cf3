//! Values and univariate views of sparse polynomials with no negative exponent.

use malachite::base::num::arithmetic::traits::CheckedLogBase2;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::dense::Poly;
use super::ring::{Ring, Scalar, abs, content, fraction, sign};
use super::sparse::{Monomial, Sparse};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::MAX_TERMS;

impl Sparse {
    pub fn variable(index: usize) -> Self {
        Self::term(Monomial::power(index, 1), Ring::one())
    }

    pub fn degree(&self, variable: usize) -> usize {
        self.span(variable).1 as usize
    }

    /// The indices of the variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.variable_count()).filter(|&v| self.degree(v) > 0).collect()
    }

    pub fn is_constant(&self) -> bool {
        self.variable_count() == 0
    }

    pub fn is_real(&self) -> bool {
        self.terms().all(|(_, c)| c.is_real())
    }

    /// The real part of iᵗᵘʳⁿˢ times the polynomial.
    pub fn part(&self, turns: usize) -> Self {
        self.map(|c| c.turned(turns).real.into())
    }

    /// A real polynomial with the same real zeros.
    pub fn norm(&self) -> Self {
        self.times(&self.conj())
    }

    pub fn lead_sign(&self) -> i64 {
        self.terms().next_back().map_or(0, |(_, c)| sign(c.re()))
    }

    pub fn content(&self) -> Integer {
        content(self.terms().map(|(_, c)| c))
    }

    /// A real polynomial without its content, and with a positive leading coefficient.
    pub fn primitive(&self) -> Self {
        let divisor = if self.lead_sign() < 0 { -self.content() } else { self.content() };
        self.map(|c| c.map_parts(|x| x.clone().over(&divisor)))
    }

    /// Gives each term new exponents.
    pub fn rearranged(&self, change: impl Fn(&Monomial) -> Vec<i64>) -> Self {
        self.terms().map(|(monomial, c)| (Monomial::new(change(monomial)), c.clone())).collect()
    }

    /// As a polynomial in one variable. The others keep their indices.
    pub fn in_variable(&self, variable: usize) -> Poly<Self> {
        let mut coefficients = vec![Self::zero(); self.degree(variable) + 1];
        for (monomial, c) in self.terms() {
            let power = monomial.of(variable);
            let rest = monomial.combine(&Monomial::power(variable, power), |a, b| a - b);
            coefficients[power as usize].extend([(rest, c.clone())]);
        }
        Poly::new(coefficients)
    }

    pub fn from_coefficients(ascending: &[Self], variable: usize) -> Self {
        let term = |(k, c): (i64, &Self)| c.shifted(&Monomial::power(variable, k));
        (0..).zip(ascending).map(term).fold(Self::zero(), |sum, term| sum.plus(&term))
    }

    /// For a real polynomial in no other variable.
    pub fn to_dense(&self, variable: usize) -> Poly<Integer> {
        let mut coefficients = vec![Integer::zero(); self.degree(variable) + 1];
        self.terms().for_each(|(monomial, c)| {
            coefficients[monomial.of(variable) as usize] = c.re().clone()
        });
        Poly::new(coefficients)
    }

    pub fn from_dense(p: &Poly<Integer>, variable: usize) -> Self {
        (0..)
            .zip(p.coefficients())
            .map(|(k, c)| (Monomial::power(variable, k), c.to_gaussian()))
            .collect()
    }
}

/// The values at a point of numerators and positive denominators, all times each denominator to the
/// highest power of its variable.
pub fn values(list: &[Sparse], point: &[(Integer, Integer)]) -> Vec<GaussianInteger> {
    let powers = |(variable, (p, q)): (usize, &(Integer, Integer))| {
        let degree = list.iter().map(|c| c.degree(variable)).max().unwrap_or(0);
        let table = |x: &Integer| -> Vec<Integer> {
            std::iter::successors(Some(Integer::one()), |power| Some(power * x))
                .take(degree + 1)
                .collect()
        };
        match q.unsigned_abs_ref().checked_log_base_2() {
            Some(shift) => table(p)
                .into_iter()
                .zip((0..=degree as u64).rev())
                .map(|(up, k)| up << (k * shift))
                .collect(),
            None => table(p)
                .into_iter()
                .zip(table(q).into_iter().rev())
                .map(|(up, down)| up * down)
                .collect(),
        }
    };
    let powers: Vec<Vec<Integer>> = point.iter().enumerate().map(powers).collect();
    let term = |(monomial, c): (&Monomial, &GaussianInteger)| {
        c.map_parts(|x| {
            powers
                .iter()
                .enumerate()
                .fold(x.clone(), |product, (v, table)| product * &table[monomial.of(v) as usize])
        })
    };
    list.iter().map(|p| p.terms().map(term).sum()).collect()
}

/// The list where each variable is its entry of `map` over the last entry, all times that
/// denominator to the highest total degree.
pub fn composed(list: &[Sparse], map: &[Sparse], budget: &Budget) -> Work<Vec<Sparse>> {
    let degree = list
        .iter()
        .flat_map(Sparse::terms)
        .map(|(monomial, _)| monomial.total_degree())
        .max()
        .unwrap_or(0);
    let mut powers = vec![vec![Sparse::one()]; map.len()];
    let times = |a: &Sparse, b: &Sparse| {
        let terms = a.product_box(b).min(a.term_count() as u64 * b.term_count() as u64);
        if terms > MAX_TERMS / 8 {
            return Err(Stop::Limit(format!(
                "over its set, the family has more terms than the limit of {}",
                MAX_TERMS / 8
            )));
        }
        budget.fit(terms as usize, a.bits() + b.bits()).map(|()| a.times(b))
    };
    let mut term = |monomial: &Monomial, c: &GaussianInteger| {
        let factors = monomial
            .exponents()
            .iter()
            .copied()
            .enumerate()
            .chain([(map.len() - 1, degree - monomial.total_degree())]);
        factors.filter(|&(_, exponent)| exponent > 0).try_fold(
            Sparse::constant(c.clone()),
            |product, (v, exponent)| {
                while powers[v].len() <= exponent as usize {
                    let next = times(&powers[v][powers[v].len() - 1], &map[v])?;
                    powers[v].push(next);
                }
                times(&product, &powers[v][exponent as usize])
            },
        )
    };
    list.iter()
        .map(|p| {
            p.terms()
                .try_fold(Sparse::zero(), |sum, (monomial, c)| Ok(sum.plus(&term(monomial, c)?)))
        })
        .collect()
}

/// The sign of a real polynomial, if it is the same all over a box.
///
/// With g⁺ the polynomial of the coefficients' sizes, g differs from its value at the lower corner
/// c by at most g⁺(|c| + width) - g⁺(|c|). This is the checker's bound too.
pub fn sign_over(g: &Sparse, sides: &[(&Rational, &Rational)]) -> Option<i64> {
    let side = |&(lower, upper)| {
        let ((p, q), (r, t)) = (fraction(lower), fraction(upper));
        let denominator = (&q * &t).over(&q.gcd(&t));
        let (low, high) = (p * (&denominator / q), r * (&denominator / t));
        [low.clone(), abs(&low), abs(&low) + high - low].map(|x| (x, denominator.clone()))
    };
    let corners: Vec<[(Integer, Integer); 3]> = sides.iter().map(side).collect();
    let at = |p: &Sparse, which: usize| {
        let point: Vec<_> = corners.iter().map(|corner| corner[which].clone()).collect();
        values(std::slice::from_ref(p), &point).swap_remove(0).real
    };
    let sizes = g.map(|c| c.map_parts(abs));
    let (value, spread) = (at(g, 0), at(&sizes, 2) - at(&sizes, 1));
    (spread == 0 || abs(&value) > spread).then(|| sign(&value))
}

/// A positive multiple of a real polynomial in two variables, with the first at `x`.
pub fn slice(p: &Sparse, x: &Rational) -> Poly<Integer> {
    Poly::new(values(p.in_variable(1).coefficients(), &[fraction(x)])).real_part()
}
