//! Shifted half-planes, discs, sectors, parabolas and intersections, on planted roots.

use std::cmp::Ordering;

use proptest::prelude::*;
use stabcert::{Format, Region, Verdict};

use crate::support::{METHODS, all_positive, certified, json, member, seeded, within};

/// A region, and the place of x + iy relative to it.
type Planted = (&'static str, fn(i64, i64) -> Ordering);

const REGIONS: [Planted; 9] = [
    ("halfplane:-2", |x, _| x.cmp(&-2)),
    ("disc:-1,5", |x, y| ((x + 1).pow(2) + y * y).cmp(&25)),
    ("disc:1+2i,5", |x, y| ((x - 1).pow(2) + (y - 2).pow(2)).cmp(&25)),
    ("delta:0.2", |x, y| ((x + 5).pow(2) + y * y).cmp(&25)),
    ("damping:3/5", |x, y| (4 * x + 3 * y.abs()).cmp(&0)),
    ("damping:0.7", |x, y| (51 * x * x.abs() + 49 * y * y).cmp(&0)),
    ("parabola:1,1/4", |x, y| (4 * x + y * y).cmp(&4)),
    ("damping:3/5 and disc:0,5", |x, y| {
        (4 * x + 3 * y.abs()).cmp(&0).max((x * x + y * y).cmp(&25))
    }),
    ("outside and hurwitz and parabola:1,1/4", |x, y| {
        1.cmp(&(x * x + y * y)).max(x.cmp(&0)).max((4 * x + y * y).cmp(&4))
    }),
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn planted_roots_are_placed(
        (name, place) in prop::sample::select(REGIONS.to_vec()),
        mut roots in prop::collection::vec((-6..3i64, -4..5i64), 1..5),
        is_real in any::<bool>(),
        repeats in any::<bool>(),
    ) {
        if repeats {
            roots.push(roots[0]);
        }
        if is_real {
            roots.extend(roots.clone().into_iter().filter(|root| root.1 != 0).map(|(x, y)| (x, -y)));
        }
        let text: Vec<String> = roots.iter().map(|(x, y)| format!("(t-({x})-({y})*i)")).collect();
        let having = |order| roots.iter().filter(move |&&(x, y)| place(x, y) == order);
        let counts = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| having(order).count());
        let is_repeated = having(Ordering::Equal).any(|root| roots.iter().filter(|other| *other == root).count() > 1);
        let verdict = match counts {
            [_, 0, 0] => Verdict::Stable,
            [_, _, 0] if !is_repeated => Verdict::Marginal,
            _ => Verdict::Unstable,
        };
        prop_assert_eq!(certified(&text.join("*"), &within(name, "").variable("t")), (counts, verdict));
    }
}

#[test]
fn a_sector_with_an_irrational_slope_is_exact_on_its_boundary() {
    let sector = within("damping:0.7", "");
    assert_eq!(
        certified("(s^2+1.4*3*s+9)*(s^2-1.4*s+1)*(s+1)", &sector),
        ([1, 2, 2], Verdict::Unstable)
    );
    // Its roots lie on the rays at the distances 2 ± √2.
    assert_eq!(certified("s^4+5.6s^3+15.92s^2+11.2s+4", &sector).0, [0, 4, 0]);
    assert_eq!(certified("s^2+(1.4+1e-60)*s+1", &sector).1, Verdict::Stable);
    assert_eq!(certified("s^2+(1.4-1e-60)*s+1", &sector).1, Verdict::Unstable);
}

#[test]
fn a_root_at_infinity_is_outside_every_new_region() {
    for (name, _) in REGIONS {
        assert_eq!(certified("a*x^2+x+3", &within(name, "a=0")).0, [1, 0, 1], "{name}");
    }
}

#[test]
fn every_method_counts_in_a_half_plane_a_disc_and_a_parabola() {
    for (name, counts) in
        [("halfplane:-2", [1, 1, 2]), ("disc:-3,1", [1, 1, 2]), ("parabola:0,1", [2, 2, 0])]
    {
        for method in METHODS {
            assert_eq!(
                certified("(s+2)*(s+3)*(s^2+2s+2)", &within(name, "").method(method)).0,
                counts,
                "{name} {method}"
            );
        }
    }
}

