//! The argument principle, with a Taylor model on each arc of the circle (`proofs/winding.md`).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::checker::ball::Ball;
use crate::checker::count::{Boundary, State};
use crate::checker::limits::within;
use crate::checker::number::{Gaussian, real, sign};
use crate::checker::{Checked, Meter, Rejection, require};

/// The binary places of every ball.
const BITS: u32 = 96;
/// The cost of a product of two balls, in word operations, and the words that a ball takes.
const PRODUCT: u128 = 600;
const BALL_WORDS: u128 = 16;

pub fn winding(state: &mut State, halvings: u32, terms: u32, pieces: &str) -> Checked<()> {
    state.require_boundary(Boundary::Circle)?;
    within(halvings.into(), 20, "halvings of the circle")?;
    within(terms.into(), 64, "terms in a Taylor model")?;
    require!(halvings >= 2, "there are fewer than four arcs");
    let (n, arcs, meter) = (state.poly.degree(), 1usize << halvings, state.meter);
    require!(pieces.len() >= arcs, "the pieces do not cover the circle");
    let products =
        u128::from(terms + 1) * (2 * n + arcs * halvings as usize + pieces.len()) as u128;
    meter.charge(
        PRODUCT * products,
        BALL_WORDS * (u128::from(terms + 2) * arcs as u128 + n as u128),
    )?;

    let (models, remainder) = models(state.poly.coefficients(), halvings, terms, meter)?;
    let (mut pieces, mut path) = (pieces.chars(), Path::default());
    for arc in 0..arcs {
        let model: Vec<&Ball> = models.iter().map(|values| &values[arc]).collect();
        let slope: BigInt = (0u32..).zip(&model).map(|(k, c)| c.size() * k).sum();
        // The centre t and the half-width of each piece to come, the next one last.
        let mut pending = vec![(BigInt::zero(), BITS)];
        while let Some((t, width_bits)) = pending.pop() {
            match pieces.next() {
                Some('1') if width_bits > 0 => {
                    let step = BigInt::from(1) << (width_bits - 1);
                    pending.extend([(&t + &step, width_bits - 1), (t - step, width_bits - 1)]);
                }
                Some('0') => {
                    let t = Ball::exact(real(t));
                    let value = model
                        .iter()
                        .rev()
                        .fold(Ball::default(), |sum, c| sum.times(&t, BITS).plus(c));
                    let radius = value.radius + &remainder + (&slope >> (BITS - width_bits)) + 1u32;
                    require!(
                        value.centre.norm_sqr() > &radius * &radius,
                        "a piece of arc {arc} is not shown to avoid zero"
                    );
                    path.go_to(value.centre);
                }
                _ => return Err(Rejection::new("the pieces do not cover the circle")),
            }
        }
    }
    require!(pieces.next().is_none(), "there are too many pieces");
    path.go_to(path.first.clone().unwrap_or_default());
    state.finish(2 * (n / 2) as i64 + path.half_turns - n as i64);
    Ok(())
}

/// For each k, the coefficient of tᵏ on each arc; and a bound on the terms that are left out.
fn models(
    p: &[Gaussian],
    halvings: u32,
    terms: u32,
    meter: &Meter,
) -> Checked<(Vec<Vec<Ball>>, BigInt)> {
    let (arcs, middle) = (1usize << halvings, (p.len() - 1) / 2);
    let half_arc = Ball::pi(BITS).over_power_of_two(halvings.into());
    let mut twiddles = vec![Ball::one(BITS)];
    for doubling in 1..halvings {
        let step = Ball::on_circle(&half_arc.times_ratio(1 << doubling, 1), BITS);
        twiddles.extend(twiddles.clone().iter().map(|earlier| earlier.times(&step, BITS)));
    }

    // Each weight is aⱼ·(i·xⱼ)ᵏ/k!, with the coefficients scaled to below 1.
    let widest = p.iter().map(|c| c.re.bits().max(c.im.bits())).max().unwrap_or(0);
    let scaled = |c: &Gaussian| {
        Ball::exact(Gaussian::new(&c.re << BITS, &c.im << BITS)).over_power_of_two(widest)
    };
    let (mut weights, mut models): (Vec<Ball>, _) = (p.iter().map(scaled).collect(), Vec::new());
    for k in 1..=terms {
        let mut folded = vec![Ball::default(); arcs];
        for (j, weight) in weights.iter_mut().enumerate() {
            let frequency = j as i64 - middle as i64;
            let slot = &mut folded[frequency.rem_euclid(arcs as i64) as usize];
            *slot = std::mem::take(slot).plus(weight);
            *weight = weight.times(&half_arc, BITS).turned().times_ratio(frequency, k.into());
        }
        // With few arcs for its degree, a polynomial's weights grow.
        meter.charge(
            PRODUCT
                * (arcs + p.len()) as u128
                * u128::from(weights[0].size().bits() / u64::from(BITS)),
            0,
        )?;
        models.push(transform(folded, &twiddles));
    }
    Ok((models, weights.iter().map(Ball::size).sum()))
}

/// The sums Σ xⱼ·ω^(aj) for each a, where ω = e^(2πi/L) and L is the length, a power of two.
/// `twiddles` go evenly from 1 round the upper half of the circle.
fn transform(x: Vec<Ball>, twiddles: &[Ball]) -> Vec<Ball> {
    if x.len() == 1 {
        return x;
    }
    let (mut halves, stride) = ([Vec::new(), Vec::new()], 2 * twiddles.len() / x.len());
    x.into_iter().enumerate().for_each(|(j, value)| halves[j % 2].push(value));
    let [even, odd] = halves.map(|half| transform(half, twiddles));
    let butterfly = |((even, odd), twiddle): ((Ball, Ball), &Ball)| {
        let turned = odd.times(twiddle, BITS);
        (even.clone().plus(&turned), even.plus(&turned.negated()))
    };
    let (mut first, second): (Vec<_>, Vec<_>) =
        even.into_iter().zip(odd).zip(twiddles.iter().step_by(stride)).map(butterfly).unzip();
    first.extend(second);
    first
}

/// A polygon that misses zero, each of whose sides turns by less than half a circle about it.
#[derive(Default)]
struct Path {
    first: Option<Gaussian>,
    last: Option<Gaussian>,
    half_turns: i64,
}

impl Path {
    fn go_to(&mut self, next: Gaussian) {
        let is_upper = |w: &Gaussian| w.im.is_positive() || w.im.is_zero() && w.re.is_positive();
        if let Some(last) = self.last.as_ref().filter(|last| is_upper(last) != is_upper(&next)) {
            self.half_turns += sign(&(&last.re * &next.im - &last.im * &next.re));
        }
        self.first.get_or_insert_with(|| next.clone());
        self.last = Some(next);
    }
}
