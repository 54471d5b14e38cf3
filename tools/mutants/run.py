"""Mutation testing of the checker. It prints the mutants that no test notices.

usage: python3 tools/mutants/run.py [--hunt SECONDS]       (pip install tree-sitter tree-sitter-rust)

The tests are the frozen certificates and those of the forgery tests. With --hunt, single changes to
the frozen ones are tried against the survivors, and each that kills one is added to the tests.
"""

import argparse
import json
import os
import random
import re
import resource
import select
import shutil
import subprocess
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import astuple
from fractions import Fraction
from pathlib import Path
from typing import Any

from rewrite import Mutant, Rewriter

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "mutants"
SAMPLES = ROOT / "tests" / "data" / "format-1"
REJECTIONS = ROOT / "tests" / "data" / "attempts" / "found.jsonl"
ACCEPTED = "verified"
PATIENCE = 2.0
MOST_TESTS = 60
MOST_GRAFTED = 400
MANIFEST = """[workspace]
[package]
name = "replay"
edition = "2024"
[features]
prover = []
[dependencies]
num-bigint = "0.4"
num-complex = "0.4"
num-integer = "0.1"
num-traits = "0.2"
serde = { version = "1", features = ["derive"] }
serde_json = "1"
thiserror = "2"
[profile.dev]
opt-level = 1
debug = false
"""


def culprit(span: dict[str, Any]) -> int | None:
    """The innermost mutant around a compiler's error."""
    while span["expansion"] and "rejection.rs" in span["file_name"]:
        span = span["expansion"]["span"]
    text = (WORK / span["file_name"]).read_bytes()
    opened = re.findall(rb"/\*\[(\d+)\*/", text[: span["byte_start"]])
    around = [number for number in opened if b"/*" + number + b"]*/" in text[span["byte_start"] :]]
    inside = re.findall(rb"/\*\[(\d+)\*/", text[span["byte_start"] : span["byte_end"]])
    return int((around[-1:] + inside)[0]) if around or inside else None


def build() -> list[Mutant]:
    shutil.copytree(ROOT / "src" / "certificate", WORK / "src" / "certificate", dirs_exist_ok=True)
    shutil.copy(Path(__file__).with_name("replay.rs"), WORK / "src" / "main.rs")
    (WORK / "Cargo.toml").write_text(MANIFEST)
    # Mutants that do not compile are found a few at a time, so the list is kept.
    kept = WORK / "refused.json"
    refused = {Mutant(*fields) for fields in json.loads(kept.read_text())} if kept.exists() else set()
    while True:
        rewriter = Rewriter(refused)
        rewriter.rewrite(ROOT / "src" / "checker", WORK / "src" / "checker")
        done = subprocess.run(["cargo", "build", "--quiet", "--message-format=json"], cwd=WORK, capture_output=True, text=True, check=False)
        if done.returncode == 0:
            kept.write_text(json.dumps([astuple(mutant) for mutant in refused]))
            return rewriter.mutants
        messages = [json.loads(line).get("message", {}) for line in done.stdout.splitlines()]
        errors = [message for message in messages if message.get("level") == "error"]
        found = {culprit(span) for error in errors for span in error["spans"] if span["is_primary"]}
        if not found - {None}:
            raise SystemExit("".join(error["rendered"] for error in errors) + done.stderr)
        refused |= {rewriter.mutants[number] for number in found if number is not None}


