"""The two inequalities behind a certificate, decided without floating point.

Sums with few terms are exact fractions. Long ones use 80-digit decimals in which every operation
is rounded against the claim, so a "yes" is a proof either way.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction
from itertools import accumulate
from typing import Any

_EXACT_FLIPS = 64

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


def _regions(added: int, on_added: Fraction, deleted: int, on_deleted: Fraction) -> list[Number]:
    """The distribution of the number of attacked pairs that the noise shows in their attacked state."""
    number = Fraction if added + deleted <= _EXACT_FLIPS else _decimal
    if on_added == on_deleted:
        return _binomial(added + deleted, on_added, number)
    regions = [number(Fraction(0))] * (added + deleted + 1)
    second = _binomial(deleted, on_deleted, number)
    for shift, weight in enumerate(_binomial(added, on_added, number)):
        for hits, term in enumerate(second if weight else ()):
            regions[shift + hits] += weight * term
    return regions


def needed_probability(p_add: Fraction, p_del: Fraction, added: int, deleted: int) -> Fraction:
    """The value that p_lower must strictly exceed for a verdict to survive this attack.

    It is the most clean probability that an event can have while its attacked probability is 1/2.
    """
    with _rounding(ROUND_FLOOR):
        attacked = _regions(added, 1 - p_del, deleted, 1 - p_add)
        below = [0, *accumulate(attacked)]
    split = next(region for region in range(len(attacked)) if below[region + 1] > Fraction(1, 2))
    with _rounding(ROUND_CEILING):
        clean = _regions(added, p_add, deleted, p_del)
        whole = sum(clean[:split])
    share = (Fraction(1, 2) - Fraction(below[split])) / Fraction(attacked[split])
    return Fraction(whole) + share * Fraction(clean[split])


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
