"""The kernel of the splitting in Python: one block at a time, in lists."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ...model import End
from ..core.push_relabel import saturate
from ..core.residual import UNLIMITED, Method, route
from ..core.static import connected, net_outflow, weights
from .derived import Derived
from .splitting import Balance, Splitting


class Block(NamedTuple):
    nodes: list[int]
    arcs: list[int]


# The nodes with stuck surplus, and the others.
_Halves: TypeAlias = tuple[Block, Block]


class Levels(Splitting[Block, Block, _Halves]):
    """Levels, and the inner flow numerator[i] / denominator[i] that proves them.

    The work starts from the flow start[i] / grid, which arcs outside a settled block keep.

    With `least_cuts`, a node's level is the least μ beyond which it is in every minimum cut's
    source side. Without, which is faster, a node that could be on either side goes with its block.
    That is for affine capacities, starting from no flow.
    """

    ALWAYS, NEVER, OPEN = -math.inf, math.inf, None

    def __init__(
        self, derived: Derived, method: Method, start: list[int], grid: int, *, least_cuts: bool
    ) -> None:
        self.derived, self._method, self._start, self._grid = derived, method, start, grid
        self._least_cuts = least_cuts
        self.level: dict[int, End] = {}
        self.numerator, self.denominator = list(start), [grid] * len(start)
        self._slope = [slope * grid for slope in derived.slope]
        sent = net_outflow(len(derived.slope), derived.tails, derived.heads, start)
        # e(w, 0) less the net outflow, in units of 1/grid.
        self._start_surplus = [e * grid - x for e, x in zip(derived.constant, sent, strict=True)]
        self._surplus = list(self._start_surplus)

    @classmethod
    def from_no_flow(cls, derived: Derived, *, least_cuts: bool = False) -> "Levels":
        levels = cls(derived, saturate, [0] * len(derived.arcs), 1, least_cuts=least_cuts)
        levels.settle(Block(derived.nodes, list(range(len(derived.arcs)))))
        return levels

    def settle(self, whole: Block) -> None:
        """What was settled before is settled afresh."""
        for node in whole.nodes:
            self._surplus[node] = self._start_surplus[node]
        if self._least_cuts:  # Leave only the nodes that must change side inside the interval.
            low, high = self.derived.interval
            always, rest = self._halves(whole, low)
            whole, never = self._halves(rest, high)
            self._divide((always, never), self.ALWAYS, self.NEVER)
        super().settle(whole)

    def _without_leaves(self, part: Block, followers: list[tuple[Any, Any]]) -> Block:
        if self._least_cuts:
            return part
        tails, heads, surplus = self.derived.tails, self.derived.heads, self._surplus
        degree = Counter(map(tails.__getitem__, part.arcs))
        degree.update(map(heads.__getitem__, part.arcs))
        leaves = {node for node, arcs in degree.items() if arcs == 1 and not self._slope[node]}
        kept, merged = [], set()
        for arc in part.arcs:
            tail, head = tails[arc], heads[arc]
            if (tail in leaves) != (head in leaves):
                leaf, stem, sign = (tail, head, 1) if tail in leaves else (head, tail, -1)
                if 0 <= (flow := sign * surplus[leaf]) <= self.derived.capacity[arc]:
                    self.numerator[arc], self.denominator[arc] = flow, 1
                    surplus[stem] += surplus[leaf]
                    followers.append((leaf, stem))
                    merged.add(leaf)
                    continue
            kept.append(arc)
        return Block([node for node in part.nodes if node not in merged], kept)

    def _blocks(self, part: Block) -> list[Block]:
        return components(self.derived, part, part.arcs)

    def _balance(self, block: Block) -> Balance:
        low, high = self.derived.interval
        if not (slope := sum(self._slope[node] for node in block.nodes)):
            return Balance(Fraction(0), self.OPEN, early=True, late=True)
        zero = Fraction(-sum(self._surplus[node] for node in block.nodes), slope)
        early, late = zero < low, zero >= high
        return Balance(low if early else high if late else zero, zero, early, late)

    def _route(self, block: Block, balance: Balance) -> tuple[_Halves, bool]:
        if not (block.arcs or balance.early or balance.late):  # One node, at its own level.
            return (Block([], []), block), True
        halves = self._halves(block, balance.at)
        return halves, not halves[0].nodes

    def _divide(self, routed: _Halves, stuck: Any, others: Any) -> list[Block]:
        still_open = []
        for half, level in zip(routed, (stuck, others), strict=True):
            if level is not self.OPEN:
                self.level |= dict.fromkeys(half.nodes, level)
            elif half.nodes:
                still_open.append(half)
        return still_open

    def _surpluses(self, nodes: list[int], at: End) -> tuple[list[int], int]:
        """Return the nodes' surpluses at μ times a scale that makes them whole, and that scale."""
        w, x = weights(at)
        if w:
            return [self._surplus[node] * w + self._slope[node] * x for node in nodes], w
        return [UNLIMITED if self._slope[node] else self._surplus[node] for node in nodes], 1

    def _halves(self, block: Block, at: End) -> _Halves:
        """Route what can be routed at μ, and fix the arcs between the two halves."""
        derived, (nodes, arcs) = self.derived, block
        amounts, w = self._surpluses(nodes, at)
        if at == -math.inf:  # What grows without limit is then a demand that cannot be met.
            ample = 1 + sum(abs(x) for x in amounts if x is not UNLIMITED)
            amounts = [-ample if x is UNLIMITED else x for x in amounts]
        local = {node: position for position, node in enumerate(nodes)}
        tails = [local[derived.tails[arc]] for arc in arcs]
        heads = [local[derived.heads[arc]] for arc in arcs]
        room = [(derived.capacity[arc] * self._grid - self._start[arc]) * w for arc in arcs]
        carried = [self._start[arc] * w for arc in arcs]
        residual = route(self._method, tails, heads, room, carried, amounts)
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


def components(derived: Derived, part: Block, links: Iterable[int]) -> list[Block]:
    """Return the sets of nodes that the links join, each with the part's arcs that lie inside."""
    tails, heads = derived.tails, derived.heads
    ends = ((tails[arc], heads[arc]) for arc in links)
    blocks = [Block(nodes, []) for nodes in connected(part.nodes, ends)]
    home = {node: block for block in blocks for node in block.nodes}
    for arc in part.arcs:
        if (found := home[tails[arc]]) is home[heads[arc]]:
            found.arcs.append(arc)
    return blocks
