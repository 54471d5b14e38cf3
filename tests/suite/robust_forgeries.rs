//! Certificates about regions, families and radii, changed to claim too much or to prove too little.

use serde_json::{Value, json};
use stabcert::{Norm, Options};

use crate::mutations::mutants;
use crate::parametric_forgeries::{REMOVE, forge};
use crate::support::{certificate, json, within};

const EXCLUSION: &str = "/proof/sections/0/inertia/exclusion";
const FAMILY: &str = "/problem/sections/0/family";
const SET: &str = "/problem/sections/0/set";
const REFUTATION: &str = "/proof/sections/0/refutation";

fn family(text: &str, bindings: &str) -> Value {
    certificate(text, &within("", bindings))
}

fn radius(text: &str, options: &Options) -> Value {
    json(&stabcert::radius(text, options).unwrap().certificate().unwrap())
}

fn range(text: &str, region: &str, bindings: &str) -> Value {
    json(&stabcert::range(text, &within(region, bindings)).unwrap().certificate().unwrap())
}

/// One change, at a place below `start`.
#[track_caller]
fn change(valid: &Value, start: &str, place: &str, value: Value, reason: &str) {
    forge(valid, &[(&format!("{start}{place}"), value)], reason);
}

fn at(valid: &Value, start: &str, place: &str) -> Value {
    valid.pointer(&format!("{start}{place}")).unwrap().clone()
}

#[test]
fn a_region_must_be_one() {
    let valid = certificate("s+1", &within("halfplane:1", ""));
    for (region, reason) in [
        (json!({"disc": {"centre": "0", "radius": "-1"}}), "not positive"),
        (json!({"parabola": {"vertex": "0", "opening": "0"}}), "not positive"),
        (json!({"damping": "1"}), "between 0 and 1"),
        (json!({"damping": "-1/2"}), "between 0 and 1"),
        (json!({"damping": "1/2"}), "the one stage `discs`"),
        (json!({"intersection": []}), "two or more"),
        (json!({"intersection": ["outside", "outside"]}), "two or more"),
        (json!({"intersection": ["schur", {"intersection": ["schur", "hurwitz"]}]}), "nested"),
    ] {
        change(&valid, "/problem/region", "", region, reason);
    }
    let quantized =
        json(&stabcert::quantize("z+0.5", &Options::new()).unwrap().certificate().unwrap());
    change(&quantized, "/problem/region", "", json!({"halfplane": "1"}), "takes only");
    change(
        &certificate("3z1*z2+1", &Options::new()),
        "/problem/system/variables/0/region",
        "",
        json!({"halfplane": "1"}),
        "takes only",
    );
}

#[test]
fn a_disc_that_meets_the_boundary_must_have_its_root_there() {
    let (valid, stage) = (
        certificate("(s^2+s+1)*(s+3)^2", &within("damping:1/2 and disc:0,4", "")),
        "/proof/stages/0",
    );
    change(&valid, stage, "/discs/2/radius", json!("2"), "not shown to lie there");
    change(&valid, stage, "/images/1", REMOVE, "one count for each region");
    change(&valid, stage, "/discs/2", REMOVE, "too few discs");
    change(&valid, "/problem/region", "", json!("hurwitz"), "stands alone");
    // A double root on the boundary, written as two simple ones.
    let double = certificate("s^2", &within("damping:1/2", ""));
    let (disc, factor) = (
        json!({"centre": "0", "radius": "0", "multiplicity": 1}),
        json!({"coefficients": ["1", "0"], "multiplicity": 1, "bits": 0}),
    );
    forge(
        &double,
        &[
            ("/proof/stages/0/discs", json!([disc, disc])),
            ("/proof/stages/0/factors", json!([factor, factor])),
            ("/claim/verdict", json!("marginal")),
        ],
        "on the boundary meet",
    );
}

