//! The polynomials in the parameters where root counts can change (`proofs/parameters.md`).
//!
//! A root reaches the boundary only where q(0), the leading coefficient, or the resultant of the
//! even and odd parts of q is zero. If one of these vanishes identically, q has a factor that is
//! its own mirror image. That factor is split off, and its derivative is treated as q was.

use crate::algebra::basis::{self, coprime_basis};
use crate::algebra::dense::Poly;
use crate::algebra::resultant::resultant;
use crate::algebra::ring::{Ring, Scalar, content};
use crate::algebra::sparse::Sparse;
use crate::algebra::sparse_gcd::{gcd, gcd_of_all};
use crate::certificate::{self, Level, Powers};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::number::{Number, integral_terms};
use crate::model::subject::{Subject, to_circle, to_line};

/// What a critical polynomial's zeros mean. The number is the level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Undefined,
    DegreeDrop,
    /// Every coefficient is zero.
    Vanishing,
    /// A root at s = 0.
    AtZero(usize),
    /// A root at s = ∞, which is z = -1.
    AtInfinity(usize),
    /// Any other root on the axis, or a pair of mirror images.
    Resultant(usize),
}

pub struct Walls {
    criticals: Vec<(Role, Sparse)>,
    levels: Vec<Level<Number>>,
    /// On the line, each level's factor that has no root on the boundary between the walls.
    pub cofactors: Vec<Vec<Sparse>>,
    /// For each level, the index of its piece of the region, and whether it is below that piece's first.
    pub origins: Vec<(usize, bool)>,
}

/// The critical polynomials in terms of a basis.
pub struct Factored {
    pub roles: Vec<Role>,
    pub certificate: certificate::Walls<Number>,
}

impl Factored {
    /// Each role in which a factor occurs, with its exponent there.
    pub fn roles_of(&self, factor: usize) -> Vec<(Role, usize)> {
        let exponent = |powers: &Powers| {
            powers.iter().find(|[index, _]| *index == factor).map(|[_, exponent]| *exponent)
        };
        self.roles
            .iter()
            .zip(&self.certificate.powers)
            .filter_map(|(&role, powers)| Some((role, exponent(powers)?)))
            .collect()
    }
}

/// The real and imaginary parts of q(iω).
pub fn on_axis(q: &[Sparse]) -> [Vec<Sparse>; 2] {
    [0, 3].map(|turns| q.iter().enumerate().map(|(k, c)| c.part(k + turns)).collect())
}

fn criticals(q: &[Sparse], level: usize, budget: &Budget) -> Work<Vec<(Role, Sparse)>> {
    let n = q.len() - 1;
    if n == 0 {
        return Ok(vec![(Role::Vanishing, q[0].norm())]);
    }
    if !q.iter().all(Sparse::is_real) {
        let [re, im] = on_axis(q);
        return Ok(vec![(Role::Resultant(level), resultant(&re, &im, budget)?)]);
    }
    let [even, odd] =
        [0, 1].map(|first| q.iter().skip(first).step_by(2).cloned().collect::<Vec<_>>());
    Ok(vec![
        (Role::AtZero(level), q[0].clone()),
        (Role::AtInfinity(level), q[n].clone()),
        (Role::Resultant(level), resultant(&even, &odd, budget)?),
    ])
}

/// q = g·h, where g is the greatest factor that is its own mirror image and has no factor in the
/// parameters alone. Roots at infinity go to g. `x` is a spare variable's index.
fn split(q: &[Sparse], x: usize, budget: &Budget) -> Work<[Vec<Sparse>; 2]> {
    let [re, im] = on_axis(q).map(|part| Sparse::from_coefficients(&part, x));
    let common = gcd(&re, &im, budget)?.in_variable(x);
    let content = gcd_of_all(common.coefficients().to_vec(), budget)?;
    let g =
        common.clone().over(&content).map(|k, c| c.map(|value| value.turned(common.degree() - k)));
    let h = Sparse::from_coefficients(q, x)
        .over(&Sparse::from_coefficients(g.coefficients(), x))
        .in_variable(x);
    Ok([g.padded(q.len() - 1 - h.degree()), h.into_coefficients()])
}

impl Walls {
    pub fn find(subject: &Subject, budget: &Budget) -> Work<Self> {
        let mut walls = Self {
            criticals: Vec::new(),
            levels: Vec::new(),
            cofactors: Vec::new(),
            origins: Vec::new(),
        };
        walls.criticals.extend(subject.nonzero.iter().map(|p| (Role::Undefined, p.norm())));
        if subject.is_continuous() {
            if subject.characteristic[subject.degree()].is_zero() {
                return Err(Stop::Limit("the leading coefficient is zero whatever the parameters are, so every member has a root at infinity and there is no stable set to find".to_owned()));
            }
            walls
                .criticals
                .push((Role::DegreeDrop, subject.characteristic[subject.degree()].norm()));
        }
        for (piece, q) in subject.images(true, budget)?.into_iter().enumerate() {
            walls.add_levels(piece, q, subject.parameters.len(), budget)?;
        }
        Ok(walls)
    }

    fn add_levels(
        &mut self,
        piece: usize,
        mut q: Vec<Sparse>,
        count: usize,
        budget: &Budget,
    ) -> Work<()> {
        let first = self.cofactors.len();
        loop {
            let level = self.cofactors.len();
            self.origins.push((piece, level > first));
            let found = criticals(&q, level, budget)?;
            if !found.iter().any(|(_, p)| p.is_zero()) {
                self.criticals.extend(found);
                self.cofactors.push(q);
                return Ok(());
            }
            let [g, h] = split(&q, count, budget)?;
            self.criticals.extend(criticals(&h, level, budget)?);
            let (symmetric, cofactor) = (to_circle(&g, budget)?, to_circle(&h, budget)?);
            self.levels.push(Level {
                piece: Some(piece).filter(|&index| index > 0),
                symmetric: integral_terms(symmetric.iter().rev(), count),
                cofactor: integral_terms(cofactor.iter().rev(), count),
            });
            self.cofactors.push(h);
            q = without_content(to_line(&z_derivative(&symmetric)[1..], budget)?);
        }
    }

    pub fn basis(&self, budget: &Budget) -> Work<Vec<Sparse>> {
        coprime_basis(self.criticals.iter().map(|(_, p)| p), budget)
    }

    pub fn factored(&self, basis: &[Sparse], budget: &Budget) -> Work<Factored> {
        let powers = self
            .criticals
            .iter()
            .map(|(_, p)| basis::powers(p, basis, budget))
            .collect::<Work<_>>()?;
        let roles = self.criticals.iter().map(|(role, _)| *role).collect();
        Ok(Factored {
            roles,
            certificate: certificate::Walls { levels: self.levels.clone(), powers },
        })
    }
}

/// z·p′, of the same formal degree.
pub fn z_derivative(p: &[Sparse]) -> Vec<Sparse> {
    Poly::new(p.to_vec()).derivative().times_power(1).padded(p.len() - 1)
}

fn without_content(q: Vec<Sparse>) -> Vec<Sparse> {
    let common =
        Sparse::from_integer(content(q.iter().flat_map(|c| c.terms().map(|(_, value)| value))));
    q.into_iter().map(|c| c.over(&common)).collect()
}
