"""Finds the stored seeds again, and prints src/studies/construct/seeds.txt."""

import json
import subprocess
from pathlib import Path

NQC = Path(__file__).resolve().parent.parent / "target/release/nqc"
# Every small size, so that some multiple fits any board closely, and a few large and better ones.
SIZES = [*range(4, 131), 149, 173, 199, 223, 251, 283, 313, 349, 383, 424]
ROUNDS = 24

for size in SIZES:
    command = [NQC, "hunt", "--seed-size", size, "--rounds", ROUNDS, "--json", "--quiet"]
    seed = json.loads(subprocess.check_output([str(part) for part in command]))
    print(f"{seed['round']}:", *seed["completion"], flush=True)
