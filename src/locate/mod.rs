//! Discs around the roots, and the spectral radius or abscissa (`proofs/discs.md`).
//!
//! Aberth's iteration guesses the roots of each square-free factor f, of degree n. The disc of
//! radius n·|f/f′| about any point holds a root, so n such discs that do not meet hold one each.

mod aberth;
mod horner;
mod start;

use malachite::base::num::arithmetic::traits::{Abs, CeilingSqrt, FloorSqrt};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};
use rayon::prelude::*;

use crate::algebra::dense::Poly;
use crate::algebra::gcd::square_free_factors;
use crate::algebra::print::{ratio, rounded};
use crate::algebra::ring::{Ring, Scalar};
use crate::certificate::{self, Inclusion, Roots};
use crate::model::answer::Part;
use crate::model::budget::{Budget, Work};
use crate::model::location::{Disc, Location, Place, decimal_scale, modulus_bounds};
use crate::model::number;
use crate::model::options::Region;
use crate::model::real::{Digits, Real};
use crate::model::system::{cleared, common_denominator};
use aberth::Guesses;
use horner::Point;

/// Digits beyond those asked for, of which the factor n in the radius takes some.
const SPARE_DIGITS: u64 = 8;

struct Factor {
    f: Poly<GaussianInteger>,
    multiplicity: usize,
    part: usize,
    /// `None` for a linear factor, whose root is known exactly.
    guesses: Option<Guesses>,
}

/// Centres and radii, with the binary places that prove them.
type Enclosure = (Vec<(GaussianRational, Rational)>, u32);

/// `roots` are the counts of all the parts together. They say which discs hold boundary roots.
pub fn locate(
    parts: &[Part],
    region: &Region,
    roots: Roots,
    digits: Digits,
    budget: &Budget,
) -> Work<Location> {
    let has_extent = region.is_standard()
        && (*region == Region::Outside || !parts.iter().any(Part::has_root_at_infinity));
    let is_enough = |location: &mut Location, working| {
        location.extent = (has_extent && !location.discs.is_empty())
            .then(|| extent(&location.discs, region, roots, working, digits));
        let touching = location
            .discs
            .iter()
            .filter(|disc| disc.place == Place::Boundary)
            .map(|disc| disc.multiplicity);
        touching.sum::<usize>() == roots.boundary
            && location.extent.iter().chain(&location.margin()).all(is_settled)
    };
    shrink(parts, region, digits.algebraic + SPARE_DIGITS, is_enough, budget)
}

/// Doubles the working digits of the discs until they are enough.
pub fn shrink(
    parts: &[Part],
    region: &Region,
    mut working: u64,
    is_enough: impl Fn(&mut Location, u64) -> bool,
    budget: &Budget,
) -> Work<Location> {
    budget.report("the roots".to_owned());
    let mut factors = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        for (f, multiplicity) in split(&part.integers, budget)? {
            let guesses = (f.degree() > 1).then(|| Guesses::new(&f, budget)).transpose()?;
            factors.push(Factor { f, multiplicity, part: index, guesses });
        }
    }
    loop {
        let mut location = Location {
            region: region.clone(),
            discs: Vec::new(),
            inclusion: Inclusion { factors: vec![Vec::new(); parts.len()] },
            extent: None,
        };
        for factor in &mut factors {
            let ((discs, bits), Factor { multiplicity, part, .. }) =
                (factor.enclose(working, budget)?, &*factor);
            let disc = |(centre, radius)| Disc {
                place: Place::of(&centre, &radius, region),
                centre,
                radius,
                multiplicity: *multiplicity,
                part: *part,
            };
            location.discs.extend(discs.into_iter().map(disc));
            location.inclusion.factors[*part].push(certificate::Factor {
                coefficients: number::descending(&factor.f),
                multiplicity: *multiplicity,
                bits,
            });
        }
        if is_enough(&mut location, working) {
            return Ok(location);
        }
        working *= 2;
    }
}

/// Square-free factors with their multiplicities. A root at the origin has its own.
fn split(
    coefficients: &[GaussianInteger],
    budget: &Budget,
) -> Work<Vec<(Poly<GaussianInteger>, usize)>> {
    let p = Poly::new(coefficients.to_vec()).primitive().0;
    let at_origin = p.zeros_at_origin();
    let p = p.over_power(at_origin);
    let mut factors = if p.coefficients().iter().all(Scalar::is_real) {
        square_free_factors(p.real_part(), budget)?
            .into_iter()
            .map(|(f, power)| (f.map(|_, c| c.to_gaussian()), power))
            .collect()
    } else {
        square_free_factors(p, budget)?
    };
    factors.extend((at_origin > 0).then(|| (Poly::small(&[0, 1]), at_origin)));
    Ok(factors)
}

