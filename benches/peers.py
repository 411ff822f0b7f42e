"""Runs nqc and its peers on the same instances, one thread each, and prints a Markdown table.

Start it with benches/peers.sh, which installs the peers.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

from peer_models import PEERS, Answer, Board, Instance
from prefixes import DEFAULT_PATH, read_prefixes

ROOT = Path(__file__).resolve().parent.parent
NQC = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/nqc"
VERDICTS = {"completable": True, "not-completable": False, "unknown": None}


def nqc(*arguments: object, text: str | None = None, program: Path = NQC) -> Instance:
    command = [str(part) for part in (program, *arguments)]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    result: Instance = json.loads(done.stdout)
    return result


def instance_sets(csplib: Path, hard: Path) -> dict[str, Callable[[], list[Instance]]]:
    """Tuning used diagonals 1 to 25 and the even places of the blocked files. These are others."""

    def read(path: Path, *flags: object) -> Instance:
        return nqc("export", path, "--to", "json", *flags)

    def blocked(n: int) -> list[Path]:
        return sorted(csplib.glob(f"blocked/blockedqueens.{n}.*"))[1::6]

    def prefixes(is_held_out: bool) -> list[Instance]:
        known = [prefix for prefix in read_prefixes(hard) if prefix.verdict != "unknown"]
        return [prefix.instance for prefix in known if prefix.is_held_out == is_held_out]

    return {
        "dense": lambda: [
            read(csplib / f"diagonals/diag-21-4-{i}.param", "--diagonals", 19)
            for i in range(26, 38)
        ],
        "sparse": lambda: [read(path) for n in (48, 50, 56) for path in blocked(n)],
        "frontier": lambda: [
            nqc("construct", "central", "-n", n, "-m", m)
            for n, m in ((61, 13), (91, 19), (121, 25), (151, 31), (201, 43))
        ],
        "large": lambda: [
            nqc("construct", "random", "-n", 300, "-m", m, "--seed", 100 + m)
            for m in range(0, 300, 50)
        ],
        "large-sparse": lambda: [
            nqc("construct", "random", "--kind", "allowed", "-n", n, "-m", k * n, "--seed", 7000)
            for n in (150, 1000)
            for k in (9, 12, 20)
        ],
        "prefixes": lambda: prefixes(is_held_out=True),
        "tuning-prefixes": lambda: prefixes(is_held_out=False),
    }


def run_nqc(instance: Instance, limit: float, program: Path = NQC) -> Answer:
    flags = ("--json", "--threads", 1, "--time-limit", limit)
    result = nqc("solve", "-", *flags, text=json.dumps(instance), program=program)
    return VERDICTS[result["verdict"]], result["seconds"]


def answer_through(pipe: Connection, peer: str, model: int, instance: Instance) -> None:
    pipe.send(PEERS[peer][model](Board(instance), lambda: pipe.send(None)))


def run_peer(peer: str, instance: Instance, limit: float) -> Answer:
    best: Answer = (None, limit)
    for model in range(len(PEERS[peer])):
        verdict, seconds = run_model(peer, model, instance, best[1])
        if verdict is not None and seconds < best[1]:
            best = (verdict, seconds)
    return best


def run_model(peer: str, model: int, instance: Instance, limit: float) -> Answer:
    """In its own process, since not every peer can be stopped. The clock waits for the model."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=answer_through, args=(theirs, peer, model, instance))
    process.start()
    theirs.close()
    ours.recv()
    answer: Answer = ours.recv() if ours.poll(limit) else (None, limit)
    process.kill()
    process.join()
    return answer


def compare(name: str, instances: list[Instance], peers: list[str], limit: float) -> None:
    if not instances:
        sys.exit(f"the {name} set is empty: pass --csplib")
    answers: dict[str, list[Answer]] = {solver: [] for solver in ["nqc", *peers]}
    for number, instance in enumerate(instances, 1):
        row = {"nqc": run_nqc(instance, limit)}
        row |= {peer: run_peer(peer, instance, limit) for peer in peers}
        print(name, number, row, file=sys.stderr, flush=True)
        if {True, False} <= {verdict for verdict, _ in row.values()}:
            sys.exit(f"DISAGREEMENT on instance {number} of the {name} set")
        for solver, answer in row.items():
            answers[solver].append(answer)
    ours = [seconds for _, seconds in answers["nqc"]]
    for solver, results in answers.items():
        decided = sum(verdict is not None for verdict, _ in results)
        total = sum(seconds for _, seconds in results)
        wins = sum(seconds < own for (_, seconds), own in zip(results, ours, strict=True))
        bound = "" if decided == len(instances) else "> "
        cells = f"{decided}/{len(instances)} | {bound}{total:.4g} | {bound}{total / sum(ours):.0f}"
        print(f"| {name} | {solver} | {cells} | {wins} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=instance_sets(ROOT, ROOT))
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS))
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--csplib", type=Path, default=ROOT.parent / "shared/csplib")
    parser.add_argument("--prefixes", type=Path, default=DEFAULT_PATH)
    args = parser.parse_args()
    print("| set | solver | decided | seconds | times nqc's | instances won against nqc |")
    print("| --- | --- | --- | --- | --- | --- |")
    sets = instance_sets(args.csplib, args.prefixes)
    for name in args.sets or sets:
        compare(name, sets[name](), args.peers, args.time_limit)


if __name__ == "__main__":
    main()
