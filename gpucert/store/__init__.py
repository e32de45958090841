"""The files that gpucert itself writes and opens again."""
