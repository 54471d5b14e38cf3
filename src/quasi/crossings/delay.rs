//! The critical delays of A + B·e^(-Ls), which has a root at iω where |A|² - |B|² is zero.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;

use super::{Critical, Solved, Sweep, undecided};
use crate::frequency::near;
use crate::model::budget::{Stop, Work};
use crate::model::limits::MAX_CROSSINGS;
use crate::model::number::Number;
use crate::quasi::ball::{Ball, Long};
use crate::quasi::frame::value;
use crate::quasi::zeros::Real as Axis;
use crate::quasi::{enclosed, pi, places_for};

impl Sweep<'_> {
    pub fn delay(&self, rate: &Rational, from: &Rational, to: Option<&Rational>) -> Work<Solved> {
        let [a, b] = [true, false].map(|is_fixed| {
            self.function.only(|shape| (shape.delay[1] == 0) == is_fixed).at(&[0.into()])
        });
        if !a.dominates(&b) {
            return Err(undecided(
                "a positive delay makes the system advanced, or neutral with delayed leading terms that are not strictly dominated",
            ));
        }
        let (digits, is_hopeless) = (self.digits.enclosure, a.at_origin() + b.at_origin() == 0);
        let found =
            Axis::new(&a.excess(&b), self.context).zeros(None, places_for(digits), self.context)?;
        let (zeros, of) = (if is_hopeless { &[][..] } else { &found.zeros }, |x: &Rational| {
            Ball::<Long>::of(x, found.working)
        });
        let turn = of(&(pi() << 1u32));
        let upto = |to: Option<Rational>| {
            let mut criticals = Vec::new();
            for (zero, to) in zeros.iter().zip(to.iter().cycle()) {
                let ratio =
                    value(&b, &zero.t, found.working).over(&value(&a, &zero.t, found.working));
                let (angle, frequency) = (ratio.scaled(&Ball::exact(-1.0)).angle(), zero.t.exp());
                let speed = frequency.times(&of(rate));
                let [first, last] =
                    [from, to].map(|at| speed.times(&of(at)).minus(&angle).over(&turn).near());
                if !(last - first < (MAX_CROSSINGS - criticals.len().min(MAX_CROSSINGS)) as f64
                    && last.abs() < 1e12)
                {
                    return Err(Stop::Undecided(format!(
                        "there are over {MAX_CROSSINGS} crossings of the axis; give the delay a shorter interval"
                    )));
                }
                for k in first.floor() as i64 - 1..=last.ceil() as i64 + 1 {
                    let at =
                        enclosed(&turn.times(&of(&k.into())).plus(&angle).over(&speed), digits)?;
                    criticals.push(Critical {
                        at,
                        jump: Some(2 * zero.slope),
                        frequency: Some(enclosed(&frequency, digits)?),
                    });
                }
            }
            self.conclude(
                &found,
                criticals,
                [&[Some(from.clone()), to], &[None, None]],
                is_hopeless,
            )
        };
        let Some(fastest) = zeros.last().filter(|_| to.is_none()) else {
            return Ok(upto(to.cloned())?.0);
        };
        // Later crossings take away at most two roots for each frequency.
        let period = Rational::try_from(turn.over(&fastest.t.exp().times(&of(rate))).near())
            .unwrap_or(1.into());
        let mut length = Rational::from(2) << near::exponent(&period);
        loop {
            let horizon =
                Rational::from((from / &length).floor() + malachite::Integer::from(2)) * &length;
            if let (mut solved, Some(count), _) = upto(Some(horizon.clone()))?
                && count >= 2 * zeros.len() as i64
            {
                solved.proof.horizon = Some(Number(horizon));
                return Ok(solved);
            }
            length <<= 1u32;
        }
    }
}
