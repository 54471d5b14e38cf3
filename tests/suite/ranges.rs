//! `range` against `check`, and against families whose answers are known in closed form.

use num_rational::BigRational;
use proptest::prelude::*;
use serde_json::Value;
use stabcert::{ErrorKind, Options, Region};

use crate::support::{json, member, seeded};

pub fn rational(value: &Value) -> Option<BigRational> {
    Some(value.as_str()?.parse().unwrap())
}

/// Whether x lies between the fields `from` and `to`. `None` if it lies in an enclosure.
pub fn contains(interval: &Value, x: &BigRational) -> Option<bool> {
    let side = |key: &str, inner: std::cmp::Ordering| {
        let Some((lower, upper)) =
            rational(&interval[key]["lower"]).zip(rational(&interval[key]["upper"]))
        else {
            return Some(true);
        };
        match (x.cmp(&lower), x.cmp(&upper)) {
            (a, b) if a != b => None,
            (std::cmp::Ordering::Equal, _) => Some(interval[format!("{key}_closed")] == true),
            (order, _) => Some(order == inner),
        }
    };
    Some(side("from", std::cmp::Ordering::Greater)? & side("to", std::cmp::Ordering::Less)?)
}

fn certified_range(text: &str, options: &Options) -> stabcert::Range {
    let range = stabcert::range(text, options).unwrap_or_else(|error| panic!("{text}: {error}"));
    range.certificate().unwrap_or_else(|error| panic!("{text} with {options:?}: {error}"));
    range
}

#[track_caller]
fn says(text: &str, options: &Options, headline: &str, words: &[&str]) {
    let report = certified_range(text, options).to_string();
    assert_eq!(report.lines().next().unwrap().split_once(" for ").unwrap().1, headline);
    words.iter().for_each(|words| assert!(report.contains(words), "no `{words}` in {report}"));
}

fn marginal() -> Options {
    Options::new().allow_marginal(true)
}

#[test]
fn each_end_has_its_cause() {
    let plain = Options::new();
    says(
        "feedback(K/(s*(s+1)*(s+2)))",
        &plain,
        "0 < K < 6",
        &[
            "K at 0: a real root reaches s = 0",
            "K at 6: a pair of roots reaches the boundary at sqrt(2) rad/s",
        ],
    );
    says("z^2-z+K", &plain, "0 < K < 1", &["reaches z = 1", "at ~1.04719755120 rad/sample"]);
    says("z+K", &plain, "-1 < K < 1", &["K at 1: a real root reaches z = -1"]);
    says("K*s^2+s+1", &plain, "K > 0", &["the degree drops"]);
    says("s+1/(K-2)^2", &plain, "K < 2 or K > 2", &["divides by zero"]);
    says("s+K-3i", &plain, "K > 0", &["a root reaches the boundary at 3 rad/s"]);
    says(
        "z-i*K",
        &Options::new().region(Region::Outside),
        "K < -1 or K > 1",
        &["K at 1: a root reaches the boundary at ~1.57079632679"],
    );
    says("s^2+K*s+K", &plain, "K > 0", &["K at 0: a real root reaches s = 0\n"]);
    says("K*(z-1/2)", &plain, "K < 0 or K > 0", &["the degree drops"]);
}

#[test]
fn pairs_that_cross_together_are_all_named() {
    let text = "(s^2+(K^2-2)*s+1)*(s^2+(K^2-2)*s+3)*((K-5)^2*s+1)*(s+K)";
    says(
        text,
        &Options::new(),
        "1.41421356237310 < K < 5 or K > 5",
        &[
            "K at sqrt(2): a pair of roots reaches the boundary at 1 rad/s; a pair of roots reaches the boundary at sqrt(3) rad/s\n",
        ],
    );
}

#[test]
fn a_dropped_degree_is_harmless_outside_the_circle() {
    says("1+K*z", &Options::new().region(Region::Outside), "-1 < K < 1", &[]);
    says("1+K*z", &Options::new(), "K < -1 or K > 1", &[]);
}

#[test]
fn a_loop_has_no_meaning_where_its_denominator_vanishes() {
    says(
        "feedback((s+1)/(K*(s+1)))",
        &Options::new(),
        "K < -1 or -1 < K < 0 or K > 0",
        &["share the factor s + 1"],
    );
}

