"""GML, GraphML, GEXF and JSON, which declare nodes and then join their ids."""

import json

import pytest

from gpucert.errors import InputError


def gml(labels, ends=(0, 1)):
    nodes = "".join(f"node [ id {i} " + (f'label "{x}"' if x else "") + " ]\n" for i, x in enumerate(labels))
    return f'Creator "x"\ngraph [\n{nodes}edge [ source {ends[0]} target {ends[1]} ]\n]\n'


def graphml(labels, ends=(0, 1)):
    nodes = "".join(f'<node id="{i}"><data key="d0">{x}</data></node>\n' for i, x in enumerate(labels))
    key = '<key id="d0" for="node" attr.name="label" attr.type="int"/>'
    edge = f'<edge source="{ends[0]}" target="{ends[1]}"/>'
    return f'<?xml version="1.0"?>\n<graphml>{key}<graph>\n{nodes}{edge}</graph></graphml>'


def gexf(labels, ends=(0, 1)):
    nodes = "".join(f'<node id="{i}" label="{x}"/>\n' for i, x in enumerate(labels))
    edge = f'<edge source="{ends[0]}" target="{ends[1]}"/>'
    return f'<gexf xmlns="urn:any">\n<graph>\n<nodes>{nodes}</nodes><edges>{edge}</edges></graph></gexf>'


def node_link(labels, ends=(0, 1)):
    nodes = [{"id": i, "label": x} for i, x in enumerate(labels)]
    return json.dumps({"nodes": nodes, "links": [{"source": ends[0], "target": ends[1]}]})


each_format = pytest.mark.parametrize("text", [gml, graphml, gexf, node_link])


@each_format
def test_labels_name_the_nodes_and_isolated_nodes_stay(read, edges, text):
    graph = read(text(["Zoë", "b", "c"]))
    assert (edges(graph), graph.node_count, graph.notes) == ("Zoë-b", 3, ())


@each_format
@pytest.mark.parametrize("labels", [["a", "a"], ["a", ""]])
def test_ids_name_the_nodes_when_labels_repeat_or_are_missing(read, edges, text, labels):
    graph = read(text(labels))
    assert edges(graph) == "0-1"
    assert "named by id" in graph.notes[0]


@each_format
def test_labels_that_could_be_mistaken_for_ids_are_pointed_out(read, text):
    assert 'id "1" is node "2"' in read(text(["1", "2"])).notes[0]


@each_format
def test_an_edge_to_an_undeclared_node_is_refused(read, text):
    with pytest.raises(InputError, match=r'(line 5|link 1): an edge ends at "9"'):
        read(text(["a", "b"], (0, 9)))


@each_format
def test_a_file_cut_anywhere_is_refused(read, text):
    whole = text(["a", "b"]).rstrip()
    for length in range(len(whole) // 2, len(whole)):
        with pytest.raises(InputError):
            read(whole[:length])


def test_gml_takes_repeated_edges_entities_and_comments(read, edges):
    graph = read(
        '# c\ngraph\n[ directed 1 node [ id 1 label "A&amp;M" graphics [ x 1 ] ]'
        'node [ id 2 label "R&D ]" ]\n'
        "edge [ source 1 target 2 value 3 ] edge [ source 1 target 2 ] ]"
    )
    assert edges(graph) == "A&M-R&D ]"
    assert len(graph.notes) == 3


def test_graphml_from_yed_is_named_by_its_drawn_labels(read, edges):
    node = (
        '<node id="n{}"><data key="g"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data></node>'
    )
    body = node.format(0, "a") + node.format(1, "b") + '<edge source="n0" target="n1"/>'
    assert edges(read(f'<graphml xmlns:y="urn:y"><graph>{body}</graph></graphml>')) == "a-b"


def test_xml_is_decoded_as_it_declares(read):
    text = graphml(["Жук", "b"]).replace('"1.0"', '"1.0" encoding="windows-1251"')
    assert read(text.encode("cp1251")).names == read(text.encode("utf-16")).names == ["b", "Жук"]


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b"}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a"}, "target": {"id": "b"}}]},
        {"nodes": [{"id": 5, "label": "a"}, {"id": 6, "label": "b"}], "edges": [{"from": 5, "to": 6}]},
        {"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "a", "target": "b"}]},
        {
            "elements": {
                "nodes": [{"data": {"id": x}} for x in "ab"],
                "edges": [{"data": {"source": "a", "target": "b"}}],
            }
        },
        {"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}},
        {"nodes": ["a", "b"], "edges": [["a", "b"]]},
        [{"source": "a", "target": "b"}],
        [["a", "b"]],
    ],
)
def test_json_as_libraries_write_it(read, edges, document):
    graph = read(json.dumps(document, indent=1))
    assert (edges(graph), graph.node_count) == ("a-b", 2)


def test_json_links_mean_ids_when_the_ids_are_numbers(read, edges):
    nodes = [{"id": 2}, {"id": 0}, {"id": 1}]
    assert edges(read(json.dumps({"nodes": nodes, "links": [{"source": 0, "target": 1}]}))) == "0-1"


def test_json_lines_hold_one_edge_each(read, edges):
    assert edges(read('{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n')) == "a-b b-c"


def test_a_matrix_in_json_is_not_taken_for_edges(read):
    with pytest.raises(InputError, match="matrix"):
        read("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]")


LAUGHS = '<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><graphml>&b;</graphml>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LAUGHS, "entities"),
        ("<graphml><graph>" + "<a>" * 500, "nested more than 100"),
        ("graph [ " + "a [ " * 500, "nested more than 100"),
        ("[" * 100_000, "nested more than 100"),
        ('<graphml><graph><node id="a"/><node id="a"/></graph></graphml>', 'two nodes have the id "a"'),
        ("<graphml><graph/><graph/></graphml>", "a second graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "lacks its source or its target"),
        ("graph [ node [ id 1 node [ id 2 ] ] ]", "not directly inside"),
        ('{"links": [["a", "b"]], "links": []}', "same key twice"),
        ('{"a": ["b"]}', "not node-link JSON"),
        ("<!DOCTYPE html>\n<html lang=en>", "web page"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_read_safely_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
