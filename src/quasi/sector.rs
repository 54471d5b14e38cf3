//! Commensurate orders: the roots of a polynomial in w = s^(1/q), placed against the sector
//! |arg w| ≤ θ/q (Matignon's criterion).
//!
//! Discs place the roots off the sector's edges. The q-th powers of the roots are those of a
//! polynomial in s, whose exact count on the boundary says how many lie on an edge of some sheet.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{Abs, Floor};
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use super::{Context, summands};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::print::ratio;
use crate::algebra::quasi::{Function, Shape};
use crate::algebra::ring::Ring;
use crate::certificate::Sector;
use crate::count::count_auto;
use crate::frequency::near;
use crate::locate;
use crate::model::answer::Part;
use crate::model::budget::{Budget, Work};
use crate::model::location::{Disc, Location};
use crate::model::number::{self, Number};
use crate::model::system::{cleared, common_denominator, integers_over};

/// Discs that still meet an edge at these digits are worth the polynomial in s.
const DIGITS_BEFORE_POWERS: u64 = 32;

/// s^lowest times a sum, over the delays, of polynomials in w.
pub struct Commensurate {
    root: u32,
    lowest: Rational,
    pub degree: usize,
    /// With the denominator of each.
    parts: Vec<(Rational, Poly<GaussianInteger>, Integer)>,
}

pub struct Placed {
    pub outside: usize,
    pub on_edge: usize,
    pub is_repeated: bool,
    pub proof: Sector<Number>,
    pub rest: Function,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Edge,
    OtherSheet,
    Clear,
    Unknown,
}

fn with_powers_as_roots(
    p: &Poly<GaussianInteger>,
    q: usize,
    budget: &Budget,
) -> Work<Vec<GaussianInteger>> {
    let (n, p) = (p.degree(), p.scaled(&p.lead().conj()));
    budget.fit(n * q, (n * q) as u64 * p.bits())?;
    let powers =
        std::iter::successors(Some(GaussianInteger::one()), |power| Some(power.times(&p.lead())));
    let monic: Vec<(usize, GaussianInteger)> = (1..=n)
        .zip(powers)
        .map(|(k, power)| (k, p.at(n - k).times(&power)))
        .filter(|(_, c)| !c.is_zero())
        .collect();
    // Newton's identities, from the coefficients to the power sums, and back from every q-th.
    let mut sums = vec![GaussianInteger::zero()];
    for j in 1..=n * q {
        budget.poll()?;
        let term = |(k, c): &(usize, GaussianInteger)| {
            c.times(&if *k == j { Ring::small(j as i64) } else { sums[j - k].clone() })
        };
        sums.push(
            monic
                .iter()
                .take_while(|(k, _)| *k <= j)
                .map(term)
                .fold(GaussianInteger::zero(), |sum, own| sum.minus(&own)),
        );
    }
    let mut raised = vec![GaussianInteger::one()];
    for j in 1..=n {
        budget.poll()?;
        let sum = (0..j).fold(GaussianInteger::zero(), |sum, k| {
            sum.minus(&raised[k].times(&sums[q * (j - k)]))
        });
        raised.push(sum.over(&Ring::small(j as i64)));
    }
    Ok(raised.into_iter().rev().collect())
}

impl Commensurate {
    /// Of a function without parameters or zero terms, if its degree in w is at most `most`.
    pub fn of(function: &Function, most: usize) -> Option<Self> {
        let lowest = function.orders().first()?[0].clone();
        let orders: Vec<Rational> =
            function.numbers().map(|(shape, _)| &shape.order[0] - &lowest).collect();
        let (powers, root) = integers_over(&orders);
        let degree = usize::try_from(powers.iter().max()?).ok().filter(|degree| *degree <= most)?;
        let mut lists = BTreeMap::<&Rational, Vec<GaussianRational>>::new();
        for ((shape, c), power) in function.numbers().zip(&powers) {
            lists.entry(&shape.delay[0]).or_insert_with(|| vec![0.into(); degree + 1])
                [usize::try_from(power).ok()?] = c.clone();
        }
        let part = |(delay, list): (&Rational, Vec<GaussianRational>)| {
            let common = common_denominator(&list);
            (delay.clone(), Poly::new(cleared(&list, &common)), common.into())
        };
        Some(Self {
            root: u32::try_from(&root).ok()?,
            lowest,
            degree,
            parts: lists.into_iter().map(part).collect(),
        })
    }

