//! The table of PI rules.

use std::fmt;

use malachite::Rational;
use serde_json::{Value, json};

use super::Out;
use crate::algebra::print::{self, rounded};
use crate::model::design::Tuning;
use crate::model::quasi::Subject;
use crate::model::real::Real;
use crate::report::json::{Object, object};
use crate::report::loops::number;
use crate::report::text::{self, field};
use crate::report::witness::exactly;

const TABLE_DIGITS: u64 = 5;

impl Tuning {
    pub(super) fn expression(&self, x: &str) -> String {
        print::sum(&[exactly(&self.gains[0]), format!("{}/{x}", exactly(&self.gains[1]))])
    }

    fn integral_time(&self) -> Rational {
        &self.gains[0] / &self.gains[1]
    }

    /// Of the gain, the phase and the delay. A loop that is not stable has none.
    fn margins(&self) -> [Option<&Real>; 3] {
        let own = &self.margins.finding;
        let delay = own.crossovers().and_then(|own| own.delay.as_ref()?.as_ref());
        [self.margins.gain_margins()[1].flatten(), own.phase_margin(), delay]
            .map(|margin| margin.filter(|_| own.is_stable()))
    }
}

/// The loop with relative changes in the delay, the gain and the time constant.
pub fn perturbed(controller: &str, plant: &[Rational; 3], x: &str) -> String {
    let [gain, lag, delay] = plant.each_ref().map(exactly);
    format!(
        "feedback(({controller})*{gain}*(1+dK)*exp(-{delay}*(1+dL)*{x})/({lag}*(1+dT)*{x} + 1))"
    )
    .replace("*-", "*(-1)*")
}

pub fn fields(plant: &[Rational; 3], ranked: &[Tuning], x: &str) -> Object {
    let rule = |own: &Tuning| {
        let [gain, phase, delay] =
            own.margins().map(|margin| margin.map(|margin| number("m", Some(margin))));
        json!({
            "rule": own.name,
            "controller": own.expression(x),
            "kp": exactly(&own.gains[0]),
            "ki": exactly(&own.gains[1]),
            "integral_time": number("t", Some(&Real::rational(own.integral_time()))),
            "stable": own.margins.finding.is_stable(),
            "gain_margin": gain,
            "phase_margin_deg": phase,
            "delay_margin": delay,
            "parametric_margin": number("r", Some(&own.radius.finding.value)),
        })
    };
    let [gain, lag, delay] = plant.each_ref().map(exactly);
    object([
        ("plant", json!({"gain": gain, "time_constant": lag, "delay": delay})),
        ("rules", ranked.iter().map(rule).collect::<Value>()),
    ])
}

pub fn write(f: Out, subject: &Subject, plant: &[Rational; 3], ranked: &[Tuning]) -> fmt::Result {
    let (best, x) = (&ranked[0], &subject.statement.variable);
    write!(
        f,
        "{} has the greatest parametric margin, {}, with the controller {}",
        best.name,
        best.radius.finding.value,
        best.expression(x)
    )?;
    let [gain, lag, delay] = plant.each_ref().map(exactly);
    field(
        f,
        "plant",
        format!("K*exp(-L*{x})/(T*{x} + 1) with K = {gain}, T = {lag}, L = {delay}"),
    )?;
    text::conventions(f, &subject.statement)?;
    field(f, "parametric", "the least relative change in K, T and L at once that is not stable")?;
    let row = |own: &Tuning| {
        let margins = own.margins().map(|margin| {
            margin.map_or("-".to_owned(), |margin| {
                Real { digits: margin.digits.min(TABLE_DIGITS), ..margin.clone() }.to_string()
            })
        });
        let parametric = if own.margins.finding.is_stable() {
            own.radius.finding.value.to_string()
        } else {
            "not stable".to_owned()
        };
        [own.name.to_owned(), own.expression(x), rounded(&own.integral_time(), TABLE_DIGITS)]
            .into_iter()
            .chain(margins)
            .chain([parametric])
            .collect()
    };
    let heading =
        ["rule", "controller", "Ti", "gain margin", "phase (deg)", "delay (s)", "parametric"]
            .map(str::to_owned)
            .to_vec();
    let rows: Vec<Vec<String>> = [heading].into_iter().chain(ranked.iter().map(row)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].len() + 2).max().unwrap_or(0);
    rows.iter().try_for_each(|row| {
        write!(
            f,
            "\n    {}",
            row.iter()
                .enumerate()
                .map(|(column, cell)| format!("{cell:<0$}", width(column)))
                .collect::<String>()
                .trim_end()
        )
    })
}
