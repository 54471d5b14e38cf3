//! `check`: is one system stable?

pub mod cascade;
mod last_digit;
pub mod matrix;
mod readings;

use std::time::{Duration, Instant};

use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::print::{self, Style};
use crate::algebra::ring::{Ring, Scalar};
use crate::certificate::{CountVerdict, Finding};
use crate::count::{self, Request};
use crate::input::{self, Input, Sheet, Understood};
use crate::locate::locate;
use crate::model::answer::{Answer, Count, Evidence, Kind, Part, Univariate};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::{Error, ErrorKind};
use crate::model::location::Location;
use crate::model::options::{Method, Options, Region};
use crate::model::real::Digits;
use crate::model::statement::Statement;
use crate::model::system::{Form, Plant, System, cleared, common_denominator};
use matrix::Characteristic;

/// The tests behind a warning may take this long, or four times as long as the answer did.
const TIME_FOR_WARNINGS: Duration = Duration::from_secs(5);

pub fn check(input: Input, options: &Options) -> Result<Answer, Error> {
    let (budget, start) = (Budget::of(options), Instant::now());
    Digits::of(options)?;
    if Method::FOR_FRACTIONAL_ORDERS.contains(&options.method) {
        return Err(Error::transcendental(format!(
            "the method {} is for an expression in s",
            options.method
        )));
    }
    let (plant, statement, sheet) = match input::read_system(input, options, None)? {
        Understood::One(plant, statement, sheet) => (plant, statement, sheet),
        Understood::Uncertain(sections) => {
            return Ok(Answer(Kind::Family(crate::robust::check(sections, options, &budget)?)));
        }
        Understood::Symbolic(_) if options.margin || options.roots => {
            return Err(no_isolated_roots());
        }
        Understood::Symbolic(posed) => {
            return Ok(Answer(Kind::Several(Box::new(crate::multidim::check(
                posed, options, &budget,
            )?))));
        }
    };
    if Method::FOR_TWO_VARIABLES.contains(&options.method) {
        return Err(Error::input(format!(
            "the method {} is for two variables, and the input has one",
            options.method
        ))
        .help("call them z1 and z2, or s and z"));
    }
    if options.margin {
        statement.region.require_standard("--margin")?;
    }
    if statement.region.only_curve().is_none() && (options.method != Method::Auto || options.table)
    {
        return Err(Error::input(format!(
            "no classical table counts the roots in {}",
            statement.region
        ))
        .help("leave out --method and --table; the roots are then placed by certified discs"));
    }
    let mut answer = Univariate::new(plant, statement, options.clone());
    warn_about_degrees(&mut answer);
    match find_common_factor(&mut answer, &budget).and_then(|()| decide(&mut answer, &budget)) {
        Ok(()) | Err(Stop::Timeout) => {
            answer.parts.iter().try_for_each(|part| require_agreement(&part.comparison))?
        }
        Err(limit) => return Err(limit.into()),
    }
    if let Some(sheet) = sheet {
        cross_check(
            &mut answer,
            &sheet,
            &budget.shortened(TIME_FOR_WARNINGS.max(4 * start.elapsed())),
        );
    }
    if (options.margin || options.roots) && answer.whole.is_some() {
        answer.location = Some(answer.locate(&budget)?);
    }
    Ok(Answer(Kind::One(Box::new(answer))))
}

pub fn no_isolated_roots() -> Error {
    Error::input(
        "--margin, --roots and --plot are for one system in one variable, since the zeros of a family or of several variables are not isolated",
    )
}

impl Univariate {
    fn new(plant: Plant, statement: Statement, options: Options) -> Self {
        Self {
            plant,
            statement,
            options,
            parts: Vec::new(),
            whole: None,
            common_factor: None,
            readings: Vec::new(),
            location: None,
        }
    }

    pub(crate) fn locate(&self, budget: &Budget) -> Result<Location, Error> {
        let roots = self.roots().ok_or(Stop::Timeout)?;
        Ok(locate(&self.parts, &self.statement.region, roots, Digits::of(&self.options)?, budget)?)
    }
}

/// The tested polynomials, without their counts.
fn parts(plant: &Plant, budget: &Budget) -> Work<(Vec<Part>, Option<Characteristic>)> {
    let part = |system: &System| {
        let denominator = system.common_denominator();
        Part::new(cleared(&system.characteristic(), &denominator), denominator.into())
    };
    Ok(match plant {
        Plant::System(system) => (vec![part(system)], None),
        Plant::Cascade(sections) => (sections.iter().map(part).collect(), None),
        Plant::Matrix(matrix) => {
            let characteristic = Characteristic::of(matrix, budget)?;
            let lead = characteristic.tested[matrix.rows.len()].real.clone();
            (vec![Part::new(characteristic.tested.clone(), lead)], Some(characteristic))
        }
    })
}

/// Fills in the parts and the whole, as far as the time allows.
fn decide(answer: &mut Univariate, budget: &Budget) -> Work<()> {
    let characteristic;
    (answer.parts, characteristic) = parts(&answer.plant, budget)?;
    for part in &mut answer.parts {
        count_roots(part, &mut answer.statement, &answer.options, budget)?;
    }
    let region = &answer.statement.region;
    answer.whole = Some(match (&answer.plant, characteristic, &answer.parts[0].count) {
        (Plant::Matrix(matrix), Some(characteristic), Some(count)) => {
            let (verdict, spectrum) = characteristic.conclude(matrix, count, region, budget)?;
            (Finding { roots: count.roots, verdict }, Evidence::Spectrum(spectrum))
        }
        _ => cascade::conclude(&answer.parts, region, budget)?,
    });
    Ok(())
}

