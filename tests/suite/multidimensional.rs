//! Several variables: the papers' values, planted contacts, and the methods against each other.

use proptest::prelude::*;
use serde_json::{Value, json};
use stabcert::{ErrorKind, Format, Method, Options, Region, Verdict};

use crate::support::{all_positive, answer_json, json, member, options, run, seeded};

const METHODS: [Method; 4] = [Method::Auto, Method::Bose, Method::Immittance, Method::Telepolation];
const XU_1: &str = "(12+10z1+2z1^2)+(6+5z1+z1^2)*z2";
const XU_2: &str = "z2^3/4+(z1/4+1/2)*z2^2+(z1^2/4+z1/2+1)*z2+z1^3/4+z1^2/2+z1+2";

/// The answer, once the checker has accepted its certificate.
fn certified(text: &str, options: &Options) -> Value {
    let answer = stabcert::check(text, options).unwrap_or_else(|error| panic!("{text}: {error}"));
    answer.certificate().unwrap_or_else(|error| panic!("{text}: {error}"));
    json(&answer.to_json())
}

fn is_stable(text: &str, region: &Region) -> bool {
    let verdicts =
        METHODS.map(|method| certified(text, &options(region, method))["stable"].clone());
    assert!(verdicts.iter().all(|verdict| *verdict == verdicts[0]), "{text}: {verdicts:?}");
    verdicts[0].as_bool().unwrap()
}

fn row(text: &str, options: Options, label: &str) -> Vec<i128> {
    let answer = answer_json(text, &options.table(true));
    let labels = answer["table_rows"].as_array().unwrap();
    let cells = &answer["table"][labels.iter().position(|row| row["label"] == label).unwrap()];
    cells.as_array().unwrap().iter().map(|cell| cell.as_str().unwrap().parse().unwrap()).collect()
}

#[test]
fn the_resultants_of_xu() {
    let bose = || options(&Region::Outside, Method::Bose);
    assert_eq!(row(XU_1, bose(), "resultant"), [186, 105, 18]);
    assert_eq!(row(XU_1, bose(), "folded"), [25, 35, 12].map(|c| 6 * c));
    assert_eq!(
        row(XU_2, bose(), "resultant"),
        [197850, 176393, 131818, 83265, 43228, 19100, 6976, 1968, 448, 64].map(|c| 8 * c)
    );
}

#[test]
fn the_last_polynomial_of_bistritz_in_s_and_z() {
    let text = "(6+6z-10z^2+15z^3)+s*(5+8z-15z^2+25z^3)+s^2*(2+2z-4z^2+7z^3)+s^3*(1+z-2z^2+3z^3)";
    let even =
        [646425, -8915057, 35480226, -27528155, -22357775, -6569912, -1050718, -99997, -5414, -135];
    let expected: Vec<i128> = even.iter().flat_map(|&c| [0, c]).skip(1).collect();
    for method in [Method::Immittance, Method::Telepolation] {
        assert_eq!(row(text, Options::new().method(method), "ε"), expected);
    }
}

#[test]
fn the_reduced_table_and_telepolation_end_in_one_polynomial_of_the_stated_degree() {
    for (text, degree) in [(XU_1, 2 * 2), ("9+z1-z2^2+2z1^2*z2^2+z1*z2+z1^2", 2 * 2 * 2)] {
        let last = |method| row(text, options(&Region::Outside, method), "ε");
        assert_eq!(last(Method::Immittance).len(), degree + 1);
        assert_eq!(last(Method::Immittance), last(Method::Telepolation));
    }
}