#[test]
fn a_range_has_the_walls_of_every_piece() {
    let valid = range("s+K", "hurwitz and disc:0,2", "");
    change(&valid, "/proof/walls/powers/6", "", REMOVE, "not factored");
    change(
        &valid,
        "/problem/allow_marginal",
        "",
        json!(true),
        "not for a sector or an intersection",
    );
    let real =
        json(&stabcert::conditions("z^2+a*z+b", &Options::new()).unwrap().certificate().unwrap());
    change(
        &real,
        "/problem/family/region",
        "",
        json!({"disc": {"centre": ["0", "1"], "radius": "1"}}),
        "for real polynomials",
    );
}

#[test]
fn the_vertex_theorems_keep_their_hypotheses() {
    let valid = family("s^3+a*s^2+b*s+1", "a=[2,3] b=[2,3]");
    change(&valid, EXCLUSION, "/counts/3", REMOVE, "one count for each");
    let with_rule = |mut other: Value, rule: &str| {
        *other.pointer_mut(EXCLUSION).unwrap() = json!({"rule": rule, "counts": []});
        other
    };
    for (text, bindings, rule, reason) in [
        ("s^3+a*s^2+(a+b)*s+1", "a=[2,3] b=[2,3]", "kharitonov", "not independent"),
        ("s+(1+i)*a", "a=[2,3]", "kharitonov", "not independent"),
        ("hull(s^2+s+1, s^2+2s+1, s^2+s+2)", "", "kharitonov", "not a box"),
        ("9z^2+a*z+b", "a=[2,3] b=[2,3]", "kharitonov", "on the half-plane"),
        ("s+1/a", "a=[2,3]", "kharitonov", "on the half-plane"),
        ("s+a*b", "a=[2,3] b=[2,3]", "vertices", "not affine"),
        ("s^2+a*s+b", "a=[2,3] b=[2,3]", "vertices", "neither their even nor their odd"),
        ("s+1+a*i", "a=[2,3]", "vertices", "neither their even nor their odd"),
    ] {
        forge(&with_rule(family(text, bindings), rule), &[], reason);
    }
    change(
        &family("a*s+1", "a=[1,2]"),
        FAMILY,
        "/system/coefficients/0",
        json!([["-2", [1]], ["3", [0]]]),
        "the degree may drop",
    );
    // The members ±(s + 1) are stable, and the family between them passes through zero.
    let mut through_zero = family("a*s+b", "a=[1,2] b=[1,2]");
    *through_zero.pointer_mut(FAMILY).unwrap() =
        at(&family("(3-2a)*s+b", "a=[1,2] b=[1,2]"), FAMILY, "");
    forge(&through_zero, &[], "the degree may drop");
}

#[test]
fn a_sweep_covers_every_track_edge_and_frequency() {
    let valid = family("hull(s^3+2s^2+2s+1, s^3+3s^2+s+2, 2s^3+4s^2+3s+1)", "");
    let sweeps = at(&valid, EXCLUSION, "/sweeps");
    change(&valid, EXCLUSION, "/sweeps/4", REMOVE, "an edge is left out");
    change(&valid, EXCLUSION, "/sweeps/2", json!([]), "do not reach infinity");
    change(&valid, EXCLUSION, "/sweeps/0/0/direction", json!(["0"]), "does not keep");
    change(&valid, EXCLUSION, "/sweeps/0/0/direction", json!([]), "is empty");
    change(
        &valid,
        EXCLUSION,
        "/sweeps/0",
        json!([{"to": "1", "direction": ["1"]}]),
        "do not reach infinity",
    );
    change(
        &valid,
        EXCLUSION,
        "/sweeps/0",
        json!([{"to": "-1", "direction": ["1"]}, {"direction": ["1"]}]),
        "do not increase",
    );
    change(
        &valid,
        EXCLUSION,
        "/sweeps/0",
        json!([{"direction": ["1"]}, {"direction": ["1"]}]),
        "do not increase",
    );
    // A direction that is zero at one frequency shows nothing there.
    change(&valid, EXCLUSION, "/sweeps/0/0/direction", json!(["1", "0"]), "does not keep");
    change(&valid, EXCLUSION, "/sweeps/0/0/direction", json!(["0", "1"]), "does not keep");
    change(
        &valid,
        EXCLUSION,
        "",
        json!({"rule": "value-set", "sweeps": [sweeps[0], sweeps[1]]}),
        "one sweep for each track",
    );
    change(&valid, SET, "/hulls", json!([1]), "the family's parameters");
    change(&valid, SET, "/hulls", json!([1, 1]), "edge");
    change(
        &family("s+a*b", "a=[1,2] b=[1,2]"),
        EXCLUSION,
        "",
        json!({"rule": "value-set", "sweeps": [[{"direction": ["1"]}], [{"direction": ["1"]}]]}),
        "not affine",
    );
}

