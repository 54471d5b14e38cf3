//! What each input means, and what each bad input is told.

use stabcert::{ErrorKind, Numbers, Options, Order, Region, Verdict};

use crate::support::{answer_json, certified};

fn schur() -> Options {
    Options::new().region(Region::Schur)
}

#[track_caller]
fn reads(text: &str, options: &Options, polynomial: &str) {
    assert_eq!(answer_json(text, options)["polynomial"], polynomial, "{text}");
}

#[track_caller]
fn warns(text: &str, options: &Options, words: &str) {
    let warnings = stabcert::check(text, options).unwrap().warnings().join("\n");
    assert!(warnings.contains(words), "{text}: {warnings}");
}

#[test]
fn expressions() {
    for (text, polynomial) in [
        ("3z^2 + 2i z - 1e-3", "3*z^2 + 2*i*z - 1/1000"),
        ("-z**2+.5z+2.", "-z^2 + 1/2*z + 2"),
        ("z+2^3^2", "z + 512"),
        ("z-2^-1*4", "z - 2"),
        ("-2^2+z", "z - 4"),
        ("z(z+1)(z-1)", "z^3 - z"),
        ("1/2z^2+3/4j", "1/2*z^2 + 3/4*i"),
        ("(z+1)/(2i)", "-1/2*i*z - 1/2*i"),
        ("z--1+-+2", "z - 1"),
        ("1-0.9z^-1+0.2z^(-2)", "z^2 - 9/10*z + 1/5"),
        ("z^-2+(2z)^-3", "z + 1/8"),
        ("z^3+z^2", "z^3 + z^2"),
        ("(z+1)^2-z^2", "2*z + 1"),
    ] {
        reads(text, &Options::new(), polynomial);
        reads(polynomial, &Options::new(), polynomial);
    }
}

#[test]
fn lists() {
    for text in [
        "[1 -2 3]",
        "[1, -2, 3,]",
        "[1; -2; 3];",
        "1 -2 3",
        "1,-2,\n3",
        "\u{feff}1\r\n-2\r\n3\r\n",
        "[2 - 1 (1 -3) 1+2]",
        "[ 1. -2.\n  +3]",
        "[0 0 1 -2 3]",
    ] {
        reads(text, &schur(), "z^2 - 2*z + 3");
    }
    reads("[1 -2 3]", &schur().order(Order::Ascending), "3*z^2 - 2*z + 1");
    reads("[1+2i 3 i]", &schur(), "(1+2*i)*z^2 + 3*z + i");
    reads(
        "[-K -2 -3]",
        &Options::new().region(Region::Hurwitz).bind("K=1/2"),
        "-1/2*s^2 - 2*s - 3",
    );
    reads("[1 -2j 3]", &schur(), "z^2 - 2*i*z + 3");
    warns("[0 1 2]", &schur(), "degree is 1, not 2");
}

#[test]
fn transfer_functions_and_loops_keep_every_pole() {
    for (text, polynomial) in [
        ("1/(1-0.9z^-1)", "z - 9/10"),
        ("z^-3/(1-0.5z^-1)", "z^3 - 1/2*z^2"),
        ("(s+1)^-2", "s^2 + 2*s + 1"),
        ("1/s", "s"),
        ("1/(s+1)+1/(s-1)", "s^2 - 1"),
        ("(s-1)/(s+2)*1/(s-1)", "s^2 + s - 2"),
        ("feedback(7/(s*(s+1)*(s+2)))", "s^3 + 3*s^2 + 2*s + 7"),
        ("feedback(0.5z^-2)", "z^2 + 1/2"),
        ("feedback(1/s, 2/(s+3))", "s^2 + 3*s + 2"),
        ("feedback(2*feedback(1/s))", "s + 3"),
        ("feedback(1/s)/s", "s^2 + s"),
    ] {
        reads(text, &Options::new(), polynomial);
        certified(text, &Options::new());
    }
    assert_eq!(
        answer_json("feedback((2s-2)/((s-1)*(s+2)))", &Options::new())["common_factor"],
        "s - 1"
    );
    warns("s^2/(s+1)", &Options::new(), "improper");
    warns("1-2/z", &Options::new(), "tested on its poles");
}

#[test]
fn a_dropped_degree_is_a_root_at_infinity() {
    assert_eq!(certified("feedback(-s/(s+1))", &Options::new()), ([0, 0, 1], Verdict::Unstable));
    assert_eq!(certified("T*s^2+s+1", &Options::new().bind("T=0")).0, [1, 0, 1]);
    assert_eq!(
        certified("a*z^2+z+2", &Options::new().bind("a=0").region(Region::Outside)).0,
        [2, 0, 0]
    );
}

#[test]
fn the_variable_and_the_region() {
    let understood = |text, options: Options| {
        let answer = answer_json(text, &options);
        format!("{} {}", answer["variable"], answer["region"]).replace('"', "")
    };
    assert_eq!(understood("s+1", Options::new()), "s hurwitz");
    assert_eq!(understood("s+1", schur()), "s schur");
    assert_eq!(understood("λ+1", schur()), "λ schur");
    assert_eq!(understood("x+a", schur().bind("a=1")), "x schur");
    assert_eq!(understood("s*z+1", Options::new().bind("s=2")), "z schur");
    assert_eq!(understood("q*x+1", schur().variable("q").bind("x=2")), "q schur");
    reads("s/a+1/b+a^-2", &Options::new().bind("a=2").bind("b=-1/3"), "1/2*s - 11/4");
}

