//! An accepted certificate, and its comparison with the user's own problem.

use num_bigint::BigInt;
use num_traits::Zero;

use super::number::{Gaussian, times};
use super::{Checked, Meter, Rejection, cascade, list, problem, quantize, require};
use crate::certificate::{Claim, Numeral, Problem, Region, Roots};

/// An accepted certificate. It displays as the problem and the claim that were checked.
#[derive(Clone, Debug)]
pub struct Verified {
    pub(crate) problem: Problem<Numeral>,
    pub(super) claim: Claim<Numeral>,
}

impl Verified {
    pub(super) fn new(problem: Problem<Numeral>, claim: Claim<Numeral>) -> Self {
        Self { problem, claim }
    }

    /// The proved root counts, if the claim is about one system or gives those of every member.
    pub fn roots(&self) -> Option<Roots> {
        match self.claim {
            Claim::RootCount { roots, .. }
            | Claim::Cascade { roots, .. }
            | Claim::Matrix { roots, .. } => Some(roots),
            Claim::Robust { ref sections, .. } => super::robust::shared_roots(sections),
            _ => None,
        }
    }

    /// One JSON object with the keys `holds`, `problem` and `claim`.
    pub fn to_json(&self) -> String {
        serde_json::json!({"holds": true, "problem": self.problem, "claim": self.claim}).to_string()
    }

    /// Confirms that the tested polynomial is, up to a constant factor, the one with these real
    /// coefficients: descending integers, decimals or fractions, such as `[1, -0.9, 1/5]`.
    ///
    /// # Errors
    /// The polynomials differ, or the text is not such a list.
    pub fn confirm_coefficients(&self, list: &str) -> Result<(), Rejection> {
        let coefficients = list::read(list)?;
        if let Problem::Quantize { sections, .. } = &self.problem {
            let own: Vec<_> = sections
                .iter()
                .map(|section| quantize::read(section, &Meter::default()))
                .collect::<Checked<_>>()?;
            let other = problem::with_denominator(coefficients, &Meter::default())?;
            require!(
                same_values(&own, &[other]),
                "the proof is valid, but about other coefficients"
            );
            return Ok(());
        }
        self.confirm_polynomial(&problem::cleared(&coefficients, &Meter::default())?)
    }

    /// Confirms that another problem has the same region and the same characteristic roots.
    #[cfg(feature = "prover")]
    pub(crate) fn confirm_problem(&self, other: &Problem<Numeral>) -> Checked<()> {
        let names = |problem: &Problem<Numeral>| {
            let sorted = |region: &&Region| {
                let mut pieces: Vec<String> = region.pieces().iter().map(Region::name).collect();
                pieces.sort();
                pieces.join(" and ")
            };
            problem.regions().iter().map(sorted).collect::<Vec<_>>().join(", ")
        };
        let (own, theirs) = (names(&self.problem), names(other));
        require!(own == theirs, "the certificate is about the region {own}, not {theirs}");
        match other {
            Problem::RootCount { .. } | Problem::Cascade { .. } => {
                self.confirm_polynomial(&tested(other)?)
            }
            Problem::Matrix { .. } | Problem::Quantize { .. } => {
                require!(
                    std::mem::discriminant(other) == std::mem::discriminant(&self.problem)
                        && same_values(&entries(&self.problem)?, &entries(other)?),
                    "the proof is valid, but about other numbers"
                );
                if let (
                    Problem::Quantize { rounding: own, .. },
                    Problem::Quantize { rounding, .. },
                ) = (&self.problem, other)
                {
                    require!(
                        own == rounding,
                        "the proof is valid, but for rounding {}",
                        own.name()
                    );
                }
                Ok(())
            }
            Problem::Range { .. } | Problem::Conditions { .. } | Problem::Map { .. } => {
                super::parametric::confirm_same(&self.problem, other)
            }
            Problem::Robust { .. } | Problem::RobustRange { .. } | Problem::Radius { .. } => {
                super::robust::confirm_same(&self.problem, other)
            }
            _ => super::multidimensional::confirm_same(&self.problem, other),
        }?;
        if let (
            Problem::Range { domain, .. }
            | Problem::MultidimensionalRange { domain, .. }
            | Problem::RobustRange { domain, .. },
            Problem::Range { domain: wanted @ Some(_), .. }
            | Problem::MultidimensionalRange { domain: wanted @ Some(_), .. }
            | Problem::RobustRange { domain: wanted @ Some(_), .. },
        ) = (&self.problem, other)
        {
            require!(
                domain == wanted,
                "the proof is valid, but for another interval of the parameter"
            );
        }
        Ok(())
    }

    /// Confirms that the problem is about these transfer functions.
    #[cfg(feature = "prover")]
    pub(crate) fn confirm_functions(
        &self,
        others: &[crate::certificate::Uncertain<Numeral>],
        has_same_options: bool,
    ) -> Checked<()> {
        require!(has_same_options, "the proof is valid, but for another period, centre or norm");
        require!(
            others.iter().all(|other| self.problem.regions() == [&other.family.region]),
            "the certificate is about another region"
        );
        super::frequency::confirm_same(&self.problem, others)
    }

