"""How long each command runs past a time limit of 1 s, and past Ctrl-C, on boards ten times its
usual size. It lists those that take over a second longer, and compares the memory of
`maximum` with that of `solve`.

Usage: time_limits.py NQC [WORD...], where the words pick the commands that contain them.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time

LIMIT = 1.0
PATIENCE = 20.0
BOARDS = {
    "central": "central -n 10001 -m 2101",
    "placed": "random -n 3000 -m 2000",
    "small": "random -n 300 -m 100",
    "sparse": "random -n 20000 --kind allowed -m 240000",
    "diagonals": "random -n 500 --kind diagonals -m 400",
}
ON_EACH_BOARD = [
    "solve",
    "solve --explain",
    "solve --search sat",
    "solve --search cp --no-cover",
    "solve --checkpoint {scratch}.ckpt",
    "first",
    "cover",
    "cover --method highs",
    "count",
    "count --list",
    "count --up-to-symmetry",
    "count --by-square",
    "count --estimate",
    "count --sample 10",
    "map",
    "maximum",
    "render --view cover",
    "render --view completion",
    "render --view by-square",
    "render --view maximum",
    "bench --methods auto",
]
OTHERS = [
    "maximum -n 1000000",
    "count -n 2048 --estimate",
    "count -n 2049 --estimate",
    "construct best -n 1000000",
    "construct puzzle -n 1000",
    "scan 1001",
    "scan 100001",
    "threshold 32",
    "threshold 255",
    "threshold 10000",
    "threshold 2000 --known",
    "hunt -n 1000",
    "hunt -n 10000",
    "hunt -n 100000",
    "hunt -n 1000 --symmetry 180",
    "hunt -n 10000 --symmetry 90",
    "hunt -n 100000 --symmetry 180",
    "hunt -n 10000 --within 3000..7000,3000..7000",
    "hunt -n 1000 --within 1..1000,1..1000 --keep 1,1",
    "hunt --seed-size 8192",
]


def overrun(command: list[str], folder: str, by_signal: bool) -> float:
    """The seconds that the command goes on after it was to stop."""
    command = [*command, "--quiet", "--time-limit", str(1000 if by_signal else LIMIT)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet) as process:
        try:
            process.wait(LIMIT)
            return 0.0
        except subprocess.TimeoutExpired:
            due = time.monotonic()
        if by_signal:
            process.send_signal(signal.SIGINT)
        try:
            process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            process.kill()
        return time.monotonic() - due


def peak_memory(*command: str) -> int:
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    return os.wait4(child.pid, 0)[2].ru_maxrss


def main(nqc: str, *words: str) -> None:
    commands = [f"{command} {board}" for command in ON_EACH_BOARD for board in BOARDS] + OTHERS
    commands = [one for one in commands if not words or any(word in one for word in words)]
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for name, recipe in BOARDS.items():
            subprocess.run([nqc, "construct", *recipe.split(), "-o", name], cwd=folder, check=True)
        for number, command in enumerate(commands):
            line = [nqc, *command.format(scratch=number).split()]
            late = [overrun(line, folder, by_signal) for by_signal in (False, True)]
            worst = max(worst, *late)
            if max(late) > LIMIT:
                print(f"{command}: {late[0]:.1f} s past the limit, {late[1]:.1f} s past Ctrl-C")
    print(f"{len(commands)} commands; the longest went on for {worst:.1f} s")
    most, one = (
        peak_memory(nqc, name, "-n", "10000000", "--json") for name in ("maximum", "solve")
    )
    print(f"at n = 10,000,000, maximum takes {most / one:.1f} times the memory of solve")


if __name__ == "__main__":
    main(*sys.argv[1:])
