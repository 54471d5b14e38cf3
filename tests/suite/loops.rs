//! Margins, norms, value sets, positive realness and Popov's sector.

use std::f64::consts::PI;

use proptest::prelude::*;
use serde_json::Value;
use stabcert::{ErrorKind, Norm, Options};

use crate::support::{assert_near, decimal, in_x, json, run, seeded, within};

/// The answer of a command, once the checker has accepted its certificate.
macro_rules! answer {
    ($command:ident, $text:expr) => {
        answer!($command, $text, &Options::new())
    };
    ($command:ident, $text:expr, $options:expr) => {{
        let found = stabcert::$command($text, $options)
            .unwrap_or_else(|error| panic!("{}: {error}", $text));
        found.certificate().unwrap_or_else(|error| panic!("{}: {error}", $text));
        json(&found.to_json())
    }};
}

const INTERVAL_PLANT: &str = "(a1*s+a0)/(b2*s^2+b1*s+b0)";
const INTERVALS: &str = "a0=[1,2] a1=[1,2] b0=[1,2] b1=[1,2] b2=[1,2]";

fn fraction(text: &Value) -> f64 {
    let (p, q) = text.as_str().unwrap().split_once('/').unwrap_or((text.as_str().unwrap(), "1"));
    p.parse::<f64>().unwrap() / q.parse::<f64>().unwrap()
}

fn column(list: &Value, key: &str) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|own| decimal(&own[key])).collect()
}

#[test]
fn fus_table_1_is_the_frame_at_frequency_1() {
    // In hundredths of -P. The paper has (36, 36) for the middle of the ninth edge.
    let table = [
        [[44, 31], [54, 32], [64, 32]],
        [[24, 36], [34, 43], [45, 49]],
        [[31, 45], [43, 54], [58, 63]],
        [[56, 32], [68, 32], [80, 31]],
        [[44, 31], [49, 32], [56, 32]],
        [[24, 36], [27, 40], [31, 45]],
        [[45, 49], [51, 55], [58, 63]],
        [[64, 32], [71, 32], [80, 31]],
        [[44, 31], [36, 35], [24, 36]],
        [[56, 32], [46, 41], [31, 45]],
        [[80, 31], [75, 47], [58, 63]],
        [[64, 32], [57, 42], [45, 49]],
    ];
    let plant = "(s^2+(4+0.4q1+0.2q2)*s+20+q1-q3)/(s^4+(9.5+0.5q1-0.5q2+0.5q3)*s^3+(27+2q1+q2)*s^2+(22.5-q1+q3)*s)";
    let found =
        answer!(response, plant, &within("", "q1=[-3,3] q2=[-3,3] q3=[-3,3]").at("1, 0.2, 3, 0"));
    let hundredths = |arc: &Value| {
        ["to", "through", "from"]
            .map(|key| [0, 1].map(|part| (-100.0 * fraction(&arc[key][part])).round() as i32))
    };
    let mut frame: Vec<_> =
        found["points"][0]["frame"].as_array().unwrap().iter().map(hundredths).collect();
    frame.sort_by_key(|arc| table.iter().position(|row| row == arc));
    assert_eq!(frame, table);
    assert_eq!(
        [0, 1, 2, 3].map(|k| found["points"][k]["bounded"] == true),
        [true, true, true, false]
    );
}

#[test]
fn crossovers_at_tangencies_and_at_the_ends_are_listed() {
    // The gain of s/(s² + s + 2) touches 1 at √2.
    let tangent = answer!(margins, "s/(s^2+s+2)");
    assert_eq!(tangent["gain_crossovers"][0]["frequency"]["polynomial"], "w^2 - 2");
    assert_eq!(column(&tangent["gain_crossovers"], "phase_margin_deg"), [180.0]);
    assert_near(&tangent["delay_margin"], PI / 2f64.sqrt(), 1e-11);
    // Here the imaginary part is -ω·(ω² - 1)² over a positive number.
    let touching = answer!(margins, "1/(s^5+2s^3+4s^2+s+1)");
    assert_eq!(touching["phase_crossovers"][0]["gain_margin"]["exact"], "3");
    assert_eq!(column(&touching["phase_crossovers"], "frequency"), [1.0]);
    assert_eq!(column(&answer!(margins, "-0.5/(s+1)")["phase_crossovers"], "frequency"), [0.0]);
    let at_nyquist = answer!(margins, "0.5/(z+0.5)", &Options::new().dt("1/2"));
    assert_near(&at_nyquist["gain_crossovers"][0]["frequency"], 2.0 * PI, 1e-11);
    assert_eq!(
        (&at_nyquist["verdict"], &at_nyquist["phase_margin_deg"]["exact"]),
        (&"marginal".into(), &"0".into())
    );
}