#[test]
fn each_kind_of_failure_has_its_witness() {
    let roots = |inside, boundary, outside| json!({"inside": inside, "boundary": boundary, "outside": outside});
    let failures = [
        // A zero at infinity, a slice that is zero, and a resultant that is zero.
        ("4z1+4z2+1", Region::Schur, "slice"),
        ("(z1-1)*(2z2+1)", Region::Schur, "slice"),
        ("(z1*z2+i)*(4z1*z2+1)", Region::Schur, "slice"),
        // One variable is missing.
        ("1+2z1+0*z2", Region::Outside, "slice"),
        ("1+0*z1+z2^2", Region::Outside, "slice"),
        // Tangency at ω = 2, then at ω = √3 on the line and on the circle.
        ("(2s^2+6s+17)*z+15", Region::Schur, "slice"),
        ("(s^2+2s+5)*z+4", Region::Schur, "contact"),
        ("(2z1^2+2z1+1)*z2+(z1+1)^2", Region::Schur, "contact"),
    ];
    for (text, region, kind) in failures {
        for method in METHODS {
            let answer = certified(text, &options(&region, method));
            assert_eq!(
                (&answer["verdict"], &answer["witness"]["kind"]),
                (&json!("not-stable"), &json!(kind)),
                "{text}"
            );
            if kind == "contact" {
                assert_eq!(answer["witness"]["omega"]["polynomial"], "w^2 - 3");
                assert_eq!(answer["witness"]["roots"], roots(0, 1, 0));
            }
        }
    }
    let twice = certified("((s^2+2s+5)*z+4)^2*(2z+1)", &Options::new());
    assert_eq!(twice["witness"]["roots"], roots(1, 2, 0));
    let angle = &certified("(2z1^2+2z1+1)*z2+(z1+1)^2", &Options::new())["witness"]["angle"];
    assert_eq!(angle["decimal"], "2.09439510239");
}

#[test]
fn a_tangency_is_told_from_what_lies_just_beside_it() {
    for shape in ["(s^2+2s+5)*z+4*K", "(2z1^2+2z1+1)*z2+(z1+1)^2*K", "((s-i)^2+2(s-i)+5)*z+4i*K"] {
        let at = |k| is_stable(&shape.replace('K', k), &Region::Schur);
        assert_eq!(["(1-1e-40)", "1", "(1+1e-40)"].map(at), [true, false, false], "{shape}");
    }
}

#[test]
fn the_other_convention_is_pointed_out_only_when_it_is_stable() {
    let hint = |text| certified(text, &Options::new())["stable_in_other_convention"].clone();
    assert_eq!([hint(XU_1), hint("1+z1+z2")], [json!(true), Value::Null]);
}

#[test]
fn a_grid_has_powers_of_z1_in_its_rows() {
    let grid = options(&Region::Outside, Method::Auto).format(Format::Grid);
    let expected = answer_json(XU_1, &options(&Region::Outside, Method::Auto));
    let spellings = [
        "[[12, 6], [10, 5], [2, 1]]",
        "12 6\n10 5\n2 1\n",
        "12,6\r\n10,5\r\n2,1",
        "12;6\n10,0;5\n2;1",
        "[12 6; 10 5;\n 2 1];",
        "[[12  6]\n [10\n 5]\n [2 1]]",
        "[[12, 6,], [10, 5], [2, 1],]",
    ];
    for text in spellings {
        assert_eq!(answer_json(text, &grid)["polynomial"], expected["polynomial"], "{text}");
    }
    assert_eq!(stabcert::check("[4 0; 1 0]", &grid).unwrap().warnings().len(), 1);
    let malformed = [
        "[[1, 2], [3]]",
        "[[0, 0], [0, 0]]",
        "[[1, z1], [3, 4]]",
        "[]",
        "[[[4,0],[3,0]],[[2,0],[0,0]]]",
        "0.5[1; 0.1]",
        "4,0 1,5\n1,0 1,5",
        "]4 1[1 1",
        "[[4,1],[],[1,1]]",
        "[[4,1],1,1]",
        ",",
        ";",
    ];
    for text in malformed {
        assert_eq!(stabcert::check(text, &grid).unwrap_err().kind(), ErrorKind::Input, "{text}");
    }
    let no_region = stabcert::check("[[4, 1], [1, 0]]", &Options::new().format(Format::Grid));
    assert!(no_region.unwrap_err().to_string().contains("convention"));
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    let warned = |warnings: &[String], words: &str| {
        assert!(warnings.concat().contains(words), "{warnings:?}")
    };
    let check = |text| stabcert::check(text, &options(&Region::Schur, Method::Auto)).unwrap();
    warned(check("s^3/((s+1)*(2z+1))").warnings(), "improper in s");
    warned(check("(z1-2)/((z1-2)*(z2-0.5))").warnings(), "share the factor z1 - 2");
    warned(check("z1z2+0.1").warnings(), "a product needs a *");
    let conditions = |text| stabcert::conditions(text, &Options::new()).unwrap();
    warned(conditions("4+az1+z1*z2+z2").warnings(), "a product needs a *");
    warned(conditions("s*z+z+0.1*sz").warnings(), "a product needs a *");
    warned(conditions("s+1+z1/2").warnings(), "real parameter");
}

