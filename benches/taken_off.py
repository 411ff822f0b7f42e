"""Boards with only queens on them: a regular solution with a part taken off."""

import itertools
import math
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

# The column of each row's queen. Both count from 0.
Solution = list[int]

# About so many rows, and so many queens taken off.
SIZES = ((100, 20), (100, 50), (300, 100), (1000, 200), (2000, 500), (20_000, 200), (20_000, 2000))


class TakenOff(NamedTuple):
    family: str
    name: str
    instance: dict[str, Any]


def linear(least: int, draw: random.Random) -> Solution:
    """The queens (i, a i mod n), which solve the board if a - 1, a and a + 1 are prime to n."""
    for n in itertools.count(least):
        slopes = [a for a in range(2, min(n - 1, 9)) if math.gcd(a**3 - a, n) == 1]
        if slopes:
            break
    slope = draw.choice(slopes)
    return [slope * row % n for row in range(n)]


def textbook(least: int, _: random.Random) -> Solution:
    """The even columns and then the odd ones."""
    n = next(n for n in itertools.count(least) if n % 6 not in (2, 3))
    return [*range(1, n, 2), *range(0, n, 2)]


def product(least: int, draw: random.Random) -> Solution:
    """Each queen of one linear solution becomes a copy of another."""
    inner = linear(draw.randint(5, 13), draw)
    outer = linear(least // len(inner), draw)
    return [len(inner) * block + column for block in outer for column in inner]


SOLUTIONS = {"linear": linear, "textbook": textbook, "product": product}

# The queens with the least rank are taken off. It is given a queen's row and column, those of a
# random square, and the rows for each queen that goes.
RANKS: dict[str, Callable[[int, int, int, int, int], int]] = {
    "rows": lambda i, j, y, x, stride: abs(i - y) if x % 2 else i,
    "columns": lambda i, j, y, x, stride: abs(j - x) if y % 2 else j,
    "window": lambda i, j, y, x, stride: max(abs(i - y), abs(j - x)),
    "band": lambda i, j, y, x, stride: abs(j - i - (x - y) // 4),
    "stride": lambda i, j, y, x, stride: (i + y) % stride,
}


def taken_off(
    solution: Solution, part: str, count: int, put_back: int, draw: random.Random
) -> dict[str, Any]:
    n = len(solution)
    rank, y, x = RANKS[part], draw.randrange(n), draw.randrange(n)
    ranked = sorted(
        enumerate(solution), key=lambda queen: rank(queen[0], queen[1], y, x, n // count)
    )
    gone, queens = ranked[:count], ranked[count:]
    for _ in range(100 * count):
        (row, own), (_, column) = draw.choice(gone), draw.choice(gone)
        if len(queens) == n - count + put_back:
            break
        if column != own and all(
            i != row and j != column and abs(i - row) != abs(j - column) for i, j in queens
        ):
            queens.append((row, column))
    unrestricted: dict[str, list[int]] = {
        key: [] for key in ("blocked", "excluded_diagonals", "excluded_anti_diagonals")
    }
    return {"n": n, "queens": sorted([i + 1, j + 1] for i, j in queens), **unrestricted}


def boards(group: str, seed: int) -> Iterator[TakenOff]:
    """Every other family is for `tuning`, and the rest are `held-out`."""
    families = list(itertools.product(SOLUTIONS, RANKS))[group == "held-out" :: 2]
    for (kind, part), (least, count), is_moved in itertools.product(families, SIZES, (0, 1)):
        draw = random.Random(f"{seed} {kind} {part} {least} {count} {is_moved}")
        put_back = is_moved * draw.randint(1, 2)
        instance = taken_off(SOLUTIONS[kind](least, draw), part, count, put_back, draw)
        name = f"{kind} less {part}, n = {instance['n']}, {count} off, {put_back} put back"
        yield TakenOff(f"{kind} less {part}", name, instance)
