//! Ties an accepted certificate to the user's own input.

use crate::certificate::{self, Problem};
use crate::checker::{Rejection, Verified};
use crate::input::{self, Input, Understood};
use crate::model::budget::Budget;
use crate::model::error::{Error, ErrorKind};
use crate::model::number::Number;
use crate::model::options::{Options, Region};
use crate::model::subject::Subject;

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
        let own_region = match self.problem.regions()[self.problem.regions().len() - 1] {
            certificate::Region::Schur => Region::Schur,
            certificate::Region::Hurwitz => Region::Hurwitz,
            certificate::Region::Outside => Region::Outside,
        };
        let parameters = match &self.problem {
            Problem::RootCount { .. }
            | Problem::Cascade { .. }
            | Problem::Matrix { .. }
            | Problem::Multidimensional { .. } => None,
            Problem::Quantize { rounding, .. } => {
                let design = crate::quantize::read(
                    input.into(),
                    options,
                    Some(own_region),
                    &Budget::of(options),
                )?;
                return self.compare(
                    design
                        .to_problem(options.rounding.map_or(*rounding, Into::into), &options.bits),
                );
            }
            Problem::Range { family, .. }
            | Problem::Conditions { family }
            | Problem::Map { family } => Some(&family.parameters),
            Problem::MultidimensionalRange { system, .. }
            | Problem::MultidimensionalConditions { system } => Some(&system.parameters),
        };
        let understood = match parameters {
            None => input::read_system(input.into(), options, Some(own_region))?,
            Some(names) => {
                let options = Options { parameters: names.clone(), ..options.clone() };
                Understood::Symbolic(input::read_family(
                    input.into(),
                    &options,
                    Some(names.len()),
                    Some(own_region),
                )?)
            }
        };
        let problem = match understood {
            Understood::One(plant, statement, _) => plant.to_problem(&statement.region),
            Understood::Symbolic(posed) => {
                let subject = Subject::new(posed, &Budget::of(options))?;
                let domain =
                    subject.intervals.first().cloned().flatten().map(|ends| ends.map(Number));
                if subject.has_several_variables() {
                    Problem::MultidimensionalRange { system: subject.to_multivariate(), domain }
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

    /// The checker takes numbers only as text, so that it compares in its own arithmetic.
    fn compare(&self, problem: Problem<Number>) -> Result<Result<(), Rejection>, Error> {
        let problem = serde_json::to_value(problem).and_then(serde_json::from_value);
        Ok(self.confirm_problem(
            &problem.map_err(|error| Error::new(ErrorKind::Internal, error.to_string()))?,
        ))
    }
}
