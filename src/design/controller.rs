//! `design controller`: what is asked, rounds of searches, and the exact test of what they find.

use super::designer::{Designer, Record, Shape};
use super::frame::Exact;
use super::margin::{Spread, Taste, of_merit};
use super::maximize::maximize;
use super::plant::{self, Sides, closed, over_set, within_degree_limit};
use super::{certificate, failure, quotient, stability};
use crate::algebra::print::float;
use crate::certificate::{Brief, Solution};
use crate::input::{self, Input};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::design::{Controller, Design, Finding, Plants, Way};
use crate::model::error::Error;
use crate::model::limits::MAX_TUNED_VALUES;
use crate::model::options::{Options, Region};
use crate::model::subject::Subject;

/// Each round runs every search twice, from new starts. These follow those of rising degree.
const LATER_ROUNDS: usize = 10;
/// The score at a radius of 0.99, since the estimate of a radius errs low.
const WORTH_A_TEST: f64 = 0.8;
/// A controller with less merit is kept, but two more rounds look for one with half as much again.
const GOOD_MERIT: f64 = 0.06;

fn read_shape(plant: &Subject, options: &Options, budget: &Budget) -> Result<Option<Shape>, Error> {
    let Some(text) = &options.template else {
        return match options.start.is_empty() {
            true => Ok(None),
            false => {
                Err(Error::input("--start gives the values of a --template, and there is none"))
            }
        };
    };
    let subject = plant::read_beside(text, plant, options, budget)
        .map_err(|error| error.about("--template"))?;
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
    if subject.parameters.len() > MAX_TUNED_VALUES {
        return Err(Error::limit(format!(
            "the template has more names than the limit of {MAX_TUNED_VALUES}"
        )));
    }
    if subject.parameters.is_empty() {
        return Err(
            Error::input("the template has no name to tune").help("write it as in kp + ki/s")
        );
    }
    if options.start.is_empty() {
        return Ok(Some(Shape { subject, start: None }));
    }
    let given = input::read_values(&options.start, options.numbers)
        .map_err(|error| error.about("--start"))?;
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

/// Rising degrees, since a low one is as good and is quicker to find. Then mostly the highest.
fn schedule(highest: usize, is_fixed: bool) -> Vec<usize> {
    let rising = std::iter::successors(Some(0), |low| Some(low + 1 + low / 4));
    let lower: Vec<usize> = rising.take_while(|low| *low < highest && !is_fixed).collect();
    let mut again = lower.iter().rev().cycle();
    let later = (0..=LATER_ROUNDS)
        .map(|round| *(round % 3 == 2).then(|| again.next()).flatten().unwrap_or(&highest));
    lower.iter().copied().chain(later).collect()
}

/// The first of these controllers that is proved to stabilize.
fn first_proved(
    candidates: Vec<Controller>,
    plants: &Plants,
    degree: usize,
    budget: &Budget,
) -> Work<Option<Design>> {
    for controller in candidates {
        if let (true, (_, lemma)) =
            stability(plants.subjects.iter().map(|plant| closed(plant, &controller.sides)), budget)?
        {
            let brief = Brief::Controller {
                plants: plants.subjects.iter().map(Subject::to_uncertain).collect(),
                degree,
            };
            let certificate = certificate(
                brief,
                Solution::Controller { controller: quotient(&controller.sides) },
                vec![lemma],
            );
            return Ok(Some(Design {
                finding: Finding::Controller(plants.clone(), controller),
                certificate,
            }));
        }
    }
    Ok(None)
}

/// `best` keeps what was proved, with its score, also if the time runs out.
fn stabilize(
    (plants, spreads): (&Plants, &[Spread<Sides>]),
    (degree, shape): (usize, Option<&Shape>),
    is_common_only: bool,
    (best, record): (&mut Option<(f64, Design)>, &mut Record),
    budget: &Budget,
) -> Work<()> {
    let mut rounds_with_one = 0;
    for (round, own_degree) in (0..).zip(schedule(degree, shape.is_some() || is_common_only)) {
        let designer =
            Designer::new(spreads, &plants.subjects[0], (own_degree, shape), Taste::Room, budget)?;
        if round == 0 {
            *best = first_proved(designer.start().into_iter().collect(), plants, degree, budget)?
                .map(|design| (0.0, design));
        }
        for way in designer
            .ways()
            .into_iter()
            .filter(|way| !is_common_only || matches!(way, Way::CommonEven | Way::CommonOdd))
        {
            budget.report(format!("degree {own_degree}, {}", way.in_words()));
            let guesses = designer.round(way, round)?;
            record.note(way, own_degree);
            for guess in guesses {
                record.best = Some(
                    designer
                        .bench
                        .score(&guess.controller, Taste::Radius(0.0))
                        .max(record.best.unwrap_or(0.0)),
                );
                let to_beat =
                    best.as_ref().map_or(0.0, |(score, _)| score + of_merit(1.5) - of_merit(1.0));
                if guess.score > to_beat.max(WORTH_A_TEST)
                    && let Some(design) =
                        first_proved(designer.worth_testing(&guess)?, plants, degree, budget)?
                {
                    *best = Some((guess.score, design));
                }
            }
        }
        rounds_with_one += usize::from(best.is_some());
        if rounds_with_one > 2 * usize::from(!is_common_only)
            || best.as_ref().is_some_and(|(score, _)| *score > of_merit(GOOD_MERIT))
        {
            break;
        }
    }
    Ok(())
}

/// Whether the denominator's leading coefficient seems to reach zero.
fn loses_degree(plant: &Spread<Sides>) -> bool {
    let lead = |sides: &Sides| sides[1].last().cloned().unwrap_or_default();
    lead(&plant.centre) == 0
        || plant
            .gauge
            .support(plant.directions.iter().map(|own| -float(&(lead(own) / lead(&plant.centre)))))
            >= 1.0
}

/// The ways to read the input, the strongest first: a list is its hull, or else its plants one by one.
pub fn readings(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
    budget: &Budget,
) -> Result<Vec<Plants>, Error> {
    let read = |input: Input, options: &Options| {
        let subject = plant::read(input, options, fallback.clone(), budget)?.functions.remove(0);
        if subject.sides[0].len() > subject.sides[1].len() {
            return Err(Error::input("the plant must be a proper transfer function")
                .help("write a quotient such as 1/(s^2 + a*s + 1)"));
        }
        within_degree_limit(subject.degree(), "the plant").map(|()| subject)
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
    if let [only] = &entries[..] {
        return Ok(vec![plants(vec![read(only.into(), options)?], Some(only.clone()))]);
    }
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
    let mut readings = readings(input, options, None, budget)?;
    let shape = read_shape(&readings[0].subjects[0], options, budget)?;
    let shape = (degree_of(shape.as_ref(), options)?, shape.as_ref());
    if options.common_part && (options.maximize_radius || shape.1.is_some()) {
        return Err(Error::input("--common-part takes no --template and no --maximize-radius"));
    }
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
    let (mut record, mut note) = (Record::default(), "");
    for plants in &readings {
        let (spreads, mut best) =
            (plants.subjects.iter().map(over_set).collect::<Result<Vec<_>, _>>()?, None);
        record.best = None;
        note = if spreads.iter().any(loses_degree) {
            "; the plant's leading coefficient reaches 0 within the set, and a loop that loses degree is not stable"
        } else {
            ""
        };
        match (
            stabilize(
                (plants, &spreads),
                shape,
                options.common_part,
                (&mut best, &mut record),
                budget,
            ),
            best,
        ) {
            (Ok(()) | Err(Stop::Timeout), Some((_, design))) => return Ok(design),
            (Ok(()), None) => {}
            (Err(stop), _) => {
                return Err(failure("controller", &(record.in_words() + note), Some(stop)));
            }
        }
    }
    if options.common_part && record.searches.is_empty() {
        return Err(failure(
            "controller",
            "at this degree the closed loops can share no even or odd part; try without --common-part",
            None,
        ));
    }
    Err(failure("controller", &(record.in_words() + note), None))
}
