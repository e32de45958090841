"""Communities and groups as node attributes, and as files for Gephi, Cytoscape and other graph tools."""

import io
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple
from xml.etree import ElementTree

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report.caution import caution
from gpucert.report.guarantee import guarantee
from gpucert.report.membership import sets_certified

if TYPE_CHECKING:
    import networkx as nx

_OF_A_MEMBER = (
    "community", "verdict", "radius", "status", "representative", "together_count", "p_lower",
    "plain_verdict",
)  # fmt: skip
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Annotation(NamedTuple):
    """Attributes by node name, and what they promise, for wherever they travel."""

    rows: dict[str, dict[str, Any]]
    statement: str

    def with_nodes_as(self, form: Callable[[str], Any]) -> dict[str, dict[str, Any]]:
        """The rows, with each value that is a node in this form of its name."""
        return {
            name: row | {"representative": form(str(row["representative"]))}
            if "representative" in row
            else row
            for name, row in self.rows.items()
        }


def of_communities(found: CommunitiesRecord) -> Annotation:
    """What a node or its method lacks is left out."""
    rows = {}
    for name, member, result in zip(found._graph.names, found.members, found._results, strict=True):
        values = {key: getattr(member, key) for key in _OF_A_MEMBER}
        values["unbounded"] = result.margin.unbounded if result and result.margin else None
        values["in_ring"] = member.in_ring or None
        values["community_label"] = member.label
        rows[name] = {key: value for key, value in values.items() if value is not None}
    return Annotation(rows, f"{_statement(found.certificate)} {sets_certified(found)}")


def of_groups(groups: CertificateRecord) -> Annotation:
    """A node in no group has no row."""
    rows = {}
    for number, row in enumerate(groups.results, start=1):
        values = {"group": number, "group_size": row.size, "tightness": row.tightness, "radius": row.radius}
        rows.update(dict.fromkeys(map(str, row.nodes), values))
    return Annotation(rows, _statement(groups))


def _statement(certificate: CertificateRecord) -> str:
    warning = caution(certificate)
    return f"Caution: {warning} {guarantee(certificate)}" if warning else guarantee(certificate)


def as_graphml(source: Graph, found: Annotation) -> bytes:
    import networkx as nx

    graph, file = _annotated(source, found), io.BytesIO()
    graph.graph["guarantee"] = _in_xml(found.statement)
    nx.write_graphml_xml(graph, file, named_key_ids=True)
    return file.getvalue()


def as_gexf(source: Graph, found: Annotation) -> bytes:
    from networkx.readwrite.gexf import GEXFWriter

    writer, file = GEXFWriter(_annotated(source, found)), io.BytesIO()
    ElementTree.SubElement(writer.xml.find("meta"), "description").text = _in_xml(found.statement)
    writer.write(file)
    return file.getvalue()


def _annotated(source: Graph, found: Annotation) -> "nx.Graph":
    import networkx as nx

    graph, rows = nx.Graph(), found.with_nodes_as(str)  # a column has one type
    ids = []
    for name in source.names:
        label = unique = _in_xml(name)
        while unique != name and (unique in source.numbers or unique in graph):
            unique += "'"  # a name that was spelt out must not become another node's
        ids.append(unique)
        values = rows.get(name, {})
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
