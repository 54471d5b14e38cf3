//! Certificates about fractional orders and delays, changed to claim too much or to prove too little.

use serde_json::{Value, json};
use stabcert::{Method, Options};

use crate::mutations::mutants;
use crate::parametric_forgeries::{REMOVE, forge};
use crate::support::{proved, within};

const ANSWER: &str = "/claim/answer";
const EVIDENCE: &str = "/proof/evidence";

/// `A` and `E` at the start of a place stand for the answer and the evidence, and `P` for the problem.
#[track_caller]
fn change(valid: &Value, changes: &[(&str, Value)], reason: &str) {
    let whole = |place: &str| {
        let start = [("A", ANSWER), ("E", EVIDENCE), ("P", "/problem")]
            .into_iter()
            .find(|(short, _)| place.starts_with(short))
            .unwrap();
        place.replacen(start.0, start.1, 1)
    };
    let places: Vec<String> = changes.iter().map(|(place, _)| whole(place)).collect();
    forge(
        valid,
        &places
            .iter()
            .zip(changes)
            .map(|(place, (_, value))| (place.as_str(), value.clone()))
            .collect::<Vec<_>>(),
        reason,
    );
}

fn without(valid: &Value, object: &str, key: &str) -> Value {
    let mut fields = valid.pointer(&format!("{EVIDENCE}{object}")).unwrap().clone();
    fields.as_object_mut().unwrap().remove(key).unwrap();
    fields
}

fn counted(boundary: usize, outside: usize, verdict: &str) -> Value {
    json!({"fate": "counted", "boundary": boundary, "outside": outside, "verdict": verdict})
}

#[test]
fn a_cover_has_no_gap_and_no_wrong_cell() {
    let valid = proved!(check, "s+k*exp(-L*s)", within("", "k=[0.5,1] L=[0,1.5]"));
    for part in ["head", "tail", "rays/0"] {
        change(&valid, &[(&format!("E/ruling/cover/{part}"), json!([]))], "has a gap");
    }
    change(&valid, &[("E/ruling/cover/rays", json!([]))], "one ray");
    change(&valid, &[("E/ruling/cover/rays/0", json!([[0, "0"]]))], "zero is not excluded");
    change(&valid, &[("E/ruling/cover/head", json!([[0, "0"], [0, "0"]]))], "too many cells");
    change(&valid, &[("E/ruling/cover/head", json!([0, [0, "0"], [0, "0"]]))], "no such side");
    change(&valid, &[("E/ruling/cover/span/0", json!("0"))], "zero is not excluded");
    change(&valid, &[("E/ruling/cover/span/1", json!("-1"))], "zero is not excluded");
    change(
        &valid,
        &[("P/question/set/1/1", json!("8/5")), ("P/question/set/0/1", json!("2"))],
        "zero is not excluded",
    );
    let long = json!(["1", format!("1{}", "0".repeat(5000))]);
    change(
        &valid,
        &[("P/question/set/0", long), ("E/ruling/cover/head", vec![2; 9000].into())],
        "limit",
    );
    change(&valid, &[("P/question/set/1/0", json!("-1/100"))], "may be negative");
    change(&valid, &[("P/system/region", json!({"damping": "1/2"}))], "no delay");
    // A complex function needs the lower edge too.
    change(
        &valid,
        &[("P/system/system/coefficients/0/coefficient/0/0", json!(["1", "1/1000"]))],
        "complex one two",
    );
}

