//! `design controller`: rounds of searches, and the exact test of what they find.

use malachite::Rational;
use rayon::prelude::*;

use super::charts::{Bench, Template, filled};
use super::common_part::CommonPart;
use super::evolve::{Random, Scored, Search};
use super::frame::{Exact, exact, short};
use super::margin::{Spread, Taste};
use super::plant::{self, Sides, closed, over_ball, over_set, within_degree_limit};
use super::{certificate, failure, numbers, quotient, stability};
use crate::certificate::{Brief, Solution};
use crate::input::{self, Input};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::design::{Controller, Design, Finding, Plants, Way};
use crate::model::error::Error;
use crate::model::limits::MAX_TUNED_VALUES;
use crate::model::options::Options;
use crate::model::radius::Radius;
use crate::model::subject::Subject;
use crate::robust::radius::{Posed, solve};

/// Each round runs every search twice, from new starts.
const ROUNDS: u64 = 12;
const RADIUS_ROUNDS: u64 = 4;
/// Room beyond the user's set keeps a controller stable when it is rounded.
const STABILIZING: Taste = Taste { cap: 1.5, caution: 0.005, steps: 60 };
const MAXIMIZING: Taste = Taste { cap: 1e9, caution: 0.005, steps: 150 };
/// The estimate of a radius errs low, by up to about this factor.
const WORTH_A_TEST: f64 = 0.99;

/// A controller in floats, and the values of the user's template if it has one.
struct Guess {
    way: Way,
    at: Vec<f64>,
    controller: Vec<f64>,
    score: f64,
}

/// The user's template, and the values to start from.
struct Shape {
    subject: Subject,
    start: Option<Exact>,
}

struct Designer<'a> {
    bench: Bench<'a>,
    shape: Option<&'a Shape>,
    template: Template,
    taste: Taste,
    budget: &'a Budget,
}

