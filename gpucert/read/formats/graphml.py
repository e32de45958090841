"""GraphML files. NetworkX's reader fails on attributes that do not fit their type, and expands entities."""

from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.formats.xml_walk import walk
from gpucert.read.options import Decision
from gpucert.read.text import Text


def read_graphml(text: Text, decision: Decision) -> Draft:
    graph = DeclaredGraph(text.name, text.place, decision, len(text.content))
    titles: dict[str, str] = {}
    open_nodes: list[int] = []
    nested, record, edge_defaults = False, dict[str, str](), dict[str, str]()
    for opening, element in walk(text, "graphml"):
        tag, get = element.tag, element.attributes.get
        owner = element.parent.tag if element.parent else None
        if not opening:
            value = (written := "".join(element.text)).strip()
            if tag == "node" and owner == "graph":
                open_nodes.pop()
            elif tag == "data" and owner == "edge":
                record[titles.get(get("key", ""), get("key", ""))] = value
            elif tag == "data" and owner == "node" and value and open_nodes:
                graph.attributes[titles.get(get("key", ""), get("key", ""))][open_nodes[-1]] = written
            elif tag == "NodeLabel" and value and open_nodes:  # yEd keeps the label among the graphics
                graph.attributes["label"].setdefault(open_nodes[-1], written)
            elif tag == "default" and (key := element.within("key")):
                defaults = graph.defaults if key.attributes.get("for") == "node" else edge_defaults
                defaults[titles[key.attributes.get("id", "")]] = value
        elif tag == "key":
            titles[get("id", "")] = get("attr.name") or get("id", "")
        elif tag == "graph":
            nested |= owner != "graphml"
            graph.directed |= get("edgedefault") == "directed"
            if owner == "graphml":
                graph.start(element.line)
        elif tag in ("node", "edge") and owner != "graph":
            if not element.within("data"):
                raise InputError(
                    f"{text.place(element.line)}: this <{tag}> is not directly inside a <graph>."
                )
        elif tag == "node":
            open_nodes.append(graph.add_node(get("id"), element.line))
        elif tag == "edge":
            graph.add_edge(get("source"), get("target"), element.line, record := dict(edge_defaults))
            graph.directed |= get("directed") == "true"
        elif tag == "hyperedge":
            raise InputError(f"{text.place(element.line)}: a hyperedge. Replace it with edges between pairs.")
    draft = graph.draft()
    if nested:
        draft.notes.append("Flattened nested graphs: each group is a node, beside the nodes in it.")
    return draft
