//! Balls at one precision, with exp, log, angles and π (`proofs/quasi.md`).

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::ratio::{Ratio, Span, halves, real_span};
use crate::certificate::Region;
use crate::checker::ball::Ball;
use crate::checker::enclosure::{self, Arithmetic};
use crate::checker::limits::{MAX_BALL_BITS, within};
use crate::checker::number::{Gaussian, real};
use crate::checker::{Checked, Meter, Rejection, require};

pub struct Scale<'a> {
    pub bits: u32,
    pub pi: Ball,
    /// θ: a root is not stable if its argument is at most this in size.
    pub edge: Ball,
    pub meter: &'a Meter,
}

impl Ball {
    pub fn minus(self, other: &Self) -> Self {
        self.negated().plus(other).negated()
    }

    /// At least the size of every real part.
    pub fn width(&self) -> BigInt {
        self.centre.re.abs() + &self.radius
    }

    /// The sign of the real parts, or 0 if they may differ.
    pub fn sign(&self) -> i64 {
        crate::checker::number::sign(&self.centre.re)
            * i64::from(self.centre.re.abs() > self.radius)
    }

    /// A lower and an upper bound on the modulus.
    pub fn modulus(&self) -> [BigInt; 2] {
        let Gaussian { re, im } = &self.centre;
        let floor = if im.is_zero() { re.abs() } else { self.centre.norm_sqr().sqrt() };
        [&floor - &self.radius, floor + &self.radius + 1]
    }
}

impl<'a> Scale<'a> {
    pub fn new(bits: u32, region: &Region, meter: &'a Meter) -> Checked<Self> {
        within(bits.into(), MAX_BALL_BITS, "bits in a ball")?;
        require!(bits >= 32, "the precision is below 32 bits");
        let mut scale = Self { bits, pi: Ball::default(), edge: Ball::default(), meter };
        scale.pay(bits.into())?;
        scale.pi = Ball::pi(bits);
        scale.edge = match region {
            Region::Hurwitz => scale.pi.times_ratio(1, 2),
            Region::Damping(ratio) => {
                let (a, b) = Ratio::read(ratio, meter)?.parts();
                require!(a.is_positive() && a < b, "a damping ratio is not between 0 and 1");
                let sine = ((&b * &b - &a * &a) << (2 * bits)).sqrt();
                scale.angle(&Ball { centre: Gaussian::new(-a << bits, sine), radius: 1.into() })?
            }
            _ => return Err(Rejection::new("this system takes only hurwitz and damping")),
        };
        Ok(scale)
    }

    /// For this many products.
    pub fn pay(&self, products: u128) -> Checked<()> {
        self.meter.charge(products * 8 * (u128::from(self.bits) / 64 + 12).pow(2), 0)
    }

    pub fn of(&self, value: &Ratio) -> Ball {
        value.ball(self.bits)
    }

    pub fn complex(&self, [re, im]: &[Ratio; 2]) -> Ball {
        self.of(re).plus(&self.of(im).turned())
    }

    pub fn around(&self, span: &Span) -> Ball {
        let [middle, half] = halves(span).map(|part| self.of(&part));
        Ball { radius: middle.radius + half.size(), ..middle }
    }

    pub fn span(&self, ball: &Ball) -> Span {
        real_span(ball, self.bits)
    }

    pub fn times(&self, a: &Ball, b: &Ball) -> Ball {
        a.times(b, self.bits)
    }

    /// At least the product of two bounds.
    pub fn bound(&self, a: &BigInt, b: &BigInt) -> BigInt {
        ((a * b) >> self.bits) + 1
    }

    pub fn over(&self, a: &Ball, b: &Ball) -> Checked<Ball> {
        let [least, _] = b.modulus();
        require!(least.is_positive(), "a ball is too wide to divide by");
        let (norm, shift) = (b.centre.norm_sqr(), 2 * self.bits);
        let centre =
            Gaussian::new((&b.centre.re << shift) / &norm, (-&b.centre.im << shift) / norm);
        Ok(self.times(a, &Ball { centre, radius: (&b.radius << shift) / least.pow(2) + 3 }))
    }

    /// e^z, which gives the cosine and the sine too.
    pub fn exp(&self, z: &Ball) -> Checked<Ball> {
        let (bits, top) = (self.bits, &z.centre.re + &z.radius);
        if top <= -(BigInt::from(bits) << bits) {
            return Ok(Ball { centre: Gaussian::zero(), radius: BigInt::one() });
        }
        let halvings = z.size().bits().saturating_sub(u64::from(bits) - 5);
        require!(top <= BigInt::from(4096) << bits && halvings <= 1024, "an exponent is too large");
        self.pay(u128::from(halvings + u64::from(bits) / 4))?;
        let (small, mut sum, mut term) =
            (z.clone().over_power_of_two(halvings), Ball::default(), Ball::one(bits));
        for k in 1..=u64::from(bits) {
            sum = sum.plus(&term);
            term = self.times(&term, &small).times_ratio(1, k);
            if term.centre.is_zero() {
                break;
            }
        }
        // Each later term is under half the one before.
        sum.radius += 2 * term.size();
        (0..halvings).try_fold(sum, |power, _| {
            require!(power.size().bits() <= u64::from(bits) + 8192, "an exponent is too wide");
            Ok(self.times(&power, &power))
        })
    }

