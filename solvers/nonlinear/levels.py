"""Balancing and exact levels where e(w, μ) is a curve."""

import math
from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cache
from typing import Any

from ...model import Curve
from ...model.nonlinear.algebraic import Algebraic
from ...model.nonlinear.curve import total
from ..core.budget import check_time
from ..core.residual import UNLIMITED
from ..monotone.blocks import Block, Levels
from ..monotone.derived import Derived
from ..monotone.splitting import Balance
from ..spm import Balancing
from .field import AtRoot
from .shapes import last_at_most_zero

# Balancing looks for a level among this many values of μ. The finish makes it exact.
_STEPS = 2**20
_FAR = 1024


class CurvedLevels(Levels):
    """Flows inside a block are fractions, or polynomials in its level. It needs `least_cuts`."""

    def _curve(self, node: int) -> Curve:
        """Return the node's surplus in units of 1/grid."""
        check_time()
        varying = self.derived.curves.get(node, Curve.of())
        return varying * Curve.of(self._grid) + Curve.of(self._surplus[node])

    def _balance(self, block: Block) -> Balance:
        """Where the sum is 0 on a whole stretch, only its end keeps the levels in order."""
        zero = last_at_most_zero(total(map(self._curve, block.nodes)), self.derived.interval)
        return Balance(zero, zero, early=False, late=False)

    def _surpluses(self, nodes: list[int], at: Any) -> tuple[list[Any], int]:
        amounts: list[Any] = []
        for curve in map(self._curve, nodes):
            if isinstance(at, Algebraic):
                amounts.append(AtRoot(curve.parts[bisect_left(curve.knots, at)], at))
            elif isinstance(at, Fraction):
                amounts.append(curve.at(at))
            else:
                far = curve.parts[-1 if at > 0 else 0]
                amounts.append(UNLIMITED if len(far) > 1 else sum(far))
        return amounts, 1


class CurvedBalancing(Balancing):
    """The paper's inverse functions are found by bisection."""

    def __init__(self, derived: Derived) -> None:
        super().__init__(derived)
        for node in derived.curves:
            self._varies[node] = True
        low, high = derived.interval
        knots = [knot for curve in derived.curves.values() for knot in curve.knots]
        finite = [end for end in (low, *knots, high) if isinstance(end, Fraction)] or [Fraction(0)]
        self._low = low if isinstance(low, Fraction) else min(finite) - _FAR
        self._step = (
            (high if isinstance(high, Fraction) else max(finite) + _FAR) - self._low
        ) / _STEPS
        self._varying = cache(self._varying_part)

    def _varying_part(self, node: int, step: int) -> int:
        curve = self.derived.curves.get(node)
        return math.floor(curve.at(self._low + step * self._step) * self.grid) if curve else 0

    def _surplus_at(self, node: int, step: int) -> int:
        return self._surplus[node] + self._varying(node, step)

    def _last_short(self, *nodes: int) -> int:
        """Return the last step at which the nodes together have no surplus, or else the first."""

        def surplus(step: int) -> int:
            check_time()
            return sum(self._surplus_at(node, step) for node in nodes)

        return bisect_right(range(1, _STEPS + 1), 0, key=surplus)

    def level(self, node: int) -> Fraction:
        return self._low + self._last_short(node) * self._step

    def _equalising_amount(self, low: int, high: int) -> int:
        step = self._last_short(low, high)
        return min(self._surplus_at(low, step), -self._surplus_at(high, step))
