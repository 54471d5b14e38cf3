//! A stream as numbered lines, a few at a time.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::model::error::Error;
use crate::model::limits::MAX_INPUT_BYTES;

const BUFFER_BYTES: usize = 1 << 20;

pub struct Line {
    pub number: u64,
    pub text: Result<String, Error>,
}

pub struct Lines {
    reader: BufReader<Box<dyn Read>>,
    count: u64,
    /// The line so far, cut off past the limit.
    partial: Vec<u8>,
    after_return: bool,
}

impl Lines {
    pub fn new(stream: Box<dyn Read>) -> Self {
        let decoded =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(stream);
        Self {
            reader: BufReader::with_capacity(BUFFER_BYTES, Box::new(decoded)),
            count: 0,
            partial: Vec::new(),
            after_return: false,
        }
    }

    /// Up to `most` lines that are neither blank nor comments, and none only at the end. It does
    /// not wait for more once it has one, so a program can converse with a batch through pipes.
    pub fn next_chunk(&mut self, most: usize) -> io::Result<Vec<Line>> {
        let mut chunk = Vec::new();
        while chunk.len() < most && (chunk.is_empty() || !self.reader.buffer().is_empty()) {
            let available = self.reader.fill_buf()?;
            if available.is_empty() {
                chunk.extend(self.end_line());
                break;
            }
            let end = available.iter().position(|byte| b"\r\n".contains(byte));
            let (part, mark) =
                (&available[..end.unwrap_or(available.len())], end.map(|end| available[end]));
            let ends_pair = std::mem::replace(&mut self.after_return, mark == Some(b'\r'))
                && part.is_empty()
                && mark == Some(b'\n');
            self.partial.extend(&part[..part.len().min(MAX_INPUT_BYTES + 1 - self.partial.len())]);
            let used = part.len() + usize::from(mark.is_some());
            self.reader.consume(used);
            if mark.is_some() && !ends_pair {
                chunk.extend(self.end_line());
            }
        }
        Ok(chunk)
    }

    fn end_line(&mut self) -> Option<Line> {
        self.count += 1;
        let bytes = std::mem::take(&mut self.partial);
        let start = bytes.trim_ascii_start();
        // A spreadsheet's #N/A is no comment.
        let is_comment = match start {
            [b'#', next, ..] => !next.is_ascii_uppercase() || start.contains(&b' '),
            _ => [&b"%"[..], b"//", b"```"].iter().any(|mark| start.starts_with(mark)),
        };
        if is_comment || start.iter().all(|byte| b" \t,;#".contains(byte)) {
            return None;
        }
        let text = match bytes.len() {
            0..=MAX_INPUT_BYTES => {
                String::from_utf8(bytes).map_err(|_| Error::input("the line is not UTF-8 text"))
            }
            _ => Err(Error::limit(format!(
                "the line is over the limit of {} MiB",
                MAX_INPUT_BYTES >> 20
            ))),
        };
        Some(Line { number: self.count, text })
    }
}
