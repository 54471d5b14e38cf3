"""How time and memory grow, and the workloads that have no peer."""

import random
import subprocess
from pathlib import Path

import workloads
from harness import SLOW_RUNS, STABCERT, heading, listed, timed


def row(name: str, *arguments: str) -> None:
    seconds, _ = timed(STABCERT, *arguments, runs=SLOW_RUNS)
    # A child of this process would start with its memory, so GNU time is the parent.
    command = ["time", "--quiet", "--format=%M", STABCERT, *arguments]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    print(f"| {name} | {seconds:.3f} s | {int(done.stderr.split()[-1]) / 1024:.0f} MiB |", flush=True)


def measure(folder: Path, seed: int, filters: str) -> None:
    heading("Workload", "Time", "Peak memory")
    for name, build in (("random", workloads.scattered), ("predictor", workloads.predictor)):
        for degree in (2000, 20_000):
            row(f"`{name}-{degree}`", "check", listed(folder, build(seed, degree)), "--region", "schur")
    path = folder / "input.txt"
    for name, copies in (("100,000", 1), ("1,000,000", 10)):
        path.write_text(filters * copies)
        row(f"A batch of {name} filters", "batch", str(path), "--region", "schur", "--numbers", "f64", "--json")

    rng = random.Random(seed)
    path.write_text(str([[rng.gauss(0, 0.09) for _ in range(100)] for _ in range(100)]))
    matrix = ("check", str(path), "--format", "matrix", "--region", "schur", "--numbers", "f64")
    row("A 100×100 matrix of doubles", *matrix)
    row("The same with `--cert`", *matrix, "--cert", str(folder / "certificate.json"))
    for degree in (200, 2000):
        path_of_list = listed(folder, workloads.scattered(seed, degree))
        row(f"`random-{degree}` with `--roots`", "check", path_of_list, "--region", "schur", "--roots")
    for variable in "sz":
        row(f"`conditions` of degree 8 in {variable}", "conditions", workloads.general_monic(variable, 8))
    # A double pair of roots within 1e-15 of the circle leaves nothing for binary64 to see.
    near = [10**15, 10**15, 10**15 - 1]
    hard = workloads.multiply(workloads.multiply(near, near), workloads.scattered(seed, 1996))
    row("`random-2000` with roots 10⁻¹⁵ from the circle", "check", listed(folder, hard), "--region", "schur")
