//! The answer to `check`.

use std::fmt;

use malachite::Integer;
use malachite::gaussian_integer::GaussianInteger;
use malachite::rational::gaussian_rational::GaussianRational;

use super::budget::Stop;
use super::error::Error;
use super::location::{Disc, Location};
use super::multivariate::Multivariate;
use super::number::Number;
use super::options::{Method, Numbers, Options};
use super::proof::{Unchecked, unchecked, write_checked};
use super::quasi::Checked;
use super::real::Real;
use super::robust::Robust;
use super::statement::Statement;
use super::system::Plant;
use super::table::Table;
use crate::algebra::print;
use crate::algebra::ring::Ring;
use crate::certificate::{Claim, CountVerdict, Fate, Finding, Proof, Roots, Spectrum, Stage};

/// What the roots say about stability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every root is inside the region.
    Stable,
    /// No root is outside, and those on the boundary are simple.
    Marginal,
    /// A root is outside, or a root on the boundary is repeated.
    Unstable,
    /// A member of the family is not stable. With several variables: there is a zero in the
    /// forbidden set. For a cell of a family of matrices: its members are marginal or unstable.
    NotStable,
    /// The time ran out.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Stable => "stable",
            Self::Marginal => "marginal",
            Self::Unstable => "unstable",
            Self::NotStable => "not-stable",
            Self::Undecided => "undecided",
        })
    }
}

/// A finished count with its proof.
#[derive(Clone, Debug)]
pub struct Count {
    pub roots: Roots,
    pub verdict: CountVerdict,
    pub stages: Vec<Stage<Number>>,
    pub table: Option<Table>,
    /// The method's table was singular, which refutes stability, and `auto` finished the count.
    pub completed_by_auto: bool,
}

impl Count {
    /// Whether only a repeated root on the boundary makes the polynomial unstable.
    pub fn hinges_on_repetition(&self) -> bool {
        self.verdict == CountVerdict::Unstable && self.roots.outside == 0
    }

    pub fn finding(&self) -> Finding {
        Finding { roots: self.roots, verdict: self.verdict }
    }
}

/// The result of [`check`](crate::check). It displays as the command line's text output.
#[derive(Clone, Debug)]
pub struct Answer(pub(crate) Kind);

#[derive(Clone, Debug)]
pub enum Kind {
    One(Box<Univariate>),
    Several(Box<Multivariate>),
    Family(Robust),
    Quasi(Box<Checked>),
}

/// One tested polynomial: of a system, of a section, or of a matrix.
#[derive(Clone, Debug)]
pub struct Part {
    /// Ascending. The user's coefficients are these over `denominator`.
    pub integers: Vec<GaussianInteger>,
    pub denominator: Integer,
    /// `None` if the time ran out.
    pub count: Option<Count>,
    /// What each method found, for [`Method::All`].
    pub comparison: Vec<(Method, Result<Count, Stop>)>,
}

impl Part {
    pub fn new(integers: Vec<GaussianInteger>, denominator: Integer) -> Self {
        Self { integers, denominator, count: None, comparison: Vec::new() }
    }

    pub fn coefficients(&self) -> Vec<GaussianRational> {
        self.integers.iter().map(|c| print::ratio(c, &self.denominator)).collect()
    }

    pub fn has_root_at_infinity(&self) -> bool {
        self.integers.last().is_some_and(Ring::is_zero)
    }
}

/// What the verdict on the whole needs beyond the counts of the parts.
#[derive(Clone, Debug)]
pub enum Evidence {
    None,
    /// The count of the product of a cascade's marginal sections.
    Shared(Vec<Stage<Number>>),
    Spectrum(Spectrum<Number>),
}

/// The answer for one variable.
#[derive(Clone, Debug)]
pub struct Univariate {
    pub(crate) plant: Plant,
    pub(crate) statement: Statement,
    pub(crate) options: Options,
    /// Empty if the time ran out before a matrix had its characteristic polynomial.
    pub(crate) parts: Vec<Part>,
    /// `None` if the time ran out.
    pub(crate) whole: Option<(Finding, Evidence)>,
    /// Of the numerator and the denominator, as an expression.
    pub(crate) common_factor: Option<String>,
    /// Empty unless the readings of the literals count differently.
    pub(crate) readings: Vec<(Numbers, Finding)>,
    pub(crate) location: Option<Location>,
}

impl From<CountVerdict> for Verdict {
    fn from(verdict: CountVerdict) -> Self {
        match verdict {
            CountVerdict::Stable => Self::Stable,
            CountVerdict::Marginal => Self::Marginal,
            CountVerdict::Unstable => Self::Unstable,
            CountVerdict::NotStable => Self::NotStable,
        }
    }
}

impl Univariate {
    pub fn verdict(&self) -> Verdict {
        self.whole.as_ref().map_or(Verdict::Undecided, |(finding, _)| finding.verdict.into())
    }

    pub fn roots(&self) -> Option<Roots> {
        self.whole.as_ref().map(|(finding, _)| finding.roots)
    }

