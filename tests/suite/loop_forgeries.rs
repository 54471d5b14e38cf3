//! Certificates about loops, changed to claim too much or to prove too little.

use serde_json::{Value, json};
use stabcert::{Norm, Options};

use crate::mutations::mutants;
use crate::parametric_forgeries::{REMOVE, forge};
use crate::support::{proved, within};

#[track_caller]
fn change(valid: &Value, place: &str, value: Value, reason: &str) {
    forge(valid, &[(place, value)], reason);
}

/// Without one key of an object.
fn without(valid: &Value, object: &str, key: &str) -> Value {
    let mut fields = valid.pointer(object).unwrap().clone();
    fields.as_object_mut().unwrap().remove(key).unwrap();
    fields
}

#[test]
fn no_crossover_may_be_left_out_or_moved() {
    let valid = proved!(margins, "4/(s+1)^3", Options::new());
    change(&valid, "/claim/gain_crossovers/0", REMOVE, "not the whole one");
    change(&valid, "/claim", without(&valid, "/claim", "phase_crossovers"), "not the whole one");
    change(
        &valid,
        "/claim/gain_crossovers/0/phase_margin",
        json!(["28", "180"]),
        "not within its bounds",
    );
    change(
        &valid,
        "/claim/phase_crossovers/0/gain_margin",
        json!(["3", "4"]),
        "not within its bounds",
    );
    change(&valid, "/claim/delay_margin", json!(["1", "2"]), "delay margin");
    change(&valid, "/claim", without(&valid, "/claim", "delay_margin"), "delay margin");
    change(&valid, "/proof/reduced/0/3", json!("5"), "another one");
    forge(
        &valid,
        &[("/proof/roots/points/0", REMOVE), ("/proof/roots/samples/0", REMOVE)],
        "may be missing",
    );
    change(&valid, "/proof/bits", json!(8), "");

    let discrete = proved!(margins, "1/(z-1)", Options::new().dt("1"));
    change(&discrete, "/claim/phase_crossovers/0", REMOVE, "not the whole one");
    change(&discrete, "/problem/period", json!("2"), "not within its bounds");
    change(&discrete, "/problem/period", json!("-1"), "divide");
    let hidden = proved!(margins, "(s^2+1)/(s^3+s)", Options::new());
    change(&hidden, "/proof/reduced", json!([["0", "1", "0", "1"], ["1", "0", "1", "0"]]), "");
}

#[test]
fn a_worst_margin_needs_its_range_and_its_member() {
    let valid = proved!(margins, "k/(s+1)^3", within("", "k=[2,4]"));
    change(&valid, "/claim/phase_margin", json!(["28", "29"]), "not within its bounds");
    change(&valid, "/claim", without(&valid, "/claim", "phase_margin"), "exactly when");
    change(&valid, "/claim", without(&valid, "/claim", "turns"), "exactly when the loop is stable");
    change(&valid, "/claim/members/0/interval", json!(["1", "1"]), "");
    change(&valid, "/problem/system/set/intervals/0/1", json!("5"), "");
}

#[test]
fn a_norm_needs_both_its_bounds() {
    let valid = proved!(norm, "1/(s^2+s+a)", within("", "a=[1,9]").band("[2,3]").below("1"));
    change(&valid, "/claim/bounds", json!(["49/100", "49/100"]), "not shown to hold");
    change(&valid, "/claim/bounds", json!(["51/100", "51/100"]), "");
    change(&valid, "/claim/bounds/0", json!("-1"), "negative");
    change(&valid, "/claim/holds", json!(false), "does not follow");
    change(&valid, "/problem/below", json!("1/2"), "does not follow");
    change(&valid, "/problem/band/0", json!(["1", "1"]), "not shown to hold");
    change(&valid, "/problem/band/0", json!(["4", "1"]), "wrong order");
    change(&valid, "/proof/peak/cuts/0", REMOVE, "each edge");
    change(&valid, "/proof/peak/spot/at_end", json!(true), "not reached");
    change(&valid, "/claim/member/0", json!(["5", "6"]), "");
    change(&valid, "/problem/system/family/system/numerator/2/0/1", json!([2]), "not affine");
}

#[test]
fn a_value_set_is_neither_larger_nor_smaller() {
    let valid =
        proved!(response, "10/(T*s^2+5s+10)", within("", "T=[8,12]").at("1").contains("-2i, 1"));
    let set = |place: &str| format!("/claim/sets/0/{place}");
    change(&valid, &set("frame/0/1"), json!(["0", "2"]), "another one");
    change(&valid, &set("frame/0"), REMOVE, "every edge");
    change(&valid, &set("gains/direct"), json!(["19/10", "19/10"]), "not shown to hold");
    change(&valid, &set("contains/0"), json!(false), "membership");
    change(&valid, "/problem/points/0", json!("2"), "another value");
    change(&valid, "/problem/points/1", json!(["0", "-2"]), "from zero");
    change(&valid, &set("phase/0"), json!(["-111", "-110"]), "not within its bounds");
    change(&valid, &set("phase/0"), json!(["-180", "-110"]), "between the rays");
    change(&valid, &set("nyquist_margin"), json!(["1/2", "1"]), "not within its bounds");
    change(&valid, "/proof/sets/0/phase/0/direction", json!(["0", "-1"]), "from zero");
    let swapped =
        |place: &str| json!([valid.pointer(place).unwrap()[1], valid.pointer(place).unwrap()[0]]);
    forge(
        &valid,
        &[
            (&set("phase"), swapped(&set("phase"))),
            ("/proof/sets/0/phase", swapped("/proof/sets/0/phase")),
        ],
        "between the rays",
    );

    let mut hidden = proved!(response, "s/(s^2+s)", Options::new().at("0"));
    (hidden["problem"]["points"], hidden["claim"]["sets"][0]["contains"]) =
        (json!(["17"]), json!([true]));
    change(&hidden, "/proof/sets/0/contains", json!([{"member": ["0", "1"]}]), "0/0");

    let pole = proved!(response, "1/(s^2+a)", within("", "a=[0,3]").at("1"));
    change(&pole, "/proof/sets/0/gains/direct/member", json!(["0", "1", "2"]), "no pole");
}

