//! First-order models of a function over a cell of t = ln |s| and its parameters, and the margin by
//! which they stay on one side of zero. `proofs/quasi.md` derives each bound.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, BinomialCoefficient};
use malachite::rational::gaussian_rational::GaussianRational;

use super::ball::{Ball, Complex, Middle};
use crate::algebra::quasi::{Function, Span, extremes, middle};
use crate::frequency::near;

/// The format's thresholds: beyond these, a term is only bounded in modulus.
const FARTHEST_PHASE: i32 = 512;
const WIDEST_CHANGE: f64 = 1.3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Head,
    Tail,
}

/// A number, and for some parameters the powers of their middle and of half their width.
type Product<M> = (Complex<M>, Vec<(usize, [u32; 2])>);

/// The index of a monomial, its factor, and the modulus of that.
type Factor<M> = (usize, Complex<M>, Ball<M>);

/// For a parameter that moves no shape: its own monomial, and each that has it, with its exponent there
/// and the monomial without it.
type Pin = (usize, Vec<(usize, u32, usize)>);

struct Term<M> {
    /// Among the function's orders.
    index: usize,
    /// The forms have only the parameters that move a shape.
    order: Vec<Ball<M>>,
    delay: Option<Vec<Ball<M>>>,
    twist: Ball<M>,
    /// For each monomial in the centred parameters, the products that add up to its factor.
    recipe: BTreeMap<usize, Vec<Product<M>>>,
}

pub struct Frame<M> {
    bits: u64,
    /// The coefficients are divided by 2 to this power.
    pub shift: i64,
    pub pi: Ball<M>,
    pub edge: Ball<M>,
    pub moving: Vec<usize>,
    /// The first is 1.
    pub monomials: Vec<Vec<u32>>,
    pins: Vec<Pin>,
    terms: Vec<Term<M>>,
}

/// Within `rest` of the value plus each slope times its variable, which runs from -1 to 1.
#[derive(Clone)]
pub struct Model<M> {
    pub value: Complex<M>,
    /// For t, and then for each moving parameter.
    pub slopes: Vec<Complex<M>>,
    pub rest: Ball<M>,
}

pub struct Models<M> {
    /// The factor of each monomial.
    pub sums: Vec<Model<M>>,
    /// For t and each parameter, roughly how much of the rests it causes.
    pub blame: Vec<f64>,
    /// The binary logarithm of what the checker's last place may grow to.
    pub loss: f64,
    /// The checker may round a threshold the other way.
    pub is_borderline: bool,
}

/// The terms over one block.
pub struct Local<'a, M> {
    frame: &'a Frame<M>,
    /// The middle and half the width of each parameter.
    halves: Vec<[Ball<M>; 2]>,
    /// For each term.
    coefficients: Vec<Vec<Factor<M>>>,
}

pub fn total<M: Middle>(parts: impl IntoIterator<Item = Ball<M>>) -> Ball<M> {
    parts.into_iter().reduce(|sum, part| sum.plus(&part)).unwrap_or(Ball::exact(0.0))
}