#[test]
fn poles_on_the_boundary_and_hidden_poles_are_no_crossovers() {
    let resonant = answer!(margins, "(s+1)/((s^2+2)*(s+3))");
    assert_eq!(
        (&resonant["open_loop_poles"]["boundary"], &resonant["stable"]),
        (&2.into(), &true.into())
    );
    assert!(column(&resonant["phase_crossovers"], "frequency").is_empty());
    let hidden = answer!(margins, "(s^2+2)/((s^2+2)*s)");
    assert_eq!(
        (column(&hidden["gain_crossovers"], "frequency"), &hidden["verdict"]),
        (vec![1.0], &"marginal".into())
    );
    assert!(answer!(margins, "(s-1)/(s+1)")["gain_crossovers"].is_null());
    assert!(answer!(margins, "1/s^2")["phase_crossovers"].is_null());
    assert_eq!(answer!(margins, "(2s+1)/(s+3)")["delay_margin"]["exact"], "0");
    assert_eq!(answer!(margins, "(s+1)/(s+1)")["delay_margin"]["exact"], "0");
    assert!(answer!(margins, "z/z")["delay_margin"].is_null());
    assert_eq!(answer!(margins, "0.5/(s+1)")["delay_margin"]["decimal"], "inf");
}

#[test]
fn the_worst_margins_are_those_of_their_members() {
    let worst = answer!(margins, INTERVAL_PLANT, &within("", INTERVALS));
    assert_near(
        &worst["phase_margin_deg"],
        decimal(&answer!(margins, "(s+2)/(2s^2+s+1)")["phase_margin_deg"]),
        1e-11,
    );
    assert_eq!(worst["members"]["phase_margin_deg"]["b2"]["exact"], "2");
    let both = answer!(margins, "k/(z-1.5)", &within("", "k=[1,2]"));
    assert_eq!(
        [&both["gain_margin_down"]["exact"], &both["gain_margin_up"]["exact"]],
        ["1/2", "5/4"]
    );
    assert_eq!(both["members"]["gain_margin_down"]["k"]["exact"], "1");
    let fine = answer!(margins, "k/(s+1)^3", &within("", "k=[1,4]").digits(60));
    assert_eq!(
        fine["phase_margin_deg"]["decimal"],
        answer!(margins, "4/(s+1)^3", &Options::new().digits(60))["phase_margin_deg"]["decimal"]
    );
    let failing = answer!(margins, "k/(s+1)^3", &within("", "k=[1,9]"));
    assert!(failing["stable"] == false && decimal(&failing["witness"]["parameters"]["k"]) >= 8.0);
    assert_eq!(answer!(margins, "feedback((4-s)/(s+a))", &within("", "a=[1,2]"))["stable"], false);
}

#[test]
fn a_bound_that_the_norm_just_meets_is_refuted() {
    // Each peak is 1, at irrational frequencies or along a whole edge.
    for (text, bindings) in
        [("s/(s^2+s+2)", ""), ("(s^3+2s)/(s^4+s^3+4s^2+2s+2)", ""), ("s/(s^2+s+a)", "a=[2,3]")]
    {
        let holds =
            |bound: &str| answer!(norm, text, &within("", bindings).below(bound))["holds"] == true;
        assert_eq!([holds("1"), holds("1+1e-40")], [false, true], "{text}");
    }
    let sharp = answer!(norm, "s/(s^2+1e-40*s+2)");
    assert_near(&sharp["hinf"], 1e40, 1e-14);
    let inner = answer!(norm, "1/(s^2+s+a)", &within("", "a=[1,9]").band("[2,3]"));
    assert_eq!(
        [&inner["hinf"]["exact"], &inner["member"]["a"]["exact"], &inner["frequency"]["exact"]],
        ["1/2", "4", "2"]
    );
}