class Replay:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [WORK / "target" / "debug" / "replay"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        resource.prlimit(self.process.pid, resource.RLIMIT_AS, (4 << 30, 4 << 30))

    def run(self, certificate: str, mutant: int | None = None) -> tuple[str, list[int]]:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(f"{mutant} {certificate}\n".encode())
        self.process.stdin.flush()
        if select.select([self.process.stdout], [], [], PATIENCE)[0] and (line := self.process.stdout.readline()):
            outcome, reached = json.loads(line)
            return outcome, reached
        self.process.kill()
        self.process.wait()
        self.process = Replay().process
        return "stopped", []


def forge() -> Path:
    corpus = WORK / "corpus.jsonl"
    corpus.write_text("")
    subprocess.run(
        ["cargo", "test", "--quiet", "--test", "suite", "forgeries"],
        cwd=ROOT,
        env={**os.environ, "STABCERT_CORPUS": str(corpus)},
        check=True,
    )
    return corpus


def tests(corpus: Path) -> list[tuple[str, str]]:
    """Certificates, each with what its outcome must contain."""
    frozen = [*SAMPLES.iterdir(), *(ROOT / "proofs" / "certificates").iterdir()]
    pairs = {(json.dumps(json.loads(path.read_text())), ACCEPTED) for path in frozen}
    pairs |= {(text.replace("\n", " "), outcome) for text, outcome in map(json.loads, corpus.read_text().splitlines())}
    return sorted(pairs, key=lambda pair: (len(pair[0]), pair))


def changes(value: Any, pointer: str = "") -> Iterator[tuple[str, Any, str]]:
    """A place, its new value or None to remove it, and the kind of change."""
    if isinstance(value, bool):
        yield pointer, not value, "not"
    elif isinstance(value, int):
        yield from ((pointer, new, str(k)) for k, new in enumerate([value + 1, value - 1, 0, 2 * value + 9]))
    elif isinstance(value, str) and re.fullmatch(r"-?\d{1,2000}(/\d{1,2000})?", value):
        x = Fraction(value)
        near = [x + 1, x - 1, -x, 2 * x, x / 2, x * 1000, x * Fraction(1025, 1024), x * Fraction(1023, 1024), Fraction(0), Fraction(1)]
        yield from ((pointer, str(new), str(k)) for k, new in enumerate(near))
        yield pointer, [value, "1"], "complex"
    elif isinstance(value, str):
        words = [
            "schur",
            "hurwitz",
            "outside",
            "stable",
            "marginal",
            "unstable",
            "not-stable",
            "feedback",
            "transfer-function",
            "s",
            "exp",
            "i",
        ]
        yield from ((pointer, word, word) for word in words)
    elif isinstance(value, list):
        if len(json.dumps(value)) < 1500:
            yield from (
                (pointer, new, str(k))
                for k, new in enumerate(
                    [[], value[::-1], value + value[-1:], value[:1] + value, value[:1] * len(value), value + ["0"], value + [1]]
                )
            )
        for index, item in enumerate(value):
            yield f"{pointer}/{index}", None, "removed"
            yield from changes(item, f"{pointer}/{index}")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{pointer}/{key}", None, "removed"
            yield from changes(item, f"{pointer}/{key}")


def changed(text: str, pointer: str, value: Any) -> str:
    parent = whole = json.loads(text)
    *path, last = [int(key) if key.isdigit() else key for key in pointer.split("/")[1:]]
    for key in path:
        parent = parent[key]
    if value is None:
        del parent[last]
    else:
        parent[last] = value
    return json.dumps(whole)


def parts(value: Any, pointer: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        yield from ((f"{pointer}/{key}", item) for key, item in value.items())
    for key, item in value.items() if isinstance(value, dict) else enumerate(value[:2] if isinstance(value, list) else []):
        yield from parts(item, f"{pointer}/{key}")


def candidates(replay: Replay, texts: dict[str, str]) -> list[tuple[float, str, str, Any]]:
    """Each change with its rank. Quick samples and rare kinds of change go first."""
    grafts: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for pointer, item in (part for text in texts.values() for part in parts(json.loads(text))):
        parent, key = pointer.rsplit("/", 1)
        if len(json.dumps(item)) < MOST_GRAFTED and item not in grafts[parent][key]:
            grafts[parent][key].append(item)
    seen, queue = Counter[Any](), []
    for name, text in texts.items():
        start, whole, rng = time.monotonic(), json.loads(text), random.Random(name)
        replay.run(text)
        cost, own = (time.monotonic() - start) ** 0.5, list(changes(whole))
        for parent in sorted({pointer.rsplit("/", 1)[0] for pointer, _ in parts(whole)}):
            own += [(f"{parent}/{key}", item, "graft") for key, items in grafts[parent].items() for item in items]
        rng.shuffle(own)
        for pointer, value, kind in own:
            group = (name, re.sub(r"\d+", "", pointer), kind)
            seen[group] += 1
            queue.append((seen[group] * cost, name, pointer, value))
    return sorted(queue, key=lambda entry: entry[0])


def hunt(replay: Replay, alive: set[int], seconds: float) -> None:
    """A kill that the mutant accepts is preferred to one with a new reason."""
    texts = {path.name: path.read_text().strip() for path in sorted(SAMPLES.iterdir())}
    kills: dict[int, dict[str, Any]] = {}
    tried, strong, deadline = Counter[int](), set[int](), time.monotonic() + seconds
    for _, name, pointer, value in candidates(replay, texts):
        if time.monotonic() > deadline:
            break
        text = changed(texts[name], pointer, value)
        outcome, reached = replay.run(text)
        if outcome == "panic":
            print(f"{outcome}: {name} {pointer} {json.dumps(value)[:80]}", flush=True)
        for mutant in (alive - strong).intersection(reached if outcome not in (ACCEPTED, "panic", "stopped") else []):
            tried[mutant] += 1
            other = replay.run(text, mutant)[0] if tried[mutant] < 40 or tried[mutant] % 32 == 0 else outcome
            if other == ACCEPTED or other != outcome and mutant not in kills:
                kills[mutant] = {"sample": name, "changes": [[pointer, value]], "reason": outcome}
                strong |= {mutant} if other == ACCEPTED else set()
    alive.difference_update(kills)
    lines = set(REJECTIONS.read_text().splitlines()) | {json.dumps(kill) for kill in kills.values()}
    REJECTIONS.write_text("".join(f"{line}\n" for line in sorted(lines)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hunt", type=float, default=0, metavar="SECONDS")
    seconds = parser.parse_args().hunt
    mutants, replay, reaching = build(), Replay(), defaultdict(list)
    for text, expected in tests(forge()):
        outcome, reached = replay.run(text)
        for mutant in reached if expected in outcome else []:
            reaching[mutant].append((text, expected))
    alive = {
        mutant
        for mutant in range(len(mutants))
        if all(expected in replay.run(text, mutant)[0] for text, expected in reaching[mutant][:: len(reaching[mutant]) // MOST_TESTS + 1])
    }
    if seconds:
        hunt(replay, alive, seconds)
    for number in sorted(alive):
        own = mutants[number]
        print(f"{own.file}:{own.line}: {own.kind}: {own.text} (mutant {number})")
    print(f"{len(mutants) - len(alive)} of {len(mutants)} mutants were killed")


if __name__ == "__main__":
    main()
