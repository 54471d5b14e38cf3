"""Results, certificates, many rows at once, and calls beside threads, signals and other processes."""

import doctest
import json
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path

import control
import numpy as np
import pytest
import stabcert

PYTHON = Path(__file__).parents[1]
# This would take minutes.
ENDLESS = {"system": "(z - 0.3)^700 + z^350/7 + 1/3", "method": "jury", "timeout": float("inf")}


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True, cwd=PYTHON.parent / "docs").stdout


def test_the_examples_in_the_docstrings_and_the_manual():
    results = [doctest.testmod(module) for module in (stabcert, stabcert._commands)]
    blocks = re.findall(
        r"```pycon\n(.*?)```", "".join((PYTHON.parent / page).read_text("utf-8") for page in ("README.md", "docs/python.md")), re.DOTALL
    )
    results.append(doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "manual", None, 0)))
    assert all(result.attempted and not result.failed for result in results)


def test_a_forged_or_misplaced_certificate_raises():
    answer = stabcert.check([1, -0.5], region="schur")
    forged = json.loads(answer.certificate)
    assert stabcert.verify(forged, against=[2, -1]).holds
    forged["problem"]["system"]["coefficients"][1] = "-2"
    for arguments, options in [((forged,), {}), (("{",), {}), ((answer.certificate,), {"against": [1, -2]})]:
        with pytest.raises(stabcert.Rejected):
            stabcert.verify(*arguments, **options)


def test_a_result_is_true_only_if_its_property_holds():
    answers = stabcert.batch(
        ["s + 1", "s - 1", "s +", {"command": "norm", "input": "2/(s+1)", "below": 1}, {"command": "design pi", "input": "1/s"}]
    )
    assert [bool(answer) for answer in answers] == [True, False, False, False, False]
    assert isinstance(answers[2].error, stabcert.InputError)
    mixed = stabcert.batch([{"input": "s", "id": 1}, {"command": "norm", "input": "1/(s+1)"}, Path("missing")], allow_marginal=np.True_)
    assert [bool(answer) for answer in mixed] == [True, True, False]


def test_real_numbers_carry_their_bounds():
    radius = stabcert.radius("(s+1)^3 + a*s^2 + b*s", norm=2, digits=40).radius
    assert radius == 7**0.5 and radius.exact is None and radius.lower**2 < 7 < radius.upper**2 < 7 + Fraction(1, 10**38)
    assert stabcert.range("s + K").intervals[0].to == np.inf


def test_options_take_python_values():
    assert stabcert.check("s + a", where={"a": np.array([1, 2])}) and stabcert.check("s + 2", region=["hurwitz", "disc:-2,1"])
    assert stabcert.radius("s + 2 + a + b", gauge=np.array([[-1, 0], [0, -2]])).radius == 1
    assert stabcert.quantize([1, 0.1, 0.9998], region="schur", bits=range(10, 13)).bits == [10, 12]
    assert stabcert.norm("1/(s+1)", band=(1, np.inf)).hinf == pytest.approx(0.5**0.5)
    assert stabcert.response("1/(s+1)", at=np.array([0.0, 1.0]), contains=[0.5 - 0.5j]).points[1].contains
    assert stabcert.design("bounds", control.tf(1, [1, 1]), at=[1, 2], peak=[2, np.inf], compensator=control.tf([1, 1], [1, 0])).holds
    assert stabcert.design("controller", [control.tf(1, [1, -1]), "2/(s-3)"], degree=0).covers == "set"
    with pytest.raises(TypeError, match="regoin"):
        stabcert.check("s + 1", regoin="schur")
    with pytest.raises(stabcert.InputError, match="method"):
        stabcert.check("s + 1", method="--help")
    with pytest.raises(stabcert.LimitError):
        stabcert.check("s^40000 + 1")
    with pytest.raises(stabcert.Undecided, match="tried"):
        stabcert.design("controller", "1/s^3", degree=0)


def test_results_pickle_with_and_without_their_documents():
    for answer in (stabcert.margins("4/(s+1)^3"), stabcert.check("s^2 + 1")):
        bare = pickle.loads(pickle.dumps(answer))
        assert (bare, str(bare), bool(bare), bare.certificate, bare.to_svg()) == (
            answer,
            str(answer),
            bool(answer),
            answer.certificate,
            answer.to_svg(),
        )
        assert pickle.loads(pickle.dumps(answer)).certificate == answer.certificate
    assert pickle.loads(pickle.dumps(stabcert.norm("1/(s+3)").hinf)).exact == Fraction(1, 3)
    assert list(pickle.loads(pickle.dumps(stabcert.check_many([[2, 1]], region="schur"))).stable) == [True]


