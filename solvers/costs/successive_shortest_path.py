"""Successive shortest paths with potentials and capacity scaling, after Edmonds and Karp.

In the phase Δ only edges with room for Δ count. Those with a negative reduced cost are filled, and
then flow goes from an excess of Δ to a deficit of Δ along a shortest path, which Dijkstra's method
finds on reduced costs. A phase has O(m) paths, and there is one phase for each bit of the bounds.

Invariant: no edge that counts has a negative reduced cost.

The curve comes from the shared search. With λ in the bounds the prices give a line below it, and
flows interpolate. With λ in the costs a flow gives a line above it, and prices interpolate.
"""

import heapq
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import mul

from ...model import Affine
from ..core.budget import check_time
from ..core.residual import UNLIMITED, Residual, interleave
from ..core.search import Search
from ..core.solution import Optimum
from ..core.static import Flow, net_outflow, proportions, weights
from .circulation import Circulation, Line, Stretch, at_one_point, grouped
from .cycles import prices_or_cycle


def solve(network: Circulation) -> Iterator[Stretch]:
    low, high = network.lambda_range
    if low == high:
        point = weights(low)
        flow, prices = least_cost(network, *network.bounds(*point), network.costs(*point))
        yield at_one_point(Fraction(low), enumerate(flow), prices)
        return
    flows: list[Line] = list(zip(network.lower, network.lower_slope, strict=True))
    before: list[Line] = [(0, 0)] * network.node_count
    search = _Search(network, lambda at: Flow(at, (), weights(at)[0] or 1))  # All is feasible.
    for start, end, _, steady in search.solve().segments:
        moving, constant = _interpolated(start, end), [(x, 0) for x in steady]
        new_flows, prices_now = (constant, moving) if network.costs_vary else (moving, constant)
        changes = {arc: line for arc, line in enumerate(new_flows) if line != flows[arc]}
        rises = ((c - d, s - t) for (c, s), (d, t) in zip(prices_now, before, strict=True))
        yield Stretch(end.at, changes, grouped(enumerate(rises)))
        flows, before = list(new_flows), list(prices_now)


def least_cost(
    network: Circulation, lower: Sequence[int], upper: Sequence[int], costs: Sequence[int]
) -> tuple[list[int], list[int]]:
    """Return an optimal flow and its prices, which are known to exist."""
    price = prices_or_cycle(network, costs)
    assert isinstance(price, list)
    spans = [high - low for low, high in zip(lower, upper, strict=True)]
    residual = network.residual(spans, [0] * len(spans))
    room, head, cost = residual.capacity, residual.head, interleave(costs, [-c for c in costs])
    excess = [-x for x in net_outflow(network.node_count, network.tails, network.heads, lower)]
    largest = max((x for x in (*spans, *excess) if x is not UNLIMITED), default=0)

    def send(path: list[int], amount: int) -> None:
        residual.push(path, amount)
        excess[head[path[0] ^ 1]] -= amount
        excess[head[path[-1]]] += amount

    for delta in (1 << bit for bit in reversed(range(largest.bit_length()))):
        for edge, amount in enumerate(room):
            if amount >= delta and cost[edge] + price[head[edge ^ 1]] < price[head[edge]]:
                send([edge], amount)
        for node in range(network.node_count):
            while excess[node] >= delta and (
                path := _shortest_path(residual, cost, price, excess, node, delta)
            ):
                send(path, min(excess[node], -excess[head[path[-1]]], *(room[e] for e in path)))
    return [low + more for low, more in zip(lower, room[1::2], strict=True)], price


def _shortest_path(
    residual: Residual, cost: list[int], price: list[int], excess: list[int], start: int, delta: int
) -> list[int]:
    """Return a path to the nearest deficit, and change the prices so that it costs nothing."""
    check_time()
    room, head = residual.capacity, residual.head
    distance, found, waiting = {start: 0}, {start: -1}, [(0, start)]
    settled: list[int] = []
    while waiting:
        far, node = heapq.heappop(waiting)
        if far > distance[node]:
            continue
        if excess[node] <= -delta:
            for nearer in settled:
                price[nearer] += distance[nearer] - far
            return residual.path_to(node, found)
        settled.append(node)
        base = far + price[node]
        for edge in residual.out[node]:
            if room[edge] >= delta:
                length = base + cost[edge] - price[other := head[edge]]
                if other not in distance or length < distance[other]:
                    distance[other], found[other] = length, edge
                    heapq.heappush(waiting, (length, other))
    return []


class _Search(Search):
    """What interpolates stands as the search's flow, and what gives the line as its cut."""

    network: Circulation

    def _optimise(self, start: Flow) -> Optimum:
        network, point = self.network, weights(start.at)
        if network.costs_vary:
            flow, price = least_cost(network, network.lower, network.upper, network.costs(*point))
            line = (sum(map(mul, flow, column)) for column in (network.cost, network.cost_slope))
            return Optimum(start._replace(amounts=price), Affine(*line), flow)
        flow, price = least_cost(network, *network.bounds(*point), network.cost)
        constant, slope = Affine(0)
        for arc, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
            if reduced := network.cost[arc] + price[tail] - price[head]:
                bound = network.arc_bounds(arc)[reduced < 0]
                constant, slope = constant + reduced * bound[0], slope + reduced * bound[1]
        return Optimum(start._replace(amounts=flow), Affine(constant, slope), price)


def _interpolated(start: Flow, end: Flow) -> list[Line]:
    pairs = list(zip(start.amounts, end.amounts, strict=True))
    # A line's constant is its value at the point (1, 0), and its slope that at (0, 1).
    (a, b, below), (c, d, run) = proportions(start, end, 1, 0), proportions(start, end, 0, 1)
    lines = {
        (first, last): (Fraction(a * first + b * last, below), Fraction(c * first + d * last, run))
        for first, last in set(pairs)
    }
    return [lines[pair] for pair in pairs]