impl<'a> Designer<'a> {
    fn new(
        plants: &[Spread<Sides>],
        first: &Subject,
        (degree, shape): (usize, Option<&'a Shape>),
        taste: Taste,
        budget: &'a Budget,
    ) -> Work<Self> {
        let bench = Bench::new(plants, !first.is_continuous(), degree, budget)?;
        let template = shape
            .map_or_else(|| Ok(bench.full_template()), |shape| bench.template(&shape.subject))?;
        Ok(Self { bench, shape, template, taste, budget })
    }

    fn ways(&self) -> Vec<Way> {
        let has_common = |parity: usize| matches!(&self.bench.plants[..], [only] if self.taste.cap < 2.0 && CommonPart::new(only, parity).is_some());
        let all =
            [(Way::CommonEven, has_common(0)), (Way::CommonOdd, has_common(1)), (Way::Poles, true)];
        all.into_iter()
            .filter(|(_, serves)| *serves && self.shape.is_none())
            .map(|(way, _)| way)
            .chain([Way::Coefficients])
            .collect()
    }

    /// From a random start, or else very near `from` with no regard to the centre's roots.
    fn run(&self, way: Way, seed: u64, from: Option<&[f64]>) -> Work<Guess> {
        let taste = if from.is_some() { Taste { caution: 0.0, ..self.taste } } else { self.taste };
        let common = [Way::CommonEven, Way::CommonOdd]
            .iter()
            .position(|own| *own == way)
            .and_then(|parity| CommonPart::new(&self.bench.plants[0], parity));
        let outcome = |at: &[f64]| match (&common, way) {
            (Some(common), _) => common.controller(at, &taste),
            (_, Way::Poles) => self
                .bench
                .placing(at)
                .map(|own| (self.bench.score(&own, &taste), own))
                .map(|(score, own)| (own, score)),
            _ => Some(self.template.controller(at))
                .map(|own| (own.clone(), self.bench.score(&own, &taste))),
        };
        let (size, spread) = match &common {
            Some(common) => (common.size(), 1.0),
            None if way == Way::Poles => (2 * self.bench.degree + 1, 1.0),
            None => (self.template.scales.len(), 4.0),
        };
        let (search, random) = (
            Search {
                score: &|at| outcome(at).map_or(f64::NEG_INFINITY, |(_, score)| score),
                reach: if from.is_some() { 0.1 } else { 7.0 },
                enough: f64::INFINITY,
                most_scores: if common.is_some() { 400 } else { 700 } * size.min(10),
                budget: self.budget,
            },
            &mut Random(seed),
        );
        let start = self.shape.and_then(|shape| shape.start.as_ref()).filter(|_| seed == 0);
        let Scored { at, score } = match (from, start) {
            (Some(from), _) => search.from(search.scored(from.to_vec()), 0.02, random),
            (_, Some(start)) => {
                search.from(search.scored(self.template.coordinates(start)), 0.3, random)
            }
            _ => search.anywhere(size, spread * (1.0 + (seed % 3) as f64 / 2.0), random),
        }?;
        Ok(Guess { way, controller: outcome(&at).unwrap_or_default().0, at, score })
    }

    /// The better first.
    fn round(&self, way: Way, round: u64) -> Work<Vec<Guess>> {
        let mut guesses = [2 * round, 2 * round + 1]
            .par_iter()
            .map(|&seed| self.run(way, seed, None))
            .collect::<Work<Vec<_>>>()?;
        guesses.retain(|guess| guess.score > 0.0);
        guesses.sort_by(|a, b| b.score.total_cmp(&a.score));
        Ok(guesses)
    }

    /// `None` if that is zero or improper.
    fn rounded(&self, guess: &Guess, digits: u64) -> Work<Option<Controller>> {
        let values: Exact = self
            .shape
            .iter()
            .flat_map(|_| exact(&self.template.values(&guess.at)))
            .map(|value| short(&value, digits))
            .collect();
        let sides = self.shape.map_or_else(
            || self.bench.rounded(&guess.controller, digits),
            |shape| Ok(filled(&shape.subject, &values)),
        )?;
        Ok(self.finished(sides, values, guess.way))
    }

    fn finished(&self, sides: Sides, values: Exact, way: Way) -> Option<Controller> {
        let names = self.shape.iter().flat_map(|shape| shape.subject.parameters.clone());
        (1..=sides[1].len()).contains(&sides[0].len()).then(|| Controller {
            sides,
            way,
            values: names.zip(values).collect(),
        })
    }

    /// The shortest roundings that keep most of the room beyond the set, and of the damping.
    fn worth_testing(&self, guess: &Guess, radius: f64) -> Work<Vec<Controller>> {
        let taste = Taste { cap: radius.min(1.0 + 0.6 * (radius - 1.0)), ..self.taste };
        let (least, mut all) = (self.bench.score(&guess.controller, &taste) - 0.002, Vec::new());
        for digits in [2, 3, 4, 5, 6, 8, 11, 15] {
            let Some(own) = self.rounded(guess, digits)? else { continue };
            if digits > 6 || self.bench.score(&self.bench.lower(&own.sides)?, &taste) >= least {
                all.push(own);
            }
        }
        all.truncate(3);
        Ok(all)
    }
}

fn read_shape(plant: &Subject, options: &Options, budget: &Budget) -> Result<Option<Shape>, Error> {
    let Some(text) = &options.template else {
        return match options.start.is_empty() {
            true => Ok(None),
            false => {
                Err(Error::input("--start gives the values of a --template, and there is none"))
            }
        };
    };
    let own = Options {
        numbers: options.numbers,
        variable: Some(plant.statement.variable.clone()),
        ..Options::new()
    }
    .region(plant.statement.region.clone());
    let within = |flag: &'static str| move |error: Error| error.about(flag);
    let subject = plant::read(text.into(), &own, None, budget)
        .map_err(within("--template"))?
        .functions
        .remove(0);
    if let Some(name) = subject
        .parameters
        .iter()
        .find(|name| plant.parameters.contains(name) || options.names_parameter(name))
    {
        return Err(Error::input(format!(
            "`{name}` is in the template and is a parameter of the plant"
        ))
        .help("the names in a template are tuned, so give it another"));
    }
    if subject.sides[0].len() > subject.sides[1].len() || !subject.hulls.is_empty() {
        return Err(Error::input("the template must be one proper controller")
            .help("give a derivative a filter, as in kp + ki/s + kd*s/(0.01*s + 1)"));
    }
    if subject.parameters.is_empty() || subject.parameters.len() > MAX_TUNED_VALUES {
        return Err(Error::input(format!(
            "the template needs from 1 to {MAX_TUNED_VALUES} names to tune"
        ))
        .help("write it as in kp + ki/s"));
    }
    if options.start.is_empty() {
        return Ok(Some(Shape { subject, start: None }));
    }
    let given = input::read_values(&options.start, options.numbers).map_err(within("--start"))?;
    let value =
        |name: &String| given.iter().find(|(own, _)| own == name).map(|(_, value)| value.clone());
    let start = subject
        .parameters
        .iter()
        .map(value)
        .collect::<Option<Exact>>()
        .filter(|all| all.len() == given.len());
    let start = start.ok_or_else(|| {
        Error::input(format!(
            "--start needs one value for each of {}",
            subject.parameters.join(", ")
        ))
    })?;
    Ok(Some(Shape { subject, start: Some(start) }))
}

fn degree_of(shape: Option<&Shape>, options: &Options) -> Result<usize, Error> {
    let degree =
        match (shape.map(|shape| shape.subject.degree()), options.degree.map(|own| own as usize)) {
            (Some(own), Some(asked)) if own > asked => {
                return Err(Error::input(format!(
                    "the template has degree {own}, which is above --degree"
                )));
            }
            (Some(degree), _) | (_, Some(degree)) => degree,
            _ => {
                return Err(Error::input("the controller needs a --degree or a --template")
                    .help("write --degree 2, or --template \"kp + ki/s\""));
            }
        };
    within_degree_limit(degree, "the controller").map(|()| degree)
}

/// What the searches have done, for the report of a failure.
#[derive(Default)]
struct Record {
    searches: Vec<(Way, usize)>,
    degrees: Vec<usize>,
    best: Option<f64>,
}

impl Record {
    fn note(&mut self, way: Way, degree: usize) {
        match self.searches.iter_mut().find(|(own, _)| *own == way) {
            Some((_, count)) => *count += 2,
            None => self.searches.push((way, 2)),
        }
        self.degrees.push(degree);
    }

