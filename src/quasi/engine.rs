//! The tests of one cell, each in binary64 first and at a higher precision where rounding is the obstacle.

use std::f64::consts::PI;
use std::sync::OnceLock;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use num_complex::Complex64;

use super::ball::{Ball, Complex, Long, Middle, float};
use super::frame::{End, Frame, Model, Models};
use super::zonotope;
use crate::algebra::quasi::{Function, Span, middle};

/// A radius is a binary64 number, which bounds the last of these.
pub const PRECISIONS: [u64; 4] = [53, 192, 448, 896];
/// The t at which an end is as good as infinitely far.
pub const FARTHEST: i64 = 1 << 20;

pub struct Engine {
    pub function: Function,
    edge: Rational,
    fast: Frame<f64>,
    long: [OnceLock<Frame<Long>>; 3],
}

/// Runs the body with the frame of a level of precision.
macro_rules! at_level {
    ($engine:expr, $level:expr, $frame:ident => $body:expr) => {
        if $level == 0 {
            let $frame = &$engine.fast;
            $body
        } else {
            let $frame = $engine.long($level);
            $body
        }
    };
}

#[derive(Clone)]
pub struct Leaf {
    pub order: usize,
    pub half_turns: Rational,
    /// What the checker needs.
    pub bits: u32,
}

#[derive(Default)]
pub struct Miss {
    /// The side to halve, if any would help.
    pub axis: Option<usize>,
    pub is_noise: bool,
    /// The linear model holds zero by more than its error.
    pub is_certain: bool,
    /// Members, by their shares of each half-width.
    pub suspects: Vec<Vec<f64>>,
}

/// The checker's precision, if the margin is positive.
fn bits<M: Middle>(models: &Models<M>, margin: &Ball<M>) -> Option<u32> {
    let needed = models.loss - (margin.near() - margin.radius).log2();
    (margin.is_positive() && !models.is_borderline && needed < 16_000.0)
        .then(|| (needed as u32).max(48).next_multiple_of(16))
}

/// The direction to the values, and their distance by the linear model.
fn aim<M: Middle>(frame: &Frame<M>, sums: &[Model<M>]) -> (Complex64, f64) {
    let nearest = |sums: Vec<&Model<M>>| {
        let generators = sums[0].slopes.iter().chain(sums[1..].iter().map(|sum| &sum.value));
        zonotope::nearest(sums[0].value.near(), &generators.map(Complex::near).collect::<Vec<_>>())
    };
    let first = nearest(sums.iter().collect());
    let margin = |direction: Complex64| frame.margin(sums, &unit(direction)).near();
    if sums.len() == 1 || margin(first.0) > 0.0 {
        return first;
    }
    // The slopes that matter are those of the nearest face.
    let (second, _) = nearest(frame.pinned(sums, &unit(first.0)).iter().flatten().collect());
    (if margin(second) > margin(first.0) { second } else { first.0 }, first.1)
}

/// For guesses only.
fn unit<M: Middle>(direction: Complex64) -> Complex<M> {
    Complex { re: Ball::exact(direction.re), im: Ball::exact(direction.im) }
}

fn half_turns(direction: Complex64, places: i32) -> Rational {
    Rational::from((direction.arg() / PI * 2f64.powi(places)).round() as i64) >> places
}

/// The first-order effect of each parameter.
fn effects<M: Middle>(frame: &Frame<M>, sums: &[Model<M>]) -> Vec<Complex64> {
    let mut effects = vec![Complex64::ZERO; frame.monomials[0].len()];
    for (exponents, sum) in
        frame.monomials.iter().zip(sums).filter(|(exponents, _)| exponents.iter().sum::<u32>() == 1)
    {
        effects
            .iter_mut()
            .zip(exponents)
            .for_each(|(effect, &e)| *effect += f64::from(e) * sum.value.near());
    }
    frame
        .moving
        .iter()
        .zip(&sums[0].slopes[1..])
        .for_each(|(&v, slope)| effects[v] += slope.near());
    effects
}

fn largest(weights: &[f64]) -> Option<usize> {
    (0..weights.len())
        .rev()
        .filter(|&k| weights[k] > 0.0)
        .max_by(|&a, &b| weights[a].total_cmp(&weights[b]))
}

/// Of the sides that a monomial has, and perhaps one more, the one that moves the value most. Halving
/// any of them halves their product, but only that one takes cells away from zero.
fn widest(exponents: &[u32], also: Option<usize>, extents: &[f64]) -> usize {
    let axes = (1..extents.len()).filter(|&axis| exponents[axis - 1] > 0).chain(also);
    axes.max_by(|&a, &b| extents[a].total_cmp(&extents[b])).unwrap_or(0)
}