    fn certificate(&self) -> Option<Unchecked> {
        let (Finding { roots, verdict }, evidence) = self.whole.clone()?;
        let counts: Vec<&Count> =
            self.parts.iter().map(|part| part.count.as_ref()).collect::<Option<_>>()?;
        let (location, inclusion) = self.location.as_ref().map(Location::to_certificate).unzip();
        let (claim, proof) = match (&self.plant, evidence) {
            (_, Evidence::Spectrum(spectrum)) => {
                (Claim::Matrix { roots, verdict, location }, Proof::Matrix { spectrum, inclusion })
            }
            (Plant::Cascade(_), evidence) => (
                Claim::Cascade {
                    roots,
                    verdict,
                    sections: counts.iter().map(|count| count.finding()).collect(),
                    location,
                },
                Proof::Cascade {
                    sections: counts.iter().map(|count| count.stages.clone()).collect(),
                    shared: if let Evidence::Shared(stages) = evidence {
                        Some(stages)
                    } else {
                        None
                    },
                    inclusion,
                },
            ),
            _ => (
                Claim::RootCount { roots, verdict, location },
                Proof::RootCount { stages: counts[0].stages.clone(), inclusion },
            ),
        };
        Some(unchecked(self.plant.to_problem(&self.statement.region), claim, proof))
    }
}

impl Answer {
    /// The verdict, which does not depend on `allow_marginal`.
    pub fn verdict(&self) -> Verdict {
        match &self.0 {
            Kind::One(answer) => answer.verdict(),
            Kind::Several(answer) => answer.verdict(),
            Kind::Family(answer) => answer.verdict(),
            Kind::Quasi(answer) => answer.verdict(),
        }
    }

    /// Whether the system is stable, or marginal where that is allowed. `None` if undecided.
    pub fn stable(&self) -> Option<bool> {
        let verdict = Some(self.verdict()).filter(|verdict| *verdict != Verdict::Undecided)?;
        Some(match &self.0 {
            Kind::One(answer) => answer.options.accepts(verdict),
            Kind::Quasi(answer) if verdict == Verdict::Marginal => answer.allow_marginal,
            _ => verdict == Verdict::Stable,
        })
    }

    /// The roots on the boundary and those outside, where they are counted. Unlike [`Answer::roots`],
    /// this serves fractional orders and delays too.
    pub fn roots_not_inside(&self) -> Option<[usize; 2]> {
        let Kind::Quasi(answer) = &self.0 else {
            return self.roots().map(|roots| [roots.boundary, roots.outside]);
        };
        if let Fate::Counted { boundary, outside, .. } = answer.fate()? {
            Some([boundary, outside])
        } else {
            None
        }
    }

    /// The exact root counts. `None` if undecided, for several variables, fractional orders or delays, and for a family whose
    /// members are not shown to share them.
    pub fn roots(&self) -> Option<Roots> {
        if let Kind::Family(answer) = &self.0 { answer.roots() } else { self.univariate()?.roots() }
    }

    /// For a family that is not stable: the parameters of a member that is not. Otherwise empty.
    pub fn witness(&self) -> Vec<(&str, &Real)> {
        if let Kind::Quasi(answer) = &self.0 {
            return answer
                .subject
                .parameters
                .iter()
                .map(String::as_str)
                .zip(&answer.witness)
                .collect();
        }
        let refuted = if let Kind::Family(answer) = &self.0 { answer.refuted() } else { None };
        refuted
            .iter()
            .flat_map(|(section, witness)| {
                section.subject.parameters.iter().map(String::as_str).zip(&witness.values)
            })
            .collect()
    }

    pub(crate) fn univariate(&self) -> Option<&Univariate> {
        if let Kind::One(answer) = &self.0 { Some(answer) } else { None }
    }

    /// The verdict and the counts of each section. Empty unless this is a decided cascade.
    pub fn sections(&self) -> Vec<(Verdict, Roots)> {
        let cascade = self
            .univariate()
            .filter(|answer| matches!(answer.plant, Plant::Cascade(_)) && answer.whole.is_some());
        let counts =
            cascade.iter().flat_map(|answer| &answer.parts).filter_map(|part| part.count.as_ref());
        counts.map(|count| (count.verdict.into(), count.roots)).collect()
    }

    /// With [`Options::margin`]: the spectral radius, or the spectral abscissa for the region
    /// `hurwitz`, or the least modulus for `outside`. `None` if that is not finite.
    pub fn extent(&self) -> Option<&Real> {
        self.univariate()?.location.as_ref()?.extent.as_ref()
    }

    /// With [`Options::roots`]: discs that hold the finite roots, the least stable first.
    pub fn discs(&self) -> Vec<&Disc> {
        self.univariate()
            .and_then(|answer| answer.location.as_ref())
            .map_or(Vec::new(), Location::ranked)
    }

    /// Sentences on what may not be as the caller meant it. Their wording may change.
    pub fn warnings(&self) -> &[String] {
        match &self.0 {
            Kind::One(answer) => &answer.statement.warnings,
            Kind::Several(answer) => &answer.subject.statement.warnings,
            Kind::Quasi(answer) => &answer.subject.statement.warnings,
            Kind::Family(answer) => &answer.sections[0].subject.statement.warnings,
        }
    }

    /// The certificate as JSON text. The checker runs on it first, which may take longer than
    /// the answer did.
    ///
    /// # Errors
    /// The answer is undecided, or the proof is over one of the checker's limits.
    pub fn certificate(&self) -> Result<String, Error> {
        write_checked(&self.unchecked()?)
    }

    pub(crate) fn unchecked(&self) -> Result<Unchecked, Error> {
        let certificate = match &self.0 {
            Kind::One(answer) => answer.certificate(),
            Kind::Several(answer) => answer.certificate(),
            Kind::Family(answer) => answer.certificate(),
            Kind::Quasi(answer) => {
                answer.ruling.as_ref().map_err(|reason| Stop::Undecided(reason.clone()))?;
                answer.certificate.clone()
            }
        };
        Ok(certificate.ok_or(Stop::Timeout)?)
    }
}
