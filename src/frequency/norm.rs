//! `norm`: the greatest gain of a stable system, or of a family of them.

use super::axis::{self, Band, Place};
use super::pose::Setting;
use super::transfer::{Transfer, stability};
use super::{gain, near};
use crate::certificate::{Claim, Problem, Proof};
use crate::input::Input;
use crate::model::budget::{Budget, Stop};
use crate::model::error::Error;
use crate::model::loops::{Peak, Summit};
use crate::model::number::Number;
use crate::model::options::{Options, Quotient};
use crate::model::proof::unchecked;

pub fn norm(input: Input, options: &Options) -> Result<Peak, Error> {
    let budget = &Budget::of(options);
    let setting = Setting::read(input, options, Quotient::ClosedLoop, None, budget)?;
    let (transfer, axis) = (Transfer::new(setting.only()?, budget)?, &setting.axis);
    let (asked, limit) = (
        axis::band(options)?,
        options
            .below
            .as_ref()
            .map(|text| axis::positive("--below", text, options.numbers))
            .transpose()?,
    );
    let places = |outward: i8| -> Result<[Place; 2], Error> {
        let Some([low, high]) = &asked else { return Ok([Some(0.into()), None]) };
        let ends = [axis.place(low, -outward)?, axis.place(high, outward)?];
        let is_ordered =
            ends[1].as_ref().is_none_or(|high| ends[0].as_ref().is_some_and(|low| low < high));
        is_ordered.then_some(ends).ok_or_else(|| {
            Error::input("the band is too narrow for these digits").help("raise --digits")
        })
    };
    let (mut ends, (witness, (claim, proof))) =
        (places(1)?, stability(transfer.subject.clone(), axis.digits, budget)?);
    let find = |ends: &[Place; 2]| {
        gain::greatest(
            &transfer,
            0,
            &Band::new(ends.each_ref()),
            limit.as_ref(),
            axis.digits,
            budget,
        )
    };
    let is_below =
        |gain: &gain::Gain| limit.as_ref().is_some_and(|limit| gain.bounds[1].0 < *limit);
    let mut found = match witness {
        Some(witness) => Err(witness),
        None => Ok(find(&ends)?),
    };
    // A discrete band has irrational ends. A bound holds on a wider one, and fails on a narrower.
    if limit.is_some() && found.as_ref().is_ok_and(|gain| !is_below(gain)) && places(-1)? != ends {
        ends = places(-1)?;
        found = Ok(Some(find(&ends)?).filter(|gain| !is_below(gain)).ok_or_else(|| {
            Stop::Undecided(
                "the gain meets the bound too near an end of the band; raise --digits".to_owned(),
            )
        })?);
    }

    let (gain, holds) =
        (found.as_ref().ok(), limit.as_ref().map(|_| found.as_ref().is_ok_and(is_below)));
    let certificate = unchecked(
        Problem::Norm {
            system: transfer.subject.to_uncertain(),
            band: Band::new(ends.each_ref()).ends(),
            below: limit.clone().map(Number),
        },
        Claim::Norm {
            stability: claim,
            bounds: gain.map(|gain| gain.bounds.clone()),
            member: gain.map(|gain| gain.member.iter().map(near::bounds).collect()),
            holds,
        },
        Proof::Norm { stability: proof, peak: gain.map(|gain| gain.proof.clone()) },
    );
    let summit = match found {
        Ok(gain) => Ok(Summit {
            value: gain.value,
            frequency: axis.at_square(gain.square, budget)?,
            member: gain.member,
        }),
        Err(witness) => Err(witness),
    };
    Ok(Peak {
        study: transfer.study(&setting, certificate),
        band: asked.as_ref().map(|_| ends.each_ref().map(|end| axis.shown(end))),
        below: limit.zip(holds),
        summit,
    })
}
