//! Bistritz's table, after "An Efficient Integer-Preserving Stability Test for Discrete-Time
//! Systems". From Tₙ = D + D* and Tₙ₋₁ = (D - D*)/(z - 1),
//!
//! ```text
//! z Tₘ₋₁ = (δ z^-λ + conj(δ) z^(λ+1)) Tₘ - Tₘ₊₁,     δ = tₘ₊₁,₀ / tₘ,λ,
//! ```
//!
//! where Tₘ starts with λ zeros. Each sign change among the Tₘ(1) is a root outside the circle
//! (`proofs/bistritz.md`). The three forms differ in how they scale the rows.

use malachite::rational::gaussian_rational::GaussianRational;
use malachite::{Integer, Rational};

use super::divisors::Divisors;
use super::run::Run;
use super::{bistritz_residues, sign_symbol, variations};
use crate::algebra::dense::Poly;
use crate::algebra::print::{self, Style};
use crate::algebra::ring::{Ring, Scalar, abs, content, sign};
use crate::certificate::{BistritzStep, Stage};
use crate::model::budget::{Budget, Stop, Work};
use crate::model::limits::MAX_DIVISION_FREE_BITS;
use crate::model::number;
use crate::model::table::Row;

/// Below this, starting the threads takes longer than the table in integers.
const LEAST_DEGREE_FOR_RESIDUES: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Algorithm 1. A row is held as integers over a common denominator.
    Original,
    /// Algorithm 2.
    DivisionFree,
    /// Algorithm 3, with ηₙ = 2. Row k has O(k(B + log k)) bits.
    FractionFree,
}

/// The rows Tₙ and Tₙ₋₁ in full, for a D of formal degree n whose value at 1 is real.
pub fn first_rows<R: Ring>(d: &[R]) -> (Vec<R>, Vec<R>) {
    let mirrored = || d.iter().zip(d.iter().rev().map(Ring::conj));
    let mut sum = R::zero();
    let partial_sums = mirrored().take(d.len() - 1).map(|(a, b)| {
        sum = b.minus(a).plus(&sum);
        sum.clone()
    });
    (mirrored().map(|(a, b)| b.plus(a)).collect(), partial_sums.collect())
}

/// The first half of ((δ z^-λ + conj(δ) z^(λ+1)) lower - scale·upper)/z, which is symmetric.
pub fn half_row<R: Ring>(
    upper: &[R],
    lower: &[R],
    scale: &R,
    delta: &R,
    shift: usize,
    budget: &Budget,
) -> Work<Vec<R>> {
    let (zero, delta_conj) = (R::zero(), delta.conj());
    budget.row(lower.len() / 2, |j| {
        let low = lower.get(j + 1 + shift).unwrap_or(&zero);
        let high = j.checked_sub(shift).map_or(&zero, |k| &lower[k]);
        if delta_conj == *delta {
            R::cross(delta, &low.clone().plus(high), scale, &upper[j + 1])
        } else {
            R::cross(delta, low, scale, &upper[j + 1]).plus(&delta_conj.times(high))
        }
    })
}

pub fn whole_row<R: Ring>(mut half: Vec<R>, length: usize) -> Vec<R> {
    let rest: Vec<R> = half[..length / 2].iter().rev().map(Ring::conj).collect();
    half.extend(rest);
    half
}

/// A row as its form scales it: Tₘ = factor · entries.
struct Scaled<T> {
    entries: Vec<T>,
    /// Only its sign is kept unless the original form's table is wanted.
    factor: Rational,
}

impl<T: Scalar> Scaled<T> {
    fn sign(&self) -> i64 {
        if self.factor < 0 { -1 } else { 1 }
    }

    fn sum(&self) -> Integer {
        self.entries.iter().map(Scalar::re).sum()
    }

    /// Shows the row, and returns the sign of Tₘ(1).
    fn record(&self, form: Form, run: &mut Run) -> Work<i64> {
        let at_one = self.sign() * sign(&self.sum());
        run.row(|| {
            let m = self.entries.len() - 1;
            let cell = |c: &T| match form {
                Form::Original => {
                    let value = GaussianRational::from(c.to_gaussian());
                    print::complex(
                        &(value * GaussianRational::from(self.factor.clone())),
                        Style::Exact,
                    )
                }
                _ => print::scalar(c),
            };
            let letter = match form {
                Form::Original => 'T',
                Form::DivisionFree => 'F',
                Form::FractionFree => 'R',
            };
            Row::new(format!("{letter}{m}"), self.entries.iter().map(cell))
                .note(format!("T{m}(1): {}", sign_symbol(at_one)))
        })?;
        Ok(at_one)
    }
}

