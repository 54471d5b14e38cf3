//! Certificates of ranges, conditions and maps, changed to claim too much or to prove too little.

use serde_json::{Value, json};
use stabcert::{Method, Options};

use crate::forgeries::assert_rejected;
use crate::mutations::mutants;
use crate::support::json;

fn range(text: &str, options: &Options) -> Value {
    json(&stabcert::range(text, options).unwrap().certificate().unwrap())
}

fn root_condition(text: &str) -> Value {
    range(text, &Options::new().allow_marginal(true))
}

fn conditions(text: &str, method: Method) -> Value {
    json(
        &stabcert::conditions(text, &Options::new().method(method)).unwrap().certificate().unwrap(),
    )
}

fn map(text: &str) -> Value {
    json(&stabcert::map(text, &Options::new()).unwrap().certificate().unwrap())
}

/// Sets each place to its value. `null` removes the entry of a list.
#[track_caller]
pub fn forge(certificate: &Value, changes: &[(&str, Value)], reason: &str) {
    crate::forgeries::record(&certificate.to_string(), "verified");
    assert_rejected(&changed(certificate, changes).to_string(), reason);
}

pub fn changed(certificate: &Value, changes: &[(&str, Value)]) -> Value {
    let mut forged = certificate.clone();
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match (forged.pointer_mut(parent).unwrap(), value) {
            (Value::Array(items), Value::Null) => drop(items.remove(key.parse().unwrap())),
            (Value::Object(fields), Value::Null) => drop(fields.remove(key).unwrap()),
            (Value::Object(fields), _) => drop(fields.insert(key.to_owned(), value.clone())),
            (items, _) => items[key.parse::<usize>().unwrap()] = value.clone(),
        }
    }
    forged
}

pub const REMOVE: Value = Value::Null;
const TANGENT: &str = "s^2+(K^2-2)^2*s+1";

#[test]
fn an_interval_cannot_be_dropped_merged_widened_or_shifted() {
    let valid = range(TANGENT, &Options::new());
    let (intervals, reason) = (&valid["claim"]["intervals"], "not the proved stable set");
    forge(&valid, &[("/claim/intervals/1", REMOVE)], reason);
    forge(
        &valid,
        &[("/claim/intervals/0/to", intervals[1]["to"].clone()), ("/claim/intervals/1", REMOVE)],
        reason,
    );
    forge(&valid, &[("/claim/intervals/1/to/closed", json!(true))], reason);
    forge(
        &valid,
        &[("/claim/intervals/1/to", json!({"lower": "3/2", "upper": "3/2", "closed": false}))],
        reason,
    );
    forge(
        &valid,
        &[
            ("/claim/intervals/1/to/lower", json!("1")),
            ("/claim/intervals/1/from/lower", json!("-2")),
        ],
        reason,
    );
}

#[test]
fn a_boundary_cannot_be_left_out() {
    let valid = range(TANGENT, &Options::new());
    let without_point =
        [("/claim/points/1", REMOVE), ("/claim/cells/2", REMOVE), ("/proof/line/counts/2", REMOVE)];
    forge(&valid, &without_point, "a real root may be missing");
    forge(&valid, &[("/claim/polynomials/0", json!(["1", "0", "2"]))], "another product");
    forge(&valid, &[("/proof/walls/powers/3", json!([]))], "another product");
    forge(&valid, &[("/proof/walls/powers/3", REMOVE)], "not factored");
    forge(
        &valid,
        &[("/claim/cells/1", REMOVE), ("/proof/line/counts/1", REMOVE)],
        "one sample for each cell",
    );
    forge(&valid, &[("/proof/line/counts/1", REMOVE)], "one count for each cell");
    forge(&valid, &[("/claim/cells/1/sample", json!("5"))], "do not alternate");
    forge(&valid, &[("/claim/cells/1/verdict", json!("marginal"))], "the proof gives stable");
}

#[test]
fn a_boundary_cannot_be_invented() {
    let valid = range("s+K", &Options::new());
    forge(&valid, &[("/claim/polynomials", json!([["1", "0"], ["1", "-1"]]))], "not critical");
    forge(
        &valid,
        &[
            ("/claim/polynomials", json!([["1", "0"], ["1", "-1"]])),
            ("/proof/walls/powers/1", json!([[0, 1], [1, 0]])),
        ],
        "exponent",
    );
}

