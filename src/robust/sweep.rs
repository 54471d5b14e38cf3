//! Zero exclusion for an affine track, with no grid (`proofs/robust.md`).
//!
//! The frequencies are cut until, on each span, one direction has the whole value set on its
//! positive side. A direction that turns with a side of the value set needs a number of spans that
//! grows only with the logarithm of the margin, where a fixed one would need its square root.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::body::{Body, Shape};
use super::faces::Faces;
use super::polygon::Polygon;
use super::values::{Form, Span, Values, difference, form_at, stretched};
use crate::algebra::dense::Poly;
use crate::algebra::gcd::gcd;
use crate::algebra::ring::{Ring, Scalar};
use crate::algebra::tensor::dot;
use crate::certificate::Stretch;
use crate::model::budget::{Budget, Work};
use crate::model::number::{Number, complex};

/// Which points of the body are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Closed,
    /// Those of the body shrunk about its centre by any factor below 1.
    Open,
    /// Those of the body stretched about its centre by any factor.
    Unbounded,
}

/// What to do with a span or a box on which zero is not yet excluded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Split,
    Leave,
    Stop,
}

pub struct Sweep {
    pub values: Values,
    shape: Shape,
    is_centred: bool,
    reach: Reach,
    /// For a ball.
    faces: Option<Faces>,
}

/// The real part of conj(direction)·form.
fn inner_product(direction: &Form, form: &Form) -> Vec<Integer> {
    let mut sums = vec![Integer::zero(); direction.len() + form.len() - 1];
    for (i, d) in direction.iter().enumerate() {
        sums[i..].iter_mut().zip(form).for_each(|(sum, c)| *sum += dot(d, c));
    }
    sums
}

/// Without the factor that its parts share, where it would vanish.
fn reduced(form: Form, budget: &Budget) -> Work<Form> {
    let whole = Poly::new(form);
    let [re, im] = [whole.real_part(), whole.imaginary_part()];
    if re.is_zero() || im.is_zero() {
        return Ok(vec![GaussianInteger::one().turned(usize::from(re.is_zero()))]);
    }
    let common = gcd(&re, &im, budget)?.0.map(|_, c| c.to_gaussian());
    Ok(whole.checked_over(&common, budget)?.unwrap_or(whole).primitive().0.into_coefficients())
}

impl Sweep {
    pub fn new(values: Values, body: &Body, reach: Reach, budget: &Budget) -> Work<Self> {
        let faces = matches!(body.shape, Shape::Round(_))
            .then(|| Faces::new(&values, body.rays(), budget))
            .transpose()?;
        Ok(Self { values, shape: body.shape.clone(), is_centred: body.is_centred, reach, faces })
    }

    /// Over the simplex of all the coordinates.
    pub fn of_simplex(values: Values) -> Self {
        Self {
            shape: Shape::Blocks(vec![values.0.len() - 1]),
            values,
            is_centred: false,
            reach: Reach::Closed,
            faces: None,
        }
    }

    /// For a polytope. Its parts are stretched to a like size, by the bits that come with it.
    pub fn polygon(&self, x: &Rational) -> (Polygon, [u64; 2]) {
        let (at, gains) = self.values.balanced_at(x);
        (Polygon::new(&at, if let Shape::Blocks(sizes) = &self.shape { sizes } else { &[] }), gains)
    }

    /// Directions, up to their signs. If zero is outside the value set at x, one of them excludes it
    /// on every span around x that is short enough.
    fn candidates(&self, x: &Rational, depth: usize, budget: &Budget) -> Work<Vec<Form>> {
        let (polygon, gains) = self.polygon(x);
        let fixed = |towards: GaussianInteger| {
            let excess = towards.bits().saturating_sub(24 + 2 * depth as u64);
            vec![stretched(
                &if self.values.is_single_value() {
                    towards
                } else {
                    towards.map_parts(|part| part >> excess)
                },
                gains,
            )]
        };
        let normal = |along: &Form| reduced(along.iter().map(|c| c.turned(1)).collect(), budget);
        let centre = stretched(&form_at(&self.values.doubled_centre(self.is_centred), x), gains);
        let mut found = vec![fixed(centre.clone())];
        let moving = self
            .faces
            .as_ref()
            .map_or(&self.values.0[1..], Faces::generators)
            .iter()
            .filter(|form| !form.iter().all(Ring::is_zero));
        match &self.faces {
            None if self.reach != Reach::Unbounded => {
                let mut sides: Vec<_> = polygon.sides.iter().collect();
                sides.sort_by_cached_key(|side| -side.clearance());
                found.insert(0, fixed(polygon.towards()));
                for [from, to] in sides.iter().take(2).map(|side| &side.edge) {
                    found.push(normal(&difference(
                        &self.values.at_vertex(to),
                        &self.values.at_vertex(from),
                    ))?);
                }
                return Ok(found);
            }
            Some(faces) => {
                if let Some(best) = faces.least_norm_direction(x) {
                    found.extend([
                        fixed(stretched(&form_at(&best, x), [gains[1], gains[0]])),
                        reduced(best, budget)?,
                    ]);
                    return Ok(found);
                }
            }
            None => {}
        }
        // The values fill only a cone, which one of its two edges or their mean keeps from zero.
        let at: Vec<_> = moving.clone().map(|form| stretched(&form_at(form, x), gains)).collect();
        let mut mean = GaussianInteger::zero();
        for (form, value) in moving.zip(&at) {
            for turned in [1, 3].map(|turns| value.turned(turns)) {
                if !turned.is_zero()
                    && dot(&turned, &centre) >= 0
                    && at.iter().all(|other| dot(&turned, other) >= 0)
                {
                    mean += turned.map_parts(|part| (part << (64 + depth as u64)) >> turned.bits());
                    found.extend(Some(normal(form)?).filter(|normal| !found.contains(normal)));
                }
            }
        }
        found.push(fixed(mean));
        Ok(found)
    }

