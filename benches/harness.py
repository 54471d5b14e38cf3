"""Timing whole processes, and the rows of the tables."""

import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
STABCERT = str(ROOT / "target" / "release" / "stabcert")
RUNS = 7
SLOW_RUNS = 3
COLUMNS = ("Workload", "stabcert", "Peer", "Its time", "Ratio", "Writing", "`verify`", "Certificate")

Result = TypeVar("Result")


@dataclass
class Ours:
    seconds: float
    answer: Any
    # The last three cells of a row.
    certificate: tuple[str, str, str] = ("", "", "")


def heading(*columns: str) -> None:
    print("\n| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")


def median_time(work: Callable[[], Result], runs: int) -> tuple[float, Result]:
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def timed(*command: str, runs: int = RUNS) -> tuple[float, str]:
    """The median wall time of the whole process, and its output."""
    seconds, done = median_time(lambda: subprocess.run(command, capture_output=True, check=False), runs)
    if done.returncode > 1:
        sys.exit(f"{command[0]} failed: {done.stderr.decode()}")
    return seconds, done.stdout.decode()


def ours(folder: Path, *arguments: str) -> Ours:
    """Writing is the time to make the certificate's text, as a share of the answer's."""
    seconds, output = timed(STABCERT, *arguments, "--json")
    certificate = folder / "certificate.json"
    command = [STABCERT, *arguments, "--cert", str(certificate), "--timings"]
    laps = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    answering, writing, _ = map(float, re.findall(r"\d+\.\d+", laps))
    checking, report = timed(STABCERT, "verify", str(certificate), runs=SLOW_RUNS)
    if not report.startswith("verified"):
        sys.exit(report)
    cells = (f"{writing / answering:.0%}", f"{checking:.3f} s", f"{certificate.stat().st_size / 1000:.0f} kB")
    return Ours(seconds, json.loads(output), cells)


def row(name: str, own: Ours, peer: str, peer_seconds: float) -> None:
    ratio = peer_seconds / own.seconds
    cells = (f"`{name}`", f"{own.seconds:.4f} s", peer, f"{peer_seconds:.3f} s", f"{ratio:.1f}")
    print("| " + " | ".join(cells + own.certificate) + " |", flush=True)


def require_same(name: str, own: object, theirs: object) -> None:
    if own != theirs:
        sys.exit(f"{name}: stabcert found {own}, but its peer found {theirs}")


def listed(folder: Path, coefficients: list[int]) -> str:
    path = folder / "list.txt"
    path.write_text("\n".join(map(str, coefficients)))
    return str(path)
