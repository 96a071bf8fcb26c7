"""The maximum flows of one round, each block at its own μ = p/q with its amounts multiplied by q.

Blocks go to the kernel a few thousand nodes at a time. In one call, every block would pay for the
global relabelling that the hardest one needs.
"""

from itertools import pairwise

import numpy as np

from .integers import LIMIT, Array, holding, largest, magnitude, sums
from .kernel import Edges, Routing

BATCH_NODES = 3000


class Batches:
    """A negative capacity is infinite. `stuck` is as in `Routing`."""

    def __init__(
        self, edges: Edges, constant: Array, slope: Array, block: Array, p: Array, q: Array
    ) -> None:
        count = len(p)
        # Each block's scaled surpluses and capacities are bounded by its size, which is this sum.
        terms = (
            (sums(block, abs(constant), count) + 2, q),
            (sums(block, slope, count) + 1, abs(p) + 1),
        )
        bound = sum(magnitude(first) * largest(second) for first, second in terms)
        batch = np.cumsum(np.bincount(block)) // BATCH_NODES
        if bound > LIMIT:
            size = sum(first.astype(object) * second.astype(object) for first, second in terms)
            bound, batch = largest(size), _within_limit(batch, size)
        p, q, constant, slope = (holding(bound, part) for part in (p, q, constant, slope))
        surplus = constant * q[block] + slope * p[block]
        # An edge with room for more than its block's supply is as good as infinite.
        ample = sums(block, np.maximum(surplus, 0), count) // q + 1

        batch = np.cumsum(np.append(0, batch[1:] != batch[:-1]))
        nodes, node_stops = _grouped(batch, block)
        edge_block = block[edges.tails]
        self._order, self._stops = _grouped(batch, edge_block)
        place = np.empty(len(block), np.int32)
        place[nodes] = np.arange(len(block)) - np.repeat(node_stops[:-1], np.diff(node_stops))
        ample, q = ample[edge_block], q[edge_block]
        room = [
            holding(bound, np.where((side < 0) | (side > ample), ample, side)) * q
            if side.any()
            else side
            for side in edges[2:]
        ]
        columns = [part[self._order] for part in (place[edges.tails], place[edges.heads], *room)]
        surplus = surplus[nodes]
        self._routings = [
            Routing(Edges(*(column[start:stop] for column in columns)), surplus[first:last])
            for (start, stop), (first, last) in zip(
                pairwise(self._stops), pairwise(node_stops), strict=True
            )
        ]
        self.stuck = np.empty(len(block), bool)
        self.stuck[nodes] = np.concatenate([routing.stuck for routing in self._routings])

    def flows(self, wanted: Array) -> tuple[Array, Array]:
        """Return the marked edges, in some order, and the scaled net flow on each."""
        wanted = wanted[self._order]
        flows = [
            routing.flow(np.flatnonzero(wanted[start:stop]))
            for routing, (start, stop) in zip(self._routings, pairwise(self._stops), strict=True)
        ]
        return self._order[wanted], np.concatenate(flows)


def _within_limit(batch: Array, size: Array) -> Array:
    """Divide the batches until each is one block, or has sizes that sum to at most the limit."""
    finer, number, total, current = [], 0, 0, None
    for coarse, amount in zip(batch.tolist(), size.tolist(), strict=True):
        if coarse != current or total + amount > LIMIT:
            number, total, current = number + 1, 0, coarse
        total += amount
        finer.append(number)
    return np.array(finer)


def _grouped(batch: Array, block: Array) -> tuple[Array, list[int]]:
    """Return an order that keeps the members of a batch together, and where each batch starts."""
    labels = batch.astype(np.min_scalar_type(batch[-1]))[block]  # A small type sorts by radix.
    stops = np.cumsum(np.bincount(labels, minlength=batch[-1] + 1))
    return np.argsort(labels, kind="stable"), [0, *stops.tolist()]
