#!/usr/bin/env bash
# sbatch job.sh CASE.toml FOLDER: solves a case, and queues itself again until that is done.
#SBATCH --ntasks=32
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

case_file=${1:?give a case file} folder=${2:?give an output folder}
resume=()
[[ -e $folder/checkpoint.bin ]] && resume=(--resume)

# PMIx suits Open MPI, and pmi2 MPICH; `srun --mpi=list` shows what your Slurm has.
export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmix}

# The signal reaches the ranks ten minutes before the limit. Regular checkpoints cover a lost node.
# Ranks get a minute to follow the first one out: killed at once, they would hide its status.
srun --kill-on-bad-exit=0 --wait=60 \
  remanence solve "$case_file" --output "$folder" --set checkpoint.every=20 "${resume[@]}"
status=$?

if ((status == 3)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
