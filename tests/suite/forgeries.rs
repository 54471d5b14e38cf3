//! Certificates written to break one hypothesis of one rule, each with the reason it must get.

use serde_json::{Value, json};

use crate::support::json;

/// The claim is always that every root is inside.
fn forged(region: &str, coefficients: &str, stages: &str) -> Value {
    let coefficients: Vec<Value> = coefficients
        .split(' ')
        .map(|c| c.split_once('|').map_or(json!(c), |(re, im)| json!([re, im])))
        .collect();
    json!({
        "format": "stabcert/1",
        "claim": {"kind": "root-count", "roots": {"inside": coefficients.len() - 1, "boundary": 0, "outside": 0}, "verdict": "stable"},
        "problem": {"kind": "root-count", "system": {"kind": "polynomial", "coefficients": coefficients}, "region": region},
        "proof": {"kind": "root-count", "stages": json(&format!("[{}]", stages.replace('\'', "\"")))},
    })
}

/// Hands a certificate, and what its outcome must contain, to `tools/mutants`.
pub fn record(certificate: &str, outcome: &str) {
    if let Some(path) = std::env::var_os("STABCERT_CORPUS") {
        let mut corpus = std::fs::File::options().append(true).open(path).unwrap();
        std::io::Write::write_all(
            &mut corpus,
            format!("{}\n", serde_json::json!([certificate, outcome])).as_bytes(),
        )
        .unwrap();
    }
}

#[track_caller]
pub fn assert_rejected(certificate: &str, reason: &str) {
    record(certificate, reason);
    let rejection = stabcert::verify(certificate)
        .expect_err(&certificate[..certificate.len().min(900)])
        .to_string();
    assert!(rejection.contains(reason), "expected `{reason}`, got `{rejection}`");
}

#[track_caller]
fn circle(coefficients: &str, stages: &str, reason: &str) {
    assert_rejected(&forged("schur", coefficients, stages).to_string(), reason);
}

#[track_caller]
fn line(coefficients: &str, stages: &str, reason: &str) {
    assert_rejected(&forged("hurwitz", coefficients, stages).to_string(), reason);
}

const LINEAR: &str = "{'rule':'bistritz','steps':[]}";

#[test]
fn the_account() {
    assert!(stabcert::verify(forged("schur", "2 1", LINEAR).to_string()).is_ok());
    circle("1 2", LINEAR, "the proof counts 0 inside");
    circle("0 2 1", LINEAR, "1 outside");
    circle("2 1", "", "left to count");
    circle("2 1", &format!("{LINEAR},{LINEAR}"), "no root is left");
    circle("0 0", "", "is zero");
    circle("1 1", &["{'rule':'schur-cohn','pivots':[]}"; 2].join(","), "second table");
    line("2 1", LINEAR, "other kind of boundary");
}

#[test]
fn the_format() {
    let valid = forged("schur", "2 1", LINEAR).to_string();
    let changed = |from: &str, to: &str, reason| {
        assert!(valid.contains(from));
        assert_rejected(&valid.replacen(from, to, 1), reason);
    };
    changed("stabcert/1", "stabcert/2", "unknown variant");
    changed("bistritz", "trust-me", "unknown variant");
    changed("\"steps\"", "\"note\":1,\"steps\"", "unknown field");
    changed("\"verdict\"", "\"verdict\":\"unstable\",\"verdict\"", "duplicate field");
    changed("\"schur\"", "{\"schur\":null}", "wrong JSON type");
    changed("\"2\"", "2", "not a stabcert/1");
    for numeral in ["+2", "02", "-0", "2_0", "2.0", " 2", "٢"] {
        changed("\"2\"", &format!("\"{numeral}\""), "not a decimal integer");
    }
    changed("\"2\"", "\"\"", "empty");
    changed("\"2\"", "\"2/0\"", "denominator");
    changed("\"2\"", "\"-2/-1\"", "denominator");
    assert_rejected(&valid[..valid.len() - 1], "EOF");
    assert_rejected(&format!("{valid}{valid}"), "trailing");
    assert_rejected(&"[".repeat(100_000), "not a stabcert/1");
}

