import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert.errors import InputError
from gpucert.read.text import Text

TEXT = "source,target\r\nJosé,Zoë\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_flag(read, encoding):
    graph = read(TEXT.encode(encoding))
    assert (graph.names, graph.notes) == (["José", "Zoë"], ())


def test_western_text_is_read_as_cp1252_with_a_note(read):
    graph = read(TEXT.encode("cp1252"))
    assert graph.names == ["José", "Zoë"]
    assert '"José" is misspelt, pass --encoding' in graph.notes[0]


@pytest.mark.parametrize(("name", "encoding"), [("Иван", "cp1251"), ("山田", "shift_jis"), ("王伟", "gbk")])
def test_other_code_pages_need_the_flag(read, name, encoding):
    content = f"a,b\n{name},a\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 2: .*--encoding"):
        read(content)
    assert name in read(content, encoding=encoding).names


def test_a_file_in_two_encodings_is_refused(read):
    with pytest.raises(InputError, match="line 3: byte 0xe9"):
        read(TEXT.encode() + "José,a\n".encode("cp1252"))


@pytest.mark.parametrize("encoding", ["klingon", "hex", "unicode_escape"])
def test_an_unfit_encoding_is_refused(read, encoding):
    with pytest.raises(InputError, match="--encoding"):
        read("a \\ud800\n", encoding=encoding)


def test_files_joined_with_their_byte_order_marks_share_their_nodes(read):
    assert read("a b\n".encode("utf-8-sig") + "a c\n".encode("utf-8-sig")).names == ["a", "b", "c"]


@given(st.lists(st.sampled_from(["", "a", "b" * 40_000]), min_size=1, max_size=8))
def test_lines_keep_their_numbers_across_blocks(lines):
    assert list(Text.of("", "\n".join(lines) + "\n").lines()) == list(enumerate(lines, 1))
