//! Root counts for the regions beyond the three usual ones (`proofs/regions.md`).

use malachite::Integer;

use super::{Request, count, count_auto};
use crate::algebra::dense::Poly;
use crate::algebra::print;
use crate::algebra::ring::{Ring, Scalar};
use crate::certificate::{CountVerdict, Roots, Stage};
use crate::locate;
use crate::model::answer::{Count, Part};
use crate::model::budget::{Budget, Work};
use crate::model::location::{Disc, Location, Place};
use crate::model::region::Piece;
use crate::model::table::Line;

/// A half-plane, a disc or a parabola: any method counts the image.
pub fn by_image(request: &Request, piece: &Piece, budget: &Budget) -> Work<Count> {
    let p = request.coefficients;
    let image = piece.image(p, budget)?;
    let mapped = Request {
        coefficients: &image,
        denominator: Integer::one(),
        region: &piece.target(),
        ..*request
    };
    let mut count = count(&mapped, budget)?;
    if image.len() > p.len() {
        // Each finite root has a second image, which is always inside.
        let (inside, boundary) =
            (count.roots.inside - Poly::new(p.to_vec()).degree(), count.roots.boundary);
        count.roots = Roots { inside, boundary, outside: p.len() - 1 - inside - boundary };
    }
    if let (Some(table), Some(map)) = (&mut count.table, piece.map()) {
        let w = if piece.is_continuous() { "s" } else { "z" };
        let (map, image) =
            (print::polynomial(&map, w, print::Style::Brief), print::brief(&Poly::new(image), w));
        table.lines.insert(0, Line::Remark(format!("Putting {map} for the variable gives a multiple of {image}, which is tested on {}.", piece.target())));
    }
    Ok(count)
}

/// A sector or an intersection: each image says how many roots lie on its curves, and discs
/// around the roots shrink until no more than that many meet them.
pub fn by_discs(request: &Request, budget: &Budget) -> Work<Count> {
    let (p, pieces) = (Poly::new(request.coefficients.to_vec()), request.region.pieces());
    let is_real = p.coefficients().iter().all(Scalar::is_real);
    let (mut on_curves, mut images) = (Vec::new(), Vec::new());
    for piece in &pieces {
        let count = count_auto(&piece.image(p.coefficients(), budget)?, &piece.target(), budget)?;
        on_curves.push(
            count.roots.boundary
                / if matches!(piece, Piece::Sector(_)) && !is_real { 2 } else { 1 },
        );
        images.push(count.stages);
    }
    let is_enough = |location: &mut Location, _| {
        let touching = |piece: &Piece| {
            let meetings = |disc: &Disc| {
                let places = piece.places(&disc.centre, &disc.radius);
                disc.multiplicity * places.iter().filter(|&&place| place == Place::Boundary).count()
            };
            location.discs.iter().map(meetings).sum::<usize>()
        };
        let on_boundary: Vec<_> = location
            .discs
            .iter()
            .filter(|disc| disc.place == Place::Boundary)
            .map(|disc| (disc.centre.clone(), disc.radius.clone()))
            .collect();
        pieces.iter().map(touching).eq(on_curves.iter().copied()) && locate::are_apart(&on_boundary)
    };
    let part = Part::new(p.into_coefficients(), Integer::one());
    let location = locate::shrink(&[part], request.region, 8, is_enough, budget)?;

    let having = |place| {
        location.discs.iter().filter(move |disc| disc.place == place).map(|disc| disc.multiplicity)
    };
    let (inside, boundary) = (having(Place::Inside).sum(), having(Place::Boundary).sum());
    let roots =
        Roots { inside, boundary, outside: request.coefficients.len() - 1 - inside - boundary };
    let verdict = match boundary {
        _ if roots.outside > 0 || having(Place::Boundary).count() < boundary => {
            CountVerdict::Unstable
        }
        0 => CountVerdict::Stable,
        _ => CountVerdict::Marginal,
    };
    let (claimed, inclusion) = location.to_certificate();
    let stage = Stage::Discs { discs: claimed.discs, factors: inclusion.factors.concat(), images };
    Ok(Count { roots, verdict, stages: vec![stage], table: None, completed_by_auto: false })
}
