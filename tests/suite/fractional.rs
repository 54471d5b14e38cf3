//! Fractional orders and delays: planted roots and crossings, the two engines against each other,
//! and each command against `check`.

use std::f64::consts::{FRAC_PI_2, PI};

use proptest::prelude::*;
use serde_json::{Value, json};
use stabcert::{ErrorKind, Method, Options, Verdict};

use crate::support::{assert_near, decimal, json, run, seeded, within};

/// The JSON of an answer, once the checker has accepted its certificate.
macro_rules! answered {
    ($command:ident, $text:expr, $options:expr) => {{
        let answer = stabcert::$command($text, &$options)
            .unwrap_or_else(|error| panic!("{}: {error}", $text));
        answer.certificate().unwrap_or_else(|error| panic!("{}: {error}", $text));
        json(&answer.to_json())
    }};
}

fn counted(text: &str, options: &Options) -> ([usize; 2], Verdict) {
    let answer = stabcert::check(text, options).unwrap_or_else(|error| panic!("{text}: {error}"));
    answer.certificate().unwrap_or_else(|error| panic!("{text}: {error}"));
    (answer.roots_not_inside().unwrap(), answer.verdict())
}

fn is_stable(text: &str, bindings: &str) -> bool {
    stabcert::check(text, &within("", bindings)).unwrap().stable().unwrap()
}

fn ends(text: &str, options: &Options) -> Vec<[Value; 2]> {
    let answer = answered!(range, text, options);
    answer["intervals"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| [own["from"].clone(), own["to"].clone()])
        .collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn both_engines_count_planted_roots(roots in prop::collection::vec((-6..7i32, -6..7i32), 1..5), q in 1..6u32, is_real: bool, ratio in 0..4u8) {
        let edge = (-f64::from(ratio) / 5.0).acos() / f64::from(q);
        let roots: Vec<(i32, i32)> = roots.iter().flat_map(|&(x, y)| [(x, y)].into_iter().chain(is_real.then_some((x, -y)))).filter(|root| *root != (0, 0)).collect();
        let gaps: Vec<f64> = roots.iter().map(|&(x, y)| f64::from(y).atan2(x.into()).abs() - edge).collect();
        let text = roots.iter().fold("s^0".to_owned(), |text, (x, y)| format!("{text}*(s^(1/{q})-({x}+{y}*i))"));
        let wanted = [gaps.iter().filter(|gap| gap.abs() < 1e-9).count(), gaps.iter().filter(|gap| **gap < -1e-9).count()];
        let options = within(&format!("damping:{ratio}/5").replace("damping:0/5", "hurwitz"), "");
        prop_assert_eq!(counted(&text, &options.clone().method(Method::Sector)).0, wanted);
        if wanted[0] == 0 {
            prop_assert_eq!(counted(&text, &options.method(Method::Ball)).0, wanted);
        }
    }

    #[test]
    fn the_engines_agree_on_commensurate_systems(terms in prop::collection::vec((-20..60i32, 1..30u32), 2..6), q in 2..11u32) {
        let text = terms.iter().fold("1".to_owned(), |text, (c, k)| format!("{text}+({c}.37)*s^({k}/{q})"));
        prop_assert_eq!(counted(&text, &Options::new().method(Method::Sector)), counted(&text, &Options::new().method(Method::Ball)));
    }

    /// s^α + k·e^(-Ls) has |s| = k^(1/α) on the axis, and gains a pair at each turn of the phase.
    #[test]
    fn the_count_follows_the_known_crossings(order in 20..190u32, gain in 1..40u32, delay in 1..80u32) {
        let (alpha, k, lag) = (f64::from(order) / 100.0, f64::from(gain) / 16.0, f64::from(delay) / 10.0);
        let turns = (k.powf(1.0 / alpha) * lag - PI + alpha * FRAC_PI_2) / (2.0 * PI);
        let text = format!("s^{alpha}+{k}*exp(-{lag}*s)");
        prop_assert_eq!(counted(&text, &Options::new()).0, [0, 2 * turns.ceil().max(0.0) as usize]);
        let range = ends(&format!("s^{alpha}+{k}*exp(-L*s)"), &Options::new());
        assert_near(&range[0][1], (PI - alpha * FRAC_PI_2) / k.powf(1.0 / alpha), 1e-11);
    }

    #[test]
    fn a_family_agrees_with_its_members(a in 1..30u32, k in 1..30u32, delay in 1..20u32, order in 5..14u32) {
        let text = "s^p*(s+a/10)+k/10*exp(-L*s/10)";
        let spans = [("a", a, a + 4), ("k", k, k + 3), ("L", delay, delay + 5)];
        let block = spans.map(|(name, low, high)| format!("{name}=[{low},{high}]")).join(" ");
        let answer = answered!(check, text, within("", &format!("{block} p=[{order}/10,{order}/9]")));
        if answer["stable"] == true {
            for corner in 0..8 {
                let values = (0..3).map(|v| format!("{}={}", spans[v].0, if corner >> v & 1 == 0 { spans[v].1 } else { spans[v].2 }));
                let bindings = format!("{} p={order}/9", values.collect::<Vec<_>>().join(" "));
                prop_assert!(is_stable(text, &bindings));
            }
        } else {
            let witness = &answer["witness"];
            prop_assert_eq!(&answered!(check, witness["function"].as_str().unwrap(), Options::new())["roots"], &witness["roots"]);
        }
    }
}

