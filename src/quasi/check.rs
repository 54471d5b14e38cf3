//! `check`: is one system with fractional orders or delays stable, or all of a family?

use super::cover::Effort;
use super::{Context, bounds};
use crate::certificate::{QuasiClaim, QuasiProof, QuasiQuestion};
use crate::model::budget::{Budget, Stop};
use crate::model::error::{Error, ErrorKind};
use crate::model::options::{Method, Options};
use crate::model::quasi::{Checked, Ruling, Subject};
use crate::model::real::Real;

pub fn check(mut subject: Subject, options: &Options) -> Result<Checked, Error> {
    let (budget, function, block) = (Budget::of(options), subject.tested(), subject.block(0)?);
    subject.require_defined(&block)?;
    if options.table || options.margin || options.roots {
        return Err(Error::input("--table, --margin and --roots are for polynomials")
            .help("`radius` and `margins` take fractional orders and delays"));
    }
    let is_exact = block.is_empty() && !function.is_delayed();
    match options.method {
        Method::Auto | Method::Ball => {}
        Method::Sector | Method::All if is_exact => {}
        Method::Sector | Method::All => {
            return Err(Error::input("the method sector takes one system with no delay")
                .help("leave out --method"));
        }
        other => {
            return Err(Error::input(format!("the method {other} is for polynomials"))
                .help("with fractional orders or delays, the methods are sector and ball"));
        }
    }
    let context = Context::new(&subject, &budget);
    let by = |method: Method| {
        context.fate(&function, method, Effort::FULL).map(|member| Ruling::At(member.into()))
    };
    let ruling = match options.method {
        _ if !block.is_empty() => context.rule(&function, &block, Effort::FULL),
        Method::All => by(Method::Sector),
        method => by(method),
    };
    match (options.method == Method::All).then(|| (&ruling, by(Method::Ball))) {
        Some((Ok(Ruling::At(exact)), Ok(Ruling::At(other)))) if exact.fate != other.fate => {
            return Err(Error::new(
                ErrorKind::Internal,
                "THE METHODS DISAGREE; this is a bug in stabcert, and no answer is given",
            )
            .help(format!(
                "sector: {}\nball: {}",
                exact.fate.in_words(),
                other.fate.in_words()
            )));
        }
        Some((_, Err(stop))) => subject
            .statement
            .warnings
            .push(format!("ball was left out of the comparison: {}", Error::from(stop))),
        _ => {}
    }
    let ruling = match ruling {
        Err(limit @ Stop::Limit(_)) => return Err(limit.into()),
        other => other.map_err(|stop| Error::from(stop).to_string()),
    };
    if options.allow_marginal
        && !block.is_empty()
        && matches!(&ruling, Ok(Ruling::At(member)) if member.is_marginal())
    {
        return Err(Error::input("the family is not stable, and --allow-marginal cannot tell whether all its members are at least marginal").help("leave it out"));
    }
    let certificate = ruling.as_ref().ok().map(Ruling::to_certificate).map(|(claim, grounds)| {
        subject.certificate(
            QuasiQuestion::Check { set: bounds(&block) },
            QuasiClaim::Check { ruling: claim },
            QuasiProof::Check { ruling: grounds },
        )
    });
    let failure = ruling.iter().filter_map(Ruling::failure);
    let witness =
        failure.flat_map(|member| member.values.iter().cloned().map(Real::rational)).collect();
    Ok(Checked { subject, ruling, witness, allow_marginal: options.allow_marginal, certificate })
}
