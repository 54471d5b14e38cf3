"""Families and radii. No peer decides them exactly."""

import json
import random
from fractions import Fraction
from pathlib import Path

from harness import ROOT, SLOW_RUNS, STABCERT, heading, timed
from scale import row


def slowest_cases(folder: Path, name: str) -> None:
    """For each command, the slowest of the acceptance cases in this file, with its certificate."""
    slowest: dict[str, tuple[float, list[str]]] = {}
    for line in (ROOT / "tests" / "data" / f"{name}.jsonl").read_text().splitlines():
        arguments = [*json.loads(line)["args"], "--cert", str(folder / "certificate.json")]
        seconds, _ = timed(STABCERT, *arguments, runs=SLOW_RUNS)
        slowest[arguments[0]] = max(slowest.get(arguments[0], (0.0, [])), (seconds, arguments))
    for command, (_, arguments) in slowest.items():
        row(f"The slowest `{command}` in `{name}.jsonl`", *arguments)


def measure(folder: Path, seed: int) -> None:
    heading("With `--cert`", "Time", "Peak memory")
    slowest_cases(folder, "robust")
    slowest_cases(folder, "loops")
    rng, certificate = random.Random(seed), ("--cert", str(folder / "certificate.json"))
    names = [f"q{k:02}" for k in range(30)]
    family = "*".join(f"(s^2+{rng.randint(1, 4)}*s+{rng.randint(1, 9)})" for _ in range(6))
    for name in names:
        family += f"+{name}*(" + "+".join(f"({rng.randint(-9, 9)})*s^{k}" for k in range(12)) + ")"
    _, answer = timed(STABCERT, "radius", family, "--json", runs=1)
    half = Fraction(json.loads(answer)["radius"]["decimal"]) * Fraction(9, 10)
    box = [word for name in names for word in ("--where", f"{name}=[-{half},{half}]")]
    row("`check` of 30 parameters at degree 12, at 90% of the radius", "check", family, *box, *certificate)
    for norm in ("inf", "1", "2"):
        row(f"`radius --norm {norm}` of the same", "radius", family, "--norm", norm, *certificate)
    for degree in (20, 40):
        sections = (f"(z^2+({rng.randint(-99, 99)}/100)*z+{rng.randint(30, 90)}/100)" for _ in range(degree // 2))
        row(f"`radius` of the coefficients at degree {degree}", "radius", "*".join(sections), *certificate)
