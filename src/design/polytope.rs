//! `design polytope`: the simplex of Sadat, Dzhafarov and Büyükköroğlu, "Construction of Polynomial
//! Polytopes by Using Segment Lemma".
//!
//! P is multilinear in the coefficients of its factors, and stable while they are positive. Zeroing
//! one gives a vertex on the boundary, and an edge that fails is pulled towards P. Factors that share
//! a root give no volume. The parameters of Routh's recursion serve in the same way, and always give some.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::floats::{add, multiplied, on_axis, part, product, roots, sorted};
use super::frame::{Exact, Frame, exact, lowered, short, size};
use super::plant::within_degree_limit;
use super::{certificate, descending, failure, stability};
use crate::algebra::characteristic::multimodular;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::certificate::{Brief, Solution};
use crate::input::{self, Input, Understood};
use crate::model::budget::{Budget, Work};
use crate::model::design::{Design, Finding, Simplex};
use crate::model::error::Error;
use crate::model::number::Number;
use crate::model::options::{Options, Region};
use crate::model::statement::Statement;
use crate::model::subject::Subject;
use crate::model::system::{Form, Plant, integers_over};

/// The share of the way to the boundary that is kept, and the digits of each edge from P.
const ATTEMPTS: [(f64, u64); 6] =
    [(0.9999, 6), (0.9999, 10), (0.999, 13), (0.99, 16), (0.5, 17), (0.01, 17)];
const BISECTIONS: usize = 16;
/// With more real roots than this, only a few ways to pair them are tried.
const MOST_PAIRED: usize = 6;

/// The steps from P to the vertices on the boundary.
type Steps = Vec<Vec<f64>>;

/// The change in a multilinear function when each argument in turn is zeroed.
fn zeroing(arguments: &[f64], function: impl Fn(&[f64]) -> Vec<f64>) -> Steps {
    let step = |k: usize| {
        let mut changed = function(&[&arguments[..k], &[0.0], &arguments[k + 1..]].concat());
        add(&mut changed, -1.0, &function(arguments));
        changed
    };
    (0..arguments.len()).map(step).collect()
}

/// Orders of the roots in which neighbours are paired, and the last may be left alone.
fn pairings(real: &[f64]) -> Vec<Vec<f64>> {
    let (count, without) = (real.len(), |k: usize| [&real[..k], &real[k + 1..]].concat());
    match count {
        0..=2 => vec![real.to_vec()],
        _ if count > MOST_PAIRED => {
            let by = |partner: &dyn Fn(usize) -> usize| {
                (0..count / 2)
                    .flat_map(|k| [real[k], real[partner(k)]])
                    .chain((count % 2 == 1).then(|| real[count / 2]))
                    .collect()
            };
            vec![real.to_vec(), by(&|k| count - 1 - k), by(&|k| k + count.div_ceil(2))]
        }
        _ if count % 2 == 1 => (0..count)
            .flat_map(|k| {
                pairings(&without(k)).into_iter().map(move |rest| [rest, vec![real[k]]].concat())
            })
            .collect(),
        _ => (1..count)
            .flat_map(|k| {
                pairings(&without(k)[1..])
                    .into_iter()
                    .map(move |rest| [vec![real[0], real[k]], rest].concat())
            })
            .collect(),
    }
}

fn by_factors(p: &[f64]) -> Vec<Steps> {
    let (pairs, real) = sorted(roots(p).unwrap_or_default());
    let steps = |real: Vec<f64>| {
        let of_real = real
            .chunks(2)
            .flat_map(|own| if let [a, b] = *own { vec![a * b, -a - b] } else { vec![-own[0]] });
        let arguments: Vec<f64> =
            pairs.iter().flat_map(|z| [z.norm_sqr(), -2.0 * z.re]).chain(of_real).collect();
        zeroing(&arguments, |own| multiplied(own.chunks(2).map(|lower| [lower, &[1.0]].concat())))
    };
    pairings(&real).into_iter().map(steps).collect()
}

/// P = r₀ + b₁·r₁, and rₖ = s·rₖ₊₁ + bₖ₊₂·rₖ₊₂, where each r is monic and even or odd.
fn by_routh(p: &[Rational]) -> Steps {
    let row = |skipped: usize| {
        p.iter().rev().skip(skipped).step_by(2).map(|c| c / &p[p.len() - 1]).collect::<Exact>()
    };
    let (mut upper, mut lower, mut arguments) = (row(0), row(1), Vec::new());
    while let Some(lead) = lower.first().cloned().filter(|lead| *lead != 0) {
        lower.iter_mut().for_each(|c| *c /= &lead);
        let next = (1..upper.len())
            .map(|k| &upper[k] - lower.get(k).cloned().unwrap_or_default())
            .collect();
        upper = std::mem::replace(&mut lower, next);
        arguments.push(lead);
    }
    zeroing(&lowered(&arguments, 0), |own| {
        let (mut upper, mut lower) = (vec![0.0, 1.0], vec![1.0]);
        for b in own[1..].iter().rev() {
            let mut next = product(&upper, &[0.0, 1.0]);
            add(&mut next, *b, &lower);
            lower = std::mem::replace(&mut upper, next);
        }
        add(&mut upper, own[0], &lower);
        upper
    })
}

