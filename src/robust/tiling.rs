//! Bernstein subdivision of a cube of parameters, with or without a frequency (`proofs/robust.md`).

use malachite::base::num::arithmetic::traits::Pow;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};

use super::sweep::Next;
use crate::algebra::ring::{Ring, Scalar, fraction};
use crate::algebra::sparse::Sparse;
use crate::algebra::tensor::Tensor;
use crate::certificate::Tile;
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::MAX_BERNSTEIN_SIZE;
use crate::model::number::Number;

/// A box. Its last axis is the frequency.
pub struct Cell {
    tensor: Tensor,
    discriminant: Option<Tensor>,
    /// Along each axis it is one of 2^depth equal parts.
    indices: Vec<Integer>,
    pub depths: Vec<usize>,
}

/// `form` ascends in a frequency, which is `scale` times the last variable. Its coefficients have
/// `count` variables in [0, 1], each of which becomes t/(1 + t).
pub fn tensor(form: &[Sparse], count: usize, scale: &Rational) -> Work<Tensor> {
    let (n, (p, q)) = (form.len() - 1, fraction(scale));
    let degrees: Vec<usize> = (0..count)
        .map(|v| form.iter().map(|c| c.degree(v)).max().unwrap_or(0))
        .chain([n])
        .collect();
    if degrees.iter().fold(1usize, |size, degree| size.saturating_mul(degree + 1))
        > MAX_BERNSTEIN_SIZE
    {
        return Err(Stop::Limit(format!(
            "the family is not affine, and its degrees in the frequency and the parameters, each plus one, have a product over the limit of {MAX_BERNSTEIN_SIZE}"
        )));
    }
    let scaled = |(k, c): (usize, &Sparse)| {
        c.times(&Sparse::from_integer((&p).pow(k as u64) * (&q).pow((n - k) as u64)))
    };
    let whole =
        Sparse::from_coefficients(&form.iter().enumerate().map(scaled).collect::<Vec<_>>(), count);
    let mut tensor = Tensor::of(&whole, degrees);
    (0..count).for_each(|axis| tensor.shift(axis, false));
    Ok(tensor)
}

impl Cell {
    pub fn whole(tensor: Tensor, discriminant: Option<Tensor>) -> Self {
        let axes = tensor.degrees.len();
        Self { tensor, discriminant, indices: vec![Integer::zero(); axes], depths: vec![0; axes] }
    }

    pub fn half(&self, axis: usize, upper: bool) -> Self {
        let (mut indices, mut depths) = (self.indices.clone(), self.depths.clone());
        indices[axis] = (&indices[axis] << 1u32) + Integer::from(upper);
        depths[axis] += 1;
        let half = |tensor: &Tensor| tensor.clone().half(axis, upper);
        Self {
            tensor: half(&self.tensor),
            discriminant: self.discriminant.as_ref().map(half),
            indices,
            depths,
        }
    }

    fn parameters(&self, pick: impl Fn(Rational, Rational) -> Rational) -> Vec<Rational> {
        let side = |(index, depth): (&Integer, &usize)| {
            pick(Rational::from(index) >> *depth, Rational::from(index + Integer::one()) >> *depth)
        };
        self.indices.iter().zip(&self.depths).take(self.depths.len() - 1).map(side).collect()
    }

    pub fn centre(&self) -> Vec<Rational> {
        self.parameters(|low, high| (low + high) >> 1u32)
    }

    /// The simplest point, which finds a contact at a rational point or on a face.
    pub fn simplest(&self) -> Vec<Rational> {
        self.parameters(|low, high| Rational::simplest_rational_in_closed_interval(&low, &high))
    }

    /// A simple point near the box, and perhaps not in it.
    pub fn nearby(&self) -> Vec<Rational> {
        let reach = Rational::from(1) >> 4u32;
        self.parameters(|low, high| {
            Rational::simplest_rational_in_closed_interval(&(low - &reach), &(high + &reach))
        })
    }

    pub fn deepest(&self) -> usize {
        self.depths.iter().copied().max().unwrap_or(0)
    }

    fn leaf(&self) -> Option<Tile<Number>> {
        let has_one_sign = |tensor: &Tensor| tensor.separating_direction().is_some();
        let direction = self
            .tensor
            .separating_direction()
            .map(|d| Tile::Direction([d.real.into(), d.imaginary.into()]));
        direction.or_else(|| {
            self.discriminant.as_ref().is_some_and(has_one_sign).then_some(Tile::Regular)
        })
    }

    /// The two parts of a track have no common unit, so they are brought to a like size.
    fn widest(&self, first_axis: usize) -> Option<usize> {
        let values = &self.tensor.coefficients;
        let both = || values.iter().filter(|c| c.real != 0 && c.imaginary != 0);
        let total: i64 = both().map(|c| c.im().bits() as i64 - c.re().bits() as i64).sum();
        let axes = (first_axis..self.depths.len()).filter(|&axis| self.tensor.degrees[axis] > 0);
        self.tensor.widest(axes, &self.depths, total / both().count().max(1) as i64)
    }
}

/// The tiles that show there is no zero, unless a box is left or the search is stopped. Only the axes
/// from `first_axis` on are split.
pub fn tile(
    whole: Cell,
    first_axis: usize,
    mut on_open: impl FnMut(&Cell) -> Work<Next>,
    budget: &Budget,
) -> Work<Option<Vec<Tile<Number>>>> {
    let (mut pending, mut tiles, mut is_whole) = (vec![whole], Vec::new(), true);
    while let Some(cell) = pending.pop() {
        let values = &cell.tensor.coefficients;
        budget.fit(values.len() * (pending.len() + 1), values[0].bits())?;
        if let Some(leaf) = cell.leaf() {
            tiles.push(leaf);
            continue;
        }
        match (on_open(&cell)?, cell.widest(first_axis)) {
            (Next::Split, Some(axis)) => {
                tiles.push(Tile::Split(axis));
                pending.extend([true, false].map(|upper| cell.half(axis, upper)));
            }
            (Next::Leave, _) => is_whole = false,
            _ => return Ok(None),
        }
    }
    Ok(is_whole.then_some(tiles))
}

/// Gives up at this depth along an axis, or after this many splits.
pub fn attempt(
    whole: Cell,
    first_axis: usize,
    depth: usize,
    mut splits: usize,
    budget: &Budget,
) -> Work<Option<Vec<Tile<Number>>>> {
    let on_open = |cell: &Cell| {
        splits = splits.saturating_sub(1);
        Ok(if cell.deepest() < depth && splits > 0 { Next::Split } else { Next::Stop })
    };
    tile(whole, first_axis, on_open, budget)
}
