"""What NVIDIA's compiler can do and numba-cuda has no function for."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

T = TypeVar("T")

_INT32 = ir.IntType(32)
_GLOBAL_MEMORY = 1  # an address space


def _architecture(_: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        name = context.insert_string_const_addrspace(builder, "__CUDA_ARCH")
        shape = ir.FunctionType(_INT32, [name.type])
        return builder.call(cgutils.get_or_insert_function(builder.module, shape, "__nvvm_reflect"), [name])

    return types.int32(), generate


def _redux_max(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = ir.FunctionType(_INT32, [_INT32])
        instruction = ir.InlineAsm(shape, "redux.sync.max.s32 $0, $1, -1;", "=r,r", side_effect=True)
        return builder.call(instruction, arguments, attrs=["convergent"])

    return types.int32(types.int32), generate


def _pinned(_: Any, arrays: Any) -> Any:
    def pin(context: Any, builder: Any, kind: Any, value: Any) -> Any:
        if isinstance(kind, types.BaseTuple):
            parts = zip(cast(Any, kind), cgutils.unpack_tuple(builder, value), strict=True)
            return context.make_tuple(builder, kind, [pin(context, builder, *part) for part in parts])
        array = context.make_array(kind)(context, builder, value)
        pointer = ir.PointerType(array.data.type.pointee, _GLOBAL_MEMORY)
        copy = ir.InlineAsm(ir.FunctionType(pointer, [pointer]), "mov.b64 $0, $1;", "=l,l")
        address = builder.call(copy, [builder.addrspacecast(array.data, pointer)])
        array.data = builder.addrspacecast(address, array.data.type)
        return array._getvalue()

    return arrays(arrays), lambda context, builder, _, arguments: pin(context, builder, arrays, *arguments)


# The compute capability that the code is compiled for, such as 750 for 7.5. The compiler drops the branches
# that this rules out.
architecture = cast(Callable[[], int], intrinsic(_architecture))

# The largest of all lanes' int32 values, in one instruction. It needs architecture 800.
redux_max = cast(Callable[[int], int], intrinsic(_redux_max))

# The same tuples of arrays, with addresses whose origin the compiler cannot see. It would otherwise add an
# array's offset to the slab's address anew at every access.
pinned = cast(Callable[[T], T], intrinsic(_pinned))
