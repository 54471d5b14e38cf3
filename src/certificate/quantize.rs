//! The parts of certificates about coefficients that are rounded to a number of fraction bits.

use super::{Stage, wire_types};

wire_types! {
    /// How a number becomes an integer. The first three differ only in their ties.
    #[derive(Copy)]
    pub enum Rounding {
        Nearest,
        HalfAway,
        HalfUp,
        Floor,
        Ceiling,
        TowardZero,
    }

    pub struct Lengths {
        /// The lengths in the problem's range that are not stable, ascending.
        #[serde(rename = "failing_bits")]
        pub failing_bits: Vec<u32>,
        /// The least length from which all are stable. Absent if the unrounded design is not stable.
        #[serde(rename = "safe_from", skip_serializing_if = "Option::is_none")]
        pub safe_from: Option<u32>,
    }

    /// The counts of the design, and of each length from 1 on, or from 0 if the range starts there.
    pub struct Words<N> {
        pub design: Vec<Stage<N>>,
        pub lengths: Vec<Vec<Stage<N>>>,
        /// For a stable design: no longer word than those counted moves a root onto the boundary.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub tail: Option<Vec<Stage<N>>>,
    }
}

impl Rounding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Nearest => "to nearest, ties to even",
            Self::HalfAway => "to nearest, ties away from zero",
            Self::HalfUp => "to nearest, ties upward",
            Self::Floor => "downward",
            Self::Ceiling => "upward",
            Self::TowardZero => "toward zero",
        }
    }
}
