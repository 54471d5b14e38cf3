//! The attempts at a false certificate in `tests/data/attempts/`. Each is a whole certificate, or changes
//! to a frozen one in which null removes a place. `found.jsonl` comes from `tools/mutants`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::forgeries::assert_rejected;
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
        let Some(sample) = attempt["sample"].as_str() else {
            assert_rejected(&attempt["certificate"].to_string(), reason);
            continue;
        };
        let valid = json(&fs::read_to_string(data.join("format-1").join(sample)).unwrap());
        let changes: Vec<(&str, Value)> = attempt["changes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|pair| (pair[0].as_str().unwrap(), pair[1].clone()))
            .collect();
        forge(&valid, &changes, reason);
    }
}
