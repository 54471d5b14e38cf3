//! The choices that a caller makes.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::answer::Verdict;
use super::budget::Status;
pub use super::choices::{Format, Goal, Method, Norm, Numbers, Order, Rounding, Structure};
use super::limits::DEFAULT_TIMEOUT;
pub use super::region::Region;

/// Which function `feedback(L)` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotient {
    OpenLoop,
    ClosedLoop,
}

/// How to read a problem and how to answer it. Each method sets the flag of the same name.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) region: Option<Region>,
    pub(crate) method: Method,
    pub(crate) numbers: Numbers,
    pub(crate) order: Option<Order>,
    pub(crate) format: Option<Format>,
    pub(crate) post_shift: Option<u32>,
    pub(crate) select: Option<String>,
    pub(crate) zeros: bool,
    pub(crate) margin: bool,
    pub(crate) roots: bool,
    pub(crate) bits: RangeInclusive<u32>,
    pub(crate) rounding: Option<Rounding>,
    pub(crate) structure: Option<Structure>,
    pub(crate) rounded: bool,
    pub(crate) norm: Option<Norm>,
    pub(crate) weights: Option<String>,
    pub(crate) gauge: Option<String>,
    pub(crate) cone: Option<String>,
    pub(crate) period: Option<String>,
    pub(crate) below: Option<String>,
    pub(crate) band: Option<String>,
    pub(crate) frequencies: Vec<String>,
    pub(crate) contains: Vec<String>,
    pub(crate) points: Option<u32>,
    pub(crate) resolution: Option<u32>,
    pub(crate) degree: Option<u32>,
    pub(crate) template: Option<String>,
    pub(crate) start: Vec<String>,
    pub(crate) maximize_radius: bool,
    pub(crate) common_part: bool,
    pub(crate) radius: Option<String>,
    /// The peak, tracking and actuator limits.
    pub(crate) limits: [Vec<String>; 3],
    pub(crate) compensator: Option<String>,
    pub(crate) cascade: bool,
    /// Set by the commands that want a transfer function, and not only its poles.
    pub(crate) quotient: Option<Quotient>,
    pub(crate) status: Status,
    pub(crate) variable: Option<String>,
    pub(crate) bindings: Vec<String>,
    pub(crate) parameters: Vec<String>,
    pub(crate) digits: Option<u32>,
    pub(crate) allow_marginal: bool,
    pub(crate) table: bool,
    pub(crate) timeout: Option<Duration>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            region: None,
            method: Method::default(),
            numbers: Numbers::default(),
            order: None,
            format: None,
            post_shift: None,
            select: None,
            zeros: false,
            margin: false,
            roots: false,
            bits: 1..=32,
            rounding: None,
            structure: None,
            rounded: false,
            norm: None,
            weights: None,
            gauge: None,
            cone: None,
            period: None,
            below: None,
            band: None,
            frequencies: Vec::new(),
            contains: Vec::new(),
            points: None,
            resolution: None,
            degree: None,
            template: None,
            start: Vec::new(),
            maximize_radius: false,
            common_part: false,
            radius: None,
            limits: Default::default(),
            compensator: None,
            cascade: false,
            quotient: None,
            status: Status::default(),
            variable: None,
            bindings: Vec::new(),
            parameters: Vec::new(),
            digits: None,
            allow_marginal: false,
            table: false,
            timeout: Some(DEFAULT_TIMEOUT),
        }
    }
}

