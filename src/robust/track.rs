//! The values of a family along the boundary of its region (`proofs/robust.md`).
//!
//! A member whose tracks avoid zero has no root on the boundary, and one whose track passes
//! through zero is not stable.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use crate::algebra::dense::Poly;
use crate::algebra::evaluate::composed;
use crate::algebra::list;
use crate::algebra::real::Root;
use crate::algebra::resultant::resultant;
use crate::algebra::ring::{Ring, Scalar, fraction};
use crate::algebra::sparse::Sparse;
use crate::model::budget::{Budget, Work};
use crate::model::range::Cause;
use crate::model::real::Digits;
use crate::model::region::{Piece, Region, real_form};
use crate::model::subject::to_line;
use crate::parametric::walls::on_axis;

/// What it means that a track is zero.
#[derive(Clone)]
pub enum Role {
    Undefined,
    /// The piece's image on the line has a root at 0, or with `true` at infinity.
    End(Piece, bool),
    /// It has a pair of roots at ±iω, where x = ω². On a sector's rays, x is a multiple of |s|.
    Pair(Piece),
    /// It has a root at i·x times this sign.
    Root(Piece, i64),
}

/// Two real polynomials in a frequency x from 0 to ∞. They ascend, and have formal degrees.
#[derive(Clone)]
pub struct Track {
    pub parts: [Vec<Sparse>; 2],
    pub role: Role,
}

pub fn reflected<R: Ring>(list: Vec<R>) -> Vec<R> {
    list.into_iter().enumerate().map(|(k, c)| if k % 2 == 1 { c.negated() } else { c }).collect()
}

/// Those of `nonzero`, and then those of each piece of the region.
pub fn tracks(
    characteristic: &[Sparse],
    nonzero: &[Sparse],
    region: &Region,
    budget: &Budget,
) -> Work<Vec<Track>> {
    let single = |value: &Sparse, role| Track { parts: on_axis(std::slice::from_ref(value)), role };
    let mut tracks: Vec<Track> = nonzero.iter().map(|p| single(p, Role::Undefined)).collect();
    for piece in region.pieces() {
        let q = match &piece {
            Piece::Sector(_) => real_form(characteristic, budget)?,
            Piece::Line { .. } => piece.image(characteristic, budget)?,
            _ => to_line(&piece.image(characteristic, budget)?, budget)?,
        };
        tracks.push(single(&q[q.len() - 1], Role::End(piece.clone(), true)));
        tracks.push(single(&q[0], Role::End(piece.clone(), false)));
        if !q.iter().all(Sparse::is_real) {
            tracks.push(Track { parts: on_axis(&q), role: Role::Root(piece.clone(), 1) });
            tracks.push(Track { parts: on_axis(&q).map(reflected), role: Role::Root(piece, -1) });
            continue;
        }

        let parts = match &piece {
            _ if q.len() <= 2 => continue,
            Piece::Sector(ratio) => on_ray(&q, ratio),
            _ => [0, 1].map(|first| reflected(q.iter().skip(first).step_by(2).cloned().collect())),
        };
        tracks.push(Track { parts, role: Role::Pair(piece) });
    }
    Ok(tracks)
}

/// X and Y with p(u·x) = X + u·x·Y, where u² + 2a·u + b² = 0 for the ratio a/b.
fn on_ray(p: &[Sparse], ratio: &Rational) -> [Vec<Sparse>; 2] {
    let (a, b) = fraction(ratio);
    let next = |[x, y]: &[Integer; 2]| Some([-(&b * &b * y), x - ((&a * y) << 1u32)]);
    let powers: Vec<_> = std::iter::successors(Some([Integer::one(), Integer::zero()]), next)
        .take(p.len())
        .collect();
    [0, 1].map(|part| {
        p.iter()
            .zip(&powers)
            .skip(part)
            .map(|(c, power)| c.times(&Sparse::from_integer(power[part].clone())))
            .collect()
    })
}

impl Track {
    pub fn is_single_value(&self) -> bool {
        self.parts[0].len() == 1
    }

    /// Whether it is affine in the variables from this index on.
    pub fn is_affine(&self, first: usize) -> bool {
        let mut terms = self.parts.iter().flatten().flat_map(Sparse::terms);
        terms.all(|(monomial, _)| monomial.exponents().iter().skip(first).sum::<i64>() <= 1)
    }

    /// X + i·Y, with Y times 1 + x if it is shorter.
    pub fn form(&self) -> Vec<Sparse> {
        let [x, y] = &self.parts;
        let unit = Sparse::constant(GaussianInteger::one().turned(1));
        list::sum(list::product(&vec![unit; 1 + x.len() - y.len()], y), x)
    }

    /// The track where each coordinate is a numerator of `map` over its last entry.
    pub fn composed(&self, map: &[Sparse], budget: &Budget) -> Work<Self> {
        let mut x = composed(&self.parts.concat(), map, budget)?;
        let y = x.split_off(self.parts[0].len());
        Ok(Self { parts: [x, y], role: self.role.clone() })
    }

    /// Zero wherever the track passes through zero, and only at members that are not stable.
    /// The track has at most two variables.
    pub fn guardian(&self, budget: &Budget) -> Work<Sparse> {
        match &self.parts {
            [x, y] if !self.is_single_value() => resultant(x, y, budget),
            [x, y] if y[0].is_zero() => Ok(x[0].clone()),
            _ => Ok(self.form()[0].norm()),
        }
    }

    /// What happens where the track is zero at the frequency x, which is simplified.
    pub fn cause(&self, mut x: Root, digits: Digits, budget: &Budget) -> Work<Cause> {
        let mut times = |factor: Integer| {
            x.ratio(&Poly::new(vec![Integer::zero(), factor]), &Poly::small(&[1]), budget)
        };
        let (piece, omega) = match &self.role {
            Role::Undefined => return Ok(Cause::Undefined),
            Role::End(piece, is_far) => return Ok(Cause::at_end(piece, *is_far, false)),
            Role::Pair(piece @ Piece::Sector(ratio)) => (piece, times(fraction(ratio).1)?),
            Role::Root(piece, sign) => (piece, times((*sign).into())?),
            Role::Pair(piece) => (piece, x.square_root(budget)?),
        };
        if omega.is_exact() && omega.lower == 0 {
            return Ok(Cause::at_end(piece, false, false));
        }
        Cause::at_frequency(piece, omega, matches!(self.role, Role::Pair(_)), false, digits, budget)
    }
}
