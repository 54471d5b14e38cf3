//! Quasi-polynomials: sums of c(p)·s^α(p)·e^(-τ(p)·s), where c is a polynomial in real parameters
//! and α and τ are affine in them.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{Abs, Conjugate, Floor, Mod, Pow};
use malachite::base::num::basic::traits::Zero;
use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

/// A constant, then the factor of each parameter.
pub type Affine = Vec<Rational>;
/// The lower end, then the upper.
pub type Span = [Rational; 2];
/// By the exponents of the parameters. No entry is zero.
pub type Coefficient = BTreeMap<Vec<u32>, GaussianRational>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub order: Affine,
    pub delay: Affine,
    /// A further factor iᵗʷⁱˢᵗ, which conjugation on the axis brings in.
    pub twist: Rational,
}

/// A term whose coefficient is zero stays, since it sets the formal degree.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// The number of parameters.
    pub count: usize,
    pub terms: BTreeMap<Shape, Coefficient>,
}

pub fn complex(real: i32, imaginary: i32) -> GaussianRational {
    GaussianRational { real: real.into(), imaginary: imaginary.into() }
}

pub fn point(value: &Rational) -> Span {
    [value.clone(), value.clone()]
}

pub fn middle([low, high]: &Span) -> Rational {
    (low + high) >> 1u32
}

/// The least and the greatest value over the block.
pub fn extremes(form: &Affine, block: &[Span]) -> Span {
    [false, true].map(|is_upper| {
        let parts = form[1..]
            .iter()
            .zip(block)
            .map(|(factor, ends)| factor * &ends[usize::from((*factor > 0) == is_upper)]);
        parts.sum::<Rational>() + &form[0]
    })
}

impl Shape {
    pub fn power(order: Rational, count: usize) -> Self {
        let mut shape = Self {
            order: vec![Rational::ZERO; count + 1],
            delay: vec![Rational::ZERO; count + 1],
            twist: Rational::ZERO,
        };
        shape.order[0] = order;
        shape
    }

    pub fn is_delayed(&self) -> bool {
        self.delay.iter().any(|part| *part != 0)
    }

    /// Times a power of the other.
    pub fn times(mut self, other: &Self, power: i64) -> Self {
        let own = self.order.iter_mut().chain(&mut self.delay).chain([&mut self.twist]);
        for (part, more) in own.zip(other.order.iter().chain(&other.delay).chain([&other.twist])) {
            *part += more * Rational::from(power);
        }
        self
    }

    /// On the imaginary axis, and without parameters.
    fn conj(&self) -> Self {
        Self {
            order: self.order.clone(),
            delay: vec![-&self.delay[0]],
            twist: -(&self.order[0] << 1u32) - &self.twist,
        }
    }
}

impl Function {
    pub fn zero(count: usize) -> Self {
        Self { count, terms: BTreeMap::new() }
    }

    pub fn add(
        &mut self,
        shape: Shape,
        monomials: impl IntoIterator<Item = (Vec<u32>, GaussianRational)>,
    ) {
        let sum = self.terms.entry(shape).or_default();
        for (exponents, c) in monomials {
            let total = sum.remove(&exponents).unwrap_or_default() + c;
            sum.extend((total != GaussianRational::ZERO).then_some((exponents, total)));
        }
    }

    pub fn term(
        shape: Shape,
        monomials: impl IntoIterator<Item = (Vec<u32>, GaussianRational)>,
    ) -> Self {
        let mut function = Self::zero(shape.order.len() - 1);
        function.add(shape, monomials);
        function
    }

    fn rebuilt(
        &self,
        count: usize,
        shape: impl Fn(&Shape) -> Shape,
        monomial: impl Fn(&Shape, &[u32], &GaussianRational) -> (Vec<u32>, GaussianRational),
    ) -> Self {
        let mut function = Self::zero(count);
        for (own, coefficient) in &self.terms {
            function.add(
                shape(own),
                coefficient.iter().map(|(exponents, c)| monomial(own, exponents, c)),
            );
        }
        function
    }

    pub fn reshaped(&self, change: impl Fn(&Shape) -> Shape) -> Self {
        self.rebuilt(self.count, change, |_, exponents, c| (exponents.to_vec(), c.clone()))
    }

    fn with_numbers(&self, change: impl Fn(&Shape, &GaussianRational) -> GaussianRational) -> Self {
        self.rebuilt(self.count, Shape::clone, |shape, exponents, c| {
            (exponents.to_vec(), change(shape, c))
        })
    }

