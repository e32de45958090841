"""Certified communities as node attributes, and as files for Gephi, Cytoscape and other graph tools."""

import io
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report.caution import caution
from gpucert.report.guarantee import guarantee
from gpucert.report.membership import status_of

if TYPE_CHECKING:
    import networkx as nx

NODE_ATTRIBUTES = (
    "community", "verdict", "radius", "status", "representative", "together_count", "p_lower",
    "plain_verdict", "unbounded", "community_label",
)  # fmt: skip
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def node_attributes(found: CommunitiesRecord) -> Iterator[dict[str, Any]]:
    """Each member's, in order. What a node or its method lacks is left out."""
    results = iter(found.certificate.results)
    for member in found.members:
        margin = None if member.verdict == "representative" else next(results).margin
        values = {name: getattr(member, name, None) for name in NODE_ATTRIBUTES}
        values |= {"status": status_of(member), "community_label": member.label}
        values["unbounded"] = margin.unbounded if margin else None
        yield {name: value for name, value in values.items() if value is not None}


def statement(found: CommunitiesRecord) -> str:
    """What the attributes promise, for wherever they travel."""
    warning = caution(found.certificate)
    sets = "Each set here is a node and its representative."
    return f"Caution: {warning} " * bool(warning) + f"{guarantee(found.certificate)} {sets}"


def as_graphml(found: CommunitiesRecord) -> bytes:
    import networkx as nx

    graph, file = _annotated(found), io.BytesIO()
    graph.graph["guarantee"] = _in_xml(statement(found))
    nx.write_graphml_xml(graph, file, named_key_ids=True)
    return file.getvalue()


def as_gexf(found: CommunitiesRecord) -> bytes:
    from networkx.readwrite.gexf import GEXFWriter

    writer, file = GEXFWriter(_annotated(found)), io.BytesIO()
    ElementTree.SubElement(writer.xml.find("meta"), "description").text = _in_xml(statement(found))
    writer.write(file)
    return file.getvalue()


def _annotated(found: CommunitiesRecord) -> "nx.Graph":
    import networkx as nx

    source, graph = found._graph, nx.Graph()
    ids = []
    for name, values in zip(source.names, node_attributes(found), strict=True):
        label = unique = _in_xml(name)
        while unique != name and (unique in source.numbers or unique in graph):
            unique += "'"  # a name that was spelt out must not become another node's
        ids.append(unique)
        values["representative"] = str(values["representative"])  # a column has one type
        shown = {key: _in_xml(value) if isinstance(value, str) else value for key, value in values.items()}
        graph.add_node(unique, label=label, **shown)
    edges = ((ids[one], ids[other]) for one, other in source.edges.tolist())
    if source.weights is None:
        graph.add_edges_from(edges)
    else:
        graph.add_weighted_edges_from(
            (*ends, weight) for ends, weight in zip(edges, source.weights.tolist(), strict=True)
        )
    return graph


def _in_xml(text: str) -> str:
    """With the characters that XML cannot hold spelt out."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)
