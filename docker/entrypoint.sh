#!/usr/bin/env bash
# Replaces the base image's entry point, which prints to stdout and so would spoil --json.
set -e
echo "The base image is under the NVIDIA Deep Learning Container License." >&2
if [[ ! -r /opt/conda/etc/profile.d/conda.sh ]]; then
  echo "error: only the group conda may read /opt/conda. With --user, also pass --group-add conda." >&2
  exit 2
fi
activate() {
  # CuPy and Numba find conda's CUDA libraries through the variables that activation sets.
  source /opt/conda/etc/profile.d/conda.sh
  conda activate base
}
activate >&2
exec gpucert "$@"
