//! What each tool's output means, and which outputs are refused.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use stabcert::{Error, ErrorKind, Format, Input, Options, Order, Region};

use crate::support::{json, seeded};

const QUADRATIC: &str = "z^2 - 1/2*z + 1/4";

fn schur() -> Options {
    Options::new().region(Region::Schur)
}

fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/files")
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(samples().join(name)).unwrap()
}

fn answer(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Value, Error> {
    stabcert::check(Input::from_bytes(bytes.as_ref()), options)
        .map(|answer| json(&answer.to_json()))
}

#[track_caller]
fn reads(bytes: impl AsRef<[u8]>, options: &Options, polynomial: &str) -> Value {
    let text = String::from_utf8_lossy(bytes.as_ref());
    let answer =
        answer(&bytes, options).unwrap_or_else(|error| panic!("{text}\n{}", error.report()));
    assert_eq!(answer["polynomial"], polynomial, "{text}");
    answer
}

#[track_caller]
fn all_read(notation: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(reads(text, &schur(), QUADRATIC)["input"]["notation"], notation, "{text}");
    }
}

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, options: &Options, words: &str) {
    let text = String::from_utf8_lossy(bytes.as_ref());
    let error = answer(&bytes, options).expect_err(&text);
    assert!(
        error.kind() != ErrorKind::Internal && error.report().contains(words),
        "{text}\n{}",
        error.report()
    );
}

#[test]
fn python() {
    all_read(
        "numpy",
        &[
            "[ 1.   -0.5   0.25]",
            "array([ 1.  , -0.5 ,\n        0.25], dtype=float32)",
            "[np.float64(1.0), np.float64(-0.5), np.float64(0.25)]",
            "[Fraction(1, 1), Fraction(-1, 2), Decimal('0.25')]",
            "(array([0.5]), array([ 1.  , -0.5 ,  0.25]))",
            "{'b': array([0.5]), 'a': array([ 1.  , -0.5 ,  0.25])}",
            "poly1d([ 1.  , -0.5 ,  0.25])",
            "Polynomial([ 0.25, -0.5 ,  1.  ], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')",
            "import numpy as np\nfrom scipy.signal import *\na = np.array([1, -0.5,\n 0.25])  # poles\nprint(a)",
            ">>> a\narray([ 1.  , -0.5 ,  0.25])\n>>> ",
            "Out[3]: array([ 1.  , -0.5 ,  0.25])",
        ],
    );
    all_read(
        "plain",
        &[
            "[0.5   0.25  0.125] [ 1.   -0.5   0.25]",
            "(1.0, -0.5, 0.25)",
            "['0x1.0p+0', '-0x1.0p-1', '0x1.0p-2']",
            "0x1p0 -0x0.8p0 0x1p-2",
        ],
    );
    all_read("raised-exponents", &["   2\n1 z - 0.5 z + 0.25", " 2\nz  - 0.5⋅z + 0.25"]);
    all_read(
        "system-call",
        &[
            "TransferFunction(\narray([1]),\narray([ 1.  , -0.5 ,  0.25]),\ndt=0.1,\nname='G', outputs=1, inputs=['u'])",
            "TransferFunctionDiscrete(\narray([1.]),\narray([ 1. , -0.5, 0.25]),\ndt: True\n)",
            "StateSpace(\narray([[0., 1.],\n [-0.25, 0.5]]),\narray([[0.], [1.]]),\narray([[1., 0.]]),\narray([[0.]]),\ndt=1)",
            "<StateSpace>: sys[2]\nInputs (1): ['u[0]']\ndt = 0.1\n\nA = [[ 0. 1. ]\n [-0.25 0.5 ]]\n\nB = [[0.]\n [1.]]\n\nC = [[1. 0.]]",
            "num = 1; den = [1 -.5 .25]; G = tf(num, den, 0.1)",
        ],
    );
    for text in
        ["[ 1. +0.j     0.5+0.25j  -0. -0.125j]", "array([ 1. +0.j   ,  0.5+0.25j , -0. -0.125j])"]
    {
        reads(text, &schur(), "z^2 + (1/2+1/4*i)*z - 1/8*i");
    }
    let wrapped = "[ 1.00000001  2.00000001  3.00000001  4.00000001  5.00000001  6.00000001\n  7.00000001  8.00000001  9.00000001 10.00000001 11.00000001 12.00000001]";
    assert!(answer(wrapped, &schur()).unwrap()["polynomial"].as_str().unwrap().contains("z^11"));
    reads("   12       2\n1 z  - 0.5 z\n    \n + 2 z + 3", &schur(), "z^12 - 1/2*z^2 + 2*z + 3");
    reads("zpk([1], [-1, -2], 3)", &Options::new(), "s^2 + 3*s + 2");

    refused("[1.0 2.0 3.0 ... 7.0 8.0 9.0]", &schur(), "not printed");
    refused("[1.0 2.0 3.0 ...\n 7.0 8.0 9.0]", &schur(), "not printed");
    refused("array([1., 2., …, 9.])", &schur(), "not printed");
    refused("Polynomial([1., 2.], domain=[0., 1.], window=[-1., 1.])", &schur(), "convert");
    refused("Polynomial([1., 2.])", &schur().order(Order::Descending), "ascending");
    refused("poly1d([1, 2], r=True)", &schur(), "not understood");
    refused("[1 +2j 3 -4j]", &schur(), "commas");
    refused("(array([1., 2.]), array([1., 3.]))", &Options::new(), "--region");
}

