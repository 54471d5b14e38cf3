//! The one way out for a certificate: through the checker.

use std::io::{self, Write};

use super::error::{Error, ErrorKind};
use super::number::Number;
use crate::certificate::{Certificate, Claim, Format, Problem, Proof};
use crate::checker::{MAX_CERTIFICATE_BYTES, Verified, verify};

/// Stops the writing of digits as soon as the checker would refuse the size.
struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() >= MAX_CERTIFICATE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub type Unchecked = Certificate<Number>;

pub fn unchecked(
    problem: Problem<Number>,
    claim: Claim<Number>,
    proof: Proof<Number>,
) -> Unchecked {
    Certificate { format: Format::One, problem, claim, proof }
}

/// A certificate's text, which only [`Unconfirmed::confirm`] gives out.
pub struct Unconfirmed(Vec<u8>);

fn too_large(reason: &str) -> Error {
    Error::limit(format!("the certificate is {reason}"))
        .help("the answer is still available without --cert; the default --method and --digits give the shortest proof")
}

pub fn write(certificate: &Unchecked) -> Result<Unconfirmed, Error> {
    let mut text = Capped(Vec::new());
    serde_json::to_writer(&mut text, certificate).map_err(|_| {
        too_large(&format!("over the limit of {} MiB", MAX_CERTIFICATE_BYTES >> 20))
    })?;
    Ok(Unconfirmed(text.0))
}

impl Unconfirmed {
    pub fn confirm(self) -> Result<(String, Verified), Error> {
        match verify(&self.0) {
            Ok(verified) => Ok((String::from_utf8_lossy(&self.0).into_owned() + "\n", verified)),
            Err(rejection) if rejection.is_over_limit() => Err(too_large(&format!("too costly to check: {rejection}"))),
            Err(rejection) => Err(Error::new(ErrorKind::Internal, format!("the checker rejects the proof: {rejection}"))
                .help("this is a bug in stabcert, and the answer must not be trusted; please report the input")),
        }
    }
}

pub fn write_checked(certificate: &Unchecked) -> Result<String, Error> {
    write(certificate)?.confirm().map(|(text, _)| text)
}
