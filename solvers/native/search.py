"""The kernel of the curve search on arrays, with one maximum flow for each λ that is tried.

Where two cuts' lines cross, a flow of that very value is asked for. If there is one, it is optimal
and the crossing is a breakpoint. If not, what stands in its way is the optimal cut there. Each try
starts from the flow at the breakpoint before, so that neighbouring flows differ on few arcs.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from ...model import Affine, End
from ..core.obstacles import Obstacle
from ..core.search import Search
from ..core.solution import Optimum, Segment
from ..core.static import SINK, SOURCE, Flow, listed, weights
from .columns import Marked, NativeNetwork
from .integers import Array, holding, magnitude, sums, weighted
from .kernel import Edges, Routing
from .mixtures import Mixtures


class Point:
    """A flow within the bounds at one λ, which need not be conserved. Amounts are whole."""

    def __init__(self, network: NativeNetwork, at: End, near: "Point | None" = None) -> None:
        self.network, self.at = network, at
        w, x = weights(at)
        self.denominator = w or 1
        self.lower, self.upper = network.bounds(w, x)
        wanted = 0 * self.lower
        if near is not None:
            unit = near.denominator  # It can be too long for 64 bits while the amounts are not.
            whole = holding(magnitude(near.amounts) + unit, near.amounts) // unit
            wanted = holding((1 + magnitude(whole)) * self.denominator, whole) * self.denominator
            wanted = np.where((near.amounts == near.upper) & ~network.infinite, self.upper, wanted)
            wanted = np.where(near.amounts == near.lower, self.lower, wanted)
        capped = np.where(network.infinite, wanted, np.minimum(wanted, self.upper))
        self._set(np.maximum(capped, self.lower))

    def __iter__(self) -> Iterator[int]:
        return iter(listed(self.amounts))

    @property
    def flow(self) -> Flow:
        return Flow(self.at, self, self.denominator)

    def crossed_arc(self) -> int | None:
        """Return the arc whose lower bound most exceeds its upper bound, if any does."""
        excess = np.where(self.network.infinite, 0, self.lower - self.upper)
        return int(excess.argmax()) if excess.max(initial=0) > 0 else None

    def conserve(self) -> Obstacle | None:
        """Make the flow feasible, or return the worst obstacle to that."""
        outflow = self._outflow()
        outflow[SOURCE], outflow[SINK] = outflow[SOURCE] + outflow[SINK], 0
        if not outflow.any():
            return None
        # The terminals count as one node, since the value is free.
        stuck = self._route(outflow, -1, joined=True)
        stuck[SINK] = stuck[SOURCE]
        if stuck[SOURCE]:
            return Obstacle(nodes=Marked(~stuck), out=False)
        return Obstacle(nodes=Marked(stuck)) if stuck.any() else None

    def optimise(self) -> Marked:
        """Make a feasible flow optimal, and return the least optimal cut."""
        # More than any finite cut lets through.
        enough = 1 + sum(map(magnitude, (self.lower, self.upper, self.amounts, self.amounts)))
        surplus = holding(2 * enough, np.zeros(self.network.node_count, np.int64))
        surplus[SOURCE], surplus[SINK] = enough, -enough
        return Marked(self._route(surplus, self._better))

    def attain(self, value: int) -> Marked | None:
        """Find a flow whose value is as good as the optimum, or return the cut that forbids it."""
        outflow = holding(2 * (magnitude(self.amounts) + abs(value)), self._outflow())
        outflow[SOURCE] -= value
        outflow[SINK] += value
        stuck = self._route(-self._better * outflow, self._better)
        return Marked(stuck) if stuck.any() else None

    @property
    def _better(self) -> int:
        return 1 if self.network.objective == "max" else -1

    def _outflow(self) -> Array:
        network, count = self.network, self.network.node_count
        return sums(network.tails, self.amounts, count) - sums(network.heads, self.amounts, count)

    def _route(self, surplus: Array, sign: int, *, joined: bool = False) -> Array:
        """Move surplus along arcs by raising their flow (sign 1) or by lowering it (sign -1)."""
        network, ample = self.network, magnitude(surplus) + 1
        rise = self.upper - self.amounts
        if network.infinite.any():
            rise = rise if rise.dtype == object else holding(ample, rise)
            rise[network.infinite] = ample
        ends = network.tails, network.heads
        if joined:
            ends = tuple(np.where(nodes == SINK, SOURCE, nodes) for nodes in ends)
        room = (rise, self.amounts - self.lower)[::sign]
        routing = Routing(Edges(*ends, *room), surplus)
        self._set(self.amounts + sign * routing.flow())
        return routing.stuck

    def _set(self, amounts: Array) -> None:
        self.amounts = holding(magnitude(amounts), amounts)


class CapacityTest:
    """The first phase. With no lower bounds, the zero flow does unless a capacity is negative."""

    def __init__(self, network: NativeNetwork) -> None:
        self._arcs = np.flatnonzero((network.upper_slope != 0) | (network.upper < 0))
        self._constant, self._slope = network.upper[self._arcs], network.upper_slope[self._arcs]

    def __call__(self, at: End) -> Flow | Obstacle:
        w, x = weights(at)
        capacity = weighted(self._constant, w, self._slope, x)
        least = capacity.argmin()
        return Obstacle(int(self._arcs[least])) if capacity[least] < 0 else Flow(at, (), 1)


class _Step(NamedTuple):
    at: End
    arcs: Array
    amounts: Array


class Ledger:
    """Flows from left to right, each kept as the arcs on which it differs from its start."""

    def __init__(self, first: Point) -> None:
        self.last = self._replayed = first
        self._first, self._position = first, 0
        self._steps: list[_Step] = []

    def record(self, start: Array, point: Point) -> Flow:
        """`point` was made from the last one, and had the amounts `start` then."""
        arcs = np.flatnonzero(start != point.amounts)
        self._steps.append(_Step(point.at, arcs, point.amounts[arcs]))
        self.last = point
        return Flow(point.at, _Recorded(self, len(self._steps)), point.denominator)

    def replay(self, position: int) -> Point:
        point, done = self._replayed, self._position
        if done > position:
            point, done = self._first, 0
        for at, arcs, changed in self._steps[done:position]:
            point = Point(point.network, at, point)
            amounts = point.amounts.astype(np.result_type(point.amounts, changed))
            amounts[arcs] = changed
            point._set(amounts)
        self._replayed, self._position = point, position
        return point


@dataclass
class _Recorded:
    ledger: Ledger
    position: int

    def __iter__(self) -> Iterator[int]:
        return iter(self.ledger.replay(self.position))


def _feasible_point(network: NativeNetwork, at: End) -> Flow | Obstacle:
    point = Point(network, at)
    if (arc := point.crossed_arc()) is not None:
        return Obstacle(arc)
    return point.conserve() or point.flow


class NativeSearch(Search):
    """The flows at the ends have a `Point` for amounts, which is made optimal in place."""

    network: NativeNetwork

    def __init__(self, network: NativeNetwork) -> None:
        super().__init__(network, partial(_feasible_point, network))

    def _segments(self, spanning: list[Flow]) -> Iterator[Segment]:
        self._ledger = Ledger(cast(Point, spanning[0].amounts))
        return super()._segments(spanning)

    def _optimise(self, start: Flow) -> Optimum:
        cut = cast(Point, start.amounts).optimise()
        return Optimum(start, self.network.capacity(cut), cut)

    def _flow_at_breakpoint(self, before: Segment) -> Flow:
        if before.end.denominator:
            return before.end
        # A try that failed, and so left no flow, fell on a breakpoint.
        return self._probe(Fraction(before.end.at), before.line, before.cut).flow

    def _between(self, crossing: Fraction, left: Optimum, right: Optimum) -> Optimum:
        mixtures = Mixtures(self.network, left.cut, right.cut)
        turn = min((at for at in mixtures.turns if left.flow.at < at < right.flow.at), default=None)
        cut = mixtures.best(crossing if turn is None else turn)
        line = self.network.capacity(cut)
        # With no turn, the mixture is optimal at both ends, and so between them.
        return Optimum(left.flow, line, cut) if turn is None else self._probe(turn, line, cut)

    def _probe(self, at: Fraction, line: Affine, cut: Any) -> Optimum:
        point = Point(self.network, at, self._ledger.last)
        start = point.amounts
        better = point.attain(int(line.at(at) * at.denominator))
        if better is None:
            return Optimum(self._ledger.record(start, point), line, cut)
        return Optimum(Flow(at, (), 0), self.network.capacity(better), better)
