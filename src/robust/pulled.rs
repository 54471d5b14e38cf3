//! A family in the coordinates of a unit body, and exact tests on its points and its curves.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::body::Body;
use super::member::{Member, Why};
use super::track::{Track, tracks};
use crate::algebra::dense::Poly;
use crate::algebra::evaluate::{composed, values};
use crate::algebra::gcd::gcd;
use crate::algebra::real::{Root, roots_within, samples_between};
use crate::algebra::ring::{Ring, content, fraction};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Common, CountVerdict};
use crate::count::count_auto;
use crate::model::budget::{Budget, Work};
use crate::model::number::{Number, complex, integral_terms};
use crate::model::region::Region;
use crate::model::subject::Subject;
use crate::model::system::integers_over;

#[derive(Clone)]
pub struct Pulled {
    pub body: Body,
    /// With no integer factor.
    pub characteristic: Vec<Sparse>,
    pub nonzero: Vec<Sparse>,
    pub region: Region,
    pub tracks: Vec<Track>,
}

/// The image of a point under a map whose last entry is the denominator.
pub fn image(map: &[Sparse], point: &[Rational]) -> Vec<Rational> {
    let mut integers = values(map, &point.iter().map(fraction).collect::<Vec<_>>());
    let denominator = integers.pop().unwrap_or_default().real;
    integers.iter().map(|value| Rational::from_integers_ref(&value.real, &denominator)).collect()
}

impl Pulled {
    pub fn new(subject: &Subject, body: Body, budget: &Budget) -> Work<Self> {
        let list = composed(&subject.characteristic, &body.map, budget)?;
        let common = GaussianInteger::from_integer(content(
            list.iter().flat_map(|c| c.terms().map(|(_, value)| value)),
        ));
        let characteristic: Vec<Sparse> =
            list.iter().map(|p| p.map(|c| c.clone().over(&common))).collect();
        let nonzero = subject
            .nonzero
            .chunks(1)
            .map(|p| composed(p, &body.map, budget))
            .collect::<Work<Vec<_>>>()?
            .concat();
        let region = subject.statement.region.clone();
        Ok(Self {
            tracks: tracks(&characteristic, &nonzero, &region, budget)?,
            body,
            characteristic,
            nonzero,
            region,
        })
    }

    pub fn is_affine(&self) -> bool {
        self.tracks.iter().all(|track| track.is_affine(0))
    }

    pub fn is_real(&self) -> bool {
        self.characteristic.iter().all(Sparse::is_real)
    }

    /// The family without the factor that all members share, if there is one.
    pub fn without_common_factor(&self, budget: &Budget) -> Work<Option<(Self, Common<Number>)>> {
        let mut columns = std::collections::BTreeMap::new();
        for (power, coefficient) in self.characteristic.iter().enumerate() {
            for (monomial, c) in coefficient.terms() {
                columns
                    .entry(monomial)
                    .or_insert_with(|| vec![GaussianInteger::zero(); self.characteristic.len()])
                    [power] = c.clone();
            }
        }
        let mut columns = columns.into_values().map(Poly::new);
        let Some(first) = columns.next() else { return Ok(None) };
        let own = gcd(&first, &first, budget)?.0;
        let factor = columns.try_fold(own, |factor, column| {
            if factor.degree() == 0 {
                Ok(factor)
            } else {
                gcd(&factor, &column, budget).map(|pair| pair.0)
            }
        })?;
        // A gcd over the Gaussian integers may be i times a real polynomial.
        let factor = if factor.lead().real == 0 {
            factor.map(|_, c| crate::algebra::ring::Scalar::turned(c, 1))
        } else {
            factor
        };
        let (x, whole) = (self.body.count, Poly::new(self.characteristic.clone()));
        if factor.degree() == 0 && whole.degree() + 1 == self.characteristic.len() {
            return Ok(None);
        }
        let divisor = Sparse::from_coefficients(
            factor.map(|_, c| Sparse::constant(c.clone())).coefficients(),
            x,
        );
        let rest = Sparse::from_coefficients(whole.coefficients(), x)
            .over(&divisor)
            .in_variable(x)
            .into_coefficients();
        let common = Common {
            factor: factor
                .padded(self.characteristic.len() - rest.len())
                .iter()
                .rev()
                .map(complex)
                .collect(),
            rest: integral_terms(rest.iter().rev(), x),
        };
        let tracks = tracks(&rest, &self.nonzero, &self.region, budget)?;
        Ok(Some((Self { characteristic: rest, tracks, ..self.clone() }, common)))
    }

