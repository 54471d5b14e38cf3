//! The value of an affine track as a function of the coordinates, and spans of its frequency.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::body::{Edge, Vertex};
use super::track::Track;
use crate::algebra::list;
use crate::algebra::real::middle;
use crate::algebra::ring::{Ring, Scalar, abs, fraction};
use crate::model::budget::{Budget, Work};

/// X + i·Y, ascending in the frequency, with a formal degree.
pub type Form = Vec<GaussianInteger>;

/// The value at y is the first form plus each yₖ times the form k + 1.
#[derive(Clone)]
pub struct Values(pub Vec<Form>);

/// `to` is `None` for infinity.
#[derive(Clone)]
pub struct Span {
    pub from: Rational,
    pub to: Option<Rational>,
    /// How often it has been cut.
    pub depth: usize,
}

pub fn difference(a: &Form, b: &Form) -> Form {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// A positive multiple of the value at x, which depends only on the formal degree.
pub fn form_at(form: &Form, x: &Rational) -> GaussianInteger {
    let (p, q) = fraction(x);
    let step = |(sum, power): (GaussianInteger, Integer), c: &GaussianInteger| {
        (sum.map_parts(|part| part * &p) + c.map_parts(|part| part * &power), power * &q)
    };
    form.iter().rev().fold((GaussianInteger::zero(), Integer::one()), step).0
}

impl Values {
    pub fn of(track: &Track, count: usize) -> Self {
        let form = track.form();
        let mut forms = vec![vec![GaussianInteger::zero(); form.len()]; count + 1];
        for (power, coefficient) in form.iter().enumerate() {
            coefficient
                .terms()
                .for_each(|(monomial, c)| forms[monomial.exponents().len()][power] = c.clone());
        }
        Self(forms)
    }

    pub fn is_single_value(&self) -> bool {
        self.0[0].len() == 1
    }

    pub fn at_vertex(&self, vertex: &Vertex) -> Form {
        vertex.iter().fold(self.0[0].clone(), |sum, k| list::sum(sum, &self.0[k + 1]))
    }

    /// Twice the value at the centre.
    pub fn doubled_centre(&self, is_centred: bool) -> Form {
        list::sum(
            self.at_vertex(&(0..self.0.len() - 1).filter(|_| is_centred).collect()),
            &self.0[0],
        )
    }

    /// With one coordinate, which runs along the edge.
    pub fn on_edge(&self, edge: &Edge) -> Self {
        let [from, to] = edge.each_ref().map(|end| self.at_vertex(end));
        Self(vec![from.clone(), difference(&to, &from)])
    }

    /// The values at x with both parts brought to a like size, and the bits that each part gained.
    /// The sizes are those of the terms, since a part that passes through zero must stay small.
    pub fn balanced_at(&self, x: &Rational) -> (Vec<GaussianInteger>, [u64; 2]) {
        let at: Vec<GaussianInteger> = self.0.iter().map(|form| form_at(form, x)).collect();
        let sizes: Form = (0..self.0[0].len())
            .map(|k| self.0.iter().map(|form| form[k].map_parts(abs)).sum())
            .collect();
        let size = form_at(&sizes, x);
        let (re, im) = (size.re().bits(), size.im().bits());
        let gains =
            if re.min(im) == 0 { [0, 0] } else { [im.saturating_sub(re), re.saturating_sub(im)] };
        (at.iter().map(|value| stretched(value, gains)).collect(), gains)
    }
}

pub fn stretched(value: &GaussianInteger, gains: [u64; 2]) -> GaussianInteger {
    GaussianInteger::from_parts(value.re() << gains[0], value.im() << gains[1])
}

impl Span {
    pub fn whole() -> Self {
        Self { from: 0.into(), to: None, depth: 0 }
    }

    /// Towards 0 and infinity the exponent doubles, by at most 64 at a time.
    pub fn middle(&self) -> Rational {
        let leap = |end: Rational| end.clamp(2.into(), Rational::from(1) << 64u32);
        match &self.to {
            None if self.from == 0 => 1.into(),
            None => &self.from * leap(self.from.clone()),
            Some(to) if self.from == 0 => to / leap(Rational::from(1) / to),
            Some(to) => middle(&self.from, to),
        }
    }

    pub fn cut_at(self, cut: Rational) -> [Self; 2] {
        let depth = self.depth + 1;
        [
            Self { from: self.from, to: Some(cut.clone()), depth },
            Self { from: cut, to: self.to, depth },
        ]
    }

    /// The form in a variable that runs over [0, ∞] as the frequency runs over the span.
    pub fn restrict<R: Ring>(&self, form: &[R], budget: &Budget) -> Work<Vec<R>> {
        let ((p, q), (r, t)) = (
            fraction(&self.from),
            self.to.as_ref().map_or((Integer::one(), Integer::zero()), fraction),
        );
        list::composed(form, &[p, r].map(R::from_integer), &[q, t].map(R::from_integer), budget)
    }
}
