//! The types of the certificate format, with no arithmetic. `docs/certificate.md` is normative.
//!
//! `N` is a number that travels as a string. The checker reads it as a [`Numeral`]; the prover
//! writes its own number type, so that digits are produced only when a certificate is asked for.

mod frequency;
mod location;
mod matrix;
mod multidimensional;
mod parametric;
mod quantize;
mod region;
mod robust;
mod stage;

use std::fmt;

pub use frequency::*;
pub use location::*;
pub use matrix::*;
pub use multidimensional::*;
pub use parametric::*;
pub use quantize::*;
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

    /// What was asked.
    #[serde(tag = "kind")]
    pub enum Problem<N> {
        /// Where do the characteristic roots of the system lie, relative to the region?
        RootCount { system: System<Complex<N>>, region: Region },
        /// Where do the roots of each section lie, and those of their product?
        Cascade { sections: Vec<Vec<Complex<N>>>, region: Region },
        /// Where do the eigenvalues of the square matrix lie?
        Matrix { rows: Vec<Vec<Complex<N>>>, region: Region },
        /// At which fraction lengths are the rounded sections stable, and their rounded product?
        Quantize { sections: Vec<Vec<N>>, region: Region, rounding: Rounding, bits: [u32; 2] },
        /// For which values of its one parameter, within the domain, is the family stable?
        Range {
            family: Family<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            domain: Option<[N; 2]>,
            allow_marginal: bool,
        },
        /// Under which polynomial inequalities is the family stable?
        Conditions { family: Family<N> },
        /// Which cells of the plane of its two parameters are stable?
        Map { family: Family<N> },
        /// Is the system in several variables stable?
        Multidimensional { system: Multivariate<N> },
        /// For which values of its one parameter is the system in two variables stable?
        MultidimensionalRange {
            system: Multivariate<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            domain: Option<[N; 2]>,
        },
        /// Under which conditions is the system in two variables stable?
        MultidimensionalConditions { system: Multivariate<N> },
        /// Is every member of each family stable? Only a cascade has more than one.
        Robust { sections: Vec<Uncertain<N>> },
        /// For which values of the first parameter is it stable for all others in the set?
        RobustRange {
            family: Family<N>,
            set: Set<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            domain: Option<[N; 2]>,
        },
        /// What is the least size of a change of the parameters that leaves the family not stable?
        Radius { family: Family<N>, centre: Vec<N>, norm: Norm<N> },
        /// What are the margins of the unity negative feedback around the transfer function?
        Margins {
            system: Uncertain<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            period: Option<N>,
        },
        /// What is the greatest gain over the band, and is it below a bound?
        Norm {
            system: Uncertain<N>,
            band: [Frequency<N>; 2],
            #[serde(skip_serializing_if = "Option::is_none")]
            below: Option<N>,
        },
        /// Which values does it take at each frequency, and are `points` among them?
        Response {
            system: Uncertain<N>,
            frequencies: Vec<Frequency<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            band: Option<[Frequency<N>; 2]>,
            points: Vec<Complex<N>>,
        },
        /// Does the matrix of transfer functions pass Fu's test at each frequency?
        Dominance { rows: Vec<Vec<Uncertain<N>>>, frequencies: Vec<Frequency<N>> },
        /// Is every member strictly positive real?
        Spr { system: Uncertain<N> },
        /// Up to which size of a change of the parameters is it so?
        SprRadius { family: Family<N>, centre: Vec<N>, norm: Norm<N> },
        /// Which sector does Popov's criterion give with one multiplier for all members?
        Popov { system: Uncertain<N> },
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

    /// What the proof establishes.
    #[serde(tag = "kind")]
    pub enum Claim<N> {
        RootCount {
            roots: Roots,
            verdict: CountVerdict,
            #[serde(skip_serializing_if = "Option::is_none")]
            location: Option<Location<N>>,
        },
        Cascade {
            roots: Roots,
            verdict: CountVerdict,
            sections: Vec<Finding>,
            #[serde(skip_serializing_if = "Option::is_none")]
            location: Option<Location<N>>,
        },
        Matrix {
            roots: Roots,
            verdict: CountVerdict,
            #[serde(skip_serializing_if = "Option::is_none")]
            location: Option<Location<N>>,
        },
        /// `whole` is for all sections together, and `direct_form` for their product, rounded.
        Quantize {
            whole: Lengths,
            sections: Vec<Lengths>,
            #[serde(skip_serializing_if = "Option::is_none")]
            direct_form: Option<Lengths>,
        },
        /// `intervals` is the stable set. The roots of `polynomials` cut the line into `cells`.
        Range {
            intervals: Vec<Interval<N>>,
            polynomials: Vec<Vec<N>>,
            points: Vec<Point<N>>,
            cells: Vec<Cell<N>>,
        },
        /// Stable exactly when each product of `factors` in `conditions` is positive.
        Conditions { factors: Vec<Terms<N>>, conditions: Vec<Condition> },
        /// Nothing on `boundaries` is stable. The roots of `polynomials` cut the plane into `strips`.
        Map {
            boundaries: Vec<Terms<N>>,
            polynomials: Vec<Vec<N>>,
            points: Vec<Point<N>>,
            strips: Vec<Strip<N>>,
        },
        Multidimensional { stable: bool },
        MultidimensionalRange {
            intervals: Vec<Interval<N>>,
            polynomials: Vec<Vec<N>>,
            points: Vec<Point<N>>,
            cells: Vec<Sample<N>>,
        },
        MultidimensionalConditions {
            factors: Vec<Terms<N>>,
            conditions: Vec<Condition>,
            #[serde(skip_serializing_if = "Option::is_none")]
            residual: Option<Residual<N>>,
        },
        Robust { stable: bool, sections: Vec<Members<N>> },
        RobustRange {
            intervals: Vec<Interval<N>>,
            polynomials: Vec<Vec<N>>,
            points: Vec<Point<N>>,
            cells: Vec<Sample<N>>,
        },
        /// Every change below the lower bound is stable, and the witness is within the upper.
        /// Both are absent if every change is stable.
        Radius {
            #[serde(skip_serializing_if = "Option::is_none")]
            bounds: Option<[N; 2]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            witness: Option<Vec<[N; 2]>>,
        },
        /// A list is absent if its equation holds at every frequency. `gains` is the range of a gain.
        Margins {
            closed: Finding,
            open: Finding,
            #[serde(skip_serializing_if = "Option::is_none")]
            gain_crossovers: Option<Vec<GainCrossover<N>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            phase_crossovers: Option<Vec<PhaseCrossover<N>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            delay_margin: Option<Bounds<N>>,
            gains: Box<Claim<N>>,
        },
        /// `turns` is the range of the tangent of half a turn of the phase.
        WorstMargins {
            closed: Box<Claim<N>>,
            gains: Box<Claim<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            turns: Option<Box<Claim<N>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            phase_margin: Option<Bounds<N>>,
            members: Vec<Attained<N>>,
        },
        /// The bounds are absent, and the norm infinite, if a member is not stable.
        Norm {
            stability: Box<Claim<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            bounds: Option<Bounds<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            member: Option<Vec<Bounds<N>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            holds: Option<bool>,
        },
        Response { sets: Vec<ValueSet<N>>, gains: Gains<N> },
        Dominance { holds: bool, tests: Vec<Dominance<N>> },
        Spr {
            holds: bool,
            stability: Box<Claim<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            member: Option<Vec<Bounds<N>>>,
        },
        /// The radius is 0 if the centre fails, and otherwise infinite if it has no bounds.
        SprRadius {
            centre: Box<Claim<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            bounds: Option<Bounds<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            member: Option<Vec<Bounds<N>>>,
        },
        /// The multiplier gives the lower bound, and none gives more than the upper.
        Popov {
            stability: Box<Claim<N>>,
            gains: Box<Claim<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            sector: Option<Bounds<N>>,
            multiplier: N,
        },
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

    /// Of the same kind as the problem and the claim.
    #[serde(tag = "kind")]
    pub enum Proof<N> {
        /// Stages that reduce the characteristic polynomial to a constant.
        RootCount {
            stages: Vec<Stage<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            inclusion: Option<Inclusion<N>>,
        },
        /// `shared` counts the product of the marginal sections, where that decides the verdict.
        Cascade {
            sections: Vec<Vec<Stage<N>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            shared: Option<Vec<Stage<N>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            inclusion: Option<Inclusion<N>>,
        },
        Matrix {
            spectrum: Spectrum<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            inclusion: Option<Inclusion<N>>,
        },
        Quantize {
            sections: Vec<Words<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            direct_form: Option<Words<N>>,
        },
        /// With `allow_marginal`, `points` decides each point of the claim.
        Range { walls: Walls<N>, line: LineProof<N>, points: Vec<PointRule<N>> },
        /// `powers` factors each inequality of the criterion.
        Conditions { criterion: Criterion, powers: Vec<Powers>, definite: Vec<Definite<N>> },
        /// `projections` factors each polynomial of the projection onto the first parameter.
        Map { walls: Walls<N>, projections: Vec<Powers>, cuts: Vec<Vec<N>>, strips: Vec<LineProof<N>> },
        Multidimensional { evidence: Evidence<N> },
        /// Without `contacts`, the resultant is identically zero.
        MultidimensionalRange {
            #[serde(skip_serializing_if = "Option::is_none")]
            contacts: Option<Contacts<N>>,
            nonzero: Vec<Powers>,
            cuts: Vec<Vec<N>>,
            cells: Vec<Evidence<N>>,
            gaps: Vec<GapRule<N>>,
        },
        /// `criteria` are for the leading coefficient and for one slice.
        MultidimensionalConditions {
            criteria: [Criterion; 2],
            #[serde(skip_serializing_if = "Option::is_none")]
            splitting: Option<Splitting<N>>,
            powers: Vec<Powers>,
            definite: Vec<Definite<N>>,
        },
        Robust { sections: Vec<MembersProof<N>> },
        RobustRange { walls: RobustWalls<N>, cuts: Vec<Vec<N>>, cells: Vec<Ruling<N>>, gaps: Vec<Gap<N>> },
        Radius {
            #[serde(skip_serializing_if = "Option::is_none")]
            below: Option<Inertia<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            refutation: Option<Refutation<N>>,
        },
        /// `reduced` is the function on the half-plane without its common factor.
        Margins {
            closed: Vec<Stage<N>>,
            open: Vec<Stage<N>>,
            reduced: [Vec<N>; 2],
            roots: Factored<N>,
            bits: u32,
            gains: Nested<N>,
        },
        WorstMargins {
            closed: Nested<N>,
            gains: Nested<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            turns: Option<Nested<N>>,
            bits: u32,
            members: Vec<Nested<N>>,
        },
        Norm {
            stability: Nested<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            peak: Option<Peak<N>>,
        },
        Response { sets: Vec<ValueSetProof<N>>, gains: GainsProof<N>, bits: u32 },
        Dominance { tests: Vec<DominanceProof<N>>, bits: u32 },
        Spr { stability: Nested<N>, realness: Realness<N> },
        SprRadius {
            centre: Nested<N>,
            #[serde(skip_serializing_if = "Option::is_none")]
            below: Option<Inertia<N>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            spot: Option<Spot<N>>,
        },
        /// Each spot has a weight.
        Popov { stability: Nested<N>, gains: Nested<N>, cuts: Vec<Vec<N>>, spots: Vec<(N, Spot<N>)> },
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
