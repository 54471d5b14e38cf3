//! Each fast path against the plain way to the same answer.

use num_bigint::BigInt;
use proptest::prelude::*;
use stabcert::{Method, Options, Region};
use tempfile::tempdir;

use crate::support::{certificate, certified, options, run_binary, seeded};

fn expression(coefficients: &[i64]) -> String {
    coefficients
        .iter()
        .enumerate()
        .map(|(k, c)| format!("({c})*z^{k}"))
        .collect::<Vec<_>>()
        .join("+")
}

proptest! {
    #![proptest_config(seeded(16))]

    /// The first factor has all its roots inside, and the planted ones are within 2⁻ᵈᵉᵖᵗʰ of the
    /// circle: at depth 53 that is one ulp. Its ends may differ by a factor of 1e600.
    #[test]
    fn a_high_degree_keeps_its_planted_counts(
        small in prop::collection::vec(-99..100i64, 96..110),
        (depth, side, power) in (prop::sample::select(vec![3, 12, 24, 30, 36, 53]), -1..=1i64, 1..3usize),
        direction in prop::sample::select(vec!["1", "(3+4i)/5", "-1"]),
        scales in prop::sample::select(vec![("1", "1"), ("1e300", "1e-300"), ("1e-300", "1e-300")]),
    ) {
        let (n, lead) = (small.len(), small.iter().map(|c| c.abs()).sum::<i64>() + 1);
        let text = format!("({}*{lead}*z^{n}+{}*({}))*(z-{direction}*(1+({side})/2^{depth}))^{power}", scales.0, scales.1, expression(&small));
        let mut expected = [n, 0, 0];
        expected[(side + 1) as usize] += power;
        prop_assert_eq!(certified(&text, &Options::new()).0, expected);
    }

    #[test]
    fn the_winding_number_agrees_with_the_exact_table(coefficients in prop::collection::vec(-999..1000i64, 100..130)) {
        let text = expression(&coefficients);
        prop_assert!(certificate(&text, &Options::new()).to_string().contains("winding"));
        prop_assert_eq!(certified(&text, &Options::new()), certified(&text, &options(&Region::Schur, Method::Bistritz)));
    }

    /// Showing the table makes it be built in integers. Sparse rows have zero pivots.
    #[test]
    fn the_table_modulo_primes_gives_the_same_proof(
        coefficients in prop_oneof![
            prop::collection::vec(any::<i64>(), 49..60),
            prop::collection::vec(-1..2i64, 52..60),
        ],
        cluster in 0..30u32,
    ) {
        let text = format!("({})*({}*z-{})^{cluster}", expression(&coefficients), BigInt::from(1) << 20, (1 << 20) - 1);
        let bistritz = options(&Region::Schur, Method::Bistritz);
        prop_assert_eq!(certificate(&text, &bistritz), certificate(&text, &bistritz.table(true)));
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    /// Asking for certificates sends every line the general way.
    #[test]
    fn a_batch_writes_the_same_records_with_lanes_and_without(
        lines in prop::collection::vec((
            prop::collection::vec(prop_oneof![4 => -1.0..1.0f64, 1 => prop::sample::select(vec![0.0, 1.0, -1.0, 0.5, -1.9944, 0.9945, 1e-310, 1e39, 1e300])], 1..7),
            0..7u8,
            prop::sample::select(vec![" ", ", ", ",", "\t", "  "]),
            any::<bool>(),
        ), 150),
        flags in prop::sample::subsequence(vec!["--json", "--numbers=f32", "--order=ascending", "--allow-marginal"], 0..4),
        region in prop::sample::select(vec!["schur", "schur", "hurwitz", "outside"]),
    ) {
        let line = |(numbers, style, separator, in_brackets): &(Vec<f64>, u8, &str, bool)| {
            let show = |x: &f64| match style {
                _ if x.abs() > 1e9 || *x != 0.0 && x.abs() < 1e-9 => format!("{x:e}"),
                0 => format!("{x:.1}"),
                1 => format!("{x:.4}"),
                2 => format!("{x:.4e}"),
                3 => format!("{x:.8}").trim_end_matches('0').to_owned(),
                _ => x.to_string(),
            };
            let text = [1.0].iter().chain(numbers).map(show).collect::<Vec<_>>().join(separator);
            if *in_brackets { format!("[{text}]\n") } else { text + "\n" }
        };
        let odd = "1 nan\n1 inf\n1-2\n1 - 2\n1 2,3\n1,2,\n0 1 2\n0.0000 1.0000 0.5000\n0.5 1 0.5 1 -0.5 0.25\n1 1e-400\n1 0e999999999\n[1 2\n1.0000e2 0.0001e6\n1.0000e+0000, -9.9999e-0001\n";
        let (input, folder) = (lines.iter().map(line).collect::<String>() + odd, tempdir().unwrap());
        let run = |more: &[&str]| run_binary("stabcert", folder.path(), &[&["batch", "--region", region], &flags[..], more].concat(), input.as_bytes()).stdout;
        let (quick, general) = (run(&[]), run(&["--cert", "c.jsonl"]));
        prop_assert_eq!(quick.lines().count(), general.lines().count());
        for (quick, general) in quick.lines().zip(general.lines()) {
            prop_assert_eq!(quick, general);
        }
    }
}
