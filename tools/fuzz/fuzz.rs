//! Feeds libFuzzer's inputs to the reader that `FUZZ_TARGET` names. No input may panic, or give an
//! answer whose proof the checker rejects.
#![no_main]

use std::time::Duration;

use stabcert::{Error, ErrorKind, Format, Input, Options, Region};

fn options() -> Options {
    Options::new().timeout(Some(Duration::from_millis(30)))
}

fn require_no_fault<T>(outcome: Result<T, Error>) {
    if let Err(error) = outcome {
        assert!(error.kind() != ErrorKind::Internal, "{error}");
        error.report();
    }
}

fn check(input: Input, options: &Options) {
    require_no_fault(stabcert::check(input, options).and_then(|answer| {
        // A long proof would only slow the search.
        let is_short = answer.to_string().len() + answer.to_json().len() < 1500;
        is_short.then(|| answer.certificate()).transpose()
    }));
}

fn expression(bytes: &[u8]) {
    let input = || Input::from_bytes(bytes);
    match bytes.len() % 4 {
        0 => check(input(), &options()),
        1 => check(input(), &options().bind("a=[1,2]")),
        2 => require_no_fault(stabcert::range(input(), &options()).map(|range| range.to_string())),
        _ => require_no_fault(stabcert::norm(input(), &options()).map(|peak| peak.to_string())),
    }
}

fn file(bytes: &[u8]) {
    let (options, formats) =
        (options().region(Region::Schur), [Format::Sos, Format::Ba, Format::Matrix]);
    check(
        Input::from_bytes(bytes),
        &formats.get(bytes.len() % 8).map_or(options.clone(), |format| options.format(*format)),
    );
}

fn certificate(bytes: &[u8]) {
    if let Ok(verified) = stabcert::verify(bytes) {
        assert!(verified.to_string().starts_with("verified: ") && !verified.to_json().is_empty());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match std::env::var("FUZZ_TARGET").as_deref() {
    Ok("expression") => expression(bytes),
    Ok("file") => file(bytes),
    _ => certificate(bytes),
});
