//! The commands that take both polynomials and systems with fractional orders or delays. Each reads
//! its input as a polynomial first.

use crate::input::{Input, read_quasi};
use crate::model::answer::{Answer, Kind};
use crate::model::error::Error;
use crate::model::options::{Options, Quotient};
use crate::model::quasi::Subject;
use crate::results::{Either, Map, Margins, Peak, Radius, Range};
use crate::{frequency, parametric, quasi, robust};

/// What a command makes of a quotient, and near which value it takes a free parameter to be.
pub(crate) type Reading = (Option<Quotient>, i8);

pub(crate) fn either<A, B>(
    input: Input,
    options: &Options,
    (quotient, free): Reading,
    polynomial: impl FnOnce(Input, &Options) -> Result<A, Error>,
    other: impl FnOnce(Subject, &Options) -> Result<B, Error>,
) -> Result<Either<A, B>, Error> {
    let text = input.text_again();
    match (polynomial(input, options), text) {
        (Err(refusal), Some(text)) if refusal.is_transcendental() => {
            let subject =
                read_quasi(text, &Options { quotient, ..options.clone() }, free, refusal)?;
            other(subject, options).map(|own| Either::Quasi(own.into()))
        }
        (result, _) => result.map(|own| Either::Exact(own.into())),
    }
}

/// Counts the roots of a polynomial, the poles of a transfer function, a cascade or a closed loop,
/// or the eigenvalues of a matrix, inside, on and outside the boundary of a region. With several
/// variables, decides whether there is a zero in the forbidden set. With intervals in
/// [`Options::bind`], a `hull(...)` or [`Options::rounded`], decides whether every member is stable.
///
/// With `s^0.5` or `exp(-L*s)` in it, counts the roots on the principal branch.
///
/// ```
/// use stabcert::{Options, Verdict, check};
///
/// let answer = check("feedback(6/(s*(s+1)*(s+2)))", &Options::new())?;
/// assert_eq!(answer.verdict(), Verdict::Marginal);
/// assert_eq!(answer.roots().map(|roots| roots.boundary), Some(2));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, or passes a stated limit. Running out of time is not an error: the
/// verdict is then [`Undecided`](crate::Verdict::Undecided).
pub fn check<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Answer, Error> {
    Ok(match either(input.into(), options, (None, 1), crate::check::check, quasi::check)? {
        Either::Exact(answer) => *answer,
        Either::Quasi(answer) => Answer(Kind::Quasi(answer)),
    })
}

/// Finds every value of one parameter for which a system is stable.
///
/// The parameter is [`Options::parameter`], or the only one without a value. An interval for it in
/// [`Options::bind`] limits the answer to that interval. Intervals for the others, or a hull, ask
/// for the values at which every member is stable.
///
/// With fractional orders or delays, the ends are enclosures unless they are rational.
///
/// ```
/// let range = stabcert::range("feedback(K/(s*(s+1)*(s+2)))", &stabcert::Options::new())?;
/// let upper_end = range.intervals()[0].to.as_ref();
/// assert_eq!(upper_end.and_then(|end| end.exact()).as_deref(), Some("6"));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn range<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Range, Error> {
    either(input.into(), options, (None, 1), parametric::range, quasi::range).map(Range)
}

/// Cuts the plane of two parameters into cells, and counts the roots in each.
///
/// The parameters are those of [`Options::parameter`], or the two without a value, in alphabetical
/// order. Intervals for them in [`Options::bind`] set the window of the plot.
///
/// With fractional orders or delays, it paves the intervals of the two with boxes, down to [`Options::resolution`].
///
/// ```
/// let map = stabcert::map("z^2 + a*z + b", &stabcert::Options::new())?;
/// assert!(map.to_svg()?.contains("stable"));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn map<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Map, Error> {
    either(input.into(), options, (None, 1), parametric::map, quasi::map).map(Map)
}

/// Finds the least perturbation of the parameters that leaves a system not stable, or of its
/// coefficients if it has no parameter.
///
/// A free parameter moves about 0, and one with an interval in [`Options::bind`] about its middle, in
/// units of half its width. [`Options::norm`], [`Options::weights`], [`Options::gauge`] and
/// [`Options::cone`] set how a perturbation is measured.
///
/// With fractional orders or delays, the radius is an enclosure in the inf-norm.
///
/// ```
/// let options = stabcert::Options::new().region(stabcert::Region::Outside);
/// let radius = stabcert::radius("z^2 - 5z + 6", &options)?;
/// assert_eq!(radius.value().and_then(|value| value.exact()).as_deref(), Some("2/3"));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn radius<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Radius, Error> {
    either(input.into(), options, (None, 0), robust::radius::radius, quasi::radius).map(Radius)
}

/// Finds every crossover of an open loop, its margins and its stable gains.
///
/// With intervals in [`Options::bind`], or a hull, it finds the worst margins of the family.
/// [`Options::dt`] sets the sampling period.
///
/// The loop may have fractional orders and delays.
///
/// ```
/// let margins = stabcert::margins("1/(z - 1)", &stabcert::Options::new().dt("1"))?;
/// let at_nyquist = &margins.phase_crossovers().unwrap_or_default()[0];
/// assert_eq!(at_nyquist.margin.exact().as_deref(), Some("2"));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn margins<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Margins, Error> {
    either(input.into(), options, (Some(Quotient::OpenLoop), 1), frequency::margins, quasi::margins)
        .map(Margins)
}

/// Finds the H-infinity norm of a transfer function, or the greatest one of an affine family.
///
/// [`Options::band`] limits the frequencies, and [`Options::below`] asks about a bound.
///
/// With fractional orders or delays, the norm is an enclosure.
///
/// ```
/// let peak = stabcert::norm("(3s + 1)/(s + 1)", &stabcert::Options::new().below("3"))?;
/// assert_eq!(peak.value().and_then(|value| value.exact()).as_deref(), Some("3"));
/// assert_eq!(peak.holds(), Some(false));
/// # Ok::<(), stabcert::Error>(())
/// ```
///
/// # Errors
/// The input cannot be read, a limit is passed, or the time runs out.
pub fn norm<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Peak, Error> {
    either(input.into(), options, (Some(Quotient::ClosedLoop), 1), frequency::norm, quasi::norm)
        .map(Peak)
}
