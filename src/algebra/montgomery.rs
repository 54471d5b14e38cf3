//! Montgomery's form: a residue x is held as x·2⁶⁴, so that a product needs no division.

use super::modular::Field;

#[derive(Clone, Copy)]
pub struct Montgomery {
    pub field: Field,
    /// prime⁻¹ modulo 2⁶⁴.
    inverse: u64,
    pub one: u64,
    one_squared: u64,
}

impl Montgomery {
    pub fn new(field: Field) -> Self {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(field.prime.wrapping_mul(x)));
        let one = field.prime.wrapping_neg() % field.prime;
        Self { field, inverse: (0..6).fold(1, newton), one, one_squared: field.mul(one, one) }
    }

    /// x/2⁶⁴, for x below 2⁶⁴·prime.
    fn reduce(self, x: u128) -> u64 {
        let multiple =
            u128::from((x as u64).wrapping_mul(self.inverse)).wrapping_mul(self.field.prime.into());
        let difference = ((x >> 64) as u64).wrapping_sub((multiple >> 64) as u64);
        difference.min(difference.wrapping_add(self.field.prime))
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a).wrapping_mul(b.into()))
    }

    /// a·b + c·d, where b may be as large as twice the prime.
    pub fn sum_of_products(self, [a, b]: [u64; 2], [c, d]: [u64; 2]) -> u64 {
        self.reduce(
            u128::from(a).wrapping_mul(b.into()).wrapping_add(u128::from(c).wrapping_mul(d.into())),
        )
    }

    /// Four products add up to less than 2⁶⁴·prime, so they share a reduction.
    pub fn dot<T>(self, terms: &[T], factors: impl Fn(&T) -> [u64; 2]) -> u64 {
        let product = |[a, b]: [u64; 2]| u128::from(a).wrapping_mul(b.into());
        let part = |four: &[T]| {
            self.reduce(four.iter().map(&factors).map(product).fold(0, u128::wrapping_add))
        };
        terms.chunks(4).map(part).fold(0, |sum, part| self.field.add(sum, part))
    }

    pub fn leave(self, x: u64) -> u64 {
        self.mul(x, 1)
    }

    pub fn enter(self, x: u64) -> u64 {
        self.mul(x, self.one_squared)
    }

    pub fn pow(self, base: u64, exponent: usize) -> u64 {
        let bits = (0..usize::BITS - exponent.leading_zeros()).rev();
        bits.fold(self.one, |power, bit| {
            self.mul(self.mul(power, power), if exponent >> bit & 1 == 1 { base } else { self.one })
        })
    }

    /// The quotients, with one inversion for all.
    pub fn quotients(self, mut numerators: Vec<u64>, denominators: &[u64]) -> Vec<u64> {
        let mut product = self.one;
        for (numerator, &denominator) in numerators.iter_mut().zip(denominators) {
            (*numerator, product) = (self.mul(*numerator, product), self.mul(product, denominator));
        }
        let mut inverse = self.enter(self.field.inverse(self.leave(product)));
        for (numerator, &denominator) in numerators.iter_mut().zip(denominators).rev() {
            (*numerator, inverse) = (self.mul(*numerator, inverse), self.mul(inverse, denominator));
        }
        numerators
    }
}
