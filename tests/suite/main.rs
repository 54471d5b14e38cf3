//! The tests that use the prover, in one binary so that they link once.

mod batch;
mod cases;
mod cli;
mod conditions;
mod cross_check_forgeries;
mod cross_checks;
mod exhaustive;
mod fast_paths;
mod forgeries;
mod formats;
mod input;
mod manual;
mod maps;
mod matrices;
mod multidimensional;
mod multidimensional_forgeries;
mod mutations;
mod parametric_forgeries;
mod planted;
mod precision;
mod quantize;
mod ranges;
mod support;
mod tables;
