//! Certificates for cascades, matrices, discs and fraction lengths, each with one hypothesis broken.

use serde_json::{Value, json};
use stabcert::{Format, Options, Region};

use crate::forgeries::assert_rejected;
use crate::mutations::mutants;
use crate::support::{certificate, json};

/// `null` removes a field.
#[track_caller]
fn forge(valid: &Value, changes: &[(&str, Value)], reason: &str) {
    let mut forged = valid.clone();
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match (forged.pointer_mut(parent).unwrap(), value) {
            (Value::Object(fields), Value::Null) => drop(fields.remove(key).unwrap()),
            (Value::Array(items), _) => items[key.parse::<usize>().unwrap()] = value.clone(),
            (parent, _) => parent[key] = value.clone(),
        }
    }
    assert_rejected(&forged.to_string(), reason);
}

fn matrix(text: &str) -> Value {
    certificate(text, &Options::new().format(Format::Matrix).region(Region::Hurwitz))
}

fn quantized(text: &str, options: Options) -> Value {
    json(&stabcert::quantize(text, &options).unwrap().certificate().unwrap())
}

#[test]
fn cascades() {
    let valid =
        certificate("[1 0 0 1 -1 0; 1 0 0 1 -1.5 0.5]", &Options::new().format(Format::Sos));
    let marginal = ("/claim/verdict", json!("marginal"));
    forge(&valid, std::slice::from_ref(&marginal), "gives unstable");
    forge(&valid, &[marginal, ("/proof/shared", Value::Null)], "`shared` is needed");
    forge(&valid, &[("/proof/shared", json!([]))], "left to count");
    forge(
        &valid,
        &[("/claim/sections", json!([valid["claim"]["sections"][0]]))],
        "one count for each",
    );
    forge(&valid, &[("/claim/sections/0/verdict", json!("stable"))], "section 1");
    forge(&valid, &[("/claim/roots/inside", json!(2))], "the proof counts");
    forge(&valid, &[("/problem/sections", json!([]))], "no section");
    forge(&valid, &[("/problem/sections/0", json!(["0", "0"]))], "is zero");
}

#[test]
fn characteristic_polynomials() {
    let valid = matrix("[0 1; -2 -3]");
    let with = |polynomial: Value, reason| {
        forge(&valid, &[("/proof/spectrum/characteristic", polynomial)], reason)
    };
    with(json!(["1", "3", "3"]), "is wrong");
    with(json!(["2", "6", "4"]), "is wrong");
    with(json!(["1", "3"]), "wrong degree");
    // These agree modulo the first prime, 1073741789, and modulo an ideal over it.
    with(json!(["1", "3", "1073741791"]), "is wrong");
    let (x, y) = (1..32768i64)
        .map(|x| (x, (1073741789 - x * x).isqrt()))
        .find(|(x, y)| x * x + y * y == 1073741789)
        .unwrap();
    for y in [y, -y] {
        with(json!(["1", "3", [(2 + x).to_string(), y.to_string()]]), "is wrong");
    }
    forge(&valid, &[("/problem/rows/0", json!(["0"]))], "not square");
    forge(&valid, &[("/problem/rows", json!([]))], "not square");
    let mut one = certificate("z", &Options::new());
    one["problem"]["system"] = json!({"kind": "matrix", "rows": [["0"]]});
    assert_rejected(&one.to_string(), "only a family");
}