#[test]
fn a_verdict_follows_from_its_parts() {
    let (shared, refuted) = (family("s^2+a*s-b", "a=[1,2] b=[1,2]"), family("s+a", "a=[-1,1]"));
    change(&shared, "/claim/stable", "", json!(true), "does not follow");
    change(
        &shared,
        "/claim/sections/0/roots",
        "",
        json!({"inside": 2, "boundary": 0, "outside": 0}),
        "not those that are proved",
    );
    change(&family("s+a", "a=[1,2]"), "/claim/stable", "", json!(false), "does not follow");
    change(&refuted, SET, "/intervals/0", json!(["1", "-1"]), "wrong order");
    change(&refuted, "/claim/sections/0", "", REMOVE, "one claim and one proof");
    let common = family("(s+1)*(s+a)", "a=[1,2]");
    change(
        &common,
        "/proof/sections/0/inertia/common",
        "/rest/1",
        json!([["1", [0]]]),
        "another product",
    );
    change(&common, "/proof/sections/0/inertia/common", "/factor", json!([]), "another product");
}

#[test]
fn tiles_cover_every_box() {
    let valid = family("s^3+a*s^2+a*b*s+1", "a=[1,2] b=[1.5,2]");
    change(&valid, EXCLUSION, "/charts/0", REMOVE, "one proof for each chart");
    change(&valid, EXCLUSION, "/charts/0/tilings/2", REMOVE, "one tiling for each track");
    change(&valid, EXCLUSION, "/charts/0/tilings/2", json!([]), "not covered");
    change(
        &valid,
        EXCLUSION,
        "/charts/0/tilings/2",
        json!([{"direction": ["1", "0"]}]),
        "not in the half-plane",
    );
    change(&valid, EXCLUSION, "/charts/0/tilings/2", json!(["regular"]), "no discriminant");
    change(&valid, EXCLUSION, "/charts/0/tilings/2", json!([{"split": 3}]), "along no variable");
    change(&valid, EXCLUSION, "/charts/0/scale", json!("-1"), "not positive");
    change(&valid, EXCLUSION, "/charts/0/scale", json!("0"), "not positive");
    change(
        &family("s^3+a*s^2+a*b*s+8", "a=[1,2] b=[1,2]"),
        "/claim/sections/0/cutoff",
        "",
        json!("19/10"),
        "not in the half-plane",
    );
}

#[test]
fn elimination_clears_every_boundary_on_every_side() {
    let (valid, chart) =
        (family("s^2+((a-b)^2+1e-20)*s+1", "a=[1,2] b=[1.1,2.3]"), format!("{EXCLUSION}/charts/0"));
    change(&valid, &chart, "/powers/2", json!([]), "another product");
    change(&valid, &chart, "/powers/2", REMOVE, "left out");
    change(&valid, &chart, "/clearances/0", REMOVE, "left out");
    change(
        &valid,
        &chart,
        "/clearances/0",
        json!({"tilings": [at(&valid, &chart, "/clearances/0/tilings/0")]}),
        "wrong parts",
    );
    change(&valid, &chart, "/clearances/0/discriminant", json!(["1", "1"]), "another product");
    (0..4).for_each(|side| {
        change(&valid, &chart, &format!("/clearances/0/tilings/{side}"), json!([]), "not covered")
    });
    change(&valid, &chart, "/clearances/0/tilings/0", json!(["regular"]), "no discriminant");
}