#[test]
fn three_variables_are_certified_refuted_or_left_undecided() {
    let outside = options(&Region::Outside, Method::Auto);
    // |(1 + z1 - z1²)| peaks at √5, so no coefficient sum shows this.
    let stable = certified("3.24+(1+z1-z1^2)*z2+z3", &outside);
    assert_eq!((&stable["stable"], &stable["rule"]), (&json!(true), &json!("cover")));
    let corner = certified("3+i*z1-z2+z3", &outside);
    assert_eq!(corner["witness"]["at"], json!({"z1": "i", "z2": "1"}));
    assert_eq!(certified("6.9+(3+4i)*z1+z2+z3", &outside)["stable"], false);
    assert_eq!(certified("7+(3+4i)*z1+z2+z3", &outside)["stable"], false);

    let lacks_z3 = "((2z1^2+2z1+1)*z2+1.01*(z1+1)^2)*(2z3+1)";
    assert_eq!(certified(lacks_z3, &Options::new())["stable"], false);

    let touching = "(2z1^2+2z1+1)*z2*z3+(z1+1)^2";
    let hurried = Options::new().timeout(Some(std::time::Duration::from_millis(200)));
    assert_eq!(stabcert::check(touching, &hurried).unwrap().verdict(), Verdict::Undecided);
    let named = stabcert::check(touching, &Options::new().method(Method::Bose));
    assert_eq!(named.unwrap_err().kind(), ErrorKind::Input);
}

fn intervals(text: &str) -> Vec<[f64; 2]> {
    let range = stabcert::range(text, &Options::new()).unwrap();
    range.certificate().unwrap_or_else(|error| panic!("{text}: {error}"));
    let ends = |interval: &Value| {
        ["from", "to"].map(|end| interval[end]["decimal"].as_str().unwrap().parse().unwrap())
    };
    json(&range.to_json())["intervals"].as_array().unwrap().iter().map(ends).collect()
}

#[test]
fn a_range_leaves_out_single_values() {
    assert_eq!(intervals("z1*z2+K^2/(4K)"), [[-4.0, 0.0], [0.0, 4.0]]);
    assert_eq!(intervals("(2s^2+6s+17)*z+15-30K^2"), [[-1.0, 0.0], [0.0, 1.0]]);
    assert_eq!(intervals("z1*z2+1-(K^2-2)^2/10").len(), 3);
    let unproved = stabcert::range("(s^2+2s+5)*z+4-(K^2-2)^2", &Options::new());
    assert_eq!(unproved.unwrap_err().kind(), ErrorKind::Undecided);
    let elsewhere =
        stabcert::range("(s^2+2s+5)*z+4-(K^2-2)^2", &Options::new().bind("K=[0,1]")).unwrap();
    elsewhere.certificate().unwrap();
    assert_eq!(elsewhere.intervals().len(), 1);
}

#[test]
fn the_conditions_of_xu_example_3_are_those_of_its_members() {
    let (text, outside) = ("1+a*z1+(b+c*z1)*z2", options(&Region::Outside, Method::Auto));
    let conditions = stabcert::conditions(text, &outside).unwrap();
    conditions.certificate().unwrap();
    assert_eq!(conditions.residual(), None);
    for code in 0..343 {
        let [a, b, c]: [i32; 3] = [code % 7 - 3, code / 7 % 7 - 3, code / 49 - 3];
        let bindings = [format!("a={a}/2"), format!("b={b}/2"), format!("c={c}/2")];
        let expected = a.abs() < 2 && (b + c).abs() < 2 + a && (b - c).abs() < 2 - a;
        assert_eq!(all_positive(&conditions.polynomials(), &bindings), expected, "{bindings:?}");
        assert_eq!(member(text, &outside, &bindings).unwrap().stable(), Some(expected));
    }
}

