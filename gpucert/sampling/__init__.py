"""Draws noisy states of the attackable pairs from a counter-based stream (soundness rule 4).

Philox4x32-10 is keyed by the seed. Its counter is (position low, position high, sample, stream):

- Stream 0 holds one 64-bit word per pair, two to a position. An edge is deleted when its word is
  below the threshold of `p_del`. When additions are common, an absent pair is added likewise.
- When additions are rare, the pairs are cut into blocks, and each block is crossed in geometric
  gaps from one addition to the next. The position is the block, and streams 1, 2, ... are its draws.
"""
