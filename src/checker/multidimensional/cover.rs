//! That a polynomial has no zero on the torus, by a tree of boxes.
//!
//! In a box each name runs over [0, ∞]. If every coefficient lies in one open half-plane through 0,
//! so does every value.

use num_traits::Signed;

use super::system::{System, size};
use crate::certificate::{CoverStep, Numeral};
use crate::checker::limits::{MAX_COEFFICIENTS, within};
use crate::checker::number::{self, Gaussian, real, words};
use crate::checker::{Checked, Meter, Rejection, require};

/// Any parameter must already run over [0, ∞]. The charts come in the order of binary counting,
/// the first variable being the lowest digit and a 1 meaning ω ≤ 0.
pub fn cover(system: &System, steps: &[CoverStep<Numeral>], meter: &Meter) -> Checked<()> {
    let size = size(&system.degrees);
    within(size, MAX_COEFFICIENTS as u128, "coefficients")?;
    let stride =
        |index: usize| system.degrees[..index].iter().map(|degree| degree + 1).product::<usize>();
    let active: Vec<usize> = system.variables().filter(|&v| system.degrees[v] > 0).collect();

    let mut steps = steps.iter();
    for chart in 0..1usize << active.len() {
        let direction = |digit: usize| if chart >> digit & 1 == 1 { -1 } else { 1 };
        let mapped = active.iter().enumerate().try_fold(system.clone(), |rest, (digit, &v)| {
            rest.on_boundary(v, direction(digit), meter)
        })?;
        let mut whole = vec![real(0); size as usize];
        for (exponents, c) in mapped.poly.terms() {
            whole[exponents
                .iter()
                .enumerate()
                .map(|(index, &e)| e as usize * stride(index))
                .sum::<usize>()] = c.clone();
        }

        let mut pending = vec![whole];
        while let Some(coefficients) = pending.pop() {
            let stored: u128 = coefficients.iter().map(words).sum();
            match steps.next().ok_or_else(|| Rejection::new("a box is not covered"))? {
                CoverStep::Direction([re, im]) => {
                    let direction = Gaussian::new(number::integer(re)?, number::integer(im)?);
                    meter.charge(stored * words(&direction), 0)?;
                    require!(
                        coefficients
                            .iter()
                            .all(|c| (&c.re * &direction.re + &c.im * &direction.im).is_positive()),
                        "a coefficient is not in the half-plane"
                    );
                }
                &CoverStep::Split(index) => {
                    require!(
                        system.degrees.get(index).is_some_and(|&degree| degree > 0),
                        "a split is along no name"
                    );
                    let degree = system.degrees[index];
                    meter.charge(
                        16 * stored * (degree as u128 + 1),
                        (stored + size * degree as u128 / 16) * (pending.len() as u128 + 2),
                    )?;
                    pending.extend(
                        [true, false]
                            .map(|upper| half(coefficients.clone(), stride(index), degree, upper)),
                    );
                }
            }
        }
    }
    require!(steps.next().is_none(), "there are more steps than boxes");
    Ok(())
}

/// Puts u + 1 for u along one axis, or unless `upper` for 1/u.
pub fn shift(coefficients: &mut [Gaussian], stride: usize, degree: usize, upper: bool) {
    for start in (0..coefficients.len()).filter(|index| (index / stride).is_multiple_of(degree + 1))
    {
        let at = |k: usize| start + stride * if upper { k } else { degree - k };
        for low in 0..degree {
            for k in (low..degree).rev() {
                coefficients[at(k)] = &coefficients[at(k)] + &coefficients[at(k + 1)];
            }
        }
    }
}

/// Puts 2u + 1 for u, which leaves u ≥ 1. The lower half does the same with 1/u.
pub fn half(
    mut coefficients: Vec<Gaussian>,
    stride: usize,
    degree: usize,
    upper: bool,
) -> Vec<Gaussian> {
    shift(&mut coefficients, stride, degree, upper);
    for (index, c) in coefficients.iter_mut().enumerate() {
        let power = index / stride % (degree + 1);
        let bits = if upper { power } else { degree - power };
        c.re <<= bits;
        c.im <<= bits;
    }
    coefficients
}