#[test]
fn the_verdict_is_exact_beside_and_on_the_boundary() {
    use Verdict::{Marginal, Stable, Unstable};
    for (text, roots, verdict) in [
        ("s+exp(-1.57079632679489661923132169163975144*s)", [0, 0], Stable),
        ("s+exp(-1.57079632679489661923132169163975145*s)", [0, 2], Unstable),
        ("(s^2+2)*(s+exp(-s))", [2, 0], Marginal),
        ("(s^2+2)*(s+2*exp(-s))", [2, 2], Unstable),
        ("(s^2+2)^2*(s^0.5+1)", [4, 0], Unstable),
        // These roots are on the axis of another sheet.
        ("s+2*s^0.5+2", [0, 0], Stable),
        ("(s+3*s^0.5+2)*(s-2*s^0.5+2)", [2, 0], Marginal),
        ("s^0.5*(s+1)", [1, 0], Marginal),
        ("s+1-exp(-s)", [1, 0], Marginal),
        ("s-1+exp(-s)", [2, 0], Unstable),
        ("s+0.999*s*exp(-s)+1", [0, 0], Stable),
        ("s^1.14686+s-1e-9", [0, 1], Unstable),
    ] {
        assert_eq!(counted(text, &Options::new()), (roots, verdict), "{text}");
    }
    assert_eq!(counted("s^1.5+1", &within("damping:0.5", "")), ([2, 0], Marginal));
}

#[test]
fn the_terms_of_the_highest_order_give_the_type() {
    assert!(
        answered!(check, "s+s^1.1*exp(-s)+5", Options::new())["reason"]
            .as_str()
            .unwrap()
            .contains("advanced")
    );
    for neutral in ["s+s*exp(-s)+1", "s+0.6*s*exp(-s)-0.6*s*exp(-2*s)+1"] {
        let answer = stabcert::check(neutral, &Options::new()).unwrap();
        assert!(answer.stable().is_none() && answer.to_string().contains("neutral"));
        assert_eq!(answer.certificate().unwrap_err().kind(), ErrorKind::Undecided);
    }
    for (text, bindings, fault) in [
        ("a*s^1.5+s+1", "a=[0,1]", "degree drops"),
        ("a*(s+2+exp(-s))", "a=[-1,2]", "degree drops"),
        ("s+1+a*s^2*exp(-s)", "a=[0,1]", "advanced"),
    ] {
        assert!(
            answered!(check, text, within("", bindings))["witness"]["reason"]
                .as_str()
                .unwrap()
                .contains(fault),
            "{text}"
        );
    }
    // The order that leads changes within these.
    for (text, bindings) in [("s^a+s+1", "a=[0.5,1.5]"), ("s^a+1", "a=[0,1.99]")] {
        assert_eq!(answered!(check, text, within("", bindings))["stable"], true);
    }
    assert_eq!(answered!(check, "s^a+1", within("", "a=[1,2]"))["witness"]["verdict"], "marginal");
}

