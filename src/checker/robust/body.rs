//! A set of parameters as the image of a unit body under an affine map (`proofs/robust.md`).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::certificate::{Norm, Numeral, Set};
use crate::checker::limits::{MAX_COEFFICIENTS, MAX_PARAMETERS, within};
use crate::checker::number::{self, Fraction, Gaussian, fraction, real, words};
use crate::checker::parametric::family::Family;
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::real_roots::compare;
use crate::checker::{Checked, Meter, problem, require};

/// The coordinates y of the unit body.
pub enum Shape {
    /// Groups of these sizes: no y is negative, and each group adds up to at most 1.
    Blocks(Vec<usize>),
    /// The Euclidean ball, within the cone of any rays.
    Round(Option<Vec<Vec<BigInt>>>),
}

pub struct Body {
    /// Each parameter's numerator as a polynomial in y, and then their positive denominator.
    pub map: Vec<Multi>,
    pub shape: Shape,
    /// The number of coordinates.
    pub count: usize,
    /// Each coordinate of the centre is 1/2, and not 0.
    pub is_centred: bool,
}

/// The coordinates that are 1 at a vertex.
pub type Vertex = Vec<usize>;

pub fn whole(value: impl Into<BigInt>) -> Fraction {
    (value.into(), BigInt::one())
}

pub fn variable(index: usize) -> Multi {
    Multi::from_iter([((0..=index).map(|v| u32::from(v == index)).collect(), real(1))])
}

fn difference((p, q): &Fraction, (r, t): &Fraction) -> Fraction {
    (p * t - r * q, q * t)
}

impl Body {
    /// Each generator lists the parameters that it moves.
    fn new(
        origin: Vec<Fraction>,
        generators: Vec<Vec<(usize, Fraction)>>,
        shape: Shape,
        meter: &Meter,
    ) -> Checked<Self> {
        within(generators.len() as u128, 2 * MAX_PARAMETERS as u128, "vertices of a body")?;
        let entries = origin.iter().chain(generators.iter().flatten().map(|(_, entry)| entry));
        let (integers, scale) = problem::with_denominator(
            entries.map(|entry| [entry.clone(), whole(0)]).collect(),
            meter,
        )?;
        let mut integers = integers.into_iter().map(Multi::scalar);
        let mut map: Vec<Multi> = integers.by_ref().take(origin.len()).collect();
        for (k, generator) in generators.iter().enumerate() {
            for ((parameter, _), entry) in generator.iter().zip(integers.by_ref()) {
                map[*parameter] = entry.times(&variable(k), meter)?.plus(&map[*parameter]);
            }
        }
        map.push(Multi::constant(scale));
        Ok(Self { map, shape, count: generators.len(), is_centred: false })
    }

