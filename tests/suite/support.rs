//! Helpers that the tests share.

use std::path::Path;

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use stabcert::{Answer, Method, Options, Region, Verdict};

pub const METHODS: [Method; 13] = [
    Method::Auto,
    Method::Bistritz,
    Method::BistritzOriginal,
    Method::BistritzDivisionFree,
    Method::Jury,
    Method::OrderReduction,
    Method::SchurCohn,
    Method::AndersonJury,
    Method::Sturm,
    Method::ContinuedFraction,
    Method::ReducedFraction,
    Method::Routh,
    Method::Hurwitz,
];

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

pub fn options(region: &Region, method: Method) -> Options {
    Options::new().region(region.clone()).method(method)
}

pub fn counts(answer: &Answer) -> [usize; 3] {
    let roots = answer.roots().unwrap();
    [roots.inside, roots.boundary, roots.outside]
}

/// The counts and the verdict, once the checker has accepted them.
pub fn certified(text: &str, options: &Options) -> ([usize; 3], Verdict) {
    let fail = |error: stabcert::Error| -> ! { panic!("{text} with {options:?}: {error}") };
    let answer = stabcert::check(text, options).unwrap_or_else(|error| fail(error));
    answer.certificate().unwrap_or_else(|error| fail(error));
    (counts(&answer), answer.verdict())
}

pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

pub fn answer_json(text: &str, options: &Options) -> Value {
    json(&stabcert::check(text, options).unwrap().to_json())
}

pub fn certificate(text: &str, options: &Options) -> Value {
    json(&stabcert::check(text, options).unwrap().certificate().unwrap())
}

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run_binary(binary: &str, folder: &Path, arguments: &[&str], stdin: &[u8]) -> Ran {
    let path = if binary == "stabcert" {
        env!("CARGO_BIN_EXE_stabcert")
    } else {
        env!("CARGO_BIN_EXE_stabcert-verify")
    };
    let output = assert_cmd::Command::new(path)
        .current_dir(folder)
        .args(arguments)
        .write_stdin(stdin)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn run(folder: &Path, arguments: &[&str]) -> Ran {
    run_binary("stabcert", folder, arguments, b"")
}

/// `check` on a member of a family. `None` if the input has no meaning there.
pub fn member(text: &str, options: &Options, bindings: &[String]) -> Option<Answer> {
    // Terms that cancel make every bound name occur.
    let names: String = bindings
        .iter()
        .map(|binding| format!("+0*{}", binding.split('=').next().unwrap()))
        .collect();
    let text =
        if text.starts_with("feedback") { text.to_owned() } else { format!("{text}{names}") };
    match stabcert::check(&text, &bindings.iter().fold(options.clone(), Options::bind)) {
        Ok(answer) => Some(answer),
        Err(error) if error.to_string().contains("zero") => None,
        Err(error) => panic!("{text} at {bindings:?}: {error}"),
    }
}

/// s + c is stable exactly when c is positive.
pub fn all_positive(polynomials: &[String], bindings: &[String]) -> bool {
    polynomials.iter().all(|p| {
        member(&format!("s+({p})"), &Options::new(), bindings).unwrap().stable() == Some(true)
    })
}

/// Options from a region, if one is named, and bindings with spaces between them.
pub fn within(region: &str, bindings: &str) -> Options {
    let options = bindings.split_whitespace().fold(Options::new(), Options::bind);
    if region.is_empty() { options } else { options.region(region.parse().unwrap()) }
}

/// A polynomial in x from its ascending coefficients.
pub fn in_x(coefficients: &[i64]) -> String {
    let terms: Vec<String> =
        coefficients.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}")).collect();
    format!("({})", terms.join("+"))
}

pub fn decimal(number: &Value) -> f64 {
    number["decimal"].as_str().unwrap_or_else(|| panic!("no number: {number}")).parse().unwrap()
}

#[track_caller]
pub fn assert_near(number: &Value, wanted: f64, tolerance: f64) {
    assert!(
        (decimal(number) - wanted).abs() <= tolerance * wanted.abs(),
        "{number} is not {wanted}"
    );
}

/// The checked certificate of a command's answer.
macro_rules! proved {
    ($command:ident, $text:expr, $options:expr) => {
        $crate::support::json(&stabcert::$command($text, &$options).unwrap().certificate().unwrap())
    };
}
pub(crate) use proved;