#[test]
fn the_limits() {
    assert_rejected(&"[0],".repeat(3_000_000), "limit");
    assert_rejected(&" ".repeat(stabcert::MAX_CERTIFICATE_BYTES + 1), "limit");
    circle(&format!("{} 1", "9".repeat(1_000_001)), LINEAR, "limit");
    circle(&["1"; 140_000].join(" "), "", "limit");
    circle(&["1"; 100_000].join(" "), "{'rule':'to-line'}", "limit");
    circle(&["1"; 600].join(" "), "{'rule':'schur-cohn','pivots':[]}", "limit");
    line("1 1 1 1", "{'rule':'to-circle','exponent':2147483647}", "limit");
    line("1 1", "{'rule':'to-circle','exponent':-2147483648}", "limit");
    circle(
        "2 1",
        "{'rule':'rounded','shift':2147483647,'steps':[{'mirror':false,'k':'0','bits':0,'drop':0}]}",
        "limit",
    );
    circle(
        "2 1",
        "{'rule':'rounded','shift':9,'steps':[{'mirror':false,'k':'1','bits':4294967295,'drop':0}]}",
        "limit",
    );
}

#[test]
fn cayley_maps() {
    line("1 -1", "{'rule':'to-circle','exponent':0}", "1 outside");
    circle("1 1", "{'rule':'to-line'}", "1 on the boundary");
    circle("1 1", "{'rule':'to-circle','exponent':0}", "other kind of boundary");
    line("1 1", "{'rule':'to-line'}", "other kind of boundary");
}

#[test]
fn deflate() {
    circle("1 -2 1", "{'rule':'deflate','root':1,'multiplicity':1}", "too low");
    circle("1 -3 2", "{'rule':'deflate','root':1,'multiplicity':2}", "too high");
    circle("1 -2", "{'rule':'deflate','root':2,'multiplicity':1}", "not 1 or -1");
    circle("1 -2", "{'rule':'deflate','root':1,'multiplicity':0}", "impossible");
}

#[test]
fn multiply() {
    circle("1 2", "{'rule':'multiply','factor':['1','1']}", "does not dominate");
    circle("1 2", "{'rule':'multiply','factor':[]}", "does not dominate");
}

#[test]
fn split() {
    circle(
        "1 2",
        "{'rule':'split','factor':['2','1'],'stages':[],'rest':['1']}",
        "another polynomial",
    );
    circle("1 2", "{'rule':'split','factor':['1','2'],'stages':[],'rest':['1']}", "left to count");
    let deflate = "{'rule':'deflate','root':1,'multiplicity':1}";
    circle(
        "1 -2 1",
        &format!(
            "{{'rule':'split','factor':['1','-1'],'stages':[{deflate}],'rest':['1','-1']}},{deflate}"
        ),
        "root on the boundary",
    );
}

#[test]
fn derivative() {
    let stage = "{'rule':'derivative','divisor':'1'}";
    circle("1 2", stage, "mirror image");
    circle("1 1 0", stage, "mirror image");
    circle("1 0|1 1", stage, "mirror image");
    line("1 -1", stage, "mirror image");
    circle("1 1", "{'rule':'derivative','divisor':'2'}", "remainder");
}

#[test]
fn rounded() {
    let stage = |shift: i32, k: &str, bits: u32, drop: u32| {
        format!(
            "{{'rule':'rounded','shift':{shift},'steps':[{{'mirror':false,'k':{k},'bits':{bits},'drop':{drop}}}]}}"
        )
    };
    assert!(stabcert::verify(forged("schur", "2 1", &stage(8, "'1'", 1, 0)).to_string()).is_ok());
    circle("1 2", &stage(8, "'2'", 0, 0), "at most 1");
    circle("1 1|1", &stage(8, "['1','1']", 0, 0), "at most 1");
    circle("1 2", &stage(8, "'0'", 0, 0), "error bound");
    circle("1 1", &stage(8, "'255'", 8, 0), "error bound");
    circle("1000 1001", &stage(-4, "'15'", 4, 0), "error bound");
    circle("2 1", &stage(8, "'1'", 1, 8), "error bound");
    circle("2 1 1", &stage(8, "'1'", 1, 0), "steps for degree");
}

