//! Every member of a family at once: verdicts, robust ranges and stability radii.
//!
//! The parameters' set is the image of a unit [`body`]. A member is stable if the centre is and no
//! [`track`] passes through zero on the way, so each method is a way of excluding zero.

mod affine;
mod bernstein;
mod body;
mod chart;
mod check;
mod cutoff;
mod decide;
mod elimination;
mod faces;
mod hunt;
mod member;
mod polygon;
mod pulled;
pub mod radius;
mod range;
mod sweep;
mod tiling;
mod track;
mod values;

pub use check::check;
pub use range::range;
