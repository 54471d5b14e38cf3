//! The text and JSON of `margins` and `norm`.

use std::fmt;

use malachite::Rational;
use malachite::base::rounding_modes::RoundingMode;
use serde_json::{Value, json};

use super::{Out, fate_fields, reals};
use crate::algebra::print::{self, Style, rounded};
use crate::algebra::quasi::Function;
use crate::model::loops::Crossover;
use crate::model::quasi::{Crossovers, Extent, Gain, Margin, Solved, Subject};
use crate::model::real::Real;
use crate::report::json::{Object, object};
use crate::report::loops::{decibels, frequency_in, number, shown};
use crate::report::range::{intervals_json, stable_set};
use crate::report::real::Writer;
use crate::report::text::{self, field};
use crate::report::witness::by_name;

/// Text lists this many crossovers of the phase.
const LISTED_CROSSOVERS: usize = 6;
const KEYS: [&str; 3] = ["gain_margin_down", "gain_margin_up", "phase_margin_deg"];

fn outward(value: &Rational, direction: RoundingMode) -> String {
    Real::rational(value.clone()).decimal(value, 6, direction)
}

fn ratio(gain: &Real) -> String {
    format!("{} ({})", shown(Some(gain)), decibels(gain))
}

impl Subject {
    fn loop_json(&self) -> Object {
        let mut fields = self.to_json();
        fields.remove("function");
        fields.extend(object([
            ("system", json!(self.quotient(Style::Exact))),
            ("frequency_unit", json!("rad/s")),
        ]));
        fields
    }

    fn closed(&self) -> Function {
        self.numerator.clone().plus(&self.denominator)
    }
}

impl Solved<Margin> {
    /// For a stable loop, the downward and the upward margin. Each is absent if it is not known, and
    /// `Some(None)` if there is none.
    pub(crate) fn gain_margins(&self) -> [Option<Option<&Real>>; 2] {
        match &self.finding {
            Margin::Worst(_, extents) => {
                [0, 1].map(|k| extents.get(k)?.worst.as_ref().map(|(value, _)| Some(value)))
            }
            Margin::One(own) => {
                let mut all = own.gains.iter().filter(|_| self.finding.is_stable());
                let around = all.find(|own| {
                    own.from.iter().all(|end| end.upper <= 1)
                        && own.to.iter().all(|end| end.lower >= 1)
                });
                [
                    around.map(|own| own.from.as_ref().filter(|end| end.upper > 0)),
                    around.filter(|own| !own.to_closed).map(|own| own.to.as_ref()),
                ]
            }
        }
    }

    pub(crate) fn headline(&self) -> String {
        let verdict = match &self.finding {
            Margin::One(own) => format!("the closed loop is {}", own.closed.name()),
            Margin::Worst(ruling, _) => format!(
                "{}every closed loop is stable",
                if ruling.is_stable() { "" } else { "not " }
            ),
        };
        if !self.finding.is_stable() {
            return verdict;
        }
        let (gains, brief) =
            (self.gain_margins(), |real: &Real| rounded(&real.lower, real.digits.min(6)));
        let ways = gains.iter().zip(["downward", "upward"]);
        let known: Vec<String> = ways
            .filter_map(|(gain, way)| {
                gain.flatten().map(|gain| format!("{} ({}) {way}", brief(gain), decibels(gain)))
            })
            .collect();
        let gain = match gains[1] {
            _ if !known.is_empty() => known.join(" and "),
            Some(_) => "inf".to_owned(),
            None => "not found".to_owned(),
        };
        let phase =
            self.finding.phase_margin().map_or("no phase margin found".to_owned(), |margin| {
                format!("phase margin {} deg", brief(margin))
            });
        format!("{verdict}: gain margin {gain}, {phase}")
    }

