#!/usr/bin/env bash
# Another way to call slurm.sh for `nqc threshold N`.
#   slurm-threshold.sh N SHARDS FOLDER [sbatch options] [-- flags for nqc threshold]
set -euo pipefail
[ $# -ge 3 ] || { sed -n '2,3s/^# //p' "$0" >&2; exit 2; }
n=$1
shift
before=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do before+=("$1"); shift; done
[ $# = 0 ] || shift
exec "$(dirname "$0")/slurm.sh" "${before[@]}" -- threshold "$n" "$@"
