"""An optimal basis at one λ, by the primal network simplex method.

It starts from artificial arcs to a new root, at a cost that no path reaches, and takes the best
edge of a block of arcs. The tree stays strongly feasible, by Cunningham's choice of the last
blocking edge on the cycle, so no basis comes twice.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..core.budget import check_time
from ..core.residual import UNLIMITED, interleave
from ..core.static import net_outflow
from .circulation import Circulation
from .tree import Trees


class Basis(NamedTuple):
    """`opening[arc]` is the edge by which an arc outside the trees can leave its bound.

    It is -1 for an arc in a tree, and for one whose bounds are equal. `out` has neither the latter
    nor loops. Each tree spans a component of the other arcs.
    """

    trees: Trees
    opening: list[int]
    head: list[int]
    out: list[list[int]]


def optimal_basis(
    network: Circulation, lower: Sequence[int], upper: Sequence[int], costs: Sequence[int]
) -> Basis:
    simplex = _Simplex(network, lower, upper, costs)
    for edge in simplex.entering_edges():
        simplex.pivot(edge)
    return simplex.without_artificial_arcs()


class _Simplex:
    def __init__(
        self, network: Circulation, lower: Sequence[int], upper: Sequence[int], costs: Sequence[int]
    ) -> None:
        self._root = count = network.node_count
        self._arc_count = arcs = len(lower)
        spans = [high - low for low, high in zip(lower, upper, strict=True)]
        self._head = interleave(network.heads, network.tails)
        self._room = interleave(spans, [0] * arcs)
        self._cost = interleave(costs, [-cost for cost in costs])
        self._opening = [2 * arc if span else -1 for arc, span in enumerate(spans)]
        self._trees = Trees(self._head, count + 1)
        self._price = [0] * (count + 1)
        dear = 1 + count * max(map(abs, costs), default=0)
        for node, sent in enumerate(net_outflow(count, network.tails, network.heads, lower)):
            # The edge to the root always has room, as a strongly feasible tree needs.
            self._head += self._root, node
            self._room += (sent, UNLIMITED) if sent > 0 else (UNLIMITED, -sent)
            self._price[node] = dear if sent > 0 else 0
            self._trees.graft(2 * (arcs + node))
        self._free = [arc for arc, span in enumerate(spans) if span]
        # Dealing the arcs out gives each block some from all over the network.
        self._block_count = len(self._free) // max(16, math.isqrt(len(self._free))) + 1
        rows = [self._row(2 * arc) for arc in self._free]
        self._blocks = [rows[first :: self._block_count] for first in range(self._block_count)]
        self._position = {arc: position for position, arc in enumerate(self._free)}

    def _row(self, edge: int) -> tuple[int, int, int]:
        return self._cost[edge], self._head[edge ^ 1], self._head[edge]

    def entering_edges(self) -> Iterator[int]:
        price, blocks, quiet = self._price, self._blocks, 0
        while self._free:
            check_time()
            for first, block in enumerate(blocks):
                reduced = [cost + price[tail] - price[head] for cost, tail, head in block]
                if (least := min(reduced)) < 0:
                    quiet = 0
                    yield self._opening[self._free[first + reduced.index(least) * len(blocks)]]
                elif (quiet := quiet + 1) == len(blocks):
                    return

    def pivot(self, edge: int) -> None:
        """Send flow down the tree to the edge's tail, along the edge, and up from its head."""
        trees, room, price, up = self._trees, self._room, self._price, self._trees.up
        tail, head = self._head[edge ^ 1], self._head[edge]
        down, back = trees.ways_up(edge)
        amount, top, way = room[edge], -1, down
        for node in down:
            if room[up[node] ^ 1] < amount:
                amount, top = room[up[node] ^ 1], node
        for node in back:
            if room[up[node]] <= amount:
                amount, top, way = room[up[node]], node, back
        assert amount is not UNLIMITED, "the range has no negative cycle of unlimited arcs"
        if amount:
            for step in trees.cycle(edge, down, back):
                room[step] -= amount
                room[step ^ 1] += amount
        if top < 0:
            self._open(edge ^ 1)
            return
        self._open(up[top] if way is down else up[top] ^ 1)
        self._opening[edge >> 1] = -1
        side, is_below = trees.smaller_side(top, self._root)
        rise = self._cost[edge] + price[tail] - price[head]
        rise = -rise if is_below == (way is down) else rise
        for node in side:
            price[node] += rise
        trees.exchange(edge, down, back, top)

    def _open(self, edge: int) -> None:
        """An artificial arc that leaves the tree never comes back."""
        if edge >> 1 < self._arc_count:
            self._opening[edge >> 1] = edge
            place, block = divmod(self._position[edge >> 1], self._block_count)
            self._blocks[block][place] = self._row(edge)

    def without_artificial_arcs(self) -> Basis:
        """They carry nothing now. Join their subtrees, the smallest first, by dual pivots."""
        trees, head, price = self._trees, self._head, self._price
        out: list[list[int]] = [[] for _ in price]
        for arc in self._free:
            if head[2 * arc] != head[2 * arc + 1]:
                out[head[2 * arc + 1]].append(2 * arc)
                out[head[2 * arc]].append(2 * arc + 1)
        roots = sorted((trees.size[top], top) for top in trees.children[self._root])
        for _, top in roots:
            trees.uproot(top)
        while len(roots) > 1:
            check_time()
            size, top = heapq.heappop(roots)
            if trees.size[top] != size or trees.parent[top] >= 0:
                continue
            inside = set(trees.below(top))
            leaving = (edge for node in inside for edge in out[node] if head[edge] not in inside)
            reduced = [(self._cost[e] + price[head[e ^ 1]] - price[head[e]], e) for e in leaving]
            if reduced:
                fall, edge = min(reduced, key=lambda pair: abs(pair[0]))
                for node in inside:
                    price[node] -= fall
                self._opening[edge >> 1] = -1
                root = trees.graft(edge)
                heapq.heappush(roots, (trees.size[root], root))
        return Basis(trees, self._opening, head[: 2 * self._arc_count], out)
