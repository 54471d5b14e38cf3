//! The verdict on a cascade, from the counts of its sections (`proofs/cascades.md`).

use malachite::gaussian_integer::GaussianInteger;

use crate::algebra::dense::Poly;
use crate::certificate::{CountVerdict, Finding, Roots};
use crate::count::count_auto;
use crate::model::answer::{Evidence, Part};
use crate::model::budget::{Budget, Work};
use crate::model::options::Region;

/// Every part has its count.
pub fn conclude(parts: &[Part], region: &Region, budget: &Budget) -> Work<(Finding, Evidence)> {
    let counted = || parts.iter().filter_map(|part| Some((part, part.count.as_ref()?)));
    let total = |side: fn(Roots) -> usize| counted().map(|(_, count)| side(count.roots)).sum();
    let roots = Roots {
        inside: total(|roots| roots.inside),
        boundary: total(|roots| roots.boundary),
        outside: total(|roots| roots.outside),
    };
    let having = |verdict| {
        counted().filter(move |(_, count)| count.verdict == verdict).map(|(part, _)| part)
    };
    let verdict =
        match (having(CountVerdict::Unstable).count(), having(CountVerdict::Marginal).count()) {
            (1.., _) => CountVerdict::Unstable,
            (0, 0) => CountVerdict::Stable,
            (0, 1) => CountVerdict::Marginal,
            // Two sections may have the same root on the boundary.
            _ => {
                let shared = count_auto(
                    &product(
                        having(CountVerdict::Marginal).map(|part| &part.integers[..]),
                        budget,
                    )?,
                    region,
                    budget,
                )?;
                return Ok((
                    Finding { roots, verdict: shared.verdict },
                    Evidence::Shared(shared.stages),
                ));
            }
        };
    Ok((Finding { roots, verdict }, Evidence::None))
}

/// Ascending coefficients, with the sum of the formal degrees.
pub fn product<'a>(
    factors: impl Iterator<Item = &'a [GaussianInteger]>,
    budget: &Budget,
) -> Work<Vec<GaussianInteger>> {
    let (mut product, mut degree) = (Poly::small(&[1]), 0);
    for factor in factors {
        degree += factor.len() - 1;
        product = product.times(&Poly::new(factor.to_vec()));
        budget.fit(degree + 1, product.bits())?;
    }
    Ok(product.padded(degree))
}