    fn place(&self, disc: &Disc, edge: &Rational, digits: u64) -> Place {
        let (GaussianRational { real, imaginary }, q) = (&disc.centre, Rational::from(self.root));
        let (size, bits) = (real.abs().max(imaginary.abs()), 4 * digits + 48);
        if size <= (&disc.radius << 4u32) {
            return Place::Unknown;
        }
        let (angle, pi) = (near::angle(real, imaginary, bits).abs() * &q, near::pi(bits));
        let reach = (&disc.radius / size + near::tiny(4 * digits)) * q * Rational::from(4);
        let turns = Rational::from(((&angle / &pi + Rational::from(1)) >> 1u32).floor());
        match ((&angle - ((&turns * &pi) << 1u32)).abs() - edge).abs() <= reach {
            _ if reach << 3u32 > pi - edge => Place::Unknown,
            true if turns == 0 => Place::Edge,
            true => Place::OtherSheet,
            false if angle < *edge => Place::Outside,
            false => Place::Clear,
        }
    }

    /// Splits off the factor that all the delays share, and counts its roots. `None` if it is constant.
    pub fn split(&self, context: &Context) -> Work<Option<Placed>> {
        let budget = context.budget;
        let first = self.parts[0].1.clone().primitive().0;
        let factor = self.parts[1..]
            .iter()
            .try_fold(first, |common, (_, p, _)| gcd(&common, p, budget).map(|own| own.0))?;
        if factor.degree() == 0 {
            return Ok(None);
        }
        let mut rest = Function::zero(0);
        for (delay, p, denominator) in &self.parts {
            for (power, c) in p
                .checked_over(&factor, budget)?
                .iter()
                .flat_map(|own| own.coefficients().iter().enumerate())
            {
                let order = &self.lowest + Rational::from_unsigneds(power as u64, self.root.into());
                rest.add(
                    Shape { delay: vec![delay.clone()], ..Shape::power(order, 0) },
                    [(Vec::new(), ratio(c, denominator))],
                );
            }
        }

        let (parts, found) = (
            [Part::new(factor.coefficients().to_vec(), Integer::one())],
            std::cell::RefCell::new((Vec::new(), 0)),
        );
        let shrink = |start: u64, on_edges: Option<usize>| {
            let is_enough = |location: &mut Location, digits: u64| {
                let places: Vec<Place> = location
                    .discs
                    .iter()
                    .map(|disc| self.place(disc, &context.edge, digits))
                    .collect();
                let having = |wanted: Place| {
                    location
                        .discs
                        .iter()
                        .zip(&places)
                        .filter(move |(_, place)| **place == wanted)
                        .map(|(disc, _)| disc)
                };
                let touching: usize = having(Place::Edge)
                    .chain(having(Place::OtherSheet))
                    .map(|disc| disc.multiplicity)
                    .sum();
                let on_edge: Vec<_> = having(Place::Edge)
                    .map(|disc| (disc.centre.clone(), disc.radius.clone()))
                    .collect();
                let is_settled = on_edges.map_or(digits >= DIGITS_BEFORE_POWERS, |wanted| {
                    touching == wanted && locate::are_apart(&on_edge)
                });
                let is_enough =
                    !places.contains(&Place::Unknown) && (on_edge.is_empty() || is_settled);
                found.replace((places, digits));
                is_enough
            };
            locate::shrink(&parts, &context.region, start, is_enough, budget)
        };
        let (mut location, mut powers) = (shrink(8, None)?, None);
        if found.borrow().0.contains(&Place::Edge) {
            let count = count_auto(
                &with_powers_as_roots(&factor, self.root as usize, budget)?,
                &context.region,
                budget,
            )?;
            location = shrink(DIGITS_BEFORE_POWERS, Some(count.roots.boundary))?;
            powers = found.borrow().0.contains(&Place::Edge).then_some(count.stages);
        }
        let ((places, digits), (claimed, inclusion), rest) =
            (found.take(), location.to_certificate(), rest.pruned());
        let having = |wanted: Place| {
            location
                .discs
                .iter()
                .zip(&places)
                .filter(move |(_, place)| **place == wanted)
                .map(|(disc, _)| disc.multiplicity)
        };
        let proof = Sector {
            root: self.root,
            polynomial: number::descending(&factor),
            rest: summands(&rest),
            discs: claimed.discs,
            factors: inclusion.factors.concat(),
            powers,
            bits: 4 * digits as u32 + 32,
        };
        let is_repeated = having(Place::Edge).any(|multiplicity| multiplicity > 1);
        Ok(Some(Placed {
            outside: having(Place::Outside).sum(),
            on_edge: having(Place::Edge).sum(),
            is_repeated,
            proof,
            rest,
        }))
    }
}
