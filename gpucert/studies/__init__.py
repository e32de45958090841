"""Tasks that are built on the methods."""
