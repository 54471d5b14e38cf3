//! A polynomial with a formal degree in each variable, and Möbius maps of one variable at a time.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::certificate::{self, Multivariate, Numeral, Region};
use crate::checker::limits::{MAX_COEFFICIENTS, MAX_FACTORS, MAX_PARAMETERS, within};
use crate::checker::number::{self, Gaussian, real};
use crate::checker::parametric::family;
use crate::checker::parametric::multi::Multi;
use crate::checker::{Checked, Meter, problem, require};

/// Indices below `first` are the parameters', and the rest the variables'.
#[derive(Clone)]
pub struct System {
    pub poly: Multi,
    pub degrees: Vec<usize>,
    pub first: usize,
    regions: Vec<Region>,
    pub nonzero: Vec<Multi>,
}

/// The highest exponents among the tested terms as written, those with a zero coefficient too.
pub fn formal_degrees(system: &Multivariate<Numeral>) -> Vec<usize> {
    let (tested, more) = match &system.system {
        certificate::System::Polynomial { coefficients } => (coefficients, &[][..]),
        certificate::System::TransferFunction { denominator, .. } => (denominator, &[][..]),
        certificate::System::Feedback { numerator, denominator } => (denominator, &numerator[..]),
        certificate::System::Matrix { .. } => return Vec::new(),
    };
    let degree = |index| {
        tested
            .iter()
            .chain(more)
            .filter_map(|term| term.1.get(index))
            .max()
            .map_or(0, |&e| e as usize)
    };
    (0..system.parameters.len() + system.variables.len()).map(degree).collect()
}

/// The number of coefficients, zeros included.
pub fn size(degrees: &[usize]) -> u128 {
    degrees.iter().fold(1u128, |size, &degree| size.saturating_mul(degree as u128 + 1))
}

fn imaginary(value: impl Into<BigInt>) -> Gaussian {
    Gaussian::new(BigInt::zero(), value.into())
}

impl System {
    pub fn read(system: &Multivariate<Numeral>, meter: &Meter) -> Checked<Self> {
        let (first, count) =
            (system.parameters.len(), system.parameters.len() + system.variables.len());
        within(count as u128, MAX_PARAMETERS as u128, "names")?;
        within(system.nonzero.len() as u128, MAX_FACTORS as u128, "polynomials")?;
        require!(count > first, "there is no variable");
        system
            .variables
            .iter()
            .try_for_each(|variable| crate::checker::region::require_standard(&variable.region))?;
        family::require_names(
            system.parameters.iter().chain(system.variables.iter().map(|variable| &variable.name)),
        )?;
        let degrees = formal_degrees(system);
        within(
            size(degrees.get(first..).unwrap_or_default()),
            MAX_COEFFICIENTS as u128,
            "coefficients",
        )?;
        let read = |lists: &[&Vec<_>]| {
            family::cleared(&lists.iter().copied().cloned().collect::<Vec<_>>(), count, meter)
        };
        let parts = match &system.system {
            certificate::System::Polynomial { coefficients } => read(&[coefficients])?,
            certificate::System::TransferFunction { numerator, denominator } => {
                read(&[numerator]).and_then(|_| read(&[denominator]))?
            }
            certificate::System::Feedback { numerator, denominator } => {
                read(&[numerator, denominator])?
            }
            certificate::System::Matrix { .. } => return Err(problem::misplaced_matrix()),
        };
        require!(!parts[0].is_zero(), "the polynomial or the denominator is zero");
        Ok(Self {
            poly: parts.iter().fold(Multi::default(), Multi::plus),
            degrees,
            first,
            regions: system.variables.iter().map(|variable| variable.region.clone()).collect(),
            nonzero: family::cleared(&system.nonzero, first, meter)?.into_iter().rev().collect(),
        })
    }

    pub fn read_bivariate(system: &Multivariate<Numeral>, meter: &Meter) -> Checked<Self> {
        let system = Self::read(system, meter)?;
        require!(
            system.regions.len() == 2 && system.variables().all(|v| system.degrees[v] > 0),
            "the system does not have two variables"
        );
        Ok(system)
    }

