//! Coordinates for a search among controllers. In floats a controller is one vector: the coefficients
//! of its numerator X, and then those of its denominator Y.

use malachite::{Integer, Rational};
use num_complex::Complex64;

use super::floats::{add, combination, kernel, length, roots, stable_factors, value};
use super::frame::{Exact, Frame, exact, lowered, short, size, trimmed};
use super::margin::{Spread, Taste};
use super::plant::{Sides, at};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::print::float;
use crate::algebra::sparse::{Monomial, Sparse};
use crate::model::budget::{Budget, Work};
use crate::model::subject::Subject;
use crate::model::system::integers_over;

/// For each coefficient of the controller, what it adds to N·X + D·Y.
pub type Closing = Vec<Vec<f64>>;
pub type Loops = Spread<Closing>;

/// A tuned value is about linear in its coordinate below this share of its scale, and exponential above.
const LINEAR_SHARE: f64 = 0.02;

/// The plants in floats, for controllers of one degree.
pub struct Bench<'a> {
    frame: Frame<'a>,
    pub degree: usize,
    /// X is scaled by 2 to this power, which balances the plant's sides.
    gain: i64,
    pub plants: Vec<Loops>,
}

/// A controller whose coefficients are polynomials in values that are tuned.
pub struct Template {
    terms: Vec<(Monomial, Vec<f64>)>,
    pub scales: Vec<f64>,
}

/// Less than 1 for a controller that is plainly unstable, or has almost no gain.
pub fn manners(controller: &[f64]) -> f64 {
    let (x, y) = controller.split_at(controller.len() / 2);
    let is_mixed = |side: &[f64]| side.iter().any(|c| *c > 0.0) && side.iter().any(|c| *c < 0.0);
    (length(x) / length(y)).min(1.0)
        * if is_mixed(y) { 0.2 } else { 1.0 }
        * if is_mixed(x) { 0.5 } else { 1.0 }
}

impl<'a> Bench<'a> {
    pub fn new(
        plants: &[Spread<Sides>],
        is_discrete: bool,
        degree: usize,
        budget: &'a Budget,
    ) -> Work<Self> {
        let order = |plant: &Spread<Sides>| plant.centre[0].len().max(plant.centre[1].len()) - 1;
        let padded = plants[0].centre.clone().map(|mut side| {
            side.resize(order(&plants[0]) + 1, 0.into());
            side
        });
        let frame = Frame::new(is_discrete, &padded, budget)?;
        let inward = |plant: &Spread<Sides>| {
            plant.try_map(|[n, d]| {
                Ok([frame.inward(n, order(plant))?, frame.inward(d, order(plant))?])
            })
        };
        let plants = plants.iter().map(inward).collect::<Work<Vec<_>>>()?;
        let gain = size(&plants[0].centre[0]) - size(&plants[0].centre[1]);
        let loops = |plant: &Spread<Sides>| {
            let unit = size(&plant.centre[1]);
            let shifts = |side: Vec<f64>| {
                (0..=degree)
                    .map(move |k| [vec![0.0; k], side.clone(), vec![0.0; degree - k]].concat())
            };
            plant.map(|[n, d]| {
                shifts(lowered(n, unit + gain)).chain(shifts(lowered(d, unit))).collect()
            })
        };
        Ok(Self { plants: plants.iter().map(loops).collect(), frame, degree, gain })
    }

    pub fn score(&self, controller: &[f64], taste: Taste) -> f64 {
        let scores = self.plants.iter().map(|loops| {
            loops.map(|closing| combination(controller, closing)).score(taste, manners(controller))
        });
        scores.reduce(|a, b| if a < 0.0 && b < 0.0 { a + b } else { a.min(b) }).unwrap_or(0.0)
    }

    fn inward(&self, [x, y]: &Sides) -> Work<Exact> {
        Ok(self
            .frame
            .inward(x, self.degree)?
            .into_iter()
            .map(|c| c << self.gain)
            .chain(self.frame.inward(y, self.degree)?)
            .collect())
    }

    pub fn lower(&self, controller: &Sides) -> Work<Vec<f64>> {
        self.inward(controller).map(|own| lowered(&own, size(&own)))
    }

    /// With a monic denominator, and these significant digits.
    pub fn rounded(&self, controller: &[f64], digits: u64) -> Work<Sides> {
        let [x, y] =
            [0, 1].map(|side| exact(&controller[side * (self.degree + 1)..][..=self.degree]));
        let [x, y] = [trimmed(self.frame.outward(&x)?), trimmed(self.frame.outward(&y)?)];
        let lead = y.last().cloned().unwrap_or(1.into());
        let own = |side: &[Rational], shift: i64| {
            side.iter().map(|c| short(&((c / &lead) >> shift), digits)).collect()
        };
        cancelled([own(&x, self.gain), own(&y, 0)], self.frame.budget)
    }

