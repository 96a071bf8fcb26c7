"""One integer maximum flow: in OR-Tools if its numbers fit 64 bits, and in Python if not."""

from typing import NamedTuple

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from ..core.budget import check_time
from ..core.push_relabel import saturate
from ..core.residual import route
from .integers import LIMIT, Array, magnitude

MOST_ARCS = 2**30 - 2  # OR-Tools numbers the nodes, the arcs and their reverses in 32 bits.


class Edges(NamedTuple):
    """Each edge can carry `forward` from its tail to its head, or `backward` the other way."""

    tails: Array
    heads: Array
    forward: Array
    backward: Array


class Routing:
    """As much of each node's surplus as can be sent to the nodes whose surplus is negative.

    `stuck` marks the nodes that the rest of the surplus can still reach: the least minimum cut.
    """

    def __init__(self, edges: Edges, surplus: Array) -> None:
        check_time()
        self.stuck = np.zeros(len(surplus) + 2, bool)
        self._flow: Array = None
        supply = max(magnitude(surplus), 1)
        # No flow needs more than the supply on an edge, and no minimum cut crosses one with more.
        room = [
            np.minimum(side, supply + 1) if side.dtype == object else side for side in edges[2:]
        ]
        size = 2 * len(edges.tails) + len(surplus)
        fits = supply <= LIMIT and all(side.max(initial=0) <= 2 * LIMIT for side in room)
        run = self._in_or_tools if fits and size <= MOST_ARCS else self._in_python
        run(Edges(edges.tails, edges.heads, *room), surplus)
        self.stuck = self.stuck[:-2]

    def flow(self, chosen: Array | slice = slice(None)) -> Array:
        """Return the net flow from tail to head on these edges."""
        if self._flow is not None:
            return self._flow[chosen]
        net = np.zeros(len(self._arcs[0][chosen]), np.int64)
        for sign, arcs in zip((1, -1), self._arcs, strict=True):
            present = np.flatnonzero((arcs := arcs[chosen]) >= 0)
            if len(present):
                net[present] += sign * self._solver.flows(arcs[present])
        return net

    def _in_or_tools(self, edges: Edges, surplus: Array) -> None:
        """Its excesses are at most the supply, and it may add up an edge's two capacities."""
        self._solver = solver = SimpleMaxFlow()
        source, sink = len(surplus), len(surplus) + 1

        def add(tails: Array, heads: Array, capacities: Array) -> Array:
            ends = (np.asarray(nodes, np.int32) for nodes in (tails, heads))
            return solver.add_arcs_with_capacity(*ends, capacities.astype(np.int64, copy=False))

        self._arcs = []
        tails, heads = edges.tails.astype(np.int32), edges.heads.astype(np.int32)
        for start, end, room in ((tails, heads, edges.forward), (heads, tails, edges.backward)):
            if room.all():
                self._arcs.append(add(start, end, room) if len(room) else room)
                continue
            self._arcs.append(np.full(len(room), -1, np.int32))
            if len(present := np.flatnonzero(room)):
                self._arcs[-1][present] = add(start[present], end[present], room[present])
        if len(giving := np.flatnonzero(surplus > 0)):
            add(source, giving, surplus[giving])
        if len(taking := np.flatnonzero(surplus < 0)):
            add(taking, sink, -surplus[taking])
        solver.add_arc_with_capacity(source, sink, 0)  # So that both are nodes.
        if (status := solver.solve(source, sink)) != SimpleMaxFlow.OPTIMAL:
            raise RuntimeError(f"OR-Tools reports {status}")
        reached = solver.get_source_side_min_cut()
        self.stuck[np.fromiter(reached, np.int32, len(reached))] = True

    def _in_python(self, edges: Edges, surplus: Array) -> None:
        tails, heads, forward, backward = (column.tolist() for column in edges)
        left = route(saturate, tails, heads, forward, backward, surplus.tolist())
        self.stuck[list(left.reach(len(surplus)))] = True
        moved = [room - rest for room, rest in zip(forward, left.capacity[::2], strict=False)]
        self._flow = np.array(moved, object)
