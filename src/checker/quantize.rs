//! Stability at each fraction length, and at all longer ones (`proofs/quantize.md`).

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::count::{self, Boundary};
use super::limits::{MAX_COEFFICIENTS, MAX_FRACTION_BITS, within};
use super::number::{Gaussian, real, words};
use super::poly::Poly;
use super::{Checked, Meter, Rejection, cascade, problem, require};
use crate::certificate::{Complex, CountVerdict, Lengths, Numeral, Region, Rounding, Stage, Words};

/// Ascending real integers, and their positive common denominator.
type Design = (Vec<Gaussian>, BigInt);

/// The cost of rounding one short coefficient, in word operations.
const TOUCH: u128 = 2000;

pub struct Quantizer<'a> {
    pub region: &'a Region,
    pub rounding: Rounding,
    pub bits: [u32; 2],
    pub meter: &'a Meter,
}

pub fn read(descending: &[Numeral], meter: &Meter) -> Checked<Design> {
    let numbers: Vec<_> = descending.iter().cloned().map(Complex::Real).collect();
    problem::with_denominator(problem::read(&numbers)?, meter)
}

fn round(numerator: &BigInt, denominator: &BigInt, rounding: Rounding) -> BigInt {
    let (floor, rest) = numerator.div_mod_floor(denominator);
    let half = (&rest << 1u32).cmp(denominator);
    let goes_up = match rounding {
        Rounding::Nearest => half.is_gt() || half.is_eq() && floor.is_odd(),
        Rounding::HalfAway => half.is_gt() || half.is_eq() && numerator.is_positive(),
        Rounding::HalfUp => half.is_ge(),
        Rounding::Floor => false,
        Rounding::Ceiling => !rest.is_zero(),
        Rounding::TowardZero => !rest.is_zero() && numerator.is_negative(),
    };
    floor + u8::from(goes_up)
}