#[test]
fn real_roots() {
    let valid = range(TANGENT, &Options::new());
    forge(&valid, &[("/proof/line/cuts/0", json!([]))], "no cut");
    forge(&valid, &[("/proof/line/cuts/0", json!(["1", "0"]))], "not increasing");
    forge(&valid, &[("/claim/points/1/upper", json!("7/5"))], "not shown to hold a root");
    forge(
        &valid,
        &[("/claim/points/1/lower", json!("3/2")), ("/claim/points/1/upper", json!("1"))],
        "not shown to hold a root",
    );
    forge(
        &range("s+K", &Options::new()),
        &[("/proof/line/cuts/0", json!(["0"]))],
        "a cut is a root",
    );
}

#[test]
fn levels() {
    let valid = root_condition("(s^2+K)*(s+1)");
    forge(&valid, &[("/proof/walls/levels", json!([]))], "another product");
    let level = &valid["proof"]["walls"]["levels"][0];
    let swapped = json!({"symmetric": level["cofactor"], "cofactor": level["symmetric"]});
    forge(&valid, &[("/proof/walls/levels/0", swapped)], "mirror image");
    forge(&valid, &[("/proof/walls/levels/0/symmetric", json!([[], [], []]))], "mirror image");
    forge(
        &valid,
        &[("/proof/walls/levels/0/cofactor", json!([[["1", [0]]], [["1", [0]]]]))],
        "another product",
    );
    forge(&valid, &[("/proof/walls/levels/0/cofactor", json!([]))], "do not add up");
}

#[test]
fn the_rules_for_points() {
    let double = root_condition("(s^2+(K^2-2)*s+1)^2");
    forge(&double, &[("/proof/points/0", json!({"rule": "crossing"}))], "not a simple crossing");
    forge(&double, &[("/proof/points/0", json!({"rule": "excluded"}))], "wrong rule");
    forge(&double, &[("/proof/points/0", REMOVE)], "one rule each");
    forge(
        &double,
        &[("/proof/points/0", double["proof"]["points"][1].clone())],
        "not shown to be the point",
    );
    forge(
        &double,
        &[
            ("/proof/points/1/factor", json!(["10000000000", "0", "-20000000001"])),
            ("/proof/points/1/lower", json!("1")),
            ("/proof/points/1/upper", json!("2")),
        ],
        "not shown to be the point",
    );
    let wide = [("/claim/points/1/lower", json!("1/2")), ("/proof/points/1/lower", json!("1/2"))];
    forge(&root_condition("(s^2+(K^2-2)^2*s+1)*(s+(K^2+1)/3)"), &wide, "too wide");
    forge(
        &root_condition("K*s+1"),
        &[("/proof/points/0", json!({"rule": "crossing"}))],
        "wrong rule",
    );
}

#[test]
fn the_domain_and_the_names() {
    let valid = range("s+2-K^2", &Options::new().bind("K=[0,5]"));
    forge(&valid, &[("/problem/domain", json!(["5", "0"]))], "not an interval");
    forge(
        &valid,
        &[("/problem/domain/1", valid["claim"]["points"][1]["lower"].clone())],
        "in an enclosure",
    );
    forge(&valid, &[("/problem/family/parameters/0", json!("K > 0\u{1b}"))], "distinct names");
    forge(
        &valid,
        &[("/claim", conditions("s+K", Method::Auto)["claim"].clone())],
        "different kinds",
    );
}

#[test]
fn a_condition_cannot_be_dropped_added_or_turned() {
    let valid = conditions("s^3+a*s^2+b*s+c", Method::Auto);
    for index in 0..3 {
        forge(&valid, &[(&format!("/claim/conditions/{index}"), REMOVE)], "sufficient");
        forge(
            &valid,
            &[(&format!("/claim/conditions/{index}/negative"), json!(true))],
            "sufficient",
        );
    }
    forge(&valid, &[("/claim/conditions", json!([{"negative": true, "powers": []}]))], "necessary");
    forge(&valid, &[("/claim/factors/2/0/0", json!("2"))], "another product");
    forge(&valid, &[("/proof/powers/0", REMOVE)], "one factorization for each");
    forge(
        &conditions("s+a+i", Method::Jury),
        &[("/proof/criterion", json!("routh"))],
        "real polynomials",
    );
}

#[test]
fn a_factor_that_can_vanish_cannot_be_called_positive() {
    forge(
        &conditions("s+a^2+b^2", Method::Auto),
        &[("/claim/conditions", json!([]))],
        "sufficient",
    );
    let square = conditions("s+(K^2-2)^2", Method::Auto);
    forge(&square, &[("/claim/conditions", json!([]))], "sufficient");
    forge(
        &square,
        &[
            ("/claim/conditions", json!([])),
            ("/proof/definite", json!([{"factor": 0, "cuts": ["0"]}])),
        ],
        "may have a real root",
    );
    forge(
        &conditions("s+a-b^2", Method::Auto),
        &[("/proof/definite", json!([{"factor": 0, "cuts": ["0"]}]))],
        "several parameters",
    );
}