    /// The member at a rational point, stable or not.
    pub fn member(&self, point: &[Rational], budget: &Budget) -> Work<Member> {
        let (weights, denominator) = integers_over(point);
        self.member_of(weights, denominator, budget)
    }

    /// The same from the numerators of its coordinates, or for a cone of its rays' weights.
    pub fn member_of(
        &self,
        weights: Vec<Integer>,
        denominator: Integer,
        budget: &Budget,
    ) -> Work<Member> {
        let coordinate = |v: usize| {
            self.body.rays().map_or_else(
                || weights[v].clone(),
                |rays| rays.iter().zip(&weights).map(|(ray, weight)| &ray[v] * weight).sum(),
            )
        };
        let at: Vec<(Integer, Integer)> =
            (0..self.body.count).map(|v| (coordinate(v), denominator.clone())).collect();
        let coefficients = values(&self.characteristic, &at);
        let why = match values(&self.nonzero, &at).iter().position(Ring::is_zero) {
            Some(index) => Why::Track(index),
            None if coefficients.iter().all(Ring::is_zero) => Why::Track(self.nonzero.len()),
            None => Why::Count(count_auto(&coefficients, &self.region, budget)?),
        };
        let curve =
            weights.into_iter().chain([denominator]).map(|value| Poly::new(vec![value])).collect();
        Ok(Member { theta: Root::rational(0.into()), curve, why })
    }

    pub fn refute_at(&self, point: &[Rational], budget: &Budget) -> Work<Option<Member>> {
        let member = self.member(point, budget)?;
        Ok(Some(member).filter(|member| {
            member.count().is_none_or(|count| count.verdict != CountVerdict::Stable)
        }))
    }

    pub fn refute_centre(&self, budget: &Budget) -> Work<Option<Member>> {
        self.refute_at(
            &self.body.rays().map_or_else(|| self.body.centre(), |rays| vec![0.into(); rays.len()]),
            budget,
        )
    }

    /// The member of a curve at a root of the track's guardian.
    pub fn member_on(
        &self,
        curve: &[Sparse],
        theta: Root,
        track: usize,
        budget: &Budget,
    ) -> Work<Member> {
        let theta = theta.simplified(budget)?;
        if theta.is_exact() {
            return self.member(&image(curve, &[theta.lower]), budget);
        }
        Ok(Member {
            theta,
            curve: curve.iter().map(|p| p.to_dense(0)).collect(),
            why: Why::Guardian(track),
        })
    }

    /// Decides a curve whose variable runs over [0, 1], and returns its plainest member that is not
    /// stable. Stability changes only where a guardian is zero, and no member is stable there.
    pub fn refute_on(&self, curve: &[Sparse], budget: &Budget) -> Work<Option<Member>> {
        let guardian =
            |track: &Track| Ok(track.composed(curve, budget)?.guardian(budget)?.to_dense(0));
        let guardians = self.tracks.iter().map(guardian).collect::<Work<Vec<_>>>()?;
        let [low, high] = [0, 1].map(Rational::from);
        let (roots, mut best) = (roots_within(&guardians, &low, Some(&high), budget)?, None);
        let inner = samples_between(&roots, &low, Some(&high), budget)?;
        for sample in [low, high].into_iter().chain(inner) {
            if Member::keep_plainer(&mut best, self.refute_at(&image(curve, &[sample]), budget)?) {
                return Ok(best);
            }
        }
        for (track, root) in roots {
            if !best.as_ref().is_some_and(Member::is_rational) {
                Member::keep_plainer(&mut best, Some(self.member_on(curve, root, track, budget)?));
            }
        }
        Ok(best)
    }
}
