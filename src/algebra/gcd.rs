//! The gcd of two polynomials over ℤ or ℤ[i], by Brown's modular method.
//!
//! Modulo a prime that divides neither leading coefficient, the gcd has at least the true degree.
//! So a lifted polynomial of that degree which divides both inputs is their gcd.

use super::dense::Poly;
use super::lift::Lift;
use super::modular::{Field, fields};
use super::ring::Scalar;
use crate::model::budget::{Budget, Stop, Work};

/// The primitive gcd of two nonzero polynomials, and the quotient of `a` by it.
pub fn gcd<T: Scalar>(a: &Poly<T>, b: &Poly<T>, budget: &Budget) -> Work<(Poly<T>, Poly<T>)> {
    let lead = a.lead().gcd(&b.lead());
    let mut lift = Lift::new(2 * a.degree() + 4);
    for field in fields() {
        let Some(residues) = gcd_parts(a, b, &lead, field, budget)? else { continue };
        if residues.len() == 2 {
            return Ok((Poly::small(&[1]), a.clone()));
        }
        if residues.len() < lift.values.len() {
            lift = Lift::new(residues.len());
        }
        if residues.len() > lift.values.len() || lift.extend(field, &residues) {
            continue;
        }
        let lifted = lift.values.chunks(2).map(|c| T::from_parts(c[0].clone(), c[1].clone()));
        let lifted = Poly::new(lifted.collect()).primitive().0;
        let unit_free = lifted.coefficients().iter().fold(T::zero(), |common, c| common.gcd(c));
        let candidate = lifted.over(&unit_free);
        if b.checked_over(&candidate, budget)?.is_some()
            && let Some(quotient) = a.checked_over(&candidate, budget)?
        {
            return Ok((candidate, quotient));
        }
    }
    Err(Stop::Limit("the gcd ran out of primes".to_owned()))
}

/// The residues of the real and imaginary part of each coefficient, unless the prime is unlucky.
fn gcd_parts<T: Scalar>(
    a: &Poly<T>,
    b: &Poly<T>,
    lead: &T,
    field: Field,
    budget: &Budget,
) -> Work<Option<Vec<u64>>> {
    let image = |field: Field| {
        let (a, b) = (field.row(a), field.row(b));
        if a.last() == Some(&0) || b.last() == Some(&0) {
            return Ok(None);
        }
        field.gcd(a, b, field.image(lead), budget).map(Some)
    };
    let Some(plus) = image(field)? else { return Ok(None) };
    let minus = if T::REAL { Some(plus.clone()) } else { image(field.conjugate())? };
    Ok(minus.filter(|minus| minus.len() == plus.len()).map(|minus| field.parts(&plus, &minus)))
}

/// Coprime factors without repeated roots, each with its power in p, by Musser's gcds.
pub fn square_free_factors<T: Scalar>(p: Poly<T>, budget: &Budget) -> Work<Vec<(Poly<T>, usize)>> {
    if p.degree() == 0 {
        return Ok(Vec::new());
    }
    let (mut repeated, mut distinct) = gcd(&p, &p.derivative(), budget)?;
    let (mut factors, mut power) = (Vec::new(), 0);
    while distinct.degree() > 0 {
        power += 1;
        let (later, own) = gcd(&distinct, &repeated, budget)?;
        factors.extend((own.degree() > 0).then(|| (own.primitive().0, power)));
        (distinct, repeated) = gcd(&repeated, &later, budget)?;
    }
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use malachite::Integer;
    use malachite::gaussian_integer::GaussianInteger;

    use super::*;

    #[test]
    fn finds_a_planted_factor_with_long_coefficients() {
        let big = Integer::from(3) << 200u32;
        let planted = Poly::new(vec![&big + Integer::from(1), Integer::from(-7), big]);
        let (a, b) = (Poly::small(&[6, 0, 4]), Poly::small(&[5, 10]));
        let found = gcd(&a.times(&planted), &b.times(&planted), &Budget::new(None)).unwrap();
        assert_eq!(found, (planted, a));
    }

    #[test]
    fn skips_a_prime_that_shows_a_false_common_root() {
        let prime = fields().next().unwrap().prime as i64;
        let planted = Poly::<Integer>::small(&[3, 2]);
        let (a, b) = (Poly::small(&[1, 1]), Poly::small(&[1 + prime, 1]));
        let found = gcd(&a.times(&planted), &b.times(&planted), &Budget::new(None)).unwrap();
        assert_eq!(found.0, planted);
    }

    #[test]
    fn finds_a_complex_factor_up_to_a_unit() {
        let c = |re: i32, im: i32| GaussianInteger::from_parts(re.into(), im.into());
        let planted = Poly::new(vec![c(3, 4), c(1, -2), c(2, 0)]);
        let (a, b) = (Poly::new(vec![c(1, 0), c(2, 1)]), Poly::new(vec![c(0, 7), c(2, 1)]));
        let (found, rest) =
            gcd(&a.times(&planted), &b.times(&planted), &Budget::new(None)).unwrap();
        assert_eq!(found.scaled(&planted.lead()), planted.scaled(&found.lead()));
        assert_eq!(found.times(&rest), a.times(&planted));
    }
}
