"""One loader for each graph format. It follows a `Decision`, and returns a `Draft`."""
