//! The text and JSON of `response`.

use std::fmt;

use malachite::Rational;
use malachite::rational::gaussian_rational::GaussianRational;
use serde_json::{Value, json};

use super::{Out, decibels, number, shown};
use crate::algebra::print::{self, Style, rounded};
use crate::model::loops::{Dominance, Findings, Frequency, Gains, Response, ValueSet};
use crate::model::real::Real;
use crate::report::json::{Object, object};
use crate::report::text::field;

/// The text lists the arcs of sets with at most this many.
const MOST_ARCS: usize = 12;

type Complex = GaussianRational;

fn cross(a: &Complex, b: &Complex) -> Rational {
    &a.real * &b.imaginary - &a.imaginary * &b.real
}

fn norm(a: &Complex) -> Rational {
    &a.real * &a.real + &a.imaginary * &a.imaginary
}

fn conjugate(a: &Complex) -> Complex {
    Complex { real: a.real.clone(), imaginary: -&a.imaginary }
}

fn brief(w: &Option<Complex>) -> String {
    w.as_ref().map_or("inf".to_owned(), |w| {
        print::sum(&[rounded(&w.real, 6), format!("{}i", rounded(&w.imaginary, 6))])
    })
}

fn exact(w: &Complex) -> Value {
    json!([w.real.to_string(), w.imaginary.to_string()])
}

/// The image of one edge.
pub struct Arc {
    /// At its start, middle and end. `None` is infinite.
    pub points: [Option<Complex>; 3],
    /// With the square of the radius, unless it is straight.
    circle: Option<(Complex, Rational)>,
    kind: &'static str,
}

impl Arc {
    /// Of N/D, or with `is_multiplier` of -D/N.
    pub fn of(pairs: &[[Complex; 2]; 3], is_multiplier: bool) -> Self {
        let pairs = pairs.clone().map(|[n, d]| if is_multiplier { [-d, n] } else { [n, d] });
        let points = pairs.each_ref().map(|[n, d]| (*d != 0).then(|| n / d));
        let [[a, c], _, [b, d]] = &pairs;
        let (turning, determinant) = (cross(c, d), a * d - b * c);
        let is_point = determinant == 0;
        let circle = (turning != 0 && !is_point).then(|| {
            let below = Complex { real: 0.into(), imaginary: &turning * Rational::from(-2) };
            ((a * conjugate(d) - b * conjugate(c)) / &below, norm(&determinant) / norm(&below))
        });
        let kind = match (is_point, turning != 0, (c * conjugate(d)).real > 0) {
            (true, ..) => "point",
            (_, true, _) => "arc",
            (_, _, true) => "segment",
            _ => "unbounded",
        };
        Self { points, circle, kind }
    }

    fn to_json(&self) -> Value {
        let [from, through, to] = self.points.each_ref().map(|w| w.as_ref().map(exact));
        let mut fields = object([
            ("kind", json!(self.kind)),
            ("from", from.into()),
            ("through", through.into()),
            ("to", to.into()),
        ]);
        fields.extend(self.circle.iter().flat_map(|(centre, square)| {
            object([("centre", exact(centre)), ("radius_squared", json!(square.to_string()))])
        }));
        fields.into()
    }
}

/// The least and the greatest of a quantity whose greatest, and its reciprocal's, are these.
fn envelope([direct, reciprocal]: &Gains) -> [Option<Real>; 2] {
    [Real::reciprocal(reciprocal.as_ref()), direct.clone()]
}

fn extremes([least, greatest]: &[Option<Real>; 2]) -> Value {
    json!({"min": number("g", least.as_ref()), "max": number("g", greatest.as_ref())})
}

fn span(ends: &[Option<Real>; 2]) -> String {
    let [least, greatest] = ends.each_ref().map(|end| {
        end.as_ref().map_or("inf".to_owned(), |gain| format!("{gain} ({})", decibels(gain)))
    });
    if least == greatest { least } else { format!("{least} to {greatest}") }
}

impl ValueSet {
    fn multipliers(&self) -> [Option<Real>; 2] {
        envelope(&[self.gains[1].clone(), self.gains[0].clone()])
    }

