//! The JSON output. `docs/check.md` lists the fields.

use serde_json::{Map, Value, json};

use crate::algebra::print::{self, Style};
use crate::model::answer::{Answer, Count, Kind, Part, Univariate};
use crate::model::budget::Stop;
use crate::model::error::Error;
use crate::model::options::{Method, Numbers};
use crate::model::statement::{Reading, Statement};
use crate::model::system::{Form, Plant};
use crate::model::table::{Line, Table};

pub type Object = Map<String, Value>;

pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Object {
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

pub fn conventions(statement: &Statement, form: Form) -> Object {
    let numbers =
        if let Reading::Literals(numbers) = statement.reading { numbers } else { Numbers::Exact };
    let form = match form {
        Form::Polynomial => "polynomial",
        Form::TransferFunction => "transfer-function",
        Form::Feedback => "feedback",
    };
    let variables = match &statement.several[..] {
        [] => ("variable", json!(statement.variable)),
        several => ("variables", several.iter().map(|(name, _)| json!(name)).collect()),
    };
    let mut fields = object([
        ("form", json!(form)),
        ("input", super::origin::to_json(&statement.origin)),
        variables,
        ("region", json!(statement.region.to_string())),
        ("numbers", json!(numbers.to_string())),
        ("warnings", json!(statement.warnings)),
    ]);
    fields.extend(statement.zeros.then(|| ("tested".to_owned(), json!("zeros"))));
    fields
}

pub fn table(table: &Table) -> Object {
    let (mut rows_above, mut remarks) = (0, Vec::new());
    for line in &table.lines {
        match line {
            Line::Row(_) => rows_above += 1,
            Line::Remark(text) => remarks.push(json!({"before_row": rows_above, "text": text})),
        }
    }
    let mut fields = object([
        ("table", table.rows().map(|row| json!(row.cells)).collect()),
        (
            "table_rows",
            table.rows().map(|row| json!({"label": row.label, "note": row.note})).collect(),
        ),
        ("table_remarks", remarks.into()),
    ]);
    if !table.reflection_coefficients.is_empty() {
        fields.extend(object([("reflection_coefficients", json!(table.reflection_coefficients))]));
    }
    fields
}

fn count(count: &Count) -> Object {
    let mut fields = object([("verdict", json!(count.verdict)), ("roots", json!(count.roots))]);
    if count.completed_by_auto {
        fields.extend(object([("completed_by", json!(Method::Auto.to_string()))]));
    }
    fields.extend(count.table.iter().flat_map(table));
    fields
}

impl Answer {
    /// One JSON object, as `--json` prints it.
    pub fn to_json(&self) -> String {
        Value::Object(self.fields(true)).to_string()
    }

    /// Without `echo`, the tested polynomials are left out.
    pub(crate) fn fields(&self, echo: bool) -> Object {
        let mut fields = match &self.0 {
            Kind::One(answer) => answer.fields(echo),
            Kind::Several(answer) => answer.fields(),
            Kind::Family(answer) => answer.fields(),
            Kind::Quasi(answer) => answer.fields(),
        };
        fields.extend(object([
            ("stable", json!(self.stable())),
            ("verdict", json!(self.verdict().to_string())),
        ]));
        fields
    }
}

impl Univariate {
    fn part(&self, part: &Part, echo: bool) -> Object {
        let mut fields: Object = part.count.iter().flat_map(count).collect();
        if echo {
            let polynomial =
                print::polynomial(&part.coefficients(), &self.statement.variable, Style::Exact);
            fields.insert("polynomial".to_owned(), json!(polynomial));
        }
        if !part.comparison.is_empty() {
            let entry = |(method, outcome): &(Method, Result<Count, _>)| {
                let skipped = |stop: &Stop| {
                    object([("skipped", json!(Error::from(stop.clone()).to_string()))])
                };
                let mut entry = outcome.as_ref().map_or_else(skipped, count);
                entry.extend(object([("method", json!(method.to_string()))]));
                Value::Object(entry)
            };
            fields.extend(object([("methods", part.comparison.iter().map(entry).collect())]));
        }
        fields
    }

    fn fields(&self, echo: bool) -> Object {
        let form = self.plant.systems().first().map_or(Form::Polynomial, |system| system.form);
        let mut fields = conventions(&self.statement, form);
        let mut parts: Vec<Object> = self.parts.iter().map(|part| self.part(part, echo)).collect();
        if let Plant::Cascade(_) = self.plant {
            if echo {
                let factors: Vec<String> = parts
                    .iter()
                    .map(|part| format!("({})", part["polynomial"].as_str().unwrap_or_default()))
                    .collect();
                fields.insert("polynomial".to_owned(), json!(factors.join("*")));
            }
            for (fields, part) in parts.iter_mut().zip(&self.parts) {
                let is_stable =
                    part.count.as_ref().map(|count| self.options.accepts(count.verdict.into()));
                fields.insert("stable".to_owned(), json!(is_stable));
            }
            fields.extend(object([("form", json!("cascade")), ("sections", json!(parts))]));
        } else {
            fields.extend(parts.into_iter().flatten());
        }
        fields.extend(
            matches!(self.plant, Plant::Matrix(_)).then(|| ("form".to_owned(), json!("matrix"))),
        );
        fields.insert("method".to_owned(), json!(self.options.method.to_string()));
        fields.extend(self.roots().map(|roots| ("roots".to_owned(), json!(roots))));
        fields.extend(
            self.common_factor.iter().map(|factor| ("common_factor".to_owned(), json!(factor))),
        );
        if !self.readings.is_empty() {
            let readings = self
                .readings
                .iter()
                .map(|(numbers, finding)| (numbers.to_string(), json!(finding)));
            fields.insert("readings".to_owned(), readings.collect());
        }
        fields.extend(self.location_fields());
        fields
    }
}