    /// A parameter has no coordinate if it is fixed, or if it does not occur and is not among the first `kept`.
    pub fn of_set(
        Set { intervals, hulls }: &Set<Numeral>,
        family: &Family,
        kept: usize,
        meter: &Meter,
    ) -> Checked<Self> {
        let total = hulls.iter().fold(intervals.len(), |total, size| total.saturating_add(*size));
        require!(
            total == family.count && !hulls.contains(&0),
            "the set does not have the family's parameters"
        );
        let occurs = |v: usize| {
            v < kept || family.characteristic.iter().chain(&family.nonzero).any(|c| c.degree(v) > 0)
        };
        let (mut origin, mut generators, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        for (v, [low, high]) in intervals.iter().enumerate() {
            let (low, high) = (number::metered(low, meter)?, number::metered(high, meter)?);
            require!(compare(&low, &high).is_le(), "an interval's ends are in the wrong order");
            if compare(&low, &high).is_lt() && occurs(v) {
                generators.push(vec![(v, difference(&high, &low))]);
                blocks.push(1);
            }
            origin.push(low);
        }
        generators.extend((intervals.len()..total).map(|v| vec![(v, whole(1))]));
        origin.resize(total, whole(0));
        Self::new(origin, generators, Shape::Blocks([&blocks[..], hulls].concat()), meter)
    }

    /// The perturbations of size at most `size` about the centre.
    pub fn of_norm(
        centre: &[Numeral],
        norm: &Norm<Numeral>,
        size: &Fraction,
        meter: &Meter,
    ) -> Checked<Self> {
        require!(
            !size.0.is_negative() && !centre.is_empty(),
            "a radius is negative, or nothing is perturbed"
        );
        let mut origin = centre.iter().map(fraction).collect::<Checked<Vec<_>>>()?;
        let scaled = |row: &Vec<Numeral>, factor: i8| -> Checked<Vec<(usize, Fraction)>> {
            require!(
                row.len() == centre.len(),
                "a vector does not have one entry for each parameter"
            );
            let entry = |(v, numeral)| {
                let (p, q) = fraction(numeral)?;
                let own = words(&real(&size.1 + &size.0));
                meter.charge(
                    own * words(&real(p.abs() + &q)),
                    own * (centre.len() * 2 * MAX_PARAMETERS) as u128,
                )?;
                Ok((v, (p * &size.0 * factor, q * &size.1)))
            };
            row.iter().enumerate().map(entry).collect()
        };
        let axes = |weights, factor| {
            Checked::Ok(
                scaled(weights, factor)?.into_iter().map(|entry| vec![entry]).collect::<Vec<_>>(),
            )
        };
        let (generators, shape) = match norm {
            Norm::Inf { weights } => {
                scaled(weights, 1)?
                    .iter()
                    .for_each(|(v, step)| origin[*v] = difference(&origin[*v], step));
                (axes(weights, 2)?, Shape::Blocks(vec![1; centre.len()]))
            }
            Norm::One { weights } => (
                [axes(weights, 1)?, axes(weights, -1)?].concat(),
                Shape::Blocks(vec![2 * centre.len()]),
            ),
            Norm::Two { weights } => (axes(weights, 1)?, Shape::Round(None)),
            Norm::Gauge { vertices } => {
                within(vertices.len() as u128, 2 * MAX_PARAMETERS as u128, "vertices of a body")?;
                (
                    vertices.iter().map(|vertex| scaled(vertex, 1)).collect::<Checked<_>>()?,
                    Shape::Blocks(vec![vertices.len()]),
                )
            }
            Norm::Cone { rays } => {
                require!(
                    rays.iter().all(|ray| ray.len() == centre.len()),
                    "a vector does not have one entry for each parameter"
                );
                within(rays.len() as u128, 2 * MAX_PARAMETERS as u128, "vertices of a body")?;
                let rays = rays
                    .iter()
                    .map(|ray| ray.iter().map(number::integer).collect())
                    .collect::<Checked<_>>()?;
                (
                    (0..centre.len()).map(|v| vec![(v, size.clone())]).collect(),
                    Shape::Round(Some(rays)),
                )
            }
        };
        Ok(Self {
            is_centred: matches!(norm, Norm::Inf { .. }),
            ..Self::new(origin, generators, shape, meter)?
        })
    }

    pub fn centre(&self) -> Vec<Fraction> {
        vec![if self.is_centred { (1.into(), 2.into()) } else { whole(0) }; self.count]
    }

    pub fn point(&self, vertex: &Vertex) -> Vec<Fraction> {
        (0..self.count).map(|k| whole(u8::from(vertex.contains(&k)))).collect()
    }

    /// The vertices of each block.
    pub fn blocks(&self) -> Checked<Vec<Vec<Vertex>>> {
        let Shape::Blocks(sizes) = &self.shape else {
            return Err(crate::checker::Rejection::new("the rule is for a polytope"));
        };
        let mut coordinates = 0..;
        Ok(sizes
            .iter()
            .map(|&size| {
                [vec![]]
                    .into_iter()
                    .chain(coordinates.by_ref().take(size).map(|k| vec![k]))
                    .collect()
            })
            .collect())
    }

    /// The family in the coordinates y. Its characteristic polynomial has no integer factor.
    pub fn pull_back(&self, family: &Family, meter: &Meter) -> Checked<Family> {
        require!(
            self.map.len() == family.count + 1,
            "the set does not have the family's parameters"
        );
        let (mut nonzero, mut held) = (Vec::new(), 0);
        for p in family.nonzero.chunks(1) {
            nonzero.extend(multi::composed(p, &self.map, meter)?);
            // The tracks hold each of them again.
            held += 2 * nonzero.last().map_or(0, Multi::words);
            meter.afford(0, held)?;
        }
        Ok(Family {
            count: self.count,
            characteristic: primitive(
                multi::composed(&family.characteristic, &self.map, meter)?,
                meter,
            )?,
            nonzero,
            region: family.region.clone(),
            matrix: None,
        })
    }
}

fn primitive(list: Vec<Multi>, meter: &Meter) -> Checked<Vec<Multi>> {
    let mut common = BigInt::zero();
    for (_, c) in list.iter().flat_map(Multi::terms) {
        for part in [&c.re, &c.im] {
            meter.charge(words(c).pow(2), 0)?;
            let rest = if common.is_zero() { part.clone() } else { part % &common };
            if !rest.is_zero() {
                meter.charge(64 * words(&real(common.clone())).pow(2), 0)?;
                common = if common.is_zero() { rest.abs() } else { rest.gcd(&common) };
            }
        }
    }
    Ok(list.iter().map(|p| p.map(|c| Gaussian::new(&c.re / &common, &c.im / &common))).collect())
}

/// Every choice of one item from each list, the last list running fastest.
pub fn choices<T: Clone>(lists: &[Vec<T>]) -> Checked<Vec<Vec<T>>> {
    let count = lists.iter().fold(1u128, |count, list| count.saturating_mul(list.len() as u128));
    within(count, MAX_COEFFICIENTS as u128 / 8, "vertices or charts")?;
    let extended = |so_far: Vec<Vec<T>>, list: &Vec<T>| {
        so_far
            .iter()
            .flat_map(|start| list.chunks(1).map(move |item| [start, item].concat()))
            .collect()
    };
    Ok(lists.iter().fold(vec![Vec::new()], extended))
}

/// Block by block, each pair of its vertices with each vertex of the other blocks.
pub fn edges(blocks: &[Vec<Vertex>]) -> Checked<Vec<[Vertex; 2]>> {
    let mut edges = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let others = choices(&[&blocks[..index], &blocks[index + 1..]].concat())?;
        for (to, from) in (0..block.len()).flat_map(|to| (0..to).map(move |from| (to, from))) {
            within((edges.len() + others.len()) as u128, MAX_COEFFICIENTS as u128 / 8, "edges")?;
            edges.extend(
                others
                    .iter()
                    .map(|rest| [from, to].map(|end| [&rest.concat()[..], &block[end]].concat())),
            );
        }
    }
    Ok(edges)
}

/// The coordinates along an edge as λ runs from 0 to 1, and their denominator 1.
pub fn along_edge(body: &Body, [from, to]: &[Vertex; 2], lambda: Multi) -> Vec<Multi> {
    let one = Multi::constant(1);
    let coordinate = |k: usize| match (from.contains(&k), to.contains(&k)) {
        (false, false) => Multi::default(),
        (false, true) => lambda.clone(),
        (true, false) => lambda.negated().plus(&one),
        (true, true) => one.clone(),
    };
    (0..body.count).map(coordinate).chain([one.clone()]).collect()
}
