"""The questions about many instances."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from . import _native
from ._instance import Instance, board_of, checked_base, wrap
from ._long_runs import store_of
from ._outcome import Blocker
from ._results import ScanRow, Theorem, Threshold, Trial

if TYPE_CHECKING:
    from fractions import Fraction

    from typing_extensions import Unpack

    from ._options import CoverMethod, Limits, Path, RunOptions


def threshold(
    n: int,
    *,
    count: bool = False,
    list: bool = False,
    start: Instance | None = None,
    checkpoint: Path | None = None,
    merge: Iterable[Path] | None = None,
    base: int = 1,
    progress: Callable[[float], object] | None = None,
    **options: Unpack[Limits],
) -> Threshold:
    """Computes qc(n), or proven bounds when time runs out.

    `count` and `list` ask for all smallest blockers. `start` is a known blocker. The progress
    starts again for each size of placement.
    """
    checked_base(base)
    blockers = "list" if list else "count" if count else "one"
    board = None if start is None else board_of(start)
    keywords = {"progress": progress, **options}
    bounds = _native.threshold(n, blockers, board, store_of(checkpoint, merge), keywords)
    return Threshold(bounds.json(base), bounds)


def hunt(
    n: int | Instance | None = None,
    *,
    start: Instance | Iterable[Instance] = (),
    rounds: int | None = None,
    base: int | None = None,
    on_improvement: Callable[[Blocker], object] | None = None,
    **options: Unpack[Limits],
) -> Blocker:
    """Searches for a small placement that cannot be completed, for 30 s unless it gets a limit.

    It takes a size, placements to start from, or both. `on_improvement` sees each new record,
    which is the way to keep one past a Ctrl-C.
    """
    starts = [start] if isinstance(start, Instance) else [*start]
    if isinstance(n, Instance):
        starts, n = [n, *starts], None
    boards = [board_of(instance) for instance in starts]
    if n is None and not starts:
        raise ValueError("give n, or a placement to start from")
    usual_base = starts[0].base if starts else 1
    own_base = checked_base(usual_base if base is None else base)

    def blocker(run: _native.Run) -> Blocker:
        return Blocker(run, wrap(run.board, own_base))

    report = None if on_improvement is None else lambda run: on_improvement(blocker(run))
    return blocker(_native.hunt(starts[0].n if n is None else n, boards, rounds, report, options))


def scan(n: int, *, method: CoverMethod = "auto", **options: Unpack[RunOptions]) -> ScanRow:
    """Finds the least m = 1 (mod 6) whose central construction a cover refutes."""
    return ScanRow(_native.scan(n, {"cover_method": method, **options}))


def bench(
    instances: Mapping[str, Instance] | Iterable[Instance],
    methods: Sequence[str] = ("cover", "sat", "cp", "auto"),
    **options: Unpack[Limits],
) -> list[Trial]:
    """Times each method on each instance, for 10 s at most unless it gets a limit."""
    named = instances.items() if isinstance(instances, Mapping) else enumerate(instances, 1)
    cases = [(str(name), board_of(instance)) for name, instance in named]
    return [Trial(json.dumps(row)) for row in json.loads(_native.bench(cases, methods, options))]


def theorem(
    seed: Instance | None = None, t: str | Fraction = "0.2118", *, coq: Path | None = None
) -> Theorem:
    """Checks in exact rationals that a complete solution gives qc(n) <= t n for all large n.

    If it does, the file `coq` gets the bound as a Coq theorem.
    """
    if seed is None:
        return Theorem(_native.theorem(None, str(t), coq, 1))
    return Theorem(_native.theorem(board_of(seed), str(t), coq, seed.base))