#[test]
fn bistritz() {
    let stage = |scale: i32, delta: i32, shift: u32, divisor: i32| {
        format!(
            "{{'rule':'bistritz','steps':[{{'scale':'{scale}','delta':'{delta}','shift':{shift},'divisor':'{divisor}'}}]}}"
        )
    };
    assert!(stabcert::verify(forged("schur", "2 1 1", &stage(1, 3, 0, 2)).to_string()).is_ok());
    circle("1 -1", LINEAR, "root at 1");
    circle("2 4 1", LINEAR, "stops early");
    circle("2 4 1", &stage(-1, -3, 0, 1), "not positive");
    circle("2 4 1", &stage(1, 3, 0, -1), "not positive");
    circle("2 4 1", &stage(1, 9, 0, 1), "do not cancel");
    circle("2 4 1", &stage(1, 3, 1, 1), "shift");
    circle("2 4 1", &stage(1, 3, 0, 7), "remainder");
    circle("2 1", &stage(1, 3, 0, 1), "already ended");
}

#[test]
fn jury() {
    circle(
        "1 2",
        "{'rule':'jury','steps':[{'pivot':'3','divisor':'-1'}]}",
        "the proof counts 0 inside",
    );
    circle("1 2", "{'rule':'jury','steps':[{'pivot':'3','divisor':'1'}]}", "pivot is wrong");
    circle("1 2", "{'rule':'jury','steps':[{'pivot':'3','divisor':'0'}]}", "divisor is zero");
    circle("1 1", "{'rule':'jury','steps':[{'pivot':'0','divisor':'1'}]}", "same size");
}

#[test]
fn sturm() {
    let stage = |scale: i32, quotient: &str, divisor: i32| {
        format!(
            "{{'rule':'sturm','steps':[{{'scale':'{scale}','quotient':[{quotient}],'divisor':'{divisor}'}}]}}"
        )
    };
    assert!(
        stabcert::verify(forged("hurwitz", "1 1 1", &stage(1, "'1','0'", 1)).to_string()).is_ok()
    );
    line("1 1 -1", "{'rule':'sturm','steps':[]}", "stops early");
    line("1 1 -1", &stage(1, "'1','0'", -1), "not positive");
    line("1 1 -1", &stage(-1, "'-1','0'", 1), "not positive");
    line("1 1 -1", &stage(1, "'1','1'", 1), "does not fall");
}

#[test]
fn folded_sturm() {
    let stage = |a: i32, b: i32| {
        format!("{{'rule':'folded-sturm','symmetric':['{a}'],'antisymmetric':['{b}'],'steps':[]}}")
    };
    assert!(stabcert::verify(forged("schur", "2 1", &stage(3, 1)).to_string()).is_ok());
    circle("1 2", &stage(3, 1), "not those of");
    circle("1 2", &stage(-3, -1), "not those of");
    circle("1 1", &stage(2, 0), "root at 1 or -1");
    circle("1 0|2", &stage(3, 1), "not real");
}

#[test]
fn routh() {
    line("1 1 -1", "{'rule':'routh','steps':[]}", "stops early");
    line("1 1 -1", "{'rule':'routh','steps':[{'pivot':'1','divisor':'1'}]}", "pivot is wrong");
    line("1 1 -1", "{'rule':'routh','steps':[{'pivot':'1','divisor':'-1'}]}", "not positive");
}

#[test]
fn hurwitz() {
    line("1 1 -1", "{'rule':'hurwitz','minors':['1','1']}", "minor is wrong");
    line("1 1 -1", "{'rule':'hurwitz','minors':['1']}", "stop early");
    line("1 1 -1", "{'rule':'hurwitz','minors':['1','0']}", "not zero");
    line("1 1 0", "{'rule':'hurwitz','minors':['1','0']}", "left to count");
    line("-1 1 1", "{'rule':'hurwitz','minors':['1','1']}", "1 outside");
}

#[test]
fn schur_cohn() {
    circle("1 2", "{'rule':'schur-cohn','pivots':[{'index':0,'minor':'3'}]}", "minor is wrong");
    circle("1 2", "{'rule':'schur-cohn','pivots':[]}", "stops early");
    circle("1 2", "{'rule':'schur-cohn','pivots':[{'index':1,'minor':'-3'}]}", "out of range");
    circle("1 1", "{'rule':'schur-cohn','pivots':[{'index':0,'minor':'0'}]}", "pivot is zero");
    circle("1 1", "{'rule':'schur-cohn','pivots':[]}", "left to count");
    circle(
        "1 2",
        "{'rule':'schur-cohn','pivots':[{'index':0,'add':{'index':0,'imaginary':false},'minor':'-12'}]}",
        "not another row",
    );
}

