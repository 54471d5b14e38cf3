//! Polynomials modulo 62-bit primes p ≡ 1 (mod 4), where -1 has a square root.

use std::sync::RwLock;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{ModInverse, ModMul, ModPow};
use malachite::base::num::factorization::traits::IsPrime;

use super::dense::Poly;
use super::montgomery::Montgomery;
use super::ring::Scalar;
use crate::model::budget::{Budget, Work};

/// A homomorphism from ℤ[i] onto the integers modulo `prime`.
#[derive(Clone, Copy)]
pub struct Field {
    pub prime: u64,
    /// The image of i.
    pub unit: u64,
}

/// Every prime is above 2 to this power.
pub const PRIME_BITS: u64 = 61;

/// Always the same sequence, so that the same input gives the same certificate.
pub fn fields() -> impl Iterator<Item = Field> {
    static FOUND: RwLock<Vec<Field>> = RwLock::new(Vec::new());
    (0..).map_while(|index: usize| {
        if let Some(&field) = FOUND.read().ok()?.get(index) {
            return Some(field);
        }
        let mut found = FOUND.write().ok()?;
        if found.len() == index {
            let above = found.last().map_or((1 << 62) + 1, |field| field.prime);
            let prime = (1..).map(|k| above - 4 * k).find(IsPrime::is_prime)?;
            let mut roots = (2..prime).map(|base: u64| base.mod_pow(prime / 4, prime));
            found.push(Field {
                prime,
                unit: roots.find(|&root| root.mod_mul(root, prime) == prime - 1)?,
            });
        }
        found.get(index).copied()
    })
}

impl Field {
    /// The homomorphism that sends i to the other square root of -1.
    pub fn conjugate(self) -> Self {
        Self { unit: self.prime - self.unit, ..self }
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        self.fold(a.wrapping_add(b))
    }

    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.fold(a.wrapping_add(self.prime).wrapping_sub(b))
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
    }

    /// Zero has no inverse, and gives zero.
    pub fn inverse(self, a: u64) -> u64 {
        if a == 0 { 0 } else { a.mod_inverse(self.prime).unwrap_or(0) }
    }

    /// Reduces a number below twice the prime.
    fn fold(self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.prime))
    }

    pub fn residue(self, value: &Integer) -> u64 {
        let step = |rest: u64, limb| {
            ((u128::from(rest) << 64 | u128::from(limb)) % u128::from(self.prime)) as u64
        };
        let size = value.unsigned_abs_ref().limbs().rev().fold(0, step);
        if *value < 0 { self.sub(0, size) } else { size }
    }

    /// The residues of 1, 2⁶⁴, 2¹²⁸ and so on.
    pub fn limb_weights(self, count: usize) -> Vec<u64> {
        let ring = Montgomery::new(self);
        std::iter::successors(Some(1), |&weight| Some(ring.enter(weight)))
            .take(count.max(3))
            .collect()
    }

    /// As `residue`, without a division for each limb. There is a weight for each.
    pub fn residue_by(self, value: &Integer, weights: &[u64]) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&limb, &weight) in value.unsigned_abs_ref().as_limbs_asc().iter().zip(weights) {
            let (next, carry) = sum.overflowing_add(u128::from(limb).wrapping_mul(weight.into()));
            (sum, carries) = (next, carries.wrapping_add(carry.into()));
        }
        let folded = u128::from(sum as u64)
            + (sum >> 64) * u128::from(weights[1])
            + u128::from(carries) * u128::from(weights[2]);
        let size = (folded % u128::from(self.prime)) as u64;
        if *value < 0 { self.sub(0, size) } else { size }
    }

    pub fn image<T: Scalar>(self, value: &T) -> u64 {
        self.add(self.residue(value.re()), self.mul(self.unit, self.residue(value.im())))
    }

    /// Ascending residues, of the same length even if the top one is zero.
    pub fn row<T: Scalar>(self, p: &Poly<T>) -> Vec<u64> {
        p.coefficients().iter().map(|c| self.image(c)).collect()
    }

    /// Sixteen products of residues add up within 128 bits.
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let part = |(a, b): (&[u64], &[u64])| {
            a.iter().zip(b).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>()
        };
        a.chunks(16)
            .zip(b.chunks(16))
            .map(part)
            .fold(0, |sum, part| self.add(sum, (part % u128::from(self.prime)) as u64))
    }

    /// The residues of the real and imaginary part of each number, from its images under this
    /// homomorphism and under the conjugate one.
    pub fn parts(self, plus: &[u64], minus: &[u64]) -> Vec<u64> {
        let (half, half_over_i) = (self.inverse(2), self.inverse(self.add(self.unit, self.unit)));
        let parts =
            |(&x, &y)| [self.mul(self.add(x, y), half), self.mul(self.sub(x, y), half_over_i)];
        plus.iter().zip(minus).flat_map(parts).collect()
    }

    /// target -= factor · source, by Shoup's precomputed quotient.
    pub fn subtract_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        if factor == 0 {
            return;
        }
        let ratio = ((u128::from(factor) << 64) / u128::from(self.prime)) as u64;
        for (entry, &x) in target.iter_mut().zip(source) {
            let quotient = (u128::from(ratio).wrapping_mul(u128::from(x)) >> 64) as u64;
            let product =
                self.fold(factor.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(self.prime)));
            *entry = self.fold(entry.wrapping_add(self.prime).wrapping_sub(product));
        }
    }

    /// Replaces `a` by its remainder modulo `b`, whose top residue is not zero.
    pub fn reduce(self, a: &mut Vec<u64>, b: &[u64]) {
        let inverse = self.inverse(b[b.len() - 1]);
        while a.len() >= b.len() || a.last() == Some(&0) {
            let (top, low) = (a[a.len() - 1], a.len().saturating_sub(b.len()));
            self.subtract_multiple(&mut a[low..], self.mul(top, inverse), b);
            a.pop();
        }
    }

    /// The gcd with leading coefficient `lead`, of rows whose top residues are not zero.
    pub fn gcd(
        self,
        mut a: Vec<u64>,
        mut b: Vec<u64>,
        lead: u64,
        budget: &Budget,
    ) -> Work<Vec<u64>> {
        while !b.is_empty() {
            budget.poll()?;
            self.reduce(&mut a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        let scale = self.mul(lead, self.inverse(a[a.len() - 1]));
        Ok(a.into_iter().map(|c| self.mul(c, scale)).collect())
    }
}
