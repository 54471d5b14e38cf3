//! The values of all members at one frequency, and their gains over a band (`proofs/frequency.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::crossovers::roots_of;
use super::transfer::{Band, Form, Transfer, combination, squared};
use crate::certificate::{
    Bounds, Complex, CriticalLine, Envelope, Gains, GainsProof, Membership, Numeral, Ray, Stretch,
    ValueSet, ValueSetProof,
};
use crate::checker::enclosure::{self, Arithmetic, Enclosure, exactly, negated};
use crate::checker::number::{self, Fraction, Gaussian, real, times};
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::parametric::range::piece_of;
use crate::checker::parametric::real_roots::compare;
use crate::checker::robust::body::{Vertex, whole};
use crate::checker::robust::refutation::{Theta, locate};
use crate::checker::robust::sweep::{Extent, Reach, Values};
use crate::checker::rules::turned;
use crate::checker::{Checked, Rejection, problem, require};

fn on_axis(side: &Form) -> Form {
    side.iter().enumerate().map(|(k, c)| c.map(|value| turned(value, k))).collect()
}

fn cross(a: &Gaussian, b: &Gaussian) -> BigInt {
    times(&a.conj(), b).im
}

impl Transfer<'_> {
    fn sweep(&self, form: &Form, stretches: &[Stretch<Numeral>]) -> Checked<()> {
        let extent = Extent { shape: &self.body.shape, is_centred: false, reach: Reach::Closed };
        Values::of_form(form, self.body.count, self.meter)?.sweep(&extent, stretches, self.meter)
    }

    /// One positive multiple of the values at a rational member of the set.
    fn at_member(&self, list: &[Multi], member: &[Numeral]) -> Checked<Vec<Gaussian>> {
        let (numerators, denominator) = member
            .split_last()
            .map(|(last, rest)| (rest, last))
            .ok_or_else(|| Rejection::new("a member is empty"))?;
        let weights: Vec<Vec<Numeral>> = numerators.chunks(1).map(<[_]>::to_vec).collect();
        let y = locate(
            &self.body,
            (&weights, std::slice::from_ref(denominator)),
            None,
            &Theta::read(None, self.meter)?,
        )?;
        Ok(multi::composed(list, &y, self.meter)?.iter().map(Multi::lead).collect())
    }

    /// At a point each gain is bounded or has a pole. Over a band it may be left out.
    pub fn require_gains(
        &self,
        band: &Band,
        claim: &Gains<Numeral>,
        proof: &GainsProof<Numeral>,
        sides: std::ops::Range<usize>,
    ) -> Checked<()> {
        for (side, parts) in
            [(&claim.direct, &proof.direct), (&claim.reciprocal, &proof.reciprocal)]
                .into_iter()
                .enumerate()
        {
            let (top, bottom, meter) = (&self.sides[side], &self.sides[1 - side], self.meter);
            match parts {
                (None, None) if !band.is_point() || !sides.contains(&side) => {}
                (None, Some(Envelope::Pole { member })) if band.is_point() => {
                    require!(
                        self.at_member(&band.restrict(&on_axis(bottom), meter)?, member)?[0]
                            .is_zero(),
                        "the member has no pole there"
                    );
                }
                (Some(bounds), Some(Envelope::Bounded { sweep, peak })) => {
                    self.sweep(&band.restrict(&on_axis(bottom), meter)?, sweep)?;
                    let [top, bottom] = [top, bottom]
                        .map(|side| band.squared().restrict(&squared(side, meter)?, meter));
                    self.require_peak([&top?, &bottom?], bounds, None, peak)?;
                }
                _ => return Err(Rejection::new("a gain and its proof do not come together")),
            }
        }
        Ok(())
    }
}

/// N and D at one frequency, as affine functions of the coordinates.
struct Slice<'a> {
    transfer: &'a Transfer<'a>,
    sides: [Multi; 2],
}

