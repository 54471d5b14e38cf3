//! That the value set of an affine track never holds zero: on each stretch of frequencies, a moving
//! direction has it on its positive side (`proofs/robust.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::body::{Shape, Vertex, whole};
use super::track::Track;
use crate::certificate::{Numeral, Stretch};
use crate::checker::number::{Gaussian, fraction, real};
use crate::checker::parametric::multi::Multi;
use crate::checker::poly::Poly;
use crate::checker::rejection::each_step;
use crate::checker::{Checked, Meter, problem, require};

/// Which points of the body are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Closed,
    /// Those of the body shrunk about its centre by any factor below 1.
    Open,
    /// Those of the body stretched about its centre by any factor.
    Unbounded,
}

/// The value at y is the first vector plus each yₖ times the vector k + 1.
pub struct Values {
    vectors: Vec<Poly>,
    degree: usize,
}

pub struct Extent<'a> {
    pub shape: &'a Shape,
    pub is_centred: bool,
    pub reach: Reach,
}

impl Values {
    pub fn of(track: &Track, count: usize, meter: &Meter) -> Checked<Self> {
        Self::of_form(&track.form(meter)?, count, meter)
    }

    pub fn of_form(form: &[Multi], count: usize, meter: &Meter) -> Checked<Self> {
        meter.charge(0, 8 * ((count + 1) * form.len()) as u128)?;
        let mut vectors = vec![vec![Gaussian::zero(); form.len()]; count + 1];
        for (power, coefficient) in form.iter().enumerate() {
            for (exponents, c) in coefficient.terms() {
                require!(exponents.iter().sum::<u32>() <= 1, "the family is not affine");
                vectors[exponents.len()][power] = c.clone();
            }
        }
        Ok(Self { vectors: vectors.into_iter().map(Poly::new).collect(), degree: form.len() - 1 })
    }

    /// With one coordinate, which runs along the edge.
    pub fn on_edge(&self, ends: &[Vertex; 2]) -> Self {
        let [from, to] = ends.each_ref().map(|end| {
            end.iter().fold(self.vectors[0].clone(), |sum, k| sum.plus(&self.vectors[k + 1]))
        });
        Self { vectors: vec![from.clone(), to.minus(from)], degree: self.degree }
    }

    pub fn sweep(
        &self,
        extent: &Extent,
        stretches: &[Stretch<Numeral>],
        meter: &Meter,
    ) -> Checked<()> {
        let mut from = whole(0);
        each_step(stretches, |Stretch { to, direction, projection }| {
            let to = to.as_ref().map_or(Ok((1.into(), 0.into())), fraction)?;
            require!(&from.0 * &to.1 < &to.0 * &from.1, "the frequencies do not increase");
            require!(!direction.is_empty(), "a direction is empty");
            let (n, along) =
                (self.degree + direction.len() - 1, Poly::read(direction)?.map(|_, c| c.conj()));
            // As u runs over [0, ∞], the quotient of these runs over the stretch.
            let span = [[&from.0, &to.0], [&from.1, &to.1]]
                .map(|pair| Poly::new(pair.map(|c| real(c.clone())).into()));
            let mut held = 0;
            let functional = |vector: &Poly| {
                let inner = along
                    .times(vector, meter)?
                    .map(|_, c| real(c.re.clone()))
                    .composed(n, &span, meter)?;
                held += inner.words();
                meter.afford(0, held).map(|()| inner)
            };
            let f = self.vectors.iter().map(functional).collect::<Checked<Vec<_>>>()?;
            let is_clear = match extent.shape {
                Shape::Blocks(sizes) => {
                    projection.is_none() && (0..=n).all(|j| clears_blocks(&f, j, sizes, extent))
                }
                Shape::Round(rays) => clears_ball(
                    &f,
                    n,
                    (rays.as_deref(), projection.as_deref()),
                    extent.reach,
                    meter,
                )?,
            };
            let twice_centre = f[1..]
                .iter()
                .filter(|_| extent.is_centred)
                .fold(f[0].clone().plus(&f[0]), Poly::plus);
            // The next stretch has the upper end, and 0 and ∞ are tracks of their own.
            let is_positive = !twice_centre.is_zero()
                && !twice_centre.coefficients().iter().any(|c| c.re.is_negative())
                && (from.0.is_zero() || !twice_centre.at(0).is_zero());
            require!(is_clear && is_positive, "the direction does not keep the values from zero");
            from = to;
            Ok(())
        })?;
        require!(from.1.is_zero(), "the stretches do not reach infinity");
        Ok(())
    }
}

/// Whether the coefficient of uʲ is positive all over a closed body. For the others, whether it is at
/// least a positive multiple of its value at the centre.
fn clears_blocks(f: &[Poly], j: usize, sizes: &[usize], extent: &Extent) -> bool {
    let (origin, mut slopes) = (f[0].at(j).re, f[1..].iter().map(|p| p.at(j).re));
    let twice_centre =
        2 * &origin + if extent.is_centred { slopes.clone().sum() } else { BigInt::zero() };
    let least = origin
        + sizes
            .iter()
            .map(|&size| slopes.by_ref().take(size).fold(BigInt::zero(), Ord::min))
            .sum::<BigInt>();
    match extent.reach {
        Reach::Closed => least.is_positive(),
        Reach::Open => !least.is_negative(),
        Reach::Unbounded => 2 * least >= twice_centre,
    }
}

type Cone<'a> = (Option<&'a [Vec<BigInt>]>, Option<&'a [Vec<Numeral>]>);

/// Whether f₀ exceeds the length of μ, where f·y ≥ μ·y for every y of the body.
fn clears_ball(f: &[Poly], n: usize, cone: Cone, reach: Reach, meter: &Meter) -> Checked<bool> {
    let combined = |row: &[Gaussian], list: &[Poly]| {
        row.iter()
            .zip(list)
            .try_fold(Poly::small(&[]), |sum, (c, p)| Checked::Ok(sum.plus(&p.scaled(c, meter)?)))
    };
    let (mut origin, mut reached, count) = (f[0].clone(), f[1..].to_vec(), f.len() - 1);
    match cone {
        (_, None) => {}
        (None, Some(_)) => return Ok(false),
        (Some(rays), Some(rows)) => {
            require!(
                rows.len() == count && rows.iter().all(|row| row.len() == count),
                "the projection is not square"
            );
            let entries = rows
                .iter()
                .flatten()
                .map(|entry| Ok([fraction(entry)?, whole(0)]))
                .collect::<Checked<_>>()?;
            let (entries, scale) = problem::with_denominator(entries, meter)?;
            let scale = real(scale);
            origin = origin.scaled(&scale, meter)?;
            reached =
                entries.chunks(count).map(|row| combined(row, &f[1..])).collect::<Checked<_>>()?;
            for ray in rays {
                let ray: Vec<Gaussian> = ray.iter().cloned().map(real).collect();
                let slack = combined(&ray, &f[1..])?
                    .scaled(&scale, meter)?
                    .minus(combined(&ray, &reached)?);
                if slack.coefficients().iter().any(|c| c.re.is_negative()) {
                    return Ok(false);
                }
            }
        }
    }
    let mut excess = origin.times(&origin, meter)?;
    for part in &reached {
        excess = excess.minus(part.times(part, meter)?);
    }
    Ok(match reach {
        Reach::Closed => (0..=2 * n).all(|j| excess.at(j).re.is_positive()),
        Reach::Open => !excess.coefficients().iter().any(|c| c.re.is_negative()),
        Reach::Unbounded => reached.iter().all(Poly::is_zero),
    })
}
