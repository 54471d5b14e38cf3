//! Discs that hold the roots, and the extent that follows from them (`proofs/discs.md`).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::limits::{MAX_SHIFT, within};
use super::number::{self, Fraction, Gaussian, real, times, words};
use super::poly::Poly;
use super::{Checked, Meter, Rejection, problem, require};
use crate::certificate::{self, Factor, Inclusion, Location, Numeral, Region, Roots};

/// The centre and the radius are these over `scale`, which is positive.
pub struct Disc {
    pub centre: Gaussian,
    pub radius: BigInt,
    pub scale: BigInt,
}

/// The least integer that is at least |value|.
fn modulus_above(value: &Gaussian) -> BigInt {
    let norm = value.norm_sqr();
    let root = norm.sqrt();
    if &root * &root == norm { root } else { root + 1 }
}

impl Disc {
    fn read(disc: &certificate::Disc<Numeral>, meter: &Meter) -> Checked<Self> {
        let radius = problem::parts(&certificate::Complex::Real(disc.radius.clone()))?;
        let (parts, scale) =
            problem::with_denominator(vec![problem::parts(&disc.centre)?, radius], meter)?;
        require!(!parts[1].re.is_negative(), "a radius is negative");
        Ok(Self { centre: parts[0].clone(), radius: parts[1].re.clone(), scale })
    }

    pub fn words(&self) -> u128 {
        words(&self.centre) + u128::from(self.radius.bits() + self.scale.bits()) / 64
    }

    /// 2ᵇⁱᵗˢ·f(centre) by Horner's rule in integers, and a bound on its error.
    fn value(&self, f: &Poly, bits: u32, meter: &Meter) -> Checked<(Gaussian, BigInt)> {
        let (size, own) = (modulus_above(&self.centre), self.words());
        let (mut sum, mut error) = (Gaussian::zero(), BigInt::zero());
        for c in f.coefficients().iter().rev() {
            let width = words(&sum) + words(c) + (u128::from(error.bits()) + u128::from(bits)) / 64;
            meter.charge(4 * width * own, width)?;
            let product = times(&sum, &self.centre);
            let [(re, re_rest), (im, im_rest)] =
                [product.re, product.im].map(|part| part.div_rem(&self.scale));
            sum = Gaussian::new(re + (&c.re << bits), im + (&c.im << bits));
            error = (error * &size).div_ceil(&self.scale)
                + u8::from(!re_rest.is_zero())
                + u8::from(!im_rest.is_zero());
        }
        meter.charge(16 * words(&sum).pow(2), 0)?;
        Ok((sum, error))
    }

    /// Whether the radius is at least n·|f/f′| at the centre, where f′ is not zero.
    fn holds_a_root(&self, f: &Poly, derivative: &Poly, bits: u32, meter: &Meter) -> Checked<bool> {
        let (value, error) = self.value(f, bits, meter)?;
        let (slope, slope_error) = self.value(derivative, bits, meter)?;
        let least_slope = slope.norm_sqr().sqrt() - slope_error;
        let greatest_value = modulus_above(&value) + error;
        Ok(least_slope.is_positive()
            && greatest_value * f.degree() * &self.scale <= least_slope * &self.radius)
    }

    pub fn is_apart_from(&self, other: &Self) -> bool {
        let gap = self.centre.scale(other.scale.clone()) - other.centre.scale(self.scale.clone());
        gap.norm_sqr() > (&self.radius * &other.scale + &other.radius * &self.scale).pow(2)
    }

    /// Whether the modulus, or the real part, of every point is at least `bound` (`side` 1) or at
    /// most `bound` (`side` -1).
    fn lies_beyond(&self, (top, bottom): &Fraction, side: i8, region: &Region) -> bool {
        let for_centre = top * &self.scale + &self.radius * bottom * side;
        let excess = if *region == Region::Hurwitz {
            &self.centre.re * bottom - for_centre
        } else if side > 0 && !top.is_positive() {
            return true;
        } else {
            self.centre.norm_sqr() * bottom * bottom - for_centre.abs() * &for_centre
        };
        !(excess * side).is_negative()
    }
}