pub fn check(
    transfer: &Transfer,
    point: &Band,
    asked: &[Complex<Numeral>],
    claim: &ValueSet<Numeral>,
    proof: &ValueSetProof<Numeral>,
    arithmetic: &Arithmetic,
) -> Checked<()> {
    let [n, d] =
        transfer.sides.each_ref().map(|side| point.restrict(&on_axis(side), transfer.meter));
    let slice = Slice { transfer, sides: [n?.remove(0), d?.remove(0)] };
    slice.require_frame(&claim.frame)?;
    transfer.require_gains(point, &claim.gains, &proof.gains, 0..2)?;
    require!(
        asked.len() == claim.contains.len() && asked.len() == proof.contains.len(),
        "there is not one answer for each point"
    );
    for ((w, is_member), membership) in asked.iter().zip(&claim.contains).zip(&proof.contains) {
        let (top, bottom) = problem::with_denominator(vec![problem::parts(w)?], transfer.meter)?;
        require!(
            slice.has_zero(&slice.less(&real(bottom), &top[0])?, membership)? == *is_member,
            "a point's membership is not the proved one"
        );
        if let Membership::Member(member) = membership {
            require!(
                !transfer.at_member(&slice.sides, member)?[1].is_zero(),
                "the member is 0/0, and has no value"
            );
        }
    }
    require!(
        claim.phase.is_some() == proof.phase.is_some()
            && claim.nyquist_margin.is_some() == proof.nyquist_margin.is_some(),
        "a claim and its proof do not come together"
    );
    claim
        .phase
        .iter()
        .zip(&proof.phase)
        .try_for_each(|(bounds, rays)| slice.require_phases(bounds, rays, arithmetic))?;
    claim
        .nyquist_margin
        .iter()
        .zip(&proof.nyquist_margin)
        .try_for_each(|(bounds, line)| slice.require_margin(bounds, line, arithmetic))
}