    pub fn variables(&self) -> std::ops::Range<usize> {
        self.first..self.degrees.len()
    }

    /// The index of the variable that a certificate numbers from 0.
    pub fn variable(&self, number: usize) -> Checked<usize> {
        require!(number < self.regions.len(), "a variable's index is out of range");
        Ok(self.first + number)
    }

    pub fn region(&self, variable: usize) -> &Region {
        &self.regions[variable - self.first]
    }

    /// Ascending, to the formal degree.
    pub fn coefficients(&self, index: usize, meter: &Meter) -> Checked<Vec<Multi>> {
        meter.charge(8 * self.degrees[index] as u128, 0)?;
        let mut list = self.poly.coefficients_in(index, meter)?;
        list.resize(self.degrees[index] + 1, Multi::default());
        Ok(list)
    }

    pub fn with_coefficients(&self, index: usize, list: &[Multi]) -> Self {
        let mut degrees = self.degrees.clone();
        degrees[index] = list.len() - 1;
        Self {
            poly: Multi::from_coefficients(list, index),
            degrees,
            first: self.first,
            regions: self.regions.clone(),
            nonzero: Vec::new(),
        }
    }

    /// Puts u/v, with linear u and v, for one name, and clears the denominator.
    pub fn mapped(
        &self,
        index: usize,
        u: [Gaussian; 2],
        v: [Gaussian; 2],
        meter: &Meter,
    ) -> Checked<Self> {
        Ok(self.with_coefficients(
            index,
            &family::substitute(&self.coefficients(index, meter)?, u, v, meter)?,
        ))
    }

    /// Puts the number u/v for one name, and clears the denominator.
    pub fn fixed(&self, index: usize, u: Gaussian, v: Gaussian, meter: &Meter) -> Checked<Self> {
        let (u, v, mut power, mut sum) =
            (Multi::scalar(u), Multi::scalar(v), Multi::constant(1), Multi::default());
        for c in self.coefficients(index, meter)?.iter().rev() {
            sum = u.times(&sum, meter)?.plus(&power.times(c, meter)?);
            power = v.times(&power, meter)?;
        }
        Ok(self.with_coefficients(index, &[sum]))
    }

    /// The boundary point of a variable at ω·`direction`: s = iω, or z = (1 + iω)/(1 - iω).
    pub fn on_boundary(&self, variable: usize, direction: i64, meter: &Meter) -> Checked<Self> {
        let [u, v] = boundary(self.region(variable), direction);
        self.mapped(variable, u, v, meter)
    }

    /// Fixes a variable at its boundary point for ω = p/q, where q may be zero.
    pub fn at_boundary(
        &self,
        variable: usize,
        [p, q]: &[Numeral; 2],
        meter: &Meter,
    ) -> Checked<Self> {
        let (p, q) = (real(number::integer(p)?), real(number::integer(q)?));
        require!(!p.is_zero() || !q.is_zero(), "a point is 0/0");
        let [u, v] =
            boundary(self.region(variable), 1).map(|[constant, slope]| constant * &q + slope * &p);
        self.fixed(variable, u, v, meter)
    }

    /// The coefficients in one variable, mapped so that its boundary is the imaginary axis.
    pub fn line_form(&self, variable: usize, meter: &Meter) -> Checked<Vec<Multi>> {
        let list = self.coefficients(variable, meter)?;
        if *self.region(variable) == Region::Hurwitz {
            Ok(list)
        } else {
            family::to_line(&list, meter)
        }
    }
}

/// The numerator and denominator of a boundary point, as linear polynomials in ω.
fn boundary(region: &Region, direction: i64) -> [[Gaussian; 2]; 2] {
    match region {
        Region::Hurwitz => [[real(0), imaginary(direction)], [real(1), real(0)]],
        _ => [[real(1), imaginary(direction)], [real(1), imaginary(-direction)]],
    }
}
