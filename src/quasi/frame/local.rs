//! First-order models of the terms over one block of parameters.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use super::{End, Frame, Model, Models, Product, total};
use crate::algebra::quasi::{Function, Span, extremes};
use crate::quasi::ball::{Ball, Complex, Middle, float};

/// The format's thresholds: beyond these, a term is only bounded in modulus.
const FARTHEST_PHASE: i32 = 512;
const WIDEST_CHANGE: f64 = 1.3;

/// The index of a monomial, its factor, and the modulus of that.
type Factor<M> = (usize, Complex<M>, Ball<M>);

/// The terms over one block.
pub struct Local<'a, M> {
    frame: &'a Frame<M>,
    /// The middle and half the width of each parameter.
    halves: Vec<[Ball<M>; 2]>,
    /// For each term.
    coefficients: Vec<Vec<Factor<M>>>,
}

impl<M: Middle> Frame<M> {
    pub fn over(&self, block: &[Span]) -> Local<'_, M> {
        let halves: Vec<[Ball<M>; 2]> = block.iter().map(|span| self.halves(span)).collect();
        let product = |(c, powers): &Product<M>| {
            let factors = powers.iter().flat_map(|(v, own)| {
                (0..2)
                    .flat_map(|k| std::iter::repeat_n(&halves[*v][k], own[k] as usize))
                    .collect::<Vec<_>>()
            });
            factors.fold(c.clone(), |c, factor| c.scaled(factor))
        };
        let factor = |(&index, products): (&usize, &Vec<Product<M>>)| {
            let c = products
                .iter()
                .map(product)
                .reduce(|sum, own| sum.plus(&own))
                .unwrap_or(Complex::zero());
            (index, c.clone(), c.modulus())
        };
        let coefficients =
            self.terms.iter().map(|term| term.recipe.iter().map(factor).collect()).collect();
        Local { frame: self, halves, coefficients }
    }
}

