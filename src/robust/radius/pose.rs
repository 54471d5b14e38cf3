//! What `radius` perturbs, about which centre and in which norm.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use crate::algebra::ring::{Ring, Scalar};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Norm, Problem};
use crate::input::{self, Input};
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::limits::{MAX_RAYS, MAX_SYMBOLS};
use crate::model::number::Number;
use crate::model::options::{self, Options, Region};
use crate::model::subject::Subject;
use crate::model::system::{Form, integers_over};
use crate::robust::body::Body;
use crate::robust::pulled::Pulled;

pub struct Posed {
    pub subject: Subject,
    pub centre: Vec<Rational>,
    pub norm: Norm<Number>,
}

fn numbers(row: Vec<Rational>) -> Vec<Number> {
    row.into_iter().map(Number).collect()
}

/// Makes a parameter of the change in each coefficient, highest power first, and for a complex
/// polynomial one for each part. A hull's first vertex is the centre; returns the rays to the others.
fn perturb_coefficients(subject: &mut Subject) -> Result<Vec<Vec<Rational>>, Error> {
    if subject.matrix.is_some() || !subject.nonzero.is_empty() {
        return Err(Error::input("this input has no list of coefficients to perturb")
            .help("put a parameter in each entry that may change"));
    }
    let parts = if subject.characteristic.iter().all(Sparse::is_real) {
        &[("", 0)][..]
    } else {
        &[("_re", 0), ("_im", 1)]
    };
    let places: Vec<_> = (0..=subject.degree())
        .rev()
        .flat_map(|power| parts.iter().map(move |&(suffix, turns)| (power, suffix, turns)))
        .collect();
    if places.len() > MAX_SYMBOLS {
        return Err(Error::limit(format!(
            "there are more coefficients to perturb than the limit of {MAX_SYMBOLS}"
        )));
    }
    let scale = subject.characteristic_scale.clone();
    let ray = |weight: usize| {
        let slope = |&(power, _, turns): &(usize, &str, usize)| {
            subject.characteristic[power].in_variable(weight).at(1).part(3 * turns).as_constant()
        };
        places
            .iter()
            .map(|place| Some(Rational::from_integers(slope(place)?.real, scale.clone())))
            .collect::<Option<Vec<_>>>()
    };
    let rays = (0..subject.parameters.len()).map(ray).collect::<Option<Vec<_>>>();
    let rays = rays
        .filter(|_| subject.hulls.len() <= 1)
        .ok_or_else(|| Error::input("`radius` takes one hull, whose vertices enter linearly"))?;

    let origin = vec![(Integer::zero(), Integer::one()); subject.parameters.len()];
    let mut list: Vec<Sparse> = crate::algebra::evaluate::values(&subject.characteristic, &origin)
        .into_iter()
        .map(Sparse::constant)
        .collect();
    for (index, &(power, _, turns)) in places.iter().enumerate() {
        let unit = GaussianInteger::from_integer(scale.clone()).turned(turns);
        list[power] = Sparse::variable(index).times(&Sparse::constant(unit)).plus(&list[power]);
    }
    let letter = if subject.statement.variable.starts_with('d') { "e" } else { "d" };
    subject.parameters =
        places.iter().map(|(power, suffix, _)| format!("{letter}{power}{suffix}")).collect();
    (subject.intervals, subject.hulls) = (vec![None; places.len()], Vec::new());
    (subject.form, subject.sides, subject.characteristic, subject.scale) =
        (Form::Polynomial, [Vec::new(), list.clone()], list, scale);
    Ok(rays)
}

impl Posed {
    /// `fallback` is the region if nothing else gives one.
    pub fn read(
        input: Input,
        options: &Options,
        fallback: Option<Region>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let text = input.as_text();
        let subject = Subject::new(
            input::read_family(text.as_ref().map_or(input, Into::into), options, None, fallback)?,
            budget,
        )?;
        Self::of(subject, options, budget)
    }