#[test]
fn matlab_and_octave() {
    all_read(
        "matlab-console",
        &[
            ">> a\n\na =\n\n    1.0000   -0.5000    0.2500\n\n>> ",
            "a =\n\n  Columns 1 through 2\n\n    1.0000   -0.5000\n\n  Column 3\n\n    0.2500",
            " Columns 1 and 2:\n\n   1.0000  -0.5000\n\n Column 3:\n\n   0.2500",
            "b =\n  1\n\na =\n\n  1.0e-01 *\n\n 10.0000 -5.0000 2.5000",
            "a = 1×3 single row vector\n    1.0000   -0.5000    0.2500",
            "ans =\n\n    1.0000\n   -0.5000\n    0.2500\n",
            "3ff0000000000000 bfe0000000000000 3fd0000000000000",
            "a =\n  3f800000  bf000000  3e800000",
            "A =\n   x1  x2\n x1   0   1\n x2  -0.25  0.5\n\nB =\n   u1\n x1  0\n x2  1\n\nDiscrete-time state-space model.",
        ],
    );
    all_read(
        "source",
        &[
            "b = [0.5 0.25];\na = [1 ... the rest\n -0.5 0.25]; % den\nfreqz(b,a)",
            "a = [1; -0.5; 0.25]';",
            "r = 0.5; a = [1, -r, r^2];",
            "z = tf('z', 0.1); G = 1/(z^2 - 0.5*z + 0.25)",
            "b, a = [0.5], [1, -0.5, 0.25]",
            "p =\n \nz^2 - z/2 + 1/4",
        ],
    );
    all_read(
        "printed-fraction",
        &[
            "H =\n \n       z\n  -----------\n  z^2 - 0.5 z\n \n    + 0.25\n \nSample time: unspecified\nDiscrete-time transfer function.\nModel Properties",
            "Transfer function 'H' from input 'u1' to output ...\n\n      1\n y1:  ---------\n      1 - 0.5 z^-1 + 0.25 z^-2\n\nSampling time: 0.1 s\nDiscrete-time model.",
        ],
    );
    all_read(
        "octave-text",
        &[
            "# Created by Octave\n# name: t\n# type: sq_string\n# elements: 1\n# length: 2\nhi\n\n# name: a\n# type: complex matrix\n# rows: 1\n# columns: 3\n (1,0) (-0.5,0) (0.25,0)",
            "# name: a\n# type: float matrix\n# ndims: 2\n 1 3\n 1\n -0.5\n 0.25",
        ],
    );
    all_read(
        "fcf",
        &[
            "% Coefficient Format: Hexadecimal\nNumerator:\n3ff0000000000000\nDenominator:\n3ff0000000000000\nbfe0000000000000\n3fd0000000000000",
        ],
    );
    reads("a =\n 1.0000 +      0i   0.5000 - 0.2500i", &schur(), "z + (1/2-1/4*i)");
    reads("a =\n 4000000000000000 4008000000000000", &schur(), "2*z + 3");
    reads("   1\nz^(-2) * -----\n z - 0.5", &schur(), "z^3 - 1/2*z^2");
    // Without a bar there is no pole, whatever the zeros are.
    reads("G =\n\n  s - 2\n\nContinuous-time transfer function.", &Options::new(), "1");

    reads(
        "H =\n \n    1\n  -----\n  s + 1\n \nContinuous-time transfer function.",
        &Options::new(),
        "s + 1",
    );
    reads("A = [2]; B = [1]; C = [1]; D = [0];", &schur(), "z - 2");
    reads("a = 1×2 single row vector\n 40000000 40400000", &schur(), "2*z + 3");
    reads("a = 1×2\n10³ ×\n 0.0020 0.0030", &schur(), "2*z + 3");

    refused("A = [-1 0; 0 -2]; B = [1; 1]; C = [1 1]; E = [1 0; 0 -1];", &schur(), "descriptor");
    refused(">> roots(a)\n\nans =\n\n 1.5000\n 0.3000", &schur(), "prints roots");
    refused(">>> fit.arparams\narray([1.5, 0.3])", &schur(), "--format ar");
    refused("a =\n 1.0000 0.5000\n>> a(2) = -3;", &schur(), "changes a value");
    refused("% Denominator Length : 3\nNumerator:\n1\nDenominator:\n1\n0.5", &schur(), "has 2");
    refused("a =\n 1.0e+06 *\n 0.0000 0.0003 1.9531", &schur(), "mat2str");
    refused("0.0000 0.0003 1.9531", &schur(), "digits are lost");
    refused("a =\n Columns 1 through 2\n 1.0000 2.0000\n Column 4\n 3.0000", &schur(), "missing");
    refused(" Columns 8 through 9\n 1.0000 2.0000", &schur(), "missing");
    refused("a = 1×9\n 1.0000 2.0000", &schur(), "missing");
    refused("a = [1 2 3]\na(2) = 0.5", &schur(), "none is run");
    refused("a = [1 2];\na = [1 3];", &schur(), "second value");
    refused("[b, a] = butter(4, 0.1)", &schur(), "none is run");
    refused("p = [1 2];\nq = [1 3];", &schur(), "--select");
    refused("poles = [0.5 0.25]", &schur(), "roots and not coefficients");
    refused("k = [0.5 0.25]", &schur(), "--format reflection");
    refused(
        "From input 1 to output...\n 1: 1\n ---\n s\n 2\n ---\n s + 1",
        &schur(),
        "second transfer function",
    );
    refused("% Coefficient Format: Binary\nSOS Matrix:\n0101 0 0 1 0 0", &schur(), "Decimal");
    refused("# name: a\n# type: matrix\n# rows: 1\n# columns: 3\n 1 2", &schur(), "size");
    reads("p = [1 2];\nq = [1 3];", &schur().select("q"), "z + 3");
}

