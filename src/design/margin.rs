//! A quick estimate of a stability radius, for the searches to climb.
//!
//! Let u + iv hold the values of -Pₖ/P₀ at a frequency, and h be the support function of the unit set.
//! A member has a root there from the size 1/min h(u + αv) on, over real α (Qiu and Davison). One α
//! must serve both ends of a cell of frequencies, which catches those where v is zero.

use num_complex::Complex64;

use super::floats::{on_axis, roots};

/// The changes of size 1, as combinations of some directions.
#[derive(Clone)]
pub enum Gauge {
    /// The sum of the hulls of consecutive directions, which come in blocks of these sizes.
    Hulls(Vec<usize>),
    /// The unit balls of the inf-norm, the 1-norm and the 2-norm.
    Cube,
    Cross,
    Ball,
}

/// A family about its centre.
#[derive(Clone)]
pub struct Spread<T> {
    pub centre: T,
    pub directions: Vec<T>,
    pub gauge: Gauge,
}

impl<T> Spread<T> {
    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Spread<U> {
        Spread {
            centre: change(&self.centre),
            directions: self.directions.iter().map(change).collect(),
            gauge: self.gauge.clone(),
        }
    }

    pub fn try_map<U, E>(&self, change: impl Fn(&T) -> Result<U, E>) -> Result<Spread<U>, E> {
        Ok(Spread {
            centre: change(&self.centre)?,
            directions: self.directions.iter().map(change).collect::<Result<_, _>>()?,
            gauge: self.gauge.clone(),
        })
    }
}

impl Gauge {
    /// The greatest value over the unit set of a functional with these values on the directions.
    pub fn support(&self, mut values: impl Iterator<Item = f64>) -> f64 {
        match self {
            Self::Hulls(sizes) => {
                sizes.iter().map(|&size| values.by_ref().take(size).fold(0.0, f64::max)).sum()
            }
            Self::Cube => values.map(f64::abs).sum(),
            Self::Cross => values.map(f64::abs).fold(0.0, f64::max),
            Self::Ball => values.map(|x| x * x).sum::<f64>().sqrt(),
        }
    }
}

/// How a search values a stable family.
#[derive(Clone, Copy)]
pub enum Taste {
    /// Its radius, times the quality of its centre to this power.
    Radius(f64),
    /// Below 1 while the radius is, and then rising with the room beyond 1 and with the quality.
    Room,
}

/// More room than this share of the set's width counts for nothing.
const MOST_ROOM: f64 = 0.5;

/// The score of `Taste::Room` for the product of the room and the root of the quality.
pub fn of_merit(merit: f64) -> f64 {
    (2.0 + merit.ln() / 100.0).max(1.0)
}

impl Taste {
    /// A greater radius counts as this one.
    pub fn cap(self) -> f64 {
        if matches!(self, Self::Room) { 1.0 + MOST_ROOM } else { 1e9 }
    }

    /// The quality is at most `manners`, and is that if the roots are well damped and neither slow nor fast.
    pub fn score(self, radius: f64, roots: &[Complex64], manners: f64) -> f64 {
        let quality = (manners
            * roots.iter().map(|z| -2.0 * z.re / (1.0 + z.norm_sqr())).fold(1.0, f64::min))
        .max(1e-300);
        match (self, radius.min(self.cap())) {
            (Self::Radius(caution), radius) => radius * quality.powf(caution),
            (_, radius) if radius > 1.0 => of_merit((radius - 1.0) * quality.sqrt()),
            (_, radius) => 1.0 - (1.0 - (-radius).ln_1p() * quality.powf(0.01)).recip(),
        }
    }
}

/// From 0 to infinity, and dense near these roots.
pub fn frequencies(roots: &[Complex64]) -> Vec<f64> {
    let sizes = || roots.iter().map(|z| z.norm().ln().clamp(-40.0, 40.0));
    let (low, high) = (sizes().fold(0.0, f64::min) - 2.5, sizes().fold(0.0, f64::max) + 2.5);
    let count = (4.0 * (high - low)) as u32;
    let mut all: Vec<f64> =
        (0..=count).map(|k| (low + f64::from(k) / 4.0).exp()).chain([0.0, f64::INFINITY]).collect();
    for z in roots.iter().filter(|z| z.im > 2.0 * z.re.abs()) {
        let offsets = std::iter::successors(Some(z.re.abs().max(1e-9 * z.im) / 2.0), |offset| {
            Some(2.0 * offset)
        })
        .take_while(|offset| *offset < z.im / 4.0);
        all.extend(offsets.flat_map(|offset| [z.im - offset, z.im + offset]).chain([z.im]));
    }
    all.sort_by(f64::total_cmp);
    all
}

