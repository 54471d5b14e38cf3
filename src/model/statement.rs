//! How an input was understood. Every report echoes it, since most mistakes are conventions.

use malachite::Rational;

use super::options::{Format, Numbers, Order, Region};

#[derive(Clone, Copy, Debug)]
pub enum Reading {
    Literals(Numbers),
    /// The caller passed machine numbers, which need no reading.
    Values,
}

#[derive(Clone, Debug)]
pub struct Statement {
    /// The variable, or the first of several.
    pub variable: String,
    /// With several variables, each one and its region. Otherwise empty.
    pub several: Vec<(String, Region)>,
    pub region: Region,
    pub origin: Origin,
    /// The numerator is tested.
    pub zeros: bool,
    pub reading: Reading,
    /// For a list.
    pub order: Option<Order>,
    /// The parameters that were given a value.
    pub values: Vec<(String, Rational)>,
    pub warnings: Vec<String>,
}

/// What was recognized in the input.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub notation: Notation,
    /// The arrays that were read, if they have names.
    pub names: Vec<String>,
    /// For a list or a table.
    pub format: Option<Format>,
    /// The lists of a quotient or a section are ascending powers of 1/z.
    pub in_delays: bool,
    pub post_shift: Option<u32>,
}

macro_rules! notations {
    ($($variant:ident = $key:literal, $words:literal;)*) => {
        /// The tool or the kind of file that an input comes from.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Notation { #[default] $($variant,)* }

        impl Notation {
            /// Its name in JSON, and in text.
            pub fn names(self) -> (&'static str, &'static str) {
                match self { $(Self::$variant => ($key, $words),)* }
            }
        }
    };
}

notations! {
    Plain = "plain", "plain text";
    Source = "source", "source lines";
    Braces = "braces", "a list in braces";
    Csv = "csv", "a table with a header";
    DecimalCommas = "csv-decimal-comma", "a table with decimal commas";
    Json = "json", "JSON";
    Numpy = "numpy", "NumPy output";
    Npy = "npy", "a NumPy .npy file";
    Raised = "raised-exponents", "a printed polynomial with raised exponents";
    System = "system-call", "a MATLAB, python-control or SciPy system";
    Fraction = "printed-fraction", "a printed transfer function";
    Console = "matlab-console", "MATLAB or Octave console output";
    OctaveText = "octave-text", "an Octave text file";
    Mat = "mat", "a MATLAB .mat file";
    Fcf = "fcf", "a filterDesigner .fcf file";
    FilterHeader = "filterdesigner-header", "a filterDesigner C header";
    C = "c", "C source";
    Cmsis = "cmsis-source", "C source with a CMSIS init call";
    Sympy = "sympy", "Python or SymPy";
    Maple = "maple", "Maple";
    Mathematica = "mathematica", "Mathematica";
    Latex = "latex", "LaTeX";
}
