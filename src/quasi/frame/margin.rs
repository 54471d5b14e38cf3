//! The margin by which first-order models stay on one side of zero.

use super::{Frame, Model, total};
use crate::quasi::ball::{Ball, Complex, Middle};

impl<M: Middle> Frame<M> {
    /// Puts each parameter at its worst end, if the part along the direction is monotonic in it. The
    /// monomials that had it are then absent.
    pub fn pinned(&self, sums: &[Model<M>], direction: &Complex<M>) -> Vec<Option<Model<M>>> {
        let mut all: Vec<Option<Model<M>>> = sums.iter().cloned().map(Some).collect();
        for (linear, having) in self.pins.iter().cycle().take(2 * self.pins.len()) {
            let Some(own) = all[*linear].as_ref().map(|sum| sum.value.along(direction)) else {
                continue;
            };
            let share = |&(monomial, exponent, _): &(usize, u32, usize)| {
                let sum = all[monomial].as_ref()?;
                let parts = sum.slopes.iter().chain((monomial != *linear).then_some(&sum.value));
                Some(
                    total(parts.map(|part| part.along(direction).abs()))
                        .plus(&sum.rest)
                        .times(&Ball::exact(1.001 * f64::from(exponent))),
                )
            };
            if own.abs().minus(&total(having.iter().filter_map(share))).is_positive() {
                for &(monomial, exponent, without) in having {
                    let (Some(sum), Some(target)) = (all[monomial].take(), &mut all[without])
                    else {
                        continue;
                    };
                    let is_negative = own.near() > 0.0 && exponent % 2 == 1;
                    for (part, more) in [&mut target.value]
                        .into_iter()
                        .chain(&mut target.slopes)
                        .zip([&sum.value].into_iter().chain(&sum.slopes))
                    {
                        *part = if is_negative { part.minus(more) } else { part.plus(more) };
                    }
                    target.rest = target.rest.plus(&sum.rest);
                }
            }
        }
        all
    }

    /// A lower bound on the part of every value that lies along the direction.
    pub fn margin(&self, sums: &[Model<M>], direction: &Complex<M>) -> Ball<M> {
        let (mut least, mut slopes) =
            (Ball::exact(0.0), vec![Ball::exact(0.0); self.moving.len() + 1]);
        for (index, sum) in self.pinned(sums, direction).iter().enumerate() {
            let Some(sum) = sum else { continue };
            let (value, own) =
                (sum.value.along(direction), sum.slopes.iter().map(|slope| slope.along(direction)));
            if index == 0 {
                (least, slopes) = (value.minus(&sum.rest), own.collect());
                continue;
            }
            least = least.minus(&total(own.map(|slope| slope.abs()))).minus(&sum.rest);
            match self.slot(index) {
                Some(slot) => slopes[slot] = slopes[slot].plus(&value),
                None => least = least.minus(&value.abs()),
            }
        }
        least.minus(&total(slopes.iter().map(Ball::abs)))
    }

    /// By how much the slope in t outweighs everything else, for Rouché's theorem.
    pub fn root_margin(&self, sums: &[Model<M>]) -> Ball<M> {
        let all = sums.iter().map(|sum| {
            total(sum.slopes.iter().chain([&sum.value]).map(Complex::modulus)).plus(&sum.rest)
        });
        let own = sums[0].slopes[0].modulus();
        own.plus(&own).minus(&total(all))
    }
}
