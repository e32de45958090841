"""The stand-ins are as strict as the other tests rely on."""

import numpy as np
import pytest

from tests.standins import cudf, cupy, pylibcugraph
from tests.standins.machine import MisuseError

pytestmark = pytest.mark.usefixtures("device")

FILL = 'typedef long long i64;\nextern "C" __global__ void fill(i64 at, i64* out) { out[at] = 1; }'


def ids(*values, dtype=np.int32):
    return cupy.asarray(np.array(values, dtype))


def cluster(*, synchronised=True, **changes):
    handle = pylibcugraph.ResourceHandle()
    arrays = {
        "src_or_offset_array": ids(0, 1),
        "dst_or_index_array": ids(1, 0),
        "weight_array": cupy.ones(2, np.float64),
        "vertices_array": ids(*range(8)),
    }
    if synchronised:
        cupy.cuda.runtime.deviceSynchronize()
    properties = pylibcugraph.GraphProperties(is_symmetric=True, is_multigraph=False)
    graph = pylibcugraph.SGGraph(handle, properties, renumber=False, **arrays | changes)
    return pylibcugraph.louvain(handle, graph, 100, 1e-7, 1.0, False)


def test_rows_come_back_shuffled():
    vertices = cluster()[0].get().tolist()
    assert vertices != sorted(vertices) == list(range(8))


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: cluster(src_or_offset_array=ids(0, 1, dtype=np.int64)), "would be read as"),
        (lambda: cluster(weight_array=cupy.ones(2, np.float32)), "would be read as"),
        (lambda: cluster(src_or_offset_array=ids(0, 9, 1, 9)[::2]), "strided"),
        (lambda: cluster(src_or_offset_array=np.array([0, 1], np.int32)), "a host ndarray"),
        (lambda: cluster(dst_or_index_array=ids(1, 2)), "one way"),
        (lambda: cluster(vertices_array=ids(1, 0)), "0..V-1"),
        (lambda: cluster(synchronised=False), "would not wait"),
        (lambda: cudf.DataFrame({"source": np.zeros(2)}), "a host ndarray"),
        (lambda: np.asarray(ids(1)), "implicit transfer"),
        (lambda: int(ids(1)[0]), "implicit transfer"),
        (lambda: ids(1) + np.ones(1), "a host ndarray"),
        (lambda: ids(1)[np.zeros(1, int)], "a host ndarray"),
        (lambda: cupy.RawKernel(FILL, "fill")((1,), (1,), (np.int32(0), ids(0, dtype=int))), "read as"),
        (lambda: cupy.RawKernel(FILL, "fill")((1,), (1,), (np.int64(1), ids(0, dtype=int))), "out of bounds"),
    ],
)
def test_misuse_is_refused(misuse, message):
    with pytest.raises(MisuseError, match=message):
        misuse()
