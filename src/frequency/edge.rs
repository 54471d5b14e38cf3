//! The sign of f₀·(1 - λ)² + 2f₁·λ·(1 - λ) + f₂·λ² for λ in [0, 1] and x in [0, ∞].
//!
//! It is negative for some λ exactly where f₀ or f₂ is, or where f₁ and f₀f₂ - f₁² both are.

use malachite::{Integer, Rational};

use super::axis::Place;
use super::near;
use super::transfer::{List, combination};
use crate::algebra::dense::Poly;
use crate::algebra::list;
use crate::algebra::real::{Root, middle, roots_within, samples_between};
use crate::algebra::ring::{Ring, fraction};
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;
use crate::robust::values::Span;

/// f₀, f₁ and f₂, of one length.
#[derive(Clone, PartialEq)]
pub struct Quadratic(pub [List; 3]);

/// A rational λ and x on an edge.
#[derive(Clone)]
pub struct Point {
    pub edge: usize,
    pub share: Rational,
    pub at: Place,
}

/// The same where x may be irrational. λ is a quotient of polynomials in it.
pub struct Touch {
    pub edge: usize,
    pub share: [Poly<Integer>; 2],
    pub at: Option<Root>,
}

impl From<&Point> for Touch {
    fn from(Point { edge, share, at }: &Point) -> Self {
        let (p, q) = fraction(share);
        Self {
            edge: *edge,
            share: [p, q].map(|part| Poly::new(vec![part])),
            at: at.clone().map(Root::rational),
        }
    }
}

/// A positive multiple of the value, which depends only on the formal degree.
fn value(list: &[Integer], at: &Place) -> Integer {
    let (p, q) = at.as_ref().map_or((Integer::one(), Integer::zero()), fraction);
    list.iter()
        .rev()
        .fold((Integer::zero(), Integer::one()), |(sum, power), c| {
            (sum * &p + c * &power, power * &q)
        })
        .0
}

/// The list on a span, by Taylor shifts. It differs from `Span::restrict` only in the unit and the
/// direction of the variable, so the same coefficients have the same signs.
fn restricted(list: &[Integer], span: &Span, budget: &Budget) -> Work<List> {
    let scaled = |list: &mut [Integer], factor: &Integer| {
        let powers = std::iter::successors(Some(factor.clone()), |power| Some(power * factor));
        list.iter_mut().skip(1).zip(powers).for_each(|(c, power)| *c *= power);
    };
    let (n, (p, q), mut list) = (list.len() - 1, fraction(&span.from), list.to_vec());
    if p != 0 {
        // x = from·(1 + u).
        scaled(&mut list, &p);
        list.reverse();
        scaled(&mut list, &q);
        list.reverse();
        list = Poly::new(list).shifted(budget)?.padded(n);
    }
    let Some(to) = &span.to else { return Ok(list) };
    // u = width/(1 + v).
    let (r, t) = fraction(&if p == 0 { to.clone() } else { to / &span.from - Rational::from(1) });
    scaled(&mut list, &r);
    list.reverse();
    scaled(&mut list, &t);
    Ok(Poly::new(list).shifted(budget)?.padded(n))
}

fn mixed([f0, f1, f2]: &[Integer; 3], share: &Rational) -> Integer {
    let (p, q) = fraction(share);
    let rest = q - &p;
    (f0 * &rest + ((f1 * &p) << 1u32)) * rest + f2 * &p * p
}

impl Quadratic {
    /// a·self + b·other, as long as the longer.
    pub fn combined(&self, a: &Integer, other: &Self, b: &Integer) -> Self {
        Self([0, 1, 2].map(|k| combination(&[(a, &self.0[k]), (b, &other.0[k])])))
    }

    /// The function at one end of the edge, 0 or 2, as if it were the same all along.
    pub fn end(&self, index: usize) -> Self {
        Self([(); 3].map(|()| self.0[index].clone()))
    }

    pub fn is_flat(&self) -> bool {
        self.0[0] == self.0[1] && self.0[1] == self.0[2]
    }

    pub fn degree(&self) -> usize {
        self.0[0].len() - 1
    }

    fn values(&self, at: &Place) -> [Integer; 3] {
        let start = value(&self.0[0], at);
        if self.is_flat() {
            [start.clone(), start.clone(), start]
        } else {
            [start, value(&self.0[1], at), value(&self.0[2], at)]
        }
    }

    /// A positive multiple of the value, the same for all of this degree.
    pub fn value(&self, Point { share, at, .. }: &Point) -> Integer {
        mixed(&self.values(at), share)
    }

    /// The point with the least value at this x, and a number with the sign of that value.
    pub fn lowest(&self, edge: usize, at: Place) -> (Point, Integer) {
        let values = self.values(&at);
        let [f0, f1, f2] = &values;
        let share = if f1 < f0 && f1 < f2 {
            Rational::from_integers(f0 - f1, f0 + f2 - (f1 << 1u32))
        } else {
            u8::from(f2 < f0).into()
        };
        let least = mixed(&values, &share);
        (Point { edge, share, at }, least)
    }

