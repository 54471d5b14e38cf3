//! Dense coefficients in several variables that each run over [0, ∞]. If all lie in one open
//! half-plane through zero, so does every value. This is the Bernstein form, up to positive factors.

use std::f64::consts::PI;

use malachite::Integer;
use malachite::gaussian_integer::GaussianInteger;

use super::ring::{Ring, Scalar};
use super::sparse::Sparse;

/// The first variable runs fastest.
#[derive(Clone)]
pub struct Tensor {
    pub coefficients: Vec<GaussianInteger>,
    pub degrees: Vec<usize>,
}

pub fn cross(a: &GaussianInteger, b: &GaussianInteger) -> Integer {
    Integer::cross(a.re(), b.im(), a.im(), b.re())
}

pub fn dot(a: &GaussianInteger, b: &GaussianInteger) -> Integer {
    a.re() * b.re() + a.im() * b.im()
}

impl Tensor {
    /// `degrees` bounds those of p.
    pub fn of(p: &Sparse, degrees: Vec<usize>) -> Self {
        let size = degrees.iter().map(|degree| degree + 1).product();
        let mut tensor = Self { coefficients: vec![GaussianInteger::zero(); size], degrees };
        for (monomial, c) in p.terms() {
            let place: usize = monomial
                .exponents()
                .iter()
                .enumerate()
                .map(|(axis, &e)| e as usize * tensor.stride(axis))
                .sum();
            tensor.coefficients[place] = c.clone();
        }
        tensor
    }

    fn stride(&self, axis: usize) -> usize {
        self.degrees[..axis].iter().map(|degree| degree + 1).product()
    }

    /// The places of the coefficients that lack this variable.
    fn starts(&self, axis: usize) -> impl Iterator<Item = usize> + use<> {
        let (stride, length) = (self.stride(axis), self.degrees[axis] + 1);
        (0..self.coefficients.len())
            .step_by(stride * length)
            .flat_map(move |start| start..start + stride)
    }

    /// Puts u + 1 for u, or unless `upper` for 1/u.
    pub fn shift(&mut self, axis: usize, upper: bool) {
        let (stride, degree) = (self.stride(axis), self.degrees[axis]);
        for start in self.starts(axis) {
            let place = |k: usize| start + stride * if upper { k } else { degree - k };
            for k in (0..degree).flat_map(|low| (low..degree).rev()) {
                if let Ok([sum, term]) =
                    self.coefficients.get_disjoint_mut([place(k), place(k + 1)])
                {
                    *sum += &*term;
                }
            }
        }
    }

    /// The upper half puts 2u + 1 for u, and the lower half does the same with 1/u.
    pub fn half(mut self, axis: usize, upper: bool) -> Self {
        self.shift(axis, upper);
        let (stride, degree) = (self.stride(axis), self.degrees[axis]);
        for (place, c) in self.coefficients.iter_mut().enumerate() {
            let power = place / stride % (degree + 1);
            let bits = if upper { power } else { degree - power };
            c.real <<= bits;
            c.imaginary <<= bits;
        }
        self
    }

    /// Of these axes, the one along which the argument turns most. `depths` counts their halvings,
    /// and the real parts count as `2^stretch` times their size.
    pub fn widest(
        &self,
        axes: impl Iterator<Item = usize>,
        depths: &[usize],
        stretch: i64,
    ) -> Option<usize> {
        let angles: Vec<f64> = self.coefficients.iter().map(|c| argument(c, stretch)).collect();
        let turning = |axis: usize| {
            let (stride, degree) = (self.stride(axis), self.degrees[axis]);
            let between = |a: f64, b: f64| PI - (PI - (a - b).abs()).abs();
            let along = |start: usize| {
                (0..degree)
                    .map(|k| between(angles[start + k * stride], angles[start + (k + 1) * stride]))
                    .sum::<f64>()
            };
            // Beside a zero the argument turns along every axis, so the least halved one goes first.
            let total = self.starts(axis).map(along).sum::<f64>() + f64::EPSILON;
            (axis, total * (degree + 1) as f64 / 1.25f64.powi(depths[axis] as i32))
        };
        axes.map(turning).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(axis, _)| axis)
    }

    /// A short direction with a positive inner product with every coefficient, if there is any.
    pub fn separating_direction(&self) -> Option<GaussianInteger> {
        let values = &self.coefficients;
        let (mut right, mut left) = (&values[0], &values[0]);
        for value in values {
            match (cross(right, value) < 0, cross(value, left) < 0) {
                (true, true) => return None,
                (true, false) => right = value,
                (false, true) => left = value,
                (false, false) => {}
            }
        }
        // The sum of the inward normals of the extreme rays, brought to a like size.
        let size = right.bits().max(left.bits());
        let [right, left] = [right, left].map(|ray| ray.map_parts(|x| x << (size - ray.bits())));
        let full = if cross(&right, &left) == 0 { right } else { (right - left).turned(1) };
        let holds = |d: &GaussianInteger| values.iter().all(|c| dot(c, d) > 0);
        let shortened = (2..)
            .map(|k| 1u64 << k)
            .map_while(|bits| full.bits().checked_sub(bits))
            .map(|excess| full.map_parts(|x| x >> excess));
        holds(&full).then(|| shortened.into_iter().find(holds).unwrap_or(full.clone()))
    }
}

/// Roughly.
fn argument(c: &GaussianInteger, stretch: i64) -> f64 {
    let excess = ((c.real.bits() as i64 + stretch) * i64::from(c.real != 0))
        .max(c.imaginary.bits() as i64)
        - 32;
    let [re, im] = [(c.re(), excess - stretch), (c.im(), excess)]
        .map(|(x, excess)| i64::try_from(&(x >> excess)).unwrap_or(0) as f64);
    im.atan2(re)
}
