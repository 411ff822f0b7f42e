"""Prints the reading figures of docs/performance.md. Run `make build` first.

With the path of another build as its argument, it also compares the two on large single boards.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = os.environ.get("CARGO_TARGET_DIR", "target")
NQC = str(Path(__file__).resolve().parent.parent / TARGET / "release/nqc")
DISTINCT, COPIES = 1000, 1000
Vector = list[int | None]


def measure(*command: str) -> tuple[float, float]:
    """Seconds on the clock, and the peak memory in MB, which is at least this script's."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def two_queens(rng: random.Random) -> Vector:
    """They do not attack each other, since such bare numbers would be refused."""
    while True:
        rows, columns = rng.sample(range(8), 2), rng.sample(range(1, 9), 2)
        if abs(rows[0] - rows[1]) != abs(columns[0] - columns[1]):
            return [dict(zip(rows, columns, strict=True)).get(row) for row in range(8)]


def as_object(vector: Vector) -> bytes:
    queens = [[row, column] for row, column in enumerate(vector, 1) if column]
    return json.dumps({"n": 8, "queens": queens}).encode()


def as_bits(vector: Vector) -> bytes:
    return bytes(column == other for column in vector for other in range(1, 9))


def as_grid(vector: Vector) -> bytes:
    cells = as_bits(vector).translate(bytes.maketrans(b"\0\1", b".Q"))
    return b"\n".join(cells[at : at + 8] for at in range(0, 64, 8))


def as_line(vector: Vector) -> bytes:
    return " ".join(str(column or "_") for column in vector).encode()


def many_boards(path: Path) -> None:
    rng = random.Random(1)
    boards = [two_queens(rng) for _ in range(DISTINCT)]
    header = str({"descr": "|u1", "fortran_order": False, "shape": (DISTINCT * COPIES, 8, 8)})
    stack = b"\x93NUMPY\1\0" + bytes([len(header), 0]) + header.encode()
    for name, start, write, after_each, end in (
        ("JSON Lines", b"", as_object, b"\n", b""),
        ("JSON list", b"[", as_object, b",", b"]"),
        ("vectors", b"", as_line, b"\n", b""),
        ("grids", b"", as_grid, b"\n\n", b""),
        ("npy", stack, as_bits, b"", b""),
    ):
        block = b"".join(write(board) + after_each for board in boards)
        with path.open("wb") as file:
            file.writelines([start, *[block] * COPIES, end])
        reading, _ = measure(NQC, "export", str(path), "--to", "json")
        solving, memory = measure(NQC, "solve", str(path), "--json")
        print(f"{name}: export {reading:.1f} s, solve {solving:.1f} s, {memory:.0f} MB", flush=True)


def large_boards(path: Path, other: str) -> None:
    for family, formats in (
        ("-n 1000000 -m 900000", "json coordinates vector fen essence asp"),
        ("-n 4000 -m 3000", "grid"),
        ("--kind blocked -n 1000 -m 800000", "minizinc"),
    ):
        board = subprocess.check_output([NQC, "construct", "random", *family.split()])
        for name in formats.split():
            export = [NQC, "export", "-", "--to", name, "-o", str(path)]
            subprocess.run(export, input=board, check=True)
            ours, theirs = (
                min(measure(binary, "export", str(path), "--to", "json")[0] for _ in range(3))
                for binary in (NQC, other)
            )
            print(f"{name}: {ours:.2f} s, {ours / theirs:.2f} of the other's time", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        many_boards(Path(folder) / "many")
        if len(sys.argv) > 1:
            large_boards(Path(folder) / "large", sys.argv[1])