#[test]
fn a_witness_is_in_the_set_and_is_not_stable() {
    let rational = family("s+a+b", "a=[-1,1] b=[0,1]");
    change(&rational, REFUTATION, "/weights/0", json!(["-1"]), "not in the set");
    change(&rational, REFUTATION, "/weights/0", json!(["2"]), "not in the set");
    change(&rational, REFUTATION, "/weights/0", REMOVE, "one weight for each");
    change(&rational, REFUTATION, "/denominator", json!([]), "not positive");
    change(
        &rational,
        "/claim/sections/0/witness/0",
        "",
        json!(["0", "1"]),
        "not within the witness's bounds",
    );
    change(
        &rational,
        REFUTATION,
        "/fault",
        json!({"rule": "track", "index": 1}),
        "not shown to be zero",
    );
    change(&rational, REFUTATION, "/fault", json!({"rule": "track", "index": 2}), "out of range");
    change(
        &rational,
        REFUTATION,
        "/fault",
        json!({"rule": "guardian", "index": 1, "cofactor": []}),
        "not identically zero",
    );
    change(
        &rational,
        REFUTATION,
        "/fault",
        json!({"rule": "guardian", "index": 1, "cofactor": ["0"]}),
        "another product",
    );
    let stable = at(&certificate("s+1", &Options::new()), "/proof/stages", "");
    let moved = [
        (format!("{REFUTATION}/weights/0"), json!(["1"])),
        (format!("{REFUTATION}/fault/stages"), stable),
        ("/claim/sections/0/witness/0".to_owned(), json!(["1", "1"])),
    ];
    forge(
        &rational,
        &moved.each_ref().map(|(place, value)| (place.as_str(), value.clone())),
        "the member is stable",
    );

    let algebraic = family("s^2+(a^2-2)^2*s+1", "a=[1,2]");
    change(
        &algebraic,
        REFUTATION,
        "/theta/polynomial",
        json!(["1", "2", "-2"]),
        "not shown to hold a root",
    );
    change(&algebraic, REFUTATION, "/fault/index", json!(1), "another product");
    change(
        &algebraic,
        REFUTATION,
        "/fault",
        json!({"rule": "count", "stages": []}),
        "only a rational member",
    );
}

#[test]
fn a_radius_cannot_be_moved_either_way() {
    let text = "(s+1)^3+a*s^2+b*s";
    for options in [Norm::Inf, Norm::One, Norm::Two]
        .map(|norm| Options::new().norm(norm))
        .into_iter()
        .chain([Options::new().cone("[-1,0; -1,-1]"), Options::new().gauge("[1,0; 0,1; -1,-1]")])
    {
        for text in [text, "(s+1)^3+a*s^2+b*s+a*b/9"]
            .into_iter()
            .filter(|text| stabcert::radius(*text, &options).is_ok())
        {
            let valid = radius(text, &options);
            let [lower, upper] = [0, 1].map(|end| {
                valid["claim"]["bounds"][end]
                    .as_str()
                    .unwrap()
                    .parse::<num_rational::BigRational>()
                    .unwrap()
            });
            let step = num_rational::BigRational::new(1001.into(), 1000.into());
            for (end, value) in [(0, lower * &step), (1, upper / step)] {
                let mut forged = valid.clone();
                forged["claim"]["bounds"][end] = json!(value.to_string());
                forged["claim"]["witness"] = json!([["-9", "9"], ["-9", "9"]]);
                assert!(stabcert::verify(forged.to_string()).is_err(), "{forged}");
            }
            let mut infinite = valid.clone();
            infinite["claim"] = json!({"kind": "radius"});
            infinite["proof"].as_object_mut().unwrap().remove("refutation");
            assert!(stabcert::verify(infinite.to_string()).is_err(), "{infinite}");
        }
    }
    let valid = radius("s+1+k", &Options::new());
    // An open body may touch zero, but its centre may not, at a cut or anywhere.
    let sweep = "/proof/below/exclusion/sweeps/0";
    change(&valid, sweep, "/0/direction", json!(["0"]), "does not keep");
    change(
        &valid,
        sweep,
        "",
        json!([{"to": "1", "direction": ["-1", "1"]}, {"direction": ["1", "-1"]}]),
        "does not keep",
    );
    change(&valid, "/claim/bounds/0", "", json!("-1"), "negative");
    change(&valid, "/claim/bounds/0", "", json!("0"), "`below` is needed");
    change(
        &radius("s+1+k^3", &Options::new().gauge("[1]")),
        "/problem/norm",
        "",
        json!({"kind": "inf", "weights": ["1"]}),
        "",
    );
}

