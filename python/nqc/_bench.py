"""Certificate against search."""

from __future__ import annotations

import html
import json
import os
import shlex
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from . import _native
from ._instance import Instance, board_of
from ._results import Trial

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Limits, Path


class Benchmark(list[Trial]):
    """The trials of `bench`. A notebook shows their report."""

    def __init__(self, trials: Iterable[Trial], summary: str, page: str) -> None:
        super().__init__(trials)
        self.summary = summary
        self._page = page

    def html(self) -> str:
        """The self-contained report of `nqc bench --html`."""
        return self._page

    def save_html(self, path: Path) -> None:
        _native.save_text(self._page.rstrip(), path)

    def _repr_html_(self) -> str:
        # A frame keeps the report's style out of the notebook.
        style = "width: 100%; height: 40em; border: 0; background: white"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(self._page)}"></iframe>'


def bench(
    instances: Mapping[str, Instance] | Iterable[Instance],
    methods: Sequence[str] = ("cover", "sat", "cp", "auto"),
    *,
    solvers: Iterable[Path] | Path = (),
    **options: Unpack[Limits],
) -> Benchmark:
    """Times each method on each instance, for 10 s at most unless it gets a limit.

    `solvers` are the command lines of SAT solvers, such as "cadical -q". Opposite verdicts, and a
    solver's wrong model, raise `RuntimeError`.
    """
    named = instances.items() if isinstance(instances, Mapping) else enumerate(instances, 1)
    cases = [(str(name), board_of(instance)) for name, instance in named]
    programs = [solvers] if isinstance(solvers, str | os.PathLike) else solvers
    lines = [one if isinstance(one, str) else shlex.quote(os.fspath(one)) for one in programs]
    keywords = {"methods": methods, "solvers": lines, **options}
    call = "".join(f", {name}={value!r}" for name, value in keywords.items())
    command = f"nqc.bench(<{len(cases)} instances>{call})"
    rows, summary, page, faults = _native.bench(cases, methods, lines, command, options)
    for words in faults:
        warnings.warn(words, stacklevel=2)
    return Benchmark((Trial(json.dumps(row)) for row in json.loads(rows)), summary, page)
