//! `design pi`: the seven rules in Table 1 of Baab, Latchman and Crisalle, "Robustness of Classical
//! Tuning Correlations for Proportional-Integral Controllers", ranked by their parametric margins.

use malachite::Rational;
use rayon::prelude::*;

use super::certificate;
use super::frame::{exact, short};
use crate::algebra::print::{float, rounded};
use crate::certificate::{Brief, Solution};
use crate::input::{Input, read_quasi};
use crate::model::budget::Budget;
use crate::model::design::{Design, Finding, Tuning};
use crate::model::error::Error;
use crate::model::number::Number;
use crate::model::options::{Options, Quotient, Region};
use crate::model::quasi::Subject;
use crate::quasi;

/// Rounding the gains then moves a margin by less than its fifth digit.
const GAIN_DIGITS: u64 = 7;

/// For r = θ/τ: the gain K·Kc, and τ/τI.
type Rule = fn(f64) -> [f64; 2];

const RULES: [(&str, Rule); 7] = [
    ("Ziegler-Nichols", |r| [0.9 / r, 0.3 / r]),
    ("Cohen-Coon", |r| [1.0 / 12.0 + 0.9 / r, (20.0 + 9.0 / r) / (30.0 + 3.0 * r)]),
    ("IAE servo", |r| [0.758 * r.powf(-0.861), 1.02 - 0.323 * r]),
    ("ITAE servo", |r| [0.586 * r.powf(-0.916), 1.03 - 0.165 * r]),
    ("ISE regulator", |r| [1.305 * r.powf(-0.960), 0.492 * r.powf(-0.739)]),
    ("IAE regulator", |r| [0.984 * r.powf(-0.986), 0.608 * r.powf(-0.707)]),
    ("ITAE regulator", |r| [0.859 * r.powf(-0.977), 0.674 * r.powf(-0.680)]),
];

fn transfer(input: Input, options: &Options, quotient: Option<Quotient>) -> Result<Subject, Error> {
    read_quasi(
        input,
        &Options { quotient, ..options.clone() },
        0,
        Error::input("the plant must be one expression in s"),
    )
}

/// The plant, and its K, τ and θ.
pub fn read(input: Input, options: &Options) -> Result<(Subject, [Rational; 3]), Error> {
    let subject = transfer(input, options, Some(Quotient::ClosedLoop))?;
    if let Some(name) = subject.parameters.first() {
        return Err(Error::input(format!(
            "the rules tune one plant, so `{name}` needs a single value"
        ))
        .help(format!(
            "write --where {name}=1; the parametric margin then tells how far the plant may change"
        )));
    }
    let [top, bottom] = [&subject.numerator, &subject.denominator].map(|side| {
        side.numbers()
            .map(|(shape, c)| (&shape.order[0], &shape.delay[0], &c.real))
            .collect::<Vec<_>>()
    });
    let plant = match (&top[..], &bottom[..]) {
        ([(order, delay, gain)], [(low, early, one), (high, late, lag)])
            if [order, low, early, late].iter().all(|own| ***own == 0) && **high == 1 =>
        {
            Some([*gain / *one, *lag / *one, (*delay).clone()])
        }
        _ => None,
    };
    let is_plain = subject.numerator.is_real()
        && subject.denominator.is_real()
        && subject.statement.region == Region::Hurwitz;
    let plant = plant.filter(|[_, lag, delay]| is_plain && *lag > 0 && *delay > 0);
    let plant = plant.ok_or_else(|| Error::input("the rules are for a stable first-order plant with dead time").help("write it as in 2*exp(-0.5*s)/(3*s + 1); `design controller --template \"kp + ki/s\"` takes a rational plant"))?;
    Ok((subject, plant))
}

fn assess(
    name: &'static str,
    [kp, ki]: [Rational; 2],
    [gain, lag, delay]: &[Rational; 3],
    options: &Options,
) -> Result<Tuning, Error> {
    let with = |[d, k, t]: [&str; 3]| {
        format!(
            "feedback(({kp} + ({ki})/s)*({gain})*(1+{k})*exp(-({delay})*(1+{d})*s)/(({lag})*(1+{t})*s + 1))"
        )
    };
    let margins = quasi::margins(
        transfer((&with(["0"; 3])).into(), options, Some(Quotient::OpenLoop))?,
        options,
    )?;
    let radius = quasi::radius(transfer((&with(["d", "k", "t"])).into(), options, None)?, options)?;
    Ok(Tuning { name, gains: [kp, ki], margins, radius })
}

pub fn tuning(input: Input, options: &Options, budget: &Budget) -> Result<Design, Error> {
    let (mut subject, plant) = read(input, options)?;
    let ([gain, lag, delay], warnings) = (&plant, &mut subject.statement.warnings);
    let ratio = delay / lag;
    if !(1e-6..=1e3).contains(&float(&ratio)) {
        return Err(Error::limit(
            "the delay over the time constant is outside the limits of 1e-6 and 1000",
        ));
    }
    if ratio > 1 || &ratio * Rational::from(10) < 1 {
        warnings.push(format!(
            "the rules were fitted for a delay of 0.1 to 1 time constants, and this one is {}",
            rounded(&ratio, 4)
        ));
    }
    let mut all = Vec::new();
    for (name, rule) in RULES {
        let own = exact(&rule(float(&ratio)));
        let kp = &own[0] / gain;
        if float(&own[1]) > 1e-12 {
            all.push((name, [short(&kp, GAIN_DIGITS), short(&(kp * &own[1] / lag), GAIN_DIGITS)]));
        } else {
            warnings.push(format!("{name} is left out, since its integral time is not positive"));
        }
    }
    let assessed = |(name, gains)| {
        assess(
            name,
            gains,
            &plant,
            &Options {
                digits: options.digits,
                timeout: budget.left(),
                ..Options::new().following(options)
            },
        )
        .map_err(|error| error.about(name))
    };
    let mut ranked = all.into_par_iter().map(assessed).collect::<Result<Vec<_>, _>>()?;
    let rank = |own: &Tuning| {
        let (radius, [_, upward]) = (&own.radius.finding.value, own.margins.gain_margins());
        (short(&radius.lower, radius.digits), upward.flatten().map(|margin| margin.lower.clone()))
    };
    ranked.sort_by_cached_key(|own| std::cmp::Reverse(rank(own)));

    let [gain, lag, delay] = plant.clone().map(Number);
    let solution =
        Solution::Pi { gains: ranked.iter().map(|own| own.gains.clone().map(Number)).collect() };
    let lemmas = ranked
        .iter()
        .flat_map(|own| [own.margins.certificate.clone(), own.radius.certificate.clone()])
        .collect();
    let certificate = certificate(Brief::Pi { gain, lag, delay }, solution, lemmas);
    Ok(Design { finding: Finding::Pi { subject: subject.into(), plant, ranked }, certificate })
}
