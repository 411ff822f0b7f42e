"""Times `solve` on symmetric boards: python3 benches/symmetry.py OLD_NQC NEW_NQC"""

import json
import random
import subprocess
import sys
from collections import Counter, defaultdict

N, LEAST_FREE, MEAN_FREE = 62, 5, 5.9
SEEDS = range(100, 130)
Square = tuple[int, int]


def board(quarter_turns: int, seed: int) -> str:
    """Random blocked squares, each with its images under this rotation."""
    squares = [(row, column) for row in range(1, N + 1) for column in range(1, N + 1)]
    random.Random(seed).shuffle(squares)
    blocked: set[Square] = set()
    in_rows: Counter[int] = Counter()
    in_columns: Counter[int] = Counter()
    for row, column in squares:
        turned = [(row, column), (column, N + 1 - row)]
        turned += [(N + 1 - i, N + 1 - j) for i, j in turned]
        orbit = turned[::quarter_turns]
        fits = all(max(in_rows[i], in_columns[j]) < N - LEAST_FREE for i, j in orbit)
        if fits and (row, column) not in blocked and N * N - len(blocked) > N * MEAN_FREE:
            blocked.update(orbit)
            in_rows.update(i for i, _ in orbit)
            in_columns.update(j for _, j in orbit)
    return json.dumps({"n": N, "blocked": sorted(blocked)})


def main() -> None:
    for name, quarter_turns in [("half turn", 2), ("quarter turn", 1)]:
        times: defaultdict[str, list[list[float]]] = defaultdict(list)
        for seed in SEEDS:
            text = board(quarter_turns, seed).encode()
            commands = [[nqc, "solve", "-", "--json", "--threads", "1"] for nqc in sys.argv[1:3]]
            old, new = (json.loads(subprocess.check_output(own, input=text)) for own in commands)
            assert old["verdict"] == new["verdict"]
            times[new["verdict"]].append([old["seconds"], new["seconds"]])
        for verdict, pairs in times.items():
            before, after = (sum(side) for side in zip(*pairs, strict=True))
            print(f"{name}, {len(pairs)} {verdict}: {before:.2f} s, then {after:.2f} s")


if __name__ == "__main__":
    main()
