"""Instructions that processors have and Numba lacks, written in LLVM's portable form."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from gpucert.detectors.louvain.model import Words

_WORD, _TWO_WORDS = ir.IntType(64), ir.IntType(128)
_PAIR = types.UniTuple(types.int64, 2)


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        flag = cgutils.int32_t
        shape = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], shape)
        builder.call(hint, [address, flag(0), flag(3), flag(1)])  # for reading, into every cache, as data

    return types.none(array, types.int64), generate


def _cross_difference(_: Any, one: Any, one_scale: Any, other: Any, other_scale: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        factors = [builder.zext(each, _TWO_WORDS) for each in arguments]
        result = builder.sub(builder.mul(*factors[:2]), builder.mul(*factors[2:]))
        words = builder.lshr(result, _TWO_WORDS(64)), result
        return context.make_tuple(builder, _PAIR, [builder.trunc(each, _WORD) for each in words])

    return _PAIR(*[types.int64] * 4), generate


def _exceeds(_: Any, one: Any, other: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def joined(pair: Any) -> Any:
            high, low = (builder.zext(each, _TWO_WORDS) for each in cgutils.unpack_tuple(builder, pair))
            return builder.or_(builder.shl(high, _TWO_WORDS(64)), low)

        return builder.icmp_signed(">", *map(joined, arguments))

    return types.boolean(_PAIR, _PAIR), generate


# Starts to load an element into the cache. It reads nothing, so any index is safe.
prefetch = cast(Callable[[Words, int], None], intrinsic(_prefetch))

# The high and the low word of ``a * b - c * d``, with the factors taken as unsigned.
cross_difference = cast(Callable[[int, int, int, int], tuple[int, int]], intrinsic(_cross_difference))

# Whether one number of two words is greater than another. Only the high words have a sign.
exceeds = cast(Callable[[tuple[int, int], tuple[int, int]], bool], intrinsic(_exceeds))
