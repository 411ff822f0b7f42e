"""Lists from the containers of Python, numpy and pandas.

What iterating gives is often not what a container shows: a DataFrame gives its labels, and a set
an order of its own. Each either becomes the list that it shows, or is a `TypeError`.
Whatever has labels is read by them, at every level, or refused.
"""

from __future__ import annotations

import json
import operator
import re
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from itertools import chain
from typing import Any

_ROW_NAMES = {"row", "rows", "r", "i"}
_COLUMN_NAMES = {"col", "column", "cols", "columns", "c", "j"}
_NUMBERED = re.compile(r"(\D*)(\d+)")
_UNLABELLED = {list, tuple, int, str, type(None)}


def listed(values: Any, *, n: int | None = None, base: int | None = None) -> list[Any]:
    """The entries of a vector, the pairs of a list of squares, or the rows of a matrix."""
    entries = _entries(values)
    if not entries:
        return entries
    if not _UNLABELLED.issuperset(map(type, entries)):
        entries = [_by_own_labels(entry) for entry in entries]
    if isinstance(entries[0], Iterable):
        return _rows(values, entries)
    if isinstance(values, AbstractSet):
        raise TypeError("a set has no order, so it is neither a vector nor a square; use a list")
    if _are_truths(entries):
        if n is None or len(entries) != n * n:
            raise TypeError("truth values are no columns; give them as an n x n matrix")
        return _drawn(entries[start : start + n] for start in range(0, n * n, n))
    index = getattr(values, "index", None)
    if _axis(getattr(values, "name", None)) == "row" or _axis_of(index) == "column":
        raise TypeError("the labels say that this is each column's row; use .reset_index()")
    if hasattr(values, "iloc") and hasattr(values, "index"):
        _check_rows_in_order(_as_numbers(list(values.index)), starts=(0,) if base == 0 else (0, 1))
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
    return json.dumps(value, default=_plain, ensure_ascii=False, separators=(",", ":")).encode()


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
    if hasattr(values, "dims") and hasattr(values, "to_pandas"):
        values = values.to_pandas()
    if hasattr(values, "columns"):
        return _table_rows(values)
    if hasattr(values, "toarray"):
        values = values.toarray()
    if getattr(values, "ndim", 1) > 1 and hasattr(values, "mask") and values.mask.any():
        raise TypeError("a masked square can be empty or blocked; say which with .filled()")
    entries = list(values.tolist() if hasattr(values, "tolist") else values)
    is_multi_index = getattr(values, "nlevels", 1) > 1
    names = getattr(values if is_multi_index else getattr(values, "dtype", None), "names", None)
    return _in_row_order(entries, names) if names and any(names) else entries


def labels_of(entry: Any) -> list[Any]:
    """The names of the fields of a named tuple, a record, a Series, or a row of a database."""
    if isinstance(entry, Mapping) or hasattr(entry, "columns"):
        return []
    if hasattr(entry, "dims") and hasattr(entry, "to_pandas") and entry.ndim == 1:
        entry = entry.to_pandas()
    if hasattr(entry, "_fields"):
        return list(entry._fields)
    if hasattr(entry, "keys"):
        return list(entry.keys())
    return list(getattr(getattr(entry, "dtype", None), "names", None) or ())


def _by_own_labels(entry: Any) -> Any:
    """One square as a pair of row and column, or one row of a matrix as its cells."""
    labels = labels_of(entry)
    if not labels:
        return entry
    cells = list(entry.tolist() if hasattr(entry, "tolist") else entry)
    if _names_a_square(labels) or not hasattr(entry, "iloc"):
        return _in_row_order([cells], labels)[0]
    _check_labels_of_lines(labels)
    return cells


