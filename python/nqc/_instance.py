"""Instances, from the things that a Python user has at hand."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping, Sized
from importlib import import_module
from typing import Any, Literal, NamedTuple
from warnings import warn

from . import _native
from ._containers import as_json, is_gap, labels_of, listed, numbers


class Square(NamedTuple):
    """A tuple that also equals the list `[row, column]` of the JSON output."""

    row: int
    column: int

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, tuple(other) if isinstance(other, list) else other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return tuple.__hash__(self)

    def __repr__(self) -> str:
        return tuple.__repr__(self)


class Instance:
    """A board with given queens, blocked squares and excluded diagonals. It never changes.

    `queens` can be pairs of row and column, a vector of each row's column with `None` for a gap,
    a matrix of 0 and 1, or text such as "b4 d5"; arrays and DataFrames serve as lists. With
    `allowed`, all squares but those are forbidden, which suits a large sparse board. With
    `base=0`, the instance and all results about it count from 0. Instances are equal if they
    are the same problem, whatever they count from.
    """

    __slots__ = ("_base", "_board", "_warnings")
    _board: _native.Board
    _base: int
    _warnings: tuple[str, ...]

    def __init__(
        self,
        n: int,
        queens: Iterable[Any] | str = (),
        blocked: Iterable[Any] = (),
        excluded_diagonals: Iterable[int] = (),
        excluded_anti_diagonals: Iterable[int] = (),
        *,
        allowed: Iterable[Any] | None = None,
        base: int = 1,
    ) -> None:
        self._base, self._warnings = checked_base(base), ()
        n = operator.index(n)
        if not isinstance(queens, str):
            queens = _pairs_if_vector(listed(queens, n=n, base=base), n, base)
        blocked = _squares_if_matrix(listed(blocked, n=n, base=base), n, base)
        if allowed is not None:
            allowed = _squares_if_matrix(listed(allowed, n=n, base=base), n, base)
        diagonals = [numbers(excluded_diagonals), numbers(excluded_anti_diagonals)]
        try:
            self._board = _native.Board(n, queens, blocked, diagonals, allowed, base)
        except (TypeError, ValueError, OverflowError):
            fields = _fields(n, base, queens or [], blocked, diagonals, allowed)
            self._board, self._warnings = _by_reader(fields)

    @classmethod
    def from_vector(
        cls, columns: Iterable[Any], *, n: int | None = None, base: int = 1
    ) -> Instance:
        """From each row's column, with `None`, NaN or -1 for a gap. With `n`, a prefix will do."""
        entries = listed(columns, base=base)
        return cls(len(entries) if n is None else n, _pairs_of_vector(entries, base), base=base)

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> Instance:
        """From what `to_dict` gives, or `nqc export --to json`."""
        board, doubts = _by_reader(fields)
        return wrap(board, fields.get("base", 1), fields.get("warnings") or doubts)

    @property
    def n(self) -> int:
        return self._board.n

    @property
    def base(self) -> int:
        return self._base

    @property
    def queens(self) -> list[Square]:
        return [Square(*pair) for pair in self._board.queens(self._base)]

    @property
    def blocked(self) -> list[Square]:
        return [Square(*pair) for pair in self._board.blocked(self._base)]

    @property
    def allowed(self) -> list[Square] | None:
        """The only squares that queens may use, if the instance lists them."""
        pairs = self._board.allowed(self._base)
        return None if pairs is None else [Square(*pair) for pair in pairs]

    @property
    def excluded_diagonals(self) -> list[int]:
        return self._board.diagonals(self._base)[0]

    @property
    def excluded_anti_diagonals(self) -> list[int]:
        return self._board.diagonals(self._base)[1]

    @property
    def warnings(self) -> list[str]:
        """What to know about how the board was read."""
        return list(self._warnings)

    def with_base(self, base: int) -> Instance:
        """The same problem, counted from 0 or 1."""
        return wrap(self._board, base, self._warnings)

    def with_queens(self, *queens: Iterable[Any]) -> Instance:
        """This instance with more queens: each as a pair, or all as the constructor takes them."""
        added = self._squares_in("queens", queens)
        return self._changed([*self.queens, *added], self.blocked)

    def with_blocked(self, *squares: Iterable[Any]) -> Instance:
        """This instance with more blocked squares, given in the same two ways."""
        added = self._squares_in("blocked", squares)
        return self._changed(self.queens, [*self.blocked, *added])

    def _squares_in(self, field: str, arguments: tuple[Any, ...]) -> Iterable[Any]:
        arguments = tuple(list(one) if isinstance(one, Iterator) else one for one in arguments)
        if len(arguments) != 1 or _is_square(arguments[0]):
            return arguments
        squares: list[Square] = getattr(
            Instance(self.n, base=self._base, **{field: arguments[0]}), field
        )
        return squares

    def _changed(self, queens: Iterable[Any], blocked: Iterable[Any]) -> Instance:
        diagonals = self._board.diagonals(self._base)
        return Instance(self.n, queens, blocked, *diagonals, allowed=self.allowed, base=self._base)

    def to_dict(self) -> dict[str, Any]:
        """The instance in the JSON format of the command line."""
        board, base = self._board, self._base
        queens = [list(pair) for pair in board.queens(base)]
        blocked = [list(pair) for pair in board.blocked(base)]
        pairs = board.allowed(base)
        allowed = None if pairs is None else [list(pair) for pair in pairs]
        fields = _fields(board.n, base, queens, blocked, board.diagonals(base), allowed)
        if base == 1:
            del fields["base"]
        if self._warnings:
            fields["warnings"] = self.warnings
        return fields

    def to_numpy(self, squares: Literal["queens", "forbidden"] = "queens") -> Any:
        """An n x n array with 1 for each given queen, or for each square that the board forbids.

        Forbidden are the blocked squares, those on an excluded diagonal, and those not allowed.
        """
        n, board = self.n, self._board
        if squares == "queens":
            return as_matrix(n, board.queens(0), 0)
        if squares != "forbidden":
            raise ValueError(f'squares is "queens" or "forbidden", not {squares!r}')
        numpy, allowed = import_module("numpy"), board.allowed(0)
        matrix = as_matrix(n, board.blocked(0), 0)
        if allowed is not None:
            matrix |= 1 - as_matrix(n, allowed, 0)
        (rows, columns), (diagonals, anti_diagonals) = numpy.ogrid[:n, :n], board.diagonals(0)
        matrix |= numpy.isin(columns - rows + n - 1, diagonals)
        return matrix | numpy.isin(rows + columns, anti_diagonals)

    def __eq__(self, other: object) -> bool:
        return self._board == other._board if isinstance(other, Instance) else NotImplemented

    def __hash__(self) -> int:
        board = self._board
        return hash((self.n, *board.queens(1), None, *board.blocked(1), *(board.allowed(1) or ())))

    def __reduce__(self) -> tuple[Any, ...]:
        return Instance.from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        names = ("queens", "blocked", "excluded_diagonals", "excluded_anti_diagonals")
        parts = [f"{name}={value}" for name in names if (value := getattr(self, name))]
        if (allowed := self.allowed) is not None:
            parts.append(f"allowed={allowed}")
        if self._base == 0:
            parts.append("base=0")
        return f"Instance({', '.join([str(self.n), *parts])})"

    def _draw(self) -> _native.Picture:
        return _native.render(self._board, self._base, "board", None, None, {})

    def _repr_svg_(self) -> str:
        return self._draw().svg()


