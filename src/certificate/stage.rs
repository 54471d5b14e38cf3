//! The stages of a root-count proof. Each variant is one checker rule, argued in `proofs/`.

use super::{Complex, Disc, Factor, wire_types};

wire_types! {
    /// One application of a rule to the current polynomial. Coefficient lists are descending.
    #[serde(tag = "rule")]
    pub enum Stage<N> {
        /// Substitutes s = 2^exponent (z - 1)/(z + 1).
        ToCircle { exponent: i32 },
        /// Substitutes z = (1 + s)/(1 - s).
        ToLine {},
        /// Removes every root at z = 1 or at z = -1.
        Deflate { root: i8, multiplicity: usize },
        /// Multiplies by a factor whose leading coefficient outweighs the others.
        Multiply { factor: Vec<N> },
        /// Removes a factor that has no root on the boundary, as its own stages show.
        Split { factor: Vec<Complex<N>>, stages: Vec<Stage<N>>, rest: Vec<Complex<N>> },
        /// Counts the boundary roots of a polynomial that is its own mirror image.
        Derivative { divisor: N },
        /// The Schur-Cohn recursion in fixed point, with an error bound.
        Rounded { shift: i32, steps: Vec<RoundedStep<N>> },
        /// The argument principle on 2^halvings arcs. In `pieces`, 1 halves a piece and 0 accepts it.
        Winding { halvings: u32, terms: u32, pieces: String },
        /// Bistritz's three-term recursion.
        Bistritz { steps: Vec<BistritzStep<N>> },
        /// The Jury-Marden recursion.
        Jury { steps: Vec<PivotStep<N>> },
        /// A Sturm chain along the imaginary axis.
        Sturm { steps: Vec<RemainderStep<N>> },
        /// A Sturm chain of half the degree, in y = z + 1/z.
        FoldedSturm { symmetric: Vec<N>, antisymmetric: Vec<N>, steps: Vec<RemainderStep<N>> },
        /// The Routh array.
        Routh { steps: Vec<PivotStep<N>> },
        /// The Hurwitz determinants, up to the first that is zero.
        Hurwitz { minors: Vec<N> },
        /// The inertia of the Schur-Cohn matrix.
        SchurCohn { pivots: Vec<SymmetricPivot<N>> },
        /// The matrix B with the linear inequalities, or the inertia of both A and B.
        AndersonJury {
            #[serde(skip_serializing_if = "Option::is_none")]
            a: Option<Vec<SymmetricPivot<N>>>,
            b: Vec<SymmetricPivot<N>>,
        },
        /// Reduction by two degrees a step.
        OrderReduction { steps: Vec<ReductionStep<N>> },
        /// Partial quotients h s + i k.
        ContinuedFraction { terms: Vec<FractionTerm<N>> },
        /// Partial quotients h s + k/s.
        ReducedFraction { terms: Vec<FractionTerm<N>> },
        /// The only stage for a damping sector or an intersection. `images` counts each piece's image.
        Discs { discs: Vec<Disc<N>>, factors: Vec<Factor<N>>, images: Vec<Vec<Stage<N>>> },
    }

    /// Mirrors the row if asked, reflects it by k/2^bits, then drops low bits.
    pub struct RoundedStep<N> {
        pub mirror: bool,
        pub k: Complex<N>,
        pub bits: u32,
        pub drop: u32,
    }

    /// divisor z C = (delta z^-shift + conj(delta) z^(shift + 1)) B - scale A.
    pub struct BistritzStep<N> {
        pub scale: N,
        pub delta: Complex<N>,
        pub shift: usize,
        pub divisor: N,
    }

    /// One cross-multiplication, divided by `divisor`. The new row starts with `pivot`.
    pub struct PivotStep<N> {
        pub pivot: N,
        pub divisor: N,
    }

    /// divisor C = quotient B - scale A.
    pub struct RemainderStep<N> {
        pub scale: N,
        pub quotient: Vec<N>,
        pub divisor: N,
    }

    /// Eliminates row and column `index` of what remains. The diagonal entry there is `minor`.
    pub struct SymmetricPivot<N> {
        pub index: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub add: Option<Congruence>,
        pub minor: N,
    }

    /// First adds this row, times i if `imaginary`, to the pivot's row, and likewise the column.
    pub struct Congruence {
        pub index: usize,
        pub imaginary: bool,
    }

    /// `alpha` and `beta` are each a numerator and a denominator, which may be zero.
    pub struct ReductionStep<N> {
        pub alpha: [N; 2],
        pub beta: [N; 2],
        pub divisor: N,
    }

    /// A partial quotient, and a common factor of the pair of polynomials that remains.
    pub struct FractionTerm<N> {
        pub h: N,
        pub k: N,
        pub divisor: N,
    }
}
