//! The text and JSON of `margins`.

use std::fmt;

use serde_json::{Value, json};

use super::{Out, decibels, number, shown};
use crate::algebra::print::rounded;
use crate::certificate::Finding;
use crate::model::loops::{Crossover, Detail, Margins};
use crate::model::real::Real;
use crate::model::subject::Subject;
use crate::model::system::Form;
use crate::report::json::{Object, object};
use crate::report::real::Writer;
use crate::report::text::field;
use crate::report::witness::by_name;

const DIRECTIONS: [&str; 2] = ["downward", "upward"];

impl Margins {
    /// For a stable loop: the factors below and above 1 at which that ends. A loop that stays
    /// stable as its gain falls to 0 has no downward margin.
    pub(crate) fn gain_margins(&self) -> Option<[Option<&Real>; 2]> {
        let around = self.gains.around(1).filter(|_| self.is_stable)?;
        Some([around.from.as_ref().filter(|end| end.upper > 0), around.to.as_ref()])
    }

    fn closed(&self) -> Subject {
        self.study.subject.with_sides(Form::Feedback, self.study.subject.sides.clone())
    }

    pub(crate) fn headline(&self) -> String {
        let verdict = match (&self.detail, self.is_stable) {
            (Detail::One { closed, .. }, _) => {
                format!("the closed loop is {}", closed.verdict.name())
            }
            (_, true) => "every closed loop is stable".to_owned(),
            (_, false) => "not every closed loop is stable".to_owned(),
        };
        let Some(gains) = self.gain_margins() else { return verdict };
        let brief = |real: &Real| rounded(&real.lower, 6);
        let gains: Vec<String> = gains
            .iter()
            .zip(DIRECTIONS)
            .filter_map(|(gain, way)| {
                gain.map(|gain| format!("{} ({}) {way}", brief(gain), decibels(gain)))
            })
            .collect();
        let phase = self
            .phase_margin
            .as_ref()
            .map_or("no phase margin below 180 deg".to_owned(), |margin| {
                format!("phase margin {} deg", brief(margin))
            });
        format!(
            "{verdict}: gain margin {}, {phase}",
            if gains.is_empty() { "inf".to_owned() } else { gains.join(" and ") }
        )
    }

    fn crossovers(
        &self,
        f: Out,
        name: &str,
        all: &Option<Vec<Crossover>>,
        everywhere: &str,
        margin: impl Fn(&Real) -> String,
    ) -> fmt::Result {
        match all.as_deref() {
            None => field(f, name, everywhere),
            Some([]) => field(f, name, "nowhere"),
            Some(all) => all.iter().try_for_each(|own| {
                field(
                    f,
                    name,
                    format!(
                        "at {}: {}",
                        self.study.frequency(Some(&own.frequency)),
                        margin(&own.margin)
                    ),
                )
            }),
        }
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let (mut fields, gains) = (self.study.to_json(), self.gain_margins());
        let is_defined = match &self.detail {
            Detail::One { gain, .. } => gain.is_some(),
            Detail::Worst { .. } => self.is_stable,
        };
        fields.extend(object([
            ("stable", json!(self.is_stable)),
            (
                "phase_margin_deg",
                is_defined.then(|| number("p", self.phase_margin.as_ref())).into(),
            ),
            (
                "gain_margin_down",
                gains.and_then(|[down, _]| down).map(|down| number("K", Some(down))).into(),
            ),
            ("gain_margin_up", gains.map(|[_, up]| number("K", up)).into()),
            ("gain_range", self.gains.gains_to_json()),
        ]));
        let listed = |all: &Option<Vec<Crossover>>, key: &str, name: &str| {
            let (mut frequencies, mut margins) = (Writer::new("w"), Writer::new(name));
            let entries = all.iter().flatten().map(|own| {
                object([
                    ("frequency", frequencies.number(&own.frequency)),
                    (key, margins.number(&own.margin)),
                ])
            });
            all.is_some().then(|| entries.collect::<Value>()).into()
        };
        match &self.detail {
            Detail::One { closed, open, gain, phase, delay } => fields.extend(object([
                ("verdict", json!(closed.verdict)),
                ("roots", json!(closed.roots)),
                ("open_loop_poles", json!(open.roots)),
                ("gain_crossovers", listed(gain, "phase_margin_deg", "p")),
                ("phase_crossovers", listed(phase, "gain_margin", "K")),
                (
                    "delay_margin",
                    (self.is_stable && (is_defined || delay.is_some()))
                        .then(|| number("t", delay.as_ref()))
                        .into(),
                ),
            ])),
            Detail::Worst { witness, members } => {
                let named = ["gain_margin_down", "gain_margin_up", "phase_margin_deg"]
                    .into_iter()
                    .zip(members);
                let members: Object = named
                    .filter_map(|(key, member)| {
                        Some((
                            key.to_owned(),
                            by_name(&self.study.subject.parameters, member.as_ref()?),
                        ))
                    })
                    .collect();
                fields.extend(object([
                    ("verdict", json!(if self.is_stable { "stable" } else { "not-stable" })),
                    ("members", members.into()),
                ]));
                fields.extend(
                    witness
                        .as_ref()
                        .map(|witness| ("witness".to_owned(), witness.to_json(&self.closed()))),
                );
            }
        }
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Margins {
    fn fmt(&self, f: Out) -> fmt::Result {
        let (study, ratio) =
            (&self.study, |gain: &Real| format!("{} ({})", shown(Some(gain)), decibels(gain)));
        f.write_str(&self.headline())?;
        study.echo(f, "open loop")?;
        match &self.detail {
            Detail::One { closed, open, gain, phase, delay } => {
                let count =
                    |finding: &Finding| format!("{}, {}", finding.roots, finding.verdict.name());
                field(f, "open poles", count(open))?;
                field(f, "closed poles", count(closed))?;
                self.crossovers(f, "|L| = 1", gain, "at every frequency", |margin| {
                    format!("phase margin {margin} deg")
                })?;
                let way = |gain: &Real| {
                    if gain.upper == 1 && gain.lower == 1 {
                        "critical"
                    } else {
                        DIRECTIONS[usize::from(gain.upper > 1)]
                    }
                };
                self.crossovers(
                    f,
                    "L < 0",
                    phase,
                    "not listed, since L is real at every frequency",
                    |gain| format!("gain margin {}, {}", ratio(gain), way(gain)),
                )?;
                if self.is_stable && (gain.is_some() || delay.is_some()) {
                    field(
                        f,
                        "delay margin",
                        format!(
                            "{} {}",
                            shown(delay.as_ref()),
                            if study.unit() == "rad/s" { "s" } else { "samples" }
                        ),
                    )?;
                }
            }
            Detail::Worst { witness, members } => {
                witness.iter().try_for_each(|witness| study.witness(f, witness, &self.closed()))?;
                let [down, up] =
                    self.gain_margins().unwrap_or_default().map(|gain| gain.map(ratio));
                let margins =
                    [down, up, self.phase_margin.as_ref().map(|margin| format!("{margin} deg"))];
                for ((name, margin), member) in
                    ["downward", "upward", "phase"].into_iter().zip(margins).zip(members)
                {
                    margin.iter().try_for_each(|margin| {
                        field(f, name, format!("the worst margin is {margin}"))
                    })?;
                    member.iter().try_for_each(|member| study.member(f, "  member", member))?;
                }
            }
        }
        field(f, "gains", self.gains.gains_in_words())?;
        study.warnings(f)
    }
}
