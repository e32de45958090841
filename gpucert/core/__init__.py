"""The nouns: plain, immutable, and built on NumPy alone."""