def test_a_notebook_gets_the_text_and_the_plot_and_a_review_gets_a_page(tmp_path):
    answer = stabcert.margins("4/(s+1)^3")
    assert "data:image/svg+xml" in answer._repr_html_() and "Re s &lt; 0" in answer._repr_html_()
    assert "<img" not in stabcert.range("s + K")._repr_html_()
    answer.report(tmp_path / "review.html")
    assert answer.certificate in (tmp_path / "review.html").read_text("utf-8") and len(os.listdir(tmp_path)) == 1
    assert stabcert.verify(tmp_path / "review.html", against="4/(s+1)^3")


@pytest.mark.parametrize("region", ["schur", "hurwitz", "outside", "disc:0,2"])
@pytest.mark.parametrize("order", ["descending", "ascending"])
def test_many_rows_agree_with_one_at_a_time(region, order):
    rows = np.random.default_rng(7).integers(-3, 4, (150, 4)) * [4, 1, 1, 1] + [0, 0, 0, 0.0]
    rows = rows[rows.any(axis=1)]
    many = stabcert.check_many(np.asfortranarray(rows), region=region, order=order)
    each = [stabcert.check(row, region=region, order=order) for row in rows]
    assert list(many.verdict) == [own.verdict for own in each] == [own.verdict for own in many]
    assert list(zip(many.inside, many.boundary, many.outside, strict=True)) == [
        (own.roots.inside, own.roots.boundary, own.roots.outside) for own in each
    ]


def test_many_rows_are_never_rounded_to_fit_the_vector_path():
    for rows in (np.array([[2**62 + 1, 2**62]]), [[1, Fraction(10**20 - 1, 10**20)]], np.array([[1, 0.5j]]), [[2, 1], [4, 0, 1]]):
        assert all(stabcert.check_many(rows, region="schur").stable)
    assert list(stabcert.check_many([[1, 1]], region="schur", allow_marginal=True).stable) == [True]
    assert len(stabcert.check_many(np.empty((0, 3)), region="schur")) == 0
    for rows, cause in [
        ([[1, 0.5], [1, np.nan]], "row 1"),
        (np.ones(3), "2-D"),
        ([np.polynomial.Polynomial([2, 1])], "2-D"),
        ([np.poly1d([1, 2, 3])], "2-D"),
        ([[1j, 1], [0, 0]], "row 1"),
    ]:
        with pytest.raises(stabcert.InputError, match=cause):
            stabcert.check_many(rows, region="schur")


def test_running_out_of_time_is_no_verdict():
    answer = stabcert.check(**{**ENDLESS, "timeout": 0.05})
    assert (answer.stable, answer.verdict, bool(answer)) == (None, "undecided", False)
    with pytest.raises(stabcert.Undecided):
        stabcert.verify(answer.certificate)


def test_another_thread_runs_during_a_call_and_its_interrupt_ends_the_call():
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        stabcert.check(**ENDLESS)
    assert stabcert.check("s + 1")


def count_stable(width):
    return int(sum(stabcert.check_many(np.eye(1, width).repeat(5000, axis=0), region="schur").stable))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="there is no fork here")
def test_the_child_of_a_fork_has_threads_of_its_own():
    assert count_stable(3) == 5000
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(count_stable, [3]).get(120) == [5000]


def test_no_other_library_is_needed():
    code = "import sys, stabcert; print(stabcert.check_many([[2, 1]], region='schur').stable, {'numpy', 'scipy', 'sympy', 'control'} & set(sys.modules))"
    assert python("-c", code) == "[True] set()\n"


def test_the_audit_finds_designs_that_numpy_gets_wrong():
    *wrong, summary = python(PYTHON / "examples" / "audit_scipy.py").splitlines()
    assert wrong and summary.endswith(f"wrong about {len(wrong)}")


def test_the_sweep_runs_on_a_local_cluster():
    assert len(re.findall(r"stable from \d+ fraction bits", python(PYTHON / "examples" / "dask_sweep.py"))) == 9