#[test]
fn algebra_systems_and_typeset_text() {
    all_read(
        "sympy",
        &["Eq(z**2, z/2 - Rational(1, 4))", "Poly([1, -0.5, 0.25], z)", "z**2 - z/2 + S(1)/4"],
    );
    all_read(
        "maple",
        &[
            "        2\n  p := z  - 0.5 z + 0.25",
            "p := z^2-.5*z+.25:",
            "p := z^2-.5*z+Float(25,-2);",
            "z^2-.5*z+.2\\\n5",
        ],
    );
    all_read("mathematica", &["2.5*^-1 - 0.5`20.*z + z^2", "p[z_] := 1/4 - z/2 + z^2"]);
    all_read("braces", &["In[1]:= CoefficientList[p, z]\n\nOut[1]//InputForm= {1/4, -1/2, 1}"]);
    all_read(
        "latex",
        &[
            "$z^{2} - \\frac{z}{2} + \\frac14$",
            "\\[ H(z)=\\dfrac{1}{1-0{,}5\\,z^{-1}+2.5\\cdot10^{-1}z^{-2}}. \\]",
            "\\begin{equation}\\label{e} A(z^{-1}) = 1 - \\frac{1}{2} z^{-1} + \\frac{1}{4}z^{-2} \\end{equation}",
            "\\left[z - \\frac{1}{4}\\right]^2 + \\frac{3}{16} = 0",
        ],
    );
    all_read(
        "plain",
        &[
            "z² − 0.5⋅z + 2.5×10⁻¹",
            "𝑧² − 0.5𝑧 + 0.25",
            "1 − 0.5z⁻¹ + 0.25z⁻²",
            "z^2 == z/2 - 1/4",
            "[1, −0.5, 0.25]",
        ],
    );
    reads(
        "Ks^{2} + \\omega_{n}^2 s + a_1",
        &Options::new().bind("K=2").bind("ωn=3").bind("a1=−1"),
        "2*s^2 + 9*s - 1",
    );
    reads("1 + 2/(s*(s+1)) = 0", &Options::new(), "s^2 + s + 2");
    reads("z**2 + I*z/2", &schur(), "z^2 + 1/2*i*z");
    reads("z**2 + I*z/2", &schur().bind("I=3"), "z^2 + 3/2*z");
    for text in [
        "\\left[\\begin{matrix}0 & 1\\\\-2 & -3\\end{matrix}\\right]",
        "{{0, 1}, {-2, -3}}",
        "Matrix([\n[0, 1],\n[-2, -3]])",
        "0,1;-2,-3",
    ] {
        reads(text, &schur().format(Format::Matrix), "z^2 + 3*z + 2");
    }

    refused("{0.25, -0.5, 1}", &schur(), "--order");
    refused("z^2 + I", &schur(), "the imaginary unit is i");
    refused("z^23 + \\frac{1}{2}", &schur(), "braces");
    refused("z^{2} + \\cdots + 1", &schur(), "not given");
    refused("z^{2} + \\sqrt{2}", &schur(), "`sqrt` is not supported");
    refused("z − 0·9", &schur(), "decimal point");
    refused("[1 1\u{202f}500 2]", &schur(), "groups");
}

