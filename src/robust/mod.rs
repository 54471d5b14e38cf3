//! Every member of a family at once: verdicts, robust ranges and stability radii.
//!
//! The parameters' set is the image of a unit [`body`]. A member is stable if the centre is and no
//! [`track`] passes through zero on the way, so each method is a way of excluding zero.

mod affine;
mod bernstein;
pub mod body;
mod chart;
mod check;
mod cutoff;
mod decide;
mod elimination;
mod faces;
mod hunt;
pub mod member;
pub mod polygon;
pub mod pulled;
pub mod radius;
mod range;
pub mod sweep;
mod tiling;
pub mod track;
pub mod values;

pub use check::{check, examine};
pub use range::{merged_blocks, range, within};
