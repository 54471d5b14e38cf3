//! The values of all members at one frequency, and their gains over a band.

use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use super::axis::Band;
use super::gain;
use super::transfer::{List, Transfer};
use crate::algebra::print::ratio;
use crate::algebra::ring::{Ring, Scalar, fraction};
use crate::certificate::{self, Envelope, GainsProof, Membership, Stretch};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::loops::Gains;
use crate::model::number::Number;
use crate::model::real::Digits;
use crate::model::system::integers_over;
use crate::robust::body::Vertex;
use crate::robust::polygon::Polygon;
use crate::robust::sweep::{Reach, Sweep};
use crate::robust::values::{Form, Span, Values};

/// The nested cuts, and all cuts, that are spent on keeping a side from zero.
const PATIENCE: [usize; 2] = [256, 4096];

/// At the origin of the body, and then the change with each coordinate.
pub type Affine = Vec<GaussianInteger>;

/// N and D at one frequency, with a positive factor.
pub struct Slice<'a> {
    pub transfer: &'a Transfer,
    pub sides: [Affine; 2],
}

pub fn on_axis(side: &List, band: &Band, budget: &Budget) -> Work<Form> {
    band.restrict(
        side.iter()
            .enumerate()
            .map(|(k, c)| GaussianInteger::from_integer(c.clone()).turned(k))
            .collect(),
        budget,
    )
}

pub fn at_vertex(value: &Affine, vertex: &Vertex) -> GaussianInteger {
    vertex.iter().fold(value[0].clone(), |sum, k| sum + &value[k + 1])
}

/// `None` at a pole.
pub fn quotient(top: &GaussianInteger, bottom: &GaussianInteger) -> Option<GaussianRational> {
    (!bottom.is_zero()).then(|| ratio(&top.times(&bottom.conj()), &bottom.norm()))
}

/// The numerators of a member's coordinates, and then their denominator.
pub fn written(coordinates: &[Rational]) -> Vec<Number> {
    let (numerators, denominator) = integers_over(coordinates);
    numerators.into_iter().chain([denominator]).map(Number::from).collect()
}

impl Transfer {
    /// The proof that no member's form is zero, unless it takes more than `depth` nested cuts.
    pub fn sweep(
        &self,
        forms: Vec<Form>,
        depth: usize,
        budget: &Budget,
    ) -> Work<Option<Vec<Stretch<Number>>>> {
        Sweep::new(Values(forms), &self.family.body, Reach::Closed, budget)?.attempt(
            vec![Span::whole()],
            depth,
            PATIENCE[1].max(8 * depth),
            budget,
        )
    }

    fn polygon(&self, value: &Affine) -> Polygon {
        Polygon::new(
            value,
            &self
                .family
                .body
                .shape
                .blocks()
                .iter()
                .map(|block| block.len() - 1)
                .collect::<Vec<_>>(),
        )
    }

    /// Whether the value of some member is zero.
    pub fn membership(&self, value: &Affine, budget: &Budget) -> Work<Membership<Number>> {
        let (polygon, origin) = (self.polygon(value), Vec::new());
        let Some(mean) =
            value[0].is_zero().then(|| vec![(&origin, 1.into())]).or_else(|| polygon.zero())
        else {
            // The direction towards the nearest value has them all on its positive side.
            return Ok(Membership::Apart(vec![Stretch {
                to: None,
                direction: vec![crate::model::number::complex(&polygon.towards())],
                projection: None,
            }]));
        };
        let coordinate = |k: usize| {
            mean.iter().filter(|(vertex, _)| vertex.contains(&k)).map(|(_, weight)| weight).sum()
        };
        budget.poll().map(|()| {
            Membership::Member(written(
                &(0..self.family.body.count).map(coordinate).collect::<Vec<_>>(),
            ))
        })
    }

