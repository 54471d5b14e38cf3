//! How a certificate establishes its claim.

use super::*;

wire_types! {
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
        Quasi { evidence: Box<QuasiProof<N>> },
        /// One for each lemma of the claim.
        Design { lemmas: Vec<Proof<N>> },
    }
}
