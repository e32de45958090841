import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from gpucert.errors import InputError


@pytest.mark.parametrize(
    ("content", "expected", "nodes"),
    [
        ("0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2", 3),
        ("0 2.5 0\n2.5 0 1\n0 1 0\n", "0-1 1-2", 3),
        ("0.0e+00 1.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "0-1", 3),
        (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a-b", 3),
        (",a,b\na,0,1\nb,1,0\n", "a-b", 2),
        ("name;a;b;c\na;-;0,5;\nb;0,5;-;1\nc;;1;-\n", "a-b b-c", 3),
        (",c,a,b\na,0,0,1\nb,0,1,0\nc,0,0,0\n", "a-b", 3),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c", 3),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c", 3),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', "a-b b-c", 3),
        (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "1-2 2-3", 3),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2", 3),
        ("0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n", "0-1 1-2", 4),
        (",X1,X2,A.B\n1,0,1,0\n2,1,0,1\nA B,0,1,0\n", "1-2 2-A B", 3),
        ("My matrix,,,\n\n,a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a-b", 3),
        (",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,FALSE\nc,FALSE,FALSE,FALSE\n", "a-b", 3),
    ],
)
def test_a_table_that_is_a_matrix_is_read_as_one(read, edges, content, expected, nodes):
    graph = read(content)
    assert (edges(graph), graph.node_count) == (expected, nodes)


def test_a_matrix_larger_than_the_sample_is_recognised(read):
    upper = np.triu(np.random.default_rng(0).random((600, 600)) < 0.01, 1)
    graph = read("\n".join(",".join(map(str, row)) for row in (upper | upper.T).astype(int).tolist()))
    assert np.array_equal(graph.edges, np.argwhere(upper))


def test_three_weighted_edges_are_no_matrix(read, edges):
    assert edges(read("1 2 5\n2 3 1\n3 1 2\n")) == "1-2 1-3 2-3"
    assert edges(read("u,v,weight\n0,1,1\n1,0,1\n0,1,1\n")) == "0-1"


@pytest.mark.parametrize("header", ["", "#node1\tnode2\tx\ty\tz\tw\n"])
def test_edges_with_many_scores_are_no_matrix(read, edges, header):
    rows = "".join(f"a\t{other}\t0\t0\t0.5\t0\n" for other in "bcdefg")
    assert edges(read(header + rows)) == "a-b a-c a-d a-e a-f a-g"


def test_a_small_square_that_could_be_either_needs_the_format(read, edges):
    content = "0 1 5\n2 0 0\n1 3 0\n"
    with pytest.raises(InputError, match="--format adjacency or --format edgelist"):
        read(content)
    assert edges(read(content, format="edgelist")) == "0-1 0-2 1-3"
    assert edges(read(content, format="adjacency")) == "0-1 0-2 1-2"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0,1,0,0,1\n1,0,1,0,0\n0,1,0,1,0\n", "3 by 5"),
        ("a,b,c,\n0,2,0,a\n2,0,3,b\n0,3,0,c\n", "line 2"),
        (",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\nTotal,2,5,3\n", "looks like totals"),
        (",x,y,note\na,0,1,p\nb,1,0,q\nc,1,1,r\n", "several columns hold 0 and 1"),
        ("w,x,y,z,\n0,0,1,1,p\n0,1,1,0,q\n1,1,0,0,r\n", "several columns hold 0 and 1"),
        (",x,y,z\na,0,1,0\nb,1,0,0\nc,1,1,0\n", '"a" names a row only'),
        (",a,b,c\na,0,1,0\nb,1,0\nc,0,0,0\n", "line 3: this row has 2 values"),
        ("0,1,0,0\n1,0,1\n0,1,0,1\n0,0,1,0\n", "line 2: this row has 3"),
        (",a,b,c\na,0,1,NA\nb,1,0,0\nc,0,0,0\n", 'line 2: "NA" in column 4'),
        (",a,b,c\na,0,1,#REF!\nb,1,0,0\nc,0,0,0\n", 'line 2: "#REF!" in column 4'),
    ],
)
def test_a_broken_matrix_is_never_taken_for_edges(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_matrix_market_as_scipy_writes_it(read, edges, dense, symmetry):
    lower = np.array([[0, 0, 0, 0], [2.5, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0]])
    matrix = lower - lower.T if symmetry == "skew-symmetric" else lower + lower.T
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry)
    graph = read(file.getvalue())
    assert (edges(graph), graph.node_count) == ("1-2 2-3", 4)


def test_matrix_market_takes_a_sloppy_banner_and_no_stored_zero(read, edges):
    assert edges(read("%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 2 1\n2 3 0.0\n")) == "1-2"
    assert edges(read("3 3 1\n2 1\n", "bare.mtx")) == "1-2"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("3 3 2\n1 2\n", "cut short"),
        ("3 3 1\n1 2\n2 3\n", "line 4: Too many"),
        ("3 3 1\n0 2\n", "line 3: Row index out of bounds"),
        ("3 4 1\n1 2\n", "3 by 4"),
        ("900000000 900000000 1\n1 2\n", "900,000,000 nodes are declared"),
    ],
)
def test_broken_matrix_market_is_refused(read, body, message):
    with pytest.raises(InputError, match=message):
        read("%%MatrixMarket matrix coordinate pattern general\n" + body)


def saved(save, *arguments, **arrays):
    file = io.BytesIO()
    save(file, *arguments, **arrays)
    return file.getvalue()


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_npz_names_rows_as_text_and_drops_stored_zeros(read, edges, layout):
    matrix = scipy.sparse.coo_array(([1, 0], ([0, 1], [1, 2])), shape=(3, 3)).asformat(layout)
    graph = read(saved(scipy.sparse.save_npz, matrix))
    assert (edges(graph), list(graph.nodes)) == ("0-1", ["0", "1", "2"])


def test_npz_of_the_graph_learning_data_sets(read, edges):
    parts = {"adj_data": [1], "adj_indices": [1], "adj_indptr": [0, 1, 1], "adj_shape": [2, 2]}
    assert edges(read(saved(np.savez, **parts))) == "0-1"
    with pytest.raises(InputError, match="not a sparse matrix"):
        read(saved(np.savez, **parts | {"adj_indices": [7]}))


def test_npz_is_never_unpickled(read, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "unpickled").touch, ()

    with pytest.raises(InputError, match="not a sparse matrix"):
        read(saved(np.savez, format=np.array([Trap()], object)))
    assert not (tmp_path / "unpickled").exists()
