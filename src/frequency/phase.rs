//! The least and the greatest phase of a value set that holds neither zero nor infinity.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::near;
use super::slice::{Slice, written};
use crate::algebra::dense::Poly;
use crate::algebra::real::roots_within;
use crate::algebra::ring::{Ring, Scalar, fraction};
use crate::algebra::tensor::{cross, dot};
use crate::certificate::{Bounds, Ray};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::number::{Number, complex};
use crate::model::real::{Digits, Real};

pub struct Extreme {
    pub value: Real,
    pub bounds: Bounds<Number>,
    pub ray: Ray<Number>,
    /// The checker needs this many.
    pub bits: u64,
}

struct Candidate {
    degrees: Rational,
    /// N·conj(D).
    vector: GaussianInteger,
    coordinates: Vec<Rational>,
}

fn degrees(vector: &GaussianInteger, bits: u64) -> Rational {
    near::degrees(&vector.re().into(), &vector.im().into(), bits)
}

impl Slice<'_> {
    /// The ends of each edge, and the points within it where the phase is stationary. Each side
    /// stays within a half-turn of its value at the origin, which makes the phase continuous.
    fn candidates(&self, bits: u64, budget: &Budget) -> Work<Vec<Candidate>> {
        let (origin, mut found) = (self.at(&Vec::new()), Vec::new());
        let start = degrees(&origin[0].times(&origin[1].conj()), bits);
        for [from, to] in &self.transfer.edges {
            let (a, b) = (self.at(from), self.at(to));
            let square = |k: usize| {
                Poly::new(vec![
                    a[k].norm(),
                    dot(&a[k], &(&b[k] - &a[k])) << 1u32,
                    (&b[k] - &a[k]).norm(),
                ])
            };
            let slope = square(1)
                .scaled(&cross(&a[0], &b[0]))
                .minus(&square(0).scaled(&cross(&a[1], &b[1])));
            let mut shares = vec![Rational::from(0), 1.into()];
            for (_, mut root) in roots_within(&[slope], &0.into(), Some(&1.into()), budget)? {
                // A side that passes close by zero turns quickly.
                let sharpness: u64 = (0..2).map(|k| (&b[k] - &a[k]).bits()).sum();
                root.refine_to_width(&near::tiny(bits + 2 * sharpness.min(4 * bits)), budget)?;
                shares.push(root.lower);
            }
            for share in shares {
                let (p, q) = fraction(&share);
                let pair = [0, 1].map(|k| {
                    a[k].map_parts(|part| part * (&q - &p)) + b[k].map_parts(|part| part * &p)
                });
                let (vector, turns) = (
                    pair[0].times(&pair[1].conj()),
                    [0, 1].map(|k| degrees(&pair[k].times(&origin[k].conj()), 16)),
                );
                let (own, rough) = (degrees(&vector, bits), &start + &turns[0] - &turns[1]);
                let turn = [-360, 360]
                    .map(Rational::from)
                    .into_iter()
                    .find(|turn| (&rough - &own) / turn > 0.5)
                    .unwrap_or_default();
                let coordinate = |k: usize| {
                    Rational::from(u8::from(from.contains(&k))) * (Rational::from(1) - &share)
                        + Rational::from(u8::from(to.contains(&k))) * &share
                };
                found.push(Candidate {
                    degrees: own + turn,
                    vector,
                    coordinates: (0..self.transfer.family.body.count).map(coordinate).collect(),
                });
            }
        }
        Ok(found)
    }

    /// The least, and then the greatest.
    pub fn phases(&self, digits: Digits, budget: &Budget) -> Work<[Extreme; 2]> {
        let wanted = near::bits_for(digits.enclosure);
        let mut all = self.candidates(wanted + 32, budget)?;
        all.sort_by(|a, b| a.degrees.cmp(&b.degrees));
        let extreme = |Candidate { degrees, vector, coordinates }: &Candidate, side: i8| {
            let bits = wanted + (8 - near::exponent(degrees).min(0)) as u64;
            let turned =
                vector.times(&GaussianInteger::from_parts(Integer::one() << bits, side.into()));
            let excess = turned.bits().saturating_sub(bits + 16);
            let direction = turned.map_parts(|part| part >> excess);
            let forms = self.sides[0]
                .iter()
                .zip(self.less(&GaussianInteger::zero(), &direction))
                .map(|(n, rest)| vec![n.clone(), rest])
                .collect();
            let sweep = self
                .transfer
                .sweep(forms, 8 * bits as usize, budget)?
                .ok_or_else(|| Stop::Undecided("the extreme phase was not found".to_owned()))?;
            let [lower, upper] = [-1, 1].map(|side| {
                near::beside(&(degrees + (Rational::from(side) >> (bits - 7))), side, bits + 8)
            });
            let bounds = [&lower, &upper].map(|end| Number(end.clone()));
            // A phase on the real axis is shown as that, and not as a tiny number beside it.
            let value =
                if vector.imaginary == 0 { near::shortened(degrees, 16) } else { lower.clone() };
            let value = Real {
                upper: if vector.imaginary == 0 && value == 0 { value.clone() } else { upper },
                lower: if value == 0 { value } else { lower },
                polynomial: None,
                digits: digits.enclosure,
            };
            Ok::<_, Stop>(Extreme {
                value,
                bounds,
                ray: Ray { direction: complex(&direction), sweep, member: written(coordinates) },
                bits: bits + 32,
            })
        };
        Ok([extreme(&all[0], -1)?, extreme(&all[all.len() - 1], 1)?])
    }
}
