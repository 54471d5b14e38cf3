//! The roots of a polynomial in w = s^(1/q) that lie in and on the edge of a sector
//! (`proofs/quasi.md`).

use num_bigint::BigInt;
use num_traits::Zero;

use super::scale::Scale;
use crate::certificate::{Numeral, Region, Sector};
use crate::checker::ball::Ball;
use crate::checker::limits::{MAX_COEFFICIENTS, within};
use crate::checker::location::{self, Disc};
use crate::checker::number::{Gaussian, divide_exactly, real, times, words};
use crate::checker::poly::Poly;
use crate::checker::{Checked, Meter, count, require};

#[derive(Default)]
pub struct Placed {
    pub outside: usize,
    pub on_edge: usize,
    pub is_repeated: bool,
}

/// Ascending coefficients whose roots are a positive multiple of the q-th powers of those of p.
/// Newton's identities lead to the power sums and back.
fn with_powers_as_roots(p: &Poly, q: usize, meter: &Meter) -> Checked<Vec<Gaussian>> {
    let (n, p) = (p.degree(), p.scaled(&p.lead().conj(), meter)?);
    within((n * q) as u128, 4 * MAX_COEFFICIENTS as u128, "power sums")?;
    let (mut monic, mut power) = (vec![real(1)], real(1));
    for k in 1..=n {
        meter.charge(words(&power) * p.widest(), n as u128 * words(&power))?;
        monic.push(times(&p.at(n - k), &power));
        power = times(&power, &p.lead());
    }
    // The sum of coefficients[k]·sums[j - k] over 0 < k < j.
    let inner = |coefficients: &[Gaussian], sums: &[Gaussian], j: usize| {
        let terms = coefficients.iter().enumerate().take(j).skip(1);
        meter.charge(coefficients.len() as u128, 0)?;
        terms.filter(|(_, c)| !c.is_zero()).try_fold(Gaussian::zero(), |sum, (k, c)| {
            meter
                .charge(words(c) * words(&sums[j - k]), sums.len() as u128 * words(&sums[j - k]))?;
            Checked::Ok(sum + times(c, &sums[j - k]))
        })
    };
    let mut sums = vec![real(n)];
    for j in 1..=n * q {
        let own = monic.get(j).map_or_else(Gaussian::zero, |c| times(c, &real(j)));
        sums.push(-(own + inner(&monic, &sums, j)?));
    }
    let (sums, mut raised): (Vec<Gaussian>, _) =
        (sums.into_iter().step_by(q).collect(), vec![real(1)]);
    for j in 1..=n {
        raised.push(divide_exactly(&-(inner(&raised, &sums, j)? + &sums[j]), &j.into())?);
    }
    Ok(raised.into_iter().rev().collect())
}

pub fn place(
    p: &Poly,
    sector: &Sector<Numeral>,
    region: &Region,
    meter: &Meter,
) -> Checked<Placed> {
    let scale = Scale::new(sector.bits, region, meter)?;
    let discs = location::enclose(p, &sector.factors, &sector.discs, meter)?;
    let (mut placed, mut on_any_sheet, mut on_edge) = (Placed::default(), 0, Vec::<&Disc>::new());
    for (disc, claimed) in discs.iter().zip(&sector.discs) {
        // A positive factor changes no argument. The power of two only makes the units finer.
        let finer =
            Ball { centre: disc.centre.scale(BigInt::from(256)), radius: &disc.radius * 256 };
        let angle = scale.angle(&finer)?.times_ratio(sector.root.into(), 1);
        require!(
            scale.pi.clone().minus(&scale.edge).centre.re
                > 4 * (&angle.radius + &scale.pi.radius + &scale.edge.radius),
            "a disc is too wide"
        );
        let nearest = scale.nearest_turns(&angle);
        let edges = (-1..=1).flat_map(|k| [(&nearest + k, 1), (&nearest + k, -1)]);
        let meets = |(k, side): &(BigInt, i64)| {
            scale.turns(k).plus(&scale.edge.times_ratio(*side, 1)).minus(&angle).sign() == 0
        };
        let sheets: Vec<BigInt> = edges.filter(meets).map(|(k, _)| k).collect();
        require!(sheets.len() <= 1, "a disc is too wide");
        on_any_sheet += claimed.multiplicity * sheets.len();
        if sheets.first().is_some_and(Zero::is_zero) {
            meter.charge(on_edge.iter().map(|other| 16 * other.words() * disc.words()).sum(), 0)?;
            require!(
                on_edge.iter().all(|other| other.is_apart_from(disc)),
                "two discs on the boundary meet"
            );
            on_edge.push(disc);
            placed.on_edge += claimed.multiplicity;
            placed.is_repeated |= claimed.multiplicity > 1;
        } else if angle.width() < scale.edge.centre.re {
            placed.outside += claimed.multiplicity;
        }
    }
    let is_shown = match &sector.powers {
        None => on_edge.is_empty(),
        Some(stages) => {
            let raised = with_powers_as_roots(p, sector.root as usize, meter)?;
            count::prove(raised, region, stages, meter)?.roots.boundary == on_any_sheet
        }
    };
    require!(is_shown, "a disc meets a boundary, and its root is not shown to lie there");
    Ok(placed)
}