#[test]
fn each_spelling_is_the_same_function() {
    let spellings = [
        "s^(3/2)+exp(-2*s)",
        "s*sqrt(s)+e^(-2s)",
        "s**1.5+exp(-s)^2",
        "s^1.5*exp(2*s)+1",
        "s^1.5+1/exp(2*s)",
        "1+s^-1.5*exp(-2*s)",
        "feedback(exp(-2*s)/s^1.5)",
        "1+exp(-2*s)/s^1.5 = 0",
        "s*Sqrt[s]+Exp[-2*s]",
        r"s^{1.5}+e^{-2s}",
        r"s\sqrt{s}+\exp(-2s)",
    ];
    for text in spellings {
        assert_eq!(
            answered!(check, text, Options::new())["function"],
            "s^1.5 + exp(-2*s)",
            "{text}"
        );
    }
    assert_eq!(
        answered!(check, "s^(a*b)+exp(-s/b)", within("", "a=3 b=1/2"))["function"],
        "s^1.5 + exp(-2*s)"
    );
}

#[test]
fn what_is_no_such_system_is_refused_with_its_cause() {
    for (text, region, bindings, cause) in [
        ("(s+1)^0.5+1", "", "", "the base is not s"),
        ("(s^3)^0.5+1", "", "", "the base is not s"),
        ("s+exp(-s^0.5)", "", "", "s times a real delay"),
        ("s+exp(1-s)", "", "", "s times a real delay"),
        ("s^(a*b)+1", "", "a=[1,2] b=[1,2]", "affine"),
        ("s^i+1", "", "", "real"),
        ("z^0.5+1", "", "", "not an integer"),
        ("s+exp(-L*s)", "", "L=[-1,1]", "negative"),
        ("s+exp(-L*s)", "", "", "no value"),
        ("s+exp(-L*s)", "", "L=[0,inf]", "must be finite"),
        ("s+exp(-s)", "halfplane:-1", "", "in the region halfplane"),
        ("s+exp(-s)", "damping:0.5", "", "damping sector"),
        ("s^0.5*s^0.5-s", "", "", "identically zero"),
        ("s^1000.5+1", "", "", "limit"),
        ("s^0.5+(a+b)^17", "", "a=[1,2] b=[1,2]", "limit"),
    ] {
        let error = stabcert::check(text, &within(region, bindings)).unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
    assert!(
        stabcert::conditions("s^0.5+K", &Options::new())
            .unwrap_err()
            .report()
            .contains("are for check, range")
    );
}

#[test]
fn what_may_be_meant_otherwise_is_pointed_out() {
    for (text, words) in [
        ("1+5*exp(-s)/(s+1)", "no pole lies"),
        ("1+5*exp(-s)/(s+1)", "to test its roots"),
        ("s^1.5/(s+1)", "improper"),
        ("(1-exp(-s))/s", "both zero at the origin"),
        ("s+e^-2s", "a delay is written"),
        ("s+pi*exp(-s)", "enclose it"),
    ] {
        let said = stabcert::check(text, &Options::new())
            .map_or_else(|error| error.report(), |answer| answer.to_string());
        assert!(said.contains(words), "{text}: {said}");
    }
    let neutral = stabcert::range("2*s+1+k*(1+0.4*s)*exp(-s)", &within("", "k=[0,10]").digits(2));
    assert!(neutral.unwrap_err().to_string().contains("neutral type"));
    assert_near(&answered!(norm, "1-exp(-s)", &Options::new())["frequency"], PI, 1e-5);
}

#[test]
fn a_delay_has_windows_and_a_gain_has_exact_ends() {
    let plain = &Options::new();
    // |A| = |B| where ω⁴ - 1.99ω² + 0.84 is zero.
    let [slow, fast] =
        [-1.0, 1.0].map(|side: f64| ((1.99 + side * (1.99f64 * 1.99 - 3.36).sqrt()) / 2.0).sqrt());
    let delay = |w: f64, turns: f64| ((0.1 * w).atan2(w * w - 1.0) + 2.0 * PI * turns) / w;
    let windows = ends("s^2+0.1*s+1+0.4*exp(-L*s)", plain);
    assert_eq!((windows.len(), &windows[0][0]["exact"]), (2, &json!("0")));
    assert_near(&windows[0][1], delay(fast, 0.0), 1e-11);
    assert_near(&windows[1][0], delay(slow, 0.0), 1e-11);
    assert_near(&windows[1][1], delay(fast, 1.0), 1e-11);

    let oscillator = answered!(range, "s^2+2-exp(-L*s)", plain)["intervals"][0].clone();
    assert_eq!(
        (&oscillator["from"]["exact"], &oscillator["from_closed"]),
        (&json!("0"), &json!(false))
    );
    assert_near(&oscillator["to"], PI / 3f64.sqrt(), 1e-11);
    assert_eq!(ends("s+1+exp(-L*s)", plain)[0][1]["decimal"], "inf");
    assert!(ends("s+1-exp(-L*s)", plain).is_empty());

    let exact = |text: &str| {
        ends(text, plain)
            .concat()
            .iter()
            .map(|end| end.get("exact").unwrap_or(&end["decimal"]).as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(exact("s+K*exp(-s)"), ["0", "1.57079632679490"]);
    assert_eq!(exact("s^2+1+K*exp(-s)"), ["-1", "0"]);
    assert_eq!(exact("s-K*s^0.5+2"), ["-inf", "2"]);
    assert_eq!(exact("K*s^1.5+s+1"), ["0", "inf"]);
    assert_eq!(
        ends("s+K*exp(-s)", &Options::new().digits(30))[0][1]["decimal"],
        "1.57079632679489661923132169164"
    );
}

#[test]
fn a_paved_range_meets_the_crossings_of_its_worst_member() {
    let robust = |name: &str, bindings: &str| within("", bindings).parameter(name).digits(6);
    assert_near(&ends("s+k*exp(-L*s)", &robust("L", "k=[1,2]"))[0][1], PI / 4.0, 1e-5);
    assert_near(&ends("s+k*exp(-L*s)", &robust("k", "L=[1,2] k=[0.1,3]"))[0][1], PI / 4.0, 1e-5);
    assert_near(&ends("s^a+exp(-s)", &robust("a", "a=[0.5,3]"))[0][1], 2.0 - 2.0 / PI, 1e-5);
    assert_eq!(ends("s+3+k*exp(-L*s)", &robust("L", "k=[1,2]"))[0][1]["decimal"], "inf");
    for text in ["s^2+s+1+s*exp(-L*s)", "s+1+K*s*exp(-s)"] {
        assert_eq!(
            stabcert::range(text, &Options::new()).unwrap_err().kind(),
            ErrorKind::Undecided
        );
    }
}

#[test]
fn a_radius_encloses_its_closed_form() {
    let radius = |text: &str, options: &Options| answered!(radius, text, options);
    assert_near(
        &radius("s+(1+k)*exp(-(1+d)*s)", &Options::new())["radius"],
        FRAC_PI_2.sqrt() - 1.0,
        1e-4,
    );
    assert_near(
        &radius("s+k*exp(-s)", &within("", "k=[0.9,1.1]"))["radius"],
        10.0 * (FRAC_PI_2 - 1.0),
        1e-4,
    );
    assert_near(&radius("s+exp(-s)", &Options::new())["radius"], (PI - 2.0) / (PI + 2.0), 1e-4);
    assert_eq!(radius("s+2+exp(-(1+d)*s)", &Options::new())["cause"], "undefined");
    assert_eq!(radius("s+(2+k)*exp(-s)", &Options::new())["radius"]["exact"], "0");
}

#[test]
fn the_margins_of_a_delayed_integrator_are_known() {
    let margins = answered!(margins, "exp(-s)/s", Options::new());
    assert_near(&margins["gain_crossovers"][0]["frequency"], 1.0, 1e-11);
    assert_near(&margins["phase_margin_deg"], 90.0 - 180.0 / PI, 1e-11);
    assert_near(&margins["delay_margin"], FRAC_PI_2 - 1.0, 1e-11);
    let crossovers = margins["phase_crossovers"].as_array().unwrap();
    for (turns, own) in (0..).zip(crossovers) {
        assert_near(&own["gain_margin"], FRAC_PI_2 + 2.0 * PI * f64::from(turns), 1e-13);
    }
    assert!(
        decimal(&margins["phase_crossovers_to"]) < FRAC_PI_2 + 2.0 * PI * crossovers.len() as f64
    );

    let worst = answered!(margins, "k*exp(-L*s)/s", within("", "k=[0.5,1] L=[0.5,1]").digits(4));
    assert_near(&worst["gain_margin_up"], FRAC_PI_2, 1e-3);
    assert_near(&worst["phase_margin_deg"], 90.0 - 180.0 / PI, 1e-3);
    assert_eq!(
        answered!(margins, "exp(-s)/(s+1)", Options::new())["gain_crossovers"][0]["phase_margin_deg"]
            ["exact"],
        "180"
    );
    assert_eq!(
        answered!(margins, "3*exp(-0.1*s)/(s-1)", Options::new())["gain_margin_down"]["exact"],
        "1/3"
    );
    // A neutral loop, and one with a notch, have their gains decided within a window.
    for text in ["(1+0.3*s)*exp(-0.5*s)/(s+1)", "(s^2+4)*exp(-0.1*s)/(s+1)^3"] {
        let margins = answered!(margins, text, Options::new());
        let gain = decimal(&margins["gain_margin_up"]);
        assert!(decimal(&margins["gain_window"][1]) > gain);
        assert_eq!(
            [0.999, 1.001]
                .map(|share| is_stable(&format!("feedback({}*{text})", share * gain), "")),
            [true, false]
        );
    }
}

#[test]
fn a_bound_on_the_gain_is_proved_or_refuted() {
    let peak = 1.0 / (0.1 * PI).sin();
    assert_near(&answered!(norm, "exp(-s)/(s^1.8+1)", Options::new())["hinf"], peak, 1e-4);
    assert_near(&answered!(norm, "1/(s^a+1)", within("", "a=[1,1.8]"))["hinf"], peak, 1e-4);
    assert_near(&answered!(norm, "(s^0.5+1)/(s^0.5+2)", Options::new())["hinf"], 1.0, 1e-4);
    for (bound, band, holds) in [
        ("3.23606798", "[0,inf]", true),
        ("3.23606797", "[0,inf]", false),
        ("1.5", "[0,0.5]", true),
        ("0.5", "[2,3]", true),
        ("1", "[0,1e-3]", false),
    ] {
        assert_eq!(
            answered!(norm, "1/(s^1.8+1)", Options::new().below(bound).band(band))["holds"],
            holds,
            "{bound}"
        );
    }
    for text in ["s*exp(-s)", "1/(s+2*exp(-s))"] {
        assert_eq!(answered!(norm, text, Options::new())["hinf"]["decimal"], "inf");
    }
}

#[test]
fn each_decided_box_of_a_map_agrees_with_its_sample() {
    let text = "feedback((P+Q/s^0.8)*k*exp(-s)/(s+1))";
    let options =
        within("", "P=[-2,3] Q=[-0.5,2.5] k=[0.9,1.1]").parameter("P").parameter("Q").resolution(8);
    let map = answered!(map, text, options);
    for cell in map["cells"].as_array().unwrap().iter().filter(|cell| !cell["stable"].is_null()) {
        let [p, q] = ["P", "Q"].map(|name| cell["sample"][name].as_str().unwrap());
        assert_eq!(cell["stable"], is_stable(text, &format!("P={p} Q={q} k=[0.9,1.1]")));
    }
    assert!(["stable", "not-stable", "undecided"].iter().all(|kind| map["shares"][kind] != "0"));
    assert!(stabcert::map(text, &options).unwrap().to_svg().unwrap().contains("undecided, "));
}

#[test]
fn a_certificate_is_tied_to_its_own_input() {
    let folder = tempfile::tempdir().unwrap();
    let code = |arguments: &[&str]| run(folder.path(), arguments).code;
    for command in ["check", "range", "radius", "margins", "norm"] {
        let text = if command == "norm" {
            "1/(s+k*exp(-s))"
        } else if command == "margins" {
            "k*exp(-s)/s"
        } else {
            "s+k*exp(-s)"
        };
        assert_eq!(
            code(&[command, text, "--where", "k=[0.5,1]", "--cert", "c.json", "--digits", "3"]),
            0
        );
        let against = |text: &str, binding: &str| {
            code(&["verify", "c.json", "--against", text, "--where", binding])
        };
        assert_eq!(
            [
                against(text, "k=[0.5,1]"),
                against(text, "k=[0.5,2]"),
                against(&text.replace("-s", "-2*s"), "k=[0.5,1]")
            ],
            [0, 1, 1],
            "{command}"
        );
    }
}
