"""Times every regime on one thread. $SEED picks the boards, and $REGIMES some regimes by name.

python3 benches/regimes.py NQC OTHER...       compares commands, each a build with perhaps flags
python3 benches/regimes.py --each-method NQC  says what each method of `solve` buys

A command is, say, "NQC --without lp" or "NQC --checkpoint {scratch}", which gets a new folder.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

from pattern_boards import ROOT, pattern_boards
from prefixes import DEFAULT_PATH, read_prefixes
from taken_off import TakenOff
from taken_off import boards as taken_off

FIRST_SEED = int(os.environ.get("SEED", "5000"))
TIME_LIMIT = os.environ.get("TIME_LIMIT", "5")
COMMANDS = [argument for argument in sys.argv[1:] if argument != "--each-method"]

Result = dict[str, Any]


def construct(arguments: str) -> str:
    return subprocess.check_output(
        [COMMANDS[0].split()[0], "construct", *arguments.split()], text=True
    )


def random_boards(kind: str, n: int, m: int, count: int) -> Iterator[str]:
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        yield construct(f"random --kind {kind} -n {n} -m {m} --seed {seed}")


def best_less_one_queen(*sizes: int) -> Iterator[str]:
    for n in sizes:
        yield json.dumps({"n": n, "queens": json.loads(construct(f"best -n {n}"))["queens"][1:]})


def held_out_prefixes() -> Iterator[str]:
    prefixes = read_prefixes(DEFAULT_PATH) if DEFAULT_PATH.exists() else []
    return (json.dumps(prefix.instance) for prefix in prefixes if prefix.is_held_out)


def central(*sizes: tuple[int, int]) -> Iterator[str]:
    return (construct(f"central -n {n} -m {m}") for n, m in sizes)


def symmetric_sparse(n: int, m: int, count: int) -> Iterator[str]:
    """About m allowed squares, which a quarter turn maps to themselves."""
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        drawn = construct(f"random --kind allowed -n {n} -m {m // 4} --min-free 1 --seed {seed}")
        allowed = json.loads(drawn)["allowed"]
        for _ in range(3):
            allowed += [[j, n + 1 - i] for i, j in allowed]
        yield json.dumps({"n": n, "allowed": sorted({tuple(square) for square in allowed})})


def with_crowded_rows(n: int, m: int, count: int) -> Iterator[str]:
    """Each of 45 rows gets 4 squares in the same 47 columns, which often leaves no solution."""
    for seed, text in enumerate(random_boards("allowed", n, m, count), FIRST_SEED):
        draw = random.Random(seed)
        crowded = [[row, column] for row in range(1, 46) for column in draw.sample(range(1, 48), 4)]
        others = [square for square in json.loads(text)["allowed"] if square[0] > 45]
        yield json.dumps({"n": n, "allowed": crowded + others})


def patterns(group: str, max_n: int, name: str = "") -> Iterator[str]:
    return (board.text for board in pattern_boards(group, max_n) if re.search(name, board.name))


def taken_off_boards() -> Iterator[TakenOff]:
    return (board for board in taken_off("tuning", FIRST_SEED) if "200 off, 0 put" in board.name)


def regimes() -> Iterator[tuple[str, str, Iterator[str]]]:
    yield "tiny placements", "solve", random_boards("placement", 8, 1, 100)
    yield "small placements", "solve", random_boards("placement", 20, 10, 200)
    yield "large placements", "solve", random_boards("placement", 100_000, 90_000, 3)
    yield "dense diagonals", "solve", random_boards("diagonals", 30, 28, 30)
    yield "many diagonals", "solve", random_boards("diagonals", 80, 78, 14)
    yield "sparse blocked", "solve", random_boards("blocked", 56, 2800, 20)
    yield "large sparse", "solve", random_boards("blocked", 300, 300 * 290, 5)
    yield "symmetric", "solve", symmetric_sparse(64, 420, 30)
    yield "small sparse", "solve", random_boards("allowed", 200, 2000, 20)
    yield "thin sparse", "solve", random_boards("allowed", 100, 750, 8)
    yield "huge sparse", "solve", random_boards("allowed", 10_000, 120_000, 5)
    yield "hidden core", "solve", iter([(ROOT / "instances/hidden-core.txt").read_text()])
    yield "planted", "solve", patterns("planted", 3000, "n = 3000, .*[^d]$")
    yield (
        "planted, huge",
        "solve",
        patterns("planted", 30_000, r"random, n = 30000, a block of \d$"),
    )
    yield "crowded rows", "solve", with_crowded_rows(1000, 12_000, 12)
    yield "patterned", "solve", patterns("held-out", 1000)
    yield "long patterns", "solve", patterns("tuning", 10_000, r"band, n = 10000, room \d+$")
    yield "central blockers", "solve", central((1001, 223), (20_001, 4399))
    yield "large diagonals", "solve", random_boards("diagonals", 200, 230, 3)
    yield "frontier", "solve", central((61, 13), (91, 19), (121, 25), (151, 31), (201, 43))
    yield "tight prefixes", "solve", held_out_prefixes()
    yield "taken off", "solve", (json.dumps(board.instance) for board in taken_off_boards())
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


def run(command: str, job: str, board: str) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        program, *flags = command.replace("{scratch}", scratch).split()
        line = [program, *f"{job} - --json --threads 1 --time-limit {TIME_LIMIT}".split(), *flags]
        done = subprocess.run(line, input=board, capture_output=True, text=True, check=False)
    # A command may have flags that this job does not take.
    result: Result = json.loads(done.stdout) if done.stdout else {"seconds": float("nan")}
    return result | {"unknown": done.returncode == 3}


def total(results: list[Result]) -> float:
    return float(sum(result["seconds"] for result in results))


def cell(results: list[Result]) -> str:
    """In brackets is the number of boards that stayed unknown."""
    return f"{total(results):.4f} s ({sum(result['unknown'] for result in results)})"


def compare(name: str, job: str, boards: list[str]) -> None:
    runs = [[run(command, job, board) for command in COMMANDS] for board in boards]
    cells = [cell(list(own)) for own in zip(*runs, strict=True)]
    print(f"| {name} |", " | ".join(cells), "|", flush=True)


def measure_each_method(name: str, job: str, boards: list[str]) -> None:
    """A method can have helped only on the boards that it had a turn on."""
    usual = [run(COMMANDS[0], job, board) for board in boards]
    factors = {}
    for method in {method for result in usual for method in result.get("methods", [])}:
        without = f"{COMMANDS[0]} --without {method}"
        results = [
            run(without, job, board) if method in result["methods"] else result
            for board, result in zip(boards, usual, strict=True)
        ]
        factors[method] = total(results) / total(usual)
    cells = [f"{method} {factors[method]:.2f}" for method in sorted(factors)]
    print(f"| {name} | {cell(usual)} |", ", ".join(cells), "|", flush=True)


def main() -> None:
    measure = measure_each_method if "--each-method" in sys.argv else compare
    for name, job, boards in regimes():
        if re.search(os.environ.get("REGIMES", ""), name):
            measure(name, job, list(boards))


if __name__ == "__main__":
    main()