#[test]
fn a_projection_hides_only_what_the_cone_cannot_reach() {
    let valid = radius("s+1+k", &Options::new().cone("[1]"));
    change(&valid, "/problem/norm/rays/0/0", "", json!("-1"), "does not keep");
    change(&valid, "/problem/norm", "", json!({"kind": "two", "weights": ["1"]}), "does not keep");
    change(&valid, "/proof/below/exclusion/sweeps/1/0/projection", "", json!([]), "not square");
    change(
        &radius("s+1+k", &Options::new().cone("[-1]")),
        "/proof/refutation/weights/0",
        "",
        json!(["-1"]),
        "not in the set",
    );
}

#[test]
fn a_robust_range_keeps_every_edge_point_and_gap() {
    let valid = range("s^2+((K^2-2)^2+a)*s+1+b", "", "a=[0,1] b=[0,1]");
    change(&valid, "/proof/walls/edges/3", "", REMOVE, "one projection for each edge");
    change(&valid, "/proof/walls/edges/0/powers/3", "", json!([]), "another product");
    change(&valid, "/proof/walls/edges/0/projections/0", "", REMOVE, "");
    change(
        &valid,
        "/proof/walls",
        "",
        json!({"rule": "nowhere", "edge": 0, "track": 2}),
        "not identically zero",
    );
    change(&valid, "/proof/gaps/1", "", REMOVE, "has no ruling");
    change(&valid, "/proof/gaps/0/interval", "", json!(["-1", "-1"]), "not around its point");
    change(&valid, "/proof/gaps/0/interval/1", "", json!("2"), "not around its point");
    change(&valid, "/claim/cells/1/stable", "", json!(false), "another verdict");
    change(&valid, "/claim/intervals/1", "", REMOVE, "not the proved stable set");
    change(
        &valid,
        "/problem/family/system/coefficients/2/0",
        "",
        json!(["1", [0, 1, 1]]),
        "not affine",
    );
}

/// The verdict on the problem that the checker prints.
fn verdict_on(printed: &str) -> Option<bool> {
    let field = |name: &'static str| {
        printed.lines().filter_map(move |line| line.trim().strip_prefix(name)).map(str::trim)
    };
    let binding = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [low, "<=", name, "<=", high] => format!("{name}=[{low},{high}]"),
        _ => line.replace(' ', ""),
    };
    let region = field("region").next()?.split(": ").next()?;
    let (x, degree) = (if region == "hurwitz" { "s" } else { "z" }, field("degree").next()?);
    let bindings: Vec<String> = field("for all").map(binding).collect();
    let names: String = bindings
        .iter()
        .filter_map(|binding| Some(format!("+0*{}", binding.split_once('=')?.0)))
        .collect();
    let text = format!("{}+e*{x}^{degree}{names}", field("polynomial").next()?);

    stabcert::check(&text, &within(region, &format!("e=0 {}", bindings.join(" ")))).ok()?.stable()
}

#[test]
fn a_changed_problem_is_accepted_only_if_the_verdict_is_true_of_it() {
    let mut accepted = 0;
    for text in [
        "s^3+a*s^2+b*s+1",
        "s^3+a*s^2+(a+b)*s+3",
        "s^3+a*s^2+a*b*s+1",
        "s^3+a*s^2+b*s+3",
        "5z^2+a*z+b",
        "s^2+(a^2-2)^2*s+b",
    ] {
        let mut forged = family(text, "a=[1,2] b=[3/2,3]");
        let (valid, names) = (forged["problem"].clone(), "/sections/0/family/parameters");
        for problem in mutants(&valid)
            .into_iter()
            .filter(|problem| problem.pointer(names) == valid.pointer(names))
        {
            forged["problem"] = problem;
            if let Ok(verified) = stabcert::verify(forged.to_string()) {
                assert_eq!(
                    verdict_on(&verified.to_string()).unwrap_or(false),
                    forged["claim"]["stable"],
                    "{verified}"
                );
                accepted += 1;
            }
        }
    }
    assert!(accepted > 0);
}
