"""Where and how samples are counted. None of it changes a result."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Running:
    backend: str = "auto"
    jobs: int | None = None
    batch_size: int | None = None
    checkpoint: Path | None = None
    scheduler: Any = None
    implementation: str | None = None  # that of the checkpoint being resumed, which `auto` must keep
