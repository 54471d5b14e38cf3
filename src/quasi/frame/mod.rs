//! A function laid out in monomials of its centred parameters, ready to be modelled over cells of
//! t = ln |s| and those parameters. `proofs/quasi.md` derives each bound.

mod local;
mod margin;

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, BinomialCoefficient};
use malachite::rational::gaussian_rational::GaussianRational;

use super::ball::{Ball, Complex, Middle};
use crate::algebra::quasi::{Function, Span, middle};
use crate::frequency::near;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Head,
    Tail,
}

/// A number, and for some parameters the powers of their middle and of half their width.
type Product<M> = (Complex<M>, Vec<(usize, [u32; 2])>);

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
}

/// Every list of exponents that is nowhere greater.
fn divisors(exponents: &[u32]) -> Vec<Vec<u32>> {
    exponents.iter().fold(vec![Vec::new()], |all, &most| {
        all.iter().flat_map(|start| (0..=most).map(move |k| [&start[..], &[k]].concat())).collect()
    })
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
