//! Whether bounded changes to the coefficients leave the root counts alone (`proofs/quantize.md`).
//!
//! By Rouché's theorem they do if |p| exceeds the change all along the boundary. The difference of
//! the squares is a polynomial, so that is one more root count.

use malachite::Integer;
use malachite::gaussian_integer::GaussianInteger;

use super::count_auto;
use crate::algebra::dense::Poly;
use crate::algebra::ring::{Ring, Scalar};
use crate::certificate::Stage;
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;
use crate::model::options::Region;

/// The stages that show it, for ascending coefficients that each change by at most their `bound`.
/// The changes of a real polynomial are real.
pub fn keeps_counts(
    p: &[GaussianInteger],
    bound: &[Integer],
    region: &Region,
    budget: &Budget,
) -> Work<Option<Vec<Stage<Number>>>> {
    let (n, is_real, p) = (p.len() - 1, p.iter().all(Scalar::is_real), Poly::new(p.to_vec()));
    let conjugate = p.map(|_, c| c.conj());
    let (excess, region, at) = if *region == Region::Hurwitz {
        // On the axis the even and the odd terms of a real change are at right angles.
        let turned = |(k, bound): (usize, &Integer)| {
            GaussianInteger::from_integer(if k % 4 < 2 { bound.clone() } else { -bound })
        };
        let change = Poly::new(bound.iter().enumerate().map(turned).collect());
        let squared =
            change.times(&change.reflected()).scaled(&Ring::small(if is_real { 1 } else { 2 }));
        (p.times(&conjugate.reflected()).minus(&squared), Region::Hurwitz, 0)
    } else {
        let total = GaussianInteger::from_integer(bound.iter().sum());
        (
            p.times(&conjugate.reversed(n))
                .minus(&Poly::new(vec![total.times(&total)]).times_power(n)),
            Region::Schur,
            1,
        )
    };
    if excess.value(&Ring::small(at)).real <= 0
        || region == Region::Hurwitz && excess.degree() < 2 * n
    {
        return Ok(None);
    }
    let count = count_auto(excess.coefficients(), &region, budget)?;
    Ok((count.roots.boundary == 0).then_some(count.stages))
}