/// A number may be exactly halfway between two decimals, so a very narrow enclosure also ends the search.
fn is_settled(real: &Real) -> bool {
    let (width, size) = (&real.upper - &real.lower, (&real.lower).abs());
    width == 0
        || rounded(&real.lower, real.digits) == rounded(&real.upper, real.digits)
        || size > 0 && width * decimal_scale(&size, real.digits + 2 * SPARE_DIGITS) < 1
}

fn extent(discs: &[Disc], region: &Region, roots: Roots, working: u64, digits: Digits) -> Real {
    let bounds = |disc: &Disc| {
        if *region == Region::Hurwitz {
            return [&disc.centre.real - &disc.radius, &disc.centre.real + &disc.radius];
        }
        let [low, high] = modulus_bounds(&disc.centre, working + 2);
        [(low - &disc.radius).max(0.into()), high + &disc.radius]
    };
    let all: Vec<[Rational; 2]> = discs.iter().map(bounds).collect();
    let [lower, upper] = [0, 1].map(|end| {
        let ends = all.iter().map(|bounds| bounds[end].clone());
        match region {
            _ if roots.outside == 0 && roots.boundary > 0 => {
                Rational::from(u8::from(*region != Region::Hurwitz))
            }
            Region::Outside => ends.min().unwrap_or_default(),
            _ => ends.max().unwrap_or_default(),
        }
    });
    Real { lower, upper, polynomial: None, digits: digits.algebraic }
}

impl Factor {
    /// Discs that do not meet, with centres of at least `digits` digits.
    fn enclose(&mut self, mut digits: u64, budget: &Budget) -> Work<Enclosure> {
        let f = &self.f;
        let Some(guesses) = &mut self.guesses else {
            return Ok((
                vec![(
                    ratio(&f.at(0).negated().times(&f.lead().conj()), &f.lead().norm()),
                    0.into(),
                )],
                0,
            ));
        };
        loop {
            guesses.refine(f, digits * 10 / 3 + 24, budget)?;
            let bits = guesses.guard_bits();
            let enclose = |guess| budget.poll().map(|()| inclusion_disc(f, guess, digits, bits));
            let discs =
                guesses.points().into_par_iter().map(enclose).collect::<Work<Option<Vec<_>>>>()?;
            if let Some(discs) = discs.filter(|discs| are_apart(discs)) {
                return Ok((discs, bits));
            }
            digits *= 2;
        }
    }
}

/// About the guess rounded to decimals, with a radius of two digits.
fn inclusion_disc(
    f: &Poly<GaussianInteger>,
    guess: GaussianRational,
    digits: u64,
    bits: u32,
) -> Option<(GaussianRational, Rational)> {
    let round = |x: &Rational, scale: &Rational, direction| {
        Rational::from(Integer::rounding_from(x * scale, direction).0) / scale
    };
    let size = Some((&guess.real).abs() + (&guess.imaginary).abs()).filter(|size| *size > 0)?;
    let [real, imaginary] = [&guess.real, &guess.imaginary]
        .map(|part| round(part, &decimal_scale(&size, digits), RoundingMode::Nearest));
    let centre = [GaussianRational { real, imaginary }];
    let scale = common_denominator(&centre);
    let point = Point::new(cleared(&centre, &scale).remove(0), scale);
    let ((value, error), (slope, slope_error)) =
        (point.value(f, bits), point.value(&f.derivative(), bits));
    let least_slope = Some(slope.norm().floor_sqrt() - slope_error).filter(|slope| *slope > 0)?;
    let radius = Rational::from_integers(
        (value.norm().ceiling_sqrt() + error) * Integer::from(f.degree()),
        least_slope,
    );
    let [centre] = centre;
    Some((
        centre,
        if radius == 0 {
            radius
        } else {
            round(&radius, &decimal_scale(&radius, 2), RoundingMode::Ceiling)
        },
    ))
}

pub fn are_apart(discs: &[(GaussianRational, Rational)]) -> bool {
    let mut sorted: Vec<_> =
        discs.iter().map(|(centre, radius)| (&centre.real - radius, centre, radius)).collect();
    sorted.sort_by(|a, b| a.0.cmp(&b.0));
    sorted.iter().enumerate().all(|(index, (_, centre, radius))| {
        let right = &centre.real + *radius;
        sorted[index + 1..].iter().take_while(|(left, ..)| *left <= right).all(
            |(_, other, other_radius)| {
                let (gap, reach) = (*centre - *other, *radius + *other_radius);
                &gap.real * &gap.real + &gap.imaginary * &gap.imaginary > &reach * &reach
            },
        )
    })
}
