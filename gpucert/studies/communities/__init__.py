"""A partition, with a certificate for each node's place in it and for each community's border."""
