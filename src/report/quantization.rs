//! The answer to `quantize`, in text and JSON.

use std::fmt;

use malachite::Rational;
use serde_json::{Value, json};

use super::json::{self, Object, object};
use super::text::{self, field};
use crate::algebra::print::{self, Style};
use crate::certificate::{self, Lengths};
use crate::model::quantization::{Quantization, Sweep, Word};
use crate::model::system::Form;

/// `1..3, 7`.
fn runs(lengths: &[u32]) -> String {
    let run = |run: &[u32]| {
        if run.len() > 1 {
            format!("{}..{}", run[0], run[run.len() - 1])
        } else {
            run[0].to_string()
        }
    };
    lengths.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
}

fn summary(Lengths { failing_bits, safe_from }: &Lengths) -> String {
    let failing = if failing_bits.is_empty() {
        "no length tried fails".to_owned()
    } else {
        format!("not stable at {}", runs(failing_bits))
    };
    match safe_from {
        Some(bits) => format!("stable from {bits} fraction bits on; {failing}"),
        None => format!("not stable before rounding, so no length is proved safe; {failing}"),
    }
}

fn integers(word: &Word) -> Vec<String> {
    word.integers.iter().rev().map(ToString::to_string).collect()
}

fn verdict(word: &Word) -> &'static str {
    word.count.as_ref().map_or("unstable", |count| count.verdict.name())
}

impl Quantization {
    fn lengths(&self) -> Lengths {
        Lengths { failing_bits: self.failing_bits(), safe_from: self.safe_from() }
    }

    fn polynomial(&self, coefficients: &[Rational], style: Style) -> String {
        print::polynomial(
            &coefficients.iter().cloned().map(Into::into).collect::<Vec<_>>(),
            &self.design.statement.variable,
            style,
        )
    }

    fn sweep(&self, sweep: &Sweep) -> Object {
        let word = |word: &Word| {
            let roots = word.count.as_ref().map(|count| count.roots);
            json!({"bits": word.bits, "integers": integers(word), "stable": word.is_stable(), "verdict": verdict(word), "roots": roots})
        };
        let Lengths { failing_bits, safe_from } = sweep.lengths(&self.options);
        object([
            ("failing_bits", json!(failing_bits)),
            ("safe_from", json!(safe_from)),
            ("unrounded", json!(sweep.unrounded.finding())),
            (
                "lengths",
                self.options.bits.clone().filter_map(|bits| sweep.word(bits)).map(word).collect(),
            ),
        ])
    }

    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let section = |(sweep, coefficients): (&Sweep, &Vec<Rational>)| {
            let mut fields = self.sweep(sweep);
            fields.insert(
                "polynomial".to_owned(),
                json!(self.polynomial(coefficients, Style::Exact)),
            );
            fields
        };
        let mut sections: Vec<Object> =
            self.sections.iter().zip(&self.design.sections).map(section).collect();
        let mut fields = json::conventions(&self.design.statement, Form::Polynomial);
        if self.design.is_cascade {
            fields.extend(object([("form", json!("cascade")), ("sections", json!(sections))]));
        } else {
            fields.extend(sections.remove(0));
        }
        fields.extend(
            self.direct_form
                .iter()
                .map(|sweep| ("direct_form".to_owned(), self.sweep(sweep).into())),
        );
        fields.extend(object([
            ("failing_bits", json!(self.failing_bits())),
            ("safe_from", json!(self.safe_from())),
            ("bits", json!([self.options.bits.start(), self.options.bits.end()])),
            ("rounding", json!(self.rounding().to_string())),
            ("structure", json!(if self.design.is_cascade { "sections" } else { "direct" })),
        ]));
        Value::Object(fields).to_string()
    }
}

impl fmt::Display for Quantization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&summary(&self.lengths()))?;
        for (index, (sweep, coefficients)) in
            self.sections.iter().zip(&self.design.sections).enumerate()
        {
            if self.design.is_cascade {
                field(
                    f,
                    &format!("section {}", index + 1),
                    self.polynomial(coefficients, Style::Brief),
                )?;
                field(f, "", summary(&sweep.lengths(&self.options)))?;
            } else {
                field(f, "polynomial", self.polynomial(coefficients, Style::Brief))?;
            }
        }
        self.direct_form.iter().try_for_each(|sweep| {
            field(f, "direct form", summary(&sweep.lengths(&self.options)))
        })?;
        text::conventions(f, &self.design.statement)?;
        field(f, "rounding", certificate::Rounding::from(self.rounding()).name())?;
        if !self.design.is_cascade && self.design.sections[0].len() > 3 {
            field(f, "structure", "direct form; --structure sections tries second-order sections")?;
        }
        text::warnings(f, &self.design.statement)?;

        f.write_str("\n\n  bits  verdict     integers, highest power first, each over 2^bits")?;
        for bits in self.options.bits.clone() {
            let words: Vec<&Word> =
                self.sections.iter().filter_map(|sweep| sweep.word(bits)).collect();
            let verdict = match words[..] {
                [word] => verdict(word),
                _ if words.iter().all(|word| word.is_stable()) => "stable",
                _ => "not stable",
            };
            let rows: Vec<String> = words.iter().map(|word| integers(word).join(" ")).collect();
            write!(f, "\n  {bits:>4}  {verdict:<12}[{}]", rows.join("; "))?;
        }
        Ok(())
    }
}
