//! The prover's arithmetic. The checker uses none of it.

pub mod bareiss;
pub mod basis;
pub mod cayley;
pub mod characteristic;
pub mod dense;
pub mod evaluate;
pub mod fold;
pub mod gcd;
#[cfg(feature = "gmp")]
mod gmp;
pub mod lift;
pub mod list;
pub mod modular;
pub mod montgomery;
pub mod print;
pub mod quasi;
pub mod real;
pub mod resultant;
pub mod ring;
pub mod sparse;
pub mod sparse_gcd;
pub mod subresultant;
pub mod tensor;
