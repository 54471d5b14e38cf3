//! The parts of certificates about a transfer function along the boundary.

use super::{Algebraic, Claim, Complex, Point, Powers, Proof, Stretch, wire_types};

/// A lower and an upper bound.
pub type Bounds<N> = [N; 2];
/// The integers p and q of ω = p/q, where q is 0 for infinity. In discrete time ω is the tangent of
/// half the angle.
pub type Frequency<N> = [N; 2];

wire_types! {
    /// A member and a frequency. Its coordinates are `weights` over `denominator`, at θ.
    pub struct Spot<N> {
        /// Absent for θ = 0.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub theta: Option<Algebraic<N>>,
        pub weights: Vec<Vec<N>>,
        pub denominator: Vec<N>,
        /// The frequency is the upper end of the band, and not θ.
        #[serde(rename = "at_end")]
        pub at_end: bool,
    }

    /// `cuts` on each edge show the upper bound of a gain, and `spot` reaches the lower.
    pub struct Peak<N> {
        pub cuts: Vec<Vec<N>>,
        pub spot: Spot<N>,
    }

    /// The greatest gain at a frequency or over a band.
    #[serde(tag = "rule")]
    pub enum Envelope<N> {
        /// `sweep` keeps the denominator from zero.
        Bounded { sweep: Vec<Stretch<N>>, peak: Peak<N> },
        /// At a single frequency, this member's denominator is zero.
        Pole { member: Vec<N> },
    }

    /// Whether a point is a value of some member.
    pub enum Membership<N> {
        /// The coordinates of such a member.
        Member(Vec<N>),
        Apart(Vec<Stretch<N>>),
    }

    pub struct GainCrossover<N> {
        pub frequency: Bounds<N>,
        /// In degrees.
        #[serde(rename = "phase_margin")]
        pub phase_margin: Bounds<N>,
    }

    pub struct PhaseCrossover<N> {
        pub frequency: Bounds<N>,
        #[serde(rename = "gain_margin")]
        pub gain_margin: Bounds<N>,
    }

    /// All the real roots of coprime polynomials, with `powers` for each polynomial that they factor.
    pub struct Factored<N> {
        pub polynomials: Vec<Vec<N>>,
        pub powers: Vec<Powers>,
        pub points: Vec<Point<N>>,
        pub cuts: Vec<Vec<N>>,
        pub samples: Vec<N>,
    }

    /// A `robust` claim that a gain, or a turn of the phase, in this interval leaves a member not stable.
    pub struct Attained<N> {
        #[serde(rename = "is_phase")]
        pub is_phase: bool,
        pub interval: Bounds<N>,
        pub claim: Box<Claim<N>>,
    }

    /// Bounds on the greatest gain of the function, and of its reciprocal. Each is absent if a member
    /// has a pole there, or over a band if nothing is claimed.
    pub struct Gains<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub direct: Option<Bounds<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub reciprocal: Option<Bounds<N>>,
    }

    pub struct GainsProof<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub direct: Option<Envelope<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub reciprocal: Option<Envelope<N>>,
    }

    /// The values of all members at one frequency.
    pub struct ValueSet<N> {
        /// For each edge, the values at its start, middle and end, without those that are poles.
        pub frame: Vec<Vec<Complex<N>>>,
        pub gains: Gains<N>,
        /// The least and the greatest phase, in degrees.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub phase: Option<[Bounds<N>; 2]>,
        /// For each point that was asked about.
        pub contains: Vec<bool>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[serde(rename = "nyquist_margin")]
        pub nyquist_margin: Option<Bounds<N>>,
    }

    pub struct ValueSetProof<N> {
        pub gains: GainsProof<N>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub phase: Option<[Ray<N>; 2]>,
        pub contains: Vec<Membership<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[serde(rename = "nyquist_margin")]
        pub nyquist_margin: Option<CriticalLine<N>>,
    }

    /// A ray from zero that misses the value set, and a member whose value is just beside it.
    pub struct Ray<N> {
        pub direction: Complex<N>,
        pub sweep: Vec<Stretch<N>>,
        pub member: Vec<N>,
    }

    /// Where the edges cross the line from the nominal value through -1, and each cell between.
    pub struct CriticalLine<N> {
        pub crossings: Factored<N>,
        pub cells: Vec<Membership<N>>,
    }

    /// Fu's test at one frequency. `factors` has, for each entry off the diagonal row by row, the
    /// gains whose product bounds its ratio to the diagonal.
    pub struct Dominance<N> {
        pub factors: Vec<Vec<Gains<N>>>,
        /// Absent if a ratio is infinite.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[serde(rename = "perron_root")]
        pub perron_root: Option<Bounds<N>>,
        /// Positive column weights that show the upper bound.
        pub scaling: Vec<N>,
    }

    pub struct DominanceProof<N> {
        pub factors: Vec<Vec<GainsProof<N>>>,
        /// Weights, none negative, that show the lower bound.
        pub lower: Vec<N>,
    }

    /// Why a function is strictly positive real, or is not.
    #[serde(tag = "rule")]
    pub enum Realness<N> {
        /// The real part is at least `margin`, or in continuous time `margin`/(1 + ω²).
        Positive { margin: N, cuts: Vec<Vec<N>> },
        Reaches { spot: Spot<N> },
        /// A member is not stable.
        Unstable {},
    }

    /// The proof of a part that is a claim of its own.
    pub struct Nested<N>(pub Box<Proof<N>>);
}
