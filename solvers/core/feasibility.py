"""Phase one: a feasible flow at one λ, and the interval of λ at which there is one.

An obstacle is an arc or a set of nodes that is forced to pass more flow than it is allowed to. Its
excess is affine in λ, so it rules out a half-line. The interval is found by Newton's method: test
an end, and move it to where the obstacle found there gives way.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from ...model import Affine, End, Interval, text
from .budget import check_time
from .expansion import Expansion
from .residual import UNLIMITED, Method, route, split_by_sign
from .static import (
    SINK,
    SOURCE,
    Flow,
    StaticNetwork,
    difference,
    flow_in,
    net_outflow,
    slack,
    weighed,
    weights,
)

MOST_NAMES = 8  # Of nodes, in one reason.


@dataclass(frozen=True)
class Obstacle:
    """Either one arc, or inner nodes that must send (`out`) or take more than they can."""

    arc: int | None = None
    nodes: Iterable[int] = ()
    out: bool = True

    def forced_and_allowed(self, network: StaticNetwork) -> tuple[Affine, Affine]:
        if self.arc is None:
            return network.forced_and_allowed(self.nodes, out=self.out)
        return network.arc_bounds(self.arc)

    def reason(self, expansion: Expansion) -> str:
        forced, allowed = map(expansion.unscaled, self.forced_and_allowed(expansion.static))
        excess = difference(forced, allowed)
        when = f"No flow exists{where_positive(excess)}"
        if self.arc is not None:
            arc = expansion.arc_words(self.arc)
            return f"{when}: {arc} must carry at least {forced} but can carry at most {allowed}."
        who = nodes_text(expansion, self.nodes)
        if full := expansion.full_nodes(self.nodes, out=self.out):
            when += (
                f", given the capacity of {nodes_text(expansion, full).removesuffix(' together')}"
            )
        if expansion.objective == "min-cost":
            return f"{when}: {who} {self._imbalance(expansion, forced, allowed)}."
        must, can = ("send out", "take in") if self.out else ("take in", "send out")
        return f"{when}: {who} must {must} at least {forced} but can {can} at most {allowed}."

    def _imbalance(self, expansion: Expansion, forced: Affine, allowed: Affine) -> str:
        """A demand is a negative bound on an arc from outside. It is told on the other side."""
        network, inside = expansion.static, set(self.nodes)
        ends = enumerate(zip(network.tails, network.heads, strict=True))
        arcs = (arc for arc, (tail, head) in ends if tail == SOURCE and head in inside)
        # Each is weighed where the obstacle starts to hold.
        excess, (low, high) = difference(forced, allowed), network.lambda_range
        at = -Fraction(excess.constant) / excess.slope if excess.slope else Fraction(0)
        w, x = weights(min(max(at, low), high))
        for bound in (network.arc_bounds(arc)[self.out] for arc in arcs):
            if (weighed(bound, w, x), bound.slope * (excess.slope or 1)) < (0, 0):
                demand = expansion.unscaled(bound)
                forced, allowed = difference(forced, demand), difference(allowed, demand)
        if self.out:
            return f"must get {forced} but can get at most {allowed}, which is {excess} too little"
        return (
            f"must get rid of {forced} but can get rid of at most {allowed}, "
            f"which leaves {excess} over"
        )


def where_positive(excess: Affine) -> str:
    constant, slope = excess
    return (
        f" for λ {'>' if slope > 0 else '<'} {text(-Fraction(constant) / slope)}" if slope else ""
    )


def nodes_text(expansion: Expansion, nodes: Iterable[int]) -> str:
    """An entrance is named only where its node is not."""
    inside = set(nodes)
    shown = sorted(inside - {entrance for entrance, node in expansion.passages if node in inside})
    names = [expansion.node_words(node) for node in shown[:MOST_NAMES]]
    if len(shown) > MOST_NAMES:
        names.append(f"and {len(shown) - MOST_NAMES:,} more")
    return f"node {names[0]}" if len(names) == 1 else f"the nodes {', '.join(names)} together"


def route_text(expansion: Expansion, arcs: Sequence[int]) -> str:
    network = expansion.static
    nodes = [network.tails[arcs[0]], *(network.heads[arc] for arc in arcs)]
    names = [expansion.node_words(node) for node in expansion.own_nodes(nodes)]
    if len(names) > MOST_NAMES:
        names[MOST_NAMES - 1 : -1] = ["…"]
    return " → ".join(names)


@dataclass
class Region:
    """What is left of the range, and the obstacles that rule out the rest."""

    low: End
    high: End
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
        if not slope:
            if constant > 0:
                self._tightest = {0: obstacle}
            return
        root = -Fraction(constant) / slope
        first, last = network.lambda_range
        if root < first if slope > 0 else root > last:
            self._tightest = {0: obstacle}
        elif slope > 0 and root < self.high:
            self.high, self._tightest[1] = root, obstacle
        elif slope < 0 and root > self.low:
            self.low, self._tightest[-1] = root, obstacle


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
    residual = route(
        method,
        [*network.tails, SINK],
        [*network.heads, SOURCE],
        [*fall, UNLIMITED],
        [*rise, UNLIMITED],
        *split_by_sign(outflow),
        nodes,
    )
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
