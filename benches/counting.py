"""Times `count` on the empty board: python3 benches/counting.py OLD_NQC NEW_NQC [N...]"""

import json
import statistics
import subprocess
import sys

REPEATS = 3


def run(program: str, n: int) -> tuple[int, float]:
    line = json.loads(subprocess.check_output([program, "count", "-n", str(n), "--json", "-q"]))
    return line["count"], line["seconds"]


def main() -> None:
    programs = sys.argv[1:3]
    for n in [int(word) for word in sys.argv[3:]] or [16, 17, 18]:
        pairs = [[run(program, n) for program in programs] for _ in range(REPEATS)]
        assert len({count for pair in pairs for count, _ in pair}) == 1
        old, new = (statistics.median(pair[side][1] for pair in pairs) for side in (0, 1))
        print(f"n = {n}: {old:.2f} s, then {new:.2f} s: {old / new:.1f}x", flush=True)


if __name__ == "__main__":
    main()
