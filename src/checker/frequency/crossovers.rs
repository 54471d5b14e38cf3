//! Every crossover of one loop, with its margin (`proofs/frequency.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::transfer::{Form, Transfer, against, combination, constants, squared};
use crate::certificate::{Bounds, Factored, GainCrossover, Numeral, PhaseCrossover};
use crate::checker::enclosure::{self, Arithmetic, Enclosure, exactly, negated};
use crate::checker::number::{self, fraction, sign};
use crate::checker::parametric::family::product;
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::{line, real_roots};
use crate::checker::robust::refutation::Theta;
use crate::checker::{Checked, Meter, Rejection, require};

/// Establishes that the points are all the real roots of the targets. Returns each with the
/// indices of the targets that it is a root of.
pub fn roots_of<'a>(
    targets: &[Multi],
    proof: &Factored<Numeral>,
    meter: &'a Meter,
) -> Checked<Vec<(Theta<'a>, Vec<usize>)>> {
    let polynomials = line::read_polynomials(&proof.polynomials)?;
    let factors = line::as_factors(&polynomials);
    require!(proof.powers.len() == targets.len(), "a polynomial is not factored");
    targets.iter().zip(&proof.powers).try_for_each(|(target, powers)| {
        multi::require_factors(target, &factors, powers, meter).map(drop)
    })?;
    real_roots::check(&polynomials, &proof.points, &proof.cuts, proof.samples.iter(), meter)?;
    let with_targets = |point: &crate::certificate::Point<Numeral>| {
        let divides =
            |k: &usize| proof.powers[*k].iter().any(|[index, _]| *index == point.polynomial);
        let polynomial = factors[point.polynomial].clone();
        meter.charge(
            polynomial.words() + 8 * targets.len() as u128,
            polynomial.words() * proof.points.len() as u128,
        )?;
        Ok((
            Theta { polynomial, ends: [fraction(&point.lower)?, fraction(&point.upper)?], meter },
            (0..targets.len()).filter(divides).collect(),
        ))
    };
    proof.points.iter().map(with_targets).collect()
}

/// With no list where the condition holds at every frequency.
pub struct Crossovers {
    /// Each frequency with its margin.
    gain: Option<Vec<[Enclosure; 2]>>,
    phase: Option<Vec<[Enclosure; 2]>>,
    /// In continuous time, the gain is at least 1 at infinity.
    is_delay_fatal: bool,
}

/// The same function, whose leading coefficients are not both zero.
fn reduced(transfer: &Transfer, lists: &[Vec<Numeral>; 2]) -> Checked<[Form; 2]> {
    let meter = transfer.meter;
    let side = |list: &Vec<Numeral>| {
        list.iter()
            .rev()
            .map(|c| number::integer(c).map(Multi::constant))
            .collect::<Checked<Form>>()
    };
    let [n, d] = [side(&lists[0])?, side(&lists[1])?];
    require!(
        n.len() == d.len() && n.len() <= transfer.sides[0].len() && !d.iter().all(Multi::is_zero),
        "the reduced function has the wrong shape"
    );
    require!(
        product(&n, &transfer.sides[1], meter)? == product(&d, &transfer.sides[0], meter)?
            && !(n[n.len() - 1].is_zero() && d[d.len() - 1].is_zero()),
        "the reduced function is another one"
    );
    Ok([n, d])
}