fn count_roots(
    part: &mut Part,
    statement: &mut Statement,
    options: &Options,
    budget: &Budget,
) -> Work<()> {
    let (coefficients, region) = (&part.integers, &statement.region);
    let count = |method| {
        count::count(
            &Request {
                coefficients,
                denominator: part.denominator.clone(),
                region,
                method,
                table: options.table,
            },
            budget,
        )
    };
    let mut warnings = Vec::new();
    if options.method == Method::All {
        let methods = Method::ALL.iter().filter(|method| {
            **method != Method::All
                && !Method::FOR_TWO_VARIABLES.contains(method)
                && !Method::FOR_FRACTIONAL_ORDERS.contains(method)
        });
        part.comparison = methods.map(|&method| (method, count(method))).collect();
        part.count = Some(part.comparison[0].1.clone()?);
        for (method, outcome) in &part.comparison {
            let reason = outcome.as_ref().err().map(|stop| Error::from(stop.clone()));
            warnings.extend(
                reason.map(|reason| format!("{method} was left out of the comparison: {reason}")),
            );
        }
    } else if part.count.insert(count(options.method)?).completed_by_auto {
        warnings.push(format!(
            "the table of {} is singular, which proves that not every root is inside; the counts come from auto",
            options.method
        ));
    }
    warnings.retain(|warning| !statement.warnings.contains(warning));
    statement.warnings.extend(warnings);
    Ok(())
}

/// Warns where the answer hangs on how the text is read, or differs from what the text says.
fn cross_check(answer: &mut Univariate, sheet: &Sheet, budget: &Budget) {
    readings::compare(answer, sheet, budget);
    last_digit::warn(answer, sheet, budget);
    if let (Some(claimed), Some((finding, _)), false) =
        (sheet.claims_stable(), &answer.whole, answer.options.zeros)
        && claimed != (finding.verdict == CountVerdict::Stable)
    {
        let said = if claimed { "Yes" } else { "No" };
        answer.statement.warnings.push(format!(
            "the file says `Stable: {said}`, and its coefficients are {}",
            finding.verdict.name()
        ));
    }
}

fn require_agreement(comparison: &[(Method, Work<Count>)]) -> Result<(), Error> {
    let findings: Vec<_> = comparison
        .iter()
        .filter_map(|(method, count)| Some((method, count.as_ref().ok()?)))
        .collect();
    if findings
        .windows(2)
        .all(|pair| (pair[0].1.roots, pair[0].1.verdict) == (pair[1].1.roots, pair[1].1.verdict))
    {
        return Ok(());
    }
    let lines: Vec<_> = findings
        .iter()
        .map(|(method, count)| format!("{method}: {}, {}", count.verdict.name(), count.roots))
        .collect();
    Err(Error::new(
        ErrorKind::Internal,
        "THE METHODS DISAGREE; this is a bug in stabcert, and no answer is given",
    )
    .help(lines.join("\n")))
}

fn warn_about_degrees(answer: &mut Univariate) {
    let (systems, statement) = (answer.plant.systems(), &mut answer.statement);
    let Some(system) = systems.first() else { return };
    let at_infinity: usize = systems.iter().map(System::roots_at_infinity).sum();
    if at_infinity > 0 {
        let cause = if system.form == Form::Feedback && statement.values.is_empty() {
            "the loop is not well posed: the degree drops"
        } else {
            "the degree drops"
        };
        let side = if statement.region == Region::Outside { "inside" } else { "outside" };
        statement
            .warnings
            .push(format!("{cause} by {at_infinity}, and each root at infinity counts as {side}"));
    }
    if systems.iter().all(|system| system.characteristic().len() == 1) {
        statement
            .warnings
            .push("the tested polynomial is a constant, so there is no root to test".to_owned());
    }
    let is_improper =
        system.form == Form::TransferFunction && system.numerator.len() > system.denominator.len();
    if is_improper && statement.region != Region::Outside {
        statement
            .warnings
            .push("the transfer function is improper; only its finite poles are tested".to_owned());
    }
}

fn find_common_factor(answer: &mut Univariate, budget: &Budget) -> Work<()> {
    let Plant::System(system) = &answer.plant else { return Ok(()) };
    let [numerator, denominator] = [&system.numerator, &system.denominator]
        .map(|coefficients| Poly::new(cleared(coefficients, &common_denominator(coefficients))));
    if numerator.degree() == 0 || denominator.degree() == 0 {
        return Ok(());
    }
    let factor = gcd(&numerator, &denominator, budget)?.0;
    if factor.degree() > 0 {
        let (lead, x) = (factor.lead(), &answer.statement.variable);
        let monic: Vec<_> = factor
            .coefficients()
            .iter()
            .map(|c| print::ratio(&c.times(&lead.conj()), &lead.norm()))
            .collect();
        answer.common_factor = Some(print::polynomial(&monic, x, Style::Exact));
        let shown = print::polynomial(&monic, x, Style::Brief);
        answer.statement.warnings.push(format!("the numerator and the denominator share the factor {shown}; it is not cancelled, and its roots are counted"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disagreement_is_an_internal_error_that_names_both_sides() {
        let count = |text: &str| match check(Input::from(text), &Options::new()).unwrap().0 {
            Kind::One(answer) => answer.parts[0].count.clone().unwrap(),
            _ => unreachable!(),
        };
        let comparison = [
            (Method::Jury, Ok(count("2z-1"))),
            (Method::Sturm, Err(Stop::Timeout)),
            (Method::Routh, Ok(count("z-2"))),
        ];
        assert!(require_agreement(&comparison[..2]).is_ok());
        let error = require_agreement(&comparison).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert!(
            error.report().contains("jury: stable") && error.report().contains("routh: unstable")
        );
    }
}
