//! Readings, last digits, zeros, cascades, root discs and margins.

use proptest::prelude::*;
use serde_json::json;
use stabcert::{Format, Numbers, Options, Region, Verdict};

use crate::support::{answer_json, certified, seeded};

fn within(region: Region) -> Options {
    Options::new().region(region)
}

fn sos() -> Options {
    Options::new().format(Format::Sos)
}

#[test]
fn readings_that_count_differently_are_both_reported() {
    let (schur, list) = (within(Region::Schur), "[1, -0.9, -0.22, 0.12]");
    for options in [schur.clone(), schur.clone().numbers(Numbers::F64)] {
        let readings = &answer_json(list, &options)["readings"];
        assert_eq!(
            [&readings["exact"]["verdict"], &readings["f64"]["verdict"]],
            ["marginal", "unstable"]
        );
    }
    assert_eq!(answer_json("[1, -0.9, 0.2]", &schur).get("readings"), None);
    assert_eq!(answer_json("[1, -0.999999999]", &schur).get("readings"), None);
    assert_eq!(
        answer_json("float a[] = {1.0f, -0.999999999f};", &schur)["readings"]["f32"]["verdict"],
        "marginal"
    );
    let rotation = answer_json("[0.6 -0.8; 0.8 0.6]", &schur.format(Format::Matrix));
    assert_eq!(rotation["readings"]["f64"]["roots"]["outside"], 2);
}

#[test]
fn the_last_digit_is_warned_of_only_where_it_matters() {
    let (schur, hurwitz) = (within(Region::Schur), within(Region::Hurwitz));
    for (text, options, matters) in [
        ("a =\n 1.0000 -0.9000 0.2000", &schur, false),
        ("a =\n 1.0000 -1.9944 0.9945", &schur, true),
        ("1.0000 -1.9944 0.9945", &schur, true),
        ("[1, -1.9944, 0.9945]", &schur, false),
        ("a =\n 1 -3.9179 5.7571 -3.7603 0.92118", &schur, true),
        ("1,-2.9874,2.9749,-0.98751", &schur, true),
        ("[ 1.    -1.991  0.991]", &schur, true),
        ("[ 1.         -1.99444641  0.99446179]", &schur, false),
        ("[ 1.         -1.99994444  0.99994445]", &schur, true),
        // One root is on the circle, but the other is far outside.
        ("a =\n 1.0000 -4.5000 3.5000", &schur, false),
        ("a =\n 1 -1", &schur, false),
        ("a =\n 1.0e+03 *\n 0.0010 0.0020 0.5000 0.9900", &hurwitz, true),
        ("a =\n 1.0e+03 *\n 0.0010 0.0020 0.5000 0.2000", &hurwitz, false),
        ("1\n-----\nz^2 - 1.951 z + 0.9512", &schur, true),
        ("1\n-----\ns^2 + 3.142 s", &hurwitz, false),
        ("A =\n 0.6000 -0.8000\n 0.8000 0.5999", &schur, true),
        (
            "sos =\n 1.0000 0 0 1.0000 -0.5000 0.2500\n 1.0000 0 0 1.0000 -1.9990 0.9991",
            &schur,
            true,
        ),
    ] {
        let warnings = stabcert::check(text, options).unwrap().warnings().join("\n");
        assert_eq!(warnings.contains("last digits"), matters, "{text}");
    }
}

#[test]
fn a_file_s_own_verdict_is_compared() {
    let file = |a2| format!("% Stable : Yes\nSOS Matrix:\n1 2 1 1 0 {a2}\n");
    let warnings = |a2| stabcert::check(&file(a2), &Options::new()).unwrap().warnings().len();
    assert_eq!([warnings("0.5"), warnings("1.5")], [0, 1]);
}

#[test]
fn zeros_are_tested_in_place_of_the_poles() {
    let zeros = Options::new().zeros(true);
    assert_eq!(certified("(z-2)/(z-0.5)", &zeros), ([0, 0, 1], Verdict::Unstable));
    assert_eq!(certified("(s+2)/((s-1)*(s+3))", &zeros), ([1, 0, 0], Verdict::Stable));
    assert_eq!(certified("(1+0.5z^-1)/(1-0.25z^-2)", &zeros).0, [2, 0, 0]);
    assert_eq!(certified("feedback((s+2)/s^2, 1/(s-7))", &zeros).0, [1, 0, 1]);
    assert_eq!(certified("[1 2 1 1 0 0.5; 1 -3 0 1 0.5 0]", &sos().zeros(true)).0, [0, 2, 1]);
    let range = stabcert::range("(z-K)/(z-3)", &zeros).unwrap();
    assert_eq!(range.intervals()[0].to.as_ref().unwrap().exact().unwrap(), "1");
}

