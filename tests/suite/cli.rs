//! The two binaries, as a user runs them.

use std::fs;

use tempfile::tempdir;

use crate::support::{json, run, run_binary};

#[test]
fn exit_codes_follow_the_verdict() {
    let folder = tempdir().unwrap();
    for (arguments, code, start) in [
        (&["check", "-2*s^2-3*s-1"][..], 0, "stable:"),
        (&["check", "--json", "-s-1"], 0, "{"),
        (&["check", "s^2+1"], 1, "marginal:"),
        (&["check", "s^2+1", "--allow-marginal"], 0, "marginal:"),
        (
            &["check", "(s^2+1)^2", "--allow-marginal"],
            1,
            "unstable: a root on the imaginary axis is repeated",
        ),
        (&["check", "s+"], 2, ""),
        (&["check", "s+1", "--method", "guess"], 2, ""),
        (&["check", "--jsno"], 2, ""),
        (&["check", "missing.txt"], 2, ""),
        (&["verify", "missing.json"], 2, ""),
    ] {
        let ran = run(folder.path(), arguments);
        assert_eq!(ran.code, code, "{arguments:?}");
        assert!(
            ran.stdout.starts_with(start) && ran.stderr.is_empty() == (code != 2),
            "{arguments:?}: {}",
            ran.stdout
        );
    }
}

#[test]
fn input_comes_from_a_file_or_standard_input() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.txt"), "1\n-0.9\n0.2\n").unwrap();
    let from_file = run(folder.path(), &["check", "a.txt", "--region", "schur", "--json"]);
    let from_pipe = run_binary(
        "stabcert",
        folder.path(),
        &["check", "-", "--region", "schur", "--json"],
        b"1 -0.9 0.2",
    );
    assert_eq!(json(&from_file.stdout)["polynomial"], "z^2 - 9/10*z + 1/5");
    assert_eq!(from_file.stdout, from_pipe.stdout);
}

#[test]
fn a_spent_budget_is_undecided_and_leaves_the_old_certificate() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("c.json"), "old").unwrap();
    let ran = run(
        folder.path(),
        &["check", "(z+0.5)^90", "--timeout", "1e-9", "--json", "--cert", "c.json"],
    );
    let answer = json(&ran.stdout);
    assert_eq!(
        (ran.code, &answer["verdict"], answer.get("stable")),
        (3, &"undecided".into(), Some(&serde_json::Value::Null))
    );
    assert_eq!(fs::read_to_string(folder.path().join("c.json")).unwrap(), "old");
}

#[test]
fn an_unwritable_certificate_is_an_error_and_leaves_nothing() {
    let folder = tempdir().unwrap();
    let ran = run(folder.path(), &["check", "s+1", "--cert", "nowhere/c.json"]);
    assert!(ran.code == 2 && ran.stdout.is_empty() && ran.stderr.contains("nowhere/c.json"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn both_checkers_tie_a_certificate_to_the_input() {
    let folder = tempdir().unwrap();
    run(folder.path(), &["check", "z^2-0.9z+0.2", "--cert", "c.json"]);
    for (binary, start) in
        [("stabcert", &["verify", "c.json"][..]), ("stabcert-verify", &["c.json"])]
    {
        let verify =
            |rest: &[&str]| run_binary(binary, folder.path(), &[start, rest].concat(), b"");
        assert!(verify(&[]).stdout.contains("z^2 - 9/10*z + 1/5"));
        assert_eq!(json(&verify(&["--json"]).stdout)["claim"]["verdict"], "stable");
        for (against, code) in [
            ("[1, -0.9, 0.2]", 0),
            ("-10 9 -2", 0),
            ("1e0, -9/10, .2", 0),
            ("[1, -0.9, 0.21]", 1),
            ("[0.2, -0.9, 1]", 1),
            ("[1, -0.9, 0.2, 0]", 1),
        ] {
            let ran = verify(&["--against", against, "--json"]);
            assert_eq!(
                (ran.code, json(&ran.stdout)["holds"] == true),
                (code, code == 0),
                "{binary} {against}"
            );
        }
    }
    let against =
        |rest: &[&str]| run(folder.path(), &[&["verify", "c.json", "--against"], rest].concat());
    assert_eq!(against(&["(z-0.4)*(z-0.5)"]).code, 0);
    assert!(against(&["s^2-0.9s+0.2"]).stdout.contains("region"));
    assert!(against(&["[1 -0.9 0.2]", "--numbers", "f64"]).stdout.contains("--numbers exact"));
    assert_eq!(against(&["z+"]).code, 2);
}

#[test]
fn both_checkers_reject_a_corrupt_certificate() {
    let folder = tempdir().unwrap();
    for (binary, arguments) in [("stabcert", &["verify", "-"][..]), ("stabcert-verify", &["-"])] {
        let ran = run_binary(binary, folder.path(), arguments, b"{\"format\": \"\\u001b[2J\"}");
        assert!(
            ran.code == 1 && ran.stdout.starts_with("rejected") && !ran.stdout.contains('\u{1b}'),
            "{}",
            ran.stdout
        );
    }
}

#[test]
fn against_compares_the_interval_of_a_range() {
    let folder = tempfile::tempdir().unwrap();
    for family in ["s+K", "z1*z2+K"] {
        let made = run(folder.path(), &["range", family, "--where", "K=[0,2]", "--cert", "c.json"]);
        assert_eq!(made.code, 0);
        let against = |interval| {
            run(folder.path(), &["verify", "c.json", "--against", family, "--where", interval])
        };
        assert_eq!(against("K=[0,2]").code, 0);
        let other = against("K=[0,3]");
        assert_eq!(other.code, 1);
        assert!((other.stdout + &other.stderr).contains("another interval"));
    }
}
