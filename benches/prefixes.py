"""The rows of prefixes.tsv. Tuning used the even ones, counted from 1 below the heading."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DEFAULT_PATH = Path(__file__).resolve().parent.parent.parent / "shared/hard/prefixes.tsv"


@dataclass
class Prefix:
    family: str
    verdict: str
    is_held_out: bool
    instance: dict[str, Any]


def read_prefixes(path: Path) -> list[Prefix]:
    prefixes = []
    with path.open() as file:
        for number, row in enumerate(csv.DictReader(file, delimiter="\t"), 1):
            instance = {
                "n": int(row["n"]),
                "queens": list(enumerate(map(int, row["prefix"].split()), 1)),
                "blocked": [],
                "excluded_diagonals": [],
                "excluded_anti_diagonals": [],
            }
            prefixes.append(Prefix(row["family"], row["verdict"], number % 2 == 1, instance))
    return prefixes
