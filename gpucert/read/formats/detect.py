"""Tells a text file's format from its content; the name only breaks ties."""

import re

from gpucert.errors import InputError
from gpucert.read.formats.matrix_market import BANNER
from gpucert.read.formats.metis import looks_like_metis
from gpucert.read.text import Text

_COMMENTS = r"(?:\s*+[#%].*+)*+\s*+"
_XML_PROLOGUE = r"(?:\s*+(?:<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE(?:[^>\[]|\[[^\]]*+\])*+>))*+\s*+"
_SIGNATURES = {
    "mtx": BANNER,
    "konect": re.compile(r"\s*+% *+(?:sym|asym|bip)\s"),
    "graphml": re.compile(_XML_PROLOGUE + r"<(?:\w+:)?graphml[\s>/]"),
    "gexf": re.compile(_XML_PROLOGUE + r"<(?:\w+:)?gexf[\s>/]"),
    "pajek": re.compile(_COMMENTS + r"\*(?:vertices|network|partition|vector)\s", re.IGNORECASE),
    "dl": re.compile(r"\s*+dl[\s,]++(?:n[rcm]?[\s=]++[0-9]|format\b)", re.IGNORECASE),
    "dot": re.compile(
        r"(?:\s*+(?:/\*(?s:.*?)\*/|//.*+|#.*+))*+\s*+(?:strict\s++)?(?:di)?graph\b[^\n{]{0,100}\s*+\{",
        re.IGNORECASE,
    ),
    "gml": re.compile(
        rf'(?:{_COMMENTS}(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[^\s\[]++)){{0,10}}{_COMMENTS}graph\s*+\[(?:\s|$|[a-z]+\s*[\[\s])',
        re.IGNORECASE,
    ),
    "json": re.compile(r'\s*+(?:\{\s*+"[^"\n]*+"\s*+:|\[\s*+[\[{]|\{\s*+\}\s*+$|\[\s*+\]\s*+$)'),
}
_SUFFIXES = (".mtx", ".graphml", ".gexf", ".gml", ".json", ".jsonl", ".metis", ".adjlist", ".sif")
# Each of these would otherwise pass for an edge list, or fail as one with a puzzling message.
_FOREIGN = {
    r"\s*+<(?:!doctype html|html)": "a web page; a download may have failed",
    r"\s*+<\?xml": "XML, but neither GraphML nor GEXF",
    r"\s*+nodedef>": "a GDF file",
    r"(?:c\b.*+\n)*+p +(?:edge|col|sp|tw) +\d+ +\d+": "a DIMACS file",
}


def detect_format(text: Text) -> str | None:
    """The format's name, or None for a table, which may hold edges or a matrix."""
    start, suffix = text.head, text.suffix
    for name, signature in _SIGNATURES.items():
        if signature.match(start):
            return name
    for pattern, what in _FOREIGN.items():
        is_expected = suffix in (".graphml", ".gexf") and "XML" in what
        if re.match(pattern, start, re.IGNORECASE) and not is_expected:
            raise InputError(f"{text.name} is {what}. Save the graph as an edge list, GraphML, GEXF or GML.")
    if suffix in _SUFFIXES:
        return "json" if suffix == ".jsonl" else suffix[1:]
    return "metis" if looks_like_metis(text) else None
