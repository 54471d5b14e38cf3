//! Pictures, as SVG.

mod canvas;
mod map;
mod outline;
mod poles;
mod trace;
