//! Pictures, as SVG.

mod bode;
mod canvas;
mod curves;
mod map;
mod outline;
mod poles;
mod trace;
