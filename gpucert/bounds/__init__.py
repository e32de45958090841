"""From counts to a probability bound, and from that to a radius. Nothing here knows of graphs."""
