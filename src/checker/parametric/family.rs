//! A family's characteristic polynomial, as lists of coefficients with a formal degree.

use std::collections::BTreeSet;

use super::berkowitz;
use super::multi::{self, Multi};
use crate::certificate::{self, Complex, Numeral, Region, System, Term, Terms};
use crate::checker::count::Boundary;
use crate::checker::limits::{
    MAX_COEFFICIENTS, MAX_EXPONENT, MAX_FACTORS, MAX_NAME_BYTES, MAX_PARAMETERS, within,
};
use crate::checker::number::{self, Gaussian, real};
use crate::checker::{Checked, Meter, matrix, problem, region, require};

pub struct Family {
    /// The number of parameters.
    pub count: usize,
    /// Ascending, with at least two entries.
    pub characteristic: Vec<Multi>,
    pub nonzero: Vec<Multi>,
    pub region: Region,
    /// For a family of matrices: the entries row by row, then their denominator.
    pub matrix: Option<Vec<Multi>>,
}

impl Family {
    pub fn read(family: &certificate::Family<Numeral>, meter: &Meter) -> Checked<Self> {
        let count = family.parameters.len();
        within(count as u128, MAX_PARAMETERS as u128, "parameters")?;
        within(family.nonzero.len() as u128, MAX_FACTORS as u128, "polynomials")?;
        require_names(family.parameters.iter())?;

        let mut matrix = None;
        let characteristic = match &family.system {
            System::Polynomial { coefficients } => cleared(coefficients, count, meter)?,
            System::TransferFunction { numerator, denominator } => {
                cleared(numerator, count, meter)?;
                cleared(denominator, count, meter)?
            }
            System::Feedback { numerator, denominator } => {
                let mut sum = cleared(&[&numerator[..], denominator].concat(), count, meter)?;
                let numerator = sum.split_off(denominator.len());
                require!(!sum.iter().all(Multi::is_zero), "the loop's denominator is zero");
                sum.resize(sum.len().max(numerator.len()), Multi::default());
                sum.iter_mut().zip(numerator).for_each(|(total, term)| *total = term.plus(total));
                sum
            }
            System::Matrix { rows, denominator } => {
                matrix::require_square(rows)?;
                let one = vec![Term(Complex::Real(Numeral("1".to_owned())), vec![0; count])];
                let list = [rows.concat(), vec![denominator.clone().unwrap_or(one)]].concat();
                let entries: Vec<Multi> = cleared(&list, count, meter)?.into_iter().rev().collect();
                berkowitz::characteristic(matrix.insert(entries), rows.len(), meter)?
            }
        };
        require!(characteristic.len() > 1, "the characteristic polynomial has no root");
        let nonzero: Vec<Multi> =
            cleared(&family.nonzero, count, meter)?.into_iter().rev().collect();
        if let Some([.., denominator]) = matrix.as_deref() {
            let mut is_excluded = denominator.width() == 0;
            for listed in nonzero.chunks(1) {
                is_excluded |=
                    multi::proportional(listed, std::slice::from_ref(denominator), meter)?;
            }
            require!(is_excluded && !denominator.is_zero(), "the matrix's denominator may be zero");
        }
        Ok(Self { count, characteristic, nonzero, region: family.region.clone(), matrix })
    }

    /// For each piece of the region, a polynomial whose stable roots lie inside this boundary.
    pub fn images(&self, boundary: Boundary, meter: &Meter) -> Checked<Vec<Vec<Multi>>> {
        let image = |piece: &region::Piece| {
            let image = piece.image_of_family(&self.characteristic, meter)?;
            match boundary {
                _ if boundary == piece.boundary() => Ok(image),
                Boundary::Line => to_line(&image, meter),
                Boundary::Circle => substitute(&image, [-1, 1].map(real), [1, 1].map(real), meter),
            }
        };
        region::pieces(&self.region, meter)?.iter().map(image).collect()
    }

    fn whole_image(&self, boundary: Boundary, meter: &Meter) -> Checked<Vec<Multi>> {
        let mut images = self.images(boundary, meter)?.into_iter();
        let first = images.next().unwrap_or_default();
        images.try_fold(first, |whole, image| product(&whole, &image, meter))
    }

    /// A polynomial whose stable roots lie inside the circle.
    pub fn on_circle(&self, meter: &Meter) -> Checked<Vec<Multi>> {
        self.whole_image(Boundary::Circle, meter)
    }

