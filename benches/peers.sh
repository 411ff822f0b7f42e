#!/usr/bin/env bash
# Installs the peer solvers under target/, builds nqc, and compares them. See peers.py --help.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup.sh python python-sat ortools highspy pyscipopt
make --no-print-directory build >&2
exec target/python/bin/python benches/peers.py "$@"
