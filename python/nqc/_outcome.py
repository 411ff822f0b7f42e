"""The answer to an instance, and its evidence."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from . import _native
from ._instance import Instance, Square
from ._record import Record
from ._values import Completion, Cover

if TYPE_CHECKING:
    from ._options import Path


class Outcome(Record):
    """The result of `solve`, `first`, `certify` and `explain`."""

    n: int
    verdict: str
    decided_by: str | None
    method: str | None
    stopped_by: str | None
    reason: str
    seconds: float
    stages: dict[str, dict[str, float]]
    methods: dict[str, dict[str, float]]
    missing_queens: int
    completion: Completion | None
    prefix: list[int] | None
    conflict: list[Square] | None
    core_rows: list[int] | None
    core_columns: list[int] | None
    cover: Cover | None
    cover_total: float | None
    cover_method: str | None
    alpha: float | None
    fractional_completion: list[list[float]] | None
    core: Instance | None
    minimal: bool | None
    unique: bool | None
    second_completion: Completion | None
    warnings: list[str] | None
    _shown: ClassVar[tuple[str, ...]] = ("verdict", "decided_by", "reason")

    def __init__(self, run: _native.Run | _StoredRun, instance: Instance) -> None:
        self._run = run
        self.instance = instance
        self.verdict = run.verdict

    def _json(self) -> str:
        return self._run.json(self.instance.base)

    def to_dict(self) -> dict[str, Any]:
        """The JSON object that the command line prints."""
        warnings = self.instance.warnings
        return super().to_dict() | ({"warnings": warnings} if warnings else {})

    def _field(self, name: str) -> Any:
        # Most calls want only this, and the whole JSON takes longer than a small solve.
        if name == "completion" and isinstance(self._run, _native.Run):
            return self._run.completion(self.instance.base)
        return super()._field(name)

    def _converted(self, name: str, value: Any) -> Any:
        if name in ("completion", "second_completion"):
            return Completion(value, self.instance)
        if name == "cover":
            return Cover(value, self.instance)
        if name == "core":
            return Instance.from_dict(value)
        return super()._converted(name, value)

    def _comparable(self) -> object:
        return self.instance, super()._comparable()

    def evidence_json(self) -> str:
        """The text of an evidence file, which counts from 1 whatever the base."""
        return self._with_evidence().evidence_json()

    def save_evidence(self, path: Path) -> None:
        """Writes a file that `nqc verify` accepts."""
        self._with_evidence().save_evidence(path)

    def _with_evidence(self) -> _native.Run | _StoredRun:
        """A search that was not asked for its proof runs again."""
        if self.verdict == "not-completable" and not self._run.has_evidence:
            self._text = self._json()
            proven = _native.decide("solve", self.instance._board, {"proof": True})
            self._run = _StoredRun(self.verdict, self._text, proven.evidence_json())
        return self._run

    def __bool__(self) -> bool:
        raise TypeError("an outcome can be unknown, so compare its verdict with 'completable'")

    def __reduce__(self) -> tuple[Any, ...]:
        evidence = self._run.evidence_json() if self._run.has_evidence else None
        return type(self), (_StoredRun(self.verdict, self._json(), evidence), self.instance)

    def _repr_svg_(self) -> str:
        picture = (self.completion or self.core or self.cover or self.instance)._draw()
        stage = f" (by {self.decided_by})" if self.decided_by else ""
        drawn = "; drawn: its core" if self.core else ""
        return picture._with_heading(self.verdict + stage, self.reason + drawn).svg()


class Blocker(Outcome):
    """The result of `hunt`. Its `instance` is the placement that cannot be completed."""

    queens: list[Square]
    size: int
    smallest: bool
    found_by: str
    hunt_seconds: float
    _shown = ("n", "size", "minimal", "queens")

    def __bool__(self) -> bool:
        return True


class _StoredRun:
    """What a pickle keeps of a run."""

    def __init__(self, verdict: str, text: str, evidence: str | None) -> None:
        self.verdict, self.text, self.evidence = verdict, text, evidence
        self.has_evidence = evidence is not None

    def json(self, base: int) -> str:
        return self.text

    def evidence_json(self) -> str:
        if self.evidence is None:
            raise _native.Undecided("there is no evidence, because there is no verdict")
        return self.evidence

    def save_evidence(self, path: Path) -> None:
        _native.save_text(self.evidence_json(), path)
