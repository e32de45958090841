"""GEXF files of every version. NetworkX's reader knows only some of their namespaces."""

from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.formats.xml_walk import Element, walk
from gpucert.read.options import Decision
from gpucert.read.text import Text


def read_gexf(text: Text, decision: Decision) -> Draft:
    graph = DeclaredGraph(text.name, text.place, decision, len(text.content))
    titles: dict[tuple[str, str], str] = {}  # by the class and the id of an attribute
    open_nodes: list[int] = []
    dynamic, record, edge_defaults = False, dict[str, str](), {"weight": "1"}
    for opening, element in walk(text, "gexf"):
        tag, get = element.tag, element.attributes.get
        if not opening:
            if tag == "node":
                open_nodes.pop()
            elif tag == "default" and element.parent:
                kind, key = _class_of(element), element.parent.attributes.get("id", "")
                defaults = graph.defaults if kind == "node" else edge_defaults
                defaults[titles.get((kind, key), key)] = "".join(element.text).strip()
        elif tag == "graph":
            graph.directed |= get("defaultedgetype") == "directed"
            dynamic = get("mode") == "dynamic"
            graph.start(element.line)
        elif tag == "attribute":
            titles[_class_of(element), get("id", "")] = get("title") or get("id", "")
        elif tag == "node":
            # In a dynamic graph, a node that leaves and returns may be declared for each period.
            open_nodes.append((graph.mention if dynamic else graph.add_node)(get("id"), element.line))
            if "label" in element.attributes and graph.attributes["label"].setdefault(
                open_nodes[-1], get("label")
            ) != get("label"):
                raise InputError(
                    f"{text.place(element.line)}: this id is declared again, with another label."
                )
        elif tag == "edge":
            record = edge_defaults | {"weight": get("weight", edge_defaults["weight"])}
            graph.add_edge(get("source"), get("target"), element.line, record)
            graph.directed |= get("type") == "directed"
        elif tag == "attvalue" and (owner := element.within("node", "edge")):
            key = get("for") or get("id", "")  # the first versions say "id"
            if owner.tag == "node":
                graph.attributes[titles.get(("node", key), key)].setdefault(open_nodes[-1], get("value"))
            else:
                record[titles.get(("edge", key), key)] = get("value", "")
    draft = graph.draft()
    if dynamic:
        draft.notes.append("Dropped the times of a dynamic graph: every edge that ever exists is kept.")
    return draft


def _class_of(element: Element) -> str:
    group = element.within("attributes")
    return group.attributes.get("class", "") if group else ""
