"""Affine functions of λ: the bounds on arcs and the capacities of cuts."""

from fractions import Fraction
from typing import NamedTuple

from .nonlinear.polynomials import polynomial_text
from .numbers import Rational


class Affine(NamedTuple):
    """The function constant + slope·λ."""

    constant: Rational
    slope: Rational = 0

    def at(self, lam: Rational) -> Fraction:
        return Fraction(self.constant + self.slope * lam if self.slope else self.constant)

    def __str__(self) -> str:
        return polynomial_text(self)
