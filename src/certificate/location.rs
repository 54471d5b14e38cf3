//! The parts of certificates that say where the roots are, and not only how many.

use super::{Complex, wire_types};

wire_types! {
    /// The finite roots can be shared out so that each disc gets its multiplicity.
    pub struct Location<N> {
        pub discs: Vec<Disc<N>>,
        /// Bounds on the greatest modulus, the greatest real part or the least modulus, by the
        /// region. Absent if no root is finite, or if one at infinity makes the quantity infinite.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub extent: Option<[N; 2]>,
    }

    /// A closed disc.
    pub struct Disc<N> {
        pub centre: Complex<N>,
        pub radius: N,
        pub multiplicity: usize,
    }

    /// The factors of each tested polynomial. Each takes as many discs, in order, as its degree.
    pub struct Inclusion<N> {
        pub factors: Vec<Vec<Factor<N>>>,
    }

    /// Its values are computed with `bits` binary places.
    pub struct Factor<N> {
        pub coefficients: Vec<Complex<N>>,
        pub multiplicity: usize,
        pub bits: u32,
    }
}
