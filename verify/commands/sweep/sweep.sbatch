#!/bin/sh
# Runs a sweep as a Slurm array, one shard a job. The arguments are those of `cutdg sweep`:
#
#   sbatch --array=1-32 sweep.sbatch mine.ini --vary seed=1..1000 --out study
#   cutdg merge study --out study        # once the jobs have ended
#
# After a time limit or a failed node, submit the same line again: finished points are kept.
# Set CUTDG if the program is not on PATH. Options of sbatch win over those below.
#
#SBATCH --job-name=cutdg-sweep
#SBATCH --array=1-8
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=1:00:00
#SBATCH --requeue
#SBATCH --output=cutdg-sweep-%A-%a.log
set -eu

# Not every cluster confines a job to its cores, so say how many it was given.
exec "${CUTDG:-cutdg}" sweep --shard auto --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