    fn to_json(&self, asked: &[Complex]) -> Object {
        let frame = |is_multiplier| {
            self.frame
                .iter()
                .map(|pairs| Arc::of(pairs, is_multiplier).to_json())
                .collect::<Value>()
        };
        let [margin, radius] = [0, 1]
            .map(|k| self.nyquist_margin.as_ref().map(|both| number("k", Some(&both[k]))).into());
        let mut fields = object([
            ("bounded", json!(self.gains[0].is_some())),
            ("magnitude", extremes(&envelope(&self.gains))),
            ("phase_deg", self.phase.as_ref().map(|both| extremes(&both.clone().map(Some))).into()),
            ("nyquist_margin", margin),
            ("critical_radius", radius),
            (
                "contains",
                asked
                    .iter()
                    .zip(&self.contains)
                    .map(|(w, is)| json!({"point": exact(w), "member": is}))
                    .collect(),
            ),
            ("frame", frame(false)),
            (
                "destabilizing_multipliers",
                json!({"magnitude": extremes(&self.multipliers()), "frame": frame(true)}),
            ),
        ]);
        let polygons = ["numerator_polygon", "denominator_polygon"]
            .into_iter()
            .zip(&self.polygons)
            .filter(|(_, corners)| !corners.is_empty());
        fields.extend(
            polygons.map(|(key, corners)| (key.to_owned(), corners.iter().map(exact).collect())),
        );
        fields
    }

    fn write(&self, f: Out, asked: &[Complex], is_family: bool, is_alone: bool) -> fmt::Result {
        if !is_family && self.gains.iter().all(Option::is_none) {
            return field(f, "  value", "0/0, since a common factor is zero here");
        }
        field(
            f,
            "  magnitude",
            span(&envelope(&self.gains))
                + if self.gains[0].is_none() && is_family {
                    ": the set is not bounded"
                } else {
                    ""
                },
        )?;
        if let Some([least, greatest]) =
            self.phase.as_ref().map(|both| both.each_ref().map(Real::to_string))
        {
            field(
                f,
                "  phase",
                if least == greatest {
                    format!("{least} deg")
                } else {
                    format!("{least} to {greatest} deg")
                },
            )?;
        }
        let arcs: Vec<Arc> = self.frame.iter().map(|pairs| Arc::of(pairs, false)).collect();
        if is_family {
            let margin = |[margin, radius]: &[Real; 2]| {
                format!("{}, with the critical radius {radius}", shown(Some(margin)))
            };
            field(
                f,
                "  Nyquist",
                self.nyquist_margin
                    .as_ref()
                    .map_or("the margin is not defined".to_owned(), |both| {
                        format!("margin {}", margin(both))
                    }),
            )?;
            field(
                f,
                "  multiplier",
                format!(
                    "the least that puts a closed pole here has the size {}",
                    shown(self.multipliers()[0].as_ref())
                ),
            )?;
            for Arc { points, kind, .. } in
                arcs.iter().filter(|_| is_alone && arcs.len() <= MOST_ARCS)
            {
                let [from, through, to] = points.each_ref().map(brief);
                field(
                    f,
                    &format!("  {kind}"),
                    if *kind == "point" {
                        through
                    } else {
                        format!("from {from} through {through} to {to}")
                    },
                )?;
            }
        } else {
            field(f, "  value", brief(&arcs[0].points[0]))?;
        }
        let verdict = |(w, is): (&Complex, &bool)| {
            format!(
                "{} is {} the value set",
                print::complex(w, Style::Brief),
                if *is { "in" } else { "not in" }
            )
        };
        asked.iter().zip(&self.contains).try_for_each(|pair| field(f, "  point", verdict(pair)))
    }
}

impl Dominance {
    fn to_json(&self) -> Object {
        object([
            ("holds", json!(self.holds)),
            ("perron_root", number("r", self.perron_root.as_ref())),
            ("scaling", self.scaling.iter().map(|weight| json!(weight.to_string())).collect()),
        ])
    }
}

