//! The user's frequencies, and their places on the imaginary axis. In discrete time the place is the
//! tangent of half the angle.

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::conversion::traits::FromSciString;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use super::near::{self, bits_for};
use crate::algebra::dense::Poly;
use crate::algebra::list;
use crate::algebra::print::rounded;
use crate::algebra::real::Root;
use crate::algebra::ring::{Ring, fraction};
use crate::certificate;
use crate::input::read_numbers;
use crate::model::budget::{Budget, Work};
use crate::model::error::Error;
use crate::model::loops::Frequency;
use crate::model::number::Number;
use crate::model::options::{Numbers, Options};
use crate::model::real::{Digits, Real};

/// A frequency within 2^-this of the Nyquist frequency stands for it, since nobody can type π.
const NYQUIST_BITS: u64 = 36;

/// A place on the axis. `None` is infinity.
pub type Place = Option<Rational>;

pub struct Axis {
    /// In discrete time. It is 1 if none is given.
    pub period: Option<Rational>,
    pub digits: Digits,
}

/// A list of real numbers, none negative.
pub fn sizes(flag: &str, text: &str, numbers: Numbers) -> Result<Vec<Place>, Error> {
    let values = read_numbers(flag, text, numbers)?;
    if values.iter().flatten().any(|value| value.imaginary != 0 || value.real < 0) {
        return Err(Error::input(format!("{flag} takes real numbers that are not negative")));
    }
    Ok(values.into_iter().map(|value| value.map(|value| value.real)).collect())
}

pub fn positive(flag: &str, text: &str, numbers: Numbers) -> Result<Rational, Error> {
    match &sizes(flag, text, numbers)?[..] {
        [Some(value)] if *value > 0 => Ok(value.clone()),
        _ => Err(Error::input(format!("{flag} takes one positive number"))),
    }
}

/// The ends of `--band`, as the user gave them.
pub fn band(options: &Options) -> Result<Option<[Place; 2]>, Error> {
    let Some(text) = &options.band else { return Ok(None) };
    match <[Place; 2]>::try_from(sizes("--band", &text.replacen("..", ",", 1), options.numbers)?) {
        Ok([Some(low), high]) if high.as_ref().is_none_or(|high| low < *high) => {
            Ok(Some([Some(low), high]))
        }
        _ => Err(Error::input("--band takes a lower and a higher frequency")
            .help("write --band \"[0.1, 10]\", or --band \"[1, inf]\"")),
    }
}

impl Axis {
    fn bits(&self) -> u64 {
        bits_for(self.digits.algebraic)
    }

    pub fn nyquist(&self) -> Place {
        self.period.as_ref().map(|period| near::pi(self.bits() + 32) / period)
    }

    /// The tangent is irrational, so a rational one beside it stands in: above it for `side` 1, and below for -1.
    pub fn place(&self, frequency: &Place, side: i8) -> Result<Place, Error> {
        let (Some(frequency), Some(period), Some(nyquist)) =
            (frequency, &self.period, self.nyquist())
        else {
            return Ok(frequency.clone());
        };
        if (frequency - &nyquist).abs() <= &nyquist >> NYQUIST_BITS {
            return Ok(None);
        }
        if *frequency > nyquist {
            return Err(Error::input(format!(
                "the frequency {} is above the Nyquist frequency, which is about {}",
                rounded(frequency, 9),
                rounded(&nyquist, 9)
            ))
            .help("write `nyquist` for that one, or give the sampling period with --dt"));
        }
        Ok(Some(near::beside(
            &near::tangent(&((frequency * period) >> 1u32), self.bits() + 32),
            side,
            self.bits(),
        )))
    }

    /// The user's frequency at a place, to many bits.
    pub fn near(&self, place: &Place) -> Place {
        match (place, &self.period) {
            (Some(tangent), Some(period)) => {
                Some((near::angle(&1.into(), tangent, self.bits() + 32) << 1u32) / period)
            }
            (_, Some(_)) => self.nyquist(),
            _ => place.clone(),
        }
    }

    pub fn shown(&self, place: &Place) -> Option<Real> {
        self.near(place).map(|value| {
            if self.period.is_some() {
                near::enclosed(&value, self.digits.enclosure)
            } else {
                near::exactly(value, self.digits)
            }
        })
    }

