"""The reader knows RAPIDS' objects by these names. Making a real one would need a GPU."""

import importlib
from unittest import mock

import pandas as pd
import pytest
import scipy.sparse

from gpucert.read.graphs import read_graph


@pytest.mark.parametrize("name", ["csr_matrix", "csc_matrix", "coo_matrix", "dia_matrix"])
def test_cupys_sparse_matrices_are_fetched_with_get(name):
    kind = getattr(importlib.import_module("cupyx.scipy.sparse"), name)
    with mock.patch.object(kind, "get", autospec=True, return_value=scipy.sparse.eye_array(3, k=1)):
        assert read_graph(kind.__new__(kind)).edges.tolist() == [[0, 1], [1, 2]]


def test_cudfs_series_inside_a_dict_are_fetched_with_to_pandas():
    kind = importlib.import_module("cudf").Series
    with mock.patch.object(kind, "to_pandas", autospec=True, side_effect=[pd.Series([1]), pd.Series([2])]):
        assert read_graph({"source": kind.__new__(kind), "target": kind.__new__(kind)}).nodes == [1, 2]
