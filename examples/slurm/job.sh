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

# The signal reaches the ranks ten minutes before the limit. Regular checkpoints cover a lost node.
srun remanence solve "$case_file" --output "$folder" --set checkpoint.every=20 "${resume[@]}"
status=$?

if ((status == 3)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
