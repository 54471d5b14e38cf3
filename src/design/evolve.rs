//! A search for a high score that needs no derivative: the evolution strategy of Beyer and Sendhoff,
//! "Simplify Your Covariance Matrix Adaptation Evolution Strategy". Its effort is counted in scores,
//! so the result does not depend on the clock.

use std::f64::consts::TAU;

use super::floats::{add, dot};
use crate::model::budget::{Budget, Work};

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
            .into_iter()
            .fold(self.0, |x, (shift, factor)| (x ^ x >> shift).wrapping_mul(factor));
        ((mixed >> 11) as f64 + 0.5) / (1u64 << 53) as f64
    }

    pub fn normal(&mut self) -> f64 {
        (-2.0 * self.uniform().ln()).sqrt() * (TAU * self.uniform()).cos()
    }
}

#[derive(Clone)]
pub struct Scored {
    pub at: Vec<f64>,
    pub score: f64,
}

pub struct Search<'a> {
    pub score: &'a (dyn Fn(&[f64]) -> f64 + Sync),
    /// No coordinate goes farther than this from its start.
    pub reach: f64,
    /// The search ends at this score.
    pub enough: f64,
    pub most_scores: usize,
    pub budget: &'a Budget,
}

impl Search<'_> {
    pub fn scored(&self, at: Vec<f64>) -> Scored {
        let score = (self.score)(&at);
        Scored { at, score: if score.is_nan() { f64::NEG_INFINITY } else { score } }
    }

    /// From the best of some random points about the origin.
    pub fn anywhere(&self, size: usize, spread: f64, random: &mut Random) -> Work<Scored> {
        let mut best = self.scored(vec![0.0; size]);
        for index in 0..16 * size {
            self.budget.poll()?;
            let own = self.scored((0..size).map(|_| spread * random.normal()).collect());
            if index == 0 || own.score > best.score {
                best = own;
            }
        }
        self.from(best, 0.5, random)
    }

    pub fn from(&self, start: Scored, mut step: f64, random: &mut Random) -> Work<Scored> {
        let (size, n) = (start.at.len(), start.at.len() as f64);
        let children = 8 + 2 * size.min(12);
        let mut weights: Vec<f64> = (1..=children / 2)
            .map(|rank| ((children + 1) as f64 / (2 * rank) as f64).ln())
            .collect();
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        let mass = dot(&weights, &weights).recip();
        let (by_path, by_one) = ((mass + 2.0) / (mass + n + 5.0), 2.0 / ((n + 1.3).powi(2) + mass));
        let by_all =
            (2.0 * (mass + mass.recip() - 2.0) / ((n + 2.0).powi(2) + mass)).min(1.0 - by_one);

        let mut matrix: Vec<Vec<f64>> =
            (0..size).map(|r| (0..size).map(|c| f64::from(r == c)).collect()).collect();
        let (mut mean, mut path, mut best) = (start.at.clone(), vec![0.0; size], start.clone());
        let (mut mark, mut idle) = (best.score, 0);
        for _ in 0..self.most_scores / children {
            if size == 0 || best.score >= self.enough || idle > 30 + 4 * size {
                break;
            }
            let moved = |z: &[f64]| matrix.iter().map(|row| dot(row, z)).collect::<Vec<f64>>();
            let mut brood = Vec::new();
            for _ in 0..children {
                self.budget.poll()?;
                let z: Vec<f64> = (0..size).map(|_| random.normal()).collect();
                let (direction, mut at, mut excess) = (moved(&z), mean.clone(), 0.0);
                add(&mut at, step, &direction);
                for (x, origin) in at.iter_mut().zip(&start.at) {
                    let within = x.clamp(origin - self.reach, origin + self.reach);
                    excess += (std::mem::replace(x, within) - within).powi(2);
                }
                let own = self.scored(at);
                brood.push((own.score - own.score.abs() * excess, z, direction));
                if own.score > best.score {
                    best = own;
                }
            }
            brood.sort_by(|a, b| b.0.total_cmp(&a.0));
            path.iter_mut().for_each(|x| *x *= 1.0 - by_path);
            for (weight, (_, z, direction)) in weights.iter().zip(&brood) {
                add(&mut mean, step * weight, direction);
                add(&mut path, (mass * by_path * (2.0 - by_path)).sqrt() * weight, z);
            }
            let along = moved(&path);
            for (r, row) in matrix.iter_mut().enumerate() {
                row.iter_mut().for_each(|x| *x *= 1.0 - (by_one + by_all) / 2.0);
                add(row, by_one / 2.0 * along[r], &path);
                weights.iter().zip(&brood).for_each(|(weight, (_, z, direction))| {
                    add(row, by_all / 2.0 * weight * direction[r], z)
                });
            }
            step = (step * (by_path / 2.0 * (dot(&path, &path) / n - 1.0)).exp()).min(1e6);
            (mark, idle) = if best.score - mark > 1e-5 * best.score.abs() {
                (best.score, 0)
            } else {
                (mark, idle + 1)
            };
        }
        Ok(best)
    }
}
