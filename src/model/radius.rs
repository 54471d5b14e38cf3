//! The answer to `radius`.

use malachite::Rational;

use super::error::Error;
use super::number::Number;
use super::proof::{Unchecked, write_checked};
use super::range::Cause;
use super::real::Real;
use super::robust::Witness;
use super::subject::Subject;
use crate::certificate::Norm;

/// The result of [`radius`](crate::radius). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Radius {
    pub(crate) subject: Subject,
    pub(crate) norm: Norm<Number>,
    /// `None` if the radius is infinite.
    pub(crate) nearest: Option<Nearest>,
    pub(crate) certificate: Unchecked,
}

/// The nearest member that is not stable.
#[derive(Clone, Debug)]
pub struct Nearest {
    pub value: Real,
    /// The certificate's lower bound, which may be a little below a rational radius.
    pub proved_below: Rational,
    pub perturbation: Vec<Real>,
    pub witness: Witness,
    pub cause: Option<Cause>,
}

impl Radius {
    /// Every smaller perturbation is stable. `None` if every perturbation is.
    pub fn value(&self) -> Option<&Real> {
        self.nearest.as_ref().map(|nearest| &nearest.value)
    }

    /// Whether the system is stable before it is perturbed. If not, the radius is 0.
    pub fn is_stable(&self) -> bool {
        self.value().is_none_or(|value| value.upper > 0)
    }

    /// The change of each parameter in a member at that distance which is not stable.
    pub fn perturbation(&self) -> Vec<(&str, &Real)> {
        let changes = self.nearest.iter().flat_map(|nearest| &nearest.perturbation);
        self.subject.parameters.iter().map(String::as_str).zip(changes).collect()
    }

    /// Sentences on what may not be as the caller meant it. Their wording may change.
    pub fn warnings(&self) -> &[String] {
        &self.subject.statement.warnings
    }

    /// The certificate as JSON text, once the checker has accepted it.
    ///
    /// # Errors
    /// The proof is over one of the checker's limits.
    pub fn certificate(&self) -> Result<String, Error> {
        write_checked(&self.certificate)
    }
}
