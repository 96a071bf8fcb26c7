"""Numbers and formulas as a paper prints them, compared exactly with the true ones.

A rounded decimal stands for any number within half a unit of its last place. The ends count,
because authors break ties both ways. A formula matches if its decimals can be chosen, all at once,
so that it is the true one.
"""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from itertools import product
from typing import Any, TypeAlias

from ...model import (
    Bound,
    InputError,
    ProofError,
    Rational,
    from_digits,
    infinite_sign,
    quoted,
    text,
    to_bound,
    to_number,
)
from ...model.bounds import as_curve
from ...model.nonlinear.curve import MAX_DEGREE
from ...model.nonlinear.polynomials import Polynomial, evaluate
from ...solvers import check_time
from ..checker.nonlinear.reals import Point
from ..checker.nonlinear.text import point
from .limits import DECIMALS, in_time

_EXPONENT = "[eE][+-]?[0-9]+"
_DECIMAL = re.compile(
    rf"(?<![0-9.])(?:(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:{_EXPONENT})?|[0-9]+{_EXPONENT})"
)

# The least and the greatest value of each decimal, or its one value once that is known.
_Spans: TypeAlias = list[tuple[Fraction, ...]]
# The numbers of a formula that are compared, such as its coefficients.
_Terms: TypeAlias = Callable[[Bound], Sequence[Rational]]


class Printed:
    def __init__(self, given: Any, rounded: bool) -> None:
        check_time()
        self.bound = to_bound(given)
        self._written = f"{given:e}" if isinstance(given, Decimal) else given
        decimals = _DECIMAL.findall(self._written) if rounded and type(self._written) is str else []
        DECIMALS.check(len(decimals))
        self._spans: _Spans = [*map(_span, decimals)]

    @property
    def is_exact(self) -> bool:
        return not self._spans

    def span_at(self, at: Fraction) -> tuple[Fraction, Fraction]:
        """Return the least and the greatest value that it may stand for at one λ."""
        self._check_linear(lambda bound: [bound.at(at)])
        values = [bound.at(at) for bound in in_time(self._extremes.values())]
        return min(in_time(values)), max(in_time(values))

    def is_curve(self, parts: Sequence[Polynomial], ends: Sequence[Any]) -> bool:
        """Whether it may be these, each from one end to the next. Several need min or max."""
        low, *bends, high = ends
        if low == high and isinstance(low, Fraction):
            least, most = self.span_at(low)
            return least <= evaluate(parts[0], low) <= most
        curves = [*map(as_curve, (self.bound, *self._extremes.values()))]
        firsts = {bisect_right(curve.knots, low) for curve in curves}
        lasts = {bisect_left(curve.knots, high) for curve in curves}
        return any(
            self._matches(_padded(parts), partial(self._parts, first, first + len(parts)))
            and all(map(_among, bends, zip(*(c.knots[first:] for c in curves), strict=True)))
            for first in firsts & {last - len(bends) for last in lasts}
        ) and all(  # The decimals that fit may bring in another term of a min or max.
            _among(evaluate(part, end), [curve.at(end) for curve in in_time(curves)])
            for part, end in ((parts[0], low), (parts[-1], high))
            if isinstance(end, Fraction)
        )

    def _parts(self, first: int, end: int, bound: Bound) -> list[Rational]:
        parts = as_curve(bound).parts
        if len(parts) != len(as_curve(self.bound).parts):
            raise self._unclear()
        return _padded(parts[first:end])

    def _with(self, numbers: Sequence[Fraction]) -> Bound:
        check_time()
        chosen = iter(numbers)
        return to_bound(_DECIMAL.sub(lambda _: f"({text(next(chosen))})", self._written))

    def _corners(self, spans: _Spans) -> dict[tuple[Fraction, ...], Bound]:
        return {corner: self._with(corner) if spans else self.bound for corner in product(*spans)}

    @cached_property
    def _extremes(self) -> dict[tuple[Fraction, ...], Bound]:
        return self._corners(self._spans)

    def _check_linear(self, terms: _Terms) -> None:
        """The extremes tell all only for terms that are linear in each decimal."""
        if self.is_exact:
            return
        shares = [Fraction(1, 101 + 2 * i) for i in range(len(self._spans))]
        weights = [*map(math.prod, product(*((1 - share, share) for share in shares)))]
        inside = [a + share * (b - a) for share, (a, b) in zip(shares, self._spans, strict=True)]
        columns = zip(*map(terms, in_time(self._extremes.values())), strict=True)
        for found, column in zip(terms(self._with(inside)), columns, strict=True):
            if found != sum(w * term for w, term in zip(in_time(weights), column, strict=True)):
                raise self._unclear()

    def _matches(self, exact: Sequence[Rational], terms: _Terms) -> bool:
        self._check_linear(terms)
        spans, corners = list(self._spans), self._extremes
        while True:
            rows = {corner: terms(bound) for corner, bound in in_time(corners.items())}
            columns = [{at: row[n] for at, row in in_time(rows.items())} for n in range(len(exact))]
            wanted = zip(exact, map(dict.values, columns), strict=True)
            if not all(min(in_time(found)) <= x <= max(in_time(found)) for x, found in wanted):
                return False
            moving = [_moving(column, spans) for column in columns]
            if sum(map(len, moving)) == len(set().union(*moving)):
                return True
            # Terms share a decimal, as in 0.33(1 - λ). A term with only one decimal fixes it.
            n = next((n for n, decimals in enumerate(moving) if len(decimals) == 1), None)
            if n is None:
                raise self._unclear()
            (i,), (first, *_, last) = moving[n], columns[n].values()
            share = Fraction(exact[n] - first, last - first)
            spans[i] = (spans[i][0] + share * (spans[i][1] - spans[i][0]),)
            corners = self._corners(spans)

    def _unclear(self) -> InputError:
        return InputError(
            f"cannot tell which exact formulas round to {quoted(self._written)}. "
            "Multiply it out, as in 0.33 + 1.5*lambda, with one formula for each piece."
        )


