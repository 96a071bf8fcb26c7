"""Parametric minimum flow over time, by partitioning on the reduced expanded network.

From Grigoraş, "Minimum Flows in Parametric Dynamic Networks - the Static Approach": expand the
network in time, add a super-source and a super-sink, drop what can carry no useful flow, and run
the partitioning algorithm. It takes O(KT³n²m) for K subintervals and the horizon T.

The paper keeps what lies on a path from source to sink. That would drop an arc whose lower bound
cannot be met, and a path from sink to source that lowers the value. We keep what lies on a path
between anchors: the terminals, and the ends of arcs that cannot always carry 0. Any flow splits
into paths and cycles, and those that touch no anchor can be removed, so nothing is lost.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import compress

from . import partitioning
from .core.budget import check_time, converted
from .core.expansion import Expansion
from .core.obstacles import Obstacle
from .core.residual import UNLIMITED, Residual
from .core.solution import Segment, Solution
from .core.static import SINK, SOURCE, Flow, StaticNetwork, extended, weights


def solve(expansion: Expansion) -> Solution:
    plain = expansion.static
    reduced = Reduced(super_expand(expand(expansion), plain), plain)
    return converted(lambda: partitioning.solve(reduced.network), reduced.lift)


def expand(expansion: Expansion) -> StaticNetwork:
    """Give each terminal a node for each time, where the plain expansion has one for all.

    The source's copies follow the plain nodes, and the sink's follow those.
    """
    plain, times = expansion.static, 1 + (expansion.horizon or 0)

    def at_times(nodes: Iterable[int], moments: Iterable[int]) -> list[int]:
        return [
            node if node > SINK else plain.node_count + node * times + time
            for node, time in zip(nodes, moments, strict=True)
        ]

    tails = at_times(plain.tails, expansion.departures)
    heads = at_times(plain.heads, expansion.arrivals)
    return replace(plain, node_count=plain.node_count + 2 * times, tails=tails, heads=heads)


def super_expand(network: StaticNetwork, plain: StaticNetwork) -> StaticNetwork:
    """Join the super-source to the source's copies, and the sink's copies to the super-sink.

    The paper's arcs go one way. We also allow a net inflow at a copy of the source, or a net
    outflow at one of the sink, so a copy at which that can happen also gets the opposite arc.
    """
    times = (network.node_count - plain.node_count) // 2
    copies = {plain.node_count + i: i // times for i in range(2 * times)}
    backward, two_way = _either_negative(network, lower_sign=1), set[int]()
    for ends, terminal in (network.heads, SOURCE), (network.tails, SINK):
        two_way.update(compress(ends, backward), (v for v in ends if copies.get(v) == terminal))
    added = []
    for copy, terminal in copies.items():
        usual = (SOURCE, copy) if terminal == SOURCE else (copy, SINK)
        added += [usual, usual[::-1]] if copy in two_way else [usual]
    columns = extended(network.columns, [(*ends, 0, 0, UNLIMITED, 0) for ends in added])
    return StaticNetwork(network.objective, network.lambda_range, network.node_count, *columns)


class Reduced:
    """The paper's reduced network, which has what lies on a path between anchors.

    The paper asks that the transit times along a shortest path through an arc sum to at most T.
    Every path of the expansion meets that, so it is enough to ask for a path.

    `network` has these `arcs` and `nodes` of the super-expanded network.
    """

    def __init__(self, whole: StaticNetwork, plain: StaticNetwork) -> None:
        reached, returning = _from_and_to_anchors(whole)
        self.nodes = [v for v in range(whole.node_count) if v in reached and v in returning]
        number = {node: position for position, node in enumerate(self.nodes)}
        ends = enumerate(zip(whole.tails, whole.heads, strict=True))
        self.arcs = [arc for arc, (tail, head) in ends if tail in number and head in number]
        columns = [[column[arc] for arc in self.arcs] for column in whole.columns]
        columns[:2] = ([number[node] for node in nodes] for nodes in columns[:2])
        self.network = StaticNetwork(whole.objective, whole.lambda_range, len(number), *columns)

        self._plain = plain
        position = {arc: kept for kept, arc in enumerate(self.arcs)}
        self._positions = [position.get(arc, -1) for arc in range(len(plain.tails))]
        # No flow from an anchor can reach the first, and none can return from the second.
        dropped = set(range(plain.node_count)).difference(number)
        self._upstream, self._downstream = (
            dropped.difference(reached),
            dropped.intersection(reached),
        )

    def lift(self, found: Solution) -> Solution:
        """Return to the plain expansion, whose arcs are (arc, time) pairs.

        A dropped arc carries 0. A dropped node joins the side of a cut on which its arcs add
        nothing. A terminal's copy joins its terminal, which can only make a cut or an obstacle
        stronger.
        """
        minimum = self._plain.objective == "min"
        flows = {flow.at: self._flow(flow) for flow in found.flows}
        segments = [
            Segment(flows[start.at], flows[end.at], line, [SOURCE, *self._inner(cut, out=minimum)])
            for start, end, line, cut in found.segments
        ]
        arcs = (self.arcs[arc] for arc in found.path)
        path = [arc for arc in arcs if arc < len(self._plain.tails)]
        obstacles = [self._obstacle(obstacle) for obstacle in found.obstacles]
        return Solution(found.feasible, obstacles, list(flows.values()), segments, path)

    def _flow(self, flow: Flow) -> Flow:
        check_time()
        amounts = [*flow.amounts, 0]  # The last is for the dropped arcs.
        return flow._replace(amounts=[amounts[position] for position in self._positions])

    def _obstacle(self, obstacle: Obstacle) -> Obstacle:
        if obstacle.arc is not None:
            return Obstacle(self.arcs[obstacle.arc])
        return replace(obstacle, nodes=self._inner(obstacle.nodes, out=obstacle.out))

    def _inner(self, nodes: Iterable[int], *, out: bool) -> set[int]:
        """Lift a set that limits what can enter it (`out`), or what can leave it."""
        inside = {
            v for v in map(self.nodes.__getitem__, nodes) if SINK < v < self._plain.node_count
        }
        return inside | (self._upstream if out else self._downstream)


def _from_and_to_anchors(network: StaticNetwork) -> tuple[Collection[int], Collection[int]]:
    """Return the nodes that flow from an anchor can reach, and those from which it can return."""
    forced = _either_negative(network, lower_sign=-1)
    anchors = {SOURCE, SINK, *compress(network.tails, forced), *compress(network.heads, forced)}
    hub = network.node_count
    directions = Residual(
        hub + 1,
        [*network.tails, *[hub] * len(anchors)],
        [*network.heads, *anchors],
        [1] * (len(forced) + len(anchors)),
        _either_negative(network, lower_sign=1) + [True] * len(anchors),
    )
    return directions.reach(hub), directions.reach(hub, backward=True)


def _either_negative(network: StaticNetwork, lower_sign: int) -> list[bool]:
    """Say by arc whether, at some λ, the upper bound or the signed lower bound is below 0.

    With the sign 1 the arc may then run backward, and with -1 it may be unable to carry 0.
    """
    check_time()
    ends = [weights(end) for end in network.lambda_range]

    def negative(constant: int, slope: int) -> bool:
        if not slope:
            return constant < 0
        w, x = ends[slope < 0]
        return constant * w + slope * x < 0

    rows = zip(network.lower, network.lower_slope, network.upper, network.upper_slope, strict=True)
    return [negative(lower_sign * a, lower_sign * b) or negative(c, d) for a, b, c, d in rows]
