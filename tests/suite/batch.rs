//! `stabcert batch`, and files of certificates.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::support::{Ran, json, run_binary};

fn batch(options: &[&str], input: impl AsRef<[u8]>) -> (Vec<Value>, Ran) {
    let ran = run_binary(
        "stabcert",
        tempdir().unwrap().path(),
        &[&["batch", "-", "--json"], options].concat(),
        input.as_ref(),
    );
    (ran.stdout.lines().map(json).collect(), ran)
}

#[test]
fn answers_come_in_input_order_and_a_bad_line_stops_nothing() {
    let line = |k: usize| {
        if k % 997 == 5 {
            "[1 2".to_owned()
        } else {
            format!("[{}, 3{}]", k % 7 + 1, ", 0".repeat(k % 3))
        }
    };
    let (records, ran) =
        batch(&["--region", "schur"], (0..9000).map(line).collect::<Vec<_>>().join("\n"));
    assert_eq!((records.len(), ran.code), (9000, 2));
    for (k, record) in records.iter().enumerate() {
        assert_eq!(record["line"], k + 1);
        let expected =
            if k % 997 == 5 { Value::Null } else { json!(k % 3 + usize::from(k % 7 > 2)) };
        assert_eq!(
            (&record["roots"]["inside"], record["error"].is_string()),
            (&expected, expected.is_null())
        );
    }
    assert!(ran.stderr.starts_with("9000 problems") && ran.stderr.contains("10 in error"));
}

#[test]
fn a_record_has_its_own_command_and_options() {
    let lines = r##"# a comment
{"id": "a", "input": [1, -0.9, -0.22, 0.12]}
{"id": 7, "input": [1, -0.9, -0.22, 0.12], "numbers": "exact", "allow_marginal": false}

{"command": "range", "input": "s^2+s+K", "param": "K", "region": "hurwitz"}
{"command": "quantize", "input": "[1, 0.1, 0.9998]", "options": {"bits": [10, 12]}}
{"args": ["check", "s^2+1", "--region", "hurwitz"]}
{"input": "a*z+1", "where": {"a": 4}}
{"b": [1], "a": [1, 2]}
{"id": [1], "input": "z", "expected": false}
{"input": "z", "plot": "p.svg"}
{"file": "-"}
{"input": "(z+0.5)^90", "timeout": 1e-9}"##;
    let (records, _) = batch(&["--region", "schur", "--numbers", "f64", "--allow-marginal"], lines);
    let pointers = [
        "/verdict",
        "/stable",
        "/intervals/0/from/exact",
        "/safe_from",
        "/stable",
        "/stable",
        "/verdict",
        "/id",
        "/line",
        "/line",
        "/verdict",
    ];
    let found: Vec<_> = records
        .iter()
        .zip(pointers)
        .map(|(record, pointer)| record.pointer(pointer).unwrap())
        .collect();
    assert_eq!(
        json!(found),
        json!(["unstable", false, "0", 12, true, true, "unstable", [1], 11, 12, "undecided"])
    );
    assert!(records[7..10].iter().all(|record| record["error"].is_string()));
}

#[test]
fn only_a_disagreement_fails_the_run() {
    for (expect, code) in [
        ("false", 0),
        ("\"marginal\"", 0),
        ("\"not-stable\"", 0),
        (r#"{"roots": {"boundary": 2}}"#, 0),
        ("true", 1),
        ("1", 1),
        ("\"unstable\"", 1),
        ("\"maybe\"", 2),
    ] {
        let (records, ran) = batch(
            &[],
            format!("z-2\n{{\"id\": \"lp\", \"input\": \"s^2+1\", \"expect\": {expect}}}"),
        );
        assert_eq!(
            (ran.code, ran.stderr.contains("line 2 (\"lp\")"), records[1]["agrees"] == false),
            (code, code == 1, code == 1),
            "{expect}"
        );
    }
    for input in ["", "# nothing\n", "[\n[1, 2],\n[1, 3]\n]"] {
        assert_eq!(batch(&["--region", "schur"], input).1.code, 2, "{input}");
    }
}

#[test]
fn windows_files_give_the_same_records() {
    let expected = batch(&[], "z-2\n\n2z−1\n").0;
    let text = "\u{feff}z-2\r\n\r\n2z−1\r\n";
    assert_eq!(batch(&[], text).0, expected);
    assert_eq!(
        batch(&[], text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).0,
        expected
    );
}

#[test]
fn each_answer_is_written_before_the_next_line_is_read() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_stabcert"))
        .args(["batch", "--json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (text, stable) in [("z - 0.5\n", true), ("z - 2\r\n", false)] {
        child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
        assert_eq!(json(&answers.next().unwrap().unwrap())["stable"], stable);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn both_checkers_read_the_certificates_of_a_batch() {
    let folder = tempdir().unwrap();
    run_binary("stabcert", folder.path(), &["batch", "--cert", "c.jsonl"], b"2z-1\nz+\nz-2\ns+1\n");
    let valid = fs::read_to_string(folder.path().join("c.jsonl")).unwrap();
    let pretty = serde_json::to_string_pretty(&json(valid.lines().next().unwrap())).unwrap();
    for (binary, arguments) in
        [("stabcert", &["verify", "-", "--json"][..]), ("stabcert-verify", &["-", "--json"])]
    {
        let verify = |text: &str| {
            let ran = run_binary(binary, folder.path(), arguments, text.as_bytes());
            let report = json(&ran.stdout);
            assert_eq!(report["holds"], ran.code == 0);
            (ran.code, report["certificates"].clone(), report["rejected"][0]["certificate"].clone())
        };
        assert_eq!(verify(&valid), (0, json!(3), Value::Null));
        assert_eq!(verify(&valid.replace('\n', "\r\n\r\n")), (0, json!(3), Value::Null));
        assert_eq!(verify(&valid.replace("unstable", "stable")), (1, json!(3), json!(2)));
        assert_eq!(verify(&valid[..valid.len() - 9]), (1, json!(3), json!(3)));
        assert_eq!(
            [verify(&pretty).0, verify("\n").0, verify(&(pretty.clone() + "\n" + &valid)).0],
            [0, 1, 1]
        );
    }
}
