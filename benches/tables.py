"""Prints the tables of docs/performance.md that need no other solver. Run `make build` first.

Arguments choose among: covers, large, frontier, reach. Every run uses one thread.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

NQC = Path(__file__).resolve().parent.parent / "target/release/nqc"
REACH_SECONDS = 30


def construct(*arguments: object) -> bytes:
    return subprocess.check_output([str(part) for part in (NQC, "construct", *arguments)])


def run(instance: bytes, *arguments: object) -> dict[str, Any]:
    """The JSON result, with the whole process's `wall` seconds and peak `megabytes` by GNU time."""
    with tempfile.NamedTemporaryFile("r") as usage:
        timed = ("/usr/bin/time", "-q", "-f", "%e %M", "-o", usage.name)
        command = [str(part) for part in (*timed, NQC, *arguments, "-", "--json", "--threads", 1)]
        output = subprocess.run(command, input=instance, capture_output=True, check=False).stdout
        wall, kilobytes = usage.read().split()
    return {**json.loads(output), "wall": float(wall), "megabytes": int(kilobytes) / 1000}


def table_row(*cells: object) -> None:
    print("|", " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells), "|")


def covers() -> None:
    table_row("n, m", "method", "verdict", "seconds", "MB")
    for n, m, methods in (
        (100, 25, ("closed-form", "scaling", "highs")),
        (1000, 217, ("closed-form", "scaling", "highs")),
        (10_000, 2203, ("closed-form", "scaling")),
        (10_001, 2203, ("scaling",)),
        (100_001, 22_003, ("scaling",)),
        (1_000_001, 216_001, ("closed-form",)),
    ):
        for method in methods:
            result = run(construct("central", "-n", n, "-m", m), "cover", "--method", method)
            table_row(
                f"{n}, {m}", method, result["verdict"], result["seconds"], result["megabytes"]
            )


def large() -> None:
    table_row("n", "slowest solve, s", "slowest process, s", "most MB", "decided")
    for n in (10_000, 100_000, 1_000_000):
        shares = (0, 0.25, 0.5, 0.75, 0.9, 0.99)
        results = [run(construct("random", "-n", n, "--fraction", s), "solve") for s in shares]
        worst = (max(result[key] for result in results) for key in ("seconds", "wall", "megabytes"))
        table_row(n, *worst, sum(result["verdict"] != "unknown" for result in results))


def frontier() -> None:
    results = {}
    for n in range(10, 302):
        m = json.loads(subprocess.check_output([NQC, "scan", str(n), "--json"]))["m"] - 6
        results[n, m] = run(construct("central", "-n", n, "-m", m), "solve", "--time-limit", 10)
    slowest = max(results, key=lambda key: results[key]["seconds"])
    verdicts = [result["verdict"] for result in results.values()]
    print({verdict: verdicts.count(verdict) for verdict in set(verdicts)})
    print("median", statistics.median(result["seconds"] for result in results.values()))
    print("slowest", slowest, results[slowest]["seconds"])


def reach() -> None:
    table_row("n", "completable", "not completable", "unknown", "median s", "slowest s")
    for n in (24, 27, 30):
        flags = ("random", "--kind", "diagonals", "-n", n, "-m", n - 2, "--seed")
        instances = [construct(*flags, seed) for seed in range(100, 110)]
        results = [run(each, "solve", "--time-limit", REACH_SECONDS) for each in instances]
        verdicts = [result["verdict"] for result in results]
        counts = (verdicts.count(name) for name in ("completable", "not-completable", "unknown"))
        seconds = [result["seconds"] for result in results]
        table_row(n, *counts, statistics.median(seconds), max(seconds))


if __name__ == "__main__":
    for table in (covers, large, frontier, reach):
        if len(sys.argv) == 1 or table.__name__ in sys.argv:
            table()
            print(flush=True)
