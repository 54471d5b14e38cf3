//! The attempts at a false certificate in `tests/data/attempts/`. Each is a whole certificate, or changes
//! to a frozen one in which null removes a place. `found.jsonl` comes from `tools/mutants`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::forgeries::{assert_rejected, record};
use crate::parametric_forgeries::forge;
use crate::support::json;

#[test]
fn each_attempt_is_rejected_for_its_reason() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let files = fs::read_dir(data.join("attempts"))
        .unwrap()
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
    for attempt in files.collect::<String>().lines().map(json) {
        let reason = attempt["reason"].as_str().unwrap();
        if let Some(sample) = attempt["sample"].as_str() {
            let valid = json(&fs::read_to_string(data.join("format-1").join(sample)).unwrap());
            let changes: Vec<(&str, Value)> = attempt["changes"]
                .as_array()
                .unwrap()
                .iter()
                .map(|pair| (pair[0].as_str().unwrap(), pair[1].clone()))
                .collect();
            forge(&valid, &changes, reason);
        } else if reason == "verified" {
            // It lies on the very edge of what a rule allows.
            let text = attempt["certificate"].to_string();
            record(&text, reason);
            assert!(stabcert::verify(&text).is_ok(), "{}", attempt["about"]);
        } else {
            assert_rejected(&attempt["certificate"].to_string(), reason);
        }
    }
}