    pub fn scaled(&self, factor: &GaussianRational) -> Self {
        self.with_numbers(|_, c| c * factor)
    }

    pub fn conj(&self) -> Self {
        self.with_numbers(|_, c| c.conjugate())
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.terms.iter().for_each(|(shape, c)| self.add(shape.clone(), c.clone()));
        self
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus(&other.scaled(&complex(-1, 0)))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.count);
        for (shape, coefficient) in &other.terms {
            let shifted = |own: &Shape| own.clone().times(shape, 1);
            self.terms.keys().for_each(|own| product.add(shifted(own), []));
            for (raise, factor) in coefficient {
                let monomial = |_: &Shape, exponents: &[u32], c: &GaussianRational| {
                    (exponents.iter().zip(raise).map(|(e, f)| e + f).collect(), c * factor)
                };
                product = product.plus(&self.rebuilt(self.count, shifted, monomial));
            }
        }
        product
    }

    /// Parameter k becomes the one with the index `places[k]` among `count`, or else takes a value.
    pub fn rearranged(&self, count: usize, places: &[Result<usize, Rational>]) -> Self {
        let form = |own: &Affine| {
            let mut form = Shape::power(own[0].clone(), count).order;
            for (factor, place) in own[1..].iter().zip(places) {
                match place {
                    Ok(index) => form[index + 1] += factor,
                    Err(value) => form[0] += factor * value,
                }
            }
            form
        };
        let shape = |own: &Shape| Shape {
            order: form(&own.order),
            delay: form(&own.delay),
            twist: own.twist.clone(),
        };
        self.rebuilt(count, shape, |_, own, c| {
            let (mut exponents, mut factor) = (vec![0; count], Rational::from(1));
            for (&exponent, place) in own.iter().zip(places).filter(|(exponent, _)| **exponent > 0)
            {
                match place {
                    Ok(index) => exponents[*index] += exponent,
                    Err(value) => factor *= value.pow(u64::from(exponent)),
                }
            }
            (exponents, c * GaussianRational::from(factor))
        })
    }

    /// With these values for the last parameters.
    pub fn at(&self, values: &[Rational]) -> Self {
        let count = self.count - values.len();
        self.rearranged(
            count,
            &(0..count).map(Ok).chain(values.iter().cloned().map(Err)).collect::<Vec<_>>(),
        )
    }

    /// With N new parameters after the others, and times a polynomial in those.
    pub fn extended<const N: usize>(&self, factor: &[([u32; N], GaussianRational)]) -> Self {
        let monomials =
            factor.iter().map(|(own, c)| ([&vec![0; self.count][..], own].concat(), c.clone()));
        let wider = self.rearranged(self.count + N, &(0..self.count).map(Ok).collect::<Vec<_>>());
        wider.times(&Self::term(Shape::power(Rational::ZERO, wider.count), monomials))
    }

    pub fn only(&self, keeps: impl Fn(&Shape) -> bool) -> Self {
        let mut kept = self.clone();
        kept.terms.retain(|shape, _| keeps(shape));
        kept
    }

    /// Without the terms that are zero.
    pub fn pruned(mut self) -> Self {
        self.terms.retain(|_, coefficient| !coefficient.is_empty());
        self
    }

    pub fn is_real(&self) -> bool {
        self.terms.values().flatten().all(|(_, c)| c.imaginary == 0)
    }

    pub fn is_delayed(&self) -> bool {
        self.terms.keys().any(Shape::is_delayed)
    }

    /// The distinct orders, in lexicographic order. Certificates name one by its index here.
    pub fn orders(&self) -> Vec<&Affine> {
        let mut orders: Vec<&Affine> = self.terms.keys().map(|shape| &shape.order).collect();
        orders.dedup();
        orders
    }

    /// Whether no order and no delay is negative anywhere in the block.
    pub fn is_defined(&self, block: &[Span]) -> bool {
        self.terms
            .keys()
            .flat_map(|shape| [&shape.order, &shape.delay])
            .all(|form| extremes(form, block)[0] >= 0)
    }

    /// Each exponential becomes `length` terms of its series. The next term keeps the delay, which
    /// then stands for a factor of modulus at most 1.
    pub fn series(&self, length: u32) -> Self {
        let mut whole = self.only(|shape| !shape.is_delayed());
        for (shape, coefficient) in self.terms.iter().filter(|(shape, _)| shape.is_delayed()) {
            let prompt = Shape { delay: vec![Rational::ZERO; self.count + 1], ..shape.clone() };
            let mut term = Self::term(prompt, coefficient.clone());
            for k in 1..=length {
                let monomial = |(v, factor): (usize, &Rational)| {
                    (
                        (1..=self.count).map(|own| u32::from(own == v)).collect(),
                        (-factor / Rational::from(k)).into(),
                    )
                };
                whole = whole.plus(&term);
                term = term.times(&Self::term(
                    Shape::power(1.into(), self.count),
                    shape.delay.iter().enumerate().map(monomial),
                ));
            }
            whole = whole
                .plus(&term.reshaped(|last| Shape { delay: shape.delay.clone(), ..last.clone() }));
        }
        whole.pruned()
    }
}

