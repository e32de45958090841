#!/usr/bin/env bash
# Replaces the base image's entry point, which prints to stdout and so would spoil --json.
set -e
echo "The base image is under the NVIDIA Deep Learning Container License." >&2
activate() {
  # CuPy and Numba find conda's CUDA libraries through the variables that activation sets.
  source /opt/conda/etc/profile.d/conda.sh
  conda activate base
}
activate >&2
exec gpucert "$@"
