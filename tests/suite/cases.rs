//! The acceptance cases in `tests/data`, whose answers come from FLINT, SymPy and PARI.

use std::path::Path;

use serde_json::Value;

use crate::support::{all_positive, json, run};

/// Objects may have more keys than are expected. `=` starts an exact number, and `~` a decimal.
fn assert_matches(expected: &Value, actual: &Value, tolerance: f64, context: &str) {
    match expected {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, value)| assert_matches(value, &actual[key], tolerance, context)),
        Value::Array(items) => {
            assert_eq!(Some(items.len()), actual.as_array().map(Vec::len), "{context}");
            items
                .iter()
                .enumerate()
                .for_each(|(k, item)| assert_matches(item, &actual[k], tolerance, context));
        }
        Value::String(text) if text.starts_with('=') => {
            assert_eq!(actual["exact"], text[1..], "{context}")
        }
        Value::String(text) if text.starts_with('~') => {
            let [wanted, got] = [&text[1..], actual["decimal"].as_str().unwrap()]
                .map(|x| x.parse::<f64>().unwrap());
            assert!(
                wanted == got || (wanted - got).abs() <= tolerance * wanted.abs(),
                "{context}: {got}"
            );
        }
        _ => assert_eq!(expected, actual, "{context}"),
    }
}

fn run_cases(lines: &str, tolerance: f64) {
    let (data, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data"), tempfile::tempdir().unwrap());
    let certificate = folder.path().join("c.json");
    for case in lines.lines().map(json) {
        let strings = |key: &str| -> Option<Vec<&str>> {
            Some(case[key].as_array()?.iter().map(|s| s.as_str().unwrap()).collect())
        };
        let variants = strings("methods")
            .map_or(vec![vec![]], |methods| methods.iter().map(|&m| vec!["--method", m]).collect());
        for variant in variants {
            let context = format!("{} {variant:?}", case["id"]);
            let ran = run(
                &data,
                &[
                    strings("args").unwrap(),
                    variant,
                    vec!["--json", "--cert", certificate.to_str().unwrap()],
                ]
                .concat(),
            );
            if case["exit"] == 2 {
                assert_eq!((ran.code, ran.stderr.is_empty()), (2, false), "{context}");
                continue;
            }
            let answer = json(&ran.stdout);
            case.get("expect").iter().for_each(|expected| {
                assert_matches(
                    expected,
                    &answer,
                    case["tolerance"].as_f64().unwrap_or(tolerance),
                    &context,
                )
            });
            for point in case["points"].as_array().into_iter().flatten() {
                let at = point["at"]
                    .as_object()
                    .unwrap()
                    .iter()
                    .map(|(name, value)| format!("{name}={}", value.as_str().unwrap()));
                let conditions: Vec<String> =
                    serde_json::from_value(answer["conditions"].clone()).unwrap();
                assert_eq!(
                    point["stable"],
                    all_positive(&conditions, &at.collect::<Vec<_>>()),
                    "{context} {point}"
                );
            }
            assert_eq!(
                ran.code,
                i32::from(answer["stable"] == false || answer["holds"] == false),
                "{context}"
            );
            stabcert::verify(std::fs::read(&certificate).unwrap()).expect(&context);
        }
    }
}

#[test]
fn core() {
    run_cases(include_str!("../data/core.jsonl"), 1e-14);
}

#[test]
fn parameters() {
    run_cases(include_str!("../data/parameters.jsonl"), 1e-14);
}

#[test]
fn multidimensional() {
    run_cases(include_str!("../data/multidimensional.jsonl"), 1e-14);
}

#[test]
fn inputs() {
    run_cases(include_str!("../data/inputs.jsonl"), 1e-14);
}

#[test]
fn robust() {
    run_cases(include_str!("../data/robust.jsonl"), 1e-14);
}

#[test]
fn loops() {
    // Angles have 12 digits.
    run_cases(include_str!("../data/loops.jsonl"), 1e-11);
}

#[test]
fn fractional() {
    run_cases(include_str!("../data/fractional.jsonl"), 1e-11);
}
