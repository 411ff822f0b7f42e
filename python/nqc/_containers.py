"""Lists from the containers of Python, numpy and pandas.

What iterating gives is often not what a container shows: a DataFrame gives its labels, and a set
an order of its own. Each either becomes the list that it shows, or is a `TypeError`.
"""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

_ROW_NAMES = {"row", "rows", "r", "i"}
_COLUMN_NAMES = {"col", "column", "cols", "columns", "c", "j"}


def listed(values: Any, *, n: int | None = None, base: int | None = None) -> list[Any]:
    """The entries of a vector, the pairs of a list of squares, or the rows of a matrix."""
    entries = _entries(values)
    if not entries:
        return entries
    if isinstance(entries[0], Iterable):
        return _rows(values, entries)
    if isinstance(values, AbstractSet):
        raise TypeError("a set has no order, so it is neither a vector nor a square; use a list")
    if _is_truth(entries[0]):
        if n is None or len(entries) != n * n:
            raise TypeError("truth values are no columns; give them as an n x n matrix")
        return _drawn(entries[start : start + n] for start in range(0, n * n, n))
    if hasattr(values, "iloc") and hasattr(values, "index"):
        _check_rows_in_order(list(values.index), starts=(0,) if base == 0 else (0, 1))
    return entries


def numbers(values: Any) -> list[Any]:
    """Numbers whose order does not matter."""
    entries = _entries(values)
    if entries and _is_truth(entries[0]):
        raise TypeError("expected the numbers of diagonals, not a mask of them")
    return entries


def is_gap(entry: Any) -> bool:
    is_missing = entry is None or type(entry).__name__ in ("NAType", "MaskedConstant")
    return is_missing or bool(entry != entry or entry == -1)


def as_json(value: object) -> bytes:
    if isinstance(value, Mapping) and hasattr(value, "to_dict"):
        raise TypeError("a result is no board; an outcome has its own as .instance")
    if isinstance(value, Mapping):
        if not all(isinstance(key, str) for key in value):
            raise TypeError("the keys of a board are names, such as 'n' and 'queens'")
        value = {
            key: numbers(field) if key.startswith("excluded_") and field is not None else field
            for key, field in value.items()
        }
    return json.dumps(value, default=_plain, ensure_ascii=False).encode()


def _plain(value: Any) -> Any:
    """What JSON can hold, in place of numpy's and Sage's arrays and numbers."""
    if getattr(value, "ndim", None) == 0:
        return None if is_gap(value) else value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable):
        return listed(value)
    return None if is_gap(value) else operator.index(value)


def _entries(values: Any) -> list[Any]:
    if type(values) is list:
        return values
    if isinstance(values, Mapping):
        raise TypeError("expected a list or an array, not a mapping; its .items() are pairs")
    if isinstance(values, str | bytes | bytearray):
        raise TypeError(f"expected a list or an array, not {type(values).__name__}; see nqc.read")
    if hasattr(values, "columns"):
        return _table_rows(values)
    if hasattr(values, "toarray"):
        values = values.toarray()
    if getattr(values, "ndim", 1) > 1 and hasattr(values, "mask") and values.mask.any():
        raise TypeError("a masked square can be empty or blocked; say which with .filled()")
    entries = list(values.tolist() if hasattr(values, "tolist") else values)
    names = getattr(getattr(values, "dtype", None), "names", None)
    return _in_row_order(entries, names) if names else entries


def _rows(values: Any, entries: list[Any]) -> list[Any]:
    first = entries[0]
    if isinstance(values, tuple) and len(values) == 2 and hasattr(first, "ndim"):
        raise TypeError("two arrays can be two squares, or rows and columns; use numpy.argwhere")
    if isinstance(values, AbstractSet) and isinstance(first, tuple) and len(first) != 2:
        raise TypeError("a set has no order, so it holds no rows; use a list")
    if hasattr(first, "_fields") and first._fields != ("row", "column"):
        return _in_row_order(entries, first._fields)
    is_row = hasattr(first, "ndim") or isinstance(first, list | tuple)
    if is_row and len(first) == len(entries) and _is_truth(next(iter(first))):
        return _drawn(entries)
    return entries


def _table_rows(table: Any) -> list[Any]:
    if not hasattr(table, "to_numpy"):
        raise TypeError(f"a {type(table).__name__} is not supported; convert it to a DataFrame")
    rows: list[Any] = table.to_numpy().tolist()
    names = list(table.columns)
    is_named = any(str(name).lower() in _ROW_NAMES - {"r", "i"} for name in names)
    if is_named or (len(names) == 2 and isinstance(names[0], str)):
        return _in_row_order(rows, names)
    for labels in (names, list(getattr(table, "index", ())) if len(names) != 2 else []):
        if labels and not isinstance(labels[0], str):
            _check_rows_in_order(sorted(labels) if _falls(labels) else labels, starts=(0, 1))
    return [row[0] for row in rows] if len(names) == 1 else rows


def _in_row_order(pairs: list[Any], names: Iterable[Any]) -> list[Any]:
    match [str(name).lower() for name in names]:
        case [row, column] if row in _ROW_NAMES and column in _COLUMN_NAMES:
            return pairs
        case [column, row] if row in _ROW_NAMES and column in _COLUMN_NAMES:
            return [(row, column) for column, row in pairs]
    raise TypeError(f"expected the two fields 'row' and 'column', not {list(names)}")


def _falls(labels: list[Any]) -> bool:
    """As the ranks of a chess board do."""
    return labels == list(range(len(labels), 0, -1))


def _check_rows_in_order(labels: list[Any], starts: tuple[int, ...]) -> None:
    if not any(labels == list(range(start, start + len(labels))) for start in starts):
        raise TypeError("the labels do not count off the lines; use .items(), or .to_numpy()")


def _is_truth(entry: Any) -> bool:
    return type(entry).__name__ in ("bool", "bool_")


def _drawn(rows: Iterable[Any]) -> list[str]:
    return ["".join("Q" if cell else "." for cell in row) for row in rows]