/// The least value of a function with one valley, by golden sections.
pub fn least([mut low, mut high]: [f64; 2], steps: usize, function: impl Fn(f64) -> f64) -> f64 {
    const SHARE: f64 = 0.381_966_011_250_105;
    let mut inner = low + SHARE * (high - low);
    let mut best = function(inner);
    for _ in 0..steps {
        let other = inner + SHARE * (high - inner);
        let own = function(other);
        if own < best {
            (low, inner, best) = (inner, other, own);
        } else {
            (low, high) = (other, low);
        }
    }
    best
}

/// That refine the worst cells.
const MOST_STEPS: usize = 100;

struct Cell {
    /// Indices of samples.
    ends: [usize; 2],
    bound: f64,
    /// The α of least squares has been improved on.
    is_tight: bool,
}

impl Spread<Vec<f64>> {
    fn bound(&self, ends: [&[Complex64]; 2], is_tight: bool) -> f64 {
        let sum =
            |term: fn(&Complex64) -> f64| ends.iter().copied().flatten().map(term).sum::<f64>();
        let (along, across) = (sum(|w| w.re * w.re), sum(|w| w.im * w.im).max(1e-300));
        let at = |alpha: f64| {
            ends.iter()
                .map(|values| self.gauge.support(values.iter().map(|w| w.re + alpha * w.im)))
                .fold(0.0, f64::max)
        };
        let guess = -sum(|w| w.re * w.im) / across;
        if !is_tight {
            return at(guess);
        }
        at(guess).min(least([-1.55, 1.55], 22, |angle| {
            at(guess + (along / across).sqrt() * angle.tan())
        }))
    }

    fn radius(&self, roots: &[Complex64], taste: Taste) -> f64 {
        let sample = |omega: f64| {
            let factor = -on_axis(&self.centre, omega).finv();
            (omega, self.directions.iter().map(|p| on_axis(p, omega) * factor).collect::<Vec<_>>())
        };
        let cell = |samples: &[(f64, Vec<Complex64>)], ends: [usize; 2], is_tight: bool| Cell {
            ends,
            bound: self.bound(ends.map(|k| &samples[k].1[..]), is_tight),
            is_tight,
        };
        let mut samples: Vec<_> = frequencies(roots).into_iter().map(sample).collect();
        let mut cells: Vec<Cell> =
            (1..samples.len()).map(|k| cell(&samples, [k - 1, k], false)).collect();
        for step in 0.. {
            let worst = (0..cells.len())
                .max_by(|&a, &b| cells[a].bound.total_cmp(&cells[b].bound))
                .unwrap_or(0);
            let Cell { ends, bound, is_tight } = cells[worst];
            let [low, high] = ends.map(|k| samples[k].0);
            let is_narrow = high < low * (1.0 + 1e-5) || high < 1e-9 || low > 1e9;
            if bound * taste.cap() <= 1.0
                || is_tight && (is_narrow || step > MOST_STEPS)
                || !bound.is_finite()
            {
                return bound.recip();
            }
            if is_tight {
                samples.push(sample(
                    (low * high)
                        .sqrt()
                        .max(if low == 0.0 { high / 4.0 } else { 0.0 })
                        .min(if high.is_infinite() { 4.0 * low } else { high }),
                ));
                cells[worst] = cell(&samples, [ends[0], samples.len() - 1], false);
                cells.push(cell(&samples, [samples.len() - 1, ends[1]], false));
            } else {
                cells[worst] = cell(&samples, ends, true);
            }
        }
        0.0
    }

    /// Negative if the centre is not stable, and then higher the nearer it comes.
    pub fn score(&self, taste: Taste, manners: f64) -> f64 {
        let Some(roots) = roots(&self.centre) else { return f64::NEG_INFINITY };
        let unstable = roots.iter().filter(|z| z.re >= 0.0);
        match unstable.map(|z| z.re / z.norm() + 0.01 * z.re.ln_1p() + 0.01).sum::<f64>() {
            0.0 if self.directions.is_empty() => taste.score(taste.cap(), &roots, manners),
            0.0 => taste.score(self.radius(&roots, taste), &roots, manners),
            excess => -excess,
        }
    }
}
