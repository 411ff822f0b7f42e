#!/usr/bin/env bash
# One shard of `nqc threshold`, as a task of a Slurm job array. Submit it with slurm-threshold.sh.
# Arguments: N SHARDS[+OFFSET] FOLDER [flags for nqc threshold]. The shard is OFFSET plus the task's index.
#SBATCH --job-name=nqc-threshold
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
n=$1 folder=$3
IFS=+ read -r shards offset <<<"$2"
shift 3
# nqc saves its checkpoint and exits with status 3 when Slurm sends SIGTERM.
exec "${NQC:-nqc}" threshold "$n" --shard "$((${offset:-0} + SLURM_ARRAY_TASK_ID))/$shards" \
  --checkpoint "$folder/" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
