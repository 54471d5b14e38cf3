//! Exact stability verdicts, each with a certificate that an independent checker accepts.
//!
//! ```
//! # #[cfg(feature = "prover")] {
//! use stabcert::{Options, Region, Verdict};
//!
//! let answer = stabcert::check("[1, -0.9, -0.22, 0.12]", &Options::new().region(Region::Schur))?;
//! assert_eq!(answer.verdict(), Verdict::Marginal);
//!
//! let verified = stabcert::verify(answer.certificate()?)?;
//! assert_eq!(verified.roots(), answer.roots());
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With `default-features = false` only [`verify`] and its types are built.

mod certificate;
mod checker;

pub use certificate::Roots;
#[doc(hidden)]
pub use checker::{MAX_CERTIFICATE_BYTES, report_each};
pub use checker::{Rejection, Verified, verify, verify_each};

#[cfg(feature = "prover")]
mod against;
#[cfg(feature = "prover")]
mod algebra;
#[cfg(feature = "prover")]
mod check;
#[cfg(feature = "prover")]
mod cli;
#[cfg(feature = "prover")]
mod commands;
#[cfg(feature = "prover")]
mod count;
#[cfg(feature = "prover")]
mod design;
#[cfg(feature = "prover")]
mod frequency;
#[cfg(feature = "prover")]
mod input;
#[cfg(feature = "prover")]
mod locate;
#[cfg(feature = "prover")]
mod model;
#[cfg(feature = "prover")]
mod multidim;
#[cfg(feature = "prover")]
mod parametric;
#[cfg(feature = "prover")]
mod quantize;
#[cfg(feature = "prover")]
mod quasi;
#[cfg(feature = "prover")]
mod report;
#[cfg(feature = "prover")]
mod results;
#[cfg(feature = "prover")]
mod robust;

#[cfg(feature = "prover")]
#[doc(hidden)]
pub use cli::{embedded, run_command_line};
#[cfg(feature = "prover")]
pub use {
    commands::{check, map, margins, norm, radius, range},
    design::design,
    frequency::{popov, response, spr},
    input::Input,
    model::answer::{Answer, Verdict},
    model::conditions::Conditions,
    model::design::Design,
    model::error::{Error, ErrorKind},
    model::location::Disc,
    model::loops::{Crossover, Popov, Realness, Response},
    model::options::{
        Format, Goal, Method, Norm, Numbers, Options, Order, Region, Rounding, Structure,
    },
    model::quantization::Quantization,
    model::range::Interval,
    model::real::Real,
    parametric::conditions,
    quantize::quantize,
    results::{Map, Margins, Peak, Radius, Range},
};
