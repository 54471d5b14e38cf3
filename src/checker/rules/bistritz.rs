//! Bistritz's recursion is a Sturm chain on the circle (`proofs/bistritz.md`).

use num_traits::Zero;

use super::variations;
use crate::certificate::{BistritzStep, Numeral};
use crate::checker::count::{Boundary, State};
use crate::checker::number::{self, Gaussian, real, sign, times, words};
use crate::checker::poly::Poly;
use crate::checker::rejection::each_step;
use crate::checker::{Checked, Rejection, require};

pub fn bistritz(state: &mut State, steps: &[BistritzStep<Numeral>]) -> Checked<()> {
    state.require_boundary(Boundary::Circle)?;
    let meter = state.meter;
    let at_one = state.poly.value(1);
    require!(!at_one.is_zero(), "the polynomial has a root at 1");
    let d = if at_one.im.is_zero() {
        state.poly.clone()
    } else {
        state.poly.scaled(&at_one.conj(), meter)?
    };

    let mut upper = d.mirror().plus(&d);
    let difference = d.clone().minus(d.mirror()).over_root(1);
    let mut lower = difference.ok_or_else(|| Rejection::new("D - D* has no root at 1"))?;
    // `upper` is symmetric about m/2, and `lower` about (m - 1)/2.
    let mut m = d.degree();
    let mut signs = vec![sign(&upper.value(1).re)];
    each_step(steps, |step| {
        require!(m >= 2 && !lower.is_zero(), "the table has already ended");
        require!(
            step.shift == lower.zeros_at_origin(),
            "the shift is not the number of zero pivots"
        );
        let delta = number::gaussian(&step.delta)?;
        let (scale, divisor) =
            (real(number::positive(&step.scale)?), number::positive(&step.divisor)?);
        let width = lower.widest() + upper.widest() + words(&delta) + words(&scale);
        meter.charge(
            m as u128 * width * (width + words(&real(divisor.clone()))) / 2,
            m as u128 * width,
        )?;
        // The coefficient of zʲ on the right side.
        let entry = |j: usize| {
            let (low, high) = (
                lower.at(j + step.shift),
                j.checked_sub(step.shift + 1).map_or_else(Zero::zero, |k| lower.at(k)),
            );
            let sum = if delta.im.is_zero() {
                times(&delta, &(low + high))
            } else {
                times(&delta, &low) + times(&delta.conj(), &high)
            };
            sum - times(&scale, &upper.at(j))
        };
        require!(entry(0).is_zero(), "low terms do not cancel");
        // The new row is symmetric, so its first half gives the rest.
        let mut next = (1..=m / 2)
            .map(|j| number::divide_exactly(&entry(j), &divisor))
            .collect::<Checked<Vec<_>>>()?;
        next.extend(next[..(m - 1) / 2].iter().rev().map(Gaussian::conj).collect::<Vec<_>>());
        let next = Poly::new(next);
        upper = std::mem::replace(&mut lower, next);
        signs.push(sign(&upper.value(1).re));
        m -= 1;
        Ok(())
    })?;
    if !lower.is_zero() {
        require!(m == 1, "the table stops early");
        signs.push(sign(&lower.value(1).re));
        upper = lower;
    }

    let gain = signs.len() as i64 - 1 - 2 * variations(signs);
    let zeros = upper.zeros_at_origin();
    state.advance(gain, upper.over_power(zeros)?);
    Ok(())
}
