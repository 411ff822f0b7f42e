"""N-queens completion for other solvers. Each function times the solver's own run only."""

import itertools
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

Instance = dict[str, Any]
# Whether the instance is completable (None if unknown), and the seconds taken.
Answer = tuple[bool | None, float]
Started = Callable[[], None]

LONGEST_PAIRWISE = 24


class Board:
    """The free squares, numbered from 0, grouped by line."""

    def __init__(self, instance: Instance) -> None:
        self.n: int = instance["n"]
        closed = {line for queen in instance["queens"] for line in self.lines(*queen)}
        closed |= {("diagonal", number) for number in instance["excluded_diagonals"]}
        closed |= {("anti", number) for number in instance["excluded_anti_diagonals"]}
        blocked = {tuple(square) for square in instance["blocked"]}
        self.rows, columns = (
            [i for i in range(1, self.n + 1) if (kind, i) not in closed]
            for kind in ("row", "column")
        )
        allowed = instance.get("allowed", itertools.product(self.rows, columns))
        self.squares = [
            square
            for square in map(tuple, allowed)
            if square not in blocked and closed.isdisjoint(self.lines(*square))
        ]
        members: dict[tuple[str, int], list[int]] = defaultdict(list)
        for number, square in enumerate(self.squares):
            for line in self.lines(*square):
                members[line].append(number)
        self.exactly_one = [members.pop(("row", i), []) for i in self.rows]
        self.exactly_one += [members.pop(("column", j), []) for j in columns]
        self.at_most_one = [line for line in members.values() if len(line) > 1]

    def lines(self, i: int, j: int) -> list[tuple[str, int]]:
        return [("row", i), ("column", j), ("diagonal", j - i + self.n), ("anti", i + j - 1)]


def sat(name: str, board: Board, started: Started) -> Answer:
    """Short lines are pairwise, and long ones use the sequential counter."""
    from pysat.card import CardEnc, EncType
    from pysat.solvers import Solver

    solver = Solver(name=name)
    top = len(board.squares)
    for line in board.exactly_one:
        solver.add_clause([number + 1 for number in line])
    for line in board.exactly_one + board.at_most_one:
        if len(line) <= LONGEST_PAIRWISE:
            solver.append_formula(itertools.combinations([-number - 1 for number in line], 2))
            continue
        cnf = CardEnc.atmost([number + 1 for number in line], 1, top, encoding=EncType.seqcounter)
        top = max(top, cnf.nv)
        for clause in cnf.clauses:
            solver.add_clause(clause)
    started()
    start = time.perf_counter()
    return bool(solver.solve()), time.perf_counter() - start


def cp_sat(board: Board, started: Started) -> Answer:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    queens = [model.new_bool_var("") for _ in board.squares]
    for line in board.exactly_one:
        model.add_exactly_one(queens[number] for number in line)
    for line in board.at_most_one:
        model.add_at_most_one(queens[number] for number in line)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    started()
    status = solver.solve(model)
    verdicts = {cp_model.OPTIMAL: True, cp_model.FEASIBLE: True, cp_model.INFEASIBLE: False}
    return verdicts.get(status), solver.wall_time


def highs_mip(board: Board, started: Started) -> Answer:
    import highspy

    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.addBinaries(len(board.squares))
    for least, lines in ((1, board.exactly_one), (0, board.at_most_one)):
        for line in lines:
            model.addRow(least, 1, len(line), line, [1.0] * len(line))
    started()
    start = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - start
    status = highspy.HighsModelStatus
    return {status.kOptimal: True, status.kInfeasible: False}.get(model.getModelStatus()), seconds


def scip(board: Board, started: Started, diagonals_first: bool) -> Answer:
    """Without cuts, which only slow it down here. It branches on squares, or on used diagonals."""
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
    queens = [model.addVar(vtype="B") for _ in board.squares]
    for line in board.exactly_one:
        model.addCons(pyscipopt.quicksum(queens[number] for number in line) == 1)
    for line in board.at_most_one:
        load = pyscipopt.quicksum(queens[number] for number in line)
        if diagonals_first:
            is_used = model.addVar(vtype="B")
            model.addCons(load == is_used)
            model.chgVarBranchPriority(is_used, 1)
            # Presolve would take the variable for a slack and remove it.
            model.markDoNotAggrVar(is_used)
            model.markDoNotMultaggrVar(is_used)
        else:
            model.addCons(load <= 1)
    started()
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start
    return {"optimal": True, "infeasible": False}.get(model.getStatus()), seconds


# A peer with several models is credited with the best on each instance.
PEERS: dict[str, list[Callable[[Board, Started], Answer]]] = {
    "Kissat": [partial(sat, "kissat404")],
    "CaDiCaL": [partial(sat, "cadical195")],
    "CP-SAT": [cp_sat],
    "HiGHS MIP": [highs_mip],
    "SCIP": [partial(scip, diagonals_first=True), partial(scip, diagonals_first=False)],
}
