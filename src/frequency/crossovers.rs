//! Every crossover of one loop: the roots of |N|² - |D|², and of the imaginary part of N·conj(D).

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use super::axis::Axis;
use super::near;
use super::transfer::against;
use crate::algebra::basis::{coprime_basis, powers};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::real::{Root, value_at};
use crate::algebra::ring::abs;
use crate::algebra::sparse::Sparse;
use crate::certificate::{Bounds, Factored, Powers};
use crate::model::budget::{Budget, Work};
use crate::model::loops::{Crossover, Pair};
use crate::model::number::{Number, descending_real};
use crate::model::real::{Digits, Real};
use crate::parametric::line::{Line, with_small_factors};

/// The real roots of some polynomials.
pub struct Roots {
    pub line: Line,
    polynomials: Vec<Poly<Integer>>,
    powers: Vec<Powers>,
}

impl Roots {
    /// No target is zero. Each root's polynomial divides `divisor`, which divides a target, or is coprime to it.
    pub fn of(
        targets: &[Poly<Integer>],
        divisor: Option<Poly<Integer>>,
        budget: &Budget,
    ) -> Work<Self> {
        let sparse: Vec<Sparse> =
            targets.iter().chain(&divisor).map(|p| Sparse::from_dense(p, 0)).collect();
        let (factors, polynomials) = with_small_factors(&coprime_basis(&sparse, budget)?, budget)?;
        let powers = sparse[..targets.len()]
            .iter()
            .map(|p| powers(p, &factors, budget))
            .collect::<Work<_>>()?;
        let mut line = Line::cut_by(&polynomials, budget)?;
        line.tighten(budget)?;
        Ok(Self { line, polynomials, powers })
    }

    pub fn is_root_of(&self, point: usize, target: usize) -> bool {
        self.powers[target].iter().any(|[index, _]| *index == self.line.points[point].0)
    }

    pub fn to_proof(&self) -> Factored<Number> {
        Factored {
            polynomials: self.polynomials.iter().map(descending_real).collect(),
            powers: self.powers.clone(),
            points: self.line.claimed_points(),
            cuts: self.line.cuts.clone(),
            samples: self.line.samples().into_iter().map(Number).collect(),
        }
    }
}

/// A crossover, and bounds on its frequency and its margin that are wide enough for the checker.
pub struct Found {
    pub crossover: Crossover,
    pub bounds: [Bounds<Number>; 2],
    /// The two numbers, to many more bits.
    near: [Rational; 2],
}

pub struct Crossovers {
    pub gain: Option<Vec<Found>>,
    pub phase: Option<Vec<Found>>,
    /// If the closed loop is stable.
    pub delay: Option<Real>,
    pub reduced: Pair,
    pub roots: Factored<Number>,
    /// The checker needs this many.
    pub bits: u64,
    /// x at each phase crossover but the Nyquist frequency, and the margin as a quotient in x.
    phase_squares: Vec<Root>,
    gain_margin: [Poly<Integer>; 2],
}

/// Without a common factor, or a common root at infinity.
fn reduced([n, d]: &Pair, budget: &Budget) -> Work<Pair> {
    let [n, d] = [n, d].map(|side| Poly::new(side.clone()));
    let (common, rest) = gcd(&d, &n, budget)?;
    let top = n.checked_over(&common, budget)?.unwrap_or(n);
    let degree = top.degree().max(rest.degree());
    Ok([top.padded(degree), rest.padded(degree)])
}

/// Narrows x until Horner's rule on its interval gives each polynomial to about `bits` bits of its
/// size, or of the last one's if it is zero there. Returns their signs, and the bits that cancel.
fn steady<const N: usize>(
    x: &mut Root,
    all: [&Poly<Integer>; N],
    bits: u64,
    budget: &Budget,
) -> Work<([i64; N], u64)> {
    let mut signs = [0; N];
    for (sign, p) in signs.iter_mut().zip(all) {
        *sign = x.sign_of(p, budget)?;
    }
    let mut lost = 16;
    loop {
        x.refine_to_relative_width(&near::tiny(bits + lost), budget)?;
        let cancelled = |(p, sign): (&Poly<Integer>, i64)| {
            let size = value_at(if sign == 0 { all[N - 1] } else { p }, &x.lower);
            (near::exponent(&value_at(&p.map(|_, c| abs(c)), &x.upper)) - near::exponent(&size))
                .max(0) as u64
                + 12
        };
        let needed = all.into_iter().zip(signs).map(cancelled).max().unwrap_or(0);
        if needed <= lost {
            return Ok((signs, lost));
        }
        lost = needed + 4;
    }
}

impl Found {
    fn new(frequency: Real, margin: Real, near: [Rational; 2], axis: &Axis) -> Self {
        Self {
            crossover: Crossover { frequency, margin },
            bounds: near
                .each_ref()
                .map(|value| near::bounds(&near::enclosed(value, axis.digits.enclosure))),
            near,
        }
    }
}

