//! The least Euclidean change that makes an affine track zero, for a ball or for each face of a cone.
//!
//! Let the face have the vectors wₖ, and let uₖ be their duals in its metric. With G = Σ uₖ·wₖᵀ and
//! d = adj(G)·v, the weights -uₖ·d/det G cancel the value v with the squared length v·d/det G. This is
//! Qiu and Davison's formula, and d is the best direction for keeping the values from zero.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::sweep::Reach;
use super::values::{Form, Values};
use crate::algebra::dense::Poly;
use crate::algebra::list;
use crate::algebra::real::value_at;
use crate::algebra::ring::{Ring, Scalar};
use crate::model::budget::{Budget, Work};
use crate::model::number::Number;
use crate::model::system::integers_over;

pub type Vector = [Poly<Integer>; 2];
/// Integers over a positive denominator.
type Matrix = (Vec<Vec<Integer>>, Integer);

/// Of the projections that suit the middle of a span, this many are tried on all of it.
const PROJECTIONS_TRIED: usize = 4;

pub fn vector(form: &Form) -> Vector {
    let whole = Poly::new(form.clone());
    [whole.real_part(), whole.imaginary_part()]
}

pub fn dot([a, b]: &Vector, [c, d]: &Vector) -> Poly<Integer> {
    a.times(c).plus(&b.times(d))
}

pub fn cross([a, b]: &Vector, [c, d]: &Vector) -> Poly<Integer> {
    a.times(d).minus(&b.times(c))
}

fn combination<R: Ring>(weights: &[Integer], lists: &[Vec<R>]) -> Vec<R> {
    let term = |(weight, list): (&Integer, &Vec<R>)| {
        list::product(&[R::from_integer(weight.clone())], list)
    };
    weights.iter().zip(lists).map(term).fold(Vec::new(), |sum, term| list::sum(sum, &term))
}

/// The inverse of a Gram matrix, unless its vectors are dependent.
fn inverse(gram: Vec<Vec<Integer>>) -> Option<Matrix> {
    let n = gram.len();
    let extended = |(i, row): (usize, Vec<Integer>)| {
        row.into_iter().map(Rational::from).chain((0..n).map(|j| u8::from(i == j).into())).collect()
    };
    let mut rows: Vec<Vec<Rational>> = gram.into_iter().enumerate().map(extended).collect();
    for k in 0..n {
        let pivot = Some(rows[k][k].clone()).filter(|pivot| *pivot != 0)?;
        let unit: Vec<Rational> = rows[k].iter().map(|entry| entry / &pivot).collect();
        for row in &mut rows {
            let factor = row[k].clone();
            row.iter_mut().zip(&unit).for_each(|(entry, own)| *entry -= own * &factor);
        }
        rows[k] = unit;
    }
    let (entries, scale) = integers_over(rows.iter().flat_map(|row| &row[n..]));
    Some((entries.chunks(n).map(<[_]>::to_vec).collect(), scale))
}

pub struct Face {
    /// Its generators among those of the whole.
    pub indices: Vec<usize>,
    pub vectors: Vec<Vector>,
    /// The duals times `scale`.
    pub duals: Vec<Vector>,
    pub scale: Integer,
    pub determinant: Poly<Integer>,
    pub direction: Vector,
    /// The numerators of the weights, over the determinant.
    pub weights: Vec<Poly<Integer>>,
    /// The numerator of the squared length.
    pub squared_length: Poly<Integer>,
}

impl Face {
    pub fn new(
        centre: &Vector,
        indices: Vec<usize>,
        vectors: Vec<Vector>,
        duals: Vec<Vector>,
        scale: Integer,
    ) -> Self {
        let entry = |i: usize, j: usize| {
            duals
                .iter()
                .zip(&vectors)
                .fold(Poly::small(&[]), |sum, (u, w)| sum.plus(&u[i].times(&w[j])))
        };
        let rows = [[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]];
        let (determinant, direction) =
            (cross(&rows[0], &rows[1]), [cross(centre, &rows[1]), cross(&rows[0], centre)]);
        let weights = duals.iter().map(|dual| dot(dual, &direction).negated()).collect();
        let squared_length = dot(centre, &direction).scaled(&scale);
        Self { indices, vectors, duals, scale, determinant, direction, weights, squared_length }
    }
}

pub struct Faces {
    /// The values of the coordinates, or of the rays.
    generators: Vec<Form>,
    rays: Option<Vec<Vec<Integer>>>,
    pub faces: Vec<Face>,
    /// Onto the span of each face, the empty one included.
    projections: Vec<Matrix>,
}

