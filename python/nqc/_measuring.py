"""How far a board is from being blocked: the most queens that fit, and its many completions."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _native
from ._deciding import refuse_conflict
from ._instance import Instance, Square, board_of
from ._options import Path, RunOptions, StoppedBy, Verdict, shows_keywords
from ._record import Record
from ._values import Completion, Cover

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Drawn(Record):
    """A result about one instance, which a notebook shows as a picture."""

    n: int
    seconds: float

    def __init__(self, text: str, instance: Instance, picture: _native.Picture | None) -> None:
        super().__init__(text)
        self.instance, self._picture = instance, picture

    def _draw(self) -> _native.Picture:
        if self._picture is None:
            raise _native.Undecided("there is nothing to draw; it needs an interval, and by_square")
        return self._picture

    def _repr_svg_(self) -> str | None:
        return None if self._picture is None else self._picture.svg()


class Maximum(_Drawn):
    """The result of `maximum`. Its bounds and its `queens` include the given queens."""

    lower: int
    upper: int
    maximum: int | None
    queens: list[Square]
    verdict: Verdict
    upper_by: str
    least_cover: float | None
    cover: Cover | None
    fractional_placement: list[list[float]]
    stopped_by: StoppedBy | None
    reason: str
    _shown = ("lower", "upper", "least_cover")
    _evidence: str | None = None

    def _converted(self, name: str, value: Any) -> Any:
        return Cover(value, self.instance) if name == "cover" else super()._converted(name, value)

    def evidence_json(self) -> str:
        """The text of an evidence file for both bounds, which counts from 1 whatever the base."""
        if self._evidence is None:
            raise _native.Undecided("there is no evidence, because it ran with proof=False")
        return self._evidence

    def save_evidence(self, path: Path) -> None:
        """Writes the text of `evidence_json` to a file, for `nqc verify`."""
        _native.save_text(self.evidence_json(), path)


class _BySquare(_Drawn):
    def to_numpy(self) -> Any:
        """`by_square` as an n x n array, with 0 for the squares that it leaves out."""
        entries, base = self._field("by_square"), self.instance.base
        if entries is None:
            raise ValueError("this estimate has no shares; ask for them with by_square=True")
        table = [[0] * self.n for _ in range(self.n)]
        for row, column, value in entries:
            table[row - base][column - base] = value
        return import_module("numpy").array(table)


class SquareCounts(_BySquare):
    """The result of `count_by_square`. `by_square` lists [row, column, count]."""

    count: int
    by_square: list[list[int]]
    _shown = ("n", "count")


class Estimate(_BySquare):
    """The result of `estimate`. It proves nothing, unless `count` is known."""

    log10_estimate: float | None
    log10_low: float | None
    log10_high: float | None
    count: int | None
    by_square: list[list[float]] | None
    method: str | None
    runs: int
    stopped_by: StoppedBy | None
    reason: str
    _shown = ("reason",)


class Sample(Record):
    """The result of `sample`."""

    n: int
    completions: list[Completion]
    uniform: bool
    count: int | None
    effective_samples: float | None
    reason: str
    seconds: float
    _shown = ("uniform", "reason")

    def __init__(self, text: str, instance: Instance) -> None:
        super().__init__(text)
        self.instance = instance

    def _converted(self, name: str, value: Any) -> Any:
        if name == "completions":
            return [Completion(columns, self.instance) for columns in value]
        return value


@shows_keywords(RunOptions)
def maximum(instance: Instance, *, proof: bool = True, **options: Unpack[RunOptions]) -> Maximum:
    """The most queens that fit on the board, the given ones included. At a limit it gives bounds.

    `proof=False` spares recording a search for the upper bound, which then has no evidence.

    >>> most = nqc.maximum(nqc.construct.central(31, 7))
    >>> most.maximum, most.least_cover, bool(nqc.verify(most))
    (30, 23.5, True)
    """
    refuse_conflict(instance)
    keywords = {**options, "proof": proof}
    text, picture, evidence = _native.maximum(board_of(instance), instance.base, keywords)
    most = Maximum(text, instance, picture)
    most._evidence = evidence
    return most


@shows_keywords(RunOptions)
def estimate(
    instance: Instance, *, by_square: bool = False, **options: Unpack[RunOptions]
) -> Estimate:
    """An unbiased estimate of the number of completions, with a 95% interval.

    It runs for all of `time_limit`, or without one until the interval is about 1% either way, for
    at most about 10 s. `by_square=True` adds each square's share of the completions.

    >>> round(nqc.estimate(nqc.Instance(27)).log10_estimate, 1)
    17.4
    """
    text, picture = _native.estimate(board_of(instance), instance.base, by_square, options)
    return Estimate(text, instance, picture)


@shows_keywords(RunOptions)
def count_by_square(instance: Instance, **options: Unpack[RunOptions]) -> SquareCounts:
    """The exact number of completions through each square. At a limit it raises `Undecided`.

    >>> nqc.count_by_square(nqc.Instance(8)).by_square[:2]
    [[1, 1, 4], [1, 2, 8]]
    """
    text, picture = _native.count_by_square(board_of(instance), instance.base, options)
    return SquareCounts(text, instance, picture)


@shows_keywords(RunOptions)
def sample(instance: Instance, k: int = 1, **options: Unpack[RunOptions]) -> Sample:
    """Draws k completions with replacement: exactly uniformly if they can be counted in time.

    It raises `Undecided` if at a limit its pool is worth fewer than k completions.

    >>> drawn = nqc.sample(nqc.Instance(8, queens="b4 d5"), 5)
    >>> len(drawn.completions), drawn.uniform
    (5, True)
    """
    return Sample(_native.sample(board_of(instance), instance.base, k, options), instance)
