//! Reading INPUT and writing results, within limits and never halfway.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::model::error::Error;
use crate::model::limits::MAX_INPUT_BYTES;

/// `-` is standard input.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>, Error> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?))
}

pub fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot read {}: {error}", path.display()))
}

fn read(input: &str) -> Result<Vec<u8>, Error> {
    let (path, mut bytes) = (Path::new(input), Vec::new());
    open(path)?
        .take(MAX_INPUT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, &error))?;
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Error::limit(format!(
            "{input} is over the limit of {} MiB",
            MAX_INPUT_BYTES >> 20
        )));
    }
    Ok(bytes)
}

/// For a record of a batch, which must not wait on a pipe or take the batch's own input.
pub fn read_regular(input: &str) -> Result<Vec<u8>, Error> {
    if input == "-" || !Path::new(input).is_file() {
        return Err(Error::input(format!("{} is not a file", input.escape_debug())));
    }
    read(input)
}

/// Whether INPUT names a file, which need not exist.
pub fn is_file(input: &str) -> bool {
    fs::metadata(input).is_ok_and(|metadata| !metadata.is_dir()) || looks_like_a_path(input)
}

/// No expression ends in a dot and a name, or starts like a path.
fn looks_like_a_path(input: &str) -> bool {
    // After the point of a number, as in `1.e5` or `2.z`, letters are not an extension.
    let is_number = |stem: &str| {
        stem.rsplit([' ', '-', ',', '['])
            .next()
            .is_some_and(|last| last.bytes().all(|b| b.is_ascii_digit()))
    };
    let is_extension = |tail: &str| {
        tail.starts_with(|c: char| c.is_ascii_alphabetic())
            && tail.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    let has_extension = input.rsplit_once('.').is_some_and(|(stem, tail)| {
        is_extension(tail)
            && !stem.contains(['+', '*', '^', '(', '[', '{', '\n', '%', '#'])
            && (tail.len() > 2 && !tail.starts_with(['e', 'E']) || !is_number(stem))
    });
    let is_comment = input.starts_with("/*") || input.contains('\n');
    has_extension
        || !is_comment && ["/", "./", "../", "~/"].iter().any(|start| input.starts_with(start))
}

/// The bytes that INPUT stands for, and the file that they came from.
pub fn read_input(input: &str) -> Result<(Vec<u8>, Option<&str>), Error> {
    if input.strip_prefix("--").is_some_and(|rest| {
        rest.len() > 1 && rest.bytes().all(|b| b.is_ascii_lowercase() || b == b'-')
    }) {
        return Err(Error::input(format!("unknown option {input}")).help("see --help"));
    }
    if input != "-" && !is_file(input) {
        return Ok((input.into(), None));
    }
    Ok((read(input)?, Some(input).filter(|name| *name != "-")))
}

/// A file that is written beside its target and then renamed, so that a failure leaves the old
/// file or none.
pub struct Staged<'a> {
    path: &'a Path,
    file: File,
    /// Absent for a device or a pipe, which a rename would replace.
    rename: Option<(TempPath, PathBuf)>,
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot write {}: {error}", path.display()))
}

impl<'a> Staged<'a> {
    pub fn new(path: &'a Path) -> Result<Self, Error> {
        let attempt = || {
            if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
                return Ok(Self { path, file: File::create(path)?, rename: None });
            }
            let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let folder =
                target.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
            fs::metadata(folder)?;
            let (file, temporary) = tempfile::Builder::new()
                .make_in(folder, |name| File::create_new(name))?
                .into_parts();
            Ok(Self { path, file, rename: Some((temporary, target)) })
        };
        attempt().map_err(|error| unwritable(path, &error))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.write_all(bytes).map_err(|error| unwritable(self.path, &error))
    }

    pub fn finish(self) -> Result<(), Error> {
        let Self { path, file, rename } = self;
        drop(file);
        rename.map_or(Ok(()), |(temporary, target)| {
            temporary.persist(target).map_err(|failure| unwritable(path, &failure.error))
        })
    }
}

pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut file = Staged::new(path)?;
    file.write(bytes)?;
    file.finish()
}

pub fn unprintable(error: io::Error) -> Error {
    Error::input(format!("cannot print the answer: {error}"))
}

pub fn print(text: &str) -> Result<(), Error> {
    // In one write, so that a reader that wants only the first line does not break the pipe.
    io::stdout().write_all(format!("{text}\n").as_bytes()).map_err(unprintable)
}
