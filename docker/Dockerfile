# The GPU image. From the project's root: docker build -f docker/Dockerfile -t gpucert .
ARG RAPIDS_TAG=26.10-cuda13-py3.12
FROM rapidsai/base:${RAPIDS_TAG}

# RAPIDS is in the base already, from conda, so the cu13 extra's wheels would be a second copy.
# cuDF also allows older releases of numba-cuda than the one that our kernels were checked on.
COPY --chown=rapids:conda . /tmp/gpucert
RUN python -m pip install --no-cache-dir "/tmp/gpucert[dask]" "numba-cuda==0.30.*" && rm -r /tmp/gpucert
COPY docker/entrypoint.sh /opt/gpucert/entrypoint.sh

# Any user may write to the cache, so it also works under --user, and as a volume.
RUN install -d -m 1777 /tmp/cache
ENV NUMBA_CACHE_DIR=/tmp/cache/numba CUPY_CACHE_DIR=/tmp/cache/cupy CUDA_CACHE_PATH=/tmp/cache/cuda \
    MPLCONFIGDIR=/tmp/cache/matplotlib XDG_CACHE_HOME=/tmp/cache
USER rapids
WORKDIR /data
ENTRYPOINT ["bash", "/opt/gpucert/entrypoint.sh"]
CMD ["--help"]
