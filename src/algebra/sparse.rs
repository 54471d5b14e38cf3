//! Sparse polynomials in several variables over ℤ[i]. Exponents may be negative.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};

use malachite::gaussian_integer::GaussianInteger;

use super::dense::Poly;
use super::ring::{Ring, Scalar};

/// The exponent of each variable, with no trailing zeros, so that a constant has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Monomial(Vec<i64>);

impl Monomial {
    pub fn new(mut exponents: Vec<i64>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub fn power(variable: usize, exponent: i64) -> Self {
        let mut exponents = vec![0; variable + 1];
        exponents[variable] = exponent;
        Self::new(exponents)
    }

    pub fn exponents(&self) -> &[i64] {
        &self.0
    }

    pub fn total_degree(&self) -> i64 {
        self.0.iter().sum()
    }

    pub fn of(&self, variable: usize) -> i64 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    pub fn combine(&self, other: &Self, merge: impl Fn(i64, i64) -> i64) -> Self {
        Self::new(
            (0..self.0.len().max(other.0.len())).map(|v| merge(self.of(v), other.of(v))).collect(),
        )
    }
}

/// Lexicographic, which multiplication preserves.
impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let variables = 0..self.0.len().max(other.0.len());
        variables.clone().map(|v| self.of(v)).cmp(variables.map(|v| other.of(v)))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// No stored coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sparse(BTreeMap<Monomial, GaussianInteger>);

impl FromIterator<(Monomial, GaussianInteger)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Monomial, GaussianInteger)>>(terms: I) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}

impl From<GaussianInteger> for Sparse {
    fn from(value: GaussianInteger) -> Self {
        Self::constant(value)
    }
}

impl Extend<(Monomial, GaussianInteger)> for Sparse {
    fn extend<I: IntoIterator<Item = (Monomial, GaussianInteger)>>(&mut self, terms: I) {
        for (monomial, coefficient) in terms.into_iter().filter(|(_, c)| !c.is_zero()) {
            match self.0.entry(monomial) {
                Entry::Vacant(entry) => {
                    entry.insert(coefficient);
                }
                Entry::Occupied(mut entry) => {
                    *entry.get_mut() += coefficient;
                    if entry.get().is_zero() {
                        entry.remove();
                    }
                }
            }
        }
    }
}

impl Sparse {
    pub fn term(monomial: Monomial, coefficient: GaussianInteger) -> Self {
        Self::from_iter([(monomial, coefficient)])
    }

    pub fn constant(value: GaussianInteger) -> Self {
        Self::term(Monomial::default(), value)
    }

