//! Root counts of one polynomial: a file for each test, behind one dispatcher.
//!
//! Every test finds the signature σ(p), the number of roots inside less the number outside, and
//! leaves a factor that holds the boundary roots. `proofs/README.md` shows how these add up.

mod anderson_jury;
mod auto;
mod axis;
pub mod bistritz;
mod bistritz_residues;
mod cayley;
mod divisors;
mod fraction;
mod hurwitz;
pub mod jury;
pub mod lanes;
mod matrix;
mod order_reduction;
pub mod perturbation;
mod routh;
mod run;
pub mod schur_cohn;
mod shaped;
mod sturm;
mod tally;

use malachite::Integer;
use malachite::gaussian_integer::GaussianInteger;

use crate::algebra::dense::Poly;
use crate::algebra::ring::Scalar;
use crate::certificate::{CountVerdict, Roots};
use crate::model::answer::Count;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::options::{Method, Region};
use bistritz::Form;
use run::{Boundary, Ending, Run};

/// What to count, and how.
pub struct Request<'a> {
    /// Ascending and not all zero. Each zero on top is a root at infinity.
    pub coefficients: &'a [GaussianInteger],
    /// The user's coefficients are these over `denominator`. Only tables depend on it.
    pub denominator: Integer,
    pub region: &'a Region,
    pub method: Method,
    pub table: bool,
}

pub fn count(request: &Request, budget: &Budget) -> Work<Count> {
    if !request.region.is_standard() {
        return match request.region.only_curve() {
            Some(piece) => shaped::by_image(request, &piece, budget),
            None => shaped::by_discs(request, budget),
        };
    }
    let mut coefficients = request.coefficients.to_vec();
    let degree = coefficients.len() - 1;
    let boundary =
        if *request.region == Region::Hurwitz { Boundary::Line } else { Boundary::Circle };
    let mut run = Run::new(boundary, request.table, budget);
    run.denominator = request.denominator.clone();
    if *request.region == Region::Outside {
        coefficients.reverse();
        run.remark(|| {
            "The coefficients are reversed, so that stable roots lie inside the circle.".into()
        });
    }

    let p = Poly::new(coefficients);
    let finite_degree = p.degree();
    let ending = if p.coefficients().iter().all(Scalar::is_real) {
        dispatch(p.real_part(), request.method, &mut run)?
    } else {
        dispatch(p, request.method, &mut run)?
    };

    let (inside, boundary, repeated) = run.tally.totals(finite_degree);
    let roots = Roots { inside, boundary, outside: degree - inside - boundary };
    let verdict = if roots.outside > 0 || repeated {
        CountVerdict::Unstable
    } else if boundary > 0 {
        CountVerdict::Marginal
    } else {
        CountVerdict::Stable
    };
    Ok(Count {
        roots,
        verdict,
        stages: run.stages,
        table: run.table,
        completed_by_auto: ending == Ending::Singular,
    })
}

fn dispatch<T: Scalar>(p: Poly<T>, method: Method, run: &mut Run) -> Work<Ending> {
    let native = match method {
        Method::Routh | Method::Hurwitz | Method::ContinuedFraction | Method::ReducedFraction => {
            Boundary::Line
        }
        Method::Sturm if !T::REAL => Boundary::Line,
        Method::Sturm | Method::Auto => run.boundary,
        _ => Boundary::Circle,
    };
    let p = cayley::move_to(native, p, run)?;
    if p.degree() == 0 {
        return Ok(Ending::Counted);
    }
    let ending = match method {
        Method::Auto => return auto::count(p, run),
        Method::All
        | Method::Sector
        | Method::Ball
        | Method::Bose
        | Method::Immittance
        | Method::Telepolation => {
            return Err(Stop::Limit(format!("{method} does not count roots")));
        }
        Method::Bistritz => {
            return run.level_by_level(p, |p, run| bistritz::table(p, Form::FractionFree, run));
        }
        Method::BistritzOriginal => {
            return run.level_by_level(p, |p, run| bistritz::table(p, Form::Original, run));
        }
        Method::BistritzDivisionFree => {
            return run.level_by_level(p, |p, run| bistritz::table(p, Form::DivisionFree, run));
        }
        Method::Jury => return run.level_by_level(p, jury::table),
        Method::Sturm => return run.level_by_level(p, sturm::chain),
        Method::Routh => return run.level_by_level(p, routh::array),
        Method::SchurCohn => schur_cohn::test(&p, run)?,
        Method::ContinuedFraction => fraction::continued(&p, run)?,
        Method::AndersonJury => run.on_real_form(&p, anderson_jury::test)?,
        Method::Hurwitz => run.on_real_form(&p, hurwitz::test)?,
        Method::OrderReduction => run.on_real_form(&p, order_reduction::test)?,
        Method::ReducedFraction => run.on_real_form(&p, fraction::reduced)?,
    };
    if ending == Ending::Singular {
        run.remark(|| {
            "A stable polynomial never makes this table singular. `auto` finishes the count.".into()
        });
        let table = run.table.take();
        auto::count(p, run)?;
        run.table = table;
    }
    Ok(ending)
}

/// Sign changes, zeros skipped.
pub fn variations(signs: impl IntoIterator<Item = i64>) -> i64 {
    let mut signs: Vec<i64> = signs.into_iter().filter(|&sign| sign != 0).collect();
    signs.dedup();
    signs.len().saturating_sub(1) as i64
}

fn sign_symbol(sign: i64) -> &'static str {
    ["-", "0", "+"][(sign + 1) as usize]
}

/// By the default method, with no table.
pub fn count_auto(
    coefficients: &[GaussianInteger],
    region: &Region,
    budget: &Budget,
) -> Work<Count> {
    count(
        &Request {
            coefficients,
            denominator: Integer::from(1),
            region,
            method: Method::Auto,
            table: false,
        },
        budget,
    )
}
