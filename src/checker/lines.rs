//! A file of certificates: one, in any layout, or one to a line.

use std::io::{self, BufRead, Read, Write};

use serde::de::IgnoredAny;
use serde_json::json;

use super::{MAX_CERTIFICATE_BYTES, Rejection, Verified, verify};

/// One byte past the limit, so that [`verify`] sees an oversized certificate as such.
const LONGEST_READ: u64 = MAX_CERTIFICATE_BYTES as u64 + 1;

/// Runs [`verify`] on each certificate of a JSON Lines stream, or on the one certificate that the
/// stream holds. One is in memory at a time, and blank lines are skipped.
///
/// There is always at least one item, so an empty stream is a rejection. The outer error is a
/// failure to read, and ends the items.
pub fn verify_each(
    mut stream: impl BufRead,
) -> impl Iterator<Item = io::Result<Result<Verified, Rejection>>> {
    let (mut is_first, mut has_ended) = (true, false);
    let mut next = move || -> io::Result<Option<Vec<u8>>> {
        if std::mem::replace(&mut has_ended, true) {
            return Ok(None);
        }
        let (mut text, mut limited) = (Vec::new(), stream.by_ref().take(LONGEST_READ));
        let mut start = 0;
        while limited.read_until(b'\n', &mut text)? > 0 && text[start..].trim_ascii().is_empty() {
            start = text.len();
        }
        if std::mem::take(&mut is_first) {
            let line = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&text);
            if serde_json::from_slice::<IgnoredAny>(line).is_err_and(|error| error.is_eof()) {
                limited.read_to_end(&mut text)?;
                return Ok(Some(text));
            }
        } else if text.trim_ascii().is_empty() && limited.limit() > 0 {
            return Ok(None);
        }
        has_ended = limited.limit() == 0;
        Ok(Some(text))
    };
    std::iter::from_fn(move || next().map(|text| text.map(verify)).transpose())
}

/// Writes each outcome in words, or with `json` one object for them all, and tells whether every
/// certificate holds. This serves the two binaries, and is not part of the library's API.
#[doc(hidden)]
pub fn report_each(
    outcomes: impl Iterator<Item = io::Result<Result<Verified, Rejection>>>,
    json: bool,
    mut output: impl Write,
) -> io::Result<bool> {
    const MOST_LISTED: usize = 1000;
    let (mut count, mut failures, mut listed) = (0u64, 0u64, Vec::new());
    for outcome in outcomes {
        count += 1;
        let outcome = outcome?;
        failures += u64::from(outcome.is_err());
        match outcome {
            Ok(verified) if !json => writeln!(output, "certificate {count} {verified}")?,
            Err(rejection) if !json => {
                writeln!(output, "certificate {count} rejected: {rejection}")?
            }
            Err(rejection) if listed.len() < MOST_LISTED => {
                listed.push(json!({"certificate": count, "reason": rejection.to_string()}))
            }
            _ => {}
        }
    }
    match (json, failures) {
        (true, _) => writeln!(
            output,
            "{}",
            json!({"holds": failures == 0, "certificates": count, "verified": count - failures, "rejected": listed})
        ),
        (false, 0) => writeln!(output, "verified: all {count} certificates"),
        (false, _) => writeln!(output, "rejected: {failures} of {count} certificates"),
    }?;
    Ok(failures == 0)
}
