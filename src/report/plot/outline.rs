//! The picture of a region other than the three usual ones.

use std::f64::consts::TAU;

use malachite::Rational;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use svg::node::element::{Group, Path};

use super::canvas::{Canvas, HEIGHT, INK, WIDTH};
use crate::model::region::{Piece, Region};

const POINTS: i32 = 200;

fn float(x: &Rational) -> f64 {
    f64::rounding_from(x, RoundingMode::Nearest).0.clamp(-1e150, 1e150)
}

/// Its centre and radius, where a line or a sector counts as its point on the real axis.
fn circle(piece: &Piece) -> [f64; 3] {
    match piece {
        Piece::Line { vertex, .. } => [float(vertex), 0.0, 0.0],
        Piece::Disc { centre, radius } => [&centre.real, &centre.imaginary, radius].map(float),
        Piece::Outside => [0.0, 0.0, 1.0],
        Piece::Sector(_) => [0.0; 3],
    }
}

/// One scale on both axes, with room for the roots and the pieces.
pub fn canvas(region: &Region, roots: impl Iterator<Item = [f64; 2]>) -> Canvas {
    let near =
        roots.filter(|[re, im]| re.abs().max(im.abs()) < 1e150).map(|[re, im]| [re, im, 0.0]);
    let all: Vec<[f64; 3]> = near.chain(region.pieces().iter().map(circle)).collect();
    let [left, right, height] =
        all.iter().fold([f64::MAX, f64::MIN, 0.0], |[left, right, height], [x, y, r]| {
            [left.min(x - r), right.max(x + r), f64::max(height, y.abs() + r)]
        });
    let (middle, size) = (left.midpoint(right), height.max((right - left) / 2.0 * HEIGHT / WIDTH));
    let half =
        1.2 * if size > 1e-9 * middle.abs().max(1e-290) { size } else { middle.abs().max(1.0) };
    Canvas {
        across: [-1.0, 1.0].map(|side| middle + side * half * WIDTH / HEIGHT),
        up: [-half, half],
    }
}

/// Whitens what lies outside any piece, and draws each boundary.
pub fn uncover(shaded: Group, canvas: &Canvas, region: &Region) -> Group {
    let (top, width) = (1.1 * canvas.up[1], canvas.across[1] - canvas.across[0]);
    let [left, right] = [canvas.across[0] - 20.0 * width, canvas.across[1] + 20.0 * width];
    let closed = |points: Vec<[f64; 2]>| {
        let corners: Vec<String> = points
            .iter()
            .map(|[x, y]| format!("{},{}", canvas.x(x.clamp(left, right)), canvas.y(*y)))
            .collect();
        format!("M{}Z", corners.join("L"))
    };
    let steps = || (-POINTS..=POINTS).map(|k| f64::from(k) / f64::from(POINTS));
    let outside = |piece: &Piece| {
        let [x, y, r] = circle(piece);
        let to_the_right = |edge: &dyn Fn(f64) -> f64| {
            closed(
                steps()
                    .map(|t| [edge(t * top), t * top])
                    .chain([[right, top], [right, -top]])
                    .collect(),
            )
        };
        let ring = || {
            closed(
                steps()
                    .map(|t| (t * TAU / 2.0).sin_cos())
                    .map(|(s, c)| [x + r * c, y + r * s])
                    .collect(),
            )
        };
        match piece {
            Piece::Line { opening, .. } => {
                to_the_right(&|height| x - float(opening) * height * height)
            }
            Piece::Sector(ratio) => {
                to_the_right(&|height| -height.abs() * float(ratio).min(1.0 - 1e-12).asin().tan())
            }
            Piece::Disc { .. } => {
                ring() + &closed(vec![[left, top], [right, top], [right, -top], [left, -top]])
            }
            Piece::Outside => ring(),
        }
    };
    let paths: Vec<Path> =
        region.pieces().iter().map(|piece| Path::new().set("d", outside(piece))).collect();
    let blanks =
        paths.iter().map(|path| path.clone().set("fill", "white").set("fill-rule", "evenodd"));
    let edges = paths.iter().map(|path| path.clone().set("fill", "none").set("stroke", INK));
    blanks.chain(edges).fold(shaded, Group::add)
}