    pub fn to_json(&self) -> String {
        let (subject, [down, up]) = (&self.subject, self.gain_margins());
        let (mut fields, phase) = (subject.loop_json(), self.finding.phase_margin());
        fields.extend(object([
            ("stable", json!(self.finding.is_stable())),
            (KEYS[0], down.flatten().map(|own| number("K", Some(own))).into()),
            (KEYS[1], up.map(|own| number("K", own)).into()),
            (
                KEYS[2],
                (phase.is_some() || self.finding.crossovers().is_some())
                    .then(|| number("p", phase))
                    .into(),
            ),
        ]));
        let listed = |all: &[Crossover], key: &str| {
            all.iter().map(|own| json!({"frequency": number("w", Some(&own.frequency)), key: number("K", Some(&own.margin))})).collect()
        };
        match &self.finding {
            Margin::One(own) => {
                fields.extend(fate_fields(own.closed));
                fields.extend(object([
                    ("verdict", json!(own.closed.name())),
                    ("gain_crossovers", listed(&own.gain, "phase_margin_deg")),
                    ("phase_crossovers", listed(&own.phase, "gain_margin")),
                    (
                        "phase_crossovers_to",
                        number("w", own.listed_to.clone().map(Real::rational).as_ref()),
                    ),
                    (
                        "delay_margin",
                        own.delay.as_ref().map(|delay| number("t", delay.as_ref())).into(),
                    ),
                    ("gain_range", intervals_json(&own.gains, &mut Writer::new("K"))),
                ]));
                fields.extend(own.window.as_ref().map(|ends| {
                    (
                        "gain_window".to_owned(),
                        reals(ends).iter().map(|end| number("K", Some(end))).collect(),
                    )
                }));
            }
            Margin::Worst(ruling, extents) => {
                let member = |(key, own): (&str, &Extent)| {
                    Some((
                        key.to_owned(),
                        by_name(&subject.parameters, &reals(&own.worst.as_ref()?.1)),
                    ))
                };
                let proved = KEYS.iter().zip(extents).map(|(key, own)| {
                    (*key, number("K", Some(&Real::rational(own.proved.clone()))))
                });
                fields.extend(object([
                    ("verdict", json!(if ruling.is_stable() { "stable" } else { "not-stable" })),
                    ("members", KEYS.into_iter().zip(extents).filter_map(member).collect()),
                    ("proved", proved.collect()),
                ]));
                fields.extend(ruling.failure().map(|member| {
                    ("witness".to_owned(), subject.witness_json(&subject.closed(), member))
                }));
            }
        }
        Value::Object(fields).to_string()
    }
}

fn write_crossovers(f: Out, own: &Crossovers) -> fmt::Result {
    let at = |own: &Crossover| frequency_in("rad/s", Some(&own.frequency));
    field(f, "closed poles", format!("{}, {}", own.closed.in_words(), own.closed.name()))?;
    if own.gain.is_empty() {
        field(f, "|L| = 1", "nowhere")?;
    }
    own.gain.iter().try_for_each(|own| {
        field(f, "|L| = 1", format!("at {}: phase margin {} deg", at(own), own.margin))
    })?;
    for crossover in own.phase.iter().take(LISTED_CROSSOVERS) {
        let way = if crossover.margin.lower > 1 {
            "upward"
        } else if crossover.margin.upper < 1 {
            "downward"
        } else {
            "critical"
        };
        field(
            f,
            "L < 0",
            format!("at {}: gain margin {}, {way}", at(crossover), ratio(&crossover.margin)),
        )?;
    }
    let more = own.phase.len().saturating_sub(LISTED_CROSSOVERS);
    let rest = if more > 0 {
        format!("at {more} more frequencies, which --json lists,")
    } else if own.phase.is_empty() {
        "nowhere".to_owned()
    } else {
        "nowhere else".to_owned()
    };
    match (&own.listed_to, &own.window) {
        (_, Some([_, high])) => field(
            f,
            "L < 0",
            format!("{rest} with a gain margin up to {}", print::real(high, Style::Brief)),
        )?,
        (Some(to), _) => {
            field(f, "L < 0", format!("{rest} up to {} rad/s", print::real(to, Style::Brief)))?
        }
        _ if own.phase.is_empty() || more > 0 => field(f, "L < 0", rest.trim_end_matches(','))?,
        _ => {}
    }
    own.delay
        .iter()
        .try_for_each(|delay| field(f, "delay margin", format!("{} s", shown(delay.as_ref()))))?;
    let window = own
        .window
        .as_ref()
        .map(|[_, high]| format!("among |K| <= {}, ", print::real(high, Style::Brief)))
        .unwrap_or_default();
    field(
        f,
        "gains",
        format!("{window}the loop with the gain K is stable for {}", stable_set("K", &own.gains)),
    )
}

