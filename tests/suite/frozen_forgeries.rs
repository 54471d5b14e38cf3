//! The attempts at a false certificate in `tests/data/attempts/`. Each is a whole certificate, or changes
//! to a frozen one in which null removes a place. `found.jsonl` comes from `tools/mutants`.

use std::fs;
use std::path::Path;

use crate::forgeries::{assert_rejected, record};
use crate::parametric_forgeries::changed;
use crate::support::json;

#[test]
fn each_attempt_is_rejected_for_its_reason() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let files = fs::read_dir(data.join("attempts"))
        .unwrap()
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
    for attempt in files.collect::<String>().lines().map(json) {
        let reason = attempt["reason"].as_str().unwrap();
        let own = attempt["sample"].as_str().map(|sample| {
            let changes = attempt["changes"]
                .as_array()
                .unwrap()
                .iter()
                .map(|pair| (pair[0].as_str().unwrap(), pair[1].clone()));
            changed(
                &json(&fs::read_to_string(data.join("format-1").join(sample)).unwrap()),
                &changes.collect::<Vec<_>>(),
            )
        });
        let text = own.as_ref().unwrap_or(&attempt["certificate"]).to_string();
        if reason == "verified" {
            // It lies on the very edge of what a rule allows.
            record(&text, reason);
            assert!(stabcert::verify(&text).is_ok(), "{}", attempt["about"]);
        } else {
            assert_rejected(&text, reason);
        }
    }
}