#[test]
fn a_map_cannot_skip_a_strip_a_curve_or_a_crossing() {
    let valid = map("z^2+a*z+b");
    forge(
        &valid,
        &[("/claim/points/0", REMOVE), ("/claim/strips/0", REMOVE), ("/proof/strips/0", REMOVE)],
        "a real root may be missing",
    );
    forge(&valid, &[("/proof/strips/0", REMOVE)], "one proof for each strip");
    forge(
        &valid,
        &[
            ("/claim/strips/1/points/0", REMOVE),
            ("/claim/strips/1/cells/0", REMOVE),
            ("/proof/strips/1/counts/0", REMOVE),
        ],
        "a real root may be missing",
    );
    forge(&valid, &[("/proof/projections/4", json!([]))], "another product");
    forge(&valid, &[("/proof/projections", json!([]))], "not factored");
    forge(&valid, &[("/claim/boundaries/2", REMOVE)], "another product");
}

fn samples() -> Vec<Value> {
    let mut all = vec![
        range("feedback(K/(s*(s+1)*(s+2)))", &Options::new().bind("K=[1,9]")),
        root_condition("z^2+2i*K*z-1"),
        root_condition("s^2-(K^2-2)^2*s+1/K^2"),
        map("s^2+(a-b^2)*s+1"),
    ];
    all.extend(
        [Method::Hurwitz, Method::Routh, Method::Bistritz, Method::AndersonJury, Method::Jury]
            .map(|method| conditions("a*z^3+b*z+1", method)),
    );
    all
}

/// What a claim asserts, apart from how finely it encloses and samples.
fn substance(claim: &Value) -> Value {
    match claim {
        Value::Object(fields) => fields
            .iter()
            .filter(|(key, _)| {
                !["lower", "upper", "sample", "factors", "polynomials", "boundaries"]
                    .contains(&key.as_str())
            })
            .map(|(key, value)| (key.clone(), substance(value)))
            .collect(),
        Value::Array(items) => items.iter().map(substance).collect(),
        other => other.clone(),
    }
}

#[test]
fn a_changed_range_or_map_keeps_its_substance_or_is_rejected() {
    for mut certificate in samples() {
        let claim = certificate["claim"].clone();
        for changed in mutants(&claim) {
            certificate["claim"] = changed;
            if stabcert::verify(certificate.to_string()).is_ok() && claim["kind"] != "conditions" {
                assert_eq!(substance(&certificate["claim"]), substance(&claim));
            }
        }
    }
}

#[test]
fn a_changed_problem_or_proof_never_makes_the_checker_fail_to_answer() {
    let (mut tried, mut rejected) = (0, 0);
    for valid in samples() {
        for (part, changed) in ["problem", "proof"]
            .into_iter()
            .flat_map(|part| mutants(&valid[part]).into_iter().map(move |changed| (part, changed)))
        {
            let mut certificate = valid.clone();
            certificate[part] = changed;
            tried += 1;
            match stabcert::verify(certificate.to_string()) {
                Ok(verified) => assert!(verified.to_string().starts_with("verified")),
                Err(_) => rejected += 1,
            }
        }
    }
    assert!(rejected * 4 > tried * 3, "only {rejected} of {tried} were rejected");
}

#[test]
fn against_compares_the_family() {
    let text = "feedback(K/(s*(s+1)*(s+2)))";
    let verified =
        stabcert::verify(range(text, &Options::new().bind("K=[1,9]")).to_string()).unwrap();
    let confirms = |text, options: Options| verified.confirm(text, &options).unwrap().is_ok();
    assert!(
        confirms(text, Options::new())
            && confirms("s^3+a*s^2+2s+K", Options::new().bind("a=3").bind("K=[1,9]"))
    );
    assert!(
        !confirms("s^3+3s^2+2s+2K", Options::new())
            && !confirms("(s^3+3s^2+2s+K)/K", Options::new())
    );
    assert!(!confirms(text, Options::new().bind("K=[1,8]")));
    assert!(verified.confirm_coefficients("[1, 3, 2, 1]").is_err());
}

#[test]
fn a_proof_is_not_confirmed_for_an_input_with_another_denominator() {
    let verified = stabcert::verify(range("s+1+K^2", &Options::new()).to_string()).unwrap();
    let is_same = |text: &str| verified.confirm(text, &Options::new()).unwrap().is_ok();
    assert!(is_same("2*(s+1+K^2)") && !is_same("(s+1+K^2)/(K-1)"));
}