    /// The controller that gives the first plant's centre as many of these stable poles as it can. Any
    /// further coordinates are its own values at points on the real axis.
    pub fn placing(&self, coordinates: &[f64]) -> Option<Vec<f64>> {
        let centre = &self.plants[0].centre;
        let (poles, spare) = coordinates.split_at(coordinates.len().min(centre[0].len() - 1));
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for factor in stable_factors(poles) {
            let own = roots(&factor)?;
            let row =
                |z: Complex64| centre.iter().map(|p| value(p, z)).map(|w| w.re + w.im).collect();
            rows.extend(own.into_iter().map(row));
        }
        for (k, x) in (1..).zip(spare) {
            let powers = (0..=self.degree as i32).map(|power| (f64::from(k) / 2.0).powi(power));
            rows.push(powers.clone().chain(powers.map(|power| -x.sinh() * power)).collect());
        }
        kernel(rows, centre.len()).pop()
    }

    /// Every coefficient is tuned, but for the denominator's highest.
    pub fn full_template(&self) -> Template {
        let count = 2 * self.degree + 1;
        let term = |k: usize| {
            (
                Monomial::power(k, i64::from(k < count)),
                (0..=count).map(|place| f64::from(place == k)).collect(),
            )
        };
        Template { terms: (0..=count).map(term).collect(), scales: vec![1.0; count] }
    }

    pub fn template(&self, subject: &Subject) -> Work<Template> {
        let mut monomials: Vec<&Monomial> = subject
            .sides
            .iter()
            .flatten()
            .flat_map(|c| c.terms().map(|(monomial, _)| monomial))
            .collect();
        monomials.sort();
        monomials.dedup();
        let term = |monomial: &&Monomial| {
            let factor = |c: &Sparse| {
                c.terms()
                    .find(|(own, _)| own == monomial)
                    .map_or(0.into(), |(_, c)| Rational::from(&c.real))
            };
            self.inward(&subject.sides.each_ref().map(|side| side.iter().map(factor).collect()))
        };
        let all = monomials.iter().map(term).collect::<Work<Vec<_>>>()?;
        let unit = size(&all[0]);
        let terms: Vec<(Monomial, Vec<f64>)> =
            monomials.into_iter().cloned().zip(all.iter().map(|own| lowered(own, unit))).collect();
        // At its scale a value adds as much as the terms without it do.
        let scale = |v: usize| {
            let total = |has_it: bool| {
                terms
                    .iter()
                    .filter(|(own, _)| (own.of(v) > 0) == has_it)
                    .min_by_key(|(own, _)| own.total_degree())
                    .map(|(_, own)| length(own))
            };
            Some(total(false).unwrap_or(1.0) / total(true).unwrap_or(1.0))
                .filter(|scale| scale.is_normal())
                .unwrap_or(1.0)
        };
        Ok(Template { scales: (0..subject.parameters.len()).map(scale).collect(), terms })
    }
}

impl Template {
    pub fn values(&self, coordinates: &[f64]) -> Vec<f64> {
        coordinates
            .iter()
            .zip(&self.scales)
            .map(|(x, scale)| x.sinh() * scale * LINEAR_SHARE)
            .collect()
    }

    pub fn coordinates(&self, values: &[Rational]) -> Vec<f64> {
        values
            .iter()
            .zip(&self.scales)
            .map(|(value, scale)| (float(value) / (scale * LINEAR_SHARE)).asinh())
            .collect()
    }

    pub fn controller(&self, coordinates: &[f64]) -> Vec<f64> {
        let (values, mut sum) = (self.values(coordinates), vec![0.0; self.terms[0].1.len()]);
        for (monomial, vector) in &self.terms {
            add(
                &mut sum,
                values
                    .iter()
                    .zip(monomial.exponents())
                    .map(|(value, &e)| value.powi(e as i32))
                    .product(),
                vector,
            );
        }
        sum
    }
}

/// Rounding may make a pole and a zero meet. The denominator is monic, and stays so.
fn cancelled(sides: Sides, budget: &Budget) -> Work<Sides> {
    if sides.iter().any(Vec::is_empty) {
        return Ok(sides);
    }
    let [(x, top), (y, bottom)] =
        sides.each_ref().map(integers_over).map(|(own, divisor)| (Poly::new(own), divisor));
    let (common, _) = gcd(&x, &y, budget)?;
    let side = |p: &Poly<Integer>, divisor: &Integer| {
        let rest =
            p.scaled(&common.lead()).checked_over(&common, budget)?.unwrap_or_else(|| p.clone());
        Ok(rest
            .into_coefficients()
            .into_iter()
            .map(|c| Rational::from_integers(c, divisor.clone()))
            .collect())
    };
    Ok([side(&x, &top)?, side(&y, &bottom)?])
}

/// The user's template at these values.
pub fn filled(template: &Subject, values: &[Rational]) -> Sides {
    [0, 1].map(|side| trimmed(at(template, side, values)))
}
