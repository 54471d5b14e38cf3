//! Real algebraic numbers: a square-free integer polynomial, and an interval with one of its roots.

mod derived;
mod isolate;
mod root;
mod small_factors;

pub use derived::{excess, roots_within, samples_between, value_at};
pub use isolate::{Isolation, isolate, positive_roots};
pub use root::{Root, middle, value};
pub use small_factors::split_small_factors;

#[cfg(test)]
mod tests {
    use std::cmp::Ordering;

    use malachite::base::num::arithmetic::traits::Pow;
    use malachite::{Integer, Rational};
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::dense::Poly;
    use crate::algebra::print::rounded;
    use crate::model::budget::Budget;

    fn roots(ascending: &[i64]) -> Vec<Root> {
        isolate(&Poly::small(ascending), &Budget::new(None)).unwrap().roots
    }

    #[test]
    fn digits_are_correctly_rounded() {
        let mut root = roots(&[-2, 0, 1]).remove(1);
        root.refine_to_digits(50, &Budget::new(None)).unwrap();
        assert_eq!(rounded(&root.lower, 50), "1.4142135623730950488016887242096980785696718753769");
    }

    #[test]
    fn equal_roots_of_different_polynomials_compare_equal() {
        let budget = Budget::new(None);
        // (x² - 2)(x - 3) and (x² - 2)(x² - 3), then 665857/470832, which is √2 + 1.6e-12.
        let (mut a, mut b) = (roots(&[6, -2, -3, 1]), roots(&[6, 0, -5, 0, 1]));
        assert_eq!(a[1].compare(&mut b[2], &budget), Ok(Ordering::Equal));
        assert_eq!(a[1].compare(&mut b[3], &budget), Ok(Ordering::Less));
        assert_eq!(
            Root::rational(Rational::from_signeds(665_857, 470_832)).compare(&mut a[1], &budget),
            Ok(Ordering::Greater)
        );
        assert_eq!(Root::rational(3.into()).compare(&mut a[2], &budget), Ok(Ordering::Equal));
    }

    #[test]
    fn signs_at_a_root_include_zero() {
        let budget = Budget::new(None);
        let signs = |g: &[i64]| -> Vec<i64> {
            roots(&[6, 0, -5, 0, 1])
                .iter_mut()
                .map(|r| r.sign_of(&Poly::small(g), &budget).unwrap())
                .collect()
        };
        assert_eq!(signs(&[0, -2, 0, 1]), [-1, 0, 0, 1]);
        assert_eq!(signs(&[-665_857, 470_832]), [-1, -1, -1, 1]);
    }

    #[test]
    fn roots_that_fall_on_cuts_are_isolated() {
        let factors: [&[i64]; 10] = [
            &[0, 1],
            &[-1, 1],
            &[1, 1],
            &[-2, 1],
            &[4, 1],
            &[-1, 2],
            &[3, 2],
            &[-5, 4],
            &[-3, 0, 1],
            &[-1, 0, 50],
        ];
        for subset in 0..1 << factors.len() {
            let chosen = factors.iter().enumerate().filter(|(k, _)| subset >> k & 1 == 1);
            let f = chosen
                .fold(Poly::small(&[1, 0, 40]), |f, (_, factor)| f.times(&Poly::small(factor)));
            assert_eq!(isolate(&f, &Budget::new(None)).unwrap().roots.len(), f.degree() - 2);
        }
    }

    #[test]
    fn mignottes_close_pair_is_separated() {
        // x⁹ - 2(10²⁰x - 1)² has two roots within 10⁻¹⁰⁹ of each other.
        let near = Poly::new(vec![Integer::from(-1), Integer::from(10).pow(20)]);
        let f = Poly::small(&[1]).times_power(9).minus(&near.times(&near).scaled(&2.into()));
        assert_eq!(isolate(&f, &Budget::new(None)).unwrap().roots.len(), 3);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn planted_rational_and_quadratic_factors_are_recognized(
            numerators in prop::collection::btree_set(prop_oneof![-9..9i64, any::<i32>().prop_map(i64::from)], 0..5),
            denominator in prop_oneof![Just(1i64), Just(8), 1..1_000_000_007i64],
            surds in prop::collection::btree_set(prop::sample::select(vec![2i64, 3, 6, 1_000_003]), 0..3),
        ) {
            let linear = numerators.iter().map(|&p| Poly::<Integer>::small(&[-p, denominator]).primitive().0);
            let mut planted: Vec<_> = linear.chain(surds.iter().map(|&d| Poly::small(&[25 - d, -70, 49]).primitive().0)).collect();
            planted.push(Poly::small(&[-3, 1, 0, 0, 0, 1]));
            let product = planted.iter().fold(Poly::small(&[1]), |product, f| product.times(f));
            let found = split_small_factors(product, &Budget::new(None)).unwrap();
            prop_assert!(found.len() == planted.len() && planted.iter().all(|f| found.contains(f)), "{found:?}");
        }
    }
}