#[test]
fn jordan_blocks_decide_on_a_shifted_boundary() {
    let verdict =
        |rows: &str, name: &str| certified(rows, &within(name, "").format(Format::Matrix)).1;
    for name in ["halfplane:-1", "disc:-3,2"] {
        assert_eq!(verdict("[-1 0 0 0; 0 -1 0 0; 0 0 -2 1; 0 0 0 -2]", name), Verdict::Marginal);
        assert_eq!(verdict("[-1 1 0 0; 0 -1 0 0; 0 0 -2 1; 0 0 0 -2]", name), Verdict::Unstable);
    }
    assert_eq!(verdict("[0 0 0; 0 0 0; 0 0 -1]", "damping:0.5"), Verdict::Marginal);
}

#[test]
fn ranges_and_conditions_agree_with_check() {
    for text in ["(x+3)^3+K*(x-1)", "(x^2+6x+25)*(K*x+9)", "x^2+(6+K*i)*x+10"] {
        for (name, _) in REGIONS {
            let options = within(name, "");
            let (range, conditions) =
                (stabcert::range(text, &options).unwrap(), stabcert::conditions(text, &options));
            range.certificate().unwrap();
            let conditions = conditions
                .ok()
                .filter(|_| !name.contains("and") && !text.contains('i'))
                .map(|conditions| {
                    conditions.certificate().unwrap();
                    serde_json::from_value::<Vec<String>>(
                        json(&conditions.to_json())["conditions"].clone(),
                    )
                    .unwrap()
                });
            for k in (-12..13).map(|quarters| f64::from(quarters) / 4.0) {
                let holds = |interval: &stabcert::Interval| {
                    interval.from.as_ref().is_none_or(|end| end.bounds()[1] < k)
                        && interval.to.as_ref().is_none_or(|end| k < end.bounds()[0])
                };
                let binding = [format!("K={k}")];
                let is_stable = member(text, &options, &binding).unwrap().stable() == Some(true);
                assert_eq!(
                    range.intervals().iter().any(holds),
                    is_stable,
                    "{text} in {name} at {k}"
                );
                conditions.iter().for_each(|list| {
                    assert_eq!(all_positive(list, &binding), is_stable, "{text} in {name} at {k}")
                });
            }
        }
    }
}

#[test]
fn names_parse_to_the_plainest_region_or_say_what_is_wrong() {
    for (name, region) in [
        ("halfplane:0", Region::Hurwitz),
        ("damping:0", Region::Hurwitz),
        ("DISC: 0, 1", Region::Schur),
        ("schur and schur", Region::Schur),
    ] {
        assert_eq!(name.parse::<Region>().unwrap(), region);
    }
    let many = (1..10).map(|k| format!("halfplane:{k}")).collect::<Vec<_>>().join(" and ");
    for (name, cause) in [
        ("damping:1", "below 1"),
        ("disc:0,0", "positive"),
        ("disc:1", "one of"),
        ("delta:-1", "positive"),
        ("parabola:0,-1", "not negative"),
        ("halfplane:i", "real"),
        ("halfplane:", "missing"),
        ("halfplane:a", "expected a number"),
        ("halfplane:hull(1)+1/0", "division by zero"),
        (&many, "limit"),
    ] {
        assert!(name.parse::<Region>().unwrap_err().to_string().contains(cause), "{name}");
    }
}

#[test]
fn what_takes_only_the_usual_regions_says_so() {
    let sector = within("damping:0.5", "");
    let errors = [
        stabcert::check("s+1", &sector.clone().margin(true)).unwrap_err(),
        stabcert::check("s+1", &sector.clone().table(true)).unwrap_err(),
        stabcert::check("z1*z2+0.5", &sector).unwrap_err(),
        stabcert::quantize("s+0.5", &sector).unwrap_err(),
        stabcert::range("s+K", &sector.allow_marginal(true)).unwrap_err(),
    ];
    errors.iter().for_each(|error| assert!(error.to_string().contains("damping"), "{error}"));
}
