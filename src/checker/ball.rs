//! Complex numbers that are known to within a radius (`proofs/winding.md`).

use num_bigint::BigInt;
use num_traits::Zero;

use super::number::{Gaussian, magnitude, real, times};

/// The number lies within `radius` of `centre`. Both are in units of 2⁻ᵇⁱᵗˢ, for the `bits` that
/// the caller passes to each product.
#[derive(Clone, Default)]
pub struct Ball {
    pub centre: Gaussian,
    pub radius: BigInt,
}

impl Ball {
    pub fn exact(centre: Gaussian) -> Self {
        Self { centre, radius: BigInt::zero() }
    }

    pub fn one(bits: u32) -> Self {
        Self::exact(real(BigInt::from(1) << bits))
    }

    /// At least the modulus of every number in the ball.
    pub fn size(&self) -> BigInt {
        magnitude(&self.centre) + &self.radius
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.centre.re += &other.centre.re;
        self.centre.im += &other.centre.im;
        self.radius += &other.radius;
        self
    }

    pub fn negated(self) -> Self {
        Self { centre: -self.centre, ..self }
    }

    /// The product with i.
    pub fn turned(self) -> Self {
        Self { centre: Gaussian::new(-self.centre.im, self.centre.re), ..self }
    }

    /// The two parts and the radius each lose less than 1.
    pub fn over_power_of_two(self, exponent: u64) -> Self {
        let Self { centre: Gaussian { re, im }, radius } = self;
        Self {
            centre: Gaussian::new(re >> exponent, im >> exponent),
            radius: (radius >> exponent) + 3,
        }
    }

    /// The product with top/bottom, for a positive `bottom`.
    pub fn times_ratio(&self, top: i64, bottom: u64) -> Self {
        let part = |x: &BigInt| x * top / bottom;
        Self {
            centre: Gaussian::new(part(&self.centre.re), part(&self.centre.im)),
            radius: &self.radius * top.unsigned_abs() / bottom + 3,
        }
    }

    pub fn times(&self, other: &Self, bits: u32) -> Self {
        let radius = magnitude(&self.centre) * &other.radius + &self.radius * other.size();
        Self { centre: times(&self.centre, &other.centre), radius }.over_power_of_two(bits.into())
    }

    /// Machin's formula: 16·atan(1/5) - 4·atan(1/239).
    pub fn pi(bits: u32) -> Self {
        let arctangent = |n: u64| {
            let (mut sum, mut power) = (Self::default(), Self::one(bits).times_ratio(1, n));
            for k in 0..u64::from(bits) / 4 + 1 {
                sum = sum.plus(&power.times_ratio(1, 2 * k + 1));
                power = power.times_ratio(-1, n * n);
            }
            // The terms alternate and shrink, so the rest is below the next one.
            Self { radius: sum.radius + power.size(), ..sum }
        };
        arctangent(5).times_ratio(16, 1).plus(&arctangent(239).times_ratio(-4, 1))
    }

    /// e^(ix), for a ball that holds a real x.
    pub fn on_circle(x: &Self, bits: u32) -> Self {
        let (mut sum, mut term) = (Self::default(), Self::one(bits));
        for k in 1..=u64::from(bits) / 2 + 8 {
            sum = sum.plus(&term);
            term = term.times(x, bits).turned().times_ratio(1, k);
        }
        // For a real x, the rest of the series is at most its first term.
        Self { radius: sum.radius + term.size(), ..sum }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BITS: u32 = 64;

    /// Whether the ball holds the number, and is narrow enough to be of use.
    fn holds(ball: &Ball, [re, im]: [i128; 2]) -> bool {
        let distance = magnitude(&(Gaussian::new(re.into(), im.into()) - &ball.centre));
        distance <= ball.radius && ball.radius < BigInt::from(1 << 14)
    }

    #[test]
    fn the_constants_are_enclosed() {
        assert!(holds(&Ball::pi(BITS), [0x3_243f_6a88_85a3_08d3, 0]));
        let sixth = Ball::on_circle(&Ball::pi(BITS).times_ratio(1, 6), BITS);
        assert!(holds(&sixth, [0xddb3_d742_c265_539d, 1 << 63]));
        assert!(holds(&sixth.times(&sixth, BITS).times(&sixth, BITS), [0, 1 << 64]));
    }

    #[test]
    fn each_operation_holds_the_images_of_the_rims_of_its_balls() {
        let ball = |re: i64, radius: i64| Ball { centre: real(re), radius: radius.into() };
        let reaches = |ball: &Ball, top: i64, bottom: i64| {
            magnitude(&(real(top) - ball.centre.scale(bottom.into()))) <= &ball.radius * bottom
        };
        for (x, r, y, s) in [(1000, 70, 3000, 900), (-7, 1, 5, 0), (0, 500, 0, 500), (15, 15, 1, 0)]
        {
            let (a, b) = (ball(x, r), ball(y, s));
            for (u, v) in [(x + r, y + s), (x - r, y + s), (x - r, y - s)] {
                assert!(
                    reaches(&a.times(&b, 4), u * v, 16) && reaches(&a.clone().plus(&b), u + v, 1)
                );
                assert!(
                    reaches(&a.times_ratio(-3, 7), -3 * u, 7)
                        && reaches(&a.clone().over_power_of_two(4), u, 16)
                );
                assert!(a.size() >= u.abs().into());
            }
        }
    }
}