#[test]
fn a_count_is_the_winding_of_its_directions() {
    let valid = proved!(check, "s+2*exp(-s)", Options::new());
    change(&valid, &[("A/ruling/fate", counted(0, 0, "stable"))], "the proof counts");
    let family =
        json!({"rule": "excluded", "cover": valid["proof"]["evidence"]["ruling"]["cover"]});
    change(
        &valid,
        &[("A/ruling", json!({"holds": "throughout"})), ("E/ruling", family)],
        "roots that are not stable",
    );
    change(&valid, &[("E/ruling", json!({"rule": "tally"}))], "not counted");
    for fate in ["advanced", "degree-drop", "undefined"] {
        change(
            &valid,
            &[("A/ruling/fate", json!({"fate": fate})), ("E/ruling", json!({"rule": "evident"}))],
            "does not follow",
        );
    }
    // (s + 1)·e^(-s) has one stable root, and nothing drops.
    let advanced = proved!(check, "1+s*exp(-s)", Options::new());
    for fate in ["advanced", "degree-drop"] {
        change(
            &advanced,
            &[
                ("P/system/system/coefficients/1/delay/0", json!("1")),
                ("A/ruling/fate/fate", json!(fate)),
            ],
            "does not follow",
        );
    }
    let at_origin = proved!(check, "s^0.5*(s+1)", Options::new().method(Method::Ball));
    change(&at_origin, &[("A/ruling/fate", counted(0, 0, "stable"))], "the proof counts");
    change(&at_origin, &[("E/ruling/cover/head/0/0", json!(1))], "zero is not excluded");

    let witness = proved!(check, "s+k*exp(-s)", within("", "k=[1,3]"));
    change(&witness, &[("P/question/set/0/1", json!("3/2"))], "not in the set");
    let one = proved!(check, "s+exp(-s)", Options::new());
    let ruling = json!({"holds": "at", "member": ["1"], "fate": counted(0, 0, "stable")});
    change(
        &witness,
        &[("A/ruling", ruling), ("E/ruling", one["proof"]["evidence"]["ruling"].clone())],
        "one stable member",
    );
}

#[test]
fn a_leading_term_must_lead_for_every_member() {
    let neutral = proved!(check, "s+1+k*s*exp(-s)", within("", "k=[0,0.5]"));
    change(&neutral, &[("P/question/set/0/1", json!("1"))], "zero is not excluded");
    let lead = proved!(check, "k*s^1.5+s+1", within("", "k=[1,2]"));
    change(&lead, &[("P/question/set/0/0", json!("0"))], "zero is not excluded");
    let order = proved!(check, "s^a+s+1", within("", "a=[0.5,1.5]"));
    change(&order, &[("P/question/set/0/1", json!("3"))], "zero is not excluded");
}

#[test]
fn a_root_on_the_edge_is_counted_exactly() {
    let valid = proved!(check, "(s-2*s^0.5+2)*(s^0.5+1)", Options::new());
    change(
        &valid,
        &[("E/ruling/factor", without(&valid, "/ruling/factor", "powers"))],
        "not shown to lie there",
    );
    change(&valid, &[("A/ruling/fate", counted(4, 0, "marginal"))], "the proof counts");
    change(&valid, &[("E/ruling/factor/root", json!(3))], "another product");
    change(&valid, &[("E/ruling/factor/rest", json!([]))], "another product");
    change(&valid, &[("E/ruling/factor/discs/0/radius", json!("1/2"))], "too wide");
    // Discs that are wide enough to meet the edge do not put their roots on it.
    let near = proved!(check, "s-1.999*s^0.5+2", Options::new());
    let widened = ["E/ruling/factor/discs/0/radius", "E/ruling/factor/discs/1/radius"]
        .map(|place| (place, json!("1/100")));
    change(
        &near,
        &[&widened[..], &[("A/ruling/fate", counted(2, 0, "marginal"))]].concat(),
        "not shown to lie there",
    );
}

