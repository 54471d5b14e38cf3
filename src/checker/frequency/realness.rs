//! Strict positive realness, its radius, and Popov's inequality (`proofs/frequency.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::positive::Place;
use super::transfer::{self, Form, Transfer, against, combination, squared, times};
use crate::certificate::{self, Bounds, Inertia, Norm, Numeral, Realness, Region, Spot};
use crate::checker::number::{Fraction, fraction};
use crate::checker::parametric::family::Family;
use crate::checker::parametric::multi::Multi;
use crate::checker::robust::body::{Body, whole};
use crate::checker::robust::inertia;
use crate::checker::robust::sweep::Reach;
use crate::checker::robust::track::reflected;
use crate::checker::{Checked, Meter, Rejection, require};

impl Transfer<'_> {
    /// Whether every member is strictly positive real.
    pub fn decide_realness(
        &self,
        is_stable: bool,
        member: Option<&[Bounds<Numeral>]>,
        proof: &Realness<Numeral>,
    ) -> Checked<bool> {
        let (meter, [real, _]) = (self.meter, against(&self.sides[0], &self.sides[1], self.meter)?);
        require!(
            member.is_some() == matches!(proof, Realness::Reaches { .. }),
            "a member and its spot do not come together"
        );
        match proof {
            Realness::Unstable {} if !is_stable => Ok(false),
            Realness::Positive { margin, cuts } if is_stable => {
                let ((p, q), weighted) = (
                    fraction(margin)?,
                    times(&real, if self.is_discrete { &[1] } else { &[1, 1] }, meter)?,
                );
                require!(p.is_positive(), "the margin is not positive");
                self.require_nonnegative(
                    &combination(&[(q, &weighted), (-p, &squared(&self.sides[1], meter)?)], meter)?,
                    cuts,
                )
                .map(|()| true)
            }
            Realness::Reaches { spot } => {
                let place = Place::read(&self.body, spot, member, meter)?;
                // In continuous time the real part may fall to zero at infinity, but no faster than 1/ω².
                let falls_fast = !spot.at_end
                    || self.is_discrete
                    || place.sign(&real[..real.len() - 1].to_vec())? <= 0;
                require!(place.sign(&real)? <= 0 && falls_fast, "the real part is positive there");
                Ok(false)
            }
            _ => Err(Rejection::new("the rule does not suit the verdict on stability")),
        }
    }

    /// U, V and W, for which the real part of the function times the multiplier is (U + θ·V)/W.
    fn popov_forms(&self) -> Checked<[Form; 3]> {
        let (meter, [n, d]) = (self.meter, &self.sides);
        let ([real, imaginary], below) = (against(n, d, meter)?, squared(d, meter)?);
        if !self.is_discrete {
            return Ok([real, combination(&[((-1).into(), &imaginary)], meter)?, below]);
        }
        let turned = combination(
            &[(1.into(), &times(&real, &[0, 2], meter)?), ((-2).into(), &imaginary)],
            meter,
        )?;
        Ok([times(&real, &[1, 1], meter)?, turned, times(&below, &[1, 1], meter)?])
    }

    /// Establishes bounds on the greatest sector that any multiplier gives. Every member is stable.
    pub fn require_sector(
        &self,
        sector: Option<&Bounds<Numeral>>,
        multiplier: &Numeral,
        cuts: &[Vec<Numeral>],
        spots: &[(Numeral, Spot<Numeral>)],
    ) -> Checked<()> {
        let (meter, [u, v, w], (p, q)) = (self.meter, self.popov_forms()?, fraction(multiplier)?);
        let is_fixed = self.given[0].last().is_some_and(|lead| !lead.is_zero());
        require!(
            p.is_zero() || !is_fixed && (p.is_positive() || !self.is_discrete),
            "the multiplier is not allowed"
        );
        let [low, high] = sector
            .map_or(Ok([(); 2].map(|()| (1.into(), 0.into()))), crate::checker::enclosure::read)?;
        require!(low.0.is_positive(), "the sector is not positive");
        self.require_nonnegative(
            &combination(&[(&low.0 * &q, &u), (&low.0 * p, &v), (&low.1 * q, &w)], meter)?,
            cuts,
        )?;

        // A mean of the inequalities at these spots fails for every multiplier.
        require!(
            spots.len() <= 2 && spots.is_empty() == sector.is_none(),
            "a finite sector needs one or two spots"
        );
        let mut total = [(); 3].map(|()| whole(0));
        for (weight, spot) in spots {
            let ((a, b), values) = (
                fraction(weight)?,
                Place::read(&self.body, spot, None, meter)?.rational_values(&[&u, &v, &w])?,
            );
            require!(a.is_positive() && values[2].is_positive(), "a weight is not positive");
            let add = |(p, q): &Fraction, value: &BigInt| {
                (p * &b * &values[2] + &a * value * q, q * &b * &values[2])
            };
            total = [0, 1, 2].map(|k| add(&total[k], &values[k]));
        }
        let [u, v, w] = total.map(|(top, _)| top);
        let is_useless = v.is_zero() || is_fixed || self.is_discrete && v.is_negative();
        require!(
            is_useless && !(&high.0 * u + &high.1 * w).is_positive(),
            "a multiplier may reach beyond the upper bound"
        );
        Ok(())
    }
}

