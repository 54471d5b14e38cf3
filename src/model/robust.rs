//! The answer to `check` on a family.

use super::answer::Verdict;
use super::number::Number;
use super::proof::{Unchecked, unchecked};
use super::range::Range;
use super::real::Real;
use super::subject::Subject;
use crate::certificate::{self, Claim, Members, MembersProof, Problem, Proof, Roots, Uncertain};

/// How zero was excluded, or was being excluded when a witness appeared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approach {
    Kharitonov,
    Segment,
    Vertices,
    Edges,
    Zonotope,
    ValueSet,
    Bernstein,
    Elimination,
}

/// What is wrong with a member.
#[derive(Clone, Copy, Debug)]
pub enum Finding {
    Counted(certificate::Finding),
    /// It is irrational, and a guardian is zero there.
    Touching,
    /// Every coefficient is zero.
    Zero,
    Undefined,
}

/// A member that is not stable.
#[derive(Clone, Debug)]
pub struct Witness {
    /// Of all the parameters.
    pub values: Vec<Real>,
    pub finding: Finding,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub subject: Subject,
    /// `None` if it is undecided.
    pub approach: Option<Approach>,
    /// Of every member.
    pub roots: Option<Roots>,
    pub witness: Option<Witness>,
    pub cutoff: Option<Number>,
    /// For one parameter, where it is not stable throughout.
    pub map: Option<Range>,
    pub proof: MembersProof<Number>,
}

#[derive(Clone, Debug)]
pub struct Robust {
    /// One, unless the input is a cascade.
    pub sections: Vec<Section>,
    /// Why a section is undecided.
    pub reason: Option<String>,
    /// The family is that of `--rounded`.
    pub is_rounded: bool,
}

impl Witness {
    pub fn bounds(&self) -> Vec<[Number; 2]> {
        self.values
            .iter()
            .map(|value| [&value.lower, &value.upper].map(|end| Number(end.clone())))
            .collect()
    }
}

impl Section {
    pub fn new(subject: Subject) -> Self {
        let proof = MembersProof { inertia: None, refutation: None, cutoff: None, map: None };
        Self { subject, approach: None, roots: None, witness: None, cutoff: None, map: None, proof }
    }

    pub fn is_stable(&self) -> Option<bool> {
        self.approach.map(|_| self.witness.is_none())
    }
}

pub fn problem<'a>(subjects: impl Iterator<Item = &'a Subject>) -> Problem<Number> {
    Problem::Robust {
        sections: subjects
            .map(|subject| Uncertain { family: subject.to_certificate(), set: subject.set(0) })
            .collect(),
    }
}

impl Robust {
    /// The first section that has a witness.
    pub fn refuted(&self) -> Option<(&Section, &Witness)> {
        self.sections.iter().find_map(|section| Some((section, section.witness.as_ref()?)))
    }

    pub fn is_stable(&self) -> Option<bool> {
        if self.refuted().is_some() { Some(false) } else { self.reason.is_none().then_some(true) }
    }

    pub fn verdict(&self) -> Verdict {
        self.is_stable().map_or(Verdict::Undecided, |is_stable| {
            if is_stable { Verdict::Stable } else { Verdict::NotStable }
        })
    }

    pub fn roots(&self) -> Option<Roots> {
        let all: Vec<Roots> =
            self.sections.iter().map(|section| section.roots).collect::<Option<_>>()?;
        let total = |side: fn(&Roots) -> usize| all.iter().map(side).sum();
        Some(Roots {
            inside: total(|roots| roots.inside),
            boundary: total(|roots| roots.boundary),
            outside: total(|roots| roots.outside),
        })
    }

    pub fn certificate(&self) -> Option<Unchecked> {
        let members = |section: &Section| Members {
            roots: section.roots,
            witness: section.witness.as_ref().map(Witness::bounds),
            cutoff: section.cutoff.clone(),
            map: section.map.as_ref().map(|map| Box::new(map.certificate.claim.clone())),
        };
        Some(unchecked(
            problem(self.sections.iter().map(|section| &section.subject)),
            Claim::Robust {
                stable: self.is_stable()?,
                sections: self.sections.iter().map(members).collect(),
            },
            Proof::Robust {
                sections: self.sections.iter().map(|section| section.proof.clone()).collect(),
            },
        ))
    }
}
