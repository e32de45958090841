"""A loop in steps of a warp's width, at one addition and one comparison a pass.

Numba's `range` first works out how many passes there will be, and then counts them down beside the index.
Most of our loops make one or two passes, so on a GPU that costs about as much as their bodies.
"""

from collections.abc import Callable
from typing import Any, cast

from numba.core import cgutils, types
from numba.core.imputils import RefType, iternext_impl
from numba.core.types.common import SimpleIterableType, SimpleIteratorType
from numba.cuda.models import register_model
from numba.extending import intrinsic, lower_builtin, models

WIDTH = 32


class _Strides(SimpleIterableType):
    pass


class _Strider(SimpleIteratorType):
    pass


_STRIDER = _Strider("warp_strider", types.uint32)
_STRIDES = _Strides("warp_strides", _STRIDER)


@register_model(_Strides)
class _StridesModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("begin", types.int32), ("end", types.int32)])


@register_model(_Strider)
class _StriderModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("next", types.EphemeralPointer(types.int32)), ("end", types.int32)])


def _strides(_: Any, begin: Any, end: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.make_anonymous_struct(builder, arguments)

    return _STRIDES(types.int32, types.int32), generate


@lower_builtin("getiter", _Strides)
def _start(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    begin, end = cgutils.unpack_tuple(builder, arguments[0], 2)
    return cgutils.make_anonymous_struct(builder, [cgutils.alloca_once_value(builder, begin), end])


@iternext_impl(RefType.UNTRACKED)
def _step(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    place, end = cgutils.unpack_tuple(builder, arguments[0], 2)
    index = builder.load(place)
    result.set_valid(builder.icmp_unsigned("<", index, end))
    result.yield_(index)
    builder.store(builder.add(index, index.type(WIDTH)), place)


@lower_builtin("iternext", _Strider)
def _next(*arguments: Any) -> Any:
    """numba-cuda ignores functions that Numba's own modules define, as they do the decorated `_step`."""
    return _step(*arguments)


# ``range(begin, end, WIDTH)``, for bounds from 0 to the largest int32.
strides = cast(Callable[[int, int], range], intrinsic(_strides))
