//! Bytes to text: UTF-8, UTF-16 and the Windows code page.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::model::error::Error;

/// The first bytes of files that hold numbers in a form that is not read, and what to do instead.
const CONTAINERS: [(&[u8], &str, &str); 6] = [
    (
        b"PK\x03\x04",
        "a zip archive, such as .npz or .xlsx",
        "save one array with numpy.save, or the sheet as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip", "unpack it first"),
    (b"\x89HDF", "an HDF5 file", "save it with -v7, or one array with numpy.save"),
    (b"Octave-1-", "in Octave's binary format", "save it with -text or -v7"),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it in UTF-8"),
];

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    if let Some((_, kind, remedy)) = CONTAINERS.iter().find(|(start, ..)| bytes.starts_with(start))
    {
        return Err(Error::input(format!("the input is {kind}")).help(*remedy));
    }
    // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        // Code pages agree on ASCII, so a wrong guess garbles a title or is an error in an entry.
        _ => (WINDOWS_1252, 0),
    });
    let is_text = |text: &Cow<str>| {
        !text.contains(|c: char| c.is_ascii_control() && !"\t\n\r\x0c\x1a".contains(c))
    };
    encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .filter(is_text)
        .ok_or_else(|| {
            Error::input("the input is neither text nor a .npy or .mat file")
                .help("save it as text in UTF-8, with numpy.save, or with MATLAB's save -v7")
        })
}