impl Faces {
    pub fn new(values: &Values, rays: Option<&[Vec<Integer>]>, budget: &Budget) -> Work<Self> {
        let (centre, axes) = (vector(&values.0[0]), &values.0[1..]);
        let Some(rays) = rays else {
            let vectors: Vec<Vector> = axes.iter().map(vector).collect();
            let face = Face::new(
                &centre,
                (0..axes.len()).collect(),
                vectors.clone(),
                vectors,
                Integer::one(),
            );
            return Ok(Self {
                generators: axes.to_vec(),
                rays: None,
                faces: vec![face],
                projections: Vec::new(),
            });
        };
        let generators: Vec<Form> = rays.iter().map(|ray| combination(ray, axes)).collect();
        let (mut faces, mut projections) = (
            Vec::new(),
            vec![(vec![vec![Integer::zero(); axes.len()]; axes.len()], Integer::one())],
        );
        for subset in 1..1usize << rays.len() {
            budget.poll()?;
            let indices: Vec<usize> = (0..rays.len()).filter(|k| subset >> k & 1 == 1).collect();
            let (own, forms): (Vec<_>, Vec<_>) =
                indices.iter().map(|&k| (rays[k].clone(), generators[k].clone())).unzip();
            let inner = |a: &Vec<Integer>| {
                own.iter().map(|b| a.iter().zip(b).map(|(x, y)| x * y).sum()).collect()
            };
            let Some((rows, scale)) = inverse(own.iter().map(inner).collect()) else { continue };
            let duals: Vec<Vec<Integer>> = rows.iter().map(|row| combination(row, &own)).collect();
            let row = |i: usize| {
                combination(&own.iter().map(|ray| ray[i].clone()).collect::<Vec<_>>(), &duals)
            };
            let entries: Vec<Rational> = (0..axes.len())
                .flat_map(row)
                .map(|entry| Rational::from_integers(entry, scale.clone()))
                .collect();
            let (entries, common) = integers_over(&entries);
            let projection = (entries.chunks(axes.len()).map(<[_]>::to_vec).collect(), common);
            projections
                .extend(Some(projection).filter(|projection| !projections.contains(projection)));
            let duals = rows.iter().map(|row| vector(&combination(row, &forms))).collect();
            faces.push(Face::new(
                &centre,
                indices,
                forms.iter().map(vector).collect(),
                duals,
                scale,
            ));
        }
        Ok(Self { generators, rays: Some(rays.to_vec()), faces, projections })
    }

    pub fn generators(&self) -> &[Form] {
        &self.generators
    }

    /// The direction of the face that cancels the value at x most cheaply, if any can.
    pub fn least_norm_direction(&self, x: &Rational) -> Option<Form> {
        let cost = |face: &Face| {
            let determinant = Some(value_at(&face.determinant, x)).filter(|value| *value > 0)?;
            let is_allowed =
                self.rays.is_none() || face.weights.iter().all(|weight| value_at(weight, x) >= 0);
            is_allowed.then(|| value_at(&face.squared_length, x) / determinant)
        };
        let [re, im] = &self
            .faces
            .iter()
            .filter_map(|face| Some((cost(face)?, face)))
            .min_by(|a, b| a.0.cmp(&b.0))?
            .1
            .direction;
        Some(
            (0..=re.degree().max(im.degree()))
                .map(|k| GaussianInteger::from_parts(re.at(k), im.at(k)))
                .collect(),
        )
    }

    /// The projected functional, if it is nowhere in the cone above the functional itself.
    fn projected(
        &self,
        (rows, scale): &Matrix,
        slopes: &[Vec<Integer>],
    ) -> Option<Vec<Vec<Integer>>> {
        let reached: Vec<Vec<Integer>> = rows.iter().map(|row| combination(row, slopes)).collect();
        let is_below = |ray: &Vec<Integer>| {
            combination(ray, slopes)
                .iter()
                .zip(combination(ray, &reached))
                .all(|(own, other)| own * scale >= other)
        };
        self.rays.iter().flatten().all(is_below).then_some(reached)
    }

    /// If the functional is positive all over the body wherever it is at the centre: the projection that shows it, for a cone.
    pub fn clear(&self, f: &[Vec<Integer>], reach: Reach) -> Option<Option<Vec<Vec<Number>>>> {
        let exceeds = |origin: Vec<Integer>, reached: &[Vec<Integer>]| {
            let square =
                |list: &[Integer]| Poly::new(list.to_vec()).times(&Poly::new(list.to_vec()));
            let excess = || {
                reached
                    .iter()
                    .fold(square(&origin), |left, part| left.minus(&square(part)))
                    .padded(2 * origin.len() - 2)
            };
            match reach {
                Reach::Closed => excess().iter().all(|c| *c > 0),
                Reach::Open => excess().iter().all(|c| *c >= 0),
                Reach::Unbounded => reached.iter().flatten().all(Ring::is_zero),
            }
        };

        if self.rays.is_none() {
            return exceeds(f[0].clone(), &f[1..]).then_some(None);
        }
        let middle: Vec<Vec<Integer>> = f[1..].iter().map(|list| vec![list.iter().sum()]).collect();
        let length = |projection: &Matrix| {
            let squares =
                self.projected(projection, &middle)?.iter().flatten().map(|c| c * c).sum();
            Some(Rational::from_integers(squares, &projection.1 * &projection.1))
        };
        let mut suited: Vec<_> = self
            .projections
            .iter()
            .filter_map(|projection| Some((length(projection)?, projection)))
            .collect();
        suited.sort_by(|a, b| a.0.cmp(&b.0));
        let (_, (rows, scale)) =
            suited.into_iter().take(PROJECTIONS_TRIED).find(|(_, projection)| {
                self.projected(projection, &f[1..]).is_some_and(|reached| {
                    exceeds(f[0].iter().map(|c| c * &projection.1).collect(), &reached)
                })
            })?;
        Some(Some(
            rows.iter()
                .map(|row| {
                    row.iter()
                        .map(|entry| Number(Rational::from_integers_ref(entry, scale)))
                        .collect()
                })
                .collect(),
        ))
    }
}
