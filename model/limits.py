"""How large an input may be. A short file can name a size that no memory holds.

docs/limits.md states them for users.
"""

import math
import os
from collections.abc import Iterable
from typing import NamedTuple

from .errors import InputError, quoted

# In the environment, so that worker processes inherit it.
RAISE_LIMITS = "EXACTFLOW_RAISE_LIMITS"

# Limits of form, which no real file comes near.
MAX_EXPONENT = 10_000
MAX_BRACKETS = 50
MAX_JSON_DEPTH = 100


class Limit(NamedTuple):
    """A limit of size, which the user can raise."""

    usual: int
    what: str
    remedy: str

    @property
    def most(self) -> int:
        factor = os.environ.get(RAISE_LIMITS) or "1"
        if not (factor.isascii() and factor.isdigit() and len(factor) < 19 and int(factor)):
            raise InputError(
                f"{RAISE_LIMITS} is {quoted(factor)}. Set it to a whole number from 1."
            )
        return self.usual * int(factor)

    def check(self, amount: int) -> None:
        if amount > self.usual and amount > self.most:
            raise InputError(
                f"{self.what} is over the limit of {self.most:,}. {self.remedy}, or multiply the "
                f"size limits by N with --raise-limits N (in Python, {RAISE_LIMITS}=N)."
            )


BYTES = Limit(500_000_000, "the size in bytes, unpacked,", "Give a smaller file")
DIGITS = Limit(100_000, "the count of digits in a number or an expression", "Round it")
NODES = Limit(10**8, "the declared count of nodes", "Correct it")
LINKS = Limit(2 * 10**7, "arcs × (horizon + 1)", "Use fewer arcs, or fewer and longer time steps")
JOBS = Limit(10**6, "the count of jobs", "Schedule a part of them")
PLACE_PAIRS = Limit(10**8, "start places × end places", "Merge places that lie close together")
_ROUND = "Round the numbers to a common unit"
_DENOMINATOR = DIGITS._replace(what="the count of digits in the common denominator", remedy=_ROUND)
_SCALED = Limit(10**9, "the count of numbers × the digits of their common denominator", _ROUND)


def digits_in(number: int) -> int:
    """Return the count of digits, or up to 1% less, in constant time."""
    return number.bit_length() * 3 // 10


def common_denominator(denominators: Iterable[int], numbers: int) -> int:
    """Return the least common multiple, unless that many numbers over it would fill the memory."""
    common = 1
    for denominator in set(denominators):
        common = math.lcm(common, denominator)
        if common >> 64:
            _DENOMINATOR.check(digits_in(common))
            _SCALED.check(digits_in(common) * numbers)
    return common
