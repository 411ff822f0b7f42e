"""Many matrices in forms that are read far sooner than a JSON number for each cell."""

from __future__ import annotations

import io
from importlib import import_module
from itertools import chain
from typing import Any


def as_npy(content: Any) -> bytes | None:
    """`None` unless this is plainly a stack of matrices."""
    if _is_plain_array(content, 3) or _is_list_of_arrays(content):
        saved = io.BytesIO()
        import_module("numpy").save(saved, content)
        return saved.getvalue()
    return None


def _is_plain_array(content: Any, axes: int) -> bool:
    is_array = type(content).__name__ == "ndarray" and content.ndim == axes
    return is_array and content.dtype.kind in "biu" and content.size > 0


def _is_list_of_arrays(content: Any) -> bool:
    """Square matrices of whole numbers that are all alike."""
    first = content[0] if type(content) is list and content else None
    if first is None or not _is_plain_array(first, 2):
        return False
    kind = type(first), first.shape, first.dtype
    is_alike = all(type(one) is kind[0] and (one.shape, one.dtype) == kind[1:] for one in content)
    return is_alike and first.shape[0] == first.shape[1] > 2


def as_drawn_json(matrices: Any, size: int | None) -> bytes | None:
    """Nested lists of 0 and 1, with a string for each row. `None` unless all are n x n."""
    n = _common_length(matrices) if type(matrices) is list else None
    # Two numbers to a row are pairs.
    if n is None or n <= 2 or size not in (None, n):
        return None
    if _common_length(list(chain.from_iterable(matrices))) != n:
        return None
    try:
        text = b'"],["'.join([b'","'.join(map(bytearray, rows)) for rows in matrices])
    except (TypeError, ValueError):
        return None
    if text.count(0) + text.count(1) < len(matrices) * n * n:
        return None
    # Bare numbers may be some other table, and the reader must be able to tell.
    symbols = b".Q" if type(matrices[0][0][0]) is bool else b"01"
    return b'[["' + text.translate(bytes.maketrans(b"\0\1", symbols)) + b'"]]'


def _common_length(entries: list[Any]) -> int | None:
    """`None` unless all entries are plain lists, which have no labels, and are equally long."""
    if set(map(type, entries)) != {list}:
        return None
    lengths = set(map(len, entries))
    return lengths.pop() if len(lengths) == 1 else None
