"""The entry points. Files and names are resolved here; the layers below see only the types of `core`."""