/// The real part as an even polynomial in s, which has a root on the axis where that part is zero,
/// with the denominator's leading coefficient in `nonzero`.
fn even_part(source: &certificate::Family<Numeral>, meter: &Meter) -> Checked<Family> {
    let (family, is_discrete) = (
        Family::read(&transfer::closed_with_gain(source, false)?, meter)?,
        source.region == Region::Schur,
    );
    let without_gain = |side: Form| {
        side.iter()
            .map(|c| {
                c.terms()
                    .map(|(exponents, c)| (exponents.iter().skip(1).copied().collect(), c.clone()))
                    .collect()
            })
            .collect()
    };
    let [n, d] = transfer::on_line(
        &transfer::sides_of(&family.characteristic, meter)?.map(without_gain),
        is_discrete,
        meter,
    )?;
    let [mut real, _] = against(&n, &d, meter)?;
    real.pop_if(|top| top.is_zero() && !is_discrete);
    let mut characteristic: Form =
        reflected(&real).into_iter().flat_map(|c| [c, Multi::default()]).collect();
    characteristic.pop();
    Ok(Family {
        count: family.count - 1,
        characteristic,
        nonzero: d[d.len() - 1..].to_vec(),
        region: Region::Hurwitz,
        matrix: None,
    })
}

/// The bounds on a radius, those on its member, and the member's spot.
type Reached<'a> = (&'a Bounds<Numeral>, &'a [Bounds<Numeral>], &'a Spot<Numeral>);

/// The centre is strictly positive real. Establishes that no member below the lower bound has a real
/// part that is zero or a degree that drops, and that one within the upper bound has.
pub fn require_radius(
    (source, centre, norm): (&certificate::Family<Numeral>, &[Numeral], &Norm<Numeral>),
    reached: Option<Reached>,
    below: &Inertia<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let (family, mut size, mut reach) = (even_part(source, meter)?, whole(1), Reach::Unbounded);
    require!(
        centre.len() == family.count && below.common.is_none(),
        "the centre does not have the family's parameters, or a factor is set apart"
    );
    if let Some(([lower, upper], member, spot)) = reached {
        let body = Body::of_norm(centre, norm, &fraction(upper)?, meter)?;
        let (pulled, place) =
            (body.pull_back(&family, meter)?, Place::read(&body, spot, Some(member), meter)?);
        let real = reflected(&pulled.characteristic.iter().step_by(2).cloned().collect::<Form>());
        require!(member.len() == family.count, "the member does not have the family's parameters");
        require!(
            if spot.at_end {
                place.sign(&real)? * place.sign(&pulled.nonzero)?
            } else {
                place.sign(&real)?
            } == 0,
            "the real part is not zero there"
        );
        (size, reach) = (fraction(lower)?, Reach::Open);
    }
    let body = Body::of_norm(centre, norm, &size, meter)?;
    inertia::check(body.pull_back(&family, meter)?, &body, reach, below, meter).map(drop)
}
