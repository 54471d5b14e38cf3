//! Which coefficients `quantize` rounds: those given, their product, or those of sections.

use malachite::base::num::conversion::traits::FromSciString;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use crate::algebra::print;
use crate::check::cascade;
use crate::count::count_auto;
use crate::input::{self, Input, Understood};
use crate::locate::locate;
use crate::model::answer::Part;
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::limits::MAX_QUANTIZED_DEGREE;
use crate::model::location::Disc;
use crate::model::options::{Format, Options, Region, Rounding, Structure};
use crate::model::quantization::Design;
use crate::model::real::Digits;
use crate::model::system::{Form, Plant, System, cleared, common_denominator};

/// The digits of a section that comes from splitting a polynomial, which are those of a double.
const SECTION_DIGITS: u64 = 17;

/// Ascending coefficients over a common denominator, scaled as the certificate format scales them.
pub struct Integral {
    pub integers: Vec<GaussianInteger>,
    pub denominator: Integer,
}

impl Integral {
    pub fn of(coefficients: &[Rational]) -> Self {
        let coefficients: Vec<GaussianRational> =
            coefficients.iter().cloned().map(Into::into).collect();
        let common = common_denominator(&coefficients);
        Self { integers: cleared(&coefficients, &common), denominator: common.into() }
    }

    pub fn product(sections: &[Self], budget: &Budget) -> Work<Self> {
        Ok(Self {
            integers: cascade::product(
                sections.iter().map(|section| &section.integers[..]),
                budget,
            )?,
            denominator: sections.iter().map(|section| &section.denominator).product(),
        })
    }
}

pub fn read(
    input: Input,
    options: &Options,
    fallback: Option<Region>,
    budget: &Budget,
) -> Result<Design, Error> {
    let refused = |what: &str| {
        Error::input(format!(
            "`quantize` takes a real polynomial, transfer function or cascade, and not {what}"
        ))
    };
    let Understood::One(plant, mut statement, _) = input::read_system(input, options, fallback)?
    else {
        return Err(refused("a family or several variables"));
    };
    statement.region.require_standard("`quantize`")?;
    let (systems, was_cascade) = match plant {
        Plant::System(System { form: Form::Feedback, .. }) => return Err(refused("a closed loop")),
        Plant::Matrix(_) => return Err(refused("a matrix")),
        Plant::System(system) => (vec![system], false),
        Plant::Cascade(sections) => (sections, true),
    };
    let real = |system: System| {
        system
            .denominator
            .into_iter()
            .map(|c| (c.imaginary == 0).then_some(c.real))
            .collect::<Option<Vec<_>>>()
    };
    let mut sections: Vec<Vec<Rational>> = systems
        .into_iter()
        .map(real)
        .collect::<Option<_>>()
        .ok_or_else(|| refused("complex coefficients"))?;
    if sections.iter().map(|section| section.len() - 1).sum::<usize>() > MAX_QUANTIZED_DEGREE {
        return Err(Error::limit(format!(
            "the degree is over the limit of {MAX_QUANTIZED_DEGREE} for `quantize`"
        )));
    }

    let is_cascade =
        options.structure.map_or(was_cascade, |structure| structure == Structure::Sections);
    let (warnings, format) = (&mut statement.warnings, statement.origin.format);
    if is_cascade && !was_cascade {
        sections = split(&sections[0], &statement.region, budget)?;
        warnings.push(format!("the sections come from the roots, to {SECTION_DIGITS} digits; the answer and the certificate are about them as printed"));
    } else if was_cascade && !is_cascade {
        let product = Integral::product(
            &sections.iter().map(|section| Integral::of(section)).collect::<Vec<_>>(),
            budget,
        )?;
        sections = vec![
            product.integers.iter().map(|c| print::ratio(c, &product.denominator).real).collect(),
        ];
    }
    if statement.region != Region::Outside
        && sections.iter().any(|section| section.last().is_some_and(|lead| *lead != 1))
    {
        warnings.push("a leading coefficient is not 1, and is rounded like the others".to_owned());
    }
    if format == Some(Format::Reflection) {
        warnings.push(
            "the polynomial's coefficients are rounded, and not the reflection coefficients"
                .to_owned(),
        );
    }
    let is_negated =
        matches!(format, Some(Format::Ar | Format::Cmsis | Format::CmsisQ15 | Format::CmsisQ31));
    if is_negated
        && matches!(options.rounding, Some(Rounding::Floor | Rounding::Ceiling | Rounding::HalfUp))
    {
        warnings.push("the rounding applies to the polynomial's coefficients, and this format stores their negatives".to_owned());
    }
    Ok(Design { sections, is_cascade, statement })
}

/// Monic sections for each conjugate pair. The real roots are paired from both ends, since two that
/// lie close together would make their section sensitive.
fn split(
    coefficients: &[Rational],
    region: &Region,
    budget: &Budget,
) -> Result<Vec<Vec<Rational>>, Error> {
    let Integral { integers, denominator } = Integral::of(coefficients);
    let roots = count_auto(&integers, region, budget)?.roots;
    let part = Part::new(integers, denominator);
    if part.has_root_at_infinity() || coefficients.len() == 1 {
        return Err(Error::input(
            "a constant, or a polynomial whose degree drops, has no sections",
        ));
    }
    let digits = 2 * SECTION_DIGITS;
    let location =
        locate(&[part], region, roots, Digits { algebraic: digits, enclosure: digits }, budget)?;
    let (mut sections, mut real) = (Vec::new(), Vec::new());
    for Disc { centre, radius, multiplicity, .. } in location.ranked() {
        if centre.imaginary > *radius {
            let norm = &centre.real * &centre.real + &centre.imaginary * &centre.imaginary;
            sections.extend(vec![vec![norm, -(&centre.real << 1u32)]; *multiplicity]);
        } else if centre.imaginary >= -radius {
            real.extend(vec![&centre.real; *multiplicity]);
        }
    }
    real.sort();
    let pairs = real.iter().zip(real.iter().rev()).take(real.len() / 2);
    sections.extend(pairs.map(|(&a, &b)| vec![a * b, -(a + b)]));
    sections.extend(
        real.get(real.len() / 2).filter(|_| real.len() % 2 == 1).map(|&middle| vec![-middle]),
    );
    if sections.iter().map(Vec::len).sum::<usize>() != coefficients.len() - 1 {
        return Err(Error::input("the roots lie too near the real axis to be paired")
            .help("give the sections, with --format sos"));
    }
    let shorten = |c: &Rational| {
        Rational::from_sci_string(&print::rounded(c, SECTION_DIGITS)).unwrap_or_default()
    };
    Ok(sections
        .iter()
        .map(|section| section.iter().map(shorten).chain([1.into()]).collect())
        .collect())
}
