//! Fraction lengths, against a plain rounding and recursion over the rationals.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use serde_json::json;
use stabcert::{ErrorKind, Format, Options, Region, Rounding, Structure};

use crate::support::{json, seeded};

const ROUNDINGS: [Rounding; 6] = [
    Rounding::Nearest,
    Rounding::HalfAway,
    Rounding::HalfUp,
    Rounding::Floor,
    Rounding::Ceiling,
    Rounding::TowardZero,
];

fn schur() -> Options {
    Options::new().region(Region::Schur)
}

fn rounded(x: BigRational, rounding: Rounding) -> BigRational {
    let (half, two) = (BigRational::new(1.into(), 2.into()), BigRational::from_integer(2.into()));
    match rounding {
        Rounding::Nearest if x.fract().abs() == half => (x / &two).round() * two,
        Rounding::Nearest | Rounding::HalfAway => x.round(),
        Rounding::HalfUp => (x + half).floor(),
        Rounding::Floor => x.floor(),
        Rounding::Ceiling => x.ceil(),
        _ => x.trunc(),
    }
}

fn is_stable(mut a: Vec<BigRational>, region: &Region) -> bool {
    if *region == Region::Hurwitz {
        return a.iter().all(Signed::is_positive) && (a.len() < 4 || &a[1] * &a[2] > &a[0] * &a[3]);
    }
    while a.len() > 1 && a[a.len() - 1].abs() < a[0].abs() {
        let k = &a[a.len() - 1] / &a[0];
        a = a.iter().zip(a.iter().rev()).map(|(x, y)| x - &k * y).take(a.len() - 1).collect();
    }
    a.len() == 1 && !a[0].is_zero()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_lengths_are_those_of_the_twin(
        numerators in prop::collection::vec(-90..160i64, 1..4),
        denominator in prop::sample::select(vec![64, 100, 161, 1000]),
        rounding in prop::sample::select(ROUNDINGS.to_vec()),
        region in prop::sample::select(vec![Region::Schur, Region::Hurwitz]),
    ) {
        let design: Vec<_> = [denominator].iter().chain(&numerators).map(|&n| BigRational::new(n.into(), denominator.into())).collect();
        let text = format!("[{}]", design.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
        let answer = stabcert::quantize(&text, &Options::new().region(region.clone()).rounding(rounding).bits(2..=5)).unwrap();
        answer.certificate().unwrap();
        let word = |bits: u32| design.iter().map(|c| rounded(c * BigRational::from_integer((1u64 << bits).into()), rounding)).collect();
        let failing: Vec<u32> = (1..60).filter(|&bits| !is_stable(word(bits), &region)).collect();
        prop_assert_eq!(answer.failing_bits(), failing.iter().copied().filter(|bits| (2..=5).contains(bits)).collect::<Vec<_>>());
        prop_assert_eq!(answer.safe_from(), is_stable(design, &region).then(|| failing.last().map_or(1, |last| last + 1)));
    }
}

#[test]
fn ties_go_as_each_mode_says() {
    for (rounding, expected) in ROUNDINGS.into_iter().zip([
        ["-2", "2", "0"],
        ["-3", "2", "1"],
        ["-2", "2", "1"],
        ["-3", "1", "0"],
        ["-2", "2", "1"],
        ["-2", "1", "0"],
    ]) {
        let answer =
            stabcert::quantize("[8, -1.25, 0.75, 0.25]", &schur().rounding(rounding).bits(1..=1))
                .unwrap();
        answer.certificate().unwrap();
        assert_eq!(
            json(&answer.to_json())["lengths"][0]["integers"].as_array().unwrap()[1..],
            expected
        );
    }
}

#[test]
fn stability_is_not_monotone_and_safe_from_looks_past_the_range() {
    let answer = stabcert::quantize("[1, -1.9, 0.901]", &schur().bits(1..=8)).unwrap();
    assert_eq!((answer.failing_bits(), answer.safe_from()), (vec![1, 2, 3, 4, 5, 6, 7], Some(10)));
    let answer = stabcert::quantize("[1, -1.3, 0.3001]", &schur().bits(1..=3)).unwrap();
    assert!(answer.safe_from().unwrap() > 12);
    let answer = stabcert::quantize("[1, -1.62, 0.63]", &schur()).unwrap();
    assert_eq!((answer.failing_bits(), answer.safe_from()), (vec![1, 3, 4, 5, 6], Some(7)));
}

#[test]
fn sections_and_direct_form_are_compared() {
    let sections = "[1 0 0 1 -1.9 0.95; 1 0 0 1 -1.8 0.85]";
    let sos = || Options::new().format(Format::Sos);
    let both = stabcert::quantize(sections, &sos()).unwrap();
    let direct = stabcert::quantize(sections, &sos().structure(Structure::Direct)).unwrap();
    let product = "(z^2-1.9z+0.95)*(z^2-1.8z+0.85)";
    assert_eq!(
        direct.safe_from(),
        stabcert::quantize(product, &Options::new()).unwrap().safe_from()
    );
    assert_eq!(json(&both.to_json())["direct_form"]["safe_from"], json!(direct.safe_from()));
    assert!(both.safe_from() < direct.safe_from());
    let split =
        stabcert::quantize(product, &Options::new().structure(Structure::Sections)).unwrap();
    assert_eq!((split.failing_bits(), split.safe_from()), (both.failing_bits(), both.safe_from()));
    for (answer, is_direct) in [(both, false), (direct, true), (split, false)] {
        let verified = stabcert::verify(answer.certificate().unwrap()).unwrap();
        let confirms = |text, options: Options| verified.confirm(text, &options).unwrap().is_ok();
        assert_eq!(
            [confirms(sections, sos()), confirms(product, Options::new())],
            [!is_direct, is_direct]
        );
        assert_eq!(confirms(product, Options::new().structure(Structure::Sections)), !is_direct);
        assert!(!confirms("[2 0 0 2 -3.8 1.9; 1 0 0 1 -1.8 0.85]", sos()));
        assert!(!confirms(sections, sos().rounding(Rounding::Floor)));
    }
}

#[test]
fn what_has_no_coefficients_to_round_is_refused() {
    for (text, options, kind) in [
        ("z+0.5i", schur(), ErrorKind::Input),
        ("feedback(1/z)", schur(), ErrorKind::Input),
        ("[0.5]", schur().format(Format::Matrix), ErrorKind::Input),
        ("z+0.5", schur().bits(1..=5000), ErrorKind::Limit),
    ] {
        assert_eq!(stabcert::quantize(text, &options).unwrap_err().kind(), kind, "{text}");
    }
}
