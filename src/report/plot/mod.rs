//! Pictures, as SVG.

mod canvas;
mod map;
mod poles;
mod trace;