    /// Confirms that the problem is about this system with fractional orders or delays.
    #[cfg(feature = "prover")]
    pub(crate) fn confirm_quasi(
        &self,
        other: Option<&crate::certificate::Quasi<Numeral>>,
        has_same_set: bool,
    ) -> Checked<()> {
        use crate::certificate::QuasiQuestion::{Margins, Norm};
        let (Problem::Quasi { system, question }, Some(other)) = (&self.problem, other) else {
            return Err(Rejection::new("the proof is valid, but about another kind of system"));
        };
        super::quasi::confirm_same(
            system,
            other,
            matches!(question, Norm { .. } | Margins { .. }),
            &Meter::default(),
        )?;
        require!(has_same_set, "the proof is valid, but for another set of the parameters");
        Ok(())
    }

    /// Confirms that a design is for these plants. `has_same_setting` is about all else.
    #[cfg(feature = "prover")]
    pub(crate) fn confirm_plants(
        pairs: &[[&crate::certificate::Family<Numeral>; 2]],
        has_same_setting: bool,
    ) -> Checked<()> {
        require!(
            has_same_setting && pairs.iter().all(|[own, other]| super::design::is_same(own, other)),
            "the proof is valid, but for another plant, region, set or norm"
        );
        Ok(())
    }

    fn confirm_polynomial(&self, other: &[Gaussian]) -> Checked<()> {
        let own = tested(&self.problem)?;
        let pairs = || own.iter().zip(other);
        let proportional = pairs()
            .find(|(a, _)| !a.is_zero())
            .is_some_and(|(a, b)| !b.is_zero() && pairs().all(|(x, y)| times(x, b) == times(y, a)));
        require!(
            proportional && other.len() == own.len(),
            "the proof is valid, but about another polynomial"
        );
        Ok(())
    }
}

/// The characteristic polynomial of one system or of a whole cascade.
fn tested(problem: &Problem<Numeral>) -> Checked<Vec<Gaussian>> {
    let meter = &Meter::default();
    match problem {
        Problem::RootCount { system, .. } => problem::characteristic(system, meter),
        Problem::Cascade { sections, .. } => {
            cascade::product(&cascade::read(sections, meter)?, meter)
        }
        _ => Err(Rejection::new(
            "the proof is valid, but about a matrix, a family or several variables",
        )),
    }
}

/// Integers over a common denominator.
type Scaled = (Vec<Gaussian>, BigInt);

/// The rows of a matrix or the sections to round, where a constant factor matters.
#[cfg(feature = "prover")]
fn entries(problem: &Problem<Numeral>) -> Checked<Vec<Scaled>> {
    let meter = &Meter::default();
    match problem {
        Problem::Matrix { rows, .. } => {
            rows.iter().map(|row| problem::with_denominator(problem::read(row)?, meter)).collect()
        }
        Problem::Quantize { sections, .. } => {
            sections.iter().map(|section| quantize::read(section, meter)).collect()
        }
        _ => Ok(Vec::new()),
    }
}

fn same_values(own: &[Scaled], other: &[Scaled]) -> bool {
    let same = |((a, d), (b, e)): (&Scaled, &Scaled)| {
        a.len() == b.len() && a.iter().zip(b).all(|(x, y)| x.scale(e.clone()) == y.scale(d.clone()))
    };
    own.len() == other.len() && own.iter().zip(other).all(same)
}

impl<N> Problem<N> {
    /// One for each variable.
    pub(crate) fn regions(&self) -> Vec<&Region> {
        match self {
            Self::RootCount { region, .. }
            | Self::Cascade { region, .. }
            | Self::Matrix { region, .. }
            | Self::Quantize { region, .. } => vec![region],
            Self::Range { family, .. }
            | Self::Conditions { family }
            | Self::Map { family }
            | Self::RobustRange { family, .. }
            | Self::Radius { family, .. }
            | Self::SprRadius { family, .. } => {
                vec![&family.region]
            }
            Self::Margins { system, .. }
            | Self::Norm { system, .. }
            | Self::Response { system, .. }
            | Self::Spr { system }
            | Self::Popov { system } => vec![&system.family.region],
            Self::Quasi { system, .. } => vec![&system.region],
            Self::Design { brief } => brief.region().into_iter().collect(),
            Self::Dominance { rows, .. } => {
                rows.iter().flatten().take(1).map(|entry| &entry.family.region).collect()
            }
            Self::Robust { sections } => {
                sections.iter().take(1).map(|section| &section.family.region).collect()
            }
            Self::Multidimensional { system }
            | Self::MultidimensionalRange { system, .. }
            | Self::MultidimensionalConditions { system } => {
                system.variables.iter().map(|variable| &variable.region).collect()
            }
        }
    }
}
