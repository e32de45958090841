#!/usr/bin/env bash
# Lays out a folder that resembles a base image, for building our images where the real bases are out of reach.
# Usage, as root: look-alike.sh rapids|python FOLDER
set -euo pipefail
kind=$1 root=$2

mmdebstrap --quiet --variant=essential --include=passwd,libstdc++6 bookworm "$root"
python_in() {
  micromamba create --quiet --yes --always-copy --no-pyc --override-channels --channel conda-forge \
    --prefix "$root$1" --relocate-prefix "$1" python=3.12 pip "${@:2}"
}

if [[ $kind == rapids ]]; then
  # What the real base has besides RAPIDS: conda, the libraries that RAPIDS pins, and a user of its own.
  python_in /opt/conda conda "numba>=0.60,<0.65" "numpy>=2,<2.6" "pandas=3.0"
  chroot "$root" groupadd conda
  chroot "$root" useradd --create-home --uid 1001 --gid conda rapids
  chroot "$root" chown -R root:conda /opt/conda
  chmod -R g+w "$root/opt/conda"
  chmod 770 "$root/opt/conda"
else
  rm -r "$root/usr/local"
  python_in /usr/local
fi

# The build's pip reaches no index. It takes its wheels from a folder that is mounted there.
printf '[global]\nno-index = true\nfind-links = /wheels\n' >"$root/etc/pip.conf"