impl Options {
    /// The defaults of the command line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the region. Without it the variable decides: `s` is Hurwitz and `z` is Schur.
    pub fn region(self, region: Region) -> Self {
        Self { region: Some(region), ..self }
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets how the literals of a text are read. Numeric slices are always taken as they are.
    pub fn numbers(self, numbers: Numbers) -> Self {
        Self { numbers, ..self }
    }

    /// Sets the order of a coefficient list.
    pub fn order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Sets the layout of the input.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the `postShift` of a CMSIS cascade in fixed point.
    pub fn post_shift(self, post_shift: u32) -> Self {
        Self { post_shift: Some(post_shift), ..self }
    }

    /// Chooses one array of a file by its name, or a numerator and a denominator as in `"b,a"`.
    pub fn select(self, names: impl Into<String>) -> Self {
        Self { select: Some(names.into()), ..self }
    }

    /// Tests the zeros of a transfer function and not its poles, which is the test for minimum phase.
    pub fn zeros(self, zeros: bool) -> Self {
        Self { zeros, ..self }
    }

    /// Encloses the spectral radius or abscissa, for [`Answer::extent`](crate::Answer::extent).
    pub fn margin(self, margin: bool) -> Self {
        Self { margin, ..self }
    }

    /// Encloses each root in a disc, for [`Answer::discs`](crate::Answer::discs).
    pub fn roots(self, roots: bool) -> Self {
        Self { roots, ..self }
    }

    /// Sets the fraction lengths that [`quantize`](crate::quantize) lists: 1 to 32 by default.
    pub fn bits(self, bits: RangeInclusive<u32>) -> Self {
        Self { bits, ..self }
    }

    /// Sets how [`quantize`](crate::quantize) rounds.
    pub fn rounding(self, rounding: Rounding) -> Self {
        Self { rounding: Some(rounding), ..self }
    }

    /// Sets what [`quantize`](crate::quantize) rounds: by default the coefficients as given.
    pub fn structure(self, structure: Structure) -> Self {
        Self { structure: Some(structure), ..self }
    }

    /// Takes each printed number as uncertain by half a unit in its last place.
    pub fn rounded(self, rounded: bool) -> Self {
        Self { rounded, ..self }
    }

    /// Sets the norm of [`radius`](crate::radius).
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm: Some(norm), ..self }
    }

    /// Sets the unit of each parameter's change, as in `"[1, 0.1, 0]"`. A weight of 0 fixes it.
    pub fn weights(self, weights: impl Into<String>) -> Self {
        Self { weights: Some(weights.into()), ..self }
    }

    /// Measures by a polytope in place of a norm. Its vertices are rows, as in `"[1, 0; 0, 1; -1, -1]"`.
    pub fn gauge(self, vertices: impl Into<String>) -> Self {
        Self { gauge: Some(vertices.into()), ..self }
    }

    /// Allows only the perturbations in the cone of these rows, and measures their Euclidean length.
    pub fn cone(self, directions: impl Into<String>) -> Self {
        Self { cone: Some(directions.into()), ..self }
    }

    /// Sets the sampling period in seconds, as in `"0.05"`. Without it a discrete frequency is an angle.
    pub fn dt(self, period: impl Into<String>) -> Self {
        Self { period: Some(period.into()), ..self }
    }

    /// Asks whether the [`norm`](crate::norm()) is below this bound.
    pub fn below(self, bound: impl Into<String>) -> Self {
        Self { below: Some(bound.into()), ..self }
    }

    /// Sets a band of frequencies, as in `"[0.1, 10]"` or `"[1, inf]"`.
    pub fn band(self, band: impl Into<String>) -> Self {
        Self { band: Some(band.into()), ..self }
    }

    /// Adds a frequency, or a list of them, for [`response`](crate::response).
    pub fn at(mut self, frequencies: impl Into<String>) -> Self {
        self.frequencies.push(frequencies.into());
        self
    }

    /// Asks whether this complex number is in each value set.
    pub fn contains(mut self, point: impl Into<String>) -> Self {
        self.contains.push(point.into());
        self
    }

    /// Sets how many frequencies of the band [`response`](crate::response) takes: 11 by default.
    pub fn points(self, count: u32) -> Self {
        Self { points: Some(count), ..self }
    }

    /// Sets how many of the smallest boxes of a paved [`map`](crate::map) span each side: 64 by default.
    pub fn resolution(self, count: u32) -> Self {
        Self { resolution: Some(count), ..self }
    }

    /// Sets the highest degree of a controller.
    pub fn degree(self, degree: u32) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Fixes the structure of a controller, as in `"kp + ki/s"`. Its names are tuned.
    pub fn template(self, controller: impl Into<String>) -> Self {
        Self { template: Some(controller.into()), ..self }
    }

    /// Adds the value that one of those names starts from, as in `"kp=1"`.
    pub fn start(mut self, value: impl Into<String>) -> Self {
        self.start.push(value.into());
        self
    }

    /// Seeks the controller with the greatest stability radius, by default in the 2-norm.
    pub fn maximize_radius(self, maximize_radius: bool) -> Self {
        Self { maximize_radius, ..self }
    }

    /// Seeks a controller only by Fonte's method of a common even or odd part, and only at its full degree.
    pub fn common_part(self, common_part: bool) -> Self {
        Self { common_part, ..self }
    }

    /// Sets the radius of the ball that a filter must serve.
    pub fn radius(self, radius: impl Into<String>) -> Self {
        Self { radius: Some(radius.into()), ..self }
    }

    /// Adds limits on the closed loop's gain: one for all frequencies, or one for each.
    pub fn peak(mut self, limit: impl Into<String>) -> Self {
        self.limits[0].push(limit.into());
        self
    }

    /// Adds limits on the ratio between two members' gains.
    pub fn tracking(mut self, limit: impl Into<String>) -> Self {
        self.limits[1].push(limit.into());
        self
    }

    /// Adds limits on the size of the compensator times the plant's numerator.
    pub fn actuator(mut self, limit: impl Into<String>) -> Self {
        self.limits[2].push(limit.into());
        self
    }

    /// Gives a compensator to test against QFT bounds.
    pub fn compensator(self, compensator: impl Into<String>) -> Self {
        Self { compensator: Some(compensator.into()), ..self }
    }

    /// Puts that compensator in the forward path, and not in the feedback path.
    pub fn cascade(self, cascade: bool) -> Self {
        Self { cascade, ..self }
    }

    /// Abandoned together with the other.
    pub(crate) fn following(self, other: &Self) -> Self {
        Self { status: other.status.clone(), ..self }
    }

    /// Whether the verdict counts as stable.
    pub(crate) fn accepts(&self, verdict: Verdict) -> bool {
        verdict == Verdict::Stable || verdict == Verdict::Marginal && self.allow_marginal
    }

    /// Whether `--where` or `--param` names it.
    pub(crate) fn names_parameter(&self, name: &str) -> bool {
        let bound = self.bindings.iter().filter_map(|binding| binding.split('=').next());
        bound.chain(self.parameters.iter().map(String::as_str)).any(|own| own.trim() == name)
    }

    /// Names the variable (`--var`).
    pub fn variable(self, name: impl Into<String>) -> Self {
        Self { variable: Some(name.into()), ..self }
    }

    /// Adds one `--param`, for [`range`](crate::range) or [`map`](crate::map).
    pub fn parameter(mut self, name: impl Into<String>) -> Self {
        self.parameters.push(name.into());
        self
    }

    /// Sets the significant digits of real numbers: by default 15, and 12 for angles.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits: Some(digits), ..self }
    }

    /// Adds one `--where`, such as `"a=3/2"` or `"K=[0,10]"`.
    pub fn bind(mut self, binding: impl Into<String>) -> Self {
        self.bindings.push(binding.into());
        self
    }

    /// Lets a marginal system count as stable.
    pub fn allow_marginal(self, allow_marginal: bool) -> Self {
        Self { allow_marginal, ..self }
    }

    /// Keeps the method's table in the answer.
    pub fn table(self, table: bool) -> Self {
        Self { table, ..self }
    }

    /// Sets the time after which the verdict is undecided: 300 seconds by default, `None` for ever.
    pub fn timeout(self, timeout: Option<Duration>) -> Self {
        Self { timeout, ..self }
    }
}