#[test]
fn what_cannot_be_eliminated_has_its_own_field() {
    let conditions =
        stabcert::conditions("1+a*z1+b*z1^2*z2+z2/3", &options(&Region::Outside, Method::Auto))
            .unwrap();
    conditions.certificate().unwrap();
    // 9·(|1 + a·z|² - |1/3 + b·z²|²) at z = e^(iθ), with x = cos θ.
    let polynomial = "-12*b*x^2 + 18*a*x + 9*a^2 - 9*b^2 + 6*b + 8";
    assert_eq!(
        json(&conditions.to_json())["positive_on_interval"],
        json!({"polynomial": polynomial, "variable": "x", "from": "-1", "to": "1"})
    );
    assert!(conditions.polynomials().iter().all(|p| !p.contains('x')));
    assert_eq!(conditions.warnings().len(), 1);
}

#[test]
fn a_certificate_is_compared_with_the_input_and_its_convention() {
    let folder = tempfile::tempdir().unwrap();
    let code = |arguments: &[&str]| run(folder.path(), arguments).code;
    assert_eq!(code(&["check", "4+z1+2z2", "--region", "outside", "--cert", "c.json"]), 0);
    let against = |text, region| code(&["verify", "c.json", "--against", text, "--region", region]);
    assert_eq!(against("2+z1/2+z2", "outside"), 0);
    assert_eq!([against("4+2z1+z2", "outside"), against("4+z1+2z2", "schur")], [1, 1]);
}

/// A random polynomial of degree (2, 3) without a constant term.
fn tail(complex: bool) -> impl Strategy<Value = String> {
    prop::collection::vec((-9..=9, -9..=9), 12).prop_map(move |list| {
        let term = |(k, (re, im)): (usize, &(i32, i32))| {
            format!("({re}+{}*i)*X^{}*Y^{}", im * i32::from(complex), k % 3, k / 3)
        };
        list.iter().enumerate().skip(1).map(term).collect::<Vec<_>>().join("+")
    })
}

proptest! {
    #![proptest_config(seeded(16))]

    /// c + tail is stable in the polydisc for all c above one threshold, which bisection brackets.
    #[test]
    fn the_methods_agree_on_each_side_of_the_boundary(tail in any::<bool>().prop_flat_map(tail)) {
        let text = |c: i64, x: &str, y: &str| format!("({c}/2^30+{})", tail.replace('X', x).replace('Y', y));
        let (mut low, mut high) = (0, 1i64 << 38);
        while high - low > 1 {
            let middle = (low + high) / 2;
            let answer = stabcert::check(&text(middle, "z1", "z2"), &options(&Region::Outside, Method::Auto));
            *(if answer.unwrap().stable() == Some(true) { &mut high } else { &mut low }) = middle;
        }
        for (c, stable) in [(low / 2, false), (low, false), (high, true), (2 * high, true)] {
            prop_assert_eq!(is_stable(&text(c, "z1", "z2"), &Region::Outside), stable);
            prop_assert_eq!(is_stable(&text(c, "z2", "z1"), &Region::Outside), stable);
            prop_assert_eq!(is_stable(&text(c, "(z1^-1)", "(z2^-1)"), &Region::Schur), stable);
            // The same system in (s, z), with z1 = (1 - s)/(1 + s).
            let mixed = text(c, "X", "(z^-1)").replace("/2^30", "/2^30*X^0").replace("X^0", "(1+s)^2").replace("X^1", "(1-s^2)").replace("X^2", "(1-s)^2");
            prop_assert_eq!(is_stable(&mixed, &Region::Schur), stable);
        }
    }

    #[test]
    fn a_range_holds_exactly_its_stable_members(c in prop::collection::vec(-4..=4, 6)) {
        let text = format!("9z1^2*z2+({}+K)*z1*z2+({})*z2+({})*z1^2+({}+({})*K)*z1+({})", c[0], c[1], c[2], c[3], c[4], c[5]);
        let intervals = intervals(&text);
        for quarters in -40..=40 {
            let k = f64::from(quarters) / 4.0;
            let stable = member(&text, &Options::new(), &[format!("K={k}")]).unwrap().stable();
            prop_assert_eq!(stable, Some(intervals.iter().any(|[from, to]| *from < k && k < *to)));
        }
    }
}
