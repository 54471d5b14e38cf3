//! The parts of certificates about every member of a family.

use super::{Claim, Complex, Family, Powers, Proof, Roots, Stage, Terms, wire_types};

wire_types! {
    /// A family, and the set that its parameters range over.
    pub struct Uncertain<N> {
        pub family: Family<N>,
        pub set: Set<N>,
    }

    /// The first parameters have closed intervals. The others are weights, in groups of the
    /// sizes in `hulls`: none is negative, and each group adds up to at most 1.
    pub struct Set<N> {
        pub intervals: Vec<[N; 2]>,
        pub hulls: Vec<usize>,
    }

    /// The perturbations of size at most 1. Each entry belongs to one parameter.
    #[serde(tag = "kind")]
    pub enum Norm<N> {
        /// The unit ball of the norm, stretched by the weights.
        Inf { weights: Vec<N> },
        One { weights: Vec<N> },
        Two { weights: Vec<N> },
        /// The convex hull of these and 0.
        Gauge { vertices: Vec<Vec<N>> },
        /// The part of the Euclidean unit ball in the cone of these integer vectors.
        Cone { rays: Vec<Vec<N>> },
    }

    /// What holds for the members of one family.
    pub struct Members<N> {
        /// The counts that all share.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub roots: Option<Roots>,
        /// Bounds on each parameter of a member that is not stable.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub witness: Option<Vec<[N; 2]>>,
        /// No member has a root on the boundary at this frequency or above.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub cutoff: Option<N>,
        /// For one parameter, the claim of its `range`.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub map: Option<Box<Claim<N>>>,
    }

    /// A proof for each part of the claim. A map of one cell may stand in for `inertia`.
    pub struct MembersProof<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub inertia: Option<Inertia<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub refutation: Option<Refutation<N>>,
        /// Tiles for each arc.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub cutoff: Option<Vec<Vec<Tile<N>>>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub map: Option<Box<Proof<N>>>,
    }

    /// That all members have the counts of the central one, which `stages` establishes.
    pub struct Inertia<N> {
        pub stages: Vec<Stage<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub common: Option<Common<N>>,
        pub exclusion: Exclusion<N>,
    }

    /// A factor with no parameter in it. The exclusion is then about the rest.
    pub struct Common<N> {
        pub factor: Vec<Complex<N>>,
        pub rest: Vec<Terms<N>>,
    }

    /// That no track of any member passes through zero.
    #[serde(tag = "rule")]
    pub enum Exclusion<N> {
        /// The counts of four members, or of eight.
        Kharitonov { counts: Vec<Vec<Stage<N>>> },
        /// The counts of all vertices, which share their even or their odd part.
        Vertices { counts: Vec<Vec<Stage<N>>> },
        /// For each track: one sweep if it is a single value, and otherwise one for each edge.
        Edges { sweeps: Vec<Vec<Stretch<N>>> },
        /// One sweep for each track.
        ValueSet { sweeps: Vec<Vec<Stretch<N>>> },
        /// For each chart.
        Charts { charts: Vec<Charted<N>> },
    }

    /// Up to the frequency `to`, the values lie on the positive side of a moving direction.
    pub struct Stretch<N> {
        /// Absent for infinity.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub to: Option<N>,
        pub direction: Vec<Complex<N>>,
        /// For a cone: a matrix that leaves the part of a functional which the cone can reach.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub projection: Option<Vec<Vec<N>>>,
    }

    /// How zero is excluded on one chart.
    #[serde(tag = "rule")]
    pub enum Charted<N> {
        /// Tiles for each track. The first split of the frequency is at `scale`.
        Bernstein { scale: N, tilings: Vec<Vec<Tile<N>>> },
        /// `powers` factors each track's guardian into `boundaries`, none of which meets the chart.
        Elimination { boundaries: Vec<Terms<N>>, powers: Vec<Powers>, clearances: Vec<Clearance<N>> },
    }

    /// One step of a tree of boxes, depth first and the lower half first.
    pub enum Tile<N> {
        Split(usize),
        Direction([N; 2]),
        /// The discriminant has one sign here.
        Regular,
    }

    /// Tiles for the side b = 0. With a `discriminant`, also for b = 1, for a = 0 and for the square.
    /// On an unbounded chart: for a ≥ 0, and about a centre also for a ≤ 0.
    pub struct Clearance<N> {
        pub tilings: Vec<Vec<Tile<N>>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub discriminant: Option<Vec<N>>,
    }

    /// A member that is not stable. Its coordinates are `weights` over `denominator`, at θ.
    pub struct Refutation<N> {
        /// Absent for θ = 0.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub theta: Option<Algebraic<N>>,
        pub weights: Vec<Vec<N>>,
        pub denominator: Vec<N>,
        pub fault: Fault<N>,
    }

    /// A root of the polynomial in [lower, upper].
    pub struct Algebraic<N> {
        pub polynomial: Vec<N>,
        pub lower: N,
        pub upper: N,
    }

    /// Why the member is not stable.
    #[serde(tag = "rule")]
    pub enum Fault<N> {
        /// It is rational, and these stages count its roots.
        Count { stages: Vec<Stage<N>> },
        /// The track is zero at the frequency θ.
        Track { index: usize },
        /// The track's guardian is the polynomial of θ times `cofactor`, which is empty for zero.
        Guardian { index: usize, cofactor: Vec<N> },
    }

    /// Whether every member is stable.
    pub enum Ruling<N> {
        Stable(Inertia<N>),
        NotStable(Refutation<N>),
    }

    /// The guardians on one edge and then λ·(λ - 1) as `powers` of `boundaries`, and their projection.
    pub struct EdgeWalls<N> {
        pub boundaries: Vec<Terms<N>>,
        pub powers: Vec<Powers>,
        pub projections: Vec<Powers>,
    }

    /// Why stability changes only at the listed points.
    #[serde(tag = "rule")]
    pub enum RobustWalls<N> {
        Projection { edges: Vec<EdgeWalls<N>> },
        /// This track's guardian is identically zero on this edge.
        Nowhere { edge: usize, track: usize },
    }

    /// A ruling on an interval that holds one point, and otherwise lies in its two stable cells.
    pub struct Gap<N> {
        pub interval: [N; 2],
        pub ruling: Ruling<N>,
    }
}
