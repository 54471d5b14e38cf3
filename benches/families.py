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


def fractional(folder: Path) -> None:
    """The answer and the checker are timed apart, since each has its own target."""
    heading("Fractional orders and delays", "Answer", "`verify`")
    certificate = str(folder / "certificate.json")

    def times(*arguments: str) -> tuple[float, float]:
        timed(STABCERT, *arguments, "--cert", certificate, runs=1)
        return timed(STABCERT, *arguments, runs=SLOW_RUNS)[0], timed(STABCERT, "verify", certificate, runs=SLOW_RUNS)[0]

    def show(name: str, all_times: list[tuple[float, float]]) -> None:
        print(f"| {name} | " + " | ".join(f"{max(column):.3f} s" for column in zip(*all_times, strict=True)) + " |", flush=True)

    cases = [json.loads(line)["args"] for line in (ROOT / "tests" / "data" / "fractional.jsonl").read_text().splitlines()]
    for command in ("check", "range", "radius"):
        show(f"The slowest `{command}` in `fractional.jsonl`", [times(*case) for case in cases if case[0] == command])
    families = [case[1:] for case in cases if "--where" in case]
    show("The slowest `radius` of its families, to five digits", [times("radius", *family) for family in families])
    box = ("--where", "k=[0.8,1.2]", "--where", "T=[1,2]", "--where", "L=[0.2,0.4]")
    plant, window = "k*exp(-L*s)/(T*s+1)", ("--where", "P=[-2,8]", "--where", "I=[-1,9]", "--param", "P", "--param", "I")
    show("`margins` of a fractional PI loop with three intervals", [times("margins", f"(1+0.3/s^0.9)*{plant}", *box)])
    show("`norm` of its sensitivity", [times("norm", f"feedback(1, (1+0.3/s^0.9)*{plant})", *box)])
    show("`map` of its gains", [times("map", f"feedback((P+I/s^0.9)*{plant})", *box, *window)])


def designs(folder: Path) -> None:
    heading("`design`, with `--cert`", "Time", "Peak memory")
    cases = [json.loads(line) for line in (ROOT / "tests" / "data" / "designs.jsonl").read_text().splitlines()]
    for prefix in ("fonte", "bianchini-4", "bianchini-a", "sadat", "baab", "fadali"):
        own = [(case["id"], [*case["args"], "--cert", str(folder / "certificate.json")]) for case in cases if case["id"].startswith(prefix)]
        name, arguments = max(own, key=lambda case: timed(STABCERT, *case[1], runs=1)[0])
        row(f"`{name}`" + (f", the slowest of {len(own)}" if len(own) > 1 else ""), *arguments)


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
