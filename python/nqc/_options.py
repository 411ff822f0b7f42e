"""The keywords that functions share, for type checkers."""

from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from typing import Literal, TypeAlias, TypedDict

Path: TypeAlias = str | PathLike[str]
CoverMethod: TypeAlias = Literal["auto", "highs", "scaling", "closed-form", "empty-line", "hall"]


class Limits(TypedDict, total=False):
    time_limit: float | None
    threads: int | None
    seed: int


class RunOptions(Limits, total=False):
    progress: Callable[[float], object] | None


class MethodOptions(Limits, total=False):
    without: str | Iterable[str]
    verbose: bool


class SolveOptions(RunOptions, MethodOptions, total=False):
    search: Literal["auto", "sat", "cp", "local"]
    cover: bool
    cover_method: CoverMethod
    proof: bool


class ReadOptions(TypedDict, total=False):
    format: str | None
    n: int | None
    base: int | None
    diagonals: int | None
    queen_symbols: Sequence[str]
    blocked_symbols: Sequence[str]
    empty_symbols: Sequence[str]