impl Response {
    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let mut fields = self.study.to_json();
        let findings: Vec<Object> = match &self.findings {
            Findings::Values { sets, asked, band } => {
                if let Some((ends, gains)) = band.as_deref() {
                    let [least, greatest] = envelope(gains);
                    let proved = |side: usize, real: Option<Real>| {
                        gains[side].as_ref().map(|_| number("g", real.as_ref()))
                    };
                    fields.insert("band".to_owned(), json!({"from": number("w", ends[0].as_ref()), "to": number("w", ends[1].as_ref()), "magnitude": {"min": proved(1, least), "max": proved(0, greatest)}}));
                }
                sets.iter().map(|set| set.to_json(asked)).collect()
            }
            Findings::Dominance { entries, tests } => {
                let rows = entries.chunks(entries.len().isqrt()).map(|row| {
                    row.iter().map(|entry| entry.quotient(Style::Exact)).collect::<Value>()
                });
                fields.extend(object([("system", rows.collect()), ("holds", json!(self.holds()))]));
                tests.iter().map(Dominance::to_json).collect()
            }
        };
        let point = |(mut own, Frequency { shown, on_line }): (Object, &Frequency)| {
            own.insert("frequency".to_owned(), number("w", shown.as_ref()));
            own.extend((!self.study.subject.is_continuous()).then(|| {
                (
                    "half_angle_tangent".to_owned(),
                    json!(on_line.as_ref().map_or("inf".to_owned(), Rational::to_string)),
                )
            }));
            Value::Object(own)
        };
        fields.insert(
            "points".to_owned(),
            findings.into_iter().zip(&self.frequencies).map(point).collect(),
        );
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Response {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (study, count) = (&self.study, self.frequencies.len());
        let (places, noun) = (
            self.frequencies.iter().map(|own| study.frequency(own.shown.as_ref())),
            if count == 1 { "frequency" } else { "frequencies" },
        );
        match &self.findings {
            Findings::Values { sets, asked, band } => {
                let is_family = !study.subject.parameters.is_empty();
                write!(
                    f,
                    "the {} at {count} {noun}",
                    if is_family { "value set" } else { "response" }
                )?;
                study.echo(f, "system")?;
                if let Some((ends, gains)) = band.as_deref() {
                    field(f, "band", study.band(ends))?;
                    let unproved =
                        ["0, or too near 0 to be told from it", "inf, or too great to be bounded"];
                    for (((name, unproved), gain), proof) in ["  least", "  greatest"]
                        .into_iter()
                        .zip(unproved)
                        .zip(envelope(gains))
                        .zip(gains.iter().rev())
                    {
                        field(
                            f,
                            name,
                            if proof.is_some() {
                                span(&[gain.clone(), gain])
                            } else {
                                unproved.to_owned()
                            },
                        )?;
                    }
                }
                places.zip(sets).try_for_each(|(place, set)| {
                    field(f, "at", place).and_then(|()| set.write(f, asked, is_family, count == 1))
                })?;
            }
            Findings::Dominance { entries, tests } => {
                match tests.iter().filter(|test| !test.holds).count() {
                    0 => write!(
                        f,
                        "diagonally dominant at {count} {noun}: the Perron root is below 2"
                    ),
                    failing => write!(
                        f,
                        "Fu's test of dominance fails at {failing} of {count} {noun}: the Perron root is not below 2"
                    ),
                }?;
                let n = entries.len().isqrt();
                entries.iter().enumerate().try_for_each(|(k, entry)| {
                    field(
                        f,
                        &format!("entry {},{}", k / n + 1, k % n + 1),
                        entry.quotient(Style::Brief),
                    )
                })?;
                study.setting(f)?;
                study.subject.write_set(f, 0)?;
                for (place, test) in places.zip(tests) {
                    let weights: Vec<String> =
                        test.scaling.iter().map(|weight| rounded(weight, 6)).collect();
                    let scaling = if test.holds {
                        format!(", with the columns scaled by {}", weights.join(", "))
                    } else {
                        String::new()
                    };
                    field(
                        f,
                        "at",
                        format!(
                            "{place}: Perron root {}{scaling}",
                            shown(test.perron_root.as_ref())
                        ),
                    )?;
                }
            }
        }
        study.warnings(f)
    }
}
