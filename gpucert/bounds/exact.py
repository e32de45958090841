"""The two inequalities behind a certificate, decided without floating point.

Sums with few terms are exact fractions. Long ones use 80-digit decimals in which every operation
is rounded against the claim, so a "yes" is a proof either way.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

_EXACT_FLIPS = 64
_DISTRIBUTIONS_KEPT = 2600  # all that the frontiers of one noise can ask for
_HALF = Fraction(1, 2)

Budget = tuple[int, int]  # added, deleted
Number = Any  # Fraction or Decimal; only the second heeds the rounding mode


def _rounding(mode: str) -> AbstractContextManager[Context]:
    return localcontext(Context(prec=80, rounding=mode, Emin=MIN_EMIN, Emax=MAX_EMAX))


def _decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def _power(base: Number, exponent: int) -> Number:
    """Square and multiply, as Decimal's own power does not promise to round in one direction."""
    result = type(base)(1)
    for bit in f"{exponent:b}":
        result = result * result * base if bit == "1" else result * result
    return result


def _binomial(trials: int, chance: Fraction, number: Callable[[Fraction], Number]) -> list[Number]:
    if chance == 1:
        return [number(Fraction(hits == trials)) for hits in range(trials + 1)]
    odds, terms = number(chance / (1 - chance)), [_power(number(1 - chance), trials)]
    for hits in range(trials):
        terms.append(terms[-1] * odds * (trials - hits) / (hits + 1))
    return terms


class _Binomial(NamedTuple):
    masses: list[Number]
    up_to: list[Number]


def _distribution(trials: int, chance: Fraction, mode: str | None) -> _Binomial:
    """Exact without a rounding `mode`."""
    with _rounding(mode or ROUND_FLOOR):
        masses = _binomial(trials, chance, _decimal if mode else Fraction)
        return _Binomial(masses, list(accumulate(masses)))


def _of_sum(one: _Binomial, other: _Binomial, total: int) -> tuple[Number, Number]:
    """The chances that two independent counts add up to less than `total`, and to exactly that."""
    short, long = sorted((one, other), key=lambda each: len(each.masses))
    # Up to this many hits of the short one leave a sum below `total`, whatever the long one has.
    safe = max(total - len(long.masses), -1)
    weights = short.masses[safe + 1 : total + 1]
    most = total - safe - 1
    fewest = most - len(weights) + 1
    below = sum(map(mul, weights, reversed(long.up_to[max(fewest - 1, 0) : most])))
    exactly = sum(map(mul, weights, reversed(long.masses[fewest : most + 1])))
    return below + (short.up_to[safe] if safe >= 0 else 0), exactly


class Thresholds:
    """What budgets need of a bound under one noise. Neighbouring budgets share most of the work."""

    def __init__(self, p_add: Fraction, p_del: Fraction) -> None:
        self._p_add, self._p_del = p_add, p_del
        self._needed: dict[Budget, Fraction] = {}
        # Symmetric noise has one long distribution for each radius, which no other needs.
        self._distribution = lru_cache(4 if p_add == p_del else _DISTRIBUTIONS_KEPT)(_distribution)

    def needed(self, added: int, deleted: int) -> Fraction:
        """The value that p_lower must strictly exceed for a verdict to survive this attack.

        It is the most clean probability that an event can have while its attacked probability is 1/2.
        """
        budget = (added + deleted, 0) if self._p_add == self._p_del else (added, deleted)
        if budget not in self._needed:
            self._needed[budget] = self._solve(*budget)
        return self._needed[budget]

    def failing(self, p_lower: float, radius: int, corners: Sequence[Budget]) -> Iterator[Budget]:
        """The budgets that a bound does not survive, among `corners` and the mixes of `radius` flips."""
        bound, proven = Fraction(p_lower), []
        for corner in corners:
            if bound > self.needed(*corner):
                proven.append(corner)
            else:
                yield corner
        proven.sort(key=lambda corner: corner[0], reverse=True)
        covered = -1  # the most deletions of a proven corner with enough additions: less is never worse
        for added in [0] if self._p_add == self._p_del else range(radius, -1, -1):
            while proven and proven[0][0] >= added:
                covered = max(covered, proven.pop(0)[1])
            if radius - added > covered and not bound > self.needed(added, radius - added):
                yield added, radius - added

    def _solve(self, added: int, deleted: int) -> Fraction:
        """A region is a number of attacked pairs that the noise shows in their attacked state."""

        def regions(on_added: Fraction, on_deleted: Fraction, split: int, mode: str) -> Iterator[Fraction]:
            rounded = mode if added + deleted > _EXACT_FLIPS else None
            both = (
                self._distribution(added, on_added, rounded),
                self._distribution(deleted, on_deleted, rounded),
            )
            with _rounding(mode):
                return map(Fraction, _of_sum(*both, split))

        shown = 1 - self._p_del, 1 - self._p_add
        for split in range(
            int(added * shown[0] + deleted * shown[1]), added + deleted + 1
        ):  # from the least median
            below, attacked = regions(*shown, split, ROUND_FLOOR)
            if below + attacked > _HALF:
                break
        whole, clean = regions(self._p_add, self._p_del, split, ROUND_CEILING)
        return whole + max(_HALF - below, Fraction(0)) / attacked * clean


def needed_probability(p_add: Fraction, p_del: Fraction, added: int, deleted: int) -> Fraction:
    return Thresholds(p_add, p_del).needed(added, deleted)


def unproven_bounds(
    bounds: Iterable[tuple[int, float]], samples: int, alpha: Fraction
) -> Iterator[tuple[int, float]]:
    """The pairs (count, p) that fail Pr[Binomial(samples, p) >= count] <= alpha."""
    ways, misses = Decimal(1), 0  # ways is C(samples, misses)
    for count, bound in sorted(bounds, reverse=True):
        with _rounding(ROUND_CEILING):
            while misses < samples - count:
                ways = ways * (samples - misses) / (misses + 1)
                misses += 1
            proven = 0 <= bound < 1 and _upper_tail(count, samples, Fraction(bound), ways) <= alpha
        if not proven:
            yield count, bound


def _upper_tail(count: int, samples: int, chance: Fraction, ways: Decimal) -> Decimal:
    odds = _decimal(chance / (1 - chance))
    term = total = ways * _power(_decimal(chance), count) * _power(_decimal(1 - chance), samples - count)
    for hits in range(count, samples):
        ratio = odds * (samples - hits) / (hits + 1)
        if ratio < 1 and term * samples < total.scaleb(-20):
            return total + term * samples  # the terms only shrink from here
        term *= ratio
        total += term
    return total
