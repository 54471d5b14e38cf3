//! Baab's Nyquist margin: where the line w = g₀ + t·(-1 - g₀) from the nominal value through -1
//! meets the boundary of the value set.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::rounding_modes::RoundingMode;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::axis::Band;
use super::crossovers::Roots;
use super::near;
use super::slice::{Affine, Slice, at_vertex, on_axis};
use crate::algebra::dense::Poly;
use crate::algebra::real::Root;
use crate::algebra::ring::{Ring, Scalar, fraction};
use crate::certificate::{Bounds, CriticalLine, Membership};
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;
use crate::model::real::{Digits, Real};

pub struct Critical {
    pub margin: Real,
    /// The margin times the distance from the nominal value to -1.
    pub radius: Real,
    pub bounds: Bounds<Number>,
    pub proof: CriticalLine<Number>,
}

impl Slice<'_> {
    /// For each edge: a polynomial in t that is zero where the edge meets the line, and one that is
    /// not positive if it does so at such a root.
    fn crossings(&self, line: &[Affine; 2]) -> (Vec<Poly<Integer>>, Vec<Poly<Integer>>) {
        let on_edge = |edge: &[Vec<usize>; 2]| {
            let [a, b] = edge.each_ref().map(|vertex| {
                Poly::new(line.iter().map(|value| at_vertex(value, vertex)).collect())
            });
            let product = a.map(|_, c| c.conj()).times(&b);
            (
                Some(product.imaginary_part())
                    .filter(|turning| !turning.is_zero())
                    .unwrap_or(product.real_part()),
                product.real_part(),
            )
        };
        self.transfer.edges.iter().map(on_edge).unzip()
    }

    /// `None` if the nominal value is infinite or -1, or if the ray never leaves the value set.
    pub fn critical(
        &self,
        point: &Band,
        digits: Digits,
        budget: &Budget,
    ) -> Work<Option<Critical>> {
        let [n, d] = self.transfer.nominal().map(|side| on_axis(&side, point, budget));
        let (n, d) = (n?.remove(0), d?.remove(0));
        let line = [self.less(&d, &n), self.less(&GaussianInteger::zero(), &-(&n + &d))];
        let (guardians, inner_products) = self.crossings(&line);
        if d.is_zero() || (&n + &d).is_zero() || guardians.iter().any(Poly::is_zero) {
            return Ok(None);
        }

        // Cell k is piece 2k, and point k is piece 2k + 1.
        let (mut roots, bits) =
            (Roots::of(&guardians, None, budget)?, near::bits_for(digits.algebraic));
        let (mut inside, mut critical) = (vec![false; 2 * roots.line.points.len() + 1], 0);
        for k in 0..roots.line.points.len() {
            let edges: Vec<usize> =
                (0..guardians.len()).filter(|&edge| roots.is_root_of(k, edge)).collect();
            let t = &mut roots.line.points[k].1;
            for edge in edges {
                inside[2 * k + 1] |= t.sign_of(&inner_products[edge], budget)? <= 0;
            }
            let order = t.compare(&mut Root::rational(1.into()), budget)?;
            critical += usize::from(order.is_le()) + usize::from(order.is_lt());
        }
        let mut cells = Vec::new();
        let is_member = |sample: &Rational| {
            let (p, q) = fraction(sample);
            self.transfer.membership(
                &line[0]
                    .iter()
                    .zip(&line[1])
                    .map(|(a, b)| a.map_parts(|part| part * &q) + b.map_parts(|part| part * &p))
                    .collect(),
                budget,
            )
        };
        let samples = roots.line.samples();
        for (k, sample) in samples.iter().enumerate() {
            cells.push(is_member(sample)?);
            if matches!(cells[k], Membership::Member(_)) {
                inside
                    .iter_mut()
                    .take(2 * k + 2)
                    .skip((2 * k).saturating_sub(1))
                    .for_each(|piece| *piece = true);
            }
        }

        let (is_inside, differs) =
            (inside[critical], |piece: &usize| inside[*piece] != inside[critical]);
        let beyond =
            (critical..inside.len()).find(differs).map(|piece| ((piece - 1) / 2, is_inside));
        let before = (0..critical)
            .rev()
            .find(differs)
            .map(|piece| (piece / 2, !is_inside))
            .filter(|(k, _)| !is_inside || roots.line.points[*k].1.lower > 0);
        let mut margins = Vec::new();
        for (k, is_direct) in beyond.into_iter().chain(before) {
            let t = &mut roots.line.points[k].1;
            t.refine_to_width(&near::tiny(bits + 8), budget)?;
            let mut margin = if is_direct {
                t.clone()
            } else {
                t.clone().ratio(&Poly::small(&[2, -1]), &Poly::small(&[1]), budget)?
            };
            margin.refine_to_relative_width(&near::tiny(bits + 16), budget)?;
            margins.push(margin);
        }
        let Some(mut margin) =
            margins.into_iter().min_by_key(|margin| (&margin.lower - Rational::from(1)).abs())
        else {
            return Ok(None);
        };
        let reach = (&margin.lower).abs().max(1.into()) >> bits;
        let distance = near::root(
            &Rational::from_integers((&n + &d).norm(), d.norm()),
            RoundingMode::Nearest,
            bits + 16,
        );
        Ok(Some(Critical {
            bounds: [
                near::beside(&(&margin.lower - &reach), -1, bits),
                near::beside(&(&margin.upper + reach), 1, bits),
            ]
            .map(Number),
            radius: near::enclosed(&(&margin.lower * distance), digits.enclosure),
            margin: Real::algebraic(&mut margin, digits, budget)?,
            proof: CriticalLine {
                crossings: crate::certificate::Factored {
                    samples: samples.into_iter().map(Number).collect(),
                    ..roots.to_proof()
                },
                cells,
            },
        }))
    }
}
