//! Sums of c(p)·s^α(p)·e^(-τ(p)·s), in exact arithmetic (`proofs/quasi.md`).

use std::collections::BTreeMap;

use num_integer::Integer;

use super::ratio::{self, Ratio, Span, halves};
use crate::certificate::{Complex, Numeral, Summand, Term};
use crate::checker::limits::{MAX_SERIES, MAX_SUMMANDS, within};
use crate::checker::{Checked, Meter, require};

/// A constant, then the factor of each parameter.
pub type Affine = Vec<Ratio>;
/// The real and the imaginary part.
pub type Scalar = [Ratio; 2];
/// By the exponents of the parameters. No entry is zero.
pub type Coefficient = BTreeMap<Vec<u32>, Scalar>;

/// s^order·e^(-delay·s)·e^(i·twist·θ). Only a function on the axis has a twist.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub order: Affine,
    pub delay: Affine,
    pub twist: Ratio,
}

/// A term whose coefficient is zero stays, and still has its order.
#[derive(Clone)]
pub struct Function<'a> {
    /// The number of parameters.
    pub count: usize,
    pub terms: BTreeMap<Shape, Coefficient>,
    pub meter: &'a Meter,
}

pub fn scalar(re: i64, im: i64) -> Scalar {
    [re, im].map(Ratio::whole)
}

pub fn real(value: Ratio) -> Scalar {
    [value, Ratio::whole(0)]
}

pub fn product([a, b]: &Scalar, [c, d]: &Scalar) -> Scalar {
    if b.is_zero() && d.is_zero() {
        return real(a * c);
    }
    [&(a * c) - &(b * d), &(a * d) + &(b * c)]
}

pub fn accumulate(
    sum: &mut Coefficient,
    exponents: Vec<u32>,
    c: Scalar,
    meter: &Meter,
) -> Checked<()> {
    let [re, im] = match sum.remove(&exponents) {
        Some(old) => [&old[0] + &c[0], &old[1] + &c[1]],
        None => c,
    };
    within(sum.len() as u128, MAX_SUMMANDS, "terms")?;
    meter.charge(16 * exponents.len() as u128, 0)?;
    if !re.is_zero() || !im.is_zero() {
        sum.insert(exponents, [re.paid(meter)?, im.paid(meter)?]);
    }
    Ok(())
}

pub fn is_zero(form: &Affine) -> bool {
    form.iter().all(Ratio::is_zero)
}

pub fn difference(a: &Affine, b: &Affine) -> Affine {
    a.iter().zip(b).map(|(x, y)| x - y).collect()
}

/// The form in variables that run from -1 to 1 over the block.
pub fn centred(form: &Affine, block: &[Span], meter: &Meter) -> Checked<Affine> {
    let mut moved = form.clone();
    meter.charge(100 * form.len() as u128, 0)?;
    for (v, span) in block.iter().enumerate().filter(|(v, _)| !form[v + 1].is_zero()) {
        let [middle, half] = halves(span);
        moved[0] = (&moved[0] + &(&form[v + 1] * &middle)).paid(meter)?;
        moved[v + 1] = (&form[v + 1] * &half).paid(meter)?;
    }
    Ok(moved)
}

/// The least and the greatest value over the block.
pub fn extremes(form: &Affine, block: &[Span], meter: &Meter) -> Checked<Span> {
    let moved = centred(form, block, meter)?;
    let reach =
        moved[1..].iter().try_fold(Ratio::whole(0), |sum, x| (&sum + &x.abs()).paid(meter))?;
    Ok([&moved[0] - &reach, &moved[0] + &reach])
}

impl Shape {
    pub fn plain(order: Ratio, count: usize) -> Self {
        let delay = vec![Ratio::whole(0); count + 1];
        Self { order: [&[order], &delay[1..]].concat(), delay, twist: Ratio::whole(0) }
    }

    pub fn is_delayed(&self) -> bool {
        !is_zero(&self.delay)
    }
}

impl<'a> Function<'a> {
    pub fn empty(count: usize, meter: &'a Meter) -> Self {
        Self { count, terms: BTreeMap::new(), meter }
    }