#[test]
fn jordan_blocks() {
    let (defective, semisimple) = (matrix("[0 1; 0 0]"), matrix("[0 0; 0 0]"));
    let (jordan, blocks) = ("/proof/spectrum/jordan", "/proof/spectrum/jordan/blocks");
    let as_marginal = |vectors: Value, reason| {
        forge(
            &defective,
            &[
                ("/claim/verdict", json!("marginal")),
                (blocks, json!({"rule": "semisimple", "vectors": vectors})),
            ],
            reason,
        );
    };
    as_marginal(json!([["1", "0"]]), "too few");
    as_marginal(json!([["1", "0"], ["2", "0"]]), "echelon");
    as_marginal(json!([["0", "0"], ["1", "0"]]), "echelon");
    as_marginal(json!([["1", "0"], ["0", "1"]]), "not in the kernel");
    as_marginal(json!([["1"], ["0", "1"]]), "wrong length");
    let mut squared = semisimple.pointer(jordan).unwrap().clone();
    (squared["factor"], squared["stages"]) =
        (json!(["1", "0", "0"]), semisimple["proof"]["spectrum"]["stages"].clone());
    forge(&defective, &[("/claim/verdict", json!("marginal")), (jordan, squared)], "not simple");
    let unstable = ("/claim/verdict", json!("unstable"));
    forge(&semisimple, &[unstable.clone(), (jordan, Value::Null)], "`jordan` is needed");
    forge(
        &semisimple,
        &[unstable, (blocks, json!({"rule": "defective", "vector": ["1", "1"]}))],
        "no Jordan block",
    );
    forge(&semisimple, &[("/proof/spectrum/jordan/factor", json!(["1"]))], "impossible degree");
    // The block of -1 is inside, and so harmless.
    let (inner_block, inside) =
        (matrix("[0 0 0 0; 0 0 0 0; 0 0 -1 1; 0 0 0 -1]"), certificate("s+1", &Options::new()));
    let chain = json!({"factor": ["1", "1"], "stages": inside["proof"]["stages"], "blocks": {"rule": "defective", "vector": ["0", "0", "0", "1"]}});
    forge(
        &inner_block,
        &[("/claim/verdict", json!("unstable")), (jordan, chain)],
        "on the boundary",
    );
    forge(
        &matrix("[0 0; 0 1]"),
        &[(jordan, semisimple.pointer(jordan).unwrap().clone())],
        "`jordan` is needed",
    );
}

#[test]
fn families_of_matrices() {
    let options = Options::new().format(Format::Matrix).region(Region::Hurwitz);
    let range = |text, options: &Options| {
        json(&stabcert::range(text, options).unwrap().certificate().unwrap())
    };
    forge(
        &range("[-1/K]", &options),
        &[("/problem/family/nonzero", json!([]))],
        "denominator may be zero",
    );
    let repeated = range("[0 0 0; 0 0 0; 0 0 K]", &options);
    forge(&repeated, &[("/claim/cells/0/verdict", json!("unstable"))], "gives not-stable");
    forge(
        &repeated,
        &[
            ("/problem/allow_marginal", json!(true)),
            ("/proof/points", json!([{"rule": "crossing"}])),
        ],
        "may hold marginal",
    );

    let valid = range("[K 0; 0 K]", &options.allow_marginal(true));
    let of_polynomial = range("(s-K)^2", &Options::new().allow_marginal(true));
    forge(&of_polynomial, &[("/problem", valid["problem"].clone())], "may be a marginal matrix");
    forge(
        &valid,
        &[("/problem", of_polynomial["problem"].clone())],
        "no rational point of a family of matrices",
    );
    forge(&valid, &[("/problem/family/system/rows/0/1", json!([["1", [0]]]))], "not in the kernel");
}

#[test]
fn discs() {
    let valid = certificate("(z^2-2)*(2z-1)^2", &Options::new().roots(true));
    let (first, second, extent) =
        ("/claim/location/discs/0", "/claim/location/discs/1", "/claim/location/extent");
    let with = |pointer: &str, value: Value, reason| forge(&valid, &[(pointer, value)], reason);
    with(&format!("{first}/radius"), json!("0"), "not shown to hold");
    with(&format!("{first}/radius"), json!("-1"), "negative");
    with(&format!("{first}/radius"), json!("3"), "meet");
    with(&format!("{first}/centre"), json!("0"), "not shown to hold");
    with(&format!("{first}/multiplicity"), json!(2), "another multiplicity");
    with(second, valid.pointer(first).unwrap().clone(), "meet");
    let all = valid["claim"]["location"]["discs"].as_array().unwrap();
    with("/claim/location/discs", json!(all[..2]), "too few");
    with("/claim/location/discs", json!([&all[..], &all[..1]].concat()), "too many");
    with("/proof/inclusion/factors/0/0/bits", json!(0), "not shown to hold");
    with("/proof/inclusion/factors/0/1/multiplicity", json!(0), "another degree");
    with("/proof/inclusion/factors", json!([]), "one list of factors");
    with("/proof/inclusion", Value::Null, "come together");
    forge(
        &valid,
        &[
            ("/proof/inclusion/factors/0/1/coefficients", json!(["4", "-1"])),
            ("/claim/location/discs/2/centre", json!("1/4")),
        ],
        "another product",
    );
    for ends in [["3/2", "2"], ["1", "7/5"], ["-3", "-2"]] {
        with(extent, json!(ends), "does not follow");
    }
    with(extent, Value::Null, "exactly when it is finite");
    let margin = |region| Options::new().margin(true).region(region);
    forge(
        &certificate("z^2+z+1", &margin(Region::Schur)),
        &[(extent, json!(["0", "1/2"]))],
        "that of the boundary",
    );
    forge(
        &certificate("(z-2)*(z-3)", &margin(Region::Outside)),
        &[(extent, json!(["3", "3"]))],
        "does not follow",
    );
    forge(
        &certificate("(s+2)*(s+3)", &margin(Region::Hurwitz)),
        &[(extent, json!(["-3", "-3"]))],
        "does not follow",
    );
    forge(
        &certificate("a*s^2+s+1", &margin(Region::Hurwitz).bind("a=0")),
        &[(extent, json!(["-1", "-1"]))],
        "exactly when it is finite",
    );
}

