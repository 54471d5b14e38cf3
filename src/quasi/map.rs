//! `map`: a paving of two parameters into proved, refuted and undecided boxes.

use super::cover::Effort;
use super::paving::{Paving, verdict};
use super::{Context, bounds};
use crate::algebra::quasi::{Span, middle};
use crate::certificate::{Paver, Plot, QuasiClaim, QuasiProof, QuasiQuestion};
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::limits::MAX_RESOLUTION;
use crate::model::number::Number;
use crate::model::options::Options;
use crate::model::quasi::{Boxes, Solved, Subject};

const USUAL_RESOLUTION: u32 = 64;
/// A box that needs more cells is cheaper to prove in halves.
const EFFORT: Effort = Effort { cells: 4000, levels: 1 };

/// Each step of the tree with its box. The cuts alternate between the two parameters.
fn pave(paving: &Paving, own: Vec<Span>, cuts_left: u32) -> Work<Vec<(Paver<Number>, Vec<Span>)>> {
    if let Some(paver) = paving.settle(&own)?.or((cuts_left == 0).then_some(Paver::Open {})) {
        return Ok(vec![(paver, own)]);
    }
    let axis = cuts_left as usize % 2;
    let (at, mut lower, mut upper) = (middle(&own[axis]), own.clone(), own.clone());
    (lower[axis][1], upper[axis][0]) = (at.clone(), at.clone());
    let (lower, upper) =
        rayon::join(|| pave(paving, lower, cuts_left - 1), || pave(paving, upper, cuts_left - 1));
    Ok([vec![(Paver::Cut { axis, at: Number(at) }, own)], lower?, upper?].concat())
}

pub fn map(subject: Subject, options: &Options) -> Result<Solved<Boxes>, Error> {
    let subject = subject.varying(2, options)?;
    if let Some((name, _)) =
        subject.parameters.iter().zip(&subject.intervals).find(|(_, ends)| ends.is_none())
    {
        return Err(Error::input(format!(
            "with fractional orders or delays, a map needs an interval for `{name}`"
        ))
        .help(format!("add --where \"{name}=[0,10]\"")));
    }
    let resolution = options.resolution.unwrap_or(USUAL_RESOLUTION);
    if !(1..=MAX_RESOLUTION).contains(&resolution) {
        return Err(Error::limit(format!(
            "--resolution must be from 1 to the limit of {MAX_RESOLUTION}"
        )));
    }
    let (budget, function, block) = (Budget::of(options), subject.tested(), subject.block(0)?);
    let context = Context::new(&subject, &budget);
    let paving = Paving::new(&context, &function, &block[2..], EFFORT);
    let steps = pave(&paving, block[..2].to_vec(), 2 * resolution.next_power_of_two().ilog2())?;
    let leaves = steps.iter().filter(|(paver, _)| !matches!(paver, Paver::Cut { .. }));
    let boxes: Boxes = leaves.map(|(paver, own)| (own.clone(), verdict(paver))).collect();
    let claim = QuasiClaim::Map {
        boxes: boxes
            .iter()
            .map(|(own, stable)| Plot { bounds: bounds(own), stable: *stable })
            .collect(),
    };
    let proof = QuasiProof::Map { paving: steps.into_iter().map(|(paver, _)| paver).collect() };
    Ok(subject.solved(boxes, QuasiQuestion::Map { set: bounds(&block) }, claim, proof))
}
