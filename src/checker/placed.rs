//! Root counts for a damping sector or an intersection, from discs around the roots
//! (`proofs/regions.md`).

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::count::{self, Proved};
use super::location::{self, Disc};
use super::number::{Gaussian, sign, words};
use super::poly::Poly;
use super::region::{Map, Piece};
use super::{Checked, Meter, Rejection, require};
use crate::certificate::{Numeral, Roots, Stage};

/// For each curve that bounds the piece: `Less` if the disc is on its inner side, `Greater` if it
/// is on the outer, and `Equal` if neither is shown.
fn sides(Disc { centre, radius, scale }: &Disc, piece: &Piece) -> Vec<Ordering> {
    let by_bounds = |low: i64, high: i64| match (low, high) {
        (1, _) => Ordering::Greater,
        (_, -1) => Ordering::Less,
        _ => Ordering::Equal,
    };
    let against_circle = |offset: Gaussian, own: BigInt, other: BigInt| {
        let excess = |reach: BigInt| sign(&(offset.norm_sqr() - reach.abs() * reach));
        by_bounds(excess(&other + &own), excess(other - own))
    };
    match piece {
        Piece::Outside => {
            vec![against_circle(centre.clone(), radius.clone(), scale.clone()).reverse()]
        }
        Piece::Disc(Map { u, v }) => {
            let offset = centre.scale(v.clone()) - u[0].scale(scale.clone());
            vec![against_circle(offset, radius * v, &u[1].re * scale)]
        }
        Piece::Line(Map { u, v }) => {
            let opening = u.get(2).map_or_else(BigInt::zero, |c| c.re.clone());
            let excess = |side: i8| {
                let height = (centre.im.abs() + radius * side).max(BigInt::zero());
                let across = (&centre.re + radius * side) * v - &u[0].re * scale;
                sign(&(across * scale + &opening * &height * height))
            };
            vec![by_bounds(excess(-1), excess(1))]
        }
        Piece::Sector((a, b)) => {
            // The sign of x·√(b² - a²) + rest is that of the sum of their signed squares.
            let squared = (b * b - a * a) * centre.re.abs() * &centre.re;
            let excess = |turn: i8, side: i8| {
                let rest = a * &centre.im * turn + b * radius * side;
                sign(&(rest.abs() * rest + &squared))
            };
            [1, -1].map(|turn| by_bounds(excess(turn, -1), excess(turn, 1))).into()
        }
    }
}

pub fn prove(
    coefficients: Vec<Gaussian>,
    pieces: &[Piece],
    stages: &[Stage<Numeral>],
    meter: &Meter,
) -> Checked<Proved> {
    let [Stage::Discs { discs: claimed, factors, images }] = stages else {
        return Err(Rejection::new("this region takes the one stage `discs`"));
    };
    let (degree, p) = (coefficients.len() - 1, Poly::new(coefficients));
    require!(
        !p.is_zero() && images.len() == pieces.len(),
        "there is not one count for each region"
    );
    let discs = location::enclose(&p, factors, claimed, meter)?;
    let mut places = vec![Ordering::Less; discs.len()];
    for (piece, stages) in pieces.iter().zip(images) {
        let image = Poly::new(piece.image(p.coefficients(), meter)?);
        let own = match piece {
            Piece::Line(map) | Piece::Disc(map) => {
                map.u.iter().map(words).sum::<u128>() + u128::from(map.v.bits()) / 64
            }
            Piece::Sector((_, b)) => u128::from(b.bits()) / 64,
            Piece::Outside => 0,
        };
        let mut touching = 0;
        for ((disc, claim), place) in discs.iter().zip(claimed).zip(&mut places) {
            meter.charge(64 * (disc.words() + own).pow(2), 0)?;
            for side in sides(disc, piece) {
                touching += claim.multiplicity * usize::from(side.is_eq());
                *place = side.max(*place);
            }
        }
        let copies = if matches!(piece, Piece::Sector(_)) && !p.is_real() { 2 } else { 1 };
        require!(
            count::replay(image, piece.boundary(), stages, meter)?.boundary == copies * touching,
            "a disc meets a boundary, and its root is not shown to lie there"
        );
    }
    let having =
        |wanted: Ordering| (0..discs.len()).filter(|&k| places[k] == wanted).collect::<Vec<_>>();
    let total = |indices: &[usize]| indices.iter().map(|&k| claimed[k].multiplicity).sum::<usize>();
    let on_boundary = having(Ordering::Equal);
    for (position, &k) in on_boundary.iter().enumerate() {
        for &other in &on_boundary[..position] {
            meter.charge(16 * discs[k].words() * discs[other].words(), 0)?;
            require!(discs[k].is_apart_from(&discs[other]), "two discs on the boundary meet");
        }
    }
    let (inside, boundary) = (total(&having(Ordering::Less)), total(&on_boundary));
    Ok(Proved {
        roots: Roots { inside, boundary, outside: degree - inside - boundary },
        distinct_on_boundary: on_boundary.len(),
    })
}
