//! Designs: each result is pasted into the command that should prove it.

use num_complex::Complex64;
use proptest::prelude::*;
use serde_json::Value;
use stabcert::{Design, ErrorKind, Goal, Options, design};

use crate::manual::words;
use crate::support::{all_positive, assert_near, decimal, json, run, seeded, within};

fn certified(goal: Goal, text: &str, options: &Options) -> (Design, Value) {
    let found = design(goal, text, options).unwrap_or_else(|error| panic!("{text}: {error}"));
    let verified = stabcert::verify(found.certificate().unwrap()).unwrap();
    verified.confirm(text, options).unwrap().unwrap();
    assert!(verified.to_string().starts_with("verified: the ") || goal == Goal::Filter);
    let fields = json(&found.to_json());
    (found, fields)
}

fn loop_is_stable(found: &Design, plant: &str, options: &Options) -> bool {
    let closed = format!("feedback(({})*({plant}))", found.expressions()[0]);
    stabcert::check(&closed, options).unwrap().stable() == Some(true)
}

#[test]
fn the_examples_of_the_papers_are_solved_and_their_commands_reproduce_them() {
    let folder = tempfile::tempdir().unwrap();
    for case in include_str!("../data/designs.jsonl").lines().map(json) {
        let arguments: Vec<&str> =
            case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        let ran = run(folder.path(), &[&arguments[..], &["--json", "--cert", "c.json"]].concat());
        assert_eq!(ran.code, 0, "{}: {}{}", case["id"], ran.stdout, ran.stderr);
        let answer = json(&ran.stdout);
        for command in answer["commands"].as_array().unwrap() {
            let again =
                run(folder.path(), &[&words(command.as_str().unwrap())[1..], &["--json"]].concat());
            assert_eq!(again.code, 0, "{command}");
            if let Some(least) = case["least_radius"].as_f64() {
                assert_eq!(json(&again.stdout)["radius"]["decimal"], answer["radius"]["decimal"]);
                assert!(decimal(&answer["radius"]) >= least, "{}", case["id"]);
            }
        }
        let id = case["id"].as_str().unwrap();
        if id.starts_with("fonte") {
            assert!(
                answer["degree"].as_u64() <= arguments.last().unwrap().parse().ok()
                    && answer["covers"] == "set"
            );
            assert!(
                !id.ends_with("common") || answer["method"].as_str().unwrap().starts_with("common"),
                "{id}"
            );
        }
    }
}

