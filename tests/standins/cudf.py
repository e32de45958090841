"""cuDF. A column is just its device array."""

import numpy as np

from tests.standins.arrays import allocate, contiguous
from tests.standins.machine import require, stands_for


class DataFrame:
    @stands_for("cudf.DataFrame.__init__")
    def __init__(self, data):
        shapes = {contiguous(column).shape for column in data.values()}
        require(len(shapes) == 1 and len(min(shapes)) == 1, "columns must be flat and equally long")
        self.columns, (self._length,) = dict(data), min(shapes)

    def __len__(self):
        return self._length

    def __getitem__(self, name):
        return self.columns[name]


@stands_for("cudf.concat")
def concat(frames, ignore_index):
    require(frames, "there is nothing to concatenate")
    require(ignore_index, "an index would be built for nothing")
    schemas = {tuple((name, column.dtype) for name, column in frame.columns.items()) for frame in frames}
    require(len(schemas) == 1, "unlike frames would be widened, or filled with nulls")
    joined = {name: np.concatenate([frame[name].values for frame in frames]) for name in frames[0].columns}
    return DataFrame({name: allocate(values) for name, values in joined.items()})
