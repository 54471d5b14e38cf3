//! Certificates of designs, with their lemmas moved to another plant or another result.

use serde_json::{Value, json};
use stabcert::{Goal, Options};

use crate::parametric_forgeries::{REMOVE, forge};
use crate::support::{json as parsed, proved, within};

const OTHER: &str = "another system than the design gives";

fn designed(goal: Goal, text: &str, options: Options) -> Value {
    parsed(&stabcert::design(goal, text, &options).unwrap().certificate().unwrap())
}

/// The changes that put another valid certificate in the place of the first lemma.
fn lemma(other: &Value) -> [(&'static str, Value); 2] {
    [
        ("/claim/lemmas/0", json!({"problem": other["problem"], "claim": other["claim"]})),
        ("/proof/lemmas/0", other["proof"].clone()),
    ]
}

#[test]
fn a_controller_is_tied_to_its_plant_and_its_degree() {
    let valid = designed(Goal::Controller, "k/(s^2-1)", within("", "k=[1,2]").degree(1));
    let (plant, controller) = ("/problem/brief/plants/0", "/claim/solution/controller");
    let change =
        |place: String, value: Value, reason: &str| forge(&valid, &[(&place, value)], reason);
    change(format!("{controller}/numerator/0"), json!("-1"), OTHER);
    change(format!("{plant}/family/system/numerator/0/0/0"), json!("-1"), OTHER);
    change(format!("{plant}/family/region"), json!("schur"), OTHER);
    change(format!("{plant}/family/parameters/0"), json!("a"), OTHER);
    change(format!("{plant}/set/intervals/0/0"), json!("-1"), "another set");
    change(format!("{plant}/family/nonzero"), json!([[["1", [1]]]]), "nonzero");
    change(format!("{plant}/family/system/numerator"), json!([]), "empty");
    change(format!("{controller}/denominator"), json!(["0", "1"]), "starts with 0");
    change(format!("{controller}/denominator"), json!(["1"]), "improper");
    change(
        format!("{plant}/family/system/numerator"),
        json!([[], [["1", [1]]]]),
        "plant starts with 0",
    );
    change(format!("{plant}/family/system/denominator"), json!([[]]), "plant starts with 0");
    change(
        format!("{plant}/family/parameters"),
        (0..101).map(|k| format!("p{k}")).collect(),
        "limit",
    );
    change("/problem/brief/degree".into(), json!(0), "too high");
    change("/problem/brief/plants".into(), json!([]), "another set");
    change(
        "/problem/brief/plants".into(),
        json!([valid.pointer(plant), valid.pointer(plant)]),
        "another set",
    );
    change("/proof/lemmas/0".into(), REMOVE, "one proof for each");
    forge(&valid, &[("/proof/lemmas/0", REMOVE), ("/claim/lemmas/0", REMOVE)], "not of the kind");
    forge(&valid, &lemma(&valid), "itself a design");

    let refuted = proved!(check, "s^2-1+k", within("", "k=[1,2]"));
    let unit = (controller, json!({"numerator": ["1"], "denominator": ["1"]}));
    forge(&valid, &[&lemma(&refuted)[..], &[unit]].concat(), "not stable");
}

#[test]
fn a_radius_is_that_of_the_briefs_ball() {
    let valid =
        designed(Goal::Controller, "(1+a)/(s+1+b)", Options::new().degree(0).maximize_radius(true));
    let gain = "/claim/solution/controller/numerator/0";
    forge(&valid, &[("/problem/brief/centre/0", json!("1"))], "another centre");
    forge(&valid, &[("/problem/brief/norm/kind", json!("inf"))], "another centre or norm");
    forge(&valid, &[(gain, json!("2"))], OTHER);
    let unstable = proved!(radius, "s-1-2*a+b", Options::new().norm(stabcert::Norm::Two));
    forge(&valid, &[&lemma(&unstable)[..], &[(gain, json!("-2"))]].concat(), "not stable");
}

#[test]
fn a_filter_keeps_its_sign_and_covers_the_closed_ball() {
    let valid = designed(Goal::Filter, "s+1+a", Options::new().radius("0.5"));
    assert_eq!(valid["claim"]["solution"]["filter"]["numerator"], json!(["1", "1"]));
    forge(&valid, &[("/problem/brief/radius", json!("1"))], "does not last");
    forge(&valid, &[("/problem/brief/radius", json!("-1"))], "negative");
    forge(&valid, &[("/problem/brief/norm/weights/0", json!("3"))], "another centre or norm");
    let opposite = ("/claim/solution/filter/denominator/0", json!("-1"));
    forge(&valid, std::slice::from_ref(&opposite), OTHER);
    let failed = proved!(spr, "-(s+1+a)/(s+1)", Options::new().norm(stabcert::Norm::Two));
    forge(&valid, &[&lemma(&failed)[..], &[opposite]].concat(), "does not last");
}

#[test]
fn a_simplex_has_its_vertices_and_its_volume() {
    let valid = designed(Goal::Polytope, "s^2+2s+2", Options::new());
    let vertices = "/claim/solution/vertices";
    forge(&valid, &[("/claim/solution/volume", json!("2"))], "volume");
    forge(&valid, &[(&format!("{vertices}/0/2"), json!("-1"))], OTHER);
    forge(&valid, &[("/problem/brief/polynomial/1", json!("-2"))], OTHER);
    forge(&valid, &[(&format!("{vertices}/0/0"), json!("-1"))], "one leading coefficient");
    forge(&valid, &[(&format!("{vertices}/1"), REMOVE)], "n + 1 vertices");
    forge(&valid, &[("/problem/brief/region", json!("schur"))], "another set or region");
    for (later, volume, reason) in
        [([[3, 2], [4, 2]], "0", "volume is zero"), ([[-2, 2], [2, 3]], "2", "not stable")]
    {
        let [[a, b], [c, d]] = later;
        let other = proved!(
            check,
            &format!("hull(s^2+2s+2, s^2+({a})*s+{b}, s^2+{c}*s+{d})"),
            Options::new()
        );
        let own = [
            (vertices, json!(later.map(|[a, b]| [1, a, b].map(|c| c.to_string())))),
            ("/claim/solution/volume", json!(volume)),
        ];
        forge(&valid, &[&lemma(&other)[..], &own].concat(), reason);
    }
}

#[test]
fn margins_belong_to_their_gains() {
    let mut valid = designed(Goal::Pi, "exp(-s)/(s+1)", Options::new().digits(2));
    for (place, length) in
        [("/claim/solution/gains", 1), ("/claim/lemmas", 2), ("/proof/lemmas", 2)]
    {
        valid.pointer_mut(place).unwrap().as_array_mut().unwrap().truncate(length);
    }
    for place in [
        "/claim/solution/gains/0/0",
        "/claim/solution/gains/0/1",
        "/problem/brief/gain",
        "/problem/brief/lag",
        "/problem/brief/delay",
    ] {
        forge(&valid, &[(place, json!("7"))], OTHER);
    }
    forge(&valid, &[("/claim/solution/gains", json!([["1", "1"], ["1", "1"]]))], "two lemmas");
    forge(
        &valid,
        &[
            ("/claim/lemmas/0", valid["claim"]["lemmas"][1].clone()),
            ("/proof/lemmas/0", valid["proof"]["lemmas"][1].clone()),
        ],
        "another question",
    );
}

#[test]
fn bounds_have_the_whole_polygon_and_an_honest_trial() {
    let options = within("", "a=[1,2] b=[1,3]")
        .at("1")
        .peak("0.2")
        .tracking("2")
        .actuator("6")
        .compensator("5");
    let valid = designed(Goal::Bounds, "1/(a*s^2+b*s+1)", options);
    let (template, demand) = ("/claim/solution/templates/0", "/problem/brief/demands/0");
    assert_eq!(
        valid["claim"]["solution"]["templates"][0]["trial"]["meets"],
        json!([false, true, true])
    );
    let change =
        |place: String, value: Value, reason: &str| forge(&valid, &[(&place, value)], reason);
    change("/claim/solution/holds".into(), json!(true), "verdict does not follow");
    change(format!("{template}/trial/meets/0"), json!(true), "trial does not follow");
    change(format!("{template}/trial/squares/0"), json!("25"), "trial does not follow");
    change(format!("{template}/trial/point/0"), json!("4"), "trial does not follow");
    change(format!("{demand}/tracking"), json!("5/4"), "trial does not follow");
    change(format!("{demand}/actuator"), json!("4"), "trial does not follow");
    change(format!("{demand}/actuator"), json!("-6"), "not positive");
    change(format!("{template}/polygon/3"), REMOVE, "not the denominator's value set");
    change(format!("{template}/numerator/0"), json!("2"), "numerator has another value");
    change(format!("{demand}/frequency/0"), json!("2"), "not the denominator's value set");
    change(format!("{demand}/frequency/0"), json!("-1"), "two whole numbers");
    change(format!("{demand}/frequency/1"), json!("0"), "no number");
    change(template.into(), REMOVE, "one template for each");
    change(
        "/problem/brief/plant/family/system/numerator/0".into(),
        json!([["1", [0, 0]], ["1", [1, 0]]]),
        "more than one",
    );
    change(
        "/problem/brief/plant/family/system/denominator/0/0/1".into(),
        json!([2, 0]),
        "not real and affine",
    );
    change("/problem/brief/plant/set/hulls".into(), json!([1]), "the family's parameters");
    change("/problem/brief/plant/family/region".into(), json!("outside"), "hurwitz or schur");
    change(
        "/problem/brief/compensator/denominator".into(),
        json!(["1", "0", "1"]),
        "pole of the compensator",
    );

    // Zero lies within this polygon, and on no side of it.
    let inside = designed(
        Goal::Bounds,
        "1/(a*s^2+b*s+1)",
        within("", "a=[1,3] b=[-1,1]").at("1").peak("1000").compensator("1"),
    );
    assert_eq!(inside["claim"]["solution"]["templates"][0]["trial"]["squares"][0], "0");
    forge(&inside, &[(&format!("{template}/trial/meets/0"), json!(true))], "trial does not follow");
}

#[test]
fn a_design_is_not_confirmed_for_another_time_domain_or_sign() {
    for (goal, text, others, options) in [
        (
            Goal::Controller,
            "[1/(z-1), 1/(z^2+z+0.5)]",
            ["[1/(s-1), 1/(s^2+s+0.5)]", "1/(z-1)"],
            Options::new().degree(1),
        ),
        (Goal::Filter, "s+1+a", ["z+1+a", "-(s+1+a)"], Options::new()),
        (Goal::Polytope, "2s+1", ["2z+1", "s+0.5"], Options::new()),
        (Goal::Bounds, "1/(2s+1)", ["1/(2z+1)", "2/(4s+2)"], Options::new().at("1").peak("2")),
    ] {
        let verified = stabcert::verify(designed(goal, text, options).to_string()).unwrap();
        let is_same = |text: &str| verified.confirm(text, &Options::new()).unwrap().is_ok();
        assert!(is_same(text) && !others.into_iter().any(is_same), "{text}");
    }
}
