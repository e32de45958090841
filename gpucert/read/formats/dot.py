"""Graphviz's DOT files."""

import re
from collections import deque
from itertools import islice, pairwise, product

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.options import Decision
from gpucert.read.text import Text

_TOKEN = re.compile(
    r'/\*(?s:.*?)(?:\*/|\Z)|//.*|^#.*|("(?:[^"\\]|\\(?s:.))*+"?|<(?:[^<>]|<[^<>]*+>)*+>|-[->]|-?[\w.]++|\S)',
    re.MULTILINE,
)


def read(text: Text, decision: Decision) -> Draft:
    parser = _Parser(text, decision)
    parser.accept("strict")
    parser.graph.directed = parser.accept("digraph")
    parser.accept("graph")
    parser.block({"weight": "1"}, 0)
    if parser.tokens:
        raise parser.error("the end of the file")
    return parser.graph.draft()


class _Parser:
    def __init__(self, text: Text, decision: Decision) -> None:
        self.later = (match for match in _TOKEN.finditer(text.content) if match[1])
        self.tokens = deque(islice(self.later, 2))
        self.graph, self.offset = DeclaredGraph(text.name, text.place_of, decision, len(text.content)), 0

    def take(self) -> str:
        self.tokens.extend(islice(self.later, 1))
        self.offset = self.tokens[0].start()
        return self.tokens.popleft()[1]

    def accept(self, *words: str) -> bool:
        if found := bool(self.tokens) and self.tokens[0][1].lower() in words:
            self.take()
        return found

    def error(self, expected: str) -> InputError:
        if not self.tokens:
            return InputError(f"{self.graph.name} is cut short: the DOT graph never closes.")
        place = self.graph.place(self.tokens[0].start())
        return InputError(f"{place}: DOT has {expected} here, not {quoted(self.tokens[0][1])}.")

    def name(self) -> str:
        if not self.tokens or not re.match(r'-?[\w.]|["<].', self.tokens[0][1], re.DOTALL):
            raise self.error("a name")
        word = self.take()
        return word[1:-1].replace('\\"', '"').replace("\\\n", "") if word[0] in '"<' else word

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                found[key] = self.name() if self.accept("=") else ""
                self.accept(",", ";")
        return found

    def block(self, defaults: dict[str, str], depth: int) -> list[str]:
        """The nodes of a graph or subgraph, from its name on. `defaults` are the attributes of its edges."""
        if depth == limits.NESTING:
            raise limits.too_deep(self.graph.place(self.offset))
        if not self.accept("{") and self.name() and not self.accept("{"):
            raise self.error("a {")
        nodes: list[str] = []
        while not self.accept("}"):
            if self.accept("edge"):
                defaults = defaults | self.attributes()
                self.graph.spend(len(defaults))
            elif self.accept("node", "graph", ";", ","):
                self.attributes()
            elif len(self.tokens) > 1 and self.tokens[1][1] == "=":
                self.name(), self.accept("="), self.name()
            else:
                chain = [self.end(defaults, depth)]
                while self.accept("--", "->"):
                    chain.append(self.end(defaults, depth))
                where, own = self.offset, self.attributes()
                for sources, targets in pairwise(chain):
                    for source, target in product(sources, targets):
                        self.graph.add_edge(source, target, where, defaults | own)
                for node in chain[0] * (len(chain) == 1):
                    self.graph.describe(self.graph.mention(node, where), own)
                nodes += (node for end in chain for node in end)
        return list(dict.fromkeys(nodes))

    def end(self, defaults: dict[str, str], depth: int) -> list[str]:
        if self.accept("subgraph") or (self.tokens and self.tokens[0][1] == "{"):
            return self.block(defaults, depth + 1)
        nodes: list[str] = []
        while not nodes or self.accept(","):
            nodes.append(self.name())
            self.graph.mention(nodes[-1], self.offset)
            while self.accept(":"):  # a port
                self.name()
        return nodes