    fn in_words(&self) -> String {
        let searches: Vec<String> = self
            .searches
            .iter()
            .map(|(way, count)| format!("{count} searches {}", way.in_words()))
            .collect();
        let degrees = match (self.degrees.iter().min(), self.degrees.iter().max()) {
            (Some(low), Some(high)) if low < high => format!("degrees {low} to {high}"),
            (_, Some(high)) => format!("degree {high}"),
            _ => return "no search was finished".to_owned(),
        };
        let best = self.best.map_or("none stabilized the centre of the set".to_owned(), |best| {
            format!(
                "the best seemed to stabilize {:.0}% of the set's width",
                (100.0 * best).floor().min(100.0)
            )
        });
        format!("at {degrees}, tried {}; {best}", searches.join(", "))
    }
}

fn stabilize(
    plants: &Plants,
    (degree, shape): (usize, Option<&Shape>),
    record: &mut Record,
    budget: &Budget,
) -> Result<Work<Option<Design>>, Error> {
    let spreads = plants.subjects.iter().map(over_set).collect::<Result<Vec<_>, _>>()?;
    let mut search = || {
        for round in 0..ROUNDS {
            // A controller of lower degree is as good, and has fewer coordinates.
            let lower = if round % 3 == 2 && shape.is_none() && degree > 0 {
                degree - 1 - (round as usize / 3 * degree.div_ceil(4)) % degree
            } else {
                degree
            };
            let designer =
                Designer::new(&spreads, &plants.subjects[0], (lower, shape), STABILIZING, budget)?;
            for way in designer.ways() {
                budget.report(format!("round {} of {ROUNDS}, {}", round + 1, way.in_words()));
                let guesses = designer.round(way, round)?;
                record.note(way, lower);
                for guess in guesses {
                    let radius = designer
                        .bench
                        .score(
                            &guess.controller,
                            &Taste { caution: 0.0, steps: 400, ..STABILIZING },
                        )
                        .max(guess.score);
                    record.best = Some(radius.max(record.best.unwrap_or(0.0)));
                    for controller in if radius > WORTH_A_TEST {
                        designer.worth_testing(&guess, radius)?
                    } else {
                        Vec::new()
                    } {
                        if let (true, lemma) = stability(
                            plants.subjects.iter().map(|plant| closed(plant, &controller.sides)),
                            budget,
                        )? {
                            let brief = Brief::Controller {
                                plants: plants.subjects.iter().map(Subject::to_uncertain).collect(),
                                degree,
                            };
                            let certificate = certificate(
                                brief,
                                Solution::Controller { controller: quotient(&controller.sides) },
                                vec![lemma.1],
                            );
                            return Ok(Some(Design {
                                finding: Finding::Controller(plants.clone(), controller),
                                certificate,
                            }));
                        }
                    }
                }
            }
        }
        Ok(None)
    };
    Ok(search())
}

fn maximize(
    mut plants: Plants,
    shape: (usize, Option<&Shape>),
    options: &Options,
    budget: &Budget,
) -> Result<Design, Error> {
    let (posed, spread) = over_ball(&plants.subjects[0], options, budget)?;
    plants.subjects[0].statement.warnings.clone_from(&posed.subject.statement.warnings);
    plants.subjects[0].statement.warnings.dedup();
    let radius_of = |controller: &Controller| {
        solve(
            Posed {
                subject: closed(&posed.subject, &controller.sides),
                centre: posed.centre.clone(),
                norm: posed.norm.clone(),
            },
            options,
            budget,
        )
    };
    let (designer, mut record) =
        (Designer::new(&[spread], &posed.subject, shape, MAXIMIZING, budget)?, Record::default());
    let mut search = || {
        let mut guesses = Vec::new();
        for (round, way) in (0..RADIUS_ROUNDS)
            .flat_map(|round| designer.ways().into_iter().map(move |way| (round, way)))
        {
            guesses.extend(designer.round(way, round)?);
            record.note(way, shape.0);
        }
        let Some(best) = guesses.into_iter().max_by(|a, b| a.score.total_cmp(&b.score)) else {
            return Ok(Vec::new());
        };
        let polished = designer.run(best.way, 0, Some(&best.at))?;
        let roundings = (1..=7)
            .flat_map(|digits| [&best, &polished].map(|guess| designer.rounded(guess, digits)));
        roundings.filter_map(Result::transpose).collect::<Work<Vec<_>>>()
    };
    let found = search();
    let start = shape.1.and_then(|own| {
        own.start.clone().and_then(|start| {
            designer.finished(filled(&own.subject, &start), start, Way::Coefficients)
        })
    });
    let mut candidates =
        found.map_err(|stop| failure("controller", &record.in_words(), Some(stop)))?;
    candidates.dedup_by(|a, b| a.sides == b.sides);
    let mut all = candidates
        .into_par_iter()
        .chain(start.clone())
        .map(|own| Ok((radius_of(&own)?, own)))
        .collect::<Result<Vec<_>, Error>>()?;
    let initial = start.and(all.last()).map(|(radius, _)| radius.value().cloned());

    // Of the shortest controllers, the first that is about as good as the best, and no worse than the start.
    let size = |radius: &Radius| {
        radius.value().map_or(Rational::from(1) << 4000u32, |own| own.lower.clone())
    };
    let best = all.iter().map(|(radius, _)| size(radius)).max().unwrap_or_default();
    let least = (&best - (&best >> 17u32))
        .max(initial.as_ref().and(all.last()).map_or(0.into(), |(radius, _)| size(radius)));
    let chosen = all.iter().position(|(radius, _)| radius.is_stable() && size(radius) >= least);
    let (radius, controller) =
        all.swap_remove(chosen.ok_or_else(|| failure("controller", &record.in_words(), None))?);
    let brief = Brief::Radius {
        plant: posed.subject.to_certificate(),
        centre: numbers(&posed.centre),
        norm: posed.norm.clone(),
        degree: shape.0,
    };
    let certificate = certificate(
        brief,
        Solution::Controller { controller: quotient(&controller.sides) },
        vec![radius.certificate.clone()],
    );
    Ok(Design {
        finding: Finding::Radius { plants, controller, radius: radius.into(), initial },
        certificate,
    })
}

/// The ways to read the input, the strongest first: a list is its hull, or else its plants one by one.
pub fn readings(input: Input, options: &Options, budget: &Budget) -> Result<Vec<Plants>, Error> {
    let read = |input: Input, options: &Options| {
        let subject = plant::read(input, options, None, budget)?.functions.remove(0);
        within_degree_limit(subject.degree().max(subject.sides[0].len() - 1), "the plant")
            .map(|()| subject)
    };
    let plants = |subjects: Vec<Subject>, text: Option<String>| Plants {
        subjects,
        text,
        bindings: options.bindings.clone(),
    };
    let Some(entries) = input::listed_functions(&input, options) else {
        let text = input::text(&input).map(|text| text.trim().to_owned());
        return Ok(vec![plants(vec![read(input, options)?], text)]);
    };
    let text = format!("hull({})", entries.join(", "));
    let hull = read((&text).into(), options)?;
    let alone = |entry: &String| {
        let bindings = options
            .bindings
            .iter()
            .filter(|binding| {
                input::mentions(entry, binding.split('=').next().unwrap_or_default().trim())
            })
            .cloned()
            .collect();
        read(
            entry.into(),
            &Options {
                bindings,
                variable: Some(hull.statement.variable.clone()),
                region: Some(hull.statement.region.clone()),
                ..options.clone()
            },
        )
    };
    let each = entries.iter().map(alone).collect::<Result<Vec<_>, _>>()?;
    // Within a hull of different degrees, a pole passes through infinity.
    let has_one_degree = each.iter().all(|own| own.degree() == each[0].degree());
    Ok(has_one_degree
        .then(|| plants(vec![hull], Some(text)))
        .into_iter()
        .chain([plants(each, None)])
        .collect())
}

pub fn controller(input: Input, options: &Options, budget: &Budget) -> Result<Design, Error> {
    let mut readings = readings(input, options, budget)?;
    let shape = read_shape(&readings[0].subjects[0], options, budget)?;
    let shape = (degree_of(shape.as_ref(), options)?, shape.as_ref());
    if options.maximize_radius {
        let only = readings.pop().filter(|plants| plants.subjects.len() == 1);
        return maximize(
            only.ok_or_else(|| {
                Error::input("--maximize-radius takes one plant with parameters, and no list")
            })?,
            shape,
            options,
            budget,
        );
    }
    if options.norm.is_some() || options.weights.is_some() {
        return Err(Error::input("--norm and --weights are for --maximize-radius"));
    }
    let mut record = Record::default();
    for plants in &readings {
        record.best = None;
        match stabilize(plants, shape, &mut record, budget)? {
            Ok(Some(design)) => return Ok(design),
            Ok(None) => {}
            Err(limit @ Stop::Limit(_)) => return Err(limit.into()),
            Err(stop) => return Err(failure("controller", &record.in_words(), Some(stop))),
        }
    }
    Err(failure("controller", &record.in_words(), None))
}
