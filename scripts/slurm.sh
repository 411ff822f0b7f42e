#!/usr/bin/env bash
# Submits the shards of a long run that are not finished, queued or running. Run it again after failures.
#   slurm.sh SHARDS FOLDER [sbatch options] -- solve|count|first|threshold ARGUMENTS
# Set NQC if nqc is not on the path.
set -euo pipefail
fail() { echo "error: $*" >&2; exit 2; }

[ $# -ge 4 ] || { sed -n '2,4s/^# //p' "$0" >&2; exit 2; }
shards=$1 folder=$2
shift 2
[[ $shards =~ ^[1-9][0-9]{0,6}$ ]] || fail "SHARDS must be a whole number from 1 to 9999999"
options=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do options+=("$1"); shift; done
[ $# -ge 2 ] || fail "give a command of nqc after --"
shift

NQC=$(command -v -- "${NQC:-nqc}") || fail "nqc was not found; put it on the path, or set NQC"
[[ $NQC = /* ]] || NQC=$PWD/$NQC
export NQC
mkdir -p -- "$folder"
folder=$(cd -- "$folder" && pwd)

# An array's indices stay below MaxArraySize, so each array adds an offset to them.
max_array_size=$(scontrol show config | awk '$1 == "MaxArraySize" { print $3 }')
per_array=$((${max_array_size:-1001} - 1))
[ $per_array -ge 1 ] || fail "this Slurm allows no job arrays"

# Each line of this file is the job id of an array, and its offset.
jobs=$folder/jobs.txt
touch "$jobs"
busy=" $(squeue --all --noheader --array --user="$(id -un)" --format='%F %K' |
  awk 'NF == 2 && FILENAME != "-" { offset[$1] = $2; next } $1 in offset { printf "%d ", offset[$1] + $2 }' "$jobs" -)"

unfinished=()
for ((shard = 1; shard <= shards; shard++)); do
  [[ $busy != *" $shard "* ]] || continue
  status=0
  "$NQC" "$1" --shard "$shard/$shards" --checkpoint "$folder/" --status "${@:2}" >/dev/null || status=$?
  case $status in
    0) ;;
    3) unfinished+=("$shard") ;;
    *) exit "$status" ;;
  esac
done

[ "$busy" = " " ] || echo "Queued or running:${busy% }" >&2
if [ ${#unfinished[@]} = 0 ]; then
  [ "$busy" != " " ] ||
    printf 'All shards are finished. Join them with:\n  nqc %s--merge %q/*.ckpt\n' "$(printf '%q ' "$@")" "$folder"
  exit 0
fi
echo "Submitting shards $(IFS=,; echo "${unfinished[*]}")" >&2

# Prints a line for each array: its offset, and its indices as ranges.
arrays() {
  printf '%s\n' "${unfinished[@]}" | awk -v size=$per_array '
    { own = int(($1 - 1) / size) * size; at = $1 - own }
    NR > 1 && own == offset && at == last + 1 { last = at; next }
    NR > 1 { printf "-%d%s", last, own == offset ? "," : "\n" }
    NR == 1 || own != offset { printf "%d ", own }
    { printf "%d", at; offset = own; last = at }
    END { printf "-%d\n", last }'
}

while read -r offset indices; do
  log=shard-%a.log
  [ "$offset" = 0 ] || log=shard-$offset+%a.log
  reply=$(sbatch --array="$indices" --output="${folder//%/%%}/$log" ${options[@]+"${options[@]}"} \
    "$(dirname "$0")/shard.sbatch" "$shards" "$offset" "$folder" "$@" </dev/null)
  echo "$reply"
  if [[ $reply =~ [0-9]+ ]]; then echo "${BASH_REMATCH[0]} $offset" >>"$jobs"; fi
done < <(arrays)
