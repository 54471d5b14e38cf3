//! The public results of the commands that take both polynomials and systems with fractional orders
//! or delays.

use std::fmt;

use crate::model::error::Error;
use crate::model::loops::{self, Crossover, Detail};
use crate::model::proof::{Unchecked, write_checked};
use crate::model::quasi::{Boxes, Distance, Gain, Margin, Solved};
use crate::model::range::Interval;
use crate::model::real::Real;
use crate::model::{map, radius, range};

#[derive(Clone, Debug)]
pub enum Either<A, B> {
    Exact(Box<A>),
    Quasi(Box<B>),
}

use Either::{Exact, Quasi};

/// `$exact` leads from the result for a polynomial to the part with its subject and its certificate.
macro_rules! results {
    ($($(#[$doc:meta])* $name:ident($inner:ty $(as $exact:ident)?, $finding:ty);)*) => {$(
        $(#[$doc])*
        /// It displays as the command line's text output.
        #[derive(Clone, Debug)]
        pub struct $name(pub(crate) Either<$inner, Solved<$finding>>);

        impl $name {
            /// Sentences on what may not be as the caller meant it. Their wording may change.
            pub fn warnings(&self) -> &[String] {
                match &self.0 {
                    Exact(own) => &own$(.$exact)?.subject.statement.warnings,
                    Quasi(own) => &own.subject.statement.warnings,
                }
            }

            /// One JSON object, as `--json` prints it.
            pub fn to_json(&self) -> String {
                match &self.0 {
                    Exact(own) => own.to_json(),
                    Quasi(own) => own.to_json(),
                }
            }

            /// The certificate as JSON text, once the checker has accepted it.
            ///
            /// # Errors
            /// The proof is over one of the checker's limits.
            pub fn certificate(&self) -> Result<String, Error> {
                write_checked(self.unchecked())
            }

            pub(crate) fn unchecked(&self) -> &Unchecked {
                match &self.0 {
                    Exact(own) => &own$(.$exact)?.certificate,
                    Quasi(own) => &own.certificate,
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match &self.0 {
                    Exact(own) => own.fmt(f),
                    Quasi(own) => own.fmt(f),
                }
            }
        }
    )*};
}

results! {
    /// The result of [`range`](crate::range).
    Range(range::Range, Vec<Interval>);
    /// The result of [`map`](crate::map).
    Map(map::Map, Boxes);
    /// The result of [`radius`](crate::radius).
    Radius(radius::Radius, Distance);
    /// The result of [`margins`](crate::margins).
    Margins(loops::Margins as study, Margin);
    /// The result of [`norm`](crate::norm()).
    Peak(loops::Peak as study, Gain);
}

impl Range {
    /// The stable set, in ascending order.
    pub fn intervals(&self) -> &[Interval] {
        match &self.0 {
            Exact(own) => &own.intervals,
            Quasi(own) => &own.finding,
        }
    }
}

impl Map {
    /// A labelled picture of the cells and the boundaries, or of the boxes, as SVG text.
    ///
    /// # Errors
    /// Binary64 numbers cannot tell the window's edges apart, or tracing the curves takes longer than the timeout.
    pub fn to_svg(&self) -> Result<String, Error> {
        match &self.0 {
            Exact(own) => own.to_svg(),
            Quasi(own) => own.to_svg(),
        }
    }
}

impl Radius {
    /// Every smaller perturbation is stable. `None` if every perturbation is.
    pub fn value(&self) -> Option<&Real> {
        match &self.0 {
            Exact(own) => own.value(),
            Quasi(own) => Some(&own.finding.value),
        }
    }

    /// Whether the system is stable before it is perturbed. If not, the radius is 0.
    pub fn is_stable(&self) -> bool {
        self.value().is_none_or(|value| value.upper > 0)
    }

    /// The change of each parameter in a member at that distance which is not stable.
    pub fn perturbation(&self) -> Vec<(&str, &Real)> {
        let (names, changes) = match &self.0 {
            Exact(own) => {
                (&own.subject.parameters, own.nearest.as_ref().map(|nearest| &nearest.perturbation))
            }
            Quasi(own) => (&own.subject.parameters, Some(&own.finding.changes)),
        };
        names.iter().map(String::as_str).zip(changes.into_iter().flatten()).collect()
    }
}

impl Margins {
    /// Whether the closed loop is stable, for every member if it is a family.
    pub fn is_stable(&self) -> bool {
        match &self.0 {
            Exact(own) => own.is_stable,
            Quasi(own) => own.finding.is_stable(),
        }
    }

    /// Every frequency at which the gain is 1, ascending. `None` for a family, or if all are such.
    pub fn gain_crossovers(&self) -> Option<&[Crossover]> {
        match &self.0 {
            Exact(own) => own.crossover_lists()[0],
            Quasi(own) => own.finding.crossovers().map(|own| &own.gain[..]),
        }
    }

    /// Every frequency at which the value is real and negative, ascending. `None` for a family, or
    /// if the value is real at all frequencies. A delay has infinitely many, and these are then the first.
    pub fn phase_crossovers(&self) -> Option<&[Crossover]> {
        match &self.0 {
            Exact(own) => own.crossover_lists()[1],
            Quasi(own) => own.finding.crossovers().map(|own| &own.phase[..]),
        }
    }

    /// The phase margin that is least in size, in degrees. For a stable family, the least such size.
    pub fn phase_margin(&self) -> Option<&Real> {
        match &self.0 {
            Exact(own) => own.phase_margin.as_ref(),
            Quasi(own) => own.finding.phase_margin(),
        }
    }

    /// The least delay that makes one stable loop not stable, if one is known.
    pub fn delay_margin(&self) -> Option<&Real> {
        match &self.0 {
            Exact(own) => {
                if let Detail::One { delay, .. } = &own.detail {
                    delay.as_ref()
                } else {
                    None
                }
            }
            Quasi(own) => own.finding.crossovers()?.delay.as_ref()?.as_ref(),
        }
    }

    /// The gains K for which the loop around K·L is stable. With fractional orders or delays, they
    /// may be only those within the JSON's `gain_window`, and a family has none listed.
    pub fn gain_range(&self) -> &[Interval] {
        match &self.0 {
            Exact(own) => &own.gains.intervals,
            Quasi(own) => own.finding.crossovers().map_or(&[], |own| &own.gains),
        }
    }

    /// Bode and Nyquist diagrams as an SVG document.
    pub fn to_svg(&self) -> String {
        match &self.0 {
            Exact(own) => own.to_svg(),
            Quasi(own) => own.to_svg(),
        }
    }
}

impl Peak {
    /// Whether every member is stable. If not, the norm is infinite.
    pub fn is_stable(&self) -> bool {
        match &self.0 {
            Exact(own) => own.summit.is_ok(),
            Quasi(own) => own.finding.ruling.is_stable(),
        }
    }

    /// The norm. `None` if it is infinite. With fractional orders or delays, also if
    /// [`Options::below`](crate::Options::below) was decided without finding its digits.
    pub fn value(&self) -> Option<&Real> {
        match &self.0 {
            Exact(own) => own.value(),
            Quasi(own) => own.finding.value.as_ref(),
        }
    }

    /// A frequency at which it, or its lower bound, is reached. `None` if that is infinite, or if the norm is.
    pub fn frequency(&self) -> Option<&Real> {
        match &self.0 {
            Exact(own) => own.frequency(),
            Quasi(own) => own.finding.frequency.as_ref(),
        }
    }

    /// Whether the norm is below [`Options::below`](crate::Options::below), if that is set.
    pub fn holds(&self) -> Option<bool> {
        let below = match &self.0 {
            Exact(own) => &own.below,
            Quasi(own) => &own.finding.below,
        };
        below.as_ref().map(|(_, holds)| *holds)
    }

    /// Bode and Nyquist diagrams as an SVG document.
    pub fn to_svg(&self) -> String {
        match &self.0 {
            Exact(own) => own.to_svg(),
            Quasi(own) => own.to_svg(),
        }
    }
}