    /// A polynomial whose stable roots lie in the left half-plane.
    pub fn on_line(&self, meter: &Meter) -> Checked<Vec<Multi>> {
        self.whole_image(Boundary::Line, meter)
    }
}

/// The names are printed, so they must not pass for numbers, operators or each other.
pub fn require_names<'a>(mut names: impl Iterator<Item = &'a String>) -> Checked<()> {
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && name != "i"
            && name.len() <= MAX_NAME_BYTES
    };
    let mut seen = BTreeSet::new();
    require!(
        names.all(|name| is_name(name) && seen.insert(name)),
        "the names are not distinct names"
    );
    Ok(())
}

/// Polynomials with Gaussian-integer coefficients and `count` exponents, in the order given.
pub fn gaussian(list: &[Terms<Numeral>], count: usize) -> Checked<Vec<Multi>> {
    within(list.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
    let term = |Term(c, exponents): &Term<Numeral>| {
        Ok((monomial(exponents, count)?, number::gaussian(c)?))
    };
    list.iter().map(|terms| terms.iter().map(term).collect()).collect()
}

/// Real polynomials that are not constants.
pub fn integral(list: &[Terms<Numeral>], count: usize) -> Checked<Vec<Multi>> {
    within(list.len() as u128, MAX_FACTORS as u128, "polynomials")?;
    let list = gaussian(list, count)?;
    require!(
        list.iter().all(|p| p.is_real() && p.width() > 0),
        "a listed polynomial is complex or constant"
    );
    Ok(list)
}

fn monomial(exponents: &[u32], count: usize) -> Checked<Vec<u32>> {
    require!(exponents.len() == count, "a term does not have one exponent for each parameter");
    within(
        exponents.iter().copied().max().unwrap_or(0).into(),
        MAX_EXPONENT.into(),
        "in an exponent",
    )?;
    Ok(exponents.to_vec())
}

/// The list reversed, and times the least common multiple of the denominators as written.
pub fn cleared(list: &[Terms<Numeral>], count: usize, meter: &Meter) -> Checked<Vec<Multi>> {
    within(list.len() as u128, MAX_COEFFICIENTS as u128, "coefficients")?;
    let fractions = list
        .iter()
        .rev()
        .flatten()
        .map(|term| problem::parts(&term.0))
        .collect::<Checked<Vec<_>>>()?;
    let mut integers = problem::cleared(&fractions, meter)?.into_iter();
    let term = |(term, c): (&Term<Numeral>, Gaussian)| Ok((monomial(&term.1, count)?, c));
    list.iter().rev().map(|terms| terms.iter().zip(integers.by_ref()).map(term).collect()).collect()
}

pub fn product(a: &[Multi], b: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    let mut product = vec![Multi::default(); (a.len() + b.len()).saturating_sub(1)];
    let mut held = 0;
    for (i, x) in a.iter().enumerate() {
        for (sum, y) in product[i..].iter_mut().zip(b) {
            let before = sum.words();
            *sum = std::mem::take(sum).plus(&x.times(y, meter)?);
            held = held + sum.words() - before;
            meter.charge(before, held)?;
        }
    }
    Ok(product)
}

/// vⁿ p(u/v) for linear u and v, where n is the formal degree.
pub fn substitute(
    p: &[Multi],
    u: [Gaussian; 2],
    v: [Gaussian; 2],
    meter: &Meter,
) -> Checked<Vec<Multi>> {
    meter.afford((p.len() as u128).pow(2) * (p.len() as u128 + 1000), 0)?;
    let [u, v] = [u, v].map(|pair| pair.map(Multi::scalar));
    let (mut sum, mut power) = (p[p.len() - 1..].to_vec(), vec![Multi::constant(1)]);
    for c in p.chunks(1).rev().skip(1) {
        power = product(&v, &power, meter)?;
        sum = product(&u, &sum, meter)?
            .into_iter()
            .zip(product(c, &power, meter)?)
            .map(|(a, b)| a.plus(&b))
            .collect();
    }
    Ok(sum)
}

/// (1 - s)ⁿ p((1 + s)/(1 - s)), for a list that is not empty.
pub fn to_line(p: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    substitute(p, [1, 1].map(real), [1, -1].map(real), meter)
}

pub fn mirror(p: &[Multi]) -> Vec<Multi> {
    p.iter().rev().map(Multi::conj).collect()
}

/// z·p′, of the same formal degree.
pub fn z_derivative(p: &[Multi], meter: &Meter) -> Checked<Vec<Multi>> {
    p.iter().enumerate().map(|(k, c)| Multi::constant(k).times(c, meter)).collect()
}
