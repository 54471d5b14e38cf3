//! What a certificate says of its problem.

use super::*;

wire_types! {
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
        Quasi { answer: Box<QuasiClaim<N>> },
        Design { solution: Solution<N>, lemmas: Vec<Lemma<N>> },
    }
}
