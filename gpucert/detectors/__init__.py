"""The functions being certified: our own kernels, and adapters for other people's code."""
