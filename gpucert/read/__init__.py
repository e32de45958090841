"""Users' files and objects, turned into graphs and sets of nodes. Only the entry points call it."""
