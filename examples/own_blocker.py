"""Build a placement of your own, certify it, look at the weights, shrink it, and save the evidence.

python examples/own_blocker.py blocker.json && nqc verify blocker.json
"""

import sys

import nqc

N, M = 41, 13

# A solution of the 13 x 13 board, with the queens three columns apart, in the middle of 41 x 41.
margin = (N - M) // 2
placement = nqc.Instance(N, [(margin + i, margin + 3 * i % M) for i in range(M)], base=0)

outcome = nqc.certify(placement)
print(outcome.verdict, "-", outcome.reason)
assert outcome.cover is not None

# In a notebook, `outcome.cover` alone draws the heat map and the profiles.
rows = [round(entry / outcome.cover.denominator, 2) for entry in outcome.cover.rows]
print("the weights of the top rows:", rows[:margin])
print("the top right corner weighs", outcome.cover.weight(0, N - 1))

blocker = nqc.hunt(placement, rounds=4, on_improvement=lambda best: print(best.size, "queens"))
print(blocker)
assert blocker.size < M

path = sys.argv[1] if len(sys.argv) > 1 else "blocker.json"
blocker.save_evidence(path)
print(nqc.verify(path).reason)
