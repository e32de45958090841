"""Louvain and Leiden as kernels that allocate nothing: one source for the CPU and for CUDA.

`prepare` builds the `Model` that all samples share. `scratch`, `warm` and `leiden` are the detectors.
They are made of the steps in `overlay`, `moves`, `levels`, `contraction` and `refinement`, and write only
to their own `workspace`.
"""
