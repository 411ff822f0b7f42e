"""Instances from files and text."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._containers import as_json, listed
from ._instance import Instance, wrap
from ._options import ReadOptions, shows_keywords
from ._stacks import as_drawn_json, as_npy

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Found = tuple[_native.Board, list[str]]
# These keywords can give the cells 0 and 1 another meaning.
_ON_CELLS = frozenset(["format", "queen_symbols", "blocked_symbols", "empty_symbols"])
# A flattened grid, such as ".Q..Q", has no extension.
_FILE_NAME = re.compile(r"[^\n{}\[\]()]*\w\.(?![qxQX_]+$)[A-Za-z]\w{0,7}")


class MissingFile(FileNotFoundError, ValueError):
    """Text that looks like the name of a file, when there is none."""


@shows_keywords(ReadOptions)
def read(source: Any, *, board: int | None = None, **options: Unpack[ReadOptions]) -> Instance:
    """Reads one instance, in any format of the command line.

    `source` is a path, text, bytes, an open file, or a list, dict, array or DataFrame. A string is
    a path if such a file exists. `board` picks one of several, counted from 1. The other keywords
    are the command line's flags, and with `base=0` the instance counts from 0 as well.

    >>> nqc.read("_ _ _ 4 2 _ _ _").queens
    [(4, 4), (5, 2)]
    """
    name, reader = _open(source, options)
    if board is not None and board < 1:
        raise ValueError("board counts from 1")
    for _ in range(1, board or 1):
        if not _skip(reader):
            break
    found = _next(reader, name)
    if found is None:
        raise ValueError(f"{name}there is no board {board or 'here'}")
    if board is None and _skip(reader):
        raise ValueError(f"{name}this holds several boards; use read_all, or pick one with board=")
    return _instance(found, name, options)


@shows_keywords(ReadOptions)
def read_all(source: Any, **options: Unpack[ReadOptions]) -> Iterator[Instance]:
    """Reads the boards of a source one after another, as `read` does.

    >>> [board.n for board in nqc.read_all('[{"n": 8}, {"n": 9}]')]
    [8, 9]
    """
    name, reader = _open(source, options)

    def boards() -> Iterator[Instance]:
        while (found := _next(reader, name)) is not None:
            yield _instance(found, name, options)

    return boards()


def _instance(found: _Found, name: str, options: ReadOptions) -> Instance:
    board, doubts = found
    for words in doubts:
        warnings.warn(name + words, stacklevel=3)
    return wrap(board, 0 if options.get("base") == 0 else 1, doubts)


def _open(source: Any, options: ReadOptions) -> tuple[str, _native.Reader]:
    """Also returns what to put before an error."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _is_path(source)):
        path = os.fsdecode(source)
        try:
            return f"{path}: ", _native.Reader(path, options)
        except FileNotFoundError as error:
            raise MissingFile(error.errno, error.strerror) from None
    content = source.read() if hasattr(source, "read") else source
    if isinstance(content, str):
        content = content.encode()
    elif isinstance(content, Mapping):
        content = as_json(content)
    elif (stack := as_npy(content)) is not None:
        content = stack
    elif _ON_CELLS.isdisjoint(options) and (drawn := as_drawn_json(content, options.get("n"))):
        content = drawn
    elif not isinstance(content, bytes | bytearray | memoryview):
        content = as_json(listed(content, n=options.get("n"), base=options.get("base")))
    return "", _native.Reader(bytes(content), options)


def _is_path(text: str) -> bool:
    exists = os.path.exists(text) and not os.path.isdir(text)
    return exists or (len(text) < 4096 and _FILE_NAME.fullmatch(text) is not None)


def _next(reader: _native.Reader, name: str) -> _Found | None:
    try:
        return reader.next()
    except ValueError as error:
        raise ValueError(f"{name}{error}") from None


def _skip(reader: _native.Reader) -> bool:
    """Tells whether there was another board, good or bad."""
    try:
        return reader.next() is not None
    except ValueError:
        return True
