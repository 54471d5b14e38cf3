//! The parts of certificates about the eigenvalues of a matrix A = M/d, where M is integral.

use super::{Complex, Stage, wire_types};

wire_types! {
    /// `characteristic` is det(x·I - M), and `stages` count its roots after x is replaced by d·x.
    pub struct Spectrum<N> {
        pub characteristic: Vec<Complex<N>>,
        pub stages: Vec<Stage<N>>,
        /// Present exactly when no eigenvalue is outside and one on the boundary is repeated.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub jordan: Option<Jordan<N>>,
    }

    /// `stages` show that the roots of `factor`, g, are simple and on the boundary.
    pub struct Jordan<N> {
        pub factor: Vec<Complex<N>>,
        pub stages: Vec<Stage<N>>,
        pub blocks: Blocks<N>,
    }

    #[serde(tag = "rule")]
    pub enum Blocks<N> {
        /// Enough independent vectors with g(A)·v = 0.
        Semisimple { vectors: Vec<Vec<Complex<N>>> },
        /// A vector that g(A)² sends to zero, and g(A) does not.
        Defective { vector: Vec<Complex<N>> },
    }
}