impl Crossovers {
    pub fn find(
        transfer: &Transfer,
        period: &Enclosure,
        lists: &[Vec<Numeral>; 2],
        proof: &Factored<Numeral>,
        arithmetic: &Arithmetic,
    ) -> Checked<Self> {
        let (meter, [n, d]) = (transfer.meter, reduced(transfer, lists)?);
        let ([real, imaginary], above, below) =
            (against(&n, &d, meter)?, squared(&n, meter)?, squared(&d, meter)?);
        let [excess, total] = [-1, 1]
            .map(|factor| combination(&[(1.into(), &above), (factor.into(), &below)], meter));
        let [excess, total, real, imaginary, below] =
            [excess?, total?, real, imaginary, below].map(|form| constants(&form, meter));
        let (excess, total, real, imaginary, below) = (excess?, total?, real?, imaginary?, below?);
        let [is_all_pass, is_real] =
            [&excess, &imaginary].map(|list| list.iter().all(Zero::is_zero));
        let target = |list: &[BigInt], is_zero: bool| {
            if is_zero { Multi::constant(1) } else { Multi::univariate(list) }
        };

        let (mut gain, mut phase) = (Vec::new(), Vec::new());
        for (x, targets) in
            roots_of(&[target(&excess, is_all_pass), target(&imaginary, is_real)], proof, meter)?
        {
            if x.ends[1].0.is_negative() {
                continue;
            }
            require!(
                !x.ends[0].0.is_negative() && x.sign(&Multi::univariate(&total))? > 0,
                "a root may be negative, or a factor is not cancelled"
            );
            let (omega, at) =
                (arithmetic.square_root(&x.ends)?, |f: &[BigInt]| arithmetic.value(f, &x.ends));
            let frequency = match transfer.is_discrete {
                true => arithmetic.quotient(
                    &arithmetic.product(&exactly(2), &arithmetic.angle(&exactly(1), &omega)?)?,
                    period,
                )?,
                false => omega.clone(),
            };
            if targets.contains(&0) {
                let height = if is_real || targets.contains(&1) {
                    exactly(0)
                } else {
                    arithmetic.quotient(&at(&imaginary)?, &omega)?
                };
                gain.push([
                    frequency.clone(),
                    arithmetic.degrees(&negated(&at(&real)?), &negated(&height))?,
                ]);
            }
            if targets.contains(&1) && x.sign(&Multi::univariate(&real))? < 0 {
                phase.push([frequency, arithmetic.quotient(&at(&below)?, &negated(&at(&real)?))?]);
            }
        }
        let [excess, real, below] =
            [excess, real, below].map(|mut list| list.pop().unwrap_or_default());
        if transfer.is_discrete {
            let nyquist = arithmetic.quotient(&arithmetic.pi()?, period)?;
            gain.extend(
                excess.is_zero().then(|| [nyquist.clone(), exactly(90 + 90 * sign(&real))]),
            );
            phase.extend(
                real.is_negative().then(|| [nyquist, [(); 2].map(|()| (below.clone(), -&real))]),
            );
        }
        Ok(Self {
            gain: (!is_all_pass).then_some(gain),
            phase: (!is_real).then_some(phase),
            is_delay_fatal: !transfer.is_discrete && !excess.is_negative(),
        })
    }

    pub fn require_lists(
        &self,
        gain: Option<&[GainCrossover<Numeral>]>,
        phase: Option<&[PhaseCrossover<Numeral>]>,
    ) -> Checked<()> {
        let gain = gain.map(|list| {
            list.iter().flat_map(|own| [&own.frequency, &own.phase_margin]).collect::<Vec<_>>()
        });
        let phase = phase.map(|list| {
            list.iter().flat_map(|own| [&own.frequency, &own.gain_margin]).collect::<Vec<_>>()
        });
        for (claimed, found) in [(gain, &self.gain), (phase, &self.phase)] {
            require!(
                claimed.as_ref().map(Vec::len) == found.as_ref().map(|list| 2 * list.len()),
                "the list of crossovers is not the whole one"
            );
            for (bounds, enclosure) in
                claimed.into_iter().flatten().zip(found.iter().flatten().flatten())
            {
                require!(
                    enclosure::is_within(enclosure, &enclosure::read(bounds)?),
                    "a frequency or a margin is not within its bounds"
                );
            }
        }
        Ok(())
    }

    /// The claim is absent unless the loop is stable, and has a crossover or a gain of 1 at infinity.
    pub fn require_delay(
        &self,
        is_stable: bool,
        claimed: Option<&Bounds<Numeral>>,
        arithmetic: &Arithmetic,
    ) -> Checked<()> {
        let mut delays = Vec::from_iter(self.is_delay_fatal.then(|| exactly(0)));
        for [frequency, margin] in
            self.gain.iter().flatten().filter(|[frequency, _]| !frequency[1].0.is_zero())
        {
            require!(
                !margin[0].0.is_negative() || margin[1].0.is_negative(),
                "an enclosure is too wide to show a sign"
            );
            let lag = arithmetic
                .sum(margin, &exactly(if margin[1].0.is_negative() { 360 } else { 0 }))?;
            delays.push(arithmetic.quotient(
                &arithmetic.product(&lag, &arithmetic.pi()?)?,
                &arithmetic.product(frequency, &exactly(180))?,
            )?);
        }
        match (enclosure::least(&delays).filter(|_| is_stable), claimed) {
            (None, None) => Ok(()),
            (Some(least), Some(bounds))
                if enclosure::is_within(&least, &enclosure::read(bounds)?) =>
            {
                Ok(())
            }
            _ => Err(Rejection::new("the delay margin is not the proved one")),
        }
    }
}
