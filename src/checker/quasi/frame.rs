//! A function over one block of its parameters: models of its terms in a cell, and the three
//! tests that are made of them (`proofs/quasi.md`).

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::function::{
    Affine, Coefficient, Function, accumulate, centred, difference, extremes, product, real,
};
use super::ratio::{Ratio, Span, halves};
use super::scale::Scale;
use crate::checker::ball::Ball;
use crate::checker::{Checked, Rejection, require};

/// Beyond this t, a delayed term is only bounded in modulus.
const FARTHEST_PHASE: i64 = 512;

/// A term in variables that run from -1 to 1. The forms have only the parameters that move a shape.
struct Local {
    order: Vec<Ball>,
    delay: Option<Vec<Ball>>,
    twist: Ball,
    /// The index of each monomial, with its factor and a bound on that.
    coefficient: Vec<(usize, Ball, BigInt)>,
}

/// Within `rest` of the value plus each slope times its variable. The first variable is for t.
#[derive(Clone, Default)]
struct Model {
    value: Ball,
    slopes: Vec<Ball>,
    rest: BigInt,
}

pub struct Frame<'a> {
    function: &'a Function<'a>,
    scale: &'a Scale<'a>,
    block: Vec<Span>,
    orders: Vec<&'a Affine>,
    moving: Vec<usize>,
    /// The first is 1.
    monomials: Vec<Vec<u32>>,
    terms: Vec<Local>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Head,
    Tail,
}

fn recentred(coefficient: &Coefficient, halves: &[Span], scale: &Scale) -> Checked<Coefficient> {
    let mut whole = Coefficient::new();
    for (exponents, c) in coefficient {
        let mut term = Coefficient::from([(vec![0; halves.len()], c.clone())]);
        for v in (0..halves.len()).flat_map(|v| std::iter::repeat_n(v, exponents[v] as usize)) {
            for (mut exponents, c) in std::mem::take(&mut term) {
                for part in &halves[v] {
                    accumulate(
                        &mut term,
                        exponents.clone(),
                        product(&c, &real(part.clone())),
                        scale.meter,
                    )?;
                    exponents[v] += 1;
                }
            }
        }
        term.into_iter().try_for_each(|(e, c)| accumulate(&mut whole, e, c, scale.meter))?;
    }
    Ok(whole)
}

fn total(balls: &[Ball], size: impl Fn(&Ball) -> BigInt) -> BigInt {
    balls.iter().map(size).sum()
}

impl<'a> Frame<'a> {
    pub fn new(function: &'a Function, block: &[Span], scale: &'a Scale) -> Checked<Self> {
        require!(block.len() == function.count, "there is not one interval for each parameter");
        for end in block.iter().flatten() {
            end.clone().paid(scale.meter)?;
        }
        let moves = |v: &usize| {
            function
                .terms
                .keys()
                .any(|shape| !shape.order[v + 1].is_zero() || !shape.delay[v + 1].is_zero())
        };
        let moving = (0..block.len()).filter(moves).collect();
        let mut frame = Self {
            function,
            scale,
            block: block.to_vec(),
            orders: function.orders(),
            moving,
            monomials: vec![vec![0; block.len()]],
            terms: Vec::new(),
        };
        let (halves, mut indices) = (
            block.iter().map(halves).collect::<Vec<_>>(),
            BTreeMap::from([(vec![0; block.len()], 0)]),
        );
        let mut held = 0;
        for (shape, coefficient) in &function.terms {
            let mut balls = Vec::new();
            for (exponents, c) in recentred(coefficient, &halves, scale)? {
                let index = *indices.entry(exponents.clone()).or_insert_with(|| {
                    frame.monomials.push(exponents);
                    frame.monomials.len() - 1
                });
                let ball = scale.complex(&c);
                let [_, bound] = ball.modulus();
                held += (u128::from(bound.bits()) / 64 + 8) * (block.len() as u128 + 4);
                balls.push((index, ball, bound));
            }
            scale.meter.afford(0, held)?;
            frame.terms.push(Local {
                order: frame.form(&shape.order)?,
                delay: shape.is_delayed().then(|| frame.form(&shape.delay)).transpose()?,
                twist: scale.of(&shape.twist),
                coefficient: balls,
            });
        }
        Ok(frame)
    }

    fn form(&self, form: &Affine) -> Checked<Vec<Ball>> {
        let moved = centred(form, &self.block, self.scale.meter)?;
        Ok([0]
            .into_iter()
            .chain(self.moving.iter().map(|v| v + 1))
            .map(|k| self.scale.of(&moved[k]))
            .collect())
    }

