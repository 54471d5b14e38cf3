//! Families with free parameters: stable ranges, conditions and maps.

mod causes;
pub(crate) mod conditions;
pub mod criteria;
pub mod line;
pub(crate) mod map;
pub mod pieces;
mod range;
pub mod root_condition;
mod simplify;
pub mod walls;

pub use conditions::conditions;
pub use map::map;
pub use range::{range, solve as solve_range, solve_bare};

use crate::algebra::print::{self, Style};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::algebra::sparse_gcd::gcd;
use crate::input::{self, Input};
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::options::Options;
use crate::model::subject::Subject;

fn read(
    input: Input,
    options: &Options,
    count: Option<usize>,
    budget: &Budget,
) -> Result<Subject, Error> {
    let mut subject = Subject::new(input::read_family(input, options, count, None)?, budget)?;
    if count != Some(1) && (options.rounded || !subject.hulls.is_empty()) {
        return Err(Error::input("a hull and --rounded are for `check`, `range` and `radius`"));
    }
    if subject.has_several_variables() {
        crate::multidim::quotient::warn(&mut subject, budget);
    } else {
        warn_of_common_factor(&mut subject, budget)?;
    }
    Ok(subject)
}

pub fn warn_of_common_factor(subject: &mut Subject, budget: &Budget) -> Work<()> {
    let x = subject.parameters.len();
    let [numerator, denominator] =
        subject.sides.each_ref().map(|side| Sparse::from_coefficients(side, x));
    if numerator.is_zero() || !numerator.is_real() || !denominator.is_real() {
        return Ok(());
    }
    let factor = gcd(&numerator, &denominator, budget)?.in_variable(x);
    if factor.degree() > 0 {
        let shown = print::nested(
            factor.coefficients(),
            &Ring::one(),
            &subject.statement.variable,
            &subject.parameters,
            Style::Brief,
        );
        subject.statement.warnings.push(format!("the numerator and the denominator share the factor {shown}; it is not cancelled, and its roots are counted"));
    }
    Ok(())
}
