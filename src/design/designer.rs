//! The searches for a controller of one degree, and the rounding of what they find.

use rayon::prelude::*;

use super::charts::{Bench, Template, filled};
use super::common_part::CommonPart;
use super::evolve::{Random, Scored, Search};
use super::frame::{Exact, exact, short};
use super::margin::{Spread, Taste};
use super::plant::Sides;
use crate::model::budget::{Budget, Work};
use crate::model::design::{Controller, Way};
use crate::model::subject::Subject;

/// A controller in floats, and the values of the user's template if it has one.
pub struct Guess {
    pub way: Way,
    pub at: Vec<f64>,
    pub controller: Vec<f64>,
    pub score: f64,
}

/// The user's template, and the values to start from.
pub struct Shape {
    pub subject: Subject,
    pub start: Option<Exact>,
}

pub struct Designer<'a> {
    pub bench: Bench<'a>,
    shape: Option<&'a Shape>,
    template: Template,
    taste: Taste,
    budget: &'a Budget,
}

impl<'a> Designer<'a> {
    pub fn new(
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

    pub fn ways(&self) -> Vec<Way> {
        let has_common = |parity: usize| matches!(&self.bench.plants[..], [only] if matches!(self.taste, Taste::Room) && CommonPart::new(only, parity).is_some());
        let all =
            [(Way::CommonEven, has_common(0)), (Way::CommonOdd, has_common(1)), (Way::Poles, true)];
        all.into_iter()
            .filter(|(_, serves)| *serves && self.shape.is_none())
            .map(|(way, _)| way)
            .chain([Way::Coefficients])
            .collect()
    }

    /// From a random start, or else very near `from` with no regard to the centre's roots.
    pub fn run(&self, way: Way, seed: u64, from: Option<&[f64]>) -> Work<Guess> {
        let taste = if from.is_some() { Taste::Radius(0.0) } else { self.taste };
        let common = [Way::CommonEven, Way::CommonOdd]
            .iter()
            .position(|own| *own == way)
            .and_then(|parity| CommonPart::new(&self.bench.plants[0], parity));
        let outcome = |at: &[f64]| match (&common, way) {
            (Some(common), _) => common.controller(at, taste),
            (_, Way::Poles) => self
                .bench
                .placing(at)
                .map(|own| (self.bench.score(&own, taste), own))
                .map(|(score, own)| (own, score)),
            _ => Some(self.template.controller(at))
                .map(|own| (own.clone(), self.bench.score(&own, taste))),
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
    pub fn round(&self, way: Way, round: u64) -> Work<Vec<Guess>> {
        let mut guesses = [2 * round, 2 * round + 1]
            .par_iter()
            .map(|&seed| self.run(way, seed, None))
            .collect::<Work<Vec<_>>>()?;
        guesses.retain(|guess| guess.score > 0.0);
        guesses.sort_by(|a, b| b.score.total_cmp(&a.score));
        Ok(guesses)
    }

    /// `None` if that is zero or improper.
    pub fn rounded(&self, guess: &Guess, digits: u64) -> Work<Option<Controller>> {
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

    /// The user's own start, if there is one.
    pub fn start(&self) -> Option<Controller> {
        let (shape, values) = self.shape.zip(self.shape?.start.clone())?;
        self.finished(filled(&shape.subject, &values), values, Way::Coefficients)
    }

    /// The shortest roundings that keep most of the room beyond the set, and of the damping.
    pub fn worth_testing(&self, guess: &Guess) -> Work<Vec<Controller>> {
        let (least, mut all) =
            (self.bench.score(&guess.controller, self.taste) - 0.003, Vec::new());
        for digits in [2, 3, 4, 5, 6, 8, 11, 15] {
            let Some(own) = self.rounded(guess, digits)? else { continue };
            if digits > 6 || self.bench.score(&self.bench.lower(&own.sides)?, self.taste) >= least {
                all.push(own);
            }
        }
        all.truncate(3);
        Ok(all)
    }
}

/// What the searches have done, for the report of a failure.
#[derive(Default)]
pub struct Record {
    pub searches: Vec<(Way, usize)>,
    degrees: Vec<usize>,
    pub best: Option<f64>,
}

impl Record {
    pub fn note(&mut self, way: Way, degree: usize) {
        match self.searches.iter_mut().find(|(own, _)| *own == way) {
            Some((_, count)) => *count += 2,
            None => self.searches.push((way, 2)),
        }
        self.degrees.push(degree);
    }

    pub fn in_words(&self) -> String {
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
                (100.0 * best).floor().min(99.0)
            )
        });
        format!("at {degrees}, tried {}; {best}", searches.join(", "))
    }
}
