"""What is wrong with a solver's reply, and when its numbers count as right."""

from dataclasses import dataclass
from fractions import Fraction

from ...model import End, Rational, decimal_text, text


@dataclass
class Fault(Exception):
    """The judging raises the first that it meets. Elsewhere it is handed on as a value.

    For a picture, `at` is the λ at fault, and `marks` are arcs and nodes in words. `sign` is 1 for
    a value that is too high, and -1 for one that is too low.
    """

    kind: str
    message: str
    at: Fraction | None = None
    marks: tuple[str, ...] = ()
    sign: int = 0


def is_close(given: End, right: End, tolerance: Fraction) -> bool:
    """A number matches the right one, x, if it is within tolerance·max(1, |x|)."""
    if isinstance(given, float) or isinstance(right, float):
        return given == right
    return abs(given - right) <= tolerance * max(Fraction(1), abs(right))


def short(amount: Rational) -> str:
    """Show a solver's long decimal as the decimal that it was."""
    return text(amount) if amount.denominator < 1000 else decimal_text(amount)
