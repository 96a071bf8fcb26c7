"""The parser for bounds as people write them. User text never reaches `eval` or `sympify`.

sum     = product (("+" | "-") product)*
product = factor (("*" | "/") factor | factor that starts with λ or "(")*
factor  = ("+" | "-")* (number | λ | "(" sum ")")
"""

import re
from fractions import Fraction

from .affine import Affine
from .errors import InputError, quoted
from .numbers import from_decimal, from_digits, simplest

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|[A-Za-z_]+|\*\*|\S")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "𝜆": "λ"})
# 0.1(6) is how some write 1/6, and 2·5 how some write 2.5. Neither may pass as a product.
_AMBIGUOUS = re.compile(r"\.[0-9]*\([0-9]+\)|[0-9]·[0-9]")
_MAX_DEPTH = 50
_END = ""

_GENERAL_REMEDY = "Write a number such as 12.5 or 25/2, or a bound such as 3 - 2*lambda."
_AFFINE_REMEDY = "A bound must have the form a + b*lambda."


def parse_affine(written: str) -> Affine:
    """Return the affine function that the text means, or raise `InputError`."""
    if len(written) < 19 and written.isascii() and written.isdigit():
        return Affine(int(written))
    return _Parser(written).whole()


class _Parser:
    def __init__(self, written: str) -> None:
        self._written = written
        tokens = _TOKEN.findall(written.translate(_TYPOGRAPHY))
        self._ahead = [_END, *("λ" if t.lower() == "lambda" else t for t in reversed(tokens))]

    def whole(self) -> Affine:
        if _AMBIGUOUS.search(self._written):
            raise self._error("it may be a decimal or a product", "Write a fraction, or use *.")
        constant, slope = self._sum(0)
        if self._ahead[-1] != _END:
            raise self._unexpected(self._ahead[-1])
        return Affine(simplest(constant), simplest(slope))

    def _sum(self, depth: int) -> Affine:
        total = self._product(depth)
        while self._ahead[-1] in ("+", "-"):
            term = self._product(depth)  # The sign is read as part of the first factor.
            total = Affine(total.constant + term.constant, total.slope + term.slope)
        return total

    def _product(self, depth: int) -> Affine:
        left = self._factor(depth)
        while self._ahead[-1] in ("*", "/", "λ", "("):
            operator = self._ahead.pop() if self._ahead[-1] in ("*", "/") else "*"
            right = self._factor(depth)
            if operator == "/":
                right = self._reciprocal(right)
            if left.slope and right.slope:
                raise self._error("it multiplies λ by λ", _AFFINE_REMEDY)
            slope = left.constant * right.slope + left.slope * right.constant
            left = Affine(left.constant * right.constant, slope)
        return left

    def _reciprocal(self, divisor: Affine) -> Affine:
        if divisor.slope:
            raise self._error("it divides by λ", _AFFINE_REMEDY)
        if not divisor.constant:
            raise self._error("it divides by zero", 'Write "inf" for no upper bound.')
        return Affine(1 / Fraction(divisor.constant))

    def _factor(self, depth: int) -> Affine:
        sign = 1
        while (token := self._ahead.pop()) in ("+", "-"):
            sign = -sign if token == "-" else sign
        if token == "λ":
            return Affine(0, sign)
        if _NUMBER.fullmatch(token):
            return Affine(sign * from_decimal(from_digits(token)))
        if token != "(":
            raise self._unexpected(token)
        if depth == _MAX_DEPTH:
            raise self._error(f"brackets nest more than {_MAX_DEPTH} deep", _AFFINE_REMEDY)
        inner = self._sum(depth + 1)
        if (closing := self._ahead.pop()) != ")":
            raise self._unexpected(closing)
        return Affine(sign * inner.constant, sign * inner.slope)

    def _unexpected(self, token: str) -> InputError:
        if token == _END:
            return self._error("it ends too early" if self._written.strip() else "it is empty")
        if token in ("^", "**", "²", "³"):
            return self._error("it has a power", _AFFINE_REMEDY)
        if token == ",":
            return self._error("it has a comma", "Write 12.5 or 25/2, with no thousands separator.")
        if token.isalpha() and token != "λ":
            return self._error(f"{quoted(token)} is unknown, and the one variable is lambda or λ")
        return self._error(f"{quoted(token)} is out of place")

    def _error(self, cause: str, remedy: str = _GENERAL_REMEDY) -> InputError:
        return InputError(f"cannot read {quoted(self._written)}: {cause}. {remedy}")
