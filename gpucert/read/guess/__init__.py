"""The half of the reader that looks at a table and makes a `Decision`. `formats/` loads under it."""