impl<M: Middle> Frame<M> {
    /// `edge` is θ to more bits than any precision.
    pub fn new(function: &Function, edge: &Rational, bits: u64) -> Self {
        let moves = |v: &usize| {
            function.terms.keys().any(|shape| shape.order[v + 1] != 0 || shape.delay[v + 1] != 0)
        };
        let moving: Vec<usize> = (0..function.count).filter(moves).collect();
        let sizes = function
            .terms
            .values()
            .flatten()
            .map(|(_, c)| near::exponent(&((&c.real).abs() + (&c.imaginary).abs())));
        let shift = sizes.clone().max().unwrap_or(0).midpoint(sizes.min().unwrap_or(0));
        let form = |form: &[Rational]| {
            [0].into_iter()
                .chain(moving.iter().map(|v| v + 1))
                .map(|k| Ball::of(&form[k], bits))
                .collect()
        };
        let (orders, mut monomials, mut terms) =
            (function.orders(), vec![vec![0; function.count]], Vec::new());
        let mut indices = BTreeMap::from([(monomials[0].clone(), 0)]);
        for (shape, coefficient) in &function.terms {
            let mut recipe = BTreeMap::<usize, Vec<Product<M>>>::new();
            for (exponents, c) in coefficient {
                for kept in divisors(exponents) {
                    let ways: u64 = exponents
                        .iter()
                        .zip(&kept)
                        .map(|(&n, &k)| u64::binomial_coefficient(u64::from(n), u64::from(k)))
                        .product();
                    let GaussianRational { real, imaginary } =
                        c * GaussianRational::from(Rational::from(ways) >> shift);
                    let powers = (0..kept.len())
                        .filter(|&v| exponents[v] > 0)
                        .map(|v| (v, [exponents[v] - kept[v], kept[v]]))
                        .collect();
                    let index = *indices.entry(kept.clone()).or_insert_with(|| {
                        monomials.push(kept);
                        monomials.len() - 1
                    });
                    recipe.entry(index).or_default().push((
                        Complex { re: Ball::of(&real, bits), im: Ball::of(&imaginary, bits) },
                        powers,
                    ));
                }
            }
            terms.push(Term {
                index: orders.binary_search(&&shape.order).unwrap_or(0),
                order: form(&shape.order),
                delay: shape.is_delayed().then(|| form(&shape.delay)),
                twist: Ball::of(&shape.twist, bits),
                recipe,
            });
        }
        let pin = |v: usize| {
            let with = |exponents: &[u32], exponent: u32| {
                indices.get(&[&exponents[..v], &[exponent], &exponents[v + 1..]].concat()).copied()
            };
            let having = monomials.iter().enumerate().filter(|(_, own)| own[v] > 0);
            Some((
                with(&monomials[0], 1)?,
                having
                    .map(|(index, own)| Some((index, own[v], with(own, 0)?)))
                    .collect::<Option<_>>()?,
            ))
        };
        let pins = (0..function.count).filter(|v| !moving.contains(v)).filter_map(pin).collect();
        let constant = |value: &Rational| Ball::rounded(M::of(value, bits), 1e-300);
        Self {
            bits,
            shift,
            pi: constant(super::pi()),
            edge: constant(edge),
            moving,
            monomials,
            pins,
            terms,
        }
    }

    pub fn of(&self, value: &Rational) -> Ball<M> {
        Ball::of(value, self.bits)
    }

    /// The middle and half the width.
    pub fn halves(&self, span: &Span) -> [Ball<M>; 2] {
        [middle(span), (&span[1] - &span[0]) >> 1u32].map(|part| self.of(&part))
    }

    pub fn direction(&self, half_turns: &Rational) -> Complex<M> {
        self.of(half_turns).times(&self.pi).on_circle()
    }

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

    /// The side of a cell that each slope belongs to.
    pub fn axes(&self) -> impl Iterator<Item = usize> {
        [0].into_iter().chain(self.moving.iter().map(|v| v + 1))
    }

    /// The slope that a monomial adds to, if it is a moving parameter.
    pub fn slot(&self, monomial: usize) -> Option<usize> {
        let exponents = &self.monomials[monomial];
        self.moving
            .iter()
            .position(|&v| exponents[v] == 1 && exponents.iter().sum::<u32>() == 1)
            .map(|slot| slot + 1)
    }

