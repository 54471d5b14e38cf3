"""Each library's objects are read as exactly the values that they hold."""

import io
from decimal import Decimal
from fractions import Fraction

import control
import numpy as np
import pytest
import stabcert
import sympy
from scipy import signal
from sympy.physics.control import TransferFunction

ON_THE_CIRCLE = ["1", "-0.9", "-0.22", "0.12"]
s, z, k = sympy.symbols("s z k")


@pytest.mark.parametrize(
    ("kind", "verdict"),
    [
        (str, "marginal"),
        (Decimal, "marginal"),
        (Fraction, "marginal"),
        (sympy.Rational, "marginal"),
        (float, "unstable"),
        (np.float64, "unstable"),
        (sympy.Float, "unstable"),
    ],
)
def test_a_float_is_its_binary_value_and_a_decimal_is_exact(kind, verdict):
    assert stabcert.check([kind(c) for c in ON_THE_CIRCLE], region="schur").verdict == verdict


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64, np.longdouble])
def test_each_float_format_keeps_its_last_bit(dtype):
    below = np.nextafter(dtype(1), dtype(0))
    answer = stabcert.check(np.array([1, below], dtype), region="schur")
    assert answer.stable and answer.polynomial == f"z + {Fraction(*below.as_integer_ratio())}"


def test_integers_and_complex_numbers_lose_nothing():
    assert stabcert.check(np.array([2**62 + 1, 2**62]), region="schur").stable
    assert stabcert.check([10**5000 + 1, 10**5000], region="schur").stable
    assert stabcert.check(np.poly([-1 + 2j, 3j]), region="hurwitz").roots.to_dict() == {"inside": 1, "boundary": 1, "outside": 0}


def test_numpy_polynomials_keep_their_own_order():
    assert stabcert.check(np.poly1d([2, 1]), region="schur").stable
    assert not stabcert.check(np.polynomial.Polynomial([2, 1]), region="schur").stable


@pytest.mark.parametrize(
    "convert",
    [
        lambda own: own,
        lambda own: own.to_zpk(),
        lambda own: own.to_ss(),
        lambda own: control.tf(own.num, own.den),
        lambda own: control.ss(control.tf(own.num, own.den)),
    ],
)
def test_each_form_of_a_continuous_system_gives_the_same_answers(convert):
    system = convert(signal.lti([1, 12], [1, 6, 11, 6]))
    answer = stabcert.check(system)
    assert (answer.region, answer.roots.inside) == ("hurwitz", 3)
    assert stabcert.norm(system).hinf == pytest.approx(2)
    margins = stabcert.margins(system)
    assert margins.phase_margin_deg == pytest.approx(control.margin(control.tf([1, 12], [1, 6, 11, 6]))[1])
    assert stabcert.verify(margins.certificate, against=system) and stabcert.verify(answer.certificate, against=system)


@pytest.mark.parametrize(
    "system",
    [
        signal.dlti([1], [1, -1], dt=0.5),
        signal.dlti([], [1], 1, dt=0.5),
        control.tf([1], [1, -1], 0.5),
        control.ss([[1]], [[1]], [[1]], [[0]], 0.5),
    ],
)
def test_a_discrete_system_brings_its_period(system):
    assert stabcert.check(system).verdict == "marginal"
    (crossover,) = stabcert.margins(system).phase_crossovers
    assert (crossover.frequency, crossover.gain_margin.exact) == (pytest.approx(2 * np.pi), 2)


def test_states_become_the_transfer_function_that_sympy_finds():
    a, b, c = np.random.default_rng(1).integers(-8, 9, (3, 4, 4)) / 4
    exact = [sympy.Matrix(own).applyfunc(sympy.Rational) for own in (a, b[:, :1], c[:1])]
    twin = (exact[2] * (sympy.I * sympy.eye(4) - exact[0]).inv() * exact[1])[0] + 3
    assert stabcert.response(control.ss(a, b[:, :1], c[:1], 3), at=1).points[0].magnitude.max == pytest.approx(
        abs(complex(twin)), rel=1e-13
    )


def test_a_hidden_mode_and_a_jordan_block_are_seen():
    hidden = control.ss(np.diag([-1.0, 1.0]), [[1], [0]], [[1, 0]], 0)
    assert not stabcert.check(hidden) and stabcert.norm(hidden).hinf == np.inf
    assert [stabcert.check(signal.lti(a, np.eye(2), np.eye(2), np.eye(2))).verdict for a in (np.zeros((2, 2)), np.eye(2, k=1))] == [
        "marginal",
        "unstable",
    ]


@pytest.mark.parametrize("order", [1, 2, 4, 9])
def test_scipy_filters_in_each_output(order):
    for output in ("sos", "ba", "zpk"):
        answer = stabcert.check(signal.butter(order, 0.2, output=output), region="schur", format="zpk" if output == "zpk" else None)
        assert answer.stable and answer.roots.inside in (order, order + order % 2)
    assert len(stabcert.check(signal.butter(order, 0.2, output="sos")).sections) == (order + 1) // 2


def test_a_system_with_no_pole_is_not_tested_on_its_zeros():
    assert stabcert.check(signal.dlti([1, -2], [1, 0])).stable and stabcert.check(control.tf([1, -2], [1])).stable


