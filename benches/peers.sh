#!/usr/bin/env bash
# Installs the peer solvers under target/, builds nqc, and compares them. See peers.py --help.
# With `structured`, `maximum` or `queens_only` as its first argument, it runs that script instead.
set -euo pipefail
cd "$(dirname "$0")/.."
script=peers
if [[ "${1:-}" =~ ^(structured|maximum|queens_only)$ ]]; then
  script=$1
  shift
fi
scripts/setup.sh python python-sat ortools highspy pyscipopt
make --no-print-directory build >&2
exec target/python/bin/python "benches/$script.py" "$@"
