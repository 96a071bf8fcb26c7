"""Phase one: a feasible flow at one λ, and the interval of λ at which there is one.

An obstacle's excess is affine in λ, so it rules out a half-line. The interval is found by Newton's
method: test an end, and move it to where the obstacle found there gives way.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from ...model import End, Interval
from .budget import check_time
from .obstacles import Obstacle
from .residual import UNLIMITED, Method, route
from .static import (
    SINK,
    SOURCE,
    Flow,
    StaticNetwork,
    difference,
    flow_in,
    net_outflow,
    slack,
    weights,
)


@dataclass
class Region:
    """What is left of the range, and the obstacles that rule out the rest.

    With curved capacities its ends may be irrational.
    """

    low: Any
    high: Any
    # By the sign of the excess's slope: -1 holds the low end, 1 the high end, 0 rules out all.
    _tightest: dict[int, Obstacle] = field(default_factory=dict)

    @property
    def interval(self) -> Interval | None:
        return None if 0 in self._tightest or self.low > self.high else (self.low, self.high)

    @property
    def obstacles(self) -> list[Obstacle]:
        return [self._tightest[side] for side in sorted(self._tightest)]

    def exclude(self, network: StaticNetwork, obstacle: Obstacle) -> None:
        check_time()
        constant, slope = difference(*obstacle.forced_and_allowed(network))
        if slope:
            root, (first, last) = -Fraction(constant) / slope, network.lambda_range
            everywhere = root < first if slope > 0 else root > last
            self.exclude_beyond(None if everywhere else root, obstacle, below=slope < 0)
        elif constant > 0:
            self.exclude_beyond(None, obstacle)

    def exclude_beyond(self, limit: Any, obstacle: Obstacle, *, below: bool = False) -> None:
        """Rule out all above the limit, or all below it. With no limit, rule out everything."""
        if limit is None:
            self._tightest = {0: obstacle}
        elif below and limit > self.low:
            self.low, self._tightest[-1] = limit, obstacle
        elif not below and limit < self.high:
            self.high, self._tightest[1] = limit, obstacle


def where_bounds_meet(network: StaticNetwork) -> Region:
    """Return the part of the range in which no lower bound exceeds its upper bound."""
    region = Region(*network.lambda_range)
    for arc in network.arcs_that_may_cross():
        region.exclude(network, Obstacle(arc))
        if region.interval is None:
            break
    return region


# A feasible flow at a λ, or an obstacle to one.
PhaseOne: TypeAlias = Callable[[End], Flow | Obstacle]


def feasible_region(network: StaticNetwork, phase_one: PhaseOne) -> tuple[Region, list[Flow]]:
    """Return the feasible region and flows that span it, from left to right.

    The flows are at its two ends, or its one point, and also at 0 if both ends are infinite.
    """
    region = where_bounds_meet(network)
    flows: list[Flow] = []
    while region.interval is not None:
        if not flows:
            at = region.low
        elif flows[-1].at == -math.inf and region.high == math.inf:
            at = Fraction(0)
        else:
            at = region.high
        # Once the low end has a flow, only the high end can move, and never past a flow.
        if not flows or flows[-1].at != at:
            found = phase_one(at)
            if isinstance(found, Obstacle):
                region.exclude(network, found)
                continue
            flows.append(found)
        if at == region.high:
            return region, flows
    return region, []


def feasible_flow(network: StaticNetwork, method: Method, at: End) -> Flow | Obstacle:
    """Return a feasible flow at a λ where no bounds cross, or the worst obstacle to one."""
    w, x = weights(at)
    lower, upper = network.bounds(w, x)
    # The lower bound, as in the papers, unless that is negative and the arc can carry less.
    flow = [low if low >= 0 else min(high, 0) for low, high in zip(lower, upper, strict=True)]
    nodes = network.node_count
    outflow = net_outflow(nodes, network.tails, network.heads, flow)
    if not any(outflow[SINK + 1 :]):
        return Flow(at, flow, w or 1)

    # Georgescu and Ciurea's auxiliary network omits the arc between the terminals, and has c for
    # c - l. The arc is unlimited both ways here, since the value may be negative.
    fall, rise = slack(flow, lower, upper)
    tails, heads = [*network.tails, SINK], [*network.heads, SOURCE]
    residual = route(method, tails, heads, [*fall, UNLIMITED], [*rise, UNLIMITED], outflow)
    senders = residual.reach(nodes).keys() - {nodes}
    if not senders:
        return Flow(at, flow_in(residual, lower), w or 1)
    if SOURCE not in senders:
        return Obstacle(nodes=senders)
    return Obstacle(nodes=residual.reach(nodes + 1, backward=True).keys() - {nodes + 1}, out=False)


def unlimited_path(network: StaticNetwork) -> list[int] | None:
    """Return the arcs of a path that improves the value without limit, if there is one."""
    node, start = network.decreasing
    found, path = network.unlimited_reach(start), []
    while found.get(node, -1) >= 0:
        path.append(found[node])
        node = int(network.tails[found[node]])
    return path[::-1] or None
