//! `design bounds`: the QFT regions of Fadali, LaForge and Harris, "Frequency Response Bound
//! Determination Using a Kharitonov and Algorithmic Framework".
//!
//! For the plant N/D and a compensator K, let C = K·N. The closed loop's gain is |N|/|D + C|, so its
//! extremes come from the distances between C and the polygon of -D. Where one corner or side of that
//! is the nearest, each limit is a quadratic inequality in C.

use malachite::Rational;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;

use super::plant::{self, Sides, at, closed};
use super::{certificate, quotient, stability};
use crate::algebra::print::ratio;
use crate::algebra::real::Root;
use crate::algebra::ring::fraction;
use crate::certificate::{self as wire, Brief, Demand, Solution};
use crate::frequency::axis::{self, Axis, Place};
use crate::frequency::near;
use crate::input::{self, Input, read_numbers};
use crate::model::bounds::{Bound, Bounds, Cell, Point, Quadratic, Trial};
use crate::model::budget::{Budget, Work};
use crate::model::design::{Design, Finding, Plants};
use crate::model::error::Error;
use crate::model::limits::MAX_BOUND_FREQUENCIES;
use crate::model::number::Number;
use crate::model::options::Options;
use crate::model::subject::Subject;
use crate::model::system::{cleared, common_denominator};
use crate::robust::polygon::Polygon;

const FLAGS: [&str; 3] = ["--peak", "--tracking", "--actuator"];

fn value(p: &[Rational], at: &Point) -> Point {
    p.iter().rev().fold(Point::from(0), |sum, c| sum * at + Point::from(c.clone()))
}

fn inner(a: &Point, b: &Point) -> Rational {
    &a.real * &b.real + &a.imaginary * &b.imaginary
}

fn square(a: &Point) -> Rational {
    inner(a, a)
}

/// A quarter turn clockwise, which is outward from a side.
fn normal(step: &Point) -> Point {
    GaussianRational { real: step.imaginary.clone(), imaginary: -&step.real }
}

/// The corners of D's values, counterclockwise from the least.
fn corners(plant: &Subject, place: &Point) -> Vec<Point> {
    let origin: Vec<Rational> = plant
        .intervals
        .iter()
        .map(|ends| ends.as_ref().map_or(0.into(), |[low, _]| low.clone()))
        .collect();
    let first = value(&at(plant, 1, &origin), place);
    let step = |v: usize| {
        let end = plant.intervals[v].as_ref().map_or(1.into(), |[_, high]| high.clone());
        value(&at(plant, 1, &[&origin[..v], &[end], &origin[v + 1..]].concat()), place) - &first
    };
    let all: Vec<Point> = [first.clone()].into_iter().chain((0..origin.len()).map(step)).collect();
    let (common, sizes) = (
        common_denominator(&all),
        plant.intervals.iter().flatten().map(|_| 1).chain(plant.hulls.iter().copied()),
    );
    let sides = Polygon::new(&cleared(&all, &common), &sizes.collect::<Vec<_>>()).sides;
    let is_corner = |k: &usize| {
        let (before, own) = (&sides[(k + sides.len() - 1) % sides.len()].step, &sides[*k].step);
        crate::algebra::tensor::cross(before, own) != 0
            || crate::algebra::tensor::dot(before, own) < 0
    };
    let corner = |k: usize| ratio::<GaussianInteger>(&sides[k].start, &common.clone().into());
    if sides.is_empty() {
        vec![first]
    } else {
        (0..sides.len()).filter(is_corner).map(corner).collect()
    }
}

/// The cells outside the polygon with these corners, each with its nearest corner or side.
fn cells(
    corners: &[Point],
    numerator: &Point,
    [peak, tracking, actuator]: &[Option<Rational>; 3],
    is_cascade: bool,
) -> Vec<Cell> {
    let count = corners.len();
    let step = |k: usize| &corners[(k + 1) % count] - &corners[k % count];
    // A cell is the hull of `anchors` plus the cone of `rays`, and `distance` is the squared one there.
    let cell = |within: Vec<Quadratic>, distance: Quadratic, anchors: &[&Point], rays: &[Point]| {
        let is_farther = |u: &Point, v: &Point| {
            anchors.iter().all(|x| square(&(*x - u)) >= square(&(*x - v)))
                && rays.iter().all(|ray| inner(ray, &(v - u)) >= 0)
        };
        let farthest =
            corners.iter().filter(|v| !corners.iter().any(|u| u != *v && is_farther(u, v)));
        let at_most =
            |size: Quadratic, limit: &Rational| distance.scaled(&(limit * limit)).minus(&size);
        let gain = if is_cascade {
            Quadratic::to_point(&0.into())
        } else {
            Quadratic::constant(square(numerator))
        };
        let limits = [
            peak.iter().map(|limit| at_most(gain.clone(), limit)).collect(),
            tracking
                .iter()
                .flat_map(|limit| farthest.clone().map(|v| at_most(Quadratic::to_point(v), limit)))
                .collect(),
            actuator
                .iter()
                .map(|limit| {
                    Quadratic::constant(limit * limit).minus(&Quadratic::to_point(&0.into()))
                })
                .collect(),
        ];
        Cell { within, limits }
    };
    if let [only] = corners {
        return vec![cell(Vec::new(), Quadratic::to_point(only), &[only], &[])];
    }
    let pair = |k: usize| {
        let (corner, next, before, after) =
            (&corners[k], &corners[(k + 1) % count], step(k + count - 1), step(k));
        let (ahead, outward) = (Quadratic::ahead_of, normal(&after));
        let mut walls = vec![ahead(corner, &before), ahead(corner, &-&after)];
        walls.dedup();
        [
            cell(
                walls,
                Quadratic::to_point(corner),
                &[corner],
                &[
                    normal(&before),
                    outward.clone(),
                    if count == 2 { before.clone() } else { outward.clone() },
                ],
            ),
            cell(
                vec![ahead(corner, &after), ahead(next, &-&after), ahead(corner, &outward)],
                Quadratic::to_line(corner, &outward),
                &[corner, next],
                std::slice::from_ref(&outward),
            ),
        ]
    };
    (0..count).flat_map(pair).collect()
}