#[test]
fn number_readings() {
    let list = "[1, -0.9, -0.22, 0.12]";
    assert_eq!(certified(list, &schur()).1, Verdict::Marginal);
    let as_doubles = stabcert::check(&[1.0, -0.9, -0.22, 0.12], &schur()).unwrap();
    assert_eq!(certified(list, &schur().numbers(Numbers::F64)).1, as_doubles.verdict());
    assert_ne!(as_doubles.verdict(), Verdict::Marginal);
    reads("z+0.1", &schur().numbers(Numbers::F64), "z + 3602879701896397/36028797018963968");
    reads("z+0.1+1/3", &schur().numbers(Numbers::F32), "z + 174483047/402653184");
    // Just above a binary32 tie, which rounding through binary64 would hit.
    reads("z+16777217.0000000000001", &schur().numbers(Numbers::F32), "z + 16777218");
    warns("1e-50z^2+z", &schur().numbers(Numbers::F32), "rounded to 0");
    assert!(stabcert::check("z+1e39", &schur().numbers(Numbers::F32)).is_err());
    assert!(stabcert::check(&[1.0, f64::NAN], &schur()).is_err());
}

#[test]
fn errors_point_at_their_cause() {
    for (text, marked, words) in [
        ("z^2+*3", "*", "expected a number"),
        ("z^2+", "+", "ends too soon"),
        ("(z+1", "(", "never closed"),
        ("z+1)", ")", "closes nothing"),
        ("z 2", "2", "operator is missing"),
        ("z+1.2.3", ".3", "operator is missing"),
        ("z+1/(z-z)", "/", "division by zero"),
        ("z+0^-1", "^", "division by zero"),
        ("z^0.5", "^", "not an integer"),
        ("2^z", "^", "not an integer"),
        ("[1, NaN]", "NaN", "not a coefficient"),
        ("1 -inf", "inf", "not a coefficient"),
        ("z+sqrt(2)", "sqrt", "not supported"),
        ("z+Kp", "Kp", "`range` or `conditions`"),
        ("a*b+1", "b", "--var"),
        ("1/s(s+1)", "(", "denominator"),
        ("(s+1)/2s", "s", "denominator"),
        ("z^2/3z", "z", "denominator"),
        ("[1,,2]", ",", "entry is missing"),
        ("[1 2; 3 4]", "3", "--format matrix"),
        ("[1,5 2,5]", "5", "decimal commas"),
        ("z $ 1", "$", "unexpected character"),
        ("1 2 3\n4 5 6", "4", "2×3 table"),
        ("[1 2] * 3", "*", "whole input"),
        ("[1 2", "[", "never closed"),
        ("feedback(-z/z)", "feedback", "identically -1"),
        ("2*feedback(-s/(s+1))", "feedback", "not well posed"),
        ("s + 3 ------ s^2 + 2", "-", "printed fraction"),
        ("z - 0.5\nz - 0.1", "z", "between these lines"),
        ("data", "data", "not a file"),
        ("1 -2.5f", "f", "suffixes"),
        ("1.0D+01 -2.5D+00", "D", "suffixes"),
    ] {
        let error = stabcert::check(text, &schur()).unwrap_err();
        assert_eq!(&text[error.span().unwrap()], marked, "{text}");
        assert!(error.report().contains(words), "{text}: {}", error.report());
    }
}

#[test]
fn bad_bindings_are_refused() {
    for (binding, words) in [
        ("a", "= sign"),
        ("a=", "needs a value"),
        ("a=i", "real"),
        ("a=b", "expected a number"),
        ("b=1", "not a parameter"),
        ("a=0", "divides by zero"),
        ("a=[2,1]", "wrong order"),
    ] {
        let error = stabcert::check("s+1/(1/a)", &Options::new().bind(binding)).unwrap_err();
        assert!(error.to_string().contains(words), "{binding}: {error}");
    }
}

#[test]
fn limits_are_refused_and_what_is_below_them_is_not() {
    let nested = |depth: usize| format!("{}z{}", "(".repeat(depth), ")".repeat(depth));
    reads(&nested(1000), &schur(), "z");
    reads(&format!("{}z", "-+".repeat(100_000)), &schur(), "z");
    let many_names: Vec<_> = (0..200).map(|k| format!("a{k}")).collect();
    for text in [
        nested(1001),
        "z^30001".into(),
        "z^-30001".into(),
        "(z^200)^200".into(),
        "z^20000+z^-20000".into(),
        "z^(10^30)".into(),
        "z+1e100001".into(),
        "z+9^9^9".into(),
        "(z+1e999)^9000".into(),
        "1 ".repeat(30_002),
        many_names.join("+"),
        "(z+a+b+c+d+e+f+g)^60".into(),
    ] {
        assert_eq!(
            stabcert::check(&text, &schur()).unwrap_err().kind(),
            ErrorKind::Limit,
            "{:.40}",
            text
        );
    }
}

proptest::proptest! {
    #![proptest_config(crate::support::seeded(3000))]

    #[test]
    fn any_text_gives_a_checked_answer_or_an_error(
        pieces in proptest::collection::vec(proptest::sample::select(vec![
            "z", "z", "i", "0", "1", "2", ".5", "+", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", ";", " ", "\n", "feedback(", "é", "e",
        ]), 0..10),
    ) {
        match stabcert::check(&pieces.concat(), &schur()) {
            Ok(answer) => assert!(answer.certificate().is_ok() && answer.to_string().contains("polynomial")),
            Err(error) => assert!(error.kind() != ErrorKind::Internal && error.report().starts_with("error")),
        }
    }
}
