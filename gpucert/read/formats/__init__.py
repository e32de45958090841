"""One reader per graph format. Each returns a Draft."""