impl Quantizer<'_> {
    pub fn check(
        &self,
        sections: &[Vec<Numeral>],
        whole: &Lengths,
        (claims, proofs): (&[Lengths], &[Words<Numeral>]),
        direct_form: (Option<&Lengths>, Option<&Words<Numeral>>),
    ) -> Checked<()> {
        require!(self.bits[0] <= self.bits[1], "the range of lengths is empty");
        within(
            sections.iter().map(Vec::len).sum::<usize>() as u128,
            MAX_COEFFICIENTS as u128,
            "coefficients",
        )?;
        require!(
            !sections.is_empty()
                && claims.len() == sections.len()
                && proofs.len() == sections.len(),
            "there is not one claim and one proof for each section"
        );
        let mut product: Design = (vec![real(1)], 1.into());
        for (index, ((section, claim), proof)) in
            sections.iter().zip(claims).zip(proofs).enumerate()
        {
            let design = read(section, self.meter)?;
            self.check_design(&design, claim, proof).map_err(|r| r.at("section", index))?;
            if direct_form.0.is_some() {
                self.meter.charge(u128::from(product.1.bits() * design.1.bits()) >> 12, 0)?;
                product =
                    (cascade::product([&product.0, &design.0], self.meter)?, product.1 * design.1);
            }
        }
        let failing: BTreeSet<u32> =
            claims.iter().flat_map(|claim| claim.failing_bits.clone()).collect();
        let safe_from =
            claims.iter().try_fold(0, |latest, claim| Some(claim.safe_from?.max(latest)));
        require!(
            *whole == Lengths { failing_bits: failing.into_iter().collect(), safe_from },
            "the lengths of the whole do not follow from those of the sections"
        );
        match direct_form {
            (Some(claim), Some(proof)) => self.check_design(&product, claim, proof),
            (None, None) => Ok(()),
            _ => Err(Rejection::new("the direct form lacks its claim or its proof")),
        }
    }

    fn is_stable(&self, coefficients: Vec<Gaussian>, stages: &[Stage<Numeral>]) -> Checked<bool> {
        if coefficients.iter().all(Zero::is_zero) {
            require!(stages.is_empty(), "the zero polynomial has no stages");
            return Ok(false);
        }
        Ok(count::prove(coefficients, self.region, stages, self.meter)?.verdict()
            == CountVerdict::Stable)
    }

    fn check_design(
        &self,
        design: &Design,
        claim: &Lengths,
        proof: &Words<Numeral>,
    ) -> Checked<()> {
        let ((integers, denominator), [low, high]) = (design, self.bits);
        within(proof.lengths.len() as u128, MAX_FRACTION_BITS.into(), "fraction bits")?;
        let counted = low.min(1)..low.min(1) + proof.lengths.len() as u32;
        require!(counted.contains(&high), "not every length of the range is counted");

        self.meter.afford(TOUCH * (integers.len() * proof.lengths.len()) as u128, 0)?;
        let mut failing = Vec::new();
        for (bits, stages) in counted.clone().zip(&proof.lengths) {
            self.charge_pass(design, bits)?;
            let word =
                integers.iter().map(|c| real(round(&(&c.re << bits), denominator, self.rounding)));
            if !self
                .is_stable(word.collect(), stages)
                .map_err(|r| r.at("count", (bits - counted.start) as usize))?
            {
                failing.push(bits);
            }
        }
        require!(
            self.is_stable(integers.clone(), &proof.design)? == proof.tail.is_some(),
            "`tail` is needed exactly when the design is stable"
        );
        proof.tail.iter().try_for_each(|stages| self.check_tail(design, counted.end, stages))?;

        let safe_from =
            proof.tail.as_ref().map(|_| failing.last().map_or(counted.start, |last| last + 1));
        failing.retain(|bits| (low..=high).contains(bits));
        require!(
            *claim == Lengths { failing_bits: failing, safe_from },
            "the counts give other lengths"
        );
        Ok(())
    }

    /// Pays for shifting each coefficient and dividing it by the denominator.
    fn charge_pass(&self, (integers, denominator): &Design, bits: u32) -> Checked<()> {
        let size: u128 = integers.iter().map(|c| words(c) + u128::from(bits) / 64).sum();
        self.meter
            .charge(size * words(&real(denominator.clone())) + TOUCH * integers.len() as u128, size)
    }

    /// Requires that |p| exceeds, all along the boundary, what rounding to `bits` or more can add.
    fn check_tail(&self, design: &Design, bits: u32, stages: &[Stage<Numeral>]) -> Checked<()> {
        self.charge_pass(design, bits)?;
        let ((integers, denominator), meter) = (design, self.meter);
        let (n, p) =
            (integers.len() - 1, Poly::new(integers.iter().map(|c| real(&c.re << bits)).collect()));
        let moves = |k: usize| !p.at(k).re.is_multiple_of(denominator);
        let (excess, boundary, at) = if *self.region == Region::Hurwitz {
            let sign = |k: usize| i64::from(moves(k)) * if k % 4 < 2 { 1 } else { -1 };
            let bound = Poly::new((0..=n).map(|k| real(denominator * sign(k))).collect());
            let norm = |q: &Poly| {
                q.times(&q.map(|k, c| if k % 2 == 0 { c.clone() } else { -c.clone() }), meter)
            };
            let excess = norm(&p)?.minus(norm(&bound)?);
            require!(excess.degree() == 2 * n, "rounding may lower the degree");
            (excess, Boundary::Line, 0)
        } else {
            let bound = Poly::constant(real(denominator * (0..=n).filter(|&k| moves(k)).count()));
            let reversed = Poly::new((0..=n).rev().map(|k| p.at(k)).collect());
            (
                p.times(&reversed, meter)?.minus(bound.times(&bound, meter)?.times_power(n)),
                Boundary::Circle,
                1,
            )
        };
        require!(
            excess.value(at).re.is_positive()
                && count::replay(excess, boundary, stages, meter)?.boundary == 0,
            "the bound on longer words fails somewhere on the boundary"
        );
        Ok(())
    }
}
