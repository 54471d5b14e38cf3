//! The prover's size limits. `docs/limits.md` states each one.

use std::time::Duration;

pub const MAX_INPUT_BYTES: usize = 64 << 20;
pub const MAX_TOKENS: usize = 2_000_000;
pub const MAX_NESTING: usize = 1000;
pub const MAX_SYMBOLS: usize = 100;
pub const MAX_NAME_BYTES: usize = 64;
pub const MAX_DEGREE: i64 = 30_000;
/// Digits of a literal, with the size of its decimal exponent added.
pub const MAX_LITERAL_DIGITS: u64 = 100_000;
/// An expanded expression: bits in one coefficient, bits in all, terms, and word operations.
pub const MAX_COEFFICIENT_BITS: u64 = 1 << 20;
pub const MAX_EXPANDED_BITS: u64 = 1 << 28;
pub const MAX_TERMS: u64 = 1 << 21;
pub const MAX_EXPANSION_WORK: u64 = 1 << 31;
/// A method's table: bits in one entry, and in one row.
pub const MAX_ENTRY_BITS: u64 = 1 << 25;
pub const MAX_ROW_BITS: u64 = 1 << 32;
/// The entries of the division-free table grow like the Fibonacci numbers.
pub const MAX_DIVISION_FREE_BITS: u64 = 1 << 20;
/// Bareiss elimination: the order n, and n⁵w² for entries of w words, which its time follows.
pub const MAX_MATRIX_ORDER: usize = 512;
pub const MAX_MATRIX_WORK: u128 = 1 << 40;
pub const MAX_TABLE_BYTES: usize = 256 << 20;
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(300);
pub const MAX_DIGITS: u32 = 100_000;
/// The degree in the variable of a family with free parameters.
pub const MAX_FAMILY_DEGREE: usize = 200;
/// A resultant: its degree in one parameter, and the bits of all its coefficients.
pub const MAX_RESULTANT_DEGREE: usize = 4000;
pub const MAX_RESULTANT_BITS: u64 = 1 << 28;
/// The terms of a symbolic table's entry that is multiplied again.
pub const MAX_SYMBOLIC_TERMS: usize = 10_000;
/// Several variables: the product of the degrees, each plus one.
pub const MAX_GRID_SIZE: usize = 1 << 16;
/// Users' files: named arrays or statements, nested lists and calls, and numbers in a binary file.
pub const MAX_ARRAYS: usize = 1000;
pub const MAX_ARRAY_NESTING: usize = 16;
pub const MAX_LATEX_NESTING: usize = 100;
pub const MAX_STORED_NUMBERS: usize = 1 << 19;
pub const MAX_SECTIONS: usize = 15_000;
/// The order of a state matrix.
pub const MAX_STATES: usize = 512;
/// `quantize`: the longest fraction that is asked for, and the longest that `safe_from` may need.
pub const MAX_FRACTION_BITS: u32 = 1024;
pub const MAX_TAIL_BITS: u32 = 8192;
pub const MAX_QUANTIZED_DEGREE: usize = 1000;
/// The pieces of an intersection.
pub const MAX_REGIONS: usize = 8;
/// A family that is not affine: its Bernstein coefficients, the boxes of one subdivision, and the
/// simplices of a gauge.
pub const MAX_BERNSTEIN_SIZE: usize = 1 << 17;
pub const MAX_BOXES: usize = 500_000;
pub const MAX_CHARTS: usize = 2000;
/// A robust range projects each edge of its set.
pub const MAX_RANGE_EDGES: usize = 256;
/// A cone's radius solves each of its faces.
pub const MAX_RAYS: usize = 10;
/// A transfer function with parameters is followed along each edge of their set.
pub const MAX_LOOP_EDGES: usize = 2048;
/// `response`: its frequencies, its points, and the rows of a matrix.
pub const MAX_FREQUENCIES: usize = 1000;
pub const MAX_CHANNELS: usize = 20;
/// The digits of the commands about a loop.
pub const MAX_LOOP_DIGITS: u32 = 1000;
/// Fractional orders and delays: the distinct ones in an input, an order, the terms, the terms about a
/// member, the degree in the parameters, and the bits of a number.
pub const MAX_ATOMS: usize = 64;
pub const MAX_ORDER: u32 = 1000;
pub const MAX_SUMMANDS: usize = 500;
pub const MAX_EXPANDED_SUMMANDS: usize = 4000;
pub const MAX_QUASI_DEGREE: u64 = 16;
pub const MAX_QUASI_BITS: u64 = 2048;
pub const MAX_QUASI_DIGITS: u32 = 100;
/// The degree of an exact sector count, in a root of s.
pub const MAX_SECTOR_DEGREE: usize = 1000;
/// The cells of one tree, the crossings of one range, and the boxes along a side of a paved map.
pub const MAX_CELLS: usize = 300_000;
pub const MAX_CROSSINGS: usize = 5000;
pub const MAX_RESOLUTION: u32 = 1024;
/// Of an exponential's series, where terms cancel at the origin.
pub const MAX_SERIES_TERMS: u32 = 24;
/// `design`: the degree of a plant, a controller or a polynomial, the corners of a plant that is not
/// affine, the names in a template, and the frequencies of bounds.
pub const MAX_DESIGN_DEGREE: usize = 30;
pub const MAX_DESIGN_NONAFFINE: usize = 256;
pub const MAX_TUNED_VALUES: usize = 30;
pub const MAX_BOUND_FREQUENCIES: usize = 100;
