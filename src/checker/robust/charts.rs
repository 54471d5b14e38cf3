//! Families that are not affine: maps from cubes that cover the body, and zero exclusion on each
//! (`proofs/robust.md`).

use super::body::{self, Body, Shape, variable, whole};
use super::tiling::{self, Tensor};
use super::track::{Track, reflected};
use crate::certificate::{Charted, Clearance, Numeral};
use crate::checker::limits::{MAX_FACTORS, within};
use crate::checker::number::{Gaussian, metered};
use crate::checker::parametric::elimination::require_resultant;
use crate::checker::parametric::family;
use crate::checker::parametric::multi::{self, Multi};
use crate::checker::poly::Poly;
use crate::checker::{Checked, Meter, Rejection, require};

/// Each coordinate of the body is a numerator in `map` over its last entry, which is positive.
pub struct Chart {
    pub map: Vec<Multi>,
    /// The number of variables, each in [0, 1].
    pub count: usize,
}

/// The subsets of this size, in lexicographic order.
fn subsets(items: &[usize], size: usize) -> Checked<Vec<Vec<usize>>> {
    let mut all = vec![Vec::new()];
    for left in (0..size).rev() {
        let mut longer = Vec::new();
        for start in &all {
            let later =
                items[..items.len() - left].iter().filter(|item| Some(*item) > start.last());
            longer.extend(later.map(|&item| [&start[..], &[item]].concat()));
            within(longer.len() as u128, MAX_FACTORS as u128, "charts")?;
        }
        all = longer;
    }
    Ok(all)
}

pub fn charts(body: &Body, meter: &Meter) -> Checked<Vec<Chart>> {
    let one = Multi::constant(1);
    match &body.shape {
        Shape::Round(Some(_)) => Err(Rejection::new("a cone has no charts")),
        Shape::Round(None) => {
            let sides: Vec<Multi> = (1..body.count)
                .map(|k| variable(k).plus(&variable(k)).plus(&one.negated()))
                .collect();
            let square = sides.iter().try_fold(Multi::default(), |sum, side| {
                Checked::Ok(sum.plus(&side.times(side, meter)?))
            })?;
            let height = square.negated().plus(&one);
            let chart = |height: Multi| {
                let numerators = sides.iter().map(|side| side.clone().plus(side)).chain([height]);
                let map = numerators
                    .map(|p| p.times(&variable(0), meter))
                    .chain([Ok(square.clone().plus(&one))]);
                Ok(Chart { map: map.collect::<Checked<_>>()?, count: body.count })
            };
            [height.clone(), height.negated()].into_iter().map(chart).collect()
        }
        Shape::Blocks(_) => {
            let simplices = |block: &Vec<Vec<usize>>| {
                subsets(&block.concat(), (block.len() - 1).min(body.map.len() - 1))
            };
            let mut held = 0;
            let chart = |simplices: &Vec<Vec<usize>>| {
                let (mut map, mut count) = (vec![Multi::default(); body.count], 0);
                for simplex in simplices {
                    let mut rest = one.clone();
                    for &k in simplex {
                        map[k] = rest.times(&variable(count), meter)?;
                        held += 4 * map[k].words();
                        meter.afford(0, held)?;
                        (rest, count) = (rest.plus(&map[k].negated()), count + 1);
                    }
                }
                map.push(one.clone());
                Ok(Chart { map, count })
            };
            body::choices(&body.blocks()?.iter().map(simplices).collect::<Checked<Vec<_>>>()?)?
                .iter()
                .map(chart)
                .collect()
        }
    }
}

impl Chart {
    /// With `sides`, the chart's one variable runs from 0 to infinity, with each of these signs.
    pub fn check(
        &self,
        tracks: &[Track],
        proof: &Charted<Numeral>,
        sides: Option<&[i8]>,
        meter: &Meter,
    ) -> Checked<()> {
        require!(
            sides.is_none() || self.count == 1 && matches!(proof, Charted::Elimination { .. }),
            "an unbounded chart takes one parameter and elimination"
        );
        let on_chart = tracks.iter().map(|track| track.composed(&self.map, meter));
        match proof {
            Charted::Bernstein { scale, tilings } => {
                require!(tilings.len() == tracks.len(), "there is not one tiling for each track");
                on_chart.zip(tilings).try_for_each(|(track, tiles)| {
                    tiling::check(
                        Tensor::new(
                            &track?.form(meter)?,
                            self.count,
                            &metered(scale, meter)?,
                            meter,
                        )?,
                        None,
                        tiles,
                        meter,
                    )
                })
            }
            Charted::Elimination { boundaries, powers, clearances } => {
                require!(self.count <= 2, "elimination is for one or two parameters");
                require!(
                    powers.len() == tracks.len() && clearances.len() == boundaries.len(),
                    "a guardian or a boundary is left out"
                );
                let boundaries = family::integral(boundaries, 2)?;
                on_chart.zip(powers).try_for_each(|(track, powers)| {
                    track?.guardian(meter)?.require_factors(&boundaries, powers, meter)
                })?;
                boundaries.iter().zip(clearances).try_for_each(
                    |(boundary, clearance)| match sides {
                        Some(sides) => clear_rays(boundary, sides, clearance, meter),
                        None => clear(boundary, clearance, meter),
                    },
                )
            }
        }
    }
}

/// Establishes that B(a) has no zero of any of these signs, or at 0.
fn clear_rays(
    boundary: &Multi,
    sides: &[i8],
    clearance: &Clearance<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    require!(
        clearance.tilings.len() == sides.len() && clearance.discriminant.is_none(),
        "a clearance has the wrong parts"
    );
    let in_a = boundary.coefficients_in(0, meter)?;
    sides.iter().zip(&clearance.tilings).try_for_each(|(&side, tiles)| {
        let form = if side < 0 { reflected(&in_a) } else { in_a.clone() };
        tiling::check(Tensor::new(&form, 0, &whole(1), meter)?, None, tiles, meter)
    })
}

/// Establishes that B(a, b) has no zero in the unit square.
fn clear(
    boundary: &Multi,
    Clearance { tilings, discriminant }: &Clearance<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    let tensor = |p: &Multi| Tensor::new(std::slice::from_ref(p), 2, &whole(1), meter);
    let in_b = boundary.coefficients_in(1, meter)?;
    let (bottom, top, left, square, discriminant) = match (&tilings[..], discriminant) {
        ([tiles], None) if in_b.len() == 1 => {
            return tiling::check(tensor(boundary)?, None, tiles, meter);
        }
        ([bottom, top, left, square], Some(discriminant)) if in_b.len() > 1 => {
            (bottom, top, left, square, discriminant)
        }
        _ => return Err(Rejection::new("a clearance has the wrong parts")),
    };
    let at_top = in_b.iter().fold(Multi::default(), Multi::plus);
    for (side, tiles) in
        [(&in_b[0], bottom), (&at_top, top), (&boundary.coefficients_in(0, meter)?[0], left)]
    {
        tiling::check(tensor(side)?, None, tiles, meter)?;
    }
    let slope = family::z_derivative(&in_b, meter)?.split_off(1);
    let discriminant = [multi::from_poly(&Poly::read_real(discriminant)?)];
    require_resultant(&in_b, &slope, &discriminant, &vec![[0, 1]], meter)?;
    let both = Multi::scalar(Gaussian::i())
        .times(&Multi::from_coefficients(&slope, 1), meter)?
        .plus(boundary);
    tiling::check(tensor(&both)?, Some(tensor(&discriminant[0])?), square, meter)
}