#[test]
fn no_crossing_may_be_left_out_or_moved() {
    let valid = proved!(range, "s^2+0.1*s+1+0.4*exp(-L*s)", Options::new());
    let (place, crossings) =
        ("E/windows/crossings", &valid["proof"]["evidence"]["windows"]["crossings"]);
    let pieces = crossings["zeros"]["pieces"].as_array().unwrap();
    let zero = pieces.iter().position(|piece| piece.get("zero").is_some()).unwrap();
    let piece = format!("/windows/crossings/zeros/pieces/{zero}");
    change(&valid, &[("A/intervals/1", REMOVE)], "gives 2 stable intervals");
    change(
        &valid,
        &[("A/intervals/0/to/lower", json!("1")), ("A/intervals/0/to/upper", json!("1"))],
        "does not follow",
    );
    change(&valid, &[("A/intervals/0/to/closed", json!(true))], "does not follow");
    change(&valid, &[(&format!("E{piece}"), without(&valid, &piece, "zero"))], "may hold a zero");
    change(&valid, &[(&format!("E{piece}/zero/0"), pieces[zero]["zero"][1].clone())], "one zero");
    change(
        &valid,
        &[(&format!("{place}/zeros/pieces"), pieces[..zero].into())],
        "beyond the pieces",
    );
    change(&valid, &[(&format!("{place}/zeros/from"), json!("0"))], "beyond the pieces");
    change(&valid, &[(&format!("{place}/zeros/endless"), json!(false))], "from infinity");
    change(&valid, &[(&format!("{place}/horizon"), json!("3"))], "beyond the horizon");
    change(&valid, &[(place, without(&valid, "/windows/crossings", "horizon"))], "no horizon");
    change(&valid, &[(&format!("{place}/anchors"), json!([]))], "has no count");
    change(
        &valid,
        &[(&format!("{place}/exact"), crossings["anchors"].clone())],
        "not shown to be rational",
    );
    change(&valid, &[("P/question/from", json!("-1"))], "may be negative");

    let gain = proved!(range, "s+K*exp(-s)", Options::new());
    change(&gain, &[(place, without(&gain, "/windows/crossings", "far"))], "from infinity");
    change(
        &gain,
        &[(&format!("{place}/far"), without(&gain, "/windows/crossings/far", "spiral"))],
        "beyond the reach",
    );
    change(&gain, &[(&format!("{place}/far/spiral/1"), json!("1/2"))], "not shown to fall");
    change(&gain, &[(&format!("{place}/far/reach/1"), json!("1000"))], "zero is not excluded");
    change(&gain, &[(&format!("{place}/far/reach/1"), json!("3/2"))], "beyond the reach");
}

#[test]
fn a_paving_proves_each_of_its_boxes() {
    let valid = proved!(map, "s+a+k*exp(-s)", within("", "a=[0.1,2] k=[0.1,6]").resolution(16));
    let (paving, boxes) = (
        valid["proof"]["evidence"]["paving"].as_array().unwrap(),
        valid["claim"]["answer"]["boxes"].as_array().unwrap(),
    );
    let first = |rule: &str| paving.iter().position(|step| step["rule"] == rule).unwrap();
    let open = boxes.iter().position(|own| own.get("stable").is_none()).unwrap();
    change(
        &valid,
        &[(&format!("A/boxes/{open}"), json!({"bounds": boxes[open]["bounds"], "stable": true}))],
        "do not follow",
    );
    change(&valid, &[(&format!("E/paving/{}", paving.len() - 1), REMOVE)], "has a gap");
    change(&valid, &[("E/paving/0/at", json!("5"))], "not within its box");
    change(
        &valid,
        &[(&format!("E/paving/{}", first("open")), paving[first("root")].clone())],
        "not shown to hold a root",
    );
    change(&valid, &[(&format!("E/paving/{}/radius", first("root")), json!("2"))], "not outside");
    let outside =
        json!({"rule": "outside", "member": [], "cover": paving[first("stable")]["cover"]});
    change(&valid, &[(&format!("E/paving/{}", first("stable")), outside)], "no root is outside");

    let range = proved!(range, "s+k*exp(-L*s)", within("", "k=[1,2]").parameter("L").digits(2));
    change(
        &range,
        &[("E/windows", without(&range, "/windows", "outer"))],
        "does not fit the domain",
    );
    change(
        &range,
        &[("E/windows/paving", json!([{"rule": "open"}])), ("A/intervals", json!([]))],
        "does not fit the domain",
    );
    let any = proved!(range, "s+3+k*exp(-L*s)", within("", "k=[1,2]").parameter("L"));
    change(&any, &[("P/question/set/0/1", json!("31/10"))], "zero is not excluded");
}

