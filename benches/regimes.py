"""Compares builds in every regime, on one thread: python3 benches/regimes.py NQC OTHER_NQC...

To see what a heuristic buys, build once without it. $SEED picks the random boards.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator

from prefixes import DEFAULT_PATH, read_prefixes

FIRST_SEED = int(os.environ.get("SEED", "5000"))
TIME_LIMIT = "5"
PROGRAMS = sys.argv[1:]


def construct(arguments: str) -> str:
    return subprocess.check_output([PROGRAMS[0], "construct", *arguments.split()], text=True)


def random_boards(kind: str, n: int, m: int, count: int) -> Iterator[str]:
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        yield construct(f"random --kind {kind} -n {n} -m {m} --seed {seed}")


def best_less_one_queen(*sizes: int) -> Iterator[str]:
    for n in sizes:
        yield json.dumps({"n": n, "queens": json.loads(construct(f"best -n {n}"))["queens"][1:]})


def held_out_prefixes() -> Iterator[str]:
    prefixes = read_prefixes(DEFAULT_PATH) if DEFAULT_PATH.exists() else []
    return (json.dumps(prefix.instance) for prefix in prefixes if prefix.is_held_out)


def regimes() -> Iterator[tuple[str, str, Iterator[str]]]:
    yield "small placements", "solve", random_boards("placement", 20, 10, 200)
    yield "large placements", "solve", random_boards("placement", 100_000, 90_000, 3)
    yield "dense diagonals", "solve", random_boards("diagonals", 30, 28, 30)
    yield "sparse blocked", "solve", random_boards("blocked", 56, 2800, 20)
    yield "large sparse", "solve", random_boards("blocked", 300, 300 * 290, 5)
    yield "tight prefixes", "solve", held_out_prefixes()
    yield "nearly blocked", "solve", best_less_one_queen(150, 250, 400)
    yield (
        "thin margins",
        "cover --method scaling",
        (construct(f"best -n {n}") for n in (3000, 6000)),
    )
    yield "first", "first", (json.dumps({"n": n}) for n in (48, 62, 70))
    yield "count", "count", random_boards("placement", 20, 3, 3)
    yield "loose maps", "map", random_boards("placement", 100, 50, 10)
    yield "blocked maps", "map", random_boards("blocked", 30, 650, 10)


def run(program: str, command: str, board: str) -> tuple[float, bool]:
    """The seconds, and whether the board stayed unknown."""
    line = [program, *f"{command} - --json --threads 1 --time-limit {TIME_LIMIT}".split()]
    done = subprocess.run(line, input=board, capture_output=True, text=True, check=False)
    return json.loads(done.stdout)["seconds"], done.returncode == 3


def main() -> None:
    for name, command, boards in regimes():
        runs = [[run(program, command, board) for program in PROGRAMS] for board in boards]
        cells = [
            f"{sum(seconds for seconds, _ in own):.3f} s ({sum(unknown for _, unknown in own)})"
            for own in zip(*runs, strict=True)
        ]
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
