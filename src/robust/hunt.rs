//! The search that runs beside a proof of zero exclusion, for a member that shows there is none.

use std::collections::HashSet;

use malachite::Rational;

use super::member::Member;
use super::pulled::Pulled;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::Sparse;
use crate::certificate::Roots;
use crate::model::budget::{Budget, Work};

pub struct Hunt<'a> {
    /// With any common factor, since a witness is about the whole.
    pub family: &'a Pulled,
    pub budget: &'a Budget,
    /// The counts of the centre. If it is stable, the hunt is for a witness. If not, it only asks
    /// whether a member has other counts.
    centre: Roots,
    pub found: Option<Member>,
    /// The most boxes to visit in one subdivision.
    pub patience: usize,
    tried: HashSet<Vec<Rational>>,
    searched: Vec<Vec<Sparse>>,
}

impl<'a> Hunt<'a> {
    pub fn new(family: &'a Pulled, centre: Roots, patience: usize, budget: &'a Budget) -> Self {
        Self {
            family,
            budget,
            centre,
            found: None,
            patience,
            tried: HashSet::new(),
            searched: Vec::new(),
        }
    }

    pub fn wants_witness(&self) -> bool {
        self.centre.boundary + self.centre.outside == 0
    }

    /// Whether a rational member has been found.
    pub fn is_over(&self) -> bool {
        self.found.as_ref().is_some_and(Member::is_rational)
    }

    /// Whether that member has a root outside, so that none could be plainer.
    pub fn is_satisfied(&mut self) -> bool {
        Member::keep_plainer(&mut self.found, None) || self.is_over() && !self.wants_witness()
    }

    pub fn offer(&mut self, member: Option<Member>) {
        Member::keep_plainer(&mut self.found, member);
    }

    pub fn try_point(&mut self, point: Vec<Rational>) -> Work<()> {
        if !self.is_satisfied() && self.tried.insert(point.clone()) {
            let member = self.family.member(&point, self.budget)?;
            self.offer(
                Some(member)
                    .filter(|member| member.count().is_none_or(|count| count.roots != self.centre)),
            );
        }
        Ok(())
    }

    /// Decides a curve whose variable runs over [0, 1].
    pub fn try_curve(&mut self, curve: Vec<Sparse>) -> Work<()> {
        let is_point = curve.iter().all(|p| p.is_zero() || p.is_constant());
        if self.wants_witness()
            && !is_point
            && !self.is_satisfied()
            && !self.searched.contains(&curve)
        {
            self.offer(self.family.refute_on(&curve, self.budget)?);
            self.searched.push(curve);
        }
        Ok(())
    }
}