#[test]
fn the_root_condition_is_decided_at_algebraic_values() {
    says("s^2+(K^2-2)^2*s+1", &marginal(), "every K", &[]);
    says("s^2-(K^2-K-1)^2*s+1", &marginal(), "K = (1 - sqrt(5))/2 or K = (1 + sqrt(5))/2", &[]);
    says(
        "(s^2+(K^2-2)^2*s+1)^2",
        &marginal(),
        "K < -1.41421356237310 or -1.41421356237309 < K < 1.41421356237309 or K > 1.41421356237310",
        &[],
    );
    says("s^2-(K^3-2)^2*s+1", &marginal(), "K = ~1.25992104989487", &[]);
    says(
        "(s^2+1)*(s^2+K^2-1)",
        &marginal(),
        "K < -1.41421356237310 or -1.41421356237309 < K < -1 or 1 < K < 1.41421356237309 or K > 1.41421356237310",
        &["boundary roots meet at 1 rad/s", "meet at s = 0"],
    );
    says(
        "z^2-(K^2-1)*z+1",
        &marginal(),
        "-1.73205080756887 < K < 1.73205080756887",
        &["K at sqrt(3): boundary roots meet at z = 1"],
    );
    says("(z+1)*(z-K)", &marginal(), "-1 < K <= 1", &[]);
    says("i*K*s+1", &marginal(), "K < 0 or K > 0", &["degree drops"]);
    says("(s^2-1)^2*(s+K)", &marginal(), "no K", &[]);
}

#[test]
fn where_limits_the_parameter() {
    let within = |interval: &str| Options::new().bind(format!("K={interval}"));
    let text = "feedback(K/(s*(s+1)*(s+2)))";
    says(text, &within("[1,10]"), "1 <= K < 6", &["the domain ends here"]);
    says(text, &within("[0,1/3]"), "0 < K <= 1/3", &[]);
    says(text, &within("[6,7]"), "no K", &[]);
    says(text, &within("[6,7]").allow_marginal(true), "K = 6", &[]);
    says(
        "s+2-K^2",
        &within("[1.41421356237309504880,2]"),
        "1.4142135623730950488 <= K < 1.41421356237309504880168",
        &[],
    );
    says("s+a*K", &Options::new().bind("a=-2"), "K < 0", &[]);
}

#[test]
fn digits_are_as_many_as_asked_and_printed_inward() {
    let range = certified_range("s+2-K^2", &Options::new().digits(60));
    let end = range.intervals()[0].to.as_ref().unwrap();
    assert_eq!(end.to_string(), "1.41421356237309504880168872420969807856967187537694807317668");
    assert_eq!(end.bounds(), [2f64.sqrt().next_down(), 2f64.sqrt()]);
    assert_eq!(
        json(&range.to_json())["intervals"][0]["inner"][1],
        "1.41421356237309504880168872420969807856967187537694807317667"
    );
    says(
        "s+1e-40-(K-1)^2*2",
        &Options::new().digits(3),
        "0.99999999999999999999293 < K < 1.0000000000000000000070",
        &[],
    );
}

#[test]
fn bad_requests_are_refused() {
    for (text, options, words) in [
        ("s+1", Options::new(), "none"),
        ("s+a+b", Options::new(), "a, b"),
        ("s+a+b", Options::new().parameter("a"), "`b` is a parameter with no value"),
        (
            "s+a+b",
            Options::new().parameter("a").bind("b=[0,1]").allow_marginal(true),
            "robust range",
        ),
        ("s+a", Options::new().parameter("b"), "not a parameter"),
        ("s+a", Options::new().parameter("a").bind("a=1"), "single value"),
        ("K+1", Options::new().parameter("K"), "no roots"),
        ("s+a", Options::new().digits(0), "--digits"),
        ("s^201+a", Options::new(), "limit"),
        ("s^9+a^3000*s+1", Options::new(), "limit"),
    ] {
        let error = stabcert::range(text, &options).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
    let spent = Options::new().timeout(Some(std::time::Duration::ZERO));
    assert_eq!(stabcert::range("s+a", &spent).unwrap_err().kind(), ErrorKind::Undecided);
}

/// Products of small factors, which makes tangencies, shared ends and boundary factors common.
pub fn family(coefficients: &'static [&'static str]) -> impl Strategy<Value = String> {
    let factor = prop::collection::vec(prop::sample::select(coefficients), 2..5).prop_map(|list| {
        list.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}")).collect::<Vec<_>>().join("+")
    });
    let fixed = prop::sample::select(vec!["1", "1", "1", "1", "x^2+1", "x+1", "x-1", "x", "2x+1"]);
    (prop::collection::vec(factor, 1..3), fixed)
        .prop_map(|(factors, fixed)| format!("({})*({fixed})", factors.join(")*(")))
}