    fn polynomials(&self) -> [Poly<Integer>; 3] {
        self.0.clone().map(Poly::new)
    }

    /// Where the least value may change its sign: the roots of f₀, of f₂ and of f₀f₂ - f₁², with those indices.
    fn roots(&self, budget: &Budget) -> Work<Vec<(usize, Root)>> {
        let [f0, f1, f2] = self.polynomials();
        let all = if self.is_flat() {
            vec![f0]
        } else {
            vec![
                f0.clone(),
                if f0 == f2 { Poly::small(&[]) } else { f2.clone() },
                f0.times(&f2).minus(&f1.times(&f1)),
            ]
        };
        roots_within(&all, &0.into(), None, budget)
    }

    /// Points with negative values, at least one if there is any. Those in the middle of a dip make a
    /// search for a peak converge quadratically, as in Boyd and Balakrishnan's method.
    pub fn dips(&self, edge: usize, budget: &Budget) -> Work<Vec<Point>> {
        let mut roots = self.roots(budget)?;
        let negative = |at: Place| {
            Some(self.lowest(edge, at)).filter(|(_, least)| *least < 0).map(|(point, _)| point)
        };
        let samples = samples_between(&roots, &0.into(), None, budget)?.into_iter().map(Some);
        let mut found: Vec<Point> =
            [Some(0.into()), None].into_iter().chain(samples).filter_map(negative).collect();
        for k in 1..if found.is_empty() { 0 } else { roots.len() } {
            let [(_, low), (_, high)] = &mut roots[k - 1..=k] else { continue };
            low.separate(high, budget)?;
            let bits = 2 * near::exponent(&(&high.upper / (&high.lower - &low.upper))) as u64 + 8;
            [&mut *low, &mut *high]
                .into_iter()
                .try_for_each(|root| root.refine_to_relative_width(&near::tiny(bits), budget))?;
            found.extend(negative(Some(near::shortened(&middle(&low.upper, &high.lower), bits))));
        }
        Ok(found)
    }

    /// A place at which the value is not positive, if there is one. It is rational if the value is negative anywhere.
    pub fn reach(&self, edge: usize, with_infinity: bool, budget: &Budget) -> Work<Option<Touch>> {
        let roots = self.roots(budget)?;
        let samples = samples_between(&roots, &0.into(), None, budget)?.into_iter().map(Some);
        let places =
            [Some(0.into())].into_iter().chain(samples).chain(with_infinity.then_some(None));
        let touch = |at: Place| {
            Some(self.lowest(edge, at))
                .filter(|(_, least)| *least <= 0)
                .map(|(point, _)| Touch::from(&point))
        };
        if let Some(found) = places.into_iter().find_map(touch) {
            return Ok(Some(found));
        }
        let [f0, f1, _] = self.polynomials();
        for (index, mut root) in roots {
            if index == 2 && root.sign_of(&f1, budget)? >= 0 {
                continue;
            }
            let root = root.simplified(budget)?;
            let share = if index == 2 {
                [f0.clone(), f0.minus(&f1)]
            } else {
                [Poly::small(&[index as i64]), Poly::small(&[1])]
            };
            return Ok(if root.is_exact() {
                touch(Some(root.lower))
            } else {
                Some(Touch { edge, share, at: Some(root) })
            });
        }
        Ok(None)
    }

    fn is_clear_on(&self, span: &Span, budget: &Budget) -> Work<bool> {
        let is_clear = |f: &List| f.iter().all(|c| *c >= 0);
        let start = restricted(&self.0[0], span, budget)?;
        if !is_clear(&start) || self.is_flat() {
            return Ok(is_clear(&start));
        }
        let (middle, end) =
            (restricted(&self.0[1], span, budget)?, restricted(&self.0[2], span, budget)?);
        Ok(is_clear(&end)
            && (is_clear(&middle)
                || list::product(&start, &end)
                    .iter()
                    .zip(list::product(&middle, &middle))
                    .all(|(product, square)| *product >= square)))
    }

    /// The cuts that show it to be nowhere negative. They exist if it is positive. `hint` is where it
    /// may be least, and `depth` the number of nested cuts at which to give up.
    pub fn cuts(
        &self,
        hint: Option<&Rational>,
        depth: usize,
        budget: &Budget,
    ) -> Work<Option<Vec<Number>>> {
        let (mut pending, mut cuts) = (vec![Span::whole()], Vec::new());
        while let Some(span) = pending.pop() {
            budget.poll()?;
            if self.is_clear_on(&span, budget)? {
                cuts.extend(span.to.map(Number));
                continue;
            }
            let cut = hint
                .filter(|hint| span.depth == 0 && **hint > 0)
                .cloned()
                .unwrap_or_else(|| span.middle());
            if span.depth >= depth || self.lowest(0, Some(cut.clone())).1 < 0 {
                return Ok(None);
            }
            pending.extend(span.cut_at(cut).into_iter().rev());
        }
        Ok(Some(cuts))
    }
}
