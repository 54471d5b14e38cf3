//! The answer to `map`.

use std::time::Duration;

use malachite::Rational;

use super::proof::Unchecked;
use super::real::Real;
use super::subject::Subject;
use crate::algebra::sparse::Sparse;
use crate::certificate::{CountVerdict, Roots};

/// The result of `map` for a polynomial.
#[derive(Clone, Debug)]
pub struct Map {
    pub(crate) subject: Subject,
    pub(crate) boundaries: Vec<Sparse>,
    /// From left to right.
    pub(crate) strips: Vec<Strip>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) certificate: Unchecked,
}

/// An open interval of the first parameter, over which no curves meet.
#[derive(Clone, Debug)]
pub struct Strip {
    pub from: Option<Real>,
    pub to: Option<Real>,
    pub sample: Rational,
    /// From the bottom up. Cell k lies between curves k - 1 and k.
    pub curves: Vec<Curve>,
    pub cells: Vec<Cell>,
}

/// A real root of a boundary in the second parameter, counted from the bottom and from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Curve {
    pub boundary: usize,
    pub root: usize,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub sample: Rational,
    pub roots: Roots,
    pub verdict: CountVerdict,
}

impl Strip {
    /// The curves below and above a cell.
    pub fn around(&self, cell: usize) -> [Option<Curve>; 2] {
        [cell.checked_sub(1).map(|below| self.curves[below]), self.curves.get(cell).copied()]
    }
}
