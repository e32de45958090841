"""Louvain as kernels that allocate nothing: one source for the CPU and for CUDA.

`prepare` builds the `Model` that all samples share. `scratch` and `warm` are the two detectors. Both
are made of the steps in `overlay`, `moves` and `levels`, and write only to their own `workspace`.
"""