/// The Segment Lemma for stable ends: at no frequency do their values point in opposite directions.
fn seems_stable(a: &[f64], b: &[f64]) -> bool {
    let mut cross = product(&part(a, 0), &part(b, 1));
    add(&mut cross, -1.0, &product(&part(b, 0), &part(a, 1)));
    let (Some(low), Some(high)) =
        (cross.iter().position(|c| *c != 0.0), cross.iter().rposition(|c| *c != 0.0))
    else {
        return true;
    };
    let all = roots(&cross[low..=high]).unwrap_or_default();
    all.iter()
        .filter(|x| x.im.abs() < 1e-6 * x.re)
        .all(|x| (on_axis(a, x.re.sqrt()) * on_axis(b, x.re.sqrt()).conj()).re > 0.0)
}

/// The greatest value in [low, high] that passes, where `low` does.
fn greatest([mut low, mut high]: [f64; 2], passes: impl Fn(f64) -> bool) -> f64 {
    if passes(high) {
        return high;
    }
    for _ in 0..BISECTIONS {
        let middle = low.midpoint(high);
        *(if passes(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

/// The share of each step. A triangle with stable edges is stable, so a shorter step spoils no edge.
fn shares(p: &[f64], steps: &Steps, most: f64, budget: &Budget) -> Work<Vec<f64>> {
    let vertex = |k: usize, share: f64| {
        p.iter().zip(&steps[k]).map(|(c, step)| c + share * step).collect::<Vec<_>>()
    };
    let mut shares = vec![most; steps.len()];
    for (i, j) in (0..steps.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        budget.poll()?;
        // The volume falls by `kept`, however that is split between the two ends.
        let ends = |kept: f64, split: f64| {
            [shares[i] * kept.powf(split), shares[j] * kept.powf(1.0 - split)]
        };
        let passes = |[a, b]: [f64; 2]| seems_stable(&vertex(i, a), &vertex(j, b));
        if !passes(ends(1.0, 0.5)) {
            let options = [0.0, 1.0, 0.25, 0.75, 0.5]
                .map(|split| (greatest([0.0, 1.0], |kept| passes(ends(kept, split))), split));
            let (kept, split) =
                options.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            [shares[i], shares[j]] = ends(kept, split);
        }
    }
    for i in 0..steps.len() {
        budget.poll()?;
        if shares[i] < most {
            let passes = |share: f64| {
                (0..steps.len())
                    .all(|j| i == j || seems_stable(&vertex(i, share), &vertex(j, shares[j])))
            };
            shares[i] = greatest([shares[i], most], passes);
        }
    }
    Ok(shares
        .into_iter()
        .map(|share| if share < most { (share * most * 1e5).floor().max(0.1) / 1e5 } else { most })
        .collect())
}

fn volume(p: &[Rational], vertices: &[Exact], budget: &Budget) -> Work<Rational> {
    let (mut rows, mut divisor) = (Vec::new(), Integer::one());
    for (k, vertex) in (1u32..).zip(vertices) {
        let (row, common) = integers_over(
            &vertex.iter().zip(p).take(vertices.len()).map(|(a, b)| a - b).collect::<Exact>(),
        );
        rows.push(row.into_iter().map(GaussianInteger::from_integer).collect());
        divisor *= common * Integer::from(k);
    }
    Ok(Rational::from_integers(multimodular(&rows, budget)?.swap_remove(0).real, divisor).abs())
}

/// The hull of P and the vertices.
fn hull(p: &[Rational], vertices: &[Exact], statement: &Statement) -> Subject {
    let (integers, scale) = integers_over(p.iter().chain(vertices.iter().flatten()));
    let coefficient = |k: usize| {
        let (first, later) = (&integers[k], integers[p.len() + k..].iter().step_by(p.len()));
        later.enumerate().fold(Sparse::from_integer(first.clone()), |sum, (weight, own)| {
            sum.plus(&Sparse::variable(weight).times(&Sparse::from_integer(own - first)))
        })
    };
    let empty = Subject {
        form: Form::Polynomial,
        parameters: (1..=vertices.len()).map(|k| format!("weight{k}")).collect(),
        intervals: vec![None; vertices.len()],
        hulls: vec![vertices.len()].into_iter().filter(|&size| size > 0).collect(),
        statement: statement.clone(),
        sides: Default::default(),
        characteristic: Vec::new(),
        characteristic_scale: scale.clone(),
        scale,
        nonzero: Vec::new(),
        degrees: Vec::new(),
        matrix: None,
    };
    let coefficients = if vertices.is_empty() {
        integers.iter().cloned().map(Sparse::from_integer).collect()
    } else {
        (0..p.len()).map(coefficient).collect()
    };
    empty.with_sides(Form::Polynomial, [Vec::new(), coefficients])
}

pub fn read(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
) -> Result<(Exact, Statement), Error> {
    let Understood::One(Plant::System(system), statement, _) =
        input::read_system(input, options, fallback)?
    else {
        return Err(Error::input("a polytope is built around one polynomial in one variable")
            .help("give each parameter a value, and multiply a cascade out"));
    };
    let coefficients = system.characteristic();
    if coefficients.len() < 2
        || coefficients.iter().any(|c| c.imaginary != 0)
        || !matches!(statement.region, Region::Hurwitz | Region::Schur)
    {
        return Err(Error::input(
            "a polytope needs a real polynomial that is no constant, and the region hurwitz or schur",
        ));
    }
    within_degree_limit(coefficients.len() - 1, "the polynomial")?;
    Ok((coefficients.into_iter().map(|c| c.real).collect(), statement))
}

pub fn polytope(input: Input, options: &Options, budget: &Budget) -> Result<Design, Error> {
    let (p, statement) = read(input, options, None)?;
    let (n, is_discrete) = (p.len() - 1, statement.region == Region::Schur);
    if !stability([hull(&p, &[], &statement)], budget)?.0 {
        return Err(Error::input("the polynomial is not stable").help(
            "a stable simplex is built around a stable polynomial; `check` shows its roots",
        ));
    }
    let frame = Frame::new(is_discrete, std::slice::from_ref(&p), budget)?;
    let inward = frame.inward(&p, n)?;
    let monic: Exact = inward.iter().map(|c| c / &inward[n]).collect();
    let near = lowered(&monic, 0);
    let mut charts: Vec<(bool, Steps)> = by_factors(&near)
        .into_iter()
        .map(|steps| (true, steps))
        .chain([(false, by_routh(&monic))])
        .collect();
    charts.retain(|(_, steps)| steps.len() == n && steps.iter().flatten().all(|c| c.is_finite()));

    let vertex = |step: &[f64], share: f64, digits: u64| {
        let moved: Exact =
            monic.iter().zip(exact(step)).map(|(c, step)| c + step * &exact(&[share])[0]).collect();
        let outward = frame.outward(&moved)?;
        let own = |(c, old): (&Rational, &Rational)| {
            let change = c * &p[n] / &outward[n] - old;
            let is_noise = digits < 12
                && size(std::slice::from_ref(&change)) + 44
                    < size(if is_discrete { &p } else { std::slice::from_ref(old) });
            if is_noise { old.clone() } else { old + short(&change, digits) }
        };
        Work::Ok(if outward[n] == 0 {
            p.clone()
        } else {
            outward.iter().zip(&p).map(own).collect()
        })
    };
    let search = || {
        for (most, digits) in ATTEMPTS {
            let simplex = |(is_of_factors, steps): &(bool, Steps)| {
                let vertices = steps
                    .iter()
                    .zip(shares(&near, steps, most, budget)?)
                    .map(|(step, share)| vertex(step, share, digits))
                    .collect::<Work<Vec<_>>>()?;
                Ok(Simplex {
                    volume: volume(&p, &vertices, budget)?,
                    vertices: [vec![p.clone()], vertices].concat(),
                    is_of_factors: *is_of_factors,
                })
            };
            let mut all = charts.par_iter().map(simplex).collect::<Work<Vec<_>>>()?;
            // Where both give the same simplex, it is the paper's.
            all.sort_by(|a, b| b.volume.cmp(&a.volume));
            for simplex in
                all.into_iter().take(if digits > 12 { 3 } else { 1 }).filter(|own| own.volume > 0)
            {
                if let (true, (_, lemma)) =
                    stability([hull(&p, &simplex.vertices[1..], &statement)], budget)?
                {
                    return Ok(Some((simplex, lemma)));
                }
            }
        }
        Work::Ok(None)
    };
    let tried =
        "tried the simplices of the factors and of Routh's recursion, each shrunk by up to 99%";
    let (simplex, lemma) = search()
        .map_err(|stop| failure("simplex", tried, Some(stop)))?
        .ok_or_else(|| failure("simplex", tried, None))?;
    let brief = Brief::Polytope { polynomial: descending(&p), region: (&statement.region).into() };
    let solution = Solution::Polytope {
        vertices: simplex.vertices[1..].iter().map(|own| descending(own)).collect(),
        volume: Number(simplex.volume.clone()),
    };
    Ok(Design {
        finding: Finding::Polytope(statement.into(), simplex),
        certificate: certificate(brief, solution, vec![lemma]),
    })
}
