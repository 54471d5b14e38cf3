//! `response`: the value set at each frequency, and the gains over a band.

use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};
use rayon::prelude::*;

use super::axis::{self, Band};
use super::pose::Setting;
use super::slice::{Slice, quotient};
use super::transfer::Transfer;
use super::{dominance, near};
use crate::algebra::ring::{Ring, Scalar};
use crate::certificate::{self, Claim, Membership, Problem, Proof, ValueSetProof};
use crate::input::{Input, read_numbers};
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::limits::MAX_FREQUENCIES;
use crate::model::loops::{Findings, Frequency, Response, ValueSet};
use crate::model::number::Number;
use crate::model::options::{Options, Quotient};
use crate::model::proof::unchecked;
use crate::model::real::Digits;
use crate::robust::pulled::image;

const DEFAULT_POINTS: u32 = 11;

/// Finds the values that a transfer function, or an affine family, takes at each frequency.
///
/// The frequencies are those of [`Options::at`], or a grid on [`Options::band`]. For a square matrix
/// of transfer functions it applies Fu's test of robust diagonal dominance.
///
/// ```
/// let options = stabcert::Options::new().at("1").bind("T=[8,12]");
/// let response = stabcert::response("10/(T*s^2 + 5s + 10)", &options)?;
/// assert!(response.to_string().contains("to 2 "));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn response<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Response, Error> {
    let budget = &Budget::of(options);
    let setting = Setting::read(input.into(), options, Quotient::ClosedLoop, None, budget)?;
    let (axis, band) = (&setting.axis, axis::band(options)?);
    let mut given = options
        .frequencies
        .iter()
        .map(|text| axis::sizes("--at", text, options.numbers))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    let asked = options
        .contains
        .iter()
        .map(|text| read_numbers("--contains", text, options.numbers))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    let asked: Vec<GaussianRational> = asked
        .into_iter()
        .collect::<Option<_>>()
        .ok_or_else(|| Error::input("--contains takes finite numbers"))?;
    let count =
        options.points.unwrap_or(if given.is_empty() { DEFAULT_POINTS } else { 0 }) as usize;
    if (given.len() + count).max(asked.len()) > MAX_FREQUENCIES {
        return Err(Error::limit(format!(
            "there are more frequencies or points than the limit of {MAX_FREQUENCIES}"
        )));
    }
    match &band {
        Some(band) if count > 0 => given.extend(axis.grid(band, count)?),
        None if given.is_empty() || options.points.is_some() => {
            return Err(Error::input("`response` needs frequencies, and --points needs a band")
                .help("add --at 1.5, or --band \"[0.1, 10]\""));
        }
        _ => {}
    }
    let frequencies =
        given.iter().map(|asked| axis.frequency(asked)).collect::<Result<Vec<_>, _>>()?;
    if setting.functions.len() > 1 {
        if !asked.is_empty()
            || frequencies.is_empty()
            || frequencies.iter().any(|own| own.shown.is_none())
        {
            return Err(Error::input(
                "a matrix is tested at one finite frequency or more, and takes no --contains",
            ));
        }
        return dominance::test(&setting, frequencies, budget);
    }

    let transfer = Transfer::new(setting.only()?, budget)?;
    let found = frequencies
        .par_iter()
        .map(|frequency| value_set(&transfer, frequency, &asked, axis.digits, budget))
        .collect::<Work<Vec<_>>>()?;
    let ends = band
        .map(|[low, high]| Ok::<_, Error>([axis.place(&low, -1)?, axis.place(&high, 1)?]))
        .transpose()?;
    let band = ends.as_ref().map(|ends| Band::new(ends.each_ref()));
    let (gains, gains_claim, gains_proof) = transfer.gains(
        band.as_ref().unwrap_or(&Band::whole()),
        if band.is_some() { &[0, 1] } else { &[] },
        axis.digits,
        budget,
    )?;

    let bits = found.iter().map(|own| own.bits).max().unwrap_or(0) as u32;
    let (sets, (claims, proofs)) =
        found.into_iter().map(|own| (own.set, (own.claim, own.proof))).unzip();
    let certificate = unchecked(
        Problem::Response {
            system: transfer.subject.to_uncertain(),
            frequencies: frequencies.iter().map(Frequency::written).collect(),
            band: band.as_ref().map(Band::ends),
            points: asked.iter().cloned().map(Into::into).collect(),
        },
        Claim::Response { sets: claims, gains: gains_claim },
        Proof::Response { sets: proofs, gains: gains_proof, bits },
    );
    let band = ends.map(|ends| Box::new((ends.each_ref().map(|end| axis.shown(end)), gains)));
    Ok(Response {
        study: transfer.study(&setting, certificate),
        frequencies,
        findings: Findings::Values { sets, asked, band },
    })
}