/// For t and each parameter, how far all the terms that have it move the value.
fn extents<M: Middle>(frame: &Frame<M>, sums: &[Model<M>]) -> Vec<f64> {
    let mut extents = vec![0.0; frame.monomials[0].len() + 1];
    for (exponents, sum) in frame.monomials.iter().zip(sums) {
        exponents.iter().zip(&mut extents[1..]).for_each(|(&e, extent)| {
            *extent += f64::from(e) * (sum.value.near().norm() + sum.rest.near())
        });
        frame
            .axes()
            .zip(&sum.slopes)
            .for_each(|(axis, slope)| extents[axis] += slope.near().norm());
    }
    extents
}

fn on_ray<M: Middle>(frame: &Frame<M>, span: &Span, block: &[Span]) -> Result<Leaf, Miss> {
    let local = frame.over(block);
    let order = local.reference(float(&middle(span)), false);
    let models = local.models(local.order(order), span, None);
    let ((direction, distance), sums) = (aim(frame, &models.sums), &models.sums);
    let finest = half_turns(direction, 52);
    let margin = frame.margin(sums, &frame.direction(&finest));
    if let Some(needed) = bits(&models, &margin) {
        let extent: f64 = sums
            .iter()
            .flat_map(|sum| sum.slopes.iter().chain([&sum.value]))
            .map(|z| z.near().l1_norm())
            .sum();
        let short =
            half_turns(direction, ((extent / margin.near()).log2() as i32 + 3).clamp(2, 52));
        let own = bits(&models, &frame.margin(sums, &frame.direction(&short)));
        return Ok(own.map_or(Leaf { order, half_turns: finest, bits: needed }, |bits| Leaf {
            order,
            half_turns: short,
            bits,
        }));
    }

    let extents = extents(frame, sums);
    let blamed = |sums: Vec<Option<Model<M>>>| {
        let mut blame = models.blame.clone();
        // A rest grows with the largest coefficient, so a parameter that spans more than a factor of 3 goes first.
        for (exponents, sum) in frame.monomials.iter().zip(&models.sums).skip(1) {
            blame[widest(exponents, None, &extents)] += 3.0 * sum.rest.near().min(1e200);
        }
        for (exponents, sum) in frame.monomials.iter().zip(sums).skip(1) {
            let Some(sum) = sum else { continue };
            if exponents.iter().sum::<u32>() > 1 {
                blame[widest(exponents, None, &extents)] += sum.value.near().norm();
            }
            frame.axes().zip(&sum.slopes).for_each(|(axis, slope)| {
                blame[widest(exponents, Some(axis), &extents)] += slope.near().norm()
            });
        }
        blame
    };
    // A pinned product costs nothing along the direction, but may be why there is no direction.
    let blame = Some(blamed(frame.pinned(sums, &unit(direction))))
        .filter(|blame| 2.0 * blame.iter().sum::<f64>() > -margin.near());
    let blame = blame.unwrap_or_else(|| blamed(sums.iter().cloned().map(Some).collect()));
    let (error, slope) = (blame.iter().sum::<f64>(), sums[0].slopes[0].near());
    // A root is at x = -(value + effects)/slope, and is outside if x has a negative imaginary part.
    let relative: Vec<Complex64> =
        effects(frame, sums).iter().map(|effect| effect.fdiv(slope)).collect();
    let has_suspect = !block.is_empty() && relative.iter().all(|own| own.is_finite());
    let is_sound = margin.radius.is_finite() && margin.near().is_finite();
    Err(Miss {
        axis: Some(largest(&blame).filter(|_| is_sound && !models.is_borderline).unwrap_or(0)),
        is_noise: is_sound && 4.0 * margin.radius > error.max(distance.abs() / 64.0),
        is_certain: distance < -error,
        suspects: has_suspect
            .then(|| zonotope::highest(sums[0].value.near().fdiv(slope), &relative))
            .into_iter()
            .collect(),
    })
}

impl Engine {
    pub fn new(function: Function, edge: &Rational) -> Self {
        Self {
            fast: Frame::new(&function, edge, 53),
            function,
            edge: edge.clone(),
            long: Default::default(),
        }
    }

    fn long(&self, level: usize) -> &Frame<Long> {
        self.long[level - 1]
            .get_or_init(|| Frame::new(&self.function, &self.edge, PRECISIONS[level]))
    }

    pub fn ray(&self, span: &Span, block: &[Span], level: usize) -> Result<Leaf, Miss> {
        at_level!(self, level, frame => on_ray(frame, span, block))
    }

    /// The checker's precision, if the function over s^reference keeps to the direction beyond t.
    pub fn holds_beyond(
        &self,
        block: &[Span],
        place: (&[Rational], End, i64),
        half_turns: &Rational,
        level: usize,
    ) -> Option<u32> {
        at_level!(self, level, frame => {
            let direction = frame.direction(half_turns);
            let (models, is_bounded) = frame.over(block).beyond(&self.function, block, place, Some(&direction));
            bits(&models, &frame.margin(&models.sums, &direction)).filter(|_| is_bounded)
        })
    }

