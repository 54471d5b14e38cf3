//! The parts of certificates about systems in several variables.

use super::{Complex, Counted, Powers, Region, Stage, System, Term, Terms, wire_types};

wire_types! {
    /// Each term has an exponent for each parameter, then for each variable.
    pub struct Multivariate<N> {
        pub parameters: Vec<String>,
        pub variables: Vec<Variable>,
        pub system: System<Term<N>>,
        /// Polynomials in the parameters. The system is not defined where one is zero.
        pub nonzero: Vec<Terms<N>>,
    }

    /// A stable system has no zero at which every variable is outside its open region.
    pub struct Variable {
        pub name: String,
        pub region: Region,
    }

    /// Why a system without parameters is stable, or is not.
    #[serde(tag = "rule")]
    pub enum Evidence<N> {
        /// Stable: the polynomial times `terms` is within `scale` of `scale`.
        Inverse { terms: Terms<N>, scale: N },
        /// Stable: so are the slices, and `stages` show that the last polynomial has no boundary root.
        Resultant { slices: Vec<Vec<Stage<N>>>, sweep: Sweep<N>, stages: Vec<Stage<N>> },
        /// Stable: so are the slices, and there is no zero on the torus.
        Cover { slices: Vec<Vec<Stage<N>>>, steps: Vec<CoverStep<N>> },
        /// Not stable: neither is this slice. Without `count` it is identically zero.
        Slice {
            along: usize,
            at: Vec<[N; 2]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            count: Option<Counted<N>>,
        },
        /// Not stable: the last polynomial is zero at the root of `factor` in [lower, upper].
        Contact { sweep: Sweep<N>, factor: Vec<N>, lower: N, upper: N },
    }

    /// `last` is zero wherever, on the boundary of variable `over`, the slice `along` is critical.
    pub struct Sweep<N> {
        pub over: usize,
        pub along: usize,
        /// The slice is first multiplied by its conjugate.
        pub doubled: bool,
        pub last: Vec<Complex<N>>,
    }

    /// The next box in depth-first order is halved, or lies in an open half-plane.
    pub enum CoverStep<N> {
        Split(usize),
        Direction([N; 2]),
    }

    /// The open cell that holds `sample`.
    pub struct Sample<N> {
        pub sample: N,
        pub stable: bool,
    }

    /// The factors of the resultant, in the parameter and ω, and their projection.
    pub struct Contacts<N> {
        pub boundaries: Vec<Terms<N>>,
        pub powers: Powers,
        pub projections: Vec<Powers>,
    }

    /// How a point between two stable cells is decided.
    #[serde(tag = "rule")]
    pub enum GapRule<N> {
        /// The system is not defined there.
        Undefined {},
        /// The point is rational, and this is the evidence for its member.
        Member { evidence: Evidence<N> },
        /// The resultant is zero there, for this ω.
        Touches { at: [N; 2] },
        /// There is no zero on the torus for any value in the point's enclosure.
        Clear { steps: Vec<CoverStep<N>> },
    }

    /// Must also be positive: for -1 ≤ x ≤ 1 if `folded`, and otherwise for every real ω.
    pub struct Residual<N> {
        pub folded: bool,
        pub polynomial: Terms<N>,
    }

    /// The resultant as a product of factors that are at most linear in ω².
    pub struct Splitting<N> {
        pub factors: Vec<Terms<N>>,
        pub powers: Powers,
    }
}
