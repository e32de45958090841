"""Sums a back end's counts over disjoint sample ranges: on threads or Dask, with progress and checkpoints."""
