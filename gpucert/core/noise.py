"""The noise on attackable pairs: absent ones appear with `p_add`, present ones vanish with `p_del`."""

from dataclasses import dataclass
from fractions import Fraction
from typing import SupportsFloat

from gpucert.core.advice import setting
from gpucert.core.checks import number_in
from gpucert.errors import InputError

DEFAULT_BETA = 0.7
# The threats that span too many pairs for beta, with the p_del that measured best (docs/smoothing.md).
DEFAULT_P_DEL = {"anywhere": 0.6, "touching": 0.9}
_WORDS = 2**64


@dataclass(frozen=True)
class Noise:
    """Bojchevski et al.'s noise. The paper's beta is the symmetric case, p_add = p_del = 1 - beta."""

    p_add: float
    p_del: float

    @classmethod
    def of(
        cls,
        beta: SupportsFloat | None = None,
        p_add: SupportsFloat | None = None,
        p_del: SupportsFloat | None = None,
        *,
        threat_kind: str = "among",
    ) -> "Noise":
        """The noise that the user asked for. The kind of threat picks the defaults.

        No default may depend on the graph's edges: an attacker would then change the noise itself.
        """
        separate = p_add is not None or p_del is not None
        if separate and beta is not None:
            raise InputError(
                f"give either {setting('beta')}, or {setting('p_add')} and {setting('p_del')}: "
                "the first sets both others to 1 - beta."
            )
        if beta is not None or not (separate or threat_kind in DEFAULT_P_DEL):
            beta = number_in("beta", DEFAULT_BETA if beta is None else beta, 0.5, 1)
            flip = float(1 - Fraction(repr(beta)))
            return cls(flip, flip)
        usual = DEFAULT_P_DEL.get(threat_kind, DEFAULT_P_DEL["anywhere"])
        noise = cls(
            number_in("p_add", 0.0 if p_add is None else p_add, 0, 1, "[)"),
            number_in("p_del", usual if p_del is None else p_del, 0, 1, "[)"),
        )
        if Fraction(repr(noise.p_add)) + Fraction(repr(noise.p_del)) >= 1:
            raise InputError(
                f"{setting('p_add')} and {setting('p_del')} must add up to less than 1, "
                f"not {noise.p_add} + {noise.p_del}: at 1 the noisy graph no longer depends on the input."
            )
        return noise

    @property
    def beta(self) -> float | None:
        return float(1 - Fraction(repr(self.p_add))) if self.p_add == self.p_del > 0 else None

    @property
    def thresholds(self) -> tuple[int, int]:
        """An absent, or a present, pair flips when its random 64-bit word is below this."""
        return int(Fraction(repr(self.p_add)) * _WORDS), int(Fraction(repr(self.p_del)) * _WORDS)

    @property
    def realised(self) -> tuple[Fraction, Fraction]:
        """The probabilities that the sampler really has, on which all radii are computed.

        They are rounded down, and less noise never certifies more, so a radius also holds for
        the probabilities as written.
        """
        add, delete = self.thresholds
        return Fraction(add, _WORDS), Fraction(delete, _WORDS)

    def __str__(self) -> str:
        return f"beta {self.beta}" if self.beta else f"p_add {self.p_add:g}, p_del {self.p_del:g}"
