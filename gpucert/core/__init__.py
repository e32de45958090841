"""The data types that all layers share: plain, immutable, and built on NumPy alone."""
