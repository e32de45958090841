"""Tasks that are built on `certify`."""
