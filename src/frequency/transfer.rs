//! A transfer function over the unit body of its set, and the families that close its loop.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::axis::Band;
use super::edge::{Quadratic, Touch};
use super::pose::Setting;
use crate::algebra::dense::Poly;
use crate::algebra::list;
use crate::algebra::ring::{Ring, Scalar};
use crate::algebra::sparse::Sparse;
use crate::certificate::{Claim, Nested, Spot};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::error::Error;
use crate::model::limits::MAX_LOOP_EDGES;
use crate::model::loops::{Pair, Study};
use crate::model::number::Number;
use crate::model::proof::Unchecked;
use crate::model::range::Range;
use crate::model::real::{Digits, Real};
use crate::model::robust::{Robust, Section, Witness};
use crate::model::subject::Subject;
use crate::model::system::Form;
use crate::robust::body::{self, Edge, Vertex};
use crate::robust::member::Member;
use crate::robust::pulled::Pulled;
use crate::robust::track::reflected;
use crate::{algebra, parametric, robust};

/// Ascending, with a formal degree.
pub type List = Vec<Integer>;
/// A claim within a claim, and its proof.
pub type Part = (Box<Claim<Number>>, Nested<Number>);

pub struct Transfer {
    pub subject: Subject,
    /// D + K·N, whose first coordinate is K.
    pub family: Pulled,
    pub edges: Vec<Edge>,
    /// N and D as given, at the origin of the body.
    pub given: Pair,
    /// On the half-plane: at the origin, and then the change with each coordinate.
    pub generators: Vec<Pair>,
}

pub fn part(certificate: Unchecked) -> Part {
    (Box::new(certificate.claim), Nested(Box::new(certificate.proof)))
}

/// The loop D + K·N, or with `is_phase` (1 + iK)·D + (1 - iK)·N, with K as its first parameter.
pub fn closed_with_gain(subject: &Subject, is_phase: bool) -> Subject {
    let turned = |turns| {
        Sparse::variable(0)
            .times(&Sparse::constant(GaussianInteger::one().turned(turns)))
            .plus(&Sparse::one())
    };
    let factors =
        if is_phase { [turned(3), turned(1)] } else { [Sparse::variable(0), Sparse::one()] };
    let raised = |c: &Sparse| c.rearranged(|monomial| [&[0], monomial.exponents()].concat());
    let mut closed = subject.with_sides(
        Form::Feedback,
        [0, 1].map(|k| subject.sides[k].iter().map(|c| raised(c).times(&factors[k])).collect()),
    );
    let mut name = "K".to_owned();
    while closed.parameters.contains(&name) {
        name.push('_');
    }
    closed.parameters.insert(0, name);
    closed.intervals.insert(0, None);
    closed
}

/// The stable values of K in that loop.
pub fn range(
    subject: &Subject,
    is_phase: bool,
    digits: Digits,
    budget: &Budget,
) -> Result<Range, Error> {
    let closed = closed_with_gain(subject, is_phase);
    if subject.parameters.is_empty() {
        Ok(parametric::solve_bare(closed, digits, budget)?)
    } else {
        robust::range(closed, digits, budget)
    }
}

/// A member that is not stable, if there is one, and the proof either way.
pub fn stability(
    subject: Subject,
    digits: Digits,
    budget: &Budget,
) -> Work<(Option<Witness>, Part)> {
    let mut section = Section::new(subject);
    robust::examine(&mut section, digits, budget)?;
    let (witness, answer) = (
        section.witness.clone(),
        Robust { sections: vec![section], reason: None, is_rounded: false },
    );
    Ok((witness, part(answer.certificate().ok_or(Stop::Timeout)?)))
}

/// The real part of p·conj(q) on the axis, and ω times its imaginary part, in x = ω². Both have the
/// formal degree of p and q.
pub fn against<R: Ring>(p: &[R], q: &[R]) -> [Vec<R>; 2] {
    let mirrored = list::product(p, &reflected(q.to_vec()));
    let part = |first: usize| reflected(mirrored.iter().skip(first).step_by(2).cloned().collect());
    [part(0), [vec![R::zero()], part(1)].concat()]
}

pub fn combination(terms: &[(&Integer, &List)]) -> List {
    terms.iter().fold(Vec::new(), |sum, (factor, own)| {
        list::sum(sum, &own.iter().map(|c| c * *factor).collect::<List>())
    })
}

