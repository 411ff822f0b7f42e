"""The boards of benches/support/patterns.rs."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent


class PatternBoard(NamedTuple):
    name: str
    verdict: str
    text: str


def pattern_boards(group: str, max_n: int = 100_000) -> Iterator[PatternBoard]:
    """The group is `tuning`, `held-out` or `planted`. $PATTERNS may name the built generator."""
    program = os.environ.get("PATTERNS", "cargo bench -q --workspace --bench patterns --").split()
    command = [*program, group, str(max_n)]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as generator:
        for line in generator.stdout or []:
            name, verdict, text = line.split("\t")
            yield PatternBoard(name, verdict, text)
    if generator.returncode != 0:
        raise subprocess.CalledProcessError(generator.returncode, command)
