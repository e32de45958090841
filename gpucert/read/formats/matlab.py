"""MATLAB's files up to version 7. SciPy trusts all that they declare, so that is checked first."""

import math
import struct
import zlib
from dataclasses import replace

from gpucert.core.names import listed
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.files import File, read_by_library
from gpucert.read.formats.containers import checked_matrix_draft
from gpucert.read.formats.declared import name_nodes
from gpucert.read.options import Decision, way
from gpucert.read.tables.columns import choose_part

_ARRAY, _COMPRESSED, _DATA = 14, 15, {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # the types of element
_SPARSE, _NUMBERS = 5, range(6, 16)  # the classes of array; all others but text (4) hold further arrays
_OPAQUE, _COMPLEX = 17, 1 << 11  # the class that has no shape, and a flag


def read_mat(file: File, options: Decision) -> Draft:
    """A matrix, with each vector that has an entry for every row as an attribute of the nodes."""
    import scipy.io

    with read_by_library(file, "a MATLAB file as save -v7 writes it") as stream:
        found = [entry for entry in scipy.io.whosmat(stream) if len(entry[1]) == 2]
        kinds = {name: kind for name, _, kind in found}
        shapes = {name: shape for name, shape, kind in found if kind not in ("char", "object", "function")}
        titles = [n for n in shapes if (min(shapes[n]) > 1 and kinds[n] != "cell") or kinds[n] == "struct"]
        fitting = {name for name, (down, across) in shapes.items() if options.bipartite or down == across > 1}
        title = choose_part(file.name, titles, options.variable, way(variable=...), fitting.__contains__)
        vectors = [name for name in shapes if sorted(shapes[name]) == [1, shapes[title][0]] != [1, 1]]
        vectors = [name for name in vectors if kinds[name] not in ("sparse", "struct")]
        variables = {}
        for name, part in scipy.io.matlab.varmats_from_mat(stream):
            if name in (title, *vectors):
                _check_variable(file, part.getvalue())
                variables[name] = scipy.io.loadmat(part)[name]
        # The SuiteSparse collection keeps its matrix in Problem.A.
        matrix = variables[title]["A"].item() if kinds[title] == "struct" else variables[title]
        draft = checked_matrix_draft(matrix, file, replace(options, variable=title), first=1)
        for name in vectors:  # a cell array holds each of its texts in an array of one
            values = [v.item() if getattr(v, "size", 0) == 1 else v for v in variables[name].ravel().tolist()]
            draft.attributes[name] = dict(enumerate(values))
    if options.columns is not None:
        name_nodes(draft, draft.attributes)
    elif texts := [name for name in vectors if kinds[name] == "cell"]:
        remedy = f"pass {way(columns=texts[0] if len(texts) == 1 else ...)}"
        draft.notes.append(f"Nodes are numbered from 1. If {listed(texts)} holds their names, {remedy}.")
    return draft


def _check_variable(file: File, data: bytes) -> None:
    """Goes through the elements in the order that SciPy will. `data` is a file of one variable."""
    order, data = "<" if data[126:128] == b"IM" else ">", data[128:]
    if struct.unpack_from(f"{order}I", data)[0] == _COMPRESSED:
        start = zlib.decompressobj().decompress(data[8:], 8)
        size = struct.unpack_from(f"{order}II", start)[1]
        limits.check_unpacked(file.name, size // 4, file.size)  # a dense matrix is mostly zeros
        if len(data := zlib.decompressobj().decompress(data[8:], size + 16)) > size + 15:
            raise ValueError("a variable is longer than it declares")
    offset = containers = declared = owed = 0
    while offset + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, offset)
        if kind == _ARRAY and owed > 0:
            raise ValueError("an array lacks its values")
        owed -= 1
        if kind == _ARRAY and size:
            flags, _, shape_type, length = struct.unpack_from(f"{order}IIII", data, offset + 16)
            has_shape = flags & 255 == _OPAQUE or (shape_type in (5, 6) and length >= 8)
            if data[offset + 8 : offset + 16] != struct.pack(f"{order}II", 6, 8) or not has_shape:
                raise ValueError("an array lacks its class or its shape")
            # Its flags, shape and name; a sparse one's indices; and the real and any imaginary parts.
            is_leaf = flags & 255 in (4, _SPARSE, *_NUMBERS)
            owed = (4 + 2 * (flags & 255 == _SPARSE) + bool(flags & _COMPLEX)) * is_leaf
            shape = struct.unpack_from(f"{order}{min(length // 4, 32)}I", data, offset + 32)
            declared += 0 if flags & 255 == _SPARSE or flags & 255 > 15 else math.prod(shape)
            if (containers := containers + (not is_leaf)) > limits.NESTING:
                raise limits.too_deep(file.name)
        elif kind != _ARRAY and kind & 0xFFFF not in _DATA:
            raise ValueError(f"{kind} is no type of element")
        # An array's tag is followed by its own elements, and a small element fits inside its tag.
        offset += 8 if kind == _ARRAY or kind >> 16 else 8 + (size + 7) // 8 * 8
        if max(declared, offset - 7) > len(data):
            raise ValueError("a variable declares more values than it holds")
