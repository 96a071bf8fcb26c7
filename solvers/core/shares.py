"""Multiples of a very long common denominator, held without their digits.

Scaling 1/2, 1/3, 1/5, … to integers makes each as long as all the denominators together. A `Share`
is such an integer, kept as the short fraction of the scale that it is. So a method takes the same
steps as on plain integers, and only a sum that mixes many denominators is ever written out.
"""

import math
import numbers
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ...model import Rational, limits
from .budget import check_time

# In bits. Plain integers are faster, and serve until each is long and together they are large.
LONG_SCALE = 4000
LARGE_COLUMN = 10**8
# Past this a sum is written out.
SHORT_DENOMINATOR = 1000


def shares_pay(scale: int, links: int) -> bool:
    return scale.bit_length() >= LONG_SCALE and scale.bit_length() * links >= LARGE_COLUMN


def scaled(column: Sequence[Rational | None], scale: int, links: int) -> list[Any]:
    """Return each number times the scale, which makes it whole. None stays None."""
    check_time()
    if scale.bit_length() < LONG_SCALE:
        return [x and x.numerator * (scale // x.denominator) for x in column]
    lengths = [limits.digits_in(x.denominator) for x in column if x]
    limits.LONG_WORK.check(sum(own * (limits.digits_in(scale) - own) for own in lengths))
    longest = SHORT_DENOMINATOR if shares_pay(scale, links) else 0
    return [x and _held(x.numerator, x.denominator, scale, longest) for x in column]


def _held(above: int, below: int, scale: int, longest: int) -> Any:
    check_time()
    return Share(above, below, scale) if below.bit_length() <= longest else scale // below * above


def total(amounts: Iterable[Any]) -> Any:
    """Return the sum. Runs of shares are added first, since each is slow to add to an integer."""
    written: Any = 0
    run: Any = 0
    for amount in amounts:
        if type(amount) is Share:
            amount, run = run + amount, 0
            if type(amount) is Share:
                run = amount
                continue
        written += amount
    return written + run


def _plain(operation: Callable[..., Any], *, reflected: bool = False) -> Callable[..., Any]:
    if reflected:
        return lambda share, other: operation(other, int(share))
    return lambda share, *other: operation(int(share), *other)


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[["Share", Any], bool]:
    def compare(share: "Share", other: Any) -> bool:
        if type(other) is Share:
            return holds(share.above * other.below, other.above * share.below)
        if type(other) is int:
            # The lengths show which is larger in size, unless they are close.
            longer = other.bit_length() - share.bits()
            if abs(longer) > 2 or not other:
                return holds(0, other) if other and longer > 0 else holds(share.above, 0)
        return holds(int(share), other)

    return compare


@numbers.Integral.register
class Share:
    """The integer scale·above/below, where `below` divides the scale and `above` is not 0.

    Shares that meet in one operation have the same scale.
    """

    __slots__ = ("above", "below", "scale")
    denominator = 1

    def __init__(self, above: int, below: int, scale: int) -> None:
        self.above, self.below, self.scale = above, below, scale

    def __index__(self) -> int:
        return self.scale // self.below * self.above

    def bits(self) -> int:
        """Return the length in bits, to within one."""
        return self.scale.bit_length() + self.above.bit_length() - self.below.bit_length()

    def __bool__(self) -> bool:
        return True

    def __neg__(self) -> "Share":
        return Share(-self.above, self.below, self.scale)

    def __abs__(self) -> "Share":
        return self if self.above > 0 else -self

    def __add__(self, other: Any) -> Any:
        if type(other) is not Share:
            return int(self) + other if other else self
        below = math.lcm(self.below, other.below)
        above = self.above * (below // self.below) + other.above * (below // other.below)
        return above and _held(above, below, self.scale, SHORT_DENOMINATOR)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if type(other) is not int or other.bit_length() > SHORT_DENOMINATOR:
            return int(self) * other
        return other and Share(self.above * other, self.below, self.scale)

    __rmul__ = __mul__

    __eq__, __lt__, __le__ = map(_comparison, (operator.eq, operator.lt, operator.le))
    __gt__, __ge__ = map(_comparison, (operator.gt, operator.ge))

    # All else is done on the integer.
    numerator = property(__index__)
    __hash__ = _plain(hash)
    __str__ = _plain(str)
    bit_length = _plain(int.bit_length)
    as_integer_ratio = _plain(int.as_integer_ratio)
    __floordiv__ = _plain(operator.floordiv)
    __mod__ = _plain(operator.mod)
    __rshift__ = _plain(operator.rshift)
    __rfloordiv__ = _plain(operator.floordiv, reflected=True)
    __rmod__ = _plain(operator.mod, reflected=True)
    __rtruediv__ = _plain(operator.truediv, reflected=True)
