"""Polynomials and their real roots, by Sturm's and Tarski's theorems, in fractions.

A polynomial is a list of coefficients from the constant up, and zero is the empty list.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import total_ordering
from itertools import pairwise, zip_longest
from typing import TypeAlias

from ....model import Rational

Poly: TypeAlias = Sequence[Rational]

_NARROW = Fraction(1, 2**30)


def add(first: Poly, second: Poly) -> Poly:
    result = [a + b for a, b in zip_longest(first, second, fillvalue=0)]
    while result and result[-1] == 0:
        result.pop()
    return result


def subtract(first: Poly, second: Poly) -> Poly:
    return add(first, [-c for c in second])


def multiply(first: Poly, second: Poly) -> Poly:
    result: list[Rational] = [0] * (len(first) + len(second))
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            result[i + j] += a * b
    return add(result, [])


def derivative(poly: Poly) -> Poly:
    return [power * c for power, c in enumerate(poly) if power]


def value(poly: Poly, at: Fraction) -> Fraction:
    degree = len(poly) - 1
    whole = sum(c * (at.numerator**i * at.denominator ** (degree - i)) for i, c in enumerate(poly))
    return Fraction(whole, at.denominator ** max(degree, 0))


def _long_division(dividend: Poly, divisor: Poly) -> tuple[Poly, Poly]:
    rest, quotient = [Fraction(c) for c in dividend], []
    for shift in range(len(dividend) - len(divisor), -1, -1):
        quotient.append(factor := rest[shift + len(divisor) - 1] / divisor[-1])
        for i, c in enumerate(divisor):
            rest[shift + i] -= factor * c
    return quotient[::-1], add(rest, [])


def _remainders(first: Poly, second: Poly) -> list[Poly]:
    """Return the signed remainder sequence, which ends in the greatest common divisor."""
    sequence = [first, second]
    while sequence[-1]:
        sequence.append(subtract([], _long_division(sequence[-2], sequence[-1])[1]))
    return sequence[:-1]


def _lost_sign_changes(sequence: list[Poly], low: Fraction, high: Fraction) -> int:
    def changes(at: Fraction) -> int:
        signs = [v > 0 for v in (value(poly, at) for poly in sequence) if v]
        return sum(a != b for a, b in pairwise(signs))

    return changes(low) - changes(high)


@total_ordering
class Root:
    """The only root of `poly` between `low` and `high`. It is simple, and they are not roots."""

    def __init__(self, poly: Poly, low: Fraction, high: Fraction) -> None:
        self.poly, self.low, self.high = poly, low, high

    def narrowed(self) -> "Root":
        """Return the same root with close bounds, so that most comparisons need only those."""
        low, high, above = self.low, self.high, sign_at(self.poly, self.high)
        while high - low > _NARROW:
            middle = _not_a_root(self.poly, low, high)
            low, high = (low, middle) if sign_at(self.poly, middle) == above else (middle, high)
        return Root(self.poly, low, high)

    def _compare(self, other: "Point") -> int:
        if isinstance(other, Root):
            if self <= other.low or self >= other.high:
                return -1 if self <= other.low else 1
            # Between its bounds, the other's polynomial has its sign at `high` only above its root.
            return sign_at(other.poly, self) * sign_at(other.poly, other.high)
        if not self.low < other < self.high:
            return 1 if other <= self.low else -1
        return -sign_at(self.poly, other) * sign_at(self.poly, self.high)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fraction | float | Root) and self._compare(other) == 0

    def __lt__(self, other: "Point") -> bool:
        return self._compare(other) < 0


# A value of λ. The only floats are the two infinities.
Point: TypeAlias = Fraction | float | Root


def sign_at(poly: Poly, at: Point) -> int:
    """Return the polynomial's sign at a point, or the sign that it keeps toward an infinity."""
    found: Rational
    if len(poly) < 2:
        found = sum(poly)
    elif isinstance(at, Root):
        # Tarski: this counts at.poly's roots in the interval, each with poly's sign there.
        sequence = _remainders(at.poly, multiply(derivative(at.poly), poly))
        found = _lost_sign_changes(sequence, at.low, at.high)
    elif isinstance(at, float):
        found = poly[-1] if at > 0 or len(poly) % 2 else -poly[-1]
    else:
        found = value(poly, at)
    return (found > 0) - (found < 0)


def roots(poly: Poly) -> list[Root]:
    """Return the distinct real roots in rising order. A constant has none."""
    if len(poly) < 2:
        return []
    simple, _ = _long_division(poly, _remainders(poly, derivative(poly))[-1])
    sturm = _remainders(simple, derivative(simple))
    beyond = 1 + max(abs(Fraction(c) / simple[-1]) for c in simple)  # Cauchy's bound.
    found, waiting = [], [(-beyond, beyond)]
    while waiting:
        low, high = waiting.pop()
        count = _lost_sign_changes(sturm, low, high)
        if count == 1:
            found.append(Root(simple, low, high))
        elif count > 1:
            middle = _not_a_root(simple, low, high)
            waiting += [(middle, high), (low, middle)]
    return found


def _not_a_root(poly: Poly, low: Fraction, high: Fraction) -> Fraction:
    middle = (low + high) / 2
    while not value(poly, middle):
        middle = (low + middle) / 2
    return middle