impl Slice<'_> {
    /// a·N - b·D, which is zero where the value is b/a.
    fn less(&self, a: &Gaussian, b: &Gaussian) -> Checked<Multi> {
        let meter = self.transfer.meter;
        Ok(Multi::scalar(a.clone())
            .times(&self.sides[0], meter)?
            .plus(&Multi::scalar(-b).times(&self.sides[1], meter)?))
    }

    fn has_zero(&self, value: &Multi, proof: &Membership<Numeral>) -> Checked<bool> {
        match proof {
            Membership::Apart(sweep) => {
                self.transfer.sweep(&vec![value.clone()], sweep).map(|()| false)
            }
            Membership::Member(member) => {
                require!(
                    self.transfer.at_member(std::slice::from_ref(value), member)?[0].is_zero(),
                    "the member has another value"
                );
                Ok(true)
            }
        }
    }

    fn at_vertex(&self, list: &[Multi], vertex: &Vertex) -> Checked<Vec<Gaussian>> {
        multi::values(list, &self.transfer.body.point(vertex), self.transfer.meter)
    }

    fn require_frame(&self, frame: &[Vec<Complex<Numeral>>]) -> Checked<()> {
        require!(frame.len() == self.transfer.edges.len(), "the frame does not have every edge");
        for ([from, to], claimed) in self.transfer.edges.iter().zip(frame) {
            let (start, end) =
                (self.at_vertex(&self.sides, from)?, self.at_vertex(&self.sides, to)?);
            let middle = vec![&start[0] + &end[0], &start[1] + &end[1]];
            let finite: Vec<_> =
                [start, middle, end].into_iter().filter(|pair| !pair[1].is_zero()).collect();
            require!(finite.len() == claimed.len(), "an arc does not have its finite points");
            for (pair, w) in finite.iter().zip(claimed) {
                let (top, bottom) =
                    problem::with_denominator(vec![problem::parts(w)?], self.transfer.meter)?;
                require!(
                    times(&top[0], &pair[1]) == pair[0].scale(bottom),
                    "a point of the frame is another one"
                );
            }
        }
        Ok(())
    }

    /// The value set is connected and misses both rays, so it lies between them if one value does.
    fn require_phases(
        &self,
        bounds: &[Bounds<Numeral>; 2],
        rays: &[Ray<Numeral>; 2],
        arithmetic: &Arithmetic,
    ) -> Checked<()> {
        let ([least, greatest], mut vectors) =
            ([enclosure::read(&bounds[0])?, enclosure::read(&bounds[1])?], Vec::new());
        for (Ray { direction, sweep, member }, ends) in rays.iter().zip([&least, &greatest]) {
            let (direction, zero) = (number::gaussian(direction)?, Gaussian::zero());
            self.transfer
                .sweep(&vec![self.sides[0].clone(), self.less(&zero, &direction)?], sweep)?;
            let pair = self.transfer.at_member(&self.sides, member)?;
            for vector in [direction, times(&pair[0], &pair[1].conj())] {
                let angle =
                    arithmetic.degrees(&exactly(vector.re.clone()), &exactly(vector.im.clone()))?;
                let turns = [-360, 0, 360].map(|turn| arithmetic.sum(&angle, &exactly(turn)));
                require!(
                    turns.into_iter().flatten().any(|angle| enclosure::is_within(&angle, ends)),
                    "a phase is not within its bounds"
                );
                vectors.push(vector);
            }
        }
        let is_below = |high: &Fraction, low: &Fraction, limit: i16| {
            compare(&(&high.0 * &low.1 - &low.0 * &high.1, &high.1 * &low.1), &whole(limit)).is_lt()
        };
        let is_narrow = [&least, &greatest].iter().all(|ends| is_below(&ends[1], &ends[0], 45))
            && is_below(&greatest[1], &least[0], 360);
        let precedes = |a: usize, b: usize| cross(&vectors[a], &vectors[b]).is_positive();
        let is_ordered = is_below(&least[1], &greatest[0], 0)
            || is_below(&least[0], &greatest[1], 0) && precedes(1, 2) && precedes(0, 3);
        require!(
            is_narrow && is_ordered && precedes(0, 1) && precedes(3, 2),
            "the members do not lie between the rays"
        );
        Ok(())
    }

    /// On the line w = g₀ + t·(-1 - g₀), the margin is 1 ∓ the distance from t = 1 to the nearest
    /// boundary point of the value set.
    fn require_margin(
        &self,
        bounds: &Bounds<Numeral>,
        CriticalLine { crossings, cells }: &CriticalLine<Numeral>,
        arithmetic: &Arithmetic,
    ) -> Checked<()> {
        let (meter, blocks) = (self.transfer.meter, self.transfer.body.blocks()?);
        let centre: Vec<Fraction> = blocks
            .iter()
            .flat_map(|block| vec![(1.into(), block.len().into()); block.len() - 1])
            .collect();
        let nominal = multi::values(&self.sides, &centre, meter)?;
        let (n, d) = (&nominal[0], &nominal[1]);
        require!(!d.is_zero() && !(n + d).is_zero(), "the nominal value is infinite or -1");
        // Zero where the value is w, ascending in t.
        let line = [self.less(d, n)?, self.less(&Gaussian::zero(), &-(n + d))?];

        let (mut guardians, mut inner_products) = (Vec::new(), Vec::new());
        for edge in &self.transfer.edges {
            let [a, b] = edge.each_ref().map(|vertex| {
                Checked::Ok(
                    (0..).map(|k| vec![k]).zip(self.at_vertex(&line, vertex)?).collect::<Multi>(),
                )
            });
            let product = a?.conj().times(&b?, meter)?;
            let turning = product.map(|c| real(c.im.clone()));
            guardians.push(if turning.is_zero() { product.clone() } else { turning });
            inner_products.push(product.map(|c| real(c.re.clone())));
        }
        let points = roots_of(&guardians, crossings, meter)?;
        require!(
            cells.len() == crossings.samples.len(),
            "there is not one membership for each cell"
        );
        let mut inside = vec![false; 2 * points.len() + 1];
        for (k, (sample, membership)) in crossings.samples.iter().zip(cells).enumerate() {
            let (p, q) = number::fraction(sample)?;
            inside[2 * k] = self.has_zero(
                &combination(&[(q, &line[..1].to_vec()), (p, &line[1..].to_vec())], meter)?[0],
                membership,
            )?;
        }
        for (k, (t, edges)) in points.iter().enumerate() {
            let signs = edges
                .iter()
                .map(|&edge| t.sign(&inner_products[edge]))
                .collect::<Checked<Vec<_>>>()?;
            inside[2 * k + 1] =
                inside[2 * k] || inside[2 * k + 2] || signs.iter().any(|&sign| sign <= 0);
        }

        let critical = piece_of(&crossings.points, &Numeral("1".to_owned()))?;
        let differs = |piece: &usize| inside[*piece] != inside[critical];
        let mut distances: Vec<Enclosure> = Vec::new();
        if let Some(piece) = (critical..inside.len()).find(differs) {
            distances.push(arithmetic.sum(&points[(piece - 1) / 2].0.ends, &exactly(-1))?);
        }
        if let Some(piece) = (0..critical).rev().find(differs) {
            let ends = &points[piece / 2].0.ends;
            require!(
                ends[0].0.is_positive() || !ends[1].0.is_positive(),
                "an enclosure is too wide to show a sign"
            );
            distances.extend(
                (!inside[critical] || ends[0].0.is_positive())
                    .then(|| arithmetic.sum(&negated(ends), &exactly(1)))
                    .transpose()?,
            );
        }
        let distance = enclosure::least(&distances)
            .ok_or_else(|| Rejection::new("the ray never leaves the value set"))?;
        let margin = arithmetic
            .sum(&exactly(1), &if inside[critical] { distance } else { negated(&distance) })?;
        require!(
            enclosure::is_within(&margin, &enclosure::read(bounds)?),
            "the Nyquist margin is not within its bounds"
        );
        Ok(())
    }
}