#[test]
fn a_cascade_has_the_poles_of_its_product() {
    for (sections, product) in [
        ("[1 0 0 1 -1 0; 1 0 0 1 -1.5 0.5]", "1/((1-z^-1)*(1-1.5z^-1+0.5z^-2))"),
        ("[1 0 0 1 -1 0; 1 0 0 1 1 0; 1 0 0 2 0 2]", "1/((1-z^-1)*(1+z^-1)*(2+2z^-2))"),
        ("[1 2 1 1 -0.5 0; 1 1 0 1 0 0.5]", "(1+z^-1)^3/((1-0.5z^-1)*(1+0.5z^-2))"),
        ("[1 2 1 1 0 0; 1 1 0 1 -2 0]", "(1+z^-1)^3/(1-2z^-1)"),
        ("[1 0 0 1 -2 1; 1 0 0 1 0.5 0]", "1/((1-z^-1)^2*(1+0.5z^-1))"),
    ] {
        assert_eq!(certified(sections, &sos()), certified(product, &Options::new()), "{sections}");
    }
    let answer =
        stabcert::check("[1 0 0 1 -1 0; 1 0 0 1 -1.5 0.5; 1 0 0 1 0 0.5]", &sos()).unwrap();
    let verdicts: Vec<_> = answer.sections().iter().map(|(verdict, _)| *verdict).collect();
    assert_eq!(
        (answer.verdict(), verdicts),
        (Verdict::Unstable, vec![Verdict::Marginal, Verdict::Marginal, Verdict::Stable])
    );
    assert_eq!(
        certified("[0 0 8 0 1 2; 0 0 1 1 2 4]", &sos().region(Region::Hurwitz)).0,
        [3, 0, 0]
    );
    let range = stabcert::range("[1 0 0 1 0 K; 1 0 0 1 2*K 0]", &sos()).unwrap();
    assert_eq!(range.intervals()[0].to.as_ref().unwrap().exact().unwrap(), "1/2");
}

#[test]
fn the_margin_is_exact_where_it_can_be_and_never_straddles_the_boundary() {
    let extent = |text, region, key: &str| {
        let options = within(region).margin(true);
        certified(text, &options);
        let answer = answer_json(text, &options);
        json!([
            answer[key]["decimal"],
            answer["margin"]["decimal"],
            answer[key].get("exact").is_some()
        ])
    };
    assert_eq!(
        extent("(x-0.9)^3*(x+1/3)", Region::Schur, "spectral_radius"),
        json!(["0.9", "0.1", true])
    );
    assert_eq!(
        extent("x^2-2", Region::Outside, "least_modulus"),
        json!(["1.41421356237310", "0.414213562373095", false])
    );
    assert_eq!(
        extent("(x^2+2)*(x+1)", Region::Hurwitz, "spectral_abscissa"),
        json!(["0", "0", true])
    );
    assert_eq!(
        extent("x^2+x+1-1e-40", Region::Schur, "spectral_radius"),
        json!(["1.00000000000000", "5.00000000000000e-41", false])
    );
    assert_eq!(
        extent("feedback(-x/(x+1))", Region::Hurwitz, "spectral_abscissa"),
        json!(["inf", "-inf", false])
    );
}

#[test]
fn the_plot_marks_each_root_and_keeps_names_as_text() {
    let plot = stabcert::check("(z-2)*(z-0.5)^2*(z^2+1)*(z-1e9)", &Options::new())
        .unwrap()
        .to_svg()
        .unwrap();
    assert_eq!(plot.matches("<title>").count(), 4);
    assert!(
        ["2 inside", "2 on the boundary", "2 outside", "Beyond the frame: 1"]
            .iter()
            .all(|words| plot.contains(words))
    );
    assert!(stabcert::check("z1*z2+0.5", &Options::new()).unwrap().to_svg().is_err());
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The roots are sevenths, which no decimal centre can hit, and some lie in tight clusters.
    #[test]
    fn each_planted_root_has_its_disc(
        planted in prop::collection::btree_map((-20..20i32, -20..20i32), (1..3usize, any::<bool>()), 1..6),
        scale in prop::sample::select(vec![-30, 0, 0, 25]),
        region in prop::sample::select(vec![Region::Schur, Region::Hurwitz, Region::Outside]),
    ) {
        let factor = |((re, im), (power, has_twin)): (&(i32, i32), &(usize, bool))| {
            let root = format!("({re}+{im}i)/7*1e{scale}");
            format!("(x-{root})^{power}") + &if *has_twin { format!("*(x-{root}-1e{})", scale - 35) } else { String::new() }
        };
        let text = planted.iter().map(factor).collect::<Vec<_>>().join("*");
        let answer = stabcert::check(&text, &within(region).roots(true)).unwrap();
        answer.certificate().unwrap();
        let unit = 10f64.powi(scale);
        for (&(re, im), &(power, has_twin)) in &planted {
            let is_near = |disc: &&&stabcert::Disc| (disc.centre()[0] / unit - f64::from(re) / 7.0).hypot(disc.centre()[1] / unit - f64::from(im) / 7.0) < 1e-14 && disc.radius() < 1e-14 * unit;
            prop_assert_eq!(answer.discs().iter().filter(is_near).map(|disc| disc.multiplicity()).sum::<usize>(), power + usize::from(has_twin));
        }
    }
}