def real(given: Any) -> Point:
    """Read a rational, an infinity, or a number with sqrt or CRootOf in it."""
    if is_irrational(given):
        try:
            return point(given, "the number")
        except ProofError as error:
            raise InputError(
                f"{error} Write a + b*sqrt(n), or CRootOf(polynomial in x, index)."
            ) from None
    return infinite_sign(given) * math.inf if infinite_sign(given) else Fraction(to_number(given))


def is_irrational(given: Any) -> bool:
    return isinstance(given, str) and ("sqrt(" in given or "CRootOf(" in given)


def real_span(given: Any, rounded: bool) -> tuple[Point, Point]:
    """Return the least and the greatest real number that a printed one may stand for."""
    number = real(given)
    if isinstance(number, Fraction) and not is_irrational(given):
        return Printed(given, rounded).span_at(Fraction(0))
    return number, number


def lies_in(exact: Any, span: tuple[Any, Any]) -> bool:
    """`exact` is a number of an answer or a trace."""
    number = real(exact if isinstance(exact, str) else text(exact))
    return bool(span[0] <= number <= span[1])


def _span(digits: str) -> tuple[Fraction, Fraction]:
    decimal = from_digits(digits)
    half = Fraction(10) ** int(decimal.as_tuple().exponent) / 2
    return Fraction(decimal) - half, Fraction(decimal) + half


def _among(number: Any, extremes: Sequence[Fraction]) -> bool:
    return bool(min(extremes) <= number <= max(extremes))


def _padded(parts: Sequence[Polynomial]) -> list[Rational]:
    return [c for part in parts for c in (*part, *[0] * (MAX_DEGREE + 1 - len(part)))]


def _moving(column: dict[tuple[Fraction, ...], Rational], spans: _Spans) -> set[int]:
    """Return the positions of the decimals on which a term depends."""
    if len(set(column.values())) == 1:
        return set()
    return {
        i
        for i, span in enumerate(spans)
        if any(column[at] != column[(*at[:i], span[0], *at[i + 1 :])] for at in in_time(column))
    }
