//! Runs the `$ stabcert` commands that the manual shows, and compares what they print.

use std::fs;
use std::path::Path;

use crate::support::run_binary;

/// Splits at spaces outside double quotes.
pub fn words(command: &str) -> Vec<&str> {
    command
        .split('"')
        .enumerate()
        .flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        )
        .collect()
}

#[test]
fn every_transcript_is_what_the_binaries_print() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([root.join("README.md"), root.join("proofs/refuted.md")])
    {
        let (text, folder) = (
            fs::read_to_string(&page).unwrap().replace("\r\n", "\n"),
            tempfile::tempdir().unwrap(),
        );
        for block in text.split("```console").skip(1) {
            for transcript in block.split("```").next().unwrap().split("\n$ ").skip(1) {
                let (command, shown) = transcript.split_once('\n').unwrap_or((transcript, ""));
                let words = words(command);
                let arguments = if words[0] == "cargo" { &words[4..] } else { &words[1..] };
                let ran = run_binary(
                    if words[0] == "cargo" { "stabcert" } else { words[0] },
                    folder.path(),
                    arguments,
                    b"",
                );
                assert_eq!(
                    (ran.stdout + &ran.stderr).trim_end(),
                    shown.trim_end(),
                    "{}: {command}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 5);
}

#[test]
fn the_commands_in_the_readmes_table_run() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("sos.csv"), "1,2,1,1,-0.5,0.25\n").unwrap();
    let rows = include_str!("../../README.md").lines().filter(|line| line.contains("? | `"));
    let commands: Vec<&str> = rows
        .flat_map(|row| row.split('`').skip(1).step_by(2))
        .filter(|command| command.contains(' '))
        .collect();
    assert!(commands.len() > 5);
    for command in commands {
        assert_eq!(
            run_binary("stabcert", folder.path(), &words(command), b"").code,
            0,
            "{command}"
        );
    }
}