/// These are for a function without parameters.
impl Function {
    /// Each shape with its coefficient, if that is not zero.
    pub fn numbers(&self) -> impl Iterator<Item = (&Shape, &GaussianRational)> {
        self.terms
            .iter()
            .filter_map(|(shape, coefficient)| Some((shape, coefficient.values().next()?)))
    }

    /// The real parts of the coefficients of this order, each with whether it is delayed.
    pub fn of_order<'a>(
        &'a self,
        order: &'a Rational,
    ) -> impl Iterator<Item = (&'a Rational, bool)> {
        self.numbers()
            .filter(move |(shape, _)| shape.order[0] == *order)
            .map(|(shape, c)| (&c.real, shape.is_delayed()))
    }

    pub fn at_origin(&self) -> Rational {
        self.of_order(&Rational::ZERO).map(|(c, _)| c).sum()
    }

    /// The formal degree.
    pub fn top(&self) -> Rational {
        self.orders().pop().map_or(Rational::ZERO, |order| order[0].clone())
    }

    /// Of real functions: whether a term here with no delay outweighs all others of the highest order in both.
    pub fn dominates(&self, other: &Self) -> bool {
        let top = self.top().max(other.top());
        let own =
            self.of_order(&top).map(|(c, is_delayed)| if is_delayed { -c.abs() } else { c.abs() });
        own.sum::<Rational>() > other.of_order(&top).map(|(c, _)| c.abs()).sum::<Rational>()
    }

    /// By t = ln |s|.
    pub fn derivative(&self) -> Self {
        let by_delay = self.with_numbers(|shape, c| c * GaussianRational::from(-&shape.delay[0]));
        let by_order =
            self.with_numbers(|shape, c| c * GaussianRational::from(shape.order[0].clone()));
        by_order
            .plus(&by_delay.reshaped(|shape| shape.clone().times(&Shape::power(1.into(), 0), 1)))
            .pruned()
    }

    /// On the imaginary axis: the product with the conjugate of the other's values.
    pub fn against(&self, other: &Self) -> Self {
        self.clone().pruned().times(&other.conj().pruned().reshaped(Shape::conj))
    }

    /// On the imaginary axis: |self|² - |other|².
    pub fn excess(&self, other: &Self) -> Self {
        self.against(self).minus(&other.against(other))
    }

    /// On the imaginary axis: a function with the same real part. No delay is negative, and each
    /// power of s has turned by less than a right angle, or without a delay by at most half of one.
    pub fn folded(&self) -> Self {
        let (mut whole, half) = (Self::zero(0), Rational::from_signeds(1, 2));
        let quarters = |shape: &Shape| {
            let all = &shape.order[0] + &shape.twist;
            ((&all).floor(), &all - Rational::from((&all).floor()))
        };
        for (shape, c) in self.numbers() {
            let is_mirrored =
                if shape.is_delayed() { shape.delay[0] < 0 } else { quarters(shape).1 > half };
            let (shape, c) = if is_mirrored {
                (shape.conj(), c.conjugate())
            } else {
                (shape.clone(), c.clone())
            };
            let (turns, rest) = quarters(&shape);
            let units = [complex(1, 0), complex(0, 1), complex(-1, 0), complex(0, -1)];
            let c = c * &units[usize::try_from(&turns.mod_op(Integer::from(4))).unwrap_or(0)];
            let c = match shape.is_delayed() {
                false if rest == 0 => c.real.into(),
                false if rest == half => (c.real - c.imaginary).into(),
                _ => c,
            };
            whole.add(Shape { twist: rest - &shape.order[0], ..shape }, [(Vec::new(), c)]);
        }
        whole.pruned()
    }
}
