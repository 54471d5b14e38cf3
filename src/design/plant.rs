//! The user's plant or polynomial: read, spread about its centre, and closed with a controller.

use malachite::{Integer, Rational};

use super::frame::Exact;
use super::margin::{Gauge, Spread};
use crate::algebra::ring::{Ring, fraction};
use crate::algebra::sparse::Sparse;
use crate::algebra::{evaluate, list};
use crate::certificate::Norm;
use crate::frequency::Setting;
use crate::input::Input;
use crate::model::budget::Budget;
pub use crate::model::design::Sides;
use crate::model::error::Error;
use crate::model::limits::{MAX_DESIGN_DEGREE, MAX_DESIGN_NONAFFINE};
use crate::model::options::{self, Options, Quotient, Region};
use crate::model::subject::Subject;
use crate::model::system::{Form, integers_over};
use crate::robust::radius::Posed;

pub fn within_degree_limit(degree: usize, what: &str) -> Result<(), Error> {
    if degree > MAX_DESIGN_DEGREE {
        return Err(Error::limit(format!(
            "for a design, the degree of {what} is over the limit of {MAX_DESIGN_DEGREE}"
        )));
    }
    Ok(())
}

/// One real transfer function, whose sides have their own degrees.
pub fn read(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
    budget: &Budget,
) -> Result<Setting, Error> {
    if crate::input::listed_functions(&input, options).is_some() {
        return Err(Error::input("this takes one transfer function, and no list")
            .help("write a polytope of them as hull(G1, G2)"));
    }
    let mut setting = Setting::read_any(input, options, Quotient::ClosedLoop, fallback, budget)?;
    let [subject] = &mut setting.functions[..] else {
        return Err(Error::input(
            "a design takes one transfer function, and the input is a matrix of them",
        ));
    };
    let mut sides = subject.sides.clone();
    for side in &mut sides {
        side.truncate(
            side.iter()
                .rposition(|c| !c.is_zero())
                .ok_or_else(|| Error::input("the transfer function is zero"))?
                + 1,
        );
    }
    *subject = subject.with_sides(Form::TransferFunction, sides);
    Ok(setting)
}

/// A function that an option gives, in the plant's variable.
pub fn read_beside(
    text: &str,
    plant: &Subject,
    options: &Options,
    budget: &Budget,
) -> Result<Subject, Error> {
    let x = &plant.statement.variable;
    let own = Options { numbers: options.numbers, variable: Some(x.clone()), ..Options::new() }
        .region(plant.statement.region.clone());
    let help = format!("write a function of {x}; a constant gain to be tuned is --degree 0");
    read(text.into(), &own, None, budget).map(|mut setting| setting.functions.remove(0)).map_err(
        |error| {
            if error.remedy().is_some_and(|remedy| remedy.contains("--var")) {
                error.help(help)
            } else {
                error
            }
        },
    )
}

/// The side as the user wrote it, with these values for the parameters.
pub fn at(subject: &Subject, side: usize, point: &[Rational]) -> Exact {
    let with_scale =
        [&subject.sides[side][..], &[Sparse::from_integer(subject.scale.clone())]].concat();
    let mut values = evaluate::values(&with_scale, &point.iter().map(fraction).collect::<Vec<_>>());
    let scale = values.pop().map_or_else(Integer::one, |scale| scale.real);
    values.into_iter().map(|c| Rational::from_integers(c.real, scale.clone())).collect()
}

fn spread(
    subject: &Subject,
    centre: &[Rational],
    points: impl IntoIterator<Item = Vec<Rational>>,
    gauge: Gauge,
) -> Spread<Sides> {
    let own = [0, 1].map(|side| at(subject, side, centre));
    let towards = |point: Vec<Rational>| {
        [0, 1].map(|side| {
            at(subject, side, &point).into_iter().zip(&own[side]).map(|(a, b)| a - b).collect()
        })
    };
    Spread { directions: points.into_iter().map(towards).collect(), centre: own, gauge }
}

