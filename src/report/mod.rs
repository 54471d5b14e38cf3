//! Answers as text and as JSON.

mod cause;
mod conditions;
mod design;
pub mod json;
mod location;
pub mod loops;
mod map;
mod multivariate;
mod origin;
pub mod page;
mod plot;
mod quantization;
mod quasi;
mod radius;
mod range;
mod real;
mod robust;
mod subject;
mod table;
pub mod text;
mod witness;
