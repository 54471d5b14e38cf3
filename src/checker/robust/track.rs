//! The values of a family along the boundary of its region (`proofs/robust.md`).
//!
//! A member whose tracks avoid zero has no root on the boundary, and one whose track passes
//! through zero is not stable.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::checker::count::Boundary;
use crate::checker::number::{Gaussian, real, words};
use crate::checker::parametric::family::{self, Family};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::walls::{Critical, even_and_odd, on_axis};
use crate::checker::region::{self, Piece};
use crate::checker::{Checked, Meter};

/// Two real polynomials in a frequency x from 0 to ∞. They ascend, and have formal degrees.
pub struct Track(pub [Vec<Multi>; 2]);

pub fn reflected(list: &[Multi]) -> Vec<Multi> {
    list.iter().enumerate().map(|(k, c)| if k % 2 == 1 { c.negated() } else { c.clone() }).collect()
}

/// Those of `nonzero`, and then those of each piece of the region.
pub fn tracks(family: &Family, meter: &Meter) -> Checked<Vec<Track>> {
    let single = |value: &Multi| Track(on_axis(std::slice::from_ref(value)));
    let mut tracks: Vec<Track> = family.nonzero.iter().map(single).collect();
    let mut held = 0;
    for piece in region::pieces(&family.region, meter)? {
        let q = match &piece {
            Piece::Sector(_) => region::real_form(&family.characteristic, meter)?,
            _ if piece.boundary() == Boundary::Line => {
                piece.image_of_family(&family.characteristic, meter)?
            }
            _ => family::to_line(&piece.image_of_family(&family.characteristic, meter)?, meter)?,
        };
        held += 4 * q.iter().map(Multi::words).sum::<u128>();
        meter.afford(0, held)?;
        tracks.extend([&q[q.len() - 1], &q[0]].map(single));
        if !q.iter().all(Multi::is_real) {
            tracks.extend([Track(on_axis(&q)), Track(on_axis(&q).map(|part| reflected(&part)))]);
            continue;
        }

        match &piece {
            _ if q.len() <= 2 => {}
            Piece::Sector((a, b)) => tracks.push(on_ray(&q, a, b, meter)?),
            _ => tracks.push(Track(even_and_odd(&q).map(|part| reflected(&part)))),
        }
    }
    Ok(tracks)
}

/// X and Y with p(u·x) = X + u·x·Y, where u² + 2a·u + b² = 0.
fn on_ray(p: &[Multi], a: &BigInt, b: &BigInt, meter: &Meter) -> Checked<Track> {
    let (mut parts, mut power, mut held) =
        ([Vec::new(), Vec::new()], [BigInt::one(), BigInt::zero()], 0);
    for c in p {
        for (part, factor) in parts.iter_mut().zip(&power) {
            let size = words(&real(factor.clone()));
            held += c.words() * size;
            meter.charge(8 * size * words(&real(b.clone())), held / 8)?;
            part.push(Multi::constant(factor.clone()).times(c, meter)?);
        }
        power = [-b * b * &power[1], &power[0] - 2 * a * &power[1]];
    }
    parts[1].remove(0);
    Ok(Track(parts))
}

impl Track {
    pub fn is_single_value(&self) -> bool {
        self.0[0].len() == 1
    }

    /// X + i·Y, with Y times 1 + x if it is shorter.
    pub fn form(&self, meter: &Meter) -> Checked<Vec<Multi>> {
        let [x, y] = &self.0;
        let unit = Multi::scalar(Gaussian::i());
        let y = family::product(&vec![unit; 1 + x.len() - y.len()], y, meter)?;
        Ok(x.iter().zip(y).map(|(x, y)| y.plus(x)).collect())
    }

    /// The track where each coordinate is a numerator of `map` over its last entry.
    pub fn composed(&self, map: &[Multi], meter: &Meter) -> Checked<Self> {
        let mut x = multi::composed(&self.0.concat(), map, meter)?;
        let y = x.split_off(self.0[0].len());
        Ok(Self([x, y]))
    }

    /// Zero wherever the track passes through zero, and only at members that are not stable.
    pub fn guardian(&self, meter: &Meter) -> Checked<Critical> {
        Ok(match &self.0 {
            [x, y] if !self.is_single_value() => Critical::Resultant(x.clone(), y.clone()),
            [x, y] if y[0].is_zero() => Critical::Polynomial(x[0].clone()),
            _ => Critical::Polynomial(self.form(meter)?[0].norm(meter)?),
        })
    }
}
