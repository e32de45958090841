"""GEXF files of every version. NetworkX's reader knows only some of their namespaces."""

from gpucert.read.draft import Draft
from gpucert.read.formats.declared import DeclaredGraph
from gpucert.read.formats.xml_walk import Element, walk
from gpucert.read.text import Text


def read_gexf(text: Text) -> Draft:
    graph = DeclaredGraph(text.name, text.place)
    titles: dict[str, str] = {}
    open_nodes: list[int] = []
    dynamic = False
    for opening, element in walk(text, "gexf"):
        tag, get = element.tag, element.attributes.get
        if not opening:
            if tag == "node":
                open_nodes.pop()
            elif tag == "default" and element.parent and _is_about_nodes(element):
                key = element.parent.attributes.get("id", "")
                graph.defaults[titles.get(key, key)] = "".join(element.text).strip()
        elif tag == "graph":
            graph.directed |= get("defaultedgetype") == "directed"
            dynamic = get("mode") == "dynamic"
            graph.start(element.line)
        elif tag == "attribute" and _is_about_nodes(element):
            titles[get("id", "")] = get("title") or get("id", "")
        elif tag == "node":
            open_nodes.append(graph.add_node(get("id"), element.line))
            if "label" in element.attributes:
                graph.attributes["label"][open_nodes[-1]] = get("label")
        elif tag == "edge":
            graph.add_edge(get("source"), get("target"), element.line)
            graph.directed |= get("type") == "directed"
            graph.weighted |= get("weight", "1") not in ("1", "1.0")
        elif tag == "attvalue" and (owner := element.within("node", "edge")) and owner.tag == "node":
            key = get("for") or get("id", "")  # the first versions say "id"
            graph.attributes[titles.get(key, key)].setdefault(open_nodes[-1], get("value"))
    draft = graph.draft()
    if dynamic:
        draft.notes.append("Dropped the times of a dynamic graph: every edge that ever exists is kept.")
    return draft


def _is_about_nodes(element: Element) -> bool:
    group = element.within("attributes")
    return group is not None and group.attributes.get("class") == "node"