#[test]
fn firmware() {
    let twice = format!("({QUADRATIC})*({QUADRATIC})");
    for text in [
        "#define N 2\nfloat32_t c[5*N] = {.5f,0,0,0.5f,-0.25f, 1,0,0,5e-1f,-.25F};\nstatic float32_t s[8] = {0};\narm_biquad_cascade_df2T_init_f32(&S, N, (float32_t*)&c[0], s);",
        "const q15_t c[] = {1,0,0,0,0x2000,0xF000, 1,0,0,0,8192,(q15_t)-4096};\narm_biquad_casd_df1_inst_q15 S = {2, s, c, 1};",
        "q31_t c[] = {1,0,0,268435456L,-134217728, 1,0,0,268435456,-134217728};\nconst int shift = 2;\narm_biquad_cas_df1_32x64_init_q31(&S, 2, c, s, shift);",
        "#define MWSPT_NSEC 3\nconst int DL[MWSPT_NSEC] = {3,1,3};\nconst int16_T DEN[MWSPT_NSEC][3] = {{16384,-8192,4096},{16384,0,0},{16384,-8192,4096}};",
    ] {
        reads(text, &Options::new(), &twice);
    }
    all_read(
        "c",
        &["#define N 3\nfloat b[N] = {.5f,0,0}; // zeros\nfloat a[N] = {1.0f, -5e-1f, 0.25F};"],
    );
    reads("1.0f, -0.5f, 0.25f", &schur(), QUADRATIC);
    reads("[1 0 0 0.5 -0.25]", &Options::new().format(Format::Cmsis), &format!("({QUADRATIC})"));
    reads("[1 0 0 -0.5 0.25]", &Options::new().format(Format::Biquads), &format!("({QUADRATIC})"));
    reads("[0.5 -0.25]", &Options::new().format(Format::Ar), QUADRATIC);
    reads("[-0.4 0.25]", &Options::new().format(Format::Reflection), QUADRATIC);
    let doubles = stabcert::check(&[0.5, -0.25], &Options::new().format(Format::Ar)).unwrap();
    assert_eq!(json(&doubles.to_json())["polynomial"], QUADRATIC);

    reads("const int16_t a[] = {0x4000, 0xE000, -0x1};", &schur(), "16384*z^2 - 8192*z - 1");
    reads(
        "#define A1 1.0f+0.5f\n#if 0\nfloat a[] = {9};\n#endif\nfloat a[] = {1, -A1};",
        &schur(),
        "z - 1/2",
    );
    reads("std::vector<double> a = {1, -0.5, 0.25};", &schur(), QUADRATIC);
    reads(
        "q15_t c[] = {1,0,0,0,8192,-4096};\narm_biquad_casd_df1_inst_q15 S = {.postShift = 1, .pCoeffs = c, .numStages = 1};",
        &Options::new(),
        &format!("({QUADRATIC})"),
    );
    for (text, words) in [
        ("float a[] = {1, 0.5};\narm_negate_f32(a + 1, a + 1, 1);", "uses `a` again"),
        ("const float a[2] = {-2.5f, 1.2f}; const float b[3] = {1, 2, 1};", "a0 = 1 is left out"),
        ("H(z) = 1/(1 - 1.5z-1)", "a power needs ^"),
    ] {
        assert!(answer(text, &schur()).unwrap()["warnings"].to_string().contains(words), "{text}");
    }
    refused("int16_t a[] = {16384, 57344};", &schur(), "does not fit");
    refused("double a[] = {1, (int)1.5};", &schur(), "cast");
    refused(
        "q15_t c[] = {1,0,0,0,1,1}; int shift = 1; shift++;\narm_biquad_cascade_df1_init_q15(&S, 1, c, s, shift);",
        &Options::new(),
        "--post-shift",
    );

    let q15 = || Options::new().format(Format::CmsisQ15);
    refused("[1 0 0 0 8192 -4096]", &q15(), "--post-shift");
    refused("[1 1 0 0 8192 -4096]", &q15().post_shift(1), "padding");
    refused("[1 0 0 0 32768 -4096]", &q15().post_shift(1), "16 bits");
    refused("[1 0 0 8192 -4096]", &q15().post_shift(1), "whole sections");
    refused("[1 0 0 8192 -4096]", &Options::new().format(Format::Cmsis), "fixed-point");
    refused(sample("cmsis_q15.c"), &Options::new().post_shift(0), "postShift 1");
    refused(sample("cmsis_q15.c"), &Options::new().format(Format::Sos), "cmsis-q15");
    refused(sample("cmsis_f32.c"), &schur(), "--format cmsis");
    refused(sample("filterdesigner_header.h"), &schur().zeros(true), "numerator");
    refused(
        "float c[10] = {1,0,0,.5,.2};",
        &Options::new().format(Format::Cmsis),
        "declared with 10",
    );
    refused(
        "float c[] = {1,0,0,.5,.2};\narm_biquad_cascade_df1_init_f32(&S, 2, c, s);",
        &Options::new(),
        "2 stages",
    );
    refused("double a[] = {1, 1/2};", &schur(), "another meaning");
    refused("int a[] = {64, 017};", &schur(), "octal");
    refused("double a[] = {1, 0.5};\na[1] *= 4;", &schur(), "changes the array");
}