pub(super) fn table<T: Scalar>(p: Poly<T>, form: Form, run: &mut Run) -> Work<Poly<T>> {
    let p = run.deflate(p, 1)?;
    if p.degree() == 0 {
        return Ok(p);
    }
    if form != Form::Original {
        run.mention_clearing();
    }
    let at_one = p.value(&T::one());
    let d = if at_one.is_real() {
        p
    } else {
        run.remark(|| "D is multiplied by the conjugate of D(1), which makes D(1) real.".into());
        p.scaled(&at_one.conj())
    };
    run.remark(|| "Row m holds a multiple of Tm, constant term first. Each sign change of Tm(1) is a root outside.".into());

    let (upper, lower) = first_rows(d.coefficients());
    if T::REAL
        && form == Form::FractionFree
        && run.table.is_none()
        && d.degree() >= LEAST_DEGREE_FOR_RESIDUES
    {
        let [upper, lower] =
            [&upper, &lower].map(|row| row.iter().map(|c| c.re().clone()).collect::<Vec<_>>());
        if let Some((steps, signature)) = bistritz_residues::table([&upper, &lower], run.budget)? {
            run.stages.push(Stage::Bistritz { steps });
            run.tally.add(signature);
            return Ok(Poly::small(&[1]));
        }
    }
    let factor = Rational::from_integers(Integer::one(), run.denominator.clone());
    let mut upper = Scaled { entries: upper, factor: factor.clone() };
    let mut lower = Scaled { entries: lower, factor };
    let mut signs = vec![upper.record(form, run)?];
    let mut divisors = match form {
        Form::FractionFree => Divisors::starting_with(if T::REAL { &[2, 1] } else { &[1] }),
        _ => Divisors::by_content(),
    };
    let mut steps = Vec::new();
    while let Some(shift) = lower.entries.iter().position(|c| !c.is_zero()) {
        signs.push(lower.record(form, run)?);
        if lower.entries.len() == 1 {
            upper = lower;
            break;
        }
        if shift > 0 {
            run.remark(|| {
                format!("The pivot is zero, so the next row is built with the shift λ = {shift}.")
            });
            divisors = Divisors::by_content();
        }
        let (next, step) = next_row(&upper, &lower, shift, form, &mut divisors, run)?;
        steps.push(step);
        upper = std::mem::replace(&mut lower, next);
    }

    run.stages.push(Stage::Bistritz { steps });
    run.tally.add(signs.len() as i64 - 1 - 2 * variations(signs));
    let last = Poly::new(upper.entries).scaled(&T::small(if upper.factor < 0 { -1 } else { 1 }));
    let zeros = last.zeros_at_origin();
    Ok(last.over_power(zeros))
}

fn next_row<T: Scalar>(
    upper: &Scaled<T>,
    lower: &Scaled<T>,
    shift: usize,
    form: Form,
    divisors: &mut Divisors,
    run: &Run,
) -> Work<(Scaled<T>, BistritzStep<number::Number>)> {
    let (top, pivot) = (&upper.entries[0], &lower.entries[shift]);
    let (mut scale, mut delta) = if T::REAL {
        (pivot.clone(), top.clone())
    } else {
        (pivot.times(&pivot.conj()), top.times(&pivot.conj()))
    };
    if form == Form::Original {
        let common = T::from_integer(content([&scale, &delta]));
        (scale, delta) = (scale.over(&common), delta.over(&common));
    }
    if form == Form::DivisionFree && scale.bits() + delta.bits() > MAX_DIVISION_FREE_BITS {
        return Err(Stop::Limit(format!(
            "the division-free table passes its limit of {MAX_DIVISION_FREE_BITS} bits in an \
             entry, since its entries grow exponentially; use --method bistritz"
        )));
    }

    let half = half_row(&upper.entries, &lower.entries, &scale, &delta, shift, run.budget)?;
    let scale = scale.re();
    let divisor =
        if form == Form::DivisionFree { Integer::one() } else { divisors.next_for(&half) };
    divisors.queue(scale.clone());
    let by = T::from_integer(divisor.clone());
    let half = run.budget.row(half.len(), |j| half[j].clone().over(&by))?;

    let factor = if form == Form::Original && run.table.is_some() {
        &upper.factor * Rational::from_integers_ref(&divisor, scale)
    } else {
        Rational::from(upper.sign() * sign(&divisor) * sign(scale))
    };
    // The certificate's rows are positive multiples of the Tₘ.
    let delta = delta.times(&T::small(upper.sign() * lower.sign() * sign(scale)));
    let step = BistritzStep {
        scale: abs(scale).into(),
        delta: number::complex(&delta),
        shift,
        divisor: abs(&divisor).into(),
    };
    Ok((Scaled { entries: whole_row(half, lower.entries.len() - 1), factor }, step))
}
