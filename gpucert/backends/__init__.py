"""Where the detector runs. A back end has one duty: together-counts for a range of samples."""