/// The least and the greatest squared distance from a point to the polygon.
fn squares(corners: &[Point], point: &Point) -> [Rational; 2] {
    let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
    let nearest = |(from, to): (&Point, &Point)| {
        let (step, offset) = (to - from, point - from);
        let share = if from == to {
            0.into()
        } else {
            (inner(&offset, &step) / square(&step)).clamp(0.into(), 1.into())
        };
        square(&(offset - step * Point::from(share)))
    };
    let is_inside = corners.len() > 2
        && sides().all(|(from, to)| inner(&normal(&(to - from)), &(point - from)) <= 0);
    let least = sides().map(nearest).min().filter(|_| !is_inside);
    [least, corners.iter().map(|corner| square(&(point - corner))).max()]
        .map(Option::unwrap_or_default)
}

fn trial(
    bound: &Bound,
    point: Point,
    is_cascade: bool,
    axis: &Axis,
    budget: &Budget,
) -> Work<Trial> {
    let [near, far] = squares(&bound.corners, &-&point);
    let over_near = |size: Rational| (near != 0).then(|| size / &near);
    let sizes = [
        over_near(square(if is_cascade { &point } else { &bound.numerator })),
        over_near(far.clone()),
        Some(square(&point)),
    ];
    let meets = [0, 1, 2].map(|k| {
        bound.limits[k]
            .as_ref()
            .is_none_or(|limit| sizes[k].as_ref().is_some_and(|size| *size <= limit * limit))
    });
    let [peak, tracking, actuator] = sizes.map(|size| {
        size.map(|size| near::square_root(Root::rational(size), axis.digits, budget)).transpose()
    });
    Ok(Trial { point, squares: [near, far], sizes: [peak?, tracking?, actuator?], meets })
}

/// One for all frequencies, or one for each, where inf is no limit.
fn read_limits(
    kind: usize,
    texts: &[String],
    count: usize,
    options: &Options,
) -> Result<Vec<Place>, Error> {
    let flag = FLAGS[kind];
    let given = texts
        .iter()
        .map(|text| axis::sizes(flag, text, options.numbers))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    if given.iter().flatten().any(|limit| *limit <= u8::from(kind == 1)) {
        return Err(Error::input(format!("{flag} must be above {}", u8::from(kind == 1)))
            .help("a limit is a plain ratio, so 6 dB is about 2"));
    }
    match given.len() {
        0 | 1 => Ok(vec![given.into_iter().next().flatten(); count]),
        own if own == count => Ok(given),
        own => Err(Error::input(format!("{flag} has {own} values for {count} frequencies"))
            .help("give one for all, or one for each; inf is no limit")),
    }
}

fn read_compensator(
    text: &str,
    plant: &Subject,
    options: &Options,
    budget: &Budget,
) -> Result<Sides, Error> {
    if let Ok([Some(gain)]) = read_numbers("", text, options.numbers).as_deref()
        && gain.imaginary == 0
    {
        if gain.real == 0 {
            return Err(Error::input("a gain of 0 leaves the loop open")
                .help("`norm` gives the plant's own gain"));
        }
        return Ok([vec![gain.real.clone()], vec![1.into()]]);
    }
    let subject = plant::read_beside(text, plant, options, budget)?;
    if !plant.is_continuous() && subject.sides[0].len() > subject.sides[1].len() {
        return Err(Error::input("it is improper, so it is not causal"));
    }
    match subject.parameters.first() {
        Some(name) => Err(Error::input(format!(
            "`{name}` is a parameter, and a compensator is one fixed function of {}",
            plant.statement.variable
        ))),
        None => Ok([0, 1].map(|side| at(&subject, side, &[]))),
    }
}

fn parts(point: &Point) -> [Number; 2] {
    [point.real.clone(), point.imaginary.clone()].map(Number)
}

