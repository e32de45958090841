"""Ways to prove a radius. Each says which graphs to cluster, and what the outcomes prove."""
