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
mkdir -p -- "$folder"
folder=$(cd -- "$folder" && pwd)

# The clusters that sbatch will choose from, if any are named. An option wins over a variable.
clusters=${SBATCH_CLUSTERS:-${SLURM_CLUSTERS:-}}
for ((at = 0; at < ${#options[@]}; at++)); do
  case ${options[at]} in
    -M | --cluster | --clusters) clusters=${options[at + 1]:-} ;;
    --cluster=* | --clusters=*) clusters=${options[at]#*=} ;;
    -M*) clusters=${options[at]#-M} ;;
  esac
done

# An array's indices stay below MaxArraySize, and a site may allow it still fewer tasks. So each
# array adds an offset to its indices. scontrol takes one cluster at a time, and not "all".
per_array=
for cluster in $([[ ${clusters:-all} = all ]] && echo - || echo "${clusters//,/ }"); do
  if [ "$cluster" = - ]; then config=$(scontrol show config); else config=$(scontrol --clusters="$cluster" show config); fi
  most=1000
  if [[ $config =~ MaxArraySize\ *=\ *([0-9]+) ]]; then most=$((BASH_REMATCH[1] - 1)); fi
  if [[ $config =~ max_array_tasks=([0-9]+) ]] && ((BASH_REMATCH[1] < most)); then most=${BASH_REMATCH[1]}; fi
  if ((most < ${per_array:-most + 1})); then per_array=$most; fi
done
[ "$per_array" -ge 1 ] || fail "this Slurm allows no job arrays"

# Sets `said` to what nqc says of a shard, and tells whether that is finished.
is_finished() {
  local status=0
  said=$("$NQC" "$2" --shard "$1/$shards" --checkpoint "$folder/" --status "${@:3}" 2>&1) || status=$?
  [[ $status = [03] ]] || { echo "$said" >&2; exit "$status"; }
  return $status
}

# Other runs may share the folder. The name of a checkpoint tells this run from those.
is_finished 1 "$@" || true
run='*'
if [[ $said =~ ([a-z0-9-]+-)1(of${shards})\.ckpt ]]; then run=${BASH_REMATCH[1]}*${BASH_REMATCH[2]}; fi

# Each line of this file is the job id of an array, its offset, its run, and its cluster or - for the local one.
# Older lines lack the last one or two, and are looked for where this call would submit.
jobs=$folder/jobs.txt
touch "$jobs"
# These variables would hide jobs from the list, and so have them submitted twice.
unset "${!SQUEUE_@}"
# Job ids are unique only within a cluster, so each cluster is asked about its own.
busy=" "
for cluster in $(awk -v usual="${clusters:--}" '{ print NF < 4 ? usual : $4 }' "$jobs" | sort -u); do
  where=()
  [ "$cluster" = - ] || where=(--clusters="$cluster")
  busy+=$(env -u SLURM_CLUSTERS squeue ${where[@]+"${where[@]}"} --all --noheader --array --user="$(id -un)" --format='%F %K' |
    awk -v run="$run" -v cluster="$cluster" -v usual="${clusters:--}" '
      FILENAME != "-" { if ((NF == 2 || $3 == run) && (NF < 4 ? usual : $4) == cluster) offset[$1] = $2; next }
      $1 in offset { printf "%d ", offset[$1] + $2 }' "$jobs" -)
done

unfinished=()
for ((shard = 1; shard <= shards; shard++)); do
  [[ $busy = *" $shard "* ]] || is_finished "$shard" "$@" || unfinished+=("$shard")
done

[ "$busy" = " " ] || echo "Queued or running:${busy% }" >&2
if [ ${#unfinished[@]} = 0 ]; then
  [ "$busy" != " " ] ||
    printf 'All shards are finished. Join them with:\n  nqc %s--merge %q/%s.ckpt\n' "$(printf '%q ' "$@")" "$folder" "$run"
  exit 0
fi
echo "Submitting shards $(IFS=,; echo "${unfinished[*]}")" >&2

# Prints a line for each array: its offset, and its indices as ranges.
arrays() {
  printf '%s\n' "${unfinished[@]}" | awk -v size="$per_array" '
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
    "$(dirname "$0")/shard.sbatch" --nqc="$NQC" "$shards" "$offset" "$folder" "$@" </dev/null)
  echo "$reply"
  # A site may print a banner around the id, which has a line of its own.
  id=$(sed -nE 's/^(Submitted batch job )?([0-9]+)(;.*| on cluster .*)?$/\2/p' <<<"$reply" | tail -n 1)
  [ -n "$id" ] || fail "sbatch named no job id, so running this again would submit the same shards twice"
  cluster=$(sed -nE "s/^(Submitted batch job )?$id(;| on cluster )([^ ]+) *\$/\\3/p" <<<"$reply" | tail -n 1)
  echo "$id $offset $run ${cluster:-${clusters:--}}" >>"$jobs"
done < <(arrays)
