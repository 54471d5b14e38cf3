//! The default method: a winding number in hardware floats for a high degree, and otherwise the
//! rounded Schur-Cohn recursion at growing precision.
//!
//! Rounding can decide a polynomial only if its exact table is regular, which one pass modulo a
//! prime shows. If it is not, the factor shared with the mirror image, which holds every boundary
//! root, is split off by a modular gcd and counted through its derivative. A zero pivot without
//! such a factor is avoided by a multiplier. No exact table is built unless all that fails.

mod regular;
mod rounded;
mod row;
mod small;
mod winding;
mod words;

use super::bistritz::{self, Form};
use super::cayley;
use super::run::{Boundary, Ending, Run};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::print;
use crate::algebra::ring::Scalar;
use crate::certificate::Stage;
use crate::model::budget::Work;
use crate::model::number::descending;
use rounded::Ladder;

pub fn count<T: Scalar>(p: Poly<T>, run: &mut Run) -> Work<Ending> {
    let on_line = run.boundary == Boundary::Line;
    let p = if on_line { cayley::to_circle(&p, balancing_exponent(&p), run)? } else { p };
    run.level_by_level(p, level)
}

/// log₂ of the geometric mean of the nonzero roots' sizes. Centring the Cayley map there keeps
/// the roots from crowding at z = ±1: a Bessel polynomial of degree 200 needs 130 bits, not 2700.
fn balancing_exponent<T: Scalar>(p: &Poly<T>) -> i32 {
    let low = p.zeros_at_origin();
    let (rise, span) =
        (p.at(low).bits() as i64 - p.lead().bits() as i64, (p.degree() - low).max(1) as i64);
    (2 * rise + span).div_euclid(2 * span) as i32
}

fn level<T: Scalar>(p: Poly<T>, run: &mut Run) -> Work<Poly<T>> {
    let (done, mut ladder, degree) = (Poly::small(&[1]), Ladder::default(), p.degree());
    if winding::try_count(&p, run)? {
        return Ok(done);
    }
    let p = run.deflate(p, 1)?;
    let p = run.deflate(p, -1)?;
    if p.degree() == 0
        || p.degree() < degree && winding::try_count(&p, run)?
        || ladder.try_next(&p, run)?
    {
        return Ok(done);
    }
    if regular::is_regular(&p, run.budget)? {
        ladder.climb(&p, run)?;
        return Ok(done);
    }

    let (symmetric, cofactor) = gcd(&p, &p.mirror(), run.budget)?;
    if cofactor.degree() == 0 {
        return Ok(p);
    }
    if symmetric.degree() == 0 {
        count_coprime(p, run)?;
        return Ok(done);
    }
    run.remark(|| {
        format!(
            "The factor {} has no boundary root, and is counted first.",
            print::brief(&cofactor, "z")
        )
    });
    let mut inner = Run::new(Boundary::Circle, false, run.budget);
    inner.table = run.table.take();
    let (factor, degree) = (descending(&cofactor), cofactor.degree());
    count_coprime(cofactor, &mut inner)?;
    run.table = inner.table;
    run.tally.add(2 * inner.tally.totals(degree).0 as i64 - degree as i64);
    run.stages.push(Stage::Split { factor, stages: inner.stages, rest: descending(&symmetric) });
    Ok(symmetric)
}

/// Counts a polynomial that shares no root with its mirror image.
fn count_coprime<T: Scalar>(p: Poly<T>, run: &mut Run) -> Work<()> {
    if winding::try_count(&p, run)? {
        return Ok(());
    }
    if regular::is_regular(&p, run.budget)? {
        return Ladder::default().climb(&p, run);
    }
    if let Some(factor) = regular::regularizing_factor(&p, run.budget)? {
        let product = run.multiply(&p, &factor);
        return Ladder::default().climb(&product, run);
    }
    bistritz::table(p, Form::FractionFree, run).map(drop)
}
