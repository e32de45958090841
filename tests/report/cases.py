"""Graphs and settings that the reports' tests share."""

import networkx as nx

ODD_NAMES = ["<script>", "=1+1", "$x^", "[red]", "</script><b id=injected>", "<!--", "a, b", "{{ 7*7 }}"]
MARKUP = '"></title></style></script></noscript><b id="injected">x</b>'
CLUB = nx.Graph(list(nx.karate_club_graph().edges))
RUN = {"attackers": [2, 8, 9, 13, 19, 30], "samples": 1000, "seed": 1, "backend": "cpu"}
ODD = nx.relabel_nodes(CLUB, dict(enumerate(ODD_NAMES)))
LARGE = nx.compose(ODD, nx.relabel_nodes(nx.ring_of_cliques(30, 10), lambda node: node + 33))
KINDS = ["few sets", "many sets", "communities", "large communities", "attack"]
GIVEN_PARTITION = (
    "The partition must not come from the samples that certify it: if gpucert found it, use another seed."
)
