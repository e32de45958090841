"""Benchmarks. Run one with `python -m bench.NAME`, or the main ones with `python -m bench`."""
