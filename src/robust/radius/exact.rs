//! The radius of an affine family as an algebraic number, and the proofs on both sides of it.

use malachite::base::num::arithmetic::traits::{Ceiling, Floor, Pow};
use malachite::{Integer, Rational};

use super::contact::{Contact, Least, Size, contacts};
use super::polytope::Search;
use super::{Critical, Found, Posed};
use crate::algebra::dense::Poly;
use crate::algebra::print::rounded;
use crate::algebra::real::{Root, value_at};
use crate::algebra::ring::fraction;
use crate::certificate::{Exclusion, Inertia};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::location::decimal_scale;
use crate::model::number::Number;
use crate::model::real::{Digits, Real};
use crate::model::system::integers_over;
use crate::robust::body::Shape;
use crate::robust::decide::count_centre;
use crate::robust::faces::{Faces, vector};
use crate::robust::member::{Member, Why};
use crate::robust::pulled::Pulled;
use crate::robust::sweep::{Next, Reach, Sweep};
use crate::robust::values::{Span, Values};

/// The sizes that are tried in the search for any contact at all reach 2 to this power.
const LARGEST_SIZE_BITS: u64 = 1 << 14;

/// That all members are stable. A proof that may not exist has a `depth` at which it is given up.
/// `touching` is a contact at the body's own size, whose frequency must then be a cut.
fn stable_within(
    family: &Pulled,
    reach: Reach,
    depth: Option<usize>,
    touching: Option<&Contact>,
    budget: &Budget,
) -> Work<Option<Inertia<Number>>> {
    let mut sweeps = Vec::new();
    for (index, track) in family.tracks.iter().enumerate() {
        let sweep = Sweep::new(Values::of(track, family.body.count), &family.body, reach, budget)?;
        let spans = match touching.filter(|contact| {
            contact.track == index && contact.frequency.is_exact() && contact.frequency.lower > 0
        }) {
            Some(contact) => Span::whole().cut_at(contact.frequency.lower.clone()).into(),
            None => vec![Span::whole()],
        };
        let stretches = match depth {
            Some(depth) => sweep.attempt(spans, depth, 32 * depth, budget)?,
            None => sweep.run(spans, |_| Ok(Next::Split), budget)?,
        };
        let Some(stretches) = stretches else { return Ok(None) };
        sweeps.push(stretches);
    }
    Ok(count_centre(family, budget)?.map(|centre| Inertia {
        stages: centre.stages,
        common: None,
        exclusion: Exclusion::ValueSet { sweeps },
    }))
}

fn unproved() -> Stop {
    Stop::Undecided(
        "no perturbation was found that is not stable, and no proof that there is none".to_owned(),
    )
}

/// The least contact with its size, or the proof that there is none.
type Outcome = Result<(Contact, Root), Inertia<Number>>;

fn of_ball(unit: &Pulled, budget: &Budget) -> Work<Outcome> {
    let (mut found, rays) = (Vec::new(), unit.body.rays());
    for (index, track) in unit.tracks.iter().enumerate() {
        let values = Values::of(track, unit.body.count);
        let faces = Faces::new(&values, rays, budget)?;
        for face in &faces.faces {
            for mut contact in contacts(
                index,
                &vector(&values.0[0]),
                face,
                if rays.is_some() { Size::Cone } else { Size::Ball },
                budget,
            )? {
                let weight = |k: usize| {
                    face.indices
                        .iter()
                        .position(|own| *own == k)
                        .map_or(Poly::small(&[]), |place| contact.change[place].clone())
                };
                contact.change = (0..faces.generators().len())
                    .map(weight)
                    .chain(contact.change.last().cloned())
                    .collect();
                found.push(contact);
            }
        }
    }
    let mut least = Least::default();
    least.offer(found, budget)?;
    match least.0 {
        Some((contact, square)) => Ok(Ok((contact, square.square_root(budget)?))),
        None => stable_within(unit, Reach::Unbounded, Some(512), None, budget)?
            .map(Err)
            .ok_or_else(unproved),
    }
}

