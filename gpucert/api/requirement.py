"""What a script demands of every victim set."""

from dataclasses import dataclass
from typing import Any

from gpucert.core.checks import one_of, whole_number
from gpucert.core.options import option

_PANEL = "Requirement (exit code 3 if a set misses it)"


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """Each field is a keyword of `gpucert.certify` and the flag of the same name."""

    require: str | None = option(
        None, "The verdict that every set must have.", panel=_PANEL, metavar="together|apart"
    )
    min_radius: int | None = option(None, "The radius that every set must reach.", panel=_PANEL, metavar="R")

    @classmethod
    def of(cls, require: Any, min_radius: Any) -> "Requirement":
        """From a caller's values, which are checked here."""
        return cls(require=require, min_radius=min_radius)

    def __post_init__(self) -> None:
        if self.require is not None:
            one_of("require", self.require, ("together", "apart"))
        if self.min_radius is not None:
            object.__setattr__(self, "min_radius", whole_number("min_radius", self.min_radius, 0))
