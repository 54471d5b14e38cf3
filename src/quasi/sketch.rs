//! A function's values in plain floats, for guesses and drawings. Nothing here is proved.

use num_complex::Complex64;

use super::ball::float;
use crate::algebra::quasi::Function;

#[derive(Clone)]
struct Term {
    coefficient: Vec<(Complex64, Vec<u32>)>,
    order: Vec<f64>,
    delay: Vec<f64>,
}

#[derive(Clone)]
pub struct Sketch(Vec<Term>);

/// Each is divided by e^`level`.
pub struct Sample {
    pub value: Complex64,
    /// By ln s.
    pub slope: Complex64,
    pub level: f64,
}

impl Sketch {
    pub fn new(function: &Function) -> Self {
        let term = |(shape, coefficient): (
            &crate::algebra::quasi::Shape,
            &crate::algebra::quasi::Coefficient,
        )| Term {
            coefficient: coefficient
                .iter()
                .map(|(e, c)| (Complex64::new(float(&c.real), float(&c.imaginary)), e.clone()))
                .collect(),
            order: shape.order.iter().map(float).collect(),
            delay: shape.delay.iter().map(float).collect(),
        };
        Self(function.terms.iter().map(term).collect())
    }

    pub fn at(&self, logarithm: Complex64, member: &[f64]) -> Sample {
        let affine = |form: &[f64]| {
            form[0] + form[1..].iter().zip(member).map(|(factor, x)| factor * x).sum::<f64>()
        };
        let s = logarithm.exp();
        let parts = |term: &Term| {
            let monomial = |(c, exponents): &(Complex64, Vec<u32>)| {
                c * exponents.iter().zip(member).map(|(&e, x)| x.powi(e as i32)).product::<f64>()
            };
            let (order, delay) = (affine(&term.order), affine(&term.delay));
            let lag = if delay == 0.0 { Complex64::ZERO } else { delay * s };
            (
                term.coefficient.iter().map(monomial).sum::<Complex64>().ln() + order * logarithm
                    - lag,
                order - lag,
            )
        };
        let all: Vec<(Complex64, Complex64)> =
            self.0.iter().map(parts).filter(|(own, _)| own.re > f64::NEG_INFINITY).collect();
        let level = all.iter().map(|(own, _)| own.re).fold(f64::MIN, f64::max);
        let terms = all.iter().map(|(own, rate)| ((own - level).exp(), rate));
        terms.fold(
            Sample { value: Complex64::ZERO, slope: Complex64::ZERO, level },
            |sum, (own, rate)| Sample {
                value: sum.value + own,
                slope: sum.slope + own * rate,
                level,
            },
        )
    }

    /// This over the other, at the frequency e^t.
    pub fn over(&self, other: &Self, t: f64, member: &[f64]) -> Complex64 {
        let [top, bottom] = [self, other]
            .map(|side| side.at(Complex64::new(t, std::f64::consts::FRAC_PI_2), member));
        top.value.fdiv(bottom.value) * (top.level - bottom.level).exp()
    }

    /// Logarithms of roots whose argument is below the edge in size, the farthest from it first.
    pub fn roots_outside(
        &self,
        [low, high]: [f64; 2],
        edge: f64,
        member: &[f64],
    ) -> Vec<Complex64> {
        let newton = |mut z: Complex64| {
            for _ in 0..30 {
                let Sample { value, slope, .. } = self.at(z, member);
                let step = value.fdiv(slope);
                z -= step / (2.0 * step.norm()).max(1.0);
                if step.norm() < 1e-12 || z.im.abs() > edge + 0.5 {
                    return Some(z).filter(|z| z.im.abs() < edge);
                }
            }
            None
        };
        let mut roots: Vec<Complex64> = Vec::new();
        for angle in [0.0, 0.97 * edge, -0.97 * edge] {
            let grid: Vec<Complex64> = (0..=160)
                .map(|k| Complex64::new(low + (high - low) * f64::from(k) / 160.0, angle))
                .collect();
            let sizes: Vec<f64> = grid.iter().map(|z| self.at(*z, member).value.norm()).collect();
            let dips = (1..160).filter(|&k| sizes[k] < sizes[k - 1] && sizes[k] <= sizes[k + 1]);
            roots.extend(dips.take(12).filter_map(|k| newton(grid[k])));
        }
        roots.sort_by(|a, b| a.im.abs().total_cmp(&b.im.abs()));
        roots.dedup_by(|a, b| (a.re - b.re).abs() < 1e-9);
        roots
    }
}
