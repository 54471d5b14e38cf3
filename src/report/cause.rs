//! How a root reaches the boundary, in text and JSON.

use serde_json::{Value, json};

use super::real::{Writer, named};
use crate::algebra::print::{self, Style};
use crate::model::range::Cause;

impl Cause {
    pub(super) fn in_words(&self, x: &str) -> String {
        match self {
            Self::Domain => "the domain ends here".to_owned(),
            Self::Undefined => "the input divides by zero".to_owned(),
            Self::DegreeDrop => "the degree drops".to_owned(),
            Self::Member => "a member stops being stable".to_owned(),
            Self::Contact => "a zero reaches the boundary".to_owned(),
            Self::RealRoot { at, repeated, .. } => {
                let event = match (repeated, at.imaginary == 0) {
                    (true, _) => "boundary roots meet at",
                    (false, true) => "a real root reaches",
                    (false, false) => "a root reaches",
                };
                format!("{event} {x} = {}", print::complex(at, Style::Brief))
            }
            Self::Frequency { frequency, is_angle, pair, repeated } => {
                let event = match (repeated, pair) {
                    (true, _) => "boundary roots meet",
                    (false, true) => "a pair of roots reaches the boundary",
                    (false, false) => "a root reaches the boundary",
                };
                format!(
                    "{event} at {} rad/{}",
                    named(frequency),
                    if *is_angle { "sample" } else { "s" }
                )
            }
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Domain => "domain",
            Self::Undefined => "undefined",
            Self::Contact => "contact",
            Self::Member => "member",
            Self::DegreeDrop => "degree-drop",
            Self::RealRoot { .. } => "real-root",
            Self::Frequency { pair: true, .. } => "pair",
            Self::Frequency { pair: false, .. } => "complex-root",
        }
    }

    pub(super) fn to_json(&self) -> Value {
        match self {
            Self::RealRoot { at, repeated, .. } => {
                let text = print::complex(at, Style::Exact);
                let at = text.parse::<i32>().map_or(json!(text), |whole| json!(whole));
                json!({"kind": self.kind(), "at": at, "repeated": repeated})
            }
            Self::Frequency { frequency, repeated, .. } => {
                json!({"kind": self.kind(), "frequency": Writer::new("w").number(frequency), "repeated": repeated})
            }
            _ => json!({"kind": self.kind()}),
        }
    }
}
