"""The processor time of all shards of a job, against one run: python3 benches/shards.py NQC [WORD]

In brackets is the longest shard, in multiples of the mean.
With WORD, it runs only the jobs whose name has it.
"""

import csv
import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

NQC = str(Path(sys.argv[1]).resolve())
SHARDS = (2, 8, 64)
FIRST_SOLUTIONS = Path(__file__).resolve().parent.parent / "instances/first.tsv"


def seconds_of(arguments: str, board: str) -> float:
    """In a folder of its own, since a shard that starts late must not learn from the others."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    line = [NQC, *arguments.split(), "--threads", "1", "--quiet"]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(line, input=board, cwd=folder, capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def prefix_before_first_solution(n: int, row: int, column: int) -> str:
    with FIRST_SOLUTIONS.open() as file:
        first = next(each for each in csv.DictReader(file, delimiter="\t") if each["n"] == str(n))
    columns = [*map(int, first["columns"].split()[: row - 1]), column]
    return json.dumps({"n": n, "queens": list(enumerate(columns, 1))})


def jobs() -> Iterator[tuple[str, str, str]]:
    yield "count, n = 18", "count -n 18", ""
    yield "count, n = 19", "count -n 19", ""
    yield "threshold 23", "threshold 23", ""
    yield "threshold 24", "threshold 24", ""
    draw = [NQC, "construct", "random", "--kind=blocked", "-n78", "-m5632", "--seed=3"]
    yield "solve, sparse", "solve -", subprocess.check_output(draw, text=True)
    yield "solve, tight", "solve -", prefix_before_first_solution(99, 47, 91)
    yield "solve, tight and long", "solve -", prefix_before_first_solution(120, 53, 93)


def main() -> None:
    for name, command, board in jobs():
        if not all(word in name for word in sys.argv[2:]):
            continue
        alone, cells = seconds_of(command, board), []
        for n in SHARDS:
            shards = [seconds_of(f"{command} --shard {i + 1}/{n}", board) for i in range(n)]
            cells.append(f"{sum(shards) / alone:.2f} ({max(shards) * n / sum(shards):.1f})")
        print(f"| {name} | {alone:.1f} s |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
