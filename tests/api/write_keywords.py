"""Writes gpucert/api/keywords.py from `Settings`. Run it after you change a setting.

Type checkers read only source, and cannot turn a dataclass into the keywords of a function.
"""

import ast
import inspect
import re
import textwrap
from dataclasses import fields
from pathlib import Path

from gpucert.api import settings
from gpucert.api.settings import NOT_FOR_ATTACK, NOT_FOR_GROUPS, Settings
from gpucert.api.signatures import parameter_entries

TARGET = Path(settings.__file__).with_name("keywords.py")

_HEAD = '''"""The fields of `Settings` as keywords, for type checkers and editors.

Do not edit: `python -m tests.api.write_keywords` writes this file.
"""

from __future__ import annotations

from typing import Any, Literal, SupportsFloat, SupportsIndex, TypedDict

from gpucert.core.arguments import DetectorLike, FilePath, Nodes, Sets
from gpucert.read.options import Wanted
'''


def _keyword(field, annotation):
    """NumPy's scalars pass for numbers. Editors offer a setting's choices, but any `str` passes."""
    annotation = re.sub(r"\bint\b", "SupportsIndex", re.sub(r"\bfloat\b", "SupportsFloat", annotation))
    if len(choices := (field.metadata["flag"].metavar or "").split("|")) > 1:
        annotation = f"Literal{choices} | {annotation}".replace("'", '"')
    description = inspect.cleandoc(parameter_entries(Settings)[field.name].partition("\n")[2])
    hover = textwrap.fill(f'"""{description}"""', 110, initial_indent="    ", subsequent_indent="    ")
    return f"    {field.name}: {annotation}\n{hover}\n"


def source():
    body = ast.parse(inspect.getsource(Settings)).body[0].body
    written = {
        line.target.id: ast.unparse(line.annotation) for line in body if isinstance(line, ast.AnnAssign)
    }
    classes = {
        "_Shared(TypedDict, total=False)": set(written) - NOT_FOR_ATTACK - NOT_FOR_GROUPS,
        "GroupsKeywords(_Shared, total=False)": NOT_FOR_ATTACK - NOT_FOR_GROUPS,
        "AttackKeywords(_Shared, total=False)": NOT_FOR_GROUPS - NOT_FOR_ATTACK,
    }
    parts = [_HEAD]
    for header, names in classes.items():
        keywords = [_keyword(field, written[field.name]) for field in fields(Settings) if field.name in names]
        parts.append(f"class {header}:\n{''.join(keywords)}")
    return "\n\n".join(
        [*parts, 'class Keywords(GroupsKeywords, AttackKeywords):\n    """Every setting."""\n']
    )


if __name__ == "__main__":
    TARGET.write_text(source())