    /// In ascending order.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &GaussianInteger)> + Clone {
        self.0.iter()
    }

    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    /// One more than the index of the last variable that occurs.
    pub fn variable_count(&self) -> usize {
        self.0.keys().map(|monomial| monomial.0.len()).max().unwrap_or(0)
    }

    pub fn as_constant(&self) -> Option<GaussianInteger> {
        let is_constant = self.0.keys().all(|monomial| monomial.0.is_empty());
        is_constant.then(|| self.0.values().next().cloned().unwrap_or_else(Ring::zero))
    }

    /// The least and the greatest exponent of a variable; zeros for the zero polynomial.
    pub fn span(&self, variable: usize) -> (i64, i64) {
        let exponents = || self.0.keys().map(|monomial| monomial.of(variable));
        (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0))
    }

    /// Those of this many variables, in one pass over the terms.
    pub fn spans(&self, count: usize) -> Vec<(i64, i64)> {
        let mut monomials = self.0.keys();
        let first = monomials.next();
        let mut spans: Vec<_> =
            (0..count).map(|v| first.map_or(0, |own| own.of(v))).map(|e| (e, e)).collect();
        for monomial in monomials {
            for (v, (low, high)) in spans.iter_mut().enumerate() {
                (*low, *high) = (monomial.of(v).min(*low), monomial.of(v).max(*high));
            }
        }
        spans
    }

    pub fn map(&self, change: impl Fn(&GaussianInteger) -> GaussianInteger) -> Self {
        self.terms().map(|(monomial, c)| (monomial.clone(), change(c))).collect()
    }

    pub fn shifted(&self, by: &Monomial) -> Self {
        self.terms().map(|(monomial, c)| (monomial.combine(by, |a, b| a + b), c.clone())).collect()
    }

    /// The number of monomials in the box that holds every term of the product.
    pub fn product_box(&self, other: &Self) -> u64 {
        self.product_sides(other).iter().fold(1, |volume, &side| volume.saturating_mul(side as u64))
    }

    fn product_sides(&self, other: &Self) -> Vec<i64> {
        let width = |(low, high): (i64, i64)| high - low;
        let variables = self.variable_count().max(other.variable_count());
        self.spans(variables)
            .into_iter()
            .zip(other.spans(variables))
            .map(|(a, b)| width(a) + width(b) + 1)
            .collect()
    }

    /// Whether one dense product beats multiplying term by term.
    pub fn multiplies_densely(&self, other: &Self) -> bool {
        self.product_box(other) <= self.0.len() as u64 * other.0.len() as u64 / 4
    }

    /// Kronecker's substitution: each monomial of the product's box becomes one index.
    fn packed_product(&self, other: &Self) -> Self {
        let sides = self.product_sides(other);
        let corner = |p: &Self| Monomial::new((0..sides.len()).map(|v| p.span(v).0).collect());
        let pack = |p: &Self| -> Vec<(i64, GaussianInteger)> {
            let corner = corner(p);
            let index = |m: &Monomial| {
                sides
                    .iter()
                    .enumerate()
                    .fold(0, |index, (v, side)| index * side + m.of(v) - corner.of(v))
            };
            p.terms().map(|(monomial, c)| (index(monomial), c.clone())).collect()
        };
        let origin = corner(self).combine(&corner(other), |a, b| a + b);
        let unpack = |(mut rest, c): (i64, GaussianInteger)| {
            let mut exponents = vec![0; sides.len()];
            for v in (0..sides.len()).rev() {
                (exponents[v], rest) = (origin.of(v) + rest % sides[v], rest / sides[v]);
            }
            (Monomial::new(exponents), c)
        };

        let (a, b) = (pack(self), pack(other));
        if self.multiplies_densely(other) {
            let dense = |terms: Vec<(i64, GaussianInteger)>| {
                let mut dense = vec![GaussianInteger::zero(); self.product_box(other) as usize];
                terms.into_iter().for_each(|(index, c)| dense[index as usize] = c);
                Poly::new(dense)
            };
            let product = dense(a).times(&dense(b)).into_coefficients();
            return (0..).zip(product).filter(|(_, c)| !c.is_zero()).map(unpack).collect();
        }
        let mut sums = HashMap::new();
        for ((i, x), (j, y)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            *sums.entry(i + j).or_insert_with(GaussianInteger::zero) += x * y;
        }
        sums.into_iter().map(unpack).collect()
    }

    /// The quotient, if it is exact. Neither has negative exponents, and the divisor is not zero.
    pub fn checked_over(mut self, divisor: &Self) -> Option<Self> {
        let (top, lead) = divisor.0.last_key_value()?;
        let room: Vec<i64> = (0..self.variable_count().max(divisor.variable_count()))
            .map(|v| self.span(v).1 - divisor.span(v).1)
            .collect();
        let mut quotient = Self::default();
        while let Some((monomial, c)) = self.0.last_key_value() {
            let shift = monomial.combine(top, |a, b| a - b);
            if !room.iter().enumerate().all(|(v, &most)| (0..=most).contains(&shift.of(v))) {
                return None;
            }
            let factor = c.checked_over(lead)?;
            self.extend(
                divisor.terms().map(|(m, d)| (m.combine(&shift, |a, b| a + b), -(d * &factor))),
            );
            quotient.0.insert(shift, factor);
        }
        Some(quotient)
    }
}

impl Ring for Sparse {
    fn from_integer(value: malachite::Integer) -> Self {
        Self::constant(value.into())
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn plus(mut self, other: &Self) -> Self {
        self.extend(other.terms().map(|(monomial, c)| (monomial.clone(), c.clone())));
        self
    }

    fn minus(mut self, other: &Self) -> Self {
        self.extend(other.terms().map(|(monomial, c)| (monomial.clone(), -c)));
        self
    }

    fn times(&self, other: &Self) -> Self {
        if self.0.len().min(other.0.len()) > 2 && self.product_box(other) < 1 << 62 {
            return self.packed_product(other);
        }
        let products = self.terms().flat_map(|(m, a)| {
            other.terms().map(move |(n, b)| (m.combine(n, |x, y| x + y), a * b))
        });
        products.collect()
    }

    fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(monomial, c)| (monomial, -c)).collect())
    }

    fn over(self, divisor: &Self) -> Self {
        self.checked_over(divisor).expect("the caller knows that the division is exact")
    }

    /// The variables stand for real numbers.
    fn conj(&self) -> Self {
        self.map(Ring::conj)
    }

    fn bits(&self) -> u64 {
        self.0.values().map(Ring::bits).max().unwrap_or(0)
    }
}
