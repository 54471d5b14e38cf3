//! Root counts change only where a listed polynomial is zero, and no member is stable there
//! (`proofs/parameters.md`).

use super::elimination::{require_resultant, require_zero_resultant};
use super::family::{self, Family};
use super::multi::{self, Multi};
use crate::certificate::{Numeral, Powers, Walls};
use crate::checker::count::Boundary;
use crate::checker::number::real;
use crate::checker::rules::turned;
use crate::checker::{Checked, Meter, Rejection, require};

/// The order to which each listed polynomial divides the critical polynomials of either kind.
pub struct Orders {
    /// Where the system is not defined, or has a root at infinity for the half-plane.
    pub excluded: Vec<usize>,
    /// Where a root lies on the boundary or mirrors another.
    pub crossing: Vec<usize>,
}

pub enum Critical {
    Polynomial(Multi),
    Resultant(Vec<Multi>, Vec<Multi>),
}

impl Critical {
    pub fn require_zero(&self, meter: &Meter) -> Checked<()> {
        match self {
            Self::Resultant(a, b) => require_zero_resultant(a, b, meter),
            Self::Polynomial(p) => {
                require!(p.is_zero(), "the polynomial is not identically zero");
                Ok(())
            }
        }
    }

    /// Requires that it is a nonzero constant times the product.
    pub fn require_factors(&self, listed: &[Multi], powers: &Powers, meter: &Meter) -> Checked<()> {
        match self {
            Self::Polynomial(p) => multi::require_factors(p, listed, powers, meter).map(drop),
            Self::Resultant(a, b) => require_resultant(a, b, listed, powers, meter),
        }
    }
}

/// One of these is zero exactly where the circle polynomial h is zero or shares a root with h*.
fn criticals(h: &[Multi], meter: &Meter) -> Checked<Vec<Critical>> {
    let (q, n) = (family::to_line(h, meter)?, h.len() - 1);
    if n == 0 {
        return Ok(vec![Critical::Polynomial(q[0].norm(meter)?)]);
    }
    if q.iter().all(Multi::is_real) {
        let [even, odd] = even_and_odd(&q);
        let ends = [&q[0], &q[n]].map(|c| Critical::Polynomial(c.clone()));
        return Ok(ends.into_iter().chain([Critical::Resultant(even, odd)]).collect());
    }
    let [re, im] = on_axis(&q);
    Ok(vec![Critical::Resultant(re, im)])
}

/// E and O with q(s) = E(s²) + s·O(s²).
pub fn even_and_odd(q: &[Multi]) -> [Vec<Multi>; 2] {
    [0, 1].map(|first| q.iter().skip(first).step_by(2).cloned().collect())
}

/// The real and imaginary parts of q(iω).
pub fn on_axis(q: &[Multi]) -> [Vec<Multi>; 2] {
    [0, 3].map(|turns| {
        q.iter().enumerate().map(|(k, c)| c.map(|x| real(turned(x, k + turns).re))).collect()
    })
}

pub fn check(
    family: &Family,
    walls: &Walls<Numeral>,
    listed: &[Multi],
    meter: &Meter,
) -> Checked<Orders> {
    let mut orders = Orders { excluded: vec![0; listed.len()], crossing: vec![0; listed.len()] };
    let mut all_powers = walls.powers.iter();
    let mut account = |criticals: Vec<Critical>, orders: &mut [usize]| {
        for critical in criticals {
            let powers = all_powers
                .next()
                .ok_or_else(|| Rejection::new("a critical polynomial is not factored"))?;
            critical.require_factors(listed, powers, meter)?;
            powers.iter().for_each(|&[index, exponent]| orders[index] += exponent);
        }
        Checked::Ok(())
    };

    let lead = family.characteristic.last().filter(|_| family.region.is_continuous());
    for p in family.nonzero.iter().chain(lead) {
        account(vec![Critical::Polynomial(p.norm(meter)?)], &mut orders.excluded)?;
    }
    let mut levels = walls.levels.iter().peekable();
    for (piece, mut p) in family.images(Boundary::Circle, meter)?.into_iter().enumerate() {
        while let Some(level) =
            levels.next_if(|level| level.piece == Some(piece).filter(|&index| index > 0))
        {
            let ascending = |list| {
                family::gaussian(list, family.count)
                    .map(|list| list.into_iter().rev().collect::<Vec<_>>())
            };
            let (g, h) = (ascending(&level.symmetric)?, ascending(&level.cofactor)?);
            require!(
                g.len() > 1 && !h.is_empty() && g.len() + h.len() == p.len() + 1,
                "a level's degrees do not add up"
            );
            require!(
                multi::proportional(&g, &family::mirror(&g), meter)?,
                "the factor is not its own mirror image"
            );
            require!(
                multi::proportional(&family::product(&g, &h, meter)?, &p, meter)?,
                "a level has another product"
            );
            account(criticals(&h, meter)?, &mut orders.crossing)?;
            p = family::z_derivative(&g, meter)?.split_off(1);
        }
        account(criticals(&p, meter)?, &mut orders.crossing)?;
    }
    require!(levels.next().is_none(), "a level belongs to no region");

    require!(
        all_powers.next().is_none(),
        "there are more factorizations than critical polynomials"
    );
    require!(
        (0..listed.len()).all(|k| orders.excluded[k] + orders.crossing[k] > 0),
        "a listed polynomial is not critical"
    );
    Ok(orders)
}