impl Frequency {
    pub(super) fn point(&self) -> Band {
        Band::new([&self.on_line; 2])
    }

    pub(super) fn written(&self) -> certificate::Frequency<Number> {
        self.point().ends()[0].clone()
    }
}

struct Found {
    set: ValueSet,
    claim: certificate::ValueSet<Number>,
    proof: ValueSetProof<Number>,
    bits: u64,
}

/// The polygons of the user's own N and D. On the half-plane's image of the circle they would be turned.
fn polygons(slice: &Slice, frequency: &Frequency) -> [Vec<GaussianRational>; 2] {
    let (transfer, subject) = (slice.transfer, &slice.transfer.subject);
    let Some(omega) = frequency.on_line.as_ref().filter(|_| subject.is_continuous()) else {
        return Default::default();
    };
    // Each side is the user's times one factor, which any term of a generator shows.
    let map = &transfer.family.body.map;
    let factor = (0..=transfer.family.body.count).find_map(|k| {
        let vertex: Vec<usize> = k.checked_sub(1).into_iter().collect();
        let parameters: Vec<_> = image(map, &transfer.family.body.point(&vertex))[1..]
            .iter()
            .map(crate::algebra::ring::fraction)
            .collect();
        let mut own = crate::algebra::evaluate::values(
            &[&subject.sides[1][..], &[Ring::from_integer(subject.scale.clone())]].concat(),
            &parameters,
        );
        let scale = own.pop()?.real;
        own.iter()
            .zip(&transfer.at(&vertex)[1])
            .find(|(c, _)| !c.is_zero())
            .map(|(c, ours)| Rational::from_integers(ours * scale, c.re().clone()))
    });
    let power = (0..subject.degree())
        .fold(Integer::one(), |power, _| power * Integer::from(omega.denominator_ref()));
    let shrink = GaussianRational::from(Rational::from(1) / factor.unwrap_or(1.into()));
    [0, 1].map(|side| {
        slice.corners(side, &power).into_iter().map(|corner| corner * &shrink).collect()
    })
}

fn value_set(
    transfer: &Transfer,
    frequency: &Frequency,
    asked: &[GaussianRational],
    digits: Digits,
    budget: &Budget,
) -> Work<Found> {
    let point = frequency.point();
    let (slice, (gains, gains_claim, gains_proof)) =
        (Slice::new(transfer, &point, budget)?, transfer.gains(&point, &[0, 1], digits, budget)?);
    let phases =
        gains.iter().all(Option::is_some).then(|| slice.phases(digits, budget)).transpose()?;
    let memberships =
        asked.iter().map(|point| slice.contains(point, budget)).collect::<Work<Vec<_>>>()?;
    let contains: Vec<bool> =
        memberships.iter().map(|own| matches!(own, Membership::Member(_))).collect();
    let (critical, frame) = (slice.critical(&point, digits, budget)?, slice.frame());
    Ok(Found {
        bits: phases
            .iter()
            .flatten()
            .map(|extreme| extreme.bits)
            .fold(near::bits_for(digits.algebraic) + 32, u64::max),
        claim: certificate::ValueSet {
            frame: frame
                .iter()
                .map(|arc| arc.iter().filter_map(|[n, d]| quotient(n, d)).map(Into::into).collect())
                .collect(),
            gains: gains_claim,
            phase: phases
                .as_ref()
                .map(|both| both.each_ref().map(|extreme| extreme.bounds.clone())),
            contains: contains.clone(),
            nyquist_margin: critical.as_ref().map(|critical| critical.bounds.clone()),
        },
        set: ValueSet {
            frame: frame.into_iter().map(|arc| arc.map(|pair| pair.map(Into::into))).collect(),
            polygons: polygons(&slice, frequency),
            gains,
            phase: phases.as_ref().map(|both| both.each_ref().map(|extreme| extreme.value.clone())),
            contains,
            nyquist_margin: critical
                .as_ref()
                .map(|critical| [critical.margin.clone(), critical.radius.clone()]),
        },
        proof: ValueSetProof {
            gains: gains_proof,
            phase: phases.map(|both| both.map(|extreme| extreme.ray)),
            contains: memberships,
            nyquist_margin: critical.map(|critical| critical.proof),
        },
    })
}