impl Transfer {
    pub fn new(subject: &Subject, budget: &Budget) -> Result<Self, Error> {
        if let Some(name) = subject.unbounded() {
            return Err(crate::input::without_value_or_interval(name, ""));
        }
        let family =
            robust::within(&closed_with_gain(subject, false), [&0.into(), &1.into()], 1, budget)?;
        let blocks = robust::merged_blocks(&family);
        if body::edge_count(&blocks) > MAX_LOOP_EDGES {
            return Err(Error::limit(format!(
                "the set of the parameters has more edges than the limit of {MAX_LOOP_EDGES}"
            ))
            .help("`check` takes any number"));
        }
        let (n, edges) =
            (subject.degree(), Some(body::edges(&blocks)).filter(|edges| !edges.is_empty()));
        let mut generators =
            vec![[(); 2].map(|()| vec![Integer::zero(); n + 1]); family.body.count + 1];
        for (power, coefficient) in family.characteristic.iter().enumerate() {
            for (monomial, c) in coefficient.terms() {
                let index =
                    Some(monomial.exponents().len()).filter(|&length| length > 1).unwrap_or(0);
                generators[index][usize::from(monomial.of(0) == 0)][power] = c.real.clone();
            }
        }
        let given = generators[0].clone();
        for side in generators.iter_mut().flatten().filter(|_| !subject.is_continuous()) {
            *side = algebra::cayley::line_image(&Poly::new(side.clone()), n, budget)?.padded(n);
        }
        Ok(Self {
            subject: subject.clone(),
            family,
            edges: edges.unwrap_or_else(|| vec![Edge::default()]),
            given,
            generators,
        })
    }

    pub fn at(&self, vertex: &Vertex) -> Pair {
        [0, 1].map(|side| {
            vertex.iter().fold(self.generators[0][side].clone(), |sum, k| {
                list::sum(sum, &self.generators[k + 1][side])
            })
        })
    }

    /// A multiple of N and D at the centre of the box and the centroid of each hull.
    pub fn nominal(&self) -> Pair {
        let shares: Vec<Rational> = self
            .family
            .body
            .shape
            .blocks()
            .iter()
            .flat_map(|block| vec![Rational::from_unsigneds(1, block.len()); block.len() - 1])
            .collect();
        let (weights, scale) = crate::model::system::integers_over(&shares);
        [0, 1].map(|side| {
            combination(
                &[&scale]
                    .into_iter()
                    .chain(&weights)
                    .zip(self.generators.iter().map(|pair| &pair[side]))
                    .collect::<Vec<_>>(),
            )
        })
    }

    /// The quadratic form of a bilinear one on each edge, within a band of x.
    pub fn on_edges(
        &self,
        band: &Band,
        bilinear: impl Fn(&Pair, &Pair) -> List,
        budget: &Budget,
    ) -> Work<Vec<Quadratic>> {
        let on_edge = |edge: &Edge| {
            let [a, b] = edge.each_ref().map(|vertex| self.at(vertex));
            let part = |p: &Pair, q: &Pair| {
                band.restrict(list::sum(bilinear(p, q), &bilinear(q, p)), budget)
            };
            let start = part(&a, &a)?;
            Ok(Quadratic(if a == b {
                [start.clone(), start.clone(), start]
            } else {
                [start, part(&a, &b)?, part(&b, &b)?]
            }))
        };
        self.edges.iter().map(on_edge).collect()
    }

    /// |N|² for the side 0, and |D|² for 1.
    pub fn squared(&self, side: usize, band: &Band, budget: &Budget) -> Work<Vec<Quadratic>> {
        self.on_edges(band, |p, q| std::mem::take(&mut against(&p[side], &q[side])[0]), budget)
    }

    /// The numerators of the coordinates at a share of an edge, and their denominator.
    pub fn along(&self, edge: usize, [share, whole]: &[Poly<Integer>; 2]) -> Vec<Poly<Integer>> {
        let [from, to] = &self.edges[edge];
        let coordinate = |k: usize| match (from.contains(&k), to.contains(&k)) {
            (false, false) => Poly::small(&[]),
            (false, true) => share.clone(),
            (true, false) => whole.clone().minus(share),
            (true, true) => whole.clone(),
        };
        (0..self.family.body.count).map(coordinate).chain([whole.clone()]).collect()
    }

    /// The parameters of the member, and the spot as the checker takes it.
    pub fn spot(
        &self,
        touch: &Touch,
        digits: Digits,
        budget: &Budget,
    ) -> Work<(Vec<Real>, Spot<Number>)> {
        let theta = touch.at.clone().unwrap_or_else(|| algebra::real::Root::rational(0.into()));
        let mut member = Member { theta, curve: self.along(touch.edge, &touch.share), why: () };
        let (mut values, mut shown) = member.values(&self.family, digits, budget)?;
        shown.push(Poly::small(&[0, 1]));
        Ok((
            values.split_off(1),
            Spot { at_end: touch.at.is_none(), ..member.settled(&self.family, shown, budget)? },
        ))
    }

    pub fn study(&self, setting: &Setting, certificate: Unchecked) -> Study {
        let edges =
            self.edges.iter().map(|edge| edge.each_ref().map(|vertex| self.at(vertex))).collect();
        Study {
            subject: self.subject.clone(),
            period: setting.period.clone(),
            nominal: self.nominal(),
            edges,
            certificate,
        }
    }
}