    pub fn of(mut subject: Subject, options: &Options, budget: &Budget) -> Result<Self, Error> {
        if subject.has_several_variables() {
            return Err(Error::input("`radius` takes one variable")
                .help("name it with --var if the others are parameters"));
        }
        let weights_of_hulls: usize = subject.hulls.iter().sum();
        if weights_of_hulls > 0 && weights_of_hulls < subject.parameters.len() {
            return Err(Error::input("`radius` takes a hull or parameters, and not both")
                .help("give the parameters values, or write the hull as a --gauge"));
        }
        let has_parameters = weights_of_hulls < subject.parameters.len();
        let towards = if has_parameters { Vec::new() } else { perturb_coefficients(&mut subject)? };
        crate::parametric::warn_of_common_factor(&mut subject, budget)?;
        let count = subject.parameters.len();
        let rows = |flag: &str, text: &Option<String>| {
            text.as_ref()
                .map(|text| input::read_rows(flag, text, &subject.parameters, options.numbers))
                .transpose()
        };
        let (weights, gauge, cone) = (
            rows("--weights", &options.weights)?,
            rows("--gauge", &options.gauge)?,
            rows("--cone", &options.cone)?,
        );

        let is_surprising = |pair: &[String]| {
            let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
            pair[0] > pair[1] || stem(&pair[0]) == stem(&pair[1]) && pair[0].len() > pair[1].len()
        };
        if has_parameters
            && weights.iter().chain(&gauge).chain(&cone).count() > 0
            && subject.parameters.windows(2).any(is_surprising)
        {
            subject.statement.warnings.push(format!(
                "the entries of each row are for {}, in that order",
                subject.parameters.join(", ")
            ));
        }
        let halves = |ends: &Option<[Rational; 2]>| {
            ends.as_ref().map_or((0.into(), 1.into()), |[low, high]| {
                ((low + high) >> 1u32, (high - low) >> 1u32)
            })
        };
        let (centre, half_widths): (Vec<Rational>, Vec<Rational>) =
            subject.intervals.iter().map(halves).unzip();
        let shapes = [
            ("--weights", weights.is_some()),
            ("--gauge", gauge.is_some()),
            ("--cone", cone.is_some()),
            ("a hull", !towards.is_empty()),
            ("an interval in --where", subject.intervals.iter().any(Option::is_some)),
        ];
        if let [(first, _), (second, _), ..] =
            shapes.iter().filter(|(_, is_given)| *is_given).collect::<Vec<_>>()[..]
        {
            return Err(Error::input(format!(
                "both {first} and {second} set the shape of the perturbations"
            ))
            .help("keep one of them"));
        }
        let norm = match (gauge, cone.or(Some(towards).filter(|rays| !rays.is_empty())), options.norm) {
            (Some(_), _, Some(_)) => return Err(Error::input("both --gauge and --norm set the shape of the perturbations").help("keep one of them")),
            (Some(vertices), ..) if vertices.len() > 2 * MAX_SYMBOLS => {
                return Err(Error::limit(format!("the gauge has more vertices than the limit of {}", 2 * MAX_SYMBOLS)));
            }
            (Some(vertices), ..) => Norm::Gauge { vertices: vertices.into_iter().map(numbers).collect() },
            (_, Some(rays), _) if rays.len() > MAX_RAYS => return Err(Error::limit(format!("the cone has more directions than the limit of {MAX_RAYS}"))),
            (_, Some(rays), None | Some(options::Norm::Two)) => {
                Norm::Cone { rays: rays.iter().map(|ray| integers_over(ray).0.into_iter().map(Number::from).collect()).collect() }
            }
            (_, Some(_), _) => return Err(Error::input("the radius within a cone is Euclidean").help("leave out --norm, or give the polytope as a --gauge, of which 0 may be a vertex")),
            (None, None, norm) => {
                let weights = weights.map_or(half_widths, |rows| rows.concat());
                if weights.len() != count || weights.iter().any(|weight| *weight < 0) {
                    return Err(Error::input(format!("--weights needs one number for each of {}, and none may be negative", subject.parameters.join(", "))));
                }
                let weights = numbers(weights);
                match norm.unwrap_or_default() {
                    options::Norm::Inf => Norm::Inf { weights },
                    options::Norm::One => Norm::One { weights },
                    options::Norm::Two => Norm::Two { weights },
                }
            }
        };
        Ok(Self { subject, centre, norm })
    }

    /// The family over the perturbations of at most this size.
    pub fn at(&self, size: &Rational, budget: &Budget) -> Work<Pulled> {
        Pulled::new(&self.subject, Body::of_norm(&self.centre, &self.norm, size), budget)
    }

    pub fn to_problem(&self) -> Problem<Number> {
        Problem::Radius {
            family: self.subject.to_certificate(),
            centre: numbers(self.centre.clone()),
            norm: self.norm.clone(),
        }
    }
}
