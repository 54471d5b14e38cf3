//! `check` and `range` on families, against the one-parameter `range` on each edge as a twin.

use proptest::prelude::*;
use serde_json::{Value, json};
use stabcert::{Format, Options};

use crate::manual::words;
use crate::support::{assert_near, in_x, json, run, seeded, within};

/// Each region with a polynomial of degree 3 that is stable in it.
pub const CENTRES: [(&str, &str); 7] = [
    ("hurwitz", "4*(x+1)*(x^2+x+2)"),
    ("schur", "(2x-1)*(8x^2+4x+3)"),
    ("outside", "(x-3)*(x^2+x+5)"),
    ("damping:0.3", "4*(x+1)*(x^2+2x+2)"),
    ("parabola:0,1/4", "4*(x+1)*(x^2+2x+2)"),
    ("hurwitz and disc:0,3", "8*(x+1)*(x^2+x+1)"),
    ("hurwitz", "4*(x+1-i)*(x^2+2x+2)"),
];

pub fn generators(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<String>> {
    let nonzero = prop::collection::vec(-2..3i64, 1..5)
        .prop_filter("zero", |list| list.iter().any(|&c| c != 0));
    prop::collection::vec(nonzero.prop_map(|list| in_x(&list)), count)
}

pub fn affine(centre: &str, generators: &[String]) -> String {
    generators.iter().enumerate().fold(centre.to_owned(), |sum, (k, g)| format!("{sum}+q{k}*{g}"))
}

pub fn cube(count: usize, half: &str) -> String {
    (0..count).map(|k| format!("q{k}=[-{half},{half}] ")).collect()
}

/// The answer, once the checker has accepted it.
pub fn checked(text: &str, options: &Options) -> Value {
    let answer = stabcert::check(text, options).unwrap_or_else(|error| panic!("{text}: {error}"));
    answer.certificate().unwrap_or_else(|error| panic!("{text} with {options:?}: {error}"));
    json(&answer.to_json())
}

fn ranged(text: &str, options: &Options) -> Value {
    let range = stabcert::range(text, options).unwrap_or_else(|error| panic!("{text}: {error}"));
    range.certificate().unwrap_or_else(|error| panic!("{text}: {error}"));
    json(&range.to_json())["intervals"].clone()
}

fn every_edge_is_stable(text: &str, region: &str, count: usize, half: f64) -> bool {
    (0..count).flat_map(|moving| (0..1 << count).filter(move |corner| corner >> moving & 1 == 0).map(move |corner| (moving, corner))).all(|(moving, corner)| {
        let end = |k: usize| if k == moving { format!("q{k}=[-{half},{half}] ") } else { format!("q{k}={} ", if corner >> k & 1 == 1 { half } else { -half }) };
        let range = stabcert::range(text, &within(region, &(0..count).map(end).collect::<String>()));
        range.is_ok_and(|range| matches!(range.intervals(), [whole] if whole.from_closed && whole.to_closed))
    })
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_box_is_stable_exactly_when_its_edges_are(
        (region, centre) in prop::sample::select(CENTRES[..6].to_vec()),
        generators in generators(1..4),
        half in prop::sample::select(vec![0.125, 0.5, 1.0, 2.0]),
    ) {
        let text = affine(centre, &generators);
        let answer = checked(&text, &within(region, &cube(generators.len(), &half.to_string())));
        prop_assert_eq!(&answer["stable"], every_edge_is_stable(&text, region, generators.len(), half));
    }

    #[test]
    fn the_zonotope_and_the_subdivision_agree_with_the_edges(
        (region, centre) in prop::sample::select(CENTRES.to_vec()),
        generators in generators(2..3),
        half in prop::sample::select(vec!["0.3", "0.9", "1.7"]),
    ) {
        let stable = checked(&affine(centre, &generators), &within(region, &cube(2, half)))["stable"].clone();
        // The mean of several parameters, and the product of two, run over the same interval.
        let many = format!("{centre}+(q0+q2+q3+q4+q5)/5*{}+q1*{}", generators[0], generators[1]);
        let product = format!("{centre}+q0*q2/{half}*{}+q1*{}", generators[0], generators[1]);
        prop_assert_eq!(&checked(&many, &within(region, &cube(6, half)))["stable"], &stable);
        prop_assert_eq!(&checked(&product, &within(region, &cube(3, half)))["stable"], &stable);
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_robust_range_agrees_with_check((region, centre) in prop::sample::select(CENTRES.to_vec()), generators in generators(4..5), scales in any::<bool>()) {
        let gain = if scales { format!("K*({}+q0*{})", generators[2], generators[3]) } else { format!("K*{}", generators[2]) };
        let (text, set) = (format!("{}+{gain}", affine(centre, &generators[..2])), cube(2, "1/4"));
        let range = stabcert::range(&text, &within(region, &set)).unwrap();
        range.certificate().unwrap();
        for k in (-6..7).map(|halves| f64::from(halves) / 2.0) {
            let holds = |interval: &stabcert::Interval| {
                interval.from.as_ref().is_none_or(|end| end.bounds()[1] < k) && interval.to.as_ref().is_none_or(|end| k < end.bounds()[0])
            };
            let answer = stabcert::check(&text, &within(region, &format!("{set} K={k}"))).unwrap();
            prop_assert_eq!(Some(range.intervals().iter().any(holds)), answer.stable(), "at {}", k);
        }
    }
}

#[test]
fn the_structure_picks_the_method() {
    let (three, six) = ("a=[2,3] b=[2,3] c=[1,2]", cube(6, "0.01"));
    let many = "(s+1)^5+q0*(s+1)+q1*(s^2+s)+q2*(s^3-1)+q3*(s^4+s)+q4*(s^3+s^2)+q5*(s-2)";
    let fan: Vec<String> = (10..30).map(|k| format!("(s+1)^2*(10s+{k})+{}*s", k * k % 7)).collect();
    for (text, region, set, method) in [
        ("s^3+a*s^2+b*s+c", "", three, "kharitonov"),
        ("s^2+(a+c*i)*s+b", "", three, "kharitonov"),
        ("-(s+2)*(s^3+a*s^2+b*s+c)", "", three, "kharitonov"),
        ("hull(2-z,1)", "outside", "", "segment"),
        // The theorem is false on the circle and on a shifted half-plane.
        ("9z^3+a*z^2+b*z+c", "", three, "edges"),
        ("s^3+a*s^2+b*s+c", "halfplane:-0.01", three, "edges"),
        ("s^3+a*s^2+(a+b)*s+c", "", three, "edges"),
        ("hull(s^2+s+1, s^2+2s+1)", "", "", "segment"),
        ("hull(s^3+3s^2+2s+1, 2s^3+3s^2+5s+1, 3s^3+3s^2+4s+1)", "", "", "vertices"),
        (many, "", &six, "zonotope"),
        (&format!("hull({})", fan.join(",")), "", "", "value-set"),
        ("s^3+a*b*s^2+b*s+c", "", three, "bernstein"),
        ("s^2+((a-b)^2+1e-20)*s+1", "", "a=[1,2] b=[1.1,2.3]", "elimination"),
    ] {
        let answer = checked(text, &within(region, set));
        assert_eq!(
            (&answer["method"], &answer["stable"]),
            (&json!(method), &json!(true)),
            "{text}"
        );
    }
}

#[test]
fn stable_corners_are_not_taken_for_a_stable_family() {
    // Bose and Zeheb's segment on the circle, and a complex box whose four corners for ω > 0 are stable.
    assert_eq!(checked("z^4+a*z^3+1.5z^2-1/3", &within("", "a=[-17/8,17/8]"))["stable"], false);
    assert_eq!(checked("s^2+(1+a*i)*s+1+b*i", &within("", "a=[0,0.1] b=[0,1.2]"))["stable"], false);
    assert_eq!(
        checked("s^2+(1+a*i)*s+1+b*i", &within("", "a=[-0.1,0] b=[-1.2,0]"))["stable"],
        false
    );
    // The leading coefficient circles zero, though every edge is stable.
    assert_eq!(
        checked("(a+b*i)*(s+1)", &within("", "a=[-1,2] b=[-1,2]"))["witness"]["kind"],
        "zero"
    );
}

#[test]
fn a_segment_has_its_exits_re_entries_and_tangencies() {
    let delta = "hull(2.6+2.6*x+2.6*x^2+2.4*x^3, 2.5+2.6*x+2.6*x^2+2.5*x^3)";
    let kinds = |answer: &Value| {
        answer["crossings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|crossing| crossing["kind"].clone())
            .collect::<Value>()
    };
    assert_eq!(kinds(&checked(delta, &within("hurwitz", ""))), json!([]));
    let crossing = checked("hull([1 1 5 1 3], [1 5 3 2 1])", &within("hurwitz", ""));
    assert_eq!(kinds(&crossing), json!(["exit", "re-entry"]));
    assert_near(&crossing["crossings"][0]["at"], 0.209727904033661, 1e-14);
    // The Hurwitz minor of this cubic is (3w - 1)².
    let touching = checked("hull(s^3+s^2+2s+1, s^3+4s^2+5s+16)", &Options::new());
    assert_eq!(
        (kinds(&touching), &touching["witness"]["weights"]),
        (json!(["tangency"]), &json!([["2/3", "1/3"]]))
    );
}

#[test]
fn a_witness_is_irrational_only_if_it_must_be() {
    let square = "a=[1,2] b=[1,2]";
    for (text, set, kind) in [
        ("s^2+(a^2-2)^2*s+1", "a=[1,2]", "algebraic"),
        ("s^2+((a^2-2)^2-1e-40)*s+1", "a=[1,2]", "rational"),
        ("s^2+(a^2-2)^2*(1.99-a)*s+1", "a=[1,2]", "rational"),
        ("s^2+((a^2-2)^2+(b^2-3)^2)*s+1", square, "algebraic"),
        ("s^2+((a^2-2)^2+(b^2-3)^2-1e-30)*s+1", square, "rational"),
        ("s^2+((a^3-2)^2+(a*b-2)^4)*s+1", square, "algebraic"),
        ("s^2+(a^2+b^2-3)^2*s+1", square, "algebraic"),
        ("s^2+(a^2-2)^2*((a-1.9)^2+(b-1.3)^2-1e-6)*s+1", square, "rational"),
        ("s^2+((a^2-2)^2+(b^2-3)^2)*s+c", "a=[1,2] b=[1,2] c=[1,2]", "algebraic"),
        ("s+1+(a-1.5)/(a-1.5)", "a=[1,2]", "undefined"),
    ] {
        assert_eq!(checked(text, &within("", set))["witness"]["kind"], kind, "{text}");
    }
}

#[test]
fn the_printed_command_shows_the_witness() {
    let folder = tempfile::tempdir().unwrap();
    for (text, region, set) in [
        ("hull(3+s+5s^2+s^3+s^4, 1+2s+3s^2+5s^3+s^4)", "", ""),
        ("T*s+1", "", "T=[0,1]"),
        ("s^2+(a^2-2)^2*s+1", "", "a=[1,2]"),
        ("feedback(K/(p+1)^3)", "damping:1/2 and disc:-1+0*i,9", "K=[0,1]"),
        ("z+a", "outside", "a=[-2,2]"),
    ] {
        let command = checked(text, &within(region, set))["witness"]["command"].clone();
        assert_eq!(run(folder.path(), &words(command.as_str().unwrap())[1..]).code, 1, "{command}");
    }
}

#[test]
fn members_that_are_not_stable_may_share_their_counts() {
    let counts = |[inside, boundary, outside]: [u8; 3]| json!({"inside": inside, "boundary": boundary, "outside": outside});
    for (text, set, roots) in [
        ("s^2+a*s-b", "a=[-1,1] b=[1,2]", counts([1, 0, 1])),
        ("(s-a)*(s+b)", "a=[1,2] b=[1,2]", counts([1, 0, 1])),
        ("s*(s^2+a*s+b)", "a=[1,2] b=[1,2]", counts([2, 1, 0])),
        ("s^2+a", "a=[1,2]", counts([0, 2, 0])),
        ("a*z+2", "a=[-1,1]", counts([0, 0, 1])),
        ("s^2+a*s+b", "a=[-2,1] b=[1,2]", Value::Null),
        ("s^2-a^2*s+b", "a=[-2,1] b=[1,2]", Value::Null),
    ] {
        let answer = checked(text, &within("", set));
        assert_eq!((&answer["stable"], &answer["roots"]), (&json!(false), &roots), "{text}");
    }
}

#[test]
fn the_cutoff_lies_above_every_crossing() {
    // The member a = b = 2 has the roots ±2i.
    let answer = checked("s^3+a*s^2+a*b*s+8", &within("", "a=[1,2] b=[1,2]"));
    assert!((2.0..3.0).contains(&crate::support::decimal(&answer["cutoff"])), "{answer}");
}

#[test]
fn rounded_digits_make_a_family() {
    let stable =
        |text: &str, options: Options| checked(text, &options.rounded(true))["stable"].clone();
    assert_eq!(stable("1.0000 -1.9944 0.9945", within("schur", "")), false);
    assert_eq!(stable("1.0000 -1.9944 0.9947", within("schur", "")), true);
    assert_eq!(stable("z - 0.9", Options::new()), true);
    assert_eq!(stable("1.0z - 0.9", Options::new()), false);
    assert_eq!(stable("array([ 1.        , -0.99999998])", within("schur", "")), true);
    assert_eq!(stable("s + 1e-3 - 0.00051", Options::new()), false);
    assert_eq!(stable(r"z^2-0.450z-5\times10^{-1}", Options::new()), false);
    let sections = "[1 0 0 1 -1.2000 0.5000; 1 2.000 1 1 -1.9999 0.9999]";
    let cascade = checked(sections, &Options::new().format(Format::Sos).rounded(true));
    assert_eq!(
        [&cascade["sections"][0]["stable"], &cascade["sections"][1]["stable"]],
        [true, false]
    );
}

#[test]
fn a_robust_range_keeps_its_tangencies_and_merges_an_interval_plant() {
    for (text, set) in [
        ("s^2+((K^2-2)^2+a)*s+1+b", "a=[0,1] b=[0,1]"),
        ("s^2+((K^2-2)^2+(a^2-3)^2)*s+1", "a=[1,2]"),
    ] {
        let intervals = ranged(text, &within("", set));
        assert_eq!(
            (intervals.as_array().unwrap().len(), &intervals[1]["to"]["polynomial"]),
            (3, &json!("K^2 - 2")),
            "{text}"
        );
    }
    assert_eq!(ranged("(s^2+1)*(s+K)+a*s", &within("", "a=[0,1]")), json!([]));
    assert_eq!(
        ranged("hull(s^3+2s^2+2s, s^3+3s^2+s)+K", &within("", "K=[1,9]"))[0]["to"]["exact"],
        "3"
    );
    // Nine intervals would have 2,304 edges. The end is that of the worst of Kharitonov's polynomials.
    let plant = "feedback(K*(b2*s^2+b1*s+b0)/(a5*s^5+a4*s^4+a3*s^3+a2*s^2+a1*s+a0))";
    let set = "b2=[0,0.1] b1=[1,2] b0=[3,4] a5=[0.9,1] a4=[9,11] a3=[33,37] a2=[48,52] a1=[22,26] a0=[0.5,1]";
    let end = crate::support::decimal(&ranged(plant, &within("", set))[0]["to"]);
    for (factor, stable) in [(0.999_999, true), (1.000_001, false)] {
        let answer = checked(plant, &within("", &format!("{set} K={}", end * factor)));
        assert_eq!((&answer["method"], &answer["stable"]), (&json!("kharitonov"), &json!(stable)));
    }
}

#[test]
fn a_certificate_is_tied_to_its_own_set() {
    let (text, own) = ("s^3+a*s^2+2s+K", "a=[1,2] K=[0.5,1]");
    let certificates = [
        (stabcert::check(text, &within("", own)).unwrap().certificate(), own, "a=[1,3] K=[0.5,1]"),
        (
            stabcert::range(text, &within("", "a=[1,2]")).unwrap().certificate(),
            "a=[1,2]",
            "a=[1,3]",
        ),
        (stabcert::radius(text, &within("", own)).unwrap().certificate(), own, "a=[0,3] K=[0.5,1]"),
    ];
    for (certificate, own, other) in certificates {
        let verified = stabcert::verify(certificate.unwrap()).unwrap();
        verified.confirm(text, &within("", own)).unwrap().unwrap();
        assert!(verified.confirm(text, &within("", other)).unwrap().is_err());
        assert!(verified.confirm("s^3+a*s^2+3s+K", &within("", own)).unwrap().is_err());
    }
}

#[test]
fn what_a_family_cannot_do_is_refused_with_its_cause() {
    let set = within("", "a=[0,1]");
    let multilinear =
        (0..20).fold("s+1".to_owned(), |sum, k| format!("{sum}+q{k}*q{}", (k + 1) % 20));
    for (error, cause) in [
        (stabcert::check("s+a", &set.clone().table(true)).unwrap_err(), "for one system"),
        (
            stabcert::check("s+a", &set.clone().allow_marginal(true)).unwrap_err(),
            "--allow-marginal",
        ),
        (stabcert::check("z1*z2+a", &set).unwrap_err(), "one variable"),
        (stabcert::check(&multilinear, &within("", &cube(20, "0.01"))).unwrap_err(), "limit"),
        (stabcert::range("s+K+a*b", &within("", "a=[0,1] b=[0,1]")).unwrap_err(), "not affine"),
        (stabcert::conditions("hull(s+a, s+1)", &Options::new()).unwrap_err(), "a hull"),
        (stabcert::check("hull(s+1,)", &Options::new()).unwrap_err(), "expected a number"),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
}
