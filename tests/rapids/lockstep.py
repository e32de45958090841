"""Runs the code that numba-cuda hands to NVIDIA's compiler on this processor, 32 lanes in step.

It is the device's own build: typed and lowered by numba-cuda, and given its arguments by numba-cuda's
launch code. Only NVIDIA's intrinsics are replaced, by the warp of warp.cpp, which also sees each access.
"""

import ctypes
import functools
import re
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

from llvmlite import binding

SCHEDULES = ["ascending", "descending", "shuffled"]

_INTRINSICS = """
declare i32 @warp_lane()
declare i32 @warp_block()
declare void @warp_sync(i32)
declare i32 @warp_ballot(i32, i32)
declare i32 @warp_match(i32, i32)
declare i32 @warp_shuffle(i32, i32, i32)
declare i32 @warp_architecture()
define i32 @__nvvm_reflect(ptr %name) { %1 = call i32 @warp_architecture()  ret i32 %1 }
declare i32 @llvm.cttz.i32(i32, i1)
define i32 @__nv_ffs(i32 %mask) {
  %1 = call i32 @llvm.cttz.i32(i32 %mask, i1 false)
  %2 = add i32 %1, 1
  %3 = urem i32 %2, 33
  ret i32 %3
}
define i32 @host.read.ptx.sreg.laneid() { %1 = call i32 @warp_lane()  ret i32 %1 }
define i32 @host.read.ptx.sreg.ctaid.x() { %1 = call i32 @warp_block()  ret i32 %1 }
define i32 @host.read.ptx.sreg.ctaid.y() { ret i32 0 }
define i32 @host.read.ptx.sreg.ctaid.z() { ret i32 0 }
define void @host.bar.warp.sync(i32 %mask) { call void @warp_sync(i32 %mask)  ret void }
define i32 @host.match.any.sync.i32(i32 %mask, i32 %value) {
  %1 = call i32 @warp_match(i32 %mask, i32 %value)
  ret i32 %1
}
define {i32, i1} @host.vote.sync(i32 %mask, i32 %mode, i1 %wanted) {
  %1 = zext i1 %wanted to i32
  %2 = call i32 @warp_ballot(i32 %mask, i32 %1)
  %3 = insertvalue {i32, i1} zeroinitializer, i32 %2, 0
  ret {i32, i1} %3
}
define {i32, i1} @host.shfl.sync.i32(i32 %mask, i32 %mode, i32 %value, i32 %source, i32 %clamp) {
  %1 = call i32 @warp_shuffle(i32 %mask, i32 %value, i32 %source)
  %2 = insertvalue {i32, i1} zeroinitializer, i32 %1, 0
  ret {i32, i1} %2
}
"""
_HOOKS = """
declare void @warp_site(i32)
declare i32 @warp_greatest(i32)
declare void @warp_read(ptr, ptr, i32)
declare void @warp_write(ptr, ptr, i32, i64)
"""
_NAME = r'%"[^"]+"'
_ELEMENT = re.compile(rf"({_NAME}) = getelementptr (?:i32|i64|double), \w+\* ({_NAME}), i64 [^,]+$")
_LOAD = re.compile(rf"= load (i32|i64|double), \w+\* ({_NAME})")
_STORE = re.compile(rf"store (i32|i64) ([^,]+), \w+\* ({_NAME})")
_OTHER_MODE = re.compile(r'call .*nvvm\.(vote\.sync"\([^,]+, i32 [^3]|shfl\.sync\.i32"\([^,]+, i32 [^0])')
_PINNING = re.compile(r'call (.*?) asm +"mov\.b64 \$0, \$1;", "=l,l" *\((.*)\)$')
_REDUX = re.compile(r'asm sideeffect +"redux\.sync\.max\.s32 \$0, \$1, -1;", "=r,r" *')
_BYTES = {"i32": 4, "i64": 8, "double": 8}


class LaneError(Exception):
    """What would be undefined on a device: a race, a stray index, or lanes that do not meet."""


