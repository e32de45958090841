"""GraphML files. NetworkX's reader fails on attributes that do not fit their type, and expands entities."""

from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.formats.xml_walk import Element, walk
from gpucert.read.options import Decision
from gpucert.read.text import Text


def read(text: Text, decision: Decision) -> Draft:
    graph = DeclaredGraph(text.name, text.place, decision, len(text.content))
    titles, edge_defaults = dict[str, str](), dict[str, str]()

    def visit(element: Element) -> None:
        tag, get, line, value = element.tag, element.attributes.get, element.line, "".join(element.text)
        parent = element.parent or element
        if tag in ("data", "default") and (value or parent.tag != "node"):
            parent.values[titles.get(get("key", ""), get("key", ""))] = value
        elif tag == "NodeLabel" and value and (node := element.within("node")):
            node.values.setdefault("label", value)  # yEd keeps the label among the graphics
        elif tag == "key":
            title = titles[get("id", "")] = get("attr.name") or get("id", "")
            for default in element.values.values():
                (graph.defaults if get("for") == "node" else edge_defaults)[title] = default.strip()
        elif tag == "graph":
            graph.directed |= get("edgedefault") == "directed"
            if parent.tag == "graphml":
                graph.start(line)
            else:
                graph.notes = ["Flattened nested graphs: each group is a node, beside the nodes in it."]
        elif tag in ("node", "edge") and parent.tag != "graph":
            if not element.within("data"):
                raise text.error(line, f"this <{tag}> is not directly inside a <graph>.")
        elif tag == "node":
            graph.describe(graph.add_node(get("id"), line), element.values)
        elif tag == "edge":
            own = {key: value.strip() for key, value in element.values.items()}
            graph.add_edge(get("source"), get("target"), line, edge_defaults | own)
            graph.directed |= get("directed") == "true"
        elif tag == "hyperedge":
            raise text.error(line, "a hyperedge. Replace it with edges between pairs.")

    walk(text, "graphml", visit)
    return graph.draft()