def test_sympy_expressions():
    assert stabcert.range(s**3 + 3 * s**2 + 2 * s + k).intervals[0].to.exact == 6
    assert stabcert.check((s - 1) / (s + 1)).stable and stabcert.check((z - 2) / z).stable
    assert stabcert.check(sympy.Poly(k**2 + k + 1, k), region="hurwitz").stable
    assert stabcert.check(s + k * sympy.exp(-s), where={k: (0.5, 1)}).stable
    assert stabcert.check(s**1.5 + sympy.sqrt(s) + 1).stable
    assert not stabcert.check(sympy.Eq(1 + 9 / (s + 1) ** 3, 0)) and not stabcert.check(1 - 2 / z, zeros=True)
    assert stabcert.range(sympy.Matrix([[0, 1], [-k, -1]]), region="hurwitz").intervals[0].from_.exact == 0
    assert stabcert.norm(TransferFunction(3, s + 1, s)).hinf == 3 and stabcert.margins(1 + 1 / s).stable


def test_files_come_as_paths_or_bytes_and_a_string_is_never_one(tmp_path):
    path = tmp_path / "a.npy"
    np.save(path, [1, -0.5])
    assert stabcert.check(path, region="schur") and stabcert.check(io.BytesIO(path.read_bytes()).getvalue(), region="schur")
    with pytest.raises(stabcert.InputError):
        stabcert.check(str(path), region="schur")


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ([1, np.nan], "finite"),
        ([1, None], "NoneType"),
        ([True, False], "not a number"),
        (np.ma.array([1, 2], mask=[0, 1]), "not a number"),
        (np.ones((2, 2, 2)), "two dimensions"),
        ({1, 2}, "no system"),
        (3.5, "no system"),
        (np.polynomial.Chebyshev([1, 2]), "powers of the variable"),
        (control.tf([[[1], [1]]], [[[1, 1], [1, 2]]]), "several inputs"),
        (s + sympy.pi, "not supported"),
        (s + sympy.Symbol("j"), "may not be called"),
        (1 - 2 / z, "zeros or its poles"),
        ((1 - 2 / z) * (1 - 3 / z), "zeros or its poles"),
        (s + sympy.sqrt(2), "not rational"),
        (([1], [0.5, -0.9], 0.1), "may be"),
        (([1], np.polynomial.Polynomial([2, 1])), "Polynomial"),
        ([1, "2),(3"], "parenthesis"),
        (control.frd([1, 2], [1, 2]), "no system"),
        ("sos.csv", "pathlib"),
    ],
)
def test_what_has_no_one_meaning_is_refused(system, cause):
    with pytest.raises(stabcert.InputError, match=cause):
        stabcert.check(system, region="schur")


def test_an_unknown_time_domain_needs_a_region():
    with pytest.raises(stabcert.InputError, match="region"):
        stabcert.check(control.tf([1], [1, 0.5], None))


def test_the_tuples_of_cont2discrete_are_discrete_systems():
    for system in (([1], [1, 3, 2]), ([], [-1.0, -2.0], 1), signal.tf2ss([1], [1, 3, 2])):
        sampled = signal.cont2discrete(system, 0.1)
        assert stabcert.check(sampled).roots.inside == 2 and stabcert.norm(sampled).hinf == pytest.approx(0.5)
    assert not stabcert.check(signal.dlti([1], [1, 2], dt=0))
    assert stabcert.check(signal.ss2tf(*signal.tf2ss([1], [1, 1])), region="hurwitz")


def test_with_a_format_a_tuple_is_rows():
    sections = np.vstack([signal.butter(6, 0.2, output="sos"), [1, 0, 0, 1, -3, 1]])
    assert stabcert.check(tuple(sections), format="sos").roots.outside == 1
    assert stabcert.check(tuple(map(tuple, -np.eye(3))), format="matrix", region="hurwitz").roots.inside == 3
    with pytest.raises(stabcert.InputError, match="give format"):
        stabcert.check(tuple(sections))


def test_small_and_analog_systems():
    assert not stabcert.check(sympy.Matrix([[2]]), region="hurwitz") and not stabcert.check(np.array([[2.0]]), region="hurwitz")
    assert stabcert.check(control.ss([], [], [], [[2]], 0)) and not stabcert.check(control.ss(control.tf([1, -1], [1, 2])), zeros=True)
    assert stabcert.check(signal.butter(3, 10, analog=True, output="sos"), region="hurwitz").roots.inside == 3
    assert stabcert.check(bytearray(b"z-0.5")).polynomial == "z - 1/2" and stabcert.check((1 + 1 / s) / (s + 1)).verdict == "marginal"


def test_numbers_and_rounded_act_on_each_whole_number():
    assert stabcert.check([Decimal(c) for c in ON_THE_CIRCLE], region="schur", numbers="f64").verdict == "unstable"
    assert not stabcert.check([1, Decimal("-1.9944"), Decimal(".9945")], region="schur", rounded=True)
    sections = signal.butter(6, 0.001, output="sos")
    assert stabcert.check(sections, numbers="f32").polynomial == stabcert.check(sections.astype(np.float32)).polynomial
    for system, options in [([1, 0.5], {"rounded": True}), ([1, Fraction(1, 3)], {"numbers": "f32"})]:
        with pytest.raises(stabcert.InputError):
            stabcert.check(system, region="schur", **options)


def test_the_timeout_covers_the_conversion_of_states():
    with pytest.raises(stabcert.Undecided):
        stabcert.norm(signal.lti(-np.eye(30), np.ones((30, 1)), np.ones((1, 30)), 0), timeout=1e-9)