    /// At the farthest t.
    pub fn end(&self, end: End, block: &[Span], level: usize) -> Result<Leaf, Miss> {
        at_level!(self, level, frame => self.at_end(frame, end, block))
    }

    fn at_end<M: Middle>(&self, frame: &Frame<M>, end: End, block: &[Span]) -> Result<Leaf, Miss> {
        let (orders, local) = (self.function.orders(), frame.over(block));
        let (order, t) = match end {
            End::Tail => (Some(local.reference(1e12, true)), FARTHEST),
            End::Head => (
                orders
                    .iter()
                    .position(|order| block.is_empty() || order.iter().all(|part| *part == 0)),
                -FARTHEST,
            ),
        };
        let order = order.filter(|_| !orders.is_empty()).ok_or_else(Miss::default)?;
        let place = (&orders[order][..], end, t);
        let (direction, distance) =
            aim(frame, &local.beyond(&self.function, block, place, None).0.sums);
        let half_turns = half_turns(direction, 52);
        let own = frame.direction(&half_turns);
        let (models, is_bounded) = local.beyond(&self.function, block, place, Some(&own));
        let margin = frame.margin(&models.sums, &own);
        if let Some(bits) = bits(&models, &margin).filter(|_| is_bounded) {
            return Ok(Leaf { order, half_turns, bits });
        }
        let (mut blame, extents) = (models.blame.clone(), extents(frame, &models.sums));
        for (exponents, sum) in
            frame.monomials.iter().zip(&models.sums).skip(1).filter(|_| is_bounded)
        {
            // A linear term is exact, and halving it only leads to the member that is zero.
            let share = if exponents.iter().sum::<u32>() > 1 { 1.0 } else { 1e-9 };
            blame[widest(exponents, None, &extents)] +=
                share * sum.value.near().norm() + sum.rest.near();
        }
        let axis =
            largest(&blame).filter(|&axis| axis > 0 && block[axis - 1][0] != block[axis - 1][1]);
        let lowest = effects(frame, &models.sums)
            .iter()
            .map(|effect| -(effect * direction.conj()).re.signum())
            .collect();
        Err(Miss {
            axis,
            is_noise: axis.is_none() && is_bounded && margin.radius > margin.near().abs() / 4.0,
            is_certain: distance < 0.0,
            suspects: vec![lowest],
        })
    }

    /// For a function without parameters: the order of its largest term at t.
    pub fn reference(&self, t: &Rational) -> usize {
        self.fast.over(&[]).reference(float(t), false)
    }

    /// The sign of its real part over the span with the checker's precision, or else whether
    /// rounding is the obstacle.
    pub fn sign(
        &self,
        reference: &Rational,
        span: &Span,
        level: usize,
    ) -> Result<(i64, u32), bool> {
        at_level!(self, level, frame => {
            let models = frame.over(&[]).models(&[frame.of(reference)], span, None);
            let (sum, side) = (&models.sums[0], models.sums[0].value.re.near().signum());
            let margin = frame.margin(&models.sums, &Complex::real(Ball::exact(side)));
            let is_noise = margin.radius.is_finite() && 4.0 * margin.radius > sum.rest.near() + sum.slopes[0].re.near().abs();
            bits(&models, &margin).map(|bits| (side as i64, bits)).ok_or(is_noise)
        })
    }

    /// Its real part over |s|^reference at one t, roughly.
    pub fn near(&self, reference: &Rational, t: &Rational, level: usize) -> Option<Rational> {
        let span = [t.clone(), t.clone()];
        let (value, shift) = match level {
            0 => (
                Rational::try_from(
                    self.fast.over(&[]).models(&[self.fast.of(reference)], &span, None).sums[0]
                        .value
                        .re
                        .near(),
                )
                .ok()?,
                self.fast.shift,
            ),
            _ => {
                let frame = self.long(level);
                (
                    frame.over(&[]).models(&[frame.of(reference)], &span, None).sums[0]
                        .value
                        .re
                        .to_rationals()?[0]
                        .clone(),
                    frame.shift,
                )
            }
        };
        Some(value << shift)
    }

    /// The order and the checker's precision, if every member has a root whose logarithm is within
    /// the radius of the centre, and outside.
    pub fn root(
        &self,
        block: &[Span],
        [t, angle]: &[Rational; 2],
        radius: &Rational,
    ) -> Option<(usize, u32)> {
        let (frame, local) = (&self.fast, self.fast.over(block));
        let order = local.reference(float(t), false);
        let models =
            local.models(local.order(order), &[t - radius, t + radius], Some(&frame.of(angle)));
        let is_outside = frame.edge.minus(&frame.of(&(angle.abs() + radius))).is_positive();
        bits(&models, &frame.root_margin(&models.sums))
            .filter(|_| is_outside)
            .map(|bits| (order, bits.max(96)))
    }
}
