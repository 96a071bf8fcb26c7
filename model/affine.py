"""Affine functions of λ: the bounds on arcs and the capacities of cuts."""

from fractions import Fraction
from typing import NamedTuple

from .numbers import Rational, text


class Affine(NamedTuple):
    """The function constant + slope·λ."""

    constant: Rational
    slope: Rational = 0

    def at(self, lam: Rational) -> Fraction:
        return Fraction(self.constant + self.slope * lam if self.slope else self.constant)

    def __str__(self) -> str:
        """Write the function as a person would, in a form that the parser reads back."""
        if not self.slope:
            return text(self.constant)
        size = max(self.slope, -self.slope)
        term = "λ" if size.numerator == 1 else f"{text(size.numerator)}λ"
        if size.denominator != 1:
            term += f"/{text(size.denominator)}"
        if not self.constant:
            return term if self.slope > 0 else f"-{term}"
        return f"{text(self.constant)} {'+' if self.slope > 0 else '-'} {term}"
