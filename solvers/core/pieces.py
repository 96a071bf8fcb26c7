"""The value's formulas as the pieces of an answer: exact, and with no two neighbours alike."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...model import Affine, End, Piece, limits
from ...model.nonlinear.algebraic import Algebraic, Point, public
from ...model.nonlinear.polynomials import Polynomial, divide, evaluate, trimmed
from .budget import check_time


def affine_pieces(lines: Sequence[tuple[End, End, Affine]], scale: int) -> tuple[Piece, ...]:
    limits.check_curve(len(lines), lambda at: (Fraction(c, scale) for c in lines[at][2]))
    return pieces_from(lines, scale)


def pieces_from(
    formulas: Iterable[tuple[Point, Point, Polynomial]], scale: int = 1
) -> tuple[Piece, ...]:
    """Return the canonical pieces of polynomials, times the scale, that run from left to right."""
    joined: list[tuple[Point, Point, Polynomial]] = []
    for start, end, scaled in formulas:
        check_time()
        formula = trimmed(scaled) if start != end else _at_one_point(scaled, start)
        if joined and joined[-1][2] == formula:
            start = joined.pop()[0]
        joined.append((start, end, formula))
    return tuple(_piece(*each, scale) for each in joined)


def _at_one_point(formula: Polynomial, at: Point) -> Polynomial:
    """Return the simplest formula with the same value there: a constant, if that is rational."""
    if isinstance(at, Algebraic):
        return divide(formula, at.polynomial)[1]
    return trimmed([evaluate(formula, Fraction(at))])


def _piece(start: Point, end: Point, formula: Polynomial, scale: int) -> Piece:
    check_time()
    padded = *formula, *[0] * (2 - len(formula))
    intercept, slope, *higher = (Fraction(c, scale) for c in padded)
    return Piece(public(start), public(end), intercept, slope, tuple(higher))
