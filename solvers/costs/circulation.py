"""The problem that each method for costs solves, and the form of its result.

Supplies are arcs by now, and so is the size of a maximum flow. So flow is conserved at every node.
The reduced cost of an arc is cost + price[tail] - price[head].
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ...model import Affine, End, Rational
from ..core.expansion import Expansion, common_scale
from ..core.residual import UNLIMITED
from ..core.shares import shares_pay
from ..core.static import SINK, SOURCE, StaticNetwork, extended

# A constant and a slope in λ. A plain pair is several times faster to make than an `Affine`.
Line: TypeAlias = tuple[Rational, Rational]
# By how much the prices of some nodes rise.
Rise: TypeAlias = tuple[Line, Sequence[int]]


@dataclass
class Circulation(StaticNetwork):
    """A method may rely on it that there is a least cost at each λ of the range."""

    cost: Sequence[int]
    cost_slope: Sequence[int]
    cost_scale: int = field(kw_only=True)

    @property
    def bounds_vary(self) -> bool:
        return any(self.lower_slope) or any(self.upper_slope)

    @property
    def costs_vary(self) -> bool:
        return any(self.cost_slope)

    def costs(self, w: int, x: int) -> list[int]:
        if (w, x) == (1, 0):
            return list(self.cost)
        return [c * w + s * x for c, s in zip(self.cost, self.cost_slope, strict=True)]


def circulation_of(expansion: Expansion, amount: Affine | None) -> Circulation:
    """`amount` is what must go from the source to the sink, in the static units."""
    network, costs, links = expansion.static, expansion.costs, len(expansion.arcs)
    unit = common_scale(costs, links)
    if unit > 1:
        costs = [[int(x * unit) for x in column] for column in costs]
    columns: list[Any] = [*network.columns, *costs]
    if amount is not None:
        columns = extended(columns, [(SINK, SOURCE, *amount, *amount, 0, 0)])
    if shares_pay(network.scale, links):
        columns = [[x if x is UNLIMITED else int(x) for x in column] for column in columns]
    whole = network.objective, network.lambda_range, network.node_count
    return Circulation(*whole, *columns, cost_scale=unit, scale=network.scale)


class Stretch(NamedTuple):
    """Optimal flows and prices up to `end`, as they differ from those of the stretch before.

    Before the first, each arc carries its lower bound and each price is 0.
    """

    end: End
    flows: Mapping[int, Line]
    rises: Sequence[Rise]


# It covers the range from left to right.
CostMethod: TypeAlias = Callable[[Circulation], Iterable[Stretch]]


def grouped(rises: Iterable[tuple[int, Line]]) -> list[Rise]:
    """Return each rise in price with the nodes that have it."""
    groups: dict[Line, list[int]] = {}
    for node, rise in rises:
        groups.setdefault(rise, []).append(node)
    return [(rise, nodes) for rise, nodes in groups.items() if any(rise)]


def at_one_point(at: Fraction, flows: Iterable[tuple[int, int]], prices: Iterable[int]) -> Stretch:
    """Flows, by arc, and prices are given times the denominator of λ."""
    w = at.denominator
    constant: Callable[[int], Line] = (
        (lambda x: (x, 0)) if w == 1 else (lambda x: (Fraction(x, w), 0))
    )
    changes = {arc: constant(amount) for arc, amount in flows}
    return Stretch(at, changes, grouped(enumerate(map(constant, prices))))
