//! One self-contained HTML page about an answer. It has no script, and loads nothing.

use std::fmt::Write;

use crate::checker::Verified;

/// A longer input is cut short. The certificate has all of it.
const SHOWN_CHARACTERS: usize = 2000;
/// Browsers refuse a much longer link.
const LONGEST_DOWNLOAD: usize = 1 << 20;
/// Where the value of a line of the text output starts.
const VALUE_COLUMN: usize = 15;
const OPENING: &str = "<pre id=\"certificate\">\n";

pub struct Page<'a> {
    /// `None` if the page takes no side.
    pub holds: Option<bool>,
    pub input: &'a [u8],
    /// As the command prints it.
    pub text: &'a str,
    /// Our own SVG, whose text is already escaped.
    pub plot: Option<&'a str>,
    pub proof: Option<&'a (String, Verified)>,
}

fn escaped(text: &str) -> String {
    let is_shown = |c: &char| {
        !c.is_control()
            && !('\u{202a}'..='\u{202e}').contains(c)
            && !('\u{2066}'..='\u{2069}').contains(c)
            || ['\n', '\t'].contains(c)
    };
    text.chars()
        .filter(is_shown)
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// The lines with a name become rows of a table, and the others keep their layout.
fn table(lines: &[&str]) -> String {
    let named = |line: &'_ str| {
        let (name, value) = line.split_at_checked(VALUE_COLUMN)?;
        (name.starts_with("  ") && !name.starts_with("   ") && name.ends_with(' '))
            .then(|| [name.trim(), value].map(escaped))
    };
    let is_plain = |line: &str| named(line).is_none() && !line.starts_with("warning: ");
    let rows = lines.chunk_by(|a, b| is_plain(a) && is_plain(b)).map(|run| {
        match (named(run[0]), run[0].strip_prefix("warning: ")) {
            (Some([name, value]), _) => format!("<tr><th>{name}</th><td>{value}</td></tr>\n"),
            (_, Some(warning)) => format!(
                "<tr class=\"warning\"><th>warning</th><td>{}</td></tr>\n",
                escaped(warning)
            ),
            _ => format!(
                "<tr><td colspan=\"2\"><pre>{}</pre></td></tr>\n",
                escaped(run.join("\n").trim_matches('\n'))
            ),
        }
    });
    format!("<table>\n{}</table>\n", rows.collect::<String>())
}

fn proof(page: &mut String, (certificate, verified): &(String, Verified)) -> std::fmt::Result {
    let statement = verified.to_string();
    let lines: Vec<&str> = statement.lines().collect();
    writeln!(
        page,
        "<h2>What is proved</h2>\n<p>The checker accepted the certificate when this page was written, and printed this.</p>"
    )?;
    writeln!(
        page,
        "<details{}><summary>{}</summary>\n{}</details>",
        if statement.len() < SHOWN_CHARACTERS { " open" } else { "" },
        escaped(lines[0]),
        table(&lines[1..])
    )?;
    writeln!(
        page,
        "<h2>How to verify it</h2>\n<p>A page can be edited, so check it yourself, and compare the problem that the checker prints with your own.</p>"
    )?;
    writeln!(
        page,
        "<pre>stabcert verify THIS-PAGE.html</pre>\n<p>The stand-alone checker takes the certificate as a file of its own.</p>\n<pre>stabcert-verify certificate.json</pre>"
    )?;
    if certificate.len() <= LONGEST_DOWNLOAD {
        let encoded = |byte: u8| {
            if byte.is_ascii_alphanumeric() || b"-/,:".contains(&byte) {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        };
        writeln!(
            page,
            "<p><a download=\"certificate.json\" href=\"data:application/json,{}\">Save certificate.json</a></p>",
            certificate.bytes().map(encoded).collect::<String>()
        )?;
    }
    writeln!(
        page,
        "<details><summary>The certificate, {} bytes</summary>\n{OPENING}{}\n</pre>\n</details>",
        certificate.len(),
        escaped(certificate.trim())
    )
}

impl Page<'_> {
    fn write(&self, page: &mut String) -> std::fmt::Result {
        let lines: Vec<&str> = self.text.lines().collect();
        let (headline, class) = (
            escaped(lines.first().unwrap_or(&"")),
            self.holds.map_or("neutral", |holds| if holds { "holds" } else { "fails" }),
        );
        writeln!(
            page,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">"
        )?;
        writeln!(
            page,
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        )?;
        writeln!(
            page,
            "<title>stabcert: {headline}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1 class=\"{class}\">{headline}</h1>",
            include_str!("page.css")
        )?;
        if lines.len() > 1 {
            writeln!(
                page,
                "<h2>The problem as understood, and the answer</h2>\n{}",
                table(&lines[1..])
            )?;
        }
        self.plot.iter().try_for_each(|plot| writeln!(page, "<figure>\n{plot}</figure>"))?;
        if let Some(input) = std::str::from_utf8(self.input).ok().filter(|input| !input.is_empty())
        {
            let shown: String = input.chars().take(SHOWN_CHARACTERS).collect();
            writeln!(
                page,
                "<h2>The input as given</h2>\n<pre>{}{}</pre>",
                escaped(&shown),
                if shown.len() < input.len() { " ..." } else { "" }
            )?;
        }
        match self.proof {
            Some(own) => proof(page, own)?,
            None => writeln!(page, "<p>Nothing was decided, so there is no certificate.</p>")?,
        }
        writeln!(page, "<footer>stabcert {}</footer>\n</body>\n</html>", env!("CARGO_PKG_VERSION"))
    }

    pub fn to_html(&self) -> String {
        let mut page = String::new();
        // Writing to a string does not fail.
        let _ = self.write(&mut page);
        page
    }
}

/// The certificate in a page. One that is accepted has nothing in it to escape.
pub fn certificate_in(page: &str) -> Option<String> {
    let page = page.replace('\r', "");
    let (_, rest) = page.split_once(OPENING).filter(|(_, rest)| !rest.contains(OPENING))?;
    rest.split_once("</pre>").map(|(certificate, _)| certificate.to_owned())
}
