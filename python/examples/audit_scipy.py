"""Audits a grid of SciPy's low-pass designs, and lists those where numpy.roots gives the wrong verdict.

Both are asked about the same binary64 coefficients.
"""

import itertools
from typing import Any

import numpy as np
import stabcert
from scipy import signal

FAMILIES: dict[str, dict[str, float]] = {
    "butter": {},
    "cheby1": {"rp": 1},
    "cheby2": {"rs": 60},
    "ellip": {"rp": 1, "rs": 60},
    "bessel": {},
}
ORDERS = range(4, 21)
CUTOFFS = np.geomspace(0.002, 0.3, 24)


def denominator(family: str, order: int, cutoff: float) -> Any:
    return signal.iirfilter(order, cutoff, btype="low", ftype=family, **FAMILIES[family])[1]


def main() -> None:
    designs = unstable = wrong = 0
    for family, order in itertools.product(FAMILIES, ORDERS):
        rows = np.array([denominator(family, order, cutoff) for cutoff in CUTOFFS])
        exact = stabcert.check_many(rows, region="schur")
        guessed = np.array([np.abs(np.roots(row)).max() for row in rows])
        designs, unstable = designs + len(rows), unstable + int((~exact.stable).sum())
        for k in np.flatnonzero(exact.stable != (guessed < 1)):
            stabcert.verify(exact[k].certificate, against=rows[k])
            print(
                f"{family:7} order {order:2}, cutoff {CUTOFFS[k]:.4f}: {exact[k].verdict:8}, but numpy.roots gives |z| = {guessed[k]:.6f}"
            )
            wrong += 1
    print(f"{unstable} of {designs} designs are not stable as (b, a); numpy.roots is wrong about {wrong}")


if __name__ == "__main__":
    main()
