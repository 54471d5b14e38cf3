//! The method of Fonte, Meddeb and Zasadzinski, "Stabilization of polytopes of plants by their vertices".
//!
//! If all closed loops share their even or their odd part, they are stable exactly when that part has
//! its roots on the axis and the other part alternates in sign there. With the roots chosen, that is a
//! linear program. The other part must also be positive at zero, which the paper's Corollary 6 omits.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::charts::{Closing, Loops, manners};
use super::floats::{add, combination, dot, kernel, length, part, roots, sorted, value};
use super::margin::{Gauge, Spread, Taste};

/// Each program starts from the radius that the last one reached.
const PROGRAMS: usize = 3;

pub struct CommonPart<'a> {
    loops: &'a Loops,
    /// 0 if the even part is the common one.
    parity: usize,
    /// Controllers whose loops have independent common parts, and those parts.
    shaping: Vec<Vec<f64>>,
    parts: Vec<Vec<f64>>,
    /// Controllers that add nothing to the common part.
    free: Vec<Vec<f64>>,
}

/// For each coefficient of one part of the loop, its dependence on the controller.
fn rows(closing: &Closing, parity: usize) -> impl Iterator<Item = Vec<f64>> {
    (parity..closing[0].len()).step_by(2).map(|power| closing.iter().map(|p| p[power]).collect())
}

/// The size of a change at which a positive condition first fails.
fn reach(condition: &Spread<Vec<f64>>, factors: &[f64]) -> [f64; 2] {
    let spread = condition.gauge.support(condition.directions.iter().map(|row| -dot(row, factors)));
    [dot(&condition.centre, factors), spread + 1e-9 * length(&condition.centre)]
}

/// The factors, of which the first is 1, that leave the most slack at this radius.
fn solve(conditions: &[Spread<Vec<f64>>], last: &[f64], radius: f64) -> Option<Vec<f64>> {
    let mut program = Problem::new(OptimizationDirection::Maximize);
    let factors: Vec<_> = (0..last.len())
        .map(|k| program.add_var(0.0, if k == 0 { (1.0, 1.0) } else { (-100.0, 100.0) }))
        .collect();
    let slack = program.add_var(1.0, (f64::NEG_INFINITY, 1.0));
    for condition in conditions {
        let Gauge::Hulls(sizes) = &condition.gauge else { return None };
        let unit = reach(condition, last)[1] + 0.01 * length(&condition.centre);
        let terms = |row: &[f64]| {
            factors.iter().copied().zip(row.iter().map(|c| c / unit)).collect::<Vec<_>>()
        };
        let (mut whole, mut directions) = (terms(&condition.centre), condition.directions.iter());
        for &size in sizes {
            let moving: Vec<_> =
                directions.by_ref().take(size).filter(|row| length(row) > 0.0).collect();
            if !moving.is_empty() {
                let loss = program.add_var(0.0, (0.0, f64::INFINITY));
                moving.iter().for_each(|row| {
                    program.add_constraint(
                        [terms(row), vec![(loss, 1.0)]].concat(),
                        ComparisonOp::Ge,
                        0.0,
                    )
                });
                whole.push((loss, -radius));
            }
        }
        whole.push((slack, -1.0));
        program.add_constraint(whole, ComparisonOp::Ge, 0.0);
    }
    let solution = program.solve().ok()?.into_solution().ok()?;
    Some(factors.iter().map(|&factor| solution.var_value(factor)).collect())
}

impl<'a> CommonPart<'a> {
    /// `None` if no controller of this degree gives all loops one such part, with no zero in it.
    pub fn new(loops: &'a Loops, parity: usize) -> Option<Self> {
        let (size, centre) = (loops.centre.len(), &loops.centre);
        let shared: Vec<Vec<f64>> =
            loops.directions.iter().flat_map(|closing| rows(closing, parity)).collect();
        let free = kernel(shared.iter().cloned().chain(rows(centre, parity)).collect(), size);
        let shaping = kernel([shared, free.clone()].concat(), size);
        let parts: Vec<Vec<f64>> = shaping
            .iter()
            .map(|controller| part(&combination(controller, centre), parity))
            .collect();
        let is_full = (0..parts.first()?.len())
            .all(|k| parts.iter().any(|own| own[k].abs() > 1e-12 * length(own)));
        (is_full && !loops.directions.is_empty()).then_some(Self {
            loops,
            parity,
            shaping,
            parts,
            free,
        })
    }

    /// How many roots can be chosen. The others follow.
    pub fn size(&self) -> usize {
        self.shaping.len() - 1
    }

    /// The values that must be positive, as functions of the factors of these controllers.
    fn conditions(&self, controllers: &[Vec<f64>], squares: &[f64]) -> Vec<Spread<Vec<f64>>> {
        let others = self.loops.map(|closing| {
            controllers
                .iter()
                .map(|own| part(&combination(own, closing), 1 - self.parity))
                .collect::<Vec<_>>()
        });
        let condition = |functional: &dyn Fn(&[f64]) -> f64, turns: usize| {
            others
                .map(|all| all.iter().map(|own| functional(own) * [1.0, -1.0][turns % 2]).collect())
        };
        let mut all = vec![condition(&|own| own[0], 0)];
        all.extend(
            squares
                .iter()
                .enumerate()
                .map(|(k, &x)| condition(&|own| value(own, x.into()).re, k + self.parity)),
        );
        let degree = self.loops.centre[0].len() - 1;
        all.extend(
            (degree % 2 != self.parity).then(|| condition(&|own| own[degree / 2], degree / 2)),
        );
        all
    }

    /// The best controller for the logarithms of the chosen frequencies, and its score.
    pub fn controller(&self, logarithms: &[f64], taste: Taste) -> Option<(Vec<f64>, f64)> {
        let chosen = logarithms
            .iter()
            .map(|t| self.parts.iter().map(|own| value(own, (2.0 * t).exp().into()).re).collect());
        let mut factors = kernel(chosen.collect(), self.shaping.len()).pop()?;
        let (common, unit) =
            (combination(&factors, &self.parts), length(&combination(&factors, &self.shaping)));
        factors.iter_mut().for_each(|factor| *factor *= common[0].signum() / unit);
        let controllers = [vec![combination(&factors, &self.shaping)], self.free.clone()].concat();
        let (pairs, squares) = sorted(roots(&common)?);
        let misses: f64 = pairs
            .iter()
            .map(|z| z.arg())
            .chain(squares.iter().filter(|x| **x <= 0.0).map(|_| 2.0))
            .sum();
        if misses > 0.0 {
            return Some((controllers[0].clone(), -100.0 - misses));
        }

        let conditions = self.conditions(&controllers, &squares);
        let radius = |factors: &[f64]| {
            let own = |condition| match reach(condition, factors) {
                [level, spread] if level > 0.0 => level / spread,
                [level, spread] => level / (spread + length(&condition.centre) * length(factors)),
            };
            conditions.iter().map(own).fold(f64::INFINITY, f64::min)
        };
        let mut best = vec![0.0; controllers.len()];
        add(&mut best, 1.0, &[1.0]);
        for _ in 0..if self.free.is_empty() { 0 } else { PROGRAMS } {
            match solve(&conditions, &best, radius(&best).clamp(0.0, taste.cap())) {
                Some(next) if radius(&next) > radius(&best) => best = next,
                _ => break,
            }
        }
        let controller = combination(&best, &controllers);
        let score = match radius(&best) {
            radius if radius > 0.0 => taste.score(
                radius,
                &roots(&combination(&controller, &self.loops.centre))?,
                manners(&controller),
            ),
            shortfall => shortfall,
        };
        Some((controller, score))
    }
}
