//! The parts of certificates about systems with parameters.

use super::{Complex, CountVerdict, Region, Roots, Spectrum, Stage, System, wire_types};

/// A polynomial in the parameters.
pub type Terms<N> = Vec<Term<N>>;

/// A product of listed polynomials, as pairs of an index and a positive exponent.
pub type Powers = Vec<[usize; 2]>;

wire_types! {
    /// A coefficient, and the exponent of each parameter.
    pub struct Term<N>(pub Complex<N>, pub Vec<u32>);

    /// A system whose coefficients are polynomials in real parameters.
    pub struct Family<N> {
        pub parameters: Vec<String>,
        pub system: System<Terms<N>>,
        /// The system is not defined, and so not stable, where one of these is zero.
        pub nonzero: Vec<Terms<N>>,
        pub region: Region,
    }

    /// The only root of a listed polynomial in [lower, upper].
    pub struct Point<N> {
        pub polynomial: usize,
        pub lower: N,
        pub upper: N,
    }

    /// A point, or without `polynomial` an end of the domain.
    pub struct End<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub polynomial: Option<usize>,
        pub lower: N,
        pub upper: N,
        pub closed: bool,
    }

    /// An absent end is infinite.
    pub struct Interval<N> {
        #[serde(skip_serializing_if = "Option::is_none")]
        pub from: Option<End<N>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub to: Option<End<N>>,
    }

    /// The open cell that holds `sample`, and the counts that all its members share.
    pub struct Cell<N> {
        pub sample: N,
        pub roots: Roots,
        pub verdict: CountVerdict,
    }

    /// The open strip that holds `sample`. There the boundaries cross it at `points`.
    pub struct Strip<N> {
        pub sample: N,
        pub points: Vec<Point<N>>,
        pub cells: Vec<Cell<N>>,
    }

    /// Shows that root counts change only where a listed polynomial is zero.
    pub struct Walls<N> {
        pub levels: Vec<Level<N>>,
        /// The factors of each critical polynomial.
        pub powers: Vec<Powers>,
    }

    /// Splits off a factor that is its own mirror image for all values of the parameters.
    pub struct Level<N> {
        /// In an intersection, the index of the region whose image is split. Absent for the first.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub piece: Option<usize>,
        pub symmetric: Vec<Terms<N>>,
        pub cofactor: Vec<Terms<N>>,
    }

    /// Where to apply Descartes' rule to each polynomial, and the count at each cell's sample.
    pub struct LineProof<N> {
        pub cuts: Vec<Vec<N>>,
        pub counts: Vec<Vec<Stage<N>>>,
    }

    /// How the root condition is decided at a point.
    #[serde(tag = "rule")]
    pub enum PointRule<N> {
        /// The system is not defined there, or a root is at infinity.
        Excluded {},
        /// One simple root or pair crosses, so the neighbouring cells decide.
        Crossing {},
        /// By the signs of Jury's pivots at the root of `factor` in [lower, upper].
        Signs { factor: Vec<N>, lower: N, upper: N },
        /// The point is rational, and this is the proof for the matrix there.
        Matrix { roots: Roots, verdict: CountVerdict, spectrum: Spectrum<N> },
    }

    /// A stability criterion that the checker runs over polynomials.
    #[derive(Copy)]
    pub enum Criterion {
        Routh,
        LienardChipart,
        Bistritz,
        AndersonJury,
        Jury,
    }

    /// The product, negated if `negative`, is positive.
    pub struct Condition {
        pub negative: bool,
        pub powers: Powers,
    }

    /// A factor in one parameter that has no real root.
    pub struct Definite<N> {
        pub factor: usize,
        pub cuts: Vec<N>,
    }
}
