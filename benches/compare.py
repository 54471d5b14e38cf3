"""Times stabcert against its peers, and stops unless both sides give the same answer.

usage: benches/run [SEED]
"""

import json
import math
import re
import sys
import tempfile
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

import bivariate
import families
import flint  # type: ignore[import-not-found, unused-ignore]
import gmpy2  # type: ignore[import-not-found, import-untyped, unused-ignore]
import loops
import numpy as np  # type: ignore[import-not-found, unused-ignore]
import scale
import workloads
from harness import (
    COLUMNS,
    SLOW_RUNS,
    STABCERT,
    Ours,
    heading,
    listed,
    median_time,
    ours,
    require_same,
    row,
    timed,
)


def counts(own: Ours) -> list[int]:
    return [own.answer["roots"][place] for place in ("inside", "boundary", "outside")]


def against_numpy(folder: Path, text: str) -> None:
    path = folder / "filters.txt"
    path.write_text(text)

    def outside_by_eigenvalues() -> list[int]:
        a = np.loadtxt(path)
        companions = np.tile(np.eye(a.shape[1] - 1, k=-1), (len(a), 1, 1))
        companions[:, 0] = -a[:, 1:] / a[:, :1]
        return list((abs(np.linalg.eigvals(companions)) >= 1).sum(axis=1))

    seconds, output = timed(STABCERT, "batch", str(path), "--region", "schur", "--numbers", "f64", "--json")
    peer_seconds, theirs = median_time(outside_by_eigenvalues, SLOW_RUNS)
    own = [json.loads(line)["roots"]["outside"] for line in output.splitlines()]
    # NumPy's answer is a guess, so where it differs an exact table decides.
    for line, outside, guess in zip(text.splitlines(), own, theirs, strict=True):
        if outside != guess:
            exact = [int(gmpy2.mpq(float(c)) * 2**1074) for c in line.split()]
            require_same(line, outside, outside_by_table(exact))
    row("filters-100k", Ours(seconds, None), "NumPy `loadtxt`, `eigvals`", peer_seconds)


def against_mpsolve(folder: Path, name: str, region: str, coefficients: list[int]) -> None:
    pol = folder / "input.pol"
    header = f"Degree={len(coefficients) - 1};\nMonomial;\nReal;\nInteger;\n"
    pol.write_text(header + "\n".join(map(str, coefficients[::-1])) + "\n")
    own = ours(folder, "check", listed(folder, coefficients), "--region", region)
    search = "-Si" if region == "schur" else "-Sl"
    counting, report = timed("mpsolve", "-au", "-Gc", search, str(pol), runs=SLOW_RUNS)
    isolating, _ = timed("mpsolve", "-as", "-Gi", str(pol), runs=SLOW_RUNS)
    inside, outside, uncertain = map(int, re.findall(r"\d+", report))
    require_same(name, counts(own), [inside, uncertain, outside])
    peer = "MPSolve `-au -Gc`" if counting < isolating else "MPSolve `-as -Gi`"
    row(name, own, peer, min(counting, isolating))


def against_flint(folder: Path, coefficients: list[int]) -> None:
    def by_roots() -> list[int]:
        p: Any = flint.fmpz_poly(coefficients[::-1])
        symmetric = p.gcd(flint.fmpz_poly(coefficients))
        inside, outside = 0, 0
        for factor in (symmetric, p // symmetric):
            for root, multiplicity in factor.complex_roots():
                inside += multiplicity * (abs(root) < 1)
                outside += multiplicity * (abs(root) > 1)
        return [inside, p.degree() - inside - outside, outside]

    own = ours(folder, "check", listed(folder, coefficients), "--region", "schur")
    peer_seconds, theirs = median_time(by_roots, SLOW_RUNS)
    require_same("boundary-500", counts(own), theirs)
    row("boundary-500", own, "FLINT `gcd`, `complex_roots`", peer_seconds)


def outside_by_table(coefficients: list[int]) -> int:
    """Bistritz's fraction-free recursion on half rows, where no pivot is zero."""
    d = [gmpy2.mpz(c) for c in coefficients]
    upper = [a + b for a, b in zip(d, d[::-1], strict=True)]
    lower = list(accumulate(a - b for a, b in zip(d, d[::-1], strict=True)))[:-1]
    divisors, signs, flips = [2, 1], [sum(upper) > 0, sum(lower) > 0], [False, False]
    while len(lower) > 1:
        divisor, length = divisors[-2], len(lower) - 1
        half = [
            gmpy2.divexact(upper[0] * (lower[j] + lower[j + 1]) - lower[0] * upper[j + 1], divisor)
            for j in range((length + 1) // 2)
        ]
        flips.append(flips[-2] ^ (divisor < 0) ^ (lower[0] < 0))
        divisors.append(lower[0])
        upper, lower = lower, half + half[: length // 2][::-1]
        signs.append((sum(lower) > 0) ^ flips[-1])
    return sum(a != b for a, b in pairwise(signs))


def against_gmp(folder: Path, coefficients: list[int]) -> None:
    own = ours(folder, "check", listed(folder, coefficients), "--region", "schur", "--method", "bistritz")
    peer_seconds, outside = median_time(lambda: outside_by_table(coefficients), SLOW_RUNS)
    require_same("table-300", counts(own)[1:], [0, outside])
    row("table-300", own, "The recursion on GMP", peer_seconds)


def against_pari(folder: Path, family: str) -> None:
    script = folder / "range.gp"
    script.write_text(
        f"f = {family}; m = subst(f, s, -s);\n"
        "e = substpol((f + m)/2, s^2, s); o = substpol((f - m)/2/s, s^2, s);\n"
        "r = concat(polrootsreal(polresultant(e, o, s)), polrootsreal(subst(f, s, 0)));\n"
        'for (k = 1, #r, printf("%.20e\\n", r[k])); quit\n'
    )
    own = ours(folder, "range", family, "--param", "K")
    peer_seconds, roots = timed("gp", "-q", "-f", "-s", "64M", str(script))
    theirs = sorted(float(line.replace(" ", "")) for line in roots.splitlines())
    points = [float(cell["to"]["decimal"]) for cell in own.answer["cells"][:-1]]
    if len(points) != len(theirs) or not all(map(math.isclose, points, theirs)):
        require_same("gain-range-40", points, theirs)
    row("gain-range-40", own, "PARI `polresultant`, `polrootsreal`", peer_seconds)


def main() -> None:
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    with tempfile.TemporaryDirectory() as scratch:
        folder, filters = Path(scratch), workloads.filters(seed, 100_000)
        heading(*COLUMNS)
        against_numpy(folder, filters)
        against_mpsolve(folder, "random-2000", "schur", workloads.scattered(seed, 2000))
        against_mpsolve(folder, "predictor-2000", "schur", workloads.predictor(seed, 2000))
        against_mpsolve(folder, "bessel-200", "hurwitz", workloads.bessel(200))
        against_flint(folder, workloads.with_boundary_roots(seed))
        against_gmp(folder, workloads.scattered(seed, 300))
        against_pari(folder, workloads.gain_range(seed))
        bivariate.compare(folder, seed)
        scale.measure(folder, seed, filters)
        families.measure(folder, seed)
        loops.compare(folder, seed)
        families.fractional(folder)
        families.designs(folder)
        bivariate.growth(folder, seed)


if __name__ == "__main__":
    main()
