import pytest

from gpucert.errors import InputError

PATH = "ann-bob bob-cy cy-dee"
NUMBERS = "1-2 2-3 3-4"


@pytest.mark.parametrize(
    "content",
    [
        "ann bob\nbob cy\ncy dee\n",
        "ann\tbob\nbob\tcy\ncy\tdee",
        "ann,bob\r\nbob,cy\r\ncy,dee\r\n",
        "ann;bob\rbob;cy\rcy;dee\r",
        "ann|bob\nbob|cy\ncy|dee\n",
        "  ann   bob \n\n bob\tcy\n   \ncy  dee\n\n",
        "ann\t\tbob\nbob\tcy\ncy\t\tdee\n",
        "ann\t\tbob\nbob\t\tcy\ncy\t\tdee\n",
        "ann , bob\nbob, cy\ncy ,dee\n",
        '"ann" ,"bob"\n"bob", "cy"\n"cy","dee"\n',
        "ann,bob,\nbob,cy,\ncy,dee,\n,,\n,,\n",
        "ann,bob,\nbob,cy\ncy,dee\n",
        "# a graph\n% of friends\nann bob\nbob cy # met in 2020\ncy dee\n",
        "#a graph of friends\nann bob\nbob cy\ncy dee\n",
        "ann bob {}\nbob cy {'weight': 3, 'x': 'a, b'}\ncy dee {}\n",
        "ann bob {}\nbob cy\ncy dee {}\n",
        "ann bob 0,5\nbob cy 1,5\ncy dee 2\n",
        "ann bob\nbob cy 0.5\ncy dee\n",
        "ann;bob;0,5\nbob;cy;1,5\ncy;dee;2,5\n",
        "ann,bob,x;y\nbob,cy,x;z\ncy,dee,y;z\n",
        "ann -> bob\nbob -> cy\ncy -> dee\n",
        "SOURCE,TARGET\nann,bob\nbob,cy\ncy,dee\n",
        "weight,target,note,source\n1,bob,x,ann\n2,cy,y,bob\n3,dee,z,cy\n",
        "when;FromUser;ToUser\n1;ann;bob\n2;bob;cy\n3;cy;dee\n",
        "id,node1,node2\n7,ann,bob\n8,bob,cy\n9,cy,dee\n",
        "name,friend,start,end\nann,bob,1,2\nbob,cy,2,3\ncy,dee,3,4\n",
        "Person,Friend\nann,bob\nbob,cy\ncy,dee\n",
        "u v\nann bob\nbob cy\ncy dee\n",
        "Hero,Sidekick,Weight\nann,bob,1\nbob,cy,2\ncy,dee,3\n",
        "0,1\nann,bob\nbob,cy\ncy,dee\n",
        ",0,1\n0,ann,bob\n1,bob,cy\n2,cy,dee\n",
        ",Hero,Sidekick\n0,ann,bob\n1,bob,cy\n2,cy,dee\n",
        '"V1" "V2"\n"1" "ann" "bob"\n"2" "bob" "cy"\n"3" "cy" "dee"\n',
        "Who knows whom\n\nsource,target\nann,bob\nbob,cy\ncy,dee\n",
        "Exported by,Eve\nDate,2020-01-01\nsource,target\nann,bob\nbob,cy\ncy,dee\n",
        "Who knows whom\n\nann,bob\nbob,cy\ncy,dee\n",
        "| from | to |\n|:---|---|\n| ann | bob |\n| bob | cy |\n| cy | dee |\n",
        "// friends\nann bob\t1\nbob cy\t2\ncy dee\t3\ndee cy\t4\n",
        "Hero1,Hero2\nann,bob\nbob,cy\ncy,dee\n",
        " source target\n5 ann bob\n0 bob cy\n3 cy dee\n",
        "sep=;\nsource;target\nann;bob\nbob;cy\ncy;dee\n",
        "# time source target\n1 ann bob\n2 bob cy\n3 cy dee\n",
        "#node1\tnode2\tscore\nann\tbob\t1\nbob\tcy\t1\ncy\tdee\t1\n",
        "source,target\nann,bob\nsource,target\nbob,cy\ncy,dee\n",
        'source,target,note\nann,bob,"two\nlines"\nbob,cy\ncy,dee,"a ""b"""\n',
        "```csv\nann,bob\nbob,cy\ncy,dee\n```\n",
    ],
)
def test_dialects_give_one_graph(read, edges, content):
    graph = read(content)
    assert (edges(graph), graph.node_count) == (PATH, 4)


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 3\n3 4\n",
        "1\t2\n2 3\n3\t4\n",
        "1 2\t7\n2 3\t8\n3 4\t9\n",
        "1,2,100\n2,3,200\n3,4,300\n",
        "1,2 # first\n2,3\n3,4\n",
        "# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n",
        "1 2\n#7 8\n2 3\n3 4\n",
        "left_paw right_paw\n1 2\n2 3\n3 4\n",
        "A small example graph\n1 2\n2 3\n3 4\n",
        "Source Node  Target Node\n1 2\n2 3\n3 4\n",
        "source target\n1 2 0.5\n2 3 0.5\n3 4 0.5\n",
        "1.0,2\n2.0,3\n3.0,4\n",
        "1.000000000000000000e+00 2.000000000000000000e+00\n2e+00 3.0\n3 4\n",
        ",source,target\n0,1,2\n1,2,3\n2,3,4\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,4\n",
    ],
)
def test_numbered_dialects_give_one_graph_without_a_node_0(read, edges, content):
    graph = read(content)
    assert (edges(graph), graph.node_count) == (NUMBERS, 4)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("a#1 b\n", ["a#1", "b"]),
        ("279360686 24702689\n", ["24702689", "279360686"]),
        ("NA,null\nnan,NA\n", ["NA", "nan", "null"]),
        ("NA null\n1 2\n", ["1", "2", "NA", "null"]),
        ("007 7\n7 8\n", ["7", "8", "007"]),
        ("0 00\n", ["0", "00"]),
        ("18446744073709551617 18446744073709551616\n", ["18446744073709551616", "18446744073709551617"]),
        ("9223372036854775808 9223372036854775807\n", ["9223372036854775807", "9223372036854775808"]),
        ("1.1 1.10\n1.0 1\n", ["1", "1.0", "1.1", "1.10"]),
        ("1e5 2e3\n", ["1e5", "2e3"]),
        ("-1 1\n", ["1", "-1"]),
        ("#python #java\n#java #go\n", ["#go", "#java", "#python"]),
        ("ann #go\n#go #java\n", ["#go", "#java", "ann"]),
        ("source,target\n#go,ann\n#java,bob\n", ["#go", "#java", "ann", "bob"]),
        ("New York\tLos Angeles\nLos Angeles\tSan Jose\n", ["Los Angeles", "New York", "San Jose"]),
        ("Ann Lee,Bob Ray\nBob Ray,Cy\n", ["Ann Lee", "Bob Ray", "Cy"]),
        ("Lee, A;Ray, B\nRay, B;Fox, C\n", ["Fox, C", "Lee, A", "Ray, B"]),
        ("sp|P1 sp|P2\nsp|P2 sp|P3\n", ["sp|P1", "sp|P2", "sp|P3"]),
        ('"Ann Lee" "Bob ""B"" Ray"\n', ["Ann Lee", 'Bob "B" Ray']),
        ('"Doc" Holliday\tWyatt\n', ['"Doc" Holliday', "Wyatt"]),
        ("a b\nc d\n", ["a", "b", "c", "d"]),
        ("node1 node2\nnode3 node4\n", ["node1", "node2", "node3", "node4"]),
        ("source a\na sink\n", ["a", "sink", "source"]),
        ("Gene A,Gene B\nGene C,Gene D\n", ["Gene A", "Gene B", "Gene C", "Gene D"]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ("Jose\u0301,a\nJos\u00e9,b\n", ["Jos\u00e9", "a", "b"]),
    ],
)
def test_names_stay_names(read, content, names):
    graph = read(content)
    assert list(graph.nodes) == names


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n3\n4 5\n", "line 2: an edge needs two nodes"),
        ("1,2\n3,\n4,5\n", "line 2: an edge needs two nodes"),
        ("a\tb\t1\nb\t\t1\nc\td\t1\n", "line 2: an edge needs two nodes"),
        ("a b\nNew York c\nb c\n", "line 2: this row has 3 cells.*--columns 1,2"),
        ("1 2 3 4\n2 3\n3 4\n", "line 1: .*--format adjlist"),
        ("source,target\na,b\nLee, A,c\n", "line 3: this row has 3 cells"),
        ('a,b\n"c,d\ne,f\n', "line 2: a quote opens"),
        ('a,b\n"c,d\n"e",f\n', "line 2: a quote opens"),
        ("1 2\n" * 5000 + "3\n", "line 5001"),
        ("1 2\r\n\r\n3\r\n", "line 3"),
        ("(1, 2)\n(2, 3)\n", r'line 1: every row has a "\("'),
        ("1: 2\n2: 3\n", "--format adjlist"),
        ("ann likes bob\nbob likes cy\ncy hates ann\n", "--columns 1,3"),
        ("0,ann,bob\n1,bob,cy\n2,cy,ann\n", "--columns 2,3"),
        ("e 1 2\ne 2 3\ne 3 1\n", "--columns 2,3"),
        ("0,0,1\n1,1,2\n2,2,0\n3,0,3\n4,3,1\n", "--columns 2,3"),
        ("2020-01-01,a,b\n2020-01-02,c,d\n", "--columns 2,3"),
        ('"a,b"\n"b,c"\n', "line 1: .*inside quotes"),
        (" id_1 id_2\n0 0 7\n1 1 9\n2 1 8\n", "one cell more than the header"),
        ("0.5 ann bob\n0.7 cy dee\n", "--columns 2,3"),
        ("28820 1 2\n28840 2 3\n28860 3 1\n", "--columns 2,3"),
        ("4 5\n1 2\n2 3\n3 4\n1 3\n1 4\n", "line 1: 4 and 5 could be the numbers.*--header"),
        ("source target\nsource a\na target\n", "--header if .*--no-header if"),
        ("1,2\nsource,target\n2,3\n", "line 2: this looks like the header"),
        ("a b\n#c d\nb e\n", "line 2: this is a comment, or an edge"),
        ("1.23457E+17,5\n", "a spreadsheet has rounded"),
        ("1.234567890123456800e+17 5\n", "stored as a float"),
        ("source,target\n1,2\n2,3\nTotal,5\n", "line 4: .*totals"),
        ("source,target,weight\n-,-,kg\na,b,1\n", "line 2: .*second row of headings"),
        ("source,target\n", "is empty"),
        ("", "is empty"),
        ("# nothing\n\n", "is empty"),
    ],
    ids=lambda value: value[:40],
)
def test_broken_or_ambiguous_rows_are_refused_with_the_place_and_the_way_out(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("ann likes bob\nbob likes cy\n", {"columns": "1,3"}, "ann-bob bob-cy"),
        ("9 1 2\n9 2 3\n", {"columns": (2, 3)}, "1-2 2-3"),
        ("Title\nk,Hero,Foe\nx,a,b\n", {"columns": "hero, FOE"}, "a-b"),
        ("1 2 3 4\n2 3\n", {"columns": "1,2"}, "1-2 2-3"),
        ("source,target\na,b\n", {"header": False}, "a-b source-target"),
        ("Hero,Foe\na,b\n", {"header": True}, "a-b"),
        ("Title\na,b\nb,c\n", {"header": True}, "a-b b-c"),
        ("4 5\n1 2\n", {"header": True}, "1-2"),
        ("3\n1 2\n2 3\n", {"header": True}, "1-2 2-3"),
        ("3 3 2\n1 2\n2 3\n", {"header": True}, "1-2 2-3"),
        ("1 2 3\n2 3\n4\n", {"format": "adjlist"}, "1-2 1-3 2-3"),
        ("1: 2 3\n2: 3\n", {"format": "adjlist"}, "1-2 1-3 2-3"),
        ("1: 2, 3\n2: 3, 4\n", {"format": "adjlist"}, "1-2 1-3 2-3 2-4"),
        ("a,b,c\nb\nc\nd\ne\n", {"format": "adjlist"}, "a-b a-c"),
    ],
)
def test_flags_override_the_guess(read, edges, content, options, expected):
    assert edges(read(content, **options)) == expected


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("a,z", 'no column "z".*"a", "b"'),
        ("0,1", "positions count from 1"),
        ("1", "two names"),
        ("", "two names"),
        ("1,1", "twice"),
    ],
)
def test_wrong_columns_are_explained(read, columns, message):
    with pytest.raises(InputError, match=message):
        read("a,b\n1,2\n", columns=columns)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("1 1\n1 2\n2 1\n", "Dropped 1 self-loop. Merged 1 repeated or reversed edge."),
        ("source,target,weight\n1,2,0\n2,3,1\n", "Kept 1 edge of weight 0"),
        ("source,target,weight\na,b,0.0\n", "Kept 1 edge of weight 0"),
        ("1 2 0.5\n2 3 0.5\n", "Ignored column 3"),
        ("cat dog\n1 2\n", "pass --no-header"),
        ("Hero,Foe\na,b\nb,c\nc,a\n", "If it is a header, pass --header"),
        ("1 2\n#7 8\n", "Skipped 1 line like"),
        ("1 2\n# 7 8\n", "Skipped 1 comment line"),
        ("1 2\n2 3\n3 4\n4 5\n5 6\n6 ?\n", 'All nodes are numbers except "?"'),
        ("Ann,Bob\nann,Bob\n", 'such as "Ann" and "ann"'),
        ("# Nodes: 9 Edges: 20\n1 2\n", "states 20 edges, but there are 1"),
        ("a;b,c\nd;e,f\n", "--delimiter comma"),
    ],
)
def test_what_was_dropped_or_guessed_is_noted(read, content, note):
    assert note in " ".join(read(content).notes)


@pytest.mark.parametrize("size", [6, 40])
@pytest.mark.parametrize("other", [lambda node, size: (node + 1) % size, lambda node, _: node // 2])
def test_a_weighted_ring_or_tree_is_not_taken_for_numbered_rows(read, size, other):
    pairs = [(node, other(node, size)) for node in range(size)]
    content = "".join(f"{u} {v} {1 + u * u % 5}\n" for u, v in pairs)
    assert read(content).sha256 == read(content, columns="1,2").sha256


def test_a_clean_file_has_no_notes(read):
    assert read("source,target\nann,bob\nbob,cy\n").notes == read("1 2\n2 3\n").notes == ()
