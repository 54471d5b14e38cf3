//! `radius`, against published values, against `check` on both sides, and one shape against another.

use proptest::prelude::*;
use serde_json::{Value, json};
use stabcert::{Norm, Options};

use crate::robust::{CENTRES, affine, checked, cube, generators};
use crate::support::{assert_near, decimal, json, seeded, within};

pub fn radius(text: &str, options: &Options) -> Value {
    let radius = stabcert::radius(text, options)
        .unwrap_or_else(|error| panic!("{text} with {options:?}: {error}"));
    radius.certificate().unwrap_or_else(|error| panic!("{text} with {options:?}: {error}"));
    json(&radius.to_json())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_box_of_the_radius_is_the_last_stable_one((region, centre) in prop::sample::select(CENTRES.to_vec()), generators in generators(1..4)) {
        let text = affine(centre, &generators);
        let found = radius(&text, &within(region, ""))["radius"].clone();
        if let (Some(lower), Some(upper)) = (found["lower"].as_str(), found["upper"].as_str()) {
            for (half, stable) in [(format!("({lower})*(1-1e-20)"), true), (format!("({upper})"), false)] {
                prop_assert_eq!(&checked(&text, &within(region, &cube(generators.len(), &half)))["stable"], stable);
            }
        }
    }

    #[test]
    fn one_shape_written_in_two_ways_has_one_radius((region, centre) in prop::sample::select(CENTRES.to_vec()), generators in generators(2..3)) {
        let (text, options, axes) = (affine(centre, &generators), within(region, ""), "[1,0; 0,1; -1,0; 0,-1]");
        let value = |options: Options| radius(&text, &options)["radius"]["decimal"].clone();
        let [inf, two, one] = [Norm::Inf, Norm::Two, Norm::One].map(|norm| value(options.clone().norm(norm)));
        prop_assert_eq!(&inf, &value(options.clone().gauge("[1,1; 1,-1; -1,1; -1,-1]")));
        prop_assert_eq!(&one, &value(options.clone().gauge(axes)));
        prop_assert_eq!(&two, &value(options.clone().cone("[1,0; 0,1; -1,-1]")));
        prop_assert_eq!(value(options.clone().cone("[3,4]")), value(options.gauge("[0.6,0.8]")));
        prop_assert!([inf, two, one].map(|text| text.as_str().unwrap().parse::<f64>().unwrap()).is_sorted());
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn an_enclosure_holds_the_exact_radius(
        (region, centre) in prop::sample::select(CENTRES[..3].to_vec()),
        generators in generators(2..3),
        norm in prop::sample::select(vec![Norm::Inf, Norm::One, Norm::Two]),
    ) {
        let (text, options) = (affine(centre, &generators), within(region, "").norm(norm));
        // A factor that is never zero changes no root, and makes the family a cubic one.
        let [exact, enclosed] = [text.clone(), format!("({text})*(1+q0^2)")].map(|text| stabcert::radius(&text, &options.clone().digits(4)).unwrap());
        enclosed.certificate().unwrap();
        let ([low, high], [least, greatest]) = (exact.value().unwrap().bounds(), enclosed.value().unwrap().bounds());
        prop_assert!(least <= high && low <= greatest && greatest - least < 1e-4 * low);
    }
}

#[test]
fn an_isolated_frequency_decides() {
    // Bianchini's Example A.4, where any grid gives 2.
    let found =
        radius("s^4+3s^3+5.5s^2+4.5s+5.5+a*(s^2+s+3)+b*(s^3+s-1)", &Options::new().norm(Norm::Two));
    assert_eq!(
        [&found["radius"]["polynomial"], &found["frequency"]["polynomial"], &found["cause"]],
        ["8*r^2 - 9", "w^2 - 2", "pair"]
    );
    // Only the odd part moves, so the value set is a segment that passes zero where the even part vanishes.
    for norm in [Norm::Inf, Norm::One, Norm::Two] {
        assert_near(
            &radius("s^4+3s^3+4s^2+3s+1+a*s", &Options::new().norm(norm))["radius"],
            3.0 * (3f64.sqrt() - 1.0),
            1e-14,
        );
    }
}

#[test]
fn the_papers_radii_are_exact() {
    let parabola = radius("(1+d0)*s^2+(4+4*d1)*s+(4+4*d2)", &within("parabola:-1,1", ""));
    assert_eq!(parabola["radius"]["polynomial"], "3*r^2 + 18*r - 1");
    assert_near(&parabola["frequency"], ((21f64.sqrt() - 3.0) / 2.0).sqrt(), 1e-14);
    let mastorakis = radius("z^3+3z^2+9z+27", &within("outside", ""));
    assert_eq!(
        [&mastorakis["radius"]["lower"], &mastorakis["radius"]["upper"], &mastorakis["cause"]],
        ["5", "5", "real-root"]
    );
    assert_eq!(
        ["d3", "d2", "d1", "d0"].map(|name| decimal(&mastorakis["perturbation"][name])),
        [5.0, -5.0, 5.0, -5.0]
    );
    assert_near(&mastorakis["frequency"], std::f64::consts::PI, 1e-11);
}

#[test]
fn two_contacts_that_differ_beyond_the_digits_are_told_apart() {
    for (sign, exact) in
        [("+", "1"), ("-", "999999999999999999999999999999/1000000000000000000000000000000")]
    {
        assert_eq!(
            radius(&format!("s^2+(1{sign}1e-30+a)*s+1+b"), &Options::new())["radius"]["exact"],
            exact
        );
    }
}

#[test]
fn many_generators_may_be_parallel_at_one_frequency() {
    assert_eq!(radius("(1+a+b)*(s^2+s+2)+c*s", &Options::new())["radius"]["exact"], "1/3");
}

#[test]
fn the_order_of_the_parameters_is_alphabetical_in_either_case() {
    let found = radius("s+1+B+2a", &Options::new().gauge("[1,0; 0,1; -1,0; 0,-10]"));
    assert_eq!(
        [&found["radius"]["exact"], &found["warnings"][0]],
        ["1/10", "the entries of each row are for a, B, in that order"]
    );
}

#[test]
fn weights_and_intervals_set_the_units() {
    let exact = |text: &str, options: Options| radius(text, &options)["radius"]["exact"].clone();
    assert_eq!(exact("[1, -0.9, 0.2]", within("schur", "")), "1/10");
    assert_eq!(exact("[1, -0.9, 0.2]", within("schur", "").weights("[0, 1, 2]")), "1/10");
    assert_eq!(
        exact("[1, -0.9, 0.2]", within("schur", "").weights("[0, 3, 4]").norm(Norm::Two)),
        "3/50"
    );
    let scaled = radius("s+a+b", &within("", "a=[2,4] b=[-1,3]"));
    assert_eq!(
        [
            &scaled["radius"]["exact"],
            &scaled["perturbation"]["b"]["exact"],
            &scaled["witness"]["parameters"]["b"]["exact"]
        ],
        ["4/3", "-8/3", "-5/3"]
    );
    assert_eq!(
        stabcert::radius(&[1.0, 0.5], &within("schur", ""))
            .unwrap()
            .value()
            .unwrap()
            .exact()
            .unwrap(),
        "1/4"
    );
}

#[test]
fn a_hull_gives_the_directional_radius_from_its_first_vertex() {
    let towards = radius("hull(s^2+2s+2, s^2+s+3, s^2+3s+1)", &Options::new());
    assert_eq!([&towards["radius"]["polynomial"], &towards["norm"]], ["r^2 - 8", "cone"]);
    assert_eq!(
        towards["radius"],
        radius("s^2+2s+2", &Options::new().cone("[0,-1,1; 0,1,-1]"))["radius"]
    );
}

#[test]
fn a_radius_may_be_zero_or_infinite_and_a_degree_may_drop() {
    let unstable = radius("s-1+k", &Options::new());
    assert_eq!([&unstable["radius"]["exact"], &unstable["stable"]], [&json!("0"), &json!(false)]);
    for (text, options) in [
        ("s+1+i*k", Options::new()),
        ("s+1+i*k", Options::new().norm(Norm::Two)),
        ("s^2+(1+a)*s+1+b", Options::new().cone("[1,0; 0,1]")),
        ("s^2+(1+a)*s+1+b", Options::new().gauge("[1,0; 0,1]")),
        // A root locus whose asymptote is the axis, and one that leaves the axis at 0.
        ("s^3+2s^2+2s+1+a*(s+2)", Options::new().cone("[1]")),
        ("s^3+2s^2+2s+1+a*(2s^3+s^2)", Options::new().gauge("[1]")),
        ("(1+i*a)*s+1+i*a", Options::new()),
        ("s^2+3s+3+i*a*(s+2)", Options::new()),
        ("s^2+(1+k^2)*s+1", Options::new()),
        ("s+1+k^3", Options::new().gauge("[1]")),
    ] {
        assert_eq!(radius(text, &options)["radius"], json!({"decimal": "inf"}), "{text}");
    }
    let dropping = radius("(1+k)*s+5", &Options::new());
    assert_eq!([&dropping["cause"], &dropping["frequency"]["decimal"]], ["degree-drop", "inf"]);
}

#[test]
fn a_shape_that_makes_no_sense_is_refused() {
    let text = "s^2+(1+a)*s+1+b";
    for (text, options, cause) in [
        (text, Options::new().gauge("[1,2,3]"), "one number for each of a, b"),
        (text, Options::new().gauge("[]"), "one number for each"),
        (text, Options::new().weights("[1,-1]"), "negative"),
        (text, Options::new().gauge("[1,i]"), "real"),
        (text, Options::new().gauge("[1,1]").norm(Norm::One), "both --gauge and --norm"),
        (text, Options::new().cone("[1,1]").norm(Norm::One), "Euclidean"),
        (text, within("", "a=[0,1]").weights("[1,1]"), "both --weights and an interval"),
        ("s+1+a*b", Options::new().cone("[1,1]"), "affine"),
        ("hull(s+1, s+2)+a", Options::new(), "not both"),
        ("z^100+0.5", Options::new(), "limit"),
    ] {
        let error = stabcert::radius(text, &options).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
