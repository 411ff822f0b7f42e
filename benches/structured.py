"""Patterned boards against SAT solvers, and small contradictions against the board without them.

Start it with `benches/peers.sh structured`, which installs the peers. All runs use one thread.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from typing import Any, NamedTuple

from pattern_boards import PatternBoard, pattern_boards
from peers import NQC, run_peer


class Comparison(NamedTuple):
    name: str
    ours: float
    theirs: float
    is_on_target: bool
    is_unknown: bool


def run(text: str, *arguments: object) -> dict[str, Any]:
    """The JSON result, with the `wall` seconds of the whole process."""
    command = [str(part) for part in (NQC, *arguments, "-", "--json", "--threads", 1)]
    start = time.perf_counter()
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    return {"wall": time.perf_counter() - start, **json.loads(done.stdout)}


def solve(board: PatternBoard, *flags: object) -> dict[str, Any]:
    result = run(board.text, "solve", *flags)
    if result["verdict"] not in (board.verdict, "unknown"):
        sys.exit(f"WRONG VERDICT on {board.name}")
    return result


def print_table(groups: dict[str, list[Comparison]], other: str) -> None:
    print(f"| boards | number | nqc | unknown | {other} | off target |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name, group in groups.items():
        ours, theirs = sum(each.ours for each in group), sum(each.theirs for each in group)
        unknown = sum(each.is_unknown for each in group)
        missed = sum(not each.is_on_target for each in group)
        print(f"| {name} | {len(group)} | {ours:.3g} s | {unknown} | {theirs:.3g} s | {missed} |")
    for each in (each for group in groups.values() for each in group if not each.is_on_target):
        print(f"off target: {each.name}: {each.ours:.4f} s against {each.theirs:.4f} s")


def patterned(group: str, limit: float) -> None:
    """The target is twice the time of the better SAT solver, plus 10 ms."""
    groups: dict[str, list[Comparison]] = defaultdict(list)
    for board in pattern_boards(group):
        instance = json.loads(board.text)
        theirs = limit
        for peer in ("Kissat", "CaDiCaL"):
            verdict, seconds = run_peer(peer, instance, theirs)
            if verdict is not None and verdict != (board.verdict == "completable"):
                sys.exit(f"{peer} DISAGREES on {board.name}")
            theirs = min(theirs, seconds)
        for suffix, flags in (("", ()), (", without `modular`", ("--without", "modular"))):
            result = solve(board, "--time-limit", limit, *flags)
            ours, is_unknown = result["seconds"], result["verdict"] == "unknown"
            is_on_target = theirs >= limit or (not is_unknown and ours <= 2 * theirs + 0.01)
            comparison = Comparison(board.name + suffix, ours, theirs, is_on_target, is_unknown)
            groups["all" + suffix].append(comparison)
            if not suffix:
                groups[board.name.split(",")[0]].append(comparison)
    print_table(groups, "the better peer")


def planted() -> None:
    """The target is twice the time of the board without the contradiction, plus 50 ms."""
    groups: dict[str, list[Comparison]] = defaultdict(list)
    checks: dict[str, list[float]] = defaultdict(list)
    plain_name, plain = "", 0.0
    for board in pattern_boards("planted"):
        if board.verdict == "completable":
            plain_name, plain = board.name, solve(board)["seconds"]
            continue
        with tempfile.NamedTemporaryFile("r") as proof:
            result = solve(board, "--time-limit", 30, "--evidence", proof.name)
            ours, is_unknown = result["seconds"], result["verdict"] == "unknown"
            if not is_unknown:
                with open(proof.name) as written:
                    checked = run(written.read(), "verify")
                if not checked["verified"]:
                    sys.exit(f"REJECTED on {board.name}: {checked['reason']}")
                reading = run(board.text, "solve", "--time-limit", 0)["wall"]
                checks[plain_name].append(checked["wall"] / reading)
        is_on_target = ours <= 2 * plain + 0.05
        groups[plain_name].append(Comparison(board.name, ours, plain, is_on_target, is_unknown))
    print_table(groups, "without it")
    for name, ratios in checks.items():
        print(f"{name}: verify takes at most {max(ratios):.1f} times as long as reading the board")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", choices=("held-out", "tuning", "planted"))
    parser.add_argument("--time-limit", type=float, default=1, help="for each patterned board")
    args = parser.parse_args()
    for name in args.sets:
        if name == "planted":
            planted()
        else:
            patterned(name, args.time_limit)


if __name__ == "__main__":
    main()