def _rows(values: Any, entries: list[Any]) -> list[Any]:
    first = entries[0]
    if isinstance(values, tuple) and len(values) == 2 and hasattr(first, "ndim"):
        raise TypeError(
            "two arrays can be two squares, or rows and columns; give a list of pairs, "
            "such as numpy.argwhere(matrix) with base=0, since numpy counts from 0"
        )
    if isinstance(values, AbstractSet) and isinstance(first, tuple) and len(first) != 2:
        raise TypeError("a set has no order, so it holds no rows; use a list")
    is_row = hasattr(first, "ndim") or isinstance(first, list | tuple)
    if is_row and len(first) == len(entries) and _are_truths(chain.from_iterable(entries)):
        return _drawn(entries)
    return entries


def _table_rows(table: Any) -> list[Any]:
    if not hasattr(table, "to_numpy"):
        raise TypeError(f"a {type(table).__name__} is not supported; convert it to a DataFrame")
    index = getattr(table, "index", ())
    axes = _axis_of(index), _axis_of(table.columns)
    lists_squares_across = len(index) == 2 and any(_axis(label) for label in index)
    if axes[0] == "column" or axes[1] == "row" or lists_squares_across:
        if axes[0] == axes[1] is not None or len(table.columns) == 1 and not lists_squares_across:
            raise TypeError("the labels do not say which axis has the rows; use .reset_index()")
        table = table.T
    rows: list[Any] = table.to_numpy().tolist()
    names = list(table.columns)
    if _names_a_square(names):
        return _in_row_order(rows, names)
    if len(names) != 1 or str(names[0]).isdigit():
        _check_labels_of_lines(names)
    # The ranks of a chess board fall, and stand beside lettered files.
    ranks = _as_numbers(list(getattr(table, "index", ())))
    is_chess_board = len(names) > 2 and names[0] in ("a", "A") and _falls(ranks)
    if len(names) != 2 and not is_chess_board:
        _check_labels_of_lines(ranks)
    return [row[0] for row in rows] if len(names) == 1 else rows


def _axis(name: Any) -> str | None:
    """A single letter is too weak a sign on its own."""
    word = name.lower() if isinstance(name, str) and len(name) > 1 else None
    return "row" if word in _ROW_NAMES else "column" if word in _COLUMN_NAMES else None


def _axis_of(labels: Any) -> str | None:
    return _axis(getattr(labels, "name", None))


def _names_a_square(labels: list[Any]) -> bool:
    names_row = any(_axis(label) == "row" for label in labels)
    return names_row or (len(labels) == 2 and not str(labels[0]).strip().isdigit())


def _check_labels_of_lines(labels: list[Any]) -> None:
    _check_rows_in_order(_as_numbers(labels), starts=(0, 1))


def _as_numbers(labels: list[Any]) -> list[Any]:
    """Labels that count lines in text: "2" as a CSV file gives it, "V2" or "col_2", or "b"."""
    if not all(isinstance(label, str) for label in labels):
        return labels
    numbered = [_NUMBERED.fullmatch(label.strip()) for label in labels]
    if all(numbered) and len({found[1] for found in numbered if found}) == 1:
        return [int(found[2]) for found in numbered if found]
    letters = [label.strip().lower() for label in labels]
    if letters[:1] == ["a"] and all(len(letter) == 1 for letter in letters):
        return [ord(letter) - ord("a") for letter in letters]
    return labels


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


def _are_truths(cells: Iterable[Any]) -> bool:
    """Judged by the first cell that is not blank."""
    return _is_truth(next((cell for cell in cells if not _is_blank(cell)), None))


def _is_blank(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return not isinstance(cell, Iterable) and is_gap(cell)


def _drawn(rows: Iterable[Any]) -> list[str]:
    def symbol(cell: Any) -> str:
        if _is_truth(cell) or (not _is_blank(cell) and cell in (0, 1)):
            return "Q" if cell else "."
        raise TypeError(
            f"a table of True and False has the cell {cell!r}, which is neither; "
            "if blank cells are empty squares, use .fillna(False)"
        )

    return ["".join(map(symbol, row)) for row in rows]
