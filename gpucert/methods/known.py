"""Every method. Code that must treat them differently matches on this, so the type checker sees any gap."""

from typing import TypeAlias

from gpucert.methods.holdout import Holdout
from gpucert.methods.margin import Margin
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote

AnyMethod: TypeAlias = Smoothing | Holdout | Vote | Margin