def wrap(board: _native.Board, base: int, warnings: Iterable[str] = ()) -> Instance:
    instance = object.__new__(Instance)
    instance._warnings = tuple(warnings)
    instance._board, instance._base = board, checked_base(base)
    return instance


def as_matrix(n: int, squares: Iterable[tuple[int, int]], base: int) -> Any:
    numpy = import_module("numpy")
    matrix = numpy.zeros((n, n), dtype=numpy.int8)
    rows, columns = numpy.array(list(squares), dtype=int).reshape(-1, 2).T - base
    matrix[rows, columns] = 1
    return matrix


def board_of(instance: Instance) -> _native.Board:
    if not isinstance(instance, Instance):
        raise TypeError(f"expected an nqc.Instance, not {type(instance).__name__}; see nqc.read")
    return instance._board


def checked_base(base: int) -> int:
    if base not in (0, 1):
        raise ValueError(f"base is 0 or 1, not {base!r}")
    return int(base)


def _fields(
    n: int, base: int, queens: object, blocked: object, diagonals: list[list[Any]], allowed: object
) -> dict[str, Any]:
    return {
        "n": n,
        "base": base,
        "queens": queens,
        "blocked": blocked,
        "excluded_diagonals": diagonals[0],
        "excluded_anti_diagonals": diagonals[1],
        **({} if allowed is None else {"allowed": allowed}),
    }


def _by_reader(fields: Mapping[str, Any]) -> tuple[_native.Board, tuple[str, ...]]:
    """The command line's reader knows more shapes, and has its words for what is wrong."""
    try:
        found = _native.Reader(as_json(fields), {}).next()
    except ValueError as error:
        # The caller gave no JSON.
        cause = str(error).removeprefix("line 1: ")
        raise ValueError(cause) from None
    if found is None:
        raise ValueError("there is no board here")
    for words in found[1]:
        warn(words, stacklevel=3)
    return found[0], tuple(found[1])


def _is_square(value: Any) -> bool:
    if isinstance(value, str) or not isinstance(value, Sized) or hasattr(value, "columns"):
        return False
    if len(value) == 2 and isinstance(next(iter(labels_of(value)), None), str):
        return getattr(value, "ndim", 0) == 0 or hasattr(value, "keys")
    entries = listed(value) if len(value) == 2 else []
    return bool(entries) and not any(
        isinstance(entry, Iterable) or is_gap(entry) for entry in entries
    )


def _squares_if_matrix(entries: list[Any], n: int, base: int) -> list[Any]:
    """Only a matrix of truth values arrives as rows of text."""
    if len(entries) != n or not all(isinstance(row, str) and len(row) == n for row in entries):
        return entries
    if set("".join(entries)) - set("Q."):
        return entries
    cells = (
        (row, cell) for row, text in enumerate(entries, base) for cell in enumerate(text, base)
    )
    return [(row, column) for row, (column, mark) in cells if mark == "Q"]


def _pairs_if_vector(entries: list[Any], n: int, base: int) -> list[Any]:
    if not entries or isinstance(entries[0], Iterable):
        return entries
    if len(entries) == 2 != n and not any(is_gap(entry) for entry in entries):
        raise ValueError(
            f"{entries} can be a square or a prefix; write [{tuple(entries)}], "
            "or use Instance.from_vector"
        )
    return _pairs_of_vector(entries, base)


def _pairs_of_vector(entries: list[Any], base: int) -> list[tuple[int, Any]]:
    return [(row, column) for row, column in enumerate(entries, base) if not is_gap(column)]