    /// Whether each coefficient of the functional is positive all over a closed polytope. For the
    /// others, whether it is at least a positive multiple of its value at the centre.
    fn clears_blocks(&self, f: &[Vec<Integer>]) -> bool {
        let Shape::Blocks(sizes) = &self.shape else { return false };
        (0..f[0].len()).all(|j| {
            let (zero, mut slopes) = (Integer::zero(), f[1..].iter().map(|list| &list[j]));
            let twice_centre =
                (&f[0][j] << 1u32) + slopes.clone().filter(|_| self.is_centred).sum::<Integer>();
            let least = &f[0][j]
                + sizes
                    .iter()
                    .map(|&size| slopes.by_ref().take(size).fold(&zero, Ord::min))
                    .sum::<Integer>();
            match self.reach {
                Reach::Closed => least > 0,
                Reach::Open => least >= 0,
                Reach::Unbounded => least << 1u32 >= twice_centre,
            }
        })
    }

    fn separate(&self, span: &Span, budget: &Budget) -> Work<Option<Stretch<Number>>> {
        let x = span.middle();
        let forms = self
            .values
            .0
            .iter()
            .map(|form| span.restrict(form, budget))
            .collect::<Work<Vec<_>>>()?;
        let centre = self.values.doubled_centre(self.is_centred);
        let (centre, along) = (form_at(&centre, &x), span.restrict(&centre, budget)?);
        for mut direction in self.candidates(&x, span.depth, budget)? {
            if dot(&form_at(&direction, &x), &centre) < 0 {
                direction = direction.into_iter().map(Ring::negated).collect();
            }
            let restricted = span.restrict(&direction, budget)?;
            // The next span has the upper end, and 0 and ∞ are tracks of their own.
            let at_centre = inner_product(&restricted, &along);
            if at_centre.iter().any(|c| *c < 0)
                || at_centre
                    .iter()
                    .take(if span.from == 0 { usize::MAX } else { 1 })
                    .all(Ring::is_zero)
            {
                continue;
            }
            let f: Vec<Vec<Integer>> =
                forms.iter().map(|form| inner_product(&restricted, form)).collect();
            let projection = match &self.faces {
                None => self.clears_blocks(&f).then_some(None),
                Some(faces) => faces.clear(&f, self.reach),
            };
            if let Some(projection) = projection {
                return Ok(Some(Stretch {
                    to: span.to.clone().map(Number),
                    direction: direction.iter().rev().map(complex).collect(),
                    projection,
                }));
            }
        }
        Ok(None)
    }

    /// The proof for these ascending spans, unless one of them is left or the sweep is stopped.
    pub fn run(
        &self,
        spans: Vec<Span>,
        mut on_open: impl FnMut(&Span) -> Work<Next>,
        budget: &Budget,
    ) -> Work<Option<Vec<Stretch<Number>>>> {
        let (mut pending, mut stretches, mut is_whole) = (spans, Vec::new(), true);
        pending.reverse();
        while let Some(span) = pending.pop() {
            budget.poll()?;
            if let Some(stretch) = self.separate(&span, budget)? {
                stretches.push(stretch);
                continue;
            }
            match on_open(&span)? {
                Next::Split if !self.values.is_single_value() => {
                    let cut = span.middle();
                    pending.extend(span.cut_at(cut).into_iter().rev());
                }
                Next::Leave => is_whole = false,
                _ => return Ok(None),
            }
        }
        Ok(is_whole.then_some(stretches))
    }

    /// Gives up at this depth, or after this many cuts.
    pub fn attempt(
        &self,
        spans: Vec<Span>,
        depth: usize,
        mut cuts: usize,
        budget: &Budget,
    ) -> Work<Option<Vec<Stretch<Number>>>> {
        let on_open = |span: &Span| {
            cuts = cuts.saturating_sub(1);
            Ok(if span.depth < depth && cuts > 0 { Next::Split } else { Next::Stop })
        };
        self.run(spans, on_open, budget)
    }
}
