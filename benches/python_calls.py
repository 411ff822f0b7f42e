"""A small `solve` from Python, beside the same from Rust, and beside OR-Tools and PySAT.

make wheel && scripts/setup.sh python ortools python-sat
target/python/bin/python benches/python_calls.py
"""

import json
import math
import subprocess
import timeit
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import nqc
from ortools.sat.python import cp_model
from pysat.solvers import Solver

Queens = list[tuple[int, int]]
SIZES = [(8, 2), (12, 3), (20, 5), (30, 10), (50, 20)]
SEED = 77
TURNS = 8
RUST = ["cargo", "bench", "--quiet", "--locked", "--workspace", "--bench", "small_solves", "--"]


def by_nqc(n: int, queens: Queens) -> bool:
    return nqc.solve(nqc.Instance(n, queens)).completion is not None


def by_or_tools(n: int, queens: Queens) -> bool:
    model = cp_model.CpModel()
    columns = [model.new_int_var(1, n, "") for _ in range(n)]
    for slope in (0, 1, -1):
        model.add_all_different(column + slope * row for row, column in enumerate(columns))
    for row, column in queens:
        model.add(columns[row - 1] == column)
    return bool(cp_model.CpSolver().solve(model) == cp_model.OPTIMAL)


def by_pysat(n: int, queens: Queens) -> bool:
    lines: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
    for at in range(n * n):
        row, column = divmod(at, n)
        for line in [("r", row), ("c", column), ("d", column - row), ("a", column + row)]:
            lines[line].append(at + 1)
    with Solver(name="minicard") as solver:
        for (family, _), squares in lines.items():
            solver.add_atmost(squares, 1)
            if family in "rc":
                solver.add_clause(squares)
        return bool(solver.solve([(row - 1) * n + column for row, column in queens]))


def microseconds(call: Callable[[], object], calls: int, repeats: int) -> float:
    return min(timeit.repeat(call, number=calls, repeat=repeats)) / calls * 1e6


def verdict_of(board: nqc.Instance) -> str:
    return nqc.solve(board).verdict


def main() -> None:
    print("   n   m    Rust  Python   extra | from pairs to the answer: nqc   OR-Tools     PySAT")
    for n, m in SIZES:
        board = nqc.construct.random(n, m, seed=SEED)
        queens = [(row, column) for row, column in board.queens]
        assert by_nqc(n, queens) == by_or_tools(n, queens) == by_pysat(n, queens)
        # The machine's speed drifts, so the two sides take turns.
        rust = python = math.inf
        for _ in range(TURNS):
            rust = min(rust, float(subprocess.check_output([*RUST, json.dumps(board.to_dict())])))
            python = min(python, microseconds(partial(verdict_of, board), 300, 15))
        whole = microseconds(partial(by_nqc, n, queens), 300, 15)
        peers = [microseconds(partial(by, n, queens), 1, 5) for by in (by_or_tools, by_pysat)]
        print(
            f"{n:4}{m:4}{rust:8.1f}{python:8.1f}{python - rust:8.1f} | "
            f"{whole:29.1f}{peers[0]:11.0f}{peers[1]:10.0f}"
        )


if __name__ == "__main__":
    main()
