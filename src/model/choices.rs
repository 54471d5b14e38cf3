//! The options that take one of a few names.

use std::fmt;
use std::str::FromStr;

use super::error::Error;
use crate::certificate;

/// An enum whose variants print as, and parse from, their command-line names.
macro_rules! named_choices {
    ($(#[$doc:meta])* $name:ident as $what:literal { $($(#[$about:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[$about])* $variant,)* }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text,)* })
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                let known = Self::ALL.iter().find(|choice| choice.to_string().eq_ignore_ascii_case(text));
                let names = [$($text,)*].join(", ");
                known.cloned().ok_or_else(|| Error::input(format!("the {} must be one of {names}", $what)))
            }
        }
    };
}

named_choices! {
    /// How the roots are counted. `docs/methods.md` compares the methods.
    #[derive(Copy, Default)]
    Method as "method" {
        /// Rounded arithmetic with a proved error bound, exact where the problem is singular.
        #[default]
        Auto = "auto",
        /// Bistritz's fraction-free table.
        Bistritz = "bistritz",
        /// Bistritz's table over the rationals.
        BistritzOriginal = "bistritz-original",
        /// Bistritz's table without divisions, whose entries grow exponentially.
        BistritzDivisionFree = "bistritz-division-free",
        /// The fraction-free Jury-Marden table.
        Jury = "jury",
        /// Constantinides and Stathaki's reduction by two degrees a step.
        OrderReduction = "order-reduction",
        /// The inertia of the Schur-Cohn-Fujiwara matrix.
        SchurCohn = "schur-cohn",
        /// Anderson and Jury's half-size test.
        AndersonJury = "anderson-jury",
        /// A Sturm chain of subresultants, of half the degree on the circle.
        Sturm = "sturm",
        /// Zahreddine's continued fraction.
        ContinuedFraction = "continued-fraction",
        /// Zahreddine's continued fraction of half the length.
        ReducedFraction = "reduced-fraction",
        /// The fraction-free Routh array.
        Routh = "routh",
        /// The Hurwitz determinants.
        Hurwitz = "hurwitz",
        /// For two variables: Bose's resultant test, in the folded form of Xu and others.
        Bose = "bose",
        /// For two variables: Bistritz's table over polynomials.
        Immittance = "immittance",
        /// For two variables: that table's last polynomial, by interpolation.
        Telepolation = "telepolation",
        /// For commensurate orders: the exact count in a sector, for a root of s.
        Sector = "sector",
        /// For fractional orders and delays: zero exclusion in ball arithmetic.
        Ball = "ball",
        /// Every method that serves the problem. A disagreement is an error.
        All = "all",
    }
}

named_choices! {
    /// How the literals of a text are read.
    #[derive(Copy, Default)]
    Numbers as "number reading" {
        /// As typed: `0.1` is 1/10.
        #[default]
        Exact = "exact",
        /// Each rounded to the nearest binary64 number.
        F64 = "f64",
        /// Each rounded to the nearest binary32 number.
        F32 = "f32",
    }
}

named_choices! {
    /// The order of the coefficients in a list.
    #[derive(Copy, Default)]
    Order as "order" {
        /// Highest power first.
        #[default]
        Descending = "descending",
        /// Constant term first.
        Ascending = "ascending",
    }
}

named_choices! {
    /// The layout of an input, where the text cannot tell.
    #[derive(Copy)]
    Format as "format" {
        /// The coefficients of one polynomial.
        List = "list",
        /// A numerator and a denominator, in two rows or two columns.
        Ba = "ba",
        /// Second-order sections b0 b1 b2 a0 a1 a2.
        Sos = "sos",
        /// Second-order sections b0 b1 b2 a1 a2, where a0 is 1.
        Biquads = "biquads",
        /// CMSIS-DSP stages b0 b1 b2 a1 a2 in floating point, for the denominator z² - a1·z - a2.
        Cmsis = "cmsis",
        /// CMSIS-DSP stages b0 0 b1 b2 a1 a2 in Q15, with [`crate::Options::post_shift`].
        CmsisQ15 = "cmsis-q15",
        /// CMSIS-DSP stages b0 b1 b2 a1 a2 in Q31, with [`crate::Options::post_shift`].
        CmsisQ31 = "cmsis-q31",
        /// φ₁ to φₙ, for zⁿ - φ₁zⁿ⁻¹ - … - φₙ.
        Ar = "ar",
        /// The reflection coefficients of a lattice. The last is the polynomial's constant term.
        Reflection = "reflection",
        /// A square state matrix, tested on its eigenvalues.
        Matrix = "matrix",
        /// A matrix of coefficients: rows are powers of z1, and columns powers of z2, both ascending.
        Grid = "grid",
    }
}

named_choices! {
    /// How [`quantize`](crate::quantize) rounds a coefficient.
    #[derive(Copy, Default)]
    Rounding as "rounding" {
        /// To nearest, ties to even, as `numpy.round` does.
        #[default]
        Nearest = "nearest",
        /// To nearest, ties away from zero, as `round` does in MATLAB and C.
        HalfAway = "half-away",
        /// To nearest, ties upward, as adding a half and shifting does.
        HalfUp = "half-up",
        /// Downward, as a shift does in two's complement.
        Floor = "floor",
        /// Upward.
        Ceiling = "ceiling",
        /// Toward zero, as a cast to an integer does.
        TowardZero = "toward-zero",
    }
}

named_choices! {
    /// Which coefficients [`quantize`](crate::quantize) rounds.
    #[derive(Copy)]
    Structure as "structure" {
        /// Those of one polynomial. A cascade is multiplied out exactly first.
        Direct = "direct",
        /// Those of each section. A polynomial is split into sections first.
        Sections = "sections",
    }
}

named_choices! {
    /// How [`radius`](crate::radius) measures a perturbation.
    #[derive(Copy, Default)]
    Norm as "norm" {
        /// The greatest size of a change.
        #[default]
        Inf = "inf",
        /// The sum of their sizes.
        One = "1",
        /// The Euclidean length.
        Two = "2",
    }
}

named_choices! {
    /// What [`design`](crate::design()) makes. `docs/design.md` describes each.
    #[derive(Copy)]
    Goal as "design" {
        /// One controller for a family of plants, of [`crate::Options::degree`] or [`crate::Options::template`].
        Controller = "controller",
        /// A filter that makes a family strictly positive real, within [`crate::Options::radius`].
        Filter = "filter",
        /// A stable simplex that has the polynomial as a vertex.
        Polytope = "polytope",
        /// PI tuning rules for a first-order plant with dead time, ranked by their margins.
        Pi = "pi",
        /// QFT bounds at the frequencies of [`crate::Options::at`].
        Bounds = "bounds",
    }
}

impl From<Rounding> for certificate::Rounding {
    fn from(rounding: Rounding) -> Self {
        match rounding {
            Rounding::Nearest => Self::Nearest,
            Rounding::HalfAway => Self::HalfAway,
            Rounding::HalfUp => Self::HalfUp,
            Rounding::Floor => Self::Floor,
            Rounding::Ceiling => Self::Ceiling,
            Rounding::TowardZero => Self::TowardZero,
        }
    }
}

impl Method {
    pub(crate) const FOR_FRACTIONAL_ORDERS: [Self; 2] = [Self::Sector, Self::Ball];
    pub(crate) const FOR_TWO_VARIABLES: [Self; 3] =
        [Self::Bose, Self::Immittance, Self::Telepolation];
}