pub fn regions() -> impl Strategy<Value = Region> {
    prop::sample::select(vec![Region::Schur, Region::Hurwitz, Region::Hurwitz, Region::Outside])
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn range_agrees_with_check_at_random_rationals_and_beside_each_end(
        text in prop_oneof![
            4 => family(&["1", "1", "2", "3", "5", "1/2", "-1", "0", "K", "K", "-K", "K-1", "2-K", "K^2", "K^2-2", "(K-1)^2", "1/K"]),
            1 => family(&["1", "1", "2", "4", "i", "K", "i*K", "1+i*K", "K-i"]),
        ],
        region in regions(),
        allow_marginal: bool,
        random in prop::collection::vec((-40..40i32, 1..9i32), 6),
    ) {
        let (text, options) = (format!("{text}+0*K"), Options::new().region(region).allow_marginal(allow_marginal));
        prop_assume!(stabcert::range(&text, &options).err().is_none_or(|error| error.kind() != ErrorKind::Input));
        let report = json(&certified_range(&text, &options).to_json());
        let [intervals, cells] = ["intervals", "cells"].map(|key| report[key].as_array().unwrap());

        let tiny = BigRational::new(1.into(), num_bigint::BigInt::from(10).pow(40));
        let mut values: Vec<BigRational> = random.iter().map(|&(p, q)| BigRational::new(p.into(), q.into())).collect();
        for end in cells.iter().map(|cell| &cell["to"]) {
            values.extend([rational(&end["lower"]).map(|x| x - &tiny), rational(&end["upper"]).map(|x| x + &tiny), rational(&end["exact"])].into_iter().flatten());
        }
        for value in values {
            let answer = member(&text, &options, &[format!("K={value}")]);
            let claimed = intervals.iter().any(|interval| contains(interval, &value).unwrap());
            prop_assert_eq!(claimed, answer.as_ref().is_some_and(|answer| answer.stable().unwrap()), "{} at {}", text, value);
            if let Some(cell) = cells.iter().find(|cell| contains(cell, &value).unwrap()) {
                let answer = json(&answer.unwrap().to_json());
                prop_assert_eq!((&cell["roots"], &cell["verdict"]), (&answer["roots"], &answer["verdict"]), "{} at {}", text, value);
            }
        }
        for (interval, side) in intervals.iter().flat_map(|interval| [(interval, "from"), (interval, "to")]) {
            prop_assert_eq!(interval[side]["lower"].is_null(), interval[format!("{side}_causes")].as_array().unwrap().is_empty(), "{}", text);
        }
    }

    /// K² - 2 takes rational values at irrational K, so `check` can decide those points too.
    #[test]
    fn the_root_condition_at_an_irrational_point_is_that_of_its_member(
        text in family(&["1", "1", "2", "-1", "0", "t", "t", "-t", "t+1", "t+2", "t^2", "i*t"]),
        region in regions(),
    ) {
        let options = Options::new().region(region).allow_marginal(true);
        let substituted = format!("{}+0*K", text.replace('t', "(K^2-2)"));
        prop_assume!(stabcert::range(&substituted, &options).err().is_none_or(|error| error.kind() != ErrorKind::Input));
        let range = certified_range(&substituted, &options);
        let holds_root_two = |interval: &stabcert::Interval| {
            let passes = |end: &Option<stabcert::Real>, closed: bool, side: f64| {
                end.as_ref().map(|end| side * (end.bounds()[0] - 2f64.sqrt())).is_none_or(|gap| if gap.abs() < 1e-12 { closed } else { gap > 0.0 })
            };
            passes(&interval.from, interval.from_closed, -1.0) && passes(&interval.to, interval.to_closed, 1.0)
        };
        let expected = member(&text, &options, &["t=0".to_owned()]).is_some_and(|answer| answer.stable().unwrap());
        prop_assert_eq!(range.intervals().iter().any(holds_root_two), expected, "{}", text);
    }
}
