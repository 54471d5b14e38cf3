//! Pictures, as SVG.

mod bode;
mod bounds;
mod canvas;
mod curves;
mod map;
mod marks;
mod outline;
mod paving;
mod poles;
mod trace;
