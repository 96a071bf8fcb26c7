"""Numbers and expressions to and from sympy, which is imported only when one is met."""

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .affine import Affine
from .errors import InputError, quoted
from .numbers import End, Rational, from_decimal, simplest


def is_sympy(value: object) -> bool:
    return hasattr(value, "free_symbols")


def affine_from_sympy(expression: Any) -> Affine:
    """Return the affine function that a sympy expression in at most one symbol means."""
    import sympy

    refusal = InputError(
        f"{quoted(expression)} is not a + b*λ with rational a and b. "
        "Use one symbol, and sympy.Rational for the numbers."
    )
    if not isinstance(expression, sympy.Expr) or len(expression.free_symbols) > 1:
        raise refusal
    # Before any arithmetic, so that no rounding happens on the way.
    expression = expression.xreplace(
        {number: _rational(_as_printed(number)) for number in expression.atoms(sympy.Float)}
    )
    constant, slope = expression, sympy.Integer(0)
    for symbol in expression.free_symbols:
        polynomial = expression.as_poly(symbol)
        if polynomial is None or polynomial.degree() > 1:
            raise refusal
        constant, slope = polynomial.nth(0), polynomial.nth(1)
    if not (constant.is_Rational and slope.is_Rational):
        raise refusal
    return Affine(*(simplest(Fraction(int(x.p), int(x.q))) for x in (constant, slope)))


def piecewise(pieces: Iterable[tuple[End, End, Fraction, Fraction]], symbol: Any) -> Any:
    """Return (start, end, intercept, slope) pieces as a `Piecewise` in the symbol, or in λ."""
    import sympy

    lam = sympy.Symbol("lambda") if symbol is None else symbol
    branches = []
    for start, end, intercept, slope in pieces:
        after = True if start == -math.inf else lam >= _rational(Fraction(start))
        before = True if end == math.inf else lam <= _rational(Fraction(end))
        branches.append((_rational(intercept) + _rational(slope) * lam, sympy.And(after, before)))
    return sympy.Piecewise(*branches, evaluate=False)


def _as_printed(number: Any) -> Rational:
    return from_decimal(Decimal(str(number)))


def _rational(number: Rational) -> Any:
    import sympy

    return sympy.Rational(number.numerator, number.denominator)