impl<M: Middle> Local<'_, M> {
    fn centred(&self, form: &[Ball<M>]) -> Vec<Ball<M>> {
        let parts = |k: usize| {
            form[1..]
                .iter()
                .zip(&self.frame.moving)
                .map(move |(factor, &v)| factor.times(&self.halves[v][k]))
        };
        [parts(0).fold(form[0].clone(), |sum, part| sum.plus(&part))]
            .into_iter()
            .chain(parts(1))
            .collect()
    }

    fn weight(&self, term: usize) -> f64 {
        self.coefficients[term].iter().map(|(.., modulus)| modulus.near()).sum()
    }

    /// The order of the term that is largest at t. At an end, only a term with no delay serves.
    pub fn reference(&self, t: f64, is_end: bool) -> usize {
        let terms =
            self.frame.terms.iter().enumerate().filter(|(_, term)| !is_end || term.delay.is_none());
        let sizes = terms.map(|(k, term)| {
            (self.weight(k).ln() + self.centred(&term.order)[0].near() * t, term.index)
        });
        sizes.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index)
    }

    fn empty(&self) -> Models<M> {
        let slopes = vec![Complex::zero(); self.frame.moving.len() + 1];
        let sums = vec![
            Model { value: Complex::zero(), slopes, rest: Ball::exact(0.0) };
            self.frame.monomials.len()
        ];
        Models {
            sums,
            blame: vec![0.0; self.halves.len() + 1],
            loss: f64::MIN,
            is_borderline: false,
        }
    }

    /// `strain` is about the size of the numbers that the term's exponent is made of.
    fn add(&self, models: &mut Models<M>, term: usize, model: &Model<M>, strain: f64) {
        for (index, c, modulus) in &self.coefficients[term] {
            let sum = &mut models.sums[*index];
            for (part, own) in [&mut sum.value]
                .into_iter()
                .chain(&mut sum.slopes)
                .zip([&model.value].into_iter().chain(&model.slopes))
            {
                *part = part.plus(&c.times(own));
            }
            sum.rest = sum.rest.plus(&modulus.times(&model.rest));
        }
        let size = (1.0 + model.value.near().norm() + model.rest.near()).log2()
            + 2.0 * (2.0 + strain).log2();
        let count = ((self.frame.terms.len() * self.frame.monomials.len()) as f64).log2();
        models.loss = models
            .loss
            .max(self.weight(term).log2().max(-self.frame.shift as f64) + size + count + 26.0);
    }

    /// The terms over |s|^reference, at ln s = t + h·x + i·angle. With an angle x is complex, and
    /// without one it is real and the angle is θ.
    pub fn models(&self, reference: &[Ball<M>], span: &Span, angle: Option<&Ball<M>>) -> Models<M> {
        let (frame, mut models, is_round) = (self.frame, self.empty(), angle.is_some());
        let ([t, h], angle, reference) =
            (frame.halves(span), angle.unwrap_or(&frame.edge), self.centred(reference));
        let has_phase =
            span[1] <= FARTHEST_PHASE && frame.terms.iter().any(|term| term.delay.is_some());
        let (s, farthest) = match has_phase {
            true => (Complex { re: t.clone(), im: angle.clone() }.exp(), t.plus(&h).exp()),
            false => (Complex::zero(), Ball::exact(0.0)),
        };
        for (k, term) in frame.terms.iter().enumerate() {
            let order = self.centred(&term.order);
            let growth: Vec<Ball<M>> =
                order.iter().zip(&reference).map(|(own, other)| own.minus(other)).collect();
            let moved = total(growth[1..].iter().map(Ball::abs));
            let level = |at: Ball<M>| growth[0].times(&at).plus(&moved.times(&at.abs()));
            let mut parts: Vec<Complex<M>> = growth
                .iter()
                .zip(&order)
                .map(|(own, order)| Complex { re: own.times(&t), im: order.times(angle) })
                .collect();
            let (mut rate, mut bend) = (Complex::real(growth[0].clone()), moved.times(&h));
            let mut strain = (1.0 + t.near().abs() + h.near())
                * (2.0 + order[0].near().abs() + reference[0].near().abs());
            let delay = term.delay.as_ref().map(|delay| self.centred(delay));
            if let Some(delay) = &delay {
                parts
                    .iter_mut()
                    .zip(delay)
                    .for_each(|(part, own)| *part = part.minus(&s.scaled(own)));
                rate = rate.minus(&s.scaled(&delay[0]));
                let reach = delay[0]
                    .abs()
                    .times(&h)
                    .halved()
                    .plus(&total(delay[1..].iter().map(Ball::abs)));
                bend = bend.plus(&farthest.times(&h).times(&reach));
            }
            let mut exponent = std::mem::replace(&mut parts[0], rate.scaled(&h));
            exponent.im = exponent.im.plus(&term.twist.times(angle));
            let change = total(parts.iter().map(Complex::size)).plus(&bend);
            let peak = if is_round {
                exponent.re.plus(&change)
            } else {
                level(t.plus(&h)).max(&level(t.minus(&h)))
            }
            .exp();
            let is_far = delay.is_some() && !has_phase;
            let is_narrow = !is_far && change.near() < WIDEST_CHANGE;
            models.is_borderline |= if is_far {
                is_round
            } else {
                (change.near() - WIDEST_CHANGE).abs() < 1e-6 + change.radius
            };
            let model = if is_narrow {
                strain *= delay
                    .as_ref()
                    .map_or(1.0, |delay| (1.0 + farthest.near()) * (1.0 + delay[0].near().abs()));
                let (value, rest) =
                    (exponent.exp(), peak.times(&change.times(&change).halved().plus(&bend)));
                Model { slopes: parts.iter().map(|part| value.times(part)).collect(), value, rest }
            } else {
                Model { value: Complex::zero(), slopes: Vec::new(), rest: peak }
            };
            self.add(&mut models, k, &model, strain);

            let mut shares: Vec<f64> = parts.iter().map(|part| part.near().l1_norm()).collect();
            shares[0] += if is_far { f64::MAX.sqrt() } else { bend.near() };
            let (all, rest) = (
                shares.iter().sum::<f64>() + f64::MIN_POSITIVE,
                self.weight(k) * (model.rest.near() + model.rest.radius),
            );
            frame
                .axes()
                .zip(shares)
                .for_each(|(axis, share)| models.blame[axis] += rest.min(1e200) * (share / all));
        }
        models
    }

    pub fn order(&self, index: usize) -> &[Ball<M>] {
        self.frame.terms.iter().find(|term| term.index == index).map_or(&[], |term| &term.order)
    }

    /// The terms over s^reference, anywhere beyond t. Without a direction, only those of that very
    /// order are taken. Also tells whether no term outgrows them.
    pub fn beyond(
        &self,
        function: &Function,
        block: &[Span],
        (reference, end, t): (&[Rational], End, i64),
        direction: Option<&Complex<M>>,
    ) -> (Models<M>, bool) {
        let (frame, mut models, mut is_bounded) = (self.frame, self.empty(), true);
        for (k, (shape, term)) in function.terms.keys().zip(&frame.terms).enumerate() {
            let growth: Vec<Rational> =
                shape.order.iter().zip(reference).map(|(own, other)| own - other).collect();
            let [low, high] = extremes(&growth, block);
            let fan = (&low).abs().max((&high).abs());
            let turned = |by: &Ball<M>| Model {
                value: term.twist.times(&frame.edge).plus(by).on_circle(),
                slopes: Vec::new(),
                rest: Ball::exact(0.0),
            };
            let strain = 4.0 * (1.0 + term.twist.near().abs() + term.order[0].near().abs());
            if fan == 0 && term.delay.is_none() {
                self.add(&mut models, k, &turned(&Ball::exact(0.0)), strain);
                continue;
            }
            let Some(direction) = direction else { continue };
            let fan = frame.of(&fan).times(&frame.edge);
            let helps = |by: Ball<M>| {
                let mut alone = self.empty();
                self.add(&mut alone, k, &turned(&by), strain);
                let margin = frame.margin(&alone.sums, direction);
                margin
                    .minus(&Ball::exact(1e-6 * self.weight(k)))
                    .is_positive()
                    .then_some(alone.loss - margin.near().log2())
            };
            let is_narrow =
                term.delay.is_none() && frame.pi.halved().minus(&fan).widened(1e-6).is_positive();
            if let Some((a, b)) = is_narrow.then(|| helps(fan.negated()).zip(helps(fan))).flatten()
            {
                // The checker must see this margin too, which may be far below that of the whole.
                models.loss = models.loss.max(
                    a.max(b) + (0..frame.terms.len()).map(|k| self.weight(k)).sum::<f64>().log2(),
                );
                continue;
            }
            let outgrows = if end == End::Head { low < 0 } else { high > 0 };
            let at = Rational::from(t);
            let rest = if outgrows {
                Ball::exact(1.0)
            } else {
                frame.of(&(low * &at).max(high * at)).exp()
            };
            is_bounded &= !outgrows;
            for &v in &frame.moving {
                let width = float(&((&block[v][1] - &block[v][0]) * &growth[v + 1]).abs());
                models.blame[v + 1] += width * rest.near() * (self.weight(k) + f64::MIN_POSITIVE);
            }
            self.add(
                &mut models,
                k,
                &Model { value: Complex::zero(), slopes: Vec::new(), rest },
                strain + t.abs() as f64,
            );
        }
        (models, is_bounded)
    }
}