#[test]
fn anderson_jury() {
    circle("1 2", "{'rule':'anderson-jury','b':[]}", "inequality fails");
    circle("1 1", "{'rule':'anderson-jury','b':[]}", "inequality fails");
    circle(
        "2 0 0 0 3",
        "{'rule':'anderson-jury','b':[{'index':0,'minor':'-5'},{'index':0,'minor':'25'}]}",
        "not positive definite",
    );
}

#[test]
fn order_reduction() {
    let stage = |alpha: &str, beta: &str| {
        format!(
            "{{'rule':'order-reduction','steps':[{{'alpha':[{alpha}],'beta':[{beta}],'divisor':'1'}}]}}"
        )
    };
    circle("1 2", &stage("'1','2'", "'0','1'"), "the proof counts 0 inside");
    circle("1 1", &stage("'1','1'", "'0','1'"), "size 1");
    circle("1 2", &stage("'1','2'", "'0','0'"), "size 1");
    circle("1 2", &stage("'3','1'", "'0','1'"), "does not fall");
    circle("1 1", &stage("'3','1'", "'0','1'"), "does not fall");
    circle("1 2", "{'rule':'order-reduction','steps':[]}", "stops early");
}

#[test]
fn fractions() {
    let stage = |rule: &str, h: &str, k: &str| {
        format!("{{'rule':'{rule}-fraction','terms':[{{'h':'{h}','k':'{k}','divisor':'1'}}]}}")
    };
    line("1 -2", &stage("continued", "1/2", "0"), "quotient is wrong");
    line("1 0", &stage("continued", "1", "0"), "no simple pole");
    line("1 1 1", &stage("continued", "1", "0"), "stops early");
    line("1 1 0", &stage("continued", "1", "0"), "left to count");
    line("1 -2", &stage("reduced", "0", "2"), "do not cancel");
    line("1 -2", &stage("reduced", "1", "-2"), "h is not zero");
    line("1 1 0", &stage("reduced", "1", "0"), "no simple pole");
}

#[test]
fn winding() {
    let stage = |halvings: u32, terms: u32, pieces: &str| {
        format!("{{'rule':'winding','halvings':{halvings},'terms':{terms},'pieces':'{pieces}'}}")
    };
    assert!(stabcert::verify(forged("schur", "9 1", &stage(3, 4, "00000000")).to_string()).is_ok());
    assert!(
        stabcert::verify(forged("schur", "9 0|1 1", &stage(3, 4, "1000000000")).to_string())
            .is_ok()
    );
    circle("1 9", &stage(3, 4, "00000000"), "the proof counts 0 inside");
    circle("9 1", &stage(3, 4, "0000000"), "do not cover");
    circle("9 1", &stage(3, 4, "00000001"), "do not cover");
    circle("9 1", &stage(3, 4, "0000000x"), "do not cover");
    circle("9 1", &stage(3, 4, &"1".repeat(200)), "do not cover");
    circle("9 1", &stage(3, 4, "000000000"), "too many");
    circle("9 1", &stage(1, 4, "00"), "four arcs");
    circle("9 1", &stage(21, 4, "0"), "limit");
    circle("9 1", &stage(3, 0, "00000000"), "avoid zero");
    // The roots ±i lie on the circle, at the centres of two arcs, and then between the centres.
    circle("1 0 1", &stage(3, 16, "00000000"), "avoid zero");
    circle("1 0|1", &stage(3, 16, "00000000"), "avoid zero");
    circle("5 -8 5", &stage(2, 16, &"1100100".repeat(4)), "avoid zero");
    // At the four centres z⁸ + 2 is 3, so only the remainder tells that they miss its turns.
    circle("1 0 0 0 0 0 0 0 2", &stage(2, 1, "0000"), "avoid zero");
    line("9 1", &stage(3, 4, "00000000"), "other kind of boundary");
}
