"""The base of all results."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar

from ._instance import Square

_TIMINGS = ("seconds", "stages", "methods", "hunt_seconds", "core_seconds")
_SQUARE_LISTS = ("conflict", "queens", "viable", "dead", "undecided", "witness")


class Record(Mapping[str, Any]):
    """Has the fields of the command line's JSON as attributes, and `None` for one that is left out.

    It is also a mapping of the fields that it has, so a list of results makes a DataFrame.
    Two are equal if all their fields are, except those that say how long they took.
    """

    _shown: ClassVar[tuple[str, ...]] = ()
    _field_names: ClassVar[frozenset[str]] = frozenset()

    def __init_subclass__(cls) -> None:
        own = {name for name in cls.__annotations__ if not name.startswith("_")}
        cls._field_names = cls._field_names | own

    def __init__(self, text: str) -> None:
        self._text = text

    def _json(self) -> str:
        return self._text

    def to_dict(self) -> dict[str, Any]:
        """The JSON object that the command line prints."""
        fields: dict[str, Any] = json.loads(self._json())
        return fields

    @cached_property
    def _parsed(self) -> dict[str, Any]:
        return self.to_dict()

    def __getitem__(self, name: str) -> Any:
        value = self._parsed[name]
        return getattr(self, name) if name in self._field_names else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._parsed)

    def __len__(self) -> int:
        return len(self._parsed)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Keeps numpy from taking a result for the sequence of its keys."""
        whole = import_module("numpy").empty((), dtype=object)
        whole[()] = self
        return whole

    def _field(self, name: str) -> Any:
        return self._parsed.get(name)

    def _converted(self, name: str, value: Any) -> Any:
        return [Square(*pair) for pair in value] if name in _SQUARE_LISTS else value

    # Hidden, so that type checkers know only the fields that each class declares.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in self._field_names:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            value = self._field(name)
            vars(self)[name] = None if value is None else self._converted(name, value)
            return vars(self)[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._field_names})

    def _comparable(self) -> object:
        return {name: value for name, value in self.to_dict().items() if name not in _TIMINGS}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record) or type(other) is not type(self):
            return NotImplemented
        return self._comparable() == other._comparable()

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in self._shown)
        return f"{type(self).__name__}({fields})"
