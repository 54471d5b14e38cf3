//! An accepted certificate's problem and claim, in words. Every digit is printed, since an
//! auditor compares them.

use std::fmt;

use num_traits::Signed;

pub use super::notation::{complex, fresh, grouped, in_parameters, polynomial, product, sum};
use super::{Verified, design, frequency, multidimensional, number, quasi, robust};
use crate::certificate::{
    Cell, Claim, Condition, Disc, End, Family, Finding, Interval, Lengths, Location, Multivariate,
    Numeral, Point, Problem, Region, Residual, Strip, System, Terms, Variable,
};

pub fn field(f: &mut fmt::Formatter<'_>, name: &str, value: impl fmt::Display) -> fmt::Result {
    write!(f, "\n  {name:<13}{value}")
}

/// The formal degree is stated too, since leading zeros are roots at infinity and do not print.
fn system<C>(
    f: &mut fmt::Formatter<'_>,
    system: &System<C>,
    x: &str,
    show: impl Fn(&C) -> String,
) -> fmt::Result {
    if let System::Matrix { rows, denominator } = system {
        matrix(f, rows, &show)?;
        denominator.iter().try_for_each(|d| field(f, "divided by", show(d)))?;
    }
    expression(f, system, |list| polynomial(list, x, &show))?;
    let length = match system {
        System::Polynomial { coefficients: tested }
        | System::TransferFunction { denominator: tested, .. } => tested.len(),
        System::Feedback { numerator, denominator } => numerator.len().max(denominator.len()),
        System::Matrix { .. } => return Ok(()),
    };
    field(f, "degree", length - 1)
}

pub fn expression<C>(
    f: &mut fmt::Formatter<'_>,
    system: &System<C>,
    show: impl Fn(&[C]) -> String,
) -> fmt::Result {
    let (tested, numerator, denominator) = match system {
        System::Polynomial { coefficients } => return field(f, "polynomial", show(coefficients)),
        System::TransferFunction { numerator, denominator } => ("", numerator, denominator),
        System::Feedback { numerator, denominator } => {
            ("unity negative feedback around ", numerator, denominator)
        }
        System::Matrix { .. } => return Ok(()),
    };
    field(f, "poles of", format!("{tested}({}) / ({})", show(numerator), show(denominator)))
}

fn matrix<C>(
    f: &mut fmt::Formatter<'_>,
    rows: &[Vec<C>],
    show: impl Fn(&C) -> String,
) -> fmt::Result {
    rows.iter().enumerate().try_for_each(|(index, row)| {
        let entries: Vec<String> = row.iter().map(&show).collect();
        field(f, if index == 0 { "matrix" } else { "" }, format!("[{}]", entries.join(", ")))
    })
}

fn sections<C>(
    f: &mut fmt::Formatter<'_>,
    list: &[Vec<C>],
    x: &str,
    show: impl Fn(&C) -> String,
) -> fmt::Result {
    list.iter().enumerate().try_for_each(|(index, section)| {
        let text = format!("{}, of degree {}", polynomial(section, x, &show), section.len() - 1);
        field(f, &format!("section {}", index + 1), text)
    })
}

fn located(
    f: &mut fmt::Formatter<'_>,
    location: Option<&Location<Numeral>>,
    region: &Region,
) -> fmt::Result {
    let Some(Location { discs, extent }) = location else { return Ok(()) };
    if let Some([low, high]) = extent {
        field(
            f,
            "extent",
            format!("the {} lies in [{}, {}]", region.extent_name(), low.0, high.0),
        )?;
    }
    discs.iter().try_for_each(|Disc { centre, radius, multiplicity }| {
        field(f, "disc", format!("{multiplicity} within {} of {}", radius.0, complex(centre)))
    })
}

fn lengths(Lengths { failing_bits, safe_from }: &Lengths) -> String {
    let longer = safe_from.map_or("not stable before rounding".to_owned(), |bits| {
        format!("stable at every length from {bits} on")
    });
    format!("fails at {failing_bits:?}, and is {longer}")
}

fn denominators(
    f: &mut fmt::Formatter<'_>,
    nonzero: &[Terms<Numeral>],
    names: &[String],
) -> fmt::Result {
    nonzero
        .iter()
        .try_for_each(|p| field(f, "defined if", format!("{} is not 0", in_parameters(p, names))))
}

