"""Exact levels by splitting blocks of nodes.

A block can have one level only at the μ where its nodes' surpluses sum to zero. If they can all be
routed inside the block there, that is its level. If not, the nodes that the stuck surplus reaches
have lower levels than the rest. The arcs between the two parts are then fixed, full upward and
empty downward, and each part is a smaller block.

A node's level comes out as the least μ beyond which it is in every minimum cut's source side, or as
-∞ or ∞ if it keeps its side throughout the interval.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ...model import End
from ..core.residual import UNLIMITED, Method, route, split_by_sign
from ..core.static import weights
from .derived import Derived


class Block(NamedTuple):
    nodes: list[int]
    arcs: list[int]


class Levels:
    """Levels, and the inner flow numerator[i] / denominator[i] that proves them.

    The work starts from the flow start[i] / grid, which arcs outside a settled block keep.
    """

    def __init__(self, derived: Derived, method: Method, start: list[int], grid: int) -> None:
        self.derived, self._method, self._start, self._grid = derived, method, start, grid
        self.level: dict[int, End] = {}
        self.numerator, self.denominator = list(start), [grid] * len(start)
        self._slope = [slope * grid for slope in derived.slope]
        # e(w, 0) less the net outflow, in units of 1/grid.
        self._start_surplus = [constant * grid for constant in derived.constant]
        for tail, head, amount in zip(derived.tails, derived.heads, start, strict=True):
            self._start_surplus[tail] -= amount
            self._start_surplus[head] += amount
        self._surplus = list(self._start_surplus)

    def settle(self, block: Block) -> None:
        """Find the levels of a block's nodes, afresh if it was settled before."""
        for node in block.nodes:
            self._surplus[node] = self._start_surplus[node]
        low, high = self.derived.interval
        always, block = self._split(block, low)
        block, never = self._split(block, high)
        self.level |= dict.fromkeys(always.nodes, -math.inf) | dict.fromkeys(never.nodes, math.inf)
        waiting = components(self.derived, block)
        while waiting:
            block = waiting.pop()
            level = self._balance_point(block.nodes)
            if block.arcs:
                lower, upper = self._split(block, level)
                if lower.nodes:
                    waiting += components(self.derived, lower) + components(self.derived, upper)
                    continue
            self.level |= dict.fromkeys(block.nodes, level)

    def _balance_point(self, nodes: list[int]) -> End:
        # The slope is positive: each of these blocks changes side inside the interval.
        slope = sum(self._slope[node] for node in nodes)
        return Fraction(-sum(self._surplus[node] for node in nodes), slope)

    def _surpluses(self, nodes: list[int], at: End) -> tuple[list[int], int]:
        """Return the nodes' surpluses at μ times a scale that makes them whole, and that scale."""
        w, x = weights(at)
        if w:
            return [self._surplus[node] * w + self._slope[node] * x for node in nodes], w
        return [UNLIMITED if self._slope[node] else self._surplus[node] for node in nodes], 1

    def _split(self, block: Block, at: End) -> tuple[Block, Block]:
        """Route what can be routed at μ. Return the nodes with stuck surplus, and the others."""
        derived, (nodes, arcs) = self.derived, block
        amounts, w = self._surpluses(nodes, at)
        if at == -math.inf:  # What grows without limit is then a demand.
            demands, supplies = split_by_sign(x if x is UNLIMITED else -x for x in amounts)
        else:
            supplies, demands = split_by_sign(amounts)
        local = {node: position for position, node in enumerate(nodes)}
        tails = [local[derived.tails[arc]] for arc in arcs]
        heads = [local[derived.heads[arc]] for arc in arcs]
        room = [(derived.capacity[arc] * self._grid - self._start[arc]) * w for arc in arcs]
        carried = [self._start[arc] * w for arc in arcs]
        residual = route(self._method, tails, heads, room, carried, supplies, demands, len(nodes))
        stuck = residual.reach(len(nodes))

        parts = Block([], []), Block([], [])
        for position, node in enumerate(nodes):
            parts[position not in stuck].nodes.append(node)
        for arc, tail, head, amount in zip(
            arcs, tails, heads, residual.capacity[1::2], strict=False
        ):
            self.numerator[arc], self.denominator[arc] = amount, self._grid * w
            if (tail in stuck) == (head in stuck):
                parts[tail not in stuck].arcs.append(arc)
            else:
                moved = derived.capacity[arc] * self._grid if tail in stuck else 0
                moved -= self._start[arc]
                self._surplus[nodes[tail]] -= moved
                self._surplus[nodes[head]] += moved
        return parts


class Groups:
    """Disjoint sets of nodes."""

    def __init__(self, nodes: Iterable[int]) -> None:
        self._parent = {node: node for node in nodes}

    def find(self, node: int) -> int:
        parent = self._parent
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    def join(self, derived: Derived, arcs: Iterable[int]) -> None:
        for arc in arcs:
            self._parent[self.find(derived.tails[arc])] = self.find(derived.heads[arc])

    def blocks(self, derived: Derived, arcs: Iterable[int]) -> dict[int, Block]:
        """Return each group, under its leader, with those of the arcs that lie inside it."""
        leader = {node: self.find(node) for node in self._parent}
        blocks = {node: Block([], []) for node in leader.values()}
        for node, first in leader.items():
            blocks[first].nodes.append(node)
        for arc in arcs:
            if leader[derived.tails[arc]] == leader[derived.heads[arc]]:
                blocks[leader[derived.tails[arc]]].arcs.append(arc)
        return blocks


def components(derived: Derived, block: Block) -> list[Block]:
    tails, heads = derived.tails, derived.heads
    near: dict[int, list[int]] = {node: [] for node in block.nodes}
    for arc in block.arcs:
        near[tails[arc]].append(heads[arc])
        near[heads[arc]].append(tails[arc])
    blocks: list[Block] = []
    home: dict[int, Block] = {}
    for first in block.nodes:
        if first not in home:
            home[first] = found = Block([first], [])
            blocks.append(found)
            for node in found.nodes:
                for other in near[node]:
                    if other not in home:
                        home[other] = found
                        found.nodes.append(other)
    for arc in block.arcs:
        home[tails[arc]].arcs.append(arc)
    return blocks


def levels_by_splitting(derived: Derived, method: Method, kind: type[Levels] = Levels) -> Levels:
    """Settle the whole network as one block, starting from no flow."""
    levels = kind(derived, method, [0] * len(derived.arcs), 1)
    levels.settle(Block(derived.nodes, list(range(len(derived.arcs)))))
    return levels
