//! A stream as numbered lines, a few at a time.

use std::io::{self, Read};
use std::ops::Range;

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::model::error::Error;
use crate::model::limits::MAX_INPUT_BYTES;

const BYTES_AT_ONCE: usize = 1 << 20;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: u64,
    bytes: &'a [u8],
}

impl<'a> Line<'a> {
    pub fn text(self) -> Result<&'a str, Error> {
        if self.bytes.len() > MAX_INPUT_BYTES {
            return Err(Error::limit(format!(
                "the line is over the limit of {} MiB",
                MAX_INPUT_BYTES >> 20
            )));
        }
        str::from_utf8(self.bytes).map_err(|_| Error::input("the line is not UTF-8 text"))
    }
}

pub struct Lines {
    stream: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// The part of the buffer that has been read and not yet handed out.
    unread: Range<usize>,
    /// How much of that is known to hold no line break.
    searched: usize,
    count: u64,
    after_return: bool,
    has_ended: bool,
}

fn is_skipped(line: &[u8]) -> bool {
    match line.trim_ascii_start() {
        // A spreadsheet's #N/A is no comment.
        start @ [b'#', next, ..] => !next.is_ascii_uppercase() || start.contains(&b' '),
        [b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
        start => start.iter().all(|byte| b" \t,;#".contains(byte)),
    }
}

impl Lines {
    pub fn new(stream: Box<dyn Read + Send>) -> Self {
        let stream = Box::new(
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(stream),
        );
        Self {
            stream,
            buffer: vec![0; BYTES_AT_ONCE],
            unread: 0..0,
            searched: 0,
            count: 0,
            after_return: false,
            has_ended: false,
        }
    }

    /// Up to `most` lines that are neither blank nor comments, and none only at the end. It does
    /// not wait for more once it has one, so a program can converse with a batch through pipes.
    pub fn next_chunk(&mut self, most: usize) -> io::Result<Vec<Line<'_>>> {
        let mut found = Vec::new();
        while found.len() < most {
            let (start, end) = (self.unread.start, self.unread.end);
            let mark = memchr::memchr2(b'\r', b'\n', &self.buffer[start + self.searched..end])
                .map(|offset| start + self.searched + offset);
            match mark {
                None if !found.is_empty() || self.has_ended && start == end => break,
                None if !self.has_ended => self.read_more()?,
                _ => {
                    let (line, mark) =
                        (start..mark.unwrap_or(end), mark.map(|mark| self.buffer[mark]));
                    let ends_pair = std::mem::replace(&mut self.after_return, mark == Some(b'\r'))
                        && line.is_empty()
                        && mark == Some(b'\n');
                    (self.unread.start, self.searched) = (end.min(line.end + 1), 0);
                    self.count += u64::from(!ends_pair);
                    found.extend(
                        (!is_skipped(&self.buffer[line.clone()])).then_some((self.count, line)),
                    );
                }
            }
        }
        Ok(found
            .into_iter()
            .map(|(number, line)| Line { number, bytes: &self.buffer[line] })
            .collect())
    }

    /// Moves the unfinished line to the front, without what it has past the limit.
    fn read_more(&mut self) -> io::Result<()> {
        self.searched = self.unread.len().min(MAX_INPUT_BYTES + 1);
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.start..self.unread.start + self.searched, 0);
        }
        if self.buffer.len() < self.searched + BYTES_AT_ONCE / 2 {
            self.buffer.resize(self.searched + BYTES_AT_ONCE, 0);
        }
        let room = self.buffer.len().min(self.searched + BYTES_AT_ONCE);
        let length = loop {
            match self.stream.read(&mut self.buffer[self.searched..room]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        (self.unread, self.has_ended) = (0..self.searched + length, length == 0);
        Ok(())
    }
}
