//! Confirms a characteristic polynomial modulo enough primes (`proofs/matrices.md`).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::number::{Gaussian, magnitude, words};
use super::{Checked, Meter, Rejection, require};

/// Arithmetic modulo a prime below 2³⁰, so that sixteen products add up within a word.
#[derive(Clone, Copy)]
struct Modulus(u64);

impl Modulus {
    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..30).rev().fold(1, |x, bit| {
            let square = x * x % self.0;
            if exponent >> bit & 1 == 1 { square * base % self.0 } else { square }
        })
    }

    fn residue(self, value: &BigInt) -> u64 {
        value.mod_floor(&self.0.into()).to_u64().unwrap_or(0)
    }

    fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let part =
            |(a, b): (&[u64], &[u64])| a.iter().zip(b).map(|(x, y)| x * y).sum::<u64>() % self.0;
        a.chunks(16).zip(b.chunks(16)).map(part).sum::<u64>() % self.0
    }

    /// target -= factor · source.
    fn subtract(self, target: &mut [u64], factor: u64, source: &[u64]) {
        for (entry, x) in target.iter_mut().zip(source) {
            *entry = (*entry + (self.0 - factor) * x) % self.0;
        }
    }

    /// A similar matrix with zeros below its subdiagonal.
    fn hessenberg(self, mut a: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
        let n = a.len();
        for k in 1..n {
            let Some(pivot) = (k..n).find(|&i| a[i][k - 1] != 0) else { continue };
            a.swap(k, pivot);
            a.iter_mut().for_each(|row| row.swap(k, pivot));
            let (above, inverse) = (a[k].clone(), self.power(a[k][k - 1], self.0 - 2));
            let factors: Vec<u64> =
                a[k + 1..].iter().map(|row| row[k - 1] * inverse % self.0).collect();
            for (row, &factor) in a[k + 1..].iter_mut().zip(&factors) {
                self.subtract(&mut row[k - 1..], factor, &above[k - 1..]);
            }
            for row in &mut a {
                row[k] = (row[k] + self.dot(&row[k + 1..], &factors)) % self.0;
            }
        }
        a
    }

    /// Ascending, by expanding each leading minor of x·I - H along its last column.
    fn characteristic(self, a: Vec<Vec<u64>>) -> Vec<u64> {
        let h = self.hessenberg(a);
        let mut minors = vec![vec![1]];
        for k in 0..h.len() {
            let (mut next, mut below) = ([&[0], &minors[k][..]].concat(), 1);
            for i in (0..=k).rev() {
                self.subtract(&mut next, h[i][k] * below % self.0, &minors[i]);
                below = below * h[i][i.saturating_sub(1)] % self.0;
            }
            minors.push(next);
        }
        minors.pop().unwrap_or_default()
    }
}

/// Primes that are 5 modulo 8, each with a square root of -1. That is 2^((p - 1)/4), since 2 is
/// not a square.
fn primes() -> impl Iterator<Item = (Modulus, u64)> {
    let is_prime =
        |p: &u64| (3..1 << 15).step_by(2).all(|divisor| !u64::is_multiple_of(*p, divisor));
    let candidates = (1 << 26..1 << 27).rev().map(|k: u64| 8 * k + 5);
    candidates.filter(is_prime).map(|p| (Modulus(p), Modulus(p).power(2, p / 4)))
}

/// Requires that the ascending coefficients are those of det(x·I - M), for a square M.
pub fn confirm(m: &[Vec<Gaussian>], claimed: &[Gaussian], meter: &Meter) -> Checked<()> {
    let n = m.len() as u128;
    require!(claimed.len() == m.len() + 1, "the characteristic polynomial has the wrong degree");
    let stored: u128 = m.iter().flatten().chain(claimed).map(words).sum();
    meter.charge(stored * stored / n, 0)?;
    // 1 + ‖row‖ is at most 2 to this power.
    let length = |row: &Vec<Gaussian>| {
        row.iter().map(Gaussian::norm_sqr).sum::<BigInt>().bits().div_ceil(2) + 1
    };
    let claimed_bits = claimed.iter().map(|c| magnitude(c).bits()).max().unwrap_or(0);
    let difference_bits = m.iter().map(length).sum::<u64>().max(claimed_bits) + 1;
    let is_real = m.iter().flatten().chain(claimed).all(|c| c.im == BigInt::ZERO);
    let needed_bits = if is_real { difference_bits } else { 2 * difference_bits };
    meter
        .charge((u128::from(needed_bits) / 29 + 1) * (8 * n * n * n + 8 * stored + (1 << 19)), 0)?;

    let mut product = BigInt::one();
    for (modulus, unit) in primes() {
        let image =
            |c: &Gaussian| (modulus.residue(&c.re) + unit * modulus.residue(&c.im)) % modulus.0;
        let found =
            modulus.characteristic(m.iter().map(|row| row.iter().map(image).collect()).collect());
        require!(claimed.iter().map(image).eq(found), "the characteristic polynomial is wrong");
        product *= modulus.0;
        if product.bits() > needed_bits {
            return Ok(());
        }
    }
    Err(Rejection::new("the primes ran out"))
}
