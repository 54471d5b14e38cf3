//! Certificates that a release wrote must verify in every later one, with or without the prover.
//! Add files to these folders, and never change one.

use std::fs;
use std::path::Path;

fn verified_texts(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let verify = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        stabcert::verify(&text)
            .unwrap_or_else(|rejection| panic!("{}: {rejection}", path.display()));
        text
    };
    entries.map(verify).collect()
}

#[test]
fn format_1_has_a_sample_of_every_rule_and_all_verify() {
    let samples = verified_texts("tests/data/format-1").concat();
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../docs/certificate.schema.json")).unwrap();
    let variants = |name: &str| schema["$defs"][name]["oneOf"].as_array().unwrap();
    for criterion in schema["$defs"]["Criterion"]["enum"].as_array().unwrap() {
        assert!(
            samples.contains(&format!("\"criterion\":{criterion}")),
            "no sample has {criterion}"
        );
    }
    for problem in variants("Problem") {
        let kind = format!("\"problem\":{{\"kind\":{}", problem["properties"]["kind"]["const"]);
        assert!(samples.contains(&kind), "no sample has {kind}");
    }
    for brief in variants("Brief") {
        let about = format!("\"brief\":{{\"about\":{}", brief["properties"]["about"]["const"]);
        assert!(samples.contains(&about), "no sample has {about}");
    }
    let tagged = schema["$defs"]
        .as_object()
        .unwrap()
        .values()
        .filter_map(|own| own["oneOf"].as_array())
        .flatten();
    for (variant, tag) in
        tagged.flat_map(|variant| ["rule", "kind", "about"].map(|tag| (variant, tag)))
    {
        let name = &variant["properties"][tag]["const"];
        assert!(
            name.is_null() || samples.contains(&format!("\"{tag}\":{name}")),
            "no sample has the {tag} {name}"
        );
    }
}

#[test]
fn the_published_results_verify() {
    assert!(verified_texts("proofs/certificates").len() >= 5);
}
