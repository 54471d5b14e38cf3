//! Answers as text and as JSON.

mod conditions;
pub mod json;
mod location;
mod map;
mod multivariate;
mod origin;
mod plot;
mod quantization;
mod range;
mod real;
mod subject;
mod table;
pub mod text;