@functools.cache
def _warp():
    with tempfile.TemporaryDirectory() as folder:
        library, source = Path(folder, "warp.so"), Path(__file__).with_name("warp.cpp")
        flags = ["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["g++", *flags, source, "-o", library], check=True)
        binding.load_library_permanently(str(library))
        warp = ctypes.CDLL(str(library))
    warp.warp_run.restype = ctypes.c_char_p
    return warp


def _unmangled(symbol):
    """The last two parts of a function's name, which are the same for all of its signatures."""
    parts, rest = [], symbol.removeprefix("_ZN")
    while length := re.match(r"\d+", rest):
        end = length.end() + int(length[0])
        parts.append(rest[length.end() : end])
        rest = rest[end:]
    return ".".join(parts[-2:])


def _watched(text, syncs):
    """A module's lines, with a hook before each array access and each sync, which it adds to `syncs`."""
    yield _HOOKS
    for number, line in enumerate(text.splitlines()):
        assert not _OTHER_MODE.search(line), "only ballots and indexed shuffles are modelled"
        if line.startswith("define"):
            function, ordinal, bases = _unmangled(re.search(r'@"([^"]+)"', line)[1]), 0, {}
        elif found := _ELEMENT.search(line):
            bases[found[1]] = found[2]
        elif (found := _LOAD.search(line)) and found[2] in bases:
            yield f"call void @warp_read(ptr {bases[found[2]]}, ptr {found[2]}, i32 {_BYTES[found[1]]})"
        elif (found := _STORE.search(line)) and found[3] in bases:
            kind, value, address = found.groups()
            yield f"%stored{number} = {'sext' if kind == 'i32' else 'bitcast'} {kind} {value} to i64"
            place = f"ptr {bases[address]}, ptr {address}, i32 {_BYTES[kind]}"
            yield f"call void @warp_write({place}, i64 %stored{number})"
        elif (found := re.search(r'call .*?@"([^"]+)"', line)) and _unmangled(found[1]) == "warp.sync":
            ordinal += 1
            yield f"call void @warp_site(i32 {syncs.setdefault(f'{function} #{ordinal}', len(syncs))})"
        if not line.startswith("target "):
            line = _REDUX.sub("@warp_greatest", _PINNING.sub(r"bitcast \2 to \1", line))
            assert " asm " not in line, f"no model of {line}"
            yield line.replace("llvm.nvvm.", "host.")


class Lockstep:
    """Takes a compiled kernel's place. `syncs` names each sync in its source; `dropped` is left out."""

    def __init__(self, kernel):
        _warp()
        self.syncs, self.schedule, self.dropped, self.architecture = {}, SCHEDULES[0], None, 800
        program = binding.parse_assembly(_INTRINSICS)
        for text in dict.fromkeys(kernel.library.llvm_strs):
            program.link_in(binding.parse_assembly("\n".join(_watched(text, self.syncs))))
        lacking = [each.name for each in program.functions if each.is_declaration]
        assert not [name for name in lacking if not name.startswith(("llvm.", "warp_"))]
        target = binding.Target.from_default_triple().create_target_machine(opt=0)
        self._kernel, self._engine = kernel, binding.create_mcjit_compiler(program, target)
        self._engine.finalize_object()

    def __getitem__(self, shape):
        blocks, threads = shape
        assert threads == 32
        return functools.partial(self._launch, blocks)

    def _launch(self, blocks, work):
        from numba.cuda.typing.typeof import typeof

        kernel, views, arguments = self._kernel, _as_views(work), []
        assert str(kernel.argument_types[0]) == str(typeof(views))  # `Work` itself is imported afresh
        kernel._prepare_args(typeof(views), views, 0, [], arguments)
        entry = ctypes.c_void_p(self._engine.get_function_address(kernel.entry_name))
        settings = SCHEDULES.index(self.schedule), self.syncs.get(self.dropped, -1), self.architecture
        for block in reversed(range(blocks)):
            if fault := _warp().warp_run(
                entry, *_words(arguments), *_words(_arrays(work, block)), block, *settings
            ):
                raise LaneError(fault.decode())


def _words(numbers):
    return (ctypes.c_int64 * len(numbers))(*numbers), len(numbers)


def _arrays(work, block):
    """The beginning and end of each array that a block may read, and whether it may write there."""
    slab = work.slabs.values[block]
    own = [slab[begin:end] for begin, end in pairwise(work.offsets.values)]
    own += [work.out.values[block], work.finished.values]
    shared = [leaf.values for leaf in _leaves(work[:-3]) if not isinstance(leaf, int)]
    listed = [(array, 1) for array in own] + [(array, 0) for array in shared]
    return [
        word for array, may in listed for word in (array.ctypes.data, array.ctypes.data + array.nbytes, may)
    ]


def _leaves(value):
    return [leaf for each in value for leaf in _leaves(each)] if isinstance(value, tuple) else [value]


def _as_views(value):
    """Stand-in device arrays as numba-cuda sees CuPy's: through DLPack."""
    from cuda.core.utils import StridedMemoryView

    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_as_views, value))
    return value if isinstance(value, int) else StridedMemoryView.from_dlpack(value.values, stream_ptr=-1)