    pub fn read(summands: &[Summand<Numeral>], count: usize, meter: &'a Meter) -> Checked<Self> {
        let mut function = Self::empty(count, meter);
        for Summand { coefficient, order, delay } in summands {
            require!(
                order.len() == count + 1 && delay.len() == count + 1,
                "an order or a delay does not have one factor for each parameter"
            );
            let term = |Term(c, exponents): &Term<Numeral>| {
                require!(
                    exponents.len() == count,
                    "a term does not have one exponent for each parameter"
                );
                within(
                    exponents.iter().map(|&e| u128::from(e)).sum(),
                    MAX_SERIES,
                    "in a total degree",
                )?;
                let c = match c {
                    Complex::Real(re) => real(Ratio::read(re, meter)?),
                    Complex::Parts([re, im]) => [Ratio::read(re, meter)?, Ratio::read(im, meter)?],
                };
                Ok((exponents.clone(), c))
            };
            let (order, delay) = (ratio::all(order, meter)?, ratio::all(delay, meter)?);
            let shape = Shape { order, delay, twist: Ratio::whole(0) };
            function.add(shape, coefficient.iter().map(term).collect::<Checked<Vec<_>>>()?)?;
        }
        Ok(function)
    }

    pub fn add(
        &mut self,
        shape: Shape,
        monomials: impl IntoIterator<Item = (Vec<u32>, Scalar)>,
    ) -> Checked<()> {
        within(self.terms.len() as u128, MAX_SUMMANDS, "terms")?;
        for part in shape.order.iter().chain(&shape.delay) {
            part.clone().paid(self.meter)?;
        }
        let sum = self.terms.entry(shape).or_default();
        monomials
            .into_iter()
            .try_for_each(|(exponents, c)| accumulate(sum, exponents, c, self.meter))?;
        let own = sum.len() as u128 * (self.count as u128 + 16);
        self.meter.afford(0, own * self.terms.len() as u128)
    }

    /// Each term with a new shape, and with each monomial changed.
    pub fn mapped(
        &self,
        count: usize,
        shape: impl Fn(&Shape) -> Checked<Shape>,
        monomial: impl Fn(&Shape, &[u32], &Scalar) -> Checked<(Vec<u32>, Scalar)>,
    ) -> Checked<Self> {
        let mut function = Self::empty(count, self.meter);
        for (own, coefficient) in &self.terms {
            let monomials = coefficient.iter().map(|(exponents, c)| monomial(own, exponents, c));
            function.add(shape(own)?, monomials.collect::<Checked<Vec<_>>>()?)?;
        }
        Ok(function)
    }

    pub fn with_scalars(&self, change: impl Fn(&Shape, &Scalar) -> Scalar) -> Checked<Self> {
        self.mapped(
            self.count,
            |shape| Ok(shape.clone()),
            |shape, e, c| Ok((e.to_vec(), change(shape, c))),
        )
    }

    pub fn scaled(&self, factor: &Scalar) -> Checked<Self> {
        self.with_scalars(|_, c| product(c, factor))
    }

    pub fn conj(&self) -> Checked<Self> {
        self.with_scalars(|_, [re, im]| [re.clone(), -im])
    }

    pub fn plus(mut self, other: &Self) -> Checked<Self> {
        for (shape, coefficient) in &other.terms {
            self.add(shape.clone(), coefficient.clone())?;
        }
        Ok(self)
    }

    pub fn times(&self, other: &Self) -> Checked<Self> {
        let mut whole = Self::empty(self.count, self.meter);
        let sum = |a: &Affine, b: &Affine| a.iter().zip(b).map(|(x, y)| x + y).collect();
        for ((a, p), (b, q)) in
            self.terms.iter().flat_map(|x| other.terms.iter().map(move |y| (x, y)))
        {
            let shape = Shape {
                order: sum(&a.order, &b.order),
                delay: sum(&a.delay, &b.delay),
                twist: &a.twist + &b.twist,
            };
            let pairs = p.iter().flat_map(|x| q.iter().map(move |y| (x, y)));
            whole.add(
                shape,
                pairs.map(|((e, c), (f, d))| {
                    (e.iter().zip(f).map(|(e, f)| e + f).collect(), product(c, d))
                }),
            )?;
        }
        Ok(whole)
    }

