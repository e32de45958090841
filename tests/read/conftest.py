import pytest

from gpucert.core.advice import speaking_to_shell
from gpucert.read.graphs import read_graph


@pytest.fixture(autouse=True)
def _flags_in_messages():
    """Most inputs here are files, so messages name flags. For keywords, a test asks for `in_python`."""
    with speaking_to_shell():
        yield


@pytest.fixture
def in_python(_flags_in_messages):
    with speaking_to_shell(False):
        yield


@pytest.fixture
def write(tmp_path):
    """Saves text or bytes as they are, and returns the path."""

    def save(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(write):
    """The graph in a file with the given content."""
    return lambda content, name="input.txt", **options: read_graph(write(content, name), **options)


@pytest.fixture
def edges():
    """A graph's edges by name, such as "a-b b-c"."""
    return lambda graph: " ".join(f"{graph.names[u]}-{graph.names[v]}" for u, v in graph.edges.tolist())