#[test]
fn a_controller_serves_each_way_of_giving_the_plants() {
    for (plant, bindings, degree) in [
        ("k/(z-a)", "k=[1,1.2] a=[1,1.5]", 1),
        ("k/((s+a)*(T*s-1))", "k=[1,2] a=[1,2] T=[1,3]", 1),
        ("hull(1/(s^2-1), (s+2)/(s^2+s))", "", 1),
        ("(s-1)/(s*(s-2))", "", 1),
        ("1e-12*k/(s*(s-1e6))", "k=[1,3]", 1),
        ("k/(s-1)", "k=[1,1000]", 0),
        ("k/(s^2-1)", "k=[1,1000]", 1),
        ("[1/(s-a)]", "a=[1,2]", 30),
    ] {
        let set = within("", bindings);
        let (found, fields) = certified(Goal::Controller, plant, &set.clone().degree(degree));
        assert!(
            loop_is_stable(&found, plant.trim_matches(['[', ']']), &set)
                && fields["degree"].as_u64() <= Some(degree.into()),
            "{plant}"
        );
    }
    for list in ["[1/(s-1), 2/(s+3), 1/(s^2+1)]", "1/(s-1)\n2/(s+3)\n1/(s^2+1)\n"] {
        let (found, fields) = certified(Goal::Controller, list, &Options::new().degree(1));
        assert_eq!(fields["covers"], "list");
        assert!(["1/(s-1)", "2/(s+3)", "1/(s^2+1)"].iter().all(|plant| loop_is_stable(
            &found,
            plant,
            &Options::new()
        )));
    }
    let set = within("", "a=[1,2]");
    let (found, fields) =
        certified(Goal::Controller, "1/(s-a)", &set.clone().template("kp + ki/s"));
    assert!(
        loop_is_stable(&found, "1/(s-a)", &set) && fields["denominator"] == json(r#"["1", "0"]"#)
    );
    assert_eq!(fields["numerator"][0], fields["values"]["kp"]);
}

#[test]
fn a_search_that_fails_says_what_it_tried() {
    for (goal, text, options, words) in [
        (Goal::Controller, "1/(s^3+a)", within("", "a=[1,2]").degree(0), "at degree 0, tried"),
        (Goal::Controller, "k/(s-1)", within("", "k=[-1,2]").degree(0), "of the set's width"),
        (Goal::Controller, "1/(a*s+1)", within("", "a=[0,1]").degree(0), "loses degree"),
        (
            Goal::Filter,
            "(s+1)^3+a*s+b",
            Options::new().radius("1"),
            "below the stability radius, which is 1",
        ),
    ] {
        let error = design(goal, text, &options).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Undecided && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn what_cannot_be_designed_for_is_refused_with_its_cause() {
    let (plain, tuned) = (Options::new, || Options::new().template("kp + ki/s"));
    for (goal, text, options, cause) in [
        (Goal::Controller, "1/(s-1)", plain(), "--degree or a --template"),
        (Goal::Controller, "1/(s-a)", plain().degree(1), "no value"),
        (Goal::Controller, "1/(s-1)", plain().degree(31), "limit"),
        (
            Goal::Controller,
            "1/(s-1)",
            plain().degree(1).maximize_radius(true),
            "parameters to perturb",
        ),
        (Goal::Controller, "1/(s-1)", plain().template("kp + kd*s"), "proper"),
        (Goal::Controller, "1/(s-1)", tuned().start("kp=1"), "one value for each of ki, kp"),
        (Goal::Controller, "kp/(s-1)", tuned().bind("kp=[1,2]"), "parameter of the plant"),
        (Goal::Controller, "s^2+1", plain().degree(1), "proper transfer function"),
        (Goal::Bounds, "1/(z-0.5)", plain().at("1").peak("2").compensator("z"), "not causal"),
        (Goal::Filter, "s-1+a", plain(), "not stable"),
        (Goal::Filter, "1/(s+1+a)", plain(), "real polynomial"),
        (Goal::Polytope, "s^2+1", plain(), "not stable"),
        (Goal::Pi, "exp(-s)/(s-1)", plain(), "first-order plant"),
        (Goal::Pi, "1/(s+1)", plain(), "first-order plant"),
        (Goal::Bounds, "k/(s+1)", within("", "k=[1,2]").at("1").peak("2"), "fixed numerator"),
        (Goal::Bounds, "1/(s+1)", plain().at("1").tracking("1"), "above 1"),
        (Goal::Bounds, "1/(s+1)", plain().at("1").peak("[1, 2]"), "2 values for 1"),
        (Goal::Bounds, "1/(s+1)", plain().at("0").peak("2").compensator("1/s"), "has a pole"),
    ] {
        let error = design(goal, text, &options).unwrap_err();
        assert!(
            error.kind() != ErrorKind::Undecided && error.to_string().contains(cause),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_simplex_is_no_smaller_than_the_papers_and_never_flat() {
    let volume =
        |text: &str| decimal(&certified(Goal::Polytope, text, &Options::new()).1["volume"]);
    // The factors' coefficients times their resultant, over 4!, with two vertices pulled to 0.9088.
    assert!(volume("s^4+11s^3+27s^2+89s+72") > 720.0 * 640.0 / 24.0 * 0.9088 * 0.9088);
    assert!((volume("2s^2+6s+10") / (6.0 * 10.0 / 2.0) - 1.0).abs() < 3e-4);
    assert!(
        ["(s+1)^6", "-(s^2+s+1)^2", "z^4", "(s^2+1e-9*s+1)*(s+1e5)"]
            .iter()
            .all(|text| volume(text) > 0.0)
    );
}

#[test]
fn the_pi_rules_have_baabs_margins() {
    let (_, fields) = certified(Goal::Pi, "-3*exp(-2*s)/(4*s+2)", &Options::new());
    let rules = fields["rules"].as_array().unwrap();
    let margins: Vec<f64> = rules.iter().map(|rule| decimal(&rule["parametric_margin"])).collect();
    assert!(rules.len() == 7 && margins.is_sorted_by(|a, b| a >= b));
    for (name, margin) in
        [("ITAE servo", 0.59962), ("Ziegler-Nichols", 0.44238), ("ISE regulator", 0.19825)]
    {
        assert_near(
            &rules.iter().find(|rule| rule["rule"] == name).unwrap()["parametric_margin"],
            margin,
            1e-9,
        );
    }
    assert_eq!(
        (&rules[0]["rule"], &rules[6]["rule"]),
        (&"ITAE servo".into(), &"ISE regulator".into())
    );
}

#[test]
fn meeting_the_bounds_is_not_stability() {
    let options = within("", "T=[8,12]").at("1").peak("2").tracking("1.5").actuator("30");
    let holds = |compensator: &str| {
        let (found, fields) =
            certified(Goal::Bounds, "10/(s*(T*s+1))", &options.clone().compensator(compensator));
        assert!(found.to_svg().unwrap().contains("compensator"));
        [found.holds(), fields["stable"] == true, fields["bounds"][0]["holds"] == true]
    };
    assert_eq!(
        [holds("2s+1"), holds("-1"), holds("1")],
        [[true; 3], [false, false, true], [false, true, false]]
    );
    // The gain is exactly 10/5 at the nearest member.
    let (_, fields) = certified(Goal::Bounds, "10/(s*(T*s+1))", &options.compensator("0.4s+1"));
    assert_eq!(
        (&fields["bounds"][0]["peak"]["value"]["exact"], &fields["bounds"][0]["peak"]["holds"]),
        (&"2".into(), &true.into())
    );
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_set_that_a_known_controller_serves_is_served(a in -3..4i32, b in -3..4i32, zero in 1..5i32) {
        let plant = format!("(s+{zero}+p)/(s^2+({a}+q)*s+({b})+r)");
        let radius = stabcert::radius(&format!("feedback(20*(s+2)/(s+3)*{plant})"), &Options::new()).unwrap();
        let half = 0.9 * radius.value().unwrap().bounds()[0];
        let set = ["p", "q", "r"].iter().fold(Options::new(), |set, name| set.bind(format!("{name}=[-{half:.3},{half:.3}]")));
        prop_assert!(loop_is_stable(&certified(Goal::Controller, &plant, &set.clone().degree(1)).0, &plant, &set));
    }

    #[test]
    fn a_filter_nears_the_stability_radius(damping in 1..9i32, c in prop::array::uniform4(-3..4i32), is_discrete: bool) {
        let centre = if is_discrete { format!("(x^2+0.{damping}*x+0.7)*(x-0.5)") } else { format!("(x^2+0.{damping}*x+2)*(x+1)") };
        let family = format!("{centre}+a*(x^2+({})*x+({}))+b*(({})*x^2+({})*x+1)", c[0], c[1], c[2], c[3]).replace('x', if is_discrete { "z" } else { "s" });
        let (found, fields) = certified(Goal::Filter, &family, &Options::new());
        let again = stabcert::spr(&format!("({family})/({})", found.expressions()[0]), &Options::new().norm(stabcert::Norm::Two)).unwrap();
        prop_assert!(again.radius().unwrap().bounds()[0] > 0.94 * decimal(&fields["stability_radius"]));
    }

    #[test]
    fn the_cells_and_the_trial_agree_with_the_members(c in prop::array::uniform4(-3..4i32), x in -9..10i32, y in 1..10i32, is_cascade: bool) {
        // At s = i the denominator is 2i + a·(c₀ + c₁i) + b·(c₂ + c₃i), and C is 3·(x + yi).
        let plant = format!("3/(s^2+2*s+1+a*(({})+({})*s)+b*(({})+({})*s))", c[0], c[1], c[2], c[3]);
        let options = within("", "a=[-3,3] b=[0,4]").at("1").peak("1.1").tracking("2.1").actuator("20").cascade(is_cascade).compensator(format!("({x})+({y})*s"));
        let bound = certified(Goal::Bounds, &plant, &options).1["bounds"][0].clone();
        let point = Complex64::new((3 * x).into(), (3 * y).into());
        let [first, second] = [0, 2].map(|k| Complex64::new(c[k].into(), c[k + 1].into()));
        let sizes: Vec<f64> = (0..=200).flat_map(|a| (0..=200).map(move |b| (point + 2.0 * Complex64::I + first * (0.03 * f64::from(a) - 3.0) + second * 0.02 * f64::from(b)).norm())).collect();
        let (least, greatest) = (sizes.iter().copied().fold(f64::MAX, f64::min), sizes.iter().copied().fold(0.0, f64::max));
        prop_assume!(least > 1.0);
        assert_near(&bound["peak"]["value"], if is_cascade { point.norm() } else { 3.0 } / least, 1e-2);
        assert_near(&bound["tracking"]["value"], greatest / least, 1e-2);

        let at = [format!("x={}", 3 * x), format!("y={}", 3 * y)];
        let none_negative = |list: &Value| all_positive(&list.as_array().unwrap().iter().map(|p| format!("{}+1/2", p.as_str().unwrap())).collect::<Vec<_>>(), &at);
        let own: Vec<&Value> = bound["cells"].as_array().unwrap().iter().filter(|cell| none_negative(&cell["within"])).collect();
        prop_assert!(!own.is_empty());
        for (cell, limit) in own.iter().flat_map(|cell| ["peak", "tracking", "actuator"].map(|limit| (cell, limit))) {
            prop_assert_eq!(bound[limit]["holds"].as_bool(), Some(none_negative(&cell[limit])), "{}", limit);
        }
    }
}
