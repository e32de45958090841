"""GEXF files of every version. NetworkX's reader knows only some of their namespaces."""

from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.formats.xml_walk import Element, walk
from gpucert.read.options import Decision
from gpucert.read.text import Text


def read(text: Text, decision: Decision) -> Draft:
    graph = DeclaredGraph(text.name, text.place, decision, len(text.content))
    titles: dict[tuple[str, str], str] = {}  # by the class and the id of an attribute
    edge_defaults = {"weight": "1"}

    def visit(element: Element) -> None:
        tag, get, line = element.tag, element.attributes.get, element.line
        if tag == "default" and element.parent:
            element.parent.values[tag] = "".join(element.text).strip()
        elif tag == "attribute" and (group := element.within("attributes")):
            kind = group.attributes.get("class", "")
            title = titles[kind, get("id", "")] = get("title") or get("id", "")
            for default in element.values.values():
                (graph.defaults if kind == "node" else edge_defaults)[title] = default
        elif tag == "attvalue" and (owner := element.within("node", "edge")):
            key = get("for") or get("id", "")  # the first versions say "id"
            if (title := titles.get((owner.tag, key), key)) not in owner.values or owner.tag == "edge":
                owner.values[title] = get("value", "")
        elif tag == "node":
            # In a dynamic graph, a node that leaves and returns may be declared for each period.
            is_dynamic = (element.within("graph") or element).attributes.get("mode") == "dynamic"
            node = (graph.mention if is_dynamic else graph.add_node)(get("id"), line)
            if (label := get("label")) and graph.attributes["label"].setdefault(node, label) != label:
                raise text.error(line, "this id is declared again, with another label.")
            for title, value in element.values.items():
                graph.attributes[title].setdefault(node, value)
        elif tag == "edge":
            weight = {"weight": get("weight", edge_defaults["weight"])}
            graph.add_edge(get("source"), get("target"), line, edge_defaults | weight | element.values)
            graph.directed |= get("type") == "directed"
        elif tag == "graph":
            graph.start(line)
            graph.directed |= get("defaultedgetype") == "directed"
            if get("mode") == "dynamic":
                graph.notes = ["Dropped the times of a dynamic graph: every edge that ever exists is kept."]

    walk(text, "gexf", visit)
    return graph.draft()
