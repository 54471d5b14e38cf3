//! QFT bounds: the polygon of a plant's denominator, and a compensator's distances from it
//! (`proofs/design.md`).

use super::{constants, quotient, sides};
use crate::certificate::{
    Complex, Demand, Numeral, Quotient, Region, Set, Template, Term, Terms, Trial, Uncertain,
};
use crate::checker::limits::{MAX_PARAMETERS, within};
use crate::checker::quasi::function::{Scalar, product, real, scalar};
use crate::checker::quasi::ratio::{Ratio, spans};
use crate::checker::{Checked, Meter, Rejection, require};

fn plus([a, b]: &Scalar, [c, d]: &Scalar, meter: &Meter) -> Checked<Scalar> {
    Ok([(a + c).paid(meter)?, (b + d).paid(meter)?])
}

fn minus(a: &Scalar, [c, d]: &Scalar, meter: &Meter) -> Checked<Scalar> {
    plus(a, &[-c, -d], meter)
}

/// The inner and the cross product.
fn against([a, b]: &Scalar, other: &Scalar) -> Scalar {
    product(&[a.clone(), -b], other)
}

fn square(a: &Scalar) -> Ratio {
    let [square, _] = against(a, a);
    square
}

fn over(a: &Scalar, b: &Scalar) -> Checked<Scalar> {
    let inverse = Ratio::whole(1).over(&square(b)).ok_or_else(|| {
        Rejection::new("a frequency is no number, or is a pole of the compensator")
    })?;
    Ok(product(&against(b, a), &real(inverse)))
}

fn read([a, b]: &[Numeral; 2], meter: &Meter) -> Checked<Scalar> {
    Ok([Ratio::read(a, meter)?, Ratio::read(b, meter)?])
}

/// The value of the part with no parameter, and then of the factor of each.
fn values(
    list: &[Terms<Numeral>],
    count: usize,
    at: &Scalar,
    meter: &Meter,
) -> Checked<Vec<Scalar>> {
    let mut sums = vec![scalar(0, 0); count + 1];
    meter.charge(20_000 * (list.len() * sums.len()) as u128, 0)?;
    for terms in list {
        sums = sums
            .iter()
            .map(|sum| plus(&product(sum, at), &scalar(0, 0), meter))
            .collect::<Checked<_>>()?;
        for Term(c, exponents) in terms {
            let (Complex::Real(c), true) = (
                c,
                exponents.len() == count
                    && exponents.iter().map(|&e| u64::from(e)).sum::<u64>() <= 1,
            ) else {
                return Err(Rejection::new(
                    "the plant is not real and affine, with one exponent for each parameter",
                ));
            };
            let index = exponents.iter().position(|&e| e > 0).map_or(0, |v| v + 1);
            sums[index] = plus(&sums[index], &real(Ratio::read(c, meter)?), meter)?;
        }
    }
    Ok(sums)
}

/// The corners, counterclockwise from the least, by Andrew's monotone chain.
fn convex_hull(mut points: Vec<Scalar>, meter: &Meter) -> Checked<Vec<Scalar>> {
    points.sort();
    points.dedup();
    let mut hull = Vec::new();
    for _ in 0..2 {
        let mut chain: Vec<Scalar> = Vec::new();
        for point in &points {
            while let [.., a, b] = &chain[..]
                && against(&minus(b, a, meter)?, &minus(point, b, meter)?)[1].sign() <= 0
            {
                chain.pop();
            }
            chain.push(point.clone());
        }
        chain.pop();
        hull.extend(chain);
        points.reverse();
    }
    Ok(if points.len() == 1 { points } else { hull })
}

/// The sum of one segment for each interval, and of one polygon for each hull.
fn polygon(
    values: &[Scalar],
    Set { intervals, hulls }: &Set<Numeral>,
    meter: &Meter,
) -> Checked<Vec<Scalar>> {
    let total = hulls.iter().fold(intervals.len(), |total, size| total.saturating_add(*size));
    require!(
        total == values.len() - 1 && !hulls.contains(&0),
        "the set does not have the family's parameters"
    );
    let mut factors = values[1..].iter();
    let segment = |(ends, factor): ([Ratio; 2], &Scalar)| {
        ends.map(|end| product(factor, &real(end))).to_vec()
    };
    let mut blocks: Vec<Vec<Scalar>> =
        spans(intervals, meter)?.into_iter().zip(factors.by_ref()).map(segment).collect();
    blocks.extend(
        hulls
            .iter()
            .map(|&size| factors.by_ref().take(size).cloned().chain([scalar(0, 0)]).collect()),
    );
    blocks.iter().try_fold(vec![values[0].clone()], |corners, block| {
        let sums =
            corners.iter().flat_map(|corner| block.iter().map(|own| plus(corner, own, meter)));
        convex_hull(sums.collect::<Checked<_>>()?, meter)
    })
}