    /// Puts each parameter at its worst end, if the part along the direction is monotonic in it. The
    /// monomials that had it are then absent.
    pub fn pinned(&self, sums: &[Model<M>], direction: &Complex<M>) -> Vec<Option<Model<M>>> {
        let mut all: Vec<Option<Model<M>>> = sums.iter().cloned().map(Some).collect();
        for (linear, having) in self.pins.iter().cycle().take(2 * self.pins.len()) {
            let Some(own) = all[*linear].as_ref().map(|sum| sum.value.along(direction)) else {
                continue;
            };
            let share = |&(monomial, exponent, _): &(usize, u32, usize)| {
                let sum = all[monomial].as_ref()?;
                let parts = sum.slopes.iter().chain((monomial != *linear).then_some(&sum.value));
                Some(
                    total(parts.map(|part| part.along(direction).abs()))
                        .plus(&sum.rest)
                        .times(&Ball::exact(1.001 * f64::from(exponent))),
                )
            };
            if own.abs().minus(&total(having.iter().filter_map(share))).is_positive() {
                for &(monomial, exponent, without) in having {
                    let (Some(sum), Some(target)) = (all[monomial].take(), &mut all[without])
                    else {
                        continue;
                    };
                    let is_negative = own.near() > 0.0 && exponent % 2 == 1;
                    for (part, more) in [&mut target.value]
                        .into_iter()
                        .chain(&mut target.slopes)
                        .zip([&sum.value].into_iter().chain(&sum.slopes))
                    {
                        *part = if is_negative { part.minus(more) } else { part.plus(more) };
                    }
                    target.rest = target.rest.plus(&sum.rest);
                }
            }
        }
        all
    }

    /// A lower bound on the part of every value that lies along the direction.
    pub fn margin(&self, sums: &[Model<M>], direction: &Complex<M>) -> Ball<M> {
        let (mut least, mut slopes) =
            (Ball::exact(0.0), vec![Ball::exact(0.0); self.moving.len() + 1]);
        for (index, sum) in self.pinned(sums, direction).iter().enumerate() {
            let Some(sum) = sum else { continue };
            let (value, own) =
                (sum.value.along(direction), sum.slopes.iter().map(|slope| slope.along(direction)));
            if index == 0 {
                (least, slopes) = (value.minus(&sum.rest), own.collect());
                continue;
            }
            least = least.minus(&total(own.map(|slope| slope.abs()))).minus(&sum.rest);
            match self.slot(index) {
                Some(slot) => slopes[slot] = slopes[slot].plus(&value),
                None => least = least.minus(&value.abs()),
            }
        }
        least.minus(&total(slopes.iter().map(Ball::abs)))
    }

    /// By how much the slope in t outweighs everything else, for Rouché's theorem.
    pub fn root_margin(&self, sums: &[Model<M>]) -> Ball<M> {
        let all = sums.iter().map(|sum| {
            total(sum.slopes.iter().chain([&sum.value]).map(Complex::modulus)).plus(&sum.rest)
        });
        let own = sums[0].slopes[0].modulus();
        own.plus(&own).minus(&total(all))
    }
}

/// Every list of exponents that is nowhere greater.
fn divisors(exponents: &[u32]) -> Vec<Vec<u32>> {
    exponents.iter().fold(vec![Vec::new()], |all, &most| {
        all.iter().flat_map(|start| (0..=most).map(move |k| [&start[..], &[k]].concat())).collect()
    })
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
                let width =
                    super::ball::float(&((&block[v][1] - &block[v][0]) * &growth[v + 1]).abs());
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

/// Of a function without parameters or twists, at s = i·e^t.
pub fn value<M: Middle>(function: &Function, t: &Ball<M>, bits: u64) -> Complex<M> {
    let of = |value: &Rational| Ball::of(value, bits);
    let logarithm = Complex { re: t.clone(), im: of(super::pi()).halved() };
    let s = if function.is_delayed() {
        Complex { re: Ball::exact(0.0), im: t.exp() }
    } else {
        Complex::zero()
    };
    function.numbers().fold(Complex::zero(), |sum, (shape, c)| {
        let exponent =
            logarithm.scaled(&of(&shape.order[0])).minus(&s.scaled(&of(&shape.delay[0])));
        sum.plus(&Complex { re: of(&c.real), im: of(&c.imaginary) }.times(&exponent.exp()))
    })
}
