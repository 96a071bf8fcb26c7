"""Irrational roots of polynomials, compared exactly. Users meet them as sympy numbers.

sympy factors the polynomial and isolates its roots, in integers. Its own comparisons go through
decimal approximations, so they are not used.
"""

import math
from fractions import Fraction
from functools import lru_cache, total_ordering
from typing import Any, TypeAlias

from ..errors import InputError, quoted
from ..numbers import Rational
from .polynomials import Polynomial, divide, evaluate, mirrored

MAX_DIGITS = 400


@total_ordering
class Algebraic:
    """The root of an irreducible polynomial, of degree 2 or more, between `low` and `high`."""

    def __init__(self, polynomial: Polynomial, index: int, low: Fraction, high: Fraction) -> None:
        self.polynomial, self._index, self.low, self.high = polynomial, index, low, high

    def narrow(self) -> None:
        middle = (self.low + self.high) / 2
        if (evaluate(self.polynomial, middle) > 0) == (evaluate(self.polynomial, self.low) > 0):
            self.low = middle
        else:
            self.high = middle

    def sign_of(self, polynomial: Polynomial) -> int:
        """Return the sign of a polynomial here, by bounding it on an ever narrower interval."""
        _, remainder = divide(polynomial, self.polynomial)
        while remainder:
            least = most = Fraction(0)
            for coefficient in reversed(remainder):
                corners = [a * b for a in (least, most) for b in (self.low, self.high)]
                least, most = min(corners) + coefficient, max(corners) + coefficient
            if least > 0 or most < 0:
                return 1 if least > 0 else -1
            for _ in range(8):
                self.narrow()
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __lt__(self, other: "Point | int") -> bool:
        if isinstance(other, float):
            return other > 0
        if not isinstance(other, Algebraic):
            while self.low < other < self.high:
                self.narrow()
            return self.high <= other
        while self != other and self.low < other.high and other.low < self.high:
            self.narrow()
            other.narrow()
        return self.high <= other.low

    def __neg__(self) -> "Algebraic":
        root = real_roots(mirrored(self.polynomial))[-1 - self._index]
        assert isinstance(root, Algebraic)
        return root

    def to_sympy(self) -> Any:
        import sympy

        if len(self.polynomial) > 3:
            return sympy.CRootOf(_as_sympy(self.polynomial), self._index)
        c, b, a = map(sympy.Integer, self.polynomial)
        return -b / (2 * a) + (2 * self._index - 1) * sympy.sqrt(b * b - 4 * a * c) / (2 * a)

    @property
    def _key(self) -> tuple[Polynomial, int]:
        return self.polynomial, self._index


# A value of λ, or an infinity.
Point: TypeAlias = Fraction | float | Algebraic


@lru_cache(maxsize=4096)
def real_roots(polynomial: Polynomial) -> tuple[Fraction | Algebraic, ...]:
    """Return the distinct real roots in rising order. A constant has none."""
    if len(polynomial) < 3:
        return (-Fraction(polynomial[0]) / polynomial[1],) if len(polynomial) == 2 else ()
    if any(max(map(abs, c.as_integer_ratio())) >= 10**MAX_DIGITS for c in polynomial):
        raise InputError(
            f"a polynomial's coefficient has more than {MAX_DIGITS} digits. Rescale the network."
        )
    roots: list[Fraction | Algebraic] = []
    for factor, _ in _as_sympy(polynomial).factor_list()[1]:
        whole = tuple(int(c) for c in reversed(factor.all_coeffs()))
        if len(whole) == 2:
            roots += real_roots(whole)
            continue
        for index, (ends, _) in enumerate(factor.intervals()):
            low, high = (Fraction(int(end.p), int(end.q)) for end in ends)
            roots.append(Algebraic(whole, index, low, high))
    return tuple(sorted(roots))


def between(low: Point, high: Point) -> Fraction:
    """Return a rational strictly between two different points."""
    while True:
        above = low.high if isinstance(low, Algebraic) else low
        below = high.low if isinstance(high, Algebraic) else high
        if isinstance(above, float):
            return Fraction(0) if isinstance(below, float) else below - 1
        if above < below:
            return above + 1 if isinstance(below, float) else (above + below) / 2
        for end in (low, high):
            if isinstance(end, Algebraic):
                end.narrow()


def public(point: Point) -> Any:
    """Return a point as an answer holds it: a sympy number if it is irrational."""
    return point.to_sympy() if isinstance(point, Algebraic) else point


def exact(number: Any) -> Point:
    """The inverse of `public`."""
    if isinstance(number, Fraction | float):
        return number
    return _from_sympy(number)


@lru_cache(maxsize=4096)
def _from_sympy(number: Any) -> Point:
    """Read a + b·r, where r is a square root or a `CRootOf`."""
    import sympy

    shift, rest = number.as_coeff_Add(rational=True)
    scale, root = rest.as_coeff_Mul(rational=True)
    x = sympy.Dummy()
    if isinstance(root, sympy.CRootOf) and root.is_real:
        defining, index = root.poly.as_expr(x), root.index
    elif root.is_Pow and root.exp == sympy.S.Half and root.base.is_Integer and root.base > 0:
        defining, index = x**2 - root.base, 1
    else:
        raise InputError(f"cannot place {quoted(number)} exactly. Give a rational or a breakpoint.")
    moved = sympy.Poly(defining.subs(x, (x - shift) / scale), x)
    roots = real_roots(tuple(Fraction(int(c.p), int(c.q)) for c in reversed(moved.all_coeffs())))
    return roots[int(index) if scale > 0 else -1 - int(index)]


def _as_sympy(polynomial: tuple[Rational, ...]) -> Any:
    import sympy

    common = math.lcm(*(c.denominator for c in polynomial))
    return sympy.Poly([int(c * common) for c in reversed(polynomial)], sympy.Symbol("x"))
