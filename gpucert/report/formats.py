"""The file endings that each result is saved under. `--help` reads them, so this imports nothing."""

CERTIFICATE = ".json", ".csv", ".html"
GROUPS = *CERTIFICATE, ".gexf", ".graphml"
COMMUNITIES = ".csv", ".json", ".html", ".gexf", ".graphml"
ATTACKS = ".json", ".html"
BENCHMARK = ".json", ".md", ".html"