#[test]
fn dominance_needs_weights_on_both_sides() {
    let valid =
        proved!(response, "[2/(s+1), q/(s+1); 1/(s+2), 2/(s+2)]", within("", "q=[0,9]").at("1"));
    change(&valid, "/claim/holds", json!(true), "does not follow");
    change(&valid, "/problem/rows", json!([[valid["problem"]["rows"][0][0]]]), "one row");
    change(&valid, "/claim/tests/0/perron_root", json!(["1", "3/2"]), "not within its bounds");
    change(&valid, "/claim/tests/0/perron_root", json!(["1", "3"]), "below 2");
    change(&valid, "/claim/tests/0/scaling/0", json!("0"), "wrong signs");
    change(&valid, "/proof/tests/0/lower", json!(["0", "0"]), "wrong signs");
    change(&valid, "/claim/tests/0/factors/0", REMOVE, "left out");
    change(&valid, "/problem/rows/0/1/set/intervals/0/1", json!("1"), "different");
}

#[test]
fn positive_realness_needs_a_margin_or_a_spot() {
    let valid = proved!(spr, "(s+1)/(s+2)", Options::new());
    change(&valid, "/proof/realness/margin", json!("0"), "not positive");
    change(&valid, "/proof/realness/margin", json!("1"), "not shown to hold");
    forge(
        &valid,
        &[("/claim/holds", json!(false)), ("/proof/realness", json!({"rule": "unstable"}))],
        "does not suit",
    );
    // The real part of this one falls to zero, but slowly enough.
    let fast = proved!(spr, "(s+2)/(s+1)^2", Options::new());
    change(&fast, "/problem/system/family/system/numerator/2/0/0", json!("1"), "positive there");

    let radius = proved!(spr, "(s+1+a)/(s+2)", Options::new().norm(Norm::Two));
    change(&radius, "/claim/bounds", json!(["2", "2"]), "");
    change(&radius, "/claim/bounds/0", json!("2"), "from zero");
    change(&radius, "/proof/spot/at_end", json!(true), "not zero there");
    // With (a + 1)² on top, the function only touches a strictly proper one, and always holds.
    let square = json!([["1", [2]], ["2", [1]], ["1", [0]]]);
    let top = proved!(spr, "((a+1)*s+1)/(s+1)", Options::new());
    forge(
        &top,
        &[("/problem/family/system/numerator/0", square), ("/claim/bounds/0", json!("0"))],
        "not affine",
    );
}

#[test]
fn a_sector_needs_its_multiplier_and_its_spots() {
    let valid = proved!(popov, "1/(s+1)^3", Options::new());
    change(&valid, "/claim/sector", json!(["9", "9"]), "not shown to hold");
    change(&valid, "/claim/multiplier", json!("0"), "not shown to hold");
    change(&valid, "/proof/spots", json!([]), "one or two spots");
    change(&valid, "/proof/spots/0/0", json!("-1"), "not positive");
    change(
        &valid,
        "/claim/sector/1",
        valid["claim"]["sector"][0].clone(),
        "beyond the upper bound",
    );
    change(
        &proved!(popov, "(1-s)/(s+2)", Options::new()),
        "/claim/multiplier",
        json!("1"),
        "not allowed",
    );
    change(&proved!(popov, "1/z", Options::new()), "/claim/multiplier", json!("-1"), "not allowed");
    change(
        &proved!(popov, "1/(s-1)", Options::new()),
        "/claim/sector",
        json!(["0", "1"]),
        "sector 0",
    );
}

/// A change of the problem alone may keep a claim true, so the prover says whether it did.
#[test]
fn no_change_of_a_norms_problem_proves_a_wrong_bound() {
    let valid = proved!(norm, "(s+2)/(s^2+s+2)", Options::new());
    let bound = |side: usize| valid["claim"]["bounds"][side].as_str().unwrap().to_owned();
    for problem in mutants(&valid["problem"]) {
        let mut changed = valid.clone();
        changed["problem"] = problem;
        if stabcert::verify(changed.to_string()).is_err() {
            continue;
        }
        let side = |name: &str| {
            let coefficients =
                changed["problem"]["system"]["family"]["system"][name].as_array().unwrap();
            coefficients
                .iter()
                .map(|terms| terms[0][0].as_str().unwrap_or("0"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let text = format!("([{}], [{}])", side("numerator"), side("denominator"));
        let is_below = |side: usize| {
            stabcert::norm(&text, &within("hurwitz", "").below(bound(side))).unwrap().holds()
        };
        assert_eq!([is_below(0), is_below(1)], [Some(false), Some(true)], "{}", changed["problem"]);
    }
}