/// Over its intervals and hulls. For a plant that is not affine, the hull of a grid stands in.
pub fn over_set(subject: &Subject) -> Result<Spread<Sides>, Error> {
    if let Some(name) = subject.unbounded() {
        return Err(crate::input::without_value_or_interval(name, ", or add --maximize-radius"));
    }
    // For each block of parameters, its vertices.
    let segment = |(v, [low, high]): (usize, &[Rational; 2])| {
        let is_curved = subject.sides.iter().flatten().any(|c| c.degree(v) > 1);
        [low.clone(), high.clone()]
            .into_iter()
            .chain(is_curved.then(|| (low + high) >> 1u32))
            .map(|value| vec![value])
            .collect()
    };
    let simplex = |&size: &usize| {
        (0..=size).map(|vertex| (0..size).map(|k| u8::from(k == vertex).into()).collect()).collect()
    };
    let blocks: Vec<Vec<Exact>> = subject
        .intervals
        .iter()
        .flatten()
        .enumerate()
        .map(segment)
        .chain(subject.hulls.iter().map(simplex))
        .collect();
    let middle = |block: &Vec<Exact>| {
        (0..block[0].len())
            .map(|k| {
                block.iter().map(|vertex| &vertex[k]).sum::<Rational>()
                    / Rational::from(block.len())
            })
            .collect()
    };
    let middles: Vec<Exact> = blocks.iter().map(middle).collect();
    if subject.is_affine() {
        let moved = |(k, block): (usize, &Vec<Exact>)| {
            block
                .iter()
                .map(|vertex| {
                    [&middles[..k], std::slice::from_ref(vertex), &middles[k + 1..]]
                        .concat()
                        .concat()
                })
                .collect::<Vec<_>>()
        };
        return Ok(spread(
            subject,
            &middles.concat(),
            blocks.iter().enumerate().flat_map(moved),
            Gauge::Hulls(blocks.iter().map(Vec::len).collect()),
        ));
    }
    let count = blocks.iter().fold(1usize, |count, block| count.saturating_mul(block.len()));
    if count > MAX_DESIGN_NONAFFINE {
        return Err(Error::limit(format!("the plant is not affine, and its set has more corners than the limit of {MAX_DESIGN_NONAFFINE}")).help("give a product of parameters a name and an interval of its own"));
    }
    let grid = blocks.iter().fold(vec![Vec::new()], |points: Vec<Exact>, block| {
        points
            .iter()
            .flat_map(|point| block.iter().map(move |vertex| [&point[..], vertex].concat()))
            .collect()
    });
    Ok(spread(subject, &middles.concat(), grid, Gauge::Hulls(vec![count])))
}

/// Over the unit ball of `radius`, whose norm is the Euclidean one unless another is asked for.
pub fn over_ball(
    subject: &Subject,
    options: &Options,
    budget: &Budget,
) -> Result<(Posed, Spread<Sides>), Error> {
    if subject.parameters.is_empty()
        || !subject.hulls.is_empty()
        || !subject.is_affine()
        || !subject.nonzero.is_empty()
    {
        return Err(Error::input(
            "this design needs parameters to perturb, which enter affinely, and no hull",
        )
        .help("write them in, as in (s+1)^3 + a*s + b or (1 + a)/(s + 1 + b)"));
    }
    let posed = Posed::of(
        subject.clone(),
        &options.clone().norm(options.norm.unwrap_or(options::Norm::Two)),
        budget,
    )?;
    let (weights, gauge) = match &posed.norm {
        Norm::Inf { weights } => (weights, Gauge::Cube),
        Norm::One { weights } => (weights, Gauge::Cross),
        Norm::Two { weights } => (weights, Gauge::Ball),
        _ => return Err(Error::input("a design takes a norm, and no gauge or cone")),
    };
    let moved = |v: usize| {
        (0..weights.len())
            .map(|k| &posed.centre[k] + &weights[k].0 * Rational::from(u8::from(k == v)))
            .collect()
    };
    let spread = spread(subject, &posed.centre, (0..weights.len()).map(moved), gauge);
    Ok((posed, spread))
}

/// Both sides times one positive number.
pub fn cleared(sides: &Sides) -> [Vec<Sparse>; 2] {
    let mut top: Vec<Sparse> =
        integers_over(sides.iter().flatten()).0.into_iter().map(Sparse::from_integer).collect();
    let bottom = top.split_off(sides[0].len());
    [top, bottom]
}

/// N·X + D·Y, for the plant N/D and the controller X/Y.
pub fn closed(plant: &Subject, controller: &Sides) -> Subject {
    let [x, y] = cleared(controller);
    let sum = list::sum(list::product(&plant.sides[0], &x), &list::product(&plant.sides[1], &y));
    plant.with_sides(Form::Polynomial, [Vec::new(), sum])
}