    /// The frequency at a simplified x = ω².
    pub fn at_square(&self, square: Option<Root>, budget: &Budget) -> Work<Option<Real>> {
        let Some(mut square) = square else { return Ok(self.shown(&None)) };
        if self.period.is_none() {
            return near::square_root(square, self.digits, budget).map(Some);
        }
        square.refine_to_relative_width(&near::tiny(self.bits() + 32), budget)?;
        Ok(self.shown(&Some(near::root(&square.lower, RoundingMode::Nearest, self.bits() + 32))))
    }

    pub fn frequency(&self, asked: &Place) -> Result<Frequency, Error> {
        let on_line = self.place(asked, 1)?;
        Ok(Frequency { shown: self.shown(&on_line), on_line })
    }

    /// Both ends, and short decimals between them: in equal ratios, or from 0 in equal steps.
    pub fn grid(&self, [low, high]: &[Place; 2], count: usize) -> Result<Vec<Place>, Error> {
        let (Some(from), Some(to)) = (low, high.clone().or(self.nyquist())) else {
            return Err(Error::input("an endless band has no grid of frequencies")
                .help("give the band an upper end, or add frequencies with --at"));
        };
        let (steps, logarithm) = (count.saturating_sub(1).max(1), |value: &Rational| {
            value.approx_log() / std::f64::consts::LN_10
        });
        let inner = |k: usize| {
            let power =
                || logarithm(from) + (logarithm(&to) - logarithm(from)) * k as f64 / steps as f64;
            let by_ratio = || {
                Rational::from_sci_string(&format!(
                    "{:.3}e{}",
                    10f64.powf(power() - power().floor()),
                    power().floor()
                ))
            };
            let by_step = from + (&to - from) * Rational::from_unsigneds(k, steps);
            if *from > 0 && to > from * Rational::from(2) {
                by_ratio()
            } else {
                Rational::from_sci_string(&rounded(&by_step, 9))
            }
        };
        let mut inner: Vec<Place> =
            (1..steps).filter_map(inner).filter(|own| from < own && *own < to).map(Some).collect();
        inner.dedup();
        Ok([vec![low.clone()], inner, vec![high.clone()]]
            .concat()
            .into_iter()
            .take(count)
            .collect())
    }
}

/// Two places, each as a numerator and a denominator that may be 0.
#[derive(Clone)]
pub struct Band([(Integer, Integer); 2]);

impl Band {
    pub fn new(ends: [&Place; 2]) -> Self {
        Self(ends.map(|end| end.as_ref().map_or((Integer::one(), Integer::zero()), fraction)))
    }

    pub fn whole() -> Self {
        Self::new([&Some(0.into()), &None])
    }

    pub fn is_point(&self) -> bool {
        self.0[0] == self.0[1]
    }

    fn is_whole(&self) -> bool {
        self.0 == Self::whole().0
    }

    pub fn ends(&self) -> [certificate::Frequency<Number>; 2] {
        self.0.clone().map(|(p, q)| [p.into(), q.into()])
    }

    /// The band of x = ω².
    pub fn squared(&self) -> Self {
        Self(self.0.clone().map(|(p, q)| (&p * &p, &q * &q)))
    }

    /// The form in a variable that runs over [0, ∞] on the band, or its one value at a point.
    pub fn restrict<R: Ring>(&self, form: Vec<R>, budget: &Budget) -> Work<Vec<R>> {
        let ([(p, q), (r, t)], length) = (self.0.clone(), if self.is_point() { 1 } else { 2 });
        if self.is_whole() {
            return Ok(form);
        }
        list::composed(
            &form,
            &[p, r].map(R::from_integer)[..length],
            &[q, t].map(R::from_integer)[..length],
            budget,
        )
    }

    /// The place at a simplified value of that variable.
    pub fn lift(&self, variable: Option<Root>, budget: &Budget) -> Work<Option<Root>> {
        let [(p, q), (r, t)] = self.0.clone();
        match variable.filter(|_| !self.is_point()) {
            Some(mut root) if !self.is_whole() => {
                root.ratio(&Poly::new(vec![p, r]), &Poly::new(vec![q, t]), budget).map(Some)
            }
            Some(root) => Ok(Some(root)),
            None => Ok((t != 0).then(|| Root::rational(Rational::from_integers(r, t)))),
        }
    }
}
