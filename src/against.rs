//! Ties an accepted certificate to the user's own input.

use crate::certificate::{Norm, Numeral, Problem, QuasiQuestion};
use crate::checker::{Rejection, Verified};
use crate::frequency::Setting;
use crate::input::{self, Input, Understood};
use crate::model::budget::Budget;
use crate::model::error::{Error, ErrorKind};
use crate::model::number::Number;
use crate::model::options::{Options, Quotient, Region};
use crate::model::robust;
use crate::model::subject::Subject;
use crate::robust::radius::Posed;

impl Verified {
    /// Confirms that the certificate is about this input, read as [`check`](crate::check) reads it:
    /// the same characteristic polynomial up to a constant factor, and the same region if the
    /// options or the variable give one. A matrix, or a design that was quantized, must have the same
    /// numbers, and the latter the same [`Options::structure`] and any [`Options::rounding`].
    ///
    /// # Errors
    /// The outer error is an input that cannot be read. The inner one is a mismatch.
    pub fn confirm<'a>(
        &self,
        input: impl Into<Input<'a>>,
        options: &Options,
    ) -> Result<Result<(), Rejection>, Error> {
        let (input, regions) = (input.into(), self.problem.regions());
        let own_region: Region = regions[regions.len() - 1].name().parse()?;
        match &self.problem {
            Problem::Quasi { system, question } => self.confirm_transcendental(
                input,
                options,
                own_region,
                &system.parameters,
                question,
            ),
            Problem::Design { brief } => crate::design::confirm(brief, input, options, own_region),
            _ => match self.confirm_polynomial_input(input, options, own_region) {
                Err(error) if error.is_transcendental() => Ok(self.confirm_quasi(None, false)),
                outcome => outcome,
            },
        }
    }

    /// The set of the parameters must be the same. A varied parameter's interval, and the weights of a
    /// radius, are compared only if they are given.
    fn confirm_transcendental(
        &self,
        input: Input,
        options: &Options,
        region: Region,
        names: &[String],
        question: &QuasiQuestion<Numeral>,
    ) -> Result<Result<(), Rejection>, Error> {
        let (quotient, varied) = match question {
            QuasiQuestion::Margins { .. } => (Some(Quotient::OpenLoop), 0),
            QuasiQuestion::Norm { .. } => (Some(Quotient::ClosedLoop), 0),
            QuasiQuestion::Range { .. } => (None, 1),
            QuasiQuestion::Map { .. } => (None, 2),
            _ => (None, 0),
        };
        let options = &Options {
            quotient,
            parameters: names[..varied].to_vec(),
            region: options.region.clone().or(Some(region)),
            ..options.clone()
        };
        let is_radius = matches!(question, QuasiQuestion::Radius { .. });
        let mut subject = input::read_quasi(
            input,
            options,
            i8::from(!is_radius),
            Error::input("the certificate is about an expression in s"),
        )?;
        if varied > 0 {
            subject = subject.varying(varied, options)?;
        }
        let text = |value: &malachite::Rational| Numeral(value.to_string());
        let given: Vec<_> = subject
            .intervals
            .iter()
            .map(|ends| ends.as_ref().map(|ends| ends.each_ref().map(text)))
            .collect();
        let is_set = |first: usize, set: &[[Numeral; 2]]| {
            given[first..].iter().map(Option::as_ref).eq(set.iter().map(Some))
        };
        let is_same = match question {
            QuasiQuestion::Radius { centre, weights } => {
                let (perturbed, own) = subject.perturbed(options)?;
                let [middles, units] = own.map(|list| list.iter().map(text).collect::<Vec<_>>());
                subject = perturbed;
                middles == *centre
                    && (units == *weights
                        || options.weights.is_none() && given.iter().all(Option::is_none))
            }
            QuasiQuestion::Range { from, to, set } => {
                is_set(1, set)
                    && given[0]
                        .clone()
                        .is_none_or(|ends| ends.map(Some) == [from.clone(), to.clone()])
            }
            QuasiQuestion::Map { set } => {
                is_set(2, &set[2..])
                    && (0..2).all(|k| given[k].as_ref().is_none_or(|ends| *ends == set[k]))
            }
            QuasiQuestion::Check { set }
            | QuasiQuestion::Norm { set, .. }
            | QuasiQuestion::Margins { set } => is_set(0, set),
        };
        Ok(self.confirm_quasi(Some(&as_text(subject.to_certificate())?), is_same))
    }

    fn confirm_polynomial_input(
        &self,
        input: Input,
        options: &Options,
        own_region: Region,
    ) -> Result<Result<(), Rejection>, Error> {
        let parameters = match &self.problem {
            Problem::RootCount { .. }
            | Problem::Cascade { .. }
            | Problem::Matrix { .. }
            | Problem::Multidimensional { .. }
            | Problem::Quasi { .. }
            | Problem::Design { .. }
            | Problem::Robust { .. } => None,
            Problem::Radius { norm, .. } => {
                return self.confirm_radius(input, options, own_region, norm);
            }
            Problem::Margins { .. } => {
                return self.confirm_loop(input, options, Quotient::OpenLoop, own_region);
            }
            Problem::Norm { .. }
            | Problem::Popov { .. }
            | Problem::Response { .. }
            | Problem::Dominance { .. }
            | Problem::Spr { .. }
            | Problem::SprRadius { .. } => {
                return self.confirm_loop(input, options, Quotient::ClosedLoop, own_region);
            }
            Problem::RobustRange { family, .. } => Some(&family.parameters[..1]),
            Problem::Quantize { rounding, .. } => {
                let design =
                    crate::quantize::read(input, options, Some(own_region), &Budget::of(options))?;
                return self.compare(
                    design
                        .to_problem(options.rounding.map_or(*rounding, Into::into), &options.bits),
                );
            }
            Problem::Range { family, .. }
            | Problem::Conditions { family }
            | Problem::Map { family } => Some(&family.parameters[..]),
            Problem::MultidimensionalRange { system, .. }
            | Problem::MultidimensionalConditions { system } => Some(&system.parameters[..]),
        };
        let understood = match parameters {
            None => input::read_system(input, options, Some(own_region))?,
            Some(names) => {
                let options = Options { parameters: names.to_vec(), ..options.clone() };
                Understood::Symbolic(input::read_family(
                    input,
                    &options,
                    Some(names.len()),
                    Some(own_region),
                )?)
            }
        };
        let problem = match understood {
            Understood::One(plant, statement, _) => plant.to_problem(&statement.region),
            Understood::Uncertain(sections) => {
                let subjects =
                    sections.into_iter().map(|posed| Subject::new(posed, &Budget::of(options)));
                robust::problem(subjects.collect::<Result<Vec<_>, _>>()?.iter())
            }
            Understood::Symbolic(posed) => {
                let subject = Subject::new(posed, &Budget::of(options))?;
                let domain =
                    subject.intervals.first().cloned().flatten().map(|ends| ends.map(Number));
                if subject.has_several_variables() {
                    Problem::MultidimensionalRange { system: subject.to_multivariate(), domain }
                } else if matches!(self.problem, Problem::RobustRange { .. })
                    || !subject.hulls.is_empty()
                    || Some(subject.parameters.len()) != parameters.map(<[_]>::len)
                {
                    Problem::RobustRange {
                        family: subject.to_certificate(),
                        set: subject.set(1),
                        domain,
                    }
                } else {
                    Problem::Range {
                        family: subject.to_certificate(),
                        domain,
                        allow_marginal: false,
                    }
                }
            }
        };
        self.compare(problem)
    }

    /// The way of measuring is compared only if the options or the input give one.
    fn confirm_radius(
        &self,
        input: Input,
        options: &Options,
        region: Region,
        own: &Norm<Numeral>,
    ) -> Result<Result<(), Rejection>, Error> {
        let posed = Posed::read(input, options, Some(region), &Budget::of(options))?;

        let mut problem = as_text(posed.to_problem())?;
        if let (Problem::Radius { norm, .. }, false) =
            (&mut problem, is_measure_given(&posed, options))
        {
            *norm = own.clone();
        }
        Ok(self.confirm_problem(&problem))
    }

    /// The period and the way of measuring are compared only if they are given.
    fn confirm_loop(
        &self,
        input: Input,
        options: &Options,
        quotient: Quotient,
        region: Region,
    ) -> Result<Result<(), Rejection>, Error> {
        let budget = &Budget::of(options);
        let setting = Setting::read(input, options, quotient, Some(region), budget)?;
        let is_same = match (&self.problem, &setting.period) {
            (Problem::Margins { period: Some(own), .. }, Some(period)) => {
                own.0 == period.to_string()
            }
            (Problem::SprRadius { centre, norm, .. }, _)
                if !setting.functions[0].parameters.is_empty() =>
            {
                let posed = Posed::of(setting.functions[0].clone(), options, budget)?;
                centre
                    .iter()
                    .map(|own| own.0.clone())
                    .eq(posed.centre.iter().map(ToString::to_string))
                    && (!is_measure_given(&posed, options)
                        || as_text::<Norm<Numeral>>(&posed.norm)? == *norm)
            }
            _ => true,
        };
        Ok(self.confirm_functions(
            &as_text::<Vec<_>>(
                setting.functions.iter().map(Subject::to_uncertain).collect::<Vec<_>>(),
            )?,
            is_same,
        ))
    }

    fn compare(&self, problem: Problem<Number>) -> Result<Result<(), Rejection>, Error> {
        Ok(self.confirm_problem(&as_text(problem)?))
    }
}

fn is_measure_given(posed: &Posed, options: &Options) -> bool {
    options.norm.is_some()
        || options.weights.is_some()
        || !matches!(&posed.norm, Norm::Inf { weights } if weights.iter().all(|weight| weight.0 == 1))
}

/// The checker takes numbers only as text, so that it compares in its own arithmetic.
pub(crate) fn as_text<T: serde::de::DeserializeOwned>(
    problem: impl serde::Serialize,
) -> Result<T, Error> {
    serde_json::to_value(problem)
        .and_then(serde_json::from_value)
        .map_err(|error| Error::new(ErrorKind::Internal, error.to_string()))
}
