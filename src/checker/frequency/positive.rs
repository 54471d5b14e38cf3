//! The sign of a form that is quadratic in the coordinates: on every edge, and at one spot
//! (`proofs/frequency.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::transfer::{Form, Transfer, combination};
use crate::certificate::{Bounds, Numeral, Peak, Spot};
use crate::checker::enclosure;
use crate::checker::number::{Fraction, fraction, real};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::poly::Poly;
use crate::checker::robust::body::{Body, along_edge, variable, whole};
use crate::checker::robust::refutation::{Theta, locate};
use crate::checker::{Checked, Meter, require};

/// A member of the body, and a frequency from 0 to ∞.
pub struct Place<'a> {
    theta: Theta<'a>,
    coordinates: Vec<Multi>,
    at_end: bool,
    meter: &'a Meter,
}

impl<'a> Place<'a> {
    /// `bounds` are claimed for the member's last parameters.
    pub fn read(
        body: &Body,
        spot: &Spot<Numeral>,
        bounds: Option<&[Bounds<Numeral>]>,
        meter: &'a Meter,
    ) -> Checked<Self> {
        let theta = Theta::read(spot.theta.as_ref(), meter)?;
        let coordinates = locate(body, (&spot.weights, &spot.denominator), bounds, &theta)?;
        require!(theta.sign(&variable(0))? >= 0, "a frequency is negative");
        Ok(Self { theta, coordinates, at_end: spot.at_end, meter })
    }

    /// Polynomials in θ: one positive multiple of the values of forms of one length.
    fn values(&self, forms: &[&Form]) -> Checked<Vec<Multi>> {
        let all = multi::composed(
            &forms.iter().copied().flatten().cloned().collect::<Form>(),
            &self.coordinates,
            self.meter,
        )?;
        let value = |form: &[Multi]| {
            let horner = |sum: Multi, c| Checked::Ok(variable(0).times(&sum, self.meter)?.plus(c));
            form.iter()
                .rev()
                .take(if self.at_end { 1 } else { form.len() })
                .try_fold(Multi::default(), horner)
        };
        all.chunks(forms[0].len()).map(value).collect()
    }

    pub fn sign(&self, form: &Form) -> Checked<i64> {
        self.theta.sign(&self.values(&[form])?[0])
    }

    pub fn rational_values(&self, forms: &[&Form]) -> Checked<Vec<BigInt>> {
        let [low, high] = &self.theta.ends;
        require!(low == high, "the spot is not rational");
        Ok(multi::values(&self.values(forms)?, std::slice::from_ref(low), self.meter)?
            .into_iter()
            .map(|c| c.re)
            .collect())
    }
}

impl Transfer<'_> {
    /// Establishes that the form is nowhere negative on the edges. On an edge it is
    /// f₀·(1 - λ)² + 2f₁·λ·(1 - λ) + f₂·λ².
    pub fn require_nonnegative(&self, form: &Form, cuts: &[Vec<Numeral>]) -> Checked<()> {
        let (meter, n) = (self.meter, form.len() - 1);
        require!(cuts.len() == self.edges.len(), "there is not one list of cuts for each edge");
        for (index, (edge, cuts)) in self.edges.iter().zip(cuts).enumerate() {
            let along = multi::composed(form, &along_edge(&self.body, edge, variable(0)), meter)?;
            let powers =
                along.iter().map(|c| c.coefficients_in(0, meter)).collect::<Checked<Vec<_>>>()?;
            require!(powers.iter().all(|list| list.len() <= 3), "the form is not quadratic");
            let parts = [[2, 0, 0], [2, 1, 0], [2, 2, 2]].map(|weights| {
                Poly::new(
                    powers
                        .iter()
                        .map(|list| {
                            real(
                                list.iter()
                                    .zip(weights)
                                    .map(|(c, weight)| c.lead().re * weight)
                                    .sum::<BigInt>(),
                            )
                        })
                        .collect(),
                )
            });
            let mut from = whole(0);
            for to in cuts.iter().map(fraction).chain([Ok((1.into(), 0.into()))]) {
                let to = to?;
                require!(&from.0 * &to.1 < &to.0 * &from.1, "the frequencies do not increase");
                let span = [[&from.0, &to.0], [&from.1, &to.1]]
                    .map(|pair| Poly::new(pair.map(|c| real(c.clone())).into()));
                let [start, middle, end] = [0, 1, 2].map(|k| parts[k].composed(n, &span, meter));
                let (start, middle, end) = (start?, middle?, end?);
                let is_clear = |p: &Poly| !p.coefficients().iter().any(|c| c.re.is_negative());
                require!(
                    is_clear(&start)
                        && is_clear(&end)
                        && (is_clear(&middle)
                            || is_clear(
                                &start.times(&end, meter)?.minus(middle.times(&middle, meter)?)
                            )),
                    "edge {}: the bound is not shown to hold",
                    index + 1
                );
                from = to;
            }
        }
        Ok(())
    }

    /// Establishes the bounds on the greatest √(top/bottom). No member's bottom may be zero.
    pub fn require_peak(
        &self,
        [top, bottom]: [&Form; 2],
        bounds: &Bounds<Numeral>,
        member: Option<&[Bounds<Numeral>]>,
        proof: &Peak<Numeral>,
    ) -> Checked<()> {
        let [low, high] = enclosure::read(bounds)?;
        require!(!low.0.is_negative(), "a gain is negative");
        let slack = |(p, q): &Fraction| combination(&[(p * p, bottom), (-q * q, top)], self.meter);
        self.require_nonnegative(&slack(&high)?, &proof.cuts)?;
        let place = Place::read(&self.body, &proof.spot, member, self.meter)?;
        require!(
            low.0.is_zero() || place.sign(&slack(&low)?)? <= 0,
            "the lower bound is not reached"
        );
        Ok(())
    }
}
