//! The answer to `radius`.

use malachite::Rational;

use super::number::Number;
use super::proof::Unchecked;
use super::range::Cause;
use super::real::Real;
use super::robust::Witness;
use super::subject::Subject;
use crate::certificate::Norm;

/// The result of `radius` for a polynomial.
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
}
