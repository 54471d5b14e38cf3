//! That one member of a body is not stable. Its coordinates are quotients of polynomials in an
//! algebraic number θ (`proofs/robust.md`).

use super::body::{Body, Shape, variable, whole};
use super::track::{self, Track};
use crate::certificate::{Algebraic, CountVerdict, Fault, Numeral, Refutation};
use crate::checker::limits::{MAX_PARAMETERS, within};
use crate::checker::number::{Fraction, fraction};
use crate::checker::parametric::family::Family;
use crate::checker::parametric::line;
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::real_roots::{self, Dense};
use crate::checker::poly::Poly;
use crate::checker::{Checked, Meter, Rejection, count, require};

/// A root of the polynomial between the ends.
pub struct Theta<'a> {
    pub polynomial: Multi,
    pub ends: [Fraction; 2],
    pub meter: &'a Meter,
}

impl<'a> Theta<'a> {
    pub fn read(theta: Option<&Algebraic<Numeral>>, meter: &'a Meter) -> Checked<Self> {
        let Some(Algebraic { polynomial, lower, upper }) = theta else {
            return Ok(Self { polynomial: variable(0), ends: [whole(0), whole(0)], meter });
        };
        let (f, ends) = (line::read_polynomial(polynomial)?, [fraction(lower)?, fraction(upper)?]);
        real_roots::require_root(&f, &ends[0], &ends[1], meter)?;
        Ok(Self { polynomial: Multi::univariate(&f), ends, meter })
    }

    fn is_root_of(&self, g: &Multi) -> Checked<bool> {
        Ok(g.clone().over(&self.polynomial, self.meter)?.is_some())
    }

    pub fn sign(&self, g: &Multi) -> Checked<i64> {
        if self.is_root_of(g)? {
            return Ok(0);
        }
        let dense: Dense = g.coefficients_in(0, self.meter)?.iter().map(|c| c.lead().re).collect();
        real_roots::sign_over(&dense, &self.ends[0], &self.ends[1], self.meter)
    }
}

/// Polynomials in θ: the weights, and their denominator.
type Curve<'a> = (&'a [Vec<Numeral>], &'a [Numeral]);

fn read(descending: &[Numeral]) -> Checked<Multi> {
    Ok(multi::from_poly(&Poly::read_real(descending)?))
}

/// The numerators of the body's coordinates and their denominator, once they are shown to lie in it.
fn coordinates(body: &Body, (weights, denominator): Curve, theta: &Theta) -> Checked<Vec<Multi>> {
    let meter = theta.meter;
    within(weights.len() as u128, 2 * MAX_PARAMETERS as u128, "weights")?;
    let (weights, denominator) =
        (weights.iter().map(|w| read(w)).collect::<Checked<Vec<_>>>()?, read(denominator)?);
    let rays = if let Shape::Round(rays) = &body.shape { rays.as_ref() } else { None };
    require!(
        weights.len() == rays.map_or(body.count, Vec::len),
        "there is not one weight for each coordinate"
    );
    require!(theta.sign(&denominator)? > 0, "the denominator is not positive");

    let mut y = weights.clone();
    if let Some(rays) = rays {
        let along = |v: usize| {
            rays.iter().zip(&weights).try_fold(Multi::default(), |sum, (ray, w)| {
                Checked::Ok(sum.plus(&Multi::constant(ray[v].clone()).times(w, meter)?))
            })
        };
        y = (0..body.count).map(along).collect::<Checked<_>>()?;
    }
    let mut slacks = if matches!(body.shape, Shape::Round(None)) { Vec::new() } else { weights };
    match &body.shape {
        Shape::Blocks(sizes) => {
            let mut rest = y.iter();
            slacks.extend(sizes.iter().map(|&size| {
                rest.by_ref()
                    .take(size)
                    .fold(denominator.clone(), |left, w| left.plus(&w.negated()))
            }));
        }
        Shape::Round(_) => {
            let less =
                |left: Multi, w: &Multi| Checked::Ok(left.plus(&w.negated().times(w, meter)?));
            slacks.push(y.iter().try_fold(denominator.times(&denominator, meter)?, less)?);
        }
    }
    for slack in &slacks {
        require!(theta.sign(slack)? >= 0, "the member is not in the set");
    }
    y.push(denominator);
    Ok(y)
}

/// The same, with the member's last parameters within any `bounds`.
pub fn locate(
    body: &Body,
    curve: Curve,
    bounds: Option<&[[Numeral; 2]]>,
    theta: &Theta,
) -> Checked<Vec<Multi>> {
    let (meter, y) = (theta.meter, coordinates(body, curve, theta)?);
    if let Some(bounds) = bounds {
        let mut values = multi::composed(&body.map, &y, meter)?;
        let denominator = values.pop().unwrap_or_default();
        for (value, ends) in values.iter().rev().zip(bounds.iter().rev()) {
            for (end, side) in ends.iter().zip([1, -1]) {
                let (p, q) = fraction(end)?;
                let excess = Multi::constant(q)
                    .times(value, meter)?
                    .plus(&Multi::constant(-p).times(&denominator, meter)?);
                require!(
                    theta.sign(&excess)? * side >= 0,
                    "the member is not within the witness's bounds"
                );
            }
        }
    }
    Ok(y)
}

/// `family` is in the body's coordinates. `bounds` are claimed for the member's parameters.
pub fn check(
    family: &Family,
    body: &Body,
    bounds: Option<&[[Numeral; 2]]>,
    proof: &Refutation<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    require!(
        bounds.is_none_or(|bounds| bounds.len() + 1 == body.map.len()),
        "the witness does not have the family's parameters"
    );
    let theta = Theta::read(proof.theta.as_ref(), meter)?;
    let y = locate(body, (&proof.weights, &proof.denominator), bounds, &theta)?;
    let track = |index: usize| -> Checked<Track> {
        let tracks = track::tracks(family, meter)?;
        tracks
            .get(index)
            .ok_or_else(|| Rejection::new("a track's index is out of range"))?
            .composed(&y, meter)
    };
    match &proof.fault {
        Fault::Count { stages } => {
            require!(y.iter().all(|c| c.width() == 0), "only a rational member can be counted");
            let point: Vec<Fraction> =
                y[..body.count].iter().map(|c| (c.lead().re, y[body.count].lead().re)).collect();
            let proved = count::prove(
                multi::values(&family.characteristic, &point, meter)?,
                &family.region,
                stages,
                meter,
            )?;
            require!(proved.verdict() != CountVerdict::Stable, "the member is stable");
        }
        Fault::Track { index } => {
            for part in track(*index)?.0 {
                let horner = |sum: Multi, c| Checked::Ok(variable(0).times(&sum, meter)?.plus(c));
                require!(
                    theta.is_root_of(&part.iter().rev().try_fold(Multi::default(), horner)?)?,
                    "the track is not shown to be zero"
                );
            }
        }
        Fault::Guardian { index, cofactor } if cofactor.is_empty() => {
            track(*index)?.guardian(meter)?.require_zero(meter)?
        }
        Fault::Guardian { index, cofactor } => {
            let factors = [theta.polynomial.clone(), read(cofactor)?];
            track(*index)?.guardian(meter)?.require_factors(
                &factors,
                &vec![[0, 1], [1, 1]],
                meter,
            )?;
        }
    }
    Ok(())
}