/// `tested` has ascending coefficients, not all zero, whose roots together have the counts `roots`.
pub fn check(
    tested: &[Vec<Gaussian>],
    region: &Region,
    roots: Roots,
    location: Option<&Location<Numeral>>,
    inclusion: Option<&Inclusion<Numeral>>,
    meter: &Meter,
) -> Checked<()> {
    let (Location { discs: claimed, extent }, Inclusion { factors }) = match (location, inclusion) {
        (None, None) => return Ok(()),
        (Some(location), Some(inclusion)) => (location, inclusion),
        _ => return Err(Rejection::new("a location and its proof do not come together")),
    };
    require!(factors.len() == tested.len(), "there is not one list of factors for each polynomial");
    let (mut discs, mut unused) = (Vec::new(), &claimed[..]);
    for (coefficients, factors) in tested.iter().zip(factors) {
        let count = factors.iter().map(|factor| factor.coefficients.len().saturating_sub(1)).sum();
        let own;
        (own, unused) = unused
            .split_at_checked(count)
            .ok_or_else(|| Rejection::new("there are too few discs"))?;
        discs.extend(enclose(&Poly::new(coefficients.clone()), factors, own, meter)?);
    }
    require!(unused.is_empty(), "there are too many discs");

    let has_infinite_root = tested.iter().any(|p| p.last().is_some_and(Zero::is_zero));
    let is_finite = region.is_standard()
        && !discs.is_empty()
        && (*region == Region::Outside || !has_infinite_root);
    require!(extent.is_some() == is_finite, "an extent is given exactly when it is finite");
    extent.iter().try_for_each(|extent| check_extent(extent, &discs, region, roots, meter))
}

/// Establishes that each disc holds a root of its multiplicity, and that p has no other roots.
pub fn enclose(
    p: &Poly,
    factors: &[Factor<Numeral>],
    mut unused: &[certificate::Disc<Numeral>],
    meter: &Meter,
) -> Checked<Vec<Disc>> {
    let (mut discs, mut product) = (Vec::new(), Poly::small(&[1]));
    for Factor { coefficients, multiplicity, bits } in factors {
        let f = Poly::read(coefficients)?;
        require!(
            (1..=p.degree() - product.degree()).contains(&f.degree().saturating_mul(*multiplicity)),
            "the factors have another degree"
        );
        for _ in 0..*multiplicity {
            product = f.times(&product, meter)?;
        }
        let own;
        (own, unused) = unused
            .split_at_checked(f.degree())
            .ok_or_else(|| Rejection::new("there are too few discs"))?;
        require!(
            own.iter().all(|disc| disc.multiplicity == *multiplicity),
            "a disc has another multiplicity than its factor"
        );
        discs.extend(isolate(&f, own, *bits, meter)?);
    }
    require!(
        product.scaled(&p.lead(), meter)? == p.scaled(&product.lead(), meter)?,
        "the factors have another product"
    );
    require!(unused.is_empty(), "there are too many discs");
    Ok(discs)
}

/// Requires that each of as many discs as f has roots holds one of its own.
fn isolate(
    f: &Poly,
    claimed: &[certificate::Disc<Numeral>],
    bits: u32,
    meter: &Meter,
) -> Checked<Vec<Disc>> {
    within(bits.into(), MAX_SHIFT, "bits of precision")?;
    let (derivative, mut discs, mut stored) = (f.derivative(), Vec::<Disc>::new(), 0);
    for disc in claimed {
        let disc = Disc::read(disc, meter)?;
        stored += disc.words();
        meter.charge(16 * stored * disc.words(), stored)?;
        require!(
            disc.holds_a_root(f, &derivative, bits, meter)?,
            "a disc is not shown to hold a root"
        );
        require!(
            discs.iter().all(|other| other.is_apart_from(&disc)),
            "two discs of one factor meet"
        );
        discs.push(disc);
    }
    Ok(discs)
}

fn check_extent(
    [low, high]: &[Numeral; 2],
    discs: &[Disc],
    region: &Region,
    roots: Roots,
    meter: &Meter,
) -> Checked<()> {
    let ends = [number::fraction(low)?, number::fraction(high)?];
    if roots.outside == 0 && roots.boundary > 0 {
        let on_boundary =
            |(top, bottom): &Fraction| *top == bottom * u8::from(*region != Region::Hurwitz);
        require!(ends.iter().all(on_boundary), "the extent is not that of the boundary");
        return Ok(());
    }
    let size: u128 = ends.iter().map(|(top, bottom)| words(&real(top.abs() + bottom))).sum();
    meter.charge(discs.iter().map(|disc| 16 * (disc.words() + size).pow(2)).sum(), 0)?;
    let above = |disc: &Disc| disc.lies_beyond(&ends[0], 1, region);
    let below = |disc: &Disc| disc.lies_beyond(&ends[1], -1, region);
    let encloses = if *region == Region::Outside {
        discs.iter().all(above) && discs.iter().any(below)
    } else {
        discs.iter().any(above) && discs.iter().all(below)
    };
    require!(encloses, "the extent does not follow from the discs");
    Ok(())
}
