//! `--region NAME`, with the numbers that some regions take.

use std::str::FromStr;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::rational::gaussian_rational::GaussianRational;

use super::binding::constant;
use super::formats::unicode;
use super::lexer;
use crate::model::error::Error;
use crate::model::limits::MAX_REGIONS;
use crate::model::options::Numbers;
use crate::model::region::{Piece, Region};

const FORMS: &str =
    "schur, hurwitz, outside, halfplane:X, disc:C,R, delta:T, damping:ZETA, parabola:X,A";

/// The numbers of a region are always exact as typed.
fn number(text: &str) -> Result<GaussianRational, Error> {
    let tokens = lexer::tokens(text)?;
    if tokens.is_empty() {
        return Err(Error::input("a number of the region is missing"));
    }
    constant(text, &tokens, Numbers::Exact).map_err(Error::without_span)
}

fn piece(kind: &str, numbers: &[GaussianRational]) -> Result<Piece, Error> {
    let real = |index: usize, is_allowed: fn(&Rational) -> bool, rule: &str| {
        let GaussianRational { real, imaginary } = &numbers[index];
        let is_good = *imaginary == 0 && is_allowed(real);
        is_good
            .then(|| real.clone())
            .ok_or_else(|| Error::input(format!("in the region {kind}, {rule}")))
    };
    let vertex = || real(0, |_| true, "X must be real");
    Ok(match (kind, numbers.len()) {
        ("schur", 0) => Piece::Disc { centre: 0.into(), radius: 1.into() },
        ("hurwitz", 0) => Piece::Line { vertex: 0.into(), opening: 0.into() },
        ("outside", 0) => Piece::Outside,
        ("halfplane", 1) => Piece::Line { vertex: vertex()?, opening: 0.into() },
        ("parabola", 2) => Piece::Line {
            vertex: vertex()?,
            opening: real(1, |a| *a >= 0, "A must be real and not negative")?,
        },
        ("disc" | "disk", 2) => Piece::Disc {
            centre: numbers[0].clone(),
            radius: real(1, |r| *r > 0, "R must be positive")?,
        },
        ("delta", 1) => {
            let radius = real(0, |period| *period > 0, "T must be positive")?.reciprocal();
            Piece::Disc { centre: (-&radius).into(), radius }
        }
        ("damping", 1) => {
            match real(0, |ratio| *ratio >= 0 && *ratio < 1, "ZETA must be at least 0 and below 1")?
            {
                ratio if ratio == 0 => Piece::Line { vertex: 0.into(), opening: ratio },
                ratio => Piece::Sector(ratio),
            }
        }
        _ => return Err(Error::input(format!("the region must be one of {FORMS}"))),
    })
}

fn one_piece(text: &str) -> Result<Region, Error> {
    let name =
        text.split_whitespace().collect::<Vec<_>>().join(" ").replace(": ", ":").replace(", ", ",");
    let (kind, numbers) = match name.split_once(':') {
        Some((kind, rest)) => {
            (kind.trim(), rest.split(',').take(3).map(number).collect::<Result<_, _>>()?)
        }
        None => (name.as_str(), Vec::new()),
    };
    let kind = kind.to_ascii_lowercase();
    let canonical = name.split_once(':').map_or(kind.clone(), |(_, rest)| format!("{kind}:{rest}"));
    Ok(Region::of(piece(&kind, &numbers)?, canonical))
}

impl FromStr for Region {
    type Err = Error;

    /// The pieces of an intersection are joined by ` and `.
    fn from_str(text: &str) -> Result<Self, Error> {
        let text = unicode::to_plain(text);
        let (first, rest) = text.split_once(" and ").map_or((&*text, None), |(a, b)| (a, Some(b)));
        let mut others = rest.into_iter().flat_map(|rest| rest.split(" and "));
        others.try_fold(one_piece(first)?, |region, other| {
            within_limit(region.and(one_piece(other)?))
        })
    }
}

pub fn within_limit(region: Region) -> Result<Region, Error> {
    if region.pieces().len() > MAX_REGIONS {
        return Err(Error::limit(format!(
            "there are more regions than the limit of {MAX_REGIONS}"
        )));
    }
    Ok(region)
}
