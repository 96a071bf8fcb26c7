"""The parametric network simplex method, which pivots from breakpoint to breakpoint.

Under one basis, each edge's room and each price is a line in λ. The basis stays optimal until the
room of a tree edge or the reduced cost of an opening edge falls through 0. There it is mended for
the λ just beyond: first by dual pivots, with the costs held as they are at that point, and then by
primal pivots. Each kind takes the lowest edge that qualifies. That is Bland's rule, which cannot
cycle however degenerate the network is.

It can be slow where much changes at one λ. Once the pivots there have taken about as long as the
first basis did, the basis beyond is found as that one was.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, count
from operator import ne, sub

from ...model import End
from ..core.budget import check_time
from ..core.residual import UNLIMITED, interleave
from ..core.static import net_outflow, weights
from .basis import optimal_basis
from .circulation import Circulation, Line, Rise, Stretch, grouped

_ROOM, _COST = 0, 1  # What falls through 0, in the order of mending.
_EDGES_A_STEP = 20  # A step of a cycle takes as long as a look at this many.
_FEW_EDGES = 1000  # A small network is always done by pivots.
PATIENCE = 10  # Looks at each edge, at one λ.


def solve(network: Circulation) -> Iterator[Stretch]:
    return _Sweep(network).stretches()


class _Sweep:
    def __init__(self, network: Circulation) -> None:
        self._network, self._costs_vary = network, network.costs_vary
        self._cost, self._cost_slope = (
            interleave(column, [-x for x in column])
            for column in (network.cost, network.cost_slope)
        )
        # No line of any basis is steeper, so two of their zeros are at least 1/steepest² apart.
        self._steepest = 1 + _size(network.lower_slope, network.upper_slope, network.cost_slope)
        self._bits = 2 * self._steepest.bit_length()
        self._end = w, x = weights(network.lambda_range[1])
        self._end_cost = [c * w + s * x for c, s in zip(self._cost, self._cost_slope, strict=True)]
        self._room, self._room_slope = [0] * len(self._cost), [0] * len(self._cost)
        self._price, self._price_slope = [0] * network.node_count, [0] * network.node_count
        # Since the last stretch: the arcs whose flow changed, the prices that did, and the work.
        self._changed, self._rises, self._work = set[int](), list[Rise](), 0
        self._events: list[int] = []

    def stretches(self) -> Iterator[Stretch]:
        start, end = self._network.lambda_range
        self._take_basis(self._just_after(start))
        while start < end and (event := self._next_event()) and event[0] < end:
            at, kind, edge = event
            if at > start:
                yield self._changes_up_to(start := at)
            check_time()
            if self._work > PATIENCE * (len(self._cost) + _FEW_EDGES):
                self._take_basis(self._just_after(at))
            else:
                (self._dual_pivot if kind == _ROOM else self._primal_pivot)(edge, *weights(at))
        yield self._changes_up_to(end)

    def _just_after(self, start: End) -> Fraction:
        """Return a λ whose optimal bases are optimal at the start: no line has a zero between."""
        network, high = self._network, self._network.lambda_range[1]
        if isinstance(start, Fraction):
            gap = Fraction(1, start.denominator * self._steepest)
            return start + gap if start + gap < high else (start + Fraction(high)) / 2
        finite = [bound for bound in network.upper if bound is not UNLIMITED]
        beyond = -1 - _size(network.lower, finite, network.cost)
        return Fraction(beyond if high == math.inf else min(beyond, math.floor(high) - 1))

    def _take_basis(self, at: Fraction) -> None:
        """Find an optimal basis at λ, and work out its lines."""
        network, point = self._network, weights(at)
        bounds = network.bounds(*point if network.bounds_vary else (1, 0))
        costs = network.costs(*point if self._costs_vary else (1, 0))
        self._trees, self._opening, self._head, self._out = optimal_basis(network, *bounds, costs)
        tops = [node for node in range(network.node_count) if self._trees.parent[node] < 0]
        self._root = {node: top for top in tops for node in self._trees.below(top)}
        rooms = (
            self._rooms(network.lower, network.upper),
            self._rooms(network.lower_slope, network.upper_slope),
        )
        for new, old in zip(rooms, (self._room, self._room_slope), strict=True):
            self._changed.update(compress(count(), map(ne, new[1::2], old[1::2])))
        self._room, self._room_slope = rooms
        price, slope, self._end_price = map(
            self._prices, (self._cost, self._cost_slope, self._end_cost)
        )
        rises = zip(map(sub, price, self._price), map(sub, slope, self._price_slope), strict=True)
        self._rises += grouped(enumerate(rises))
        self._price, self._price_slope = price, slope
        if network.lambda_range[0] < network.lambda_range[1]:
            self._schedule_all()

    def _rooms(self, lower: Sequence[int], upper: Sequence[int]) -> list[int]:
        network, up, parent = self._network, self._trees.up, self._trees.parent
        rows = zip(self._opening, lower, upper, strict=True)
        flow = [high if edge > 0 and edge & 1 else low for edge, low, high in rows]
        sent = net_outflow(network.node_count, network.tails, network.heads, flow)
        for node in reversed(self._root):
            if up[node] >= 0:
                flow[up[node] >> 1] += sent[node] if up[node] & 1 else -sent[node]
                sent[parent[node]] += sent[node]
        rise = [high - amount for high, amount in zip(upper, flow, strict=True)]
        return interleave(rise, [amount - low for amount, low in zip(flow, lower, strict=True)])

    def _prices(self, cost: Sequence[int]) -> list[int]:
        up, parent, price = self._trees.up, self._trees.parent, [0] * self._network.node_count
        for node in self._root:
            if up[node] >= 0:
                price[node] = price[parent[node]] - cost[up[node]]
        return price

    def _reduced_cost(self, edge: int) -> tuple[int, int]:
        tail, head, slope = self._head[edge ^ 1], self._head[edge], self._price_slope
        constant = self._cost[edge] + self._price[tail] - self._price[head]
        return constant, self._cost_slope[edge] + slope[tail] - slope[head]

    def _line(self, kind: int, edge: int) -> tuple[int, int]:
        """Return what must not fall below 0 on this edge, or a constant if nothing."""
        if kind == _COST:
            return self._reduced_cost(edge) if self._opening[edge >> 1] == edge else (0, 0)
        if self._room[edge] is UNLIMITED or self._opening[edge >> 1] >= 0:
            return 0, 0
        return self._room[edge], self._room_slope[edge]

    def _event(self, kind: int, edge: int) -> int | None:
        """Return one integer that sorts exactly as (λ, kind, edge), if the line falls."""
        constant, slope = self._line(kind, edge)
        if slope >= 0:
            return None
        return (((constant << self._bits) // -slope) * 2 + kind) * len(self._head) + edge

    def _schedule(self, kind: int, edges: Sequence[int]) -> None:
        for edge in edges:
            if (event := self._event(kind, edge)) is not None:
                heapq.heappush(self._events, event)

    def _schedule_all(self) -> None:
        self._events.clear()
        in_trees = [edge for edge in self._trees.up if edge >= 0]
        self._schedule(_ROOM, in_trees + [edge ^ 1 for edge in in_trees])
        self._schedule(_COST, [edge for edge in self._opening if edge >= 0 and self._costs_vary])

    def _next_event(self) -> tuple[Fraction, int, int] | None:
        """Events are never withdrawn, so one counts only if its line still gives it."""
        if len(self._events) > 4 * len(self._head):
            self._schedule_all()
        while self._events:
            event = heapq.heappop(self._events)
            rest, edge = divmod(event, len(self._head))
            if self._event(rest & 1, edge) == event:
                constant, slope = self._line(rest & 1, edge)
                return Fraction(constant, -slope), rest & 1, edge
        return None

    def _primal_pivot(self, entering: int, w: int, x: int) -> None:
        """The edge that leaves has the least room just beyond λ = x/w."""
        cycle, room, slope = self._cycle(entering), self._room, self._room_slope
        finite = (edge for edge in cycle if room[edge] is not UNLIMITED)
        _, _, full = min((room[e] * w + slope[e] * x, slope[e], e) for e in finite)
        self._push(cycle, room[full], slope[full])
        if full == entering:
            self._opening[full >> 1] = full ^ 1
        else:
            # The cycle crosses the cut by the full edge, and comes back by the entering one.
            side, has_tail = self._side(full)
            self._exchange(entering, full, side, not has_tail)

    def _dual_pivot(self, full: int, w: int, x: int) -> None:
        """The edge that enters crosses the cut as the full one does, at the least reduced cost."""
        side, has_tail = self._side(full)
        way, opening = int(not has_tail), self._opening
        across = [edge ^ way for edge in self._leaving(side) if opening[edge >> 1] == edge ^ way]
        lines = map(self._reduced_cost, across)
        _, entering = min((c * w + s * x, edge) for (c, s), edge in zip(lines, across, strict=True))
        self._push(self._cycle(entering), -self._room[full], -self._room_slope[full])
        self._exchange(entering, full, side, has_tail)

    def _cycle(self, edge: int) -> list[int]:
        down, back = self._trees.ways_up(edge)
        self._work += _EDGES_A_STEP * (1 + len(down) + len(back))
        return self._trees.cycle(edge, down, back)

    def _push(self, cycle: list[int], amount: int, slope: int) -> None:
        if amount or slope:
            for edge in cycle:
                self._room[edge] -= amount
                self._room[edge ^ 1] += amount
                self._room_slope[edge] -= slope
                self._room_slope[edge ^ 1] += slope
            self._changed.update(edge >> 1 for edge in cycle)
            self._schedule(_ROOM, [e ^ way for e in cycle[1:] for way in (0, 1)])

    def _side(self, edge: int) -> tuple[list[int], bool]:
        """Return the smaller side of a tree edge's cut, and whether it holds the edge's tail."""
        top = self._lower_end(edge)
        side, is_below = self._trees.smaller_side(top, self._root[top])
        return side, is_below == (top == self._head[edge ^ 1])

    def _lower_end(self, edge: int) -> int:
        tail = self._head[edge ^ 1]
        return tail if self._trees.up[tail] == edge else self._head[edge]

    def _leaving(self, side: list[int]) -> list[int]:
        inside, head, out = set(side), self._head, self._out
        self._work += sum(len(out[node]) for node in side)
        return [edge for node in side for edge in out[node] if head[edge] not in inside]

    def _exchange(self, entering: int, full: int, side: list[int], has_tail: bool) -> None:
        """`has_tail` says whether the side holds the tail of the entering edge."""
        constant, slope = (-x if has_tail else x for x in self._reduced_cost(entering))
        price, price_slope, end_price = self._price, self._price_slope, self._end_price
        at_the_end = constant * self._end[0] + slope * self._end[1]
        for node in side:
            price[node] += constant
            price_slope[node] += slope
            end_price[node] += at_the_end
        if constant or slope:
            self._rises.append(((constant, slope), side))
        self._trees.exchange(entering, *self._trees.ways_up(entering), self._lower_end(full))
        opening = self._opening
        opening[entering >> 1], opening[full >> 1] = -1, full ^ 1
        self._schedule(_ROOM, [entering, entering ^ 1])
        if self._costs_vary:
            self._schedule(_COST, self._falling_soon(self._leaving(side)))

    def _falling_soon(self, edges: list[int]) -> list[int]:
        """Return the opening edges of these arcs whose reduced cost is negative at the range's end.

        Most of the time goes here, and few edges pass.
        """
        opening, head, cost, price = self._opening, self._head, self._end_cost, self._end_price
        return [
            edge
            for either in edges
            if (edge := opening[either >> 1]) >= 0
            and cost[edge] + price[head[edge ^ 1]] < price[head[edge]]
        ]

    def _changes_up_to(self, end: End) -> Stretch:
        lower, lower_slope = self._network.lower, self._network.lower_slope
        flows: dict[int, Line] = {
            arc: (
                lower[arc] + self._room[2 * arc + 1],
                lower_slope[arc] + self._room_slope[2 * arc + 1],
            )
            for arc in self._changed
        }
        rises = self._rises
        if len(rises) > 2:  # Each node is named once.
            net: dict[int, Line] = defaultdict(lambda: (0, 0))
            for (constant, slope), nodes in rises:
                for node in nodes:
                    net[node] = net[node][0] + constant, net[node][1] + slope
            rises = grouped(net.items())
        self._changed, self._rises, self._work = set(), [], 0
        return Stretch(end, flows, rises)


def _size(*columns: Sequence[int]) -> int:
    return sum(sum(map(abs, column)) for column in columns)
