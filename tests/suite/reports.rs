//! `--report`, the help of each command, the completions and the man page.

use std::fs;

use crate::manual::words;
use crate::support::run;

#[test]
fn a_page_holds_the_answer_and_a_certificate_that_verifies() {
    let folder = tempfile::tempdir().unwrap();
    for (command, class, part) in [
        ("check \"s^2+s-1\" --method routh --table", "fails", "<svg"),
        ("range \"s^2+s+K\"", "holds", "<th>cell</th>"),
        ("margins \"4/(s+1)^3\"", "holds", "<svg"),
        ("check \"z1*z2-0.5\"", "holds", "<th>polynomial</th>"),
        ("design polytope \"s^2+s+1\"", "holds", "<th>vertex</th>"),
    ] {
        let ran = run(
            folder.path(),
            &[&words(command)[..], &["--report", "r.html", "--cert", "c.json"]].concat(),
        );
        let [page, certificate] =
            ["r.html", "c.json"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
        let headline = ran.stdout.lines().next().unwrap().replace('>', "&gt;");
        assert!(
            page.contains(&format!("<h1 class=\"{class}\">{headline}</h1>"))
                && page.contains(part)
                && page.contains(&certificate),
            "{command}"
        );
        assert_eq!(
            run(folder.path(), &["verify", "r.html"]).stdout,
            run(folder.path(), &["verify", "c.json"]).stdout
        );
        assert!(
            !["<script", "src=", "href=\"http", folder.path().to_str().unwrap()]
                .iter()
                .any(|part| page.contains(part))
        );

        fs::write(folder.path().join("r.html"), page.replace("stabcert/1", "stabcert/0")).unwrap();
        assert_eq!(run(folder.path(), &["verify", "r.html"]).code, 1);
    }
    assert_eq!(run(folder.path(), &["verify", "c.json", "--report", "r.html"]).code, 0);
    assert_eq!(run(folder.path(), &["verify", "r.html"]).code, 0);
}

#[test]
fn an_undecided_answer_replaces_an_older_page_and_bad_input_writes_none() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(folder.path(), &["check", "s+", "--report", "r.html"]).code, 2);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    for command in ["check \"1+2*exp(-s)\"", "design controller 1/s^3 --degree 0"] {
        run(folder.path(), &["check", "s+1", "--report", "r.html"]);
        assert_eq!(
            run(folder.path(), &[&words(command)[..], &["--report", "r.html"]].concat()).code,
            3
        );
        assert!(
            fs::read_to_string(folder.path().join("r.html")).unwrap().contains("\">undecided: ")
        );
        assert_eq!(run(folder.path(), &["verify", "r.html"]).code, 2);
    }
}

#[test]
fn hostile_names_stay_text() {
    let (folder, hostile) = (
        tempfile::tempdir().unwrap(),
        "</pre></td><script>alert(1)</script><img src=x onerror=alert(2)>&lt;\u{202e}",
    );
    let marker = "<pre id=\"certificate\">\n";
    for (text, selected) in [
        (format!("{{\"{hostile}\": [1, -0.5]}}"), hostile),
        (format!("% {hostile}\n% {marker}a = [1, -0.5];"), "a"),
    ] {
        fs::write(folder.path().join("input.txt"), text).unwrap();
        let ran = run(
            folder.path(),
            &[
                "check",
                "input.txt",
                "--region",
                "schur",
                "--select",
                selected,
                "--report",
                "r.html",
            ],
        );
        assert_eq!(ran.code, 0, "{}", ran.stderr);
        let page = fs::read_to_string(folder.path().join("r.html")).unwrap();
        assert!(
            page.contains("&lt;script&gt;alert(1)&lt;/script&gt;") && page.contains("&amp;lt;")
        );
        assert!(
            !["<script", "<img", "\u{202e}"].iter().any(|part| page.contains(part))
                && page.matches(marker).count() == 1
        );
    }
}

/// The commands that a help lists, each after its parent's words.
fn commands(parent: &[&str]) -> Vec<Vec<String>> {
    let help = run(&std::env::temp_dir(), &[parent, &["--help"]].concat()).stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap_or_default().split("\n\n").next().unwrap();
    let names = listed
        .lines()
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help");
    [parent.iter().map(|word| word.to_string()).collect()]
        .into_iter()
        .chain(names.flat_map(|name| commands(&[parent, &[name]].concat())))
        .collect()
}

#[test]
fn every_help_has_an_example_that_runs_and_every_command_is_in_the_man_page() {
    let (folder, all) = (tempfile::tempdir().unwrap(), commands(&[]));
    fs::write(folder.path().join("sections.csv"), "1,2,1,1,-0.5,0.25\n").unwrap();
    fs::write(folder.path().join("filters.txt"), "[1, -0.5]\n").unwrap();
    let [man, bash] = [&["man"][..], &["completions", "bash"]]
        .map(|arguments| run(folder.path(), arguments).stdout);
    assert!(all.len() > 20 && man.contains(".TH stabcert 1") && bash.contains("--maximize-radius"));
    for command in &all {
        let help = run(
            folder.path(),
            &command.iter().map(String::as_str).chain(["--help"]).collect::<Vec<_>>(),
        )
        .stdout;
        let start = format!("  stabcert {}", command.join(" "));
        let examples: Vec<&str> = help
            .lines()
            .skip_while(|line| !line.starts_with("Example"))
            .filter(|line| line.starts_with(start.trim_end()))
            .collect();
        assert!(!examples.is_empty(), "{command:?}");
        for example in examples {
            let arguments: Vec<&str> = words(example)
                .into_iter()
                .skip(1)
                .take_while(|word| !["|", ">"].contains(word))
                .collect();
            let ran = run(folder.path(), &arguments);
            assert!(ran.code < 2, "{example}: {}", ran.stderr);
        }
        assert!(
            command.is_empty()
                || man.contains(&format!("STABCERT {}", command.join(" ").to_uppercase())),
            "{command:?}"
        );
    }
}