/// The sign with the first ten digits, and the decimal exponent.
fn leading_digits(numeral: &Numeral) -> (String, i64) {
    let (numerator, denominator) = number::fraction(numeral).unwrap_or((0.into(), 1.into()));
    let places = 20 + denominator.bits().saturating_sub(numerator.bits()) as u32 / 3;
    let digits =
        (numerator.abs() * num_bigint::BigInt::from(10).pow(places) / denominator).to_string();
    let sign = if numerator.is_negative() { "-" } else { "" };
    (
        format!("{sign}{}.{}", &digits[..1], &digits[1..digits.len().min(10)]),
        digits.len() as i64 - 1 - i64::from(places),
    )
}

/// Only digits that both ends share are the root's.
fn root(name: &str, lower: &Numeral, upper: &Numeral) -> String {
    if lower == upper {
        return lower.0.clone();
    }
    let ((low, exponent), (high, high_exponent)) = (leading_digits(lower), leading_digits(upper));
    let shared: String =
        low.chars().zip(high.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
    let about = if exponent == high_exponent && shared.len() > 3 {
        format!(", about {shared}e{exponent}")
    } else {
        String::new()
    };
    format!("the root of {name} in [{}, {}]{about}", lower.0, upper.0)
}

fn interval(Interval { from, to }: &Interval<Numeral>) -> String {
    let end = |end: &End<Numeral>| {
        let name = format!("P{}", end.polynomial.unwrap_or(0) + 1);
        format!(
            "{} ({})",
            root(&name, &end.lower, &end.upper),
            if end.closed { "included" } else { "excluded" }
        )
    };
    format!(
        "from {} to {}",
        from.as_ref().map_or("-inf".to_owned(), end),
        to.as_ref().map_or("inf".to_owned(), end)
    )
}

fn cells(
    f: &mut fmt::Formatter<'_>,
    at: &str,
    letter: char,
    points: &[Point<Numeral>],
    cells: &[Cell<Numeral>],
) -> fmt::Result {
    for (index, cell) in cells.iter().enumerate() {
        field(
            f,
            "cell",
            format!("around {at} = {}: {}, {}", cell.sample.0, cell.verdict.name(), cell.roots),
        )?;
        if let Some(point) = points.get(index) {
            field(
                f,
                "point",
                root(&format!("{letter}{}", point.polynomial + 1), &point.lower, &point.upper),
            )?;
        }
    }
    Ok(())
}

fn numbered(
    f: &mut fmt::Formatter<'_>,
    letter: char,
    texts: impl Iterator<Item = String>,
) -> fmt::Result {
    texts
        .enumerate()
        .try_for_each(|(index, text)| field(f, &format!("{letter}{}", index + 1), text))
}

fn stable_set(f: &mut fmt::Formatter<'_>, intervals: &[Interval<Numeral>]) -> fmt::Result {
    if intervals.is_empty() {
        field(f, "stable", "nowhere")?;
    }
    intervals.iter().try_for_each(|stable| field(f, "stable", interval(stable)))
}

fn inequalities(
    f: &mut fmt::Formatter<'_>,
    factors: &[Terms<Numeral>],
    conditions: &[Condition],
    residual: Option<&Residual<Numeral>>,
    names: &[String],
) -> fmt::Result {
    // A long factor is spelt out once, however many conditions have it.
    let mut factors: Vec<String> =
        factors.iter().map(|factor| format!("({})", in_parameters(factor, names))).collect();
    for (index, factor) in factors.iter_mut().enumerate().filter(|(_, factor)| factor.len() > 100) {
        let name = format!("<{}>", index + 1);
        field(f, &name, std::mem::replace(factor, name.clone()))?;
    }
    let condition = |Condition { negative, powers }: &Condition| {
        product(
            if *negative { "-1" } else { "1" }.to_owned(),
            powers.iter().map(|&[index, e]| (factors[index].as_str(), e)),
        )
    };
    field(
        f,
        "stable",
        if conditions.is_empty() && residual.is_none() {
            "always"
        } else {
            "exactly when all of these hold"
        },
    )?;
    conditions.iter().try_for_each(|c| field(f, "", format!("{} > 0", condition(c))))?;
    let Some(Residual { folded, polynomial }) = residual else { return Ok(()) };
    let x = fresh(if *folded { "x" } else { "w" }, names);
    let scope = if *folded { format!("-1 <= {x} <= 1") } else { format!("every real {x}") };
    field(f, "", format!("{} > 0 for {scope}", in_parameters(polynomial, &[names, &[x]].concat())))
}

fn multivariate(f: &mut fmt::Formatter<'_>, system: &Multivariate<Numeral>) -> fmt::Result {
    let names: Vec<String> = system
        .parameters
        .iter()
        .chain(system.variables.iter().map(|variable| &variable.name))
        .cloned()
        .collect();
    expression(f, &system.system, |terms| in_parameters(terms, &names))?;
    denominators(f, &system.nonzero, &names)?;
    let degrees = multidimensional::formal_degrees(system);
    let describe = |(Variable { name, region }, degree): (&Variable, &usize)| {
        format!("{name} of degree {degree}, {}: {}", region.name(), region.inequality(name))
    };
    system
        .variables
        .iter()
        .zip(&degrees[system.parameters.len()..])
        .try_for_each(|variable| field(f, "variable", describe(variable)))?;
    field(f, "stable means", "no zero, infinity included, at which no variable is in its region")
}

pub fn family(f: &mut fmt::Formatter<'_>, family: &Family<Numeral>) -> fmt::Result {
    let (names, region) = (&family.parameters, &family.region);
    let x = fresh(region.usual_variable(), names);
    system(f, &family.system, &x, |c| grouped(c, names))?;
    denominators(f, &family.nonzero, names)?;
    field(f, "region", format!("{}: {}", region.name(), region.inequality(&x)))
}

pub fn claim(
    f: &mut fmt::Formatter<'_>,
    claim: &Claim<Numeral>,
    names: &[String],
    region: &Region,
) -> fmt::Result {
    let in_first = |p: &Vec<Numeral>| polynomial(p, &names[0], |c| c.0.clone());
    match claim {
        Claim::RootCount { roots, location, .. } | Claim::Matrix { roots, location, .. } => {
            field(f, "roots", roots)?;
            located(f, location.as_ref(), region)
        }
        Claim::Cascade { roots, sections, location, .. } => {
            field(f, "roots", roots)?;
            for (index, Finding { roots, verdict }) in sections.iter().enumerate() {
                field(
                    f,
                    &format!("section {}", index + 1),
                    format!("{}, {roots}", verdict.name()),
                )?;
            }
            located(f, location.as_ref(), region)
        }
        Claim::Quantize { whole, sections, direct_form } => {
            field(f, "rounded", lengths(whole))?;
            for (index, section) in sections.iter().enumerate().filter(|_| sections.len() > 1) {
                field(f, &format!("section {}", index + 1), lengths(section))?;
            }
            direct_form.iter().try_for_each(|product| field(f, "direct form", lengths(product)))
        }
        Claim::Range { intervals, polynomials, points, cells: all } => {
            stable_set(f, intervals)?;
            cells(f, &names[0], 'P', points, all)?;
            numbered(f, 'P', polynomials.iter().map(in_first))
        }
        Claim::MultidimensionalRange { intervals, polynomials, .. }
        | Claim::RobustRange { intervals, polynomials, .. } => {
            stable_set(f, intervals)?;
            numbered(f, 'P', polynomials.iter().map(in_first))
        }

        Claim::Conditions { factors, conditions } => {
            inequalities(f, factors, conditions, None, names)
        }
        Claim::MultidimensionalConditions { factors, conditions, residual } => {
            inequalities(f, factors, conditions, residual.as_ref(), names)
        }
        Claim::Map { boundaries, polynomials, points, strips } => {
            numbered(f, 'B', boundaries.iter().map(|boundary| in_parameters(boundary, names)))?;
            for (index, Strip { sample, points: crossings, cells: all }) in
                strips.iter().enumerate()
            {
                cells(
                    f,
                    &format!("{} = {}, {}", names[0], sample.0, names[1]),
                    'B',
                    crossings,
                    all,
                )?;
                if let Some(point) = points.get(index) {
                    field(
                        f,
                        "next strip",
                        format!(
                            "from {} = {}",
                            names[0],
                            root(&format!("P{}", point.polynomial + 1), &point.lower, &point.upper)
                        ),
                    )?;
                }
            }
            numbered(f, 'P', polynomials.iter().map(in_first))
        }
        _ => Ok(()),
    }
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Problem::Design { brief }, Claim::Design { solution, lemmas }) =
            (&self.problem, &self.claim)
        {
            write!(f, "verified: {}", design::statement::headline(brief, solution))?;
            return design::statement::write(f, brief, solution, lemmas, self.problem.regions()[0]);
        }
        let headline = match &self.claim {
            Claim::RootCount { verdict, .. }
            | Claim::Cascade { verdict, .. }
            | Claim::Matrix { verdict, .. } => verdict.name(),
            Claim::Quantize { .. } => "the stable fraction lengths",
            Claim::Multidimensional { stable: true } | Claim::Robust { stable: true, .. } => {
                "stable"
            }
            Claim::Multidimensional { stable: false } | Claim::Robust { stable: false, .. } => {
                "not-stable"
            }
            Claim::Range { .. } | Claim::MultidimensionalRange { .. } => "the whole stable range",
            Claim::Conditions { .. } | Claim::MultidimensionalConditions { .. } => {
                "necessary and sufficient conditions"
            }
            Claim::Map { .. } => "the whole stability map",
            Claim::RobustRange { .. } => "the whole robustly stable range",
            Claim::Radius { .. } => "the stability radius",
            Claim::Quasi { answer } => quasi::statement::headline(answer),
            other => frequency::statement::headline(other),
        };
        write!(f, "verified: {headline}")?;
        let region = self.problem.regions()[0];
        let region_line = |f: &mut fmt::Formatter<'_>, x: &str| {
            field(f, "region", format!("{}: {}", region.name(), region.inequality(x)))
        };
        let names: &[String] = match &self.problem {
            Problem::RootCount { system: one, .. } => {
                system(f, one, region.usual_variable(), complex)?;
                region_line(f, region.usual_variable())?;
                &[]
            }
            Problem::Cascade { sections: list, .. } => {
                sections(f, list, region.usual_variable(), complex)?;
                region_line(f, region.usual_variable())?;
                &[]
            }
            Problem::Matrix { rows, .. } => {
                matrix(f, rows, complex)?;
                region_line(f, region.usual_variable())?;
                &[]
            }
            Problem::Quantize { sections: list, rounding, bits: [low, high], .. } => {
                sections(f, list, region.usual_variable(), |c| c.0.clone())?;
                region_line(f, region.usual_variable())?;
                field(
                    f,
                    "rounding",
                    format!("{}, to {low}..{high} fraction bits", rounding.name()),
                )?;
                &[]
            }
            Problem::Range { family, .. }
            | Problem::Conditions { family }
            | Problem::Map { family } => {
                self::family(f, family)?;
                &family.parameters
            }
            Problem::Robust { .. } | Problem::RobustRange { .. } | Problem::Radius { .. } => {
                return robust::statement::write(f, &self.problem, &self.claim);
            }
            Problem::Margins { .. }
            | Problem::Norm { .. }
            | Problem::Response { .. }
            | Problem::Dominance { .. }
            | Problem::Spr { .. }
            | Problem::SprRadius { .. }
            | Problem::Popov { .. } => {
                return frequency::statement::write(f, &self.problem, &self.claim);
            }
            Problem::Design { .. } => return Ok(()),
            Problem::Quasi { system, question } => {
                let Claim::Quasi { answer } = &self.claim else { return Ok(()) };
                return quasi::statement::write(f, system, question, answer);
            }
            Problem::Multidimensional { system }
            | Problem::MultidimensionalRange { system, .. }
            | Problem::MultidimensionalConditions { system } => {
                multivariate(f, system)?;
                &system.parameters
            }
        };
        if let Problem::Range { domain: Some([low, high]), .. }
        | Problem::MultidimensionalRange { domain: Some([low, high]), .. } = &self.problem
        {
            field(f, "where", format!("{} <= {} <= {}", low.0, names[0], high.0))?;
        }
        if let Problem::Range { allow_marginal, .. } = &self.problem {
            field(
                f,
                "marginal",
                if *allow_marginal { "counts as stable" } else { "does not count as stable" },
            )?;
        }
        claim(f, &self.claim, names, region)
    }
}
