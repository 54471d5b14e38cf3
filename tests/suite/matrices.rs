//! State matrices with planted Jordan blocks, and with parameters.

use proptest::prelude::*;
use serde_json::json;
use stabcert::{ErrorKind, Format, Options, Region, Verdict};

use crate::support::{all_positive, certified, json, seeded};

fn matrix(region: Region) -> Options {
    Options::new().format(Format::Matrix).region(region)
}

/// Blocks times 5, each with whether it is inside, on the boundary or outside.
fn blocks(region: &Region) -> Vec<(Vec<Vec<i64>>, usize)> {
    let scalar = |value: i64, place: usize| (vec![vec![value]], place);
    match region {
        Region::Hurwitz => vec![
            scalar(-2, 0),
            scalar(0, 1),
            scalar(1, 2),
            (vec![vec![0, 7], vec![-7, 0]], 1),
            scalar(0, 1),
        ],
        Region::Schur => vec![
            scalar(0, 0),
            scalar(5, 1),
            scalar(6, 2),
            (vec![vec![3, 4], vec![-4, 3]], 1),
            scalar(-5, 1),
        ],
        _ => vec![
            scalar(9, 0),
            scalar(5, 1),
            scalar(0, 2),
            (vec![vec![3, 4], vec![-4, 3]], 1),
            scalar(-5, 1),
        ],
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn planted_blocks_give_the_counts_and_the_verdict(
        region in prop::sample::select(vec![Region::Schur, Region::Hurwitz, Region::Outside]),
        chosen in prop::collection::vec((prop::sample::select(vec![0, 1, 1, 3, 3, 3, 4, 4, 2]), prop::bool::weighted(0.2)), 1..5),
        shears in prop::collection::vec((0..16usize, 0..16usize, -2..3i64), 0..12),
    ) {
        let (mut a, mut counts, mut is_defective) = (vec![vec![0i64; 16]; 16], [0; 3], false);
        for (index, is_chained) in chosen {
            let (block, place) = blocks(&region).swap_remove(index);
            let size = block.len();
            for copy in 0..=usize::from(is_chained) {
                let start: usize = counts.iter().sum();
                for i in 0..size {
                    a[start + i][start..start + size].copy_from_slice(&block[i]);
                    a[start + i - copy * size][start + i] += copy as i64;
                }
                counts[place] += size;
            }
            is_defective |= is_chained && place == 1;
        }
        let n: usize = counts.iter().sum();
        for (i, j, factor) in shears.into_iter().map(|(i, j, factor)| (i % n, j % n, factor)).filter(|(i, j, _)| i != j) {
            (0..n).for_each(|k| a[i][k] += factor * a[j][k]);
            (0..n).for_each(|k| a[k][j] -= factor * a[k][i]);
        }
        let row = |row: &Vec<i64>| row[..n].iter().map(|entry| format!("{entry}/5")).collect::<Vec<_>>().join(", ");
        let text = format!("[{}]", a[..n].iter().map(row).collect::<Vec<_>>().join("; "));
        let verdict = match counts {
            _ if is_defective || counts[2] > 0 => Verdict::Unstable,
            [_, 0, _] => Verdict::Stable,
            _ => Verdict::Marginal,
        };
        prop_assert_eq!(certified(&text, &matrix(region)), (counts, verdict), "{}", text);
    }
}

#[test]
fn complex_entries_and_given_values() {
    assert_eq!(
        certified("[i 0 1; 0 i 0.5; 0 0 0.25]", &matrix(Region::Schur)),
        ([1, 2, 0], Verdict::Marginal)
    );
    assert_eq!(
        certified("[i 1e-300; 0 i]", &matrix(Region::Hurwitz)),
        ([0, 2, 0], Verdict::Unstable)
    );
    assert_eq!(
        certified("[0 1; -k/m -1/m]", &matrix(Region::Hurwitz).bind("k=-1").bind("m=-2")).0,
        [0, 0, 2]
    );
    for (text, options) in [
        ("[1 2 3; 4 5 6]", matrix(Region::Schur)),
        ("[1/m]", matrix(Region::Schur).bind("m=0")),
        ("[1]", matrix(Region::Schur).zeros(true)),
    ] {
        assert_eq!(stabcert::check(text, &options).unwrap_err().kind(), ErrorKind::Input, "{text}");
    }
}

#[test]
fn conditions_agree_with_check_on_the_members() {
    for region in [Region::Hurwitz, Region::Schur] {
        let (text, options) = ("[0 1 0; -k/m -0.5/m 1; 0.1 0 -1/(k+5)]", matrix(region));
        let answer = stabcert::conditions(text, &options).unwrap();
        assert!(answer.certificate().unwrap().contains("\"kind\":\"matrix\""));
        let conditions: Vec<String> =
            serde_json::from_value(json(&answer.to_json())["conditions"].clone()).unwrap();
        for (k, m) in (-3..4).flat_map(|k| [-4, -1, 1, 4].map(|m| (k, m))) {
            let bindings = [format!("k={k}"), format!("m={m}")];
            let member =
                stabcert::check(text, &bindings.iter().fold(options.clone(), Options::bind))
                    .unwrap();
            assert_eq!(member.stable(), Some(all_positive(&conditions, &bindings)), "{bindings:?}");
        }
    }
}

#[test]
fn a_range_follows_the_jordan_blocks_or_says_that_it_cannot() {
    let marginal = matrix(Region::Hurwitz).allow_marginal(true);
    let closed_ends = |text| {
        let range = stabcert::range(text, &marginal).unwrap();
        range.certificate().unwrap();
        [range.intervals()[0].from_closed, range.intervals()[0].to_closed]
    };
    assert_eq!(closed_ends("[K 0; 0 K]"), [false, true]);
    assert_eq!(closed_ends("[K 1; 0 K]"), [false, false]);
    for text in ["[0 0 0; 0 0 0; 0 0 K]", "[K^2-2 0; 0 K^2-2]"] {
        assert_eq!(
            stabcert::range(text, &marginal).unwrap_err().kind(),
            ErrorKind::Undecided,
            "{text}"
        );
    }
    let range = stabcert::range("[0 K-1 0; 0 0 0; 0 0 -K]", &matrix(Region::Hurwitz)).unwrap();
    range.certificate().unwrap();
    assert_eq!(json(&range.to_json())["cells"][1]["verdict"], json!("not-stable"));
}
