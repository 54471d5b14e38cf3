"""Tries each limit of docs/limits.md just past it and, where that can be written, at it.

usage: python3 tools/limits.py target/release/stabcert

Each run has 2 GiB of address space. Past a limit it must refuse within 20 seconds, and name one. At a limit it may
answer or run out of its 3 seconds, and must not crash. Any run that outlasts its timeout by much is a fault.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

MEMORY = 2 << 30
PATIENCE = 15
SAMPLES = Path(__file__).resolve().parents[1] / "tests" / "data" / "format-1"

# From a size to the text of the input and the other words of the command.
Case = Callable[[int], tuple[str, str]]


def table(rows: int, row: Callable[[int], str]) -> str:
    return "\n".join(map(row, range(rows)))


def names(count: int, term: str = "a{}") -> str:
    return "+".join(term.format(k) for k in range(count))


def box(count: int) -> str:
    return " ".join(f"--where a{k}=[0,0.001]" for k in range(count))


def spread(count: int) -> str:
    """No two of these parameters merge."""
    return "(s+1)^4+" + "+".join(f"a{k}*(s+{k + 2})^3" for k in range(count))


def forged(sample: str, place: str, value: Any) -> tuple[str, str]:
    parent = whole = json.loads((SAMPLES / sample).read_text())
    *path, last = [int(key) if key.isdigit() else key for key in place.split("/")]
    for key in path:
        parent = parent[key]
    parent[last] = value
    return json.dumps(whole), "verify"


def counted(coefficients: list[str], stages: list[Any]) -> tuple[str, str]:
    problem = {"kind": "root-count", "region": "schur", "system": {"kind": "polynomial", "coefficients": coefficients}}
    claim = {"kind": "root-count", "roots": {"inside": 1, "boundary": 0, "outside": 0}, "verdict": "stable"}
    return json.dumps(
        {"format": "stabcert/1", "problem": problem, "claim": claim, "proof": {"kind": "root-count", "stages": stages}}
    ), "verify"


# A name, the size at the limit or 0, a size past it, and the case.
LIMITS: list[tuple[str, int, int, Case]] = [
    ("input bytes", 64 << 20, (64 << 20) + 1, lambda n: ("s+1".ljust(n), "check")),
    ("tokens", 999_000, 1_000_001, lambda n: ("s" + "+1" * n, "check")),
    ("parentheses", 1000, 1001, lambda n: ("(" * n + "s+1" + ")" * n, "check")),
    ("LaTeX groups", 99, 101, lambda n: ("s+" + "\\frac{" * n + "1" + "}{1}" * n, "check")),
    ("nested JSON", 14, 18, lambda n: ('{"x":' * n + '{"a":[1,0.5]}' + "}" * n, "check --region schur")),
    ("statements", 1000, 1002, lambda n: (table(n, lambda k: f"a{k} = [1, 0.5];"), "check --region schur --select a1")),
    ("sections", 15_000, 15_001, lambda n: (table(n, lambda k: f"1,0,0,1,0.{k + 1},0.5"), "check --format sos")),
    (
        "states",
        512,
        513,
        lambda n: (table(n, lambda r: " ".join(str((r * c + r) % 7) for c in range(n))), "check --format matrix --region schur"),
    ),
    ("quantized degree", 1000, 1001, lambda n: (f"z^{n}+0.3", "quantize")),
    ("fraction bits", 1024, 1025, lambda n: ("z+0.3", f"quantize --bits 1..{n}")),
    ("names", 99, 101, lambda n: (f"s+1+{names(n)}", f"check {box(n)}")),
    ("name bytes", 64, 65, lambda n: ("s+" + "a" * n, "range")),
    ("degree", 30_000, 30_001, lambda n: (f"3z^{n}+z+1", "check")),
    ("literal", 99_999, 100_001, lambda n: ("s+" + "7" * n, "check")),
    ("exponent", 99_990, 100_001, lambda n: (f"s+1e{n}", "check")),
    ("coefficient bits", 600_000, 700_000, lambda n: (f"s+3^{n}", "check")),
    ("expanded bits", 10_000, 30_000, lambda n: (f"(z+1)^{n}", "check")),
    ("expanded terms", 4, 30, lambda n: (f"s+({names(30)})^{n}", "conditions")),
    ("a method's row", 0, 3000, lambda n: ("+".join(f"(2^80000+{k})*z^{k}" for k in range(n)), "check --method schur-cohn")),
    ("division-free", 12, 60, lambda n: (f"(2z+1)^{n}+z", "check --method bistritz-division-free")),
    ("determinants", 200, 513, lambda n: (f"3z^{n}+z+1", "check --method schur-cohn")),
    ("digits", 100_000, 100_001, lambda n: ("s+K^2-2", f"range --digits {n}")),
    ("degree with parameters", 200, 201, lambda n: (f"z^{n}+K*z+0.5", "range")),
    ("resultant", 100, 3000, lambda n: (f"z^8+K^{n}*z^3+K*z+0.1", "range")),
    ("symbolic table", 8, 14, lambda n: (f"z^{n}+" + names(n, "a{0}*z^{0}"), "conditions")),
    ("regions", 8, 9, lambda n: ("s+20", "check " + " ".join(f"--region halfplane:-{k}" for k in range(n)))),
    (
        "a family that is not affine",
        8,
        24,
        lambda n: ("(s+1)^3+" + "*".join(f"(s+a{k})" if k < 2 else f"(1+a{k})" for k in range(n)), f"check {box(n)}"),
    ),
    ("edges of a range", 6, 7, lambda n: (spread(n) + "+K", f"range --param K {box(n)}")),
    ("perturbed coefficients", 99, 100, lambda n: (f"2z^{n}+1", "radius")),
    (
        "gauge",
        200,
        201,
        lambda n: ("s^2+(1+a)*s+1+b", "radius --gauge [" + ";".join(f"{k - 100},{(k - 100) ** 2 - 50}" for k in range(n)) + "]"),
    ),
    ("cone", 10, 11, lambda n: ("s^2+(1+a)*s+1+b", "radius --cone [" + ";".join(f"-1,{k}" for k in range(n)) + "]")),
    ("order of a loop", 200, 201, lambda n: (f"1/(s+1)^{n}", "margins")),
    ("edges of a loop", 8, 9, lambda n: (f"1/({spread(n)})", f"norm {box(n)}")),
    ("digits of a loop", 1000, 1001, lambda n: ("4/(s+1)^3", f"margins --digits {n}")),
    ("frequencies", 1000, 1001, lambda n: ("1/(s+1)", f"response --band [1,2] --points {n}")),
    ("points", 1000, 1001, lambda n: ("1/(s+1)", "response --at 1 --contains " + ",".join(map(str, range(n))))),
    (
        "channels",
        20,
        21,
        lambda n: ("[" + ";".join(",".join(f"{99 if r == c else 1}/(s+1)" for c in range(n)) for r in range(n)) + "]", "response --at 1"),
    ),
    ("delays", 64, 65, lambda n: ("s+99+" + "+".join(f"exp(-{k + 1}*s)" for k in range(n)), "check")),
    ("order", 999, 1000, lambda n: (f"s^{n}.5+1", "check")),
    ("terms with delays", 20, 40, lambda n: (f"s*(s+1)^{n}+(1+exp(-s))^{n}*(s+2)^{n}", "check")),
    ("degree with delays", 16, 17, lambda n: (f"s+1+a0^{n}*exp(-s)", f"check {box(1)}")),
    ("bits with delays", 2040, 2049, lambda n: (f"s+2^{n}+exp(-s)", "check")),
    ("digits with delays", 100, 101, lambda n: ("s+exp(-L*s)", f"range --digits {n}")),
    ("resolution", 1024, 1025, lambda n: ("s+a+b*exp(-s)", f"map --where a=[0,1] --where b=[0,3] --resolution {n}")),
    ("degree of a controller", 30, 31, lambda n: ("1/(s^12-1)", f"design controller --degree {n}")),
    ("degree of a simplex", 30, 31, lambda n: (f"(s+1)^{n}", "design polytope")),
    ("names in a template", 30, 31, lambda n: ("1/(s-1)", f"design controller --template ({names(n)})/(s+2)")),
    (
        "corners of a plant",
        8,
        9,
        lambda n: ("1/(s-" + "*".join(f"(1+a{k})" for k in range(n)) + ")", f"design controller --degree 0 {box(n)}"),
    ),
    ("frequencies of bounds", 100, 101, lambda n: ("1/(s+1)", "design bounds --peak 2 --at " + ",".join(map(str, range(n))))),
    ("delay of a PI plant", 1000, 1001, lambda n: (f"exp(-{n}*s)/(s+1)", "design pi")),
    ("grid", 255, 256, lambda n: (f"3*z1^{n}*z2^{n}+z1+z2", "check")),
    ("certificate bytes", 60 << 20, (64 << 20) + 1, lambda n: ("{".ljust(n) + "}", "verify")),
    ("JSON values", 4_000_000, 4_200_000, lambda n: counted(["1"] * 2, [{"rule": "jury", "steps": [0] * n}])),
    ("digits in a certificate", 1_000_000, 1_000_001, lambda n: counted(["7" * n, "1"], [])),
    ("coefficients in a certificate", 131_072, 131_073, lambda n: counted(["1"] * n, [{"rule": "to-line"}])),
    (
        "parameters in a certificate",
        100,
        101,
        lambda n: forged("quasi-family.json", "problem/system/parameters", [f"a{k}" for k in range(n)]),
    ),
    (
        "exponent in a certificate",
        131_072,
        131_073,
        lambda n: forged("design-radius.json", "claim/lemmas/0/problem/family/system/coefficients/1/0/1", [n, 0]),
    ),
    ("bits of a ball", 16_000, 16_385, lambda n: forged("quasi-family.json", "proof/evidence/ruling/cover/bits", n)),
    ("terms of a series", 64, 65, lambda n: forged("quasi-family.json", "proof/evidence/ruling/cover/series", n)),
    ("depth of a tree", 8000, 9000, lambda n: forged("quasi-family.json", "proof/evidence/ruling/cover/tail", [1] * n)),
]


def run(binary: str, text: str, words: str, timeout: int) -> tuple[int | None, str, float]:
    """The exit status, or None if it had to be stopped; what it said; and the seconds."""
    command, *rest = words.split()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        path.write_text(text)
        arguments, start = (
            [binary, command, *rest, str(path), *(() if command == "verify" else ("--timeout", str(timeout)))],
            time.monotonic(),
        )
        try:
            done = subprocess.run(
                arguments,
                capture_output=True,
                text=True,
                timeout=timeout + PATIENCE,
                check=False,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
            )
        except subprocess.TimeoutExpired:
            return None, "", timeout + PATIENCE
    return done.returncode, (done.stderr or done.stdout).partition("\n")[0], time.monotonic() - start


def main() -> int:
    faults = 0
    for name, at, past, case in LIMITS:
        for size in filter(None, (at, past)):
            status, said, seconds = run(sys.argv[1], *case(size), 20 if size == past else 3)
            is_sound = status in (1, 2) and "limit" in said if size == past else status in (0, 1, 2, 3)
            faults += not is_sound
            print(f"{'' if is_sound else 'FAULT '}{name} {size}: exit {status} in {seconds:.1f} s: {said[:90]}", flush=True)
    print(f"{faults} faults")
    return min(faults, 1)


if __name__ == "__main__":
    sys.exit(main())
