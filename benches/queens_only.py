"""Boards with only queens on them, against an older nqc and against other solvers.

Start it with `benches/peers.sh queens_only`, which installs the peers. All runs use one thread.
"""

import argparse
import sys
from collections import Counter, defaultdict
from pathlib import Path

from peers import run_nqc, run_peer
from taken_off import boards

PEERS = ("CaDiCaL", "Kissat", "CP-SAT")
# We are on target within twice the best peer's time, plus this.
SLACK_SECONDS = 0.05
# On a larger board, building the model of a peer takes minutes.
MOST_OPEN_ROWS_FOR_PEERS = 500


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("group", choices=("held-out", "tuning"))
    parser.add_argument("--older", type=Path, metavar="NQC", help="another build to compare with")
    parser.add_argument("--seeds", type=int, nargs="+", default=range(20, 40))
    parser.add_argument("--time-limit", type=float, default=2)
    args = parser.parse_args()
    columns = ["boards", "unknown", "off target"] + ["unknown before"] * bool(args.older)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    drawn = (board for seed in args.seeds for board in boards(args.group, seed))
    for family, name, instance in drawn:
        ours, seconds = run_nqc(instance, args.time_limit)
        # A peer matters only if it ends within this time.
        to_beat = (seconds - SLACK_SECONDS) / 2 if ours is not None else args.time_limit
        fits = instance["n"] - len(instance["queens"]) <= MOST_OPEN_ROWS_FOR_PEERS
        peers = {peer: run_peer(peer, instance, to_beat) for peer in PEERS if fits and to_beat > 0}
        quicker = {
            peer: own for peer, own in peers.items() if own[0] is not None and own[1] < to_beat
        }
        older = run_nqc(instance, args.time_limit, args.older)[0] if args.older else ours
        if len({ours, older, *(verdict for verdict, _ in peers.values())} - {None}) > 1:
            sys.exit(f"THE SOLVERS DISAGREE on {name}")
        if quicker:
            print(f"off target: {name}: {seconds:.3f} s against {quicker}", flush=True)
        if ours is None:
            print(f"unknown: {name}", flush=True)
        facts = (True, ours is None, bool(quicker), older is None)
        for row in (family, "all"):
            counts[row].update(key for key, holds in zip(columns, facts, strict=False) if holds)
    print("| family |", " | ".join(columns), "|\n" + "| --- " * (1 + len(columns)) + "|")
    for row in sorted(counts, key=lambda row: row == "all"):
        print(f"| {row} |", " | ".join(str(counts[row][key]) for key in columns), "|")


if __name__ == "__main__":
    main()