/// A lag of the phase margin, taken from 0 to 360 degrees, at the crossover's frequency.
fn least_delay(gain: &[Found], bits: u64) -> Option<Rational> {
    let delay = |[frequency, margin]: &[Rational; 2]| {
        (margin + Rational::from(if *margin < 0 { 360 } else { 0 })) * near::pi(bits)
            / (frequency * Rational::from(180))
    };
    gain.iter().filter(|found| found.near[0] > 0).map(|found| delay(&found.near)).min()
}

impl Crossovers {
    /// Gives the gain margins their exact forms. They are among the loop's `critical` gains, unless a factor has cancelled.
    pub fn name_margins(
        &mut self,
        critical: &[&Real],
        digits: Digits,
        budget: &Budget,
    ) -> Work<()> {
        let (bits, [below, real]) = (near::bits_for(digits.algebraic) + 16, &self.gain_margin);
        for (found, x) in self.phase.iter_mut().flatten().zip(&self.phase_squares) {
            let [low, high] = [-1, 1].map(|side| near::beside(&found.near[1], side, bits));
            found.crossover.margin = match critical
                .iter()
                .filter(|gain| gain.lower <= high && low <= gain.upper)
                .collect::<Vec<_>>()[..]
            {
                [&only] => only.clone(),
                _ => Real::quotient(x.clone(), below, real, digits, budget)?,
            };
        }
        Ok(())
    }
}

pub fn find(pair: &Pair, axis: &Axis, budget: &Budget) -> Work<Crossovers> {
    let (reduced, digits) = (reduced(pair, budget)?, axis.digits);
    let ([n, d], bits) = (&reduced, near::bits_for(digits.algebraic) + 24);
    let ([real, imaginary], [above, _], [below, _]) = (against(n, d), against(n, n), against(d, d));
    let [top_real, top_above, top_below] =
        [&real, &above, &below].map(|list| Rational::from(&list[n.len() - 1]));
    let [real, imaginary, above, below] = [real, imaginary, above, below].map(Poly::new);
    let (excess, total) = (above.clone().minus(&below), above.plus(&below));
    let targets =
        [&excess, &imaginary].map(|p| if p.is_zero() { Poly::small(&[1]) } else { p.clone() });
    let is_shared = |target: &Poly<Integer>| gcd(target, &real, budget).map(|pair| pair.0);
    let mut roots =
        Roots::of(&targets, Some(is_shared(&targets[0])?.times(&is_shared(&targets[1])?)), budget)?;

    let (mut gain, mut phase, mut phase_squares, mut most_lost) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    for k in 0..roots.line.points.len() {
        let ([is_unit, is_real], x) =
            ([0, 1].map(|target| roots.is_root_of(k, target)), &mut roots.line.points[k].1);
        if x.upper < 0
            || x.sign_of(&total, budget)? == 0
            || x.sign_of(&real, budget)? >= 0 && !is_unit
        {
            continue;
        }
        let ([along, across, _], lost) = steady(x, [&real, &imaginary, &below], bits, budget)?;
        let (omega, at) =
            (near::root(&x.lower, RoundingMode::Nearest, bits), |p: &Poly<Integer>| {
                value_at(p, &x.lower)
            });
        let (shown, frequency) = (
            axis.at_square(Some(x.clone()), budget)?.unwrap_or(Real::rational(0.into())),
            axis.near(&Some(omega.clone())).unwrap_or_default(),
        );
        most_lost = most_lost.max(lost);
        if is_unit {
            let margin = if across == 0 {
                Rational::from(90 + 90 * along)
            } else {
                near::degrees(&-at(&real), &(-at(&imaginary) / &omega), bits)
            };
            let enclosed = if across == 0 {
                near::exactly(margin.clone(), digits)
            } else {
                near::enclosed(&margin, digits.enclosure)
            };
            gain.push(Found::new(shown.clone(), enclosed, [frequency.clone(), margin], axis));
        }
        if is_real && along < 0 {
            let margin = -at(&below) / at(&real);
            phase.push(Found::new(
                shown,
                near::enclosed(&margin, digits.enclosure),
                [frequency, margin],
                axis,
            ));
            phase_squares.push(x.clone());
        }
    }
    if let Some((shown, nyquist)) = axis.shown(&None).zip(axis.nyquist()) {
        let exact = |margin: Rational| {
            Found::new(
                shown.clone(),
                near::exactly(margin.clone(), digits),
                [nyquist.clone(), margin],
                axis,
            )
        };
        gain.extend(
            (top_above == top_below && !excess.is_zero())
                .then(|| exact(if top_real > 0 { 180 } else { 0 }.into())),
        );
        phase.extend((top_real < 0).then(|| exact(&top_below / top_real.abs())));
    }
    let delay = if axis.period.is_none() && top_above >= top_below {
        Some(0.into())
    } else {
        least_delay(&gain, bits)
    };
    Ok(Crossovers {
        delay: delay.map(|delay| near::enclosed(&delay, digits.enclosure)),
        gain: (!excess.is_zero()).then_some(gain),
        phase: (!imaginary.is_zero()).then_some(phase),
        roots: roots.to_proof(),
        bits: bits + most_lost + 16,
        phase_squares,
        gain_margin: [below, real.negated()],
        reduced,
    })
}
