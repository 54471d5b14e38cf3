//! The trusted checker. It imports `certificate` and nothing else of this crate, and uses integer
//! arithmetic only. `proofs/README.md` is the argument that it follows.
#![deny(clippy::float_arithmetic, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod ball;
mod cascade;
mod characteristic;
mod count;
mod design;
mod enclosure;
mod frequency;
mod limits;
mod lines;
mod list;
mod location;
mod matrix;
mod multidimensional;
mod notation;
mod number;
mod parametric;
mod placed;
mod poly;
mod problem;
mod quantize;
mod quasi;
mod region;
mod rejection;
mod robust;
mod rules;
mod statement;
mod verified;

pub use limits::MAX_CERTIFICATE_BYTES;
use limits::Meter;
pub use lines::{report_each, verify_each};
pub use rejection::Rejection;
use rejection::{Checked, require};
pub use verified::Verified;

use crate::certificate::{Certificate, Claim, Numeral, Problem, Proof};

/// Decides whether a certificate's proof establishes its claim about its problem.
///
/// # Errors
/// A [`Rejection`] names the first thing that is malformed, too large or does not follow.
pub fn verify(certificate: impl AsRef<[u8]>) -> Result<Verified, Rejection> {
    let Certificate { problem, claim, proof, .. } = parse(certificate.as_ref())?;
    establish(&problem, &claim, &proof, &Meter::default())?;
    Ok(Verified::new(problem, claim))
}

fn establish(
    problem: &Problem<Numeral>,
    claim: &Claim<Numeral>,
    proof: &Proof<Numeral>,
    meter: &Meter,
) -> Checked<()> {
    for region in problem.regions() {
        region::pieces(region, meter)?;
    }
    match (problem, claim, proof) {
        (
            Problem::RootCount { system, region },
            Claim::RootCount { roots, verdict, location },
            Proof::RootCount { stages, inclusion },
        ) => {
            let tested = problem::characteristic(system, meter)?;
            count::check(tested.clone(), region, (*roots, *verdict), stages, meter)?;
            location::check(&[tested], region, *roots, location.as_ref(), inclusion.as_ref(), meter)
        }
        (
            Problem::Cascade { sections, region },
            Claim::Cascade { roots, verdict, sections: findings, location },
            Proof::Cascade { sections: stages, shared, inclusion },
        ) => {
            let tested = cascade::read(sections, meter)?;
            let proved =
                cascade::prove(&tested, region, findings, stages, shared.as_deref(), meter)?;
            count::require_claim(proved, (*roots, *verdict))?;
            location::check(&tested, region, *roots, location.as_ref(), inclusion.as_ref(), meter)
        }
        (
            Problem::Matrix { rows, region },
            Claim::Matrix { roots, verdict, location },
            Proof::Matrix { spectrum, inclusion },
        ) => {
            let tested = matrix::Matrix::read(rows, meter)?.check(
                region,
                (*roots, *verdict),
                spectrum,
                meter,
            )?;
            location::check(&[tested], region, *roots, location.as_ref(), inclusion.as_ref(), meter)
        }
        (
            Problem::Quantize { sections, region, rounding, bits },
            Claim::Quantize { whole, sections: lengths, direct_form },
            Proof::Quantize { sections: words, direct_form: direct_words },
        ) => {
            region::require_standard(region)?;
            quantize::Quantizer { region, rounding: *rounding, bits: *bits, meter }.check(
                sections,
                whole,
                (lengths, words),
                (direct_form.as_ref(), direct_words.as_ref()),
            )
        }
        (
            Problem::Multidimensional { .. }
            | Problem::MultidimensionalRange { .. }
            | Problem::MultidimensionalConditions { .. },
            ..,
        ) => multidimensional::check(problem, claim, proof, meter),
        (Problem::Robust { .. } | Problem::RobustRange { .. } | Problem::Radius { .. }, ..) => {
            robust::check(problem, claim, proof, meter)
        }
        (Problem::Range { .. } | Problem::Conditions { .. } | Problem::Map { .. }, ..) => {
            parametric::check(problem, claim, proof, meter)
        }
        (
            Problem::Quasi { system, question },
            Claim::Quasi { answer },
            Proof::Quasi { evidence },
        ) => quasi::check(system, question, answer, evidence, meter),
        (
            Problem::Design { brief },
            Claim::Design { solution, lemmas },
            Proof::Design { lemmas: proofs },
        ) => design::check(brief, (solution, lemmas), proofs, meter),
        _ => frequency::check(problem, claim, proof, meter),
    }
}

fn parse(bytes: &[u8]) -> Checked<Certificate<Numeral>> {
    limits::within(bytes.len() as u128, MAX_CERTIFICATE_BYTES as u128, "bytes")?;
    let values = bytes.iter().filter(|byte| b",[{".contains(byte)).count();
    limits::within(values as u128, limits::MAX_JSON_VALUES as u128, "JSON values")?;
    let malformed = |error| Rejection::new(format!("not a stabcert/1 certificate: {error}"));
    // Editors on Windows add a byte-order mark.
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let certificate = serde_json::from_slice(bytes).map_err(malformed)?;
    // serde also takes an array for an object, and null for an absent field. The format does not.
    let written: serde_json::Value = serde_json::from_slice(bytes).map_err(malformed)?;
    require!(
        serde_json::to_value(&certificate).map_err(malformed)? == written,
        "not a stabcert/1 certificate: a value has the wrong JSON type"
    );
    Ok(certificate)
}
