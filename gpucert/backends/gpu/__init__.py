"""What the two GPU back ends share: the sampler, device memory, and counting in batches."""
