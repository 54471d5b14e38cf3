//! That a polynomial has no zero in a cube, by Bernstein coefficients on a tree of boxes
//! (`proofs/robust.md`).

use num_traits::{Signed, Zero};

use crate::certificate::{Numeral, Tile};
use crate::checker::limits::{MAX_COEFFICIENTS, within};
use crate::checker::multidimensional::cover::{half, shift};
use crate::checker::number::{self, Fraction, Gaussian, words};
use crate::checker::parametric::multi::Multi;
use crate::checker::{Checked, Meter, Rejection, require};

/// Coefficients in variables that each run over [0, ∞]. The first variable runs fastest.
#[derive(Clone)]
pub struct Tensor {
    coefficients: Vec<Gaussian>,
    degrees: Vec<usize>,
}

impl Tensor {
    /// `form` ascends in a frequency, which is `scale` times the last variable. Its coefficients
    /// have `count` variables in [0, 1], each of which becomes t/(1 + t).
    pub fn new(form: &[Multi], count: usize, (p, q): &Fraction, meter: &Meter) -> Checked<Self> {
        require!(
            p.is_positive() && form.iter().all(|c| c.width() <= count),
            "a scale is not positive, or a variable is unknown"
        );
        let n = form.len() - 1;
        let degree = |v: usize| form.iter().map(|c| c.degree(v) as usize).max().unwrap_or(0);
        let degrees: Vec<usize> = (0..count).map(degree).chain([n]).collect();
        let size =
            degrees.iter().fold(1u128, |size, &degree| size.saturating_mul(degree as u128 + 1));
        within(size, MAX_COEFFICIENTS as u128, "coefficients")?;
        let total = degrees.iter().sum::<usize>() as u128;
        let widest = form.iter().flat_map(Multi::terms).map(|(_, c)| words(c)).max().unwrap_or(0);
        let width = widest + (total + n as u128 * u128::from(p.bits().max(q.bits()))) / 64;
        meter.charge(size * width * (16 * total + width), size * width)?;

        let mut tensor = Self { coefficients: vec![Gaussian::zero(); size as usize], degrees };
        for (power, coefficient) in form.iter().enumerate() {
            let factor = p.pow(power as u32) * q.pow((n - power) as u32);
            for (exponents, c) in coefficient.terms() {
                let offset: usize =
                    exponents.iter().enumerate().map(|(v, &e)| e as usize * tensor.stride(v)).sum();
                let place = offset + power * tensor.stride(count);
                tensor.coefficients[place] = c.scale(factor.clone());
            }
        }
        for v in 0..count {
            let stride = tensor.stride(v);
            shift(&mut tensor.coefficients, stride, tensor.degrees[v], false);
        }
        Ok(tensor)
    }

    fn stride(&self, axis: usize) -> usize {
        self.degrees[..axis].iter().map(|degree| degree + 1).product()
    }

    fn words(&self) -> u128 {
        self.coefficients.iter().map(words).sum()
    }

    /// `depth` boxes are waiting beside this one.
    pub fn half(&self, axis: usize, upper: bool, depth: usize, meter: &Meter) -> Checked<Self> {
        let degree = *self
            .degrees
            .get(axis)
            .ok_or_else(|| Rejection::new("a split is along no variable"))?;
        let stored = self.words() + (self.coefficients.len() * degree) as u128 / 16;
        meter.charge(8 * stored * (degree as u128 + 1), stored * (depth as u128 + 2))?;
        let coefficients = half(self.coefficients.clone(), self.stride(axis), degree, upper);
        Ok(Self { coefficients, degrees: self.degrees.clone() })
    }

    fn is_beyond(&self, direction: &Gaussian) -> bool {
        self.coefficients
            .iter()
            .all(|c| (&c.re * &direction.re + &c.im * &direction.im).is_positive())
    }
}

/// Establishes that the polynomial has no zero at which `discriminant`, if there is one, is zero too.
pub fn check(
    whole: Tensor,
    discriminant: Option<Tensor>,
    tiles: &[Tile<Numeral>],
    meter: &Meter,
) -> Checked<()> {
    let (mut pending, mut tiles) = (vec![(whole, discriminant)], tiles.iter());
    while let Some((tensor, discriminant)) = pending.pop() {
        match tiles.next().ok_or_else(|| Rejection::new("a box is not covered"))? {
            Tile::Direction([re, im]) => {
                let direction = Gaussian::new(number::integer(re)?, number::integer(im)?);
                meter.charge(tensor.words() * words(&direction), 0)?;
                require!(tensor.is_beyond(&direction), "a coefficient is not in the half-plane");
            }
            Tile::Regular => {
                let is_definite =
                    |d: Tensor| [1, -1].iter().any(|&sign| d.is_beyond(&number::real(sign)));
                require!(
                    discriminant.is_some_and(is_definite),
                    "no discriminant has one sign here"
                );
            }
            &Tile::Split(axis) => {
                for upper in [true, false] {
                    let half = |whole: &Tensor| whole.half(axis, upper, pending.len(), meter);
                    let halves = (half(&tensor)?, discriminant.as_ref().map(half).transpose()?);
                    pending.push(halves);
                }
            }
        }
    }
    require!(tiles.next().is_none(), "there are more steps than boxes");
    Ok(())
}