    /// With new parameters after the others, and times a polynomial in those.
    pub fn extended<const N: usize>(&self, factor: &[([u32; N], Scalar)]) -> Checked<Self> {
        let (count, longer) =
            (self.count + N, |form: &Affine| [&form[..], &vec![Ratio::whole(0); N]].concat());
        let mut other = Self::empty(count, self.meter);
        let monomials =
            factor.iter().map(|(e, c)| ([&vec![0; self.count][..], e].concat(), c.clone()));
        other.add(Shape::plain(Ratio::whole(0), count), monomials)?;
        let shape = |own: &Shape| {
            Ok(Shape { order: longer(&own.order), delay: longer(&own.delay), ..own.clone() })
        };
        self.mapped(count, shape, |_, e, c| Ok(([e, &[0; N]].concat(), c.clone())))?.times(&other)
    }

    /// With these values for the last parameters.
    pub fn at(&self, values: &[Ratio]) -> Checked<Self> {
        require!(values.len() <= self.count, "a member has too many values");
        let (count, meter) = (self.count - values.len(), self.meter);
        let fixed = |form: &Affine| {
            let mut kept = form[..=count].to_vec();
            for (factor, value) in form[count + 1..].iter().zip(values) {
                kept[0] = (&kept[0] + &(factor * value)).paid(meter)?;
            }
            Checked::Ok(kept)
        };
        let shape = |own: &Shape| {
            Ok(Shape { order: fixed(&own.order)?, delay: fixed(&own.delay)?, ..own.clone() })
        };
        self.mapped(count, shape, |_, exponents, c| {
            let factors = exponents[count..].iter().zip(values);
            let mut factors =
                factors.flat_map(|(&e, value)| std::iter::repeat_n(value, e as usize));
            let power = factors.try_fold(Ratio::whole(1), |power, x| (&power * x).paid(meter))?;
            Ok((exponents[..count].to_vec(), product(c, &real(power))))
        })
    }

    pub fn retained(mut self, keeps: impl Fn(&Shape, &Coefficient) -> bool) -> Self {
        self.terms.retain(|shape, coefficient| keeps(shape, coefficient));
        self
    }

    /// Without the terms that are zero.
    pub fn pruned(self) -> Self {
        self.retained(|_, coefficient| !coefficient.is_empty())
    }

    pub fn is_real(&self) -> bool {
        self.terms.values().flatten().all(|(_, c)| c[1].is_zero())
    }

    /// The distinct orders, in lexicographic order.
    pub fn orders(&self) -> Vec<&Affine> {
        let mut orders: Vec<&Affine> = self.terms.keys().map(|shape| &shape.order).collect();
        orders.dedup();
        orders
    }

    /// Whether no order and no delay is negative anywhere in the block.
    pub fn is_defined(&self, block: &[Span]) -> Checked<bool> {
        let mut forms = self.terms.keys().flat_map(|shape| [&shape.order, &shape.delay]);
        forms.try_fold(true, |all, form| {
            Ok(all && extremes(form, block, self.meter)?[0].sign() >= 0)
        })
    }

    /// Each exponential becomes the first terms of its series. The next term keeps the delay, which
    /// then stands for some factor of modulus at most 1.
    pub fn series(&self, length: u32) -> Checked<Self> {
        within(length.into(), MAX_SERIES, "terms of a series")?;
        let (count, mut whole) =
            (self.count, self.clone().retained(|shape, _| !shape.is_delayed()));
        for (shape, coefficient) in self.terms.iter().filter(|(shape, _)| shape.is_delayed()) {
            let (mut step, mut term) =
                (Self::empty(count, self.meter), Self::empty(count, self.meter));
            let unit = |v: usize| (1..=count).map(|k| u32::from(k == v)).collect();
            let factors =
                shape.delay.iter().enumerate().map(|(v, factor)| (unit(v), real(-factor)));
            step.add(Shape::plain(Ratio::whole(1), count), factors)?;
            term.add(
                Shape { delay: vec![Ratio::whole(0); count + 1], ..shape.clone() },
                coefficient.clone(),
            )?;
            for k in 1..=length {
                whole = whole.plus(&term)?;
                term = term.times(&step)?.scaled(&real(Ratio::new((1.into(), k.into()))))?;
            }
            for (last, coefficient) in term.terms {
                whole.add(Shape { delay: shape.delay.clone(), ..last }, coefficient)?;
            }
        }
        Ok(whole.pruned())
    }
}

