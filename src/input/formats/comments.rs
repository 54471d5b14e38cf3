//! Comments, prompts and line continuations, in the languages that users paste from.

use regex_lite::Regex;

use super::rewrite::{blanked, filled_lines, overwrite, pattern};
use crate::input::document::Cell;
use crate::model::error::Error;
use crate::model::options::Options;

/// The same text, with spaces where those were.
pub fn blank(source: &str, options: &Options) -> Result<String, Error> {
    let mut text = source.to_owned();
    if text.contains('#')
        && let Some(found) = pattern!(r#"(?m)(?:^|[\r,;\t "])(#(?:[A-Z/0]{3,}[!?]|N/A|NV\b))"#)
            .captures(source)
            .and_then(|found| found.get(1))
    {
        return Err(Cell::within(source, found.as_str())
            .error(source, "this cell of the spreadsheet holds an error, and not a number"));
    }
    if text.contains(['#', '%', '`']) || ["//", "/*", "(*"].iter().any(|start| text.contains(start))
    {
        let block =
            pattern!(r"(?ms)^[ \t]*[%#]\{\s*$.*?^[ \t]*[%#]\}|/\*.*?\*/|\(\*.*?\*\)|^```\w*");
        overwrite(&mut text, block, |found| blanked(&found[0]));
        // After a digit, a lone % is a percentage, and is left to be refused.
        let line =
            pattern!(r#"(?m)(\d ?%["\t ]*(?:[,;\r\t]|$))|(^|[\s;,\])])(?:[#%]|// )[^\r\n]*"#);
        overwrite(&mut text, line, |found| match found.get(2) {
            Some(before) => before.as_str().to_owned() + &blanked(&found[0][before.len()..]),
            None => found[0].to_owned(),
        });
    }
    if text.contains('>') || text.contains("In") || text.contains("Out[") {
        if options.format.is_none() {
            refuse_other_output(&text)?;
        }
        blank_prompts(&mut text);
    }
    if text.contains("...") {
        join_continued_lines(source, &mut text)?;
    }
    if text.contains("\\\n") || text.contains("\\\r") {
        // Maple breaks a long number this way, so the backslash stays between digits.
        overwrite(&mut text, pattern!(r"([^\\\d])\\\r?\n"), |found| {
            format!("{:<1$}", &found[1], found[0].len())
        });
    }
    Ok(text)
}

fn prompt() -> &'static Regex {
    pattern!(r"(?m)^[ \t]*(?:K?>{1,3}|octave(?::\d+)?>|In ?\[\d*\]:=?)([^\r\n]*)")
}

/// A command may show that what it printed is no polynomial, or change the array afterwards.
fn refuse_other_output(text: &str) -> Result<(), Error> {
    let lines: Vec<&str> = filled_lines(text).collect();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| prompt().is_match(line)) {
        let has_printed = lines.get(index + 1).is_some_and(|next| !prompt().is_match(next));
        let (cause, help) = if has_printed
            && pattern!(r"(?i)\b(?:\w*roots|poles?|zeros?|eig\w*|f?solve)\b").is_match(line)
        {
            (
                "this command prints roots, and not coefficients",
                "paste the coefficients, or add --format list if these are",
            )
        } else if has_printed && pattern!(r"(?i)params\b|\bpacf|poly2rc|tf2latc").is_match(line) {
            ("this command prints a model's parameters", "add --format ar or --format reflection")
        } else if !has_printed
            && index > 0
            && !prompt().is_match(lines[index - 1])
            && pattern!(r"[)\]] *[-+*/]?=[^=]").is_match(line)
            && !line.starts_with("In")
        {
            ("this command changes a value, and none is run", "paste the array as it is in the end")
        } else {
            continue;
        };
        return Err(Cell::within(text, line).error(text, cause).help(help));
    }
    Ok(())
}

/// What was typed at a prompt is the input only if nothing was printed.
fn blank_prompts(text: &mut String) {
    let prompt = prompt();
    let has_output = filled_lines(text).any(|line| !prompt.is_match(line));
    overwrite(text, prompt, |found| {
        if has_output && !found[1].contains("...") && !found[1].trim_end().ends_with(['[', ',']) {
            String::new()
        } else {
            found[1].to_owned()
        }
    });
    overwrite(text, pattern!(r"(?m)^[ \t]*Out\[\d*\](?://\w+)?[:=]"), |_| String::new());
}

/// MATLAB's `...` ends a line that goes on. Anywhere else the dots stand for entries left out.
fn join_continued_lines(source: &str, text: &mut String) -> Result<(), Error> {
    // NumPy shows three entries on each side of the dots, and may break the line after them.
    let words: Vec<&str> = text.split_whitespace().take(8).collect();
    let is_summary = words.len() == 7 && words[3] == "..." && words[0].starts_with('[')
        || words.len() == 8 && words[0] == "[" && words[4] == "...";
    let continuation = pattern!(r"\S[ \t]*(\.\.\.(?:[ \t]*| +[A-Za-z]{2}[ -~]*)(?:\r\n|\n|\r))");
    let spans: Vec<_> = continuation
        .captures_iter(text)
        .filter_map(|found| found.get(1))
        .map(|dots| dots.range())
        .collect();
    for span in spans.into_iter().filter(|_| !is_summary) {
        text.replace_range(span.clone(), &" ".repeat(span.len()));
    }
    match text.find("...") {
        Some(start) => Err(Error::input("the dots stand for entries that were not printed")
            .at(source, start..start + 3)
            .help("export all of them, with print(a.tolist()) or numpy.save in Python, or mat2str(a, 17) in MATLAB")),
        None => Ok(()),
    }
}
