"""Walks an XML file element by element, whatever its namespaces, and without expanding entities."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.text import Text


@dataclass(slots=True)
class Element:
    """An element keeps no children, so memory stays small. They can leave `values` with it."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    text: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)

    def within(self, *tags: str) -> "Element | None":
        """The nearest element around this one that has one of `tags`."""
        outer = self.parent
        while outer is not None and outer.tag not in tags:
            outer = outer.parent
        return outer


def walk(text: Text, root: str, visit: Callable[[Element], None]) -> None:
    """Visit each element as it closes."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    content = text.content.lstrip()
    skipped = text.content.count("\n", 0, len(text.content) - len(content))
    stack: list[Element] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, line = name.rpartition(":")[2], parser.CurrentLineNumber + skipped
        if len(stack) == limits.NESTING:
            raise limits.too_deep(text.place(line))
        if not stack and tag != root:
            raise InputError(f"{text.place(line)}: expected <{root}> here, not <{tag[:80]}>.")
        stack.append(Element(tag, attributes, line, stack[-1] if stack else None))

    def characters(data: str) -> None:
        if stack[-1].text or not data.isspace():
            stack[-1].text.append(data)

    def refuse_declaration(*_: object) -> None:
        raise InputError(
            f"{text.place(parser.CurrentLineNumber + skipped)}: XML entities and default attributes are not "
            "expanded, since they can fill the memory or read other files. Write the text out in full."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: visit(stack.pop())
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    parser.SkippedEntityHandler = refuse_declaration
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = f"the XML is broken or cut short ({expat.ErrorString(error.code)})."
        raise text.error(error.lineno + skipped, cause) from None
