"""The tests for two variables, against FLINT's resultant followed by PARI's polsturm."""

import math
import subprocess
import time
from pathlib import Path

import flint  # type: ignore[import-not-found, unused-ignore]
import workloads
from harness import SLOW_RUNS, STABCERT, heading, ours, require_same, row, timed

Grid = list[list[int]]
Terms = dict[tuple[int, ...], int]
OPTIONS = ("--format", "grid", "--region", "outside")
# Doubling the coefficients this often makes a step of 1 less than 1e-20 of the constant term.
EXTRA_BITS = 50


def written(folder: Path, grid: Grid) -> str:
    path = folder / "grid.txt"
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in grid))
    return str(path)


def peer(grid: Grid) -> tuple[float, int]:
    """The time for Bose's folded resultant and its number of roots in [-1, 1], without the slices."""
    n = len(grid) - 1
    ring = flint.fmpz_mpoly_ctx.get(("z1", "z2"), "lex")
    terms: Terms = {(i, j): c for i, line in enumerate(grid) for j, c in enumerate(line)}
    start = time.perf_counter()
    mirror = ring.from_dict({(n - i, n - j): c for (i, j), c in terms.items()})
    resultant = ring.from_dict(terms).resultant(mirror, "z2").to_dict()
    half = [resultant.get((n * n + k, 0), 0) for k in range(n * n + 1)]
    folded = flint.fmpz_poly([half[0]])
    for k in range(1, len(half)):
        folded += flint.fmpz_poly.chebyshev_t(k) * 2 * half[k]
    script = f"print(polsturm(Polrev({folded.coeffs()}), [-1, 1]))"
    done = subprocess.run(
        ["gp", "-q", "-f", "-s", "512M"], input=script, capture_output=True, text=True, check=True
    )
    return time.perf_counter() - start, int(done.stdout)


def against_peer(folder: Path, name: str, grid: Grid) -> None:
    own = ours(folder, "check", written(folder, grid), *OPTIONS)
    peer_seconds, roots = min(peer(grid) for _ in range(SLOW_RUNS))
    require_same(name, own.answer["stable"], roots == 0)
    row(name, own, "FLINT `resultant`, PARI `polsturm`", peer_seconds)


def beside_the_boundary(folder: Path, grid: Grid) -> list[Grid]:
    """A stable polynomial and one that is not, whose constant terms differ by 1."""
    scaled = [[c << EXTRA_BITS for c in line] for line in grid]

    def with_constant(c: int) -> Grid:
        return [[c, *scaled[0][1:]], *scaled[1:]]

    low, high = 1, 4 * scaled[0][0]
    while high - low > 1:
        middle = (low + high) // 2
        command = [STABCERT, "check", written(folder, with_constant(middle)), *OPTIONS]
        if subprocess.run(command, capture_output=True, check=False).returncode == 0:
            high = middle
        else:
            low = middle
    return [with_constant(high), with_constant(low)]


def growth(folder: Path, seed: int) -> None:
    methods = ("immittance", "telepolation", "bose")
    heading("Degrees", *(f"`{method}`" for method in methods))
    history = []
    for n in (4, 8, 12, 16):
        path = written(folder, workloads.bidisc(seed, n))
        times = [timed(STABCERT, "check", path, *OPTIONS, "--method", m, runs=1)[0] for m in methods]
        print(f"| ({n}, {n}) | " + " | ".join(f"{t:.3f} s" for t in times) + " |")
        history.append(times)
    powers = (math.log2(large / small) for small, large in zip(history[1], history[3], strict=True))
    print("| Growth from 8 to 16 | " + " | ".join(f"n^{p:.1f}" for p in powers) + " |")


def compare(folder: Path, seed: int) -> None:
    against_peer(folder, "bidisc-20", workloads.bidisc(seed, 20))
    inside, outside = beside_the_boundary(folder, workloads.bidisc(seed, 12))
    against_peer(folder, "near-12-stable", inside)
    against_peer(folder, "near-12-not-stable", outside)
