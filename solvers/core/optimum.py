"""An optimal flow at one λ, rid of the cycles that nothing forces.

A cycle is idle if every arc on it can carry less, that is, come nearer to 0, at no extra cost.
Taking it out keeps the value, and keeps the flow in step with every optimal cut and price.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, count
from typing import NamedTuple

from .budget import check_time
from .expansion import Expansion
from .static import Flow, listed


class OptimalFlow(NamedTuple):
    """Bounds and amounts are in the user's terms once they are divided by `unit`.

    `reduced_costs` is empty if there are no costs. With `acyclic`, the flow surely has no cycle.
    """

    node_count: int
    tails: Sequence[int]
    heads: Sequence[int]
    lower: list[int]
    upper: list[int]
    amounts: list[int]
    unit: int
    reduced_costs: Sequence[int]
    acyclic: bool = False


class Steps:
    """Amounts on arcs as a graph. Each arc with an amount is a step, the way that it flows.

    A node's steps are a chain, from `first[node]` through `following[arc]` to -1.
    """

    def __init__(self, optimum: OptimalFlow, amounts: list[int]) -> None:
        starts, self.ends, self.left = optimum.tails, optimum.heads, amounts[:]
        self.has_negative = min(amounts, default=0) < 0
        if self.has_negative:
            starts, self.ends, self.left = [*starts], [*self.ends], [*map(abs, amounts)]
            for arc in (arc for arc, amount in enumerate(amounts) if amount < 0):
                starts[arc], self.ends[arc] = self.ends[arc], starts[arc]
        self.first = first = [-1] * optimum.node_count
        self.following = following = [-1] * len(amounts)
        for arc in compress(count(), amounts):
            start = starts[arc]
            following[arc] = first[start]
            first[start] = arc

    def take_cycles(self) -> Iterator[tuple[list[int], int]]:
        """Take cycles out until none is left, and yield each with its amount. O(m + n·cycles)."""
        ends, left, following, untried = self.ends, self.left, self.following, self.first[:]
        done = -2
        depth = [done if arc < 0 else -1 for arc in untried]  # Where a node is on the walk.
        walk: list[int] = []
        for root, state in enumerate(depth):
            if state == done:
                continue
            node, depth[root] = root, 0
            while True:
                arc = untried[node]
                while arc >= 0 and (depth[ends[arc]] == done or not left[arc]):
                    arc = following[arc]
                if arc < 0:
                    depth[node] = done
                    if not walk:
                        break
                    walk.pop()
                    node = ends[walk[-1]] if walk else root
                    continue
                untried[node] = arc
                walk.append(arc)
                node = ends[arc]
                if (start := depth[node]) < 0:
                    depth[node] = len(walk)
                    continue
                check_time()
                cycle = walk[start:]
                held = [left[arc] for arc in cycle]
                spent = held.index(amount := min(held))
                for arc in cycle:
                    left[arc] -= amount
                yield cycle, amount
                for arc in cycle[spent:-1]:  # Go back to the first step that is used up.
                    depth[ends[arc]] = -1
                del walk[start + spent :]
                node = ends[walk[-1]] if walk else root


def without_idle_cycles(
    expansion: Expansion, flow: Flow, reduced_costs: Sequence[int]
) -> OptimalFlow:
    """At an optimum a cycle that can shrink costs nothing only if each reduced cost on it is 0."""
    optimum = _in_one_unit(expansion, flow, reduced_costs)
    amounts = spare = optimum.amounts
    if forced := _may_force_cycles(optimum):
        if not any(Steps(optimum, amounts).take_cycles()):
            return optimum._replace(acyclic=True)
        spare = [
            x - (low if low > 0 else high if high < 0 else 0)
            for x, low, high in zip(amounts, optimum.lower, optimum.upper, strict=True)
        ]
        for arc in compress(count(), reduced_costs):
            spare[arc] = 0
    for cycle, amount in Steps(optimum, spare).take_cycles():
        for arc in cycle:
            amounts[arc] -= amount if amounts[arc] > 0 else -amount
    return optimum._replace(acyclic=not forced)


def _may_force_cycles(optimum: OptimalFlow) -> bool:
    """Only a cost, or a bound that excludes 0, can force one."""
    lower, upper = optimum.lower, optimum.upper
    return bool(optimum.reduced_costs) or (any(lower) and (max(lower) > 0 or min(upper) < 0))


def _in_one_unit(expansion: Expansion, flow: Flow, reduced_costs: Sequence[int]) -> OptimalFlow:
    static = expansion.static
    lower, upper, unit = expansion.bounds_at(Fraction(flow.at), flow.denominator)
    amounts, times = list(flow.amounts), unit // flow.denominator
    return OptimalFlow(
        static.node_count,
        listed(static.tails),
        listed(static.heads),
        lower,
        upper,
        amounts if times == 1 else [amount * times for amount in amounts],
        unit * expansion.scale,
        reduced_costs,
    )