impl fmt::Display for Solved<Margin> {
    fn fmt(&self, f: Out) -> fmt::Result {
        let subject = &self.subject;
        f.write_str(&self.headline())?;
        field(f, "open loop", subject.quotient(Style::Brief))?;
        subject.setting(f, 0)?;
        match &self.finding {
            Margin::One(own) => write_crossovers(f, own)?,
            Margin::Worst(ruling, extents) => {
                ruling
                    .failure()
                    .iter()
                    .try_for_each(|member| subject.write_witness(f, &subject.closed(), member))?;
                for (name, Extent { worst, proved }) in
                    ["downward", "upward", "phase"].into_iter().zip(extents)
                {
                    let Some((margin, member)) = worst else {
                        let proved = outward(
                            proved,
                            if name == "downward" {
                                RoundingMode::Ceiling
                            } else {
                                RoundingMode::Floor
                            },
                        );
                        field(
                            f,
                            name,
                            format!(
                                "no margin was found; every loop is stable as far as {proved}{}",
                                if name == "phase" { " deg" } else { "" }
                            ),
                        )?;
                        continue;
                    };
                    field(
                        f,
                        name,
                        format!(
                            "the worst margin is {}",
                            if name == "phase" { format!("{margin} deg") } else { ratio(margin) }
                        ),
                    )?;
                    field(f, "  member", subject.assignments(member))?;
                }
            }
        }
        text::warnings(f, &subject.statement)
    }
}

impl Solved<Gain> {
    fn reason(&self) -> &'static str {
        if self.subject.parameters.is_empty() {
            "the system is improper or not stable"
        } else {
            "a member is improper or not stable"
        }
    }

    pub fn to_json(&self) -> String {
        let (Gain { ruling, summit, upper, value, frequency, band, below }, subject) =
            (&self.finding, &self.subject);
        let (mut fields, exact) = (subject.loop_json(), |value: &Option<Rational>| {
            number("g", value.clone().map(Real::rational).as_ref())
        });
        fields.extend(object([
            (
                "hinf",
                (value.is_some() || summit.is_none()).then(|| number("g", value.as_ref())).into(),
            ),
            ("frequency", frequency.as_ref().map(|own| number("w", Some(own))).into()),
        ]));
        fields.extend(match below {
            Some((bound, holds)) => {
                object([("below", json!(bound.to_string())), ("holds", json!(holds))])
            }
            None => object([("stable", json!(ruling.is_stable()))]),
        });
        if let Some(summit) = summit {
            let bounds = json!([exact(&Some(summit.lower.clone())), exact(upper)]);
            fields.extend(object([
                ("bounds", bounds),
                ("member", by_name(&subject.parameters, &reals(&summit.member))),
            ]));
        }
        if let Some(member) = ruling.failure() {
            fields.extend(object([
                ("reason", json!(self.reason())),
                ("witness", subject.witness_json(&subject.denominator, member)),
            ]));
        }
        fields.extend(
            band.as_ref().map(|ends| ("band".to_owned(), ends.iter().map(exact).collect())),
        );
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Solved<Gain> {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (Gain { ruling, summit, upper, value, frequency, band, below }, subject) =
            (&self.finding, &self.subject);
        below.iter().try_for_each(|(bound, holds)| {
            write!(
                f,
                "{}below {}: ",
                if *holds { "" } else { "not " },
                print::real(bound, Style::Brief)
            )
        })?;
        let size = match (value, summit) {
            (Some(value), _) => ratio(value),
            (_, None) => format!("inf, since {}", self.reason()),
            (_, Some(summit)) => {
                let high = upper
                    .as_ref()
                    .map(|upper| format!(" and below {}", outward(upper, RoundingMode::Ceiling)));
                format!(
                    "at least {}{}",
                    outward(&summit.lower, RoundingMode::Floor),
                    high.unwrap_or_default()
                )
            }
        };
        write!(
            f,
            "{} is {size}",
            if band.is_some() { "the peak gain on the band" } else { "the H-infinity norm" }
        )?;
        field(f, "system", subject.quotient(Style::Brief))?;
        subject.setting(f, 0)?;
        if let Some(ends) = band {
            let [low, high] =
                ends.clone().map(|end| frequency_in("rad/s", end.map(Real::rational).as_ref()));
            field(f, "band", format!("from {low} to {high}"))?;
        }
        if let Some(summit) = summit {
            field(
                f,
                "peak near",
                frequency_in(
                    "rad/s",
                    frequency.clone().map(|own| Real { digits: 6, ..own }).as_ref(),
                ),
            )?;
            (!summit.member.is_empty())
                .then(|| field(f, "member", subject.assignments(&summit.member)))
                .transpose()?;
        }
        ruling
            .failure()
            .iter()
            .try_for_each(|member| subject.write_witness(f, &subject.denominator, member))?;
        text::warnings(f, &subject.statement)
    }
}
