"""A linear program in integers, and what exact arithmetic can say about a proposed solution."""

from collections.abc import Sequence
from typing import NamedTuple

# The "row" of a variable's end that appears in no equation. Its dual value is always 0.
NO_ROW = 0


class Variable(NamedTuple):
    """Its coefficient is 1 in the row `plus` and -1 in the row `minus`. `None` is infinity."""

    plus: int
    minus: int
    lower: int
    upper: int | None
    cost: int


class Program(NamedTuple):
    """Minimise the cost, with each of the rows 1 to `row_count` summing to zero.

    The matrix is totally unimodular, so basic primal and dual solutions are whole numbers.
    """

    variables: Sequence[Variable]
    row_count: int

    def row_sums(self, point: Sequence[int]) -> list[int]:
        sums = [0] * (self.row_count + 1)
        for variable, amount in zip(self.variables, point, strict=True):
            sums[variable.plus] += amount
            sums[variable.minus] -= amount
        sums[NO_ROW] = 0
        return sums

    def admits(self, point: Sequence[int]) -> bool:
        return not any(self.row_sums(point)) and all(
            variable.lower <= amount and (variable.upper is None or amount <= variable.upper)
            for variable, amount in zip(self.variables, point, strict=True)
        )

    def cost(self, point: Sequence[int]) -> int:
        return sum(v.cost * amount for v, amount in zip(self.variables, point, strict=True))

    def dual_bound(self, duals: Sequence[int]) -> int | None:
        """Return the cost that, by weak duality, no point goes below. `None` is minus infinity."""
        bound = 0
        for plus, minus, lower, upper, cost in self.variables:
            reduced = cost - duals[plus] + duals[minus]
            if reduced >= 0:
                bound += reduced * lower
            elif upper is None:
                return None
            else:
                bound += reduced * upper
        return bound
