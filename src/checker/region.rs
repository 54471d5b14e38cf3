//! The pieces of a region, and the maps that take each to the half-plane or the unit disc
//! (`proofs/regions.md`).

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::count::Boundary;
use super::limits::{MAX_PIECES, within};
use super::number::{self, Fraction, Gaussian, real};
use super::parametric::family::product;
use super::parametric::multi::Multi;
use super::poly::Poly;
use super::{Checked, Meter, Rejection, problem, require};
use crate::certificate::{Complex, Numeral, Region};

/// x = u(w)/v with v positive. The coefficients of u ascend.
pub struct Map {
    pub u: Vec<Gaussian>,
    pub v: BigInt,
}

pub enum Piece {
    /// The image of Re w < 0 under X + w, or of a strip under X + w + A·w².
    Line(Map),
    /// The image of |w| < 1 under C + R·w.
    Disc(Map),
    Outside,
    /// The damping ratio.
    Sector(Fraction),
}

pub fn pieces(region: &Region, meter: &Meter) -> Checked<Vec<Piece>> {
    let all = region.pieces();
    within(all.len() as u128, MAX_PIECES as u128, "regions")?;
    require!(
        (all.len() > 1) == matches!(region, Region::Intersection(_))
            && all.iter().enumerate().all(|(k, piece)| !all[..k].contains(piece)),
        "an intersection needs two or more different regions"
    );
    // A region is read again for each member that is counted.
    all.iter()
        .map(|piece| {
            meter
                .charge((piece.name().len() as u128 / 16).pow(2), 0)
                .and_then(|()| Piece::read(piece, meter))
        })
        .collect()
}

pub fn require_standard(region: &Region) -> Checked<()> {
    require!(region.is_standard(), "this kind of problem takes only schur, hurwitz and outside");
    Ok(())
}

impl Piece {
    fn read(region: &Region, meter: &Meter) -> Checked<Self> {
        let written = |numeral: &Numeral| Complex::Real(numeral.clone());
        let [zero, one] = ["0", "1"].map(|digit| written(&Numeral(digit.to_owned())));
        let map = |ascending: &[Complex<Numeral>]| {
            let parts = ascending.iter().map(problem::parts).collect::<Checked<_>>()?;
            let (u, v) = problem::with_denominator(parts, meter)?;
            require!(u[u.len() - 1].re.is_positive(), "a radius or an opening is not positive");
            Ok(Map { u, v })
        };
        Ok(match region {
            Region::Schur => Self::Disc(map(&[zero, one])?),
            Region::Hurwitz => Self::Line(map(&[zero, one])?),
            Region::Outside => Self::Outside,
            Region::Halfplane(bound) => Self::Line(map(&[written(bound), one])?),
            Region::Disc { centre, radius } => Self::Disc(map(&[centre.clone(), written(radius)])?),
            Region::Parabola { vertex, opening } => {
                Self::Line(map(&[written(vertex), one, written(opening)])?)
            }
            Region::Damping(ratio) => {
                let (a, b) = number::fraction(ratio)?;
                require!(a.is_positive() && a < b, "a damping ratio is not between 0 and 1");
                Self::Sector((a, b))
            }
            Region::Intersection(_) => return Err(Rejection::new("intersections are nested")),
        })
    }

    /// The boundary that the image is tested against.
    pub fn boundary(&self) -> Boundary {
        if matches!(self, Self::Line(_) | Self::Sector(_)) {
            Boundary::Line
        } else {
            Boundary::Circle
        }
    }

    /// A list that is stable exactly when p is. Both ascend, have formal degrees and are not empty.
    pub fn image(&self, p: &[Gaussian], meter: &Meter) -> Checked<Vec<Gaussian>> {
        match self {
            Self::Line(Map { u, v }) | Self::Disc(Map { u, v }) => {
                if v.is_one() && u[..] == [real(0), real(1)] {
                    return Ok(p.to_vec());
                }
                let (n, maps) = (p.len() - 1, [u.clone(), vec![real(v.clone())]].map(Poly::new));
                let image = Poly::new(p.to_vec()).composed(n, &maps, meter)?;
                Ok((0..=n * (u.len() - 1)).map(|k| image.at(k)).collect())
            }
            Self::Outside => Ok(p.iter().rev().cloned().collect()),
            Self::Sector(_) => {
                let constants: Vec<Multi> = p.iter().cloned().map(Multi::scalar).collect();
                Ok(self.image_of_family(&constants, meter)?.iter().map(Multi::lead).collect())
            }
        }
    }

    pub fn image_of_family(&self, p: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
        if let Self::Sector(ratio) = self {
            return turned_both_ways(&real_form(p, meter)?, ratio, meter);
        }
        // These images are linear, so each monomial goes alone.
        let mut columns = BTreeMap::from([(Vec::new(), vec![Gaussian::zero(); p.len()])]);
        for (k, coefficient) in p.iter().enumerate() {
            for (monomial, c) in coefficient.terms() {
                meter.afford(0, 8 * (columns.len() * p.len()) as u128)?;
                columns
                    .entry(monomial.clone())
                    .or_insert_with(|| vec![Gaussian::zero(); p.len()])[k] = c.clone();
            }
        }
        let (mut image, mut held) = (Vec::new(), 0);
        for (monomial, column) in columns {
            let mapped = self.image(&column, meter)?;
            held += mapped.iter().map(number::words).sum::<u128>();
            meter.afford(0, held)?;
            image.resize(mapped.len(), Vec::new());
            image.iter_mut().zip(mapped).for_each(|(terms, c)| terms.push((monomial.clone(), c)));
        }
        Ok(image.into_iter().map(Multi::from_iter).collect())
    }
}

/// p, or p·conj(p) if p is not real.
pub fn real_form(p: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    if p.iter().all(Multi::is_real) {
        return Ok(p.to_vec());
    }
    product(p, &p.iter().map(Multi::conj).collect::<Vec<_>>(), meter)
}

/// With sin ψ = a/b: bⁿ·p(w·e^(iψ))·p(w·e^(-iψ)), with its odd part divided by cos ψ.
fn turned_both_ways(p: &[Multi], (a, b): &Fraction, meter: &Meter) -> Checked<Vec<Multi>> {
    let n = p.len() - 1;
    let size = n as u128 * u128::from(b.bits()) / 64 + 8;
    meter.charge(n as u128 * size * size, n as u128 * size)?;
    // bⁿ·cos(mψ), over cos ψ for an odd m. Each division is exact.
    let (mut cosines, square) = (vec![b.pow(n as u32); 2], b * b);
    let doubled = &square - 2 * a * a;
    for m in 2..=n {
        let turned: BigInt = &cosines[m - 2] * &doubled / &square;
        cosines.push(if m == 2 { turned } else { 2 * turned - &cosines[m.abs_diff(4)] });
    }
    let (mut image, mut held) = (vec![Multi::default(); 2 * n + 1], 0);
    for (j, k) in (0..=n).flat_map(|j| (0..=j).map(move |k| (j, k))) {
        let weight = Multi::constant(&cosines[j - k] * if j == k { 1 } else { 2 });
        let before = image[j + k].words();
        image[j + k] = weight.times(&p[j], meter)?.times(&p[k], meter)?.plus(&image[j + k]);
        held = held + image[j + k].words() - before;
        meter.charge(before, held)?;
    }
    Ok(image)
}
