"""The real libraries' signatures, including those that Cython hides from `inspect`."""

import inspect
import pkgutil
import re
import sys
from pathlib import Path


def signature_of(name):
    """Methods include `self`."""
    owner_name, _, attribute = name.rpartition(".")
    owner = pkgutil.resolve_name(owner_name)
    member = getattr(owner, attribute)
    if hasattr(member, "nin"):  # a ufunc
        return _parsed(", ".join(f"x{place}" for place in range(member.nin)))
    if hasattr(member, "__code__") or inspect.isclass(member):
        return inspect.signature(member)
    if attribute != "__init__":
        return _parsed(re.search(rf"\b{attribute}\((.*)\)", member.__doc__.replace("**kwargs)", ")"))[1])
    if source := _cython_source(owner):
        header = rf"cdef class {owner.__name__}\b.*?def __cinit__\((.*?)\):"
        return _parsed(re.search(header, source, re.DOTALL)[1])
    return _parsed("self, " + re.match(rf"{owner.__name__}\((.*)\)", owner.__doc__)[1])


def _cython_source(kind):
    binary = Path(sys.modules[kind.__module__].__file__)
    source = binary.with_name(binary.name.partition(".")[0] + ".pyx")
    return source.read_text() if source.exists() else None


def _parsed(listing):
    """A Cython parameter list, such as ``self, int size, flag=False, *, other=None``."""
    parameters, kind = [], inspect.Parameter.POSITIONAL_OR_KEYWORD
    for declaration in filter(str.strip, listing.split(",")):
        typed_name, has_default, _ = declaration.partition("=")
        name = typed_name.split()[-1]
        if name.endswith("*"):
            kind = inspect.Parameter.KEYWORD_ONLY
        else:
            parameters.append(
                inspect.Parameter(name, kind, default=... if has_default else inspect.Parameter.empty)
            )
    return inspect.Signature(parameters)