/// These are for a function without parameters.
impl Function<'_> {
    /// Each shape with its coefficient, if that is not zero.
    pub fn scalars(&self) -> impl Iterator<Item = (&Shape, &Scalar)> {
        self.terms
            .iter()
            .filter_map(|(shape, coefficient)| Some((shape, coefficient.values().next()?)))
    }

    /// The sum of the real parts of the chosen coefficients, each changed first.
    pub fn total(&self, part: impl Fn(&Shape, &Ratio) -> Option<Ratio>) -> Checked<Ratio> {
        let mut parts = self.scalars().filter_map(|(shape, c)| part(shape, &c[0]));
        parts.try_fold(Ratio::whole(0), |sum, part| (&sum + &part).paid(self.meter))
    }

    /// Of a real function with no negative order.
    pub fn at_origin(&self) -> Checked<Ratio> {
        self.total(|shape, c| shape.order[0].is_zero().then(|| c.clone()))
    }

    pub fn delayed(&self, by: &Ratio) -> Checked<Self> {
        let shape = |own: &Shape| Ok(Shape { delay: vec![&own.delay[0] + by], ..own.clone() });
        self.mapped(0, shape, |_, _, c| Ok((Vec::new(), c.clone())))
    }

    /// By t = ln |s|.
    pub fn derivative(&self) -> Checked<Self> {
        let raised = |own: &Shape| {
            Ok(Shape { order: vec![&own.order[0] + &Ratio::whole(1)], ..own.clone() })
        };
        let by_delay = self
            .mapped(0, raised, |own, _, c| Ok((Vec::new(), product(c, &real(-&own.delay[0])))))?;
        Ok(self
            .with_scalars(|own, c| product(c, &real(own.order[0].clone())))?
            .plus(&by_delay)?
            .pruned())
    }

    /// On the imaginary axis: the product with the conjugate of the other's values.
    pub fn against(&self, other: &Self) -> Checked<Self> {
        let mirrored = other.conj()?.pruned().mapped(
            0,
            |own| Ok(mirror(own)),
            |_, _, c| Ok((Vec::new(), c.clone())),
        )?;
        self.clone().pruned().times(&mirrored)
    }

    /// On the imaginary axis: a function with the same real part, in which like terms have cancelled.
    pub fn folded(&self) -> Checked<Self> {
        let (mut whole, half) = (Self::empty(0, self.meter), Ratio::whole(1).half());
        let share = |shape: &Shape| {
            let quarters = &shape.order[0] + &shape.twist;
            (quarters.floor(), &quarters - &Ratio::whole(quarters.floor()))
        };
        for (shape, c) in self.scalars() {
            let (mut shape, mut c) = (shape.clone(), c.clone());
            if shape.delay[0].sign() < 0 || !shape.is_delayed() && share(&shape).1 > half {
                (shape, c[1]) = (mirror(&shape), -&c[1]);
            }
            let (quarters, rest) = share(&shape);
            for _ in (0..4).take_while(|&k| quarters.mod_floor(&4.into()) > k.into()) {
                c = [-&c[1], c[0].clone()];
            }
            if !shape.is_delayed() && (rest.is_zero() || rest == half) {
                c = real(if rest.is_zero() { c[0].clone() } else { &c[0] - &c[1] });
            }
            shape.twist = &rest - &shape.order[0];
            whole.add(shape, [(Vec::new(), c)])?;
        }
        Ok(whole.pruned())
    }
}

/// The shape whose values on the imaginary axis are the conjugates.
fn mirror(Shape { order, delay, twist }: &Shape) -> Shape {
    Shape {
        order: order.clone(),
        delay: vec![-&delay[0]],
        twist: -&(&(&order[0] + &order[0]) + twist),
    }
}