    /// ln x = k·ln 2 + 2·atanh((m - 1)/(m + 1)), where x = 2ᵏ·m and m is between 1/2 and 2.
    pub fn log(&self, x: &Ratio) -> Checked<Ball> {
        require!(x.sign() > 0, "a frequency is not positive");
        self.pay(2 * u128::from(self.bits))?;
        let doubled_atanh = |p: BigInt, q: BigInt| {
            let (mut sum, mut power) = (Ball::default(), self.of(&Ratio::new((p, q))));
            let step = self.times(&power, &power);
            for k in 0..u64::from(self.bits) / 3 + 1 {
                sum = sum.plus(&power.times_ratio(1, 2 * k + 1));
                power = self.times(&power, &step);
            }
            // The step is at most 1/9.
            Ball { radius: sum.radius + 2 * power.size(), ..sum }.times_ratio(2, 1)
        };
        let (p, q) = x.parts();
        let k = p.bits() as i64 - q.bits() as i64;
        let (p, q) = (p << (-k).max(0), q << k.max(0));
        Ok(doubled_atanh(1.into(), 3.into()).times_ratio(k, 1).plus(&doubled_atanh(&p - &q, p + q)))
    }

    /// An argument of each number in the ball, about that of its centre in (-π, π].
    pub fn angle(&self, z: &Ball) -> Checked<Ball> {
        let [least, _] = z.modulus();
        require!(least.is_positive(), "a ball is too wide for an angle");
        let [x, y] = [&z.centre.re, &z.centre.im].map(|part| enclosure::exactly(part.clone()));
        let middle =
            self.around(&Arithmetic::new(self.bits, self.meter)?.angle(&x, &y)?.map(Ratio::new));
        Ok(Ball { radius: middle.radius + (&z.radius << self.bits) / least + 1, ..middle })
    }

    pub fn degrees(&self, angle: &Ball) -> Checked<Span> {
        Ok(self.span(&self.over(&angle.times_ratio(180, 1), &self.pi)?))
    }

    /// 2πk.
    pub fn turns(&self, k: &BigInt) -> Ball {
        Ball { centre: real(&self.pi.centre.re * k * 2), radius: &self.pi.radius * k.abs() * 2 }
    }

    /// About the number of whole turns that is nearest to the angle.
    pub fn nearest_turns(&self, angle: &Ball) -> BigInt {
        Ratio::new((&angle.centre.re + &self.pi.centre.re, &self.pi.centre.re * 2)).floor()
    }
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use super::*;
    use crate::certificate::Numeral;

    #[test]
    fn each_ball_holds_the_value_from_mpmath() {
        let meter = &Meter::default();
        for line in include_str!("../../../tests/data/elementary.txt").lines().skip(1) {
            let (name, numbers) = line.split_once(' ').unwrap();
            let read = |text: &str| Ratio::read(&Numeral(text.to_owned()), meter).unwrap();
            let [x, y, re, im] =
                numbers.split(' ').map(read).collect::<Vec<_>>().try_into().unwrap();
            for bits in [64, 100, 300] {
                let scale = Scale::new(bits, &Region::Hurwitz, meter).unwrap();
                let z = scale.complex(&[x.clone(), y.clone()]);
                let ball = match name {
                    "exp" => scale.exp(&z),
                    "log" => scale.log(&x),
                    "angle" => scale.angle(&z),
                    "reciprocal" => scale.over(&Ball::one(bits), &z),
                    _ => Ok(scale.pi.clone()),
                }
                .unwrap();
                let [across, up] =
                    [(&re, &ball.centre.re), (&im, &ball.centre.im)].map(|(part, own)| {
                        &(part * &Ratio::whole(BigInt::one() << bits)) - &Ratio::whole(own.clone())
                    });
                assert!(
                    &(&across * &across) + &(&up * &up) <= Ratio::whole(ball.radius.pow(2)),
                    "{line}"
                );
                assert!(
                    ball.radius.bits() < 40 + ball.size().bits().saturating_sub(bits.into()),
                    "{line}"
                );
            }
        }
    }

    #[test]
    fn a_wide_ball_is_not_taken_for_its_centre() {
        let meter = &Meter::default();
        let scale = Scale::new(32, &Region::Hurwitz, meter).unwrap();
        let ball = |centre: i64, radius: i64| Ball {
            centre: crate::checker::number::real(centre << 32),
            radius: (radius << 32).into(),
        };
        assert!(scale.exp(&ball(-20, 20)).is_ok_and(|power| power.size() >= Ball::one(32).size()));
        assert!(scale.over(&Ball::one(32), &ball(1, 1)).is_err());
        // The reciprocals run from 1/5 to 1.
        let reciprocal = scale.over(&Ball::one(32), &ball(3, 2)).unwrap();
        assert!(reciprocal.size() >= Ball::one(32).size());
    }
}