/// The least and the greatest squared distance from zero.
fn squares(corners: &[Scalar], meter: &Meter) -> Checked<[Ratio; 2]> {
    let mut all: Vec<Ratio> = corners.iter().map(square).collect();
    let mut surrounds = corners.len() > 2;
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let step = minus(to, from, meter)?;
        let [along, across] = against(from, &step);
        surrounds &= across.sign() >= 0;
        if along.sign() < 0 && against(to, &step)[0].sign() > 0 {
            all.extend((&across * &across).over(&square(&step)));
        }
    }
    all.extend(surrounds.then(|| Ratio::whole(0)));
    let ends = all.iter().min().cloned().zip(all.iter().max().cloned());
    ends.map(Into::into).ok_or_else(|| Rejection::new("a polygon is empty"))
}

/// Returns whether the compensator, if there is one, meets every demand.
pub fn check(
    Uncertain { family, set }: &Uncertain<Numeral>,
    (demands, cascade): (&[Demand<Numeral>], bool),
    compensator: Option<&Quotient<Numeral>>,
    templates: &[Template<Numeral>],
    meter: &Meter,
) -> Checked<bool> {
    let ([top, bottom], count) = (sides(family)?, family.parameters.len());
    within(count as u128, MAX_PARAMETERS as u128, "parameters")?;
    require!(!top.is_empty() && !bottom.is_empty(), "a list of coefficients is empty");
    require!(
        !demands.is_empty() && demands.len() == templates.len(),
        "there is not one template for each frequency"
    );
    compensator.map(|own| quotient(own, 0, meter)).transpose()?;
    let mut meets_all = true;
    for (
        Demand { frequency, peak, tracking, actuator },
        Template { numerator, polygon: claimed, trial },
    ) in demands.iter().zip(templates)
    {
        let [p, q] = read(frequency, meter)?;
        require!(
            frequency.iter().all(|part| part.0.bytes().all(|b| b.is_ascii_digit())),
            "a frequency is not two whole numbers"
        );
        let at = match family.region {
            Region::Hurwitz => over(&[Ratio::whole(0), p], &real(q))?,
            Region::Schur => over(&[q.clone(), p.clone()], &[q, -&p])?,
            _ => return Err(Rejection::new("the region is not hurwitz or schur")),
        };
        let own = values(top, count, &at, meter)?;
        require!(
            own[0] == read(numerator, meter)?
                && own[1..].iter().all(|factor| *factor == scalar(0, 0)),
            "the numerator has another value, or more than one"
        );
        let corners = polygon(&values(bottom, count, &at, meter)?, set, meter)?;
        require!(
            corners
                == claimed.iter().map(|corner| read(corner, meter)).collect::<Checked<Vec<_>>>()?,
            "the polygon is not the denominator's value set"
        );
        let limits = [peak, tracking, actuator]
            .into_iter()
            .map(|limit| limit.as_ref().map(|own| Ratio::read(own, meter)).transpose())
            .collect::<Checked<Vec<_>>>()?;
        require!(limits.iter().flatten().all(|limit| limit.sign() > 0), "a limit is not positive");
        require!(
            compensator.is_some() == trial.is_some(),
            "a compensator and its trial do not come together"
        );

        for (compensator, Trial { point, squares: distances, meets }) in
            compensator.iter().zip(trial)
        {
            let value = |list: &[Numeral]| {
                Checked::Ok(values(&constants(list, 0), 0, &at, meter)?.remove(0))
            };
            let c = product(
                &own[0],
                &over(&value(&compensator.numerator)?, &value(&compensator.denominator)?)?,
            );
            let shifted = corners
                .iter()
                .map(|corner| plus(corner, &c, meter))
                .collect::<Checked<Vec<_>>>()?;
            let [near, far] = squares(&shifted, meter)?;
            let is_within = |k: usize, size: &Ratio, unit: &Ratio| {
                limits[k]
                    .as_ref()
                    .is_none_or(|limit| unit.sign() > 0 && *size <= &(limit * limit) * unit)
            };
            let follows = [
                is_within(0, &square(if cascade { &c } else { &own[0] }), &near),
                is_within(1, &far, &near),
                is_within(2, &square(&c), &Ratio::whole(1)),
            ];
            require!(
                (read(point, meter)?, read(distances, meter)?, *meets) == (c, [near, far], follows),
                "the compensator's trial does not follow"
            );
            meets_all &= follows == [true; 3];
        }
    }
    Ok(meets_all)
}
