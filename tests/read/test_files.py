import bz2
import gzip
import io
import lzma
import pickle
import sys
import tarfile
import zipfile

import pytest

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.graphs import read_graph

EDGES = "".join(f"{node} {node + 1}\n" for node in range(2000)).encode()


def zipped(data, names=("edges.txt",)):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return file.getvalue()


each_packer = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])


@each_packer
def test_compression_is_told_from_the_content(read, pack):
    assert read(pack(EDGES), "misnamed.csv").sha256 == read(EDGES, "plain.gz").sha256


@each_packer
def test_an_archive_that_is_cut_short_is_refused(read, pack):
    packed = pack(EDGES)
    for length in (12, len(packed) // 2, len(packed) - 1):
        with pytest.raises(InputError, match="cut short"):
            read(packed[:length])


@each_packer
def test_expansion_is_limited(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "EXPANSION_FLOOR_BYTES", 1 << 20)
    with pytest.raises(InputError, match="unpacks to more than 1 MiB"):
        read(pack(b"1 2\n" * 600_000))


@each_packer
def test_large_content_within_the_limit_is_read_whole(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "EXPANSION_FLOOR_BYTES", 100)
    assert read(pack(EDGES)).node_count == 2001


def test_line_name_and_archive_depth_are_limited(read, monkeypatch):
    with pytest.raises(InputError, match="line 2: longer than 10,000,000"):
        read("a b\n" + "c" * 10_000_001)
    with pytest.raises(InputError, match="the limit for a name"):
        read("a " + "c" * 10_001)
    with pytest.raises(InputError, match="more than 3 deep"):
        read(gzip.compress(gzip.compress(gzip.compress(gzip.compress(EDGES)))))


@pytest.mark.parametrize(
    "content", [EDGES, b"graph [" + b" " * 100_000 + b"node [ id 1 ] ]"], ids=["list", "gml"]
)
def test_the_size_limit_follows_the_machines_memory(read, monkeypatch, content):
    monkeypatch.setattr(limits, "total_memory", lambda: 1_000_000)
    assert read(content).node_count
    monkeypatch.setattr(limits, "total_memory", lambda: 50_000)
    with pytest.raises(InputError, match="more than this machine's"):
        read(content)


def test_a_zip_must_hold_one_file_beside_the_hidden_ones_of_macos(read):
    assert read(zipped(EDGES, ["g/edges.txt", "__MACOSX/g/._edges.txt"])).node_count == 2001
    with pytest.raises(InputError, match='several files: "a", "b"'):
        read(zipped(EDGES, "ab"))


def test_standard_input_is_read_like_a_file(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(EDGES))))
    assert read_graph("-").node_count == 2001


def test_files_of_other_kinds_are_named(read):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("edges"))
    for content, kind in [
        (file.getvalue(), "tar"),
        (pickle.dumps([(1, 2)]), "pickle"),
        (b"a b\n\0\1", "NUL"),
    ]:
        with pytest.raises(InputError, match=kind):
            read(content)


def test_a_missing_file_or_a_folder_is_explained(write, tmp_path):
    write(EDGES, "edges.txt")
    with pytest.raises(InputError, match=r"no such file \(closest: edges.txt\)"):
        read_graph(tmp_path / "edge.txt")
    with pytest.raises(InputError, match="it is a folder"):
        read_graph(tmp_path)


def test_a_wrong_format_is_explained(read):
    with pytest.raises(InputError, match="Choose from edgelist"):
        read(EDGES, format="gdf")
    with pytest.raises(InputError, match="not a whole xlsx file"):
        read(EDGES, format="xlsx")
    with pytest.raises(InputError, match='cannot be named by "1,2"'):
        read("graph [ node [ id 1 ] ]", columns="1,2")


def test_a_certificates_page_names_the_file_but_not_its_folder(write, cli, tmp_path):
    path, page = write("a b\nb c\nc a\n", "payments.txt"), tmp_path / "page.html"
    assert cli("certify", path, "--set", "a,b", "--accounts", "--out", page).code == 0
    assert "From payments.txt, with 3 nodes" in page.read_text()
    assert tmp_path.name not in page.read_text()


def test_standard_input_and_objects_have_no_file_name(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a b\n")))
    assert read_graph("-").file_name is read_graph([("a", "b")]).file_name is None
