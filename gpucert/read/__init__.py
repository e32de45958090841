"""Users' files and objects, turned into nouns. Only the entry points call it."""