pub fn bounds(input: Input, options: &Options, budget: &Budget) -> Result<Design, Error> {
    let text = input::text(&input).map(|text| text.trim().to_owned());
    let setting = plant::read(input, options, None, budget)?;
    let (plant, axis, is_cascade) = (&setting.functions[0], &setting.axis, options.cascade);
    if !plant.is_affine() || plant.sides[0].iter().any(|c| !c.is_constant()) {
        return Err(Error::input("these bounds need a fixed numerator, and a denominator that is affine in its parameters").help("divide an uncertain gain into the denominator, as in 1/(a*s + b); `norm` and `response` take an uncertain numerator"));
    }
    if let Some(name) = plant.unbounded() {
        return Err(input::without_value_or_interval(name, ""));
    }
    let asked = options
        .frequencies
        .iter()
        .map(|text| axis::sizes("--at", text, options.numbers))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    if asked.len() > MAX_BOUND_FREQUENCIES {
        return Err(Error::limit(format!(
            "there are more frequencies than the limit of {MAX_BOUND_FREQUENCIES}"
        )));
    }
    if asked.is_empty() || options.limits.iter().all(Vec::is_empty) {
        return Err(Error::input("the bounds need frequencies, and a limit").help(
            "write --at \"[0.5, 1, 2]\", and any of --peak 2, --tracking 1.5 and --actuator 30",
        ));
    }
    let limits = (0..3)
        .map(|kind| read_limits(kind, &options.limits[kind], asked.len(), options))
        .collect::<Result<Vec<_>, _>>()?;
    let compensator = options
        .compensator
        .as_ref()
        .map(|text| {
            read_compensator(text, plant, options, budget)
                .map_err(|error| error.about("--compensator"))
        })
        .transpose()?;

    let (mut all, mut demands) = (Vec::new(), Vec::new());
    for (index, asked) in asked.iter().enumerate() {
        budget.poll()?;
        let frequency = axis.frequency(asked)?;
        let (p, q) = frequency.on_line.as_ref().map_or((1.into(), 0.into()), fraction);
        let of = |real: Rational, imaginary: Rational| GaussianRational { real, imaginary };
        let place = match (plant.is_continuous(), &frequency.on_line) {
            (true, None) => return Err(Error::input("the bounds are for finite frequencies")),
            (true, Some(omega)) => of(0.into(), omega.clone()),
            (false, _) => of((&q).into(), (&p).into()) / of((&q).into(), (-&p).into()),
        };
        let (numerator, corners) = (
            value(&at(plant, 0, &vec![0.into(); plant.parameters.len()]), &place),
            corners(plant, &place),
        );
        let limits = [0, 1, 2].map(|kind| limits[kind][index].clone());
        let [peak, tracking, actuator] = limits.clone().map(|limit| limit.map(Number));
        demands.push(Demand { frequency: [p.into(), q.into()], peak, tracking, actuator });
        let cells = cells(
            &corners.iter().map(|corner| -corner).collect::<Vec<_>>(),
            &numerator,
            &limits,
            is_cascade,
        );
        // The rational point stands for the frequency as it was typed.
        let typed = asked
            .clone()
            .filter(|_| frequency.on_line.is_some())
            .map(|own| near::exactly(own, axis.digits));
        let mut bound = Bound {
            frequency: typed.or(frequency.shown),
            numerator,
            corners,
            limits,
            cells,
            trial: None,
        };
        if let Some([top, bottom]) =
            compensator.as_ref().map(|sides| sides.each_ref().map(|side| value(side, &place)))
        {
            if bottom == 0 {
                return Err(Error::input(format!(
                    "the compensator has a pole at the frequency {}",
                    crate::report::loops::shown(bound.frequency.as_ref())
                ))
                .help("take a frequency beside it"));
            }
            bound.trial =
                Some(trial(&bound, &bound.numerator * top / bottom, is_cascade, axis, budget)?);
        }
        all.push(bound);
    }

    let (witness, lemma) = compensator
        .as_ref()
        .map(|own| stability([closed(plant, own)], budget))
        .transpose()?
        .map(|(_, both)| both)
        .unzip();
    let template = |bound: &Bound| wire::Template {
        numerator: parts(&bound.numerator),
        polygon: bound.corners.iter().map(parts).collect(),
        trial: bound.trial.as_ref().map(|own| wire::Trial {
            point: parts(&own.point),
            squares: own.squares.clone().map(Number),
            meets: own.meets,
        }),
    };
    let templates = all.iter().map(template).collect();
    let brief = Brief::Bounds {
        plant: plant.to_uncertain(),
        demands,
        cascade: is_cascade,
        compensator: compensator.as_ref().map(quotient),
    };
    let plants = Plants { subjects: vec![plant.clone()], text, bindings: options.bindings.clone() };
    let bounds = Bounds {
        plants,
        is_cascade,
        is_per_sample: axis.period.is_some() && setting.period.is_none(),
        all,
        compensator,
        witness: witness.flatten(),
    };
    let certificate = certificate(
        brief,
        Solution::Bounds { templates, holds: bounds.holds() },
        lemma.into_iter().collect(),
    );
    Ok(Design { finding: Finding::Bounds(bounds.into()), certificate })
}
