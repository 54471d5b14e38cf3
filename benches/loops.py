"""`margins` and `norm` of order 20 against python-control, whose answers are not certified."""

import cmath
import json
import math
import random
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import control  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np  # type: ignore[import-not-found, unused-ignore]
from harness import RUNS, SLOW_RUNS, STABCERT, heading, median_time, timed

COPIES = 200


def plant(rng: random.Random) -> tuple[list[float], list[float]]:
    """Ten damped modes and seven pairs of zeros, with a gain of 5 at rest."""

    def modes(count: int) -> Any:
        roots = [cmath.rect(10 ** rng.uniform(-1, 1), math.pi - math.acos(rng.uniform(0.05, 0.9))) for _ in range(count)]
        return np.poly(roots + [root.conjugate() for root in roots]).real

    numerator, denominator = modes(7), modes(10)
    return (numerator * 5 * denominator[-1] / numerator[-1]).tolist(), denominator.tolist()


def require_near(name: str, own: list[float], theirs: list[float]) -> None:
    """python-control may be wrong in the fourth digit at this order."""
    if len(own) != len(theirs) or not all(math.isclose(a, b, rel_tol=1e-2) for a, b in zip(own, theirs, strict=True)):
        sys.exit(f"{name}: stabcert found {own}, but python-control found {theirs}")


def compare(folder: Path, seed: int) -> None:
    heading("Order 20", "stabcert, process", "python-control, process", "stabcert, in a batch", "python-control, call")
    sides = plant(random.Random(seed))
    system, options = control.tf(*sides), ["--region", "hurwitz", "--numbers", "f64", "--json"]
    calls: dict[str, tuple[str, Callable[[], Any]]] = {
        "margins": ("stability_margins(G, returnall=True)", lambda: control.stability_margins(system, returnall=True)),
        "norm": ("norm(G, 'inf')", lambda: control.norm(system, "inf", print_warning=False)),
    }
    for command, (source, call) in calls.items():
        seconds, output = timed(STABCERT, command, repr(sides), *options)
        call_seconds, theirs = median_time(call, 3 * RUNS)
        answer = json.loads(output)
        if command == "norm":
            require_near(command, [float(answer["hinf"]["decimal"])], [theirs])
        else:
            require_near(command, [float(own["frequency"]["decimal"]) for own in answer["gain_crossovers"]], list(theirs[4]))
        script = f"import control; G = control.tf(*{sides!r}); control.{source}"
        script_seconds, _ = timed(sys.executable, "-c", script, runs=SLOW_RUNS)
        lines = folder / "loops.jsonl"
        lines.write_text((json.dumps({"command": command, "input": repr(sides)}) + "\n") * COPIES)
        batch_seconds, _ = timed(STABCERT, "batch", str(lines), *options, runs=SLOW_RUNS)
        times = (seconds, script_seconds, batch_seconds / COPIES, call_seconds)
        print(f"| `{command}` | " + " | ".join(f"{1000 * own:.1f} ms" for own in times) + " |", flush=True)
