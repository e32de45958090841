"""The paper's three graphs: downloaded from SNAP once, checked, and kept in the user's cache."""

import logging
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import platformdirs
import requests
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

from gpucert.core.checks import one_of
from gpucert.core.graph import Graph
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError, InputError, warn
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth

log = logging.getLogger(__name__)

T = TypeVar("T")

_SNAP = "https://snap.stanford.edu/data/"
_PATIENCE_SECONDS = 30
_CAUSES = {
    requests.exceptions.SSLError: "no secure connection could be made.",
    requests.exceptions.ChunkedEncodingError: "the connection broke part-way.",
    requests.Timeout: f"there was no answer in {_PATIENCE_SECONDS} seconds.",
    requests.ConnectionError: "the server cannot be reached.",
}


class Dataset(NamedTuple):
    """Files are relative to SNAP's data folder. With no checksums to go by, the counts are the check."""

    title: str
    graph_file: str
    truth_file: str
    layout: str
    nodes: int
    edges: int
    communities: int


DATASETS = {
    "email": Dataset(
        title="Email",
        graph_file="email-Eu-core.txt.gz",
        truth_file="email-Eu-core-department-labels.txt.gz",
        layout="labels",
        nodes=1_005,
        edges=16_064,
        communities=42,
    ),
    "dblp": Dataset(
        title="DBLP",
        graph_file="bigdata/communities/com-dblp.ungraph.txt.gz",
        truth_file="bigdata/communities/com-dblp.all.cmty.txt.gz",
        layout="lines",
        nodes=317_080,
        edges=1_049_866,
        communities=13_477,
    ),
    "amazon": Dataset(
        title="Amazon",
        graph_file="bigdata/communities/com-amazon.ungraph.txt.gz",
        truth_file="bigdata/communities/com-amazon.all.dedup.cmty.txt.gz",
        layout="lines",
        nodes=334_863,
        edges=925_872,
        communities=75_149,
    ),
}


def dataset_named(name: str) -> Dataset:
    return DATASETS[one_of("dataset", name.lower() if isinstance(name, str) else name, list(DATASETS))]


def read_dataset(dataset: Dataset) -> tuple[Graph, NodeSets]:
    def checked_graph(path: Path) -> Graph:
        graph = read_graph(path, format="edgelist")
        if (graph.node_count, len(graph.edges)) != (dataset.nodes, dataset.edges):
            raise InputError(
                f"it has {graph.node_count:,} nodes and {len(graph.edges):,} edges, "
                f"not {dataset.nodes:,} and {dataset.edges:,}."
            )
        return graph

    graph = _obtain(dataset, dataset.graph_file, checked_graph)
    truth = _obtain(
        dataset, dataset.truth_file, lambda path: read_ground_truth(path, graph, layout=dataset.layout)
    )
    if len(truth) != dataset.communities:
        warn(
            f"{_cached(dataset.truth_file)} has {len(truth):,} communities, where the paper has "
            f"{dataset.communities:,}. Delete it to download it again."
        )
    return graph, truth


def _cache() -> Path:
    return Path(os.environ.get("GPUCERT_CACHE") or platformdirs.user_cache_dir("gpucert")).expanduser()


def _url(file: str) -> str:
    return f"{(os.environ.get('GPUCERT_MIRROR') or _SNAP).rstrip('/')}/{file}"


def _cached(file: str) -> Path | None:
    """Some browsers unpack what they download, so a file placed by hand may lack its .gz."""
    packed = _cache() / Path(file).name
    return next((path for path in (packed, packed.with_suffix("")) if os.path.isfile(path)), None)


def _obtain(dataset: Dataset, file: str, read: Callable[[Path], T]) -> T:
    if cached := _cached(file):
        try:
            return read(cached)
        except InputError as error:
            raise InputError(
                f"{cached} is not SNAP's {dataset.title} file: {error} Delete it to download it again."
            ) from None
    try:
        return _download_checked(file, read)
    except GpucertError as error:
        missing = [_url(name) for name in (dataset.graph_file, dataset.truth_file) if not _cached(name)]
        raise GpucertError(
            f"cannot download {_url(file)}: {error}\nTry again, or fetch these yourself and put them in "
            f"{_cache()} (GPUCERT_CACHE names another folder):\n  " + "\n  ".join(missing)
        ) from None


def _download_checked(file: str, read: Callable[[Path], T]) -> T:
    """The file enters the cache only once it has been read in full, so a cut download leaves nothing."""
    cache, name = _cache(), Path(file).name
    log.info(f"Downloading {_url(file)} to {cache}.")
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".download-", dir=cache) as staging:
            staged = Path(staging, name)
            _download(_url(file), staged)
            try:
                content = read(staged)
            except InputError as error:
                raise GpucertError(str(error).replace(str(staged), "it")) from None
            staged.replace(cache / name)
    except OSError as error:
        raise GpucertError(f"cannot write in {cache}: {error.strerror}.") from error
    return content


def _download(url: str, path: Path) -> None:
    """With progress on a terminal. The error's message is the cause alone."""
    console, columns = Console(stderr=True), (path.name, BarColumn(), DownloadColumn(), TimeRemainingColumn())
    display = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    try:
        answer = requests.get(url, stream=True, timeout=_PATIENCE_SECONDS)
        with answer, display, path.open("wb") as file:
            if not answer.ok:
                raise GpucertError(f"the server answered {answer.status_code} {answer.reason}.")
            size = answer.headers.get("Content-Length", "")
            task = display.add_task("", total=int(size) if size.isdigit() else None)
            for chunk in answer.iter_content(1 << 16):
                display.advance(task, file.write(chunk))
    except requests.RequestException as error:
        cause = next((cause for kind, cause in _CAUSES.items() if isinstance(error, kind)), f"{error}.")
        raise GpucertError(cause) from error