fn of_polytope(posed: &Posed, unit: &Pulled, budget: &Budget) -> Work<Outcome> {
    let (mut search, mut bits) = (Search::new(posed, unit, budget)?, 0);
    loop {
        let size = search.just_above().unwrap_or_else(|| Rational::from(1) << bits);
        let is_through = search.search_within(&size)?;
        if let Some(least) = search.least.0.take_if(|(_, least)| is_through && least.upper <= size)
        {
            return Ok(Ok(least));
        }
        if search.least.0.is_none() {
            if let Some(proof) =
                stable_within(unit, Reach::Unbounded, Some(16 + bits as usize / 32), None, budget)?
            {
                return Ok(Err(proof));
            }
            bits = Some(2 * bits + 4)
                .filter(|&bits| bits <= LARGEST_SIZE_BITS)
                .ok_or_else(unproved)?;
        }
    }
}

/// Decimals on both sides of a positive number, which round to the same digits unless it is a tie.
fn bracket(size: &mut Root, digits: u64, budget: &Budget) -> Work<[Rational; 2]> {
    for places in digits + 3.. {
        size.refine_to_relative_width(&Rational::from(10).pow(-(places as i64) - 2), budget)?;
        let scale = decimal_scale(&size.lower, places);
        let lower = Rational::from((&size.lower * &scale).ceiling() - Integer::from(1)) / &scale;
        let upper = Rational::from((&size.upper * &scale).floor() + Integer::from(1)) / scale;
        if size.is_exact() || rounded(&lower, digits) == rounded(&upper, digits) {
            return Ok([lower, if size.is_exact() { size.upper.clone() } else { upper }]);
        }
    }
    Err(Stop::Timeout)
}

/// The contact as a member of the body of this size.
fn member(family: &Pulled, size: &Rational, contact: &Contact, budget: &Budget) -> Work<Member> {
    let ((p, q), (weights, denominator)) =
        (fraction(size), contact.change.split_at(contact.change.len() - 1));
    let half = denominator[0].scaled(&p);
    let coordinate = |weight: &Poly<Integer>| {
        weight.scaled(&(&q << 1u32)).plus(&half.scaled(&family.body.is_centred.into()))
    };
    let curve: Vec<_> = weights.iter().map(coordinate).chain([half.scaled(&2.into())]).collect();
    if !contact.frequency.is_exact() {
        return Ok(Member {
            theta: contact.frequency.clone(),
            curve,
            why: Why::Track(contact.track),
        });
    }
    let values: Vec<Rational> =
        curve.iter().map(|p| value_at(p, &contact.frequency.lower)).collect();
    let (weights, denominator) = integers_over(
        &values[..weights.len()]
            .iter()
            .map(|value| value / &values[weights.len()])
            .collect::<Vec<_>>(),
    );
    family.member_of(weights, denominator, budget)
}

/// The centre is stable.
pub fn solve(posed: &Posed, unit: &Pulled, digits: Digits, budget: &Budget) -> Work<Found> {
    let outcome = if matches!(unit.body.shape, Shape::Round(_)) {
        of_ball(unit, budget)?
    } else {
        of_polytope(posed, unit, budget)?
    };
    let (mut contact, mut size) = match outcome {
        Ok(least) => least,
        Err(proof) => return Ok(Found { below: Some(proof), critical: None }),
    };
    contact.frequency = contact.frequency.simplified(budget)?;
    let [mut lower, upper] = bracket(&mut size, digits.algebraic, budget)?;
    let family = posed.at(&upper, budget)?;
    let below = match size
        .is_exact()
        .then(|| stable_within(&family, Reach::Open, Some(24), Some(&contact), budget))
        .transpose()?
        .flatten()
    {
        None => stable_within(&posed.at(&lower, budget)?, Reach::Open, None, None, budget)?
            .ok_or_else(unproved)?,
        Some(proof) => {
            lower = upper.clone();
            proof
        }
    };
    let mut value = Real::algebraic(&mut size, digits, budget)?;
    if !size.is_exact() {
        (value.lower, value.upper) = (lower.clone(), upper.clone());
    }
    let cause =
        Some(unit.tracks[contact.track].cause(contact.frequency.clone(), digits, budget)?);
    let member = member(&family, &upper, &contact, budget)?;
    Ok(Found {
        below: Some(below),
        critical: Some(Critical {
            value,
            lower,
            family,
            member,
            cause,
            contact: Some((contact.track, contact.frequency)),
        }),
    })
}
