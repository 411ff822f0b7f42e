#!/usr/bin/env bash
# One shard of `nqc threshold`, as a task of a Slurm job array. Submit it with slurm-threshold.sh.
# Arguments: N SHARDS FOLDER [flags for nqc threshold]
#SBATCH --job-name=nqc-threshold
#SBATCH --requeue
set -euo pipefail
n=$1 shards=$2 folder=$3
shift 3
# nqc saves its checkpoint and exits with status 3 when Slurm sends SIGTERM.
exec "${NQC:-nqc}" threshold "$n" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --checkpoint "$folder/" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
