//! A transfer function along the boundary: margins, norms, value sets, positive realness and
//! Popov's sector (`proofs/frequency.md`).
//!
//! The values of an affine family are bounded by those of the edges of its set. On an [`edge`] each
//! question is about the sign of a quadratic, whose coefficients are polynomials in x = ω².

pub mod axis;
mod critical;
mod crossovers;
mod dominance;
mod edge;
mod gain;
mod level;
mod margins;
pub mod near;
mod norm;
mod phase;
mod popov;
mod pose;
mod ratio;
mod response;
mod slice;
mod spr;
mod transfer;

pub use margins::margins;
pub use norm::norm;
pub use popov::popov;
pub use pose::Setting;
pub use response::response;
pub use spr::{radius as spr_radius, spr};