    /// The greatest gain of the function and of its reciprocal, for those of the `sides` 0 and 1.
    pub fn gains(
        &self,
        band: &Band,
        sides: &[usize],
        digits: Digits,
        budget: &Budget,
    ) -> Work<(Gains, certificate::Gains<Number>, GainsProof<Number>)> {
        let (mut values, mut bounds, mut proofs) = ([None, None], [None, None], [None, None]);
        for &side in sides {
            let forms = self
                .generators
                .iter()
                .map(|pair| on_axis(&pair[1 - side], band, budget))
                .collect::<Work<Vec<_>>>()?;
            let sweep = match band
                .is_point()
                .then(|| self.membership(&forms.concat(), budget))
                .transpose()?
            {
                None => self.sweep(forms, PATIENCE[0], budget)?,
                Some(Membership::Apart(sweep)) => Some(sweep),
                Some(Membership::Member(member)) => {
                    proofs[side] = Some(Envelope::Pole { member });
                    None
                }
            };
            if let Some(sweep) = sweep {
                let gain = gain::greatest(self, side, band, None, digits, budget)?;
                (values[side], bounds[side], proofs[side]) = (
                    Some(gain.value),
                    Some(gain.bounds),
                    Some(Envelope::Bounded { sweep, peak: gain.proof }),
                );
            }
        }
        let ([direct, reciprocal], [direct_proof, reciprocal_proof]) = (bounds, proofs);
        Ok((
            values,
            certificate::Gains { direct, reciprocal },
            GainsProof { direct: direct_proof, reciprocal: reciprocal_proof },
        ))
    }
}

impl<'a> Slice<'a> {
    pub fn new(transfer: &'a Transfer, point: &Band, budget: &Budget) -> Work<Self> {
        let side = |side: usize| {
            Ok::<_, Stop>(
                transfer
                    .generators
                    .iter()
                    .map(|pair| on_axis(&pair[side], point, budget))
                    .collect::<Work<Vec<_>>>()?
                    .concat(),
            )
        };
        Ok(Self { transfer, sides: [side(0)?, side(1)?] })
    }

    /// a·N - b·D, which is zero where the value is b/a.
    pub fn less(&self, a: &GaussianInteger, b: &GaussianInteger) -> Affine {
        self.sides[0].iter().zip(&self.sides[1]).map(|(n, d)| a * n - b * d).collect()
    }

    pub fn at(&self, vertex: &Vertex) -> [GaussianInteger; 2] {
        self.sides.each_ref().map(|side| at_vertex(side, vertex))
    }

    pub fn contains(&self, point: &GaussianRational, budget: &Budget) -> Work<Membership<Number>> {
        let (parts, scale) = integers_over([&point.real, &point.imaginary]);
        let value = self.less(
            &GaussianInteger::from_integer(scale),
            &GaussianInteger::from_parts(parts[0].clone(), parts[1].clone()),
        );
        let membership = self.transfer.membership(&value, budget)?;
        if let Membership::Member(member) = &membership {
            let weights = member
                .iter()
                .cycle()
                .skip(member.len() - 1)
                .map(|weight| GaussianInteger::from_integer(fraction(&weight.0).0));
            if self.sides[1]
                .iter()
                .zip(weights)
                .map(|(d, weight)| d * weight)
                .sum::<GaussianInteger>()
                .is_zero()
            {
                return Err(Stop::Undecided(
                    "a member is 0/0 at this frequency, which hides whether another has the value"
                        .to_owned(),
                ));
            }
        }
        Ok(membership)
    }

    /// For each edge, N and D at its start, middle and end.
    pub fn frame(&self) -> Vec<[[GaussianInteger; 2]; 3]> {
        let arc = |[from, to]: &[Vertex; 2]| {
            let (start, end) = (self.at(from), self.at(to));
            [start.clone(), [&start[0] + &end[0], &start[1] + &end[1]], end]
        };
        self.transfer.edges.iter().map(arc).collect()
    }

    /// The corners of the polygon that a side fills, counterclockwise, each over `scale`.
    pub fn corners(&self, side: usize, scale: &Integer) -> Vec<GaussianRational> {
        let sides = self.transfer.polygon(&self.sides[side]).sides;
        let turns = |k: &usize| {
            let (before, after) =
                (&sides[(k + sides.len() - 1) % sides.len()].step, &sides[*k].step);
            let turn = before.conj().times(after);
            turn.imaginary != 0 || turn.real < 0
        };
        let corners: Vec<_> =
            (0..sides.len()).filter(turns).map(|k| ratio(&sides[k].start, scale)).collect();
        if corners.is_empty() { vec![ratio(&self.sides[side][0], scale)] } else { corners }
    }
}
