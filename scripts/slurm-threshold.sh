#!/usr/bin/env bash
# Submits the shards of `nqc threshold N` that are not finished. Run it again after failures.
#   slurm-threshold.sh N SHARDS FOLDER [sbatch options] [-- flags for nqc threshold]
# Set NQC if nqc is not on the path.
set -euo pipefail
[ $# -ge 3 ] || { sed -n '2,4s/^# //p' "$0" >&2; exit 2; }
n=$1 shards=$2 folder=$3
shift 3
options=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do options+=("$1"); shift; done
[ $# = 0 ] || shift
mkdir -p -- "$folder"
folder=$(cd -- "$folder" && pwd)

unfinished=()
for shard in $(seq "$shards"); do
  # With no time to work, this only reads the checkpoint. An error, such as a shard that is still
  # running or is damaged, stops the script.
  status=0
  "${NQC:-nqc}" threshold "$n" --shard "$shard/$shards" --checkpoint "$folder/" --time-limit 0 "$@" >/dev/null || status=$?
  case $status in
    0) ;;
    3) unfinished+=("$shard") ;;
    *) exit "$status" ;;
  esac
done

if [ ${#unfinished[@]} = 0 ]; then
  printf 'All shards are finished. Join them with:\n  nqc threshold %q --merge %q/*.ckpt\n' "$n" "$folder"
  exit
fi
array=$(IFS=,; echo "${unfinished[*]}")
echo "Submitting shards $array" >&2
sbatch --array="$array" --chdir="$folder" --output=shard-%a.log ${options[@]+"${options[@]}"} \
  "$(dirname "$0")/threshold.sbatch" "$n" "$shards" "$folder" "$@"