#[test]
fn spreadsheets() {
    all_read(
        "csv",
        &[
            "\u{feff}Filter export\r\n\r\ncoefficient\r\n1\r\n\r\n-0.5\r\n0.25\r\n",
            ",b,a\n0,0.5,1.0\n1,,-0.5\n2,,0.25",
            "a,b,remark\n1,0.5,first tap\n-0.5,0.25,\n0.25,0.125,last",
            "       b     a\n0  0.500  1.00\n1  0.250 -0.50\n2  0.125  0.25",
            ",0\n0,1.0\n1,-0.5\n2,0.25",
            "0,1,2\n1.0,-0.5,0.25",
            "power,c\n0,0.25\n1,-0.5\n2,1",
            "# a b\n1 0.5\n-0.5 0.25\n0.25 0.125",
        ],
    );
    all_read(
        "csv-decimal-comma",
        &[
            "1\n-0,5\n0,25",
            "1;-0,5;0,25\r\n",
            "sep=;\n1;-0,5;0,25",
            "b\ta\n0,5\t1\n0\t-0,5\n0\t0,25",
            "1,\"-0,5\",\"0,25\"",
        ],
    );
    all_read(
        "plain",
        &[
            "\"1\",\"-0.5\",\"0.25\"",
            ",,\n,1,-0.5,0.25,\n,,",
            "b,0.5,,\na,1,-0.5,0.25",
            "0.5 0.25 0.125\r1 -0.5 0.25",
        ],
    );
    all_read(
        "json",
        &[
            r#"{"b": [0.5], "a": [1, -0.5, 0.25], "fs": 48000}"#,
            r#"{"filter": {"name": "50 % off", "den": ["1", "-1/2", 0.25]}}"#,
            r#"[{"b": 0.5, "a": 1}, {"a": -0.5, "b": 0}, {"b": 0, "a": 0.25}]"#,
            r#"{"b": {"0": 0.5}, "a": {"0": 1, "1": -0.5, "2": 0.25}}"#,
            r#"{"columns": ["a"], "index": [0, 1, 2], "data": [[1], [-0.5], [0.25]]}"#,
        ],
    );
    reads("a0,a1,a2,b0,b1,b2\n1,-0.5,0.25,1,2,1", &Options::new(), &format!("({QUADRATIC})"));
    reads("1,0\n2,5", &schur().format(Format::List), "z + 5/2");
    let text = "Größe\r\n1\r\n-0.5\r\n0.25";
    for mark in ["\u{feff}", ""] {
        let units = || mark.encode_utf16().chain(text.encode_utf16());
        reads(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &schur(), QUADRATIC);
        reads(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), &schur(), QUADRATIC);
    }
    reads(text.chars().map(|c| c as u8).collect::<Vec<_>>(), &schur(), QUADRATIC);

    for (text, words) in [
        ("1,0\n2,5\n3,5", "decimal commas"),
        ("1\n50%\n0.2", "not a number"),
        ("a1,a2\n-2.5,1.2", "leading 1"),
        ("1\n#N/A\n0.2", "holds an error"),
        ("a\nn/a\n1\n0.2", "not a number"),
        ("1\n-0.9\nabc\n0.2", "not a number"),
        ("1,(0.9),0.2", "parentheses"),
        ("1,,0.2", "missing"),
        ("1;1.234,5;3", "thousands"),
        ("b,a\n1,\n2,", "is empty"),
        ("b0,b1,b2,a1,a2\n1,2,1,0.5,0.25", "negated"),
        ("c0,c1,c2\n0.25,-0.5,1", "--order"),
        ("1 -0.9 0.2\n1 -2.5 1", "batch"),
        (r#"{"a": [1, 2], "a": [1, 3]}"#, "could be the system"),
    ] {
        refused(text, &schur(), words);
    }
}

