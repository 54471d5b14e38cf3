//! What each command marks on its Bode and Nyquist diagrams.

use num_complex::Complex64;

use super::bode::{Extras, Mark, page};
use super::curves::{Curves, float};
use crate::algebra::print::rounded;
use crate::model::error::Error;
use crate::model::loops::{Crossover, Findings, Margins, Peak, Response};
use crate::model::quasi::{Gain, Margin, Solved};
use crate::model::real::Real;
use crate::report::loops::decibels;

/// A delay has many crossovers of the phase, and the first ones matter.
const DRAWN_CROSSOVERS: usize = 2;

fn value(real: &Real) -> f64 {
    float(&real.lower)
}

/// For a family: each worst margin, at the sampled frequency whose value set comes nearest to having it.
fn worst_marks(curves: &Curves, gains: [Option<&Real>; 2], phase: Option<&Real>) -> Vec<Mark> {
    let frequencies = curves.frequencies(curves.window(&[]), &[]);
    let nearest = |panel: usize, size: f64, point: Complex64, text: String| {
        let distance = |frequency: f64| {
            curves
                .frame(frequency, 16)
                .concat()
                .iter()
                .map(|w| (w - point).norm())
                .fold(f64::MAX, f64::min)
        };
        let (gap, frequency) = frequencies
            .iter()
            .map(|&frequency| (distance(frequency), frequency))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        (gap < 0.05 * point.norm())
            .then_some((gap, Mark { panel, frequency, point: Some(point), size, text }))
    };
    let gains = gains.into_iter().flatten().filter_map(|gain| {
        nearest(
            0,
            -20.0 * value(gain).log10(),
            (-1.0 / value(gain)).into(),
            format!("worst gain margin {}", decibels(gain)),
        )
    });
    let phase = phase.and_then(|margin| {
        let turned = |size: f64| {
            nearest(
                1,
                size,
                -Complex64::cis(size.to_radians()),
                format!("worst phase margin {}°", rounded(&margin.lower, 4)),
            )
        };
        [value(margin), -value(margin)]
            .into_iter()
            .filter_map(turned)
            .min_by(|a, b| a.0.total_cmp(&b.0))
    });
    gains.chain(phase).map(|(_, mark)| mark).collect()
}

/// The crossovers are those of the gain and those of the phase.
fn crossover_marks([gain, phase]: [&[Crossover]; 2]) -> Vec<Mark> {
    let phases = gain.iter().map(|own| {
        (1, own, value(&own.margin), format!("phase margin {}°", rounded(&own.margin.lower, 4)))
    });
    let gains = phase.iter().map(|own| {
        (
            0,
            own,
            -20.0 * value(&own.margin).log10(),
            format!("gain margin {}", decibels(&own.margin)),
        )
    });
    phases
        .chain(gains)
        .map(|(panel, own, size, text)| Mark {
            panel,
            frequency: value(&own.frequency),
            point: None,
            size,
            text,
        })
        .collect()
}

fn peak_page(curves: &Curves, peak: Option<(&Real, &Real)>, text: &str) -> String {
    let mark = |(frequency, norm): (&Real, &Real)| Mark {
        panel: 0,
        frequency: value(frequency),
        point: None,
        size: 20.0 * value(norm).log10(),
        text: format!("peak {}", decibels(norm)),
    };
    let note = text.lines().next().unwrap_or_default().to_owned();
    page(curves, Extras { marks: peak.map(mark).into_iter().collect(), note, ..Extras::default() })
}

impl Margins {
    pub fn to_svg(&self) -> String {
        let curves = Curves::new(&self.study);
        let marks = match self.gain_margins().filter(|_| curves.is_family) {
            Some(gains) => worst_marks(&curves, gains, self.phase_margin.as_ref()),
            None => crossover_marks(self.crossover_lists().map(Option::unwrap_or_default)),
        };
        page(&curves, Extras { marks, note: self.headline(), ..Extras::default() })
    }
}

impl Solved<Margin> {
    pub fn to_svg(&self) -> String {
        let curves = Curves::of_quasi(&self.subject);
        let marks = match self.finding.crossovers() {
            Some(own) => {
                crossover_marks([&own.gain, &own.phase[..own.phase.len().min(DRAWN_CROSSOVERS)]])
            }
            None => worst_marks(
                &curves,
                self.gain_margins().map(Option::flatten),
                self.finding.phase_margin(),
            ),
        };
        page(&curves, Extras { marks, note: self.headline(), ..Extras::default() })
    }
}

impl Peak {
    pub fn to_svg(&self) -> String {
        peak_page(&Curves::new(&self.study), self.frequency().zip(self.value()), &self.to_string())
    }
}

impl Solved<Gain> {
    pub fn to_svg(&self) -> String {
        peak_page(
            &Curves::of_quasi(&self.subject),
            self.finding.frequency.as_ref().zip(self.finding.value.as_ref()),
            &self.to_string(),
        )
    }
}

impl Response {
    /// Bode and Nyquist diagrams as an SVG document, with the value set at each frequency.
    ///
    /// # Errors
    /// The input is a matrix.
    pub fn to_svg(&self) -> Result<String, Error> {
        if matches!(self.findings, Findings::Dominance { .. }) {
            return Err(Error::input(
                "--plot draws one transfer function, and the input is a matrix of them",
            ));
        }
        let sets =
            self.frequencies.iter().filter_map(|own| own.shown.as_ref().map(value)).collect();
        Ok(page(
            &Curves::new(&self.study),
            Extras {
                sets,
                note: format!(
                    "Each value set has its frequency in {} beside it.",
                    self.study.unit()
                ),
                ..Extras::default()
            },
        ))
    }
}