#[test]
fn fraction_lengths() {
    // Length 2 is stable, and 3 to 6 are not.
    let valid = quantized("z^2-1.62z+0.63", Options::new().bits(2..=2));
    let (words, lengths) = (
        &valid["proof"]["sections"][0],
        valid["proof"]["sections"][0]["lengths"].as_array().unwrap(),
    );
    let safe_from = |bits: Value| {
        [("/claim/whole/safe_from", bits.clone()), ("/claim/sections/0/safe_from", bits)]
    };
    forge(&valid, &safe_from(json!(2)), "other lengths");
    forge(&valid, &safe_from(json!(8)), "other lengths");
    forge(
        &valid,
        &[&safe_from(json!(2))[..], &[("/proof/sections/0/lengths", json!(lengths[..2]))]].concat(),
        "fails somewhere",
    );
    forge(
        &valid,
        &[&safe_from(Value::Null)[..], &[("/proof/sections/0/tail", Value::Null)]].concat(),
        "`tail` is needed",
    );
    forge(&valid, &[("/proof/sections/0/lengths", json!(lengths[..1]))], "not every length");
    forge(&valid, &[("/proof/sections/0/tail", json!([]))], "left to count");
    forge(&valid, &[("/claim/whole/safe_from", json!(2))], "do not follow");
    forge(&valid, &[("/problem/bits", json!([2, 3]))], "other lengths");
    forge(&valid, &[("/problem/bits", json!([3, 2]))], "is empty");
    forge(&valid, &[("/proof/direct_form", words.clone())], "lacks its claim");
    forge(&valid, &[("/claim/sections", json!([]))], "each section");

    // Here the excess is positive at z = 1, and the stages truly count its roots on the circle.
    let short = quantized("z^2+0.9", Options::new().bits(1..=1));
    let excess = certificate("(40z^2+36)*(36z^2+40)-100z^2", &Options::new());
    assert_eq!(excess["claim"]["roots"]["boundary"], 4);
    let one_length = json!([short["proof"]["sections"][0]["lengths"][0]]);
    forge(
        &short,
        &[
            ("/proof/sections/0/lengths", one_length),
            ("/proof/sections/0/tail", excess["proof"]["stages"].clone()),
        ],
        "fails somewhere",
    );

    // At length 1 the bound on the leading coefficient 1/4 is 1/2.
    let small_lead = quantized("0.25s+1", Options::new().bits(0..=0));
    let only_zero = json!([small_lead["proof"]["sections"][0]["lengths"][0]]);
    let excess = certificate("12s^2+64", &Options::new());
    forge(
        &small_lead,
        &[
            ("/proof/sections/0/lengths", only_zero),
            ("/proof/sections/0/tail", excess["proof"]["stages"].clone()),
        ],
        "fails somewhere",
    );
}

#[test]
fn no_other_count_or_length_is_accepted() {
    let sos = || Options::new().format(Format::Sos);
    let all = [
        certificate("[1 0 0 1 -1 0; 1 0 0 1 0 1]", &sos()),
        matrix("[0 1 0; 0 0 0; 0 0 -1]"),
        matrix("[0 0 1; 0 0 2; 0 0 -1]"),
        quantized("[1 0 0 1 -1.62 0.63; 1 0 0 1 0.1 0.98]", sos().bits(2..=5)),
        quantized("s^2+0.05s+0.3", Options::new().bits(0..=6)),
    ];
    for mut certificate in all {
        for changed in mutants(&certificate["claim"].clone()) {
            certificate["claim"] = changed;
            assert!(stabcert::verify(certificate.to_string()).is_err(), "{}", certificate["claim"]);
        }
    }
}