    pub fn order(&self, index: usize) -> Checked<&'a Affine> {
        self.orders
            .get(index)
            .copied()
            .ok_or_else(|| Rejection::new("an order's index is out of range"))
    }

    /// For each monomial, the model of its factor.
    fn sums<'b>(
        &self,
        models: impl IntoIterator<Item = (&'b Local, Model)>,
    ) -> Checked<Vec<Model>> {
        let (scale, slopes) = (self.scale, vec![Ball::default(); self.moving.len() + 1]);
        scale.pay((self.monomials.len() * slopes.len()) as u128)?;
        let mut sums = vec![Model { slopes, ..Model::default() }; self.monomials.len()];
        for (term, model) in models {
            for (index, c, bound) in &term.coefficient {
                scale.pay(
                    (model.slopes.len() as u128 + 2)
                        * u128::from(bound.bits() / u64::from(scale.bits) + 1),
                )?;
                let sum = &mut sums[*index];
                let parts = [&mut sum.value].into_iter().chain(&mut sum.slopes);
                for (part, own) in parts.zip([&model.value].into_iter().chain(&model.slopes)) {
                    *part = scale.times(c, own).plus(part);
                }
                sum.rest += scale.bound(bound, &model.rest);
            }
        }
        Ok(sums)
    }

    /// Whether the real part is positive all over the cell.
    fn is_positive(&self, sums: Vec<Model>) -> Checked<bool> {
        let mut all: BTreeMap<Vec<u32>, Model> = self.monomials.iter().cloned().zip(sums).collect();
        let (count, spread) =
            (self.block.len(), |sum: &Model| total(&sum.slopes, Ball::width) + &sum.rest);
        let alone = |v: usize| (0..count).map(|own| u32::from(own == v)).collect::<Vec<_>>();
        // A parameter in which the real part is monotonic goes to its worst end.
        for v in (0..count).chain(0..count).filter(|v| !self.moving.contains(v)) {
            self.scale.pay((all.len() * (self.moving.len() + 2)) as u128)?;
            let Some(own) = all.get(&alone(v)).map(|sum| sum.value.clone()) else { continue };
            let slope: BigInt = all
                .iter()
                .filter(|(e, _)| e[v] > 0)
                .map(|(e, sum)| (sum.value.width() + spread(sum)) * e[v])
                .sum();
            if own.centre.re.abs() - &own.radius <= slope - own.width() {
                continue;
            }
            for (mut exponents, sum) in std::mem::take(&mut all) {
                let is_negative = std::mem::take(&mut exponents[v]) % 2 == 1 && own.sign() > 0;
                let slopes = vec![Ball::default(); sum.slopes.len()];
                let target = all.entry(exponents).or_insert(Model { slopes, ..Model::default() });
                for (part, more) in [&mut target.value]
                    .into_iter()
                    .chain(&mut target.slopes)
                    .zip([sum.value].into_iter().chain(sum.slopes))
                {
                    *part = if is_negative { more.negated() } else { more }.plus(part);
                }
                target.rest += sum.rest;
            }
        }
        let Model { value, mut slopes, rest } = all.remove(&vec![0; count]).unwrap_or_default();
        let mut least = value.centre.re - value.radius - rest;
        for (exponents, sum) in all {
            least -= spread(&sum);
            match self.moving.iter().position(|&v| exponents == alone(v)) {
                Some(slot) => slopes[slot + 1] = sum.value.plus(&slopes[slot + 1]),
                None => least -= sum.value.width(),
            }
        }
        Ok(least > total(&slopes, Ball::width))
    }

    /// The terms over |s|^reference and times e^(-i·direction), at ln s = t + h·x + i·angle. If
    /// `is_round`, x is complex. Otherwise it is real, and a delay needs the angle π/2.
    fn models(
        &self,
        reference: &Affine,
        [t, h]: &Span,
        [angle, direction]: [&Ball; 2],
        is_round: bool,
    ) -> Checked<Vec<Model>> {
        let (scale, reference) = (self.scale, self.form(reference)?);
        let has_phase = t + h <= Ratio::whole(FARTHEST_PHASE)
            && self.terms.iter().any(|term| term.delay.is_some());
        let (t, h) = (scale.of(t), scale.of(h));
        let (s, farthest) = match has_phase {
            true => (
                scale.exp(&angle.clone().turned().plus(&t))?,
                scale.exp(&t.clone().plus(&h))?.size(),
            ),
            false => Default::default(),
        };
        let model = |term: &Local| {
            scale.pay(16 * reference.len() as u128)?;
            let growth: Vec<Ball> =
                term.order.iter().zip(&reference).map(|(a, b)| a.clone().minus(b)).collect();
            let (moved, half) = (total(&growth[1..], Ball::size), h.size());
            let level = |at: Ball| {
                let middle = scale.times(&growth[0], &at);
                middle.centre.re + middle.radius + scale.bound(&moved, &at.size())
            };
            let mut top = level(t.clone().plus(&h)).max(level(t.clone().minus(&h)));
            // The exponent at the middle, and then its slope in each parameter.
            let mut exponent: Vec<Ball> = growth
                .iter()
                .zip(&term.order)
                .map(|(own, order)| scale.times(order, angle).turned().plus(&scale.times(own, &t)))
                .collect();
            let (mut rate, mut bend) = (growth[0].clone(), scale.bound(&moved, &half));
            if let Some(delay) = &term.delay {
                for (part, own) in exponent.iter_mut().zip(delay) {
                    *part = scale.times(own, &s).negated().plus(part);
                }
                rate = rate.minus(&scale.times(&delay[0], &s));
                let reach =
                    scale.bound(&delay[0].size(), &half) / 2 + 1 + total(&delay[1..], Ball::size);
                bend += scale.bound(&scale.bound(&farthest, &half), &reach);
            }
            let turned = scale.times(&term.twist, angle).minus(direction).turned();
            let middle = std::mem::replace(&mut exponent[0], scale.times(&rate, &h)).plus(&turned);
            let change = total(&exponent, Ball::size) + &bend;
            let is_wide =
                term.delay.is_some() && !has_phase || 10 * &change > BigInt::from(13) << scale.bits;
            if is_round {
                require!(has_phase || term.delay.is_none(), "a root is too far out");
                top = &middle.centre.re + &middle.radius + &change;
            }
            let peak = scale.exp(&Ball::exact(top.into()))?.size();
            if is_wide {
                return Ok(Model { rest: peak, ..Model::default() });
            }
            let value = scale.exp(&middle)?;
            let rest = scale.bound(&peak, &(scale.bound(&change, &change) / 2 + 1 + bend));
            Ok(Model {
                slopes: exponent.iter().map(|slope| scale.times(&value, slope)).collect(),
                value,
                rest,
            })
        };
        self.sums(self.terms.iter().zip(self.terms.iter().map(model).collect::<Checked<Vec<_>>>()?))
    }

    /// Whether the values on the upper edge, for t in the span, all lie on the direction's side of zero.
    pub fn is_apart(&self, reference: &Affine, span: &Span, direction: &Ball) -> Checked<bool> {
        self.is_positive(self.models(
            reference,
            &halves(span),
            [&self.scale.edge, direction],
            false,
        )?)
    }

    /// Whether, by Rouché's theorem, each member has a root s with ln s within h of t + i·angle.
    pub fn has_root(&self, reference: &Affine, disc: &Span, angle: &Ball) -> Checked<bool> {
        let sums = self.models(reference, disc, [angle, &Ball::default()], true)?;
        let most = |ball: &Ball| ball.modulus()[1].clone();
        let all: BigInt =
            sums.iter().map(|sum| most(&sum.value) + total(&sum.slopes, most) + &sum.rest).sum();
        let [least, own] = sums[0].slopes[0].modulus();
        Ok(least > all - own)
    }

    /// Whether the function over s^reference lies on the direction's side of zero, at every s beyond
    /// t that has an argument of at most θ in size and no exponential above 1 in modulus.
    pub fn dominates(
        &self,
        reference: &Affine,
        end: End,
        t: &Ratio,
        direction: &Ball,
    ) -> Checked<bool> {
        let (scale, mut models) = (self.scale, Vec::new());
        for (shape, term) in self.function.terms.keys().zip(&self.terms) {
            let [low, high] =
                extremes(&difference(&shape.order, reference), &self.block, scale.meter)?;
            if term.delay.is_none() {
                let turned = |by: Ball| {
                    let angle = scale.times(&term.twist, &scale.edge).minus(direction).plus(&by);
                    Checked::Ok((
                        term,
                        Model { value: scale.exp(&angle.turned())?, ..Model::default() },
                    ))
                };
                let fan = low.abs().max(high.abs());
                if fan.is_zero() {
                    models.push(turned(Ball::default())?);
                    continue;
                }
                // A term that stays on the direction's side only helps, whatever its size.
                let fan = scale.times(&scale.of(&fan), &scale.edge);
                if scale.pi.times_ratio(1, 2).minus(&fan).sign() > 0
                    && self.is_positive(self.sums([turned(fan.clone())?])?)?
                    && self.is_positive(self.sums([turned(fan.negated())?])?)?
                {
                    continue;
                }
            }
            if if end == End::Head { low.sign() < 0 } else { high.sign() > 0 } {
                return Ok(false);
            }
            let rest = scale.exp(&scale.of(&(&low * t).max(&high * t)))?.size();
            models.push((term, Model { rest, ..Model::default() }));
        }
        self.is_positive(self.sums(models)?)
    }
}

/// Of a function without parameters, at s = i·e^t.
pub fn value(function: &Function, t: &Ball, scale: &Scale) -> Checked<Ball> {
    let logarithm = scale.edge.clone().turned().plus(t);
    let is_delayed = function.scalars().any(|(shape, _)| shape.is_delayed());
    let s = if is_delayed { scale.exp(&logarithm)? } else { Ball::exact(Zero::zero()) };
    function.scalars().try_fold(Ball::default(), |sum, (shape, c)| {
        let [order, delay] = [&shape.order[0], &shape.delay[0]].map(|x| scale.of(x));
        let exponent = scale.times(&order, &logarithm).minus(&scale.times(&delay, &s));
        Ok(sum.plus(&scale.times(&scale.complex(c), &scale.exp(&exponent)?)))
    })
}