#[test]
fn a_table_with_two_meanings_names_both() {
    for words in ["--format ba", "--format cmsis"] {
        refused(sample("pyfda_ba.csv"), &schur(), words);
    }
    let sections = |count| "0.5 0 0 1 -0.5 0.25\n".repeat(count);
    for words in ["--format sos", "--format matrix"] {
        refused(sections(6), &schur(), words);
    }
    refused("[[0.5, 0, 0, 1, -0.5, 0.25]]", &schur(), "--format sos");
    assert_eq!(answer(sections(3), &Options::new()).unwrap()["roots"]["inside"], 6);
}

#[test]
fn binary_files() {
    for name in [
        "list_f64.npy",
        "list_f32_big_endian.npy",
        "list_f16.npy",
        "list_complex.npy",
        "ba_fortran_order.npy",
        "ba_compressed.mat",
    ] {
        reads(sample(name), &schur(), QUADRATIC);
    }
    reads(sample("matrix_int16.npy"), &schur().format(Format::Matrix), "z^2 + 3*z + 2");
    reads(sample("state_space.mat"), &schur(), "z^2 + 3*z + 2");
    refused(sample("struct.mat"), &schur(), "not a full numeric");
    refused(b"PK\x03\x04", &schur(), "zip");
    refused(b"\x01\x02\x03\x04", &schur(), "neither text");
    for name in ["list_f64.npy", "ba_compressed.mat"] {
        let bytes = sample(name);
        refused(&bytes[..bytes.len() - 5], &schur(), "damaged");
    }
}

#[test]
fn deep_and_growing_inputs_meet_a_limit() {
    let doubling: String = (1..60).map(|k| format!("p{k} = p{0}*p{0};\n", k - 1)).collect();
    for text in [
        "[".repeat(500) + "1" + &"]".repeat(500),
        "\\frac{".repeat(500),
        format!("p0 = z;\n{doubling}"),
        "{\"a\":".repeat(100) + "1" + &"}".repeat(100),
    ] {
        assert_eq!(answer(&text, &schur()).unwrap_err().kind(), ErrorKind::Limit, "{text:.40}");
    }
}

proptest::proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_damaged_sample_gives_an_answer_or_an_error(
        file in proptest::arbitrary::any::<proptest::sample::Index>(),
        edits in proptest::collection::vec((proptest::arbitrary::any::<proptest::sample::Index>(), 0..6usize, proptest::sample::select(vec![
            "", "", "\n", ",", ";", " ", "[", "]", "{", "}", "(", ")", "=", "-", "*", "\"", "'", "\\", "é", "²", "%", "0", "a", ":", "\t",
        ])), 1..4),
        format in proptest::option::of(proptest::sample::select(vec![Format::Ba, Format::Sos, Format::Matrix, Format::Cmsis])),
    ) {
        let mut names: Vec<_> = fs::read_dir(samples()).unwrap().map(|entry| entry.unwrap().path()).collect();
        names.sort();
        let mut bytes = fs::read(file.get(&names)).unwrap();
        for (place, removed, inserted) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), inserted.bytes());
        }
        let options = schur().timeout(Some(std::time::Duration::from_secs(1)));
        if let Err(error) = answer(&bytes, &format.into_iter().fold(options, Options::format)) {
            assert!(error.kind() != ErrorKind::Internal && error.report().starts_with("error"));
        }
    }
}
