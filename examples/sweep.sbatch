#!/usr/bin/env bash
#SBATCH --job-name=aoi-game
#SBATCH --array=0-9
#SBATCH --cpus-per-task=1
#SBATCH --output=aoi-game-%A_%a.log
#
# Runs a sweep, compare or paper as a Slurm job array, one shard for each task:
#
#     sbatch --array=0-49 sweep.sbatch build/aoi-game sweep --nodes=2:100 --runs=100 --out=big
#
# --out must be on a file system that all nodes share. The last task to finish writes the tables.
# Submitting again does only what is missing.
set -euo pipefail

if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != SLURM_ARRAY_TASK_COUNT)); then
    echo "sweep.sbatch needs an array without gaps, such as --array=0-49" >&2
    exit 2
fi
exec "$@" --jobs="${SLURM_CPUS_PER_TASK:-1}" \
    --shard="$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))/$SLURM_ARRAY_TASK_COUNT"