#[test]
fn a_norm_is_algebraic_or_infinite() {
    assert_eq!(answer!(norm, "1/(s^2+s+1)")["hinf"]["polynomial"], "3*g^2 - 4");
    assert_eq!(answer!(norm, "feedback(1, 1/s)")["frequency"]["decimal"], "inf");
    assert_eq!(answer!(norm, "1 + 2z^-1 + z^-2")["hinf"]["exact"], "4");
    assert_eq!(answer!(norm, "(s-1)^14/(s+1)^14")["hinf"]["exact"], "1");
    for (text, reason) in
        [("1/s", "not stable"), ("(s-1)/(s^2-1)", "not stable"), ("s+1", "improper")]
    {
        let found = answer!(norm, text);
        assert!(
            found["hinf"]["decimal"] == "inf" && found["reason"].as_str().unwrap().contains(reason),
            "{text}"
        );
    }
}

#[test]
fn an_interval_plant_has_kharitonovs_rectangles() {
    let found =
        answer!(response, INTERVAL_PLANT, &within("", INTERVALS).at("1/2").contains("2, 3, -1"));
    let point = &found["points"][0];
    assert_eq!(
        point["denominator_polygon"],
        json(r#"[["1/2","1/2"],["7/4","1/2"],["7/4","1"],["1/2","1"]]"#)
    );
    assert_eq!(point["frame"].as_array().unwrap().len(), 32);
    assert_near(&point["magnitude"]["max"], 10f64.sqrt(), 1e-14);
    assert_near(&point["destabilizing_multipliers"]["magnitude"]["min"], 0.1f64.sqrt(), 1e-14);
    assert_near(&point["phase_deg"]["min"], (0.25f64.atan() - 2f64.atan()).to_degrees(), 1e-11);
    assert_eq!([0, 1, 2].map(|k| point["contains"][k]["member"] == true), [true, false, false]);
}

#[test]
fn the_nyquist_margin_passes_1_as_the_set_reaches_minus_1() {
    for (interval, margin) in [("k=[0,4]", "1/3"), ("k=[0,8]", "1"), ("k=[2,10]", "2")] {
        // The value at 1 is -k/8.
        let found = answer!(response, "k/(s^2+s^3+s-7)", &within("", interval).at("1"));
        assert_eq!(found["points"][0]["nyquist_margin"]["exact"], margin, "{interval}");
    }
    let unbounded = answer!(response, "1/(s^2+a)", &within("", "a=[0,3]").at("1").band("[1/2,2]"));
    assert_eq!(
        [&unbounded["points"][0]["bounded"], &unbounded["band"]["magnitude"]["max"]],
        [&false.into(), &Value::Null]
    );
    let ends = answer!(response, "1/(z-0.5)", &Options::new().at("0, nyquist, 3.141592653589793"));
    assert_eq!(
        [0, 1, 2].map(|k| ends["points"][k]["magnitude"]["max"]["exact"].clone()),
        ["2", "2/3", "2/3"]
    );
}

#[test]
fn dominance_follows_the_perron_root() {
    for (interval, root) in [("q=[0,1]", 1.5), ("q=[-4,1]", 2.0), ("q=[0,9]", 2.5)] {
        let found = answer!(
            response,
            "[2/(s+1), q/(s+1); 1/(s+2), 2/(s+2)]",
            &within("", interval).at("1")
        );
        assert_near(&found["points"][0]["perron_root"], root, 1e-11);
        assert_eq!(found["holds"], root < 2.0);
    }
    assert_eq!(answer!(response, "[1/(s+1), 0; 0, 0]", &Options::new().at("1"))["holds"], false);
    assert_eq!(answer!(response, "[1/(s+1), 9; 0, 1/s]", &Options::new().at("2"))["holds"], true);
    assert_eq!(
        answer!(response, "[s, 1; 1, 1]", &Options::new().at("0"))["points"][0]["perron_root"]["decimal"],
        "inf"
    );
}

#[test]
fn positive_realness_is_strict_at_every_frequency() {
    for (text, holds) in [
        ("1/(s+1)", true),
        ("(s+1.9)/(s+1)^2", true),
        ("(s+2)/(s+1)^2", false),
        ("1/s", false),
        ("s/(s+1)", false),
        ("(s^2+2)/(s^2+s+2)", false),
        ("(s^2+1e-30*s+2)/(s^2+s+2)", true),
        ("(z+0.9)/z", true),
        ("(z+1)/z", false),
    ] {
        assert_eq!(answer!(spr, text)["holds"], holds, "{text}");
    }
    assert_eq!(answer!(spr, "(s+a)/(s+1)^2", &within("", "a=[1,2]"))["member"]["a"]["exact"], "2");
    for (text, radius) in [
        ("(s+1+a)/(s+1)^2", "1"),
        ("z/(z-a)", "1"),
        ("(s^2+(1+a)*s+2)/(s^2+s+2)", "1"),
        ("1/(s-1+a)", "0"),
    ] {
        assert_eq!(
            answer!(spr, text, &Options::new().norm(Norm::Two))["radius"]["exact"],
            radius,
            "{text}"
        );
    }
    assert_eq!(
        answer!(spr, "(s+1+a)/(s+1)", &Options::new().gauge("[1]"))["radius"]["decimal"],
        "inf"
    );
}

#[test]
fn popovs_sector_is_the_known_one() {
    // Aizerman's conjecture holds for these.
    for (text, sector) in [
        ("1/(s+1)^3", 8.0),
        ("1/(s+1)^4", 4.0),
        ("-1/(s+2)", 2.0),
        ("1/z", 1.0),
        ("(1-s)/(s+2)", 1.0),
    ] {
        let found = answer!(popov, text);
        assert_near(&found["sector"], sector, 1e-6);
        assert_eq!(decimal(&found["linear_limit"]), sector, "{text}");
    }
    assert_eq!(answer!(popov, "1/(s^2+s+1)")["sector"]["decimal"], "inf");
    assert_eq!(answer!(popov, "1/(s^2+s)")["sector"]["exact"], "0");
    assert_eq!(answer!(popov, "feedback(1/(s^2+s), 0.01)")["sector"]["decimal"], "inf");
}

#[test]
fn a_printed_period_is_used_and_a_short_numerator_is_warned_of() {
    let printed = "  1\n-----\nz - 1\n\ndt = 0.1\n";
    assert_near(&answer!(margins, printed)["phase_crossovers"][0]["frequency"], 10.0 * PI, 1e-11);
    let warning =
        |text: &str| answer!(margins, text, &Options::new().dt("2"))["warnings"].to_string();
    assert!(
        warning(printed).contains("own period is 0.1")
            && warning("([0.5], [1, -1])").contains("shorter numerator")
    );
    assert_eq!(warning("([0, 0.5], [1, -1])"), "[]");
}

#[test]
fn bad_questions_are_refused_with_their_cause() {
    let plain = Options::new;
    for (text, options, cause) in [
        ("[1, 2, 3]", within("hurwitz", ""), "no numerator"),
        ("2 + 0*s", plain(), "a constant"),
        ("i/(s+1)", plain(), "must be real"),
        ("a*b/(s+1)", within("", "a=[1,2] b=[1,2]"), "affine"),
        ("a/(s+1)", plain(), "no value"),
        ("1/(s+1)", plain().dt("1"), "discrete time"),
        ("1/z", plain().dt("0"), "one positive number"),
        ("1/z", plain().band("[1,4]"), "Nyquist"),
        ("1/(s+1)", plain().band("[2,1]"), "lower and a higher"),
        ("1/(s+1)", plain().below("x"), "--below"),
        ("1/(s+1)", within("damping:0.5", ""), "hurwitz or schur"),
        ("[1/s, 1; 1, 1]", plain(), "a matrix"),
        ("1/(s+1)^201", plain(), "limit of 200"),
    ] {
        let error = stabcert::norm(text, &options).unwrap_err();
        assert!(
            error.kind() != ErrorKind::Internal && error.to_string().contains(cause),
            "{text}: {error}"
        );
    }
    assert_eq!(
        stabcert::response("s/(s^2+s)", &plain().at("0").contains("17")).unwrap_err().kind(),
        ErrorKind::Undecided
    );
    assert!(
        stabcert::spr("(s+1+a)/(s+1+b)", &plain()).unwrap_err().to_string().contains("not in both")
    );
    assert!(
        stabcert::range("feedback((4-s)/(s+a))", &plain())
            .unwrap_err()
            .to_string()
            .contains("root at infinity")
    );
}

#[test]
fn the_command_line_plots_and_ties_a_certificate_to_its_loop() {
    let folder = tempfile::tempdir().unwrap();
    let code = |arguments: &[&str]| run(folder.path(), arguments).code;
    assert_eq!(
        code(&["margins", "1/(z^2-z)*0.5", "--dt", "2", "--plot", "p.svg", "--cert", "c.json"]),
        0
    );
    let picture = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
    assert!(picture.contains("gain margin 6.021 dB") && !picture.contains("NaN"));
    std::fs::write(
        folder.path().join("b"),
        r#"{"command": "norm", "input": "1/(s+1)", "band": [0.75, 2]}"#,
    )
    .unwrap();
    assert_eq!(
        json(run(folder.path(), &["batch", "b", "--json"]).stdout.lines().next().unwrap())["hinf"]
            ["exact"],
        "4/5"
    );
    let against =
        |text: &str, period: &str| code(&["verify", "c.json", "--against", text, "--dt", period]);
    assert_eq!(
        [against("1/(2z^2-2z)", "2"), against("1/(z^2-z)", "2"), against("1/(2z^2-2z)", "1")],
        [0, 1, 1]
    );
    assert_eq!(
        [
            code(&["norm", "1/(s+1)", "--below", "1"]),
            code(&["spr", "1/(s+1)"]),
            code(&["response", "1/s"])
        ],
        [1, 0, 2]
    );
}

/// The value of an ascending list at a point.
fn value(list: &[i64], [x, y]: [f64; 2]) -> [f64; 2] {
    list.iter().rev().fold([0.0; 2], |[re, im], &c| [re * x - im * y + c as f64, re * y + im * x])
}

proptest! {
    #![proptest_config(seeded(40))]


    #[test]
    fn crossovers_have_their_values_and_the_norm_bounds_them(
        numerator in prop::collection::vec(-3..4i64, 1..4),
        mut denominator in prop::collection::vec(0..4i64, 3..5),
        is_discrete: bool,
    ) {
        denominator.push(if is_discrete { 9 } else { 1 });
        prop_assume!(numerator.iter().any(|&c| c != 0));
        let (text, options) = (format!("{}/{}", in_x(&numerator), in_x(&denominator)), within(if is_discrete { "schur" } else { "hurwitz" }, ""));
        let at = |w: f64| [&numerator, &denominator].map(|side| value(side, if is_discrete { [w.cos(), w.sin()] } else { [0.0, w] }));
        let found = answer!(margins, &text, &options);
        for own in found["gain_crossovers"].as_array().into_iter().flatten() {
            let ([n, d], (sin, cos)) = (at(decimal(&own["frequency"])), decimal(&own["phase_margin_deg"]).to_radians().sin_cos());
            prop_assert!((n[0] + d[0] * cos - d[1] * sin).hypot(n[1] + d[0] * sin + d[1] * cos) < 1e-8, "{text}");
        }
        for own in found["phase_crossovers"].as_array().into_iter().flatten() {
            let ([n, d], gain) = (at(decimal(&own["frequency"])), decimal(&own["gain_margin"]));
            prop_assert!((gain * n[0] + d[0]).hypot(gain * n[1] + d[1]) < 1e-8 * (1.0 + gain), "{text}");
        }
        let peak = answer!(norm, &text, &options);
        let gain = |w: f64| at(w).map(|[re, im]| re.hypot(im)).into_iter().reduce(|n, d| n / d).unwrap();
        if peak["stable"] == true {
            assert_near(&peak["hinf"], gain(decimal(&peak["frequency"])), 1e-9);
            prop_assert!((0..300).all(|k| gain(f64::from(k) / 100.0) <= decimal(&peak["hinf"]) * (1.0 + 1e-12)), "{text}");
        }
    }

    #[test]
    fn no_member_leaves_the_envelopes_of_its_family(first in prop::collection::vec(-2..3i64, 6), second in prop::collection::vec(-2..3i64, 6)) {
        let side = |base: &str, k: usize| format!("({base}+p*{}+q*{})", in_x(&first[k..k + 3]), in_x(&second[k..k + 3]));
        let text = format!("{}/{}", side("x+3", 0), side("x^3+6x^2+11x+6", 3));
        let family = within("hurwitz", "p=[-1,1] q=[0,1]");
        let (whole, peak) = (answer!(response, &text, &family.clone().at("3/2")), answer!(norm, &text, &family));
        for member in ["p=1/3 q=1/2", "p=-1 q=1/4", "p=1 q=1"].map(|values| within("hurwitz", values)) {
            let size = decimal(&answer!(response, &text, &member.clone().at("3/2"))["points"][0]["magnitude"]["max"]);
            let [least, greatest] = ["min", "max"].map(|key| decimal(&whole["points"][0]["magnitude"][key]));
            prop_assert!(least <= size && size <= greatest && greatest <= decimal(&peak["hinf"]), "{text}");
            prop_assert!(decimal(&answer!(norm, &text, &member)["hinf"]) <= decimal(&peak["hinf"]), "{text}");
        }
    }
}