#[test]
fn a_radius_a_gain_and_a_margin_keep_to_their_proofs() {
    let radius = proved!(radius, "s+(1+k)*exp(-s)", Options::new());
    change(&radius, &[("A/reach/stable-to", json!("3/5"))], "zero is not excluded");
    change(&radius, &[("A/reach/fails-at/0", json!("1/2"))], "not in the set");
    change(&radius, &[("E/reach", without(&radius, "/reach", "cover"))], "do not come together");

    let norm = proved!(norm, "1/(s^1.8+1)", Options::new().below("4").band("[0.5,2]").digits(2));
    change(&norm, &[("A/summit/upper", json!("3"))], "zero is not excluded");
    change(&norm, &[("A/summit/lower", json!("10/3"))], "does not reach");
    change(&norm, &[("A/holds", json!(false))], "does not follow");
    change(&norm, &[("P/question/below", json!("3"))], "does not follow");
    change(&norm, &[("P/question/from", json!("1/4"))], "starts above the band");
    change(&norm, &[("P/question/to", json!("3"))], "ends below the band");
    change(&norm, &[("P/question/from", json!("3/2"))], "not in the band");

    let margins = proved!(margins, "exp(-s)/s", Options::new());
    for list in ["gain_crossovers", "phase_crossovers"] {
        change(&margins, &[(&format!("A/{list}/0"), REMOVE)], "does not follow");
        change(&margins, &[(&format!("A/{list}/0/1"), json!(["40", "50"]))], "does not follow");
    }
    change(&margins, &[("A/delay_margin", json!(["1", "2"]))], "does not follow");
    let mut wider = margins["claim"]["answer"].clone();
    wider["window"] = json!(["-100", "100"]);
    wider.as_object_mut().unwrap().remove("listed_to");
    change(&margins, &[("A", wider)], "not complete");
    change(&margins, &[("A/listed_to", json!("1000"))], "not complete");
    let worst = proved!(margins, "k*exp(-s)/s", within("", "k=[0.5,1]").digits(2));
    change(&worst, &[("A/phase_margin", json!(["40", "50"]))], "does not follow");
    change(&worst, &[("A/reaches/1/stable-to", json!("1"))], "zero is not excluded");
    change(&worst, &[("A/reaches/2", REMOVE)], "three margins");
}

#[test]
fn a_changed_certificate_is_accepted_only_with_a_true_verdict() {
    for text in ["s^0.5+0.5*exp(-s)", "s+1.6*exp(-s)", "s-2*s^0.5+2", "1+s*exp(-s)"] {
        let valid = proved!(check, text, Options::new());
        for (key, changed) in ["problem", "claim", "proof"]
            .into_iter()
            .flat_map(|key| mutants(&valid[key]).into_iter().map(move |own| (key, own)))
        {
            let mut forged = valid.clone();
            forged[key] = changed;
            let Ok(verified) = stabcert::verify(forged.to_string()) else { continue };
            assert!(key != "claim", "{forged}");
            let statement = verified.to_string();
            let function = statement.lines().nth(1).unwrap().trim_start_matches("  polynomial");
            if let Ok(answer) = stabcert::check(function, &Options::new().method(Method::Auto)) {
                let is_claimed = forged["claim"]["answer"]["ruling"]["fate"]["verdict"] == "stable";
                assert_eq!(answer.stable(), Some(is_claimed), "{forged}");
            }
        }
    }
}
