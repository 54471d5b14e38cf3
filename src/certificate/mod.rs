//! The types of the certificate format, with no arithmetic. `docs/certificate.md` is normative.
//!
//! `N` is a number that travels as a string. The checker reads it as a [`Numeral`]; the prover
//! writes its own number type, so that digits are produced only when a certificate is asked for.

mod claim;
mod design;
mod frequency;
mod location;
mod matrix;
mod multidimensional;
mod parametric;
mod problem;
mod proof;
mod quantize;
mod quasi;
mod region;
mod robust;
mod stage;

use std::fmt;

pub use claim::*;
pub use design::*;
pub use frequency::*;
pub use location::*;
pub use matrix::*;
pub use multidimensional::*;
pub use parametric::*;
pub use problem::*;
pub use proof::*;
pub use quantize::*;
pub use quasi::*;
pub use region::*;
pub use robust::*;
use serde::{Deserialize, Serialize};
pub use stage::*;

/// A decimal integer, or a fraction `p/q` where the format allows one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(transparent)]
pub struct Numeral(
    #[cfg_attr(test, schemars(regex(pattern = r"^(0|-?[1-9][0-9]*)(/[1-9][0-9]*)?$")))] pub String,
);

/// Gives each type the same strict JSON form and its place in the schema.
macro_rules! wire_types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        $item
    )*};
}
pub(crate) use wire_types;

wire_types! {
    /// A problem, a claim about it, and a proof of the claim.
    pub struct Certificate<N> {
        pub format: Format,
        pub problem: Problem<N>,
        pub claim: Claim<N>,
        pub proof: Proof<N>,
    }

    /// The version of the format.
    pub enum Format {
        #[serde(rename = "stabcert/1")]
        One,
    }

    /// Coefficient lists are descending. Each leading zero is a root at infinity.
    #[serde(tag = "kind")]
    pub enum System<C> {
        /// Tested on its zeros.
        Polynomial { coefficients: Vec<C> },
        /// Tested on the zeros of the denominator.
        TransferFunction { numerator: Vec<C>, denominator: Vec<C> },
        /// The open loop of a unity negative feedback: tested on numerator + denominator.
        Feedback { numerator: Vec<C>, denominator: Vec<C> },
        /// In a family only: tested on the eigenvalues of the square matrix over `denominator`.
        Matrix {
            rows: Vec<Vec<C>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            denominator: Option<C>,
        },
    }

    /// A real number, or the pair of the real and imaginary parts.
    #[serde(untagged)]
    pub enum Complex<N> {
        Real(N),
        Parts([N; 2]),
    }

    /// Root counts, with multiplicity.
    #[derive(Copy)]
    #[non_exhaustive]
    pub struct Roots {
        /// In the open region.
        pub inside: usize,
        /// On its boundary.
        pub boundary: usize,
        /// Neither inside nor on the boundary.
        pub outside: usize,
    }

    /// Marginal means that no root is outside, some are on the boundary, and those are simple.
    #[derive(Copy)]
    pub enum CountVerdict {
        Stable,
        Marginal,
        Unstable,
        /// For a cell of a family of matrices: an eigenvalue on the boundary is repeated, none is
        /// outside, and the members may be marginal or unstable.
        NotStable,
    }

    /// The counts of one polynomial.
    #[derive(Copy)]
    pub struct Finding {
        pub roots: Roots,
        pub verdict: CountVerdict,
    }

    /// Counts that are part of a proof, with the stages that establish them.
    pub struct Counted<N> {
        pub roots: Roots,
        pub verdict: CountVerdict,
        pub stages: Vec<Stage<N>>,
    }
}

impl fmt::Display for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { inside, boundary, outside } = self;
        write!(f, "{inside} inside, {boundary} on the boundary, {outside} outside")
    }
}

impl CountVerdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Marginal => "marginal",
            Self::Unstable => "unstable",
            Self::NotStable => "not-stable",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn published_schema_is_the_one_the_types_generate() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/certificate.schema.json");
        let schema = schemars::schema_for!(Certificate<Numeral>);
        let generated = serde_json::to_string_pretty(&schema).unwrap() + "\n";
        if std::env::var_os("UPDATE_SCHEMA").is_some() {
            std::fs::write(path, &generated).unwrap();
        }
        let published = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(published == generated, "rerun this test with UPDATE_SCHEMA=1");
    }
}
